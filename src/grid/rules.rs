//! Bringing the specification to the take-off.

use std::collections::{BTreeMap, BTreeSet};

use super::Grid;
use super::tables::Detail;
use crate::air::SpaceId;
use crate::error::{Error, Result};
use crate::estimate::{Air, Needs, PaintRule};
use crate::scene::{CoatingId, ObjectId, Pattern};
use crate::takeoff::{Coatings, Cover, Filter, Place, Query, Rules};

impl Grid {
    pub(super) fn has_rules(&self) -> bool {
        !self.rules().is_empty()
    }

    /// Refuses a query for a coating, a rule or a stage that is not there.
    pub(super) fn check_paint_filters(&self, query: &Query) -> Result<()> {
        query.coating.flatten().map(|id| self.coating(id)).transpose()?;
        self.stage_of(query).map(drop)
    }

    /// What has to be known to tell the coatings that a query goes by.
    pub(super) fn detail_of_coatings(&self, query: &Query) -> Result<Detail> {
        // A sole stage is on top everywhere, so one table serves for both.
        let stage = self.stage_of(query)?.filter(|_| self.stages().len() > 1);
        let Needs { spaces, reach, bore, hold_back } = self.specification.needs(stage);
        let faces = stage.unwrap_or(0) == 0 && !self.face_coatings.is_empty();
        Ok(Detail { faces, spaces, reach, bore, hold_back, stage })
    }

    /// The coatings and the rules of a stage, or of all, with their spaces found if the detail has spaces.
    pub(super) fn located_coatings(&self, detail: Detail) -> Result<Coatings<'_>> {
        static NONE: BTreeMap<ObjectId, CoatingId> = BTreeMap::new();
        let is_first = detail.stage.unwrap_or(0) == 0;
        let mut coatings = Coatings::new(if is_first { self.scene.coatings() } else { &NONE });
        coatings.by_face = is_first.then_some(&self.face_coatings);
        if is_first && detail != Detail::default() {
            let locate = |&(place, coating): &(Place, CoatingId)| match place {
                Place::Space(point) => Ok((place, Some(self.space_of(point, &format!("coating {coating}"))?), coating)),
                _ => Ok((place, None, coating)),
            };
            let places: Vec<_> = self.place_coatings().iter().map(locate).collect::<Result<_>>()?;
            coatings = coatings.with_places(&places, if detail.spaces { self.spaces()? } else { &[] });
        }
        let stages = self.specification.stages();
        let stages = detail.stage.map_or(stages, |stage| &stages[stage..=stage]);
        coatings.rules = Rules::new(self.filters(stages.iter().flat_map(|stage| &stage.rules), detail)?);
        Ok(coatings)
    }

    /// The stage that a query names, itself or by its rule.
    pub(super) fn stage_of(&self, query: &Query) -> Result<Option<usize>> {
        let count = self.stages().len();
        if let Some(stage) = query.stage.filter(|&stage| stage >= count) {
            return Err(Error::NotFound(format!("there is no stage {stage}; there are {count}, counted from 0")));
        }
        let of_rule = query.rule.map(|rule| self.specification.rule(rule as usize)).transpose()?;
        Ok(query.stage.or(of_rule.map(|(_, stage, _)| stage)))
    }

    pub(super) fn filters<'a>(
        &self,
        numbers: impl IntoIterator<Item = &'a usize>,
        detail: Detail,
    ) -> Result<Vec<Filter<'_>>> {
        let filter = |&number: &usize| {
            let (rule, stage, band) = self.specification.rule(number)?;
            let spaces = rule.needs_spaces().then(|| if detail.spaces { self.spaces_of(rule) } else { Ok(Vec::new()) });
            let cover = match (rule.finishes(), self.coating(rule.coating)?.coats.is_empty()) {
                (false, _) => Cover::Partial,
                (true, true) => Cover::Bare,
                (true, false) => Cover::Full,
            };
            let &PaintRule { coating, reach, bore, hold_back, .. } = rule;
            let (objects, zones, facings) = (rule.objects.as_deref(), rule.zones.as_deref(), rule.facings.as_deref());
            let (number, spaces) = (number as u32, spaces.transpose()?);
            Ok(Filter { number, stage, coating, cover, objects, zones, band, spaces, facings, reach, bore, hold_back })
        };
        numbers.into_iter().map(filter).collect()
    }

    /// The spaces that pass a rule's filters for air and for tanks.
    fn spaces_of(&self, rule: &PaintRule) -> Result<Vec<SpaceId>> {
        let around = rule.points().iter().map(|&point| self.space_of(point, &format!("the rule {:?}", rule.name)));
        let around: BTreeSet<SpaceId> = around.collect::<Result<_>>()?;
        let patterns: Vec<_> = rule.tanks.iter().map(|text| Pattern::new(text)).collect();
        let tanks = if patterns.is_empty() { Vec::new() } else { self.tanks()? };
        let named = tanks.iter().filter(|tank| patterns.iter().any(|pattern| pattern.matches_name(&tank.name)));
        let in_tanks: BTreeSet<SpaceId> = named.flat_map(|tank| tank.spaces.iter().copied()).collect();
        let spaces = self.spaces()?.iter().filter(|space| match rule.air {
            None => true,
            Some(Air::Around(_)) => around.contains(&space.id),
            Some(Air::Outside) => space.id == SpaceId::OUTSIDE,
            Some(Air::Enclosed(limit)) => space.volume.is_some_and(|volume| volume < limit),
        });
        Ok(spaces.map(|space| space.id).filter(|id| patterns.is_empty() || in_tanks.contains(id)).collect())
    }

    fn space_of(&self, point: [f64; 3], owner: &str) -> Result<SpaceId> {
        self.space_at(point).map_err(|error| match error {
            Error::InvalidArgument(why) => Error::InvalidArgument(format!("{owner} has lost its space: {why}")),
            other => other,
        })
    }
}
