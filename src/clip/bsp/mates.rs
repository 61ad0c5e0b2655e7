//! The occluders for curved contact.

use super::{Bsp, Occluder, Probe};
use crate::clip::contact::Pairing;
use crate::clip::{Mating, Neighbour};
use crate::geometry::{Frame, edges};

impl<'a> Bsp<'a> {
    /// Adds the occluders for the mates among the `candidates`, and tells whether they stand for all of the neighbour.
    pub(super) fn hide_under_mates(
        &mut self,
        neighbour: &Neighbour<'a>,
        pairing: &Pairing,
        candidates: impl Iterator<Item = usize>,
        frame: &Frame,
    ) -> bool {
        self.mates.find(pairing, candidates);
        if self.mates.list.iter().any(|&(_, mating)| mating != Mating::Contact) {
            self.hide_by_rule(neighbour, frame);
            return true;
        }
        for position in 0..self.mates.list.len() {
            let facet = &neighbour.body.facets[self.mates.list[position].0];
            self.cutters.clear();
            if self.view(neighbour.body, facet, frame).is_some() {
                // It faces the polygon, so its corners run the other way round.
                self.shade_outline(!frame.is_mirrored());
            }
        }
        self.covered
    }

    /// A mate at another height can also uncover what the neighbour's facets would hide, which no shadow can do. So the
    /// polygon is cut wherever the answer may change, and the rule is asked for each cell.
    fn hide_by_rule(&mut self, neighbour: &Neighbour<'a>, frame: &Frame) {
        let (body, rule, mates) = (neighbour.body, &neighbour.rule, std::mem::take(&mut self.mates));
        let mut near = Vec::new();
        self.search(body, frame, rule.mate_heights(), &rule.precision, &mut near);
        for index in near {
            let (facet, mated) = (&body.facets[index], mates.get(index).is_some());
            let Some(heights) = self.view(body, facet, frame) else { continue };
            let hiding = rule.hiding_heights(index, facet.origin, facet.plane.normal.dot(frame.normal));
            for height in hiding.map(|hiding| hiding.low).into_iter().chain([rule.probe_height()]).filter(|_| !mated) {
                self.section(heights, frame, height).inspect(|&edge| _ = self.add_edge(edge, None));
            }
            if mated || hiding.is_some_and(|hiding| hiding.low <= heights.high && heights.low <= hiding.high) {
                let corners = std::mem::take(&mut self.corners);
                edges(&corners).for_each(|(a, b)| _ = self.add_edge([a.truncate(), b.truncate()], None));
                self.corners = corners;
            }
        }
        let by_rule = Some(Box::new((*rule, mates)));
        self.occluders.push(Occluder::Probe(self.probes.len()));
        self.probes.push(Probe { body, frame: *frame, height: 0.0, rect: self.rect, sided: false, by_rule });
    }
}
