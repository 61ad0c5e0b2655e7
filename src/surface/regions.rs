//! Joining a body's cells into regions, by union-find over their seams.
//!
//! A seam joins two cells unless it lies in a neck that is narrower than the margin, such as the floor of a slit. What
//! is left over in such places goes with the region beside it, and joins that to no other.

use glam::DVec3;

use super::cells::{Cells, Stretch};
use crate::geometry::{Sets, edges};
use crate::margins::LINK_OF_RADIUS;
use crate::mesh::Body;

/// A slit may be cut lengthwise into strips, of which only the outer ones touch its walls. So many more are looked at.
const INNER_STRIPS: usize = 2;

/// What the probes found around one cell.
#[derive(Clone, Copy, Debug, Default)]
struct Room {
    /// The largest radius that one of its borders was probed with.
    radius: f64,
    /// The radius within which something closes in on it; zero if nothing does.
    pinch: f64,
}

/// Its buffers are kept from one body to the next.
#[derive(Debug, Default)]
pub(super) struct Regions {
    /// The region of each cell.
    pub of_cell: Vec<u32>,
    /// For each region, whether all of it is narrower than the margin.
    pub slivers: Vec<bool>,
    rooms: Vec<Room>,
    /// Each with whether air is known to pass along it.
    seams: Vec<(Stretch, bool)>,
}

impl Regions {
    /// Starts over with a body of so many cells.
    pub fn begin(&mut self, cells: usize) {
        self.rooms.clear();
        self.rooms.resize(cells, Room::default());
        self.seams.clear();
    }

    /// Notes a seam. One that `is_open` has the same air on both sides.
    #[inline]
    pub fn add_seam(&mut self, seam: Stretch, is_open: bool) {
        self.seams.push((seam, is_open));
    }

    /// Notes what a probe found along an edge of a cell.
    pub fn add_probe(&mut self, cell: usize, radius: f64, pinch: f64) {
        let room = &mut self.rooms[cell];
        *room = Room { radius: room.radius.max(radius), pinch: room.pinch.max(pinch) };
    }

    /// Whether a cell is wider than the margin beside the middle of a stretch of its edge.
    pub fn is_wide_at(&self, cell: usize, [a, b]: [DVec3; 2], cells: &Cells, body: &Body) -> bool {
        let pinch = self.rooms[cell].pinch;
        pinch == 0.0 || {
            let inward = body.facets[cells.list[cell].facet].plane.normal.cross(b - a).normalize_or_zero();
            holds_disc(cell, Some(a.midpoint(b) + inward * (0.51 * pinch)), pinch, cells, body)
        }
    }

    /// Each seam's two cells and its ends, and whether air passes along it.
    pub fn seams(&self, cells: &Cells, body: &Body) -> impl Iterator<Item = ([usize; 2], [DVec3; 2], bool)> {
        self.seams.iter().filter_map(move |&(Stretch { cell, beyond, ends: [a, b], is_partial }, is_open)| {
            let beyond = beyond?;
            let is_pinhole = is_partial && a.distance(b) <= self.rooms[cell].radius.max(self.rooms[beyond].radius);
            let is_wide = || self.is_wide_at(cell, [a, b], cells, body) && self.is_wide_at(beyond, [b, a], cells, body);
            Some(([cell, beyond], [a, b], is_open && !is_pinhole && is_wide()))
        })
    }

    pub fn finish(&mut self, cells: &Cells, body: &Body) {
        self.pinch_inner_strips(cells, body);
        let (mut sets, mut narrow) = (Sets::new(self.rooms.len()), Vec::new());
        for (pair, [a, b], is_passable) in self.seams(cells, body) {
            if is_passable { sets.join(pair[0], pair[1]) } else { narrow.push((a.distance(b), pair)) }
        }
        let mut has_air = vec![false; self.rooms.len()];
        for (cell, &Room { radius, pinch }) in self.rooms.iter().enumerate() {
            let root = sets.root(cell);
            has_air[root] = has_air[root]
                || match pinch {
                    0.0 => radius == 0.0 || cells.area(cell, body) > (LINK_OF_RADIUS * radius).powi(2),
                    _ => holds_disc(cell, None, pinch, cells, body),
                };
        }
        narrow.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, pair) in narrow {
            let [a, b] = pair.map(|cell| sets.root(cell));
            if !(has_air[a] && has_air[b]) {
                sets.join(a, b);
                has_air[a.max(b)] = has_air[a] || has_air[b];
            }
        }
        // A set's root is its highest cell, so each root is numbered before the cells that ask for it.
        self.slivers.clear();
        self.of_cell.clear();
        self.of_cell.resize(self.rooms.len(), 0);
        for cell in (0..self.rooms.len()).rev() {
            let root = sets.root(cell);
            self.of_cell[cell] = if root == cell { self.slivers.len() as u32 } else { self.of_cell[root] };
            self.slivers.extend((root == cell).then_some(!has_air[cell]));
        }
    }

    fn pinch_inner_strips(&mut self, cells: &Cells, body: &Body) {
        for _ in 0..INNER_STRIPS {
            if self.rooms.iter().all(|room| room.pinch == 0.0) {
                return;
            }
            for (Stretch { cell, beyond, .. }, _) in &self.seams {
                for [from, to] in beyond.iter().flat_map(|beyond| [[*cell, *beyond], [*beyond, *cell]]) {
                    let pinch = self.rooms[from].pinch;
                    if pinch > self.rooms[to].pinch
                        && cells.list[from].facet == cells.list[to].facet
                        && !holds_disc(to, None, pinch, cells, body)
                    {
                        self.rooms[to].pinch = pinch;
                    }
                }
            }
        }
    }
}

/// Whether a cell holds a disc of some diameter around a point, or else around its own centre.
fn holds_disc(cell: usize, centre: Option<DVec3>, diameter: f64, cells: &Cells, body: &Body) -> bool {
    let (outline, normal) = (cells.outline(cell), body.facets[cells.list[cell].facet].plane.normal);
    let centre = centre.unwrap_or_else(|| outline.iter().sum::<DVec3>() / outline.len() as f64);
    edges(outline).all(|(a, b)| {
        a.distance(b) < body.precision.flatness
            || (b - a).cross(centre - a).dot(normal) >= 0.5 * diameter * a.distance(b)
    })
}
