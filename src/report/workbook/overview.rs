//! The first sheet: what the workbook is of, the totals, and the settings that they rest on.

use rust_xlsxwriter::{Format, FormatAlign, Worksheet};

use super::cells::{failure, heading, prepare_to_print, put_number, put_text, style};
use super::formulas::of_total;
use super::layout::Layout;
use crate::error::Result;
use crate::report::tables::Column::{self, *};
use crate::report::tables::sections::RULES;
use crate::report::tables::{Cell, Report};

/// Of the columns of labels, figures and units, in characters.
const WIDTHS: [usize; 3] = [34, 36, 14];

/// Under each heading, some totals with their labels. An empty label stands for the column's own heading.
const PARTS: [(&str, &[(&str, Column)]); 4] = [
    ("Document", &[("", Sources), ("", Revision), ("", Date), ("", Currency)]),
    (
        "Order",
        &[
            ("Paint to order, litres", Bought),
            ("Paint that is used, litres", Litres),
            ("", Cans),
            ("", Cost),
            ("Work that has a rate, hours", Hours),
            ("", VocMass),
            ("", DryMass),
            ("", Centre),
        ],
    ),
    (
        "Surface",
        &[
            ("Gross area", Gross),
            ("Hidden area", Hidden),
            ("Paint area", Paint),
            ("  standard error", Error),
            ("  facing up", Up),
            ("  facing sideways", Side),
            ("  facing down", Down),
            ("  enclosed", Enclosed),
            ("  out of reach", Beyond),
            ("  in bores", Bores),
            ("  held back", HoldBack),
            ("  left bare", Bare),
            ("  without a system", Uncoated),
            ("Free edges", Edge),
            ("Fillet joints", Fillet),
            ("Butt joints", Butt),
        ],
    ),
    (
        "Basis",
        &[
            ("", Painted),
            ("Model size", Extent),
            ("", Method),
            ("", Tolerance),
            ("", Opening),
            ("", Clearance),
            ("", HoldBackWidth),
            ("", LowEnd),
            ("", HighEnd),
            ("", CreaseAngle),
            ("", Version),
        ],
    ),
];

pub(super) fn write(sheet: &mut Worksheet, report: &Report, layout: &Layout) -> Result<()> {
    let (totals, plain) = (&report.totals, Format::new().set_align(FormatAlign::Top));
    sheet.set_name("Summary").map_err(failure)?;
    let title = Some(totals.text(Title)).filter(|title| !title.is_empty()).unwrap_or("Model".into());
    put_text(sheet, (0, 0), &title, &Format::new().set_bold().set_font_size(16))?;
    let count = report.warnings.len() + report.omitted.len();
    let warned = (count > 0).then(|| format!("See the sheet Warnings: it has {count}."));
    let shortfall = report.shortfall().map(|shortfall| format!("The totals are {shortfall}."));
    let mut row = 1;
    for note in shortfall.into_iter().chain(warned) {
        put_text(sheet, (row, 0), &note, &Format::new().set_bold().set_font_color(0xB3_4700))?;
        row += 1;
    }
    for (name, lines) in PARTS {
        let mut cells = Vec::new();
        for &(label, column) in lines {
            let label = if label.is_empty() { column.heading() } else { label };
            match totals.get(column) {
                Some(Cell::Point(point)) => {
                    let axis = |(axis, name)| (format!("{label}, {name}"), column, axis, Cell::Number(point[axis]));
                    cells.extend(["x", "y", "z"].into_iter().enumerate().map(axis));
                }
                Some(cell) if matches!(cell, Cell::Number(_)) || !cell.text().is_empty() => {
                    cells.push((label.into(), column, 0, cell.clone()));
                }
                _ => {}
            }
        }
        if !cells.is_empty() {
            (0..).zip([name, "", ""]).try_for_each(|(at, text)| put_text(sheet, (row + 1, at), text, &heading()))?;
            row += 2;
        }
        for (label, column, axis, cell) in cells {
            let (digits, unit, factor) = style(column.kind());
            put_text(sheet, (row, 0), &label, &plain)?;
            if let Cell::Number(figure) = cell {
                let format = Format::new().set_num_format(digits).set_align(FormatAlign::Right);
                put_number(sheet, (row, 1), (figure * factor, of_total(layout, column, axis)), &format)?;
                let unit = if column == Cost { totals.text(Currency) } else { unit.into() };
                put_text(sheet, (row, 2), &unit, &Format::new().set_indent(1))?;
            } else {
                put_text(sheet, (row, 1), &cell.text(), &Format::new().set_align(FormatAlign::Right).set_text_wrap())?;
            }
            row += 1;
        }
    }
    if totals.number(Litres).is_some() {
        let note = "Blue figures on the other sheets can be changed; litres, cans, cost, mass and hours follow.";
        put_text(sheet, (row + 1, 0), note, &Format::new().set_italic())?;
        let note = "A rule's area changes the order, but not the litres of tanks, blocks or objects.";
        report.has(RULES).then(|| put_text(sheet, (row + 2, 0), note, &Format::new().set_italic())).transpose()?;
    }
    (0..)
        .zip(WIDTHS)
        .try_for_each(|(at, width)| sheet.set_column_width(at, width as f64).map(drop))
        .map_err(failure)?;
    prepare_to_print(sheet.set_screen_gridlines(false), WIDTHS.iter().sum());
    Ok(())
}
