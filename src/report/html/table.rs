//! Tables of the page.
//!
//! A row's link says what it stands for in the 3D view, as in `zone=3&object=12`. A key may have several values, with
//! commas between them.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::text::{Escaped, grouped, spaced, write_json};
use crate::report::tables::{Column, Kind, Line, Listing, Row};

/// The rows that are in the document. A longer table also holds all its rows as data, for the script to scroll through.
const SHOWN: usize = 15;

/// Writes a section, unless it has no rows. Its areas have so many `decimals`.
pub(super) fn write(out: &mut dyn Write, listing: &Listing, total: Option<Row>, decimals: usize) -> io::Result<()> {
    let (table, count) = (Table { listing, decimals }, listing.lines.len());
    if count == 0 {
        return Ok(());
    }
    write!(out, "<section><h2>{}</h2><p class=note>{}", listing.section.title, listing.section.note)?;
    if listing.left_out > 0 {
        write!(out, " The workbook, the CSV and the JSON have the other {} too.", listing.left_out)?;
    }
    write!(out, "</p><div class=scroll><table><thead><tr>")?;
    for &column in &listing.columns {
        let heading = format!("{} {}", listing.heading(column), column.kind().unit().0);
        write!(out, "<th scope=col{}><button>{}</button>", class(column), heading.trim())?;
    }
    writeln!(out, "<tbody>")?;
    listing.lines.iter().take(SHOWN).try_for_each(|&line| table.write_row(out, line))?;
    if let Some(row) = total.as_ref().filter(|_| count > 1) {
        write!(out, "<tfoot>")?;
        table.write_row(out, Line { row, within: None })?;
    }
    writeln!(out, "</table></div>")?;
    if count > SHOWN {
        write_json(out, "rows", &table)?;
        let count = grouped(count as f64, 0);
        writeln!(out, "<p class=more><span>{SHOWN} of {count} rows. A browser shows the rest.</span></p>")?;
    }
    writeln!(out, "</section>")
}

struct Table<'s, 'r, 'a> {
    listing: &'s Listing<'r, 'a>,
    decimals: usize,
}

impl Table<'_, '_, '_> {
    fn cell(&self, line: Line, column: Column) -> String {
        line.show(column, |kind, figure| {
            let text = kind.show(figure, self.decimals);
            if kind == Kind::Id { text } else { spaced(text) }
        })
    }

    fn write_row(&self, out: &mut dyn Write, line: Line) -> io::Result<()> {
        write!(out, "<tr data-link=\"{}\">", Escaped(&line.row.text(Column::Link)))?;
        for &column in &self.listing.columns {
            write!(out, "<td{}>{}", class(column), Escaped(&self.cell(line, column)))?;
        }
        writeln!(out)
    }
}

/// Each row as its cells and then its link.
impl Serialize for Table<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let columns = || self.listing.columns.iter().chain([&Column::Link]);
        let cells = |&line: &Line| Vec::from_iter(columns().map(|&column| self.cell(line, column)));
        serializer.collect_seq(self.listing.lines.iter().map(cells))
    }
}

fn class(column: Column) -> &'static str {
    if matches!(column.kind(), Kind::Text | Kind::Point) { " class=text" } else { "" }
}
