//! Cells, rows and tables, and what people see of them.

use std::borrow::Cow;

use super::columns::{Column, Kind, Shown};
use super::sections::{Section, Total, WARNINGS};
use crate::grid::Held;
use crate::mesh::Findings;
use crate::scene::{AssemblyPath, Attributes};
use crate::takeoff::{LineLengths, Warning};

#[derive(Clone, Debug)]
pub(crate) enum Cell<'a> {
    /// It has no value, but the CSV has its column all the same.
    Blank,
    /// The same, and the JSON has its key.
    Null,
    Text(Cow<'a, str>),
    Number(f64),
    Flag(bool),
    Point([f64; 3]),
    Ids(Vec<u64>),
    Path(&'a AssemblyPath),
    Tags(&'a Attributes),
    Findings(Box<Findings>),
    Mix(Vec<Term>),
}

/// So many square metres of a system or of one of its layers, or so many metres of a stripe, each known by its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    System(u64, f64),
    Coat(u64, f64),
    Stripe(u64, f64),
}

macro_rules! cells {
    ($($value:ident: $type:ty => $cell:expr;)*) => {
        $(impl<'a> From<$type> for Cell<'a> {
            fn from($value: $type) -> Self {
                $cell
            }
        })*
    };
}

cells! {
    text: &'a str => Cell::Text(text.into());
    text: String => Cell::Text(text.into());
    number: f64 => Cell::Number(number);
    number: u64 => Cell::Number(number as f64);
    number: usize => Cell::Number(number as f64);
    point: [f64; 3] => Cell::Point(point);
}

impl Cell<'_> {
    /// Its words, if it holds no figure.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Ids(ids) => Vec::from_iter(ids.iter().map(u64::to_string)).join(", ").into(),
            Self::Path(path) => path.names().join(" > ").into(),
            Self::Findings(findings) => findings.faults().join(", ").into(),
            _ => "".into(),
        }
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Path(path) => path.is_empty(),
            _ => !matches!(self, Self::Number(_) | Self::Point(_)) && self.text().is_empty(),
        }
    }
}

/// A cell for each of some columns, and the tables that stand within it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    pub cells: Vec<(Column, Cell<'a>)>,
    pub tables: Vec<Table<'a>>,
}

impl<'a> Row<'a> {
    pub fn with(mut self, column: Column, cell: impl Into<Cell<'a>>) -> Self {
        self.cells.push((column, cell.into()));
        self
    }

    pub fn maybe(self, column: Column, cell: Option<impl Into<Cell<'a>>>) -> Self {
        cell.into_iter().fold(self, |row, cell| row.with(column, cell))
    }

    /// Like [`maybe`](Self::maybe), for a column that the CSV has even where it is empty.
    pub fn or_blank(self, column: Column, cell: Option<impl Into<Cell<'a>>>) -> Self {
        self.with(column, cell.map_or(Cell::Blank, Into::into))
    }

    pub fn with_lengths(self, lengths: Option<LineLengths>) -> Self {
        let Some(LineLengths { edge, fillet, butt }) = lengths else { return self };
        self.with(Column::Edge, edge).with(Column::Fillet, fillet).with(Column::Butt, butt)
    }

    pub fn with_table(mut self, section: &'static Section, rows: Vec<Self>) -> Self {
        self.tables.push(Table { section, rows, left_out: 0 });
        self
    }

    pub fn get(&self, column: Column) -> Option<&Cell<'a>> {
        self.cells.iter().find(|(own, _)| *own == column).map(|(_, cell)| cell)
    }

    pub fn number(&self, column: Column) -> Option<f64> {
        if let Cell::Number(number) = self.get(column)? { Some(*number) } else { None }
    }

    pub fn point(&self, column: Column) -> Option<[f64; 3]> {
        if let Cell::Point(point) = self.get(column)? { Some(*point) } else { None }
    }

    pub fn text(&self, column: Column) -> Cow<'_, str> {
        self.get(column).map_or("".into(), Cell::text)
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.cells.len() * (size_of::<(Column, Cell)>() + 8)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table<'a> {
    pub section: &'static Section,
    pub rows: Vec<Row<'a>>,
    /// The further rows that a terminal or a page has no room for.
    pub left_out: usize,
}

/// All the figures of a report.
#[derive(Debug)]
pub(crate) struct Report<'a> {
    pub totals: Row<'a>,
    /// The order comes first, and the objects last.
    pub tables: Vec<Table<'a>>,
    pub warnings: Vec<Warning>,
    /// A sentence for each part that was left out.
    pub omitted: Vec<String>,
    /// Counts the rows against the grid's memory limit.
    pub _held: Held<'a>,
}

impl<'a> Report<'a> {
    pub fn has(&self, section: &Section) -> bool {
        self.tables.iter().any(|table| table.section == section)
    }

    /// What is to stand beside the total if parts are missing from it.
    pub fn shortfall(&self) -> Option<String> {
        let count = self.totals.number(Column::Skipped).filter(|&count| count > 0.0)?;
        Some(format!("without {count} {} that could not be built", if count == 1.0 { "part" } else { "parts" }))
    }

    /// The tables for people, each followed by those within its rows.
    pub fn listings(&self, shown: Shown) -> Vec<Listing<'_, 'a>> {
        let mut all: Vec<Listing> = Vec::new();
        for table in self.tables.iter().filter(|table| !table.section.title.is_empty()) {
            let first = all.len();
            all.push(Listing::of(table, None));
            for row in &table.rows {
                for inner in &row.tables {
                    let listing = Listing::of(inner, Some((table.section, row)));
                    match all[first..].iter_mut().find(|known| known.section.title == inner.section.title) {
                        Some(known) => known.lines.extend(listing.lines),
                        None => all.push(listing),
                    }
                }
            }
        }
        all.retain(|listing| !listing.lines.is_empty());
        all.into_iter().map(|listing| listing.with_columns(shown)).collect()
    }

    /// Some messages as a table, each with its link into the page's view.
    pub fn messages(messages: impl Iterator<Item = (&'a str, String)>) -> Table<'a> {
        let rows = messages.map(|(text, link)| Row::default().with(Column::Name, text).with(Column::Link, link));
        Table { section: WARNINGS, rows: rows.collect(), left_out: 0 }
    }
}

/// A row as people see it, with the row that it stands within.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'r, 'a> {
    pub row: &'r Row<'a>,
    pub within: Option<&'r Row<'a>>,
}

impl<'r, 'a> Line<'r, 'a> {
    pub fn cell(self, column: Column) -> Option<&'r Cell<'a>> {
        let name = |row: &'r Row<'a>| row.get(Column::Label).or(row.get(Column::Name));
        match column {
            Column::Name => name(self.row),
            Column::Within => name(self.within?),
            Column::WithinId => self.within?.get(Column::Id),
            _ => self.row.get(column),
        }
        .filter(|cell| !cell.is_empty())
    }

    /// A cell as text. A `figure` gives the text of each number.
    pub fn show(self, column: Column, figure: impl Fn(Kind, f64) -> String) -> String {
        match self.cell(column) {
            Some(Cell::Number(number)) => figure(column.kind(), *number),
            Some(Cell::Point(point)) => {
                point.map(|x| figure(Kind::Point, x)).join(if column == Column::Extent { " × " } else { ", " })
            }
            cell => cell.map_or(String::new(), |cell| cell.text().into()),
        }
    }
}

/// A table as people see it.
#[derive(Debug)]
pub(crate) struct Listing<'r, 'a> {
    pub section: &'static Section,
    /// That of the table that its rows stand within.
    pub parent: Option<&'static Section>,
    /// Those that any row fills.
    pub columns: Vec<Column>,
    pub lines: Vec<Line<'r, 'a>>,
    pub left_out: usize,
}

impl<'r, 'a> Listing<'r, 'a> {
    pub fn of(table: &'r Table<'a>, parent: Option<(&'static Section, &'r Row<'a>)>) -> Self {
        let (parent, within) = parent.unzip();
        let lines = table.rows.iter().map(|row| Line { row, within }).collect();
        Self { section: table.section, parent, columns: Vec::new(), lines, left_out: table.left_out }
    }

    pub fn with_columns(mut self, shown: Shown) -> Self {
        let mut is_used = [false; Column::ALL.len()];
        for line in &self.lines {
            let own = line.row.cells.iter().map(|&(column, _)| column);
            for column in own.chain([Column::Name, Column::Within, Column::WithinId]) {
                is_used[column as usize] =
                    is_used[column as usize] || (column.shown() <= shown && line.cell(column).is_some());
            }
        }
        self.columns = Column::ALL.iter().copied().filter(|&column| is_used[column as usize]).collect();
        self
    }

    /// A column's heading, without its unit.
    pub fn heading(&self, column: Column) -> &'static str {
        match (column, self.parent) {
            (Column::Name, _) => self.section.noun,
            (Column::Within, Some(parent)) => parent.noun,
            _ => column.heading(),
        }
    }

    /// The row that stands under it, if it has one. Areas and lengths of layers lie on each other, and are not summed.
    pub fn total(&self, model: &Row) -> Option<Row<'static>> {
        let is_layered = |column: Column| self.section.noun == "Layer" && !matches!(column.kind(), Kind::Amount(..));
        let columns = self.columns.iter().copied().filter(|&column| column.kind().adds_up() && !is_layered(column));
        // A sum of money or mass that lacks a row's share would be too low.
        let needs_all = |column| matches!(column, Column::Cans | Column::Cost | Column::DryMass | Column::VocMass);
        let sum = |column| {
            let figures = self.lines.iter().map(|line| line.row.number(column));
            figures.map(|figure| figure.or((!needs_all(column)).then_some(0.0))).sum::<Option<f64>>()
        };
        let (label, figure): (_, &dyn Fn(Column) -> Option<f64>) = match self.section.total {
            Total::Sum if self.left_out == 0 => ("Total", &sum),
            Total::Model => ("Whole model", &|column| model.number(column)),
            _ => return None,
        };
        Some(columns.fold(Row::default().with(Column::Name, label), |row, column| row.maybe(column, figure(column))))
    }
}
