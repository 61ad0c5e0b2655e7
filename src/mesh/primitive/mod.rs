//! The primitives of plant and outfitting models. The curved ones are all solids of revolution.

mod faceting;
mod profile;
mod revolution;
mod volume;

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;

use self::profile::Curve;
pub(crate) use self::revolution::Revolution;
use super::Mesh;
use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;
use crate::margins::WHOLE_ANGLE;

/// The face of each of a cuboid's triangles.
const BOX_FACES: [u32; 12] = [1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6];

/// A solid given by its dimensions. Its gross area is that of its true, curved surface.
///
/// Its faces count from 1 in this order. A curved one skips those that it lacks, such as the tip of a cone.
///
/// | Primitive | Faces |
/// |---|---|
/// | Box, pyramid | Those toward −z, +z, −y, +y, −x and +x |
/// | Sphere | Its surface |
/// | Cylinder, cone | The bottom, the side and the top |
/// | Circular torus | The tube, the end on the x axis and the other end |
/// | Rectangular torus | The bottom, the outer side, the top, the inner side, the end on the x axis and the other end |
/// | Dish | The base and the crown |
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Primitive {
    /// Centred on the origin.
    Box {
        /// The lengths along x, y and z.
        size: [f64; 3],
    },
    /// Centred on the origin.
    Sphere {
        /// Its radius.
        radius: f64,
    },
    /// Around the z axis, from z = 0 up.
    Cylinder {
        /// Its radius.
        radius: f64,
        /// Its length.
        height: f64,
    },
    /// A cone frustum around the z axis, from z = 0 up. One radius may be zero.
    Cone {
        /// The radius at z = 0.
        bottom_radius: f64,
        /// The radius at z = `height`.
        top_radius: f64,
        /// Its length.
        height: f64,
    },
    /// A round elbow. It bends around the z axis, from the x axis toward the y axis.
    CircularTorus {
        /// From the z axis to the middle of the tube.
        bend_radius: f64,
        /// At most the bend radius.
        tube_radius: f64,
        /// In radians, up to a whole turn.
        angle: f64,
    },
    /// A rectangular elbow. It bends like the round one, and is centred on z = 0.
    RectangularTorus {
        /// May be zero.
        inner_radius: f64,
        /// More than the inner radius.
        outer_radius: f64,
        /// Along z.
        height: f64,
        /// In radians, up to a whole turn.
        angle: f64,
    },
    /// A cap of a sphere, with its flat base on z = 0.
    Dish {
        /// The radius of the base.
        radius: f64,
        /// From the base to the crown.
        height: f64,
    },
    /// A pyramid frustum around the z axis, from z = 0 up. One end may shrink to a ridge or a point.
    Pyramid {
        /// The lengths along x and y at z = 0.
        bottom: [f64; 2],
        /// The lengths along x and y at z = `height`.
        top: [f64; 2],
        /// Its length.
        height: f64,
    },
}

/// A primitive as the methods take it.
pub(crate) enum Geometry {
    /// Its faces are flat, so a mesh is exact.
    Flat(Mesh),
    Curved(Revolution),
}

impl Primitive {
    /// Refuses impossible dimensions by name.
    pub(crate) fn geometry(&self) -> Result<Geometry> {
        let check = Dimensions(self.name());
        let point = DVec2::new;
        let curved = |profile, sweep| Ok(Geometry::Curved(Revolution::new(profile, sweep)));
        match *self {
            Self::Box { size } => {
                size.into_iter().try_for_each(|length| check.positive("size", length))?;
                let cuboid = Mesh::cuboid(size.map(|x| -x / 2.0), size.map(|x| x / 2.0))?;
                cuboid.with_known_faces(BOX_FACES.into(), Vec::new()).map(Geometry::Flat)
            }
            Self::Sphere { radius } => {
                check.positive("radius", radius)?;
                curved(vec![Curve::Arc { centre: DVec2::ZERO, radius, from: -FRAC_PI_2, to: FRAC_PI_2 }], TAU)
            }
            Self::Cylinder { radius, height } => {
                check.positive("radius", radius)?;
                check.positive("height", height)?;
                curved(frustum(radius, radius, height), TAU)
            }
            Self::Cone { bottom_radius, top_radius, height } => {
                check.not_negative("bottom radius", bottom_radius)?;
                check.not_negative("top radius", top_radius)?;
                check.positive("larger radius", bottom_radius.max(top_radius))?;
                check.positive("height", height)?;
                curved(frustum(bottom_radius, top_radius, height), TAU)
            }
            Self::CircularTorus { bend_radius, tube_radius, angle } => {
                check.positive("bend radius", bend_radius)?;
                check.positive("tube radius", tube_radius)?;
                check.that(tube_radius <= bend_radius, "tube radius", tube_radius, "at most the bend radius")?;
                let tube = Curve::Arc { centre: point(bend_radius, 0.0), radius: tube_radius, from: 0.0, to: TAU };
                curved(vec![tube], check.angle(angle)?)
            }
            Self::RectangularTorus { inner_radius: inner, outer_radius: outer, height, angle } => {
                check.not_negative("inner radius", inner)?;
                check.positive("outer radius", outer)?;
                check.that(inner < outer, "inner radius", inner, "less than the outer radius")?;
                check.positive("height", height)?;
                let half = height / 2.0;
                let corners = [point(inner, -half), point(outer, -half), point(outer, half), point(inner, half)];
                curved(Curve::polygon(&corners), check.angle(angle)?)
            }
            Self::Dish { radius, height } => {
                check.positive("radius", radius)?;
                check.positive("height", height)?;
                check.that(height >= radius * 1e-4, "height", height, "at least a ten-thousandth of the radius")?;
                let sphere = (radius * radius + height * height) / (2.0 * height);
                let from = (sphere - height).atan2(radius);
                let crown = Curve::Arc { centre: point(0.0, height - sphere), radius: sphere, from, to: FRAC_PI_2 };
                curved(vec![Curve::Segment([DVec2::ZERO, point(radius, 0.0)]), crown], TAU)
            }
            Self::Pyramid { bottom, top, height } => {
                bottom.into_iter().try_for_each(|length| check.not_negative("bottom", length))?;
                top.into_iter().try_for_each(|length| check.not_negative("top", length))?;
                check.positive("larger length along x", bottom[0].max(top[0]))?;
                check.positive("larger length along y", bottom[1].max(top[1]))?;
                check.positive("height", height)?;
                pyramid(bottom, top, height).map(Geometry::Flat)
            }
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Box { .. } => "box",
            Self::Sphere { .. } => "sphere",
            Self::Cylinder { .. } => "cylinder",
            Self::Cone { .. } => "cone",
            Self::CircularTorus { .. } => "circular torus",
            Self::RectangularTorus { .. } => "rectangular torus",
            Self::Dish { .. } => "dish",
            Self::Pyramid { .. } => "pyramid",
        }
    }
}

fn frustum(bottom: f64, top: f64, height: f64) -> Vec<Curve> {
    Curve::polygon(&[DVec2::ZERO, DVec2::new(bottom, 0.0), DVec2::new(top, height), DVec2::new(0.0, height)])
}

fn pyramid(bottom: [f64; 2], top: [f64; 2], height: f64) -> Result<Mesh> {
    let cube = Mesh::cuboid([-0.5, -0.5, 0.0], [0.5, 0.5, 1.0])?;
    let place = |&[x, y, z]: &[f64; 3]| {
        let end = if z == 0.0 { bottom } else { top };
        [x * end[0], y * end[1], z * height]
    };
    let vertices: Vec<_> = cube.vertices().iter().map(place).collect();
    let has_area = |(triangle, _): &([u32; 3], u32)| {
        let [a, b, c] = triangle.map(|corner| vertices[corner as usize]);
        a != b && b != c && c != a
    };
    let (triangles, faces) = cube.triangles().iter().copied().zip(BOX_FACES).filter(has_area).unzip();
    Mesh::new(vertices, triangles)?.with_known_faces(faces, Vec::new())
}

/// Checks the dimensions of the primitive with this name.
struct Dimensions(&'static str);

impl Dimensions {
    fn that(&self, holds: bool, dimension: &str, value: f64, rule: &str) -> Result<()> {
        let refusal = || format!("the {dimension} of a {} is {value:?}; it must be {rule}", self.0);
        if holds { Ok(()) } else { Err(Error::InvalidGeometry(refusal())) }
    }

    fn positive(&self, dimension: &str, value: f64) -> Result<()> {
        self.that((1e-9..=MAX_COORDINATE / 4.0).contains(&value), dimension, value, "positive, from 1e-9 to 2.5e11")
    }

    fn not_negative(&self, dimension: &str, value: f64) -> Result<()> {
        self.that((0.0..=MAX_COORDINATE / 4.0).contains(&value), dimension, value, "from 0 to 2.5e11")
    }

    /// An angle that is a whole turn but for single-precision rounding becomes one.
    fn angle(&self, radians: f64) -> Result<f64> {
        self.that(
            (WHOLE_ANGLE..=TAU + WHOLE_ANGLE).contains(&radians),
            "angle",
            radians,
            "positive and at most 2π, in radians",
        )?;
        Ok(if radians > TAU - WHOLE_ANGLE { TAU } else { radians })
    }
}
