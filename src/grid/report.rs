//! Reports, as text or as files.

use std::io::{self, Write};
use std::path::Path;

use super::Grid;
use crate::error::{Error, Result};
use crate::io::write_atomically;
use crate::report::summary::Summary;
use crate::report::{csv, html};
use crate::takeoff::Query;
use crate::work::exhausted;

/// The form of a report. All are UTF-8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// For programs.
    #[default]
    Json,
    /// One table for a spreadsheet, with a byte-order mark.
    Csv,
    /// One self-contained page, with pictures and sortable tables.
    Html,
}

/// What a report holds beside its totals, objects, zones, coatings and warnings. Start from the default and change
/// what you need.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReportOptions {
    /// `None` goes by the file's extension, or is JSON for a string.
    pub format: Option<ReportFormat>,
    /// The name of the model or of the job.
    pub title: String,
    /// Whether to list every space and give the enclosed area. A page has both anyway, where the method and the memory
    /// allow, and so has any report while an opening is set.
    pub spaces: bool,
    /// Points in the model, to give the space around each.
    pub points: Vec<[f64; 3]>,
    /// Whether to give the areas of the five solids.
    pub solids: bool,
    /// Whether to give each object's volume and centroid.
    pub volumes: bool,
    /// Pairs of points in the model, to give the [leak](Grid::leak) between each.
    pub leaks: Vec<[[f64; 3]; 2]>,
    /// Whether to leave the 3D view out of a page, for a reader who should not have the model.
    pub without_geometry: bool,
}

impl Grid {
    /// A report, in square metres, metres and litres whatever the model's unit. What the method cannot give is left
    /// out, and the report says so.
    pub fn report(&self, options: &ReportOptions) -> Result<String> {
        let mut buffer = Buffer::default();
        let written = self.draft(options.format.unwrap_or_default(), options)?.write(&mut buffer);
        let text = written.and_then(|()| String::from_utf8(buffer.0).map_err(io::Error::other));
        text.map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => exhausted("the report"),
            _ => Error::Io(format!("the report cannot be made: {error}")),
        })
    }

    /// The paint area below which an enclosed space is a crumb: 0.01 m², or a thousandth of the model's if that is less.
    /// Tables for people fold the crumbs into one row.
    pub fn crumb_area(&self) -> Result<f64> {
        Ok((0.01 / self.settings.unit.powi(2)).min(self.area(Query::paint())? / 1000.0))
    }

    /// Writes a [`report`](Self::report) to a file, whole or not at all, and never over one that was loaded.
    pub fn write_report(&self, path: impl AsRef<Path>, options: &ReportOptions) -> Result<()> {
        let path = path.as_ref();
        let format = options.format.map_or_else(|| format_of(path), Ok)?;
        self.inputs.check(path)?;
        let draft = self.draft(format, options)?;
        write_atomically(path, |out| draft.write(out))
    }

    fn draft<'a>(&'a self, format: ReportFormat, options: &'a ReportOptions) -> Result<Draft<'a>> {
        let mut summary = self.summary(options, format)?;
        let figures = (format == ReportFormat::Html).then(|| self.page_figures(options, &mut summary)).transpose()?;
        Ok(Draft { format, summary, figures: figures.unwrap_or_default() })
    }
}

/// All that goes into a report, gathered before anything is written.
struct Draft<'a> {
    format: ReportFormat,
    summary: Summary<'a>,
    figures: html::Figures,
}

impl Draft<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            ReportFormat::Json => {
                serde_json::to_writer_pretty(&mut *out, &self.summary)?;
                writeln!(out)
            }
            ReportFormat::Csv => csv::write(out, &self.summary),
            ReportFormat::Html => html::write(out, &self.summary, &self.figures),
        }
    }
}

/// Bytes in memory, which fail to grow where a vector would abort.
#[derive(Default)]
struct Buffer(Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn format_of(path: &Path) -> Result<ReportFormat> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("json") => Ok(ReportFormat::Json),
        Some("csv") => Ok(ReportFormat::Csv),
        Some("html" | "htm") => Ok(ReportFormat::Html),
        _ => Err(Error::InvalidArgument(format!(
            "{}: the extension names no format of report; use .json, .csv or .html",
            path.display()
        ))),
    }
}
