//! The walls of the air, found by position, and the distance from a point to them.

use std::ops::{Range, RangeInclusive};

use glam::DVec3;

use super::polygons::{Obstacle, Polygons};
use super::{CURE, borders};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Frame, vector_area};
use crate::work::Task;

/// Normals that enclose the origin include a pair whose cosine is -1/3 or less, as those of a tetrahedron do.
pub(super) const OPPOSED: f64 = -0.3;
/// Corners nearer than this share of the tolerance are merged, because the edge between them has no reliable direction.
const SAME_CORNER: f64 = 1.0 / 64.0;
/// More obstacles than this are not compared in pairs, and count as opposed.
const CROWD: usize = 96;
/// Two normals whose cosine is below this are at right angles, for the choice of axes.
const SQUARE: f64 = 0.01;

/// Flat faces that several obstacles are the exposed pieces of. The rest of such a face is not in the air, so it changes
/// no distance there, and one polygon is far quicker to measure than many.
#[derive(Debug, Default)]
pub(crate) struct Faces {
    pub polygons: Polygons,
    /// For each, the numbers of its pieces.
    pub pieces: Vec<Range<usize>>,
}

/// Obstacles, in axes that follow the largest of them, so that the pose of a model costs nothing.
#[derive(Debug)]
pub(crate) struct Obstacles {
    /// Takes the caller's coordinates to those in which everything else in this module works.
    pub(super) frame: Frame,
    pub(super) bounds: Aabb,
    /// Obstacles that are this near to each other meet.
    pub(super) tolerance: f64,
    pub(super) tree: Bvh,
    /// How many the caller gave. Those that finish their [`borders`] follow.
    pub(super) given: usize,
    /// The obstacles that the octree is grown among, with each whole face in the place of its pieces. Those faces come
    /// last, and are not in the tree.
    pub(super) outlines: Vec<usize>,
    polygons: Polygons,
}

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
        for more in borders::finish(&obstacles, widest_slit, task)? {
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

    pub(super) fn bytes(&self) -> usize {
        self.polygons.bytes() + self.tree.bytes() + size_of_val(&self.outlines[..])
    }

    pub(super) fn len(&self) -> usize {
        self.polygons.len()
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Obstacle<'_> {
        self.polygons.get(index)
    }

    /// The nearest obstacle to a point and its distance. The `likely` ones are tried first.
    pub(super) fn nearest(&self, point: DVec3, likely: impl Iterator<Item = usize>) -> Option<(usize, f64)> {
        let (mut best, mut least) = (None, f64::INFINITY);
        let mut visit = |index: usize| {
            let obstacle = self.get(index);
            if obstacle.plane().height(point).powi(2) < least {
                let distance = obstacle.offset(point).length_squared();
                if distance < least {
                    (best, least) = (Some(index), distance);
                }
            }
            least
        };
        let limit = likely.fold(f64::INFINITY, |_, index| visit(index));
        self.tree.nearest(point, limit, &mut visit);
        best.map(|index| (index, least.sqrt()))
    }

    /// A point of this module in the caller's coordinates.
    pub(super) fn to_world(&self, point: DVec3) -> DVec3 {
        self.frame.lift(point.truncate(), point.z)
    }

    fn index(&mut self, task: &Task) -> Result<()> {
        self.tree = Bvh::build(self.len(), |index| self.get(index).bounds(), task)?;
        self.bounds = self.polygons.iter().fold(Aabb::EMPTY, |bounds, obstacle| bounds.union(&obstacle.bounds()));
        Ok(())
    }
}

/// Whether two obstacles look at each other, across a gap that is somewhere within `gaps`, and pass a further `test`.
pub(super) fn are_opposed<'a, T: Copy>(
    obstacles: impl Iterator<Item = (Obstacle<'a>, T)>,
    gaps: RangeInclusive<f64>,
    test: impl Fn(&(Obstacle, T), &(Obstacle, T)) -> bool,
) -> bool {
    let in_front = |a: &Obstacle, b: &Obstacle| {
        let (least, most) = a.heights_above(b);
        most >= *gaps.start() && least <= *gaps.end()
    };
    let mut seen = Vec::with_capacity(obstacles.size_hint().1.unwrap_or(CROWD).min(CROWD));
    for a in obstacles {
        let opposed = |b: &(Obstacle, T)| {
            a.0.normal.dot(b.0.normal) < OPPOSED && test(&a, b) && in_front(&a.0, &b.0) && in_front(&b.0, &a.0)
        };
        if seen.len() == CROWD || seen.iter().any(opposed) {
            return true;
        }
        seen.push(a);
    }
    false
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
    match largest(&|obstacle| obstacle.normal.dot(first.normal).abs() < SQUARE) {
        Some(second) => Frame::of(&[first.corners[0], first.corners[0] + second.normal], first.normal),
        None => Frame::of(first.corners, first.normal),
    }
}
