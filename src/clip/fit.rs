//! Whether two bodies were designed to touch along a curve. It is decided once for the pair.
//!
//! A frame's foot, a doubler's edge, a pipe's end and a sheet's border are all *rims*: lines of sharp or free edges,
//! whose corners are points of the design. Two bodies are fitted if the corners of one's rim lie on the other's true
//! surface. The most that such a rim stands off the other's facets then gives the pair's margin. Within it the two are
//! in contact, and what is smaller is not in the design.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::Rule;
use crate::geometry::{Aabb, Mapped};
use crate::margins::{BESIDE_OF_HEIGHT, FITTED_SHARE, MARGIN_OF_MISMATCH};
use crate::mesh::{Body, Bulge, Form, Origin};
use crate::scene::Instance;

/// How a target and an occluder follow each other along curves.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fit {
    /// How far their facets can be apart where their true surfaces touch. It is zero if they do not, or if the tolerance
    /// covers it.
    pub margin: f64,
    /// Whether it is mainly the target's rim that lies on the occluder, as a frame's does on a shell.
    pub target_leads: bool,
    /// The vertices of the target's rims that lie on the occluder's true surface.
    pub corners: Vec<u32>,
}

impl Rule {
    /// How the two bodies that this rule is between fit each other. Either of the two finds the same.
    pub fn fit(&self, target: &Instance, occluder: &Instance) -> Fit {
        // A flat sheet has no sag, however coarsely its border follows a fine curve.
        let has_sheet = [target, occluder].iter().any(|instance| instance.body().form == Form::Sheet);
        if (self.sag == 0.0 && !has_sheet) || target.is_other_side_of(occluder) {
            return Fit::default();
        }
        let tolerance = self.precision.tolerance;
        let [own, other] =
            [[target, occluder], [occluder, target]].map(|pair| Trace::of(pair, tolerance + self.facet_error));
        let margin = own.mismatch.max(other.mismatch) * MARGIN_OF_MISMATCH;
        if !(own.is_fitted || other.is_fitted) || margin <= tolerance {
            return Fit::default();
        }
        Fit {
            margin,
            target_leads: (own.length, target.order()) > (other.length, occluder.order()),
            corners: own.corners,
        }
    }

    /// The margin of their [`fit`](Self::fit). It is cached.
    pub(super) fn margin(&self, target: &Instance, occluder: &Instance) -> f64 {
        target.margin_with(occluder, self.precision.tolerance, || self.fit(target, occluder).margin)
    }
}

/// The parts of one body's rims that lie on another's curved faces.
#[derive(Default)]
struct Trace {
    is_fitted: bool,
    length: f64,
    /// The farthest that it stands from the other's facets.
    mismatch: f64,
    corners: Vec<u32>,
}

/// A corner of a rim that is near a curved facet.
#[derive(Clone, Copy)]
struct Footing {
    facet: usize,
    height: f64,
    /// Whether it is on the true surface.
    is_on: bool,
}

/// An edge of a rim with both ends on the true surface, in the coordinates of the body that it lies on.
struct Chord {
    vertices: [u32; 2],
    ends: [DVec3; 2],
    footings: [Footing; 2],
}

impl Trace {
    fn of([rim, base]: [&Instance; 2], tolerance: f64) -> Self {
        if base.sag() == 0.0 {
            return Self::default();
        }
        let (body, map) = (rim.body(), rim.to_other(base));
        let bounds = base.body().bounds.padded(base.sag() + tolerance);
        let mut ground = Ground { body: base.body(), tolerance, bulges: FxHashMap::default() };
        let (mut footings, mut chords, mut near) = (FxHashMap::default(), Vec::new(), 0);
        body.tree.for_each_in(&bounds.mapped(base.to_other(rim).as_ref()), |index| {
            let facet = &body.facets[index];
            for (side, &across) in body.across(facet).iter().enumerate() {
                if (across as usize) < index || body.is_smooth(index, across as usize) {
                    continue;
                }
                let (vertices, ends) = (body.side(facet, side), body.side_points(facet, side));
                let ends = ends.map(|end| end.mapped(map.as_ref()));
                let mut footing =
                    |end: usize| *footings.entry(vertices[end]).or_insert_with(|| ground.under(ends[end]));
                if ends.iter().all(|&end| bounds.contains(end))
                    && let (Some(from), Some(to)) = (footing(0), footing(1))
                {
                    near += 1;
                    chords.extend((from.is_on && to.is_on).then_some(Chord { vertices, ends, footings: [from, to] }));
                }
            }
        });
        let mut trace = Self { is_fitted: chords.len() as f64 > FITTED_SHARE * f64::from(near), ..Self::default() };
        let is_on = |footing: &Option<Footing>| footing.is_some_and(|footing| footing.is_on);
        trace.corners.extend(footings.iter().filter(|(_, footing)| is_on(footing)).map(|(&vertex, _)| vertex));
        for (chord, sag) in chords.iter().zip(sags(&chords, body.curvature.rim_cosine)) {
            // A straight bar may also end on a curve at both ends, and stand well off it between them.
            if let Some(middle) = ground.height_of_middle(chord, sag) {
                trace.length += chord.ends[0].distance(chord.ends[1]);
                let heights = chord.footings.map(|footing| footing.height.abs());
                trace.mismatch = heights.into_iter().fold(trace.mismatch.max(middle), f64::max);
            }
        }
        trace
    }
}

/// For each chord, a bound on its sag from the rim's own curve, as the gentle turns at its ends show it.
fn sags(chords: &[Chord], least_cosine: f64) -> Vec<f64> {
    let mut ends: Vec<(u32, usize, DVec3)> = Vec::with_capacity(2 * chords.len());
    for (index, Chord { vertices, ends: [from, to], .. }) in chords.iter().enumerate() {
        ends.extend([(vertices[0], index, to - from), (vertices[1], index, from - to)]);
    }
    ends.sort_unstable_by_key(|&(vertex, index, _)| (vertex, index));
    let mut sags = vec![0.0f64; chords.len()];
    for meeting in ends.chunk_by(|a, b| a.0 == b.0) {
        for (&(_, index, own), &(_, _, other)) in meeting.iter().flat_map(|a| meeting.iter().map(move |b| (a, b))) {
            let next = -other.normalize_or_zero();
            if own.dot(next) >= least_cosine * own.length() {
                sags[index] = sags[index].max(own.cross(next).length() / 4.0);
            }
        }
    }
    sags
}

/// The body that a rim may lie on.
struct Ground<'a> {
    body: &'a Body,
    tolerance: f64,
    bulges: FxHashMap<usize, Bulge>,
}

impl Ground<'_> {
    /// A curved facet that a point is near to; if possible, one whose true surface it is on.
    fn under(&mut self, point: DVec3) -> Option<Footing> {
        let (body, tolerance, mut found) = (self.body, self.tolerance, None::<Footing>);
        body.tree.for_each_in(&Aabb::around([point]).padded(tolerance), |index| {
            let (facet, sag) = (&body.facets[index], body.sag(index));
            let height = facet.plane.height(point);
            if sag == 0.0 || height.abs() > sag + tolerance || found.is_some_and(|found| found.is_on) {
                return;
            }
            if self.is_over(index, point, height.abs()) {
                let is_at_corner =
                    body.points(facet).any(|corner| corner.distance_squared(point) <= tolerance * tolerance);
                let is_on = is_at_corner || self.is_on_border(index, point) || {
                    let bulge = self.bulges.entry(index).or_insert_with(|| body.bulge(index));
                    bulge.goes_on_turning
                        && (height - bulge.height(point)).abs() <= tolerance + bulge.doubt(point, None)
                };
                found = Some(Footing { facet: index, height, is_on });
            }
        });
        found
    }

    /// Whether a point is on the curve that a free edge of a facet is a chord of. The border's own corners show that
    /// curve better than the facets behind it do.
    fn is_on_border(&self, index: usize, point: DVec3) -> bool {
        let sides = self.body.across(&self.body.facets[index]).iter().enumerate();
        let free = sides.filter(|&(_, &across)| across as usize >= self.body.facets.len());
        free.filter_map(|(side, _)| self.body.on_rim(index, side, point))
            .any(|(on, doubt)| on.distance(point) <= self.tolerance + doubt)
    }

    /// Whether a point that is `height` from a facet's plane is over the part of the surface that the facet stands for.
    fn is_over(&self, index: usize, point: DVec3, height: f64) -> bool {
        let (body, facet) = (self.body, &self.body.facets[index]);
        body.across(facet).iter().enumerate().all(|(side, &across)| {
            let [from, to] = body.side_points(facet, side);
            let beyond = (to - from).cross(facet.plane.normal).dot(point - from);
            let is_within = |slack: f64| beyond <= 0.0 || beyond <= slack * from.distance(to);
            match body.facets.get(across as usize) {
                // A sheet's border is a chord of a curve too.
                None => is_within(self.tolerance + body.sag(index)),
                Some(_) if body.is_smooth(index, across as usize) => {
                    is_within(self.tolerance + BESIDE_OF_HEIGHT * height)
                }
                Some(end) => {
                    let slack = self.tolerance + body.sag(across as usize);
                    is_within(self.tolerance) || (is_within(slack + height) && end.plane.height(point).abs() <= slack)
                }
            }
        })
    }

    /// How far the middle of a chord with this `sag` is from the facets, unless the chord does not follow them.
    fn height_of_middle(&self, chord: &Chord, sag: f64) -> Option<f64> {
        let (body, middle) = (self.body, chord.ends[0].midpoint(chord.ends[1]));
        let [from, to] = chord.footings.map(|footing| footing.facet);
        let normal = (body.facets[from].plane.normal + body.facets[to].plane.normal).normalize_or_zero();
        let (limit, mut least) = (self.tolerance + sag + body.sag(from).max(body.sag(to)), f64::INFINITY);
        body.tree.for_each_in(&Aabb::around([middle]).padded(limit), |index| {
            let facet = &body.facets[index];
            if facet.origin == Origin::Given && facet.plane.normal.dot(normal) >= body.curvature.facing {
                least = least.min(body.nearest_on(facet, middle).distance(middle));
            }
        });
        (least <= limit).then_some(least)
    }
}
