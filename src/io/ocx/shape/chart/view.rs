//! The plane as seen along one direction, for a surface that is a relief over it.

use glam::{DVec2, DVec3};

use crate::geometry::vector_area;
use crate::io::ocx::shape::region::Node;

#[derive(Clone, Copy)]
pub struct View {
    origin: DVec3,
    pub x: DVec3,
    pub y: DVec3,
    pub up: DVec3,
}

impl View {
    pub fn new(origin: DVec3, up: DVec3) -> Self {
        let x = up.any_orthonormal_vector();
        Self { origin, x, y: up.cross(x), up }
    }

    /// The view in which the widest of some rings looks largest.
    pub fn facing(rings: &[Vec<DVec3>]) -> Option<Self> {
        let areas = rings.iter().map(|ring| vector_area(ring.iter().copied()));
        let area = areas.max_by(|a, b| a.length().total_cmp(&b.length()))?;
        Some(Self::new(*rings[0].first()?, area.try_normalize()?))
    }

    /// The view onto the plane from which no ring strays by more than `tolerance`, with its origin in that plane.
    pub fn flat(rings: &[Vec<DVec3>], tolerance: f64) -> Option<Self> {
        let view = Self::facing(rings)?;
        let heights = || rings.iter().flatten().map(|&point| view.height(point));
        let (low, high) = (heights().reduce(f64::min)?, heights().reduce(f64::max)?);
        (high - low <= 2.0 * tolerance).then(|| Self { origin: view.point(DVec2::ZERO, low.midpoint(high)), ..view })
    }

    pub fn flatten(&self, point: DVec3) -> DVec2 {
        DVec2::new((point - self.origin).dot(self.x), (point - self.origin).dot(self.y))
    }

    /// A point with its place in the plane.
    pub fn node(&self, point: DVec3) -> Node {
        Node { flat: self.flatten(point), point }
    }

    pub fn nodes(&self, rings: &[Vec<DVec3>]) -> Vec<Vec<Node>> {
        rings.iter().map(|ring| ring.iter().map(|&point| self.node(point)).collect()).collect()
    }

    pub fn height(&self, point: DVec3) -> f64 {
        (point - self.origin).dot(self.up)
    }

    pub fn point(&self, flat: DVec2, height: f64) -> DVec3 {
        self.origin + self.x * flat.x + self.y * flat.y + self.up * height
    }
}
