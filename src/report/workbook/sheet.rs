//! Tables as worksheets, with units, number formats, filters and frozen headings.

use std::borrow::Cow;

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Formula, Workbook, Worksheet, XlsxError};

use crate::error::{Error, Result};
use crate::work::{Claim, Task, check_headroom};

/// Excel's limits: the rows below a heading, and the characters of a cell and of a formula.
pub(super) const ROWS: usize = 1_048_575;
const LONGEST_TEXT: usize = 32_767;
const LONGEST_FORMULA: usize = 8_192;
/// About what a cell takes until the workbook is packed.
const BYTES_PER_CELL: usize = 250;
/// Of a column, in characters.
const WIDTHS: std::ops::RangeInclusive<usize> = 9..=60;

const TEXT: &str = "@";
pub(super) const WHOLE: &str = "0";
pub(super) const TENTHS: &str = "#,##0.0";
pub(super) const HUNDREDTHS: &str = "#,##0.00";
pub(super) const THOUSANDTHS: &str = "#,##0.000";
pub(super) const FINE: &str = "#,##0.00000";
pub(super) const PERCENT: &str = "0.0%";

#[derive(Clone, Debug)]
pub(super) enum Cell<'a> {
    Empty,
    /// It stays text, whatever it looks like.
    Text(Cow<'a, str>),
    Number(f64),
    /// A figure that formulas depend on, and that a reader may change.
    Input(f64),
    /// With its value. A `#` in it stands for the number of its own row.
    Formula(String, f64),
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }
}

impl From<f64> for Cell<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<u64> for Cell<'_> {
    fn from(number: u64) -> Self {
        Self::Number(number as f64)
    }
}

impl<'a, T: Into<Cell<'a>>> From<Option<T>> for Cell<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A workbook that is being filled.
pub(super) struct Book<'a> {
    pub workbook: Workbook,
    /// The rows of a table that one sheet takes.
    rows: usize,
    task: &'a Task<'a>,
    claims: Vec<Claim<'a>>,
}

impl<'a> Book<'a> {
    pub fn new(rows: usize, task: &'a Task<'a>) -> Self {
        Self { workbook: Workbook::new(), rows, task, claims: Vec::new() }
    }
}

/// A table, built a column at a time.
pub(super) struct Table<'a, T> {
    rows: Vec<T>,
    columns: Vec<Column<'a, T>>,
    /// Whether empty columns stay, so that formulas can name the others by their letters.
    is_fixed: bool,
}

struct Column<'a, T> {
    title: Cow<'a, str>,
    format: &'static str,
    cell: Box<dyn Fn(&T) -> Cell<'a> + 'a>,
}

impl<'a, T> Table<'a, T> {
    pub fn of(rows: impl IntoIterator<Item = T>) -> Self {
        Self { rows: rows.into_iter().collect(), columns: Vec::new(), is_fixed: false }
    }

    pub fn fixed(rows: impl IntoIterator<Item = T>) -> Self {
        Self { is_fixed: true, ..Self::of(rows) }
    }

    pub fn text<C: Into<Cell<'a>>>(self, title: impl Into<Cow<'a, str>>, cell: impl Fn(&T) -> C + 'a) -> Self {
        self.column(title, TEXT, cell)
    }

    pub fn column<C: Into<Cell<'a>>>(
        mut self,
        title: impl Into<Cow<'a, str>>,
        format: &'static str,
        cell: impl Fn(&T) -> C + 'a,
    ) -> Self {
        self.columns.push(Column { title: title.into(), format, cell: Box::new(move |row| cell(row).into()) });
        self
    }

    /// Adds its sheets, unless it has no rows. Those after the first have a number after the `name`.
    pub fn write(mut self, book: &mut Book, name: &str) -> Result<()> {
        let is_used = |column: &Column<T>| self.rows.iter().any(|row| !matches!((column.cell)(row), Cell::Empty));
        let used: Vec<bool> = self.columns.iter().map(is_used).collect();
        let mut columns: Vec<_> = std::mem::take(&mut self.columns).into_iter().zip(used).collect();
        columns.retain(|&(_, is_used)| is_used || self.is_fixed);
        let bytes = self.rows.len() * columns.len() * BYTES_PER_CELL;
        book.claims.push(book.task.claim(bytes as f64, "the workbook", "write the report as CSV or JSON")?);
        check_headroom(bytes, "the workbook")?;
        for (index, rows) in self.rows.chunks(book.rows).enumerate() {
            let sheet = book.workbook.add_worksheet();
            sheet.set_name(if index == 0 { name.into() } else { format!("{name} {}", index + 1) }).map_err(failure)?;
            for (number, (column, is_used)) in (0..).zip(&columns) {
                column.write(sheet, number, rows, book.task)?;
                (!is_used).then(|| sheet.set_column_hidden(number)).transpose().map_err(failure)?;
            }
            sheet.autofilter(0, 0, rows.len() as u32, columns.len() as u16 - 1).map_err(failure)?;
            sheet.set_freeze_panes(1, 0).and_then(|sheet| sheet.set_repeat_rows(0, 0)).map_err(failure)?;
            sheet.set_row_height(0, 32).map_err(failure)?.set_landscape().set_print_fit_to_pages(1, 0);
        }
        Ok(())
    }
}

impl<T> Column<'_, T> {
    fn write(&self, sheet: &mut Worksheet, column: u16, rows: &[T], task: &Task) -> Result<()> {
        let aligned = |format: Format| match self.format {
            TEXT => format.set_align(FormatAlign::Left).set_indent(1),
            _ => format.set_align(FormatAlign::Right),
        };
        let heading = aligned(heading().set_text_wrap().set_align(FormatAlign::Top));
        sheet.write_string_with_format(0, column, shortened(&self.title), &heading).map_err(failure)?;
        // A heading has two lines, and a filter's button beside it.
        let longest_word = self.title.split(' ').map(|word| word.chars().count()).max().unwrap_or(0);
        let (mut width, format) = (
            longest_word.max(self.title.chars().count() / 2 + 2) + 3,
            aligned(Format::new().set_num_format(self.format)),
        );
        for (row, item) in (1..).zip(rows) {
            task.check()?;
            let cell = (self.cell)(item);
            width = width.max(match &cell {
                Cell::Empty => 0,
                Cell::Text(text) => text.chars().count() + 3,
                Cell::Number(number) | Cell::Input(number) | Cell::Formula(_, number) => {
                    (number.abs().max(1.0).log10() * 1.34) as usize + self.format.len()
                        - self.format.find('.').unwrap_or(0)
                        + 3
                }
            });
            put(sheet, row, column, cell, &format)?;
        }
        sheet.set_column_width(column, width.clamp(*WIDTHS.start(), *WIDTHS.end()) as f64).map_err(failure)?;
        Ok(())
    }
}

pub(super) fn heading() -> Format {
    Format::new().set_bold().set_background_color(Color::RGB(0xE4_EAF0)).set_border_bottom(FormatBorder::Thin)
}

pub(super) fn put(sheet: &mut Worksheet, row: u32, column: u16, cell: Cell, format: &Format) -> Result<()> {
    match cell {
        Cell::Empty => return Ok(()),
        Cell::Text(text) => sheet.write_string_with_format(row, column, shortened(&text), format),
        Cell::Formula(text, value) if text.len() < LONGEST_FORMULA => {
            let formula = Formula::new(text.replace('#', &(row + 1).to_string())).set_result(value.to_string());
            sheet.write_formula_with_format(row, column, formula, format)
        }
        Cell::Number(number) | Cell::Formula(_, number) => sheet.write_number_with_format(row, column, number, format),
        Cell::Input(number) => {
            sheet.write_number_with_format(row, column, number, &format.clone().set_font_color(Color::Blue))
        }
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
    fn a_table_past_the_row_limit_goes_on_in_further_sheets() {
        let task = Task::unwatched();
        let mut book = Book::new(2, &task);
        Table::of(0..5u64).column("No.", WHOLE, |&number| number).write(&mut book, "Objects").unwrap();
        let names: Vec<_> = book.workbook.worksheets().iter().map(Worksheet::name).collect();
        assert_eq!(names, ["Objects", "Objects 2", "Objects 3"]);
    }

    #[test]
    fn a_text_is_cut_to_what_a_cell_holds() {
        assert_eq!(shortened(&"😀".repeat(20_000)).encode_utf16().count(), LONGEST_TEXT - 1);
    }
}
