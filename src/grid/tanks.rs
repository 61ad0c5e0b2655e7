//! Tanks: names for spaces.

use std::collections::{BTreeMap, BTreeSet};

use super::Grid;
use super::queries::check_points;
use crate::air::{SpaceId, Tank, TankSpaces};
use crate::error::{Error, Result};
use crate::scene::{ObjectId, Role};

/// A zone with one of these as its attribute `type` is a tank by itself. They are OCX's and IFC's.
const TANK_TYPES: [&str; 3] = ["Compartment", "PhysicalSpace", "IfcSpace"];

impl Grid {
    /// Sets the tanks, in place of any earlier ones. Each needs a name of its own, and points or a zone.
    pub fn set_tanks(&mut self, tanks: Vec<Tank>) -> Result<()> {
        let mut names = BTreeSet::new();
        for tank in &tanks {
            let checked = match tank {
                _ if tank.name.is_empty() => refuse("it needs a name"),
                _ if !names.insert(&tank.name) => refuse("two tanks have this name; give one all the points"),
                Tank { zone: None, points, .. } if points.is_empty() => refuse("it needs points or a zone"),
                _ => check_points(&tank.points).and_then(|()| self.check_zone_of(tank)),
            };
            checked.map_err(|error| of_tank(error, tank))?;
        }
        self.air.tanks = tanks;
        self.results.outdate_tables();
        Ok(())
    }

    /// The spaces of each tank that is set, in their order. Then come, by name, the zones that were loaded from OCX
    /// compartments or IFC spaces and hold an enclosed space, unless a tank that is set has that name. It needs the exact
    /// method.
    ///
    /// A tank that is set is refused if one of its points is in a solid or in the outside, or if it has no space.
    pub fn tanks(&self) -> Result<Vec<TankSpaces>> {
        let spaces = self.found_spaces()?;
        let zones = self.air.tanks.iter().filter_map(|tank| tank.zone).chain(self.compartments().map(|(id, _)| id));
        let zones = Vec::from_iter(BTreeSet::from_iter(zones));
        let mut held = BTreeMap::<ObjectId, Vec<SpaceId>>::new();
        for (zone, space) in self.run(|task| spaces.in_zones(&zones, self.settings.up, &self.world, task))? {
            held.entry(zone).or_default().push(space);
        }
        let held = |zone: Option<ObjectId>| zone.and_then(|zone| held.get(&zone)).into_iter().flatten().copied();
        let around = |&point: &[f64; 3]| match self.space_at(point)? {
            SpaceId::OUTSIDE => refuse(&format!(
                "the point {point:?} is in the outside air; if it is in the tank, that needs ends or a closure, or has a leak"
            )),
            id => Ok(id),
        };
        let find = |tank: &Tank| {
            self.check_zone_of(tank)?;
            let ids = tank.points.iter().map(around).chain(held(tank.zone).map(Ok)).collect::<Result<_>>()?;
            let none =
                || refuse("no enclosed space lies mostly in its zone; it may need ends or a closure, or have a leak");
            spaces.tank(&tank.name, ids).map_or_else(none, Ok)
        };
        let mut named = BTreeMap::<&str, Vec<SpaceId>>::new();
        self.compartments().for_each(|(zone, name)| named.entry(name).or_default().extend(held(Some(zone))));
        self.air.tanks.iter().for_each(|tank| _ = named.remove(&*tank.name));
        let given = self.air.tanks.iter().map(|tank| find(tank).map_err(|error| of_tank(error, tank)));
        given.chain(named.into_iter().filter_map(|(name, ids)| spaces.tank(name, ids)).map(Ok)).collect()
    }

    pub(crate) fn given_tanks(&self) -> &[Tank] {
        &self.air.tanks
    }

    /// Whether any are set, or any zone may be one.
    pub(crate) fn has_tanks(&self) -> bool {
        !self.air.tanks.is_empty() || self.compartments().next().is_some()
    }

    /// The zones that are tanks by themselves, with their names.
    fn compartments(&self) -> impl Iterator<Item = (ObjectId, &str)> {
        let zones = self.scene.objects().filter(|(_, zone)| zone.role() == Role::Zone && !zone.name().is_empty());
        let tanks =
            zones.filter(|(_, zone)| zone.attributes().get("type").is_some_and(|own| TANK_TYPES.contains(&own)));
        tanks.map(|(id, zone)| (id, zone.name()))
    }

    fn check_zone_of(&self, tank: &Tank) -> Result<()> {
        match tank.zone {
            Some(id) if self.scene.get(id)?.role() != Role::Zone => {
                refuse(&format!("{} is no zone", self.scene.label(id)))
            }
            _ => Ok(()),
        }
    }
}

fn refuse<T>(why: &str) -> Result<T> {
    Err(Error::InvalidArgument(why.into()))
}

fn of_tank(error: Error, tank: &Tank) -> Error {
    error.within(&format!("tank {:?}", tank.name))
}
