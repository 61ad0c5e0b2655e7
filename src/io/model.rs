//! What a file holds, whatever its format.

use std::path::PathBuf;

use crate::geometry::Transform;
use crate::mesh::Mesh;

/// The surfaces in one file. There is at least one object, and each has at least one triangle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub objects: Vec<Item>,
    /// Metres in one of the file's units, where the format fixes it.
    pub unit: Option<f64>,
    /// Whether the format fixes Y as the upward axis.
    pub y_up: bool,
    pub warnings: Vec<String>,
    /// The files that were read: the model's own, then its buffers.
    pub files: Vec<PathBuf>,
}

/// One object. Instances share their mesh.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub name: String,
    pub mesh: Mesh,
    pub transform: Transform,
}

impl Item {
    /// An object that stands where its vertices are.
    pub(super) fn in_place(name: String, mesh: Mesh) -> Self {
        Self { name, mesh, transform: Transform::IDENTITY }
    }
}

impl Model {
    /// A model in a format that fixes neither the unit nor the upward axis.
    pub(super) fn of(objects: Vec<Item>) -> Self {
        Self { objects, ..Self::default() }
    }
}
