//! Tanks: names for spaces.

use glam::DVec3;

use super::space::{Space, SpaceId};
use super::spaces::Spaces;
use crate::error::Result;
use crate::geometry::Aabb;
use crate::scene::{Instance, ObjectId, World};
use crate::work::Task;

/// How much of a space is in a zone is judged by so many points in it,
const SAMPLES: usize = 128;
/// or by those of so many points in its box that are in it.
const TRIES: u32 = 4096;
/// The steps of a sequence that fills a box evenly: the powers of the inverse of the root of x⁴ = x + 1.
const STEPS: DVec3 = DVec3::new(0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_2);

/// A name for one or more spaces: those around some points, and the enclosed ones whose air is mostly in a zone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tank {
    /// Its name, which no other tank has.
    pub name: String,
    /// Points in its enclosed spaces.
    pub points: Vec<[f64; 3]>,
    /// A zone that holds more than half the air of each of its spaces, to judge by about a hundred points.
    pub zone: Option<ObjectId>,
}

impl Tank {
    /// The spaces around some points.
    pub fn around(name: impl Into<String>, points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self { name: name.into(), points: points.into_iter().collect(), zone: None }
    }

    /// The enclosed spaces that lie mostly in a zone.
    pub fn in_zone(name: impl Into<String>, zone: ObjectId) -> Self {
        Self { name: name.into(), points: Vec::new(), zone: Some(zone) }
    }
}

/// A tank's spaces, and what they add up to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TankSpaces {
    /// The tank's name.
    pub name: String,
    /// In order. There is at least one.
    pub spaces: Vec<SpaceId>,
    /// The paint area that they touch.
    pub paint_area: f64,
    /// The air in them, in the cube of the model's unit.
    pub volume: f64,
    /// The lowest corner of the box around the surfaces that they touch.
    pub min: [f64; 3],
    /// The highest corner of that box.
    pub max: [f64; 3],
    /// A point in the first.
    pub point: [f64; 3],
}

impl Spaces {
    /// The tank of some enclosed spaces, unless there are none.
    pub fn tank(&self, name: &str, mut spaces: Vec<SpaceId>) -> Option<TankSpaces> {
        spaces.sort_unstable();
        spaces.dedup();
        let own = || spaces.iter().map(|id| &self.list[id.0 as usize - 1]);
        let (point, bounds) = (own().next()?.point, own().map(bounds_of).fold(Aabb::EMPTY, |all, one| all.union(&one)));
        let (paint_area, volume) = (own().map(|own| own.paint_area).sum(), own().filter_map(|own| own.volume).sum());
        let (min, max) = (bounds.min.into(), bounds.max.into());
        Some(TankSpaces { name: name.into(), spaces, paint_area, volume, min, max, point })
    }

    /// Each of some zones with each enclosed space that lies mostly in it. The zones are in order.
    pub fn in_zones(
        &self,
        zones: &[ObjectId],
        up: DVec3,
        world: &World,
        task: &Task,
    ) -> Result<Vec<(ObjectId, SpaceId)>> {
        let bands: Vec<_> = zones.iter().filter_map(|zone| world.bands.get(zone)).collect();
        let pairs = task.map(self.list.len() - 1, |index| {
            let (space, mut near) = (&self.list[index + 1], Vec::<&Instance>::new());
            let bounds = bounds_of(space);
            world
                .zones
                .for_each_in(&bounds.into(), |zone| near.extend(zones.binary_search(&zone.part.id).map(|_| zone)));
            if near.is_empty() && bands.is_empty() {
                return Ok(Vec::new());
            }
            let tries = (1..=TRIES).map(|step| bounds.min + bounds.size() * (STEPS * f64::from(step)).fract());
            let is_in_it = |&point: &DVec3| {
                self.world(world).bodies.holding(point).is_none() && self.at(point, world) == Some(space.id)
            };
            let tries = tries.take_while(|_| task.check().is_ok());
            let points: Vec<DVec3> = tries.filter(is_in_it).take(SAMPLES).chain([space.point.into()]).collect();
            task.check()?;
            let is_mostly =
                |holds: &dyn Fn(DVec3) -> bool| 2 * points.iter().filter(|&&at| holds(at)).count() > points.len();
            near.sort_by_key(|zone| zone.order());
            let solids = near.chunk_by(|a, b| a.part.id == b.part.id);
            let solids = solids.filter(|zone| is_mostly(&|at| zone.iter().any(|body| body.contains(at))));
            let bands = bands.iter().filter(|band| is_mostly(&|at| (band.low..band.high).contains(&up.dot(at))));
            Ok(solids
                .map(|zone| zone[0].part.id)
                .chain(bands.map(|band| band.id))
                .map(|zone| (zone, space.id))
                .collect())
        })?;
        Ok(pairs.concat())
    }
}

fn bounds_of(space: &Space) -> Aabb {
    Aabb { min: space.min.into(), max: space.max.into() }
}
