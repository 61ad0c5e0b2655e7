//! Where each column stands in the workbook, so that formulas can name it.

use std::collections::BTreeMap;

use rust_xlsxwriter::utility::column_number_to_name;

use crate::report::csv::KEYS;
use crate::report::tables::sections::OBJECTS;
use crate::report::tables::{Cell, Column, Kind, Listing, Section};

/// The most attributes that get a column.
const ATTRIBUTES: usize = 64;

/// One column of a sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slot<'a> {
    /// With the axis, if it is a point's.
    Column(Column, usize),
    /// With whether it holds a quantity.
    Attribute(&'a str, bool),
}

pub(super) struct Sheet<'r, 'a> {
    pub listing: Listing<'r, 'a>,
    pub slots: Vec<Slot<'a>>,
}

pub(super) struct Layout<'r, 'a> {
    pub sheets: Vec<Sheet<'r, 'a>>,
    /// A longer table goes on in further sheets.
    pub most_rows: usize,
}

impl<'r, 'a> Layout<'r, 'a> {
    pub fn new(listings: Vec<Listing<'r, 'a>>, most_rows: usize) -> Self {
        let sheet = |listing: Listing<'r, 'a>| {
            let axes = |&column: &Column| {
                (0..if column.kind() == Kind::Point { 3 } else { 1 }).map(move |axis| Slot::Column(column, axis))
            };
            Sheet { slots: listing.columns.iter().flat_map(axes).chain(attributes(&listing)).collect(), listing }
        };
        Self { sheets: listings.into_iter().map(sheet).collect(), most_rows }
    }

    /// The cells of a column, as a formula on another sheet names them, if the workbook has it.
    pub fn range(&self, section: &Section, column: Column, axis: usize) -> Option<String> {
        let sheet = self.sheets.iter().find(|sheet| sheet.listing.section.title == section.title)?;
        let (letter, count) = (sheet.letter(column, axis)?, sheet.listing.lines.len());
        (count <= self.most_rows).then(|| format!("'{}'!${letter}$2:${letter}${}", section.title, count + 1))
    }

    /// The sum of a column in the rows whose `key` has a value. Rows are found by number, so every sheet can be sorted.
    pub fn lookup(&self, section: &Section, (key, value): (Column, &str), column: Column) -> Option<String> {
        Some(format!("SUMIF({},{value},{})", self.range(section, key, 0)?, self.range(section, column, 0)?))
    }

    /// Whether a table has a row with some number.
    pub fn has_row(&self, section: &Section, id: f64) -> bool {
        let sheets = self.sheets.iter().filter(|sheet| sheet.listing.section == section);
        sheets.flat_map(|sheet| &sheet.listing.lines).any(|line| line.row.number(Column::Id) == Some(id))
    }
}

impl Sheet<'_, '_> {
    pub fn letter(&self, column: Column, axis: usize) -> Option<String> {
        let index = self.slots.iter().position(|slot| *slot == Slot::Column(column, axis))?;
        Some(column_number_to_name(index as u16))
    }
}

/// The objects' attributes. One is a quantity if all its texts are numbers that lose nothing by being taken as such, and
/// its key or a fraction shows that they are no marks.
fn attributes<'a>(listing: &Listing<'_, 'a>) -> Vec<Slot<'a>> {
    let mut keys = BTreeMap::<&'a str, [bool; 2]>::new();
    for line in listing.lines.iter().filter(|_| listing.section == OBJECTS) {
        let Some(&Cell::Tags(tags)) = line.row.get(Column::Attributes) else { continue };
        for (key, text) in tags.iter() {
            let [are_numbers, is_measured] =
                keys.entry(key).or_insert_with(|| [true, key.starts_with("Qto") || key.contains("Quantit")]);
            *are_numbers =
                *are_numbers && text.parse().is_ok_and(|number: f64| number.abs() < 1e15 && number.to_string() == text);
            *is_measured |= text.contains('.');
        }
    }
    let mut slots = Vec::from_iter(keys);
    slots.sort_by_key(|(key, _)| !KEYS.contains(key));
    slots.into_iter().take(ATTRIBUTES).map(|(key, found)| Slot::Attribute(key, found == [true; 2])).collect()
}
