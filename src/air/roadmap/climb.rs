//! Steepest ascent on the distance to the obstacles, by a bundle method.
//!
//! The distance to one convex obstacle never falls below its tangent. A step is planned on the tangents of the few
//! obstacles that were met last. If another obstacle spoils it, that one joins them and the step is planned again.

use glam::DVec3;

use super::ball::Ball;
use super::obstacles::Obstacles;
use crate::margins::roadmap::{EQUALLY_NEAR, KEPT_PROMISE, LEAST_STRIDE, LEVEL_GAIN, STEEP_GAIN};

/// The obstacles that are remembered, and the plans that are tried for one step. A summit is held by four.
const BUNDLE: usize = 10;
/// Enough steps to cross any model, since strides grow with the room. It ends a crawl along a ridge that hardly rises.
const STEPS: usize = 96;

/// An obstacle near the climber.
#[derive(Clone, Copy, Debug)]
struct Contact {
    obstacle: usize,
    distance: f64,
    /// The direction in which that distance grows.
    away: DVec3,
}

/// A point that moves away from the obstacles. Each step stays inside the empty ball around the previous point.
#[derive(Debug)]
pub(super) struct Climber<'a> {
    obstacles: &'a Obstacles,
    /// A stride is this share of the distance to the obstacles: at most 1.
    pace: f64,
    ball: Ball,
    contacts: Vec<Contact>,
}

impl<'a> Climber<'a> {
    pub fn new(obstacles: &'a Obstacles, pace: f64) -> Self {
        Self { obstacles, pace, ball: Ball::default(), contacts: Vec::with_capacity(BUNDLE) }
    }

    /// Goes to `point`, and returns the largest empty ball around it.
    pub fn place(&mut self, point: DVec3) -> Ball {
        let (ball, obstacle) = self.probe(point);
        self.move_to(ball, obstacle);
        ball
    }

    /// Takes a step up, unless there is none.
    pub fn step(&mut self) -> Option<Ball> {
        for _ in 0..BUNDLE {
            let (point, gain) = self.plan()?;
            let (ball, obstacle) = self.probe(point);
            if ball.radius >= self.ball.radius + KEPT_PROMISE * gain {
                self.move_to(ball, obstacle);
                return Some(ball);
            }
            self.remember(obstacle);
        }
        None
    }

    /// The balls on the way up from `point`, the first being around it.
    pub fn ascent(mut self, point: DVec3) -> impl Iterator<Item = Ball> {
        let mut start = Some(point);
        std::iter::from_fn(move || start.take().map(|point| self.place(point)).or_else(|| self.step())).take(STEPS)
    }

    /// The largest empty ball around a point, and the obstacle that it touches.
    fn probe(&self, point: DVec3) -> (Ball, Option<usize>) {
        let nearest = self.obstacles.nearest(point, self.contacts.iter().map(|contact| contact.obstacle));
        let radius = nearest.map_or(f64::INFINITY, |(_, distance)| distance);
        (Ball { centre: point, radius }, nearest.map(|(obstacle, _)| obstacle))
    }

    fn move_to(&mut self, ball: Ball, touched: Option<usize>) {
        self.ball = ball;
        for index in 0..self.contacts.len() {
            self.contacts[index] = self.contact(self.contacts[index].obstacle);
        }
        self.remember(touched);
    }

    /// Adds an obstacle to the bundle, in place of the farthest if it is full.
    fn remember(&mut self, obstacle: Option<usize>) {
        let Some(obstacle) =
            obstacle.filter(|&obstacle| self.contacts.iter().all(|contact| contact.obstacle != obstacle))
        else {
            return;
        };
        if self.contacts.len() == BUNDLE {
            self.contacts.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            self.contacts.pop();
        }
        self.contacts.push(self.contact(obstacle));
    }

    fn contact(&self, index: usize) -> Contact {
        let obstacle = self.obstacles.get(index);
        let offset = obstacle.offset(self.ball.centre);
        Contact { obstacle: index, distance: offset.length(), away: offset.normalize_or(obstacle.normal) }
    }

    /// Where the tangents lead, and what they promise to gain.
    fn plan(&self) -> Option<(DVec3, f64)> {
        let Ball { centre, radius } = self.ball;
        let stride = (radius * self.pace).max(self.obstacles.tolerance * LEAST_STRIDE);
        let (mut best, mut gain) = (None, LEVEL_GAIN * stride);
        for margin in EQUALLY_NEAR {
            let nearest = self.contacts.iter().filter(|contact| contact.distance <= radius + margin * stride);
            let Some((direction, slope)) = steepest(nearest.map(|contact| contact.away)) else { continue };
            // The step ends where another obstacle's tangent comes down to the rising ones.
            let length = self.contacts.iter().fold(stride, |length, contact| {
                let closing = slope - contact.away.dot(direction);
                if closing > 0.0 { length.min((contact.distance - radius) / closing) } else { length }
            });
            if slope * length > gain {
                (best, gain) = (Some(centre + direction * length), slope * length);
            }
            if gain >= STEEP_GAIN * stride {
                break;
            }
        }
        best.map(|point| (point, gain))
    }
}

/// The direction whose least cosine with some unit vectors is greatest, and that cosine, if it is positive.
///
/// This is the centre of the smallest cap around them, found by exchanging the three or fewer that hold it.
fn steepest(vectors: impl Iterator<Item = DVec3> + Clone) -> Option<(DVec3, f64)> {
    let first = vectors.clone().next()?;
    let (mut basis, mut direction, mut promised) = ([first; 3], first, 1.0);
    for pivots in 0.. {
        let cosines = vectors.clone().map(|vector| (vector.dot(direction), vector));
        let (slope, worst) = cosines.min_by(|a, b| a.0.total_cmp(&b.0))?;
        if slope >= promised - LEVEL_GAIN || pivots == BUNDLE {
            return (slope > 0.0).then_some((direction, slope));
        }
        let [a, b, c] = basis;
        let caps = [(a, a), (b, b), (c, c), (a, b), (b, c), (c, a)].map(|(p, q)| {
            let axis = if p == q { p + worst } else { (p - worst).cross(q - worst) };
            let axis = (axis * axis.dot(worst).signum()).normalize_or_zero();
            ([worst, p, q], axis, [a, b, c, worst].iter().fold(1.0, |least, vector| axis.dot(*vector).min(least)))
        });
        (basis, direction, promised) = caps.into_iter().max_by(|p, q| p.2.total_cmp(&q.2)).filter(|cap| cap.2 > 0.0)?;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_way_out_of_a_corner_is_its_diagonal_and_there_is_none_between_opposite_obstacles() {
        let (direction, slope) = steepest(DVec3::AXES.into_iter()).unwrap();
        assert!(direction.distance(DVec3::ONE.normalize()) < 1e-12 && (slope - 3f64.sqrt().recip()).abs() < 1e-12);
        assert!(steepest([DVec3::X, DVec3::Y, -DVec3::X].into_iter()).is_none());
    }
}
