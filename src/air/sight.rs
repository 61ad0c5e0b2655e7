//! What a ray through the air runs into.

use crate::clip::{Curves, SurfacePoint};
use crate::geometry::{Mapped, Ray, turned};
use crate::margins::GRAZING_COSINE;
use crate::scene::World;
use crate::surface::{PaintedSurface, Side};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sight {
    Nothing,
    /// The front of a region, by its body's slot and its number there.
    Region(usize, usize),
    /// Something that tells nothing of the air: a hidden place, or the back of a face.
    Blocked,
}

/// What a ray meets first, and how far away. Of faces that lie flush, the exposed one is seen.
pub(super) fn look(ray: &Ray, surface: &PaintedSurface, world: &World) -> (Sight, f64) {
    // The first hit of any kind, and how far past it a face may still be flush with it.
    let (mut first, mut limit, mut fronts) = (f64::INFINITY, f64::INFINITY, Vec::new());
    world.bodies.cast(ray, 0.0, f64::INFINITY, |instance| {
        let (body, local) = (instance.body(), ray.mapped(instance.to_local()));
        body.cast(&local, 0.0, limit, |facet, distance| {
            let cosine = -body.facets[facet].plane.normal.dot(local.direction());
            if distance < first {
                let slack = instance.precision.tolerance + body.sag(facet);
                (first, limit) = (distance, distance + slack / cosine.abs().max(GRAZING_COSINE));
            }
            fronts.extend((cosine > 0.0 && distance <= limit).then_some((distance, instance, facet)));
        });
        limit
    });
    fronts.retain(|&(distance, ..)| distance <= limit);
    fronts.sort_by(|a, b| a.0.total_cmp(&b.0).then((a.1.order(), a.2).cmp(&(b.1.order(), b.2))));
    let exposed = fronts.into_iter().find_map(|(distance, instance, facet)| {
        let (position, slot) = (ray.at(distance), world.bodies.slot(instance));
        let side = Side { slot: slot as u32, facet: facet as u32 };
        let region = surface.region_at(side, position.mapped(instance.to_local()), world)?;
        let normal = turned(instance.body().facets[facet].plane.normal, instance.to_world());
        let point = SurfacePoint { instance, facet: Some(facet), position, normal };
        (!point.is_hidden(&world.bodies, Curves::Faceted)).then_some(Sight::Region(slot, region))
    });
    (exposed.unwrap_or(if first.is_finite() { Sight::Blocked } else { Sight::Nothing }), first)
}
