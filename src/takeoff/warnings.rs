//! What the host should know about a model and its results.

use std::collections::BTreeMap;

use glam::DVec3;

use super::doubts::{CoarseContact, buried_shells};
use crate::air::NearlyClosed;
use crate::error::Result;
use crate::geometry::{Mapped, Ray, turned, vector_area};
use crate::margins::{DOUBTFUL_GAP, SWALLOWED_INSET};
use crate::methods::Areas;
use crate::scene::{Instance, ObjectId, Scene, Settings, World};
use crate::surface::{NarrowGaps, Paint};
use crate::work::Task;

/// The sizes of model, in metres, that raise no doubt about its unit. The longest ships are under 500 m.
const PLAUSIBLE: std::ops::Range<f64> = 0.02..600.0;

/// The share of the paint area that may be in doubt without a warning.
const DOUBTFUL_SHARE: f64 = 0.005;
/// The most objects that a warning names.
const NAMED: usize = 3;

/// What a warning is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// An object's triangles had faults, which were put right. Its [`Findings`](crate::Findings) count them.
    Repaired,
    /// An open object was taken for a solid, and hides others whole. It may be meant as a sheet.
    Swallows,
    /// The model's size suggests that it is in another unit.
    Unit,
    /// A contoured solid, or the field method, misses what is thinner than a cell: parts, gaps or contact.
    ThinParts,
    /// A method stopped at its limit before it reached the accuracy that was asked for.
    Unsettled,
    /// A file was read on an assumption, or held something that was passed over.
    File,
    /// Much paint faces another solid across less than 2 mm, which may be meant as contact.
    NarrowGaps,
    /// A shell is wholly buried in another of its own object. It may be a cavity that faces the wrong way.
    BuriedShell,
    /// A part that a file describes could not be built, and is in no total. There is one warning for each.
    Skipped,
    /// No rule of a job covers some paint, a rule is left without any, or a rule's point is in the outside air.
    Rules,
    /// A point cloud is open, noisy or too sparse in places, or was taken for a sheet.
    Scan,
    /// Much paint would be curved contact if facets that turn by more than the curve angle were taken for curves.
    CoarseCurves,
    /// A space would hold 1 m³ or more, but for gaps narrower than 2 mm. It is given once the spaces have been found.
    NearlyClosed,
}

/// Something that did not stop a call, but may matter to its result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// The object concerned, if there is one.
    pub object: Option<ObjectId>,
    /// A sentence for the user, which names that object.
    pub message: String,
    /// The object that it faces, across a narrow gap.
    pub(crate) other: Option<ObjectId>,
}

impl Warning {
    pub(crate) fn general(kind: WarningKind, message: String) -> Self {
        Self { kind, object: None, message, other: None }
    }

    /// `unit` is the model's, in metres.
    pub(crate) fn nearly_closed(space: &NearlyClosed, unit: f64) -> Self {
        let [x, y, z] = space.point.map(|x| (x * unit * 1e3).round() / 1e3 + 0.0);
        let message = format!(
            "a space of {} m³ is open only through gaps of less than {widest} mm, such as that at {x}, {y}, {z} m; if it \
             is meant to be tight, set the tolerance to {widest} mm or close the gap",
            significant(space.volume * unit.powi(3)),
            widest = DOUBTFUL_GAP * 1e3,
        );
        Self::general(WarningKind::NearlyClosed, message)
    }

    /// The bodies in which any of a model's warnings may put some area in doubt.
    pub(crate) fn doubts(
        warnings: &[Self],
        world: &World,
        (areas, gaps): (&Areas, &NarrowGaps),
        task: &Task,
    ) -> Result<Vec<Doubt>> {
        let has = |kind| warnings.iter().any(|warning| warning.kind == kind);
        let buried = has(WarningKind::BuriedShell).then(|| buried_shells(world, task)).transpose()?.unwrap_or_default();
        let swallowed =
            has(WarningKind::Swallows).then(|| swallowers(world, areas, task)).transpose()?.unwrap_or_default();
        let mut doubts = Vec::new();
        for (warning, &Self { kind, object, .. }) in warnings.iter().enumerate() {
            task.check()?;
            let doubt =
                |instance| Doubt { warning, instance, gap: (kind == WarningKind::NarrowGaps).then_some(gaps.widest) };
            match (kind, object) {
                (WarningKind::NarrowGaps, _) => doubts.extend(gaps.bodies(world).cloned().map(doubt)),
                (WarningKind::BuriedShell, Some(id)) => {
                    doubts.extend(buried.get(&id).into_iter().flatten().map(|&shell| doubt(shell.clone())));
                }
                (WarningKind::Swallows, Some(id)) => {
                    let parts = swallowed.get(&id).into_iter().flatten().filter_map(|&inner| world.placed(inner));
                    let parts: BTreeMap<_, _> = parts.map(|part| (part.id, part)).collect();
                    doubts.extend(parts.into_values().flat_map(Instance::all_of).map(doubt));
                }
                _ => {}
            }
        }
        Ok(doubts)
    }
}

/// A body that a warning is about.
#[derive(Debug)]
pub(crate) struct Doubt {
    /// Its place among the warnings.
    pub warning: usize,
    pub instance: Instance,
    /// The width of the widest gap, if only the paint at narrow gaps is in doubt and not the whole body.
    gap: Option<f64>,
}

impl Doubt {
    /// The area in doubt: convex polygons in the body's coordinates, each with its facet.
    pub fn polygons(&self, world: &World, task: &Task) -> Result<Vec<(usize, Vec<DVec3>)>> {
        let body = self.instance.body();
        let mut polygons = match self.gap {
            Some(widest) => NarrowGaps::polygons(&self.instance, world, widest, task)?,
            None => task.collect(body.facets.iter().map(|facet| body.points(facet).collect()).enumerate())?,
        };
        polygons.retain(|&(facet, _)| body.paints(&body.facets[facet]));
        Ok(polygons)
    }

    /// The object that one of those polygons faces across a gap. It is the first that a ray from its middle meets.
    pub fn faced(&self, facet: usize, corners: &[DVec3], world: &World) -> Option<ObjectId> {
        let (own, middle) = (&self.instance, corners.iter().sum::<DVec3>() / corners.len() as f64);
        let normal = turned(own.body().facets[facet].plane.normal, own.to_world());
        // The other face may be slanted, and then is farther along the ray than it is away.
        let (ray, mut nearest, mut found) = (Ray::new(middle.mapped(own.to_world()), normal), 2.0 * self.gap?, None);
        world.bodies.cast(&ray, 0.0, nearest, |other| {
            if !other.is(own) && !other.is_other_side_of(own) {
                other.body().cast(&ray.mapped(other.to_local()), 0.0, nearest, |facet, distance| {
                    if distance < nearest {
                        (nearest, found) = (distance, Some(other.object(facet)));
                    }
                });
            }
            nearest
        });
        found
    }
}

/// The other object that most of an object's narrow gaps face.
fn most_faced(id: ObjectId, gaps: &NarrowGaps, world: &World, task: &Task) -> Result<Option<ObjectId>> {
    let (part, mut areas) = (world.placed(id).map(|part| part.id), BTreeMap::<ObjectId, f64>::new());
    for instance in gaps.bodies(world).filter(|instance| Some(instance.part.id) == part) {
        let doubt = Doubt { warning: 0, instance: instance.clone(), gap: Some(gaps.widest) };
        for (facet, corners) in doubt.polygons(world, task)? {
            task.check()?;
            if let Some(other) =
                doubt.faced(facet, &corners, world).filter(|&other| other != id && instance.object(facet) == id)
            {
                *areas.entry(other).or_default() += vector_area(corners).length();
            }
        }
    }
    Ok(areas.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(other, _)| other))
}

/// The warnings that follow from a measured model, the weightier first.
pub(crate) fn warnings(
    scene: &Scene,
    world: &World,
    settings: &Settings,
    areas: &Areas,
    (gaps, paint): (&NarrowGaps, Paint),
    task: &Task,
) -> Result<Vec<Warning>> {
    let about = |kind, id, text: String| Warning {
        object: Some(id),
        ..Warning::general(kind, format!("{} {text}", scene.label(id)))
    };
    let mut warnings = Vec::from_iter(unit(world, settings));
    warnings.extend(areas.unsettled.clone().map(|message| Warning::general(WarningKind::Unsettled, message)));
    let square_metres = |area: f64| significant(area * settings.unit.powi(2));
    // The first object, the words for the area and the names, if enough of some objects' paint is in doubt.
    let doubtful = |lost: &BTreeMap<ObjectId, f64>| {
        let (area, mut objects) = (lost.values().sum::<f64>(), Vec::from_iter(lost.keys().copied()));
        objects.sort_by(|a, b| lost[b].total_cmp(&lost[a]));
        let named: Vec<String> = objects.iter().take(NAMED).map(|&id| scene.label(id)).collect();
        let much = format!("{} m² of paint, {:.1}% of it all,", square_metres(area), 100.0 * area / areas.paint());
        (area > areas.paint() * DOUBTFUL_SHARE).then(|| (objects.first().copied(), much, named.join(", ")))
    };
    let mut at_gaps = gaps.areas(world);
    if let Some(coarse) = CoarseContact::find(scene, world, settings, task)?
        && let Some((object, much, named)) = doubtful(&coarse.areas)
    {
        let message = format!(
            "{much} lies between coarse facets that follow one curve, most of it on {named}; if those parts are round \
             and meant to touch, set the curve angle to {}",
            coarse.angle,
        );
        warnings.push(Warning { object, ..Warning::general(WarningKind::CoarseCurves, message) });
        // A greater tolerance would close only the edges of those gaps.
        at_gaps.retain(|id, _| !coarse.areas.contains_key(id));
    }
    if let Some((object, much, named)) = doubtful(&at_gaps) {
        let other = object.map(|id| most_faced(id, gaps, world, task)).transpose()?.flatten();
        let pair = object.zip(other).map(|(id, other)| format!("; {} faces {}", scene.label(id), scene.label(other)));
        let message = format!(
            "{much} faces another solid across less than {} mm, most of it on {named}{}; if those parts are meant \
             to touch, set the tolerance to {} mm",
            DOUBTFUL_GAP * 1e3,
            pair.unwrap_or_default(),
            significant(gaps.closing_tolerance(world, paint, task)? * settings.unit * 1e3),
        );
        warnings.push(Warning { object, other, ..Warning::general(WarningKind::NarrowGaps, message) });
    }
    for (id, buried) in buried_shells(world, task)? {
        let (count, area) = (buried.len(), buried.iter().map(|shell| shell.body().area).sum());
        let shells = if count == 1 { "a shell".into() } else { format!("{count} shells") };
        let text = format!(
            "has {shells} of {} m² wholly buried in another; if that is the wall of a cavity, it faces the wrong way \
             and is not painted until its triangles are turned",
            square_metres(area)
        );
        warnings.push(about(WarningKind::BuriedShell, id, text));
    }
    for (id, swallowed) in swallowers(world, areas, task)? {
        let others = if swallowed.len() > 1 { format!(" and {} more", swallowed.len() - 1) } else { String::new() };
        let text = format!(
            "is open and was taken for a solid, which hides all of {}{others}; if it is a shell, declare it a sheet",
            scene.label(swallowed[0])
        );
        warnings.push(about(WarningKind::Swallows, id, text));
    }
    for part in world.parts.values() {
        task.check()?;
        let faults = world.placed(part.id).unwrap_or(part).findings(part.id).faults();
        if !faults.is_empty() {
            warnings.push(about(WarningKind::Repaired, part.id, format!("was repaired: {}", faults.join(", "))));
        }
    }
    Ok(warnings)
}

/// A number to three significant digits.
fn significant(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

fn unit(world: &World, settings: &Settings) -> Option<Warning> {
    let size = world.bounds().size().max_element() * settings.unit;
    let guess = if size < PLAUSIBLE.start { "a larger unit" } else { "millimetres" };
    let message = format!(
        "the model is {size:.4} m across, taking its unit as {} m; if it is in {guess}, set the unit",
        settings.unit
    );
    (size > 0.0 && !PLAUSIBLE.contains(&size)).then(|| Warning::general(WarningKind::Unit, message))
}

/// Each open object that holds whole objects without any paint, and those objects.
fn swallowers(world: &World, areas: &Areas, task: &Task) -> Result<BTreeMap<ObjectId, Vec<ObjectId>>> {
    let mut found = BTreeMap::<ObjectId, Vec<ObjectId>>::new();
    for part in world.positives().filter(|part| areas.objects.get(&part.id).is_some_and(|object| object.paint == 0.0)) {
        task.check()?;
        let placed = world.placed(part.id).unwrap_or(part);
        let Some(inner) = placed.bodies_of(part.id).next().map(|number| Instance::of(placed, number)) else { continue };
        let corners = || inner.body().vertices.iter().step_by(inner.body().vertices.len().div_ceil(16));
        let centre = inner.body().bounds.centre();
        let swallows = |outer: &Instance| {
            let is_open = outer.body().open;
            is_open
                && outer.object(0) != part.id
                && !outer.is(&inner)
                && corners().all(|corner| outer.contains(corner.lerp(centre, SWALLOWED_INSET).mapped(inner.to_world())))
        };
        if let Some(outer) = world.bodies.find(&inner.oriented_bounds(), swallows) {
            found.entry(outer.object(0)).or_default().push(part.id);
        }
    }
    Ok(found)
}
