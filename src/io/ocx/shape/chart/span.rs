//! A stand-in for a surface that the file lacks: the thin-plate spline through the contour and through the curves
//! that are known to lie on it.

use glam::{DVec2, DVec3};

use super::view::View;
use super::{Chart, Spot};
use crate::error::Result;
use crate::io::ocx::limits::flaw;
use crate::io::ocx::shape::curve::{closed, densify};
use crate::io::ocx::shape::polygon::{contains, sides};
use crate::margins::readers::ocx::{GUIDE_DISTANCE, GUIDE_LEAN, SPAN_CROWDING, SPAN_POINTS, SPAN_SPACING};
use crate::work::Task;

/// The most points that the spline is put through. The time to solve for them is cubic.
const MOST_POINTS: usize = 600;

pub struct Span {
    view: View,
    centres: Vec<DVec2>,
    /// One for each centre, and then those of 1, x and y.
    weights: Vec<f64>,
}

impl Span {
    pub fn new(rings: &[Vec<DVec3>], guides: &[Vec<DVec3>], task: &Task) -> Result<Self> {
        let view = View::facing(rings).ok_or_else(|| flaw("it has no area"))?;
        let perimeter: f64 = rings.iter().flat_map(|ring| sides(ring)).map(|(a, b)| a.distance(b)).sum();
        let spacing = (perimeter / SPAN_POINTS).max(SPAN_SPACING);
        let sides = rings.iter().map(|ring| densify(&closed(ring), spacing)).collect::<Result<Vec<_>>>()?;
        let around = spread(view, &[], &sides.concat(), SPAN_CROWDING * spacing, task)?;
        let bare = Self::through(view, &around, task)?;
        let outline: Vec<Vec<_>> =
            rings.iter().map(|ring| ring.iter().map(|&point| view.flatten(point)).collect()).collect();
        let mut guided = Vec::new();
        for guide in guides {
            for &[point, next] in densify(guide, spacing)?.array_windows() {
                task.check()?;
                if contains(&outline, view.flatten(point)) {
                    let spot = bare.spot(view.flatten(point));
                    let lean = (next - point).normalize_or_zero().dot(spot.director).abs();
                    if spot.point.distance(point) < GUIDE_DISTANCE && lean < GUIDE_LEAN {
                        guided.push((spot.point.distance(point), point));
                    }
                }
            }
        }
        // Of two guides that lie over each other, the nearer one is on the surface.
        guided.sort_by(|a, b| a.0.total_cmp(&b.0));
        let guided: Vec<_> = guided.into_iter().map(|(_, point)| point).collect();
        let points = spread(view, &around, &guided, SPAN_CROWDING * spacing, task)?;
        if points.len() == around.len() { Ok(bare) } else { Self::through(view, &points, task) }
    }

    fn through(view: View, points: &[DVec3], task: &Task) -> Result<Self> {
        let centres: Vec<_> = points.iter().map(|&point| view.flatten(point)).collect();
        let _memory = task.claim(8.0 * (points.len() as f64 + 4.0).powi(2), "spanning a contour", "raise the limit")?;
        let row = |(&at, &point): (&DVec2, &DVec3)| {
            centres
                .iter()
                .map(|centre| kernel(centre.distance_squared(at)))
                .chain([1.0, at.x, at.y, view.height(point)])
                .collect()
        };
        let mut rows: Vec<Vec<f64>> = centres.iter().zip(points).map(row).collect();
        rows.extend((0..3).map(|term| centres.iter().map(|at| [1.0, at.x, at.y][term]).chain([0.0; 4]).collect()));
        Ok(Self { view, weights: solve(rows, task)?, centres })
    }

    fn spot(&self, flat: DVec2) -> Spot {
        let (weights, linear) = self.weights.split_at(self.centres.len());
        let mut slope = DVec2::new(linear[1], linear[2]);
        let mut height = linear[0] + slope.dot(flat);
        for (&centre, weight) in self.centres.iter().zip(weights).filter(|(centre, _)| **centre != flat) {
            let squared = flat.distance_squared(centre);
            height += weight * kernel(squared);
            slope += (flat - centre) * (2.0 * weight * (squared.ln() + 1.0));
        }
        let normal = self.view.up - self.view.x * slope.x - self.view.y * slope.y;
        Spot { point: self.view.point(flat, height), director: normal.normalize_or(self.view.up) }
    }
}

impl Chart for Span {
    fn flatten(&self, point: DVec3) -> DVec2 {
        self.view.flatten(point)
    }

    fn lift(&self, flat: DVec2, _: DVec3, _: f64) -> Option<Spot> {
        Some(self.spot(flat))
    }

    fn settle(&self, flat: DVec2, point: DVec3) -> Spot {
        Spot { point, ..self.spot(flat) }
    }
}

/// The `fixed` points, and each further one that is more than `apart` from all before it. If they come to too many,
/// that distance is raised, so that they thin out evenly and no curve is left without any.
fn spread(view: View, fixed: &[DVec3], further: &[DVec3], apart: f64, task: &Task) -> Result<Vec<DVec3>> {
    let mut points = fixed.to_vec();
    for &point in further {
        task.check()?;
        if points.iter().all(|&other| view.flatten(other).distance(view.flatten(point)) > apart) {
            if points.len() == MOST_POINTS {
                return spread(view, fixed, further, 1.25 * apart, task);
            }
            points.push(point);
        }
    }
    Ok(points)
}

fn kernel(squared: f64) -> f64 {
    if squared > 0.0 { squared * squared.ln() } else { 0.0 }
}

/// Gaussian elimination with partial pivoting. Each row ends with its right-hand side.
fn solve(mut rows: Vec<Vec<f64>>, task: &Task) -> Result<Vec<f64>> {
    let count = rows.len();
    for column in 0..count {
        task.check()?;
        let largest = (column..count).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let (above, below) = rows.split_at_mut(column + 1);
        let pivot = &above[column][column..];
        if pivot[0].abs() < 1e-12 {
            return Err(flaw("it is curved, its surface is missing, and its contour does not show what that is"));
        }
        for row in below {
            let factor = row[column] / pivot[0];
            row[column..].iter_mut().zip(pivot).for_each(|(entry, by)| *entry -= factor * by);
        }
    }
    let mut unknowns = vec![0.0; count];
    for (index, row) in rows.iter().enumerate().rev() {
        let known: f64 = row[index + 1..].iter().zip(&unknowns[index + 1..]).map(|(a, b)| a * b).sum();
        unknowns[index] = (row[count] - known) / row[index];
    }
    Ok(unknowns)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn a_surface_follows_all_its_guides_however_many_they_are() {
        let on_surface = |x: f64, y: f64| {
            DVec3::new(x, y, 0.1 * (PI * x / 10.0).sin() * (PI * y / 2.0).sin() * (1.0 + 0.3 * (4.0 * x).sin()))
        };
        let ring = [[0.0, 0.0], [10.0, 0.0], [10.0, 2.0], [0.0, 2.0]].map(|[x, y]| DVec3::new(x, y, 0.0));
        let frame = |x: u8| Vec::from_iter((0..=20).map(|y| on_surface(f64::from(x) / 5.0, f64::from(y) / 10.0)));
        let frames: Vec<_> = (1..50).map(frame).collect();
        let span = Span::new(&[ring.into()], &frames, &Task::unwatched()).unwrap();
        for &point in frames.iter().flatten() {
            assert!(span.spot(span.flatten(point)).point.distance(point) < 2.5e-3, "{point}");
        }
    }
}
