//! Pictures of the model and of its solids.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use glam::DVec3;

use super::picture::{Cut, Surfaces, draw_model, draw_slice};
use crate::error::{Error, Result};
use crate::field::Solid;
use crate::geometry::{Aabb, Plane};
use crate::grid::{Detail, Grid, y_to};
use crate::io::Draft;
use crate::io::colour::{self, Colour};
use crate::scene::{Method, Role, within};
use crate::takeoff::{self, Label, Query, Selection, Surface, solids};
use crate::work::Task;

/// The pixels that a side of a picture may have.
const SIDES: RangeInclusive<u32> = 16..=8192;
/// The default direction to the eye, where y is up and z is the front.
const THREE_QUARTERS: DVec3 = DVec3::new(0.75, 0.62, 1.0);

/// A picture's size and what it shows. Start from the default and change what you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// In pixels, from 16 to 8192. The default is 1600.
    pub width: u32,
    /// In pixels, from 16 to 8192. The default is 1000.
    pub height: u32,
    /// What it shows.
    pub view: View,
}

impl Default for Picture {
    fn default() -> Self {
        Self { width: 1600, height: 1000, view: View::default() }
    }
}

/// What a picture shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// The model in parallel projection, with its hidden surfaces in red showing through and its negative objects
    /// muted. It needs the exact method.
    Model {
        /// The direction from the model to the eye. Zero is a three-quarter view from above.
        from: [f64; 3],
    },
    /// The signed distance to a solid, on a plane across one axis.
    Slice {
        /// The solid.
        solid: Solid,
        /// 0, 1 or 2, for x, y or z.
        axis: usize,
        /// Where the plane crosses the axis, within the model's box. `None` is the middle of the model.
        position: Option<f64>,
    },
}

impl Default for View {
    fn default() -> Self {
        Self::Model { from: [0.0; 3] }
    }
}

impl Grid {
    /// Writes a picture as a `.png` file, whole or not at all, and never over a file that was loaded.
    pub fn write_picture(&self, path: impl AsRef<Path>, picture: &Picture) -> Result<()> {
        self.draft_picture(path.as_ref(), picture)?.commit()
    }

    pub(crate) fn draft_picture(&self, path: &Path, picture: &Picture) -> Result<Draft> {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            let message = format!("{}: pictures are written as PNG; end the name in .png", path.display());
            return Err(Error::InvalidArgument(message));
        }
        self.check_output(path)?;
        within("picture's width", picture.width, SIDES)?;
        within("picture's height", picture.height, SIDES)?;
        let size = [picture.width as usize, picture.height as usize];
        let png = match picture.view {
            View::Model { from } => self.run(|task| {
                let from = self.direction(from)?;
                self.require_exact("a picture of the hidden surfaces")?;
                draw_model(&self.surfaces(None, task)?, (from, None), self.settings().up, size, task)?.to_png(task)
            }),
            View::Slice { solid, axis, position } => self.slice(solid, &self.cut(axis, position)?, size),
        }?;
        Draft::write(path, |out| out.write_all(&png))
    }

    /// The pictures of a report: from above, from below, and either in plan or cut open across its length. With `colours`
    /// for the ids of coatings they show the paint in those.
    pub(super) fn figures(&self, colours: &BTreeMap<u64, Colour>, is_cut: bool) -> Result<Vec<Vec<u8>>> {
        let (frame, bounds) = (y_to(self.settings().up), self.world().bounds());
        let length = |axis: DVec3| (frame * axis).abs().dot(bounds.size());
        let along = if length(DVec3::X) >= length(DVec3::Z) { DVec3::X } else { DVec3::Z };
        // The very middle is a likely place for a bulkhead or a joint.
        let cut = Plane::through(bounds.centre(), frame * along).raised(0.07 * length(along));
        let last = if is_cut { (THREE_QUARTERS + 0.5 * along, Some(cut)) } else { (DVec3::Y, None) };
        let detail = (!colours.is_empty()).then(|| self.detail_of_paint(&Query::paint())).transpose()?;
        self.run(|task| {
            let surfaces = self.surfaces(detail.map(|detail| (detail, colours)), task)?;
            let draw = |(from, cut): (DVec3, _)| {
                draw_model(&surfaces, (frame * from.normalize(), cut), self.settings().up, [1440, 900], task)?
                    .to_png(task)
            };
            [(THREE_QUARTERS, None), (DVec3::new(-1.0, -0.5, -0.6), None), last].into_iter().map(draw).collect()
        })
    }

    /// The paint in the colours of its coatings, or else the objects with their hidden surfaces if the method has those.
    fn surfaces(&self, coated: Option<(Detail, &BTreeMap<u64, Colour>)>, task: &Task) -> Result<Surfaces> {
        let classifier = self.classifier(coated.map(|(detail, _)| detail).unwrap_or_default(), task)?;
        let surface = |selection| {
            let (surface, labels) = takeoff::surface(&classifier, selection, task)?;
            task.hold(size_of_val(&surface.vertices[..]) + size_of_val(&surface.triangles[..]) * 2);
            Ok::<_, Error>((surface, labels))
        };
        let negative = surface(Selection::Whole(None, Role::Negative))?.0;
        if let Some((_, colours)) = coated {
            let (positive, labels) = surface(Selection::Paint(Query::paint(), Label::Coating))?;
            let colour =
                |label: &Option<u64>| label.and_then(|id| colours.get(&id).copied()).unwrap_or(colour::NEGATIVE);
            return Ok(Surfaces {
                positive,
                colours: labels.iter().map(colour).collect(),
                negative,
                ..Surfaces::default()
            });
        }
        let hidden =
            if self.method()? == Method::Exact { surface(Selection::Hidden(None))?.0 } else { Surface::default() };
        Ok(Surfaces {
            positive: surface(Selection::Whole(None, Role::Positive))?.0,
            negative,
            hidden,
            colours: Vec::new(),
        })
    }

    /// A PNG of the true distance or, where the solid's surface does not fit, of the bound, which needs no surface.
    fn slice(&self, solid: Solid, cut: &Cut, size: [usize; 2]) -> Result<Vec<u8>> {
        let bound = |point| solids::signed_distance(self.world(), solid, point);
        let drawn = self.run(|task| {
            // The surface is not kept, so that a picture leaves later calls all their memory.
            let surface = solids::Combined::of(self.world(), solid, task)?;
            let (is_true, measured) = (solids::is_true_distance(self.world(), solid), surface.distances(task)?);
            let distance = |point| match bound(point) {
                found if is_true(&found) => found.distance,
                found => measured(point, found).distance,
            };
            draw_slice(cut, size, distance, task)?.to_png(task)
        });
        match drawn {
            Err(Error::OutOfMemory(_) | Error::Limit(_)) => {
                self.run(|task| draw_slice(cut, size, |point| bound(point).distance, task)?.to_png(task))
            }
            drawn => drawn,
        }
    }

    /// The unit direction to the eye.
    fn direction(&self, from: [f64; 3]) -> Result<DVec3> {
        let direction = if from == [0.0; 3] { y_to(self.settings().up) * THREE_QUARTERS } else { from.into() };
        let refusal = || Error::InvalidArgument(format!("the direction to the eye is {from:?}; it must be finite"));
        (direction / direction.abs().max_element()).try_normalize().ok_or_else(refusal)
    }

    fn cut(&self, axis: usize, position: Option<f64>) -> Result<Cut> {
        self.results()?;
        within("axis of the slice", axis, 0..=2)?;
        let bounds = Some(self.world().bounds()).filter(|bounds| !bounds.is_empty());
        let bounds = bounds.unwrap_or(Aabb::around([DVec3::ZERO]));
        let position = position.unwrap_or(bounds.centre()[axis]);
        within("position of the slice, to cut the model,", position, bounds.min[axis]..=bounds.max[axis])?;
        Ok(Cut { bounds, axis, position, up: self.settings().up })
    }
}
