//! A host's triangles, checked and otherwise untouched.

use std::sync::Arc;

use glam::DVec3;

use super::Scan;
use super::faces::{self, Faces, NO_FACES};
use crate::error::{Error, Result};
use crate::geometry::{Aabb, MAX_COORDINATE, vector_area};
use crate::work::check_headroom;

/// Triangles, counter-clockwise seen from outside. They may be dirty: unwelded, cracked, open or inside out.
///
/// A clone shares the buffers. Objects made from clones of one mesh are instances: the mesh is stored and
/// prepared once.
#[derive(Clone, Debug)]
pub struct Mesh(Arc<Buffers>);

#[derive(Clone, Debug)]
struct Buffers {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    bounds: Aabb,
    faces: Option<Arc<Faces>>,
    scan: Option<Box<Scan>>,
    is_exact: bool,
}

impl Mesh {
    /// The most triangles in one mesh.
    pub const MAX_TRIANGLES: usize = 1 << 28;
    /// The most vertices in one mesh.
    pub const MAX_VERTICES: usize = 3 * Self::MAX_TRIANGLES;

    /// Takes the buffers, once every coordinate is found finite and within ±10¹², and every index in range.
    pub fn new(vertices: Vec<[f64; 3]>, triangles: Vec<[u32; 3]>) -> Result<Self> {
        Self::check_counts(vertices.len(), triangles.len())?;
        Self::check_coordinates(&vertices)?;
        let count = vertices.len();
        if let Some(index) = triangles.iter().position(|&[a, b, c]| a.max(b).max(c) as usize >= count) {
            return Err(Error::InvalidGeometry(format!(
                "triangle {index} has the indices {:?} but there are {count} vertices; indices count from 0",
                triangles[index]
            )));
        }
        let bounds = Aabb::around(vertices.iter().map(|&vertex| vertex.into()));
        Ok(Self(Arc::new(Buffers { vertices, triangles, bounds, faces: None, scan: None, is_exact: false })))
    }

    /// The box between two opposite corners.
    pub fn cuboid(a: [f64; 3], b: [f64; 3]) -> Result<Self> {
        let ends = |axis: usize| if a[axis] <= b[axis] { [a[axis], b[axis]] } else { [b[axis], a[axis]] };
        let vertices = (0..8).map(|corner| [0, 1, 2].map(|axis| ends(axis)[corner >> axis & 1])).collect();
        let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        Self::new(vertices, faces.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect())
    }

    /// With the face of the host's B-rep that each triangle belongs to, counting from 1, in place of any earlier ones.
    /// The facets of one face are a smooth surface at any angle.
    ///
    /// `areas` are the true areas of faces 1, 2 and so on, in the mesh's own coordinates. Each face's gross, paint and
    /// hidden areas are then scaled by the ratio of its true area to its triangles', which has to be from 0.5 to 3. A
    /// transform keeps that ratio. A number that no triangle has takes the area 0.
    ///
    /// If the mesh has clones, they stay as they are and the buffers are copied.
    pub fn with_faces(self, faces: Vec<u32>, areas: Option<Vec<f64>>) -> Result<Self> {
        Faces::check(&faces, areas.as_deref(), self.triangle_areas())?;
        self.with_known_faces(faces, areas.unwrap_or_default())
    }

    /// The face of each triangle, or nothing if no faces were given.
    pub fn faces(&self) -> &[u32] {
        &self.face_table().numbers
    }

    /// The true area of each face, or nothing if none were given.
    pub fn face_areas(&self) -> &[f64] {
        &self.face_table().areas
    }

    /// The vertices as they were given.
    pub fn vertices(&self) -> &[[f64; 3]] {
        &self.0.vertices
    }

    /// The triangles as they were given.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.0.triangles
    }

    /// Refuses absurd counts, before anything is read or allocated for them.
    pub(crate) fn check_counts(vertices: usize, triangles: usize) -> Result<()> {
        for (count, limit, what) in
            [(vertices, Self::MAX_VERTICES, "vertices"), (triangles, Self::MAX_TRIANGLES, "triangles")]
        {
            if count > limit {
                return Err(Error::Limit(format!(
                    "{count} {what} are more than the {limit} that one mesh may have; check the count, or split the mesh"
                )));
            }
        }
        Ok(())
    }

    pub(super) fn check_coordinates(vertices: &[[f64; 3]]) -> Result<()> {
        if let Some(index) = vertices.iter().position(|vertex| !vertex.iter().all(|x| x.abs() <= MAX_COORDINATE)) {
            let [x, y, z] = vertices[index];
            return Err(Error::InvalidGeometry(format!(
                "vertex {index} is ({x:?}, {y:?}, {z:?}); coordinates must be finite and within ±{MAX_COORDINATE:e}"
            )));
        }
        Ok(())
    }

    /// Like [`with_faces`](Self::with_faces), for faces that need no check.
    pub(super) fn with_known_faces(mut self, faces: Vec<u32>, areas: Vec<f64>) -> Result<Self> {
        if Arc::strong_count(&self.0) > 1 {
            check_headroom(self.bytes(), "a copy of the mesh")?;
        }
        let faces = Faces::new(faces, areas, self.triangle_areas())?;
        Arc::make_mut(&mut self.0).faces = Some(faces.into());
        Ok(self)
    }

    /// With faces whose triangles were taken from other meshes, and keep the `scales` that they had there. Only the
    /// first `count` faces get a true area.
    pub(crate) fn with_scaled_faces(
        self,
        faces: Vec<u32>,
        count: usize,
        scales: impl Iterator<Item = f64>,
    ) -> Result<Self> {
        let areas = faces::sums(&faces, count, self.triangle_areas().zip(scales).map(|(area, scale)| area * scale))?;
        self.with_known_faces(faces, areas)
    }

    #[inline]
    pub(crate) fn face_table(&self) -> &Faces {
        self.0.faces.as_deref().unwrap_or(&NO_FACES)
    }

    fn triangle_areas(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.triangles().len()).map(|triangle| vector_area(self.corners(triangle)).length())
    }

    /// A mesh that has no clones yet, with what is known of the point cloud that it was made of.
    pub(super) fn with_scan(mut self, scan: Option<Scan>) -> Self {
        if let Some(buffers) = Arc::get_mut(&mut self.0) {
            buffers.scan = scan.map(Box::new);
        }
        self
    }

    /// A mesh that has no clones yet, stated to have been computed and never rounded.
    #[cfg(feature = "ocx")]
    pub(crate) fn exact(mut self) -> Self {
        if let Some(buffers) = Arc::get_mut(&mut self.0) {
            buffers.is_exact = true;
        }
        self
    }

    /// Whether round numbers among its coordinates are known to be the design's.
    pub(super) fn is_exact(&self) -> bool {
        self.0.is_exact
    }

    pub(crate) fn scan(&self) -> Option<Scan> {
        self.0.scan.as_deref().copied()
    }

    #[inline(always)]
    pub(crate) fn corners(&self, triangle: usize) -> [DVec3; 3] {
        let ([a, b, c], vertices) = (self.0.triangles[triangle], &self.0.vertices);
        [vertices[a as usize].into(), vertices[b as usize].into(), vertices[c as usize].into()]
    }

    /// The box around the vertices, also those that no triangle uses.
    pub(crate) fn bounds(&self) -> Aabb {
        self.0.bounds
    }

    /// The same for all clones of a mesh, and for no other mesh while one of them lives.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Buffers>() + size_of_val(self.vertices()) + size_of_val(self.triangles()) + self.face_table().bytes()
    }
}
