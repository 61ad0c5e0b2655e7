//! A half-edge structure: triangles that know their neighbours.

use glam::DVec3;

use crate::error::Result;
use crate::mesh::Findings;
use crate::work::Task;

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

    /// The same side once the face has been turned over, if it `is_turned`.
    pub fn after_turning(self, is_turned: impl Fn(usize) -> bool) -> Self {
        if self != Self::NONE && is_turned(self.face()) { Self(self.0 & !3 | [2, 1, 0, 0][self.side()]) } else { self }
    }

    /// The same side of another face.
    pub fn in_face(self, face: usize) -> Self {
        Self::of(face)[self.side()]
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) struct Face {
    pub corners: [u32; 3],
    /// The half-edge across each side.
    pub twins: [HalfEdge; 3],
    /// The index of the host's triangle, if it is one.
    pub source: u32,
    /// Which of the meshes that were joined it comes from, or is a patch of.
    pub piece: u32,
    pub origin: Origin,
    /// Whether more than two faces meet at one of its sides.
    pub branches: bool,
}

impl Face {
    pub fn new(corners: [u32; 3], origin: Origin, source: u32, piece: u32) -> Self {
        Self { corners, twins: [HalfEdge::NONE; 3], source, piece, origin, branches: false }
    }
}

/// Welded triangles, in the order in which they were given.
#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct Shell {
    pub vertices: Vec<DVec3>,
    pub faces: Vec<Face>,
    /// The half-edges that have no twin.
    pub border: Vec<HalfEdge>,
    /// The vertices as the mesh has them. It is empty unless they have since been stretched or moved.
    pub given: Vec<DVec3>,
    /// How far each vertex was moved to close a crack. It is empty if none was.
    pub moved: Vec<f64>,
    /// For each patch at a T-junction, by its index as a face, the far corner of the face that it subdivides. It is
    /// empty if there are none, and once the mesh has been split.
    pub stitched_to: Vec<u32>,
    pub verdict: Verdict,
}

/// What the faces that touch a shell say about it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::mesh) enum Verdict {
    #[default]
    Ordinary,
    /// It is closed, and every face is the reverse of one in another closed shell.
    Reverse,
    /// It only repeats another shell, and is left out.
    Repeat,
    /// A single wall with solid on both sides.
    InnerWall,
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

    /// The ends of a half-edge in rising order, which are the same for all faces at that edge.
    pub fn edge_key(&self, edge: HalfEdge) -> [u32; 2] {
        let [from, to] = self.ends(edge);
        [from.min(to), from.max(to)]
    }

    /// Whether a half-edge runs to the higher of its vertices.
    pub fn rises(&self, edge: HalfEdge) -> bool {
        self.start(edge) < self.start(edge.next())
    }

    /// Makes two half-edges twins. The border is stale until it is found again.
    pub fn link(&mut self, a: HalfEdge, b: HalfEdge) {
        self.faces[a.face()].twins[a.side()] = b;
        self.faces[b.face()].twins[b.side()] = a;
    }

    /// Parts a half-edge from its twin, if it has one.
    pub fn unlink(&mut self, edge: HalfEdge) {
        for edge in self.twin(edge).into_iter().chain([edge]) {
            self.faces[edge.face()].twins[edge.side()] = HalfEdge::NONE;
        }
    }

    pub fn find_border(&mut self) {
        let edges = (0..self.faces.len()).flat_map(HalfEdge::of);
        self.border = edges.filter(|&edge| self.twin(edge).is_none()).collect();
    }

    /// Turns the chosen faces over, each keeping its neighbours.
    pub fn turn(&mut self, is_turned: impl Fn(usize) -> bool, task: &Task) -> Result<()> {
        for (index, face) in self.faces.iter_mut().enumerate() {
            task.check_at(index)?;
            face.twins = face.twins.map(|twin| twin.after_turning(&is_turned));
            if is_turned(index) {
                face.corners.swap(1, 2);
                face.twins.swap(0, 2);
            }
        }
        self.border.iter_mut().for_each(|edge| *edge = edge.after_turning(&is_turned));
        Ok(())
    }

    /// Like [`turn`](Self::turn), for faces that were given the wrong way round. It counts them for their pieces.
    pub fn correct(&mut self, is_turned: impl Fn(usize) -> bool, findings: &mut [Findings], task: &Task) -> Result<()> {
        for (index, face) in self.faces.iter().enumerate().filter(|(_, face)| face.origin == Origin::Given) {
            findings[face.piece as usize].flipped_triangles += u32::from(is_turned(index));
        }
        self.turn(is_turned, task)
    }

    /// Makes every face face the other way.
    pub fn reverse(&mut self, task: &Task) -> Result<()> {
        self.turn(|_| true, task)
    }

    /// Takes in another shell's faces and border.
    pub fn append(&mut self, other: &Self) {
        let (first_vertex, first_face) = (self.vertices.len() as u32, self.faces.len());
        let shifted =
            |edge: HalfEdge| if edge == HalfEdge::NONE { edge } else { edge.in_face(edge.face() + first_face) };
        self.vertices.extend(&other.vertices);
        self.faces.extend(other.faces.iter().map(|face| Face {
            corners: face.corners.map(|corner| corner + first_vertex),
            twins: face.twins.map(shifted),
            ..*face
        }));
        self.border.extend(other.border.iter().copied().map(shifted));
    }

    /// Whether twins are mutual and run opposite ways, and the border is all that has none.
    pub fn is_well_formed(&self) -> bool {
        let edges = || (0..self.faces.len()).flat_map(HalfEdge::of);
        let agrees =
            |edge: HalfEdge, twin| self.twin(twin) == Some(edge) && self.start(twin) == self.start(edge.next());
        edges().all(|edge: HalfEdge| self.twin(edge).is_none_or(|twin| agrees(edge, twin)))
            && edges().filter(|&edge| self.twin(edge).is_none()).count() == self.border.len()
    }
}
