//! Making [`Obstacles`], with extra ones along the edges where no other obstacle continues the surface.
//!
//! Where the surface folds back, as at the free border of a sheet, the edge gets a *rim*: an obstacle without width
//! whose normal points away from the edge. Narrow places are found by normals that face each other, and without a rim a
//! gap beside the sheet's border would have none.
//!
//! Where the surface just ends, it does so at a slit that counts as closed, such as that between two facetings of one
//! curve. The edge gets a *plug*, which carries the obstacle on across the slit.

use glam::DVec3;

use super::obstacles::{Faces, Obstacles};
use super::polygons::{CURE, Obstacle, Polygons};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Frame, Plane, edges, vector_area};
use crate::margins::roadmap::{AHEAD_COSINE, OPPOSED_COSINE, PLUG_OF_SLIT, SAME_CORNER, SQUARE_COSINE};
use crate::work::Task;

/// The obstacles in one task.
const BATCH: usize = 256;
/// A stretch gets this many plugs, since a slit between facets tapers.
const PLUGS: usize = 4;

impl Obstacles {
    /// From the surface of the air. Polygons that are within the `tolerance` of each other meet, and a slit of up to
    /// `widest_slit` where one meets nothing is stopped.
    pub fn new(given: Polygons, faces: Faces, tolerance: f64, widest_slit: f64, task: &Task) -> Result<Self> {
        // The polygons twice, with room to grow, and the hierarchy.
        let _claim = task.claim(4.0 * given.bytes() as f64, "the walls of the air", CURE)?;
        let (frame, mut corners) = (axes(&given), Vec::<DVec3>::new());
        let mut push = |polygons: &mut Polygons, obstacle: Obstacle| {
            for corner in obstacle.corners.iter().map(|&corner| frame.project(corner)) {
                let mut beside = corners.first().into_iter().chain(corners.last());
                if beside.all(|other| other.distance(corner) > tolerance * SAME_CORNER) {
                    corners.push(corner);
                }
            }
            polygons.push(corners.drain(..), frame.components(obstacle.normal));
            task.check_at(polygons.len())
        };
        let (bounds, tree, outlines) = (Aabb::EMPTY, Bvh::default(), Vec::new());
        let mut obstacles =
            Self { frame, bounds, tolerance, tree, given: given.len(), outlines, polygons: Polygons::default() };
        given.iter().try_for_each(|obstacle| push(&mut obstacles.polygons, obstacle))?;
        drop(given);
        obstacles.index(task)?;
        for more in finish(&obstacles, widest_slit, task)? {
            more.iter().for_each(|obstacle| obstacles.polygons.push(obstacle.corners.iter().copied(), obstacle.normal));
        }
        if obstacles.len() > obstacles.given {
            obstacles.index(task)?;
        }
        let mut is_piece = vec![false; obstacles.len()];
        faces.pieces.into_iter().for_each(|range| is_piece[range].fill(true));
        faces.polygons.iter().try_for_each(|face| push(&mut obstacles.polygons, face))?;
        obstacles.outlines = (0..obstacles.len()).filter(|&index| is_piece.get(index) != Some(&true)).collect();
        Ok(obstacles)
    }

    fn index(&mut self, task: &Task) -> Result<()> {
        self.tree = Bvh::build(self.len(), |index| self.get(index).bounds(), task)?;
        self.bounds = self.polygons.iter().fold(Aabb::EMPTY, |bounds, obstacle| bounds.union(&obstacle.bounds()));
        Ok(())
    }
}

/// Axes along the normal of the largest obstacle, and of the largest that is at right angles to it.
fn axes(polygons: &Polygons) -> Frame {
    let largest = |chosen: &dyn Fn(&Obstacle) -> bool| {
        let areas = polygons
            .iter()
            .filter(chosen)
            .map(|obstacle| (vector_area(obstacle.corners.iter().copied()).length_squared(), obstacle));
        areas.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, obstacle)| obstacle)
    };
    let Some(first) = largest(&|_| true) else { return Frame::of(&[DVec3::ZERO], DVec3::Z) };
    match largest(&|obstacle| obstacle.normal.dot(first.normal).abs() < SQUARE_COSINE) {
        Some(second) => Frame::of(&[first.corners[0], first.corners[0] + second.normal], first.normal),
        None => Frame::of(first.corners, first.normal),
    }
}

/// The rims of all obstacles, and plugs for the slits of up to `widest_slit`.
fn finish(obstacles: &Obstacles, widest_slit: f64, task: &Task) -> Result<Vec<Polygons>> {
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
                let is_folded = |other: &&Obstacle| other.normal.dot(obstacle.normal) < OPPOSED_COSINE;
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
            if way.dot(outward) > (AHEAD_COSINE * way.length()).max(obstacles.tolerance) {
                width = width.min(way.length());
            }
            width * width
        });
        if width < widest { width } else { 0.0 }
    };
    for first in (0..PLUGS).map(|plug| 2 * plug) {
        // A slit closes at the ends of its stretch, where the nearest obstacle ahead may be some other.
        let inner = (first..=first + 2).filter(|&step| step % (2 * PLUGS) != 0);
        let width = PLUG_OF_SLIT * inner.map(|step| slit(at(step))).fold(0.0, f64::max);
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
