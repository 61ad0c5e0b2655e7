//! The tables of objects, zones, joints and solids.

use std::collections::BTreeMap;

use super::shares::{Form, Gatherer, named};
use crate::error::Result;
use crate::field::Solid;
use crate::report::tables::sections::{JOINTS, MEMBERS, OBJECTS, REPAIRS, SOLIDS, ZONES};
use crate::report::tables::{Cell, Column, Row};
use crate::scene::{Object, ObjectId, Role};
use crate::takeoff::{AreaKind, Joint, Query};

/// The pairs of objects that a page lists.
const JOINTS_ON_A_PAGE: usize = 10_000;

impl<'a> Gatherer<'a> {
    /// Adds the areas, lengths and litres of one object or of all.
    pub fn with_areas(&self, row: Row<'a>, object: Option<ObjectId>) -> Result<Row<'a>> {
        let query = |kind| Query { object, ..Query::new(kind) };
        let (paint, gross) = (query(AreaKind::Paint), self.square_metres(query(AreaKind::Gross))?);
        let hidden = self.square_metres(query(AreaKind::Hidden))?;
        let error = self.grid.results()?.areas.standard_error.map(|_| self.grid.standard_error(object)).transpose()?;
        let part = |is_wanted: bool, query| is_wanted.then(|| self.square_metres(query)).transpose();
        Ok(self
            .share(row, &[paint], None)?
            .with(Column::Gross, gross)
            .with(Column::Hidden, hidden)
            .maybe(Column::HiddenShare, (gross > 0.0 && self.form != Form::Data).then(|| hidden / gross))
            .maybe(Column::Error, error.map(|error| error * self.grid.unit().powi(2)))
            .maybe(Column::Bores, part(self.has.bores, paint.bore(true))?)
            .maybe(Column::HoldBack, part(self.has.hold_back, paint.hold_back(true))?))
    }

    pub fn objects(&mut self, totals: Row<'a>) -> Result<Row<'a>> {
        let (grid, is_brief) = (self.grid, matches!(self.form, Form::Terminal(_)));
        let listed = grid.objects().filter(|(_, own)| own.role() == Role::Positive || own.role().hides() && !is_brief);
        let mut ids: Vec<ObjectId> = listed.map(|(id, _)| id).collect();
        let volumes = if self.options.volumes { grid.volumes(&ids)? } else { Vec::new() };
        let volumes: BTreeMap<_, _> = ids.iter().copied().zip(volumes).collect();
        let (unit, blocks) = (grid.unit(), self.block_names()?);
        if self.is_sorted() {
            self.largest_first(&mut ids, Query::paint());
        }
        self.table(OBJECTS, ids.clone(), |all, id| {
            let (object, volume) = (grid.object(id)?, volumes.get(&id));
            let raised = Some(grid.tolerance_used(id)?).filter(|&used| used > grid.tolerance());
            let is_negative = object.role() == Role::Negative;
            let row = all
                .known_as(id, object, "Object")?
                .with(Column::Role, if is_negative { "negative" } else { "positive" });
            let on_page = |key| object.attributes().get(key).filter(|_| all.form == Form::Page);
            Ok(all
                .with_areas(row, Some(id))?
                .maybe(Column::Remark, is_negative.then_some("Not painted"))
                .maybe(Column::Block, blocks.get(&id).cloned())
                .maybe(Column::Type, on_page("type"))
                .maybe(Column::Profile, on_page("profile"))
                .maybe(Column::ToleranceUsed, raised.map(|used| used * unit))
                .maybe(Column::Volume, volume.map(|own| own.volume * unit.powi(3)))
                .maybe(Column::Centroid, volume.map(|own| all.metres(own.centroid)))
                .with(Column::Findings, Cell::Findings(grid.findings(id)?.into()))
                .maybe(Column::Link, all.link(|| format!("object={id}"))))
        })?;
        if self.form == Form::Page {
            ids.retain(|&id| grid.findings(id).is_ok_and(|found| !found.faults().is_empty()));
            self.table(REPAIRS, ids, |all, id| {
                let row = all.member(id, Query::paint())?.with(Column::Faults, grid.findings(id)?.faults().join(", "));
                Ok(row.maybe(Column::Link, all.link(|| format!("object={id}"))))
            })?;
        }
        let painted = volumes.iter().filter(|&(&id, _)| grid.object(id).is_ok_and(|own| own.role() == Role::Positive));
        Ok(totals.maybe(Column::Volume, painted.map(|(_, own)| own.volume * unit.powi(3)).reduce(|a, b| a + b)))
    }

    pub fn zones(&mut self) -> Result<()> {
        let zones = self.grid.objects().filter(|(_, object)| object.role() == Role::Zone);
        self.table(ZONES, zones.collect(), |all, (id, zone)| {
            let query = Query::paint().zone(id);
            let row = all.known_as(id, zone, "Zone")?.maybe(Column::Link, all.link(|| format!("zone={id}")));
            let row = all.with_facings(all.share(row, &[query], None)?, &[query])?;
            if matches!(all.form, Form::Terminal(_)) {
                return Ok(row);
            }
            let mut within = all.grid.objects_with_paint(query)?;
            if all.is_sorted() {
                all.largest_first(&mut within, query);
            }
            let member = |object| {
                Ok(all.member(object, query)?.maybe(Column::Link, all.link(|| format!("zone={id}&object={object}"))))
            };
            Ok(row.with_table(MEMBERS, within.into_iter().map(member).collect::<Result<_>>()?))
        })
    }

    pub fn joints(&mut self) -> Result<()> {
        let (grid, mut joints) = (self.grid, self.grid.joints(Query::paint())?);
        if self.is_sorted() {
            joints.sort_by(|a, b| (b.fillet + b.butt).total_cmp(&(a.fillet + a.butt)));
        }
        let left_out = if self.form == Form::Page { joints.len().saturating_sub(JOINTS_ON_A_PAGE) } else { 0 };
        joints.truncate(joints.len() - left_out);
        self.table(JOINTS, joints, |all, Joint { objects: [a, b], fillet, butt, .. }| {
            let (first, other) = (grid.object(a)?.name(), grid.object(b)?.name());
            let row = Row::default().with(Column::FirstId, a.0).with(Column::OtherId, b.0);
            let row = match all.form {
                Form::Data => row.with(Column::FirstName, first).with(Column::OtherName, other),
                _ => {
                    row.with(Column::Name, named(first, "Object", a.0)).with(Column::Other, named(other, "Object", b.0))
                }
            };
            let row = row.with(Column::JointFillet, fillet * grid.unit()).with(Column::JointButt, butt * grid.unit());
            Ok(row.maybe(Column::Link, all.link(|| format!("object={a},{b}"))))
        })?;
        self.tables.last_mut().into_iter().for_each(|table| table.left_out += left_out);
        Ok(())
    }

    pub fn solids(&mut self) -> Result<()> {
        self.table(SOLIDS, Solid::ALL.to_vec(), |all, solid| {
            let area = all.grid.solid_area(solid)? * all.grid.unit().powi(2);
            Ok(Row::default().with(Column::Name, solid.name()).with(Column::SolidArea, area))
        })
    }

    /// What an object or a zone is known by.
    fn known_as(&self, id: ObjectId, object: &'a Object, noun: &str) -> Result<Row<'a>> {
        let coating = self.grid.coating_of(id)?.map(|coating| self.grid.coating(coating)).transpose()?;
        Ok(titled(id, object, noun)
            .maybe(Column::Coating, coating.map(|coating| coating.name.as_str()))
            .with(Column::Assembly, Cell::Path(object.assembly()))
            .with(Column::Attributes, Cell::Tags(object.attributes())))
    }

    /// An object with its share of some paint.
    fn member(&self, id: ObjectId, query: Query) -> Result<Row<'a>> {
        Ok(titled(id, self.grid.object(id)?, "Object").with(Column::Paint, self.square_metres(query.object(id))?))
    }

    fn largest_first(&self, ids: &mut [ObjectId], query: Query) {
        // The bits of a number that is not negative are in the order of its size.
        let area = |id| self.grid.area(query.object(id)).map_or(0, |area| area.abs().to_bits());
        ids.sort_by_cached_key(|&id| std::cmp::Reverse(area(id)));
    }
}

fn titled<'a>(id: ObjectId, object: &'a Object, noun: &str) -> Row<'a> {
    let row = Row::default().with(Column::Id, id.0).with(Column::Name, object.name());
    row.maybe(Column::Label, object.name().is_empty().then(|| named("", noun, id.0)))
}
