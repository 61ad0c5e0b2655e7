//! glTF 2, as JSON or in a GLB container.
//!
//! Only what shapes, places and names triangles is read, so a damaged material or a missing texture does no harm.
//! The gltf crate is not used because it keeps transforms in single precision, too coarse for site coordinates.

mod accessor;
mod attributes;
mod buffers;
mod container;
mod document;
mod extensions;
mod meshes;
#[cfg(feature = "compressed-gltf")]
mod meshopt;
mod names;
mod nodes;
mod packed;
mod read;
mod rounding;
#[cfg(test)]
mod tests;
mod write;

pub(super) use container::GLB_SIGNATURE;
pub(super) use read::{read_binary, read_text};
pub(super) use write::write;
