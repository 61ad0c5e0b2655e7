//! Reports and comparisons as plain text, for the command.

mod comparison;
mod report;
mod table;

pub use comparison::comparison;
pub use report::{area_decimals, facts, text};
pub use table::{TextTable, harmless};
