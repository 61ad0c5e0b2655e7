//! Reading B-spline curves and surfaces, rational or not.

use glam::{DVec2, DVec3, DVec4};
use ifc_lite_core::IfcType;

use super::source::Record;
use crate::io::ifc::built::Built;
use crate::io::nurbs::{Basis, MAX_DEGREE};

/// The basis for `count` control points, from the attributes that hold the degree, the multiplicities and the knots.
fn basis(record: &Record, [degree, repeats, knots]: [usize; 3], count: usize) -> Built<Basis> {
    let (degree, repeats, knots) = (record.number(degree)? as usize, record.numbers(repeats)?, record.numbers(knots)?);
    let all = knots.iter().zip(&repeats).flat_map(|(&knot, &times)| std::iter::repeat_n(knot, times as usize));
    Basis::new(degree, count, all.take(count + MAX_DEGREE + 2).collect())
        .map_err(|_| record.fault("has knots that do not fit its degree and its points"))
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
    pub basis: Basis,
    net: Vec<DVec4>,
}

impl Spline {
    pub fn read(record: &Record) -> Built<Self> {
        let net = net(record, 1, record.is(IfcType::IfcRationalBSplineCurveWithKnots).then_some(8))?;
        Ok(Self { basis: basis(record, [0, 5, 6], net.len())?, net })
    }

    pub fn at(&self, t: f64) -> DVec3 {
        self.basis.blend(t, |index| self.net[index]).project()
    }
}

pub(super) struct Patch {
    pub bases: [Basis; 2],
    net: Vec<DVec4>,
}

impl Patch {
    pub fn read(record: &Record) -> Built<Self> {
        let net = net(record, 2, record.is(IfcType::IfcRationalBSplineSurfaceWithKnots).then_some(12))?;
        let rows = record.list(2)?;
        let columns = net.len() / rows.len().max(1);
        if rows.iter().any(|row| row.as_list().map(<[_]>::len) != Some(columns)) {
            return Err(record.fault("has rows of points that differ in length"));
        }
        let bases = [basis(record, [0, 7, 9], rows.len())?, basis(record, [1, 8, 10], columns)?];
        Ok(Self { bases, net })
    }

    pub fn at(&self, place: DVec2) -> DVec3 {
        let [u, v] = &self.bases;
        u.blend(place.x, |row| v.blend(place.y, |column| self.net[row * v.count() + column])).project()
    }
}
