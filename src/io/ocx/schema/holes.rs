//! Holes: shapes from the catalogue, placed by a transformation, and contours drawn on the surface.

use std::f64::consts::{FRAC_PI_4, SQRT_2, TAU};

use glam::{DVec2, DVec3};

use super::document::{Document, Kind, number_or, required};
use crate::error::Result;
use crate::io::ocx::limits::flaw;
use crate::io::ocx::shape::chart::View;
use crate::io::ocx::shape::curve::{arc, sample};
use crate::io::xml::Element;
use crate::margins::readers::ocx::{SAME, STRAIGHT};

/// The signs of a rectangle's corners, counter-clockwise.
const CORNERS: [DVec2; 4] = [DVec2::ONE, DVec2::new(-1.0, 1.0), DVec2::NEG_ONE, DVec2::new(1.0, -1.0)];

impl<'a> Document<'a> {
    /// The rings of an element in a `CutBy`, and the direction in which they are punched, if it has one.
    pub fn hole(&self, cut: &'a Element<'a>) -> Result<(Vec<Vec<DVec3>>, Option<DVec3>)> {
        let Some(reference) = cut.child("HoleRef") else { return Ok((self.rings(cut)?, None)) };
        let placement = self.transformation(required(cut, "Transformation")?)?;
        let mut rings = self.hole_shape(self.resolve(reference, Kind::HoleShape)?)?;
        rings.iter_mut().flatten().for_each(|point| *point = placement.transform_point3(*point));
        // A contour need not lie in the xy plane: some are in the ship's coordinates, and some follow a curved plate.
        let axis = View::flat(&rings, SAME).map(|view| view.up);
        Ok((rings, axis))
    }

    /// A contour's rings as they are drawn, or a shape about the origin of the xy plane. A width runs along x.
    fn hole_shape(&self, hole: &Element) -> Result<Vec<Vec<DVec3>>> {
        for shape in &hole.children {
            let size =
                || self.size(shape, "Width").and_then(|width| Ok(DVec2::new(width, self.size(shape, "Height")?)));
            let diameters = || {
                let major = self.size(shape, "MajorDiameter")?;
                self.size(shape, "MinorDiameter").map(|minor| DVec2::new(major, minor))
            };
            let ring = match shape.name {
                "Contour" => return self.rings(shape),
                "ParametricCircle" => {
                    let radius = self.size(shape, "Diameter")? / 2.0;
                    arc(DVec3::ZERO, DVec3::X * radius, DVec3::Y * radius, TAU)?
                }
                "SymmetricalHole" => rounded_rectangle(size()? / 2.0, None)?,
                "RectangularHole" => rounded_rectangle(size()? / 2.0, self.length(shape, "FilletRadius")?)?,
                "Ellipse" => self.superellipse(diameters()? / 2.0, 2.0)?,
                "SuperElliptical" => {
                    // Before schema 3.2 it has a width and a height, which the schema's equation makes its semi-axes.
                    let half = if shape.child("Width").is_some() { size()? } else { diameters()? / 2.0 };
                    self.superellipse(half, number_or(shape, "exponent", 2.0)?)?
                }
                "RectangularMickeyMouseEars" => {
                    let displacement = self.length(shape, "Displacement")?.unwrap_or(0.0);
                    with_ears(size()? / 2.0, self.size(shape, "Radius")?, displacement)?
                }
                _ => continue,
            };
            return Ok(vec![ring]);
        }
        Err(flaw("its shape is none that the schema has"))
    }

    fn superellipse(&self, half: DVec2, exponent: f64) -> Result<Vec<DVec3>> {
        if !(0.1..=100.0).contains(&exponent) {
            return Err(flaw(format_args!("its exponent is {exponent}")));
        }
        let at = |angle: f64| {
            let way = DVec2::from_angle(angle);
            (half * way / way.abs().powf(exponent).element_sum().powf(exponent.recip())).extend(0.0)
        };
        sample(at, &std::array::from_fn::<_, 9, _>(|eighth| eighth as f64 * FRAC_PI_4), self.task)
    }
}

/// Without a radius, its ends are half circles.
fn rounded_rectangle(half: DVec2, radius: Option<f64>) -> Result<Vec<DVec3>> {
    let radius = radius.unwrap_or(f64::MAX).clamp(0.0, half.min_element());
    corner_arcs(half - radius, radius, FRAC_PI_4)
}

/// A rectangle with a circle at each corner, which reaches `displacement` past it along the diagonal.
fn with_ears(half: DVec2, radius: f64, displacement: f64) -> Result<Vec<DVec3>> {
    let inset = (radius - displacement) / SQRT_2;
    if inset.abs() >= radius || inset + (radius.powi(2) - inset.powi(2)).sqrt() >= half.min_element() {
        return Err(flaw("its ears do not fit its corners"));
    }
    corner_arcs(half - inset, radius, FRAC_PI_4 + (inset / radius).acos())
}

/// Four arcs about the corners of a rectangle, each reaching `spread` to either side of the diagonal direction.
fn corner_arcs(half: DVec2, radius: f64, spread: f64) -> Result<Vec<DVec3>> {
    let mut ring = Vec::new();
    for corner in CORNERS {
        let start = DVec2::from_angle(corner.to_angle() - spread) * radius;
        ring.extend(arc((corner * half).extend(0.0), start.extend(0.0), start.perp().extend(0.0), 2.0 * spread)?);
    }
    ring.dedup_by(|point, before| point.distance(*before) < STRAIGHT);
    Ok(ring)
}
