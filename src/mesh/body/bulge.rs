//! The curved surface that a body's facets stand for: a local quadric fit.
//!
//! A facet's corners lie on the true surface, and so do those of the neighbours that turn gently away from it. A
//! quadratic height function is fitted through them by least squares, and says how far the surface bulges from the
//! facet at any point, and how sure that is.

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::facets::MAX_CORNERS;
use super::{Body, Facet};
use crate::geometry::polygon::widen;
use crate::geometry::{Frame, edges};
use crate::margins::faces::UNFOLDED_COSINE;
use crate::margins::{
    BULGE_ERROR, BULGE_ERROR_OF_GUESS, BULGE_ERROR_OF_MISFIT, FILLET_WIDTH, ROW_FAN, ROW_OF_LENGTH, STRAIGHT_WEIGHT,
};

/// The most neighbours that one fit looks at.
const RING: usize = 16;

impl Body {
    /// The true surface over a facet.
    pub fn bulge(&self, index: usize) -> Bulge {
        let facet = &self.facets[index];
        let mut bulge = Bulge::flat(self, facet);
        // The facets across its sides, and theirs that share a corner with it.
        let (mut ring, mut count) = ([index; RING], 1);
        for first in self.gentle_neighbours(index).map(|(_, first)| first) {
            let touches =
                |&other: &usize| self.corners(&self.facets[other]).iter().any(|c| self.corners(facet).contains(c));
            for other in
                [first].into_iter().chain(self.gentle_neighbours(first).map(|(_, second)| second).filter(touches))
            {
                if count < RING && !ring[..count].contains(&other) {
                    (ring[count], count) = (other, count + 1);
                }
            }
        }
        if count > 1 {
            bulge.fit(self, index, &ring[1..count]);
        }
        bulge
    }
}

/// The height of the true surface above a facet, as a function of a point in or near the facet.
///
/// It works in coordinates that make the facet round and about two wide, so that long thin facets are no special case.
#[derive(Clone, Debug)]
pub(crate) struct Bulge {
    centre: DVec3,
    /// The gradients of the two coordinates.
    axes: [DVec3; 2],
    corners: Vec<DVec2>,
    /// What is taken from the three quadratic terms so that they vanish at the corners, as far as a plane can do that:
    /// times one, times the first coordinate, and times the second.
    offsets: DMat3,
    /// The weights of the three quadratic terms.
    weights: DVec3,
    /// How far the neighbours' corners are from agreeing, as a height within the facet.
    pub misfit: f64,
    /// The edge that bulges most, from one end to the other, and the height over its middle.
    pub chord: (DVec3, f64),
    /// Whether the surface turns at more than one line. A single turn may as well be a knuckle between flat faces.
    pub goes_on_turning: bool,
    /// How far the fit is a guess, from zero to one: at the end of a curve, and toward the tip of a cone.
    guesswork: f64,
}

impl Bulge {
    pub fn height(&self, point: DVec3) -> f64 {
        self.weights.dot(self.terms(self.place(point)))
    }

    /// How far [`height`](Self::height) may be off at a point. At the corners it is right.
    ///
    /// A `second` opinion is the height over the middle of the chord as another faceting of the surface has it. Where
    /// the curvature changes, as at the end of a curve, either may be the better. Guesswork is allowed for only with one.
    pub fn doubt(&self, point: DVec3, second: Option<f64>) -> f64 {
        let (place, (_, most)) = (self.place(point), self.chord);
        let inward = self.corners.iter().fold(1.0, |least: f64, corner| least.min(corner.distance_squared(place)));
        let error = BULGE_ERROR + second.map_or(0.0, |_| BULGE_ERROR_OF_GUESS * self.guesswork);
        let dissent = second.map_or(0.0, |second| (second - most).abs().min(most.abs()));
        error * (self.height(point) * most).abs().sqrt()
            + (BULGE_ERROR_OF_MISFIT * self.misfit + dissent) * inward.sqrt()
    }

    /// The height that the surface would have over the middle of a chord, and that chord's length in facet widths.
    pub fn along(&self, chord: DVec3) -> (f64, f64) {
        let half = DVec2::from(self.axes.map(|axis| axis.dot(chord))) / 2.0;
        (-self.weights.dot(squares(half)), half.length())
    }

    fn flat(body: &Body, facet: &Facet) -> Self {
        let mut points = [DVec3::ZERO; MAX_CORNERS];
        points.iter_mut().zip(body.points(facet)).for_each(|(slot, point)| *slot = point);
        let points = &points[..body.corners(facet).len()];
        let (frame, centre, count) = (Frame::of(points, facet.plane.normal), body.centre(facet), points.len() as f64);
        // Gram-Schmidt over the corners makes each coordinate's mean square one, and their mean product zero.
        let mean =
            |a: DVec3, b: DVec3| points.iter().map(|&p| a.dot(p - centre) * b.dot(p - centre)).sum::<f64>() / count;
        let unit = |axis: DVec3| axis / mean(axis, axis).sqrt().max(f64::MIN_POSITIVE);
        let first = unit(frame.u);
        let axes = [first, unit(frame.v - first * mean(first, frame.v))];
        let corners: Vec<DVec2> = points.iter().map(|&p| axes.map(|axis| axis.dot(p - centre)).into()).collect();
        let offsets = corners.iter().map(|&corner| outer(squares(corner), DVec3::new(1.0, corner.x, corner.y)));
        let offsets = offsets.sum::<DMat3>() / count;
        Self {
            centre,
            axes,
            corners,
            offsets,
            weights: DVec3::ZERO,
            misfit: 0.0,
            chord: (DVec3::ZERO, 0.0),
            goes_on_turning: false,
            guesswork: 0.0,
        }
    }

    fn fit(&mut self, body: &Body, index: usize, ring: &[usize]) {
        let facet = &body.facets[index];
        let mut samples: Vec<(u32, DVec3, f64)> = Vec::with_capacity(RING);
        for &other in ring {
            let corners = body.corners(&body.facets[other]).iter();
            for &vertex in corners.filter(|vertex| !body.corners(facet).contains(vertex)) {
                let (point, height) = sample(body, [index, other], body.vertices[vertex as usize]);
                let place = self.place(point);
                // A flat face beside a fillet also turns gently into its neighbours, but they are far narrower.
                let beyond = |(a, b): (DVec2, DVec2)| (place - a).perp_dot(b - a) > 2.0 * FILLET_WIDTH * a.distance(b);
                if samples.iter().all(|sample| sample.0 != vertex) && edges(&self.corners).any(beyond) {
                    // Far corners say less.
                    let (terms, weight) = (self.terms(place), 3.0 / place.length().max(2.0));
                    let scale = weight / terms.length().max(1.0);
                    samples.push((vertex, terms * scale, height * scale));
                }
            }
        }
        if samples.is_empty() {
            return;
        }
        // The surface passes through the facet's own corners. Where the neighbours leave it open, as along a cylinder,
        // it is straight along the line about which they turn most.
        let hinges = ring.iter().map(|&other| facet.plane.normal.cross(body.facets[other].plane.normal));
        let hinge = hinges.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
        let least = hinge.length_squared() * FILLET_WIDTH * FILLET_WIDTH;
        let turns = |other: &usize| turns_again(body, facet, *other, hinge, least);
        self.goes_on_turning = ring.iter().any(turns);
        let points = samples.iter().map(|sample| body.vertices[sample.0 as usize]);
        let weight = if is_one_row(body, facet, hinge, points) { STRAIGHT_WEIGHT.recip() } else { STRAIGHT_WEIGHT };
        let straight = squares(DVec2::from(self.axes.map(|axis| axis.dot(hinge))).normalize_or_zero()) * weight;
        let guesses = DVec3::AXES.map(|axis| axis * STRAIGHT_WEIGHT * STRAIGHT_WEIGHT).into_iter().chain([straight]);
        let own = self.corners.iter().map(|&corner| self.terms(corner)).chain(guesses);
        let normal: DMat3 = own.chain(samples.iter().map(|sample| sample.1)).map(|terms| outer(terms, terms)).sum();
        let weights = normal.inverse() * samples.iter().map(|&(_, terms, height)| terms * height).sum::<DVec3>();
        if !weights.is_finite() {
            return;
        }
        let (squared, total) = samples.iter().fold((0.0, 0.0), |(squared, total), &(_, terms, height)| {
            (squared + (weights.dot(terms) - height).powi(2), total + terms.length_squared())
        });
        let middles = edges(&self.corners).map(|(a, b)| self.terms(a.midpoint(b)));
        let (mut most, mut next) = ((DVec3::ZERO, 0.0f64), 0.0f64);
        for ((a, b), middle) in edges(body.corners(facet)).zip(middles) {
            let edge = (body.vertices[b as usize] - body.vertices[a as usize], weights.dot(middle));
            (next, most) =
                (next.max(edge.1.abs().min(most.1.abs())), if edge.1.abs() > most.1.abs() { edge } else { most });
        }
        // Over a facet that tapers, as toward the tip of a cone, the height is not quadratic.
        let taper = 1.0 - next / most.1.abs().max(f64::MIN_POSITIVE);
        (self.weights, self.misfit, self.chord) = (weights, (squared / total).sqrt(), most);
        // At the end of a curve there are corners on one side only, and nothing shows how the curvature changes.
        let along = DVec2::from(self.axes.map(|axis| axis.dot(most.0))).normalize_or_zero();
        let (back, ahead) = samples
            .iter()
            .map(|sample| self.place(body.vertices[sample.0 as usize]).dot(along))
            .fold((0.0, 0.0), widen);
        let (first, last) = self.corners.iter().map(|corner| corner.dot(along)).fold((0.0, 0.0), widen);
        let surrounded = (first - back).min(ahead - last) > FILLET_WIDTH;
        self.guesswork = if surrounded { taper } else { 1.0 };
    }

    fn place(&self, point: DVec3) -> DVec2 {
        self.axes.map(|axis| axis.dot(point - self.centre)).into()
    }

    fn terms(&self, place: DVec2) -> DVec3 {
        squares(place) - self.offsets * DVec3::new(1.0, place.x, place.y)
    }
}

/// What a corner of a neighbour says of the parabola over a facet: a point, and the parabola's height there.
fn sample(body: &Body, [own, other]: [usize; 2], corner: DVec3) -> (DVec3, f64) {
    let (facet, neighbour) = (&body.facets[own], &body.facets[other]);
    let (height, cosine) = (facet.plane.height(corner), facet.plane.normal.dot(neighbour.plane.normal));
    let is_shared = |vertex: &&u32| body.corners(neighbour).contains(vertex);
    if cosine < UNFOLDED_COSINE
        && body.share_face(own, other)
        && let Some(&pivot) = body.corners(facet).iter().find(is_shared)
    {
        // So steep a neighbour does not stand out beyond the facet, and is unfolded into the facet's plane.
        let (pivot, hinge) = (body.vertices[pivot as usize], neighbour.plane.normal.cross(facet.plane.normal));
        let unfolded = DQuat::from_rotation_arc(neighbour.plane.normal, facet.plane.normal) * (corner - pivot);
        let width = unfolded.cross(hinge.normalize_or_zero()).length();
        return (pivot + unfolded, (4.0 * width * (cosine.acos() / 4.0).tan()).copysign(height));
    }
    // A circle falls away faster than a parabola, by about this cosine.
    (corner, height * cosine)
}

/// Whether the `points` all lie beside the facet, and none past its ends along `hinge`. They then say nothing of a curve
/// that way, although on a cone, whose rows fan out, a fit would read one from them.
fn is_one_row(body: &Body, facet: &Facet, hinge: DVec3, mut points: impl Iterator<Item = DVec3>) -> bool {
    let (along, centre) = (hinge.normalize_or_zero(), body.centre(facet));
    let (first, last) = body.points(facet).map(|corner| along.dot(corner - centre)).fold((0.0, 0.0), widen);
    points.all(|point| {
        let (ahead, aside) = (along.dot(point - centre), along.cross(point - centre).length());
        (first - ahead).max(ahead - last) <= ROW_OF_LENGTH * (last - first) + ROW_FAN * aside
    })
}

/// Whether a neighbour of `facet`, or one of that neighbour's, faces neither as the facet does nor as the one that it
/// turns most toward, about `hinge`. `least` is the square of the turn that counts.
fn turns_again(body: &Body, facet: &Facet, other: usize, hinge: DVec3, least: f64) -> bool {
    [other].into_iter().chain(body.gentle_neighbours(other).map(|(_, next)| next)).any(|other| {
        let turn = facet.plane.normal.cross(body.facets[other].plane.normal);
        turn.length_squared() > least && turn.distance_squared(hinge) > least
    })
}

/// The three quadratic terms, scaled so that their length does not depend on direction.
fn squares(place: DVec2) -> DVec3 {
    DVec3::new(place.x * place.x, std::f64::consts::SQRT_2 * place.x * place.y, place.y * place.y)
}

fn outer(column: DVec3, row: DVec3) -> DMat3 {
    DMat3::from_cols(column * row.x, column * row.y, column * row.z)
}
