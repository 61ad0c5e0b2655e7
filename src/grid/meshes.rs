//! Point clouds, and making meshes lighter or more even.

use super::Grid;
use crate::error::{Error, Result};
use crate::mesh::{self, Mesh, Skin};
use crate::takeoff::{Warning, WarningKind};

impl Grid {
    /// The surface of a point cloud, such as a laser scan, for [`Object::mesh`](crate::Object::mesh). Each point has a
    /// normal of any length that points into the air.
    ///
    /// The surface ends where the points end. An object of it is a sheet if the points enclose no solid, and has
    /// [`warnings`](Self::warnings) for that and for open borders, noise, strays and parts too thin for the points.
    /// Points that have no normals or describe no surface are refused. The grid is not changed.
    pub fn mesh_cloud(&self, points: &[[f64; 3]], normals: &[[f64; 3]]) -> Result<Mesh> {
        self.run(|task| mesh::mesh_cloud(points, normals, task))
    }

    /// What is in doubt about the objects that are scans.
    pub(super) fn scan_warnings(&self) -> impl Iterator<Item = Warning> {
        let scans = self.objects().filter_map(|(id, object)| Some((id, object, object.as_mesh()?.scan()?)));
        scans.flat_map(|(id, object, scan)| {
            let metres = object.transform().0.matrix3.determinant().abs().cbrt() * self.settings.unit;
            let (doubts, label) = (scan.doubts(metres, object.skin() != Skin::Solid), self.scene.label(id));
            let warning = move |doubt| Warning {
                object: Some(id),
                ..Warning::general(WarningKind::Scan, format!("{label} {doubt}"))
            };
            doubts.into_iter().map(warning)
        })
    }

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
        self.run(|task| {
            let even = edge.map_or(Ok(mesh.clone()), |edge| mesh::remesh(mesh, edge, &lengths, task))?;
            triangles.map_or(Ok(even.clone()), |triangles| mesh::reduce(&even, triangles, &lengths, task))
        })
    }
}
