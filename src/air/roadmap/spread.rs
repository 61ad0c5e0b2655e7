//! Portions of obstacles, and the component of the air beside each.
//!
//! A portion without one, such as the side of a narrow gap, takes its neighbour's. Components spread along the surface
//! by a breadth-first search, so they never pass through a plate.

use std::collections::VecDeque;
use std::ops::Range;

use glam::DVec3;

use super::obstacles::Obstacles;
use super::polygons::{CURE, Obstacle};
use crate::error::Result;
use crate::geometry::{Aabb, edges};
use crate::margins::PARALLEL_COSINE;
use crate::work::Task;

/// For the neighbours of one portion, in a list and as pairs.
const BYTES: f64 = 400.0;

/// A connected part of the space in which the ball's centre can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Component(pub(super) u32);

impl Component {
    /// The one that goes on beyond the obstacles.
    pub const OUTSIDE: Self = Self(0);
}

/// A convex part of an obstacle.
#[derive(Clone, Debug)]
pub(crate) struct Portion {
    pub obstacle: usize,
    /// Empty where it is the whole obstacle.
    pub corners: Vec<DVec3>,
    /// `None` where neither it nor anything that it is joined to has room for the ball.
    pub component: Option<Component>,
}

impl Portion {
    /// The positions of one obstacle's portions, in a list that is in the order of the obstacles.
    pub fn of_obstacle(portions: &[Self], obstacle: usize) -> Range<usize> {
        let before = |limit: usize| portions.partition_point(|portion| portion.obstacle < limit);
        before(obstacle)..before(obstacle + 1)
    }

    pub(super) fn polygon<'a>(&'a self, obstacles: &'a Obstacles) -> Obstacle<'a> {
        let whole = obstacles.get(self.obstacle);
        if self.corners.is_empty() { whole } else { Obstacle { corners: &self.corners, ..whole } }
    }
}

pub(super) fn along_surface(
    portions: &mut [Portion],
    obstacles: &Obstacles,
    group: &(impl Fn(usize) -> Option<u64> + Sync),
    task: &Task,
) -> Result<()> {
    let (mut queue, bare): (VecDeque<usize>, VecDeque<usize>) =
        (0..portions.len()).partition(|&index| portions[index].component.is_some());
    let _claim = task.claim(bare.len() as f64 * BYTES, "dividing the walls of the air", CURE)?;
    let found = task.map(bare.len(), |index| Ok(neighbours(bare[index], portions, obstacles, group)))?;
    // A short edge finds the long one that it meets, and not the other way round, so each pair counts both ways.
    let mut beside = vec![Vec::new(); portions.len()];
    for (index, others) in bare.into_iter().zip(found) {
        task.check()?;
        others.iter().for_each(|&other| beside[other].push(index));
        beside[index].extend(others);
    }
    while let Some(from) = queue.pop_front() {
        task.check()?;
        for to in std::mem::take(&mut beside[from]) {
            if portions[to].component.is_none() {
                portions[to].component = portions[from].component;
                queue.push_back(to);
            }
        }
    }
    Ok(())
}

/// The portions of the same group that touch the middle of an edge of one, other than the back of its sheet.
fn neighbours(
    index: usize,
    portions: &[Portion],
    obstacles: &Obstacles,
    group: impl Fn(usize) -> Option<u64>,
) -> Vec<usize> {
    let (own, own_group) = (portions[index].polygon(obstacles), group(portions[index].obstacle));
    let mut found = Vec::new();
    for middle in edges(own.corners).map(|(a, b)| a.midpoint(b)) {
        let touches = |polygon: Obstacle| polygon.offset(middle).length() <= obstacles.tolerance;
        obstacles.tree.for_each_in(&Aabb::around([middle]).padded(obstacles.tolerance), |other| {
            let whole = obstacles.get(other);
            if other < obstacles.given
                && whole.normal.dot(own.normal) > -PARALLEL_COSINE
                && touches(whole)
                && group(other) == own_group
            {
                let parts = Portion::of_obstacle(portions, other);
                found.extend(parts.filter(|&part| part != index && touches(portions[part].polygon(obstacles))));
            }
        });
    }
    found
}
