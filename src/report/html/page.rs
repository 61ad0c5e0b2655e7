//! The page from top to bottom.

use std::io::{self, Write};

use super::figures::Figures;
use super::text::{Escaped, decimals, quoted};
use super::{script, sealed, table, totals};
use crate::grid::Grid;
use crate::report::tables::sections::{OBJECTS, PRODUCTS};
use crate::report::tables::{Column, Listing, Report, Shown};
use crate::takeoff::WarningKind;

const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const STYLE: &str = concat!(include_str!("page.css"), include_str!("view/view.css"), include_str!("print.css"));
/// What the head of the page says that it is of.
const ABOUT: [Column; 3] = [Column::Sources, Column::Revision, Column::Date];

pub(crate) fn write(out: &mut dyn Write, grid: &Grid, report: &Report, figures: &Figures) -> io::Result<()> {
    head(out, report)?;
    let of_total = decimals(report.totals.number(Column::Paint).unwrap_or(0.0));
    let of_object = object_decimals(report).min(of_total + 2);
    let write = |out: &mut dyn Write, listing: &Listing| {
        let is_of_objects = listing.section.noun == OBJECTS.noun;
        table::write(out, listing, listing.total(&report.totals), if is_of_objects { of_object } else { of_total })
    };
    let (order, mut others): (Vec<_>, Vec<_>) =
        report.listings(Shown::Page).into_iter().partition(|own| own.section == PRODUCTS);
    others.sort_by_key(|listing| table::is_of_parts(listing.section));
    totals::cards(out, report, of_total)?;
    order.iter().try_for_each(|listing| write(out, listing))?;
    sealed::write(out, report, of_total)?;
    totals::facts(out, grid, report, of_total)?;
    warnings(out, grid, report)?;
    write!(out, "<div id=signatures>")?;
    for who in ["Prepared", "Checked", "Approved"] {
        write!(out, "<div><b>{who} by</b><p>Name<p>Date<p>Signature</div>")?;
    }
    writeln!(out, "</div>")?;
    figures.write(out, grid, report, of_total)?;
    write!(out, "<nav aria-label=Tables>")?;
    others.iter().try_for_each(|listing| table::write_link(out, listing.section))?;
    writeln!(out, "</nav>")?;
    others.iter().try_for_each(|listing| write(out, listing))?;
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

/// All that comes before the figures. The foot of each printed sheet says which report it is of.
fn head(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let title = report.totals.text(Column::Title);
    let title = if title.is_empty() { "Model" } else { &title };
    let about = ABOUT.map(|column| (column.heading(), report.totals.text(column)));
    let foot = Vec::from_iter([title, &about[1].1, &about[2].1].into_iter().filter(|text| !text.is_empty()));
    let (title, foot) = (Escaped(title), quoted(&foot.join(" · ")));
    writeln!(out, "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>")?;
    writeln!(out, "<meta http-equiv=Content-Security-Policy content=\"{POLICY}\">")?;
    writeln!(out, "<meta name=viewport content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}: paint area</title>")?;
    writeln!(out, "<style>\n{STYLE}@page {{ @bottom-left {{ content: {foot}; }} }}\n</style>")?;
    write!(out, "<header><p class=kicker>Paint area report</p><h1>{title}</h1><dl>")?;
    for (heading, text) in about.iter().filter(|(_, text)| !text.is_empty()) {
        write!(out, "<div><dt>{heading}<dd>{}</div>", Escaped(text))?;
    }
    writeln!(out, "</dl></header>\n<main>")
}

/// Repairs are many and seldom matter, so they have a table of their own at the end.
fn warnings(out: &mut dyn Write, grid: &Grid, report: &Report) -> io::Result<()> {
    let weighty = (0..).zip(&report.warnings).filter(|(_, warning)| warning.kind != WarningKind::Repaired);
    let rows = weighty.map(|(index, warning)| {
        let link = match (warning.object, warning.other) {
            (Some(id), Some(other)) => format!("warning={index}&object={id},{other}"),
            (Some(id), None) => format!("warning={index}&object={id}"),
            _ if warning.message.starts_with("no rule covers") => {
                // Where other rules finish the surface, a primer or a touch-up alone does not cover it.
                let partial = grid.rules().iter().enumerate().filter(|(_, rule)| !rule.finishes());
                let partial = Vec::from_iter(partial.map(|(number, _)| number.to_string()));
                let partial = if partial.len() < grid.rules().len() { partial.join(",") } else { String::new() };
                format!("uncovered={partial}&warning={index}")
            }
            _ => String::new(),
        };
        (warning.message.as_str(), link)
    });
    let all = Report::messages(rows.chain(report.omitted.iter().map(|message| (message.as_str(), String::new()))));
    table::write(out, &Listing::of(&all, None).with_columns(Shown::Page), None, 0)
}

/// Enough for the median object.
fn object_decimals(report: &Report) -> usize {
    let mut areas: Vec<f64> = report.rows(OBJECTS).filter_map(|row| row.number(Column::Gross)).collect();
    areas.sort_by(f64::total_cmp);
    decimals(areas.get(areas.len() / 2).copied().unwrap_or(0.0))
}
