//! The walls of the air, found by position, and the distance from a point to them.

use std::ops::{Range, RangeInclusive};

use glam::DVec3;

use super::polygons::{Obstacle, Polygons};
use crate::geometry::{Aabb, Bvh, Frame};
use crate::margins::roadmap::OPPOSED_COSINE;

/// More obstacles than this are not compared in pairs, and count as opposed.
const CROWD: usize = 96;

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
    /// How many the caller gave. The rims and plugs of [`borders`](super::borders) come after them.
    pub(super) given: usize,
    /// The obstacles that the octree is grown among, with each whole face in the place of its pieces. Those faces come
    /// last, and are not in the tree.
    pub(super) outlines: Vec<usize>,
    pub(super) polygons: Polygons,
}

impl Obstacles {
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
}

/// Whether some two obstacles face each other across a gap that is somewhere within `gaps`, and pass a further `test`.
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
            a.0.normal.dot(b.0.normal) < OPPOSED_COSINE && test(&a, b) && in_front(&a.0, &b.0) && in_front(&b.0, &a.0)
        };
        if seen.len() == CROWD || seen.iter().any(opposed) {
            return true;
        }
        seen.push(a);
    }
    false
}
