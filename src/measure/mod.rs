//! The methods: an assembly goes in, and the same [`Areas`] come out.
//!
//! `rule` is the definition that all of them test. `site` finds what comes near each facet, and `stencil` cuts a
//! polygon by it. On these stand `exact` and, with `point`, the grid method in `lines`; `gauge` is what those two
//! share, and what zones, spaces and surfaces are built on.

pub(crate) mod adf;
mod areas;
mod check;
pub(crate) mod crofton;
mod exact;
mod gauge;
mod lines;
mod point;
mod query;
mod rule;
mod site;
pub(crate) mod solids;
mod spaces;
mod stencil;
mod surface;
mod takeoff;
mod triangles;
mod warnings;

pub(crate) use areas::{Areas, Measured};
pub use check::{CrossCheck, Disagreement, Estimate};
pub(crate) use gauge::Gauge;
pub use query::{AreaKind, Facing, Query, SpaceId};
pub use solids::Nearest;
pub use spaces::Space;
pub(crate) use spaces::Spaces;
pub use surface::Surface;
pub(crate) use surface::{Selection, surface};
pub(crate) use takeoff::{Sorter, Takeoff};
pub(crate) use triangles::triangle_areas;
pub(crate) use warnings::warnings;
pub use warnings::{Warning, WarningKind};
