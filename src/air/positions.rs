//! Finding the positions of ends.
//!
//! As a plane moves out from the core of the model, the air in the [slab](super::slabs) behind it grows until two
//! components merge, as they do where a plate ends. The best of those places is the end.

use glam::{DAffine3, DVec3};

use super::ends::Ends;
use super::obstacles::tolerance;
use super::sight::look;
use super::slabs::{Slabs, Span, Tally, outward};
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, Ray};
use crate::margins::air::{
    END_DEPTH, END_DEPTH_OF_LENGTH, PLATE_RUN, PLATE_SLOPE, SAME_AIR, STAGGER, STAGGER_OF_LENGTH, STAGGERED_SECTION,
};
use crate::scene::{Instance, World};
use crate::surface::PaintedSurface;
use crate::work::Task;

/// Where an end is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub at: f64,
    /// Whether it encloses any air. If not, it is at the tip of the model.
    pub is_open: bool,
}

/// The positions of ends, as they are given or found. The model has a body, and `metre` is in its unit.
pub(super) fn find(
    ends: &Ends,
    surface: &PaintedSurface,
    metre: f64,
    world: &World,
    task: &Task,
) -> Result<[Position; 2]> {
    let given = |at| Position { at, is_open: true };
    if let Some((low, high)) = ends.low.zip(ends.high) {
        return Ok([low, high].map(given));
    }
    let (model, back) = (ends.bounds(world), ends.turn().inverse());
    let [low, high] = [ends.low.unwrap_or(model.min.z), ends.high.unwrap_or(model.max.z)];
    let length = (high.min(model.max.z) - low.max(model.min.z)).max(0.0);
    let depth = (length * END_DEPTH_OF_LENGTH).min(END_DEPTH * metre);
    let core = [ends.low.unwrap_or(low + depth), ends.high.unwrap_or(high - depth)];
    let is_cut = |instance: &Instance| {
        let own = instance.oriented_bounds().bounds_under(Some(&back));
        own.min.z <= core[0] || own.max.z >= core[1]
    };
    let to_model = ends.turn() * DAffine3::from_translation(model.centre().with_z(0.0));
    let slabs = Slabs::new(surface.network(is_cut, world, task)?, to_model, tolerance(world), task)?;
    let stagger = (length * STAGGER_OF_LENGTH).min(STAGGER * metre);
    let search = Search { slabs, axis: ends.axis.into(), stagger, metre, surface, world };
    let high = ends.high.map_or_else(|| search.best(core, 1, task), |at| Ok(given(at)))?;
    let top = if high.is_open { high.at } else { f64::INFINITY };
    Ok([ends.low.map_or_else(|| search.best([core[0], top], 0, task), |at| Ok(given(at)))?, high])
}

struct Search<'a> {
    slabs: Slabs,
    axis: DVec3,
    /// How far an end may move in for a plate that stops short.
    stagger: f64,
    metre: f64,
    surface: &'a PaintedSurface,
    world: &'a World,
}

impl Search<'_> {
    /// The position for one side of a slab, as that moves outward.
    fn best(&self, slab: Span, end: usize, task: &Task) -> Result<Position> {
        let mut places = self.slabs.merges(slab, end, task)?;
        places.push(outward(end) * f64::INFINITY);
        let spaces = self.slabs.spaces(slab, end, &places, task)?;
        let volumes: Vec<f64> = spaces.iter().map(|spaces| spaces.iter().map(Tally::volume).sum()).collect();
        let most = volumes.iter().copied().fold(0.0, f64::max);
        let best = volumes.iter().rposition(|&volume| volume >= most * (1.0 - SAME_AIR));
        let Some(best) = best.filter(|&best| places[best].is_finite()) else {
            return Ok(Position { at: self.slabs.tip(slab, end), is_open: false });
        };
        let least = STAGGERED_SECTION * spaces[best].iter().map(|space| space.lids[end]).sum::<f64>();
        let count = |index: usize| spaces[index].iter().filter(|space| space.lids[end] > least).count();
        let mut chosen = best;
        for index in (0..best).rev() {
            let (at, short) = (places[index], (places[best] - places[index]).abs());
            let parts_spaces = count(index) > count(index + 1).max(count(chosen));
            if short <= self.stagger && parts_spaces && self.stops_short(at, short, end, task)? {
                chosen = index;
            }
        }
        Ok(Position { at: places[chosen], is_open: true })
    }

    /// Whether most of what ends at a position is plating that runs along the block, and stops `short` of the end. The rim
    /// of a hole is not, since it looks at the hole's far side. Nor is the edge of a frame's flange, which is narrow.
    fn stops_short(&self, at: f64, short: f64, end: usize, task: &Task) -> Result<bool> {
        let (direction, clear) = (self.axis * outward(end), 2.0 * tolerance(self.world));
        let runs_back = |point: DVec3, run: f64| {
            let (back, aside) = (point - direction * run, run * PLATE_SLOPE);
            let is_there = |own: &Instance| {
                own.contains(back) || own.body().nearest(back.mapped(own.to_local()), aside * aside).is_some()
            };
            self.world.bodies.find(&Aabb::around([back]).padded(aside).into(), is_there).is_some()
        };
        let plates = self.slabs.plate_ends(at, end);
        let votes = task.map(plates.len(), |index| {
            let (weight, point) = plates[index];
            let free = look(&Ray::new(point + direction * clear, direction), self.surface, self.world).1;
            let is_plating = PLATE_RUN.iter().all(|run| runs_back(point, run * self.metre));
            Ok(if is_plating && free >= short - 2.0 * clear { weight } else { -weight })
        })?;
        Ok(votes.iter().sum::<f64>() > 0.0)
    }
}
