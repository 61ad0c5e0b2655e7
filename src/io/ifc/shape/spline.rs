//! B-spline curves and surfaces, rational or not, evaluated by the Cox-de Boor recurrence.

use glam::{DVec2, DVec3, DVec4};
use ifc_lite_core::IfcType;

use super::source::Record;
use crate::io::ifc::Built;

const MAX_DEGREE: usize = 25;

/// The knots in one direction, each as often as it counts.
pub(super) struct Knots {
    degree: usize,
    values: Vec<f64>,
}

impl Knots {
    /// Those for `count` control points, from the attributes that hold the degree, the multiplicities and the knots.
    fn read(record: &Record, [degree, repeats, knots]: [usize; 3], count: usize) -> Built<Self> {
        let (degree, repeats, knots) =
            (record.number(degree)? as usize, record.numbers(repeats)?, record.numbers(knots)?);
        let all = knots.iter().zip(&repeats).flat_map(|(&knot, &times)| std::iter::repeat_n(knot, times as usize));
        let values: Vec<f64> = all.take(count + MAX_DEGREE + 2).collect();
        let fits = (1..=MAX_DEGREE).contains(&degree) && count > degree && values.len() == count + degree + 1;
        if !fits || !values.is_sorted() || values[degree] == values[count] {
            return Err(record.fault("has knots that do not fit its degree and its points"));
        }
        Ok(Self { degree, values })
    }

    fn used(&self) -> &[f64] {
        &self.values[self.degree..self.values.len() - self.degree]
    }

    /// The distinct knots, from the start of the range to its end. There are at least two.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.used().to_vec();
        breaks.dedup();
        breaks
    }

    /// The control points that count at `t`, each with its share.
    fn shares(&self, t: f64) -> impl Iterator<Item = (usize, f64)> + Clone {
        let (used, degree) = (self.used(), self.degree);
        let end = used[used.len() - 1];
        let t = t.max(used[0]).min(end);
        let span = degree + used.partition_point(|&knot| knot <= t && knot < end) - 1;
        let mut shares = [0.0; MAX_DEGREE + 1];
        shares[0] = 1.0;
        for level in 1..=degree {
            let mut carried = 0.0;
            for (index, share) in shares[..level].iter_mut().enumerate() {
                let (low, high) = (self.values[span + index + 1 - level], self.values[span + index + 1]);
                let passed = *share * ((t - low) / (high - low));
                (*share, carried) = (carried + *share - passed, passed);
            }
            shares[level] = carried;
        }
        (span - degree..=span).zip(shares)
    }
}

/// The control points in an attribute, in homogeneous coordinates.
fn net(record: &Record, points: usize, weights: Option<usize>) -> Built<Vec<DVec4>> {
    let points = record.points(points)?;
    let weights = weights.map_or(Ok(vec![1.0; points.len()]), |index| record.numbers(index))?;
    if weights.len() != points.len() || weights.iter().any(|&weight| weight < 1e-12) {
        return Err(record.fault("has no positive weight for each point"));
    }
    Ok(points.iter().zip(weights).map(|(point, weight)| point.extend(1.0) * weight).collect())
}

pub(super) struct Spline {
    pub knots: Knots,
    net: Vec<DVec4>,
}

impl Spline {
    pub fn read(record: &Record) -> Built<Self> {
        let net = net(record, 1, record.is(IfcType::IfcRationalBSplineCurveWithKnots).then_some(8))?;
        Ok(Self { knots: Knots::read(record, [0, 5, 6], net.len())?, net })
    }

    pub fn at(&self, t: f64) -> DVec3 {
        self.knots.shares(t).map(|(index, share)| self.net[index] * share).sum::<DVec4>().project()
    }
}

pub(super) struct Patch {
    pub knots: [Knots; 2],
    net: Vec<DVec4>,
    columns: usize,
}

impl Patch {
    pub fn read(record: &Record) -> Built<Self> {
        let net = net(record, 2, record.is(IfcType::IfcRationalBSplineSurfaceWithKnots).then_some(12))?;
        let rows = record.list(2)?;
        let columns = net.len() / rows.len().max(1);
        if rows.iter().any(|row| row.as_list().map(<[_]>::len) != Some(columns)) {
            return Err(record.fault("has rows of points that differ in length"));
        }
        let knots = [Knots::read(record, [0, 7, 9], rows.len())?, Knots::read(record, [1, 8, 10], columns)?];
        Ok(Self { knots, net, columns })
    }

    pub fn at(&self, place: DVec2) -> DVec3 {
        let along = self.knots[1].shares(place.y);
        let row =
            |row: usize| along.clone().map(|(at, share)| self.net[row * self.columns + at] * share).sum::<DVec4>();
        self.knots[0].shares(place.x).map(|(index, share)| row(index) * share).sum::<DVec4>().project()
    }
}
