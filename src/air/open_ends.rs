//! Telling from a few rays whether a model is a block that is open at both ends.
//!
//! Rays enter each end of the model's box along the axis. One is in a hollow if, somewhere before it meets anything,
//! it is in the outside air and has walls all round it.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use super::sight::look;
use super::space::SpaceId;
use super::spaces::Spaces;
use crate::error::Result;
use crate::geometry::Ray;
use crate::margins::air::{OPEN_END_CLEARANCE, OPEN_END_OF_BOX, OPEN_END_STATIONS, OPEN_END_WIDTH};
use crate::scene::World;
use crate::work::Task;

/// The rays into one end stand in so many rows of so many.
const ROWS: usize = 10;
/// Walls are looked for along so many lines across the axis, both ways.
const LINES: usize = 8;

impl Spaces {
    /// Along a coordinate axis, between the coordinates of any `ends` across it. `metre` is in the model's unit.
    pub fn is_open_along(
        &self,
        axis: usize,
        ends: Option<[f64; 2]>,
        metre: f64,
        model: &World,
        task: &Task,
    ) -> Result<bool> {
        let (world, clearance) = (self.world(model), OPEN_END_CLEARANCE * metre);
        let mut bounds = model.bounds().padded(clearance);
        if let Some([low, high]) = ends {
            bounds.min[axis] = bounds.min[axis].max(low + clearance);
            bounds.max[axis] = bounds.max[axis].min(high - clearance);
        }
        let [along, u, v] = [0, 1, 2].map(|turn| DVec3::AXES[(axis + turn) % 3]);
        let free = |from: DVec3, direction: DVec3| look(&Ray::new(from, direction), &self.wholes.surface, world).1;
        let is_hollow = |point: DVec3| {
            let widest = (0..LINES).try_fold(0.0f64, |widest, line| {
                let turn = DVec2::from_angle((line as f64 + OPEN_END_STATIONS[0]) * PI / LINES as f64);
                let direction = u * turn.x + v * turn.y;
                Some(widest.max(free(point, direction) + free(point, -direction))).filter(|width| width.is_finite())
            });
            widest.is_some_and(|widest| widest >= OPEN_END_WIDTH * metre)
                && world.bodies.holding(point).is_none()
                && self.at(point, model) == Some(SpaceId::OUTSIDE)
        };
        let size = bounds.size();
        let is_open = |way: f64| {
            let hollows = task.map(ROWS * ROWS, |ray| {
                let [row, column] =
                    [ray / ROWS, ray % ROWS].map(|step| (step as f64 + OPEN_END_STATIONS[1]) / ROWS as f64 - 0.5);
                let start = bounds.centre() + size * (u * row + v * column - along * way * 0.5);
                let depth = free(start, along * way).min(size[axis]);
                Ok(OPEN_END_STATIONS.iter().any(|share| is_hollow(start + along * way * depth * share)))
            })?;
            Ok(hollows.iter().filter(|&&own| own).count() as f64 >= OPEN_END_OF_BOX * hollows.len() as f64)
        };
        // Between ends nothing should be open, so one is enough.
        Ok(!bounds.is_empty()
            && if ends.is_some() { is_open(1.0)? || is_open(-1.0)? } else { is_open(1.0)? && is_open(-1.0)? })
    }
}
