//! STL, as text or binary. Corners are left unwelded, and normals are not read: the corners' order tells the front.

mod binary;
#[cfg(test)]
mod tests;
mod text;
mod write;

pub(super) use binary::{has_binary_length, read_binary, wrong_length};
pub(super) use text::read_text;
pub(super) use write::write;
