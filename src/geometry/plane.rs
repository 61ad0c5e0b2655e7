//! Planes, and the half-spaces behind them.

use glam::DVec3;

use super::{Aabb, polygon};

/// The points whose dot product with the unit `normal` is `offset`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plane {
    pub normal: DVec3,
    pub offset: f64,
}

impl Plane {
    pub fn through(point: DVec3, normal: DVec3) -> Self {
        Self { normal, offset: normal.dot(point) }
    }

    /// How far `point` is in front of the plane.
    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// The least and the greatest height in a box.
    pub fn heights(&self, bounds: &Aabb) -> (f64, f64) {
        let (middle, spread) = (self.height(bounds.centre()), self.normal.abs().dot(bounds.size()) * 0.5);
        (middle - spread, middle + spread)
    }

    /// The parallel plane `distance` in front of this one.
    pub fn raised(&self, distance: f64) -> Self {
        Self { normal: self.normal, offset: self.offset + distance }
    }

    pub fn flipped(&self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }

    /// Writes the part of a convex polygon that is behind the plane.
    pub fn clip(&self, polygon: &[DVec3], behind: &mut Vec<DVec3>) {
        polygon::clip(polygon, |corner| self.height(corner), |a, b, share| a + (b - a) * share, behind);
    }
}
