//! Filling a report's tables from a grid.

mod air;
mod groups;
mod objects;
mod paint;
mod shares;
mod totals;

pub(super) use air::space_name;
pub(super) use shares::{Form, named};
pub(super) use totals::{gather, painted_size, raised_tolerances};
