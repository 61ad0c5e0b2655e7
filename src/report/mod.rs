//! What is made of the areas for people: litres, tables and pictures.
//!
//! A [`summary::Summary`] holds the figures, and serialises as the JSON report; `csv` and `html` lay it out.

mod coating;
pub(crate) mod colour;
pub(crate) mod csv;
pub(crate) mod html;
pub(crate) mod picture;
pub(crate) mod summary;

pub use coating::{Coat, Coating};
