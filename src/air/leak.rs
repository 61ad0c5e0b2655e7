//! The air of some spaces as a ball finds it: the obstacles that a roadmap is made from, and leaks.

use glam::DVec3;

use super::roadmap::{self, Obstacles, Polygons};
use super::spaces::CellName;
use super::{SpaceId, Spaces};
use crate::error::{Error, Result};
use crate::margins::LEAST_LEAK_OF_REACH;
use crate::scene::{Instance, World};
use crate::work::Job;

/// About the memory that a cell takes as a polygon, in its body's list and in that of all.
const BYTES_PER_CELL: f64 = 400.0;
const CURE: &str = "take one section of the model at a time";

/// The tightest place on the widest way between two points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leak {
    /// The diameter of the largest ball that passes there. It is infinite if nothing narrows between the points,
    /// because both are in the open.
    pub width: f64,
    /// The centre of that ball.
    pub point: [f64; 3],
}

impl Spaces {
    /// The leak between two points in the air, if there is any way between them. Openings play no part.
    pub fn leak(&self, points: [DVec3; 2], world: &World, job: &Job) -> Result<Option<Leak>> {
        let [from, to] = points.map(|point| self.whole_at(point, world));
        if from != to {
            return Ok(None);
        }
        let least = tolerance(world) * LEAST_LEAK_OF_REACH;
        let (obstacles, _) = self.obstacles(|space| Some(space) == from, 0.0, world, job)?;
        let Some(throat) = roadmap::widest_way(&obstacles, points, least, job)? else {
            return Err(Error::Limit(format!(
                "the points are in one space, but no way between them is {least:.1e} wide, which is the least that is \
                 searched; set the tolerance to that to close it, or lower the tolerance to find it"
            )));
        };
        Ok(Some(Leak { width: throat.width, point: throat.point.into() }))
    }

    /// The cells of the `chosen` spaces, for a ball that passes nothing narrower than `width`; and each one's name
    /// and space.
    pub(super) fn obstacles(
        &self,
        chosen: impl Fn(SpaceId) -> bool + Sync,
        width: f64,
        world: &World,
        job: &Job,
    ) -> Result<(Obstacles, Vec<(CellName, SpaceId)>)> {
        let lists = job.map(world.bodies.slots(), |slot| {
            let (mut polygons, mut names) = (Polygons::default(), Vec::new());
            if self.wholes(slot).any(&chosen) {
                self.whole_cells(slot, world, job, |name, cell, space| {
                    if chosen(space) {
                        polygons.push(cell.corners.iter().copied(), cell.normal);
                        names.push((name, space));
                    }
                    Ok(())
                })?;
            }
            let claim = job.claim(names.len() as f64 * BYTES_PER_CELL, "the walls of the air", CURE)?;
            Ok((polygons, names, claim))
        })?;
        let polygons = Polygons::joined(lists.iter().map(|list| &list.0));
        let numbers = lists.into_iter().flat_map(|list| list.1).collect();
        // No gap that counts as closed is wider than the margins of the two bodies.
        let widest_slit = 2.0 * world.bodies.instances().map(Instance::margin).fold(0.0, f64::max);
        let to_stop = if widest_slit > width { widest_slit } else { 0.0 };
        Ok((Obstacles::new(polygons, tolerance(world), to_stop, job)?, numbers))
    }
}

/// The widest gap that is closed everywhere in the model.
pub(super) fn tolerance(world: &World) -> f64 {
    world.bodies.instances().map(|instance| instance.precision.reach).reduce(f64::min).unwrap_or(0.0)
}
