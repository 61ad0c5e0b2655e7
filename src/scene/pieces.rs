//! A part that is joined from several objects, each a piece of its surface.
//!
//! The pieces are merged into one mesh in the model's coordinates, in the order of their ids, and prepared like any
//! other. A triangle's index then tells whose it is.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::part::Piece;
use super::{ObjectId, Part};
use crate::error::Result;
use crate::geometry::{Mapped, vector_area};
use crate::mesh::{Body, Findings, Lengths, Mesh, Origin, Pieces, Prepared, Rounding, Skin};
use crate::work::Task;

impl Part {
    /// Joins parts that are each one object, of one role and in the order of their ids. It takes the first one's id.
    pub(super) fn joined(members: &[Arc<Part>], lengths: &Lengths, task: &Task) -> Result<Self> {
        let meshes = || members.iter().map(|member| &member.prepared.mesh);
        let counts =
            (meshes().map(|mesh| mesh.vertices().len()).sum(), meshes().map(|mesh| mesh.triangles().len()).sum());
        Mesh::check_counts(counts.0, counts.1)?;
        let (mut vertices, mut triangles) = (Vec::with_capacity(counts.0), Vec::with_capacity(counts.1));
        let mut pieces = Vec::with_capacity(members.len());
        for member in members {
            let (prepared, first, start) = (&member.prepared, vertices.len() as u32, triangles.len());
            for (step, &vertex) in prepared.mesh.vertices().iter().enumerate() {
                task.check_at(step)?;
                let stretched = prepared.stretch.map_or(vertex.into(), |stretch| stretch * DVec3::from(vertex));
                vertices.push(stretched.mapped(member.to_world()).to_array());
            }
            let (mirrored, mut area) = (member.is_mirrored(), 0.0);
            for (step, triangle) in prepared.mesh.triangles().iter().enumerate() {
                task.check_at(step)?;
                let [a, b, c] = triangle.map(|corner| corner + first);
                triangles.push(if mirrored { [a, c, b] } else { [a, b, c] });
                let corners = [a, b, c].map(|corner| vertices[corner as usize].into());
                area += vector_area(corners).length() * prepared.mesh.face_table().scale(step as u32);
            }
            pieces.push(Piece { alone: member.clone(), triangles: start..triangles.len(), area, bodies: Vec::new() });
        }
        let starts: Vec<u32> = pieces[1..].iter().map(|piece| piece.triangles.start as u32).collect();
        let roundings: Vec<Rounding> = members.iter().map(|member| member.carried_rounding()).collect();
        let mesh = with_faces_of(Mesh::new(vertices, triangles)?, meshes())?;
        let prepared = Prepared::of_pieces(&mesh, Pieces { starts: &starts, roundings: &roundings }, lengths, task)?;
        let prepared = Arc::new(prepared);
        let mut part = Self::of_pieces(prepared.clone(), pieces);
        for (number, body) in prepared.bodies.iter().enumerate() {
            for facet in 0..body.facets.len() {
                task.check_at(facet)?;
                let index = part.piece_of(body.sources(facet)[0]);
                if let Some(piece) = part.pieces.get_mut(index).filter(|piece| piece.bodies.last() != Some(&number)) {
                    piece.bodies.push(number);
                }
            }
        }
        Ok(part)
    }

    /// The rounding that would no longer show once it is in the model's coordinates.
    pub(super) fn carried_rounding(&self) -> Rounding {
        let placed = self.to_world().is_some() || self.prepared.stretch.is_some();
        if placed { self.rounding.max(self.prepared.rounding) } else { self.rounding }
    }

    /// Each of its objects as it would stand by itself, in the order of their ids.
    pub fn members(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Self>> {
        self.pieces.iter().map(|piece| &piece.alone).chain(self.pieces.is_empty().then_some(self))
    }

    /// The index of the piece that a triangle is of. It is the number of pieces for a patch, or if there are none.
    pub fn piece_of(&self, triangle: u32) -> usize {
        self.pieces.partition_point(|piece| piece.triangles.end <= triangle as usize)
    }

    /// The object that a triangle is of, and its index there. A patch goes with the first object.
    pub fn source(&self, triangle: u32) -> (ObjectId, u32) {
        let piece = self.pieces.get(self.piece_of(triangle));
        piece.map_or((self.id, triangle), |piece| (piece.alone.id, triangle - piece.triangles.start as u32))
    }

    /// The object that a facet of one of its bodies is of.
    #[inline]
    pub fn object(&self, body: &Body, facet: usize) -> ObjectId {
        if self.pieces.is_empty() { self.id } else { self.source(body.sources(facet)[0]).0 }
    }

    /// The face of its object that a facet of one of its bodies is in, counting from 1. A patch has 0.
    pub fn face(&self, body: &Body, facet: usize) -> u32 {
        if body.facets[facet].origin == Origin::Given { self.face_of(body.sources(facet)[0], body.is_back) } else { 0 }
    }

    /// The face of its object that one side of a triangle is in, counting from 1.
    pub fn face_of(&self, triangle: u32, is_back: bool) -> u32 {
        let alone = self.pieces.get(self.piece_of(triangle)).map_or(self, |piece| &piece.alone);
        let faces = alone.prepared.mesh.face_table();
        let fronts = if is_back && self.prepared.skin == Skin::TwoSided { faces.count } else { 0 };
        fronts + faces.of(self.source(triangle).1).max(1)
    }

    /// The numbers of the bodies that have facets of one of its objects.
    pub fn bodies_of(&self, id: ObjectId) -> impl Iterator<Item = usize> {
        let numbers = self.find(id).map(|index| &self.pieces[index].bodies);
        let all = 0..if numbers.is_some() { 0 } else { self.prepared.bodies.len() };
        numbers.into_iter().flatten().copied().chain(all)
    }

    /// The triangles of one of its objects.
    pub fn triangles_of(&self, id: ObjectId) -> Range<usize> {
        self.find(id).map_or(0..self.prepared.mesh.triangles().len(), |index| self.pieces[index].triangles.clone())
    }

    /// What was found in one of its objects.
    pub fn findings(&self, id: ObjectId) -> Findings {
        let Some(index) = self.find(id) else { return self.prepared.findings[0] };
        let Findings { welded_vertices, flat_triangles, .. } = self.pieces[index].alone.prepared.findings[0];
        Findings { welded_vertices, flat_triangles, ..self.prepared.findings[index] }
    }

    /// What joining takes, beside its pieces.
    pub(super) fn joined_bytes(&self) -> usize {
        let own = || self.prepared.bytes() + self.prepared.mesh.bytes() + size_of_val(&self.pieces[..]);
        if self.pieces.is_empty() { 0 } else { own() }
    }

    fn find(&self, id: ObjectId) -> Option<usize> {
        self.pieces.binary_search_by_key(&id, |piece| piece.alone.id).ok()
    }
}

/// A joined mesh with the faces of its `pieces`, numbered anew so that no two pieces share one.
fn with_faces_of<'a>(joined: Mesh, pieces: impl Iterator<Item = &'a Mesh> + Clone) -> Result<Mesh> {
    if pieces.clone().all(|mesh| mesh.faces().is_empty()) {
        return Ok(joined);
    }
    let triangles = pieces.enumerate().flat_map(|(piece, mesh)| {
        (0..mesh.triangles().len() as u32).map(move |triangle| (piece, mesh.face_table(), triangle))
    });
    let mut numbers = FxHashMap::default();
    let faces =
        triangles.clone().map(|(piece, faces, triangle)| match (faces.of(triangle), numbers.len() as u32 + 1) {
            (0, _) => 0,
            (face, next) => *numbers.entry((piece, face)).or_insert(next),
        });
    joined.with_scaled_faces(
        faces.collect(),
        numbers.len(),
        triangles.map(|(_, faces, triangle)| faces.scale(triangle)),
    )
}
