//! STL, as text or binary. Corners are left unwelded, and normals are not read: the corners' order tells the front.

mod binary;
#[cfg(test)]
mod tests;
mod text;
mod write;

pub(super) use binary::{has_binary_length, has_binary_records, read_binary, read_miscounted};
pub(super) use text::read_text;
pub(super) use write::write;
