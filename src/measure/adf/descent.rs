//! Taking one facet down its body's octree, against one neighbour after another.
//!
//! What a neighbour hides goes to the intersection at once. The rest is left to the next, so a joint asks for depth
//! only along itself, and only where nothing has hidden it already.

use std::ops::{Add, Mul};
use std::rc::Rc;
use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use super::curved::{self, TrueSurface};
use super::mesh::{self, Rim};
use super::octree::Octree;
use super::patch::{Contour, Patch};
use crate::error::Result;
use crate::geometry::{Aabb, Frame, Ray};
use crate::measure::point::{Curves, SurfacePoint};
use crate::measure::site::{Neighbour, Site};
use crate::mesh::Exposure;
use crate::scene::{AdfSettings, Mapped, Member, turned};
use crate::work::Job;

/// The threshold unless one is set, as a share of the girth of the more slender of two bodies.
const THRESHOLD: f64 = 1e-4;

/// A cell has settled when halving it can change no more than this share of its body's area.
const SETTLED: f64 = 1e-7;

/// Neighbours with no more vertices than this get a box that is fitted to them.
const FEW_VERTICES: usize = 256;

/// A body's own surface, by where it goes. The walls that the difference and the intersection share are left out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    difference: f64,
    intersection: f64,
    /// What the depth limit left open.
    pub doubt: f64,
}

impl Tally {
    /// A unit of area.
    pub fn whole(hidden: bool) -> Self {
        Self { difference: f64::from(!hidden), intersection: f64::from(hidden), doubt: 0.0 }
    }

    pub fn own(&self) -> f64 {
        self.difference + self.intersection
    }

    pub fn paint(&self) -> f64 {
        (self.own() + self.difference - self.intersection) / 2.0
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            difference: self.difference + other.difference,
            intersection: self.intersection + other.intersection,
            doubt: self.doubt + other.doubt,
        }
    }
}

impl Mul<f64> for Tally {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            difference: self.difference * factor,
            intersection: self.intersection * factor,
            doubt: self.doubt * factor,
        }
    }
}

/// What the facets of one body share. All of it is made when it is first needed.
pub(super) struct Descent<'a> {
    site: &'a Site<'a>,
    itself: Neighbour<'a>,
    settings: &'a AdfSettings,
    job: &'a Job<'a>,
    octree: OnceLock<Octree>,
    /// Around what each neighbour can hide, along the octree's axes.
    boxes: Vec<OnceLock<Aabb>>,
}

/// A patch that is still to be measured.
struct Task {
    patch: Patch,
    /// The neighbours that may hide some of it, the next one last. The body itself has the number after theirs.
    near: Vec<usize>,
    /// The next one's rim in the parent cell.
    rim: Option<Rc<Rim>>,
}

impl<'a> Descent<'a> {
    pub fn new(site: &'a Site<'a>, settings: &'a AdfSettings, job: &'a Job<'a>) -> Self {
        let boxes = vec![OnceLock::new(); site.neighbours.len() + 1];
        Self { site, itself: site.itself(), settings, job, octree: OnceLock::new(), boxes }
    }

    /// The shares of a facet that has these neighbours near.
    pub fn shares(&self, index: usize, near: &[usize]) -> Result<Tally> {
        let (member, body) = (self.site.member, self.site.member.body());
        let facet = &body.facets[index];
        let points: Vec<DVec3> = body.points(facet).collect();
        let frame = Frame::of(&points, facet.plane.normal);
        let surface = TrueSurface::new(frame, body.centre(facet), member.part.curved.as_ref());
        let corners = points.iter().map(|&point| frame.project(point).truncate()).collect();
        let patch = Patch { corners, cell: self.octree().root(&frame) };

        // In a pile of copies, those that outrank the facet hide it soonest.
        let mut near = near.to_vec();
        near.sort_by_key(|&other| self.neighbour(other).outranks);
        near.extend((body.exposure(index) == Exposure::Crowded).then_some(self.site.neighbours.len()));
        let mut tasks = vec![self.task(patch, &near, None, &frame)];
        let mut tally = Tally::default();
        while let Some(task) = tasks.pop() {
            self.job.check()?;
            tally = tally + self.step(task, index, &surface, &mut tasks)?;
        }
        Ok(if tally.own() > 0.0 { tally * tally.own().recip() } else { Tally::whole(false) })
    }

    /// Contours the next neighbour's field on a patch, or halves its cell. Returns what that has decided.
    fn step(&self, task: Task, facet: usize, surface: &TrueSurface, tasks: &mut Vec<Task>) -> Result<Tally> {
        let (Task { patch, mut near, rim }, member, frame) = (task, self.site.member, &surface.frame);
        if rim.is_none() {
            while near.pop_if(|next| mesh::is_clear_of(self.neighbour(*next), &patch, frame)).is_some() {}
        }
        let (area, length) = (patch.area(), patch.length());
        let Some((&next, rest)) = near.split_last() else { return Ok(Tally::whole(false) * area) };
        let neighbour = self.neighbour(next);
        let own = neighbour.member.is(member).then_some(facet);
        let threshold =
            self.settings.threshold.unwrap_or_else(|| THRESHOLD * girth(member).min(girth(neighbour.member)));
        let margin = (threshold / 10.0).min(1e-3 * area / length).max(neighbour.precision.noise);

        let (contour, rim, curves) = match curved::equations(neighbour).filter(|_| own.is_none()) {
            Some(equations) => (curved::contour(equations, neighbour, &patch, surface), None, Curves::True),
            None => {
                let rim = rim.map_or_else(|| Rim::find(neighbour, own, &patch, frame, self.job).map(Rc::new), Ok)?;
                let rim = rim.within(&patch, margin);
                (Some(rim.contour(&patch, margin)), Some(Rc::new(rim)), Curves::Faceted)
            }
        };
        let Some(Contour { lines, miss, merged, gain }) = contour else {
            tasks.push(Task { patch, near: shortened(near), rim: None });
            return Ok(Tally::default());
        };
        let (mut tally, doubt) = (Tally::default(), area.min(miss * length));
        if (miss > threshold || merged) && doubt > SETTLED * body_area(member) {
            let axis = (gain.max(DVec2::splat(f64::EPSILON)) * patch.widths()).max_position();
            if patch.cell[axis].depth < self.settings.max_depth {
                tasks.extend(patch.halves(axis).map(|half| self.task(half, &near, rim.clone(), frame)));
                return Ok(tally);
            }
            tally.doubt = doubt;
        }
        if lines.is_empty() && !self.hides(neighbour, facet, surface, patch.centre(), curves) {
            tasks.push(Task { patch, near: shortened(near), rim: None });
            return Ok(tally);
        }
        for part in patch.cut(&lines, margin) {
            if lines.is_empty() || self.hides(neighbour, facet, surface, part.centre(), curves) {
                tally.intersection += part.area();
            } else {
                tasks.push(self.task(part, rest, None, frame));
            }
        }
        Ok(tally)
    }

    /// A patch with those of the neighbours that can reach it. `rim` is that of the last of them.
    fn task(&self, patch: Patch, near: &[usize], rim: Option<Rc<Rim>>, frame: &Frame) -> Task {
        let axes = &self.octree().axes;
        let bounds = Aabb::around(patch.corners.iter().map(|&corner| axes.project(frame.lift(corner, 0.0))));
        let kept: Vec<usize> = near.iter().copied().filter(|&other| self.reach_of(other).overlaps(&bounds)).collect();
        Task { patch, rim: rim.filter(|_| kept.last() == near.last()), near: kept }
    }

    /// The sign of a neighbour's field at a place in a facet.
    fn hides(&self, neighbour: &Neighbour, facet: usize, surface: &TrueSurface, place: DVec2, curves: Curves) -> bool {
        let (member, frame) = (self.site.member, &surface.frame);
        let (point, normal) =
            if curves == Curves::True { surface.at(place) } else { (frame.lift(place, 0.0), frame.normal) };
        let (position, normal) = (point.mapped(member.part.to_world()), turned(normal, member.part.to_world()));
        let point = SurfacePoint { member, facet: Some(facet), position, normal };
        point.is_under(neighbour.member, &Ray::new(position, normal), curves)
    }

    fn octree(&self) -> &Octree {
        self.octree.get_or_init(|| Octree::around(self.site.member.body()))
    }

    fn neighbour(&self, number: usize) -> &Neighbour<'a> {
        self.site.neighbours.get(number).unwrap_or(&self.itself)
    }

    fn reach_of(&self, number: usize) -> &Aabb {
        self.boxes[number].get_or_init(|| {
            let Neighbour { member, body, map, precision, .. } = self.neighbour(number);
            let axes = self.octree().axes.mapped(map.as_ref());
            let bounds = if body.vertices.len() <= FEW_VERTICES {
                Aabb::around(body.vertices.iter().map(|&vertex| axes.project(vertex)))
            } else {
                let half = [axes.u, axes.v, axes.normal].map(|axis| axis.abs().dot(body.bounds.size()) / 2.0);
                Aabb::around([-1.0, 1.0].map(|side| axes.project(body.bounds.centre()) + DVec3::from(half) * side))
            };
            let bulge = |member: &Member| member.part.curved.as_ref().map_or(0.0, |curved| curved.facet_error);
            bounds.padded(precision.reach + bulge(member) + bulge(self.site.member))
        })
    }
}

fn shortened(mut near: Vec<usize>) -> Vec<usize> {
    near.pop();
    near
}

/// The area of a body, taken as that of its box where that is less than its object's.
fn body_area(member: &Member) -> f64 {
    let size = member.body().bounds.size();
    member.part.gross.min(2.0 * size.dot(DVec3::new(size.y, size.z, size.x)))
}

/// A body's area over its length.
fn girth(member: &Member) -> f64 {
    body_area(member) / member.body().bounds.size().length()
}
