//! Distance fields of the positive and the negative solid, their Boolean combinations, and their surfaces.
//!
//! The pipeline is that of Runeberg's thesis, arranged so that its cost follows the surface and not the volume:
//!
//! 1. [`ray_map`] finds where the three families of [`lattice`] lines cross the triangles. Bodies with [`holes`]
//!    are first closed by the vote of branching rays.
//! 2. [`distance`] keeps the crossings that bound the solid. They are its signed distance field in directed form:
//!    the distance from a node to the surface along each axis, in a band one cell wide.
//! 3. [`spans`] combines two fields line by line, and fuses faces that touch.
//! 4. [`surface`] walks the cells that the surface passes through, a [`layer`] at a time, and hands each to
//!    [`contour`].
//!
//! A part or a gap thinner than a cell may hold no node, and then has no contour. [`Fields::lost_share`] tells how
//! much went that way, and [`unseen`] whose it was.
//!
//! The fields that a host holds and works with are of another kind, [`adaptive`].

pub(crate) mod adaptive;
pub(crate) mod contour;
mod distance;
mod fields;
mod holes;
mod lattice;
mod layer;
mod lines;
mod owners;
mod ray_map;
mod sample;
mod spans;
mod surface;
#[cfg(test)]
mod tests;
mod unseen;

pub use fields::Solid;
pub(crate) use fields::{Boundary, Fields, estimate_bytes};
pub(crate) use lattice::Lattice;
pub(crate) use owners::Owner;

/// What to do when a field does not fit in memory.
const CURE: &str = "use a larger cell size or a lower resolution";
