//! The exact surface of a solid: what the clipper leaves exposed of its bodies.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;

use super::{Nearest, named};
use crate::clip::{Cell, Cells, Neighbourhood, Visibility};
use crate::error::Result;
use crate::field::Solid;
use crate::field::adaptive::{Faces, Operation, Polygons, combine};
use crate::geometry::{Aabb, Frame, Mapped};
use crate::mesh::{Form, Mesh, Origin};
use crate::scene::{Index, Instance, Part, Role, World};
use crate::work::Task;

/// About the most memory that one facet takes on its way into a surface.
const BYTES_PER_FACET: f64 = 300.0;
const WHAT: &str = "the solid's surface";
const CURE: &str = "take fewer objects at a time";

/// A surface, and the facet that each of its triangles is part of.
#[derive(Debug)]
pub(crate) struct Combined {
    pub faces: Faces,
    /// The greatest tolerance of its bodies.
    pub gap: f64,
    /// Each body, after the number of the facets of all before it.
    bodies: Vec<(u32, Instance)>,
    /// For each triangle, the number of its facet among those of all bodies.
    facets: Vec<u32>,
}

impl Combined {
    /// The surface of one of the five solids.
    pub fn of(world: &World, solid: Solid, task: &Task) -> Result<Self> {
        let of_role = |role, until| {
            if world.bodies.instances().all(|instance| instance.part.role == role) {
                return Self::of_bodies(&world.bodies, until, task);
            }
            let parts = world.bodies.instances().map(|instance| &instance.part);
            Self::of_parts(parts.filter(|part| part.role == role), until, task)
        };
        let operation = match solid {
            Solid::Positive => return of_role(Role::Positive, 0.9),
            Solid::Negative => return of_role(Role::Negative, 0.9),
            Solid::Union => return Self::of_bodies(&world.bodies, 0.9, task),
            Solid::Intersection => Operation::Intersection,
            Solid::Difference => Operation::Difference,
        };
        let (mut first, second) = (of_role(Role::Positive, 0.45)?, of_role(Role::Negative, 0.6)?);
        let _both = task.claim((first.bytes() + second.bytes()) as f64, WHAT, CURE)?;
        let gap = first.gap.max(second.gap);
        let (faces, sources) = combine([&first.faces, &second.faces], operation, gap, task)?;
        let before = first.bodies.last().map_or(0, |(before, last)| before + last.body().facets.len() as u32);
        first.bodies.extend(second.bodies.into_iter().map(|(start, body)| (before + start, body)));
        first.facets.extend(second.facets.into_iter().map(|facet| before + facet));
        let facets = sources.into_iter().map(|source| first.facets[source as usize]).collect();
        Ok(Self { faces, gap, bodies: first.bodies, facets })
    }

    /// The surface of the union of some parts, which may repeat. It takes the progress to `until`.
    pub fn of_parts<'a>(parts: impl Iterator<Item = &'a Arc<Part>>, until: f64, task: &Task) -> Result<Self> {
        let (parts, mut bodies): (BTreeMap<_, _>, _) = (parts.map(|part| (part.id, part)).collect(), Index::default());
        let count: usize = parts.values().map(|part| part.prepared.bodies.len()).sum();
        let _index = task.claim((4 * count * size_of::<Instance>()) as f64, WHAT, CURE)?;
        parts.into_values().for_each(|part| bodies.insert(part));
        bodies.tidy(task)?;
        Self::of_bodies(&bodies, until, task)
    }

    fn of_bodies(index: &Index, until: f64, task: &Task) -> Result<Self> {
        let facets: usize = index.instances().map(|instance| instance.body().facets.len()).sum();
        Mesh::check_counts(0, facets)?;
        let _claim = task.claim(facets as f64 * BYTES_PER_FACET, WHAT, CURE)?;
        let numbered = index.instances().scan(0, |before, instance| {
            Some((std::mem::replace(before, *before + instance.body().facets.len() as u32), instance.clone()))
        });
        let bodies: Vec<_> = numbered.collect();
        task.stage(until, facets);
        let runs = task.map(bodies.len(), |number| exposed(&bodies[number].1, bodies[number].0, index, task))?;
        let runs: Vec<_> = runs.into_iter().flatten().collect();
        let (faces, facets) = Faces::of(&runs, index.instances().any(|body| body.body().form == Form::Sheet), task)?;
        let gap = index.instances().fold(0.0, |most, instance| instance.precision.tolerance.max(most));
        Ok(Self { faces, gap, bodies, facets })
    }

    /// The true signed distance at any point, given the bound that [`signed_distance`](super::signed_distance) finds.
    pub fn distances(&self, task: &Task) -> Result<impl Fn(DVec3, Nearest) -> Nearest + Sync + use<'_>> {
        let surface = self.faces.indexed(task)?;
        Ok(move |point: DVec3, bound: Nearest| {
            let Some((triangle, nearest)) = surface.nearest(point) else {
                return Nearest { distance: f64::INFINITY, point: point.into(), object: None, triangle: None };
            };
            // The bound has the right sign, unless the point is in a closed gap or on a covered face.
            let inside = if bound.distance.abs() > self.gap { bound.distance < 0.0 } else { surface.contains(point) };
            let (distance, facet) = (nearest.distance(point) * if inside { -1.0 } else { 1.0 }, self.facets[triangle]);
            let (before, instance) = &self.bodies[self.bodies.partition_point(|&(before, _)| before <= facet) - 1];
            let found = named(instance, Some((facet - before) as usize), nearest, distance);
            // The bound is to a curved primitive's true surface, where this is to its facets.
            let is_same =
                bound.object == found.object && (bound.distance - distance).abs() < 2.0 * instance.facet_error();
            if is_same { bound } else { found }
        })
    }

    pub fn bytes(&self) -> usize {
        self.faces.bytes() + size_of_val(&self.bodies[..]) + size_of_val(&self.facets[..])
    }
}

/// The exposed cells of one body, labelled with their facets' numbers from `first` on.
fn exposed(instance: &Instance, first: u32, index: &Index, task: &Task) -> Result<Vec<Polygons>> {
    let (around, body) = (Neighbourhood::new(instance, index).with_self_test(), instance.body());
    let found = around.traverse(None, &mut Cells::default(), task, |cells, facet, mut visibility, output| {
        if body.facets[facet].origin == Origin::Span {
            // At a ragged hole, the winding number and the spanning faces disagree on where the solid ends. The winding
            // number would hide some of those faces.
            let centre = body.centre(&body.facets[facet]).mapped(instance.to_world());
            visibility =
                if is_buried(centre, index, Some(instance)) { Visibility::Hidden } else { Visibility::Exposed };
        }
        let near = if let Visibility::Partial(near) = visibility { Some(near) } else { None };
        let sag =
            near.map(|near| near.iter().fold(0.0, |most, &other| around.neighbours[other].instance.sag().max(most)));
        cells.cut(&around, facet, visibility, task)?;
        cells.drain(instance, facet, |cell| {
            if !(cell.hidden || sag.is_some_and(|sag| spans_a_gap(cell, sag, index))) {
                let polygons = match output.last_mut() {
                    Some(polygons) => polygons,
                    None => output.push_mut(Polygons::default()),
                };
                polygons.push(cell.corners.iter().copied(), false, first + facet as u32);
            }
            Ok(())
        })
    });
    task.advance(body.facets.len());
    found
}

/// Whether a cell is only the strip that shows between two other bodies in contact, which may be deep inside. If they
/// follow one curve, each one's facets stand off it by up to `sag`.
fn spans_a_gap(cell: &Cell, sag: f64, index: &Index) -> bool {
    let (tolerance, frame) = (cell.precision.tolerance, Frame::of(cell.corners, cell.normal));
    let width = cell.corners.iter().fold(0.0, |most, &corner| frame.project(corner).y.abs().max(most));
    let over = cell.corners.iter().sum::<DVec3>() / cell.corners.len() as f64 + cell.normal * tolerance;
    let is_walled = |side: f64| is_buried(over + frame.v * side * (width + tolerance), index, None);
    width <= tolerance + 2.0 * sag && is_walled(-1.0) && is_walled(1.0)
}

/// Whether a point is inside any body, or any but one.
fn is_buried(point: DVec3, index: &Index, except: Option<&Instance>) -> bool {
    let holds = |body: &Instance| except.is_none_or(|own| !own.is(body)) && body.contains(point);
    index.find(&Aabb::around([point]).into(), holds).is_some()
}
