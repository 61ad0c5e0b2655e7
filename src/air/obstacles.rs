//! The painted surface as the obstacles that a roadmap is made from.

use glam::DVec3;

use super::roadmap::{Obstacles, Polygons};
use super::spaces::CellName;
use super::{SpaceId, Spaces};
use crate::error::Result;
use crate::geometry::{Aabb, Plane};
use crate::scene::{Instance, World};
use crate::work::Job;

/// Bodies are cut so many at a time. The allocator keeps the memory of their small lists.
const RUN: usize = 128;
const CURE: &str = "take one section of the model at a time";

impl Spaces {
    /// The cells of the `chosen` spaces, for a ball that passes nothing narrower than `width`; and each one's name and
    /// space. With a `window`, they are cut off at its sides.
    pub(super) fn obstacles(
        &self,
        chosen: impl Fn(SpaceId) -> bool + Sync,
        width: f64,
        window: Option<&Aabb>,
        world: &World,
        job: &Job,
    ) -> Result<(Obstacles, Vec<(CellName, SpaceId)>)> {
        let sides = |window: &Aabb| {
            DVec3::AXES.map(|axis| [Plane::through(window.max, axis), Plane::through(window.min, -axis)])
        };
        let sides: Vec<Plane> = window.into_iter().flat_map(sides).flatten().collect();
        let of_slot = |[part, spare]: &mut [Vec<DVec3>; 2], slot: usize| {
            let (mut polygons, mut names) = (Polygons::default(), Vec::new());
            let is_in_view = |instance: &Instance| window.is_none_or(|window| window.overlaps(&instance.bounds));
            if world.bodies.get(slot).is_some_and(is_in_view) && self.wholes(slot).any(&chosen) {
                self.whole_cells(slot, world, job, |name, cell, space| {
                    cell.corners.clone_into(part);
                    for side in &sides {
                        side.clip(part, spare);
                        std::mem::swap(part, spare);
                    }
                    if chosen(space) && !part.is_empty() {
                        polygons.push(part.iter().copied(), cell.normal);
                        names.push((name, space));
                    }
                    Ok(())
                })?;
            }
            Ok((polygons, names))
        };
        let (mut polygons, mut names, mut claims) = (Polygons::default(), Vec::new(), Vec::new());
        for first in (0..world.bodies.slots()).step_by(RUN) {
            let count = RUN.min(world.bodies.slots() - first);
            let lists = job.map_with(count, Default::default, |buffers, index| of_slot(buffers, first + index))?;
            let bytes: usize = lists.iter().map(|(own, names)| own.bytes() + size_of_val(&names[..])).sum();
            claims.push(job.claim(2.0 * bytes as f64, "the walls of the air", CURE)?);
            for (own, own_names) in lists {
                polygons.append(&own);
                names.extend(own_names);
            }
        }
        drop(claims);
        let _given = job.claim(size_of_val(&names[..]) as f64, "the walls of the air", CURE)?;
        // No gap that counts as closed is wider than the margins of the two bodies.
        let widest_slit = 2.0 * world.bodies.instances().map(Instance::margin).fold(0.0, f64::max);
        let to_stop = if widest_slit > width { widest_slit } else { 0.0 };
        Ok((Obstacles::new(polygons, tolerance(world), to_stop, job)?, names))
    }
}

/// The widest gap that is closed everywhere in the model.
pub(super) fn tolerance(world: &World) -> f64 {
    world.bodies.instances().map(|instance| instance.precision.reach).reduce(f64::min).unwrap_or(0.0)
}
