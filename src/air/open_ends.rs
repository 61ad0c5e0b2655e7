//! Telling from a few rays whether a model is a block that is open at both ends.
//!
//! Rays enter each end of the model's box along the axis. One is in a hollow if, somewhere before it meets anything,
//! there are walls all round it.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::sight::look;
use super::spaces::Spaces;
use crate::error::Result;
use crate::geometry::Ray;
use crate::margins::air::{OPEN_END_OF_BOX, OPEN_END_WIDTH};
use crate::scene::World;
use crate::work::Task;

/// The rays into one end stand in so many rows of so many.
const ROWS: usize = 10;
/// Where along a ray's free length walls are looked for. Plates overhang, so the first may have none.
const STATIONS: [f64; 3] = [0.213, 0.547, 0.931];
/// Walls are looked for along so many lines across the axis, both ways.
const LINES: usize = 8;

impl Spaces {
    /// Of a coordinate axis. `metre` is in the model's unit.
    pub fn is_open_along(&self, axis: usize, metre: f64, world: &World, task: &Task) -> Result<bool> {
        let (bounds, world) = (world.bounds(), self.world(world));
        let [along, u, v] = [0, 1, 2].map(|turn| DVec3::AXES[(axis + turn) % 3]);
        let free = |from: DVec3, direction: DVec3| look(&Ray::new(from, direction), &self.wholes.surface, world).1;
        let is_hollow = |point: DVec3| {
            let widest = (0..LINES).try_fold(0.0f64, |widest, line| {
                let turn = DVec2::from_angle((line as f64 + STATIONS[0]) * 0.5 * TAU / LINES as f64);
                let direction = u * turn.x + v * turn.y;
                Some(free(point, direction) + free(point, -direction))
                    .filter(|width| width.is_finite())
                    .map(|own| own.max(widest))
            });
            widest.is_some_and(|widest| widest >= OPEN_END_WIDTH * metre)
        };
        let (size, length) = (bounds.size(), bounds.size()[axis]);
        let is_open = |way: f64| {
            let hollows = task.map(ROWS * ROWS, |ray| {
                let [row, column] =
                    [ray / ROWS, ray % ROWS].map(|step| (step as f64 + STATIONS[1]) / ROWS as f64 - 0.5);
                let start = bounds.centre() + size * (u * row + v * column) - along * way * (0.5 * length + metre);
                let depth = (free(start, along * way) - metre).min(length);
                Ok(STATIONS.iter().any(|share| is_hollow(start + along * way * (metre + depth * share))))
            })?;
            Ok(hollows.iter().filter(|&&own| own).count() as f64 >= OPEN_END_OF_BOX * hollows.len() as f64)
        };
        Ok(!bounds.is_empty() && is_open(1.0)? && is_open(-1.0)?)
    }
}
