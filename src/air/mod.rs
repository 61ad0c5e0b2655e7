//! The air in and around a model: its spaces, what nearly closes them, the ways between them, and where a gun fits.
//!
//! [`spaces`] are sets of the painted surface's regions, once closures and [`ends`] have [`closed`] it. An [`opening`]
//! divides them further and a [`leak`] joins two points, both by the [`roadmap`] of a ball. [`reach`] goes by rays.

mod closed;
mod components;
mod covered;
mod ends;
mod leak;
mod nearly_closed;
mod obstacles;
mod open_ends;
mod opening;
mod patches;
mod positions;
mod reach;
mod roadmap;
mod sealed;
mod sight;
mod slabs;
mod space;
mod spaces;
mod strip;
mod tanks;
mod traces;
mod wholes;

pub use ends::Ends;
pub use leak::Leak;
pub use nearly_closed::NearlyClosed;
pub use reach::Reach;
pub(crate) use reach::{Clearance, ReachCutter};
pub use space::{Space, SpaceId};
pub(crate) use spaces::{Spaces, Stops};
pub use tanks::{Tank, TankSpaces};
