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

mod methods;

mod takeoff;

mod report;

mod io;

mod grid;

mod ffi;

pub use error::{Error, Result};
pub use field::Solid;
pub use geometry::Transform;
pub use grid::*;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use io::fuzz_read;
pub use mesh::{Findings, Mesh, Primitive, Skin};
pub use methods::{CrossCheck, Disagreement, Estimate};
pub use report::{Coat, Coating};
pub use scene::{
    AdfSettings, AssemblyPath, Attributes, CoatingId, CroftonSettings, LineModel, Method, Object, ObjectId, Role,
    Sequence,
};
pub use takeoff::{
    AreaKind, Facing, Leak, Nearest, Place, Query, Reach, Space, SpaceId, Surface, Warning, WarningKind,
};
pub use work::Monitor;

/// Runs the Rust code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/paint-area.md")]
struct Manual;
