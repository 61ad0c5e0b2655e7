//! Bounds for long thin items that lie askew, such as the triangles of a fan, whose boxes nearly all overlap.
//!
//! Such a node is bounded by a small box that sweeps from one end of its items to the other.

use glam::DVec3;

use crate::geometry::{Aabb, Plane};

/// The convex hull of two boxes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sweep(pub [Aabb; 2]);

impl Sweep {
    pub fn around(corners: impl Iterator<Item = DVec3> + Clone) -> Self {
        let bounds = Aabb::around(corners.clone());
        let axis = bounds.size().max_position();
        let end = |high: bool| Aabb::around(corners.clone().filter(|c| (c[axis] > bounds.centre()[axis]) == high));
        Self([end(false), end(true)].map(|end| if end.is_empty() { bounds } else { end }))
    }

    /// The hull of both, with their ends paired in the way that keeps the boxes smaller.
    pub fn union(self, other: Self) -> Self {
        let (Self([a, b]), Self([c, d])) = (self, other);
        let size = |ends: &[Aabb; 2]| (ends[0].size() + ends[1].size()).element_sum();
        let (straight, crossed) = ([a.union(&c), b.union(&d)], [a.union(&d), b.union(&c)]);
        Self(if size(&straight) <= size(&crossed) { straight } else { crossed })
    }

    /// Whether the box, somewhere along its sweep, has a part behind each of the planes.
    pub fn meets(&self, planes: impl IntoIterator<Item = Plane>) -> bool {
        let (mut from, mut to) = (0.0f64, 1.0f64);
        planes.into_iter().all(|plane| {
            let [start, end] = self.0.map(|end| plane.heights(&end).0);
            match (start > 0.0, end > 0.0) {
                (true, true) => return false,
                (true, false) => from = from.max(start / (start - end)),
                (false, true) => to = to.min(start / (start - end)),
                (false, false) => {}
            }
            from <= to
        })
    }
}

/// The six planes that have a box behind them.
pub(super) fn sides(bounds: &Aabb) -> impl Iterator<Item = Plane> {
    DVec3::AXES.into_iter().flat_map(|axis| [Plane::through(bounds.max, axis), Plane::through(bounds.min, -axis)])
}
