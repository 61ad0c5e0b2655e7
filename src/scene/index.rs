//! The broad phase over instances: an OBB tree that lasts through any number of edits.

use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use glam::DVec3;

use super::{Instance, Part};
use crate::error::Result;
use crate::geometry::{Aabb, Obb, ObbTree, Ray};
use crate::work::Task;

/// A hierarchy over most instances, and a short list of those added since it was built.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    /// Those in the hierarchy come first. A removed one leaves a gap.
    slots: Vec<Option<Instance>>,
    tree: Arc<ObbTree>,
    in_tree: usize,
    gaps: usize,
}

impl Index {
    pub fn insert(&mut self, part: &Arc<Part>) {
        self.slots.extend(Instance::all_of(part).map(Some));
    }

    /// Tells whether it had any instances here.
    pub fn remove(&mut self, part: &Arc<Part>) -> bool {
        let gaps = self.gaps;
        let bounds = Instance::all_of(part).fold(Aabb::EMPTY, |bounds, instance| bounds.union(&instance.bounds));
        let mut near: Vec<usize> = (self.in_tree..self.slots.len()).collect();
        let _: ControlFlow<()> = self.tree.search(&bounds.into(), |slot| {
            near.push(slot);
            Continue(())
        });
        for slot in near {
            self.gaps += usize::from(self.slots[slot].take_if(|instance| Arc::ptr_eq(&instance.part, part)).is_some());
        }
        self.gaps > gaps
    }

    /// Builds the hierarchy anew once the list and the gaps cost more than that would.
    pub fn tidy(&mut self, task: &Task) -> Result<()> {
        let listed = self.slots.len() - self.in_tree;
        if listed > self.in_tree.isqrt() || self.gaps * 4 > self.slots.len() {
            self.slots.retain(Option::is_some);
            self.gaps = 0;
            self.rebuild(task)?;
        }
        Ok(())
    }

    /// Builds the hierarchy over all the slots, which stay as they are.
    pub fn rebuild(&mut self, task: &Task) -> Result<()> {
        (self.tree, self.in_tree) = (Arc::default(), 0);
        let bounds = |slot: usize| self.slots[slot].as_ref().map_or(Aabb::EMPTY.into(), Instance::oriented_bounds);
        self.tree = ObbTree::build(self.slots.len(), bounds, task)?.into();
        self.in_tree = self.slots.len();
        Ok(())
    }

    pub fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.slots.iter().flatten()
    }

    /// The number of slots. Each instance keeps its slot until the index next changes.
    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    pub fn get(&self, slot: usize) -> Option<&Instance> {
        self.slots[slot].as_ref()
    }

    /// The slot of an instance that was borrowed from this index.
    pub fn slot(&self, instance: &Instance) -> usize {
        let slot = (std::ptr::from_ref(instance).addr() - self.slots.as_ptr().addr()) / size_of::<Option<Instance>>();
        debug_assert!(self.get(slot).is_some_and(|own| std::ptr::eq(own, instance)));
        slot
    }

    pub fn is_empty(&self) -> bool {
        self.slots.len() == self.gaps
    }

    /// Visits the instances whose boxes meet `bounds`, until `visit` breaks off.
    pub fn search<'a, B>(
        &'a self,
        bounds: &Obb,
        mut visit: impl FnMut(&'a Instance) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut visit_slot = |slot: usize| match &self.slots[slot] {
            Some(instance) if instance.bounds.overlaps(&bounds.aabb) && instance.oriented_bounds().overlaps(bounds) => {
                visit(instance)
            }
            _ => Continue(()),
        };
        self.tree.search(bounds, &mut visit_slot)?;
        (self.in_tree..self.slots.len()).try_for_each(visit_slot)
    }

    /// Visits every instance whose box meets `bounds`.
    pub fn for_each_in<'a>(&'a self, bounds: &Obb, mut visit: impl FnMut(&'a Instance)) {
        let _: ControlFlow<()> = self.search(bounds, |instance| {
            visit(instance);
            Continue(())
        });
    }

    /// The first instance found whose box meets `bounds` and that passes `test`.
    pub fn find(&self, bounds: &Obb, mut test: impl FnMut(&Instance) -> bool) -> Option<&Instance> {
        self.search(bounds, |instance| if test(instance) { ControlFlow::Break(instance) } else { Continue(()) })
            .break_value()
    }

    /// An instance that a point is inside.
    pub fn holding(&self, point: DVec3) -> Option<&Instance> {
        self.find(&Aabb::around([point]).into(), |instance| instance.contains(point))
    }

    /// Visits the instances that a ray may meet between two distances, in no particular order. `visit` returns the
    /// distance to which the search goes on.
    pub fn cast<'a>(&'a self, ray: &Ray, from: f64, to: f64, mut visit: impl FnMut(&'a Instance) -> f64) {
        let mut limit = self.slots[self.in_tree..].iter().flatten().fold(to, |_, instance| visit(instance));
        self.tree.cast(ray, from, limit, |slot| {
            let met = self.get(slot).filter(|instance| instance.oriented_bounds().may_cross(ray, from, limit));
            limit = met.map_or(limit, &mut visit);
            limit
        });
    }

    /// Visits the instances that may be nearer to `point` than the squared distance that `visit` last returned.
    pub fn nearest<'a>(&'a self, point: DVec3, mut visit: impl FnMut(&'a Instance) -> f64) {
        let mut limit = self.slots[self.in_tree..].iter().flatten().fold(f64::INFINITY, |_, instance| visit(instance));
        self.tree.nearest(point, limit, &mut |slot| {
            limit = self.slots[slot].as_ref().map_or(limit, &mut visit);
            limit
        });
    }
}
