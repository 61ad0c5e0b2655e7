//! Whether one point of a surface is hidden.

use glam::DVec3;

use super::rule;
use crate::geometry::{Aabb, Ray};
use crate::mesh::{Exposure, Origin};
use crate::scene::{Index, Mapped, Member};

/// Whether curved primitives are taken by their facets or by their equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Curves {
    Faceted,
    True,
}

/// A point on a body's surface, in the model's coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurfacePoint<'a> {
    pub member: &'a Member,
    /// `None` on the true surface of a curved primitive.
    pub facet: Option<usize>,
    pub position: DVec3,
    pub normal: DVec3,
}

impl SurfacePoint<'_> {
    pub fn is_hidden(&self, bodies: &Index, curves: Curves) -> bool {
        let exposure = self.facet.map_or(Exposure::Crowded, |facet| self.member.body().exposure(facet));
        let ray = Ray::new(self.position, self.normal);
        let hides = |other: &Member| {
            (exposure == Exposure::Crowded || !other.is(self.member)) && self.is_under(other, &ray, curves)
        };
        exposure == Exposure::Buried
            || bodies.find(&Aabb::around([self.position]).padded(self.member.part.precision.reach), hides).is_some()
    }

    /// Whether one body hides the point. `ray` runs along its normal.
    pub fn is_under(&self, other: &Member, ray: &Ray, curves: Curves) -> bool {
        let (ray, own) = (ray.mapped(other.part.to_local()), other.is(self.member));
        let precision = self.member.part.precision.max(&other.part.precision);
        let mut covered = false;
        let mut meet = |height: f64, normal: DVec3, origin: Origin, outranks: bool| {
            let floor = rule::floor(normal.dot(ray.direction()), origin, outranks, precision.flush);
            covered |= floor.is_some_and(|floor| height >= floor);
        };
        let outranks = !own && rule::outranks(other, self.member);
        if let Some(curved) = other.part.curved.as_ref().filter(|_| curves == Curves::True) {
            curved.cast(&ray, -precision.flush, precision.reach, |height, normal| {
                meet(height, normal, Origin::Given, outranks)
            });
            return covered || curved.contains(ray.at(precision.reach));
        }
        let body = other.body();
        body.cast(&ray, -precision.flush, precision.reach, |index, height| {
            let facet = &body.facets[index];
            if !own || (facet.origin == Origin::Given && Some(index) != self.facet) {
                meet(height, facet.plane.normal, facet.origin, outranks || (own && Some(index) < self.facet));
            }
        });
        covered || body.contains(ray.at(precision.reach))
    }
}
