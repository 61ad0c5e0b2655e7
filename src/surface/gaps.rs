//! Narrow gaps: the surface that is exposed, but faces another solid across so little that contact may be meant.

use std::collections::BTreeMap;

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::clip::{Bsp, Neighbourhood, Visibility, Wanted};
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, vector_area};
use crate::margins::air::{CLOSED_SHARE_OF_GAPS, PROPOSED_TOLERANCES};
use crate::margins::{CUT_OFF, DOUBTFUL_GAP};
use crate::scene::{Instance, ObjectId, World};
use crate::work::Task;

/// Writes the paint area of each of a body's facets, if that has been measured.
pub(crate) type Paint<'a> = &'a (dyn Fn(&Instance, &mut Vec<f64>) + Sync);

#[derive(Clone, Debug)]
pub(crate) struct NarrowGaps {
    /// The widest that count, in the model's unit.
    pub widest: f64,
    /// Each body that has any, by its slot: the facets concerned, each with its area at such gaps.
    bodies: Vec<(usize, Vec<(usize, f64)>)>,
}

impl NarrowGaps {
    /// `metre` is in the model's unit.
    pub fn find(world: &World, paint: Paint, metre: f64, task: &Task) -> Result<Self> {
        let widest = DOUBTFUL_GAP * metre;
        let instances: Vec<&Instance> =
            world.bodies.instances().filter(|instance| may_have(instance, widest)).collect();
        Self::up_to(widest, &instances, world, paint, task)
    }

    /// Those of a world that has more bodies, which come near only those in some slots. The slots are in order.
    pub fn renewed(&self, slots: &[usize], world: &World, task: &Task) -> Result<Self> {
        let instances = slots.iter().filter_map(|&slot| world.bodies.get(slot));
        let instances: Vec<&Instance> = instances.filter(|instance| may_have(instance, self.widest)).collect();
        let mut gaps = Self::up_to(self.widest, &instances, world, &|_, _| (), task)?;
        gaps.bodies.extend(self.bodies.iter().filter(|(slot, _)| slots.binary_search(slot).is_err()).cloned());
        gaps.bodies.sort_by_key(|&(slot, _)| slot);
        Ok(gaps)
    }

    /// The bodies that have any.
    pub fn bodies<'a>(&'a self, world: &'a World) -> impl Iterator<Item = &'a Instance> {
        self.bodies.iter().filter_map(|&(slot, _)| world.bodies.get(slot))
    }

    /// The paint area of each object that is at such gaps.
    pub fn areas(&self, world: &World) -> BTreeMap<ObjectId, f64> {
        let mut areas = BTreeMap::new();
        for (instance, (_, facets)) in self.bodies(world).zip(&self.bodies) {
            for &(facet, area) in facets {
                *areas.entry(instance.object(facet)).or_default() += area * instance.part.weight();
            }
        }
        areas
    }

    /// The least of a few round tolerances that closes them.
    pub fn closing_tolerance(&self, world: &World, paint: Paint, task: &Task) -> Result<f64> {
        let (area, concerned) =
            (|gaps: &Self| gaps.areas(world).values().sum::<f64>(), Vec::from_iter(self.bodies(world)));
        let (mut low, mut high) = (0, PROPOSED_TOLERANCES.len() - 1);
        while low < high {
            let middle = (low + high) / 2;
            let closed = Self::up_to(self.widest * PROPOSED_TOLERANCES[middle], &concerned, world, paint, task)?;
            (low, high) =
                if area(&closed) >= area(self) * CLOSED_SHARE_OF_GAPS { (low, middle) } else { (middle + 1, high) };
        }
        Ok(self.widest * PROPOSED_TOLERANCES[high])
    }

    /// The slots of the bodies whose walls would change if the gaps were closed, in order.
    pub fn surroundings(&self, world: &World) -> Vec<usize> {
        let (mut is_near, mut boxes) = (vec![false; world.bodies.slots()], FxHashMap::default());
        for (instance, (slot, facets)) in self.bodies(world).zip(&self.bodies) {
            let body = instance.body();
            let bounds = Aabb::around(facets.iter().flat_map(|&(facet, _)| body.points(&body.facets[facet])));
            boxes.insert(*slot, bounds.mapped(instance.to_world()).padded(self.widest + instance.margin()));
        }
        for (&slot, own) in &boxes {
            is_near[slot] = true;
            // A gap has two sides, and lies where their boxes meet. A side without paint has not been measured.
            world.bodies.for_each_in(&(*own).into(), |other| {
                let unmeasured = (!may_have(other, self.widest)).then(|| other.bounds.padded(self.widest));
                let theirs = boxes.get(&world.bodies.slot(other)).copied().or(unmeasured);
                if let Some(theirs) = theirs.filter(|theirs| world.bodies.slot(other) != slot && theirs.overlaps(own)) {
                    let gap = Aabb { min: own.min.max(theirs.min), max: own.max.min(theirs.max) };
                    world.bodies.for_each_in(&gap.into(), |near| is_near[world.bodies.slot(near)] = true);
                }
            });
        }
        (0..is_near.len()).filter(|&slot| is_near[slot]).collect()
    }

    /// Where one body has any up to some width: convex polygons in the body's coordinates, each with its facet.
    pub fn polygons(instance: &Instance, world: &World, widest: f64, task: &Task) -> Result<Vec<(usize, Vec<DVec3>)>> {
        let body = instance.body();
        let whole = |facet: usize| vec![body.points(&body.facets[facet]).collect()];
        let mut painted = vec![Vec::new(); body.facets.len()];
        for (facet, polygon) in parts(Neighbourhood::new(instance, &world.bodies), false, whole, task)? {
            painted[facet].push(polygon);
        }
        let wide = Neighbourhood::at_tolerance(instance, &world.bodies, widest);
        let mut lost = parts(wide, true, |facet| painted[facet].clone(), task)?;
        lost.retain(|(facet, polygon)| {
            vector_area(polygon.iter().copied()).length() > body.facets[*facet].area * CUT_OFF
        });
        Ok(lost)
    }

    fn up_to(widest: f64, instances: &[&Instance], world: &World, paint: Paint, task: &Task) -> Result<Self> {
        let lost = task.map_with(instances.len(), <(Bsp, Vec<f64>)>::default, |(bsp, areas), index| {
            areas.clear();
            paint(instances[index], areas);
            Ok((world.bodies.slot(instances[index]), lost_to(widest, instances[index], areas, world, bsp, task)?))
        })?;
        Ok(Self { widest, bodies: lost.into_iter().filter(|(_, facets)| !facets.is_empty()).collect() })
    }
}

fn may_have(instance: &Instance, widest: f64) -> bool {
    instance.is_painted() && instance.precision.where_square().tolerance < widest
}

/// The parts of some polygons in each of a body's facets that are `hidden`, or else those that are not.
pub(super) fn parts(
    around: Neighbourhood,
    hidden: bool,
    polygons: impl Fn(usize) -> Vec<Vec<DVec3>> + Sync,
    task: &Task,
) -> Result<Vec<(usize, Vec<DVec3>)>> {
    let around = around.with_self_test();
    around.traverse(None, &mut Bsp::default(), task, |bsp, facet, visibility, output| {
        for polygon in polygons(facet) {
            let Visibility::Partial(near) = visibility else {
                output.extend((matches!(visibility, Visibility::Hidden) == hidden).then_some((facet, polygon)));
                continue;
            };
            around.occlude(bsp, facet, polygon.iter().copied(), near, task)?;
            let frame = *bsp.frame();
            bsp.cut(Wanted::All, task, |part, covered| {
                let lifted = || part.iter().map(|&corner| frame.lift(corner, 0.0)).collect();
                output.extend((covered == hidden).then(|| (facet, lifted())));
            })?;
        }
        Ok(())
    })
}

/// The area that each facet of a body would lose to other bodies if the tolerance were raised. `paint` is that of each
/// facet now, unless it has not been measured.
fn lost_to<'a>(
    tolerance: f64,
    instance: &'a Instance,
    paint: &mut Vec<f64>,
    world: &'a World,
    bsp: &mut Bsp<'a>,
    task: &Task,
) -> Result<Vec<(usize, f64)>> {
    let (wide, facets) = (Neighbourhood::at_tolerance(instance, &world.bodies, tolerance), &instance.body().facets);
    if wide.neighbours.is_empty() && !wide.superseded {
        return Ok(Vec::new());
    }
    let mut losses = |around: Neighbourhood<'a>, paint: &[f64]| {
        let around = around.with_self_test();
        around.traverse(None, bsp, task, |bsp, facet, visibility, output| {
            if paint[facet] > 0.0 && !matches!(visibility, Visibility::Exposed) {
                let lost =
                    paint[facet] - facets[facet].area * (1.0 - around.hidden_share(bsp, facet, visibility, task)?);
                output.extend((lost > facets[facet].area * CUT_OFF).then_some((facet, lost)));
            }
            Ok(())
        })
    };
    if paint.is_empty() {
        paint.extend(facets.iter().map(|facet| facet.area));
        losses(Neighbourhood::new(instance, &world.bodies), paint)?
            .into_iter()
            .for_each(|(facet, lost)| paint[facet] -= lost);
    }
    losses(wide, paint)
}
