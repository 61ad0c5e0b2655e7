//! Every kind of `Curve3D`, and the contours and traces that are made of them.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use glam::{DVec3, DVec4};

use super::document::{Document, flag, number_or, numbers, required};
use crate::error::Result;
use crate::io::nurbs::Basis;
use crate::io::ocx::limits::{check_points, flaw};
use crate::io::ocx::shape::curve::{arc, arc_through, chain, sample};
use crate::io::xml::Element;

/// Elements that may stand among curves, and say nothing of their shape.
const REMARKS: [&str; 5] = ["CurveLength", "Length", "Description", "CustomProperties", "BoundingBox"];
/// The weights that a control point may have. Others only breed overflow.
const WEIGHTS: RangeInclusive<f64> = 1e-9..=1e9;

impl Document<'_> {
    /// The curves in an element, joined end to end.
    pub fn chains(&self, container: &Element) -> Result<Vec<Vec<DVec3>>> {
        self.chains_of(container.children.iter())
    }

    pub fn chains_of<'e>(&self, curves: impl Iterator<Item = &'e Element<'e>>) -> Result<Vec<Vec<DVec3>>> {
        let (mut pieces, mut count) = (Vec::new(), 0);
        for curve in curves {
            self.gather(curve, &mut pieces, &mut count)?;
        }
        chain(pieces, self.task)
    }

    /// The curves of a bar's trace line. A reference beside them only names what they lie on.
    pub fn trace(&self, bar: &Element) -> Result<Vec<Vec<DVec3>>> {
        let curves = bar.children_named("TraceLine").flat_map(|line| &line.children);
        self.chains_of(curves.filter(|curve| !curve.name.ends_with("Ref")))
    }

    /// The closed rings in an element, of which there is at least one. They do not repeat their first points.
    pub fn rings(&self, contour: &Element) -> Result<Vec<Vec<DVec3>>> {
        self.rings_of(contour.name, contour.children.iter())
    }

    /// The rings that all the children with this name make together.
    pub fn rings_named(&self, parent: &Element, name: &str) -> Result<Vec<Vec<DVec3>>> {
        self.rings_of(name, parent.children_named(name).flat_map(|contour| &contour.children))
    }

    fn rings_of<'e>(&self, name: &str, curves: impl Iterator<Item = &'e Element<'e>>) -> Result<Vec<Vec<DVec3>>> {
        let mut rings = self.chains_of(curves)?;
        for ring in &mut rings {
            let gap = ring.pop().zip(ring.first()).map_or(0.0, |(last, first)| last.distance(*first));
            if gap > 0.0 {
                return Err(flaw(format_args!("its {name} is open by {:.0} mm", gap * 1000.0)));
            }
        }
        rings.retain(|ring| ring.len() > 2);
        if rings.is_empty() { Err(flaw(format_args!("its {name} encloses nothing"))) } else { Ok(rings) }
    }

    fn gather(&self, curve: &Element, pieces: &mut Vec<Vec<DVec3>>, count: &mut usize) -> Result<()> {
        self.task.check()?;
        if matches!(curve.name, "CompositeCurve3D" | "FreeEdgeCurve3D") {
            curve.children.iter().try_for_each(|piece| self.gather(piece, pieces, count))?;
        } else if !REMARKS.contains(&curve.name) {
            let points = self.curve(curve)?;
            *count += points.len();
            check_points(*count)?;
            pieces.push(points);
        }
        Ok(())
    }

    fn curve(&self, curve: &Element) -> Result<Vec<DVec3>> {
        let point = |name| self.point(curve, name);
        match curve.name {
            "Line3D" => Ok(vec![point("StartPoint")?, point("EndPoint")?]),
            "PolyLine3D" => {
                let mut points = self.points(curve.child("Point3DList").unwrap_or(curve))?;
                points.extend(points.first().copied().filter(|_| flag(curve, "isClosed")));
                Ok(points)
            }
            "CircumArc3D" => {
                arc_through([point("StartPoint")?, point("IntermediatePoint")?, point("EndPoint")?], false)
            }
            "CircumCircle3D" => {
                let points = self.points(required(curve, "Positions")?)?.try_into();
                arc_through(points.map_err(|_| flaw("a circle through three points has another number of them"))?, true)
            }
            "Circle3D" => {
                let (normal, radius) = (self.direction(curve, "Normal")?, self.size(curve, "Diameter")? / 2.0);
                let x = normal.any_orthonormal_vector() * radius;
                arc(point("Center")?, x, normal.cross(x), TAU)
            }
            "Ellipse3D" => {
                let major = self.direction(curve, "MajorAxis")? * self.size(curve, "MajorDiameter")? / 2.0;
                let minor = self.direction(curve, "MinorAxis")? * self.size(curve, "MinorDiameter")? / 2.0;
                let (centre, quarters) = (point("Center")?, [0.0, 0.25, 0.5, 0.75, 1.0].map(|turns| turns * TAU));
                sample(|angle| centre + major * angle.cos() + minor * angle.sin(), &quarters, self.task)
            }
            "NURBS3D" => {
                let controls = self.controls(curve)?;
                let basis = basis(curve.child("NURBSproperties"), required(curve, "KnotVector")?, controls.len())?;
                sample(|t| basis.blend(t, |index| controls[index]).project(), &basis.breaks(), self.task)
            }
            other => Err(flaw(format_args!("a curve is a {other}, which the schema does not have"))),
        }
    }

    fn points(&self, list: &Element) -> Result<Vec<DVec3>> {
        check_points(list.children.len())?;
        list.children_named("Point3D").map(|point| self.task.check().and_then(|()| self.coordinates(point))).collect()
    }

    /// A spline's control points, each multiplied by its weight, which it has as a fourth coordinate.
    pub(super) fn controls(&self, spline: &Element) -> Result<Vec<DVec4>> {
        let mut controls = Vec::new();
        for control in spline.children_named("ControlPtList").flat_map(|list| list.children_named("ControlPoint")) {
            self.task.check()?;
            check_points(controls.len())?;
            let weight = number_or(control, "weight", 1.0)?;
            if !WEIGHTS.contains(&weight) {
                return Err(flaw(format_args!("a control point has the weight {weight}")));
            }
            controls.push(self.coordinates(control)?.extend(1.0) * weight);
        }
        Ok(controls)
    }
}

/// The basis for `count` control points. If its degree is not given, that follows from the knots.
pub(super) fn basis(properties: Option<&Element>, knots: &Element, count: usize) -> Result<Basis> {
    let mut values = Vec::new();
    for knot in numbers(knots, "value") {
        check_points(values.len())?;
        values.push(knot?);
    }
    let implied = values.len() as f64 - count as f64 - 1.0;
    Basis::new(properties.map_or(Ok(implied), |given| number_or(given, "degree", implied))? as usize, count, values)
        .map_err(flaw)
}
