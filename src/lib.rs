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

mod io;

mod grid;

mod report;

mod plan;

mod ffi;

pub use air::{Ends, Leak, NearlyClosed, Reach, Space, SpaceId, Tank, TankSpaces};
pub use error::{Error, Result};
pub use estimate::{Air, Along, Coat, Coating, Order, PaintRule, Product, ProductId, Purchase, Stripe};
pub use field::Solid;
pub use geometry::Transform;
pub use grid::{Contour, Field, FieldOptions, Grid, LoadOptions, Volume, Voxels};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use io::fuzz_read;
pub use mesh::{Findings, Mesh, Primitive, Skin};
pub use methods::{CrossCheck, Disagreement, Estimate};
pub use plan::JobFile;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use plan::fuzz::fuzz_job;
pub use report::{Export, Picture, ReportFormat, ReportOptions, View, compare_reports};
pub use scene::{
    AdfSettings, AssemblyPath, Attributes, CoatingId, CroftonSettings, LineModel, Method, Object, ObjectId, Role,
    Sequence,
};
pub use surface::Crease;
pub use takeoff::{
    AreaKind, Block, Facing, Joint, Line, LineLengths, Nearest, Place, Query, Surface, Trace, Warning, WarningKind,
};
pub use work::Monitor;

/// What the `arest` command shares with job files. It is no part of the interface, and may change in any release.
#[doc(hidden)]
pub mod command {
    pub use crate::plan::{Given, Many, options, schema, values};
    #[cfg(feature = "cli")]
    pub use crate::report::terminal;
}

/// Runs the Rust code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/paint-area.md")]
struct Manual;
