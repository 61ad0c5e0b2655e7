//! Mesh files, in and out: one module for each format, and what they share.
//!
//! A reader returns all the surfaces in a file or an error that says where the file is at fault. A part that a sound
//! file describes but that cannot be built is named in a warning, and counted.

#![cfg_attr(
    not(all(feature = "readers", feature = "ifc")),
    allow(dead_code, reason = "it serves readers that are left out")
)]

#[cfg(any(feature = "ocx", feature = "ifc", feature = "3mf"))]
mod archive;
pub(crate) mod colour;
mod cursor;
mod detect;
mod encoding;
mod export;
mod field;
mod gltf;
#[cfg(feature = "ifc")]
mod ifc;
mod input;
mod model;
#[cfg(any(feature = "ocx", feature = "ifc"))]
mod nurbs;
mod obj;
#[cfg(feature = "ocx")]
mod ocx;
mod optional;
mod output;
mod ply;
mod polygons;
mod read;
mod reading;
#[cfg(feature = "rvm")]
mod rvm;
mod scalar;
mod stl;
mod surface;
#[cfg(test)]
mod testing;
#[cfg(feature = "3mf")]
mod threemf;
#[cfg(any(feature = "ocx", feature = "3mf"))]
#[allow(dead_code, reason = "each reader uses only the stream or only the tree")]
mod xml;

pub(crate) use export::{MeshFormat, draft_mesh, write_mesh};
pub(crate) use field::{read_field, write_field, write_voxels};
#[cfg(feature = "ifc")]
pub(crate) use ifc::annotation::annotated;
pub(crate) use model::{Item, MapPlace, Model, Property, Purpose, Shape};
pub(crate) use obj::write_lines;
#[cfg(not(feature = "ifc"))]
pub(crate) use optional::annotated;
pub(crate) use output::{Draft, Inputs, check_writable, write_atomically};
#[cfg(fuzzing)]
pub use read::fuzz_read;
pub(crate) use read::{read_file, read_memory};
pub(crate) use reading::{ReadOptions, stem};
pub(crate) use surface::Group;
