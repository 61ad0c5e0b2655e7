//! The method of Runeberg's thesis: (P + (P − N) − (P ∩ N)) / 2, from the contours of three distance fields.
//!
//! Each piece of a contour is counted for the object whose triangle the lattice line crossed there, so the formula
//! holds for each object too. The negative solid's own surface is in the difference and the intersection alike, and
//! cancels. Nothing here clips a face or asks the rule, so the method is blind to what holds no node: a thin plate, and
//! the contact with a negative object. It measures how much there is of both, for [`doubts`] to tell.

use std::collections::BTreeMap;

use glam::DVec3;

use super::{Areas, Measured};
use crate::error::Result;
use crate::field::{Boundary, Fields, Lattice, Owner, Solid, estimate_bytes};
use crate::geometry::{Mapped, turned};
use crate::margins::fields::{UNSEEN_OF_MODEL, UNSEEN_OF_OBJECT};
use crate::mesh::{Form, Origin};
use crate::scene::{Instance, ObjectId, Role, Scene, Settings, World};
use crate::work::Task;

/// The most objects that a doubt names.
const NAMED: usize = 3;

/// The fields of the positive and the negative solid. It takes the progress to 0.6.
pub(crate) fn fields(world: &World, lattice: Lattice, settings: &Settings, task: &Task) -> Result<Fields> {
    let (projected_area, triangles) = extent(world, task)?;
    let cure = "use a larger cell size or a lower resolution";
    drop(task.claim(estimate_bytes(&lattice, projected_area, triangles), "a grid this fine", cure)?);
    let (ids, instances): (Vec<_>, Vec<_>) = (painted_ids(world), solid_bodies(world).collect());
    let boundaries = task.map(instances.len(), |index| Ok(boundary(instances[index], &ids)))?;
    Fields::build(&boundaries, lattice, settings.lengths().tolerance, task)
}

/// The paint area of each object, from the world's own `fields`.
pub(crate) fn measure(world: &World, fields: &Fields, task: &Task) -> Result<Areas> {
    let owners = Owner::FIRST + world.positives().count();
    let (own, unseen) = (fields.areas(Solid::Positive, owners, 0.8, task)?, fields.unseen(owners, task)?);
    let (difference, intersection) = if solid_bodies(world).any(|body| body.part.role == Role::Negative) {
        (fields.areas(Solid::Difference, owners, 0.9, task)?, fields.areas(Solid::Intersection, owners, 1.0, task)?)
    } else {
        (own.clone(), vec![0.0; owners])
    };
    let formula = |owner: usize| (own[owner] + difference[owner] - intersection[owner]) / 2.0;
    // Area without an owner is nearly all negative surface that failed to cancel. It goes to the objects that the
    // negative solid covers.
    let weights = if intersection[Owner::FIRST..].iter().any(|&area| area > 0.0) { &intersection } else { &own };
    let rest = formula(Owner::NOBODY.0 as usize) / weights[Owner::FIRST..].iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let slight = slight_areas(world, fields.cell(), task)?;
    let measured = world.positives().zip(Owner::FIRST..).map(|(part, owner)| {
        let share = if weights[owner] > 0.0 { rest * weights[owner] } else { 0.0 };
        let thin = unseen.thin[owner] + slight.get(&part.id).unwrap_or(&0.0);
        let unseen = [thin, unseen.contact[owner]].map(|area| area.min(part.gross));
        let paint = ((formula(owner) + share) * part.mean_scale()).clamp(0.0, part.gross);
        (part.id, Measured { unseen, ..Measured::new(paint, part.gross) })
    });
    Ok(Areas { objects: measured.collect(), ..Areas::default() })
}

/// Sentences on what the method could not see, where that matters to the total or to any object.
pub(crate) fn doubts(areas: &Areas, scene: &Scene, unit: f64) -> Vec<String> {
    let kinds = [
        ("misses up to", "of sheets, and of parts or gaps thinner than a cell", "use a smaller cell or another method"),
        ("paints about", "that touch a negative object, or lie less than a cell deep in one", "use another method"),
    ];
    let doubt = |(kind, (verb, what, cure)): (usize, (&str, &str, &str))| {
        let mut objects: Vec<_> = areas.objects.iter().filter(|(_, object)| object.unseen[kind] > 0.0).collect();
        let total: f64 = objects.iter().map(|(_, object)| object.unseen[kind]).sum();
        let spoils_one = objects.iter().any(|(_, object)| object.unseen[kind] > UNSEEN_OF_OBJECT * object.gross);
        (spoils_one || (total > 0.0 && total > UNSEEN_OF_MODEL * areas.paint())).then(|| {
            objects.sort_by(|a, b| b.1.unseen[kind].total_cmp(&a.1.unseen[kind]));
            let named: Vec<_> = objects.iter().take(NAMED).map(|&(&id, _)| scene.label(id)).collect();
            let area = total * unit * unit;
            let decimals = (2.0 - area.log10().floor()).clamp(0.0, 12.0) as usize;
            format!("the field method {verb} {area:.decimals$} m² {what}, most of it on {}; {cure}", named.join(", "))
        })
    };
    kinds.into_iter().enumerate().filter_map(doubt).collect()
}

/// For each object, the area of its sheets, and of its bodies that are slim enough to pass between the lattice's lines.
fn slight_areas(world: &World, cell: f64, task: &Task) -> Result<BTreeMap<ObjectId, f64>> {
    let mut areas = BTreeMap::new();
    for instance in world.painted() {
        task.check()?;
        let (body, size) = (instance.body(), instance.body().bounds.size());
        if body.form == Form::Sheet || size.element_sum() - size.max_element() - size.min_element() < cell {
            for (index, facet) in body.facets.iter().enumerate() {
                *areas.entry(instance.object(index)).or_default() += facet.area;
            }
        }
    }
    Ok(areas)
}

fn solid_bodies(world: &World) -> impl Iterator<Item = &Instance> {
    world.bodies.instances().filter(|instance| instance.body().form != Form::Sheet)
}

fn painted_ids(world: &World) -> Vec<ObjectId> {
    world.positives().map(|part| part.id).collect()
}

/// The sum of the solid bodies' areas as seen along each axis, and the number of their triangles.
fn extent(world: &World, task: &Task) -> Result<(DVec3, usize)> {
    solid_bodies(world).try_fold((DVec3::ZERO, 0), |sums, instance| {
        task.check()?;
        let body = instance.body();
        Ok(body.facets.iter().fold(sums, |(area, triangles), facet| {
            (
                area + turned(facet.plane.normal, instance.to_world()).abs() * facet.area,
                triangles + body.corners(facet).len() - 2,
            )
        }))
    })
}

/// A body as the distance fields take it. Objects are numbered by their place in `ids`.
fn boundary(instance: &Instance, ids: &[ObjectId]) -> Boundary {
    let (part, body) = (&instance.part, instance.body());
    let (negative, mirrored) = (part.role == Role::Negative, part.is_mirrored());
    let (mut triangles, mut owners) = (Vec::new(), Vec::new());
    for (index, facet) in body.facets.iter().enumerate().filter(|(_, facet)| facet.origin != Origin::Span) {
        triangles.extend(body.triangles(facet).map(|[a, b, c]| if mirrored { [a, c, b] } else { [a, b, c] }));
        if !negative {
            let number = || ids.binary_search(&instance.object(index)).ok().map(|place| place + Owner::FIRST);
            let given = body.paints(facet).then(number).flatten();
            owners.resize(triangles.len(), given.map_or(Owner::PATCH, |number| Owner(number as u32)));
        }
    }
    let vertices = body.vertices.iter().map(|vertex| vertex.mapped(instance.to_world())).collect();
    Boundary { vertices, triangles, owners, negative, holed: body.form == Form::Ragged }
}
