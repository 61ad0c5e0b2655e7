//! Triangle meshes as hosts give them, and their preparation into bodies that have an inside.

mod buffers;

pub use buffers::Mesh;
