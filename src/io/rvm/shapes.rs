//! The shapes that are given by their dimensions: as primitives where there is one, and otherwise as meshes.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::built::{Built, OUT_OF_RANGE, Solid};
use super::chunks::numbers;
use super::loft::{Ring, arc, circle, loft, rectangle};
use crate::error::Result;
use crate::geometry::MAX_COORDINATE;
use crate::io::Shape;
use crate::io::reading::Reading;
use crate::mesh::Primitive;

/// How many numbers describe a shape of this kind.
pub(super) fn dimension_count(kind: u32) -> Option<usize> {
    [7, 3, 4, 3, 2, 2, 9, 2, 1, 2].get((kind as usize).wrapping_sub(1)).copied()
}

/// `scale` is `None` if the shape will be stretched, which only a mesh can be.
pub(super) fn build(kind: u32, dimensions: &[u8], scale: Option<f64>, reading: &Reading) -> Result<Built> {
    let given: [f64; 9] = numbers(dimensions);
    let lengths = given.map(|length| length * scale.unwrap_or(1.0));
    if !lengths.iter().all(|length| length.abs() <= MAX_COORDINATE / 8.0) {
        return Ok(Built::Failed(OUT_OF_RANGE));
    }
    let Some(form) = Form::new(kind, lengths, given) else { return Ok(Built::NoArea) };
    Ok(match form.primitive().filter(|(primitive, _)| scale.is_some() && primitive.geometry().is_ok()) {
        Some((primitive, lift)) => {
            let extent = lengths.iter().fold(0.0, |most, length| length.abs().max(most));
            Built::Solid(Solid { shape: Shape::Primitive(primitive), lift, extent, is_sheet: false })
        }
        None => loft(&form.rings(), reading)?,
    })
}

/// Pyramids and snouts are centred on the origin, so half of the offset goes to each end. Dishes stand on it.
#[derive(Clone, Copy)]
enum Form {
    Box(DVec3),
    Pyramid {
        ends: [DVec2; 2],
        offset: DVec2,
        height: f64,
    },
    RectangularTorus {
        inner: f64,
        outer: f64,
        height: f64,
        angle: f64,
    },
    CircularTorus {
        bend: f64,
        tube: f64,
        angle: f64,
    },
    EllipticalDish {
        radius: f64,
        height: f64,
    },
    SphericalDish {
        radius: f64,
        height: f64,
    },
    /// A cone whose ends may be offset, and may rise along x and y by `slopes`.
    Snout {
        radii: [f64; 2],
        offset: DVec2,
        height: f64,
        slopes: [DVec2; 2],
    },
    Sphere {
        radius: f64,
    },
}

impl Form {
    /// `lengths` are the dimensions after scaling. Angles are read from the unscaled ones, `given`. A line has no form.
    fn new(kind: u32, lengths: [f64; 9], given: [f64; 9]) -> Option<Self> {
        let [a, b, c, d, e, f, g, ..] = lengths;
        let (pair, angle) = (DVec2::new, |index: usize| given[index].clamp(-TAU, TAU));
        let slope = |index: usize| pair(given[index].tan(), given[index + 1].tan());
        let none = DVec2::ZERO;
        Some(match kind {
            1 => Self::Pyramid { ends: [pair(a, b).abs(), pair(c, d).abs()], offset: pair(e, f), height: g },
            2 => Self::Box(DVec3::new(a, b, c).abs()),
            3 => Self::RectangularTorus { inner: a.min(b), outer: a.max(b), height: c.abs(), angle: angle(3) },
            4 => Self::CircularTorus { bend: a, tube: b.abs(), angle: angle(2) },
            5 | 6 if a == b => Self::SphericalDish { radius: a.abs(), height: b },
            6 if b != 0.0 => Self::SphericalDish { radius: a.abs(), height: b },
            5 | 6 => Self::EllipticalDish { radius: a.abs(), height: b },
            7 => Self::Snout { radii: [a.abs(), b.abs()], offset: pair(d, e), height: c, slopes: [slope(5), slope(7)] },
            8 => Self::Snout { radii: [a.abs(); 2], offset: none, height: b.abs(), slopes: [none; 2] },
            9 => Self::Sphere { radius: a.abs() / 2.0 },
            _ => return None,
        })
    }

    /// The primitive, whose dimensions may be impossible ones, and its lift.
    fn primitive(self) -> Option<(Primitive, f64)> {
        Some(match self {
            Self::Box(size) => (Primitive::Box { size: size.into() }, 0.0),
            Self::Pyramid { ends: [bottom, top], offset: DVec2::ZERO, height } => {
                (Primitive::Pyramid { bottom: bottom.into(), top: top.into(), height }, -height / 2.0)
            }
            Self::RectangularTorus { inner, outer, height, angle } => {
                (Primitive::RectangularTorus { inner_radius: inner, outer_radius: outer, height, angle }, 0.0)
            }
            Self::CircularTorus { bend, tube, angle } => {
                (Primitive::CircularTorus { bend_radius: bend, tube_radius: tube, angle }, 0.0)
            }
            Self::SphericalDish { radius, height } => (Primitive::Dish { radius, height }, 0.0),
            Self::Snout { radii: [bottom, top], offset: DVec2::ZERO, height, slopes: [DVec2::ZERO, DVec2::ZERO] } => {
                let cone = Primitive::Cone { bottom_radius: bottom, top_radius: top, height };
                (if bottom == top { Primitive::Cylinder { radius: top, height } } else { cone }, -height / 2.0)
            }
            Self::Sphere { radius } => (Primitive::Sphere { radius }, 0.0),
            Self::Pyramid { .. } | Self::EllipticalDish { .. } | Self::Snout { .. } => return None,
        })
    }

    /// Its sections, from one end to the other.
    fn rings(self) -> Vec<Ring> {
        match self {
            Self::Box(size) => between([rectangle(size.xy()), rectangle(size.xy())], DVec2::ZERO.extend(size.z)),
            Self::Pyramid { ends, offset, height } => between(ends.map(rectangle), offset.extend(height)),
            Self::Snout { radii, offset, height, slopes } => {
                let sloped =
                    |end: usize| circle(radii[end]).iter().map(|p| p.with_z(p.xy().dot(slopes[end]))).collect();
                between([sloped(0), sloped(1)], offset.extend(height))
            }
            Self::RectangularTorus { inner, outer, height, angle } => {
                let mut section = rectangle(DVec2::new(outer - inner, height));
                section.dedup();
                bent(&section, (inner + outer) / 2.0, angle)
            }
            Self::CircularTorus { bend, tube, angle } => bent(&circle(tube), bend, angle),
            Self::EllipticalDish { radius, height } => dome(FRAC_PI_2, DVec2::new(radius, height), height),
            Self::SphericalDish { radius, height } => {
                let sphere = (radius * radius + height * height) / (2.0 * height.abs()).max(f64::MIN_POSITIVE);
                dome(radius.atan2(sphere - height.abs()), DVec2::new(sphere, sphere.copysign(height)), height)
            }
            Self::Sphere { radius } => dome(PI, DVec2::splat(radius), radius),
        }
    }
}

/// Two ends, half of `span` to either side of the origin.
fn between([bottom, top]: [Ring; 2], span: DVec3) -> Vec<Ring> {
    let moved = |ring: Ring, by: DVec3| ring.iter().map(|&point| point + by).collect();
    vec![moved(bottom, -span / 2.0), moved(top, span / 2.0)]
}

/// A section turned about the z axis at `radius` from it. What would cross the axis is cut off there.
fn bent(section: &Ring, radius: f64, angle: f64) -> Vec<Ring> {
    let ring = |outward: DVec2| section.iter().map(|p| (outward * (radius + p.x).max(0.0)).extend(-p.y)).collect();
    arc(angle).map(ring).collect()
}

/// The part of a spheroid within `angle` of its crown, which is at z = `crown`.
fn dome(angle: f64, radii: DVec2, crown: f64) -> Vec<Ring> {
    let ring = |at: DVec2| circle(radii.x * at.y).iter().map(|p| p.with_z(crown - radii.y * (1.0 - at.x))).collect();
    arc(angle).rev().map(ring).collect()
}
