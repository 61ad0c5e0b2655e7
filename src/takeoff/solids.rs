//! The five solids: their boundaries for the distance fields, and what is known of them at a point.

use glam::DVec3;

use crate::error::Result;
use crate::field::{Boundary, Solid};
use crate::geometry::{Aabb, Mapped, nearest_on_polygon, turned, vector_area};
use crate::mesh::{Form, Origin};
use crate::scene::{Instance, ObjectId, Role, World};
use crate::work::Job;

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
    let (part, body, local) = (&instance.part, instance.body(), point.mapped(instance.to_local()));
    let (inside, nearest, triangle) = if let Some(curved) = &part.curved {
        (curved.contains(local), curved.nearest(local).0, None)
    } else {
        let inside = body.contains(local);
        let (facet, nearest) = body.nearest(local, if inside { f64::INFINITY } else { known.max(0.0).powi(2) })?;
        let distance = |&source: &u32| {
            let corners = part.prepared.triangle(source as usize).map(|corner| corner.mapped(body.to_body()));
            nearest_on_polygon(&corners, vector_area(corners).normalize_or_zero(), nearest).distance_squared(nearest)
        };
        let sources = body.sources(facet).iter().filter(|_| body.facets[facet].origin == Origin::Given);
        (inside, nearest, sources.copied().min_by(|a, b| distance(a).total_cmp(&distance(b))))
    };
    let distance = nearest.distance(local) * if inside { -1.0 } else { 1.0 };
    let source = triangle.map(|triangle| part.source(triangle));
    (distance < known).then(|| Nearest {
        distance,
        point: nearest.mapped(instance.to_world()).into(),
        object: Some(source.map_or(instance.object(0), |(object, _)| object)),
        triangle: source.map(|(_, triangle)| triangle),
    })
}

/// The winding numbers of the positive and of the negative bodies at each point, combined for a solid.
pub(crate) fn winding_numbers(world: &World, solid: Solid, points: &[[f64; 3]], job: &Job) -> Result<Vec<f64>> {
    // A closed body winds around no point outside its box; one with ragged holes winds a little around all.
    let ragged: Vec<&Instance> =
        world.bodies.instances().filter(|instance| instance.body().form == Form::Ragged).collect();
    job.map(points.len(), |index| {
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
        job.advance(1);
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

/// The sum of the solid bodies' areas as seen along each axis, and the number of their triangles.
pub(crate) fn extent(world: &World, job: &Job) -> Result<(DVec3, usize)> {
    world.bodies.instances().try_fold((DVec3::ZERO, 0), |sums, instance| {
        job.check()?;
        let body = instance.body();
        Ok(body.facets.iter().fold(sums, |(area, triangles), facet| {
            (
                area + turned(facet.plane.normal, instance.to_world()).abs() * facet.area,
                triangles + body.corners(facet).len() - 2,
            )
        }))
    })
}

/// The bodies that have an inside, as the distance fields take them.
pub(crate) fn boundaries(world: &World, job: &Job) -> Result<Vec<Boundary>> {
    let instances: Vec<&Instance> =
        world.bodies.instances().filter(|instance| instance.body().form != Form::Sheet).collect();
    job.map(instances.len(), |index| {
        let (instance, part, body) = (instances[index], &instances[index].part, instances[index].body());
        let facets = body.facets.iter().filter(|facet| facet.origin != Origin::Span);
        let mirrored = part.is_mirrored();
        Ok(Boundary {
            vertices: body.vertices.iter().map(|vertex| vertex.mapped(instance.to_world())).collect(),
            triangles: facets
                .flat_map(|facet| body.triangles(facet))
                .map(|[a, b, c]| if mirrored { [a, c, b] } else { [a, b, c] })
                .collect(),
            negative: part.role == Role::Negative,
            holed: body.form == Form::Ragged,
        })
    })
}
