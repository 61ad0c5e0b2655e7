//! Tables of the page.
//!
//! A row's link says what it stands for in the 3D view, as in `zone=3&object=12`. A key may have several values, with
//! commas between them.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::text::{Escaped, grouped, spaced, write_json};
use crate::report::tables::sections::{OBJECTS, PRODUCTS, RULES, SPACES};
use crate::report::tables::{Column, Kind, Line, Listing, Report, Row, Section};

/// The most rows that are in the document, of a table of parts and of any other. A longer table also holds all its
/// rows as data, for the script.
const WRITTEN: [usize; 2] = [15, 500];

impl<'a> Report<'a> {
    /// Those of one section.
    pub(super) fn rows(&self, section: &Section) -> impl Iterator<Item = &Row<'a>> {
        self.tables.iter().filter(move |table| table.section == section).flat_map(|table| &table.rows)
    }
}

/// Whether a table grows with the model and not with the job. Such tables come last, and only their start is printed.
pub(super) fn is_of_parts(section: &Section) -> bool {
    section.noun == OBJECTS.noun || section == SPACES
}

/// A section's heading, and the id that the script, the style and links know it by.
fn title(section: &Section) -> (&'static str, String) {
    let title = if section == RULES { "Rules" } else { section.title };
    (title, title.to_lowercase().replace(' ', "-"))
}

pub(super) fn write_link(out: &mut dyn Write, section: &Section) -> io::Result<()> {
    let (title, id) = title(section);
    write!(out, "<a href=#{id}>{title}</a>")
}

/// Writes a section, unless it has no rows. Its areas have so many `decimals`.
pub(super) fn write(out: &mut dyn Write, listing: &Listing, total: Option<Row>, decimals: usize) -> io::Result<()> {
    let (table, count) = (Table { listing, decimals }, listing.lines.len());
    if count == 0 {
        return Ok(());
    }
    let (title, id) = title(listing.section);
    let (class_of_table, written) =
        if is_of_parts(listing.section) { (" class=parts", WRITTEN[0]) } else { ("", WRITTEN[1]) };
    write!(out, "<section id={id}{class_of_table}><h2>{title}</h2><p class=note>{}", listing.section.note)?;
    if listing.left_out > 0 {
        write!(out, " The workbook, the CSV and the JSON have the other {} too.", listing.left_out)?;
    }
    write!(out, "</p><div class=scroll><table><thead><tr>")?;
    for &column in &listing.columns {
        write!(out, "<th scope=col{}>{}", class(column), table.heading(column))?;
    }
    writeln!(out, "<tbody>")?;
    listing.lines.iter().take(written).try_for_each(|&line| table.write_row(out, line))?;
    if let Some(row) = total.as_ref().filter(|_| count > 1) {
        write!(out, "<tfoot>")?;
        table.write_row(out, Line { row, within: None })?;
    }
    writeln!(out, "</table></div>")?;
    if count > written {
        write_json(out, "rows", &table)?;
        writeln!(out, "<p class=more>{written} of {} rows. A browser shows the rest.</p>", grouped(count as f64, 0))?;
    }
    writeln!(out, "</section>")
}

struct Table<'s, 'r, 'a> {
    listing: &'s Listing<'r, 'a>,
    decimals: usize,
}

impl Table<'_, '_, '_> {
    fn heading(&self, column: Column) -> String {
        format!("{} {}", self.listing.heading(column), column.kind().unit().0).trim().into()
    }

    fn cell(&self, line: Line, column: Column) -> String {
        line.show(column, |kind, figure| {
            let text = kind.show(figure, self.decimals);
            if kind == Kind::Id { text } else { spaced(text) }
        })
    }

    fn write_row(&self, out: &mut dyn Write, line: Line) -> io::Result<()> {
        write!(out, "<tr data-link=\"{}\">", Escaped(&line.row.text(Column::Link)))?;
        for &column in &self.listing.columns {
            write!(out, "<td{}", class(column))?;
            // On a narrow screen, each figure of the order stands under a heading of its own.
            if self.listing.section == PRODUCTS {
                write!(out, " data-heading=\"{}\"", self.heading(column))?;
            }
            write!(out, ">{}", Escaped(&self.cell(line, column)))?;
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
    match (column, column.kind()) {
        (Column::Within | Column::Name | Column::Other, _) => " class=\"text name\"",
        (_, Kind::Text | Kind::Point) => " class=text",
        (_, Kind::Id) => " class=id",
        _ => "",
    }
}
