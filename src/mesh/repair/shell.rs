//! Triangles that know their neighbours.

use glam::DVec3;

use super::Pairing;
use crate::error::Result;
use crate::work::Job;

/// No face, half-edge or vertex.
pub(in crate::mesh) const NONE: u32 = u32::MAX;

/// Where a face comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// One of the host's triangles.
    Given,
    /// Closes a hole. It bounds the solid but is not painted.
    Patch,
    /// Spans a ragged hole. It shows roughly where the solid ends; the winding number has the last word.
    Span,
}

/// One side of one face, from a corner to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::mesh) struct HalfEdge(u32);

impl HalfEdge {
    pub const NONE: Self = Self(NONE);

    pub fn of(face: usize) -> [Self; 3] {
        [0, 1, 2].map(|side| Self((face as u32) << 2 | side))
    }

    pub fn face(self) -> usize {
        (self.0 >> 2) as usize
    }

    pub fn side(self) -> usize {
        (self.0 & 3) as usize
    }

    pub fn next(self) -> Self {
        Self(self.0 & !3 | [1, 2, 0, 0][self.side()])
    }

    pub fn previous(self) -> Self {
        Self(self.0 & !3 | [2, 0, 1, 0][self.side()])
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) struct Face {
    pub corners: [u32; 3],
    /// The half-edge across each side.
    pub twins: [HalfEdge; 3],
    /// The index of the host's triangle, if it is one.
    pub source: u32,
    /// The first face with the same corners, if this is not it.
    pub repeats: u32,
    pub origin: Origin,
    /// Whether more than two faces meet at one of its sides.
    pub branches: bool,
}

impl Face {
    pub fn new(corners: [u32; 3], origin: Origin, source: u32) -> Self {
        Self { corners, twins: [HalfEdge::NONE; 3], source, repeats: NONE, origin, branches: false }
    }
}

/// Welded triangles, in the order in which they were given.
#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct Shell {
    pub vertices: Vec<DVec3>,
    pub faces: Vec<Face>,
    /// The half-edges that have no twin.
    pub border: Vec<HalfEdge>,
    /// Whether any twins run the same way, so that their faces disagree on which way is out.
    pub mixed: bool,
}

impl Shell {
    pub fn start(&self, edge: HalfEdge) -> u32 {
        self.faces[edge.face()].corners[edge.side()]
    }

    pub fn ends(&self, edge: HalfEdge) -> [u32; 2] {
        [self.start(edge), self.start(edge.next())]
    }

    /// The corner opposite a half-edge.
    pub fn apex(&self, edge: HalfEdge) -> u32 {
        self.start(edge.previous())
    }

    pub fn twin(&self, edge: HalfEdge) -> Option<HalfEdge> {
        Some(self.faces[edge.face()].twins[edge.side()]).filter(|&twin| twin != HalfEdge::NONE)
    }

    pub fn point(&self, vertex: u32) -> DVec3 {
        self.vertices[vertex as usize]
    }

    #[inline(always)]
    pub fn points(&self, face: &Face) -> [DVec3; 3] {
        let [a, b, c] = face.corners;
        [self.point(a), self.point(b), self.point(c)]
    }

    #[inline(always)]
    pub fn vector_area(&self, face: &Face) -> DVec3 {
        let [a, b, c] = self.points(face);
        (b - a).cross(c - a) * 0.5
    }

    /// The volume enclosed by a closed shell: negative if it faces inward.
    pub fn volume(&self) -> f64 {
        let cone = |face: &Face| self.vector_area(face).dot(self.point(face.corners[0]) - self.vertices[0]);
        self.faces.iter().map(cone).sum::<f64>() / 3.0
    }

    /// Makes every face face the other way.
    pub fn reverse(&mut self, job: &Job) -> Result<()> {
        self.faces.iter_mut().for_each(|face| face.corners.swap(1, 2));
        self.pair(Pairing::Strict, job)
    }

    /// Takes in another shell's faces, unpaired.
    pub fn append(&mut self, other: &Self) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(&other.vertices);
        let moved = |face: &Face| Face::new(face.corners.map(|corner| corner + first), face.origin, face.source);
        self.faces.extend(other.faces.iter().map(moved));
    }
}
