//! Tables as worksheets, with units, number formats, filters, frozen headings and totals.

use std::ops::RangeInclusive;

use rust_xlsxwriter::utility::column_number_to_name;
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Workbook, Worksheet};

use super::cells::{failure, heading, prepare_to_print, put_number, put_text, style};
use super::formulas::{At, is_helper, of_total};
use super::layout::{Layout, Sheet, Slot};
use crate::error::Result;
use crate::report::tables::sections::Total;
use crate::report::tables::{Cell, Column, Kind, Line, Listing, Row};
use crate::work::Task;

/// A little more than a cell takes until the workbook is packed; and beside that, each term of a formula and each byte
/// of a text.
const BYTES_PER_CELL: usize = 300;
const BYTES_PER_TERM: usize = 400;
const BYTES_PER_LETTER: usize = 5;
/// Of a column, in characters.
const WIDTHS: RangeInclusive<usize> = 9..=60;

pub(super) fn bytes(sheet: &Sheet) -> usize {
    let of_text = |text: &str| BYTES_PER_CELL + text.len() * BYTES_PER_LETTER;
    let of_line = |line: &Line| {
        let own = sheet.listing.columns.iter().filter_map(|&column| line.cell(column));
        let of_cell = |cell: &Cell| match cell {
            Cell::Mix(terms) => terms.len() * BYTES_PER_TERM,
            Cell::Tags(tags) => tags.iter().map(|(_, text)| of_text(text)).sum(),
            Cell::Point(_) => 3 * BYTES_PER_CELL,
            _ => of_text(&cell.text()),
        };
        own.chain(line.row.get(Column::Mix)).chain(line.row.get(Column::Attributes)).map(of_cell).sum::<usize>()
    };
    sheet.listing.lines.iter().map(of_line).sum()
}

/// Adds a table's sheets. Those after the first have a number after their name.
pub(super) fn write(workbook: &mut Workbook, sheet: &Sheet, layout: &Layout, totals: &Row, task: &Task) -> Result<()> {
    let title = sheet.listing.section.title;
    for (index, lines) in sheet.listing.lines.chunks(layout.most_rows).enumerate() {
        let out = workbook.add_worksheet();
        out.set_name(if index == 0 { title.into() } else { format!("{title} {}", index + 1) }).map_err(failure)?;
        let part = Listing { lines: lines.to_vec(), columns: sheet.listing.columns.clone(), ..sheet.listing };
        let total = part.total(totals);
        let (currency, mut width) = (&*totals.text(Column::Currency), 0);
        for (number, &slot) in (0..).zip(&sheet.slots) {
            let own = Filling { out, layout, sheet, slot, number, currency }.fill(lines, total.as_ref(), task)?;
            if matches!(slot, Slot::Column(column, _) if is_helper(sheet.listing.section, column)) {
                out.set_column_hidden(number).map_err(failure)?;
            } else {
                width += own;
            }
        }
        out.autofilter(0, 0, lines.len() as u32, sheet.slots.len() as u16 - 1).map_err(failure)?;
        out.set_freeze_panes(1, 0).and_then(|out| out.set_repeat_rows(0, 0)).map_err(failure)?;
        prepare_to_print(out.set_row_height(0, 32).map_err(failure)?, width);
    }
    Ok(())
}

/// One column that is being written.
struct Filling<'s, 'r, 'a> {
    out: &'s mut Worksheet,
    layout: &'s Layout<'r, 'a>,
    sheet: &'s Sheet<'r, 'a>,
    slot: Slot<'a>,
    number: u16,
    currency: &'s str,
}

impl<'r, 'a> Filling<'_, 'r, 'a> {
    /// Gives its width.
    fn fill(&mut self, lines: &[Line<'r, 'a>], total: Option<&Row>, task: &Task) -> Result<usize> {
        let Self { layout, sheet, slot, number, .. } = *self;
        let (kind, title, (digits, unit, factor)) = match slot {
            Slot::Column(column, _) => (column.kind(), sheet.listing.heading(column), style(column.kind())),
            Slot::Attribute(key, true) => (Kind::Count, key, ("General".into(), "", 1.0)),
            Slot::Attribute(key, false) => (Kind::Text, key, style(Kind::Text)),
        };
        let unit = if matches!(slot, Slot::Column(Column::Cost | Column::Price, _)) { self.currency } else { unit };
        let title = match (slot, unit) {
            (Slot::Column(_, axis), _) if kind == Kind::Point => format!("{title} {}, m", ["x", "y", "z"][axis]),
            (_, "") => title.into(),
            _ => format!("{title}, {unit}"),
        };
        let aligned = |format: Format| match kind {
            Kind::Text => format.set_align(FormatAlign::Left).set_indent(1),
            _ => format.set_align(FormatAlign::Right),
        };
        put_text(self.out, (0, number), &title, &aligned(heading().set_text_wrap().set_align(FormatAlign::Top)))?;
        // A heading has two lines, and a filter's button beside it.
        let longest_word = title.split(' ').map(|word| word.chars().count()).max().unwrap_or(0);
        let mut width = longest_word.max(title.chars().count() / 2 + 3) + 3;
        let plain = aligned(Format::new().set_num_format(&digits));
        let blue = plain.clone().set_font_color(Color::Blue);
        let room = |figure: f64| {
            (figure.abs().max(1.0).log10() * 1.34) as usize + digits.len() - digits.find('.').unwrap_or(0) + 3
        };
        for (row, &line) in (1..).zip(lines) {
            task.check()?;
            let Some(cell) = self.cell(line) else { continue };
            let Cell::Number(figure) = cell else {
                width = width.max(cell.text().chars().count() + 3);
                put_text(self.out, (row, number), &cell.text(), &plain)?;
                continue;
            };
            let column = if let Slot::Column(column, _) = slot { column } else { Column::Attributes };
            let at = At { layout, sheet, line, number: row + 1 };
            let formula = at.formula(column);
            let format = if formula.is_none() && at.is_input(column) { &blue } else { &plain };
            width = width.max(room(figure * factor));
            put_number(self.out, (row, number), (figure * factor, formula), format)?;
        }
        // An empty row keeps the total out of the filter's way.
        if let (Some(total), Slot::Column(column, _)) = (total, slot) {
            let (at, format) = ((lines.len() as u32 + 2, number), plain.set_bold().set_border_top(FormatBorder::Thin));
            let letter = column_number_to_name(number);
            let formula = match sheet.listing.section.total {
                Total::Sum => Some(format!("SUBTOTAL(9,{letter}2:{letter}{})", lines.len() + 1)),
                _ => of_total(layout, column, 0),
            };
            match total.number(column) {
                Some(figure) => {
                    put_number(self.out, at, (figure, formula), &format).map(|()| width = width.max(room(figure)))?
                }
                None => put_text(self.out, at, &total.text(column), &format)?,
            }
        }
        let width = width.clamp(*WIDTHS.start(), *WIDTHS.end());
        self.out.set_column_width(number, width as f64).map(|_| width).map_err(failure)
    }

    /// A number or a text.
    fn cell(&self, line: Line<'r, 'a>) -> Option<Cell<'a>> {
        match self.slot {
            Slot::Column(column, axis) => match line.cell(column)? {
                Cell::Point(point) => Some(point[axis].into()),
                cell => Some(cell.clone()),
            },
            Slot::Attribute(key, is_quantity) => {
                let &Cell::Tags(tags) = line.row.get(Column::Attributes)? else { return None };
                let text = tags.get(key)?;
                Some(text.parse().ok().filter(|_| is_quantity).map_or(text.into(), Cell::Number))
            }
        }
    }
}
