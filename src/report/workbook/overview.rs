//! The first sheet: the totals, and the settings that they rest on.

use rust_xlsxwriter::{Format, FormatAlign};

use super::sheet::{Book, Cell, HUNDREDTHS, TENTHS, THOUSANDTHS, WHOLE, failure, heading, put};
use crate::error::Result;
use crate::report::summary::Summary;

/// A label, a value, its format and its unit. One without a value is left out.
type Line<'a> = (&'static str, Cell<'a>, &'static str, &'static str);

pub(super) fn write(book: &mut Book, summary: &Summary) -> Result<()> {
    let sheet = book.workbook.add_worksheet().set_name("Summary").map_err(failure)?;
    let title = if summary.title.is_empty() { "Model" } else { summary.title };
    put(sheet, 0, 0, title.into(), &Format::new().set_bold().set_font_size(16))?;
    let count = summary.warnings.len() + summary.omitted.len();
    let warned = (count > 0).then(|| format!("See the sheet Warnings: it has {count}."));
    let shortfall = summary.shortfall().map(|shortfall| format!("The totals are {shortfall}."));
    let mut row = 1;
    for note in shortfall.into_iter().chain(warned) {
        put(sheet, row, 0, note.into(), &Format::new().set_bold().set_font_color(0xB3_4700))?;
        row += 1;
    }
    for (name, mut lines) in [("Surface", surface(summary)), ("Paint", paint(summary)), ("Basis", basis(summary))] {
        lines.retain(|(_, value, ..)| !matches!(value, Cell::Empty));
        if lines.is_empty() {
            continue;
        }
        (0..)
            .zip([name, "", ""])
            .try_for_each(|(column, text)| sheet.write_with_format(row + 1, column, text, &heading()).map(drop))
            .map_err(failure)?;
        row += 2;
        for (label, value, format, unit) in lines {
            put(sheet, row, 0, label.into(), &Format::new())?;
            put(sheet, row, 1, value, &Format::new().set_num_format(format).set_align(FormatAlign::Right))?;
            put(sheet, row, 2, unit.into(), &Format::new().set_indent(1))?;
            row += 1;
        }
    }
    let note = "Blue figures on the other sheets can be changed; litres, cans, cost, mass and hours follow.";
    put(sheet, row + 1, 0, summary.coatings.as_ref().map(|_| note).into(), &Format::new().set_italic())?;
    (0..)
        .zip([34, 16, 30])
        .try_for_each(|(column, width)| sheet.set_column_width(column, width).map(drop))
        .map_err(failure)?;
    sheet.set_screen_gridlines(false).set_print_fit_to_pages(1, 0);
    Ok(())
}

fn surface<'a>(summary: &Summary) -> Vec<Line<'a>> {
    let Summary { areas, facing, lengths, coatings, .. } = summary;
    let area = |label, value: Option<f64>| (label, value.into(), HUNDREDTHS, "m²");
    let length = |label, value: Option<f64>| (label, value.into(), HUNDREDTHS, "m");
    vec![
        area("Gross area", Some(areas.gross_area)),
        area("Hidden area", Some(areas.hidden_area)),
        area("Paint area", Some(areas.paint_area)),
        area("  standard error", areas.standard_error),
        area("  facing up", facing.map(|facing| facing.up)),
        area("  facing sideways", facing.map(|facing| facing.side)),
        area("  facing down", facing.map(|facing| facing.down)),
        area("  enclosed", summary.enclosed_area),
        area("  out of reach", summary.out_of_reach_area),
        area("  left bare", coatings.as_ref().and_then(|all| all.bare_area)),
        area("  without a system", coatings.as_ref().map(|all| all.uncoated_area)),
        length("Free edges", lengths.map(|lengths| lengths.edge)),
        length("Fillet joints", lengths.map(|lengths| lengths.fillet)),
        length("Butt joints", lengths.map(|lengths| lengths.butt)),
    ]
}

fn paint<'a>(summary: &Summary) -> Vec<Line<'a>> {
    let (coatings, estimate) = (summary.coatings.as_ref(), summary.estimate.as_ref());
    let sum =
        |column: &str, value: Option<f64>| value.map(|value| Cell::Formula(format!("SUM({column})"), value)).into();
    let centre = |label, axis: usize| {
        let column = ["M:M", "N:N", "O:O"][axis];
        let formula = format!("SUMPRODUCT(Products!K:K,Products!{column})/SUM(Products!K:K)");
        (
            label,
            estimate.and_then(|all| Some(Cell::Formula(formula, all.centre_of_gravity?[axis]))).into(),
            THOUSANDTHS,
            "m",
        )
    };
    vec![
        ("Paint to order", sum("Systems!G:G", coatings.map(|all| all.litres)), TENTHS, "litres"),
        ("Cost", sum("Products!J:J", estimate.and_then(|all| all.cost)), HUNDREDTHS, ""),
        ("Work that has a rate", sum("Systems!J:J", coatings.and_then(|all| all.hours)), TENTHS, "hours"),
        ("VOC", sum("Products!L:L", estimate.and_then(|all| all.voc_mass)), TENTHS, "kg"),
        ("Dry mass", sum("Products!K:K", estimate.and_then(|all| all.dry_mass)), TENTHS, "kg"),
        centre("  centre of gravity, x", 0),
        centre("  centre of gravity, y", 1),
        centre("  centre of gravity, z", 2),
    ]
}

fn basis<'a>(summary: &'a Summary) -> Vec<Line<'a>> {
    let millimetres =
        |label, metres: Option<f64>| (label, metres.map(|metres| metres * 1000.0).into(), HUNDREDTHS, "mm");
    let size = |label, axis: usize| (label, summary.size[axis].into(), THOUSANDTHS, "m");
    let painted = summary.objects.iter().filter(|object| !object.is_negative()).count() as u64;
    vec![
        ("Painted objects", painted.into(), WHOLE, ""),
        size("Model size, x", 0),
        size("Model size, y", 1),
        size("Model size, z", 2),
        ("Method", summary.method.as_str().into(), "General", ""),
        millimetres("Tolerance", Some(summary.tolerance)),
        millimetres("Opening", summary.opening),
        millimetres("Clearance", summary.clearance),
        ("Crease angle", summary.crease_angle.into(), TENTHS, "degrees"),
        ("Measured by arest", summary.version.into(), "General", ""),
    ]
}
