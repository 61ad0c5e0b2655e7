//! The rule applied to one point, by casting a ray along its normal.

use glam::DVec3;

use super::contact::Pairing;
use super::rule::Rule;
use super::{Mates, Mating};
use crate::geometry::{Aabb, Mapped, Ray, turned};
use crate::mesh::{Body, Exposure, Form};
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
        let around = Aabb::around([self.position]).padded(self.instance.margin());
        exposure == Exposure::Buried || bodies.find(&around.into(), hides).is_some()
    }

    /// Whether one body hides the point. `ray` runs along its normal.
    pub fn is_under(&self, other: &Instance, ray: &Ray, curves: Curves) -> bool {
        let rule = if other.is(self.instance) {
            Rule::within(other, self.facet.unwrap_or(usize::MAX))
        } else {
            Rule::between(self.instance, other)
        };
        let rule = rule.for_face(self.normal, self.instance, other);
        let equations = other.part.curved.as_ref().filter(|_| curves == Curves::True);
        // Two primitives are known exactly, and need no guess at their curves.
        if rule.sag > 0.0
            && (equations.is_none() || self.instance.part.curved.is_none())
            && let Some(hidden) = self.is_under_mate(other, &rule)
        {
            return hidden;
        }
        let (ray, layer, mut covered) = (ray.mapped(other.to_local()), rule.layer(), false);
        let Some(curved) = equations else { return rule.hides(other.body(), &ray, &Mates::default()) };
        curved.cast(&ray, layer.low, layer.high, |height, normal| {
            covered |= rule.face_heights(normal.dot(ray.direction())).is_some_and(|hiding| hiding.contains(height));
        });
        covered || curved.contains(ray.at(rule.probe_height()))
    }

    /// Whether another body hides the point, if a facet of it over the point follows one curve with the point's own.
    fn is_under_mate(&self, other: &Instance, rule: &Rule) -> Option<bool> {
        let (target, local) = (self.instance.body(), self.position.mapped(self.instance.to_local()));
        let facet = self.facet.or_else(|| Some(target.nearest(local, f64::INFINITY)?.0))?;
        let (plane, map) = (target.facets[facet].plane, self.instance.to_other(other));
        let instances = [self.instance, other];
        let pairing = Pairing { target, facet, occluder: other.body(), map: map.as_ref(), rule, instances };
        if !pairing.is_possible() {
            return None;
        }
        let start = (local - plane.normal * plane.height(local)).mapped(map.as_ref());
        let ray = Ray::new(start, turned(plane.normal, map.as_ref()));
        let (mut over, mut mates, heights) = (Vec::new(), Mates::default(), rule.mate_heights());
        other.body().cast(&ray, heights.low, heights.high, |index, _| over.push(index));
        mates.find(&pairing, over.into_iter());
        (!mates.list.is_empty()).then(|| rule.hides(other.body(), &ray, &mates))
    }
}

impl Rule {
    /// Whether the occluder hides the point that `ray` starts from, along whose normal it runs. The ray is in the
    /// occluder's coordinates, and `mates` are those of the point's facet.
    pub fn hides(&self, occluder: &Body, ray: &Ray, mates: &Mates) -> bool {
        let heights = if mates.list.is_empty() { self.layer() } else { self.mate_heights() };
        let (mut covered, mut entered) = (false, 0);
        occluder.cast(ray, heights.low, heights.high, |index, mut height| {
            let facet = &occluder.facets[index];
            let cosine = facet.plane.normal.dot(ray.direction());
            match mates.get(index) {
                Some(Mating::Contact) => covered = true,
                Some(Mating::At(truly)) => {
                    // A face that comes to lie on the probe's other side takes the probe into the solid, or out of it.
                    let lowered = i32::from(truly <= self.probe_height()) - i32::from(height <= self.probe_height());
                    (entered, height) = (entered + if cosine < 0.0 { lowered } else { -lowered }, truly);
                }
                None => {}
            }
            covered |= self.hiding_heights(index, facet.origin, cosine).is_some_and(|hiding| hiding.contains(height));
        });
        let is_inside = || i32::from(occluder.contains(ray.at(self.probe_height()))) + entered > 0;
        covered || (occluder.form != Form::Sheet && is_inside())
    }
}
