//! Putting the sheets together.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook};

use super::cells::failure;
use super::layout::Layout;
use super::{overview, sheet};
use crate::error::{Error, Result};
use crate::report::tables::{Listing, Report, Shown};
use crate::work::{Task, check_headroom, contain};

/// The rows of a table that one sheet takes, between its heading and its total. It is Excel's limit.
const ROWS: usize = 1_048_573;
/// A thread's stack, and a little.
const BYTES_PER_THREAD: usize = 3 << 20;

/// The bytes of the file.
pub(crate) fn build(report: &Report, task: &Task) -> Result<Vec<u8>> {
    let messages = report.warnings.iter().map(|warning| &warning.message).chain(&report.omitted);
    let warnings = Report::messages(messages.map(|message| (message.as_str(), String::new())));
    let mut listings = report.listings(Shown::Sheet);
    listings.extend((!warnings.rows.is_empty()).then(|| Listing::of(&warnings, None).with_columns(Shown::Sheet)));
    let (mut workbook, layout) = (Workbook::new(), Layout::new(listings, ROWS));
    let bytes = layout.sheets.iter().map(sheet::bytes).sum::<usize>();
    let _cells = task.claim(bytes as f64, "the workbook", "write the report as CSV or JSON")?;
    check_headroom(bytes, "the workbook")?;
    overview::write(workbook.add_worksheet(), report, &layout)?;
    layout.sheets.iter().try_for_each(|own| sheet::write(&mut workbook, own, &layout, &report.totals, task))?;
    // With no date of its own, the same report has the same bytes.
    let date = ExcelDateTime::from_ymd(2000, 1, 1).map_err(failure)?;
    pack(workbook.set_properties(&DocProperties::new().set_creation_datetime(&date)))
}

/// The crate packs each sheet on a thread of its own, and panics if the system starts none.
fn pack(workbook: &mut Workbook) -> Result<Vec<u8>> {
    check_headroom(workbook.worksheets().len() * BYTES_PER_THREAD, "the workbook")?;
    contain(|| workbook.save_to_buffer().map_err(failure)).map_err(|error| match error {
        Error::Internal(why) if why.contains("spawn") => Error::Limit(
            "packing a workbook takes threads, and the system starts none; write the report as CSV or JSON".into(),
        ),
        other => other,
    })
}

#[cfg(test)]
mod tests {
    use rust_xlsxwriter::Worksheet;

    use super::*;
    use crate::report::tables::Row;

    #[test]
    fn a_table_past_the_row_limit_goes_on_in_further_sheets() {
        let (mut workbook, table) = (Workbook::new(), Report::messages((0..5).map(|_| ("a", String::new()))));
        let layout = Layout::new(vec![Listing::of(&table, None).with_columns(Shown::Sheet)], 2);
        sheet::write(&mut workbook, &layout.sheets[0], &layout, &Row::default(), &Task::unwatched()).unwrap();
        let names: Vec<_> = workbook.worksheets().iter().map(Worksheet::name).collect();
        assert_eq!(names, ["Warnings", "Warnings 2", "Warnings 3"]);
    }
}
