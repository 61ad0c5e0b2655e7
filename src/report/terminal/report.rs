//! The report as plain text. The totals come last, where they stay in sight.

use super::table::{TextTable, harmless};
use crate::error::Result;
use crate::grid::Grid;
use crate::report::gather::{Form, gather, painted_size, raised_tolerances};
use crate::report::options::ReportOptions;
use crate::report::tables::sections::{PRODUCTS, SYSTEMS};
use crate::report::tables::{Cell, Column, Kind, Line, Listing, Report, Row, Shown, Table};

/// The tables with at most so many `rows`, and why any part is missing.
pub fn text(grid: &Grid, options: &ReportOptions, rows: usize) -> Result<(String, Vec<String>)> {
    let report = gather(grid, options, Form::Terminal(rows))?;
    let decimals = area_decimals(report.totals.number(Column::Gross).unwrap_or(0.0));
    let tables = report.tables.iter().rev().filter(|table| !table.section.title.is_empty());
    let tables: String = tables.map(|table| laid_out(table, &report, grid.unit(), decimals)).collect();
    Ok((tables + &facts(grid) + &totals(&report, grid, decimals), report.omitted))
}

fn laid_out(table: &Table, report: &Report, unit: f64, decimals: usize) -> String {
    let listing = Listing::of(table, None).with_columns(Shown::Terminal);
    let total = listing.total(&report.totals).filter(|_| table.section == PRODUCTS && table.rows.len() > 1);
    let uncoated = report.totals.number(Column::Uncoated).filter(|_| table.section == SYSTEMS);
    let uncoated = uncoated.map(|area| Row::default().with(Column::Name, "(no coating)").with(Column::Paint, area));
    let heading = |&column: &Column| format!("{} {}", listing.heading(column), column.kind().unit().0).trim().into();
    let mut text = TextTable::new(listing.columns.iter().map(heading));
    text.is_text = listing.columns.iter().map(|column| column.kind() == Kind::Text).collect();
    text.left_out = table.left_out;
    // A point is in the form that the options take, to a tenth of a millimetre.
    let coordinate = |x: f64| format!("{}{}", (x * 1e4).round() / 1e4 + 0.0, if unit == 1.0 { "" } else { "m" });
    for row in table.rows.iter().chain(&total).chain(&uncoated) {
        let inner = row.tables.iter().flat_map(|table| &table.rows).map(|row| (row, "  "));
        for (row, indent) in std::iter::once((row, "")).chain(inner) {
            let line = Line { row, within: None };
            text.row(listing.columns.iter().map(|&column| match line.cell(column) {
                Some(Cell::Point(point)) => point.map(coordinate).join(","),
                Some(name) if column == Column::Name => format!("{indent}{}", name.text()),
                _ => line.show(column, |kind, figure| kind.show(figure, decimals)),
            }));
        }
    }
    text.text()
}

fn totals(report: &Report, grid: &Grid, decimals: usize) -> String {
    use Column::*;
    let (totals, area) = (&report.totals, |area: f64| Kind::Area.show(area, decimals));
    let figure = |column| totals.number(column).unwrap_or(0.0);
    let objects = match (figure(Painted) as u64, figure(Negative) as u64) {
        (1, 0) => "1 object".into(),
        (painted, 0) => format!("{painted} objects"),
        (painted, negative) => format!("{painted} painted and {negative} negative objects"),
    };
    let error = totals.number(Error).map_or(String::new(), |error| format!("± {} m², ", area(error)));
    let shortfall = report.shortfall().map_or(String::new(), |shortfall| format!(", {shortfall}"));
    let spaces = match totals.number(Enclosed).and_then(|_| grid.spaces().ok()).map_or(0, |spaces| spaces.len() - 1) {
        0 => String::new(),
        1 => "in 1 space".into(),
        count => format!("in {count} spaces"),
    };
    let rest = |column| totals.number(column).map(|part| (figure(Paint) - part).max(0.0));
    let left = format!("{} m² is left to paint", area(rest(Bare).unwrap_or(0.0)));
    let plain = |label, column| (label, column, totals.number(column), String::new());
    let lines = [
        ("Gross area", Gross, totals.number(Gross), objects),
        plain("Hidden area", Hidden),
        ("Paint area", Paint, totals.number(Paint), format!("{error}{} method{shortfall}", totals.text(Method))),
        plain("  up", Up),
        plain("  side", Side),
        plain("  down", Down),
        ("Outside", Enclosed, rest(Enclosed), String::new()),
        ("Enclosed", Enclosed, totals.number(Enclosed), spaces),
        plain("Out of reach", Beyond),
        plain("In bores", Bores),
        plain("Held back", HoldBack),
        ("Left bare", Bare, totals.number(Bare), left),
        plain("Edges", Edge),
        plain("Fillets", Fillet),
        plain("Butts", Butt),
        plain("Volume", Volume),
        ("Work", Hours, totals.number(Hours), "hours".into()),
        ("Cost", Cost, totals.number(Cost), totals.text(Currency).into()),
    ];
    let (width, mut text) = (area(figure(Gross)).len(), String::new());
    for (label, column, value, note) in lines {
        let Some(value) = value.map(|value| column.kind().show(value, decimals)) else { continue };
        let unit = Some(column.kind().unit().0)
            .filter(|unit| !unit.is_empty())
            .map_or(String::new(), |unit| format!("{unit}  "));
        text += &(format!("{label:<12} {value:>width$} {unit}{}", harmless(&note)).trim_end().to_owned() + "\n");
    }
    if let (Some(low), Some(high)) = (totals.number(LowEnd), totals.number(HighEnd)) {
        text += &format!("Ends         at {} and {} m\n", Kind::Point.show(low, 0), Kind::Point.show(high, 0));
    }
    if let Some(centre) = totals.point(Centre) {
        text += &format!("Dry paint    centre of gravity at {} m\n", centre.map(|x| Kind::Point.show(x, 0)).join(", "));
    }
    text
}

/// The lines that say what was measured. The size is there because a wrong unit is the commonest mistake.
pub fn facts(grid: &Grid) -> String {
    let three_digits =
        |number: f64| if number > 0.0 { (2.0 - number.log10().floor()).clamp(2.0, 12.0) as usize } else { 2 };
    let size = painted_size(grid);
    let decimals = three_digits(size.into_iter().fold(0.0, f64::max));
    let mut text = format!("Model size   {} m\n", size.map(|side| format!("{side:.decimals$}")).join(" × "));
    if let Some((count, most)) = raised_tolerances(grid) {
        let (most, decimals, noun) =
            (most * 1000.0, three_digits(most * 1000.0), if count == 1 { "object" } else { "objects" });
        text +=
            &format!("Tolerance    raised to at most {most:.decimals$} mm for {count} {noun}, by rounding or cracks\n");
    }
    text
}

/// At least three, and enough for five digits of so many square metres.
pub fn area_decimals(total: f64) -> usize {
    (4.0 - if total > 0.0 { total.log10().floor() } else { 1.0 }).clamp(3.0, 12.0) as usize
}
