//! The one way of asking for an area.

use crate::air::{Reach, SpaceId};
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

/// Which way a surface faces. The facing angle is 45° unless set, and a face at exactly that angle is a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Facing {
    /// Its normal is within the facing angle of the up axis, like a deck's.
    Up,
    /// Neither up nor down.
    Side,
    /// Its normal is within the facing angle of straight down, like a deckhead's.
    Down,
}

impl Facing {
    /// The cosine that parts up from side at a facing angle.
    pub(super) fn bound(degrees: f64) -> f64 {
        degrees.to_radians().cos() + FACING_SLACK
    }

    /// Of a face whose normal has this cosine to the up axis.
    pub(super) fn of(cosine: f64, bound: f64) -> Self {
        match cosine {
            _ if cosine >= bound => Self::Up,
            _ if cosine <= -bound => Self::Down,
            _ => Self::Side,
        }
    }
}

/// An area, narrowed by any number of filters. Gross and hidden area can be narrowed only to an object or a face.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub(crate) kind: AreaKind,
    pub(crate) object: Option<ObjectId>,
    pub(crate) face: Option<u32>,
    pub(crate) zone: Option<ObjectId>,
    pub(crate) space: Option<SpaceId>,
    pub(crate) facing: Option<Facing>,
    pub(crate) coating: Option<Option<CoatingId>>,
    pub(crate) reach: Option<Reach>,
    pub(crate) bore: Option<bool>,
    pub(crate) hold_back: Option<bool>,
    pub(crate) stage: Option<usize>,
    pub(crate) rule: Option<u32>,
}

impl From<AreaKind> for Query {
    fn from(kind: AreaKind) -> Self {
        Self::new(kind)
    }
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

    /// Only of one of the [object](Self::object)'s [faces](crate::Object::face_count), counting from 1.
    pub fn face(self, face: u32) -> Self {
        Self { face: Some(face), ..self }
    }

    /// Only inside a zone.
    pub fn zone(self, zone: ObjectId) -> Self {
        Self { zone: Some(zone), ..self }
    }

    /// Only what the air of one space touches, or that of all [enclosed](SpaceId::ENCLOSED) ones.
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

    /// Only what is within reach, or only what is out of it. It needs a [clearance](crate::Grid::set_clearance).
    pub fn reach(self, reach: Reach) -> Self {
        Self { reach: Some(reach), ..self }
    }

    /// Only what is in a bore, or only what is not. A bore is the wall of a hole in one body, open or sealed, that is
    /// more than three times as long as it is wide, such as the inside of a pipe or a hollow section.
    pub fn bore(self, bore: bool) -> Self {
        Self { bore: Some(bore), ..self }
    }

    /// Only what is held back, or only what is not. It needs a [hold-back](crate::Grid::set_hold_back).
    pub fn hold_back(self, hold_back: bool) -> Self {
        Self { hold_back: Some(hold_back), ..self }
    }

    /// With the coatings of one of the [stages](crate::Grid::stages), counting from 0. Without it, an area goes by the
    /// coating that lies on top in the end, and litres are those of all stages.
    pub fn stage(self, stage: usize) -> Self {
        Self { stage: Some(stage), ..self }
    }

    /// Only what one of the [rules](crate::Grid::rules) has won in its stage, counting from 0.
    pub fn rule(self, rule: usize) -> Self {
        Self { rule: Some(u32::try_from(rule).unwrap_or(u32::MAX)), ..self }
    }

    /// Whether it has a filter that only paint can be put through.
    pub(crate) fn is_only_for_paint(&self) -> bool {
        Self { face: None, ..*self }.is_filtered()
    }

    /// Whether it asks for more than a kind of area and an object.
    pub(crate) fn is_filtered(&self) -> bool {
        *self != Self { object: self.object, ..Self::new(self.kind) }
    }
}
