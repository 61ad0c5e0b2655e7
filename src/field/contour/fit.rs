//! The vertex that best fits the tangent planes of one sheet of surface in one cell.

use glam::{DMat3, DVec3};

/// Points on a surface with their normals, summed into the squared distance to their tangent planes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fit {
    count: f64,
    points: DVec3,
    /// The sum of the normals' outer products: its diagonal, and the entries xy, yz and zx.
    squares: DVec3,
    products: DVec3,
    /// The sum of the normals, each times its plane's distance from the origin.
    moments: DVec3,
    distances: f64,
}

impl Fit {
    /// Adds a point, relative to the cell's lowest corner, with its unit normal, or zero if that is not known.
    pub fn add(&mut self, point: DVec3, normal: DVec3) {
        let distance = normal.dot(point);
        self.count += 1.0;
        self.points += point;
        self.squares += normal * normal;
        self.products += normal * DVec3::new(normal.y, normal.z, normal.x);
        self.moments += normal * distance;
        self.distances += distance * distance;
    }

    /// The vertex, relative to the lowest corner of a cell of this `size`. It needs at least one point.
    pub fn vertex(&self, size: DVec3) -> DVec3 {
        let centre = self.points / self.count;
        let symmetric = |d: DVec3, p: DVec3| DMat3::from_cols_array(&[d.x, p.x, p.z, p.x, d.y, p.y, p.z, p.y, d.z]);
        let matrix = symmetric(self.squares, self.products);
        let inverse = symmetric(self.squares + 0.03, self.products).inverse();
        let pull = self.moments - matrix * centre;
        let mut shift = DVec3::ZERO;
        for _ in 0..4 {
            shift = inverse * (pull + shift * 0.03);
        }
        let reach = (shift / size).abs().max_element();
        centre + shift / reach.max(1.0)
    }
}
