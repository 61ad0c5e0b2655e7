//! Paint rules, as a job or a host gives them.

use crate::air::Reach;
use crate::error::{Error, Result};
use crate::scene::{CoatingId, ObjectId, within};
use crate::takeoff::Facing;

/// A system for the paint that passes every one of some filters. A filter that is `None` lets all through.
///
/// Where the rules of one stage overlap, the later one wins. Stages add up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaintRule {
    /// Its name in reports.
    pub name: String,
    /// The system that it gives.
    pub coating: CoatingId,
    /// The name of its stage. The stage without a name also has the coatings that were given to objects, zones and
    /// places, and its rules win over those.
    pub stage: String,
    /// Only on these objects.
    pub objects: Option<Vec<ObjectId>>,
    /// Only inside any of these zones.
    pub zones: Option<Vec<ObjectId>>,
    /// Only between two heights, of which either may be infinite.
    pub heights: Option<[f64; 2]>,
    /// Only what the air of some spaces touches.
    pub air: Option<Air>,
    /// Only in the [tanks](crate::Grid::tanks) whose names match one of these patterns, if there are any.
    pub tanks: Vec<String>,
    /// Only what faces one of these ways.
    pub facings: Option<Vec<Facing>>,
    /// Only what is within reach, or only what is out of it.
    pub reach: Option<Reach>,
    /// Only what is in a bore, or only what is not.
    pub bore: Option<bool>,
    /// Only what is held back, or only what is not.
    pub hold_back: Option<bool>,
    /// Whether it coats the gross area of whole parts, as a shop primer does. Then `objects` is its only filter.
    pub gross: bool,
    /// The part of its area that is coated, from 0 to 1, as for touching up.
    pub share: f64,
}

/// The spaces that a rule selects.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Air {
    /// The spaces around these points.
    Around(Vec<[f64; 3]>),
    /// The air around the model.
    Outside,
    /// The enclosed spaces of less than this volume, which may be infinite.
    Enclosed(f64),
}

impl PaintRule {
    /// A rule that gives a system to all the paint, in the stage without a name.
    pub fn new(name: impl Into<String>, coating: CoatingId) -> Self {
        let (stage, objects, zones, heights, air, tanks, facings, reach, bore, hold_back) = Default::default();
        let (name, gross, share) = (name.into(), false, 1.0);
        Self {
            name,
            coating,
            stage,
            objects,
            zones,
            heights,
            air,
            tanks,
            facings,
            reach,
            bore,
            hold_back,
            gross,
            share,
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let refuse = |why: &str| Err(Error::InvalidArgument(why.into()));
        within("share of the area (0.1 for 10%)", self.share, 0.0..=1.0)?;
        if let Some(Air::Enclosed(volume)) = self.air {
            within("volume", volume, 0.0..=f64::INFINITY)?;
        }
        if self.gross && !self.takes_whole_objects() {
            return refuse("a rule on the gross surface coats whole parts, so it can only choose objects");
        }
        if self.heights.is_some_and(|[low, high]| low.partial_cmp(&high).is_none_or(|order| order.is_ge())) {
            return refuse("nothing is both above and below these heights; swap them");
        }
        Ok(())
    }

    /// Whether it has no filter but that for objects.
    pub(crate) fn takes_whole_objects(&self) -> bool {
        let by_place = self.zones.is_some() || self.heights.is_some() || self.facings.is_some() || self.bore.is_some();
        !(by_place || self.needs_spaces() || self.reach.is_some() || self.hold_back.is_some())
    }

    pub(crate) fn needs_spaces(&self) -> bool {
        self.air.is_some() || !self.tanks.is_empty()
    }

    /// The points whose spaces it selects.
    pub(crate) fn points(&self) -> &[[f64; 3]] {
        if let Some(Air::Around(points)) = &self.air { points } else { &[] }
    }

    /// Whether it finishes a surface, as a shop primer and a touch-up do not.
    pub(crate) fn finishes(&self) -> bool {
        !self.gross && self.share == 1.0
    }
}
