//! Reports, as files and as texts.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{Constants, answer, array, given_text, sized_or_zero, text_or_empty, texts};
use super::grid::{arest_grid, ask, with_grid};
use super::owned::hand_over;
use super::status::{arest_status, guard};
use crate::error::Result;
use crate::{ReportFormat, ReportOptions, compare_reports};

/// Report format: by the file's extension, or JSON for a text.
pub const AREST_REPORT_AUTO: u32 = 0;
/// Report format: for programs.
pub const AREST_REPORT_JSON: u32 = 1;
/// Report format: one table for a spreadsheet, with a byte-order mark.
pub const AREST_REPORT_CSV: u32 = 2;
/// Report format: one self-contained page, with pictures and sortable tables.
pub const AREST_REPORT_HTML: u32 = 3;
/// Report format: an Excel workbook, with litres and cost as live formulas. It can only be written to a file.
pub const AREST_REPORT_XLSX: u32 = 4;

const FORMATS: Constants<Option<ReportFormat>> = Constants(
    "AREST_REPORT",
    &[
        (AREST_REPORT_AUTO, None),
        (AREST_REPORT_JSON, Some(ReportFormat::Json)),
        (AREST_REPORT_CSV, Some(ReportFormat::Csv)),
        (AREST_REPORT_HTML, Some(ReportFormat::Html)),
        (AREST_REPORT_XLSX, Some(ReportFormat::Xlsx)),
    ],
);

/// What a report holds beside its totals, objects, zones, coatings and warnings.
#[repr(C)]
pub struct arest_report_options {
    /// sizeof(arest_report_options).
    pub size: usize,
    /// The name of the model or of the job, or null.
    pub title: *const c_char,
    /// Three numbers for each point whose space is to be given.
    pub points: *const f64,
    /// The number of those points.
    pub point_count: usize,
    /// An AREST_REPORT_ constant.
    pub format: u32,
    /// If not 0, every space is listed and the enclosed area given. A page has both anyway, where the method and the
    /// memory allow, and so has any report while an opening is set.
    pub spaces: u32,
    /// If not 0, the areas of the five solids are given.
    pub solids: u64,
    /// If not 0, each object's volume and centroid are given.
    pub volumes: u64,
    /// Six numbers for each pair of points between which the leak is to be given.
    pub leaks: *const f64,
    /// The number of those pairs.
    pub leak_count: usize,
    /// If not 0, a page has no 3D view, for a reader who should not have the model.
    pub without_geometry: u32,
    /// If not 0, the lengths of edges and joints are given, and the joints are listed by pair of objects. A report has
    /// them anyway if it has groups, or if a system has stripe coats.
    pub lengths: u32,
    /// The keys to sum the painted objects by, as for arest_grid_set_blocks(), up to a null pointer; or null. Two with a
    /// plus between them, as in "profile+material", sum by both at once.
    pub group_by: *const *const c_char,
    /// If not 0, a CSV has commas in its numbers and semicolons between its cells.
    pub decimal_comma: u64,
    /// If not 0, the paint area in bores is given, in all and for each object.
    pub bores: u64,
    /// The revision of the model or of the estimate, as people should read it; or null.
    pub revision: *const c_char,
    /// Its date, likewise. None is made up, so that the same report has the same bytes.
    pub date: *const c_char,
    /// The currency of the prices, likewise.
    pub currency: *const c_char,
}

/// A text.
#[repr(C)]
pub struct arest_text {
    /// Its bytes, without the final zero.
    pub length: usize,
    /// The text, which ends in a zero.
    pub utf8: *const c_char,
}

/// A list of texts.
#[repr(C)]
pub struct arest_texts {
    /// Their number.
    pub count: usize,
    /// Each ends in a zero.
    pub texts: *const *const c_char,
}

/// # Safety
/// `options` is null or as its struct says.
unsafe fn report_options(options: *const arest_report_options) -> Result<ReportOptions> {
    // SAFETY: as the caller vouches.
    unsafe {
        let options = sized_or_zero(options, "options")?;
        Ok(ReportOptions {
            format: FORMATS.parse(options.format)?,
            title: text_or_empty(options.title, "title")?.to_owned(),
            spaces: options.spaces != 0,
            points: array(options.points.cast(), options.point_count, "points")?.to_vec(),
            solids: options.solids != 0,
            volumes: options.volumes != 0,
            leaks: array(options.leaks.cast(), options.leak_count, "leaks")?.to_vec(),
            without_geometry: options.without_geometry != 0,
            lengths: options.lengths != 0,
            group_by: texts(options.group_by, "group_by")?,
            decimal_comma: options.decimal_comma != 0,
            bores: options.bores != 0,
            revision: text_or_empty(options.revision, "revision")?.into(),
            date: text_or_empty(options.date, "date")?.into(),
            currency: text_or_empty(options.currency, "currency")?.into(),
        })
    }
}

/// Writes a report, in square metres, metres and litres whatever the model's unit. What the method cannot give is
/// left out, and the report says so. `options` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_write_report(
    grid: Option<&arest_grid>,
    path: *const c_char,
    options: *const arest_report_options,
) -> arest_status {
    // SAFETY: the host passes a path that ends in a zero, and options as their struct says.
    with_grid(grid, |grid| unsafe { grid.write_report(given_text(path, "path")?, &report_options(options)?) })
}

/// Like arest_grid_write_report(), as a text. Free the result with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_report(
    grid: Option<&arest_grid>,
    options: *const arest_report_options,
    report: Option<&mut MaybeUninit<*const arest_text>>,
) -> arest_status {
    ask(grid, report, "report", |grid| {
        // SAFETY: the host passes options as their struct says.
        grid.report(&unsafe { report_options(options) }?).map(hand_over_text)
    })
}

/// Compares two JSON reports of any release, each given with the number of its bytes. The result is JSON: the objects
/// that were added, removed and changed, matched by GUID or else by name, and the change in area and paint.
/// Free it with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_compare_reports(
    old_json: *const c_char,
    old_length: usize,
    new_json: *const c_char,
    new_length: usize,
    comparison: Option<&mut MaybeUninit<*const arest_text>>,
) -> arest_status {
    guard(|| {
        // SAFETY: the host passes as many bytes as it says.
        let (old, new) = unsafe {
            (array(old_json.cast(), old_length, "old_json")?, array(new_json.cast(), new_length, "new_json")?)
        };
        answer(comparison, "comparison", || compare_reports(old, new).map(hand_over_text))
    })
}

pub(super) fn hand_over_text(text: String) -> *const arest_text {
    hand_over(|buffers| arest_text { length: text.len(), utf8: buffers.text(text) })
}

pub(super) fn hand_over_texts(texts: impl ExactSizeIterator<Item: Into<String>>) -> *const arest_texts {
    hand_over(|buffers| arest_texts { count: texts.len(), texts: buffers.text_array(texts) })
}
