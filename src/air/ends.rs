//! The ends of a block. Each is a closure: a box around all of the model that lies beyond it.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::error::{Error, Result};
use crate::geometry::{Aabb, MAX_COORDINATE, Transform};
use crate::margins::DOUBTFUL_GAP;
use crate::margins::air::END_BOX_OF_SIZE;
use crate::mesh::Mesh;
use crate::scene::{Object, ObjectId, Part, Settings, World};
use crate::work::Task;

/// Two planes across an axis, beyond which the ship goes on. They stop air and hide nothing. Paint beyond an end
/// belongs to the space of the surface that it continues.
///
/// A position is a point's dot product with the axis, once that is of unit length. One that is not given is found: it is
/// the outermost that encloses the most air. It then moves in by up to 2.5 m to where an inner plate stops short, if
/// that keeps the spaces on the plate's two sides apart.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ends {
    /// The direction in which the block runs.
    pub axis: [f64; 3],
    /// The position of the end that the axis points away from.
    pub low: Option<f64>,
    /// The position of the end that the axis points to.
    pub high: Option<f64>,
}

impl Ends {
    /// Ends across an axis, whose positions are to be found.
    pub fn across(axis: [f64; 3]) -> Self {
        Self { axis, low: None, high: None }
    }

    /// At these positions. One that is `None` is found.
    pub fn between(self, low: impl Into<Option<f64>>, high: impl Into<Option<f64>>) -> Self {
        Self { low: low.into(), high: high.into(), ..self }
    }

    /// With an axis of unit length, unless they are impossible.
    pub(crate) fn checked(self) -> Result<Self> {
        let Self { axis, low, high } = self;
        let refuse = |why: String| Err(Error::InvalidArgument(why));
        let Some(unit) = DVec3::from(axis).try_normalize() else {
            return refuse(format!("the axis of the ends is {axis:?}; it must be finite and not zero"));
        };
        if let Some(wild) = low.into_iter().chain(high).find(|at| at.is_nan() || at.abs() > MAX_COORDINATE) {
            return refuse(format!("an end is at {wild:?}; positions must be finite and within ±{MAX_COORDINATE:e}"));
        }
        match low.zip(high) {
            Some((low, high)) if low >= high => {
                refuse(format!("the ends at {low:?} and {high:?} have nothing between them; give the lower first"))
            }
            _ => Ok(Self { axis: unit.into(), ..self }),
        }
    }

    /// A rotation that turns z to the axis.
    pub(super) fn turn(&self) -> DAffine3 {
        let axis = DVec3::from(self.axis);
        let across = axis.any_orthonormal_vector();
        DAffine3::from_cols(across, axis.cross(across), axis, DVec3::ZERO)
    }

    /// The box around a model, with the axis as z.
    pub(super) fn bounds(&self, world: &World) -> Aabb {
        let back = self.turn().inverse();
        let boxes = world.bodies.instances().map(|instance| instance.oriented_bounds().bounds_under(Some(&back)));
        boxes.fold(Aabb::EMPTY, |all, one| all.union(&one))
    }

    /// The boxes beyond those of them that have a position, and come near the model.
    pub(super) fn closures(&self, settings: &Settings, world: &World, task: &Task) -> Result<Vec<Arc<Part>>> {
        let (model, gap) = (self.bounds(world), DOUBTFUL_GAP * settings.lengths().metre);
        let Aabb { min, max } = model.padded(model.size().length() * END_BOX_OF_SIZE + 2.0 * gap);
        let low = self.low.filter(|&low| low > model.min.z - gap).map(|low| [min, max.with_z(low.min(max.z))]);
        let high = self.high.filter(|&high| high < model.max.z + gap).map(|high| [min.with_z(high.max(min.z)), max]);
        let exact = Settings { rounding: Some(0.0), ..*settings };
        let part = |([a, b], id): ([DVec3; 2], u64)| {
            let object = Object::mesh(Mesh::cuboid(a.into(), b.into())?).with_transform(Transform(self.turn()));
            Part::of_closure(ObjectId(id), &object, &exact, task)
        };
        low.into_iter().chain(high).zip([u64::MAX - 1, u64::MAX]).map(part).collect()
    }

    /// The error for ends that enclose nothing.
    pub(super) fn in_vain(&self) -> Error {
        let (ends, cause) = match self.low.zip(self.high) {
            Some((low, high)) => (format!("the ends at {low:?} and {high:?}"), "a plate stops short of them"),
            None => ("the ends".into(), "the block runs along another axis, is closed already"),
        };
        Error::InvalidArgument(format!(
            "{ends} along {:?} enclose nothing: {cause}, or there is another way in, which needs a closure",
            self.axis
        ))
    }
}
