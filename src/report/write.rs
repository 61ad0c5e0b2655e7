//! Reports, as text or as files.

use std::io::{self, Write};
use std::path::Path;

use super::gather::{Form, gather};
use super::options::{ReportFormat, ReportOptions};
use super::{csv, html, json, workbook};
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::io::Draft;
use crate::takeoff::Query;
use crate::work::exhausted;

/// Writes a report that has been gathered.
type Writer<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

impl Grid {
    /// A report, in square metres, metres and litres whatever the model's unit. What the method cannot give is left
    /// out, and the report says so.
    pub fn report(&self, options: &ReportOptions) -> Result<String> {
        if options.format == Some(ReportFormat::Xlsx) {
            return Err(Error::InvalidArgument("a workbook is no text; write it to a file".into()));
        }
        let mut buffer = Buffer::default();
        let written = self.writer(options.format.unwrap_or_default(), options)?(&mut buffer);
        let text = written.and_then(|()| String::from_utf8(buffer.0).map_err(io::Error::other));
        text.map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => exhausted("the report"),
            _ => Error::Io(format!("the report cannot be made: {error}")),
        })
    }

    /// Writes a [`report`](Self::report) to a file, whole or not at all, and never over one that was loaded.
    pub fn write_report(&self, path: impl AsRef<Path>, options: &ReportOptions) -> Result<()> {
        self.draft_report(path.as_ref(), options)?.commit()
    }

    /// The paint area below which an enclosed space is a crumb: 0.01 m², or a thousandth of the model's if that is less.
    /// Tables for people fold the crumbs into one row.
    pub fn crumb_area(&self) -> Result<f64> {
        Ok((0.01 / self.unit().powi(2)).min(self.area(Query::paint())? / 1000.0))
    }

    pub(crate) fn draft_report(&self, path: &Path, options: &ReportOptions) -> Result<Draft> {
        let format = options.format.map_or_else(|| ReportFormat::of_path(path), Ok)?;
        self.check_output(path)?;
        Draft::write(path, self.writer(format, options)?)
    }

    fn writer<'a>(&'a self, format: ReportFormat, options: &'a ReportOptions) -> Result<Writer<'a>> {
        let form = match format {
            ReportFormat::Json | ReportFormat::Csv => Form::Data,
            ReportFormat::Html => Form::Page,
            ReportFormat::Xlsx => Form::Workbook,
        };
        let mut report = gather(self, options, form)?;
        Ok(match format {
            ReportFormat::Json => Box::new(move |out| json::write(out, &report)),
            ReportFormat::Csv => Box::new(move |out| csv::write(out, &report, options.decimal_comma)),
            ReportFormat::Html => {
                let figures = html::figures(self, options, &mut report)?;
                Box::new(move |out| html::write(out, self, &report, &figures))
            }
            ReportFormat::Xlsx => {
                let bytes = self.run(|task| workbook::build(&report, task))?;
                Box::new(move |out| out.write_all(&bytes))
            }
        })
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
