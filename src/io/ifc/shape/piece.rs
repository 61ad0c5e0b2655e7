//! A smooth piece of a curve, and how many chords it needs. A share of 0 is its start, and one of 1 its end.

use std::f64::consts::TAU;
use std::rc::Rc;

use glam::DVec3;

use super::source::Source;
use super::spline::Spline;
use crate::margins::readers::ifc::{FACET_TURN, MAX_CHORDS, SAG, STRAIGHT_SPLINE};

#[derive(Clone)]
pub(super) enum Basis {
    Line {
        origin: DVec3,
        step: DVec3,
    },
    /// With its two semi-axes. Its parameter is an angle.
    Conic {
        centre: DVec3,
        x: DVec3,
        y: DVec3,
    },
    Spline(Rc<Spline>),
}

#[derive(Clone)]
pub(super) struct Piece {
    pub basis: Basis,
    pub from: f64,
    pub to: f64,
    /// How much of the whole curve's parameter it takes, as the file counts that.
    pub span: f64,
}

/// How finely arcs are cut into chords.
#[derive(Clone, Copy)]
pub(super) struct Fineness {
    /// In radians.
    pub step: f64,
    /// The fewest chords of an arc.
    pub least: f64,
    /// How far a chord may lie from its arc, and the area that an arc's chords may cut off. A whole circle is exempt.
    pub sag: f64,
    pub loss: f64,
}

impl Fineness {
    pub fn new(source: &Source) -> Self {
        Self { step: FACET_TURN, least: 2.0, sag: source.millimetres(SAG), loss: f64::INFINITY }
    }

    /// The chords of an arc.
    pub fn chords(&self, radius: f64, angle: f64) -> usize {
        let by_size = (radius / (8.0 * self.sag)).max(radius * radius * angle / (12.0 * self.loss)).sqrt() * angle;
        let by_size = if angle > TAU - 1e-6 { 0.0 } else { by_size };
        ((angle / self.step).max(by_size).max(self.least).min(MAX_CHORDS) - 0.01).ceil() as usize
    }
}

impl Piece {
    pub fn line(from: DVec3, to: DVec3) -> Self {
        Self { basis: Basis::Line { origin: from, step: to - from }, from: 0.0, to: 1.0, span: 1.0 }
    }

    pub fn arc(centre: DVec3, x: DVec3, y: DVec3, angle: f64) -> Self {
        Self { basis: Basis::Conic { centre, x, y }, from: 0.0, to: angle, span: angle }
    }

    fn parameter(&self, share: f64) -> f64 {
        self.from + (self.to - self.from) * share
    }

    pub fn at(&self, share: f64) -> DVec3 {
        let t = self.parameter(share);
        match &self.basis {
            Basis::Line { origin, step } => origin + step * t,
            Basis::Conic { centre, x, y } => centre + x * t.cos() + y * t.sin(),
            Basis::Spline(spline) => spline.at(t),
        }
    }

    pub fn tangent(&self, share: f64) -> DVec3 {
        let (t, sense) = (self.parameter(share), self.to - self.from);
        let along = match &self.basis {
            Basis::Line { step, .. } => step * sense,
            Basis::Conic { x, y, .. } => (y * t.cos() - x * t.sin()) * sense,
            Basis::Spline(_) => self.at((share + 1e-5).min(1.0)) - self.at((share - 1e-5).max(0.0)),
        };
        along.normalize_or_zero()
    }

    /// Exact for lines and circles.
    pub fn length(&self) -> f64 {
        match &self.basis {
            Basis::Line { step, .. } => step.length() * (self.to - self.from).abs(),
            Basis::Conic { x, y, .. } if (x.length() / y.length() - 1.0).abs() < 1e-9 => {
                x.length() * (self.to - self.from).abs()
            }
            _ => (0..16).map(|step| f64::from(step) / 16.0).map(|at| self.at(at).distance(self.at(at + 0.0625))).sum(),
        }
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        let span = self.span * (to - from).abs();
        Self { basis: self.basis.clone(), from: self.parameter(from), to: self.parameter(to), span }
    }

    pub fn chords(&self, fineness: &Fineness) -> usize {
        match &self.basis {
            Basis::Line { .. } => 1,
            Basis::Conic { x, y, .. } => {
                let (long, short) = (x.length().max(y.length()), x.length().min(y.length()));
                // A slender ellipse does most of its turning at its tips.
                let step = fineness.step / (long / short / 2.0).clamp(1.0, 4.0);
                Fineness { step, ..*fineness }.chords(long, (self.to - self.from).abs())
            }
            Basis::Spline(_) => {
                let tangents: Vec<_> = (0..=8).map(|step| self.tangent(f64::from(step) / 8.0)).collect();
                let angle = 8.0 * tangents.array_windows().map(|[a, b]| a.distance(*b)).fold(0.0, f64::max);
                let fineness = Fineness { least: fineness.least.min(4.0), ..*fineness };
                if angle < STRAIGHT_SPLINE { 1 } else { fineness.chords(self.length() / angle, angle) }
            }
        }
    }

    /// The share at which it is nearest to a point.
    pub fn nearest(&self, point: DVec3) -> f64 {
        let share = |t: f64| (t - self.from) / (self.to - self.from);
        let closer = |a: &f64, b: &f64| self.at(*a).distance(point).total_cmp(&self.at(*b).distance(point));
        match &self.basis {
            Basis::Line { origin, step } => share((point - origin).dot(*step) / step.length_squared()),
            Basis::Conic { centre, x, y } => {
                let [cos, sin] = [x, y].map(|axis| (point - centre).dot(*axis) / axis.length_squared());
                let middle = self.parameter(0.5);
                share(middle + (sin.atan2(cos) - middle + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0)
            }
            Basis::Spline(_) => {
                let best = (0..=16).map(|step| f64::from(step) / 16.0).min_by(closer).unwrap_or(0.0);
                (5..40).fold(best, |best, halvings| {
                    let step = 0.5f64.powi(halvings);
                    [best, (best - step).max(0.0), (best + step).min(1.0)].into_iter().min_by(closer).unwrap_or(best)
                })
            }
        }
    }
}
