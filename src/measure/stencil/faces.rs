//! The marks of any body, facet by facet: its section at the height of the tolerance, and the shadows of the facets
//! below that height which face the same way as the polygon.

use std::ops::ControlFlow::{self, Break, Continue};

use glam::{DVec2, DVec3};

use super::Stencil;
use super::convex::Slope;
use crate::geometry::polygon::{Line, Rect};
use crate::geometry::{Aabb, Frame, Plane, Prism, edges};
use crate::measure::rule;
use crate::measure::site::Neighbour;
use crate::mesh::{Body, Facet, Form, Origin, Precision};

impl<'a> Stencil<'a> {
    pub(super) fn hide_under_faces(&mut self, neighbour: &Neighbour<'a>, frame: &Frame, own: Option<usize>) {
        let (body, precision) = (neighbour.body, &neighbour.precision);
        let mut divided = false;
        self.search(body, frame, -precision.flush, precision.reach, precision, |stencil, index| {
            let facet = &body.facets[index];
            if own == Some(index) {
                return Continue(());
            }
            // A sheet's section covers nothing, but the cells on its two sides may belong to different spaces.
            divided |= stencil.section(body, facet, frame, precision.reach).is_some_and(|edge| stencil.mark_edge(edge));
            if own.is_none() || facet.origin == Origin::Given {
                stencil.shade(body, facet, frame, neighbour.outranks || Some(index) < own, precision);
            }
            if stencil.covered { Break(()) } else { Continue(()) }
        });
        if !self.covered && body.form != Form::Sheet {
            self.probe(body, frame, precision.reach, divided);
        }
    }

    /// Marks what is inside a zone's body, where `frame` is the stencil's in the body's coordinates. A face on the
    /// body's surface is inside if it faces inward.
    pub fn enclose_in(&mut self, body: &'a Body, frame: &Frame, precision: &Precision) {
        let (height, mut divided) = (precision.flush, false);
        if body.form == Form::Convex {
            return self.enclose_in_planes(body.facets.iter().map(|facet| facet.plane), frame, height);
        }
        self.search(body, frame, height, height, precision, |stencil, index| {
            let facet = &body.facets[index];
            if let Some(edge) = stencil.section(body, facet, frame, height) {
                // The section is found a little above the polygon, and slid down the facet to where it really is.
                let slope = Slope::new(&facet.plane, frame);
                let slide = slope.base.gradient * (slope.cosine * height / slope.base.gradient.length_squared());
                divided |= stencil.mark_edge(if stencil.is_level_with(&slope, height) {
                    edge
                } else {
                    edge.map(|end| end + slide)
                });
            }
            Continue(())
        });
        self.probe(body, frame, height, divided);
    }

    /// Marks the shadow of a facet: the part of the polygon that it lies over, from its floor up to the tolerance.
    pub(super) fn shade(&mut self, body: &Body, facet: &Facet, frame: &Frame, outranks: bool, precision: &Precision) {
        let cosine = facet.plane.normal.dot(frame.normal);
        let Some(floor) = rule::floor(cosine, facet.origin, outranks, precision.flush) else { return };
        self.corners.clear();
        self.corners.extend(body.points(facet).map(|point| frame.project(point)));
        let (min, max) = self.corners.iter().fold((DVec3::MAX, DVec3::MIN), |(min, max), &c| (min.min(c), max.max(c)));
        if max.z <= floor
            || min.z > precision.reach
            || !self.rect.overlaps(&Rect { min: min.truncate(), max: max.truncate() }, self.noise)
        {
            return;
        }
        let slope = Slope::new(&facet.plane, frame);
        self.cutters.clear();
        if (min.z < floor && !self.bound_by(slope.at(floor)))
            || (max.z > precision.reach && !self.bound_by(slope.at(precision.reach).flipped()))
        {
            return;
        }
        let (corners, mirrored) = (std::mem::take(&mut self.corners), frame.u.cross(frame.v).dot(frame.normal) < 0.0);
        let sides = edges(&corners).map(|(a, b)| Line::through(a.truncate(), b.truncate()));
        if sides.into_iter().all(|side| self.bound_by(if mirrored { side.flipped() } else { side })) {
            self.cast_shadow(|_| None);
        }
        self.corners = corners;
    }

    /// The segment in which a facet passes through a height.
    fn section(&self, body: &Body, facet: &Facet, frame: &Frame, height: f64) -> Option<[DVec2; 2]> {
        let level = Plane::through(frame.origin, frame.normal).raised(height);
        let mut raised = body.points(facet).map(|point| (point, level.height(point)));
        let (mut previous, mut ends) = (raised.clone().next_back()?, [None; 2]);
        for (b, to) in &mut raised {
            let (a, from) = std::mem::replace(&mut previous, (b, to));
            if (from > 0.0) != (to > 0.0) {
                ends[usize::from(to > 0.0)] = Some(a + (b - a) * (from / (from - to)));
            }
        }
        Some([ends[0]?, ends[1]?].map(|end| frame.project(end).truncate()))
    }

    /// Visits the facets of a body that may come into the layer between two heights above the polygon.
    fn search(
        &mut self,
        body: &Body,
        frame: &Frame,
        low: f64,
        high: f64,
        precision: &Precision,
        mut visit: impl FnMut(&mut Self, usize) -> ControlFlow<()>,
    ) {
        // What only touches the sides changes nothing, and at the hub of a fan everything does.
        let inset = (precision.flatness / 1e3).max(precision.noise);
        let side = |(a, b): (DVec2, DVec2)| {
            let outward = (a - b).perp().normalize_or_zero();
            Plane::through(frame.lift(a, 0.0), frame.u * outward.x + frame.v * outward.y).raised(-inset)
        };
        let sides: Vec<Plane> =
            if body.tree.is_slender() { edges(&self.outline).map(side).collect() } else { Vec::new() };
        let (base, outline) = (Plane::through(frame.origin, frame.normal), self.bounds_in(frame));
        let (below, above) = (frame.normal * low, frame.normal * high);
        let bounds =
            Aabb { min: outline.min + below.min(above), max: outline.max + below.max(above) }.padded(precision.noise);
        let prism = Prism { bounds, base, low: low - precision.noise, high: high + precision.noise, sides: &sides };
        let _ = body.tree.search_prism(&prism, |index| visit(self, index));
    }
}
