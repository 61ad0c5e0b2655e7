//! Paint as it is specified and bought: products, systems and rules, and the litres, cans and hours that they take.
//!
//! It measures nothing. The grid tells it, as [`Application`]s, how many square metres and metres each rule has won.
//! No figure from a standard or a data sheet is built in.

mod coating;
mod order;
mod product;
mod register;
mod rule;
mod specification;

pub(crate) use coating::Layer;
pub use coating::{Along, Coat, Coating, Stripe};
pub(crate) use order::Application;
pub use order::Order;
pub use product::{Product, ProductId, Purchase};
pub use rule::{Air, PaintRule};
pub(crate) use specification::{Needs, Specification};
