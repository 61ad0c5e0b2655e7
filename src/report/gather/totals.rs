//! The totals, and the order in which the tables are gathered.

use super::shares::{Form, Gatherer};
use crate::air::Reach;
use crate::error::Result;
use crate::geometry::Aabb;
use crate::grid::Grid;
use crate::report::options::ReportOptions;
use crate::report::tables::{Column, Report, Row};
use crate::scene::Role;
use crate::takeoff::{Query, WarningKind};

pub(crate) fn gather<'a>(grid: &'a Grid, options: &'a ReportOptions, form: Form) -> Result<Report<'a>> {
    let (mut all, paint) = (Gatherer::new(grid, options, form)?, Query::paint());
    let needs_lengths = !options.group_by.is_empty() && all.is_exact() || grid.specification().needs_lengths();
    all.has.lengths = all.unless(options.lengths || needs_lengths, |_| grid.lengths(paint))?.is_some();
    // A terminal is silent about what nobody asked for.
    let is_asked = grid.coatings().len() > 0 || grid.objects().any(|(_, object)| object.role() == Role::Zone);
    let wanted = is_asked || !matches!(form, Form::Terminal(_)) || grid.facet_method().is_ok();
    let facings = all.unless(wanted, |all| all.with_facings(Row::default(), &[paint]))?;
    all.has.litres = facings.is_some() && all.unless(grid.coatings().len() > 0, |_| grid.litres(paint))?.is_some();
    all.has.reach = all.unless(grid.clearance().is_some(), |_| grid.area(paint.reach(Reach::Beyond)))?.is_some();
    all.has.bores = all.unless(options.bores, |_| grid.area(paint.bore(true)))?.is_some();
    all.has.hold_back = all.unless(grid.hold_back().is_some(), |_| grid.area(paint.hold_back(true)))?.is_some();

    let mut totals = all.with_areas(all.basis()?, None)?;
    if all.has.litres {
        totals = all.paint(totals)?;
    }
    all.unless(grid.has_tanks(), Gatherer::tanks)?;
    all.unless(grid.block_key().is_some(), Gatherer::blocks)?;
    all.unless(!options.group_by.is_empty(), Gatherer::groups)?;
    if let Some(facings) = facings {
        totals.cells.extend(facings.cells);
        all.zones()?;
    }
    let before_objects = all.tables.len();
    all.unless(options.solids, Gatherer::solids)?;
    all.unless(all.has.lengths && (options.lengths || !matches!(form, Form::Terminal(_))), Gatherer::joints)?;
    totals = all.objects(totals)?;
    // Spaces that nobody asked for get the memory that is left, but their tables stand before those of the objects.
    let of_objects = all.tables.split_off(before_objects);
    totals = all.air(totals)?;
    all.tables.extend(of_objects);

    // They come last, since spaces and solids can add to them.
    let warnings = grid.warnings()?;
    let skipped = warnings.iter().filter(|warning| warning.kind == WarningKind::Skipped).count();
    let Gatherer { tables, omitted, held, .. } = all;
    Ok(Report { totals: totals.with(Column::Skipped, skipped), tables, warnings, omitted, _held: held })
}

impl<'a> Gatherer<'a> {
    /// What the report is of, and the settings that it rests on.
    fn basis(&self) -> Result<Row<'a>> {
        let (grid, options, unit) = (self.grid, self.options, self.grid.unit());
        let [min, max] = grid.bounds()?.map(|corner| self.metres(corner));
        let said = |text: &'a String| Some(text.as_str()).filter(|text| !text.is_empty());
        let count = |role| grid.objects().filter(|(_, object)| object.role() == role).count();
        let metres = |length: Option<f64>| length.map(|length| length * unit);
        let ends = if self.is_exact() { grid.end_positions()? } else { None };
        Ok(Row::default()
            .with(Column::Title, options.title.as_str())
            .with(Column::Sources, grid.source_names().join(", "))
            .maybe(Column::Revision, said(&options.revision))
            .maybe(Column::Date, said(&options.date))
            .maybe(Column::Currency, said(&options.currency))
            .with(Column::Version, env!("CARGO_PKG_VERSION"))
            .with(Column::Method, grid.method()?.to_string())
            .with(Column::Unit, unit)
            .with(Column::Size, [0, 1, 2].map(|axis| max[axis] - min[axis]))
            .with(Column::Extent, painted_size(grid))
            .with(Column::Min, min)
            .with(Column::Max, max)
            .with(Column::Tolerance, grid.tolerance() * unit)
            .maybe(Column::Opening, metres(grid.opening()))
            .maybe(Column::Clearance, metres(grid.clearance()))
            .maybe(Column::HoldBackWidth, metres(grid.hold_back()))
            .maybe(Column::LowEnd, metres(ends.map(|ends| ends[0])))
            .maybe(Column::HighEnd, metres(ends.map(|ends| ends[1])))
            .maybe(Column::CreaseAngle, self.has.lengths.then(|| grid.crease_angle()))
            .with(Column::Painted, count(Role::Positive))
            .with(Column::Negative, count(Role::Negative)))
    }
}

/// The sides of the box around the painted objects, in metres.
pub(crate) fn painted_size(grid: &Grid) -> [f64; 3] {
    let bounds = grid.world().painted().fold(Aabb::EMPTY, |all, body| all.union(&body.extent()));
    if bounds.is_empty() { [0.0; 3] } else { (bounds.size() * grid.unit()).into() }
}

/// For how many objects rounding or cracks have raised the tolerance, and to how many metres at most.
pub(crate) fn raised_tolerances(grid: &Grid) -> Option<(usize, f64)> {
    let objects = grid.objects().filter(|(_, object)| object.role().hides());
    let raised = objects.filter_map(|(id, _)| grid.tolerance_used(id).ok()).filter(|&used| used > grid.tolerance());
    raised.map(|used| (1, used * grid.unit())).reduce(|a, b| (a.0 + b.0, a.1.max(b.1)))
}
