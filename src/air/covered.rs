//! The paint that closures cover, which belongs to the space of the surface that it continues.
//!
//! It goes by the nearest [trace](super::traces) of its own [patch](super::patches). A patch that has none goes with the
//! patches around it if those agree, as at the outside of a transom. If not, as at the cut edge of a plate, it goes by the
//! nearest trace of all. A space that is [`sealed`](super::sealed) keeps its paint.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;

use super::closed::Closed;
use super::patches::Patches;
use super::sealed::Sealed;
use super::space::SpaceId;
use super::traces::{Trace, Traces};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, edges, turned, vector_area};
use crate::margins::air::TRACE_DISTANCE;
use crate::scene::{Index, Instance, World};
use crate::surface::{CURE, PaintedSurface, Side, exposed_cell};
use crate::work::Task;

/// A convex part of a facet that is in one space.
#[derive(Debug)]
pub(super) struct Piece {
    pub facet: usize,
    /// In the model's coordinates.
    pub corners: Vec<DVec3>,
    pub space: SpaceId,
    pub is_covered: bool,
}

impl Piece {
    pub fn cell<'a>(&'a self, instance: &'a Instance) -> Cell<'a> {
        let whole = vector_area(instance.body().points(&instance.body().facets[self.facet])).length();
        let share = if whole > 0.0 { vector_area(self.corners.iter().copied()).length() / whole } else { 0.0 };
        exposed_cell(instance, self.facet, &self.corners, share)
    }
}

#[derive(Debug)]
pub(super) struct Covered {
    /// By slot, all that is exposed in the model of each body at a closure, in the order of the facets.
    pub pieces: BTreeMap<usize, Vec<Piece>>,
    pub sealed: Sealed,
    traces: Traces,
}

impl Covered {
    /// From the pieces that are exposed in the closed model: of the bodies at closures, and of any closures whose own
    /// edges are to be traces. That model has so many `spaces`. The `surface` is the model's own, and `metre` is in its unit.
    pub fn find(
        mut exposed: Vec<(usize, Vec<Piece>)>,
        spaces: usize,
        closed: &Closed,
        surface: &Arc<PaintedSurface>,
        metre: f64,
        model: &World,
        task: &Task,
    ) -> Result<Self> {
        let bytes = exposed.iter().map(|(_, pieces)| bytes_of(pieces)).sum::<usize>();
        let _pieces = task.claim(3.0 * bytes as f64, "the paint at the closures", CURE)?;
        let patches = Patches::new(&closed.touched, surface, model, task)?;
        let lists = task.map(exposed.len(), |index| {
            let ((slot, pieces), mut traces) = (&exposed[index], Vec::new());
            for (piece, instance) in pieces.iter().zip(closed.world.bodies.get(*slot).iter().cycle()) {
                task.check()?;
                let patch = patches.of(*slot, piece.facet);
                traces.extend(traces_of(piece, instance, &closed.closures, metre).map(|trace| (patch, trace)));
            }
            Ok(traces)
        })?;
        let mut of_patch = BTreeMap::<usize, Vec<Trace>>::new();
        for &(patch, trace) in lists.iter().flatten() {
            patch.inspect(|&patch| of_patch.entry(patch).or_default().push(trace));
        }
        let of_patch =
            task.map_owned(of_patch.into_iter().collect(), |(patch, own)| Ok((patch, Traces::new(own, task)?)))?;
        let of_patch = BTreeMap::from_iter(of_patch);
        let surrounded = patches.surrounded(|patch| of_patch.get(&patch).map(Traces::sole_space));
        let all = Traces::new(lists.into_iter().flatten().map(|(_, trace)| trace).collect(), task)?;

        exposed.retain(|(slot, _)| *slot < model.bodies.slots());
        let side = |slot: usize, facet: usize| Side { slot: slot as u32, facet: facet as u32 };
        let polygons =
            exposed.iter().flat_map(|(slot, own)| own.iter().map(|own| (side(*slot, own.facet), &own.corners[..])));
        let sealed = Sealed::find(polygons, &closed.closures, spaces as u64 + 1, surface, model, task)?;
        let pieces = task.map_owned(exposed, |(slot, mut pieces)| {
            let Some(instance) = model.bodies.get(slot).filter(|own| own.is_painted()) else {
                return Ok((slot, pieces));
            };
            for (facet, mut corners) in surface.covered(slot, model, &closed.closures, task)? {
                corners.iter_mut().for_each(|corner| *corner = corner.mapped(instance.to_world()));
                if instance.part.is_mirrored() {
                    corners.reverse();
                }
                let mut add = |corners, space| pieces.push(Piece { facet, corners, space, is_covered: true });
                let patch = patches.of(slot, facet);
                let traces = patch.and_then(|patch| of_patch.get(&patch)).unwrap_or(&all);
                match sealed.beside(side(slot, facet), &corners, model).or_else(|| surrounded.get(&patch?).copied()) {
                    Some(space) => add(corners, space),
                    None => traces.share_out(corners, instance.precision.tolerance, task, add)?,
                }
            }
            pieces.sort_by_key(|piece| piece.facet);
            Ok((slot, pieces))
        })?;
        Ok(Self { pieces: pieces.into_iter().collect(), sealed, traces: all })
    }

    /// The space of a point in a closure.
    pub fn at(&self, point: DVec3, model: &World) -> SpaceId {
        self.sealed.at(point, model).unwrap_or_else(|| self.traces.space_at(point))
    }

    /// The pieces of a facet, if its body is at a closure.
    pub fn of_facet(&self, side: Side) -> Option<&[Piece]> {
        let pieces = self.pieces.get(&(side.slot as usize))?;
        let before = |facet: u32| pieces.partition_point(|piece| piece.facet < facet as usize);
        Some(&pieces[before(side.facet)..before(side.facet + 1)])
    }

    pub fn bytes(&self) -> usize {
        self.pieces.values().map(|pieces| bytes_of(pieces)).sum::<usize>() + self.traces.bytes() + self.sealed.bytes()
    }
}

fn bytes_of(pieces: &[Piece]) -> usize {
    size_of_val(pieces) + pieces.iter().map(|piece| size_of_val(&piece.corners[..])).sum::<usize>()
}

/// Each is lifted into its air and drawn in at its ends, so that those of two spaces never touch.
fn traces_of(piece: &Piece, instance: &Instance, closures: &Index, metre: f64) -> impl Iterator<Item = Trace> {
    let (distance, tolerance) = (TRACE_DISTANCE * metre, instance.precision.tolerance);
    let is_near = move |point: DVec3| {
        let is_near = |own: &Instance| own.body().nearest(point.mapped(own.to_local()), distance * distance).is_some();
        closures.find(&Aabb::around([point]).padded(distance).into(), is_near).is_some()
    };
    let lift = turned(instance.body().facets[piece.facet].plane.normal, instance.to_world()) * tolerance;
    let is_trace = move |&(a, b): &(DVec3, DVec3)| {
        a.distance(b) > 2.0 * tolerance && [a.midpoint(b), a, b].into_iter().all(is_near)
    };
    edges(&piece.corners).filter(is_trace).map(move |(a, b)| Trace {
        ends: [a.move_towards(b, tolerance) + lift, b.move_towards(a, tolerance) + lift],
        space: piece.space,
    })
}
