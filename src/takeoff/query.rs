//! The one way of asking for an area.

use std::fmt;

use glam::DVec3;

use crate::margins::FACING_SLACK;
use crate::scene::{CoatingId, ObjectId};

/// Which of the three areas is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum AreaKind {
    /// What is not hidden.
    #[default]
    Paint,
    /// The positive objects' surfaces as given.
    Gross,
    /// Gross less paint.
    Hidden,
}

/// Which way a surface faces. A face at exactly 45° is a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Facing {
    /// Its normal is within 45° of the up axis, like a deck's.
    Up,
    /// Neither up nor down.
    Side,
    /// Its normal is within 45° of straight down, like a deckhead's.
    Down,
}

impl Facing {
    pub(super) fn of(normal: DVec3, up: DVec3) -> Self {
        const BOUND: f64 = std::f64::consts::FRAC_1_SQRT_2 + FACING_SLACK;
        match normal.dot(up) {
            BOUND.. => Self::Up,
            cosine if cosine <= -BOUND => Self::Down,
            _ => Self::Side,
        }
    }
}

/// Names a space until the model next changes. Spaces count up from 1, the outside, and then by falling area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpaceId(pub u64);

impl SpaceId {
    /// The air around the model.
    pub const OUTSIDE: Self = Self(1);
}

impl fmt::Display for SpaceId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// An area, narrowed by any number of filters. Gross and hidden area can be narrowed to an object only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub(crate) kind: AreaKind,
    pub(crate) object: Option<ObjectId>,
    pub(crate) zone: Option<ObjectId>,
    pub(crate) space: Option<SpaceId>,
    pub(crate) facing: Option<Facing>,
    pub(crate) coating: Option<Option<CoatingId>>,
}

impl Query {
    /// The whole model's area of some kind.
    pub fn new(kind: AreaKind) -> Self {
        Self { kind, ..Self::default() }
    }

    /// The whole model's paint area.
    pub fn paint() -> Self {
        Self::new(AreaKind::Paint)
    }

    /// The whole model's gross area.
    pub fn gross() -> Self {
        Self::new(AreaKind::Gross)
    }

    /// The whole model's hidden area.
    pub fn hidden() -> Self {
        Self::new(AreaKind::Hidden)
    }

    /// Only of one object.
    pub fn object(self, object: ObjectId) -> Self {
        Self { object: Some(object), ..self }
    }

    /// Only inside a zone.
    pub fn zone(self, zone: ObjectId) -> Self {
        Self { zone: Some(zone), ..self }
    }

    /// Only what the air of one space touches.
    pub fn space(self, space: SpaceId) -> Self {
        Self { space: Some(space), ..self }
    }

    /// Only what faces one way.
    pub fn facing(self, facing: Facing) -> Self {
        Self { facing: Some(facing), ..self }
    }

    /// Only what gets a coating or, given `None`, what has none.
    pub fn coating(self, coating: impl Into<Option<CoatingId>>) -> Self {
        Self { coating: Some(coating.into()), ..self }
    }
}
