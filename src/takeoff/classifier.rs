//! Classifying painted cells by space, zone, facing, reach, rule and coating.

use std::collections::BTreeMap;

use glam::DVec3;

use super::rules::Surroundings;
use super::table::{Key, Row};
use super::zones::{Volume, Zones};
use super::{Coatings, Facing};
use crate::air::{Clearance, ReachCutter, SpaceId, Spaces};
use crate::clip::{Bsp, Cell};
use crate::error::Result;
use crate::geometry::{Aabb, turned};
use crate::methods::{Areas, FacetMethod};
use crate::scene::{Instance, ObjectId, Settings, World};
use crate::work::Task;

/// All that decides where a piece of paint belongs.
#[derive(Debug)]
pub(crate) struct Classifier<'a> {
    pub world: &'a World,
    pub coatings: Coatings<'a>,
    /// With these, every key has a space.
    pub(super) spaces: Option<&'a Spaces>,
    /// With this, every key has a reach.
    clearance: Option<Clearance>,
    up: DVec3,
    /// The cosine beyond which a face is up or down.
    facing_bound: f64,
    pub(super) zones: Zones<'a>,
}

/// Buffers that are kept from one cell to the next.
pub(super) type Workspace<'a> = (Bsp<'a>, ReachCutter<'a>);

impl<'a> Classifier<'a> {
    pub fn new(
        world: &'a World,
        settings: &Settings,
        coatings: Coatings<'a>,
        spaces: Option<&'a Spaces>,
        task: &Task,
    ) -> Result<Self> {
        let (up, facing_bound) = (settings.up, Facing::bound(settings.facing_angle));
        Ok(Self { world, coatings, spaces, clearance: None, up, facing_bound, zones: Zones::new(world, up, task)? })
    }

    /// One that also cuts by reach, if there is a clearance. That needs the exact method.
    pub fn with_clearance(self, clearance: Option<Clearance>) -> Self {
        Self { clearance, ..self }
    }

    /// The rows of a painted body: for the whole model, and again for each zone that it reaches into.
    pub(super) fn rows(
        &self,
        instance: &Instance,
        method: FacetMethod,
        areas: &Areas,
        task: &Task,
    ) -> Result<Vec<Row>> {
        let around = self.zones.around(&instance.oriented_bounds());
        let space = self.sole_space(|spaces| spaces.of_body(self.world.bodies.slot(instance)));
        let mut rows = match around.as_ref().zip(space) {
            // No zone's boundary comes near, so the areas that were measured already will do.
            Some((zones, space)) => self.measured_rows(instance, areas, space, self.last_coated(zones)),
            _ => self.painted(instance, method, around.as_deref(), task, |bsp, part, key, near, rows| {
                self.tally(bsp, (part, key), near, rows, task)
            })?,
        };
        repeat_for_zones(&mut rows, around.as_deref().unwrap_or_default());
        Ok(rows)
    }

    /// Adds a part to the rows of the whole model, and to those of each zone that is `near`.
    pub(super) fn tally(
        &self,
        bsp: &mut Bsp<'a>,
        (part, key): (&Cell, Key),
        near: &[Volume<'a>],
        rows: &mut Vec<Row>,
        task: &Task,
    ) -> Result<()> {
        Row { key, area: part.area }.add_to(rows);
        for zone in near.chunk_by(Volume::same_zone) {
            let area = self.zones.area_inside(bsp, part, zone, task)?;
            Row { key: Key { zone: Some(zone[0].zone()), ..key }, area }.add_to(rows);
        }
        Ok(())
    }

    /// Visits a body's paint in convex parts that each have one key, and collects in a fixed order what the visits
    /// write. A key has no zone; a part comes with the zones' volumes that it may reach into, unless the zones that
    /// hold all of the body, and no others that come near, are given as `around`.
    pub(super) fn painted<T: Send>(
        &self,
        instance: &Instance,
        method: FacetMethod,
        around: Option<&[ObjectId]>,
        task: &Task,
        visit: impl Fn(&mut Bsp<'a>, &Cell, Key, &[Volume<'a>], &mut Vec<T>) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let classify = |workspace: &mut Workspace<'a>, cell: &Cell, space, output: &mut Vec<T>| {
            self.classify(workspace, (cell, space), around, task, |bsp, part, key, near| {
                visit(bsp, part, key, near, output)
            })
        };
        let Some(spaces) = self.spaces else {
            return method.cells(instance, &self.world.bodies, task, |workspace, cell, output| {
                classify(workspace, cell, None, output)
            });
        };
        let (mut workspace, mut output) = (Default::default(), Vec::new());
        let slot = self.world.bodies.slot(instance);
        spaces.cells(slot, self.world, task, |cell, space| classify(&mut workspace, cell, Some(space), &mut output))?;
        Ok(output)
    }

    /// Like [`painted`](Self::painted), for one cell in a known space.
    pub(super) fn classify(
        &self,
        (bsp, cutter): &mut Workspace<'a>,
        (cell, space): (&Cell, Option<SpaceId>),
        around: Option<&[ObjectId]>,
        task: &Task,
        mut visit: impl FnMut(&mut Bsp<'a>, &Cell, Key, &[Volume<'a>]) -> Result<()>,
    ) -> Result<()> {
        let facing = Facing::of(cell.normal.dot(self.up), self.facing_bound);
        let mut by_zone = |cell: &Cell, reach| {
            let bounds = || Aabb::around(cell.corners.iter().copied()).padded(cell.precision.tolerance);
            let near = if around.is_some() { Vec::new() } else { self.zones.near(&bounds().into()) };
            let place = Surroundings { zones: &self.zones, around: around.unwrap_or_default(), near: &near };
            self.zones.share_out(
                bsp,
                cell,
                &near,
                |zone| self.coatings.covers(zone),
                task,
                |bsp, part, zone| {
                    let key =
                        Key { space, reach, ..Key::new(cell.object, facing, zone.or(self.last_coated(place.around))) };
                    self.coatings.rules.share_out(bsp, (part, key), place, task, |bsp, part, rule| {
                        visit(bsp, part, self.coatings.apply(Key { rule, ..key }), &near)
                    })
                },
            )
        };
        match self.clearance {
            _ if cell.hidden || cell.area == 0.0 => Ok(()),
            Some(clearance) => {
                cutter.cut(cell, clearance, &self.world.bodies, task, |part, reach| by_zone(part, Some(reach)))
            }
            None => by_zone(cell, None),
        }
    }

    /// If nothing but zones can cut some paint, the space in its keys. `find` gives the one space that it is in, if any.
    pub(super) fn sole_space(&self, find: impl FnOnce(&Spaces) -> Option<SpaceId>) -> Option<Option<SpaceId>> {
        let is_plain = self.clearance.is_none() && self.coatings.rules.is_empty();
        is_plain.then(|| self.spaces.map_or(Some(None), |spaces| find(spaces).map(Some)))?
    }

    /// The key of a face that has a [sole space](Self::sole_space), and that some zones hold all of.
    pub(super) fn plain_key(
        &self,
        (object, normal): (ObjectId, DVec3),
        space: Option<SpaceId>,
        zones: &[ObjectId],
    ) -> Key {
        let facing = Facing::of(normal.dot(self.up), self.facing_bound);
        self.coatings.apply(Key { space, ..Key::new(object, facing, self.last_coated(zones)) })
    }

    fn last_coated(&self, zones: &[ObjectId]) -> Option<ObjectId> {
        zones.iter().rev().copied().find(|&zone| self.coatings.covers(zone))
    }

    fn measured_rows(
        &self,
        instance: &Instance,
        areas: &Areas,
        space: Option<SpaceId>,
        coated_zone: Option<ObjectId>,
    ) -> Vec<Row> {
        let (part, up) = (&instance.part, turned(self.up, instance.to_local()));
        let mut sums = BTreeMap::<ObjectId, [f64; 3]>::new();
        for (index, (facet, area)) in instance.body().facets.iter().zip(areas.of_facets(instance)).enumerate() {
            let facing = Facing::of(facet.plane.normal.dot(up), self.facing_bound);
            sums.entry(instance.object(index)).or_default()[facing as usize] += area * part.weight();
        }
        let rows = sums.into_iter().flat_map(|(object, sums)| {
            [Facing::Up, Facing::Side, Facing::Down].into_iter().zip(sums).map(move |(facing, area)| Row {
                key: self.coatings.apply(Key { space, ..Key::new(object, facing, coated_zone) }),
                area,
            })
        });
        rows.filter(|row| row.area > 0.0).collect()
    }
}

/// Repeats the rows for each of the zones that hold all of their paint.
pub(super) fn repeat_for_zones(rows: &mut Vec<Row>, zones: &[ObjectId]) {
    let of_model = 0..rows.len();
    for &zone in zones {
        rows.extend_from_within(of_model.clone());
        rows.iter_mut().rev().take(of_model.len()).for_each(|row| row.key.zone = Some(zone));
    }
}
