//! Reports, as text or as files.

use std::io::{self, Write};
use std::path::Path;

use super::Grid;
use crate::error::{Error, Result};
use crate::io::write_atomically;
use crate::report::summary::Summary;
use crate::report::{csv, html, workbook};
use crate::takeoff::Query;
use crate::work::exhausted;

/// The form of a report. All but the workbook are UTF-8.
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
    /// An Excel workbook, with litres and cost as live formulas. It can only be written to a file.
    Xlsx,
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
    /// Whether to give the [lengths](Grid::lengths) of edges and joints, and to list the joints by pair of objects.
    /// A report has them anyway if it has groups, or if a system has stripe coats.
    pub lengths: bool,
    /// What to sum the painted objects by: `assembly`, or the key of an attribute.
    pub group_by: Vec<String>,
    /// Whether a CSV has commas in its numbers and semicolons between its cells.
    pub decimal_comma: bool,
}

impl Grid {
    /// A report, in square metres, metres and litres whatever the model's unit. What the method cannot give is left
    /// out, and the report says so.
    pub fn report(&self, options: &ReportOptions) -> Result<String> {
        if options.format == Some(ReportFormat::Xlsx) {
            return Err(Error::InvalidArgument("a workbook is no text; write it to a file".into()));
        }
        let mut buffer = Buffer::default();
        let written = self.drafted(options.format.unwrap_or_default(), options)?.write(&mut buffer);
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
        let draft = self.drafted(format, options)?;
        write_atomically(path, |out| draft.write(out))
    }

    fn drafted<'a>(&'a self, format: ReportFormat, options: &'a ReportOptions) -> Result<Draft<'a>> {
        let mut summary = self.summary(options, format)?;
        let figures = (format == ReportFormat::Html).then(|| self.page_figures(options, &mut summary)).transpose()?;
        let workbook =
            (format == ReportFormat::Xlsx).then(|| self.run(|task| workbook::build(&summary, task))).transpose()?;
        Ok(Draft {
            format,
            summary,
            decimal_comma: options.decimal_comma,
            workbook: workbook.unwrap_or_default(),
            figures: figures.unwrap_or_default(),
        })
    }
}

/// All that goes into a report, gathered before anything is written.
struct Draft<'a> {
    format: ReportFormat,
    summary: Summary<'a>,
    decimal_comma: bool,
    workbook: Vec<u8>,
    figures: html::Figures,
}

impl Draft<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            ReportFormat::Json => {
                serde_json::to_writer_pretty(&mut *out, &self.summary)?;
                writeln!(out)
            }
            ReportFormat::Csv => csv::write(out, &self.summary, self.decimal_comma),
            ReportFormat::Xlsx => out.write_all(&self.workbook),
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
        Some("xlsx") => Ok(ReportFormat::Xlsx),
        Some("html" | "htm") => Ok(ReportFormat::Html),
        _ => Err(Error::InvalidArgument(format!(
            "{}: the extension names no format of report; use .json, .csv, .xlsx or .html",
            path.display()
        ))),
    }
}
