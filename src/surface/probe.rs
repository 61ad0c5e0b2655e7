//! Where the surface goes on beyond an edge of a cell.
//!
//! This is the radial sort around an edge that boundary representations use, made at a distance. Seen along the edge,
//! a probe starts above the cell and goes round the edge through the air, on a square whose radius is the margin. The
//! first face that it runs into is the *partner*. It passes over any gap, step or sliver that is smaller than the
//! margin, so those make no line and let no air through.
//!
//! The square is swept along the whole edge, so that each face is met between two exact places.

use glam::{DVec2, DVec3};

use super::cells::{Cells, Stretch};
use super::contacts::Contacts;
use super::spans::{Span, overlay};
use super::sweep::{Hit, Leg, Sweep};
use crate::clip::outranks;
use crate::geometry::{Aabb, Frame, edges, turned};
use crate::margins::{ACROSS_COSINE, CLOSING_COSINE, CORNER_OF_RADIUS, LYING_COSINE, PARALLEL_COSINE, PROBE_OF_MARGIN};
use crate::mesh::{Exposure, Form};

/// What a probe finds along a part of a stretch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Finding {
    /// In lengths from the start of the stretch.
    pub span: Span,
    /// That of the probe.
    pub radius: f64,
    pub verdict: Verdict,
}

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

/// Its buffers are kept from one stretch to the next.
#[derive(Debug, Default)]
pub(super) struct Probe {
    /// Along the last stretch, in order.
    pub findings: Vec<Finding>,
    /// The widest margin within which something closes in on the last stretch or its ends; zero if nothing does.
    pub pinch: f64,
    near: Vec<usize>,
    sweep: Sweep,
    breaks: Vec<f64>,
    active: Vec<usize>,
    /// Where a fitted neighbour is within the pair's margin.
    fitted: Vec<Span>,
}

impl Probe {
    /// Whether a sheet may stand on a stretch.
    pub fn is_near_sheet(&mut self, stretch: &Stretch, contacts: &Contacts) -> bool {
        contacts.near(&Aabb::around(stretch.ends), &mut self.near);
        self.near.iter().any(|&number| contacts.is_sheet(number))
    }

    /// Probes a stretch, and tells whether that was needed. It is not for a seam that nothing comes near. One that
    /// `is_apart` from all fitted neighbours is probed at the tolerance alone.
    pub fn run(&mut self, stretch: &Stretch, is_apart: bool, cells: &Cells, contacts: &Contacts) -> bool {
        let (target, facet) = (contacts.around.target, cells.list[stretch.cell].facet);
        let is_crowded = |cell: usize| target.body().exposure(cells.list[cell].facet) == Exposure::Crowded;
        let is_plain = stretch.beyond.is_some_and(|beyond| !(is_crowded(stretch.cell) && is_crowded(beyond)));
        contacts.near(&Aabb::around(stretch.ends), &mut self.near);
        if is_plain && self.near.is_empty() {
            return false;
        }
        let ([a, b], normal) = (stretch.ends, target.body().facets[facet].plane.normal);
        let (along, length) = (b - a).normalize_and_length();
        let frame = Frame { origin: a, u: along, v: normal.cross(along), normal };
        let (mut reach, mut flush, mut margin) = (0.0f64, 0.0f64, 0.0f64);
        for number in self.near.iter().copied().chain([contacts.fits.len()]) {
            let other = contacts.around.neighbour(number, facet);
            // A gap is between the faces across the stretch just as well as above it.
            let across = contacts.around.neighbours.get(number).unwrap_or(&other).rule;
            let across = across.for_face(turned(frame.v, target.to_world()), target, other.instance).precision;
            reach = reach.max(other.rule.precision.reach).max(across.reach);
            flush = flush.max(other.rule.precision.flush);
            margin = margin.max(contacts.fits.get(number).map_or(0.0, |fit| fit.margin));
        }
        let view = View { contacts, frame, length, outline: cells.outline(stretch.cell), is_plain, reach, flush };
        self.findings.clear();
        self.fitted.clear();
        self.pinch = 0.0;
        let mut is_needed = false;
        if margin > reach && !is_apart && self.sweep_round(&view, margin) {
            let is_fitted = |hit: &&Hit| hit.neighbour.is_some_and(|number| contacts.fits[number].margin > 0.0);
            let all = self.sweep.hits.iter().chain(&self.sweep.walls).filter(is_fitted);
            self.fitted.extend(all.map(|hit| [hit.ends[0].x - margin, hit.ends[1].x + margin]));
            self.fitted.sort_by(|p, q| p[0].total_cmp(&q[0]));
            self.fitted.dedup_by(|next, kept| {
                let joins = next[0] <= kept[1];
                kept[1] = if joins { kept[1].max(next[1]) } else { kept[1] };
                joins
            });
            is_needed = self.judge(&view, true);
        }
        if !self.fitted.first().is_some_and(|&[from, to]| from <= 0.0 && to >= length) {
            if !self.sweep_round(&View { is_plain: is_plain && !is_needed, ..view }, reach) {
                return false;
            }
            is_needed |= self.judge(&view, false);
            self.findings.sort_by(|p, q| p.span[0].total_cmp(&q.span[0]));
        }
        self.carry_into_corners(reach);
        is_needed
    }

    /// Gathers what a probe for this margin runs into. It tells whether that is more than a seam's own two sides.
    fn sweep_round(&mut self, view: &View, margin: f64) -> bool {
        let around = &view.contacts.around;
        self.sweep.begin(view.length, margin * PROBE_OF_MARGIN, view.flush, around.target.precision.flatness);
        for &number in &self.near {
            let other = &around.neighbours[number];
            self.sweep.add(other.body, Some((number, other)), &view.frame);
        }
        if view.is_plain && self.sweep.hits.is_empty() && self.sweep.walls.is_empty() {
            return false;
        }
        // A convex body has nothing in front of its own face, and no rim within a cell.
        let is_met_above = |hit: &Hit| hit.leg <= Leg::Over && self.sweep.spans_all(hit);
        let is_deep = || [0.0, view.length].into_iter().all(|place| view.depth(place) > self.sweep.radius);
        if !(around.target.body().form == Form::Convex && self.sweep.hits.iter().any(is_met_above) && is_deep()) {
            self.sweep.add(around.target.body(), None, &view.frame);
            let is_real = |wall: &Hit| wall.rim.is_some_and(|rim| !view.contacts.is_fitted(rim));
            self.sweep.walls.retain(|wall| margin <= view.reach || !is_real(wall));
        }
        true
    }

    /// Adds the findings of the last sweep, either where a fitted neighbour is near or where none is. It tells whether
    /// there is any such place.
    fn judge(&mut self, view: &View, where_fitted: bool) -> bool {
        let Self { findings, pinch, sweep, breaks, active, fitted, .. } = self;
        let (radius, least, first) = (sweep.radius, view.contacts.around.target.precision.flatness, findings.len());
        sweep.walls.retain(|wall| view.is_wall(wall, &sweep.hits));
        sweep.hits.retain(|hit| hit.ends[1].x - hit.ends[0].x > least);
        sweep.hits.sort_by(|p, q| p.ends[0].x.total_cmp(&q.ends[0].x));
        let is_judged = |wall: &Hit| {
            !where_fitted || fitted.iter().any(|span| span[0] < wall.ends[1].x && wall.ends[0].x < span[1])
        };
        if sweep.walls.iter().any(is_judged) {
            *pinch = pinch.max(radius);
        }
        overlay([0.0, view.length], fitted.iter().map(|&span| (span, ())), 0.0, |[from, to], is_fitted| {
            if is_fitted.is_some() != where_fitted {
                return;
            }
            breaks.clear();
            let ends = sweep.hits.iter().chain(&sweep.walls).flat_map(|hit| hit.ends.map(|end| end.x));
            breaks.extend(ends.filter(|&place| from + least < place && place < to - least));
            breaks.sort_unstable_by(f64::total_cmp);
            breaks.dedup_by(|next, kept| *next - *kept <= least);
            let (mut start, mut waiting) = (from, 0);
            active.clear();
            for &end in breaks.iter().chain([&to]) {
                let middle = start.midpoint(end);
                while sweep.hits.get(waiting).is_some_and(|hit| hit.ends[0].x <= middle) {
                    active.push(waiting);
                    waiting += 1;
                }
                active.retain(|&index| sweep.hits[index].ends[1].x >= middle);
                view.first_hits([start, end], active.iter().map(|&index| &sweep.hits[index]), radius, |span, hit| {
                    let verdict = view.verdict(hit, span[0].midpoint(span[1]), sweep);
                    if matches!(verdict, Verdict::Sliver) {
                        *pinch = pinch.max(radius);
                    }
                    findings.push(Finding { span, radius, verdict });
                });
                start = end;
            }
        });
        findings.len() > first
    }

    /// Near its ends a probe runs into the corner, so what is found farther in holds there too.
    fn carry_into_corners(&mut self, reach: f64) {
        self.findings.dedup_by(|next, kept| {
            let is_same = match (kept.verdict, next.verdict) {
                (Verdict::Meets(a), Verdict::Meets(b)) => {
                    (a.neighbour, a.facet, a.is_concave) == (b.neighbour, b.facet, b.is_concave)
                }
                (Verdict::Meets(_), _) | (_, Verdict::Meets(_)) => false,
                _ => true,
            };
            if is_same {
                // The longer part's point is the farther from any corner.
                let is_longer = next.span[1] - next.span[0] > kept.span[1] - kept.span[0];
                *kept = Finding { span: [kept.span[0], next.span[1]], ..if is_longer { *next } else { *kept } };
            }
            is_same
        });
        let length = |finding: &Finding| finding.span[1] - finding.span[0];
        let is_corner = |finding: &Finding| {
            let scale = if matches!(finding.verdict, Verdict::Meets(_)) { reach } else { finding.radius };
            length(finding) <= CORNER_OF_RADIUS * scale
        };
        let is_line = |finding: &Finding| !is_corner(finding);
        let (Some(first), Some(last)) =
            (self.findings.iter().position(is_line), self.findings.iter().rposition(is_line))
        else {
            return;
        };
        let (start, end) = (self.findings[0].span[0], self.findings[self.findings.len() - 1].span[1]);
        self.findings.truncate(last + 1);
        self.findings[last].span[1] = end;
        self.findings[first].span[0] = start;
        self.findings.drain(..first);
    }
}

/// A stretch, as the probe sees it.
#[derive(Clone, Copy)]
struct View<'a> {
    contacts: &'a Contacts<'a>,
    /// Its axes run along the stretch, into the cell, and along the cell's normal.
    frame: Frame,
    length: f64,
    /// The cell's corners.
    outline: &'a [DVec3],
    /// Whether it is a seam that its own body does not come near.
    is_plain: bool,
    reach: f64,
    flush: f64,
}

impl View<'_> {
    /// How far the cell goes inward from a place on the stretch.
    fn depth(&self, place: f64) -> f64 {
        let (start, inward) = (self.frame.lift(DVec2::new(place, 0.0), 0.0), self.frame.v);
        let sides = edges(self.outline).map(|(a, b)| (a, (b - a).cross(self.frame.normal)));
        let ahead =
            sides.filter(|(_, outward)| outward.dot(inward) > CLOSING_COSINE * outward.dot(self.frame.u).abs() / 1e3);
        ahead.map(|(a, outward)| outward.dot(a - start) / outward.dot(inward)).fold(f64::INFINITY, f64::min)
    }

    /// Whether something that seems to close in on the stretch does so. What stands within the cell does not, since the
    /// cell is exposed and undivided. It is rounding, or the far side of a partner that leans over the cell.
    fn is_wall(&self, wall: &Hit, hits: &[Hit]) -> bool {
        let middle = wall.ends[0].midpoint(wall.ends[1]);
        let within = 0.5 * self.depth(middle.x.clamp(0.0, self.length));
        let is_near_side =
            |hit: &Hit| hit.leg <= Leg::Over && hit.covers(middle.x) && hit.normal.dot(wall.normal) < -LYING_COSINE;
        let leans_over =
            || middle.y + middle.z * wall.normal.z / wall.normal.y < within && hits.iter().any(is_near_side);
        middle.y >= within && !(wall.leg == Leg::Over && leans_over())
    }

    /// Visits the parts of a span that all the `hits` cover, each with the hit that comes first there.
    fn first_hits<'h>(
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

    fn verdict(&self, hit: Option<&Hit>, place: f64, sweep: &Sweep) -> Verdict {
        // A surface is measured from its partner, if a gap parts the two.
        let from = hit.filter(|hit| hit.leg == Leg::Over).map_or(0.0, |hit| hit.at(place).y.min(0.0));
        let closes_in = |wall: &Hit| wall.covers(place) && wall.at(place).y - from <= sweep.radius.max(self.reach);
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
