//! Paint as it is bought and applied: products, systems, and the litres, cans and hours that they take.
//!
//! It knows no geometry, only square metres and metres. No figure from a standard or a data sheet is built in.

mod coating;
mod product;

pub use coating::{Coat, Coating};
pub(crate) use coating::{Extent, Layer, Stripe};
pub(crate) use product::{Order, Product};
