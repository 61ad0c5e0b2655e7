//! The rule applied to one point, by casting a ray along its normal.

use glam::DVec3;

use super::rule::Rule;
use crate::geometry::{Aabb, Mapped, Ray};
use crate::mesh::Exposure;
use crate::scene::{Index, Instance};

/// Whether curved primitives are taken by their facets or by their equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Curves {
    Faceted,
    True,
}

/// A point on a body's surface, in the model's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SurfacePoint<'a> {
    pub instance: &'a Instance,
    /// `None` on the true surface of a curved primitive.
    pub facet: Option<usize>,
    pub position: DVec3,
    pub normal: DVec3,
}

impl SurfacePoint<'_> {
    pub fn is_hidden(&self, bodies: &Index, curves: Curves) -> bool {
        let exposure = self.facet.map_or(Exposure::Crowded, |facet| self.instance.body().exposure(facet));
        let ray = Ray::new(self.position, self.normal);
        let hides = |other: &Instance| {
            (exposure == Exposure::Crowded || !other.is(self.instance)) && self.is_under(other, &ray, curves)
        };
        let around = Aabb::around([self.position]).padded(self.instance.precision.reach);
        exposure == Exposure::Buried || bodies.find(&around.into(), hides).is_some()
    }

    /// Whether one body hides the point. `ray` runs along its normal.
    pub fn is_under(&self, other: &Instance, ray: &Ray, curves: Curves) -> bool {
        let rule = if other.is(self.instance) {
            Rule::within(other, self.facet.unwrap_or(usize::MAX))
        } else {
            Rule::between(self.instance, other)
        };
        let (ray, layer, mut covered) = (ray.mapped(other.to_local()), rule.layer(), false);
        if let Some(curved) = other.part.curved.as_ref().filter(|_| curves == Curves::True) {
            curved.cast(&ray, layer.low, layer.high, |height, normal| {
                covered |= rule.face_heights(normal.dot(ray.direction())).is_some_and(|hiding| hiding.contains(height));
            });
            return covered || curved.contains(ray.at(rule.probe_height()));
        }
        let body = other.body();
        body.cast(&ray, layer.low, layer.high, |index, height| {
            let facet = &body.facets[index];
            let hiding = rule.hiding_heights(index, facet.origin, facet.plane.normal.dot(ray.direction()));
            covered |= hiding.is_some_and(|hiding| hiding.contains(height));
        });
        covered || body.contains(ray.at(rule.probe_height()))
    }
}
