//! What a page shows of the model: pictures, and the 3D view.

use std::io::{self, Write};

use base64::display::Base64Display;
use base64::prelude::BASE64_STANDARD;

use super::view::View;
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::io::colour;
use crate::report::options::ReportOptions;
use crate::report::tables::{Column, Report};

const CAPTIONS: [&str; 3] = ["From above", "From the far side, below", "In plan"];

pub(crate) struct Figures {
    /// PNG files, of the views that [`CAPTIONS`] name.
    pictures: Vec<Vec<u8>>,
    view: Option<View>,
}

/// What cannot be drawn is named in the report.
pub(crate) fn figures(grid: &Grid, options: &ReportOptions, report: &mut Report) -> Result<Figures> {
    let pictures = if_it_fits(grid.figures(), "there are no pictures", report)?;
    let view = (!options.without_geometry).then(|| View::of(grid, report)).transpose();
    let view = if_it_fits(view, "there is no 3D view", report)?.flatten();
    if (pictures.is_some() || view.is_some())
        && let Err(why) = grid.require_exact("the hidden surfaces in the pictures")
    {
        report.omitted.push(why.to_string());
    }
    Ok(Figures { pictures: pictures.unwrap_or_default(), view })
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
        writeln!(out, "<section><h2>What gets painted</h2>")?;
        self.view.iter().try_for_each(|view| view.write(out, grid, report, decimals))?;
        if !self.pictures.is_empty() {
            self.write_pictures(out, report)?;
        }
        writeln!(out, "</section>")
    }

    fn write_pictures(&self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        writeln!(out, "<div id=pictures><p class=note>")?;
        let keys = [
            (colour::PAINTED, "Painted", true),
            (colour::HIDDEN, "Hidden, showing through", report.totals.text(Column::Method) == "exact"),
            (colour::NEGATIVE, "Not painted", report.totals.number(Column::Negative) > Some(0.0)),
        ];
        for ([red, green, blue], label, _) in keys.into_iter().filter(|&(.., shown)| shown) {
            writeln!(out, "<span class=key style=\"--key: rgb({red}, {green}, {blue})\">{label}</span>")?;
        }
        writeln!(out, "</p><div class=figures>")?;
        for (png, caption) in self.pictures.iter().zip(CAPTIONS) {
            let data = Base64Display::new(png, &BASE64_STANDARD);
            write!(out, "<figure><img alt=\"The model\" src=\"data:image/png;base64,{data}\">")?;
            writeln!(out, "<figcaption>{caption}</figcaption></figure>")?;
        }
        writeln!(out, "</div></div>")
    }
}
