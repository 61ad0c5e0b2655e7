//! Dividers: the lines along which a sheet stands on the polygon. They cover nothing, but they part the air.

use glam::DVec2;

use super::Bsp;
use crate::clip::Neighbour;
use crate::clip::rule::Heights;
use crate::geometry::{Mapped, edges};
use crate::margins::LYING_COSINE;

impl Bsp<'_> {
    /// Splits the polygon where a sheet stands on it, or has its border no more than the pair's `margin` above it.
    pub fn divide_by(&mut self, sheet: &Neighbour, margin: f64) {
        let (body, rule, frame) = (sheet.body, &sheet.rule, self.frame.mapped(sheet.map.as_ref()));
        let (low, mut near) = (rule.probe_height(), std::mem::take(&mut self.near));
        self.search(body, &frame, Heights { low, high: margin.max(low) }, &rule.precision, &mut near);
        for &index in near.iter().filter(|&&index| !rule.is_target(index)) {
            let facet = &body.facets[index];
            // Facets that follow one curve weave through each other without standing on anything.
            let is_lying = margin > 0.0 && facet.plane.normal.dot(frame.normal).abs() > LYING_COSINE;
            let Some(heights) = self.view(body, facet, &frame).filter(|_| !is_lying) else { continue };
            let first = self.dividers.len();
            self.dividers.extend(self.section(heights, &frame, low));
            let across = body.across(facet);
            for ((a, b), beyond) in edges(&self.corners).zip(across.last().into_iter().chain(across)) {
                let [a, b] = if a.z <= b.z { [a, b] } else { [b, a] };
                if *beyond as usize >= body.facets.len() && a.z < margin && b.z > low {
                    let at = |height: f64| a.lerp(b, (height - a.z) / (b.z - a.z));
                    let ends = [if a.z < low { at(low) } else { a }, if b.z > margin { at(margin) } else { b }];
                    self.dividers.push(ends.map(|end| end.truncate()));
                }
            }
            (first..self.dividers.len()).for_each(|divider| _ = self.add_edge(self.dividers[divider], None));
        }
        self.near = near;
    }

    pub fn dividers(&self) -> &[[DVec2; 2]] {
        &self.dividers
    }
}
