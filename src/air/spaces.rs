//! Spaces: the connected bodies of air in and around a model.
//!
//! They are the [`wholes`](super::wholes) of the painted surface, once that is [`closed`](super::closed) by any closures
//! and ends. A gap no wider than the margin is closed, and so is any [`opening`](super::opening) that a ball of the size
//! that is set cannot pass.

use std::borrow::Cow;
use std::sync::Arc;

use glam::DVec3;

use super::closed::Closed;
use super::covered::{Covered, Piece};
use super::ends::Ends;
use super::opening::Division;
use super::space::{Space, SpaceId};
use super::wholes::Wholes;
use super::{positions, strip};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Mapped};
use crate::scene::{Part, Settings, World};
use crate::surface::{NarrowGaps, PaintedSurface, Segment, Side};
use crate::work::Task;

/// What stops air, beside the model itself.
pub(crate) struct Stops {
    pub closures: Vec<Arc<Part>>,
    pub ends: Option<Ends>,
    pub opening: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Spaces {
    /// In the order of their ids.
    pub list: Vec<Space>,
    pub end_positions: Option<[f64; 2]>,
    pub(super) wholes: Wholes,
    division: Option<Division>,
    closed: Option<(Closed, Covered)>,
    /// Covered paint may change the order of the spaces. This is the id of each, in the order that they had without it.
    ids: Vec<SpaceId>,
}

impl Spaces {
    pub fn find(
        surface: &Arc<PaintedSurface>,
        stops: Stops,
        settings: &Settings,
        model: &World,
        task: &Task,
    ) -> Result<Self> {
        let (Stops { mut closures, ends, opening }, metre) = (stops, settings.lengths().metre);
        let close = |parts: &[Arc<Part>]| {
            let is_needed = !parts.is_empty() && !model.bodies.is_empty();
            is_needed.then(|| Closed::new(parts, surface, metre, model, task)).transpose()
        };
        // The boxes beyond the ends take the slots from this one on.
        let first_end = model.bodies.slots() + closures.iter().map(|part| part.prepared.bodies.len()).sum::<usize>();
        let mut end_positions = None;
        if let Some(ends) = ends.filter(|_| !model.bodies.is_empty()) {
            let closed = if ends.low.and(ends.high).is_none() { close(&closures)? } else { None };
            let (surface, world) = closed.as_ref().map_or((surface, model), |closed| (&closed.surface, &closed.world));
            let found = positions::find(&ends, surface, metre, world, task)?;
            let [low, high] = found.map(|end| end.is_open.then_some(end.at));
            closures.extend(ends.between(low, high).closures(settings, model, task)?);
            end_positions = Some(found.map(|end| end.at));
        }

        let closed = close(&closures)?;
        let (air, world) = closed.as_ref().map_or((surface, model), |closed| (&closed.surface, &closed.world));
        let wholes = Wholes::find(Arc::clone(air), world, task)?;
        let division = opening.map(|diameter| Division::find(&wholes, diameter, world, task)).transpose()?.flatten();
        let (division, list) = division.map_or_else(|| (None, wholes.list.clone()), |(own, list)| (Some(own), list));
        let ids = list.iter().map(|space| space.id).collect();
        let mut spaces = Self { list, end_positions, wholes, division, closed: None, ids };

        let is_enclosing =
            |slot: usize| Ok(spaces.exposed(slot, world, task)?.iter().any(|own| own.space != SpaceId::OUTSIDE));
        if let Some(ends) = ends
            && !(first_end..world.bodies.slots())
                .try_fold(false, |any, slot| if any { Ok(true) } else { is_enclosing(slot) })?
        {
            return Err(ends.in_vain());
        }
        if let Some(closed) = closed {
            let slots = closed.touched.iter().copied().chain(model.bodies.slots()..first_end).collect();
            let exposed = task.map_owned(slots, |slot| Ok((slot, spaces.exposed(slot, &closed.world, task)?)))?;
            let covered = Covered::find(exposed, spaces.list.len(), &closed, surface, metre, model, task)?;
            spaces.take_in(&covered, model, task)?;
            spaces.closed = Some((closed, covered));
        }
        Ok(spaces)
    }

    /// The space of a point in the air. In a gap narrower than the tolerance there may be none.
    pub fn at(&self, point: DVec3, world: &World) -> Option<SpaceId> {
        if let Some((_, covered)) = self.closed.as_ref().filter(|(closed, _)| closed.closures.holding(point).is_some())
        {
            return Some(self.id(covered.at(point, world)));
        }
        let whole = self.wholes.at(point, self.world(world))?;
        Some(self.id(self.division.as_ref().map_or(whole, |division| division.at(point, whole))))
    }

    /// The paint area of one space, or of all enclosed ones.
    pub fn paint_area(&self, id: SpaceId) -> f64 {
        let chosen = if id == SpaceId::ENCLOSED { &self.list[1..] } else { &self.list[id.0 as usize - 1..][..1] };
        chosen.iter().fold(0.0, |sum, space| sum + space.paint_area)
    }

    /// The space that all of the body in one slot is in, if that is known without cutting it.
    pub fn of_body(&self, slot: usize) -> Option<SpaceId> {
        match self.pieces(slot) {
            Some(pieces) => sole(pieces.iter().map(|piece| self.id(piece.space))),
            None => self.undivided(sole(self.wholes.of_wall(slot))?),
        }
    }

    /// The space that all of a line is in, if that is known without cutting it.
    pub fn of_line(&self, line: &Segment) -> Option<SpaceId> {
        let [left, right] = line.sides.map(|side| side.slot as usize);
        let is_clear = self.pieces(left).or(self.pieces(right)).is_none();
        is_clear.then(|| self.undivided(self.wholes.of_region(left, line.region as usize)))?
    }

    /// Visits the exposed cells of the body in one slot, or their parts, each with its space.
    pub fn cells(
        &self,
        slot: usize,
        world: &World,
        task: &Task,
        mut visit: impl FnMut(&Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        let Some((pieces, instance)) = self.pieces(slot).zip(world.bodies.get(slot)) else {
            return self.parts(slot, self.world(world), task, |part, space| visit(part, self.id(space)));
        };
        pieces
            .iter()
            .try_for_each(|piece| task.check().and_then(|()| visit(&piece.cell(instance), self.id(piece.space))))
    }

    /// Visits the parts of a `strip` on one side of a line, as shares of the way along it, each with its space.
    pub fn stretches(
        &self,
        (line, side): (&Segment, Side),
        strip: [DVec3; 2],
        normal: DVec3,
        mut visit: impl FnMut([f64; 2], SpaceId) -> Result<()>,
    ) -> Result<()> {
        let mut visit = |span, space| visit(span, self.id(space));
        if let Some(pieces) = self.closed.as_ref().and_then(|(_, covered)| covered.of_facet(side)) {
            let polygons = pieces.iter().map(|piece| (&piece.corners, piece.space));
            return strip::share_out(strip, normal, polygons, |span, space| {
                visit(span, space.unwrap_or(SpaceId::OUTSIDE))
            });
        }
        let left = line.sides[0].slot as usize;
        let whole = match &self.closed {
            // The line's region is one of a wall that has been made anew.
            Some((Closed { world, surface, .. }, _)) if self.pieces(left).is_some() => {
                let point = strip[0].midpoint(strip[1]).mapped(side.instance(world).to_local());
                let region = surface.region_at(side, point, world);
                region.map_or(SpaceId::OUTSIDE, |region| self.wholes.of_region(side.slot as usize, region))
            }
            _ => self.wholes.of_region(left, line.region as usize),
        };
        match &self.division {
            Some(division) => division.stretches(side, strip, normal, whole, visit),
            None => visit([0.0, 1.0], whole),
        }
    }

    pub fn bytes(&self) -> usize {
        let closed = self.closed.as_ref().map_or(0, |(closed, covered)| closed.bytes + covered.bytes());
        self.wholes.bytes() + size_of_val(&self.list[..]) + self.division.as_ref().map_or(0, Division::bytes) + closed
    }

    /// The world that the air is in: the model's, with any closures.
    pub(super) fn world<'a>(&'a self, model: &'a World) -> &'a World {
        self.closed.as_ref().map_or(model, |(closed, _)| &closed.world)
    }

    /// The narrow gaps of that world, given the model's.
    pub(super) fn gaps<'a>(&self, gaps: &'a NarrowGaps, task: &Task) -> Result<Cow<'a, NarrowGaps>> {
        let Some((closed, _)) = &self.closed else { return Ok(Cow::Borrowed(gaps)) };
        gaps.renewed(&closed.touched, &closed.world, task).map(Cow::Owned)
    }

    fn id(&self, space: SpaceId) -> SpaceId {
        self.ids[space.0 as usize - 1]
    }

    /// What a whole space is called, unless the opening divides it.
    fn undivided(&self, whole: SpaceId) -> Option<SpaceId> {
        self.division.as_ref().map_or(Some(whole), |division| division.undivided(whole)).map(|space| self.id(space))
    }

    /// Those of the body in one slot, if it is at a closure.
    fn pieces(&self, slot: usize) -> Option<&Vec<Piece>> {
        self.closed.as_ref()?.1.pieces.get(&slot)
    }

    /// Visits the parts of one body that are exposed to the air, each with its space.
    fn parts(
        &self,
        slot: usize,
        world: &World,
        task: &Task,
        mut visit: impl FnMut(&Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        self.wholes.cells(slot, world, task, |name, cell, whole| match &self.division {
            Some(division) => division.cut(name, cell, whole, &mut visit),
            None => visit(cell, whole),
        })
    }

    fn exposed(&self, slot: usize, world: &World, task: &Task) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        self.parts(slot, world, task, |part, space| {
            pieces.push(Piece { facet: part.facet, corners: part.corners.into(), space, is_covered: false });
            Ok(())
        })?;
        Ok(pieces)
    }

    /// Adds the covered paint to the spaces, and numbers them anew.
    fn take_in(&mut self, covered: &Covered, model: &World, task: &Task) -> Result<()> {
        self.list.extend(covered.sealed.spaces());
        self.ids.resize(self.list.len(), SpaceId::OUTSIDE);
        // The boxes beyond the ends are larger than the model.
        let (all, outside) = (model.bounds(), &mut self.list[0]);
        (outside.min, outside.max) = (all.min.max(outside.min.into()).into(), all.max.min(outside.max.into()).into());
        for (instance, pieces) in covered.pieces.iter().filter_map(|(&slot, own)| Some((model.bodies.get(slot)?, own)))
        {
            task.check()?;
            for piece in pieces.iter().filter(|piece| piece.is_covered) {
                let space = &mut self.list[piece.space.0 as usize - 1];
                let bounds = Aabb::around(piece.corners.iter().copied().chain([space.min.into(), space.max.into()]));
                (space.min, space.max) = (bounds.min.into(), bounds.max.into());
                space.paint_area += piece.cell(instance).area;
            }
        }
        self.list[1..].sort_by(|a, b| b.paint_area.total_cmp(&a.paint_area));
        for (id, space) in (1..).map(SpaceId).zip(&mut self.list) {
            self.ids[std::mem::replace(&mut space.id, id).0 as usize - 1] = id;
        }
        Ok(())
    }
}

/// The space that all of some are, if they are the same. It is the outside if there are none.
fn sole(mut spaces: impl Iterator<Item = SpaceId>) -> Option<SpaceId> {
    let first = spaces.next().unwrap_or(SpaceId::OUTSIDE);
    spaces.all(|space| space == first).then_some(first)
}
