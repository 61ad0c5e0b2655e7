//! The things that a vessel is built of.

mod bar;
mod bracket;
mod compartment;
mod end_cut;
mod holes;
mod inventory;
mod notes;
mod plate;
mod plating;
mod slot;
mod tags;
mod trace;
mod yard;

pub use inventory::{Inventory, Part};
pub use plating::Plating;
pub use yard::Yard;
