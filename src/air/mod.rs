//! The air in and around a model: its spaces, what nearly closes them, the ways between them, and where a gun fits.
//!
//! [`spaces`] are sets of the painted surface's regions. An [`opening`] divides them further and a [`leak`] joins two
//! points, both by the [`roadmap`] of a ball. [`reach`] goes by rays.

mod components;
mod leak;
mod nearly_closed;
mod obstacles;
mod opening;
mod reach;
mod roadmap;
mod sight;
mod spaces;

pub use leak::Leak;
pub use nearly_closed::NearlyClosed;
pub use reach::Reach;
pub(crate) use reach::{Clearance, ReachCutter};
pub(crate) use spaces::Spaces;
pub use spaces::{Space, SpaceId};
