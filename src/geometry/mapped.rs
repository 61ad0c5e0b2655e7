//! Rigid maps that may be absent, which is the common case and costs nothing.

use glam::{DAffine3, DVec3};

use super::{Aabb, Frame, Ray};

/// What can be taken from one set of coordinates to another by a map that may be absent.
pub(crate) trait Mapped: Copy {
    fn image(&self, map: &DAffine3) -> Self;

    fn mapped(&self, map: Option<&DAffine3>) -> Self {
        map.map_or(*self, |map| self.image(map))
    }
}

/// As a point.
impl Mapped for DVec3 {
    fn image(&self, map: &DAffine3) -> Self {
        map.transform_point3(*self)
    }
}

impl Mapped for Aabb {
    fn image(&self, map: &DAffine3) -> Self {
        self.transformed(map)
    }
}

impl Mapped for Frame {
    fn image(&self, map: &DAffine3) -> Self {
        self.transformed(map)
    }
}

impl Mapped for Ray {
    fn image(&self, map: &DAffine3) -> Self {
        self.transformed(map)
    }
}

/// A direction under a map that may be absent.
pub(crate) fn turned(direction: DVec3, map: Option<&DAffine3>) -> DVec3 {
    map.map_or(direction, |map| map.transform_vector3(direction))
}
