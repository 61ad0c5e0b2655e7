//! The curves of a profile, in a half-plane where x is the distance from the axis and y the height.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::geometry::edges;

/// A piece of a convex profile, which has its inside on the left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Curve {
    Segment([DVec2; 2]),
    /// Counter-clockwise between two angles, in radians.
    Arc {
        centre: DVec2,
        radius: f64,
        from: f64,
        to: f64,
    },
}

impl Curve {
    /// The sides of a polygon, less those that sweep no surface: without length, or on the axis.
    pub fn polygon(corners: &[DVec2]) -> Vec<Self> {
        let mut sides: Vec<_> = edges(corners).collect();
        sides.rotate_left(1);
        sides.into_iter().filter(|(a, b)| a != b && a.x + b.x > 0.0).map(|(a, b)| Self::Segment([a, b])).collect()
    }

    /// The area that the curve sweeps in one radian.
    pub fn swept_area(&self) -> f64 {
        match *self {
            Self::Segment([a, b]) => a.distance(b) * (a.x + b.x) / 2.0,
            Self::Arc { centre, radius, from, to } => {
                radius * (centre.x * (to - from) + radius * (to.sin() - from.sin()))
            }
        }
    }

    /// The area between the curve and the axis, negative where the curve runs down.
    pub fn enclosed_area(&self) -> f64 {
        match *self {
            Self::Segment([a, b]) => (b.y - a.y) * (a.x + b.x) / 2.0,
            Self::Arc { centre, radius, from, to } => {
                let up_to =
                    |angle: f64| radius * (centre.x * angle.sin() + radius * (angle + angle.sin() * angle.cos()) / 2.0);
                up_to(to) - up_to(from)
            }
        }
    }

    /// The outward normal at a point of the curve.
    pub fn normal(&self, point: DVec2) -> DVec2 {
        match *self {
            Self::Segment([a, b]) => (a - b).perp().normalize_or(DVec2::X),
            Self::Arc { centre, .. } => (point - centre).normalize_or(DVec2::X),
        }
    }

    /// Whether `point` is on the inner side of the whole line or circle.
    pub fn encloses(&self, point: DVec2) -> bool {
        match *self {
            Self::Segment([a, b]) => (b - a).perp_dot(point - a) > 0.0,
            Self::Arc { centre, radius, .. } => point.distance_squared(centre) < radius * radius,
        }
    }

    pub fn nearest(&self, point: DVec2) -> DVec2 {
        match *self {
            Self::Segment([a, b]) => a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)),
            Self::Arc { centre, radius, from, to } => {
                let direction = self.normal(point);
                let within = to - from >= TAU || (direction.to_angle() - from).rem_euclid(TAU) <= to - from;
                let nearer_end = || {
                    let [a, b] = [from, to].map(DVec2::from_angle);
                    if a.dot(direction) >= b.dot(direction) { a } else { b }
                };
                centre + if within { direction } else { nearer_end() } * radius
            }
        }
    }
}
