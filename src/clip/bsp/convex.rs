//! The shadow of a convex body, straight from its half-spaces.
//!
//! This is a projection by Fourier-Motzkin elimination of the height, in which only the pairs of planes that matter
//! are ever formed.

use super::{Bsp, Slope};
use crate::clip::Neighbour;
use crate::clip::rule::Heights;
use crate::geometry::polygon::{Line, Side};
use crate::geometry::{Frame, Plane};
use crate::margins::{LEVEL_SLOPE, PARALLEL_COSINE, UPRIGHT_COSINE};

impl<'a> Bsp<'a> {
    /// Covers what is behind all the planes. A face that lies in one of them is behind it if it faces inward.
    pub fn enclose_in_planes(&mut self, planes: impl IntoIterator<Item = Plane>, frame: &Frame, flush: f64) {
        self.cutters.clear();
        let reaches = planes.into_iter().all(|plane| {
            let slope = Slope::new(&plane, frame);
            self.bound_by(slope.at(if self.is_level_with(&slope, flush) { flush } else { 0.0 }))
        });
        if reaches {
            self.cast_shadow(|_| None);
        }
    }

    pub(super) fn is_level_with(&self, slope: &Slope, flush: f64) -> bool {
        let (lowest, highest) = slope.base.values(&self.rect);
        slope.base.slack(1.0) < LEVEL_SLOPE || (slope.cosine.abs() > PARALLEL_COSINE && highest - lowest < 2.0 * flush)
    }

    /// A point is hidden if it is behind every plane at some height that the rule allows. Each plane is first taken at
    /// the height where it hides the most. Planes that face up are roofs, and those that face down are floors. The last
    /// step cuts off the places where a floor is above a roof.
    pub(super) fn hide_under_convex(&mut self, neighbour: &Neighbour<'a>, frame: &Frame) {
        let (body, rule) = (neighbour.body, &neighbour.rule);
        let (mut reaches, mut flush) = (true, false);
        self.cutters.clear();
        self.slopes.clear();
        for plane in neighbour.planes() {
            let slope = Slope::new(plane, frame);
            let ((least, most), swing) = (slope.base.values(&self.rect), slope.cosine.abs() * rule.layer().high);
            if least > swing {
                return;
            } else if most < -swing {
                continue;
            }
            let Heights { low, high } = rule.solid_heights(slope.cosine);
            let (best, worst) = if slope.cosine > 0.0 { (low, high) } else { (high, low) };
            // A face that outranks the target hides it from lower down than the solid does.
            let lower = rule.face_heights(slope.cosine).map(|hiding| hiding.low).filter(|&lowest| lowest < low);
            if let Some(lowest) = lower.filter(|_| slope.at(best).side_of_rect(&self.rect, 0.0) != Side::Inside) {
                if slope.at(lowest).side_of_rect(&self.rect, 0.0) == Side::Outside {
                    return;
                }
                flush = true;
                reaches &= self.bound_by(slope.at(best));
            } else if !self.bound_by(slope.at(best)) {
                return;
            }
            let clear = || slope.at(worst).side_of_rect(&self.rect, self.noise) == Side::Inside;
            if slope.cosine.abs() > UPRIGHT_COSINE && !clear() {
                self.slopes.push(slope);
            }
        }
        if reaches {
            let mut rounds = 0..2 * self.slopes.len();
            self.cast_shadow(|bsp| rounds.next().and_then(|_| bsp.pinch()));
        }
        if flush && !self.covered {
            for (index, facet) in body.facets.iter().enumerate() {
                let parallel = facet.plane.normal.dot(frame.normal) >= PARALLEL_COSINE;
                if let Some(heights) = parallel.then(|| self.view(body, facet, frame)).flatten() {
                    self.shade(index, facet, heights, frame, rule);
                }
            }
        }
    }

    /// The line where a roof meets a floor, if the shadow so far has a corner at which the floor is the higher.
    fn pinch(&self) -> Option<Line> {
        let (roofs, floors) =
            (self.slopes.iter().filter(|s| s.cosine > 0.0), self.slopes.iter().filter(|s| s.cosine < 0.0));
        roofs.clone().next().and(floors.clone().next())?;
        self.clipper.corners().iter().find_map(|&corner| {
            let lower = |a: &(f64, &Slope), b: &(f64, &Slope)| a.0.total_cmp(&b.0);
            let (top, roof) = roofs.clone().map(|slope| (slope.height(corner), slope)).min_by(lower)?;
            let (bottom, floor) = floors.clone().map(|slope| (slope.height(corner), slope)).max_by(lower)?;
            let line = Line {
                gradient: floor.base.gradient * roof.cosine - roof.base.gradient * floor.cosine,
                constant: floor.base.constant * roof.cosine - roof.base.constant * floor.cosine,
            };
            (bottom > top && line.value(corner) > line.slack(2.0 * self.noise)).then_some(line)
        })
    }
}
