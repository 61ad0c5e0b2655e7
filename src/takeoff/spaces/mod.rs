//! Spaces: the connected bodies of air in and around a model.
//!
//! They are the [`components`] of the model's walls. A gap no wider than the tolerance is closed, and so is any
//! [`opening`] that a ball of the size that is set cannot pass.

mod air;
mod components;
mod opening;
mod sight;

use std::collections::BTreeMap;

use glam::DVec3;

pub use self::air::Leak;
use self::components::{Components, Sums};
use self::opening::Division;
use self::sight::{Sight, directions, look};
use super::SpaceId;
use super::walls::{Aim, Wall, walls};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Ray};
use crate::methods::Areas;
use crate::scene::{Instance, World};
use crate::work::Job;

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

#[derive(Debug)]
pub(crate) struct Spaces {
    /// In the order of their ids.
    pub list: Vec<Space>,
    /// One for each slot of the world's index of bodies.
    walls: Vec<Wall>,
    /// The component of each cell, and last that of the outside.
    labels: Vec<usize>,
    /// The space of each component, with no opening closed.
    ids: BTreeMap<usize, SpaceId>,
    division: Option<Division>,
}

impl Spaces {
    pub fn find(world: &World, areas: &Areas, opening: Option<f64>, job: &Job) -> Result<Self> {
        let share = if opening.is_some() { 0.1 } else { 1.0 };
        job.stage(0.5 * share, world.bodies.slots());
        let (walls, edges) = walls(world, areas, Aim::Spaces, job)?;
        job.hold(walls.iter().map(Wall::bytes).sum());
        job.stage(0.9 * share, walls.len());
        let Components { labels, sums } = Components::find(&walls, edges, world, job)?;
        let mut spaces = Self { list: Vec::new(), walls, labels, ids: BTreeMap::new(), division: None };
        spaces.describe(sums, world, job)?;
        if let Some(diameter) = opening
            && let Some((division, list)) = Division::find(&spaces, diameter, world, job)?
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

    /// Visits the exposed cells of one instance, or their parts, each with its space.
    pub fn cells(
        &self,
        instance: &Instance,
        world: &World,
        mut visit: impl FnMut(&Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        self.whole_cells(instance, world, |number, cell, whole| match &self.division {
            Some(division) => division.cut(number, cell, whole, &mut visit),
            None => visit(cell, whole),
        })
    }

    /// Visits the stretches of a line in the cell with this number, as shares of the way along it, each with its space.
    pub fn stretches(
        &self,
        number: usize,
        line: [DVec3; 2],
        normal: DVec3,
        mut visit: impl FnMut([f64; 2], SpaceId) -> Result<()>,
    ) -> Result<()> {
        let whole = self.ids[&self.labels[number]];
        match &self.division {
            Some(division) => division.stretches(number, line, normal, whole, visit),
            None => visit([0.0, 1.0], whole),
        }
    }

    /// Like [`at`](Self::at), with no opening closed.
    fn whole_at(&self, point: DVec3, world: &World) -> Option<SpaceId> {
        self.component_at(point, world).map(|label| self.ids[&label])
    }

    /// Like [`cells`](Self::cells), with no opening closed, and with each cell's number among those of all walls.
    fn whole_cells(
        &self,
        instance: &Instance,
        world: &World,
        mut visit: impl FnMut(usize, &Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        let (wall, mut corners, mut index) = (&self.walls[world.bodies.slot(instance)], Vec::new(), 0);
        for run in self.labels[wall.first..wall.first + wall.len()].chunk_by(|a, b| a == b) {
            let space = self.ids[&run[0]];
            (index..index + run.len())
                .try_for_each(|index| visit(wall.first + index, &wall.cell(instance, index, &mut corners), space))?;
            index += run.len();
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.walls.iter().map(Wall::bytes).sum::<usize>()
            + size_of_val(&self.labels[..])
            + size_of_val(&self.list[..])
            + self.division.as_ref().map_or(0, Division::bytes)
    }

    fn outside(&self) -> usize {
        self.labels[self.labels.len() - 1]
    }

    /// The first component that two rays from a point come to, or else the first that one does.
    fn component_at(&self, point: DVec3, world: &World) -> Option<usize> {
        let mut seen = Vec::new();
        for direction in directions() {
            let label = match look(&Ray::new(point, direction), &self.walls, world).0 {
                Sight::Nothing => self.outside(),
                Sight::Cell(cell) => self.labels[cell],
                Sight::Blocked => continue,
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
    fn describe(&mut self, mut sums: BTreeMap<usize, Sums>, world: &World, job: &Job) -> Result<()> {
        let enclosed: Vec<(usize, Sums)> =
            sums.iter().map(|(&label, &sums)| (label, sums)).filter(|(label, _)| *label != self.outside()).collect();
        let found = job.map(enclosed.len(), |index| {
            let (label, Sums { largest: (_, start, normal), .. }) = enclosed[index];
            let ray = Ray::new(start, normal);
            let depth = look(&ray, &self.walls, world).1;
            let in_air = |&point: &DVec3| {
                point.is_finite()
                    && world.bodies.find(&Aabb::around([point]).into(), |body| body.contains(point)).is_none()
            };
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

        let model = Some(world.bounds()).filter(|bounds| !bounds.is_empty());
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
