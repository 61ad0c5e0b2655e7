//! Finding the tightest place on a way by the string method.
//!
//! Points along the way climb, and are spaced anew, until it lies on a ridge. Its lowest point is then a saddle.

use glam::DVec3;

use super::ball::Ball;
use super::climb::Climber;
use super::obstacles::Obstacles;
use crate::error::Result;
use crate::margins::roadmap::{BAND_PACE, BAND_SPACING};
use crate::work::Task;

/// Enough for the room to grow severalfold, and then to settle.
const SWEEPS: usize = 32;

/// The smallest ball on the ridge that a line climbs to. The line keeps `room` from the obstacles.
pub(super) fn tightest(mut line: Vec<DVec3>, room: f64, obstacles: &Obstacles, task: &Task) -> Result<Ball> {
    let (mut climber, mut best) = (Climber::new(obstacles, BAND_PACE), Ball::default());
    for _ in 0..SWEEPS {
        let (mut next, mut lowest) = (Vec::new(), Ball { centre: line[0], radius: f64::INFINITY });
        let (mut at, mut ahead) = (line[0], &line[..]);
        loop {
            task.check()?;
            let ball = climber.place(at);
            if ball.radius < lowest.radius {
                lowest = ball;
            }
            next.push(climber.step().unwrap_or(ball).centre);
            if ahead.is_empty() {
                break;
            }
            // Loops and zigzags within one spacing are cut short.
            let spacing = BAND_SPACING * ball.radius.max(room);
            while let [corner, rest @ ..] = ahead {
                let left = spacing - at.distance(ball.centre);
                if at.distance(*corner) > left {
                    at = at.move_towards(*corner, left);
                    break;
                }
                (at, ahead) = (*corner, rest);
            }
        }
        if lowest.radius > best.radius {
            best = lowest;
        }
        line = next;
    }
    Ok(best)
}
