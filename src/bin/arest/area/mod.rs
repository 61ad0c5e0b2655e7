//! `arest area`.

mod air;
mod estimate;
mod totals;

use arest::command::Output;
use arest::{Error, Facing, Grid, Method, Query, Reach, ReportOptions, Result, Role};

use crate::arguments::Area;
use crate::table::{Scale, Table, name};
use crate::terminal::{print, tell, warn, with_progress};
use crate::values::{Length, SOLIDS};
use crate::{model, outputs};

/// The rows of a table that are shown, unless all are asked for.
const ROWS: usize = 20;
const FACINGS: [Facing; 3] = [Facing::Up, Facing::Side, Facing::Down];

pub fn run(arguments: &Area) -> Result<()> {
    let mut grid = model::configured(&arguments.model, &arguments.settings)?;
    grid.set_method(arguments.method.unwrap_or_default());
    model::configure_takeoff(&mut grid, &arguments.takeoff)?;
    let outputs = outputs::planned(arguments, &grid)?;
    model::add_objects(&mut grid, &arguments.model, &arguments.takeoff.assign)?;
    model::add_takeoff(&mut grid, &arguments.model, &arguments.takeoff)?;
    let monitor = grid.monitor();
    with_progress("Measuring", &monitor, || grid.compute())?;

    let options = report_options(arguments);
    let write = |output: &Output| with_progress("Writing", &monitor, || output.write(&grid, &options));
    show(&grid, &options, Style { json: arguments.json, all: arguments.all, of_job: false }, || {
        outputs.iter().try_for_each(write)
    })
}

/// How results are printed.
pub struct Style {
    pub json: bool,
    /// Whether tables have all their rows.
    pub all: bool,
    /// Whether there is an estimate.
    pub of_job: bool,
}

/// Prints the results, writes any files, and warns.
pub fn show(
    grid: &Grid,
    options: &ReportOptions,
    Style { json, all, of_job }: Style,
    write: impl FnOnce() -> Result<()>,
) -> Result<()> {
    let limit = if all { usize::MAX } else { ROWS };
    let tables = Tables { grid, scale: Scale::new(grid, grid.area(Query::gross())?), options, limit, of_job };
    let results = || if json { grid.report(options).map(|json| (json, Vec::new())) } else { tables.text() };
    let (text, omitted) = with_progress("Summing", &grid.monitor(), results)?;
    print(&text)?;
    let written = write();
    warn(&grid.warnings()?, all);
    omitted.iter().for_each(|why| tell("warning", why));
    written
}

fn report_options(arguments: &Area) -> ReportOptions {
    let (model, takeoff, mut options) = (&arguments.model, &arguments.takeoff, ReportOptions::default());
    let names = model.files.iter().take(3).map(|file| file.path.file_name().unwrap_or_default().to_string_lossy());
    let others = if model.files.len() > 3 { format!(" and {} more", model.files.len() - 3) } else { String::new() };
    options.title = arguments.outputs.title.clone().unwrap_or_else(|| names.collect::<Vec<_>>().join(", ") + &others);
    let point = |point: [Length; 3]| point.map(|length| length.in_unit(model.unit));
    options.points = takeoff.space.iter().copied().map(point).collect();
    options.leaks = takeoff.leak.iter().map(|ends| ends.map(point)).collect();
    (options.spaces, options.solids, options.volumes) = (takeoff.spaces, takeoff.solids, takeoff.volumes);
    (options.lengths, options.group_by) = (takeoff.lengths, takeoff.group_by.clone());
    options.without_geometry = arguments.outputs.without_geometry;
    options.decimal_comma = arguments.outputs.decimal_comma;
    options
}

/// The results as text. The totals come last, where they stay in sight.
struct Tables<'a> {
    grid: &'a Grid,
    scale: Scale,
    options: &'a ReportOptions,
    limit: usize,
    of_job: bool,
}

impl Tables<'_> {
    /// The tables, and why any that was asked for is missing.
    fn text(&self) -> Result<(String, Vec<String>)> {
        let (mut text, mut omitted) = (String::new(), Vec::new());
        for table in [
            Self::objects,
            Self::volumes,
            Self::zones,
            Self::coatings,
            Self::spaces,
            Self::points,
            Self::leaks,
            Self::solids,
        ] {
            match table(self) {
                Err(Error::Unsupported(why)) => omitted.push(why),
                table => text += &table?.text(),
            }
        }
        let [before, after] = self.estimate(&mut omitted)?;
        text += &(before + &self.totals(&mut omitted)? + &after);
        omitted.dedup();
        Ok((text, omitted))
    }

    /// The painted objects, the largest first.
    fn objects(&self) -> Result<Table> {
        let painted = self.grid.objects().filter(|(_, object)| object.role() == Role::Positive);
        let areas = painted.map(|(id, _)| Ok((id, self.grid.area(Query::paint().object(id))?)));
        let mut objects = areas.collect::<Result<Vec<_>>>()?;
        objects.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut table = Table::new(["Object", "Paint m²", "± m²", "Gross m²", "Hidden m²", "Out of reach m²"]);
        table.rows(&objects, self.limit, |&(id, paint)| {
            let error = self.grid.standard_error(Some(id)).map(|error| self.scale.show(error)).unwrap_or_default();
            let (gross, hidden) = (self.area(Query::gross().object(id))?, self.area(Query::hidden().object(id))?);
            let beyond = self.knows_reach().then(|| self.area(Query::paint().object(id).reach(Reach::Beyond)));
            let beyond = beyond.transpose()?.unwrap_or_default();
            Ok((name(self.grid, id)?, vec![self.scale.show(paint), error, gross, hidden, beyond]))
        })?;
        Ok(table)
    }

    /// The painted objects' volumes, the largest first, and their sum.
    fn volumes(&self) -> Result<Table> {
        let mut table = Table::new(["Object", "Volume m³", "Centroid x m", "y m", "z m"]);
        if !self.options.volumes {
            return Ok(table);
        }
        let painted = self.grid.objects().filter(|(_, object)| object.role() == Role::Positive);
        let ids: Vec<_> = painted.map(|(id, _)| id).collect();
        let mut rows: Vec<_> = self.grid.volumes(&ids)?.into_iter().zip(ids).collect();
        rows.sort_by(|a, b| b.0.volume.total_cmp(&a.0.volume));
        let (unit, total) = (self.grid.unit(), rows.iter().map(|row| row.0.volume).sum::<f64>());
        let decimals = (4.0 - (total * unit.powi(3)).log10().floor()).clamp(6.0, 12.0) as usize;
        let cubic_metres = |volume: f64| format!("{:.decimals$}", volume * unit.powi(3) + 0.0);
        let metres = |length: f64| format!("{:.4}", (length * unit * 1e4).round() / 1e4 + 0.0);
        table.row("(all)", [cubic_metres(total)]);
        table.rows(&rows, self.limit, |&(own, id)| {
            Ok((
                name(self.grid, id)?,
                std::iter::once(cubic_metres(own.volume)).chain(own.centroid.map(metres)).collect(),
            ))
        })?;
        Ok(table)
    }

    fn zones(&self) -> Result<Table> {
        let zones: Vec<_> = self.grid.objects().filter(|(_, object)| object.role() == Role::Zone).collect();
        let mut table = Self::shares("Zone");
        table
            .rows(&zones, self.limit, |&(id, _)| Ok((name(self.grid, id)?, self.share(&[Query::paint().zone(id)])?)))?;
        Ok(table)
    }

    /// An empty table for [`share`](Self::share), with a last column for volumes.
    fn shares(heading: &str) -> Table {
        Table::new([heading, "Paint m²", "Up m²", "Side m²", "Down m²", "Out of reach m²", "Litres", "Volume m³"])
    }

    /// The cells that describe the paint which some queries select together.
    fn share(&self, queries: &[Query]) -> Result<Vec<String>> {
        let area = |narrow: &dyn Fn(Query) -> Query| {
            let sum = queries.iter().map(|&query| self.grid.area(narrow(query))).sum::<Result<f64>>();
            sum.map(|area| self.scale.show(area))
        };
        let mut cells = vec![area(&|query| query)?];
        for facing in FACINGS {
            cells.push(area(&|query| query.facing(facing))?);
        }
        cells.push(if self.knows_reach() { area(&|query| query.reach(Reach::Beyond))? } else { String::new() });
        let paint = || queries.iter().map(|&query| self.grid.litres(query)).sum::<Result<f64>>().map(litres);
        cells.push(if self.has_coats() { paint()? } else { String::new() });
        Ok(cells)
    }

    fn knows_reach(&self) -> bool {
        self.grid.clearance().is_some() && self.grid.method() == Ok(Method::Exact)
    }

    fn has_coats(&self) -> bool {
        self.grid.coatings().any(|(_, coating)| !coating.coats.is_empty())
    }

    fn coatings(&self) -> Result<Table> {
        let mut table = Table::new(["Coating", "Paint m²", "Litres"]);
        for (id, coating) in self.grid.coatings() {
            let area = self.grid.area(Query::paint().coating(id))?;
            let square_metres = area * self.grid.unit().powi(2);
            table.row(&coating.name, [self.scale.show(area), litres(self.grid.litres(Query::paint().coating(id))?)]);
            for (number, coat) in (1..).zip(&coating.coats).filter(|_| coating.coats.len() > 1 && !self.of_job) {
                let name = format!("  coat {number}, {} µm", coat.dry_film);
                table.row(&name, [String::new(), litres(coat.litres(square_metres))]);
            }
        }
        if self.grid.coatings().len() > 0 {
            table.row("(no coating)", [self.area(Query::paint().coating(None))?]);
        }
        Ok(table)
    }

    fn solids(&self) -> Result<Table> {
        let mut table = Table::new(["Solid", "Area m²"]);
        for (name, solid) in SOLIDS.into_iter().filter(|_| self.options.solids) {
            table.row(name, [self.scale.show(self.grid.solid_area(solid)?)]);
        }
        Ok(table)
    }

    fn area(&self, query: Query) -> Result<String> {
        self.grid.area(query).map(|area| self.scale.show(area))
    }
}

fn litres(litres: f64) -> String {
    format!("{litres:.2}")
}
