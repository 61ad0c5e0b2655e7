//! Whole spaces: the [`components`](super::components) of a surface, numbered, before any opening divides them.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;

use super::components::Components;
use super::sight::look;
use super::space::{Space, SpaceId};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Ray};
use crate::scene::World;
use crate::surface::{PaintedSurface, Side, Sums, directions};
use crate::work::Task;

/// A cell's facet, and its number among the cells of its body. Cells are visited in the order of their names.
pub(super) type CellName = (Side, u32);

#[derive(Debug)]
pub(super) struct Wholes {
    /// In the order of their ids.
    pub list: Vec<Space>,
    pub surface: Arc<PaintedSurface>,
    components: Components,
    /// The space of each component.
    ids: BTreeMap<usize, SpaceId>,
}

impl Wholes {
    pub fn find(surface: Arc<PaintedSurface>, world: &World, task: &Task) -> Result<Self> {
        let (components, sums) = Components::find(&surface, world, task)?;
        let mut wholes = Self { list: Vec::new(), surface, components, ids: BTreeMap::new() };
        wholes.describe(sums, world, task)?;
        Ok(wholes)
    }

    /// The space of a point in the air. In a gap narrower than the tolerance there may be none.
    pub fn at(&self, point: DVec3, world: &World) -> Option<SpaceId> {
        self.component_at(point, world).map(|label| self.ids[&label])
    }

    /// Visits the exposed cells of the body in one slot, each with its name and its space.
    pub fn cells(
        &self,
        slot: usize,
        world: &World,
        task: &Task,
        mut visit: impl FnMut(CellName, &Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        let (spaces, mut count) = (Vec::from_iter(self.of_wall(slot)), 0);
        self.surface.cells(slot, world, task, |cell, facet, region| {
            count += 1;
            visit((Side { slot: slot as u32, facet: facet as u32 }, count), cell, spaces[region])
        })
    }

    /// The spaces of one wall's regions.
    pub fn of_wall(&self, slot: usize) -> impl Iterator<Item = SpaceId> {
        self.components.labels(slot).iter().map(|label| self.ids[label])
    }

    pub fn of_region(&self, slot: usize, region: usize) -> SpaceId {
        self.ids[&self.components.labels(slot)[region]]
    }

    pub fn bytes(&self) -> usize {
        self.components.bytes() + size_of_val(&self.list[..])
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
