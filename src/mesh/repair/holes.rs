//! Closing the holes of an oriented shell: by ear clipping where a rim is flat, by the triangulation of least area
//! where it is short, and otherwise by a fan.

use glam::DVec3;

use super::rims::{self, Rim};
use super::{Face, HalfEdge, NONE, Origin, Shell};
use crate::error::Result;
use crate::geometry::{edges, triangulate_with_holes, vector_area};
use crate::margins::{FOLDED_PATCH, NEARLY_FLAT_RIM, TIED_AREA};
use crate::work::Task;

/// A bent rim of up to this many edges gets the patch of least area. Longer ones are ragged.
const SHORT: usize = 12;
/// Longer flat rims get a fan: cutting ears can take the square of this, and cannot be cancelled.
const LONG: usize = 4096;

/// The piece at a hole that was closed, and whether the hole is ragged.
type Hole = (u32, bool);

impl Shell {
    /// Closes every hole, so that the shell has an inside.
    pub(in crate::mesh) fn close_holes(&mut self, flush: f64, task: &Task) -> Result<Vec<Hole>> {
        let (mut rims, mut holes) = (self.rims(task)?, Vec::new());
        let islands = rims::islands(&rims, |rim| rim.points.len() >= 3 && is_nearly_flat(rim), flush, task)?;
        let mut is_done = vec![false; rims.len()];
        for (outer, inner) in islands.iter().enumerate().filter(|(_, inner)| !inner.is_empty()) {
            task.check()?;
            let members = || std::iter::once(outer).chain(inner.iter().copied());
            let ring: Vec<&Rim> = members().map(|rim| &rims[rim]).collect();
            if let Some(patch) = ears(&ring) {
                self.add_patch(&ring, patch, Origin::Patch);
                members().for_each(|rim| is_done[rim] = true);
                holes.push((self.piece_at(ring[0]), false));
            }
        }
        for (rim, _) in rims.iter().zip(is_done).filter(|(_, is_done)| !is_done) {
            task.check()?;
            holes.extend(self.close_hole(rim, flush));
        }
        // Ears pass over corners that are in line with their neighbours, which leaves slits.
        self.find_border();
        rims = self.rims(task)?;
        rims.iter().for_each(|slit| self.add_patch(&[slit], fan_from_corner(slit), Origin::Patch));
        self.border.clear();
        debug_assert!(self.is_well_formed(), "patches close every rim");
        Ok(holes)
    }

    fn close_hole(&mut self, rim: &Rim, flush: f64) -> Option<Hole> {
        let (count, nearly_flat) = (rim.points.len(), is_nearly_flat(rim));
        if count < 3 {
            return None;
        }
        // Which ears are cut depends on the order, so a bent rim gets them only if a fan would fold.
        let takes_ears = rim.extent.thickness <= flush || (nearly_flat && count > SHORT && !is_star_shaped(rim));
        let patch = takes_ears.then(|| ears(&[rim])).flatten();
        let patch = patch.or_else(|| (count <= SHORT).then(|| least_area(rim))).unwrap_or_else(|| {
            // A fan may fold over itself, but its folds cancel, so it closes any rim.
            self.vertices.push(rim.extent.centre);
            (0..count as u32).map(|corner| [corner, (corner + 1) % count as u32, count as u32]).collect()
        });
        let ragged = !nearly_flat && count > SHORT;
        self.add_patch(&[rim], patch, if ragged { Origin::Span } else { Origin::Patch });
        Some((self.piece_at(rim), ragged))
    }

    /// The first of the pieces along a rim.
    fn piece_at(&self, rim: &Rim) -> u32 {
        rim.edges.iter().map(|edge| self.faces[edge.face()].piece).min().unwrap_or(0)
    }

    /// Adds and links triangles whose corners count through the rims' points, and then on to the last vertex.
    fn add_patch(&mut self, rims: &[&Rim], patch: Vec<[u32; 3]>, origin: Origin) {
        let mut sides: Vec<HalfEdge> = rims.iter().flat_map(|rim| &rim.edges).copied().collect();
        let vertices: Vec<u32> =
            sides.iter().map(|&edge| self.start(edge)).chain([self.vertices.len() as u32 - 1]).collect();
        let piece = self.piece_at(rims[0]);
        for corners in patch {
            sides.extend(HalfEdge::of(self.faces.len()));
            self.faces.push(Face::new(corners.map(|corner| vertices[corner as usize]), origin, NONE, piece));
        }
        sides.sort_unstable_by_key(|&edge| (self.edge_key(edge), edge));
        let edges: Vec<&[HalfEdge]> = self.by_edge(&sides).collect();
        for wings in edges {
            // An edge without length, where a crack was closed, is its own twin.
            if self.start(wings[0]) == self.start(wings[0].next()) {
                wings.iter().for_each(|&edge| self.link(edge, edge));
            }
            self.link_across_solid(wings);
        }
    }
}

/// A slit has no plane of its own and so counts as flat: nothing can get in through it.
fn is_nearly_flat(rim: &Rim) -> bool {
    rim.extent.thickness <= rim.extent.size * NEARLY_FLAT_RIM
}

/// Whether the whole rim is in sight of its centre.
fn is_star_shaped(rim: &Rim) -> bool {
    edges(&rim.points).all(|(a, b)| vector_area([rim.extent.centre, a, b]).dot(rim.area) > 0.0)
}

fn fan_from_corner(rim: &Rim) -> Vec<[u32; 3]> {
    (2..rim.points.len() as u32).map(|corner| [0, corner - 1, corner]).collect()
}

/// A triangulation of a flat rim less the islands that follow it, unless rims cross.
fn ears(rims: &[&Rim]) -> Option<Vec<[u32; 3]>> {
    let (mut points, mut starts) = (Vec::new(), Vec::new());
    for rim in rims {
        starts.push(points.len() as u32);
        points.extend(&rim.points);
    }
    let patch = (points.len() <= LONG).then(|| triangulate_with_holes(&points, &starts[1..]))?;
    let covered: f64 = patch.iter().map(|face| vector_area(face.map(|corner| points[corner as usize])).length()).sum();
    let area = rims.iter().map(|rim| rim.area).sum::<DVec3>().length();
    let complete = rims.len() > 1 || patch.len() + 2 == points.len();
    (complete && (covered - area).abs() <= area * FOLDED_PATCH).then_some(patch)
}

/// The triangulation of least area, by dynamic programming over the rim's stretches. Of equal ones it is that which
/// encloses the most.
fn least_area(Rim { points: rim, extent, .. }: &Rim) -> Vec<[u32; 3]> {
    let price = |corners: [DVec3; 3]| {
        let area = vector_area(corners);
        area.length() - TIED_AREA * area.dot(corners[0] - extent.centre) / extent.size
    };
    let mut best = [[(0.0, 0); SHORT]; SHORT];
    for length in 2..rim.len() {
        for (a, c) in (length..rim.len()).enumerate() {
            let cost = |b: usize| best[a][b].0 + best[b][c].0 + price([rim[a], rim[b], rim[c]]);
            best[a][c] =
                (a + 1..c).map(|b| (cost(b), b)).fold((f64::INFINITY, a + 1), |x, y| if y.0 < x.0 { y } else { x });
        }
    }
    let (mut patch, mut stretches) = (Vec::new(), vec![(0, rim.len() - 1)]);
    while let Some((a, c)) = stretches.pop() {
        if c > a + 1 {
            let b = best[a][c].1;
            patch.push([a, b, c].map(|corner| corner as u32));
            stretches.extend([(a, b), (b, c)]);
        }
    }
    patch
}
