//! Convex polygons in the plane, counter-clockwise, and the lines that cut them.

use glam::DVec2;

use super::edges;

/// An axis-aligned rectangle.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub min: DVec2,
    pub max: DVec2,
}

impl Rect {
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        let empty = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };
        points.into_iter().fold(empty, |rect, point| Self { min: rect.min.min(point), max: rect.max.max(point) })
    }

    pub fn centre(&self) -> DVec2 {
        (self.min + self.max) * 0.5
    }

    /// Whether the two overlap by more than `margin` in both directions.
    pub fn overlaps(&self, other: &Self, margin: f64) -> bool {
        ((self.min + margin).cmplt(other.max) & (other.min + margin).cmplt(self.max)).all()
    }
}

/// The line where `gradient · point + constant` is zero. The inside is where that value is negative.
///
/// The gradient is not normalised and may vanish, which leaves a line that has everything on one side.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Line {
    pub gradient: DVec2,
    pub constant: f64,
}

/// Where a shape lies in relation to a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Inside,
    Outside,
    Both,
}

impl Line {
    /// The line from `a` to `b`, with the inside on its left.
    pub fn through(a: DVec2, b: DVec2) -> Self {
        let gradient = (a - b).perp();
        Self { gradient, constant: -gradient.dot(a) }
    }

    pub fn value(&self, point: DVec2) -> f64 {
        self.gradient.dot(point) + self.constant
    }

    pub fn flipped(&self) -> Self {
        Self { gradient: -self.gradient, constant: -self.constant }
    }

    /// The least and the greatest value in a rectangle.
    pub fn values(&self, rect: &Rect) -> (f64, f64) {
        let (a, b) = (self.gradient * rect.min, self.gradient * rect.max);
        (a.min(b).element_sum() + self.constant, a.max(b).element_sum() + self.constant)
    }

    /// The least and the greatest value at some points.
    pub fn values_at(&self, points: &[DVec2]) -> (f64, f64) {
        points.iter().map(|&point| self.value(point)).fold((f64::MAX, f64::MIN), widen)
    }

    /// The value that points about `distance` from the line have.
    pub fn slack(&self, distance: f64) -> f64 {
        self.gradient.abs().element_sum() * distance
    }

    /// The side that a rectangle is on, not counting what is within `noise` of the line.
    pub fn side_of_rect(&self, rect: &Rect, noise: f64) -> Side {
        self.side_of_values(self.values(rect), noise)
    }

    /// The side that the points are on, not counting those within `noise` of the line.
    pub fn side(&self, points: &[DVec2], noise: f64) -> Side {
        self.side_of_values(self.values_at(points), noise)
    }

    fn side_of_values(&self, (least, most): (f64, f64), noise: f64) -> Side {
        let slack = self.slack(noise);
        if least >= -slack {
            Side::Outside
        } else if most <= slack {
            Side::Inside
        } else {
            Side::Both
        }
    }

    /// Appends the part of `polygon` that is inside.
    pub fn clip(&self, polygon: &[DVec2], inside: &mut Vec<DVec2>) {
        self.trace(polygon, |corner| inside.push(corner), |_| ());
    }

    /// Appends the part of `polygon` on each side.
    pub fn split(&self, polygon: &[DVec2], inside: &mut Vec<DVec2>, outside: &mut Vec<DVec2>) {
        self.trace(polygon, |corner| inside.push(corner), |corner| outside.push(corner));
    }

    /// For the parts that [`split`](Self::split) gives, appends a tag for the edge that ends at each corner: the tag of
    /// the polygon's edge that it lies on, or else that part's `cut`.
    pub fn split_tags<T: Copy>(&self, polygon: &[DVec2], tags: &[T], cut: [T; 2], [inside, outside]: [&mut Vec<T>; 2]) {
        let Some(&last) = polygon.last() else { return };
        let mut from = self.value(last);
        for (&corner, &tag) in polygon.iter().zip(tags) {
            let to = self.value(corner);
            let crosses = from * to < 0.0;
            if crosses {
                inside.push(if from < 0.0 { tag } else { cut[0] });
                outside.push(if from > 0.0 { tag } else { cut[1] });
            }
            if to <= 0.0 {
                inside.push(if crosses || from <= 0.0 { tag } else { cut[0] });
            }
            if to >= 0.0 {
                outside.push(if crosses || from >= 0.0 { tag } else { cut[1] });
            }
            from = to;
        }
    }

    #[inline(always)]
    fn trace(&self, polygon: &[DVec2], mut inside: impl FnMut(DVec2), mut outside: impl FnMut(DVec2)) {
        let Some(&last) = polygon.last() else { return };
        let (mut a, mut from) = (last, self.value(last));
        for &b in polygon {
            let to = self.value(b);
            if from * to < 0.0 {
                let crossing = a + (b - a) * (from / (from - to));
                inside(crossing);
                outside(crossing);
            }
            if to <= 0.0 {
                inside(b);
            }
            if to >= 0.0 {
                outside(b);
            }
            (a, from) = (b, to);
        }
    }

    /// The part of a segment that is inside, unless none of it is more than `noise` inside.
    #[inline]
    pub fn clip_segment(&self, [a, b]: [DVec2; 2], noise: f64) -> Option<[DVec2; 2]> {
        let (from, to) = (self.value(a), self.value(b));
        let least = -self.slack(noise);
        if from >= least && to >= least {
            return None;
        }
        let crossing = || a + (b - a) * (from / (from - to));
        Some([if from > 0.0 { crossing() } else { a }, if to > 0.0 { crossing() } else { b }])
    }
}

/// Writes the part of a convex polygon where `height` is not above zero. Its corners can be of any kind: `between` gives
/// the one that is some share of the way from one to another.
#[inline]
pub(crate) fn clip<T: Copy>(
    polygon: &[T],
    height: impl Fn(T) -> f64,
    between: impl Fn(T, T, f64) -> T,
    part: &mut Vec<T>,
) {
    part.clear();
    for (a, b) in edges(polygon) {
        let (from, to) = (height(a), height(b));
        part.extend(((from > 0.0) != (to > 0.0)).then(|| between(a, b, from / (from - to))));
        part.extend((to <= 0.0).then_some(b));
    }
}

/// Extends a range to hold `value`. Unlike `f64::min` and `f64::max`, this is two instructions.
pub(crate) fn widen((least, most): (f64, f64), value: f64) -> (f64, f64) {
    (if value < least { value } else { least }, if value > most { value } else { most })
}

/// A convex polygon that is cut down line by line, in buffers that are kept from one use to the next.
#[derive(Debug, Default)]
pub(crate) struct Clipper {
    corners: Vec<DVec2>,
    spare: Vec<DVec2>,
}

impl Clipper {
    pub fn start(&mut self, polygon: &[DVec2]) {
        self.corners.clear();
        self.corners.extend_from_slice(polygon);
    }

    /// Keeps the inside where the line runs through the polygon, and otherwise changes nothing.
    pub fn cut(&mut self, line: &Line, noise: f64) -> Side {
        let side = line.side(&self.corners, noise);
        if side == Side::Both {
            self.spare.clear();
            line.clip(&self.corners, &mut self.spare);
            std::mem::swap(&mut self.corners, &mut self.spare);
        }
        side
    }

    pub fn corners(&self) -> &[DVec2] {
        &self.corners
    }
}

pub(crate) fn area(polygon: &[DVec2]) -> f64 {
    let first = polygon.first().copied().unwrap_or_default();
    edges(polygon).map(|(a, b)| (a - first).perp_dot(b - first)).sum::<f64>() * 0.5
}

/// The mean of the corners, which lies inside.
pub(crate) fn centre(polygon: &[DVec2]) -> DVec2 {
    polygon.iter().sum::<DVec2>() / polygon.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: [DVec2; 4] = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];

    #[test]
    fn a_cut_keeps_what_is_left_of_the_line() {
        let mut clipper = Clipper::default();
        clipper.start(&SQUARE);
        assert_eq!(clipper.cut(&Line::through(DVec2::new(0.5, 0.0), DVec2::new(0.0, 0.5)), 1e-12), Side::Both);
        assert_eq!(area(clipper.corners()), 0.125);
    }

    #[test]
    fn a_line_along_an_edge_cuts_nothing() {
        let edge = Line::through(DVec2::new(0.0, 1e-14), DVec2::X);
        assert_eq!(edge.side(&SQUARE, 1e-12), Side::Inside);
        assert_eq!(edge.flipped().side(&SQUARE, 1e-12), Side::Outside);
    }
}
