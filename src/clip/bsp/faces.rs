//! The occluders of any body, facet by facet: its section at the height of the rule's probe, and a shadow for each
//! facet that the rule lets hide.

use std::ops::ControlFlow::{self, Continue};

use glam::{DVec2, DVec3};

use super::{Bsp, Occluder, Slope, has_direction, is_long};
use crate::clip::Neighbour;
use crate::clip::rule::{Heights, Rule};
use crate::geometry::polygon::{Line, Rect};
use crate::geometry::{Aabb, Frame, Plane, Prism, edges, set_bits};
use crate::margins::{PARALLEL_COSINE, SEARCH_INSET};
use crate::mesh::{Body, Facet, Form, Precision};

/// The most occluders of one body that are tested, each against each, for bounding a convex region.
const FEW_OCCLUDERS: usize = 12;

impl<'a> Bsp<'a> {
    /// `near` are the neighbour's facets that may come into the rule's layer above the polygon.
    pub(super) fn hide_under_faces(&mut self, neighbour: &Neighbour<'a>, frame: &Frame, near: &[usize]) {
        let (body, rule, height) = (neighbour.body, &neighbour.rule, neighbour.rule.probe_height());
        let (first, mut divided, mut sided) = (self.occluders.len(), false, body.simple);
        let (probe, level) =
            ((body.form != Form::Sheet).then_some(self.probes.len()), frame.normal.dot(frame.origin) + height);
        for &index in near.iter().filter(|&&index| !rule.is_target(index)) {
            let facet = &body.facets[index];
            let cosine = facet.plane.normal.dot(frame.normal);
            // Most facets only stand against the polygon from behind: they neither hide nor reach the probe.
            let below = || body.points(facet).all(|point| frame.normal.dot(point) < level - rule.precision.flatness);
            if rule.hiding_heights(index, facet.origin, cosine).is_none() && below() {
                continue;
            }
            let Some(heights) = self.view(body, facet, frame) else { continue };
            if probe.is_some() && self.section(heights, frame, height).is_some_and(|edge| self.add_edge(edge, probe)) {
                // Rounding decides where a facet that is nearly level passes through.
                (divided, sided) = (true, sided && cosine.abs() < PARALLEL_COSINE);
            }
            self.shade(index, facet, heights, frame, rule);
            if self.covered {
                return;
            }
        }
        if body.form != Form::Sheet && !(divided && sided && self.shade_convex_section(first)) {
            self.probe(body, frame, height, divided, sided);
        }
    }

    /// Replaces the edges among the occluders from `first` on by one shadow, which is much cheaper to cut by. That is
    /// possible if they are few and bound one convex region. Returns whether it was.
    fn shade_convex_section(&mut self, first: usize) -> bool {
        let noise = self.noise;
        let ends = |occluder: &Occluder| if let Occluder::Edge(ends, _) = *occluder { Some(ends) } else { None };
        let section = self.occluders[first..].iter().filter_map(ends);
        self.cutters.clear();
        let convex = self.occluders.len() - first <= FEW_OCCLUDERS
            && section.clone().all(|[a, b]| {
                let line = Line::through(a, b);
                self.cutters.push(line);
                let beyond = |[c, d]: [DVec2; 2]| line.value(c).max(line.value(d)) > line.slack(noise);
                is_long([a, b], noise) && !section.clone().any(beyond)
            });
        if convex {
            self.occluders.extract_if(first.., |occluder| ends(occluder).is_some()).count();
            self.cast_shadow(|_| None);
        }
        convex
    }

    /// Covers what is inside a zone's body, where `frame` is the BSP's in the body's coordinates. A face on the
    /// body's surface is inside if it faces inward.
    pub fn enclose_in(&mut self, body: &'a Body, frame: &Frame, precision: &Precision) {
        let (height, mut divided) = (precision.flush, false);
        if body.form == Form::Convex {
            return self.enclose_in_planes(body.facets.iter().map(|facet| facet.plane), frame, height);
        }
        let mut near = std::mem::take(&mut self.near);
        self.search(body, frame, Heights { low: height, high: height }, precision, &mut near);
        for &index in &near {
            let facet = &body.facets[index];
            if let Some(edge) = self.view(body, facet, frame).and_then(|heights| self.section(heights, frame, height)) {
                // The section is found a little above the polygon, and slid down the facet to where it really is.
                let slope = Slope::new(&facet.plane, frame);
                let slide = slope.base.gradient * (slope.cosine * height / slope.base.gradient.length_squared());
                let edge = if self.is_level_with(&slope, height) { edge } else { edge.map(|end| end + slide) };
                divided |= self.add_edge(edge, Some(self.probes.len()));
            }
        }
        self.near = near;
        self.probe(body, frame, height, divided, false);
    }

    /// Takes a facet's corners into the BSP's frame, for the two functions below, and gives their heights, unless
    /// it lies off to a side.
    #[inline(always)]
    pub(super) fn view(&mut self, body: &Body, facet: &Facet, frame: &Frame) -> Option<Heights> {
        let (frame, mut min, mut max) = (*frame, DVec3::MAX, DVec3::MIN);
        self.corners.resize(body.corners(facet).len(), DVec3::ZERO);
        for (corner, point) in self.corners.iter_mut().zip(body.points(facet)) {
            *corner = frame.project(point);
            (min, max) = (min.min(*corner), max.max(*corner));
        }
        self.rect
            .overlaps(&Rect { min: min.truncate(), max: max.truncate() }, self.noise)
            .then_some(Heights { low: min.z, high: max.z })
    }

    /// Adds the shadow of the facet in view, which spans `heights`: what it lies over at a height where it hides.
    #[inline]
    pub(super) fn shade(&mut self, index: usize, facet: &Facet, heights: Heights, frame: &Frame, rule: &Rule) {
        let hiding = rule.hiding_heights(index, facet.origin, facet.plane.normal.dot(frame.normal));
        let Some(hiding) = hiding.filter(|hiding| hiding.low < heights.high && heights.low <= hiding.high) else {
            return;
        };
        let slope = Slope::new(&facet.plane, frame);
        self.cutters.clear();
        if (heights.low < hiding.low && !self.bound_by(slope.at(hiding.low)))
            || (heights.high > hiding.high && !self.bound_by(slope.at(hiding.high).flipped()))
        {
            return;
        }
        self.shade_outline(frame.is_mirrored());
    }

    /// Adds a shadow for what is inside the cutters and under the facet in view.
    #[inline]
    pub(super) fn shade_outline(&mut self, clockwise: bool) {
        let corners = std::mem::take(&mut self.corners);
        let sides = edges(&corners).map(|(a, b)| Line::through(a.truncate(), b.truncate()));
        if sides.into_iter().all(|side| self.bound_by(if clockwise { side.flipped() } else { side })) {
            self.cast_shadow(|_| None);
        }
        self.corners = corners;
    }

    /// The segment in which the facet in view passes through a height, with the back of the facet on its left.
    #[inline(always)]
    pub(super) fn section(&self, heights: Heights, frame: &Frame, height: f64) -> Option<[DVec2; 2]> {
        if heights.low > height || heights.high <= height {
            return None;
        }
        let corners = &self.corners;
        let above = corners.iter().rev().fold(0, |bits, corner| bits << 1 | u64::from(corner.z > height));
        let next_above = above >> 1 | (above & 1) << (corners.len() - 1);
        let crossing = |sides: u64| {
            let side = set_bits(sides).next()?;
            let (a, b) = (corners[side], *corners.get(side + 1).unwrap_or(&corners[0]));
            Some(a.truncate() + (b - a).truncate() * ((height - a.z) / (b.z - a.z)))
        };
        let (down, up) = (crossing(above & !next_above)?, crossing(next_above & !above)?);
        Some(if frame.is_mirrored() { [up, down] } else { [down, up] })
    }

    /// Lists the facets of a body that may come into the layer between two heights above the polygon.
    pub(super) fn search(
        &self,
        body: &Body,
        frame: &Frame,
        Heights { low, high }: Heights,
        precision: &Precision,
        near: &mut Vec<usize>,
    ) {
        // The sides are moved in to leave out facets that only touch them, as all do at the hub of a fan.
        let inset = (precision.flatness * SEARCH_INSET).max(precision.noise);
        let worth_it = body.tree.is_slender() || high - low > (self.rect.max - self.rect.min).max_element();
        let mut sides = if worth_it { frame.sides(&self.outline, inset) } else { Vec::new() };
        let mut ends = edges(&self.outline);
        sides.retain(|_| ends.next().is_some_and(|side| has_direction(side, self.noise)));
        let (base, outline) = (Plane::through(frame.origin, frame.normal), self.bounds_in(frame));
        let (below, above) = (frame.normal * low, frame.normal * high);
        let bounds =
            Aabb { min: outline.min + below.min(above), max: outline.max + below.max(above) }.padded(precision.noise);
        let prism = Prism { bounds, base, low: low - precision.noise, high: high + precision.noise, sides: &sides };
        near.clear();
        let _: ControlFlow<()> = body.tree.search_prism(&prism, |index| {
            near.push(index);
            Continue(())
        });
    }
}
