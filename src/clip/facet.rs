//! Cutting a body's facets into convex cells that are each painted or hidden as a whole.

use std::ops::Range;

use glam::DVec3;

use super::{Bsp, Neighbourhood, Visibility, Wanted};
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, edges, polygon, turned};
use crate::margins::CUT_OFF;
use crate::mesh::{Exposure, Precision};
use crate::scene::{Instance, ObjectId};
use crate::work::Task;

/// More neighbours than this at one facet may be a pile of near copies.
const PILE: usize = 16;

/// A part of a facet that is hidden or exposed as a whole, in the model's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<'a> {
    /// A convex polygon, counter-clockwise about the normal; or the one point that the grid method tested.
    pub corners: &'a [DVec3],
    pub normal: DVec3,
    /// The true area that it stands for; zero where the facet is never painted.
    pub area: f64,
    pub hidden: bool,
    pub object: ObjectId,
    pub precision: &'a Precision,
    pub instance: &'a Instance,
    pub facet: usize,
}

/// The cells of one facet, in buffers that are kept from one facet to the next.
#[derive(Debug, Default)]
pub(crate) struct Cells<'a> {
    bsp: Bsp<'a>,
    corners: Vec<DVec3>,
    /// For each cell: its corners, its weight among the others, and whether it is hidden.
    list: Vec<(Range<usize>, f64, bool)>,
}

impl<'a> Neighbourhood<'a> {
    /// The share of a facet that is hidden.
    pub fn hidden_share(&self, bsp: &mut Bsp<'a>, facet: usize, visibility: Visibility, task: &Task) -> Result<f64> {
        let body = self.target.body();
        match (visibility, self.paint_alone.get(facet)) {
            (Visibility::Exposed, _) => Ok(0.0),
            (Visibility::Hidden, _) => Ok(1.0),
            (Visibility::Partial([]), Some(paint)) if *paint > 0.0 => Ok(1.0 - paint / body.facets[facet].area),
            (Visibility::Partial(near), _) => {
                self.occlude(bsp, facet, body.points(&body.facets[facet]), near, task)?;
                bsp.covered_share(task)
            }
        }
    }

    /// Starts `bsp` over with a polygon in one of the target's facets, and gives it all that hides the polygon.
    pub fn occlude(
        &self,
        bsp: &mut Bsp<'a>,
        facet: usize,
        corners: impl Iterator<Item = DVec3> + Clone,
        near: &[usize],
        task: &Task,
    ) -> Result<()> {
        let plane = &self.target.body().facets[facet].plane;
        bsp.begin(corners.clone(), plane.normal, &self.target.precision);
        if self.exposure(facet) == Exposure::Crowded {
            bsp.hide_under(&self.neighbour(self.neighbours.len(), facet), self.target, facet);
        }
        let (bounds, mut piled) = ((near.len() > PILE).then(|| Aabb::around(corners)), 0usize);
        for &index in near {
            if bsp.is_covered() {
                return Ok(());
            }
            task.check()?;
            // A neighbour is large, and is copied only if its rule has to be fitted to the facet.
            let neighbour = &self.neighbours[index];
            if neighbour.rule.precision.depends_on_slope() {
                bsp.hide_under(&self.neighbour(index, facet), self.target, facet);
            } else {
                bsp.hide_under(neighbour, self.target, facet);
            }
            // In a pile of near copies the first few often cover the whole facet, and the rest can be skipped.
            if bounds.is_some_and(|bounds| neighbour.bounds.encloses(&bounds)) {
                piled += 1;
                if piled >= PILE / 4 && piled.is_power_of_two() && bsp.covered_share(task)? > 1.0 - CUT_OFF {
                    bsp.cover();
                }
            }
        }
        // Two primitives that meet end to end are faceted differently, which leaves slivers along their caps' rims.
        if let Some(curved) = self.target.part.curved.as_ref().filter(|curved| curved.is_cap(plane)) {
            let mut sides: Vec<f64> = edges(bsp.outline()).map(|(a, b)| a.distance(b)).collect();
            sides.sort_by(f64::total_cmp);
            // Up to two sides of a cap's facet are chords across it.
            let rim: f64 = sides.iter().rev().skip(2).sum();
            let share = bsp.covered_share(task)?;
            if share > 0.5 && (1.0 - share) * polygon::area(bsp.outline()) < curved.facet_error * rim {
                bsp.cover();
            }
        }
        Ok(())
    }
}

/// Clips each body that may hide some of itself against itself, once for all its instances.
pub(crate) fn share_self_tests<'a>(instances: impl Iterator<Item = &'a Instance>, task: &Task) -> Result<()> {
    let untested = |instance: &&Instance| instance.body().hides_itself() && instance.body().paint_alone.get().is_none();
    let mut firsts: Vec<&Instance> = instances.filter(untested).collect();
    firsts.sort_by_key(|instance| std::ptr::from_ref(instance.body()));
    firsts.dedup_by_key(|instance| std::ptr::from_ref(instance.body()));
    let tested = task.map_with(firsts.len(), Bsp::default, |bsp, index| {
        let (alone, body) = (Neighbourhood::alone(firsts[index]), firsts[index].body());
        let hidden = alone.traverse(None, bsp, task, |bsp, facet, visibility, output| {
            let share = alone.hidden_share(bsp, facet, visibility, task)?;
            output.extend((share > 0.0).then_some((facet, share)));
            Ok(())
        })?;
        let mut paint: Box<[f64]> = body.facets.iter().map(|facet| facet.area).collect();
        hidden.into_iter().for_each(|(facet, share)| paint[facet] *= 1.0 - share);
        let total = paint.iter().sum();
        _ = body.paint_alone.set((paint, total));
        Ok(())
    });
    tested.map(drop)
}

impl<'a> Cells<'a> {
    /// Cuts one facet, in place of the last.
    pub fn cut(&mut self, around: &Neighbourhood<'a>, facet: usize, visibility: Visibility, task: &Task) -> Result<()> {
        self.clear();
        let Self { bsp, corners, list } = self;
        let (body, to_world) = (around.target.body(), around.target.to_world());
        let points = body.points(&body.facets[facet]);
        let Visibility::Partial(near) = visibility else {
            corners.extend(points.map(|point| point.mapped(to_world)));
            list.push((0..corners.len(), 1.0, matches!(visibility, Visibility::Hidden)));
            return Ok(());
        };
        around.occlude(bsp, facet, points, near, task)?;
        let frame = bsp.frame().mapped(to_world);
        bsp.cut(Wanted::All, task, |cell, hidden| {
            list.push((corners.len()..corners.len() + cell.len(), polygon::area(cell).max(0.0), hidden));
            corners.extend(cell.iter().map(|&corner| frame.lift(corner, 0.0)));
        })
    }

    pub fn clear(&mut self) {
        self.corners.clear();
        self.list.clear();
    }

    /// Adds a point of the model that stands for as much of the facet as each other point does.
    pub fn add_sample(&mut self, point: DVec3, hidden: bool) {
        self.list.push((self.corners.len()..self.corners.len() + 1, 1.0, hidden));
        self.corners.push(point);
    }

    /// Visits the cells, which are those of this facet of this instance, and forgets them.
    pub fn drain(
        &mut self,
        instance: &Instance,
        facet: usize,
        mut visit: impl FnMut(&Cell) -> Result<()>,
    ) -> Result<()> {
        let (body, part, object) = (instance.body(), &instance.part, instance.object(facet));
        let own = &body.facets[facet];
        let (normal, precision) = (turned(own.plane.normal, instance.to_world()), &instance.precision);
        let area = if body.paints(own) { own.area * part.weight() } else { 0.0 };
        let total: f64 = self.list.iter().map(|&(_, weight, _)| weight).sum();
        self.list.drain(..).filter(|&(_, weight, _)| weight > 0.0).try_for_each(|(corners, weight, hidden)| {
            let corners = &mut self.corners[corners];
            if part.is_mirrored() {
                corners.reverse();
            }
            visit(&Cell { corners, normal, area: area * weight / total, hidden, object, precision, instance, facet })
        })
    }
}
