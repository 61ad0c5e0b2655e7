//! What is made of a grid's results for people and programs: reports, pictures and coloured meshes.
//!
//! Every column is declared once in [`tables`]. [`gather`] fills the tables from a grid, and [`json`], [`csv`],
//! [`terminal`], [`workbook`] and [`html`] each lay them out. [`compare`] sets two JSON reports side by side.

mod compare;
mod csv;
mod csv_text;
mod export;
mod gather;
mod html;
mod json;
mod options;
mod picture;
mod pictures;
mod tables;
#[cfg(feature = "cli")]
#[allow(missing_docs, reason = "it is public only to the command")]
pub mod terminal;
mod workbook;
mod write;

pub use compare::compare_reports;
pub use export::Export;
pub use options::{ReportFormat, ReportOptions};
pub use pictures::{Picture, View};
