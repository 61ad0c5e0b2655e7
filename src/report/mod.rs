//! What is made of the areas for people: tables, workbooks and pictures.
//!
//! A [`summary::Summary`] holds the figures, and serialises as the JSON report; `csv`, `workbook` and `html` lay
//! it out, and `compare` sets two such reports side by side.

pub(crate) mod colour;
mod compare;
pub(crate) mod csv;
pub(crate) mod html;
pub(crate) mod picture;
pub(crate) mod summary;
pub(crate) mod workbook;

pub use compare::compare_reports;
