//! A surface as a map from two parameters to space, and the way back by the Gauss-Newton method.
//!
//! Cylinders, spheres and tori are curves that are turned about an axis. The normal is the cross product of the two
//! parameters' directions, as in the schema.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DMat2, DQuat, DVec2, DVec3};
use ifc_lite_core::IfcType;

use super::curve::Curve;
use super::curves::curve;
use super::piece::{Basis, Piece};
use super::source::{Record, Source};
use super::spline::Patch;
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::SAME;

/// One of the two parameters.
pub(super) struct Axis {
    /// Rising values over its range, between which the surface is simple.
    pub breaks: Vec<f64>,
    pub ends: Ends,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ends {
    Bounded,
    /// It goes on straight past its range.
    Endless,
    /// It comes round to where it began.
    Joined,
}

impl Axis {
    fn even(count: u32, range: f64, ends: Ends) -> Self {
        Self { breaks: (0..=count).map(|step| f64::from(step) * range / f64::from(count)).collect(), ends }
    }

    fn along(curve: &Curve) -> Self {
        let (ends, steps) = match &curve.pieces[..] {
            [Piece { basis: Basis::Line { .. }, .. }] => (Ends::Endless, 1),
            [_] => (Ends::Bounded, 16),
            _ => (Ends::Bounded, 4),
        };
        Self::even(steps * curve.end() as u32, curve.end(), if curve.is_closed() { Ends::Joined } else { ends })
    }

    pub fn start(&self) -> f64 {
        self.breaks[0]
    }

    pub fn range(&self) -> f64 {
        self.breaks[self.breaks.len() - 1] - self.start()
    }

    pub fn period(&self) -> Option<f64> {
        (self.ends == Ends::Joined).then(|| self.range())
    }

    /// The value for the same place that is nearest to `other`.
    pub fn near(&self, value: f64, other: f64) -> f64 {
        self.period().map_or(value, |period| value + ((other - value) / period).round() * period)
    }

    fn limited(&self, value: f64) -> f64 {
        if self.ends == Ends::Bounded { value.max(self.start()).min(self.start() + self.range()) } else { value }
    }

    fn wrapped(&self, value: f64) -> f64 {
        self.period().map_or(self.limited(value), |period| self.start() + (value - self.start()).rem_euclid(period))
    }
}

pub(super) struct Surface {
    map: Box<dyn Fn(DVec2) -> DVec3>,
    frame: DAffine3,
    pub axes: [Axis; 2],
    /// The middle of each cell between the breaks, from which a search may start.
    seeds: Vec<(DVec2, DVec3)>,
    /// Points nearer than this are one.
    pub same: f64,
}

impl Surface {
    pub fn read(record: &Record) -> Built<Self> {
        use IfcType::*;
        let metre = record.source.millimetres(1000.0);
        let round = |centre, radius: f64| Piece::arc(centre, DVec3::X * radius, DVec3::Z * radius, TAU);
        let about_z = |piece: Piece| revolved(Curve::single(piece), DAffine3::IDENTITY);
        let generatrix = || match record.child(0)? {
            profile if profile.is(IfcParameterizedProfileDef) => Err(profile.unsupported()),
            profile => curve(&profile.child(2)?),
        };
        let ((map, axes), frame) = match record.entity.ifc_type {
            IfcRectangularTrimmedSurface | IfcCurveBoundedSurface | IfcCurveBoundedPlane => {
                return Self::read(&record.child(0)?);
            }
            IfcPlane => {
                (extruded(Curve::single(Piece::line(DVec3::ZERO, DVec3::X * metre)), DVec3::Y * metre), Some(0))
            }
            IfcCylindricalSurface => {
                let foot = DVec3::X * record.positive(1)?;
                (about_z(Piece::line(foot, foot + DVec3::Z * metre)), Some(0))
            }
            IfcSphericalSurface => {
                (about_z(Piece { from: -PI / 2.0, to: PI / 2.0, ..round(DVec3::ZERO, record.positive(1)?) }), Some(0))
            }
            IfcToroidalSurface => (about_z(round(DVec3::X * record.positive(1)?, record.positive(2)?)), Some(0)),
            IfcSurfaceOfRevolution => (revolved(generatrix()?, record.frame(2)?), Some(1)),
            IfcSurfaceOfLinearExtrusion => {
                (extruded(generatrix()?, record.direction(2)?.unwrap_or(DVec3::Z) * metre), Some(1))
            }
            IfcBSplineSurfaceWithKnots | IfcRationalBSplineSurfaceWithKnots => {
                (patch(Patch::read(record)?, record.source), None)
            }
            _ => return Err(record.unsupported()),
        };
        let frame = frame.map_or(Ok(DAffine3::IDENTITY), |index| record.frame(index))?;
        let [us, vs] =
            axes.each_ref().map(|axis| axis.breaks.array_windows().map(|[a, b]| a.midpoint(*b)).collect::<Vec<_>>());
        record.source.spend(us.len().saturating_mul(vs.len()) / 4)?;
        let places = us.iter().flat_map(|&u| vs.iter().map(move |&v| DVec2::new(u, v)));
        let seeds = places.map(|place| (place, frame.transform_point3(map(place)))).collect();
        Ok(Self { map, frame, axes, seeds, same: 10.0 * record.source.millimetres(SAME) })
    }

    pub fn at(&self, place: DVec2) -> DVec3 {
        self.frame
            .transform_point3((self.map)(DVec2::new(self.axes[0].wrapped(place.x), self.axes[1].wrapped(place.y))))
    }

    /// The derivative by one parameter.
    pub fn slope(&self, place: DVec2, axis: usize) -> DVec3 {
        let (mut low, mut high, along) = (place, place, &self.axes[axis]);
        let step = along.range() * if along.ends == Ends::Endless { 1.0 } else { 1e-6 };
        (low[axis], high[axis]) = (along.limited(place[axis] - step), along.limited(place[axis] + step));
        (self.at(high) - self.at(low)) / (high[axis] - low[axis])
    }

    pub fn normal(&self, place: DVec2) -> Option<DVec3> {
        self.slope(place, 0).cross(self.slope(place, 1)).try_normalize()
    }

    /// Whether one parameter makes no difference at a place, as at a pole or a cone's tip.
    pub fn is_pole(&self, place: DVec2, axis: usize) -> bool {
        let (along, point) = (&self.axes[axis], self.at(place));
        let stays = |share: f64| {
            let mut other = place;
            other[axis] = along.start() + share * along.range();
            self.at(other).distance(point) < self.same
        };
        along.ends != Ends::Endless && [0.1, 0.45, 0.8].into_iter().all(stays)
    }

    /// The place that is nearest to a point, and how far from it that is. `hint` is a place nearby.
    pub fn locate(&self, point: DVec3, hint: Option<DVec2>, source: &Source) -> Built<(DVec2, f64)> {
        let hinted = hint.map(|hint| self.approach(point, hint));
        if let Some(found) = hinted.filter(|found| found.1 < self.same) {
            return Ok(found);
        }
        source.spend(self.seeds.len() / 256)?;
        let seed = self.seeds.iter().min_by(|a, b| a.1.distance_squared(point).total_cmp(&b.1.distance_squared(point)));
        let found = self.approach(point, seed.map_or(DVec2::ZERO, |seed| seed.0));
        Ok(hinted.filter(|hinted| hinted.1 < found.1 + self.same).unwrap_or(found))
    }

    fn approach(&self, point: DVec3, mut place: DVec2) -> (DVec2, f64) {
        let mut miss = point - self.at(place);
        for _ in 0..40 {
            let [u, v] = [0, 1].map(|axis| self.slope(place, axis));
            // The small addition leaves a parameter alone where it makes no difference.
            let [uu, vv] = [(u, 0), (v, 1)]
                .map(|(d, axis)| d.length_squared() + (1e-3 * self.same / self.axes[axis].range()).powi(2));
            let step =
                DMat2::from_cols_array(&[uu, u.dot(v), u.dot(v), vv]).inverse() * DVec2::new(u.dot(miss), v.dot(miss));
            let tries = (0..12).map(|halvings| {
                let next = place + step * 0.5f64.powi(halvings);
                let next = DVec2::new(self.axes[0].limited(next.x), self.axes[1].limited(next.y));
                (next, point - self.at(next))
            });
            let Some((next, left)) = tries.into_iter().find(|(_, left)| left.length() < miss.length()) else { break };
            let moved = left.distance(miss);
            (place, miss) = (next, left);
            if moved.min(miss.length()) < 1e-5 * self.same {
                break;
            }
        }
        (place, miss.length())
    }
}

type Parts = (Box<dyn Fn(DVec2) -> DVec3>, [Axis; 2]);

/// A curve that is turned about a frame's z axis.
fn revolved(curve: Curve, frame: DAffine3) -> Parts {
    let (axes, origin) = ([Axis::even(16, TAU, Ends::Joined), Axis::along(&curve)], frame.translation);
    (Box::new(move |at| origin + DQuat::from_axis_angle(frame.z_axis, at.x) * (curve.at(at.y) - origin)), axes)
}

fn extruded(curve: Curve, step: DVec3) -> Parts {
    let axes = [Axis::along(&curve), Axis::even(1, 1.0, Ends::Endless)];
    (Box::new(move |at| curve.at(at.x) + step * at.y), axes)
}

fn patch(patch: Patch, source: &Source) -> Parts {
    let mut axes = patch.bases.each_ref().map(|basis| {
        let knots = basis.knots();
        let steps = if knots.len() < 5 { 8 } else { 2 };
        let between = |&[a, b]: &[f64; 2]| (0..steps).map(move |step| a + (b - a) * f64::from(step) / f64::from(steps));
        let breaks = knots.array_windows().flat_map(between).chain(knots.last().copied()).collect();
        Axis { breaks, ends: Ends::Bounded }
    });
    for (axis, other) in [(0, 1), (1, 0)] {
        let at = |own: f64, across: f64| patch.at(DVec2::AXES[axis] * own + DVec2::AXES[other] * across);
        let (start, end) = (axes[axis].start(), axes[axis].start() + axes[axis].range());
        let meets = |&across: &f64| at(start, across).distance(at(end, across)) < 10.0 * source.millimetres(SAME);
        if axes[other].breaks.iter().all(meets) {
            axes[axis].ends = Ends::Joined;
        }
    }
    (Box::new(move |at| patch.at(at)), axes)
}
