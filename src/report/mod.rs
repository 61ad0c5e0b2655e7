//! What is made of the areas for people: litres, tables and pictures.

mod coating;
pub(crate) mod colour;
pub(crate) mod summary;

pub use coating::{Coat, Coating};
