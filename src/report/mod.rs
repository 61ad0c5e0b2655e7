//! What is made of the areas for people: litres, tables and pictures.

mod coating;

pub use coating::{Coat, Coating};
