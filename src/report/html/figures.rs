//! What a page shows of the model: pictures, and the 3D view.

use std::io::{self, Write};

use base64::display::Base64Display;
use base64::prelude::BASE64_STANDARD;

use super::legend::{self, Entry};
use super::sealed;
use super::text::{Escaped, grouped};
use super::view::View;
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::io::colour;
use crate::report::options::ReportOptions;
use crate::report::tables::{Column, Report};

pub(crate) struct Figures {
    /// PNG files.
    pictures: Vec<Vec<u8>>,
    /// The systems that they are coloured by, if any, each with its square metres.
    systems: Vec<(Entry, f64)>,
    /// Whether the last of them is cut open.
    is_cut: bool,
    view: Option<View>,
}

/// The report gets the tables that only a page has, and names what cannot be drawn.
pub(crate) fn figures(grid: &Grid, options: &ReportOptions, report: &mut Report) -> Result<Figures> {
    let (all, exact) = (legend::systems(grid, report)?, grid.require_exact("the hidden surfaces in the pictures"));
    let systems = Vec::from_iter(all.iter().filter(|&&(_, area)| area > 0.0 && exact.is_ok()).cloned());
    let is_cut = !systems.is_empty() && report.totals.number(Column::Enclosed) > Some(0.0);
    let colours = systems.iter().map(|(system, _)| (system.id, system.colour)).collect();
    let pictures = if_it_fits(grid.figures(&colours, is_cut), "there are no pictures", report)?;
    let all = all.into_iter().map(|(system, _)| system).collect();
    let view = (!options.without_geometry).then(|| View::of(grid, report, all)).transpose();
    let view = if_it_fits(view, "there is no 3D view", report)?.flatten();
    if let Some(why) = exact.err().filter(|_| pictures.is_some() || view.is_some()) {
        report.omitted.push(why.to_string());
    }
    let sealed = if_it_fits(sealed::table(grid, report), "sealed paint is not listed", report)?.flatten();
    report.tables.extend(sealed.into_iter().chain(view.as_ref().map(|view| view.gaps(grid)).transpose()?));
    Ok(Figures { pictures: pictures.unwrap_or_default(), systems, is_cut, view })
}

fn if_it_fits<T>(figure: Result<T>, lack: &str, report: &mut Report) -> Result<Option<T>> {
    match figure {
        Err(Error::OutOfMemory(why) | Error::Limit(why)) => {
            report.omitted.push(format!("{lack}, because {why}"));
            Ok(None)
        }
        other => other.map(Some),
    }
}

impl Figures {
    pub(super) fn write(&self, out: &mut dyn Write, grid: &Grid, report: &Report, decimals: usize) -> io::Result<()> {
        if self.pictures.is_empty() && self.view.is_none() {
            return Ok(());
        }
        writeln!(out, "<section id=figures><h2>What gets painted</h2>")?;
        self.view.iter().try_for_each(|view| view.write(out, grid, report, decimals))?;
        if !self.pictures.is_empty() {
            self.write_pictures(out, report, decimals)?;
        }
        writeln!(out, "</section>")
    }

    fn write_pictures(&self, out: &mut dyn Write, report: &Report, decimals: usize) -> io::Result<()> {
        let (totals, is_plain) = (&report.totals, self.systems.is_empty());
        let with_area = |name: &str, area| format!("{} <small>{} m²</small>", Escaped(name), grouped(area, decimals));
        let uncoated = totals.number(Column::Uncoated).unwrap_or(0.0);
        let others = [
            (colour::PAINTED, "Painted".into(), is_plain),
            (colour::HIDDEN, "Hidden, showing through".into(), is_plain && totals.text(Column::Method) == "exact"),
            (colour::NEGATIVE, with_area("No system", uncoated), !is_plain && uncoated > 0.0),
            (colour::NEGATIVE, "Not painted".into(), totals.number(Column::Negative) > Some(0.0)),
        ];
        let systems = self.systems.iter().map(|(system, area)| (system.colour, with_area(&system.name, *area), true));
        writeln!(
            out,
            "<div id=pictures><p class=note>{}",
            if is_plain { "" } else { "The system that lies on top in the end:<br>" }
        )?;
        for ([red, green, blue], label, _) in systems.chain(others).filter(|&(.., shown)| shown) {
            writeln!(out, "<span class=key style=\"--key: rgb({red}, {green}, {blue})\">{label}</span>")?;
        }
        writeln!(out, "</p><div class=figures>")?;
        let captions = ["From above", "From the far side, below", if self.is_cut { "Cut open" } else { "In plan" }];
        for (png, caption) in self.pictures.iter().zip(captions) {
            let data = Base64Display::new(png, &BASE64_STANDARD);
            write!(out, "<figure><img alt=\"The model\" src=\"data:image/png;base64,{data}\">")?;
            writeln!(out, "<figcaption>{caption}</figcaption></figure>")?;
        }
        writeln!(out, "</div></div>")
    }
}
