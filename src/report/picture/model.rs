//! The picture of a model.
//!
//! Faces are shaded flat, with a line along every crease, step and joint, since parallel plates would otherwise run
//! together. Negative objects are a veil over what is behind them, and hidden surfaces show through everything.
//! Each pixel is the mean of nine samples.

use glam::{DVec3, Vec2, Vec3};

use super::camera::Camera;
use super::layer::{Colours, Hit, Layer};
use super::{BAND, Image, WHITE, mixable, rounded};
use crate::error::Result;
use crate::geometry::Plane;
use crate::io::colour::{self, Colour};
use crate::takeoff::Surface;
use crate::work::Task;

/// The samples along each side of a pixel.
const SAMPLES: usize = 3;
/// The golden ratio's fraction, in 32 bits. Its multiples give objects that follow each other unlike tints.
const GOLDEN: u32 = 0x9E37_79B9;
/// Toward the light, which is above the eye and to its left.
const LIGHT: Vec3 = Vec3::new(-0.36, -0.80, -0.48);

/// What a picture of a model is made of.
#[derive(Debug, Default)]
pub(crate) struct Surfaces {
    pub positive: Surface,
    /// One for each of its triangles, or else none.
    pub colours: Vec<Colour>,
    pub negative: Surface,
    pub hidden: Surface,
}

/// Draws a model as seen from the unit direction `from`, without what is above the plane `cut`.
pub(crate) fn draw_model(
    surfaces: &Surfaces,
    (from, cut): (DVec3, Option<Plane>),
    up: DVec3,
    size: [usize; 2],
    task: &Task,
) -> Result<Image> {
    let Surfaces { positive, colours, negative, hidden } = surfaces;
    let kept = |point: DVec3| cut.map_or(point, |plane| point - plane.normal * plane.height(point).max(0.0));
    let points = positive.vertices.iter().chain(&negative.vertices).map(|&point| kept(point.into()));
    let (camera, width) = (Camera::new(points, from, up, size.map(|side| side * SAMPLES)), size[0] * SAMPLES);
    let layer = |surface| Layer::new(surface, (&camera, cut), [size[1].div_ceil(BAND), BAND * SAMPLES], task);
    let colours = if colours.is_empty() { Colours::One(colour::PAINTED) } else { Colours::Each(colours) };
    let others =
        || Ok((layer((negative, Colours::One(colour::NEGATIVE)))?, layer((hidden, Colours::One(colour::HIDDEN)))?));
    let (positive, (negative, hidden)) = task.join(|| layer((positive, colours)), others)?;
    let bytes = task.threads() * 3 * width * (BAND * SAMPLES + 2) * size_of::<Option<Hit>>();
    let _claim = task.claim(bytes as f64, "the picture", "ask for a smaller one")?;
    Image::painted(size, task, |number, pixels| {
        let band = Band {
            positive: positive.hits(number, width, task)?,
            negative: negative.hits(number, width, task)?,
            hidden: hidden.hits(number, width, task)?,
            width,
            depth: camera.depth.max(width as f32 / 4.0),
        };
        for (index, pixel) in pixels.iter_mut().enumerate() {
            *pixel = band.pixel((index / size[0] * SAMPLES + 1) * width + index % size[0] * SAMPLES);
        }
        Ok(())
    })
}

/// The nearest hit of each surface at the samples of some rows.
struct Band<'a> {
    positive: Vec<Option<Hit<'a>>>,
    negative: Vec<Option<Hit<'a>>>,
    hidden: Vec<Option<Hit<'a>>>,
    width: usize,
    /// The depth at which things have faded most.
    depth: f32,
}

impl Band<'_> {
    /// The pixel whose top left sample is `first`.
    fn pixel(&self, first: usize) -> Colour {
        let samples = (0..SAMPLES * SAMPLES).map(|k| first + k / SAMPLES * self.width + k % SAMPLES);
        let share = 1.0 / (SAMPLES * SAMPLES) as f32;
        let colour = samples.clone().map(|at| self.colour(at)).sum::<Vec3>() * share;
        let reds = samples.filter_map(|at| self.redness(at));
        let (cover, strongest) = reds.fold((0.0, 0.0), |(cover, most), red| (cover + share, red.max(most)));
        // The root keeps in sight the joints of plates that are thinner than a pixel.
        rounded(colour.lerp(mixable(colour::HIDDEN), f32::sqrt(cover) * strongest))
    }

    fn colour(&self, at: usize) -> Vec3 {
        let solid = self.shaded(&self.positive, at, 0.45);
        match (solid, self.shaded(&self.negative, at, 0.72)) {
            (Some((solid, behind)), Some((veil, depth))) if depth < behind => solid.lerp(veil, 0.5),
            (Some((solid, _)), _) => solid,
            (None, Some((veil, _))) => WHITE.lerp(veil, 0.65),
            (None, None) => WHITE,
        }
    }

    /// The colour and the depth of a surface at a sample. Its lines keep the share `line` of their colour.
    fn shaded(&self, hits: &[Option<Hit>], at: usize, line: f32) -> Option<(Vec3, f32)> {
        let hit = hits[at]?;
        let around = [(at - 1, -Vec2::X), (at + 1, Vec2::X), (at - self.width, -Vec2::Y), (at + self.width, Vec2::Y)];
        let smooth = |(other, offset): (usize, Vec2)| hits[other].is_some_and(|other| hit.continues(&other, offset));
        let tint = hit.face.object.wrapping_mul(GOLDEN) as f32 / u32::MAX as f32;
        let light = (0.86 + 0.3 * hit.face.normal.dot(LIGHT)) * (0.97 + 0.06 * tint);
        let ink = if around.into_iter().all(smooth) { 1.0 } else { line };
        Some(((mixable(hit.face.colour) * light * ink).lerp(WHITE, 0.22 * hit.depth / self.depth), hit.depth))
    }

    /// How strongly a hidden surface shows: the less, the farther it is behind the paint.
    fn redness(&self, at: usize) -> Option<f32> {
        let depth = self.hidden[at]?.depth;
        let behind = self.positive[at].map_or(0.0, |front| (depth - front.depth).max(0.0) / self.depth);
        Some(0.25 + 0.6 / (1.0 + 40.0 * behind))
    }
}
