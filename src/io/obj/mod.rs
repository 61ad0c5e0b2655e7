//! Wavefront OBJ.
//!
//! The text is cut at line ends into chunks that are parsed side by side. A chunk does not know how many vertices
//! come before it, so its indices are resolved and checked once all are parsed.

mod chunk;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(super) use read::read;
pub(super) use write::write;
pub(crate) use write::write_lines;
