//! Traces: the edges of exposed cells along a closure, each with its space. What the closure covers goes by the nearest.
//!
//! A polygon is shared out by a BSP, whose planes each lie half way between two traces of different spaces.

use glam::DVec3;

use super::space::SpaceId;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Plane, polygon, vector_area};
use crate::work::Task;

#[derive(Clone, Copy, Debug)]
pub(super) struct Trace {
    pub ends: [DVec3; 2],
    pub space: SpaceId,
}

impl Trace {
    fn nearest(&self, point: DVec3) -> DVec3 {
        let [a, b] = self.ends;
        a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0))
    }

    fn distance(&self, point: DVec3) -> f64 {
        self.nearest(point).distance(point)
    }

    /// Its point that is nearest to another trace, and the nearest point of that.
    fn bridge(&self, other: &Self) -> [DVec3; 2] {
        let ([a, b], [c, d]) = (self.ends, other.ends);
        let across = (b - a).cross(d - c);
        // Where the two lines come nearest, unless they are parallel.
        let share = (c - a).cross(d - c).dot(across) / across.length_squared().max(f64::MIN_POSITIVE);
        let far = other.nearest(a.lerp(b, share.clamp(0.0, 1.0)));
        let near = self.nearest(far);
        [near, other.nearest(near)]
    }

    /// Its part behind a plane.
    fn clipped(&self, plane: &Plane) -> Option<Self> {
        let ([a, b], [from, to]) = (self.ends, self.ends.map(|end| plane.height(end)));
        let kept = |end, height| if height > 0.0 { a.lerp(b, from / (from - to)) } else { end };
        (from <= 0.0 || to <= 0.0).then(|| Self { ends: [kept(a, from), kept(b, to)], ..*self })
    }
}

#[derive(Debug)]
pub(super) struct Traces {
    list: Vec<Trace>,
    tree: Bvh,
    sole_space: Option<SpaceId>,
}

impl Traces {
    pub fn new(list: Vec<Trace>, task: &Task) -> Result<Self> {
        let tree = Bvh::build(list.len(), |index| Aabb::around(list[index].ends), task)?;
        let sole_space =
            list.first().map(|first| first.space).filter(|&first| list.iter().all(|own| own.space == first));
        Ok(Self { list, tree, sole_space })
    }

    /// The space that all are of, if there is one.
    pub fn sole_space(&self) -> Option<SpaceId> {
        self.sole_space
    }

    /// The space of the nearest, or the outside if there is none.
    pub fn space_at(&self, point: DVec3) -> SpaceId {
        self.nearest(point).map_or(SpaceId::OUTSIDE, |trace| trace.space)
    }

    /// Visits the parts of a convex polygon, each with its space. No part of less than the size `least` is cut further.
    pub fn share_out(
        &self,
        corners: Vec<DVec3>,
        least: f64,
        task: &Task,
        mut visit: impl FnMut(Vec<DVec3>, SpaceId),
    ) -> Result<()> {
        let centre = |corners: &[DVec3]| corners.iter().sum::<DVec3>() / corners.len() as f64;
        // All of a polygon is as near to one trace as its farthest corner is, so no trace outside this box matters.
        let window = |corners: &[DVec3], trace: &Trace| {
            let farthest = corners.iter().map(|&corner| trace.distance(corner)).fold(least, f64::max);
            Aabb::around(corners.iter().copied()).padded(farthest)
        };
        let mut near = Vec::new();
        if let Some(first) = self.sole_space.is_none().then(|| self.nearest(centre(&corners))).flatten() {
            self.tree.for_each_in(&window(&corners, first), |index| near.push(self.list[index]));
        }
        let mut stack = vec![(corners, near)];
        while let Some((corners, mut near)) = stack.pop() {
            task.check()?;
            let middle = centre(&corners);
            if let Some(first) = least_of(&near, None, |trace| trace.distance(middle)) {
                let window = window(&corners, &first);
                near.retain(|trace| window.overlaps(&Aabb::around(trace.ends)));
            }
            let is_large = corners.iter().any(|corner| corner.distance(middle) > least);
            let Some(plane) = is_large.then(|| divider(&near, middle)).flatten() else {
                visit(corners, self.sole_space.unwrap_or_else(|| self.space_at(middle)));
                continue;
            };
            for side in [plane, plane.flipped()] {
                let mut part = Vec::new();
                polygon::clip(&corners, |corner| side.height(corner), DVec3::lerp, &mut part);
                let traces: Vec<Trace> = near.iter().filter_map(|trace| trace.clipped(&side)).collect();
                if part.len() > 2 && vector_area(part.iter().copied()) != DVec3::ZERO {
                    // Two traces that all but touch may not have been parted.
                    stack.push((part, if traces.len() < near.len() { traces } else { Vec::new() }));
                }
                // A polygon in the plane itself is behind both sides.
                if corners.iter().all(|&corner| side.height(corner) <= 0.0) {
                    break;
                }
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.list[..]) + self.tree.bytes()
    }

    fn nearest(&self, point: DVec3) -> Option<&Trace> {
        let mut best = (f64::INFINITY, usize::MAX);
        self.tree.nearest(point, f64::INFINITY, &mut |index| {
            let own = (self.list[index].nearest(point).distance_squared(point), index);
            best = if own < best { own } else { best };
            best.0
        });
        self.list.get(best.1)
    }
}

/// The plane between two neighbouring traces of different spaces near a point, unless all are of one space.
fn divider(traces: &[Trace], point: DVec3) -> Option<Plane> {
    let first = least_of(traces, None, |trace| trace.distance(point))?;
    let foreign = least_of(traces, Some(first.space), |trace| trace.distance(point))?;
    let gap = |trace: &Trace| Some(trace.bridge(&foreign)).map_or(0.0, |[a, b]| a.distance(b));
    let [a, b] = least_of(traces, Some(foreign.space), gap)?.bridge(&foreign);
    Some(Plane::through(a.midpoint(b), (b - a).try_normalize()?))
}

/// The trace with the least `measure`, of any space `but` one.
fn least_of(traces: &[Trace], but: Option<SpaceId>, measure: impl Fn(&Trace) -> f64) -> Option<Trace> {
    let measured = traces.iter().filter(|trace| Some(trace.space) != but).map(|trace| (measure(trace), *trace));
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, trace)| trace)
}
