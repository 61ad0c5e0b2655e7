//! The faces around a vertex, and the tests on them that keep a surface's topology.

use glam::DVec3;

use crate::margins::meshes::{FOLD_COSINE, SHRUNK_AREA};
use crate::mesh::repair::{HalfEdge, Shell};

/// A vertex with more faces waits until its neighbours have thinned out, or the hub of a fan would take quadratic time.
const CROWDED: usize = 48;

/// The fan of faces at one vertex.
#[derive(Default)]
pub(super) struct Star {
    /// The half-edges that leave the vertex.
    pub spokes: Vec<HalfEdge>,
    /// The half-edge of the border that arrives at it, if it lies on one.
    pub arriving: Option<HalfEdge>,
}

impl Star {
    /// Finds the star at the start of `edge`. Returns false if it has more than `most` faces.
    pub fn gather(&mut self, surface: &Shell, edge: HalfEdge, most: usize) -> bool {
        self.spokes.clear();
        self.arriving = None;
        let mut spoke = edge;
        while self.spokes.len() < most {
            self.spokes.push(spoke);
            if self.arriving.is_none() {
                match surface.twin(spoke.previous()) {
                    Some(next) if next == edge => return true,
                    Some(next) => {
                        spoke = next;
                        continue;
                    }
                    // The rest of an open fan lies the other way from where it began.
                    None => (self.arriving, spoke) = (Some(spoke.previous()), edge),
                }
            }
            let Some(twin) = surface.twin(spoke) else { return true };
            spoke = twin.next();
        }
        false
    }

    /// Like [`gather`](Self::gather), for a vertex that is not crowded.
    pub fn around(&mut self, surface: &Shell, edge: HalfEdge) -> bool {
        self.gather(surface, edge, CROWDED)
    }

    /// One half-edge of each edge at the vertex, with the vertex at its other end.
    pub fn edges(&self, surface: &Shell) -> impl Iterator<Item = (HalfEdge, u32)> {
        let leaving = self.spokes.iter().map(|&spoke| (spoke, surface.start(spoke.next())));
        leaving.chain(self.arriving.map(|edge| (edge, surface.start(edge))))
    }

    /// Twice the vector area of each face, before and after the vertex moves to `point`. Faces that have the corner
    /// `but` are left out.
    pub fn moved(&self, surface: &Shell, point: DVec3, but: u32) -> impl Iterator<Item = [DVec3; 2]> {
        let centre = surface.point(surface.start(self.spokes[0]));
        let rims = self.spokes.iter().map(|&spoke| (surface.start(spoke.next()), surface.apex(spoke)));
        rims.filter(move |&(a, b)| a != but && b != but).map(move |(a, b)| {
            let (a, b) = (surface.point(a), surface.point(b));
            [(b - a).cross(centre - a), (b - a).cross(point - a)]
        })
    }
}

/// Whether a face with the first vector area would fold over or lose its area by getting the second.
pub(super) fn folds([before, after]: [DVec3; 2]) -> bool {
    let (along, before, after) = (before.dot(after), before.length_squared(), after.length_squared());
    along * along.abs() < FOLD_COSINE * FOLD_COSINE * before * after || after < SHRUNK_AREA * SHRUNK_AREA * before
}

/// The stars at the start and at the end of an edge.
#[derive(Default)]
pub(super) struct Stars(pub [Star; 2]);

impl Stars {
    /// Finds the stars, and returns whether the edge can be collapsed with no change of topology: the link condition.
    pub fn can_collapse(&mut self, surface: &Shell, edge: HalfEdge) -> bool {
        let [start, end] = &mut self.0;
        if !start.around(surface, edge) || !end.around(surface, edge.next()) {
            return false;
        }
        let (mut neighbours, mut count) = ([0; CROWDED + 1], 0);
        for (_, vertex) in start.edges(surface) {
            (neighbours[count], count) = (vertex, count + 1);
        }
        let times = |vertex: u32| neighbours[..count].iter().filter(|&&other| other == vertex).count();
        let shared: usize = end.edges(surface).map(|(_, vertex)| times(vertex)).sum();
        let faces = start.spokes.len() + end.spokes.len();
        times(surface.start(edge.next())) == 1
            && match (surface.twin(edge), start.arriving, end.arriving) {
                (None, ..) => shared == 1 && faces > 2,
                (_, Some(_), Some(_)) => false,
                // Three faces at each end are a tetrahedron.
                (Some(twin), None, None) => shared == 2 && faces > 6 && surface.apex(edge) != surface.apex(twin),
                (Some(twin), ..) => shared == 2 && surface.apex(edge) != surface.apex(twin),
            }
    }

    /// Whether the other diagonal of two faces is not an edge already.
    pub fn can_flip(&mut self, surface: &Shell, edge: HalfEdge, twin: HalfEdge) -> bool {
        let star = &mut self.0[0];
        let mut is_new = |from: HalfEdge, to: HalfEdge| {
            star.around(surface, from.previous()) && star.edges(surface).all(|(_, vertex)| vertex != surface.apex(to))
        };
        surface.apex(edge) != surface.apex(twin) && (is_new(edge, twin) || is_new(twin, edge))
    }
}
