//! Naming coatings and assigning them.

use std::collections::BTreeMap;

use super::Grid;
use super::queries::check_points;
use crate::error::{Error, Result};
use crate::estimate::{Coat, Coating, Extent};
use crate::scene::{CoatingId, ObjectId, within};
use crate::takeoff::{Place, Query};

impl Grid {
    /// Adds a coating, which nothing has yet. Results stay valid.
    pub fn add_coating(&mut self, mut coating: Coating) -> Result<CoatingId> {
        coating.coats.iter().try_for_each(Coat::validate)?;
        // It may be a copy from another grid, whose products this one does not have.
        let stripes = coating.stripes.iter_mut().map(|stripe| &mut stripe.coat);
        coating.coats.iter_mut().chain(stripes).for_each(|coat| coat.product = None);
        self.coatings.push(coating);
        Ok(CoatingId(self.coatings.len() as u64))
    }

    /// Gives an object or a zone a coating, or takes it away.
    ///
    /// An object's own coating wins over any zone's. Where coated zones overlap, the zone added last wins.
    pub fn set_coating(&mut self, id: ObjectId, coating: impl Into<Option<CoatingId>>) -> Result<()> {
        let coating = coating.into();
        coating.map(|coating| self.coating(coating)).transpose()?;
        self.scene.coat(id, coating)?;
        self.results.outdate_tables();
        Ok(())
    }

    /// Gives a space, the outside, small enclosed spaces or what is out of reach a coating, or takes it away. A coating
    /// without coats leaves the place bare. [`Place`] says which coating wins. Places need the exact method.
    pub fn set_place_coating(&mut self, place: Place, coating: impl Into<Option<CoatingId>>) -> Result<()> {
        let coating = coating.into();
        coating.map(|coating| self.coating(coating)).transpose()?;
        match place {
            Place::Space(point) => check_points(&[point])?,
            Place::EnclosedBelow(volume) => within("volume", volume, 0.0..=f64::INFINITY)?,
            Place::Outside | Place::OutOfReach => {}
        }
        self.places.retain(|(known, _)| *known != place);
        self.places.extend(coating.map(|coating| (place, coating)));
        self.results.outdate_tables();
        Ok(())
    }

    /// The places that have a coating, in the order in which they were given it.
    pub fn place_coatings(&self) -> &[(Place, CoatingId)] {
        &self.places
    }

    /// The coating that an object or a zone was given.
    pub fn coating_of(&self, id: ObjectId) -> Result<Option<CoatingId>> {
        self.scene.get(id).map(|_| self.scene.coatings().get(&id).copied())
    }

    /// A coating as it was added.
    pub fn coating(&self, id: CoatingId) -> Result<&Coating> {
        let index = usize::try_from(id.0).ok().and_then(|number| number.checked_sub(1));
        let unknown = || Error::NotFound(format!("there is no coating with id {id}; add it to this grid first"));
        index.and_then(|index| self.coatings.get(index)).ok_or_else(unknown)
    }

    /// The coatings, in the order in which they were added.
    pub fn coatings(&self) -> impl ExactSizeIterator<Item = (CoatingId, &Coating)> {
        self.coatings.iter().enumerate().map(|(index, coating)| (CoatingId(index as u64 + 1), coating))
    }

    /// The litres of paint, of all coats and stripe coats, for the paint area that a query selects.
    pub fn litres(&self, query: Query) -> Result<f64> {
        self.litres_for(&self.extents(query)?)
    }

    pub(super) fn litres_for(&self, extents: &[(CoatingId, Extent)]) -> Result<f64> {
        extents.iter().try_fold(0.0, |sum, &(id, extent)| Ok(sum + self.coating(id)?.litres_for(extent)))
    }

    /// How much of what a query selects has each coating. Lengths are measured only if some coating needs them.
    pub(super) fn extents(&self, query: Query) -> Result<Vec<(CoatingId, Extent)>> {
        let (mut extents, unit) = (BTreeMap::<_, Extent>::new(), self.settings.unit);
        for (id, area) in self.takeoff_for(&query)?.by_coating(&query) {
            extents.entry(id).or_default().area += area * unit * unit;
        }
        let tables = self.coatings_need_lengths().then(|| self.length_tables(&query)).transpose()?;
        for (id, length) in tables.iter().flat_map(|tables| &tables.0).flat_map(|table| table.by_coating(&query)) {
            extents.entry(id).or_default().length += length * unit;
        }
        Ok(extents.into_iter().collect())
    }

    pub(super) fn has_rules(&self) -> bool {
        !self.rules.is_empty()
    }

    pub(super) fn check_paint_filters(&self, query: &Query) -> Result<()> {
        query.coating.flatten().map_or(Ok(()), |id| self.coating(id).map(drop))
    }

    pub(super) fn detail_of_coatings(&self, &Query { stage, .. }: &Query) -> Result<super::tables::Detail> {
        let places = || self.places.iter().map(|&(place, _)| place);
        let spaces =
            places().any(|place| place != Place::OutOfReach) || self.rules.iter().any(|rule| rule.air.is_some());
        let reach =
            places().any(|place| place == Place::OutOfReach) || self.rules.iter().any(|rule| rule.reach.is_some());
        Ok(super::tables::Detail { spaces, reach, stage, ..Default::default() })
    }

    pub(super) fn located_coatings(&self, detail: super::tables::Detail) -> Result<crate::takeoff::Coatings<'_>> {
        let spaces = detail.spaces.then(|| self.found_spaces()).transpose()?;
        let mut coatings = crate::takeoff::Coatings::new(self.scene.coatings());
        if detail != Default::default() {
            coatings = coatings.with_places(&self.places_in_spaces()?, spaces.map_or(&[], |spaces| &spaces.list));
        }
        coatings.rules = self.located_rules(spaces)?;
        Ok(coatings)
    }

    /// The places that have a coating, each with the space that its point is in, if it has a point.
    fn places_in_spaces(&self) -> Result<Vec<(Place, Option<crate::SpaceId>, CoatingId)>> {
        let locate = |&(place, coating): &(Place, CoatingId)| {
            let Place::Space(point) = place else { return Ok((place, None, coating)) };
            let space = self.space_at(point).map_err(|error| match error {
                Error::InvalidArgument(why) => {
                    Error::InvalidArgument(format!("coating {coating} has lost its space: {why}"))
                }
                other => other,
            })?;
            Ok((place, Some(space), coating))
        };
        self.places.iter().map(locate).collect()
    }

    pub(super) fn coatings_need_lengths(&self) -> bool {
        self.coatings.iter().any(Coating::needs_lengths)
    }
}
