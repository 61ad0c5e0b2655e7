//! The cells of a BSP: those that wait to be cut, what may cut them, and those that are finished.

use glam::DVec2;

use crate::geometry::polygon::{Clipper, Line};

/// What may cover a part of the polygon, or mark where such a part ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum Occluder {
    /// By its index.
    Shadow(usize),
    /// A segment of a body's section at the height of its probe, and the index of that probe. Without one,
    /// it only splits the polygon.
    Edge([DVec2; 2], Option<usize>),
    /// By its index.
    Probe(usize),
}

/// Which cells a cut has to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Covered,
    All,
    /// Those that are not covered, with what lies across their edges.
    Exposed,
}

/// What an edge of a cell lies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Across {
    /// The side of the polygon that starts at this corner.
    Side(u32),
    /// The split with this number, and whether the cell is outside its line. The cells that have the same split on their
    /// other side are the cell's neighbours there. Where it has none, the polygon is covered.
    Split(u32, bool),
}

/// The exposed cells of a polygon.
#[derive(Debug, Default)]
pub(crate) struct Tiling {
    /// Where each cell's corners end.
    pub ends: Vec<usize>,
    pub corners: Vec<DVec2>,
    /// For the edge that ends at each corner.
    pub across: Vec<Across>,
    /// The line of each split.
    pub splits: Vec<Line>,
}

/// The cells that wait to be cut, each with its occluders.
#[derive(Debug, Default)]
pub(super) struct Stack {
    /// Where each cell's corners and occluders start.
    pub starts: Vec<(usize, usize)>,
    pub corners: Vec<DVec2>,
    pub occluders: Vec<Occluder>,
    /// The current cell, and the occluders that are active in it.
    pub cell: Vec<DVec2>,
    pub active: Vec<Occluder>,
    pub spare: Vec<DVec2>,
    pub clipper: Clipper,
    /// Only if the exposed cells are wanted: a tag for each of `corners`, of `cell` and of `spare`; and the result.
    pub tags: [Vec<Across>; 3],
    pub tiling: Tiling,
}
