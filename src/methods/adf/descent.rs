//! Taking one facet down its body's octree, against one neighbour after another.
//!
//! What a neighbour hides is counted at once. The rest is left to the next, so a joint asks for depth
//! only along itself, and only where nothing has hidden it already.

use std::borrow::Cow;
use std::ops::{Add, Mul};
use std::rc::Rc;
use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use super::curved::{self, TrueSurface};
use super::mesh::{self, Rim};
use super::octree::Octree;
use super::patch::{Contour, Patch};
use crate::clip::{Curves, Mates, Neighbour, Neighbourhood, SurfacePoint};
use crate::error::Result;
use crate::geometry::{Aabb, Frame, Mapped, Ray, turned};
use crate::margins::{ADF_SETTLED, ADF_SLIVER_OF_THRESHOLD, ADF_SLIVER_OF_WIDTH, ADF_THRESHOLD};
use crate::mesh::Exposure;
use crate::scene::{AdfSettings, Instance};
use crate::work::Task;

/// Neighbours with no more vertices than this get a box that is fitted to them.
const FEW_VERTICES: usize = 256;

/// Some of a body's surface, by whether it is hidden.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Coverage {
    pub exposed: f64,
    hidden: f64,
    /// The area that was still undecided at the depth limit.
    pub doubt: f64,
}

impl Coverage {
    /// A unit of area.
    pub fn whole(hidden: bool) -> Self {
        Self { exposed: f64::from(!hidden), hidden: f64::from(hidden), doubt: 0.0 }
    }
}

impl Add for Coverage {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            exposed: self.exposed + other.exposed,
            hidden: self.hidden + other.hidden,
            doubt: self.doubt + other.doubt,
        }
    }
}

impl Mul<f64> for Coverage {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { exposed: self.exposed * factor, hidden: self.hidden * factor, doubt: self.doubt * factor }
    }
}

/// What the facets of one body share. All of it is made when it is first needed.
pub(super) struct Descent<'a> {
    around: &'a Neighbourhood<'a>,
    settings: &'a AdfSettings,
    task: &'a Task<'a>,
    octree: OnceLock<Octree>,
    /// Around what each neighbour can hide, along the octree's axes.
    boxes: Vec<OnceLock<Aabb>>,
}

/// A patch that is still to be measured.
struct Pending {
    patch: Patch,
    /// The neighbours that may hide some of it, the next one last. The body itself has the number after theirs.
    near: Vec<usize>,
    /// The next one's rim in the parent cell.
    rim: Option<Rc<Rim>>,
}

impl<'a> Descent<'a> {
    pub fn new(around: &'a Neighbourhood<'a>, settings: &'a AdfSettings, task: &'a Task<'a>) -> Self {
        let boxes = vec![OnceLock::new(); around.neighbours.len() + 1];
        Self { around, settings, task, octree: OnceLock::new(), boxes }
    }

    /// The shares of a facet that has these neighbours near.
    pub fn shares(&self, index: usize, near: &[usize]) -> Result<Coverage> {
        let (instance, body) = (self.around.target, self.around.target.body());
        let facet = &body.facets[index];
        let points: Vec<DVec3> = body.points(facet).collect();
        let frame = Frame::of(&points, facet.plane.normal);
        let surface = TrueSurface::new(frame, body.centre(facet), instance.part.curved.as_ref());
        let corners = points.iter().map(|&point| frame.project(point).truncate()).collect();
        let patch = Patch { corners, cell: self.octree().root(&frame) };

        // In a pile of copies, those that outrank the facet hide it soonest.
        let mut near = near.to_vec();
        near.sort_by_key(|&other| self.neighbour(other, index).rule.outranks);
        near.extend((body.exposure(index) == Exposure::Crowded).then_some(self.around.neighbours.len()));
        let mut tasks = vec![self.pending(patch, &near, None, &frame)];
        let find_mates = |&other: &usize| {
            let neighbour = self.neighbour(other, index);
            // Two primitives are known exactly, and need no guess at their curves.
            let guess = instance.part.curved.is_none() || curved::equations(&neighbour).is_none();
            guess
                .then(|| (other, neighbour.mates(self.around.target, index)))
                .filter(|(_, mates)| !mates.list.is_empty())
        };
        let mated: Vec<_> = near.iter().filter_map(find_mates).collect();
        let mut coverage = Coverage::default();
        while let Some(pending) = tasks.pop() {
            self.task.check()?;
            coverage = coverage + self.step(pending, index, &surface, &mated, &mut tasks)?;
        }
        let area = coverage.exposed + coverage.hidden;
        Ok(if area > 0.0 { coverage * area.recip() } else { Coverage::whole(false) })
    }

    /// Finds what the next neighbour hides of a patch, or halves its cell. Returns what that has decided.
    /// `mated` are the neighbours that follow one curve with the facet.
    fn step(
        &self,
        pending: Pending,
        facet: usize,
        surface: &TrueSurface,
        mated: &[(usize, Mates)],
        tasks: &mut Vec<Pending>,
    ) -> Result<Coverage> {
        let (Pending { patch, mut near, rim }, instance, frame) = (pending, self.around.target, &surface.frame);
        let mates_of = |other: usize| mated.iter().find(|(number, _)| *number == other).map(|(_, mates)| mates);
        if rim.is_none() {
            while near
                .pop_if(|next| {
                    mates_of(*next).is_none() && mesh::is_clear_of(&self.neighbour(*next, facet), &patch, frame)
                })
                .is_some()
            {}
        }
        let (area, length) = (patch.area(), patch.length());
        let Some((&next, rest)) = near.split_last() else { return Ok(Coverage::whole(false) * area) };
        let neighbour = &self.neighbour(next, facet);
        let threshold =
            self.settings.threshold.unwrap_or_else(|| ADF_THRESHOLD * girth(instance).min(girth(neighbour.instance)));
        let margin = (threshold * ADF_SLIVER_OF_THRESHOLD)
            .min(ADF_SLIVER_OF_WIDTH * area / length)
            .max(neighbour.rule.precision.noise);

        let (contour, rim, curves) = match curved::equations(neighbour)
            .filter(|_| !neighbour.instance.is(instance) && mates_of(next).is_none())
        {
            Some(equations) => (curved::contour(equations, neighbour, &patch, surface), None, Curves::True),
            None => {
                let rim = rim.map_or_else(
                    || {
                        Rim::find(neighbour, mates_of(next).unwrap_or(&Mates::default()), &patch, frame, self.task)
                            .map(Rc::new)
                    },
                    Ok,
                )?;
                let rim = rim.within(&patch, margin);
                (Some(rim.contour(&patch, margin)), Some(Rc::new(rim)), Curves::Faceted)
            }
        };
        let Some(Contour { lines, miss, merged, gain }) = contour else {
            tasks.push(Pending { patch, near: shortened(near), rim: None });
            return Ok(Coverage::default());
        };
        let (mut coverage, doubt) = (Coverage::default(), area.min(miss * length));
        if (miss > threshold || merged) && doubt > ADF_SETTLED * body_area(instance) {
            let axis = (gain.max(DVec2::splat(f64::EPSILON)) * patch.widths()).max_position();
            if patch.cell[axis].depth < self.settings.max_depth {
                tasks.extend(patch.halves(axis).map(|half| self.pending(half, &near, rim.clone(), frame)));
                return Ok(coverage);
            }
            coverage.doubt = doubt;
        }
        if lines.is_empty() && !self.hides(neighbour, facet, surface, patch.centre(), curves) {
            tasks.push(Pending { patch, near: shortened(near), rim: None });
            return Ok(coverage);
        }
        for part in patch.cut(&lines, margin) {
            if lines.is_empty() || self.hides(neighbour, facet, surface, part.centre(), curves) {
                coverage.hidden += part.area();
            } else {
                tasks.push(self.pending(part, rest, None, frame));
            }
        }
        Ok(coverage)
    }

    /// A patch with those of the neighbours that can hide some of it. `rim` is that of the last of them.
    fn pending(&self, patch: Patch, near: &[usize], rim: Option<Rc<Rim>>, frame: &Frame) -> Pending {
        let axes = &self.octree().axes;
        let bounds = Aabb::around(patch.corners.iter().map(|&corner| axes.project(frame.lift(corner, 0.0))));
        let kept: Vec<usize> = near.iter().copied().filter(|&other| self.hiding_box(other).overlaps(&bounds)).collect();
        Pending { patch, rim: rim.filter(|_| kept.last() == near.last()), near: kept }
    }

    /// Whether a neighbour hides a place in a facet.
    fn hides(&self, neighbour: &Neighbour, facet: usize, surface: &TrueSurface, place: DVec2, curves: Curves) -> bool {
        let (instance, frame) = (self.around.target, &surface.frame);
        let (point, normal) =
            if curves == Curves::True { surface.at(place) } else { (frame.lift(place, 0.0), frame.normal) };
        let (position, normal) = (point.mapped(instance.to_world()), turned(normal, instance.to_world()));
        let point = SurfacePoint { instance, facet: Some(facet), position, normal };
        point.is_under(neighbour.instance, &Ray::new(position, normal), curves)
    }

    fn octree(&self) -> &Octree {
        self.octree.get_or_init(|| Octree::around(self.around.target.body()))
    }

    /// The neighbour with this number, or the body itself, as it bears on a facet.
    fn neighbour(&self, number: usize, facet: usize) -> Cow<'a, Neighbour<'a>> {
        self.around.neighbour(number, facet)
    }

    fn hiding_box(&self, number: usize) -> &Aabb {
        self.boxes[number].get_or_init(|| {
            let Neighbour { instance, body, map, rule, .. } =
                &self.around.neighbours.get(number).cloned().unwrap_or_else(|| self.around.itself(0));
            let axes = self.octree().axes.mapped(map.as_ref());
            let bounds = if body.vertices.len() <= FEW_VERTICES {
                Aabb::around(body.vertices.iter().map(|&vertex| axes.project(vertex)))
            } else {
                let half = [axes.u, axes.v, axes.normal].map(|axis| axis.abs().dot(body.bounds.size()) / 2.0);
                Aabb::around([-1.0, 1.0].map(|side| axes.project(body.bounds.centre()) + DVec3::from(half) * side))
            };
            bounds.padded(rule.range() + instance.facet_error() + self.around.target.facet_error())
        })
    }
}

fn shortened(mut near: Vec<usize>) -> Vec<usize> {
    near.pop();
    near
}

/// The area of a body, taken as that of its box where that is less than its object's.
fn body_area(instance: &Instance) -> f64 {
    let size = instance.body().bounds.size();
    instance.part.gross.min(2.0 * size.dot(DVec3::new(size.y, size.z, size.x)))
}

/// A body's area over its length.
fn girth(instance: &Instance) -> f64 {
    body_area(instance) / instance.body().bounds.size().length()
}
