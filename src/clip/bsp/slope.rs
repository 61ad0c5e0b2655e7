//! A plane as it is seen from the plane of a BSP.

use glam::DVec2;

use crate::geometry::polygon::Line;
use crate::geometry::{Frame, Plane};

/// A plane in a BSP's frame: a point at height `h` is behind it where `base` is less than `-cosine * h`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slope {
    pub base: Line,
    pub cosine: f64,
}

impl Slope {
    pub fn new(plane: &Plane, frame: &Frame) -> Self {
        let normal = frame.components(plane.normal);
        Self { base: Line { gradient: normal.truncate(), constant: plane.height(frame.origin) }, cosine: normal.z }
    }

    /// The line in which the plane passes through a height.
    pub fn at(&self, height: f64) -> Line {
        Line { constant: self.base.constant + self.cosine * height, ..self.base }
    }

    pub fn height(&self, place: DVec2) -> f64 {
        -self.base.value(place) / self.cosine
    }
}
