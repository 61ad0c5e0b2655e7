//! What a probe's hits mean at one place: which face comes first, and whether the surface there is only a sliver.

use glam::{DVec2, DVec3};

use super::contacts::Contacts;
use super::spans::Span;
use super::sweep::{Hit, Leg, Sweep};
use crate::clip::outranks;
use crate::geometry::{Frame, edges};
use crate::margins::{ACROSS_COSINE, CLOSING_COSINE, LYING_COSINE, MEETING_COSINE, PARALLEL_COSINE, TIP_OF_RADIUS};

#[derive(Clone, Copy, Debug)]
pub(super) enum Verdict {
    /// The surface is narrower there than the margin, and so is not in the design.
    Sliver,
    /// No face runs beside the stretch.
    Nothing,
    Meets(Partner),
}

/// The face in which the surface goes on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Partner {
    /// Its number among the neighbours, unless it is of the target itself.
    pub neighbour: Option<usize>,
    pub facet: usize,
    /// Its normal, and the point where it was met, in the target's coordinates.
    pub normal: DVec3,
    pub point: DVec3,
    /// Whether the air between the two is less than a half turn.
    pub is_concave: bool,
    /// Whether it stands on the cell, and does not just go on from it.
    pub stands: bool,
    /// Whether the probe went all the way round, as it does at the border of a sheet.
    pub is_behind: bool,
}

/// A stretch, as the probe sees it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub contacts: &'a Contacts<'a>,
    /// Its axes run along the stretch, into the cell, and along the cell's normal.
    pub frame: Frame,
    pub length: f64,
    /// The cell's corners.
    pub outline: &'a [DVec3],
    /// Whether it is a seam that its own body does not come near.
    pub is_plain: bool,
    pub tolerance: f64,
    pub flush: f64,
}

impl View<'_> {
    /// Whether the cell is wider than `radius` all along the stretch, but for the tips of its corners. Nothing can then
    /// close in on the stretch.
    pub fn is_deep(&self, radius: f64) -> bool {
        let inset = (TIP_OF_RADIUS * radius).min(0.5 * self.length);
        let points = [inset, self.length - inset].map(|place| self.frame.lift(DVec2::new(place, radius), 0.0));
        edges(self.outline).all(|(a, b)| {
            let inward = self.frame.normal.cross(b - a);
            inward.dot(points[0] - a).min(inward.dot(points[1] - a)) >= 0.0
        })
    }

    /// How far the cell goes inward from a place on the stretch.
    fn depth(&self, place: f64) -> f64 {
        let (start, inward) = (self.frame.lift(DVec2::new(place, 0.0), 0.0), self.frame.v);
        let sides = edges(self.outline).map(|(a, b)| (a, (b - a).cross(self.frame.normal)));
        let ahead = sides.filter(|(_, outward)| outward.dot(inward) > MEETING_COSINE * outward.dot(self.frame.u).abs());
        ahead.map(|(a, outward)| outward.dot(a - start) / outward.dot(inward)).fold(f64::INFINITY, f64::min)
    }

    /// Whether a hit really is a wall that narrows the cell beside the stretch. A hit within the cell is not, since the
    /// cell is exposed and undivided: it is rounding, or the far side of a partner that leans over the cell.
    pub fn is_wall(&self, wall: &Hit, hits: &[Hit]) -> bool {
        let middle = wall.ends[0].midpoint(wall.ends[1]);
        let within = 0.5 * self.depth(middle.x.clamp(0.0, self.length));
        let is_near_side =
            |hit: &Hit| hit.leg <= Leg::Over && hit.covers(middle.x) && hit.normal.dot(wall.normal) < -LYING_COSINE;
        let leans_over =
            || middle.y + middle.z * wall.normal.z / wall.normal.y < within && hits.iter().any(is_near_side);
        middle.y >= within && !(wall.leg == Leg::Over && leans_over())
    }

    /// Visits the parts of a span that all the `hits` cover, each with the hit that comes first there.
    pub fn first_hits<'h>(
        &self,
        [from, to]: Span,
        hits: impl Iterator<Item = &'h Hit> + Clone,
        radius: f64,
        mut visit: impl FnMut(Span, Option<&'h Hit>),
    ) {
        let first_at = |place: f64| hits.clone().reduce(|a, b| if self.is_before(b, a, place, radius) { b } else { a });
        match (first_at(from), first_at(to)) {
            (Some(a), Some(b)) if !std::ptr::eq(a, b) => {
                let [start, end] = [from, to].map(|place| a.way(place, radius) - b.way(place, radius));
                let crossing = from + (to - from) * if start * end < 0.0 { start / (start - end) } else { 0.5 };
                visit([from, crossing], Some(a));
                visit([crossing, to], Some(b));
            }
            (first, _) => visit([from, to], first),
        }
    }

    /// Whether the probe comes to one face before another. Of two that lie flush, it sees the one that is exposed.
    fn is_before(&self, a: &Hit, b: &Hit, place: f64, radius: f64) -> bool {
        let around = &self.contacts.around;
        let is_flush = a.neighbour != b.neighbour
            && a.normal.dot(b.normal) > PARALLEL_COSINE
            && (a.at(place) - b.at(place)).dot(a.normal).abs() <= self.flush;
        let instance = |hit: &Hit| hit.neighbour.map_or(around.target, |number| around.neighbours[number].instance);
        if is_flush { outranks(instance(a), instance(b)) } else { a.way(place, radius) < b.way(place, radius) }
    }

    pub fn verdict(&self, hit: Option<&Hit>, place: f64, sweep: &Sweep) -> Verdict {
        // A surface is measured from its partner, if a gap parts the two.
        let from = hit.filter(|hit| hit.leg == Leg::Over).map_or(0.0, |hit| hit.at(place).y.min(0.0));
        let closes_in = |wall: &Hit| wall.covers(place) && wall.at(place).y - from <= sweep.radius.max(self.tolerance);
        match hit {
            _ if sweep.walls.iter().any(closes_in) => Verdict::Sliver,
            Some(hit) if hit.leg == Leg::Up && hit.normal.y < CLOSING_COSINE => Verdict::Sliver,
            Some(hit) if hit.normal.x.abs() <= ACROSS_COSINE => {
                let (at, Frame { u, v, normal, .. }) = (hit.at(place), self.frame);
                Verdict::Meets(Partner {
                    neighbour: hit.neighbour,
                    facet: hit.facet,
                    normal: u * hit.normal.x + v * hit.normal.y + normal * hit.normal.z,
                    point: self.frame.lift(at.truncate(), at.z),
                    is_concave: hit.leg <= Leg::Over || (hit.leg == Leg::Down && hit.normal.y > 0.0),
                    stands: hit.leg <= Leg::Over && hit.normal.z < LYING_COSINE,
                    is_behind: hit.leg == Leg::Back,
                })
            }
            _ => Verdict::Nothing,
        }
    }
}
