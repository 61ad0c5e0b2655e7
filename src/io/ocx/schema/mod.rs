//! The schema's elements, read as lengths, curves, surfaces, holes and sections.

mod curves;
mod document;
mod holes;
mod sections;
mod surfaces;
mod units;
mod vocabulary;

pub use document::{Document, Kind, flag, label, name, required};
pub use sections::Section;
pub use surfaces::Surfaces;
pub use units::Dimension;
