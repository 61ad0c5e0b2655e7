//! The vertex that best fits the tangent planes of one sheet of surface in one cell.
//!
//! The vertex starts at the centre of the sheet's points and moves towards where their planes meet. On a sharp edge
//! or corner it goes all the way. On a curved surface the planes meet outside it and the centre lies inside, so it
//! stops between them.

use glam::{Mat3A, Vec3A};

/// The weight, against a plane's 1, that holds the vertex back in each step. Planes that are nearly parallel
/// would otherwise throw it far away.
const DAMPING: f32 = 0.1;

/// Each step leaves about a tenth of the way to a square edge.
const STEPS: usize = 4;

/// The share of the way at which a polygon is as long as the circle that it stands for.
const CURVED_SHARE: f32 = 2.0 / 3.0;

/// The variance of the normals from which a bend counts as sharp in full: that of two faces 37 degrees apart.
const SHARP_SPREAD: f32 = 0.1;

/// Planes do not meet in a feature if the best vertex keeps this share of the centre's squared distance to them.
const BLUNT_ERROR: f32 = 0.05;

/// Points on a surface with their normals, summed into the squared distance to their tangent planes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fit {
    count: f32,
    points: Vec3A,
    normals: Vec3A,
    /// The sum of the normals' outer products: its diagonal, and the entries xy, yz and zx.
    squares: Vec3A,
    products: Vec3A,
    /// The sum of the normals, each times its plane's distance from the origin.
    moments: Vec3A,
    /// The sum of the squares of those distances.
    error: f32,
}

impl Fit {
    /// Adds a point, relative to the cell's lowest corner, with its unit normal, or zero if that is not known.
    #[inline]
    pub fn add(&mut self, point: Vec3A, normal: Vec3A) {
        let distance = normal.dot(point);
        self.count += 1.0;
        self.points += point;
        self.normals += normal;
        self.squares += normal * normal;
        self.products += normal * Vec3A::new(normal.y, normal.z, normal.x);
        self.moments += normal * distance;
        self.error += distance * distance;
    }

    /// The vertex, relative to the lowest corner of a cell of this `size`. It needs at least one point.
    ///
    /// An edge may pass a cell without changing a sign in it, so the vertex may leave its cell, by less than one.
    #[inline]
    pub fn vertex(&self, size: Vec3A) -> Vec3A {
        let symmetric = |d: Vec3A, p: Vec3A| Mat3A::from_cols_array(&[d.x, p.x, p.z, p.x, d.y, p.y, p.z, p.y, d.z]);
        let matrix = symmetric(self.squares, self.products);
        let inverse = symmetric(self.squares + DAMPING, self.products).inverse();
        let centre = self.points / self.count;
        let pull = self.moments - matrix * centre;
        let shift = (0..STEPS).fold(Vec3A::ZERO, |shift, _| inverse * (pull + shift * DAMPING));

        let error_at_centre = self.error - centre.dot(self.moments + pull);
        let error_left = error_at_centre - shift.dot(2.0 * pull - matrix * shift);
        let spread = 1.0 - self.normals.length_squared() / (self.count * self.count);
        let bluntness = error_left / (BLUNT_ERROR * error_at_centre).max(f32::MIN_POSITIVE);
        let sharpness = (spread / SHARP_SPREAD).min(1.0) * (1.0 - bluntness).clamp(0.0, 1.0);
        let shift = shift * (CURVED_SHARE + (1.0 - CURVED_SHARE) * sharpness);
        centre + shift / (shift / size).abs().max_element().max(1.0)
    }
}
