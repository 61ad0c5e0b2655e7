//! The C interface: checks and conversions, and no geometry. `include/arest.h` is generated from these files, in
//! the order below, so their comments are written for a C programmer.
//!
//! A pointer to one value crosses as an optional reference, which has the same layout and needs no `unsafe`.
//! Constants cross as integers, since an unknown value in a Rust enum would be undefined behaviour.

#![allow(unsafe_code, reason = "this is the C boundary")]
#![allow(non_camel_case_types, reason = "these are the names in the header")]

mod status;

mod grid;

mod settings;

mod objects;

mod edits;

mod meshes;

mod coatings;

mod areas;

mod spaces;

mod tanks;

mod blocks;

mod read_back;

mod lines;

mod specification;

mod orders;

mod inspection;

mod tags;

mod volumes;

mod solids;

mod fields;

mod remeshing;

mod files;

mod reports;

mod jobs;

mod callers;
mod convert;
mod float_mode;
mod owned;
