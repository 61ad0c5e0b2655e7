//! What a host can ask of a report.

use std::path::Path;

use crate::error::{Error, Result};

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
    /// Pairs of points in the model, to give the [leak](crate::Grid::leak) between each.
    pub leaks: Vec<[[f64; 3]; 2]>,
    /// Whether to leave the 3D view out of a page, for a reader who should not have the model.
    pub without_geometry: bool,
    /// Whether to give the [lengths](crate::Grid::lengths) of edges and joints, and to list the joints by pair of objects.
    /// A report has them anyway if it has groups, or if a system has stripe coats.
    pub lengths: bool,
    /// What to sum the painted objects by: `assembly`, `assembly:LEVEL`, `name`, `file` or the key of an attribute. Two
    /// keys with a plus between them, as in `profile+material`, sum by both at once.
    pub group_by: Vec<String>,
    /// Whether a CSV has commas in its numbers and semicolons between its cells.
    pub decimal_comma: bool,
    /// Whether to give the paint area in bores, in all and for each object.
    pub bores: bool,
    /// The revision of the model or of the estimate, as people should read it.
    pub revision: String,
    /// Its date, likewise. None is made up, so that the same report has the same bytes.
    pub date: String,
    /// The currency of the prices, likewise.
    pub currency: String,
}

impl ReportFormat {
    pub(crate) fn of_path(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => Ok(Self::Json),
            Some("csv") => Ok(Self::Csv),
            Some("xlsx") => Ok(Self::Xlsx),
            Some("html" | "htm") => Ok(Self::Html),
            _ => Err(Error::InvalidArgument(format!(
                "{}: the extension names no format of report; use .json, .csv, .xlsx or .html",
                path.display()
            ))),
        }
    }
}
