//! Telling the folds of a corrugation from the facets of a curve.
//!
//! Both are flat faces that turn gently about parallel hinges. A curve goes on turning one way. A corrugation turns
//! back, as sharply, after one fold or two.

use std::ops::Range;

use glam::DVec3;

use super::{Body, RUN};
use crate::error::Result;
use crate::margins::{FLAT_SINE, FOLD_BACK, FOLD_COSINE};
use crate::work::Task;

/// The most facets that one flat face is crossed in.
const FACE: usize = 8;

/// A side of a facet at which the surface turns gently.
#[derive(Clone, Copy)]
struct Hinge {
    /// The facet that lies beyond it.
    beyond: usize,
    middle: DVec3,
    /// Of unit length, with the facet beyond on its right.
    along: DVec3,
    /// The sine of the turn, which is positive where it is convex.
    turn: f64,
}

impl Body {
    /// The pairs of facets that meet in a fold, in order.
    pub(super) fn find_folds(&self, task: &Task) -> Result<Box<[[u32; 2]]>> {
        let count = self.facets.len();
        let runs = task.map(count.div_ceil(RUN), |run| Ok(self.folds_of(run * RUN..count.min((run + 1) * RUN))))?;
        Ok(runs.concat().into())
    }

    /// Those pairs whose first facet is one of these.
    fn folds_of(&self, facets: Range<usize>) -> Vec<[u32; 2]> {
        let mut folds = Vec::new();
        for index in facets.filter(|&index| self.is_in_flat_face(index)) {
            for (side, other) in self.gentle_neighbours(index).filter(|&(_, other)| other > index) {
                let hinge = self.hinge(index, side);
                let back = Hinge { beyond: index, along: -hinge.along, ..hinge };
                if hinge.turn.abs() > FLAT_SINE
                    && !self.share_face(index, other)
                    && let Some((ahead, turns_back)) = self.run_after(hinge)
                    && let Some((behind, turned_back)) = self.run_after(back)
                    && ahead + behind <= 1
                    && (turns_back || turned_back)
                {
                    folds.push([index as u32, other as u32]);
                }
            }
        }
        folds.sort_unstable();
        folds
    }

    fn is_in_flat_face(&self, index: usize) -> bool {
        let facet = &self.facets[index];
        let is_level = |&other: &u32| {
            let other = self.facets.get(other as usize);
            other.is_some_and(|other| other.plane.normal.distance_squared(facet.plane.normal) < FLAT_SINE * FLAT_SINE)
        };
        self.corners(facet).len() > 3 || self.across(facet).iter().any(is_level)
    }

    fn hinge(&self, index: usize, side: usize) -> Hinge {
        let facet = &self.facets[index];
        let ([from, to], beyond) = (self.side_points(facet, side), self.across(facet)[side] as usize);
        let along = (to - from).normalize_or_zero();
        let turn = facet.plane.normal.cross(self.facets[beyond].plane.normal).dot(along);
        Hinge { beyond, middle: from.midpoint(to), along, turn }
    }

    /// How many hinges after this one turn the same way, and whether the next turns back. It is `None` for a curve.
    fn run_after(&self, first: Hinge) -> Option<(usize, bool)> {
        let mut last = first;
        for count in 0..2 {
            let Some(next) = self.next_hinge(last) else { return Some((count, false)) };
            if next.turn * first.turn < 0.0 {
                return (next.turn.abs() >= FOLD_BACK * first.turn.abs()).then_some((count, true));
            }
            last = next;
        }
        None
    }

    /// The parallel hinge at the far side of the flat face beyond one.
    fn next_hinge(&self, start: Hinge) -> Option<Hinge> {
        let mut index = start.beyond;
        for _ in 0..FACE {
            let crosses = |&(side, _): &(usize, usize)| {
                let [from, to] = self.side_points(&self.facets[index], side);
                start.along.dot(from - start.middle) < 0.0 && start.along.dot(to - start.middle) >= 0.0
            };
            let next = self.hinge(index, self.gentle_neighbours(index).find(crosses)?.0);
            if next.turn.abs() > FLAT_SINE {
                return (next.along.dot(start.along) > FOLD_COSINE).then_some(next);
            }
            index = next.beyond;
        }
        None
    }
}
