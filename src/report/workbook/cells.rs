//! Writing single cells, and what all sheets have in common.

use rust_xlsxwriter::{Color, Format, FormatBorder, Formula, Worksheet, XlsxError};

use crate::error::{Error, Result};
use crate::report::tables::Kind;

/// Excel's limits on the characters of a cell and of a formula.
const LONGEST_TEXT: usize = 32_767;
const LONGEST_FORMULA: usize = 8_192;
/// The decimals of an area.
const DECIMALS: usize = 3;
/// The characters across an upright page, and the most that are still legible across one that lies on its side.
const PAGE_WIDTHS: [usize; 2] = [100, 240];
/// Excel's number for the paper size.
const A4: u8 = 9;

/// For a sheet that is so many characters wide. Each page says what it is of.
pub(super) fn prepare_to_print(sheet: &mut Worksheet, width: usize) {
    sheet.set_paper_size(A4).set_header("&L&B&A").set_footer("&L&F&RPage &P of &N");
    sheet.set_print_fit_to_pages(width.div_ceil(PAGE_WIDTHS[1]).max(1) as u16, 0);
    if width > PAGE_WIDTHS[0] {
        sheet.set_landscape();
    }
}

pub(super) fn heading() -> Format {
    Format::new().set_bold().set_background_color(Color::RGB(0xE4_EAF0)).set_border_bottom(FormatBorder::Thin)
}

/// The format of a kind of figure, its unit, and the factor that gives that. Excel shows a share in per cent itself.
pub(super) fn style(kind: Kind) -> (String, &'static str, f64) {
    let (unit, factor) = kind.unit();
    match (kind, kind.decimals(DECIMALS)) {
        (Kind::Text, _) => ("@".into(), "", 1.0),
        (Kind::Share, _) => ("0.0%".into(), "", 1.0),
        (Kind::Volume, _) => ("#,##0.00000".into(), unit, factor),
        (_, 0) => ("0".into(), unit, factor),
        (_, decimals) => (format!("#,##0.{}", "0".repeat(decimals)), unit, factor),
    }
}

/// It stays text, whatever it looks like.
pub(super) fn put_text(sheet: &mut Worksheet, (row, column): (u32, u16), text: &str, format: &Format) -> Result<()> {
    sheet.write_string_with_format(row, column, shortened(text), format).map(drop).map_err(failure)
}

/// A formula is stored with its value, for the programs that do not calculate.
pub(super) fn put_number(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    (value, formula): (f64, Option<String>),
    format: &Format,
) -> Result<()> {
    match formula.filter(|text| text.len() < LONGEST_FORMULA) {
        Some(text) => {
            sheet.write_formula_with_format(row, column, Formula::new(text).set_result(value.to_string()), format)
        }
        None => sheet.write_number_with_format(row, column, value, format),
    }
    .map(drop)
    .map_err(failure)
}

pub(super) fn failure(error: XlsxError) -> Error {
    Error::Limit(format!("the workbook cannot be made: {error}; write the report as CSV or JSON"))
}

/// Text that fits a cell, without the two characters that XML cannot hold in any form.
fn shortened(text: &str) -> String {
    let mut room = LONGEST_TEXT;
    let fits = |letter: &char| room.checked_sub(letter.len_utf16()).inspect(|&left| room = left).is_some();
    text.chars()
        .take_while(fits)
        .map(|letter| if matches!(letter, '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { letter })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_cut_to_what_a_cell_holds() {
        assert_eq!(shortened(&"😀".repeat(20_000)).encode_utf16().count(), LONGEST_TEXT - 1);
    }
}
