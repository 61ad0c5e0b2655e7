//! A body's octree. It is never stored: a cell lives only while a patch of surface is in it.
//!
//! The root is turned to fit the body, and a cell is halved along one axis at a time. The cells along a stiffener
//! thus stay as long as it is, in any pose.

use glam::{DVec2, DVec3};

use crate::geometry::polygon::Line;
use crate::geometry::{Aabb, Frame};
use crate::mesh::Body;

#[derive(Debug)]
pub(super) struct Octree {
    /// In the body's coordinates.
    pub axes: Frame,
    root: Aabb,
}

/// A cell's extent along two axes. The third axis is the one that the facet faces, and is never halved.
pub(super) type Octant = [Span; 2];

/// The extent of a cell along one axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// How the coordinate along the axis grows in the facet's plane.
    pub gradient: DVec2,
    /// From the facet's origin.
    low: f64,
    high: f64,
    pub depth: u32,
}

impl Octree {
    /// With its axes taken from the body's largest facet.
    pub fn around(body: &Body) -> Self {
        let largest = body.facets.iter().max_by(|a, b| a.area.total_cmp(&b.area));
        let axes = largest.map(|facet| Frame::of(&body.points(facet).collect::<Vec<_>>(), facet.plane.normal));
        let axes = axes.unwrap_or_default();
        Self { axes, root: Aabb::around(body.vertices.iter().map(|&vertex| axes.project(vertex))) }
    }

    /// The root, for a facet with this frame.
    pub fn root(&self, frame: &Frame) -> Octant {
        let [u, v, normal] = [frame.u, frame.v, frame.normal].map(|axis| self.axes.components(axis));
        let origin: DVec3 = self.axes.project(frame.origin);
        [1, 2].map(|step| (normal.abs().max_position() + step) % 3).map(|axis| Span {
            gradient: DVec2::new(u[axis], v[axis]),
            low: self.root.min[axis] - origin[axis],
            high: self.root.max[axis] - origin[axis],
            depth: 0,
        })
    }
}

impl Span {
    /// The two halves, each with the line that has it inside.
    pub fn halves(&self) -> [(Self, Line); 2] {
        let (middle, depth) = ((self.low + self.high) / 2.0, self.depth + 1);
        let wall = Line { gradient: self.gradient, constant: -middle };
        [(Self { high: middle, depth, ..*self }, wall), (Self { low: middle, depth, ..*self }, wall.flipped())]
    }
}
