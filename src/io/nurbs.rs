//! Rational B-spline curves and surfaces, evaluated by de Boor's method.

use glam::DVec4;

/// The highest degree of a curve or surface, which is also the highest that CAD kernels write.
pub const MAX_DEGREE: usize = 25;

/// The basis functions in one direction.
pub struct Basis {
    degree: usize,
    knots: Vec<f64>,
}

impl Basis {
    /// The basis for `count` control points. The knots may lack the first and the last, which have no effect. The
    /// error says why there is none.
    pub fn new(degree: usize, count: usize, mut knots: Vec<f64>) -> Result<Self, String> {
        if !(1..count.min(MAX_DEGREE + 1)).contains(&degree) {
            return Err(format!("a spline of degree {degree} has {count} control points"));
        }
        if knots.len() == count + degree - 1 {
            knots = [&knots[..1], &knots, &knots[knots.len() - 1..]].concat();
        }
        if knots.len() != count + degree + 1 {
            let given = knots.len();
            return Err(format!("a spline of degree {degree} has {count} control points and {given} knots"));
        }
        if !knots.is_sorted() || knots[degree] == knots[count] || knots[count + degree] - knots[0] > 1e300 {
            return Err("a spline's knots do not rise by finite steps".into());
        }
        Ok(Self { degree, knots })
    }

    /// How many control points it takes.
    pub fn count(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    /// The distinct knots, from the start of the range to its end. There are at least two.
    pub fn knots(&self) -> Vec<f64> {
        let mut knots = self.knots[self.degree..=self.count()].to_vec();
        knots.dedup();
        knots
    }

    /// The knots, and between each two as many steps as a polynomial of the degree can bend.
    pub fn breaks(&self) -> Vec<f64> {
        let (knots, steps) = (self.knots(), self.degree.min(4));
        let starts = knots
            .array_windows()
            .flat_map(|&[a, b]| (0..steps).map(move |step| a + (b - a) * step as f64 / steps as f64));
        starts.chain([self.knots[self.count()]]).collect()
    }

    /// The blend at `t` of the weighted control points that `control` gives by index.
    pub fn blend(&self, t: f64, control: impl Fn(usize) -> DVec4) -> DVec4 {
        let (degree, knots) = (self.degree, &self.knots);
        let end = knots[self.count()];
        let t = t.max(knots[degree]).min(end);
        let first = knots.partition_point(|&knot| knot <= t && knot < end) - degree - 1;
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
