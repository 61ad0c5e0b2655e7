//! Finding the nearest triangle of one surface at each sample of a picture, a band of rows at a time.

use std::ops::Range;

use glam::{DVec3, Vec2, Vec3};

use super::camera::Camera;
use crate::error::Result;
use crate::geometry::Plane;
use crate::io::colour::{self, Colour};
use crate::takeoff::Surface;
use crate::work::{Claim, Task, try_with_capacity};

/// Faces that meet at an angle with a lesser cosine have a line between them: about 35°.
const CREASE: f32 = 0.82;
/// A step in depth of more samples than this has a line along it.
const STEP: f32 = 1.5;
/// Depths that differ by fewer samples than this are those of flush faces.
const FLUSH: f32 = 0.02;

/// A triangle in the picture's coordinates.
pub(super) struct Face {
    /// From the top down.
    corners: [Vec3; 3],
    /// Toward the eye.
    pub normal: Vec3,
    /// The low bits of its id, which are enough to tell neighbours apart.
    pub object: u32,
    pub colour: Colour,
}

/// The colours of a surface.
#[derive(Clone, Copy)]
pub(super) enum Colours<'a> {
    One(Colour),
    /// For the front of each triangle.
    Each(&'a [Colour]),
}

/// What is nearest at one sample.
#[derive(Clone, Copy)]
pub(super) struct Hit<'a> {
    pub face: &'a Face,
    pub depth: f32,
}

/// A surface's triangles, sorted into the bands that they reach.
pub(super) struct Layer<'a> {
    faces: Vec<Face>,
    bands: Vec<Vec<usize>>,
    /// The rows of samples in a band.
    height: usize,
    _claims: [Claim<'a>; 2],
}

impl Face {
    /// The rows whose centres it covers.
    fn rows(&self) -> Range<usize> {
        covered(self.corners[0].y, self.corners[2].y)
    }

    /// The change in depth from one sample to the next, along x and y.
    fn slope(&self) -> Vec2 {
        self.normal.truncate() / (-self.normal.z).max(1e-3)
    }

    /// Where a row enters and leaves it.
    fn span(&self, row: usize) -> [Vec3; 2] {
        let (y, [top, middle, bottom]) = (row as f32 + 0.5, self.corners);
        let on = |from: Vec3, to: Vec3| from + (to - from) * ((y - from.y) / (to.y - from.y));
        let (long, short) = (on(top, bottom), if y < middle.y { on(top, middle) } else { on(middle, bottom) });
        if long.x <= short.x { [long, short] } else { [short, long] }
    }
}

impl Hit<'_> {
    /// Whether the sample that is `offset` away shows the same smooth face of the same object.
    pub fn continues(&self, other: &Self, offset: Vec2) -> bool {
        let level = |face: &Face| (other.depth - self.depth - face.slope().dot(offset)).abs() < STEP;
        std::ptr::eq(self.face, other.face)
            || (self.face.object == other.face.object
                && self.face.normal.dot(other.face.normal) > CREASE
                && (level(self.face) || level(other.face)))
    }
}

impl<'a> Layer<'a> {
    /// For a picture of `count` bands, each of `height` rows. What is above the plane `cut` is left out.
    pub fn new(
        (surface, colours): (&Surface, Colours),
        (camera, cut): (&Camera, Option<Plane>),
        [count, height]: [usize; 2],
        task: &'a Task,
    ) -> Result<Self> {
        let claim = |bytes: usize| task.claim(bytes as f64, "the picture", "draw the model in sections");
        let most = surface.triangles.len() * if cut.is_some() { 2 } else { 1 };
        let for_faces = claim(most * size_of::<Face>())?;
        let (mut faces, mut kept) = (try_with_capacity(most, "the picture")?, Vec::new());
        for (index, (triangle, object)) in surface.triangles.iter().zip(&surface.objects).enumerate() {
            task.check()?;
            let whole = triangle.map(|corner| DVec3::from(surface.vertices[corner as usize]));
            cut.inspect(|plane| plane.clip(&whole, &mut kept));
            let polygon = if cut.is_some() { &kept[..] } else { &whole };
            for last in 2..polygon.len() {
                let mut corners = [0, last - 1, last].map(|corner| camera.project(polygon[corner]));
                let [a, b, c] = corners.map(|corner| corner.as_dvec3());
                let normal = (b - a).cross(c - a).normalize_or_zero().as_vec3();
                let colour = match colours {
                    Colours::One(colour) => colour,
                    Colours::Each(colours) if normal.z < 0.0 => colours[index],
                    Colours::Each(_) => {
                        // Of a sheet's two sides, that toward the eye has to win.
                        corners.iter_mut().for_each(|corner| corner.z += 10.0 * FLUSH);
                        colour::CUT
                    }
                };
                corners.sort_by(|a, b| a.y.total_cmp(&b.y));
                let face = Face { corners, normal: normal * -normal.z.signum(), object: object.0 as u32, colour };
                faces.extend(Some(face).filter(|face| !face.rows().is_empty() && normal.z != 0.0));
            }
            kept.clear();
        }
        // A band also needs the row on either side of it, to find its lines.
        let reach =
            |face: &Face| face.rows().start.saturating_sub(1) / height..(face.rows().end / height + 1).min(count);
        let for_bands = claim(faces.iter().map(|face| reach(face).len() * 2 * size_of::<usize>()).sum())?;
        let mut bands = vec![Vec::new(); count];
        for (index, face) in faces.iter().enumerate() {
            task.check()?;
            reach(face).for_each(|band| bands[band].push(index));
        }
        Ok(Self { faces, bands, height, _claims: [for_faces, for_bands] })
    }

    /// The hits in one band and in the row on either side of it, for a picture `width` samples wide.
    pub fn hits(&self, band: usize, width: usize, task: &Task) -> Result<Vec<Option<Hit<'_>>>> {
        let (first, mut hits) = (band * self.height, vec![None::<Hit>; width * (self.height + 2)]);
        for face in self.bands[band].iter().map(|&index| &self.faces[index]) {
            task.check()?;
            for row in face.rows().start.max(first.saturating_sub(1))..face.rows().end.min(first + self.height + 1) {
                let [left, right] = face.span(row);
                let (columns, slope) = (covered(left.x, right.x), (right.z - left.z) / (right.x - left.x));
                let end = columns.end.min(width);
                let samples = &mut hits[(row + 1 - first) * width..][columns.start.min(end)..end];
                for (hit, column) in samples.iter_mut().zip(columns.start as u32..) {
                    let depth = left.z + slope * (column as f32 + 0.5 - left.x);
                    // Of flush faces the first stays, whichever way their depths were rounded.
                    if hit.is_none_or(|known| depth < known.depth - FLUSH) {
                        *hit = Some(Hit { face, depth });
                    }
                }
            }
        }
        Ok(hits)
    }
}

/// The samples whose centres are from `low` up to but not at `high`.
fn covered(low: f32, high: f32) -> Range<usize> {
    // `ceil` is a call into the C library on the processors that the library is built for.
    let first_from = |place: f32| {
        let whole = place as u32;
        whole as usize + usize::from((whole as f32) < place)
    };
    first_from(low - 0.5)..first_from(high - 0.5)
}
