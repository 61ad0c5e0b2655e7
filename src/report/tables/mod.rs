//! The tables of a report, whatever its form: their [`columns`], their [`sections`], and the [`rows`] that fill them.

mod columns;
mod rows;
pub(super) mod sections;

pub(super) use columns::{Column, Kind, Shown};
pub(super) use rows::{Cell, Line, Listing, Report, Row, Table, Term};
pub(super) use sections::Section;
