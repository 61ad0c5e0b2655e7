//! The painted surface as the obstacles that a roadmap is made from.

use glam::DVec3;

use super::roadmap::{Faces, Obstacles, Polygons};
use super::space::SpaceId;
use super::wholes::{CellName, Wholes};
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, Plane, turned};
use crate::scene::{Instance, World};
use crate::work::Task;

/// Bodies are cut so many at a time. The allocator keeps the memory of their small lists.
const RUN: usize = 128;
const CURE: &str = "take one section of the model at a time";

/// A facet with more cells than this is also given whole.
const FEW_PIECES: usize = 3;

/// The obstacles of some bodies.
#[derive(Default)]
struct Gathered {
    cells: Polygons,
    names: Vec<(CellName, SpaceId)>,
    faces: Faces,
}

impl Wholes {
    /// The cells of the `chosen` spaces, for a ball that passes nothing narrower than `width`; and each one's name and
    /// space. With a `window`, they are cut off at its sides.
    pub(super) fn obstacles(
        &self,
        chosen: impl Fn(SpaceId) -> bool + Sync,
        width: f64,
        window: Option<&Aabb>,
        world: &World,
        task: &Task,
    ) -> Result<(Obstacles, Vec<(CellName, SpaceId)>)> {
        let sides = |window: &Aabb| {
            DVec3::AXES.map(|axis| [Plane::through(window.max, axis), Plane::through(window.min, -axis)])
        };
        let sides: Vec<Plane> = window.into_iter().flat_map(sides).flatten().collect();
        let of_slot = |slot: usize| {
            let (mut own, mut part, mut spare) = (Gathered::default(), Vec::new(), Vec::new());
            let mut push = |polygons: &mut Polygons, corners: &mut dyn Iterator<Item = DVec3>, normal| {
                part.clear();
                part.extend(corners);
                for side in &sides {
                    side.clip(&part, &mut spare);
                    std::mem::swap(&mut part, &mut spare);
                }
                (!part.is_empty()).then(|| polygons.push(part.iter().copied(), normal)).is_some()
            };
            let is_in_view = |instance: &&Instance| window.is_none_or(|window| window.overlaps(&instance.bounds));
            let Some(instance) = world.bodies.get(slot).filter(is_in_view).filter(|_| self.of_wall(slot).any(&chosen))
            else {
                return Ok(own);
            };
            self.cells(slot, world, task, |name, cell, space| {
                if chosen(space) && push(&mut own.cells, &mut cell.corners.iter().copied(), cell.normal) {
                    own.names.push((name, space));
                }
                Ok(())
            })?;
            let (body, mut first) = (instance.body(), 0);
            for cells in own.names.chunk_by(|a, b| a.0.0 == b.0.0) {
                let facet = &body.facets[cells[0].0.0.facet as usize];
                let mut corners: Vec<DVec3> =
                    body.points(facet).map(|point| point.mapped(instance.to_world())).collect();
                if instance.part.is_mirrored() {
                    corners.reverse();
                }
                let normal = turned(facet.plane.normal, instance.to_world());
                if cells.len() > FEW_PIECES && push(&mut own.faces.polygons, &mut corners.into_iter(), normal) {
                    own.faces.pieces.push(first..first + cells.len());
                }
                first += cells.len();
            }
            Ok(own)
        };
        let (mut all, mut claims) = (Gathered::default(), Vec::new());
        for first in (0..world.bodies.slots()).step_by(RUN) {
            for own in task.map(RUN.min(world.bodies.slots() - first), |index| of_slot(first + index))? {
                let (before, bytes) = (all.names.len(), own.cells.bytes() + size_of_val(&own.names[..]));
                claims.push(task.claim(2.0 * bytes as f64, "the walls of the air", CURE)?);
                all.cells.append(&own.cells);
                all.names.extend(own.names);
                all.faces.polygons.append(&own.faces.polygons);
                all.faces.pieces.extend(own.faces.pieces.into_iter().map(|own| before + own.start..before + own.end));
            }
        }
        drop(claims);
        let _names = task.claim(size_of_val(&all.names[..]) as f64, "the walls of the air", CURE)?;
        // No gap that counts as closed is wider than the margins of the two bodies.
        let widest_slit = 2.0 * world.bodies.instances().map(Instance::margin).fold(0.0, f64::max);
        let to_stop = if widest_slit > width { widest_slit } else { 0.0 };
        Ok((Obstacles::new(all.cells, all.faces, tolerance(world), to_stop, task)?, all.names))
    }
}

/// The widest gap that is closed everywhere in the model.
pub(super) fn tolerance(world: &World) -> f64 {
    world.bodies.instances().map(|instance| instance.precision.tolerance).reduce(f64::min).unwrap_or(0.0)
}
