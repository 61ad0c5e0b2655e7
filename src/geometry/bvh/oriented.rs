//! A hierarchy over oriented boxes: an OBB tree laid over the axis-aligned one.
//!
//! The axis-aligned boxes of long parts at an angle nearly all overlap. So a node whose items are turned also has an
//! oriented box, which is tried after its axis-aligned one. A model that is square to the axes has none.

use std::ops::ControlFlow;

use glam::DVec3;

use super::Bvh;
use crate::error::Result;
use crate::geometry::{Obb, Ray};
use crate::work::Task;

#[derive(Clone, Debug, Default)]
pub(crate) struct ObbTree {
    tree: Bvh,
    /// One for each node, or none if no item is turned.
    boxes: Vec<Obb>,
}

impl ObbTree {
    pub fn build(count: usize, bounds: impl Fn(usize) -> Obb + Sync, task: &Task) -> Result<Self> {
        let tree = Bvh::build(count, |item| bounds(item).aabb, task)?;
        let mut boxes = Vec::new();
        if (0..count).any(|item| bounds(item).is_turned()) {
            boxes = task.map(tree.node_count(), |node| {
                let items = tree.children(node).is_none().then(|| tree.items(node).map(&bounds));
                Ok(items.and_then(|items| items.reduce(|a, b| a.union(&b))).unwrap_or(tree.bounds(node).into()))
            })?;
            for node in (0..boxes.len()).rev() {
                task.check_at(node)?;
                if let Some([a, b]) = tree.children(node) {
                    boxes[node] = boxes[a].union(&boxes[b]);
                }
            }
        }
        Ok(Self { tree, boxes })
    }

    /// Visits the items that may meet `bounds`, until `visit` breaks off.
    pub fn search<B>(&self, bounds: &Obb, visit: impl FnMut(usize) -> ControlFlow<B>) -> ControlFlow<B> {
        let meets = |node| match self.boxes.get(node) {
            Some(tight) => bounds.overlaps(tight),
            None => !bounds.is_turned() || bounds.overlaps(&self.tree.bounds(node).into()),
        };
        self.tree.search_where(&bounds.aabb, meets, visit)
    }

    /// As [`Bvh::cast`].
    pub fn cast(&self, ray: &Ray, from: f64, to: f64, visit: impl FnMut(usize) -> f64) {
        let meets = |node| self.boxes.get(node).is_none_or(|tight: &Obb| tight.may_cross(ray, from, to));
        self.tree.cast_where(ray, from, to, meets, visit);
    }

    /// As [`Bvh::nearest`].
    pub fn nearest(&self, point: DVec3, limit: f64, visit: &mut impl FnMut(usize) -> f64) {
        self.tree.nearest(point, limit, visit);
    }
}
