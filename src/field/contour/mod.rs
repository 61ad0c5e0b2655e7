//! Dual contouring (Ju and others, 2002), one cell and one quad at a time, for any kind of grid or octree.
//!
//! Each [`sheet`](sheets) of surface in a cell gets one vertex, [fitted](Fit) to the tangent planes at the cell's
//! edges, so that it lands on a sharp edge or corner if there is one. The vertices of the four cells around each
//! edge whose ends differ in sign make a [`Quad`].
//!
//! The arithmetic is in single precision, so points are given from a nearby corner, with a cell about one unit long.

mod cube;
mod fit;
mod quad;

pub(crate) use cube::{AROUND_EDGE, edge_ends, edges_in, sheets};
pub(crate) use fit::Fit;
pub(crate) use quad::Quad;

#[cfg(test)]
mod tests;
