//! What hides what: the rule, and the machinery that applies it to whole facets.
//!
//! - [`rule`] is the definition, written once, with [`contact`] for curved surfaces. Everything else asks it.
//! - [`fit`] decides once for two bodies whether they touch along a curve, and gives the margin that holds between them.
//! - [`point`] applies it to one point by a ray. It is the reference that the faster paths are tested against.
//! - [`neighbours`] and [`broad_phase`] find the bodies that come near each facet, and settle most facets unmeasured.
//! - [`bsp`] cuts a polygon by what hides it, and [`facet`] uses that to cut a body into painted and hidden cells.

mod broad_phase;
mod bsp;
mod contact;
mod facet;
mod fit;
mod neighbours;
mod point;
mod rule;
#[cfg(test)]
mod tests;

pub(crate) use broad_phase::Visibility;
pub(crate) use bsp::{Across, Bsp, Tiling, Wanted};
pub(crate) use contact::{Mates, Mating};
pub(crate) use facet::{Cell, Cells, share_self_tests};
pub(crate) use fit::Fit;
pub(crate) use neighbours::{Neighbour, Neighbourhood, Relation};
pub(crate) use point::{Curves, SurfacePoint};
pub(crate) use rule::{Rule, outranks};
