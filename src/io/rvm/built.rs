//! What came of building one shape.

use crate::io::Shape;
use crate::mesh::Mesh;

pub(super) const OUT_OF_RANGE: &str = "one of its numbers is out of range or not finite";

#[derive(Clone)]
pub(super) enum Built {
    Solid(Solid),
    NoArea,
    Failed(&'static str),
}

#[derive(Clone)]
pub(super) struct Solid {
    pub shape: Shape,
    /// How far it has to be moved along z to stand where the file means.
    pub lift: f64,
    /// About how far it extends from its origin.
    pub extent: f64,
    /// Whether it is one face of a solid that has no thickness.
    pub is_sheet: bool,
}

impl Built {
    pub fn mesh(mesh: Option<Mesh>, is_sheet: bool) -> Self {
        let Some(mesh) = mesh else { return Self::NoArea };
        let extent = mesh.vertices().as_flattened().iter().fold(0.0, |most, x| x.abs().max(most));
        Self::Solid(Solid { shape: Shape::Mesh(mesh), lift: 0.0, extent, is_sheet })
    }
}
