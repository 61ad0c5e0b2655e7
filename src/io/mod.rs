//! Mesh files, in and out: one module for each format, and what they share.

mod input;
mod model;
mod output;
mod read;

pub(crate) use model::{Item, Model};
pub(crate) use output::{Inputs, write_atomically};
pub(crate) use read::{ReadOptions, read_file, read_memory};
