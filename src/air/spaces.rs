//! Spaces: the connected bodies of air in and around a model.
//!
//! They are the [`components`](super::components) of the painted surface. A gap no wider than the margin is closed, and
//! so is any [`opening`](super::opening) that a ball of the size that is set cannot pass.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use glam::DVec3;

use super::components::Components;
use super::opening::Division;
use super::sight::look;
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Ray};
use crate::scene::World;
use crate::surface::{PaintedSurface, Segment, Side, Sums, directions};
use crate::work::Task;

/// Names a space until the model next changes. Spaces count up from 1, the outside, and then by falling area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpaceId(pub u64);

impl SpaceId {
    /// The air around the model.
    pub const OUTSIDE: Self = Self(1);
    /// In a query, all spaces but the outside.
    pub const ENCLOSED: Self = Self(u64::MAX);
}

impl fmt::Display for SpaceId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A connected body of air.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Space {
    /// Its id, for a [`Query`](crate::Query).
    pub id: SpaceId,
    /// The paint area that it touches.
    pub paint_area: f64,
    /// The lowest corner of the box around the surfaces that it touches.
    pub min: [f64; 3],
    /// The highest corner of that box.
    pub max: [f64; 3],
    /// A point in it.
    pub point: [f64; 3],
    /// The air in it, in the cube of the model's unit. The outside has `None`.
    pub volume: Option<f64>,
}

/// A cell's facet, and its number among the cells of its body. Cells are visited in the order of their names.
pub(super) type CellName = (Side, u32);

#[derive(Debug)]
pub(crate) struct Spaces {
    /// In the order of their ids.
    pub list: Vec<Space>,
    pub surface: Arc<PaintedSurface>,
    components: Components,
    /// The space of each component, with no opening closed.
    ids: BTreeMap<usize, SpaceId>,
    division: Option<Division>,
}

impl Spaces {
    pub fn find(surface: Arc<PaintedSurface>, world: &World, opening: Option<f64>, task: &Task) -> Result<Self> {
        let (components, sums) = Components::find(&surface, world, task)?;
        let mut spaces = Self { list: Vec::new(), surface, components, ids: BTreeMap::new(), division: None };
        spaces.describe(sums, world, task)?;
        if let Some(diameter) = opening
            && let Some((division, list)) = Division::find(&spaces, diameter, world, task)?
        {
            (spaces.division, spaces.list) = (Some(division), list);
        }
        Ok(spaces)
    }

    /// The space of a point in the air. In a gap narrower than the tolerance there may be none.
    pub fn at(&self, point: DVec3, world: &World) -> Option<SpaceId> {
        let whole = self.whole_at(point, world)?;
        Some(self.division.as_ref().map_or(whole, |division| division.at(point, whole)))
    }

    /// The paint area of one space, or of all enclosed ones.
    pub fn paint_area(&self, id: SpaceId) -> f64 {
        let chosen = if id == SpaceId::ENCLOSED { &self.list[1..] } else { &self.list[id.0 as usize - 1..][..1] };
        chosen.iter().fold(0.0, |sum, space| sum + space.paint_area)
    }

    /// The space that all of the body in one slot is in, if that is known without cutting it.
    pub fn of_body(&self, slot: usize) -> Option<SpaceId> {
        let labels = self.components.labels(slot);
        let whole = labels.first().map_or(SpaceId::OUTSIDE, |label| self.ids[label]);
        labels.iter().all(|label| *label == labels[0] || self.ids[label] == whole).then(|| self.undivided(whole))?
    }

    /// The space that all of a line is in, if that is known without cutting it.
    pub fn of_line(&self, line: &Segment) -> Option<SpaceId> {
        self.undivided(self.whole_of(line))
    }

    /// Visits the exposed cells of the body in one slot, or their parts, each with its space.
    pub fn cells(
        &self,
        slot: usize,
        world: &World,
        task: &Task,
        mut visit: impl FnMut(&Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        self.whole_cells(slot, world, task, |name, cell, whole| match &self.division {
            Some(division) => division.cut(name, cell, whole, &mut visit),
            None => visit(cell, whole),
        })
    }

    /// Visits the parts of a `strip` on one side of a line, as shares of the way along it, each with its space.
    pub fn stretches(
        &self,
        (line, side): (&Segment, Side),
        strip: [DVec3; 2],
        normal: DVec3,
        mut visit: impl FnMut([f64; 2], SpaceId) -> Result<()>,
    ) -> Result<()> {
        match &self.division {
            Some(division) => division.stretches(side, strip, normal, self.whole_of(line), visit),
            None => visit([0.0, 1.0], self.whole_of(line)),
        }
    }

    /// Like [`at`](Self::at), with no opening closed.
    pub(super) fn whole_at(&self, point: DVec3, world: &World) -> Option<SpaceId> {
        self.component_at(point, world).map(|label| self.ids[&label])
    }

    /// Like [`cells`](Self::cells), with no opening closed, and with each cell's name.
    pub(super) fn whole_cells(
        &self,
        slot: usize,
        world: &World,
        task: &Task,
        mut visit: impl FnMut(CellName, &Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        let (spaces, mut count) = (Vec::from_iter(self.wholes(slot)), 0);
        self.surface.cells(slot, world, task, |cell, facet, region| {
            count += 1;
            visit((Side { slot: slot as u32, facet: facet as u32 }, count), cell, spaces[region])
        })
    }

    /// The spaces of one wall's regions, with no opening closed.
    pub(super) fn wholes(&self, slot: usize) -> impl Iterator<Item = SpaceId> {
        self.components.labels(slot).iter().map(|label| self.ids[label])
    }

    pub fn bytes(&self) -> usize {
        self.components.bytes() + size_of_val(&self.list[..]) + self.division.as_ref().map_or(0, Division::bytes)
    }

    fn whole_of(&self, line: &Segment) -> SpaceId {
        self.ids[&self.components.labels(line.sides[0].slot as usize)[line.region as usize]]
    }

    /// What a space is called once the opening is closed, unless that divides it.
    fn undivided(&self, whole: SpaceId) -> Option<SpaceId> {
        self.division.as_ref().map_or(Some(whole), |division| division.undivided(whole))
    }

    fn outside(&self) -> usize {
        self.components.outside()
    }

    /// The first component that two rays from a point come to, or else the first that one does.
    fn component_at(&self, point: DVec3, world: &World) -> Option<usize> {
        let mut seen = Vec::new();
        for direction in directions() {
            let Some(label) = self.components.seen(look(&Ray::new(point, direction), &self.surface, world).0) else {
                continue;
            };
            if seen.contains(&label) {
                return Some(label);
            }
            seen.push(label);
        }
        seen.first().copied()
    }

    /// Numbers the spaces and finds a point in each. A component that no point leads back to is a sliver in a joint,
    /// with no air of its own, and goes to the space that is seen from it.
    fn describe(&mut self, mut sums: BTreeMap<usize, Sums>, world: &World, task: &Task) -> Result<()> {
        let enclosed: Vec<(usize, Sums)> =
            sums.iter().map(|(&label, &sums)| (label, sums)).filter(|(label, _)| *label != self.outside()).collect();
        let found = task.map(enclosed.len(), |index| {
            let (label, Sums { largest: (_, start, normal), .. }) = enclosed[index];
            let ray = Ray::new(start, normal);
            let depth = look(&ray, &self.surface, world).1;
            let in_air = |&point: &DVec3| point.is_finite() && world.bodies.holding(point).is_none();
            let mut seen = None;
            for point in [ray.at(depth / 2.0), start].into_iter().filter(in_air) {
                match self.component_at(point, world) {
                    Some(own) if own == label => return Ok(Ok(point)),
                    other => seen = seen.or(other),
                }
            }
            Ok(Err(seen))
        })?;
        let points: BTreeMap<usize, DVec3> =
            enclosed.iter().zip(&found).filter_map(|((label, _), point)| Some((*label, (*point).ok()?))).collect();
        let mut hosts = Vec::new();
        for ((label, sliver), seen) in enclosed.iter().zip(found) {
            let Err(seen) = seen else { continue };
            let host = seen.filter(|host| points.contains_key(host)).unwrap_or(self.outside());
            sums.entry(host).and_modify(|whole| whole.add(sliver)).or_insert(*sliver);
            hosts.push((*label, host));
        }

        let model = sums.values().map(|sums| sums.bounds).reduce(|all, one| all.union(&one));
        let beyond = model.map_or(DVec3::ZERO, |model| model.max + model.size().length().max(1.0) * 0.1);
        let mut order: Vec<(usize, DVec3)> = points.into_iter().collect();
        order.sort_by(|a, b| sums[&b.0].paint.total_cmp(&sums[&a.0].paint));
        for (id, (label, point)) in (1..).map(SpaceId).zip([(self.outside(), beyond)].into_iter().chain(order)) {
            let (paint_area, bounds) =
                sums.get(&label).map_or((0.0, Aabb::around([point])), |sums| (sums.paint, sums.bounds));
            let volume = (id != SpaceId::OUTSIDE).then(|| sums[&label].volume().max(0.0));
            self.list.push(Space {
                id,
                paint_area,
                min: bounds.min.into(),
                max: bounds.max.into(),
                point: point.into(),
                volume,
            });
            self.ids.insert(label, id);
        }
        hosts.into_iter().for_each(|(label, host)| _ = self.ids.insert(label, self.ids[&host]));
        Ok(())
    }
}
