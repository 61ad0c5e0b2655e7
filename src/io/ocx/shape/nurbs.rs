//! Rational B-spline curves and surfaces, evaluated by de Boor's method.

use glam::{DVec3, DVec4};

use crate::error::Result;
use crate::io::ocx::limits::{MAX_DEGREE, flaw};

/// The basis functions in one direction.
pub struct Basis {
    degree: usize,
    knots: Vec<f64>,
}

impl Basis {
    /// The basis for `count` control points. The knots may lack the first and the last, which have no effect.
    pub fn new(degree: usize, count: usize, mut knots: Vec<f64>) -> Result<Self> {
        if !(1..count.min(MAX_DEGREE + 1)).contains(&degree) {
            return Err(flaw(format_args!("a spline of degree {degree} has {count} control points")));
        }
        if knots.len() == count + degree - 1 {
            knots = [&knots[..1], &knots, &knots[knots.len() - 1..]].concat();
        }
        if knots.len() != count + degree + 1 {
            let given = knots.len();
            return Err(flaw(format_args!("a spline of degree {degree} has {count} control points and {given} knots")));
        }
        if !knots.is_sorted() || knots[degree] == knots[count] || knots[count + degree] - knots[0] > 1e300 {
            return Err(flaw("a spline's knots do not rise by finite steps"));
        }
        Ok(Self { degree, knots })
    }

    /// How many control points it takes.
    pub fn count(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    /// The knots, and between each two as many steps as a polynomial of the degree can bend.
    pub fn breaks(&self) -> Vec<f64> {
        let (knots, steps) = (&self.knots[self.degree..=self.count()], self.degree.min(4));
        let spans = knots.array_windows().filter(|[a, b]| a < b);
        let starts = spans.flat_map(|&[a, b]| (0..steps).map(move |step| a + (b - a) * step as f64 / steps as f64));
        starts.chain([self.knots[self.count()]]).collect()
    }

    /// The blend at `t` of the weighted control points that `control` gives by index.
    pub fn blend(&self, t: f64, control: impl Fn(usize) -> DVec4) -> DVec4 {
        let (degree, knots) = (self.degree, &self.knots);
        let end = knots[self.count()];
        let first = knots.partition_point(|&knot| knot <= t && knot < end).max(degree + 1) - degree - 1;
        let mut points = [DVec4::ZERO; MAX_DEGREE + 1];
        for (index, point) in points[..=degree].iter_mut().enumerate() {
            *point = control(first + index);
        }
        for level in 1..=degree {
            for index in (level..=degree).rev() {
                let (low, high) = (knots[first + index], knots[first + index + degree + 1 - level]);
                let share = if high > low { ((t - low) / (high - low)).clamp(0.0, 1.0) } else { 0.0 };
                points[index] = points[index - 1].lerp(points[index], share);
            }
        }
        points[degree]
    }
}

/// The point that a weighted one stands for.
pub fn unweighted(point: DVec4) -> DVec3 {
    point.truncate() / point.w
}
