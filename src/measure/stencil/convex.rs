//! The shadow of a convex body, straight from its half-spaces.

use glam::DVec2;

use super::Stencil;
use crate::geometry::polygon::{Line, Side};
use crate::geometry::{Frame, Plane};
use crate::measure::site::Neighbour;
use crate::mesh::PARALLEL;

/// Planes steeper than this cosine bound a shadow in the same place at every height.
const UPRIGHT: f64 = 1e-5;
/// A zone's plane that slopes less than this against a face is parallel to it, however large the face.
const LEVEL: f64 = 1e-4;

/// A plane in a stencil's frame: a point at height `h` is behind it where `base` is less than `-cosine * h`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slope {
    pub base: Line,
    pub cosine: f64,
}

impl Slope {
    pub fn new(plane: &Plane, frame: &Frame) -> Self {
        let normal = frame.components(plane.normal);
        Self { base: Line { gradient: normal.truncate(), constant: plane.height(frame.origin) }, cosine: normal.z }
    }

    /// The line in which the plane passes through a height.
    pub fn at(&self, height: f64) -> Line {
        Line { constant: self.base.constant + self.cosine * height, ..self.base }
    }

    fn height(&self, place: DVec2) -> f64 {
        -self.base.value(place) / self.cosine
    }
}

impl<'a> Stencil<'a> {
    /// Marks what is behind all the planes. A face that lies in one of them is behind it if it faces inward.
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
        slope.base.slack(1.0) < LEVEL || (slope.cosine.abs() > PARALLEL && highest - lowest < 2.0 * flush)
    }

    /// A point is hidden if, at some height within reach, it is behind every plane. Each plane is therefore taken
    /// at the height that is best for it; then any floor that would rise above a roof is set against that roof.
    pub(super) fn hide_under_convex(&mut self, neighbour: &Neighbour<'a>, frame: &Frame) {
        let (body, precision) = (neighbour.body, &neighbour.precision);
        let (mut reaches, mut flush) = (true, false);
        self.cutters.clear();
        self.slopes.clear();
        for plane in neighbour.planes() {
            let slope = Slope::new(plane, frame);
            let ((least, most), swing) = (slope.base.values(&self.rect), slope.cosine.abs() * precision.reach);
            if least > swing {
                return;
            } else if most < -swing {
                continue;
            }
            let parallel = slope.cosine >= PARALLEL;
            let low = if parallel { precision.flush } else { 0.0 };
            let (best, worst) = if slope.cosine > 0.0 { (low, precision.reach) } else { (precision.reach, 0.0) };
            if parallel && neighbour.outranks && slope.at(best).side_of_rect(&self.rect, 0.0) != Side::Inside {
                if slope.at(-precision.flush).side_of_rect(&self.rect, 0.0) == Side::Outside {
                    return;
                }
                flush = true;
                reaches &= self.bound_by(slope.at(best));
            } else if !self.bound_by(slope.at(best)) {
                return;
            }
            if slope.cosine.abs() > UPRIGHT && slope.at(worst).side_of_rect(&self.rect, self.noise) != Side::Inside {
                self.slopes.push(slope);
            }
        }
        if reaches {
            let mut rounds = 0..2 * self.slopes.len();
            self.cast_shadow(|stencil| rounds.next().and_then(|_| stencil.pinch()));
        }
        if flush && !self.covered {
            for facet in body.facets.iter().filter(|facet| facet.plane.normal.dot(frame.normal) >= PARALLEL) {
                if let Some(heights) = self.view(body, facet, frame) {
                    self.shade(facet, heights, frame, true, precision);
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
