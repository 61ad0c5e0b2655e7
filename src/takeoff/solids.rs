//! The five solids: their exact surfaces, and what is known of them at a point.

mod combined;

use glam::DVec3;

pub(crate) use self::combined::Combined;
use crate::error::Result;
use crate::field::Solid;
use crate::geometry::{Aabb, Mapped, nearest_on_polygon, vector_area};
use crate::mesh::{Form, Origin};
use crate::scene::{Instance, ObjectId, Role, World};
use crate::work::Task;

/// The signed distance from a point to a solid, and the surface that it was measured to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// Negative inside. It is infinite if the solid is made of no object.
    pub distance: f64,
    /// The point on that surface; the point asked for if there is none.
    pub point: [f64; 3],
    /// Its object.
    pub object: Option<ObjectId>,
    /// The index of the object's triangle; `None` on a patch or a curved primitive.
    pub triangle: Option<u32>,
}

/// The minimum and maximum of the bodies' signed distances. The sign is always right, and so is the distance from
/// outside a union; where bodies overlap or cut each other, it may be to a face that another body covers.
/// [`Combined`] has the true distance there.
pub(crate) fn signed_distance(world: &World, solid: Solid, point: DVec3) -> Nearest {
    let of = |role| nearest(world, role, point);
    let lesser = |a: Nearest, b: Nearest| if b.distance < a.distance { b } else { a };
    let greater = |a: Nearest, b: Nearest| if b.distance > a.distance { b } else { a };
    let outside = |a: Nearest| Nearest { distance: -a.distance, ..a };
    match solid {
        Solid::Positive => of(Role::Positive),
        Solid::Negative => of(Role::Negative),
        Solid::Union => lesser(of(Role::Positive), of(Role::Negative)),
        Solid::Intersection => greater(of(Role::Positive), of(Role::Negative)),
        Solid::Difference => greater(of(Role::Positive), outside(of(Role::Negative))),
    }
}

/// Tells whether a bound from [`signed_distance`] is sure to be the true distance, so that no surface has to be made.
pub(crate) fn is_true_distance(world: &World, solid: Solid) -> impl Fn(&Nearest) -> bool + Sync + use<> {
    let is_union = matches!(solid, Solid::Positive | Solid::Negative | Solid::Union);
    let tolerance = world.bodies.instances().fold(0.0, |most, body| body.precision.tolerance.max(most));
    move |bound| is_union && bound.distance > tolerance
}

fn nearest(world: &World, role: Role, point: DVec3) -> Nearest {
    let mut best = Nearest { distance: f64::INFINITY, point: point.into(), object: None, triangle: None };
    world.bodies.nearest(point, |instance| {
        if instance.part.role == role {
            best = nearer(instance, point, best.distance).unwrap_or(best);
        }
        best.distance.max(0.0).powi(2)
    });
    best
}

/// The signed distance to one body, if it is less than `known`.
fn nearer(instance: &Instance, point: DVec3, known: f64) -> Option<Nearest> {
    let (body, local) = (instance.body(), point.mapped(instance.to_local()));
    let (inside, nearest, facet) = if let Some(curved) = &instance.part.curved {
        (curved.contains(local), curved.nearest(local).0, None)
    } else {
        let inside = body.contains(local);
        let (facet, nearest) = body.nearest(local, if inside { f64::INFINITY } else { known.max(0.0).powi(2) })?;
        (inside, nearest, Some(facet))
    };
    let distance = nearest.distance(local) * if inside { -1.0 } else { 1.0 };
    (distance < known).then(|| named(instance, facet, nearest.mapped(instance.to_world()), distance))
}

/// A distance to a point on one of a body's facets, with the object and the triangle that are there.
fn named(instance: &Instance, facet: Option<usize>, point: DVec3, distance: f64) -> Nearest {
    let (part, body, local) = (&instance.part, instance.body(), point.mapped(instance.to_local()));
    let miss = |&source: &u32| {
        let corners = part.prepared.triangle(source as usize).map(|corner| corner.mapped(body.to_body()));
        nearest_on_polygon(&corners, vector_area(corners).normalize_or_zero(), local).distance_squared(local)
    };
    let given = facet.filter(|&facet| part.curved.is_none() && body.facets[facet].origin == Origin::Given);
    let triangle = given.and_then(|facet| body.sources(facet).iter().min_by(|a, b| miss(a).total_cmp(&miss(b))));
    let source = triangle.map(|&triangle| part.source(triangle));
    Nearest {
        distance,
        point: point.into(),
        object: Some(source.map_or(instance.object(0), |(object, _)| object)),
        triangle: source.map(|(_, triangle)| triangle),
    }
}

/// The winding numbers of the positive and of the negative bodies at each point, combined for a solid.
pub(crate) fn winding_numbers(world: &World, solid: Solid, points: &[[f64; 3]], task: &Task) -> Result<Vec<f64>> {
    // A closed body winds around no point outside its box; one with ragged holes winds a little around all.
    let ragged: Vec<&Instance> =
        world.bodies.instances().filter(|instance| instance.body().form == Form::Ragged).collect();
    task.map(points.len(), |index| {
        let (point, mut sums) = (DVec3::from(points[index]), [0.0; 2]);
        let mut add = |instance: &Instance| {
            sums[usize::from(instance.part.role == Role::Negative)] +=
                instance.body().winding_number(point.mapped(instance.to_local()));
        };
        ragged.iter().for_each(|instance| add(instance));
        world.bodies.for_each_in(&Aabb::around([point]).into(), |instance| {
            if matches!(instance.body().form, Form::Convex | Form::Closed) {
                add(instance);
            }
        });
        task.advance(1);
        let [positive, negative] = sums;
        Ok(match solid {
            Solid::Positive => positive,
            Solid::Negative => negative,
            Solid::Union => positive + negative,
            Solid::Intersection => positive.min(negative),
            Solid::Difference => positive.min(1.0 - negative.min(1.0)),
        })
    })
}
