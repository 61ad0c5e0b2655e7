//! Filling a report's tables from a grid.

mod air;
mod groups;
mod objects;
mod paint;
mod shares;
mod totals;

pub(super) use air::space_name;
pub(super) use shares::{Form, named};
#[cfg(feature = "cli")]
pub(super) use totals::painted_size;
pub(super) use totals::{gather, raised_tolerances};
