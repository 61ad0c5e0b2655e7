//! Facets that turn by more than the curve angle, but regularly enough to be a coarse curve's.

use super::Body;
use crate::error::Result;
use crate::margins::{CURVE_SLACK, FOLD_BACK, WIDEST_CURVE_ANGLE};
use crate::work::Task;

/// What a body has of such facets.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CoarseCurves {
    /// Their greatest turn in degrees; zero if there are none.
    pub turn: f64,
    /// Whether any of them line a hollow.
    pub is_hollow: bool,
}

impl Body {
    /// A facet counts if it turns alike at two of its sides, or at one side and at one of its other half.
    pub fn coarse_curves(&self, task: &Task) -> Result<CoarseCurves> {
        let (least, mut found) = ((WIDEST_CURVE_ANGLE + CURVE_SLACK).to_radians().cos(), CoarseCurves::default());
        // The cosine of each coarse turn of a facet, and whether it is hollow.
        let turns = |index: usize| {
            let facet = &self.facets[index];
            self.across(facet).iter().enumerate().filter_map(move |(side, &other)| {
                let other = self.facets.get(other as usize).filter(|_| !self.share_face(index, other as usize))?;
                let other = other.plane.normal;
                let cosine = Some(facet.plane.normal.dot(other))
                    .filter(|cosine| (least..self.curvature.cosine).contains(cosine))?;
                let [from, to] = self.side_points(facet, side);
                Some((cosine, facet.plane.normal.cross(other).dot(to - from) < 0.0))
            })
        };
        for index in 0..self.facets.len() {
            task.check_at(index)?;
            let mut own = turns(index);
            let Some((cosine, is_hollow)) = own.next() else { continue };
            let is_alike = |(other, hollow): (f64, bool)| {
                hollow == is_hollow && (1.0 - cosine.max(other)) >= FOLD_BACK * (1.0 - cosine.min(other))
            };
            if own.chain(self.gentle_neighbours(index).flat_map(|(_, half)| turns(half))).any(is_alike) {
                found = CoarseCurves {
                    turn: found.turn.max(cosine.acos().to_degrees()),
                    is_hollow: found.is_hollow || is_hollow,
                };
            }
        }
        Ok(found)
    }
}
