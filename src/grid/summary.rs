//! Gathering the figures of a report.

use super::{Grid, ReportFormat, ReportOptions, Volume};
use crate::error::{Error, Result};
use crate::field::Solid;
use crate::report::Coating;
use crate::report::summary::{self, Areas, Coatings, Facings, Share, Summary};
use crate::scene::{CoatingId, Method, Object, ObjectId, Role};
use crate::takeoff::{AreaKind, Facing, Place, Query, Reach, SpaceId, WarningKind};
use crate::work::check_headroom;

impl Grid {
    pub(super) fn summary<'a>(&'a self, options: &'a ReportOptions, format: ReportFormat) -> Result<Summary<'a>> {
        let mut omitted = Omitted::default();
        let with_role = |zone| self.objects().filter(move |(_, object)| (object.role() == Role::Zone) == zone);
        let facing = omitted.unless(true, || self.facings(Query::paint()))?;
        let coatings = facing.filter(|_| !self.coatings.is_empty()).map(|_| self.summed_coatings()).transpose()?;
        let zones =
            facing.map(|_| with_role(true).map(|(id, zone)| self.summed_zone(id, zone)).collect()).transpose()?;
        check_headroom(2 * self.objects().len() * size_of::<summary::Object>(), "the report")?;
        let objects = with_role(false).map(|(id, object)| self.summed_object(id, object, coatings.is_some()));
        let mut objects = objects.collect::<Result<Vec<_>>>()?;
        if options.volumes {
            let ids: Vec<_> = with_role(false).map(|(id, _)| id).collect();
            for (object, Volume { volume, centroid }) in objects.iter_mut().zip(self.volumes(&ids)?) {
                let (volume, centroid) = (volume * self.settings.unit.powi(3), self.metres(centroid));
                object.volume = Some(summary::Volume { volume, centroid });
            }
        }
        let warnings = self.warnings()?;
        let asked = options.spaces || self.opening().is_some();
        let offered = format == ReportFormat::Html && self.method()? == Method::Exact;
        let spaces = match omitted.unless(asked || offered, || self.summed_spaces()) {
            Err(Error::OutOfMemory(why) | Error::Limit(why)) if !asked => {
                omitted.0.push(format!("enclosed area is not told from the outside, because {why}"));
                None
            }
            other => other?,
        };
        let enclosed = spaces.is_some().then(|| self.square_metres(Query::paint().space(SpaceId::ENCLOSED)));
        let beyond = || self.square_metres(Query::paint().reach(Reach::Beyond));
        let out_of_reach_area = omitted.unless(self.clearance().is_some(), beyond)?;
        let leaks = || options.leaks.iter().map(|&[from, to]| self.summed_leak(from, to)).collect();
        let leaks = omitted.unless(!options.leaks.is_empty(), leaks)?;
        let points = || options.points.iter().map(|&point| self.summed_point(point)).collect();
        let points = omitted.unless(!options.points.is_empty(), points)?;
        let solid = |solid: Solid| {
            Ok(summary::Solid { name: solid.name(), area: self.solid_area(solid)? * self.settings.unit.powi(2) })
        };
        let solids = omitted.unless(options.solids, || Solid::ALL.into_iter().map(solid).collect())?;
        let (unit, [min, max]) = (self.settings.unit, self.bounds()?.map(|corner| self.metres(corner)));
        Ok(Summary {
            title: &options.title,
            version: env!("CARGO_PKG_VERSION"),
            method: self.method()?.to_string(),
            unit,
            size: [0, 1, 2].map(|axis| max[axis] - min[axis]),
            min,
            max,
            tolerance: self.tolerance() * unit,
            opening: self.opening().map(|diameter| diameter * unit),
            clearance: self.clearance().map(|length| length * unit),
            areas: self.areas(None)?,
            enclosed_area: enclosed.transpose()?,
            out_of_reach_area,
            crumb_area: self.crumb_area()? * unit.powi(2),
            hollows_coated: self.place_coatings().iter().any(|(place, _)| matches!(place, Place::EnclosedBelow(_))),
            skipped_parts: warnings.iter().filter(|warning| warning.kind == WarningKind::Skipped).count(),
            facing,
            coatings,
            zones,
            spaces,
            points,
            leaks,
            solids,
            omitted: omitted.0,
            warnings,
            objects,
        })
    }

    fn square_metres(&self, query: Query) -> Result<f64> {
        Ok(self.area(query)? * self.settings.unit.powi(2))
    }

    fn metres(&self, point: [f64; 3]) -> [f64; 3] {
        point.map(|x| x * self.settings.unit)
    }

    fn areas(&self, object: Option<ObjectId>) -> Result<Areas> {
        let area = |kind| self.square_metres(Query { object, ..Query::new(kind) });
        let error = self.results()?.areas.standard_error.map(|_| self.standard_error(object)).transpose()?;
        Ok(Areas {
            paint_area: area(AreaKind::Paint)?,
            gross_area: area(AreaKind::Gross)?,
            hidden_area: area(AreaKind::Hidden)?,
            standard_error: error.map(|error| error * self.settings.unit.powi(2)),
        })
    }

    fn facings(&self, query: Query) -> Result<Facings> {
        let area = |facing| self.square_metres(query.facing(facing));
        Ok(Facings { up: area(Facing::Up)?, side: area(Facing::Side)?, down: area(Facing::Down)? })
    }

    fn share(&self, query: Query) -> Result<Share> {
        let litres = (!self.coatings.is_empty()).then(|| self.litres(query)).transpose()?;
        let out_of_reach_area = self.out_of_reach(query)?;
        Ok(Share { paint_area: self.square_metres(query)?, facing: self.facings(query)?, litres, out_of_reach_area })
    }

    /// How much of some paint is out of reach, if a clearance is set and the method can tell.
    fn out_of_reach(&self, query: Query) -> Result<Option<f64>> {
        let known = self.clearance().is_some() && self.method()? == Method::Exact;
        known.then(|| self.square_metres(query.reach(Reach::Beyond))).transpose()
    }

    fn coating_name(&self, id: ObjectId) -> Result<Option<&str>> {
        self.coating_of(id)?.map(|coating| Ok(self.coating(coating)?.name.as_str())).transpose()
    }

    fn summed_object<'a>(&'a self, id: ObjectId, object: &'a Object, coated: bool) -> Result<summary::Object<'a>> {
        let raised = Some(self.tolerance_used(id)?).filter(|&used| used > self.tolerance());
        Ok(summary::Object {
            id: id.0,
            name: object.name(),
            role: if object.role() == Role::Negative { "negative" } else { "positive" },
            areas: self.areas(Some(id))?,
            out_of_reach_area: self.out_of_reach(Query::paint().object(id))?,
            tolerance_used: raised.map(|used| used * self.settings.unit),
            coating: self.coating_name(id)?,
            litres: coated.then(|| self.litres(Query::paint().object(id))).transpose()?,
            volume: None,
            tags: summary::Tags::of(object),
            findings: self.findings(id)?,
        })
    }

    fn summed_zone<'a>(&'a self, id: ObjectId, zone: &'a Object) -> Result<summary::Zone<'a>> {
        let query = Query::paint().zone(id);
        let mut within: Vec<ObjectId> = self.takeoff_for(&query)?.rows(&query).map(|row| row.key.object).collect();
        within.dedup();
        check_headroom(2 * within.len() * size_of::<summary::Member>(), "the report")?;
        let member = |object: ObjectId| {
            let paint_area = self.square_metres(query.object(object))?;
            Ok(summary::Member { id: object.0, name: self.object(object)?.name(), paint_area })
        };
        Ok(summary::Zone {
            id: id.0,
            name: zone.name(),
            share: self.share(query)?,
            coating: self.coating_name(id)?,
            tags: summary::Tags::of(zone),
            objects: within.into_iter().map(member).collect::<Result<_>>()?,
        })
    }

    fn summed_spaces(&self) -> Result<Vec<summary::Space>> {
        let summed = self.spaces()?.iter().map(|space| {
            let [min, max, point] = [space.min, space.max, space.point].map(|point| self.metres(point));
            let share = self.share(Query::paint().space(space.id))?;
            let volume = space.volume.map(|volume| volume * self.settings.unit.powi(3));
            Ok(summary::Space { id: space.id.0, share, volume, min, max, point })
        });
        summed.collect()
    }

    fn summed_point(&self, point: [f64; 3]) -> Result<summary::Point> {
        let space = self.space_at(point)?;
        Ok(summary::Point {
            point: self.metres(point),
            space: space.0,
            share: self.share(Query::paint().space(space))?,
        })
    }

    fn summed_leak(&self, from: [f64; 3], to: [f64; 3]) -> Result<summary::Leak> {
        let leak = self.leak(from, to)?;
        let throat = leak.filter(|leak| leak.width.is_finite());
        Ok(summary::Leak {
            from: self.metres(from),
            to: self.metres(to),
            connected: leak.is_some(),
            width: throat.map(|throat| throat.width * self.settings.unit),
            point: throat.map(|throat| self.metres(throat.point)),
        })
    }

    fn summed_coatings<'a>(&'a self) -> Result<Coatings<'a>> {
        let summed = |(id, coating): (CoatingId, &'a Coating)| {
            let paint_area = self.square_metres(Query::paint().coating(id))?;
            let coats = coating.coats.iter().map(|coat| summary::Coat {
                dry_film_um: coat.dry_film,
                volume_solids: coat.volume_solids,
                loss: coat.loss,
                litres: coat.litres(paint_area),
            });
            let litres = coating.litres(paint_area);
            Ok(summary::Coating { id: id.0, name: &coating.name, paint_area, litres, coats: coats.collect() })
        };
        let coatings: Vec<_> = self.coatings().map(summed).collect::<Result<_>>()?;
        let bare = coatings.iter().filter(|coating| coating.coats.is_empty());
        Ok(Coatings {
            bare_area: bare.map(|coating| coating.paint_area).reduce(|a, b| a + b),
            litres: self.litres(Query::paint())?,
            uncoated_area: self.square_metres(Query::paint().coating(None))?,
            coatings,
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
