//! One space, as a host sees it.

use std::fmt;

/// Names a space until the model next changes. Spaces count up from 1, the outside, and then by falling area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpaceId(pub u64);

impl SpaceId {
    /// The air around the model.
    pub const OUTSIDE: Self = Self(1);
    /// In a query, all spaces but the outside.
    pub const ENCLOSED: Self = Self(u64::MAX);
}

impl fmt::Display for SpaceId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A connected body of air.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Space {
    /// Its id, for a [`Query`](crate::Query).
    pub id: SpaceId,
    /// The paint area that it touches.
    pub paint_area: f64,
    /// The lowest corner of the box around the surfaces that it touches.
    pub min: [f64; 3],
    /// The highest corner of that box.
    pub max: [f64; 3],
    /// A point in it.
    pub point: [f64; 3],
    /// The air in it, in the cube of the model's unit. The outside has `None`.
    pub volume: Option<f64>,
}
