//! The report as an Excel workbook: a summary, and a sheet for each table.

mod attributes;
mod book;
mod cells;
mod formulas;
mod layout;
mod overview;
mod sheet;

pub(super) use book::build;
