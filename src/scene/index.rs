//! The placed bodies of a model, found by position, through any number of edits.

use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use glam::DVec3;

use super::{Mapped, Part};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Ray};
use crate::mesh::Body;
use crate::work::Job;

/// One body of one part.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub part: Arc<Part>,
    /// Among the part's bodies.
    pub number: usize,
    /// In the model's coordinates, around all that the body can hide or be hidden by.
    pub bounds: Aabb,
}

impl Member {
    pub fn all_of(part: &Arc<Part>) -> impl Iterator<Item = Self> {
        let margin = part.precision.reach + part.curved.as_ref().map_or(0.0, |curved| curved.facet_error);
        part.prepared.bodies.iter().enumerate().map(move |(number, body)| Self {
            part: part.clone(),
            number,
            bounds: body.bounds.mapped(part.to_world()).padded(margin),
        })
    }

    pub fn body(&self) -> &Body {
        &self.part.prepared.bodies[self.number]
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.part, &other.part) && self.number == other.number
    }

    /// Whether a point of the model is inside the body.
    pub fn contains(&self, point: DVec3) -> bool {
        self.body().contains(point.mapped(self.part.to_local()))
    }
}

/// A hierarchy over most members, and a short list of those added since it was built.
#[derive(Debug, Default)]
pub(crate) struct Index {
    /// Those in the hierarchy come first. A removed one leaves a gap.
    slots: Vec<Option<Member>>,
    tree: Bvh,
    in_tree: usize,
    gaps: usize,
}

impl Index {
    pub fn insert(&mut self, part: &Arc<Part>) {
        self.slots.extend(Member::all_of(part).map(Some));
    }

    pub fn remove(&mut self, part: &Arc<Part>) {
        let bounds = Member::all_of(part).fold(Aabb::EMPTY, |bounds, member| bounds.union(&member.bounds));
        let mut near: Vec<usize> = (self.in_tree..self.slots.len()).collect();
        self.tree.for_each_in(&bounds, |slot| near.push(slot));
        for slot in near {
            self.gaps += usize::from(self.slots[slot].take_if(|member| Arc::ptr_eq(&member.part, part)).is_some());
        }
    }

    /// Builds the hierarchy anew once the list and the gaps cost more than that would.
    pub fn tidy(&mut self, job: &Job) -> Result<()> {
        let listed = self.slots.len() - self.in_tree;
        if listed > self.in_tree.isqrt() || self.gaps * 4 > self.slots.len() {
            self.slots.retain(Option::is_some);
            (self.tree, self.in_tree, self.gaps) = (Bvh::default(), 0, 0);
            let bounds = |slot: usize| self.slots[slot].as_ref().map_or(Aabb::EMPTY, |member| member.bounds);
            self.tree = Bvh::build(self.slots.len(), bounds, job)?;
            self.in_tree = self.slots.len();
        }
        Ok(())
    }

    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.slots.iter().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.slots.len() == self.gaps
    }

    /// Visits the members whose boxes meet `bounds`, until `visit` breaks off.
    pub fn search<'a, B>(
        &'a self,
        bounds: &Aabb,
        mut visit: impl FnMut(&'a Member) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut visit_slot = |slot: usize| match &self.slots[slot] {
            Some(member) if member.bounds.overlaps(bounds) => visit(member),
            _ => Continue(()),
        };
        self.tree.search(bounds, &mut visit_slot)?;
        (self.in_tree..self.slots.len()).try_for_each(visit_slot)
    }

    /// Visits every member whose box meets `bounds`.
    pub fn for_each_in<'a>(&'a self, bounds: &Aabb, mut visit: impl FnMut(&'a Member)) {
        let _: ControlFlow<()> = self.search(bounds, |member| {
            visit(member);
            Continue(())
        });
    }

    /// The first member found whose box meets `bounds` and that passes `test`.
    pub fn find(&self, bounds: &Aabb, mut test: impl FnMut(&Member) -> bool) -> Option<&Member> {
        self.search(bounds, |member| if test(member) { ControlFlow::Break(member) } else { Continue(()) }).break_value()
    }

    /// Visits the members that a ray may meet between two distances.
    pub fn along<'a>(&'a self, ray: &Ray, from: f64, to: f64, mut visit: impl FnMut(&'a Member)) {
        self.tree.cast(ray, from, to, |slot| {
            self.slots[slot].iter().for_each(&mut visit);
            to
        });
        self.slots[self.in_tree..].iter().flatten().for_each(visit);
    }

    /// Visits the members that may be nearer to `point` than the squared distance that `visit` last returned.
    pub fn nearest<'a>(&'a self, point: DVec3, mut visit: impl FnMut(&'a Member) -> f64) {
        let mut limit = self.slots[self.in_tree..].iter().flatten().fold(f64::INFINITY, |_, member| visit(member));
        self.tree.nearest(point, limit, &mut |slot| {
            limit = self.slots[slot].as_ref().map_or(limit, &mut visit);
            limit
        });
    }
}
