//! The page from top to bottom.

use std::io::{self, Write};

use super::figures::Figures;
use super::text::{Escaped, decimals};
use super::{script, table, totals};
use crate::grid::Grid;
use crate::report::tables::sections::{MEMBERS, OBJECTS, REPAIRS};
use crate::report::tables::{Column, Listing, Report, Shown};
use crate::takeoff::WarningKind;

const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const STYLE: &str = concat!(include_str!("page.css"), include_str!("view/view.css"));

pub(crate) fn write(out: &mut dyn Write, grid: &Grid, report: &Report, figures: &Figures) -> io::Result<()> {
    let title = report.totals.text(Column::Title);
    let title = Escaped(if title.is_empty() { "Model" } else { &title });
    writeln!(out, "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>")?;
    writeln!(out, "<meta http-equiv=Content-Security-Policy content=\"{POLICY}\">")?;
    writeln!(out, "<meta name=viewport content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}: paint area</title>\n<style>\n{STYLE}</style>")?;
    writeln!(out, "<header><p class=kicker>Paint area report</p><h1>{title}</h1></header>\n<main>")?;
    let of_total = decimals(report.totals.number(Column::Paint).unwrap_or(0.0));
    totals::write(out, grid, report, of_total)?;
    warnings(out, report)?;
    figures.write(out, grid, report, of_total)?;
    let of_object = object_decimals(report).min(of_total + 2);
    for listing in report.listings(Shown::Page) {
        let decimals = if [OBJECTS, MEMBERS, REPAIRS].contains(&listing.section) { of_object } else { of_total };
        table::write(out, &listing, listing.total(&report.totals), decimals)?;
    }
    writeln!(
        out,
        "</main>\n<footer>Gross area is the surface of the painted objects as modelled. Paint area is what is left \
         when buried faces, faces in contact and gaps narrower than the tolerance are taken away, and flush faces are \
         counted once. The insides of closed tanks count. Measured by arest {}.</footer>",
        report.totals.text(Column::Version)
    )?;
    script::write(out)?;
    writeln!(out, "</html>")
}

/// Repairs are many and seldom matter, so they have a table of their own at the end.
fn warnings(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let weighty = (0..).zip(&report.warnings).filter(|(_, warning)| warning.kind != WarningKind::Repaired);
    let rows = weighty.map(|(index, warning)| {
        let link = match warning.object {
            Some(id) => format!("warning={index}&object={}", id.0),
            None if warning.message.starts_with("no rule covers") => format!("coating=0&warning={index}"),
            None => String::new(),
        };
        (warning.message.as_str(), link)
    });
    let all = Report::messages(rows.chain(report.omitted.iter().map(|message| (message.as_str(), String::new()))));
    writeln!(out, "<div class=warnings>")?;
    table::write(out, &Listing::of(&all, None).with_columns(Shown::Page), None, 0)?;
    writeln!(out, "</div>")
}

/// Enough for the median object.
fn object_decimals(report: &Report) -> usize {
    let objects = report.tables.iter().filter(|table| table.section == OBJECTS).flat_map(|table| &table.rows);
    let mut areas: Vec<f64> = objects.filter_map(|row| row.number(Column::Gross)).collect();
    areas.sort_by(f64::total_cmp);
    decimals(areas.get(areas.len() / 2).copied().unwrap_or(0.0))
}
