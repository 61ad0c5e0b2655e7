//! Classifying painted cells by space, zone, facing, reach, bore, hold-back, rule and coating.

use glam::DVec3;

use super::bores::is_in_bore;
use super::rules::Surroundings;
use super::table::{Key, Row};
use super::zones::{Volume, Zones};
use super::{Coatings, Facing, HoldBack};
use crate::air::{Clearance, ReachCutter, SpaceId, Spaces};
use crate::clip::{Bsp, Cell};
use crate::error::Result;
use crate::geometry::{Aabb, turned};
use crate::methods::{Areas, FacetMethod};
use crate::scene::{Instance, ObjectId, Settings, World};
use crate::surface::Side;
use crate::work::Task;

/// All that decides where a piece of paint belongs.
#[derive(Debug)]
pub(crate) struct Classifier<'a> {
    pub world: &'a World,
    pub coatings: Coatings<'a>,
    /// With these, every key has a space.
    pub(super) spaces: Option<&'a Spaces>,
    /// With this, every key has a reach.
    pub clearance: Option<Clearance>,
    /// With this, every key says whether it is held back.
    pub hold_back: Option<&'a HoldBack>,
    /// Whether keys tell bores, which have to have been found.
    pub bores: bool,
    /// Whether keys tell faces.
    pub faces: bool,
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
        let (zones, (clearance, hold_back, bores, faces)) = (Zones::new(world, up, task)?, Default::default());
        Ok(Self { world, coatings, spaces, clearance, hold_back, bores, faces, up, facing_bound, zones })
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
        let mut rows = match around.as_ref().zip(space).filter(|_| self.is_uncut(instance)) {
            // No zone's boundary comes near, so the areas that were measured already will do.
            Some((zones, space)) => self.measured_rows(instance, areas, space, zones),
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
        let key = Key { space, ..self.key(cell.instance, cell.facet, cell.normal.dot(self.up)) };
        let mut by_zone = |cell: &Cell, key: Key| {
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
                    let key = Key { coated_zone: zone.or(self.last_coated(place.around)), ..key };
                    self.coatings.rules.share_out(bsp, (part, key), place, task, |bsp, part, rule| {
                        visit(bsp, part, self.coatings.apply(Key { rule, ..key }), &near)
                    })
                },
            )
        };
        let mut by_hold_back = |cell: &Cell, key: Key| match self.hold_back {
            Some(faces) => {
                faces.cut(cell, task, |part, is_held| by_zone(part, Key { hold_back: Some(is_held), ..key }))
            }
            None => by_zone(cell, key),
        };
        match self.clearance {
            _ if cell.hidden || cell.area == 0.0 => Ok(()),
            Some(clearance) => cutter.cut(cell, clearance, &self.world.bodies, task, |part, reach| {
                by_hold_back(part, Key { reach: Some(reach), ..key })
            }),
            None => by_hold_back(cell, key),
        }
    }

    /// Whether nothing but zones and spaces can cut a body's paint.
    pub(super) fn is_uncut(&self, instance: &Instance) -> bool {
        let is_plain = self.clearance.is_none() && self.coatings.rules.is_empty();
        is_plain && !self.hold_back.is_some_and(|faces| faces.comes_near(instance))
    }

    /// The space to put in the keys of some paint, unless that paint lies in several. `find` gives its one space, if it
    /// has one.
    pub(super) fn sole_space(&self, find: impl FnOnce(&Spaces) -> Option<SpaceId>) -> Option<Option<SpaceId>> {
        self.spaces.map_or(Some(None), |spaces| find(spaces).map(Some))
    }

    /// The key of an [uncut](Self::is_uncut) facet that has a [sole space](Self::sole_space), and that some zones hold
    /// all of.
    pub(super) fn plain_key(&self, side: Side, space: Option<SpaceId>, zones: &[ObjectId]) -> Key {
        let key = self.key(side.instance(self.world), side.facet as usize, side.face(self.world).1.dot(self.up));
        self.coatings.apply(Key { space, coated_zone: self.last_coated(zones), ..key })
    }

    /// What a facet itself decides of a key. Its normal has this cosine to the up axis.
    #[inline]
    fn key(&self, instance: &Instance, facet: usize, cosine: f64) -> Key {
        Key {
            face: if self.faces { instance.face(facet) } else { 0 },
            bore: self.bores.then(|| is_in_bore(instance.body(), facet)),
            hold_back: self.hold_back.map(|_| false),
            ..Key::new(instance.object(facet), Facing::of(cosine, self.facing_bound))
        }
    }

    fn last_coated(&self, zones: &[ObjectId]) -> Option<ObjectId> {
        zones.iter().rev().copied().find(|&zone| self.coatings.covers(zone))
    }

    fn measured_rows(
        &self,
        instance: &Instance,
        areas: &Areas,
        space: Option<SpaceId>,
        zones: &[ObjectId],
    ) -> Vec<Row> {
        let (up, coated_zone) = (turned(self.up, instance.to_local()), self.last_coated(zones));
        let (weight, mut rows) = (instance.part.weight(), Vec::new());
        for (index, (facet, area)) in instance.body().facets.iter().zip(areas.of_facets(instance)).enumerate() {
            Row { key: self.key(instance, index, facet.plane.normal.dot(up)), area: area * weight }.add_to(&mut rows);
        }
        rows.iter_mut().for_each(|row| row.key = self.coatings.apply(Key { space, coated_zone, ..row.key }));
        rows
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
