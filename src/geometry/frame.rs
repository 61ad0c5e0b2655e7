//! Coordinates in a plane, and heights above it.

use std::hint::select_unpredictable;

use glam::{DAffine3, DVec2, DVec3};

use super::{Plane, edges};

/// An origin, two axes in a plane and the plane's normal, all of unit length and at right angles.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub origin: DVec3,
    pub u: DVec3,
    pub v: DVec3,
    pub normal: DVec3,
}

impl Frame {
    /// A right-handed frame for a polygon, with `u` along its longest edge so that boxes in the plane fit it well.
    pub fn of(polygon: &[DVec3], normal: DVec3) -> Self {
        let (mut longest, mut most) = (DVec3::ZERO, 0.0);
        for side in edges(polygon).map(|(a, b)| b - a) {
            (longest, most) =
                select_unpredictable(side.length_squared() > most, (side, side.length_squared()), (longest, most));
        }
        let v = normal.cross(longest).try_normalize().unwrap_or_else(|| normal.any_orthonormal_vector());
        Self { origin: polygon[0], u: v.cross(normal), v, normal }
    }

    /// The frame's image under a rigid `map`. It is left-handed if the map mirrors.
    pub fn transformed(&self, map: &DAffine3) -> Self {
        let [u, v, normal] = [self.u, self.v, self.normal].map(|axis| map.transform_vector3(axis));
        Self { origin: map.transform_point3(self.origin), u, v, normal }
    }

    pub fn is_mirrored(&self) -> bool {
        self.u.cross(self.v).dot(self.normal) < 0.0
    }

    /// A vector's parts along `u`, `v` and the normal.
    pub fn components(&self, vector: DVec3) -> DVec3 {
        DVec3::new(self.u.dot(vector), self.v.dot(vector), self.normal.dot(vector))
    }

    /// A point's place in the plane, and in `z` its height.
    pub fn project(&self, point: DVec3) -> DVec3 {
        self.components(point - self.origin)
    }

    /// The point at `height` above `place`.
    pub fn lift(&self, place: DVec2, height: f64) -> DVec3 {
        self.origin + (self.u * place.x + self.v * place.y + self.normal * height)
    }

    /// The planes that stand on the sides of a counter-clockwise polygon and face away from it, moved in by `inset`.
    pub fn sides(&self, polygon: &[DVec2], inset: f64) -> Vec<Plane> {
        let side = |(a, b): (DVec2, DVec2)| {
            let outward = (a - b).perp().normalize_or_zero();
            Plane::through(self.lift(a, 0.0), self.u * outward.x + self.v * outward.y).raised(-inset)
        };
        edges(polygon).map(side).collect()
    }
}
