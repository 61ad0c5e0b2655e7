//! Giving the portions that have no component, such as the sides of a narrow gap, the one that is beside them.
//!
//! It spreads along the surface by a breadth-first search, so it never passes through a plate.

use std::collections::VecDeque;

use super::polygons::Obstacle;
use super::{CURE, Obstacles, Portion};
use crate::error::Result;
use crate::geometry::{Aabb, edges};
use crate::margins::PARALLEL_COSINE;
use crate::work::Task;

/// For the neighbours of one portion, in a list and as pairs.
const BYTES: f64 = 400.0;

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
