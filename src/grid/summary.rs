//! Gathering the figures of a report.

use super::{Grid, ReportFormat, ReportOptions, Volume};
use crate::air::{Reach, SpaceId};
use crate::error::{Error, Result};
use crate::field::Solid;
use crate::report::summary::{self, Areas, Facings, Share, Summary, Work};
use crate::scene::{Method, Object, ObjectId, Role};
use crate::takeoff::{Air, AreaKind, Facing, Joint, LineLengths, Place, Query, WarningKind};
use crate::work::check_headroom;

impl Grid {
    pub(super) fn summary<'a>(&'a self, options: &'a ReportOptions, format: ReportFormat) -> Result<Summary<'a>> {
        let mut omitted = Omitted::default();
        let grouped = !options.group_by.is_empty() && self.method()? == Method::Exact;
        let wanted = options.lengths || grouped || self.coatings_need_lengths();
        let has_lengths = omitted.unless(wanted, || self.lengths(Query::paint()))?.is_some();
        Gatherer { grid: self, format, has_lengths }.summary(options, omitted)
    }
}

/// A grid, and what its report is to hold for each share of the paint.
pub(super) struct Gatherer<'a> {
    pub grid: &'a Grid,
    format: ReportFormat,
    has_lengths: bool,
}

impl<'a> Gatherer<'a> {
    fn summary(&self, options: &'a ReportOptions, mut omitted: Omitted) -> Result<Summary<'a>> {
        let with_role = |zone| self.grid.objects().filter(move |(_, object)| (object.role() == Role::Zone) == zone);
        let facing = omitted.unless(true, || self.facings(Query::paint()))?;
        let coatings = facing.filter(|_| !self.grid.coatings.is_empty()).map(|_| self.coatings()).transpose()?;
        let zones =
            facing.map(|_| with_role(true).map(|(id, zone)| self.summed_zone(id, zone)).collect()).transpose()?;
        check_headroom(2 * self.grid.objects().len() * size_of::<summary::Object>(), "the report")?;
        let objects = with_role(false).map(|(id, object)| self.summed_object(id, object, coatings.is_some()));
        let mut objects = objects.collect::<Result<Vec<_>>>()?;
        if options.volumes {
            let ids: Vec<_> = with_role(false).map(|(id, _)| id).collect();
            for (object, Volume { volume, centroid }) in objects.iter_mut().zip(self.grid.volumes(&ids)?) {
                let (volume, centroid) = (volume * self.grid.settings.unit.powi(3), self.metres(centroid));
                object.volume = Some(summary::Volume { volume, centroid });
            }
        }
        let of_job = coatings.as_ref().filter(|_| !self.grid.rules.is_empty() || !self.grid.products.is_empty());
        let estimate = of_job.map(|coatings| self.estimate(coatings, &mut omitted.0)).transpose()?;
        let groups =
            omitted.unless(!options.group_by.is_empty(), || self.grid.summed_groups(&options.group_by, &objects))?;
        let asked = options.spaces || self.grid.opening().is_some();
        let offered = self.format == ReportFormat::Html && self.grid.method()? == Method::Exact;
        let spaces = match omitted.unless(asked || offered, || self.summed_spaces()) {
            Err(Error::OutOfMemory(why) | Error::Limit(why)) if !asked => {
                omitted.0.push(format!("enclosed area is not told from the outside, because {why}"));
                None
            }
            other => other?,
        };
        let nearly_closed = match spaces.is_some().then(|| self.summed_nearly_closed()).transpose() {
            // A warning says so.
            Err(Error::OutOfMemory(_)) => None,
            other => other?,
        };
        let warnings = self.grid.warnings()?;
        let enclosed = spaces.is_some().then(|| self.square_metres(Query::paint().space(SpaceId::ENCLOSED)));
        let beyond = || self.square_metres(Query::paint().reach(Reach::Beyond));
        let out_of_reach_area = omitted.unless(self.grid.clearance().is_some(), beyond)?;
        let leaks = || options.leaks.iter().map(|&[from, to]| self.summed_leak(from, to)).collect();
        let leaks = omitted.unless(!options.leaks.is_empty(), leaks)?;
        let points = || options.points.iter().map(|&point| self.summed_point(point)).collect();
        let points = omitted.unless(!options.points.is_empty(), points)?;
        let solid = |solid: Solid| {
            Ok(summary::Solid {
                name: solid.name(),
                area: self.grid.solid_area(solid)? * self.grid.settings.unit.powi(2),
            })
        };
        let solids = omitted.unless(options.solids, || Solid::ALL.into_iter().map(solid).collect())?;
        let (unit, [min, max]) = (self.grid.settings.unit, self.grid.bounds()?.map(|corner| self.metres(corner)));
        Ok(Summary {
            title: &options.title,
            version: env!("CARGO_PKG_VERSION"),
            method: self.grid.method()?.to_string(),
            unit,
            size: [0, 1, 2].map(|axis| max[axis] - min[axis]),
            min,
            max,
            tolerance: self.grid.tolerance() * unit,
            opening: self.grid.opening().map(|diameter| diameter * unit),
            clearance: self.grid.clearance().map(|length| length * unit),
            areas: self.areas(None)?,
            enclosed_area: enclosed.transpose()?,
            out_of_reach_area,
            crease_angle: self.has_lengths.then(|| self.grid.crease_angle()),
            lengths: self.lengths(Query::paint())?,
            crumb_area: self.grid.crumb_area()? * unit.powi(2),
            hollows_coated: self.grid.rules.iter().any(|rule| matches!(rule.air, Some(Air::Enclosed(_))))
                || self.grid.place_coatings().iter().any(|(place, _)| matches!(place, Place::EnclosedBelow(_))),
            skipped_parts: warnings.iter().filter(|warning| warning.kind == WarningKind::Skipped).count(),
            facing,
            coatings,
            estimate,
            groups,
            zones,
            spaces,
            nearly_closed,
            points,
            leaks,
            solids,
            omitted: omitted.0,
            warnings,
            objects,
            joints: self.has_lengths.then(|| self.joints()).transpose()?,
        })
    }

    pub(super) fn square_metres(&self, query: Query) -> Result<f64> {
        Ok(self.grid.area(query)? * self.grid.settings.unit.powi(2))
    }

    /// In metres, if the report has lengths.
    pub(super) fn lengths(&self, query: Query) -> Result<Option<LineLengths>> {
        self.has_lengths.then(|| Ok(self.grid.lengths(query)?.scaled(self.grid.unit()))).transpose()
    }

    pub(super) fn work(&self, query: Query) -> Result<Work> {
        let is_live =
            self.format == ReportFormat::Xlsx && !self.grid.coatings.is_empty() && self.grid.facet_method().is_ok();
        Ok(Work {
            lengths: self.lengths(query)?,
            extents: if is_live { self.grid.extents(query)? } else { Vec::new() },
        })
    }

    fn joints(&self) -> Result<Vec<summary::Joint<'a>>> {
        let joints = self.grid.joints(Query::paint())?;
        check_headroom(joints.len() * size_of::<summary::Joint>(), "the report")?;
        let summed = |Joint { objects: [a, b], fillet, butt }| {
            let (names, unit) = ([self.grid.object(a)?.name(), self.grid.object(b)?.name()], self.grid.unit());
            Ok(summary::Joint { ids: [a.0, b.0], names, fillet: fillet * unit, butt: butt * unit })
        };
        joints.into_iter().map(summed).collect()
    }

    fn metres(&self, point: [f64; 3]) -> [f64; 3] {
        point.map(|x| x * self.grid.settings.unit)
    }

    fn areas(&self, object: Option<ObjectId>) -> Result<Areas> {
        let area = |kind| self.square_metres(Query { object, ..Query::new(kind) });
        let error = self.grid.results()?.areas.standard_error.map(|_| self.grid.standard_error(object)).transpose()?;
        Ok(Areas {
            paint_area: area(AreaKind::Paint)?,
            gross_area: area(AreaKind::Gross)?,
            hidden_area: area(AreaKind::Hidden)?,
            standard_error: error.map(|error| error * self.grid.settings.unit.powi(2)),
        })
    }

    fn facings(&self, query: Query) -> Result<Facings> {
        let area = |facing| self.square_metres(query.facing(facing));
        Ok(Facings { up: area(Facing::Up)?, side: area(Facing::Side)?, down: area(Facing::Down)? })
    }

    fn share(&self, query: Query) -> Result<Share> {
        let litres = (!self.grid.coatings.is_empty()).then(|| self.grid.litres(query)).transpose()?;
        let out_of_reach_area = self.out_of_reach(query)?;
        Ok(Share { paint_area: self.square_metres(query)?, facing: self.facings(query)?, litres, out_of_reach_area })
    }

    /// How much of some paint is out of reach, if a clearance is set and the method can tell.
    fn out_of_reach(&self, query: Query) -> Result<Option<f64>> {
        let known = self.grid.clearance().is_some() && self.grid.method()? == Method::Exact;
        known.then(|| self.square_metres(query.reach(Reach::Beyond))).transpose()
    }

    fn coating_name(&self, id: ObjectId) -> Result<Option<&'a str>> {
        self.grid.coating_of(id)?.map(|coating| Ok(self.grid.coating(coating)?.name.as_str())).transpose()
    }

    fn summed_object(&self, id: ObjectId, object: &'a Object, coated: bool) -> Result<summary::Object<'a>> {
        let raised = Some(self.grid.tolerance_used(id)?).filter(|&used| used > self.grid.tolerance());
        Ok(summary::Object {
            id: id.0,
            name: object.name(),
            role: if object.role() == Role::Negative { "negative" } else { "positive" },
            areas: self.areas(Some(id))?,
            out_of_reach_area: self.out_of_reach(Query::paint().object(id))?,
            tolerance_used: raised.map(|used| used * self.grid.settings.unit),
            coating: self.coating_name(id)?,
            litres: coated.then(|| self.grid.litres(Query::paint().object(id))).transpose()?,
            work: self.work(Query::paint().object(id))?,
            volume: None,
            tags: summary::Tags::of(object),
            findings: self.grid.findings(id)?,
        })
    }

    fn summed_zone(&self, id: ObjectId, zone: &'a Object) -> Result<summary::Zone<'a>> {
        let query = Query::paint().zone(id);
        let mut within: Vec<ObjectId> = self.grid.takeoff_for(&query)?.rows(&query).map(|row| row.key.object).collect();
        within.dedup();
        check_headroom(2 * within.len() * size_of::<summary::Member>(), "the report")?;
        let member = |object: ObjectId| {
            let paint_area = self.square_metres(query.object(object))?;
            Ok(summary::Member { id: object.0, name: self.grid.object(object)?.name(), paint_area })
        };
        Ok(summary::Zone {
            id: id.0,
            name: zone.name(),
            share: self.share(query)?,
            work: self.work(query)?,
            coating: self.coating_name(id)?,
            tags: summary::Tags::of(zone),
            objects: within.into_iter().map(member).collect::<Result<_>>()?,
        })
    }

    fn summed_spaces(&self) -> Result<Vec<summary::Space>> {
        let summed = self.grid.spaces()?.iter().map(|space| {
            let [min, max, point] = [space.min, space.max, space.point].map(|point| self.metres(point));
            let query = Query::paint().space(space.id);
            let (share, work) = (self.share(query)?, self.work(query)?);
            let volume = space.volume.map(|volume| volume * self.grid.settings.unit.powi(3));
            Ok(summary::Space { id: space.id.0, share, work, volume, min, max, point })
        });
        summed.collect()
    }

    fn summed_nearly_closed(&self) -> Result<Vec<summary::NearlyClosed>> {
        let summed = self.grid.nearly_closed()?.iter().map(|space| summary::NearlyClosed {
            volume: space.volume * self.grid.settings.unit.powi(3),
            point: self.metres(space.point),
            inside: self.metres(space.inside),
        });
        Ok(summed.collect())
    }

    fn summed_point(&self, point: [f64; 3]) -> Result<summary::Point> {
        let space = self.grid.space_at(point)?;
        Ok(summary::Point {
            point: self.metres(point),
            space: space.0,
            share: self.share(Query::paint().space(space))?,
            work: self.work(Query::paint().space(space))?,
        })
    }

    fn summed_leak(&self, from: [f64; 3], to: [f64; 3]) -> Result<summary::Leak> {
        let leak = self.grid.leak(from, to)?;
        let throat = leak.filter(|leak| leak.width.is_finite());
        Ok(summary::Leak {
            from: self.metres(from),
            to: self.metres(to),
            connected: leak.is_some(),
            width: throat.map(|throat| throat.width * self.grid.settings.unit),
            point: throat.map(|throat| self.metres(throat.point)),
        })
    }
}

/// Why sections were left out of a report.
#[derive(Default)]
struct Omitted(Vec<String>);

impl Omitted {
    /// A section that is `wanted`, unless the method cannot give it.
    fn unless<T>(&mut self, wanted: bool, section: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        match wanted.then(section).transpose() {
            Err(Error::Unsupported(why)) => {
                self.0.retain(|known| *known != why);
                self.0.push(why);
                Ok(None)
            }
            other => other,
        }
    }
}
