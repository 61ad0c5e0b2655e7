//! A hole, and where it falls in a chart.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use glam::{DVec2, DVec3};

use crate::error::Result;
use crate::io::ocx::shape::chart::Chart;
use crate::io::ocx::shape::curve::{bounds, closed, densify, distance_to_segment, overlap};
use crate::io::ocx::shape::polygon::{contains, sides};
use crate::io::ocx::shape::region::Node;
use crate::margins::readers::ocx::{HOLE_DEPTH, HOLE_GRAZING, LONGEST_HOLE_SIDE, PLATE_BULGE, SAME};
use crate::work::Task;

pub struct Hole {
    ring: Vec<DVec3>,
    /// The way in which it is punched. Without one, the ring is drawn on the surface.
    axis: Option<DVec3>,
    centre: DVec3,
    radius: f64,
    used: AtomicBool,
}

impl Hole {
    pub fn new(ring: Vec<DVec3>, axis: Option<DVec3>) -> Self {
        let [low, high] = bounds(ring.iter().copied());
        Self { ring, axis, centre: low.midpoint(high), radius: low.distance(high) / 2.0, used: AtomicBool::new(false) }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.ring[..])
    }

    /// Whether it has fallen on any sheet.
    pub fn is_used(&self) -> bool {
        self.used.load(Relaxed)
    }

    /// The box around all that it can cut of a panel that is not flat.
    pub fn extent(&self) -> [DVec3; 2] {
        let half = self.radius + (self.radius + HOLE_DEPTH) * self.axis.map_or(DVec3::ONE, DVec3::abs);
        [self.centre - half, self.centre + half]
    }

    /// Whether it may touch a sheet whose contour is in a box.
    pub(super) fn may_touch(&self, [low, high]: [DVec3; 2]) -> bool {
        let apart = (low.midpoint(high) - self.centre).reject_from_normalized(self.axis.unwrap_or_default());
        apart.length() <= self.radius + PLATE_BULGE * low.distance(high)
    }

    /// The rings that it makes in a chart, near an outline. On a `plane` panel it reaches any distance.
    pub fn lay(&self, chart: &dyn Chart, outline: &[Vec<DVec2>], plane: bool, task: &Task) -> Result<Vec<Vec<Node>>> {
        let range = if plane { f64::INFINITY } else { self.radius + HOLE_DEPTH };
        let step = if chart.creases().is_some_and(<[f64]>::is_empty) { f64::INFINITY } else { LONGEST_HOLE_SIDE };
        let (mut ring, mut reached) = (Vec::new(), false);
        for point in densify(&closed(&self.ring), step)? {
            task.check()?;
            let landed = self.land(point, chart, range);
            reached |= landed.is_some();
            let point = landed.unwrap_or(point);
            ring.push(Node { flat: chart.flatten(point), point });
        }
        let shifts = chart.period().map_or(vec![0.0], |period| {
            let start = ring[0].flat.x;
            ring.iter_mut().for_each(|node| node.flat.x -= ((node.flat.x - start) / period).round() * period);
            vec![-period, 0.0, period]
        });
        let [low, high] = bounds(outline.iter().flatten().map(|flat| flat.extend(0.0)));
        let mut rings = Vec::new();
        for shift in shifts {
            let mut ring: Vec<_> =
                ring.iter().map(|&node| Node { flat: node.flat + DVec2::X * shift, ..node }).collect();
            if reached && overlap(bounds(ring.iter().map(|node| node.flat.extend(0.0))), [low, high]) {
                ring.iter_mut().try_for_each(|node| task.check().map(|()| node.flat = clear_of(outline, node.flat)))?;
                self.used.store(true, Relaxed);
                rings.push(ring);
            }
        }
        Ok(rings)
    }

    /// Where the axis through a point meets the surface, by Newton's method.
    fn land(&self, start: DVec3, chart: &dyn Chart, range: f64) -> Option<DVec3> {
        const MOST_STEPS: usize = 8;
        let mut point = start;
        for _ in 0..MOST_STEPS {
            let spot = chart.lift(chart.flatten(point), point, range)?;
            let Some(axis) = self.axis else { return Some(spot.point).filter(|point| point.distance(start) <= range) };
            let normal = spot.director.normalize_or_zero();
            let sine = Some(axis.dot(normal)).filter(|sine| sine.abs() > HOLE_GRAZING)?;
            let step = (spot.point - point).dot(normal) / sine;
            point += axis * step;
            if step.abs() < 1e-7 {
                break;
            }
        }
        Some(point).filter(|point| point.distance(start) <= range)
    }
}

/// A hole's corner, moved out past the sides of the outline that it lies on, so that a notch leaves no thread.
fn clear_of(outline: &[Vec<DVec2>], corner: DVec2) -> DVec2 {
    let on = |&(a, b): &(DVec2, DVec2)| distance_to_segment(corner.extend(0.0), a.extend(0.0), b.extend(0.0)) < SAME;
    outline.iter().flat_map(|ring| sides(ring)).filter(on).take(4).fold(corner, |corner, (a, b)| {
        let left = (b - a).normalize_or_zero().perp();
        let out = if contains(outline, a.midpoint(b) + left * 0.01 * SAME) { -left } else { left };
        corner + out * (SAME - (corner - a).dot(out)).max(0.0)
    })
}
