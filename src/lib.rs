//! Paint area of CAD models: the surface that is left when burial, contact and overlap are taken away.
//!
//! Start at [`Grid`]: add each [`Object`], compute, and ask for areas with a [`Query`].

// Each module imports only from those before it.
mod error;

mod margins;

mod work;

mod geometry;

mod mesh;

mod scene;

mod field;

mod clip;

mod surface;

mod methods;

mod air;

mod takeoff;

mod estimate;

mod report;

mod io;

mod grid;

mod job;

mod ffi;

pub use air::*;
pub use error::{Error, Result};
pub use estimate::{Coat, Coating};
pub use field::Solid;
pub use geometry::Transform;
pub use grid::{
    Contour, Export, Field, FieldOptions, Grid, LoadOptions, Picture, ReportFormat, ReportOptions, View, Volume, Voxels,
};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use io::fuzz_read;
pub use job::JobFile;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use job::fuzz::fuzz_job;
pub use mesh::*;
pub use methods::{CrossCheck, Disagreement, Estimate};
pub use report::compare_reports;
pub use scene::*;
pub use surface::Crease;
pub use takeoff::*;
pub use work::Monitor;

/// What the `arest` command shares with job files. It is no part of the interface, and may change in any release.
#[doc(hidden)]
pub mod command {
    pub use crate::job::outputs::{Content, Output};
    pub use crate::job::values;
}

/// Runs the Rust code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/paint-area.md")]
struct Manual;
