//! Finishing the stretches of an obstacle's edge from which no other obstacle goes on.
//!
//! Where the surface folds back, as at the free border of a sheet, the stretch gets a *rim*. Whether a throat can lie
//! somewhere is judged by normals, and air flows around such an edge in directions far from both of its own. A rim is
//! an obstacle without width that gives it a third, as the edge face of a plate would.
//!
//! Where the surface just ends, it does so at a slit that counts as closed, such as that between two facetings of one
//! curve. The stretch gets a *plug*, which carries the obstacle on across the slit.

use glam::DVec3;

use super::obstacles::{OPPOSED, Obstacles};
use super::polygons::{Obstacle, Polygons};
use crate::error::Result;
use crate::geometry::{Aabb, Plane, edges};
use crate::work::Task;

/// The obstacles in one task.
const BATCH: usize = 256;
/// A stretch gets this many plugs, since a slit between facets tapers.
const PLUGS: usize = 4;
/// A plug is this many times as wide as its slit was measured, which may not have been straight across.
const OVERLAP: f64 = 1.25;
/// An obstacle is across a slit if the way to it has at least this cosine to the direction in which the edge faces.
const AHEAD: f64 = 0.5;

/// The rims of all obstacles, and plugs for the slits of up to `widest_slit`.
pub(super) fn finish(obstacles: &Obstacles, widest_slit: f64, task: &Task) -> Result<Vec<Polygons>> {
    task.map_with(obstacles.len().div_ceil(BATCH), Vec::new, |near, batch| {
        let mut added = Polygons::default();
        for index in (batch * BATCH..obstacles.len()).take(BATCH) {
            task.check()?;
            let obstacle = obstacles.get(index);
            for (a, b) in edges(obstacle.corners)
                .filter(|(a, b)| obstacle.corners.len() > 2 && a.distance(*b) > obstacles.tolerance)
            {
                near.clear();
                let bounds = Aabb::around([a, b]).padded(obstacles.tolerance);
                obstacles
                    .tree
                    .for_each_in(&bounds, |other| near.extend((other != index).then(|| obstacles.get(other))));
                let outward = (b - a).cross(obstacle.normal).normalize();
                let is_folded = |other: &&Obstacle| other.normal.dot(obstacle.normal) < OPPOSED;
                if near.iter().filter(is_folded).any(|other| stretch_on(other, [a, b], obstacles.tolerance).is_some()) {
                    let onward = near.iter().filter(|other| !is_folded(other));
                    uncovered([a, b], onward, obstacles.tolerance)
                        .into_iter()
                        .for_each(|ends| added.push(ends, outward));
                }
                if widest_slit > obstacles.tolerance {
                    for ends in uncovered([a, b], near.iter(), obstacles.tolerance) {
                        plug(ends, outward, obstacle.normal, obstacles, widest_slit, &mut added);
                    }
                }
            }
        }
        Ok(added)
    })
}

/// Adds the plugs of a stretch of edge that faces `outward`.
fn plug([a, b]: [DVec3; 2], outward: DVec3, normal: DVec3, obstacles: &Obstacles, widest: f64, added: &mut Polygons) {
    let at = |half_steps: usize| a.lerp(b, half_steps as f64 / (2 * PLUGS) as f64);
    let slit = |point: DVec3| {
        let mut width = widest;
        obstacles.tree.nearest(point, width * width, &mut |other| {
            let way = -obstacles.get(other).offset(point);
            if way.dot(outward) > (AHEAD * way.length()).max(obstacles.tolerance) {
                width = width.min(way.length());
            }
            width * width
        });
        if width < widest { width } else { 0.0 }
    };
    for first in (0..PLUGS).map(|plug| 2 * plug) {
        // A slit closes at the ends of its stretch, where the nearest obstacle ahead may be some other.
        let inner = (first..=first + 2).filter(|&step| step % (2 * PLUGS) != 0);
        let width = OVERLAP * inner.map(|step| slit(at(step))).fold(0.0, f64::max);
        if width > 0.0 {
            let (from, to) = (at(first), at(first + 2));
            added.push([to, from, from + outward * width, to + outward * width], normal);
        }
    }
}

/// The stretches of an edge that are farther than `tolerance` from some obstacles, and longer than that.
fn uncovered<'a>(
    [a, b]: [DVec3; 2],
    obstacles: impl Iterator<Item = &'a Obstacle<'a>>,
    tolerance: f64,
) -> Vec<[DVec3; 2]> {
    let mut covered = vec![(1.0, 1.0)];
    for stretch in obstacles.filter_map(|obstacle| stretch_on(obstacle, [a, b], tolerance)) {
        if stretch == (0.0, 1.0) {
            return Vec::new();
        }
        covered.push(stretch);
    }
    covered.sort_by(|p, q| p.0.total_cmp(&q.0));
    let (mut reached, mut stretches) = (0.0, Vec::new());
    for (from, to) in covered {
        stretches.extend(((from - reached) * a.distance(b) > tolerance).then(|| [a.lerp(b, reached), a.lerp(b, from)]));
        reached = to.max(reached);
    }
    stretches
}

/// The stretch of the segment from `a` to `b` that is within `tolerance` of an obstacle, as shares of its length.
fn stretch_on(obstacle: &Obstacle, [a, b]: [DVec3; 2], tolerance: f64) -> Option<(f64, f64)> {
    let sides =
        edges(obstacle.corners).map(|(p, q)| Plane::through(p, (q - p).cross(obstacle.normal).normalize_or_zero()));
    let (mut from, mut to) = (0.0f64, 1.0f64);
    for plane in [obstacle.plane(), obstacle.plane().flipped()].into_iter().chain(sides) {
        let (start, end) = (plane.height(a) - tolerance, plane.height(b) - tolerance);
        match (start > 0.0, end > 0.0) {
            (true, true) => return None,
            (true, false) => from = from.max(start / (start - end)),
            (false, true) => to = to.min(start / (start - end)),
            (false, false) => {}
        }
    }
    (from < to && obstacle.corners.len() > 2).then_some((from, to))
}
