//! Where each column stands in the workbook, so that formulas can name it.

use rust_xlsxwriter::utility::column_number_to_name;

use super::attributes::attributes;
use crate::report::tables::{Column, Kind, Line, Listing, Section};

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
            let attributes =
                attributes(&listing).into_iter().map(|(key, is_quantity)| Slot::Attribute(key, is_quantity));
            Sheet { slots: listing.columns.iter().flat_map(axes).chain(attributes).collect(), listing }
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

    /// A table's row with some number.
    pub fn line(&self, section: &Section, id: f64) -> Option<Line<'r, 'a>> {
        let sheets = self.sheets.iter().filter(|sheet| sheet.listing.section == section);
        sheets.flat_map(|sheet| &sheet.listing.lines).find(|line| line.row.number(Column::Id) == Some(id)).copied()
    }
}

impl Sheet<'_, '_> {
    pub fn letter(&self, column: Column, axis: usize) -> Option<String> {
        let index = self.slots.iter().position(|slot| *slot == Slot::Column(column, axis))?;
        Some(column_number_to_name(index as u16))
    }
}
