//! The report as one table for a spreadsheet, whose first column says what each row is.

use std::io::{self, Write};

use super::csv_text::Text;
use super::tables::{Cell, Column, Report, Row, Table};

/// The columns that every file has, after `section`. The others are there if some row has them.
const FIXED: &str = "id,name,within,role,coating,paint_area_m2,gross_area_m2,hidden_area_m2,standard_error_m2,up_m2,\
    side_m2,down_m2,litres,x_m,y_m,z_m,note";
/// The attributes that have columns.
pub(super) const KEYS: [&str; 4] = ["guid", "type", "material", "profile"];
/// Nine decimals are a thousandth of a square millimetre.
const DECIMALS: usize = 9;

/// A row, what it is, and the name of the row that it stands within.
type Entry<'r, 'a> = (&'static str, &'r Row<'a>, Option<&'r Cell<'a>>);

pub(super) fn write(out: &mut dyn Write, report: &Report, decimal_comma: bool) -> io::Result<()> {
    let (first, last) = (totals(report), messages(report));
    let mut entries: Vec<Entry> = first.iter().map(|(section, row)| (*section, row, None)).collect();
    add(&mut entries, &report.tables, None);
    entries.extend(last.iter().map(|(section, row)| (*section, row, None)));

    let (mut is_used, mut has_tags) = ([false; Column::ALL.len()], false);
    for (column, cell) in entries.iter().flat_map(|entry| &entry.1.cells) {
        is_used[*column as usize] = *column != Column::Assembly;
        has_tags |= matches!(cell, Cell::Path(path) if !path.is_empty())
            || matches!(cell, Cell::Tags(tags) if KEYS.iter().any(|key| tags.get(key).is_some()));
    }
    let mut headings: Vec<&str> = FIXED.split(',').collect();
    for heading in Column::ALL.iter().filter(|&&column| is_used[column as usize]).map(|column| column.csv()) {
        headings.extend((!["", "xyz"].contains(&heading) && !headings.contains(&heading)).then_some(heading));
    }
    headings.extend(["assembly"].into_iter().chain(KEYS).filter(|_| has_tags));

    let (mark, other, point) = if decimal_comma { (";", ',', ",") } else { (",", ';', ".") };
    // The byte-order mark makes Excel read the names as UTF-8.
    write!(out, "\u{feff}section{mark}{}\r\n", headings.join(mark))?;
    for (section, row, within) in entries {
        let mut cells = vec![String::new(); headings.len()];
        let mut put = |heading: &str, text: String| {
            headings.iter().position(|known| *known == heading).into_iter().for_each(|at| cells[at].clone_from(&text));
        };
        let number = |figure: f64, decimals: usize| {
            format!("{figure:.decimals$}").trim_end_matches('0').trim_end_matches('.').replace('.', point)
        };
        let cells_of_row = row.cells.iter().map(|(column, cell)| (*column, cell));
        for (column, cell) in cells_of_row.chain(within.map(|name| (Column::Within, name))) {
            match (column, cell) {
                (_, Cell::Tags(tags)) => {
                    KEYS.into_iter()
                        .for_each(|key| put(key, Text(tags.get(key).unwrap_or_default(), other).to_string()));
                }
                (Column::OtherId, Cell::Number(id)) => put("note", format!("\"with object {id}\"")),
                _ if column.csv().is_empty() => {}
                (Column::Role, _) => put("role", cell.text().into()),
                (Column::Volume, Cell::Number(volume)) => put(column.csv(), number(*volume, DECIMALS + 3)),
                (_, Cell::Number(figure)) => put(column.csv(), number(*figure, DECIMALS)),
                (_, Cell::Point(xyz)) => {
                    ["x_m", "y_m", "z_m"].into_iter().zip(xyz).for_each(|(at, x)| put(at, number(*x, DECIMALS)))
                }
                _ => put(column.csv(), Text(&cell.text(), other).to_string()),
            }
        }
        write!(out, "{section}{mark}{}\r\n", cells.join(mark))?;
    }
    Ok(())
}

fn add<'r, 'a>(entries: &mut Vec<Entry<'r, 'a>>, tables: &'r [Table<'a>], within: Option<&'r Cell<'a>>) {
    for table in tables.iter().filter(|table| !table.section.csv.is_empty()) {
        for row in &table.rows {
            entries.push((table.section.csv, row, within));
            add(entries, &row.tables, row.get(Column::Name));
        }
    }
}

/// The totals as rows. One is left out if the report lacks its first column.
fn totals<'a>(report: &Report<'a>) -> Vec<(&'static str, Row<'a>)> {
    use Column::*;
    let total = [
        Title, Paint, Gross, Hidden, Error, Up, Side, Down, Beyond, Bores, HoldBack, Edge, Fillet, Butt, Litres, Hours,
    ];
    let sections: [(_, &[Column]); 5] = [
        ("total", &total),
        ("size", &[Size]),
        ("enclosed", &[Enclosed]),
        ("uncoated", &[Uncoated]),
        ("order", &[Cost, Litres, DryMass, VocMass, Centre]),
    ];
    let row = |columns: &[Column]| {
        columns.iter().fold(Row::default(), |row, &own| row.maybe(own, report.totals.get(own).cloned()))
    };
    let present = sections.into_iter().filter(|(_, columns)| report.totals.get(columns[0]).is_some());
    let mut rows: Vec<_> = present.map(|(section, columns)| (section, row(columns))).collect();
    let shortfall = report.shortfall().map_or(String::new(), |shortfall| format!(", {shortfall}"));
    rows[0].1.cells.push((Note, format!("{} method{shortfall}", report.totals.text(Method)).into()));
    rows
}

fn messages<'r>(report: &'r Report) -> Vec<(&'static str, Row<'r>)> {
    let note = |text: &'r String| Row::default().with(Column::Note, text.as_str());
    let warnings =
        report.warnings.iter().map(|own| ("warning", note(&own.message).maybe(Column::Id, own.object.map(|id| id.0))));
    warnings.chain(report.omitted.iter().map(|why| ("omitted", note(why)))).collect()
}
