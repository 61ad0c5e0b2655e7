//! Point clouds, and making meshes lighter or more even.

use super::Grid;
use crate::error::{Error, Result};
use crate::mesh::{self, Mesh};

impl Grid {
    /// A mesh of no more than so many triangles, by collapsing the edges whose quadric error is least.
    ///
    /// The mesh is first repaired as for measuring, but its holes stay open. Each shell keeps its topology, so a closed
    /// one stays closed. Borders and sharp edges are kept, and the result has more triangles than were asked for if
    /// they need more. The grid lends its unit, threads, cancel and memory limit, and is not changed.
    pub fn reduce(&self, mesh: &Mesh, triangles: usize) -> Result<Mesh> {
        self.remesh_and_reduce(mesh, None, Some(triangles))
    }

    /// A mesh of even triangles on the same surface, whose edges are about this long.
    ///
    /// It keeps what [`reduce`](Self::reduce) keeps. Edges stay shorter where the shape is too small or bends too
    /// tightly for them.
    pub fn remesh(&self, mesh: &Mesh, edge_length: f64) -> Result<Mesh> {
        self.remesh_and_reduce(mesh, Some(edge_length), None)
    }

    /// Either or both in one long call, so that no cancel falls between them.
    pub(crate) fn remesh_and_reduce(&self, mesh: &Mesh, edge: Option<f64>, triangles: Option<usize>) -> Result<Mesh> {
        if let Some(edge) = edge.filter(|edge| !(*edge > 0.0 && edge.is_finite())) {
            return Err(Error::InvalidArgument(format!("the edge length is {edge:?}; give a finite length above 0")));
        }
        if triangles == Some(0) {
            return Err(Error::InvalidArgument("a mesh cannot be reduced to 0 triangles; ask for 1 or more".into()));
        }
        let lengths = self.settings.lengths();
        self.run(|job| {
            let even = edge.map_or(Ok(mesh.clone()), |edge| mesh::remesh(mesh, edge, &lengths, job))?;
            triangles.map_or(Ok(even.clone()), |triangles| mesh::reduce(&even, triangles, &lengths, job))
        })
    }
}
