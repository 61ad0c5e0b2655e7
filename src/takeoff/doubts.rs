//! Where the answer hangs on what was meant: coarse facets that may be curves, and shells that may be cavities.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::geometry::Mapped;
use crate::margins::{CLEAR_OF_TOLERANCE, CUT_OFF, WIDEST_CURVE_ANGLE};
use crate::mesh::{Body, Form};
use crate::methods::{Areas, FacetMethod};
use crate::scene::{Instance, ObjectId, Scene, Settings, World};
use crate::work::Task;

/// The paint that would be curved contact if the curve angle were greater.
#[derive(Debug)]
pub(super) struct CoarseContact {
    /// What each object would lose.
    pub areas: BTreeMap<ObjectId, f64>,
    /// The curve angle that takes their facets for curves, in whole degrees.
    pub angle: f64,
}

impl CoarseContact {
    /// The objects that may have any are measured by themselves, at both angles.
    pub fn find(scene: &Scene, world: &World, settings: &Settings, task: &Task) -> Result<Option<Self>> {
        let (objects, turn) = Self::candidates(world, task)?;
        if objects.is_empty() || settings.faceted {
            return Ok(None);
        }
        let measure = |curve_angle: f64| {
            let (mut scene, mut world) = (scene.subset(objects.iter().copied())?, World::default());
            let outcome = world.update(&mut scene, &Settings { curve_angle, ..*settings }, task);
            let areas = outcome.and_then(|()| Areas::measure(&world, FacetMethod::Exact, 0.0, task));
            task.release(world.bytes());
            areas
        };
        let angle = (turn.round() + 1.0).min(WIDEST_CURVE_ANGLE);
        let (given, curved) = (measure(settings.curve_angle)?, measure(angle)?);
        let lost = given
            .objects
            .iter()
            .zip(curved.objects.values())
            .map(|((&id, given), curved)| (id, given.paint - curved.paint, given.gross));
        let areas = lost.filter(|&(_, lost, gross)| lost > gross * CUT_OFF).map(|(id, lost, _)| (id, lost)).collect();
        Ok(Some(Self { areas, angle }))
    }

    /// The pairs in which one body is hollow and one is coarse, and the greatest turn of the coarse ones in degrees.
    fn candidates(world: &World, task: &Task) -> Result<(BTreeSet<ObjectId>, f64)> {
        let mut known = FxHashMap::default();
        let mut coarse = |body: &Body| match known.entry(std::ptr::from_ref(body)) {
            Entry::Occupied(entry) => Ok(*entry.get()),
            Entry::Vacant(entry) => body.coarse_curves(task).map(|found| *entry.insert(found)),
        };
        let (mut objects, mut most) = (BTreeSet::new(), 0.0f64);
        for own in world.bodies.instances() {
            task.check()?;
            let ours = coarse(own.body())?;
            if !(ours.is_hollow || own.body().curvature.concave) {
                continue;
            }
            let mut near = Vec::new();
            world.bodies.for_each_in(&own.oriented_bounds(), |other| near.push(other));
            for other in near {
                let theirs = coarse(other.body())?;
                let is_curved = theirs.turn > 0.0 || other.sag() > 0.0;
                if !other.is(own) && (theirs.turn > 0.0 || (ours.is_hollow && is_curved)) {
                    objects.extend([own, other].into_iter().flat_map(|one| one.part.members()).map(|part| part.id));
                    most = most.max(ours.turn).max(theirs.turn);
                }
            }
        }
        Ok((objects, most))
    }
}

/// For each object that has shells wholly inside others of its own: those shells.
pub(super) fn buried_shells<'a>(world: &'a World, task: &Task) -> Result<BTreeMap<ObjectId, Vec<&'a Instance>>> {
    let is_solid = |instance: &Instance| instance.body().form != Form::Sheet;
    let shells: Vec<&Instance> =
        world.painted().filter(|inner| inner.part.prepared.bodies.len() > 1 && is_solid(inner)).collect();
    let buried = task.map(shells.len(), |index| {
        let (inner, body) = (shells[index], shells[index].body());
        // A little way out from each corner, so that a shell that only repeats another, or touches its wall, is none.
        let (centre, clearance) = (body.bounds.centre(), inner.precision.tolerance * CLEAR_OF_TOLERANCE);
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
