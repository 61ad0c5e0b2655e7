//! Mesh files, in and out: one module for each format, and what they share.
//!
//! A reader returns all the surfaces in a file or an error that says where the file is at fault, never a part.

mod cursor;
mod detect;
mod encoding;
mod export;
mod gltf;
mod input;
mod model;
mod obj;
mod output;
mod ply;
mod polygons;
mod read;
mod reading;
mod scalar;
mod stl;
mod surface;
#[cfg(test)]
mod testing;

pub(crate) use export::{MeshFormat, write_mesh};
pub(crate) use model::{Item, Model};
pub(crate) use output::{Inputs, write_atomically};
#[cfg(fuzzing)]
pub use read::fuzz_read;
pub(crate) use read::{ReadOptions, read_file, read_memory};
pub(crate) use surface::Group;
