//! Sorting exposed pieces of surface by coating, zone and facing.
//!
//! An object's own coating wins over any zone's. Where coated zones overlap, the one added last wins.

use std::collections::BTreeMap;

use glam::DVec3;

use super::zones::{Volume, Zones};
use super::{Key, Row};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::measure::gauge::Piece;
use crate::measure::stencil::Stencil;
use crate::measure::{Areas, Facing, Gauge, SpaceId};
use crate::scene::{Assembly, CoatingId, Member, ObjectId, turned};
use crate::work::Job;

/// All that decides where a piece of paint belongs.
#[derive(Debug)]
pub(crate) struct Sorter<'a> {
    pub assembly: &'a Assembly,
    up: DVec3,
    /// Of objects and of zones.
    coatings: &'a BTreeMap<ObjectId, CoatingId>,
    zones: Zones<'a>,
}

impl<'a> Sorter<'a> {
    pub fn new(
        assembly: &'a Assembly,
        up: DVec3,
        coatings: &'a BTreeMap<ObjectId, CoatingId>,
        job: &Job,
    ) -> Result<Self> {
        Ok(Self { assembly, up, coatings, zones: Zones::new(assembly, up, job)? })
    }

    /// The rows of a painted body.
    pub(super) fn rows(&self, member: &Member, gauge: Gauge, areas: &Areas, job: &Job) -> Result<Vec<Row>> {
        let (part, object) = (&member.part, member.part.id);
        let Some(zones) = self.zones.around(&member.bounds) else {
            return gauge.pieces(member, &self.assembly.bodies, job, |stencil, piece, rows| {
                self.sort(stencil, piece, object, None, rows, job)
            });
        };
        // No zone's boundary comes near, so the areas that were measured already will do.
        let coating = zones.iter().chain([&object]).rev().find_map(|id| self.coatings.get(id)).copied();
        let mut sums = BTreeMap::new();
        let measured = areas.objects.get(&object).and_then(|measured| measured.facets.get(member.number));
        for (facet, area) in member.body().facets.iter().zip(measured.into_iter().flatten()) {
            *sums.entry(Facing::of(turned(facet.plane.normal, part.to_world()), self.up)).or_insert(0.0) +=
                area * part.weight();
        }
        let row = |zone, (&facing, &area)| Row { key: Key { space: None, zone, object, coating, facing }, area };
        Ok(zones
            .into_iter()
            .map(Some)
            .chain([None])
            .flat_map(|zone| sums.iter().map(move |sum| row(zone, sum)))
            .collect())
    }

    /// Adds a piece's paint to `rows`: once for the whole model, and once for each zone that it reaches into.
    pub(in crate::measure) fn sort(
        &self,
        stencil: &mut Stencil<'a>,
        piece: &Piece,
        object: ObjectId,
        space: Option<SpaceId>,
        rows: &mut Vec<Row>,
        job: &Job,
    ) -> Result<()> {
        if piece.hidden || piece.area == 0.0 {
            return Ok(());
        }
        let (near, facing) = (self.near(piece), Facing::of(piece.normal, self.up));
        let own = self.coatings.get(&object).copied();
        let coating = |zone| self.coatings.get(&zone).copied().filter(|_| own.is_none());
        self.share_out(stencil, piece, &near, coating, job, |stencil, part, coating| {
            let key = Key { space, zone: None, object, coating: own.or(coating), facing };
            Row { key, area: part.area }.add_to(rows);
            for zone in near.chunk_by(Volume::same_zone) {
                let area = self.zones.area_inside(stencil, part, zone, job)?;
                Row { key: Key { zone: Some(zone[0].zone()), ..key }, area }.add_to(rows);
            }
            Ok(())
        })
    }

    /// Visits the parts of a piece, each with the coating that it gets or, `by_zone`, the last zone that it is in.
    pub(in crate::measure) fn label(
        &self,
        stencil: &mut Stencil<'a>,
        piece: &Piece,
        object: ObjectId,
        by_zone: bool,
        job: &Job,
        mut visit: impl FnMut(&Piece, Option<u64>),
    ) -> Result<()> {
        let coating = |id| self.coatings.get(&id).map(|coating| coating.0);
        let own = coating(object).filter(|_| !by_zone);
        let near = if own.is_some() { Vec::new() } else { self.near(piece) };
        let label = |zone: ObjectId| if by_zone { Some(zone.0) } else { coating(zone) };
        self.share_out(stencil, piece, &near, label, job, |_, part, label| {
            visit(part, own.or(label));
            Ok(())
        })
    }

    fn near(&self, piece: &Piece) -> Vec<Volume<'a>> {
        self.zones.near(&Aabb::around(piece.corners.iter().copied()).padded(piece.precision.reach))
    }

    /// Visits the parts of a piece, each with the label of the last zone that holds it and has one.
    fn share_out<L: Copy>(
        &self,
        stencil: &mut Stencil<'a>,
        piece: &Piece,
        near: &[Volume<'a>],
        label: impl Fn(ObjectId) -> Option<L>,
        job: &Job,
        mut visit: impl FnMut(&mut Stencil<'a>, &Piece, Option<L>) -> Result<()>,
    ) -> Result<()> {
        let labelled = near.chunk_by(Volume::same_zone).rev().filter_map(|zone| Some((zone, label(zone[0].zone())?)));
        let mut labelled = labelled.peekable();
        if labelled.peek().is_none() {
            return visit(stencil, piece, None);
        }
        let (mut rest, mut parts) = (vec![(piece.corners.to_vec(), piece.area)], Vec::new());
        for (zone, label) in labelled {
            for (corners, area) in std::mem::take(&mut rest) {
                job.check()?;
                self.zones.cut(stencil, &Piece { corners: &corners, area, ..*piece }, zone, job, |part, inside| {
                    let part = (part.corners.to_vec(), part.area);
                    if inside { parts.push((part, Some(label))) } else { rest.push(part) }
                })?;
            }
        }
        parts.extend(rest.into_iter().map(|part| (part, None)));
        parts.into_iter().try_for_each(|((corners, area), label)| {
            job.check()?;
            visit(stencil, &Piece { corners: &corners, area, ..*piece }, label)
        })
    }
}
