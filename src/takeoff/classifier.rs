//! Classifying exposed cells by zone, facing and coating.
//!
//! An object's own coating wins over any zone's. Where coated zones overlap, the one added last wins.

use std::collections::BTreeMap;

use glam::DVec3;

use super::table::{Key, Row};
use super::zones::{Volume, Zones};
use super::{Facing, SpaceId};
use crate::clip::{Bsp, Cell};
use crate::error::Result;
use crate::geometry::{Aabb, turned};
use crate::methods::{Areas, FacetMethod};
use crate::scene::{CoatingId, Instance, ObjectId, World};
use crate::work::Job;

/// All that decides where a cell of paint belongs.
#[derive(Debug)]
pub(crate) struct Classifier<'a> {
    pub world: &'a World,
    up: DVec3,
    /// Of objects and of zones.
    coatings: &'a BTreeMap<ObjectId, CoatingId>,
    zones: Zones<'a>,
}

impl<'a> Classifier<'a> {
    pub fn new(world: &'a World, up: DVec3, coatings: &'a BTreeMap<ObjectId, CoatingId>, job: &Job) -> Result<Self> {
        Ok(Self { world, up, coatings, zones: Zones::new(world, up, job)? })
    }

    /// The key with the coating that its paint gets.
    pub(super) fn coated(&self, key: Key) -> Key {
        let coating = [Some(key.object), key.coated_zone].into_iter().flatten().find_map(|id| self.coatings.get(&id));
        Key { coating: coating.copied(), ..key }
    }

    /// The rows of a painted body.
    pub(super) fn rows(&self, instance: &Instance, method: FacetMethod, areas: &Areas, job: &Job) -> Result<Vec<Row>> {
        let (part, object) = (&instance.part, instance.part.id);
        let Some(zones) = self.zones.around(&instance.oriented_bounds()) else {
            return method.cells(instance, &self.world.bodies, job, |bsp, cell, rows| {
                self.add_rows(bsp, cell, object, None, rows, job)
            });
        };
        // No zone's boundary comes near, so the areas that were measured already will do.
        let coated_zone = zones.iter().rev().copied().find(|zone| self.coatings.contains_key(zone));
        let mut sums = [Facing::Up, Facing::Side, Facing::Down].map(|facing| (facing, 0.0));
        let up = turned(self.up, instance.to_local());
        for (facet, area) in instance.body().facets.iter().zip(areas.of_facets(instance)) {
            sums[Facing::of(facet.plane.normal, up) as usize].1 += area * part.weight();
        }
        let row = |zone, &(facing, area): &(Facing, f64)| Row {
            key: self.coated(Key { space: None, zone, object, coated_zone, coating: None, facing }),
            area,
        };
        Ok(zones
            .into_iter()
            .map(Some)
            .chain([None])
            .flat_map(|zone| sums.iter().filter(|(_, area)| *area > 0.0).map(move |sum| row(zone, sum)))
            .collect())
    }

    /// Adds a cell's paint to `rows`: once for the whole model, and once for each zone that it reaches into.
    pub(super) fn add_rows(
        &self,
        bsp: &mut Bsp<'a>,
        cell: &Cell,
        object: ObjectId,
        space: Option<SpaceId>,
        rows: &mut Vec<Row>,
        job: &Job,
    ) -> Result<()> {
        if cell.hidden || cell.area == 0.0 {
            return Ok(());
        }
        let (near, facing) = (self.near(cell), Facing::of(cell.normal, self.up));
        let coated = |zone| self.coatings.contains_key(&zone).then_some(zone);
        self.share_out(bsp, cell, &near, coated, job, |bsp, part, coated_zone| {
            let key = self.coated(Key { space, zone: None, object, coated_zone, coating: None, facing });
            Row { key, area: part.area }.add_to(rows);
            for zone in near.chunk_by(Volume::same_zone) {
                let area = self.zones.area_inside(bsp, part, zone, job)?;
                Row { key: Key { zone: Some(zone[0].zone()), ..key }, area }.add_to(rows);
            }
            Ok(())
        })
    }

    /// Visits the parts of a cell, each with the coating that it gets or, `by_zone`, the last zone that it is in.
    pub(super) fn label(
        &self,
        bsp: &mut Bsp<'a>,
        cell: &Cell,
        object: ObjectId,
        by_zone: bool,
        job: &Job,
        mut visit: impl FnMut(&Cell, Option<u64>),
    ) -> Result<()> {
        let coating = |id| self.coatings.get(&id).map(|coating| coating.0);
        let own = coating(object).filter(|_| !by_zone);
        let near = if own.is_some() { Vec::new() } else { self.near(cell) };
        let label = |zone: ObjectId| if by_zone { Some(zone.0) } else { coating(zone) };
        self.share_out(bsp, cell, &near, label, job, |_, part, label| {
            visit(part, own.or(label));
            Ok(())
        })
    }

    fn near(&self, cell: &Cell) -> Vec<Volume<'a>> {
        self.zones.near(&Aabb::around(cell.corners.iter().copied()).padded(cell.precision.reach).into())
    }

    /// Visits the parts of a cell, each with the label of the last zone that holds it and has one.
    fn share_out<L: Copy>(
        &self,
        bsp: &mut Bsp<'a>,
        cell: &Cell,
        near: &[Volume<'a>],
        label: impl Fn(ObjectId) -> Option<L>,
        job: &Job,
        mut visit: impl FnMut(&mut Bsp<'a>, &Cell, Option<L>) -> Result<()>,
    ) -> Result<()> {
        let labelled = near.chunk_by(Volume::same_zone).rev().filter_map(|zone| Some((zone, label(zone[0].zone())?)));
        let mut labelled = labelled.peekable();
        if labelled.peek().is_none() {
            return visit(bsp, cell, None);
        }
        let (mut rest, mut parts) = (vec![(cell.corners.to_vec(), cell.area)], Vec::new());
        for (zone, label) in labelled {
            for (corners, area) in std::mem::take(&mut rest) {
                job.check()?;
                self.zones.cut(bsp, &Cell { corners: &corners, area, ..*cell }, zone, job, |part, inside| {
                    let part = (part.corners.to_vec(), part.area);
                    if inside { parts.push((part, Some(label))) } else { rest.push(part) }
                })?;
            }
        }
        parts.extend(rest.into_iter().map(|part| (part, None)));
        parts.into_iter().try_for_each(|((corners, area), label)| {
            job.check()?;
            visit(bsp, &Cell { corners: &corners, area, ..*cell }, label)
        })
    }
}
