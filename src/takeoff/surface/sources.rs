//! Cutting a part of a facet along the host's triangles that the facet was merged from.

use glam::DVec3;

use crate::geometry::{Mapped, Plane, edges, turned, vector_area};
use crate::scene::Instance;

/// The parts of a convex polygon in the model's coordinates, each with the index of its triangle in its object's mesh.
pub(super) fn by_source(corners: Vec<DVec3>, instance: &Instance, facet: usize) -> Vec<(Vec<DVec3>, Option<u32>)> {
    let (part, body) = (&instance.part, instance.body());
    let mut sources = body.sources(facet).to_vec();
    sources.sort_unstable();
    sources.dedup();
    if part.curved.is_some() || sources.len() == 1 {
        return vec![(corners, part.curved.is_none().then(|| part.source(sources[0]).1))];
    }
    let (facet, precision) = (&body.facets[facet], &instance.precision);
    let normal = turned(facet.plane.normal, instance.to_world());
    // A corner may have been moved a little to close a crack.
    let mended = |given: DVec3| {
        let nearest = body.points(facet).min_by(|a, b| a.distance_squared(given).total_cmp(&b.distance_squared(given)));
        nearest.filter(|corner| corner.distance(given) <= precision.tolerance).unwrap_or(given)
    };
    let within = |source: u32| {
        let triangle = part.prepared.triangle(source as usize);
        let triangle = triangle.map(|corner| mended(corner.mapped(body.to_body())).mapped(instance.to_world()));
        let (way, mut inside) = (vector_area(triangle).dot(normal).signum(), corners.clone());
        for (a, b) in edges(&triangle) {
            let outward = (b - a).cross(normal * way).try_normalize()?;
            Plane::through(a, outward).clip(&std::mem::take(&mut inside), &mut inside);
        }
        inside.dedup_by(|a, b| a.distance(*b) <= precision.noise);
        let is_wide = inside.len() > 2
            && vector_area(inside.iter().copied()).length() > precision.noise * triangle[0].distance(triangle[1]);
        is_wide.then(|| (inside, Some(part.source(source).1)))
    };
    sources.into_iter().filter_map(within).collect()
}
