//! The vertex that best fits the tangent planes of one sheet of surface in one cell.
//!
//! The vertex starts at the centre of the sheet's points and moves towards where their planes meet. On a sharp edge
//! or corner it goes all the way. On a curved surface the planes meet outside it and the centre lies inside, so it
//! stops between them.

use glam::{Mat3, Vec3, Vec3A, Vec4, Vec4Swizzles};

use crate::margins::fields::{BLUNT_ERROR, CURVED_SHARE, DAMPING, SHARP_SPREAD};

/// Each step leaves about a tenth of the way to a square edge.
const STEPS: usize = 4;

/// The number of vertices that are solved side by side, in vector lanes.
const LANES: usize = 8;

/// Points on a surface with their normals, summed into the squared distance to their tangent planes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fit {
    /// The points, and their number.
    points: Vec4,
    /// The planes: their normals, and their distances from the origin.
    planes: Vec4,
    /// Sums over the planes: of each one's square, its product with itself shifted by one axis, and its product with
    /// its distance.
    squares: Vec4,
    products: Vec4,
    moments: Vec4,
}

impl Fit {
    /// Adds a point, relative to the cell's lowest corner, with its unit normal, or zero if that is not known.
    #[inline]
    pub fn add(&mut self, point: Vec3A, normal: Vec3A) {
        let distance = normal.dot(point);
        let plane = normal.extend(distance);
        self.points += point.extend(1.0);
        self.planes += plane;
        self.squares += plane * plane;
        self.products += plane * plane.yzxw();
        self.moments += plane * distance;
    }

    /// The vertex, relative to the lowest corner of a cell of this `size`. It needs at least one point.
    ///
    /// An edge may pass a cell without changing a sign in it, so the vertex may leave its cell, by less than the
    /// longest side.
    pub fn vertex(&self, size: Vec3A) -> Vec3A {
        solve(self.sums(), size.into()).into()
    }

    /// Appends the [`vertex`](Self::vertex) of each of `fits`, to the same bits, several at a time.
    pub fn vertices(fits: &[Self], size: Vec3A, vertices: &mut Vec<Vec3A>) {
        let (batches, rest) = fits.as_chunks::<LANES>();
        for batch in batches {
            let mut sums = [[[0.0; LANES]; 4]; 5];
            for (lane, fit) in batch.iter().enumerate() {
                for (lanes, sum) in sums.as_flattened_mut().iter_mut().zip(fit.sums().as_flattened()) {
                    lanes[lane] = *sum;
                }
            }
            let [x, y, z] = solve_lanes(&sums, size.into());
            vertices.extend((0..LANES).map(|lane| Vec3A::new(x[lane], y[lane], z[lane])));
        }
        vertices.extend(rest.iter().map(|fit| fit.vertex(size)));
    }

    #[inline]
    fn sums(&self) -> [[f32; 4]; 5] {
        [self.points.into(), self.planes.into(), self.squares.into(), self.products.into(), self.moments.into()]
    }
}

/// The loop is free of branches, so that the compiler turns it into vector instructions, as wide as the processor
/// has. Each lane does the same operations in the same order at any width, and none are fused.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn solve_lanes(sums: &[[[f32; LANES]; 4]; 5], size: Vec3) -> [[f32; LANES]; 3] {
    let [mut x, mut y, mut z] = [[0.0; LANES]; 3];
    for lane in 0..LANES {
        let sum =
            |index: usize| [sums[index][0][lane], sums[index][1][lane], sums[index][2][lane], sums[index][3][lane]];
        [x[lane], y[lane], z[lane]] = solve([sum(0), sum(1), sum(2), sum(3), sum(4)], size).into();
    }
    [x, y, z]
}

#[inline(always)]
fn solve([points, planes, squares, products, moments]: [[f32; 4]; 5], size: Vec3) -> Vec3 {
    let xyz = |[x, y, z, _]: [f32; 4]| Vec3::new(x, y, z);
    let (share, error) = (1.0 / points[3], squares[3]);
    let (centre, squares, products, moments) = (xyz(points) * share, xyz(squares), xyz(products), xyz(moments));
    let symmetric = |d: Vec3, p: Vec3| Mat3::from_cols_array(&[d.x, p.x, p.z, p.x, d.y, p.y, p.z, p.y, d.z]);
    let (matrix, damped) = (symmetric(squares, products), symmetric(squares + DAMPING, products));
    let adjugate = Mat3::from_cols(
        damped.y_axis.cross(damped.z_axis),
        damped.z_axis.cross(damped.x_axis),
        damped.x_axis.cross(damped.y_axis),
    );
    let inverse = adjugate * (1.0 / adjugate.x_axis.dot(damped.x_axis));
    let pull = moments - matrix * centre;
    let mut shift = inverse * pull;
    for _ in 1..STEPS {
        shift = inverse * (pull + shift * DAMPING);
    }

    let error_at_centre = error - centre.dot(moments + pull);
    let error_left = error_at_centre - shift.dot(2.0 * pull - matrix * shift);
    let spread = 1.0 - (xyz(planes) * share).length_squared();
    let bluntness = error_left / (BLUNT_ERROR * error_at_centre).max(f32::EPSILON);
    let sharpness = (spread / SHARP_SPREAD).min(1.0) * (1.0 - bluntness).clamp(0.0, 1.0);
    let shift = shift * (CURVED_SHARE + (1.0 - CURVED_SHARE) * sharpness);
    centre + shift * (1.0 / (shift.abs().max_element() / size.max_element()).max(1.0))
}
