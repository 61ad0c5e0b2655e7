//! Where the surface goes on beyond an edge of a cell.
//!
//! This is the radial sort around an edge that boundary representations use, made at a distance. Seen along the edge,
//! a probe starts above the cell and goes round the edge through the air, on a square whose radius is the margin. The
//! first face that it runs into is the *partner*. It passes over any gap, step or sliver that is smaller than the
//! margin, so those make no line and let no air through.
//!
//! The square is swept along the whole edge, so that each face is met between two exact places.

use glam::DVec3;

use super::cells::{Cells, Stretch};
use super::contacts::Contacts;
use super::spans::{Span, overlay};
use super::sweep::{Hit, Sweep};
use super::verdict::{Verdict, View};
use crate::geometry::{Aabb, Frame, turned};
use crate::margins::{CLEAR_OF_TOLERANCE, CORNER_OF_RADIUS, PROBE_OF_MARGIN};
use crate::mesh::Exposure;

/// Why a stretch is probed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// The mesh ends there, as a sheet does.
    Free,
    /// What lies beyond is hidden, or it is a rim that lies on a fitted neighbour.
    Border,
    /// It is any other rim.
    Rim,
    /// It goes on smoothly, and has a line only if a sheet stands right there.
    Smooth,
}

/// What a probe finds along a part of a stretch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Finding {
    /// In lengths from the start of the stretch.
    pub span: Span,
    /// That of the probe.
    pub radius: f64,
    pub verdict: Verdict,
}

/// Its buffers are kept from one stretch to the next.
#[derive(Debug, Default)]
pub(super) struct Probe {
    /// Along the last stretch, in order.
    pub findings: Vec<Finding>,
    /// The widest margin within which something closes in on the last stretch or its ends; zero if nothing does.
    pub pinch: f64,
    /// The smallest radius that the last stretch was probed with.
    pub radius: f64,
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

    /// Probes a stretch, and tells whether that was needed. It is not for a seam that nothing comes near. A border has no
    /// findings if all the neighbours at it will be `probed_later`, and find what there is from their side.
    pub fn run(
        &mut self,
        stretch: &Stretch,
        ending: Ending,
        cells: &Cells,
        contacts: &Contacts,
        probed_later: &[bool],
    ) -> bool {
        let (target, facet) = (contacts.around.target, cells.list[stretch.cell].facet);
        let is_crowded = |cell: usize| target.body().exposure(cells.list[cell].facet) == Exposure::Crowded;
        let is_plain = stretch.beyond.is_some_and(|beyond| !(is_crowded(stretch.cell) && is_crowded(beyond)));
        if is_plain && contacts.fits.is_empty() {
            return false;
        }
        let ([a, b], normal) = (stretch.ends, target.body().facets[facet].plane.normal);
        let (along, length) = (b - a).normalize_and_length();
        // The search stops short of a seam's ends, to leave out bodies that only touch it there.
        let inset =
            along * if is_plain { (CLEAR_OF_TOLERANCE * target.precision.tolerance).min(0.5 * length) } else { 0.0 };
        contacts.near(&Aabb { min: (a + inset).min(b - inset), max: (a + inset).max(b - inset) }, &mut self.near);
        if is_plain && self.near.is_empty() {
            return false;
        }
        let frame = Frame { origin: a, u: along, v: normal.cross(along), normal };
        let own = target.body().precision;
        let (mut precision, mut margin) = (own, 0.0f64);
        for &number in &self.near {
            precision = precision.max(&contacts.around.neighbours[number].rule.precision);
            margin = margin.max(contacts.fits[number].margin);
        }
        // The finer precision of square faces has to hold both ways, since a gap may lie beside the stretch or above it.
        let is_square = |axis: DVec3| {
            let mut bodies =
                self.near.iter().map(|&number| contacts.around.neighbours[number].instance).chain([target]);
            bodies.all(|instance| instance.is_square_to(turned(axis, target.to_world())))
        };
        if precision.depends_on_slope() && is_square(normal) && is_square(frame.v) {
            precision = precision.where_square();
        }
        let (tolerance, flush, outline) = (precision.tolerance, precision.flush, cells.outline(stretch.cell));
        let view = View { contacts, frame, length, outline, is_plain, tolerance, flush };
        self.findings.clear();
        self.fitted.clear();
        (self.pinch, self.radius) = (0.0, tolerance * PROBE_OF_MARGIN);
        let is_border = ending == Ending::Border && stretch.beyond.is_none() && !is_crowded(stretch.cell);
        if is_border && margin <= tolerance && !self.near.is_empty() && view.is_deep(self.radius) {
            if self.near.iter().all(|&number| probed_later[number]) {
                return true;
            }
            self.sweep_neighbours(&view, tolerance, false);
            if let [hit] = self.sweep.hits[..]
                && self.sweep.spans_all(&hit)
            {
                let verdict = view.verdict(Some(&hit), 0.5 * length, &self.sweep);
                self.findings.push(Finding { span: [0.0, length], radius: self.radius, verdict });
                return true;
            }
        }
        let mut is_needed = false;
        if margin > tolerance && ending != Ending::Rim && self.sweep_round(&view, margin) {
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
            if !self.sweep_round(&View { is_plain: is_plain && !is_needed, ..view }, tolerance) {
                return false;
            }
            is_needed |= self.judge(&view, false);
            self.findings.sort_by(|p, q| p.span[0].total_cmp(&q.span[0]));
        }
        self.carry_into_corners(tolerance);
        is_needed
    }

    /// Gathers what a probe for this margin runs into. It tells whether that is more than a seam's own two sides.
    fn sweep_round(&mut self, view: &View, margin: f64) -> bool {
        self.sweep_neighbours(view, margin, true);
        if view.is_plain && self.sweep.hits.is_empty() && self.sweep.walls.is_empty() {
            return false;
        }
        self.sweep.add(view.contacts.around.target.body(), None, &view.frame);
        let is_real = |wall: &Hit| wall.rim.is_some_and(|rim| !view.contacts.is_fitted(rim));
        self.sweep.walls.retain(|wall| margin <= view.tolerance || !is_real(wall));
        true
    }

    /// Unless it looks `all_round`, the sweep finds only what the probe meets along the stretch itself.
    fn sweep_neighbours(&mut self, view: &View, margin: f64, all_round: bool) {
        let (around, radius) = (&view.contacts.around, margin * PROBE_OF_MARGIN);
        self.sweep.begin(view.length, radius, view.flush, around.target.precision.flatness, all_round);
        for &number in &self.near {
            let other = &around.neighbours[number];
            self.sweep.add(other.body, Some((number, other)), &view.frame);
        }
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
    fn carry_into_corners(&mut self, tolerance: f64) {
        self.findings.dedup_by(|next, kept| {
            let is_same = match (kept.verdict, next.verdict) {
                (Verdict::Meets(a), Verdict::Meets(b)) => {
                    (a.neighbour, a.facet, a.is_concave) == (b.neighbour, b.facet, b.is_concave)
                }
                (Verdict::Meets(_), _) | (_, Verdict::Meets(_)) => false,
                _ => true,
            };
            if is_same {
                // The longer part's finding is kept, since its point is farther from any corner.
                let is_longer = next.span[1] - next.span[0] > kept.span[1] - kept.span[0];
                *kept = Finding { span: [kept.span[0], next.span[1]], ..if is_longer { *next } else { *kept } };
            }
            is_same
        });
        let length = |finding: &Finding| finding.span[1] - finding.span[0];
        let is_corner = |finding: &Finding| {
            let scale = if matches!(finding.verdict, Verdict::Meets(_)) { tolerance } else { finding.radius };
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
