//! The curve that a rim stands for: a line of sharp or free edges, whose corners lie on it.

use glam::DVec3;

use super::Body;
use crate::margins::BULGE_ERROR;

/// The most facets that are passed on the way round a vertex.
const FAN: usize = 64;

impl Body {
    /// The point of a rim's true curve beside `point`, and how far off that may be. The rim is one side of a facet. There
    /// is none unless `point` is beside that side, and the rim turns gently at one of its ends.
    pub fn on_rim(&self, facet: usize, side: usize, point: DVec3) -> Option<(DVec3, f64)> {
        let [a, b] = self.side_points(&self.facets[facet], side);
        let (along, length) = (b - a).normalize_and_length();
        let share = Some((point - a).dot(along) / length).filter(|share| (0.0..=1.0).contains(share))?;
        // The curvature at each end, as a vector that points out of the curve.
        let [first, second] = [false, true].map(|onward| {
            let [from, to] = self.next_on_rim(facet, side, onward)?;
            let (next, next_length) = (to - from).normalize_and_length();
            let turn = if onward { along - next } else { next - along };
            (next.dot(along) >= self.curvature.rim_cosine)
                .then(|| turn.reject_from_normalized(along) * (2.0 / (length + next_length)))
        });
        let (first, second) = (first.or(second)?, second.or(first)?);
        let rise = 0.5 * share * (1.0 - share) * length * length;
        let offset = first.lerp(second, (1.0 + share) / 3.0) * rise;
        Some((a.lerp(b, share) + offset, BULGE_ERROR * offset.length() + 0.5 * rise * first.distance(second)))
    }

    /// The ends of the edge that follows one of a rim's, or of that before it.
    fn next_on_rim(&self, mut index: usize, side: usize, onward: bool) -> Option<[DVec3; 2]> {
        let vertex = self.side(&self.facets[index], side)[usize::from(onward)];
        for _ in 0..FAN {
            let (facet, corners) = (&self.facets[index], self.corners(&self.facets[index]));
            let at = corners.iter().position(|&corner| corner == vertex)?;
            let side = if onward { at } else { (at + corners.len() - 1) % corners.len() };
            let across = self.across(facet)[side] as usize;
            if !self.is_smooth(index, across) {
                return Some(self.side_points(facet, side));
            }
            index = across;
        }
        None
    }
}
