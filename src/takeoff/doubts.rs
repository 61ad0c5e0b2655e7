//! Where the answer hangs on what was meant: narrow gaps that are painted, and shells that may be cavities.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::clip::{Bsp, Neighbourhood, Visibility, Wanted};
use crate::error::Result;
use crate::geometry::{Mapped, vector_area};
use crate::margins::{CUT_OFF, DOUBTFUL_GAP, JOINT_OF_REACH};
use crate::mesh::Form;
use crate::scene::{Instance, ObjectId, World};
use crate::work::Job;

/// The tolerances that may be proposed, as shares of the widest doubtful gap.
const PROPOSALS: [f64; 7] = [0.1, 0.15, 0.25, 0.35, 0.5, 0.75, 1.0];
/// A tolerance closes the gaps if it hides this share of their area. The rest is strips beside slanted joints.
const MOST: f64 = 0.9;

/// The paint that faces another solid across a gap that may be meant as contact.
#[derive(Debug)]
pub(super) struct NarrowGaps {
    pub area: f64,
    /// The objects that have any, those with the most first.
    pub objects: Vec<ObjectId>,
    /// The least of a few round tolerances that closes them.
    pub tolerance: f64,
}

impl NarrowGaps {
    /// `None` unless there is more than `least` of it. `metre` is in the model's unit.
    pub fn find(world: &World, least: f64, metre: f64, job: &Job) -> Result<Option<Self>> {
        let widest = DOUBTFUL_GAP * metre;
        let lost = |instances: &[&Instance], tolerance: f64| {
            job.map_with(instances.len(), Bsp::default, |bsp, index| {
                lost_to(tolerance, instances[index], world, bsp, job)
            })
        };
        let instances: Vec<&Instance> = Self::candidates(world, metre).collect();
        let areas = lost(&instances, widest)?;
        let area: f64 = areas.iter().flat_map(BTreeMap::values).sum();
        if area <= least {
            return Ok(None);
        }
        let (mut by_object, mut concerned) = (BTreeMap::<ObjectId, f64>::new(), Vec::new());
        for (instance, areas) in instances.into_iter().zip(areas).filter(|(_, areas)| !areas.is_empty()) {
            areas.into_iter().for_each(|(object, area)| *by_object.entry(object).or_default() += area);
            concerned.push(instance);
        }
        let mut objects: Vec<ObjectId> = by_object.keys().copied().collect();
        objects.sort_by(|a, b| by_object[b].total_cmp(&by_object[a]));
        let (mut low, mut high) = (0, PROPOSALS.len() - 1);
        while low < high {
            let middle = (low + high) / 2;
            let closes = lost(&concerned, widest * PROPOSALS[middle])?.iter().flat_map(BTreeMap::values).sum::<f64>()
                >= area * MOST;
            (low, high) = if closes { (low, middle) } else { (middle + 1, high) };
        }
        Ok(Some(Self { area, objects, tolerance: widest * PROPOSALS[high] }))
    }

    /// The bodies that may have any.
    pub fn candidates(world: &World, metre: f64) -> impl Iterator<Item = &Instance> {
        world.painted().filter(move |instance| instance.precision.where_square().reach < DOUBTFUL_GAP * metre)
    }

    /// Where one body has any: convex polygons in the body's coordinates, each with its facet.
    pub fn polygons(instance: &Instance, world: &World, metre: f64, job: &Job) -> Result<Vec<(usize, Vec<DVec3>)>> {
        let body = instance.body();
        let whole = |facet: usize| vec![body.points(&body.facets[facet]).collect()];
        let mut painted = vec![Vec::new(); body.facets.len()];
        for (facet, polygon) in parts(Neighbourhood::new(instance, &world.bodies), false, whole, job)? {
            painted[facet].push(polygon);
        }
        let wide = Neighbourhood::at_tolerance(instance, &world.bodies, DOUBTFUL_GAP * metre);
        let mut lost = parts(wide, true, |facet| painted[facet].clone(), job)?;
        lost.retain(|(facet, polygon)| {
            vector_area(polygon.iter().copied()).length() > body.facets[*facet].area * CUT_OFF
        });
        Ok(lost)
    }
}

/// The parts of some polygons in each of a body's facets that are `hidden`, or else those that are not.
fn parts(
    around: Neighbourhood,
    hidden: bool,
    polygons: impl Fn(usize) -> Vec<Vec<DVec3>> + Sync,
    job: &Job,
) -> Result<Vec<(usize, Vec<DVec3>)>> {
    let around = around.with_self_test();
    around.traverse(None, &mut Bsp::default(), job, |bsp, facet, visibility, output| {
        for polygon in polygons(facet) {
            let Visibility::Partial(near) = visibility else {
                output.extend((matches!(visibility, Visibility::Hidden) == hidden).then_some((facet, polygon)));
                continue;
            };
            around.occlude(bsp, facet, polygon.iter().copied(), near, job)?;
            let frame = *bsp.frame();
            bsp.cut(Wanted::All, job, |part, covered| {
                let lifted = || part.iter().map(|&corner| frame.lift(corner, 0.0)).collect();
                output.extend((covered == hidden).then(|| (facet, lifted())));
            })?;
        }
        Ok(())
    })
}

/// The paint that each object in a body would lose to other bodies if the tolerance were raised.
fn lost_to<'a>(
    tolerance: f64,
    instance: &'a Instance,
    world: &'a World,
    bsp: &mut Bsp<'a>,
    job: &Job,
) -> Result<BTreeMap<ObjectId, f64>> {
    let wide = Neighbourhood::at_tolerance(instance, &world.bodies, tolerance);
    let mut lost = BTreeMap::new();
    if wide.neighbours.is_empty() && !wide.superseded {
        return Ok(lost);
    }
    let mut hidden = |around: Neighbourhood<'a>| {
        let around = around.with_self_test();
        around.traverse(None, bsp, job, |bsp, facet, visibility, output| {
            let area = instance.body().facets[facet].area * around.hidden_share(bsp, facet, visibility, job)?;
            output.extend((area > 0.0).then(|| (instance.object(facet), area * instance.part.weight())));
            Ok(())
        })
    };
    hidden(wide)?.into_iter().for_each(|(object, area)| *lost.entry(object).or_default() += area);
    if !lost.is_empty() {
        let already = hidden(Neighbourhood::new(instance, &world.bodies))?;
        already.into_iter().for_each(|(object, area)| *lost.entry(object).or_default() -= area);
    }
    lost.retain(|&object, area| *area > world.parts[&object].gross * CUT_OFF);
    Ok(lost)
}

/// For each object that has shells wholly inside others of its own: those shells.
pub(super) fn buried_shells<'a>(world: &'a World, job: &Job) -> Result<BTreeMap<ObjectId, Vec<&'a Instance>>> {
    let is_solid = |instance: &Instance| instance.body().form != Form::Sheet;
    let shells: Vec<&Instance> =
        world.painted().filter(|inner| inner.part.prepared.bodies.len() > 1 && is_solid(inner)).collect();
    let buried = job.map(shells.len(), |index| {
        let (inner, body) = (shells[index], shells[index].body());
        // A little way out from each corner, so that a shell that only repeats another, or touches its wall, is none.
        let (centre, clearance) = (body.bounds.centre(), inner.precision.reach * JOINT_OF_REACH);
        let corners = || body.vertices.iter().map(|&corner| corner + (corner - centre).normalize_or_zero() * clearance);
        let holds = |outer: &Instance| {
            outer.object(0) == inner.object(0)
                && corners().all(|corner| outer.contains(corner.mapped(inner.to_world())))
        };
        Ok(world.bodies.find(&inner.oriented_bounds(), holds).is_some())
    })?;
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for (inner, _) in shells.into_iter().zip(buried).filter(|&(_, buried)| buried) {
        found.entry(inner.object(0)).or_default().push(inner);
    }
    Ok(found)
}
