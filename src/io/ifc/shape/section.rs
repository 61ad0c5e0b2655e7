//! The outlines of profiles that are given by their dimensions.
//!
//! Each is a polygon with a radius at each corner, centred on its box. A sloped flange has its stated thickness halfway
//! from the profile's back or middle to the flange's tip.

use std::f64::consts::TAU;

use glam::DVec3;
use ifc_lite_core::IfcType;

use super::curve::Curve;
use super::piece::Piece;
use super::source::Record;
use crate::io::ifc::built::Built;

/// x, y and the radius that it is rounded by.
type Corner = [f64; 3];

/// The outer curve, and then the inner one if the profile is hollow.
pub(super) fn outlines(record: &Record) -> Built<Vec<Curve>> {
    use IfcType::*;
    let (size, radius) = (|index| record.positive(index), |index| record.optional(index).unwrap_or(0.0));
    let slope = |index| (radius(index) * record.source.file.radians).tan();
    let impossible = || record.fault("has dimensions that do not fit together");
    let require = |holds: bool| if holds { Ok(()) } else { Err(impossible()) };
    let polygons: Vec<Vec<Corner>> = match record.entity.ifc_type {
        IfcCircleProfileDef => return Ok(vec![ellipse(size(3)?, size(3)?)]),
        IfcEllipseProfileDef => return Ok(vec![ellipse(size(3)?, size(4)?)]),
        IfcCircleHollowProfileDef => {
            let radii = [size(3)?, size(3)? - size(4)?].into_iter().filter(|&radius| radius > 0.0);
            return Ok(radii.map(|radius| ellipse(radius, radius)).collect());
        }
        IfcRectangleProfileDef | IfcRoundedRectangleProfileDef => vec![rectangle(size(3)?, size(4)?, radius(5))],
        IfcRectangleHollowProfileDef => {
            let (x, y, walls) = (size(3)?, size(4)?, 2.0 * size(5)?);
            require(walls < x.min(y))?;
            vec![rectangle(x, y, radius(7)), rectangle(x - walls, y - walls, radius(6))]
        }
        IfcTrapeziumProfileDef => {
            let (bottom, top, y, offset) = (size(3)?, size(4)?, size(5)? / 2.0, record.number(6)?);
            let left = -(offset.min(0.0) + bottom.max(offset + top)) / 2.0;
            vec![[[0.0, -y], [bottom, -y], [offset + top, y], [offset, y]].map(|[x, y]| [left + x, y, 0.0]).into()]
        }
        IfcIShapeProfileDef | IfcAsymmetricIShapeProfileDef => {
            let (y, web) = (size(4)? / 2.0, size(5)? / 2.0);
            let flange = |width: f64, thickness, fillet, edge, slope| Flange {
                root: web,
                tip: width / 2.0,
                middle: width / 4.0,
                thickness,
                fillet,
                edge,
                slope,
            };
            let [bottom, top] = if record.entity.ifc_type == IfcIShapeProfileDef {
                [flange(size(3)?, size(6)?, radius(7), radius(8), slope(9)); 2]
            } else {
                // IFC 2x3 has a centre of gravity where later schemas have edges and slopes.
                let edge = if record.entity.attributes.len() > 12 { radius(11) } else { 0.0 };
                let top = flange(size(8)?, size(9).or(size(6))?, radius(10), radius(13), slope(14));
                [flange(size(3)?, size(6)?, radius(7), edge, slope(12)), top]
            };
            require(bottom.fits() && top.fits() && bottom.at(web) + top.at(web) < 2.0 * y)?;
            vec![with_mirror_image([bottom.corners(y), upended(top.corners(y))].concat())]
        }
        IfcUShapeProfileDef => {
            let (y, x, thickness) = (size(3)? / 2.0, size(4)? / 2.0, size(6)?);
            let (root, fillet, edge) = (size(5)? - x, radius(7), radius(8));
            let flange = Flange { root, tip: x, middle: 0.0, thickness, fillet, edge, slope: slope(9) };
            require(flange.fits() && flange.at(root) < y)?;
            vec![[vec![[-x, y, 0.0], [-x, -y, 0.0]], flange.corners(y), upended(flange.corners(y))].concat()]
        }
        IfcZShapeProfileDef => {
            let (y, root, thickness) = (size(3)? / 2.0, size(5)? / 2.0, size(6)?);
            let (tip, fillet, edge) = (size(4)? - root, radius(7), radius(8));
            let flange = Flange { root, tip, middle: 0.0, thickness, fillet, edge, slope: 0.0 };
            require(flange.fits() && thickness < y)?;
            let half = [vec![[-root, -y, 0.0]], flange.corners(y)].concat();
            vec![half.iter().copied().chain(half.iter().map(|&[x, y, radius]| [-x, -y, radius])).collect()]
        }
        IfcLShapeProfileDef => {
            let (y, thickness, slope) = (size(3)? / 2.0, size(5)?, slope(8));
            let x = record.optional(4).map_or(Ok(2.0 * y), |_| size(4))? / 2.0;
            let [root_x, root_y] = crossing([thickness - x, -slope], [thickness - y, -slope]);
            let tips = [thickness - slope * x, thickness - slope * y];
            require(root_x < x && root_y < y && tips[0].min(tips[1]) > 0.0)?;
            let (fillet, edge) = (radius(6), radius(7));
            let inside = [[x, tips[0] - y, edge], [root_x, root_y, fillet], [tips[1] - x, y, edge]];
            vec![[[[-x, y, 0.0], [-x, -y, 0.0], [x, -y, 0.0]], inside].concat()]
        }
        IfcTShapeProfileDef => {
            let (y, x, web, flange) = (size(3)? / 2.0, size(4)? / 2.0, size(5)? / 2.0, size(6)?);
            let (foot, tip) = (web - slope(10) * y, flange - slope(11) * x / 2.0);
            let [root_x, root_y] = crossing([web, slope(10)], [y - tip - slope(11) * x, slope(11)]);
            require(foot > 0.0 && tip > 0.0 && root_x < x && root_y > -y)?;
            let half = vec![[foot, -y, radius(9)], [root_x, root_y, radius(7)], [x, y - tip, radius(8)], [x, y, 0.0]];
            vec![with_mirror_image(half)]
        }
        IfcCShapeProfileDef => {
            let (y, x, wall, girth, inner) = (size(3)? / 2.0, size(4)? / 2.0, size(5)?, size(6)?, radius(7));
            require(wall < x && wall < y && girth < y)?;
            let outer = if inner > 0.0 { inner + wall } else { 0.0 };
            let mut half = vec![[-x, -y, outer]];
            if girth > wall {
                half.extend([
                    [x, -y, outer],
                    [x, girth - y, 0.0],
                    [x - wall, girth - y, 0.0],
                    [x - wall, wall - y, inner],
                ]);
            } else {
                half.extend([[x, -y, 0.0], [x, wall - y, 0.0]]);
            }
            half.push([wall - x, wall - y, inner]);
            vec![[half.clone(), upended(half)].concat()]
        }
        _ => return Err(record.unsupported()),
    };
    let rounded = |corners: &Vec<Corner>| {
        let corners: Vec<_> = corners.iter().map(|&[x, y, radius]| (DVec3::new(x, y, 0.0), radius)).collect();
        Curve::rounded(&corners, true).ok_or_else(impossible)
    };
    polygons.iter().map(rounded).collect()
}

/// A bottom flange that points along x.
#[derive(Clone, Copy)]
struct Flange {
    /// Where it leaves the web, where it ends, and where it has its stated thickness.
    root: f64,
    tip: f64,
    middle: f64,
    thickness: f64,
    fillet: f64,
    edge: f64,
    slope: f64,
}

impl Flange {
    /// Its thickness there.
    fn at(&self, x: f64) -> f64 {
        self.thickness + (self.middle - x) * self.slope
    }

    fn fits(&self) -> bool {
        self.root < self.tip && self.at(self.tip) > 0.0 && self.at(self.root) > 0.0
    }

    /// Around its tip and back to the web, when its underside is `depth` below the middle.
    fn corners(&self, depth: f64) -> Vec<Corner> {
        let inner = |x: f64, radius| [x, self.at(x) - depth, radius];
        vec![[self.tip, -depth, 0.0], inner(self.tip, self.edge), inner(self.root, self.fillet)]
    }
}

/// Where the line x = a + b y meets the line y = c + d x.
fn crossing([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    let x = (a + b * c) / (1.0 - b * d);
    [x, c + d * x]
}

/// Mirrored in the x axis, and in the order that goes on round the outline.
fn upended(corners: Vec<Corner>) -> Vec<Corner> {
    corners.into_iter().rev().map(|[x, y, radius]| [x, -y, radius]).collect()
}

/// A right half, followed by the left one.
fn with_mirror_image(half: Vec<Corner>) -> Vec<Corner> {
    half.iter().copied().chain(half.iter().rev().map(|&[x, y, radius]| [-x, y, radius])).collect()
}

fn rectangle(x: f64, y: f64, radius: f64) -> Vec<Corner> {
    with_mirror_image(vec![[x / 2.0, -y / 2.0, radius], [x / 2.0, y / 2.0, radius]])
}

pub(super) fn ellipse(x: f64, y: f64) -> Curve {
    Curve::single(Piece::arc(DVec3::ZERO, DVec3::X * x, DVec3::Y * y, TAU))
}
