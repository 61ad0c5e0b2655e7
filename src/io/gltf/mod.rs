//! glTF 2, as JSON or in a GLB container.
//!
//! Only what shapes and places triangles is read, so a damaged material or a missing texture does no harm. The
//! gltf crate is not used because it keeps transforms in single precision, which is too coarse for site coordinates.

mod accessor;
mod buffers;
mod container;
mod document;
mod meshes;
mod nodes;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(super) use container::GLB_SIGNATURE;
pub(super) use read::{read_binary, read_text};
pub(super) use write::write;
