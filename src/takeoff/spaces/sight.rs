//! What a ray through the air runs into.

use glam::DVec3;

use crate::geometry::{Mapped, Ray};
use crate::margins::GRAZING_COSINE;
use crate::scene::World;
use crate::takeoff::walls::Wall;

/// Directions that are spread over the sphere, and that no model's faces are likely to be parallel to.
pub(super) fn directions() -> impl Iterator<Item = DVec3> {
    let axes = [[0.83, 0.31, 0.46], [-0.37, 0.89, 0.27], [-0.29, -0.41, 0.86], [0.61, -0.73, 0.33]];
    [1.0, -1.0].into_iter().flat_map(move |way| axes.map(|axis| DVec3::from(axis).normalize() * way))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sight {
    Nothing,
    /// The front of an exposed cell, by its number among those of all walls.
    Cell(usize),
    /// Something that tells nothing of the air: a hidden cell, or the back of a face.
    Blocked,
}

/// What a ray meets first, and how far away. Of faces that lie flush, the exposed one is seen.
pub(super) fn look(ray: &Ray, walls: &[Wall], world: &World) -> (Sight, f64) {
    // The first hit of any kind, how far past it a face may still be flush with it, and the first exposed hit.
    let (mut first, mut limit, mut exposed) = (f64::INFINITY, f64::INFINITY, (f64::INFINITY, 0));
    world.bodies.cast(ray, 0.0, f64::INFINITY, |instance| {
        let (body, wall, local) =
            (instance.body(), &walls[world.bodies.slot(instance)], ray.mapped(instance.to_local()));
        body.cast(&local, 0.0, limit, |facet, distance| {
            let cosine = -body.facets[facet].plane.normal.dot(local.direction());
            if distance < first {
                let slack = instance.precision.reach + body.sag(facet);
                (first, limit) = (distance, distance + slack / cosine.abs().max(GRAZING_COSINE));
            }
            if let Some(cell) =
                (cosine > 0.0 && distance <= limit).then(|| wall.cell_at(body, facet, local.at(distance))).flatten()
                && (distance, wall.first + cell) < exposed
            {
                exposed = (distance, wall.first + cell);
            }
        });
        limit
    });
    match exposed {
        _ if first.is_infinite() => (Sight::Nothing, first),
        (distance, cell) if distance <= limit => (Sight::Cell(cell), first),
        _ => (Sight::Blocked, first),
    }
}
