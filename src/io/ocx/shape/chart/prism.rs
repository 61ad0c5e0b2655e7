//! A surface that is straight along one axis, such as a plane, a bilge, a camber or a corrugation.
//!
//! Seen along the axis, the contour runs out and back over one curve, the profile. So the contour alone gives the
//! surface, which unrolls without stretching, and takes one strip of triangles for each chord of the profile.

use glam::{DVec2, DVec3};

use super::view::View;
use super::{Chart, Spot};
use crate::error::Result;
use crate::geometry::vector_area;
use crate::io::ocx::shape::curve::{share_along, simplify};
use crate::io::ocx::shape::path::Path;
use crate::io::ocx::shape::polygon::sides;
use crate::margins::readers::ocx::{BRIDGE, PRISM_SLACK, SAME, SAME_AXIS, STRAIGHT, TUBE_GAP, TURNS_BACK};
use crate::work::Task;

/// How many of a contour's longest sides are tried for the axis.
const SIDES_TRIED: usize = 8;

/// A prism, and the rings of a contour in its chart.
type Unrolled = (Prism, Vec<Vec<DVec2>>);

/// x runs along the profile, and y along the axis.
pub struct Prism {
    axis: DVec3,
    /// It lies in a plane across the axis.
    profile: Path,
}

impl Prism {
    /// The plane from which no ring strays by more than `tolerance`, and the rings in it.
    pub fn plane(rings: &[Vec<DVec3>], tolerance: f64) -> Option<Unrolled> {
        let view = View::flat(rings, tolerance)?;
        let flat = rings.iter().map(|ring| ring.iter().map(|&point| view.flatten(point)).collect()).collect();
        Some((Self::of_view(&view)?, flat))
    }

    /// The plane of a view, with the same coordinates.
    pub fn of_view(view: &View) -> Option<Self> {
        let origin = view.point(DVec2::ZERO, 0.0);
        Some(Self { axis: view.y, profile: Path::new(&[origin, origin + view.x], SAME)? })
    }

    /// The prisms that hold a contour, the smoothest first. Their axes run along a side, or are the `likely` one.
    pub fn fits(rings: &[Vec<DVec3>], likely: Option<DVec3>, task: &Task) -> Result<Vec<Unrolled>> {
        let mut sides: Vec<_> = rings.iter().flat_map(|ring| sides(ring)).map(|(a, b)| b - a).collect();
        sides.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
        let mut fits: Vec<Unrolled> = Vec::new();
        for axis in sides.into_iter().take(SIDES_TRIED).chain(likely).filter_map(DVec3::try_normalize) {
            let ring = match rings {
                _ if fits.iter().any(|(prism, _)| prism.axis.cross(axis).length() < SAME_AXIS) => continue,
                [ring] => ring.clone(),
                [one, other] => slit(one, other, axis),
                _ => break,
            };
            fits.extend(Self::along(axis, &ring, task)?.map(|(prism, flat)| (prism, vec![flat])));
        }
        fits.sort_by(|(a, _), (b, _)| a.sharpness().total_cmp(&b.sharpness()));
        Ok(fits)
    }

    /// The length of the longest mitre.
    fn sharpness(&self) -> f64 {
        (0..self.profile.chords()).map(|point| self.mitre(point).length()).fold(0.0, f64::max)
    }

    fn along(axis: DVec3, ring: &[DVec3], task: &Task) -> Result<Option<(Self, Vec<DVec2>)>> {
        let closed = || ring.iter().chain(&ring[..1]);
        let seen: Vec<_> = closed().map(|&point| point - axis * (point - ring[0]).dot(axis)).collect();
        let travelled = travel(&seen);
        let by_travel = |&a: &usize, &b: &usize| travelled[a].total_cmp(&travelled[b]);
        let [first, last] =
            [(0..seen.len()).min_by(by_travel), (0..seen.len()).max_by(by_travel)].map(Option::unwrap_or_default);
        let slack = PRISM_SLACK * (travelled[last] - travelled[first]) + BRIDGE;
        if travelled[ring.len()].abs() > slack {
            return Ok(None);
        }
        let (mut outward, mut farthest) = (Vec::new(), f64::MIN);
        for step in 0..=first.abs_diff(last) {
            let index = if first < last { first + step } else { first - step };
            if travelled[index] > farthest + STRAIGHT {
                outward.push(seen[index]);
                farthest = travelled[index];
            }
        }
        // A shorter chord is the rounding of a corner, and would turn the mitre there any way.
        let Some(profile) = Path::new(&simplify(&outward, task)?, SAME) else { return Ok(None) };
        let mut flat = Vec::new();
        for (index, &point) in ring.iter().enumerate() {
            task.check()?;
            let locate = |seen: DVec3, travelled_there: f64| {
                let about = travelled_there - travelled[first];
                Some(profile.locate(seen, about - slack..=about + slack))
                    .filter(|&x| profile.at(x).distance(seen) <= SAME)
            };
            let middle = locate(seen[index].midpoint(seen[index + 1]), travelled[index].midpoint(travelled[index + 1]));
            let Some(x) = middle.and(locate(seen[index], travelled[index])) else { return Ok(None) };
            flat.push(DVec2::new(x, (point - profile.points[0]).dot(axis)));
        }
        Ok(Some((Self { axis, profile }, flat)))
    }

    /// The director at one of the profile's points.
    fn mitre(&self, point: usize) -> DVec3 {
        let chords = [point.saturating_sub(1), point.min(self.profile.chords() - 1)];
        let [before, after] = chords.map(|chord| self.profile.tangent(chord).cross(self.axis));
        (before + after) / (1.0 + before.dot(after).max(TURNS_BACK))
    }
}

impl Chart for Prism {
    fn flatten(&self, point: DVec3) -> DVec2 {
        let y = (point - self.profile.points[0]).dot(self.axis);
        DVec2::new(self.profile.locate(point - self.axis * y, f64::MIN..=f64::MAX), y)
    }

    fn lift(&self, flat: DVec2, near: DVec3, _: f64) -> Option<Spot> {
        Some(self.settle(flat, near))
    }

    fn settle(&self, flat: DVec2, _: DVec3) -> Spot {
        let chord = self.profile.chord_at(flat.x);
        let (start, end) = (self.profile.distances[chord], self.profile.distances[chord + 1]);
        let director =
            self.mitre(chord).lerp(self.mitre(chord + 1), ((flat.x - start) / (end - start)).clamp(0.0, 1.0));
        Spot { point: self.profile.at(flat.x) + self.axis * flat.y, director }
    }

    fn creases(&self) -> Option<&[f64]> {
        Some(&self.profile.distances[1..self.profile.chords()])
    }

    fn period(&self) -> Option<f64> {
        let (points, length) = (&self.profile.points, self.profile.length());
        (points[0].distance(points[points.len() - 1]) < TUBE_GAP * length).then_some(length)
    }
}

/// How far each point is from the first, counting the way back as negative. Steps too short to have a direction
/// leave it as it was.
fn travel(points: &[DVec3]) -> Vec<f64> {
    let (mut anchor, mut distance, mut heading, mut sense) = (points[0], 0.0, DVec3::ZERO, 1.0);
    let next = |&point: &DVec3| {
        let step = point - anchor;
        if step.length() < SAME {
            return distance + sense * step.dot(heading);
        }
        if step.normalize().dot(heading) < TURNS_BACK {
            sense = -sense;
        }
        (anchor, distance, heading) = (point, distance + sense * step.length(), step.normalize());
        distance
    };
    points.iter().map(next).collect()
}

/// The two ends of a tube as one contour, joined both ways along a slit.
fn slit(one: &[DVec3], other: &[DVec3], axis: DVec3) -> Vec<DVec3> {
    let mut other = other.to_vec();
    let turning = |ring: &[DVec3]| vector_area(ring.iter().copied()).dot(axis);
    if turning(one) * turning(&other) > 0.0 {
        other.reverse();
    }
    let across = |point: DVec3| (point - one[0]).reject_from_normalized(axis);
    let facing = |(index, (a, b))| {
        let point = DVec3::lerp(a, b, share_along(DVec3::ZERO, across(a), across(b)));
        (across(point).length(), index, point)
    };
    let (_, index, start) =
        sides(&other).enumerate().map(facing).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    [one, &[one[0], start], &other[index + 1..], &other[..=index], &[start]].concat()
}
