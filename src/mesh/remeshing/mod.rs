//! Making a mesh lighter, or its triangles even.
//!
//! The mesh is repaired as for measuring, so that each shell is a surface of its own whose edges have at most two
//! faces. It is then changed only by collapsing, splitting and flipping edges, in ways that keep its topology.

mod editable;
mod even;
mod features;
mod quadric;
mod reduce;
mod source;
mod star;

pub(crate) use self::even::remesh;
pub(crate) use self::reduce::reduce;

/// The area of a triangle whose sides are all 1.
const UNIT_TRIANGLE: f64 = 0.433_012_701_892_219_3;
