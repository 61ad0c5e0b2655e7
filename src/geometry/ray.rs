//! Rays against convex polygons.

use glam::{DAffine3, DVec3};

use super::{Frame, Plane};

/// A half-line, with two axes across it in which polygons are seen end-on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray(Frame);

impl Ray {
    /// `direction` is of unit length.
    pub fn new(origin: DVec3, direction: DVec3) -> Self {
        let (u, v) = direction.any_orthonormal_pair();
        Self(Frame { origin, u, v, normal: direction })
    }

    pub fn origin(&self) -> DVec3 {
        self.0.origin
    }

    pub fn direction(&self) -> DVec3 {
        self.0.normal
    }

    pub fn at(&self, distance: f64) -> DVec3 {
        self.0.origin + self.0.normal * distance
    }

    /// The ray's image under a rigid `map`.
    pub fn transformed(&self, map: &DAffine3) -> Self {
        Self(self.0.transformed(map))
    }

    /// Two planes that meet in the ray.
    pub(super) fn planes(&self) -> [Plane; 2] {
        [self.0.u, self.0.v].map(|axis| Plane::through(self.0.origin, axis))
    }

    /// Where the ray's line meets a convex polygon in `plane`: negative if that is behind the origin.
    ///
    /// The test counts the edges that cross a half-line in the end-on view. Both polygons at an edge get the same
    /// answer for it, so a line through a shared edge or corner hits one of them, and none slips between them.
    pub fn hit(&self, corners: impl DoubleEndedIterator<Item = DVec3> + Clone, plane: &Plane) -> Option<f64> {
        let mut seen = corners.map(|corner| self.0.project(corner));
        let (mut a, mut inside) = (seen.clone().next_back()?, false);
        let (mut nearest, mut farthest) = (a.z, a.z);
        for b in &mut seen {
            let (low, high) = if a.y <= b.y { (a, b) } else { (b, a) };
            inside ^= (low.y <= 0.0) & (high.y > 0.0) & (low.x * high.y > low.y * high.x);
            (nearest, farthest) = super::polygon::widen((nearest, farthest), b.z);
            a = b;
        }
        // Seen edge-on, the plane says little about the distance; the corners still bound it.
        inside.then(|| (-plane.height(self.0.origin) / plane.normal.dot(self.0.normal)).max(nearest).min(farthest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ray_through_a_shared_edge_or_corner_hits_once() {
        let ring = [DVec3::X, DVec3::Y, -DVec3::X, -DVec3::Y];
        let plane = Plane::through(DVec3::ZERO, DVec3::Z);
        for target in [DVec3::ZERO, DVec3::X * 0.5, DVec3::Y * -0.25] {
            let ray = Ray::new(target + DVec3::Z * 2.0, -DVec3::Z);
            let fan = super::super::edges(&ring).filter_map(|(a, b)| ray.hit([DVec3::ZERO, a, b].into_iter(), &plane));
            assert_eq!(fan.collect::<Vec<_>>(), [2.0]);
        }
    }
}
