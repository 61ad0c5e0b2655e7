//! What a file holds, whatever its format.

use std::collections::BTreeMap;
use std::path::PathBuf;

use glam::DAffine3;

use crate::geometry::Transform;
use crate::mesh::{Mesh, Primitive};
use crate::scene::{AssemblyPath, Attributes};

/// The surfaces in one file. There is at least one object, and each mesh has at least one triangle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub objects: Vec<Item>,
    /// Metres in one of the file's units, where the format fixes it.
    pub unit: Option<f64>,
    /// Whether the format fixes Y as the upward axis.
    pub y_up: bool,
    /// Where it stands on a map, if the file says.
    pub map: Option<MapPlace>,
    pub warnings: Vec<String>,
    /// For each part that could not be built, a warning that names it and says why.
    pub skipped: Vec<String>,
    /// The files that were read: the model's own, then its buffers.
    pub files: Vec<PathBuf>,
    /// If it is IFC, a digest of its text, by which a later change shows.
    pub ifc_digest: Option<u64>,
}

/// A model's place on a map.
#[derive(Clone, Debug)]
pub(crate) struct MapPlace {
    /// From the model's coordinates to the map's, both in metres.
    pub conversion: DAffine3,
    /// The name of the map's coordinate system, or nothing.
    pub system: String,
}

/// One object. Instances share their mesh.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub name: String,
    pub shape: Shape,
    pub transform: Transform,
    pub assembly: AssemblyPath,
    /// `guid`, `type`, `material` and `profile` where the file has them, and properties under their own names.
    pub attributes: Attributes,
    pub purpose: Purpose,
    /// The step that the file is known to have rounded coordinates to, in its units after the transform, or zero.
    pub rounding: f64,
    /// The number of its record in an IFC file, or zero.
    pub record: u32,
}

/// What an item is made of.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Mesh(Mesh),
    /// Its dimensions are possible ones. If it is curved, the item's transform neither stretches nor shears it.
    Primitive(Primitive),
}

/// What an item stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    #[default]
    Part,
    /// A compartment or a room.
    Space,
    /// A volume that is to be kept clear.
    Obstruction,
    Insulation,
}

/// A value that is written back into a model's file. Measures are in metres.
#[derive(Clone, Debug)]
pub(crate) enum Property {
    Text(String),
    Number(f64),
    Length(f64),
    Area(f64),
    Volume(f64),
}

/// The properties of each element, by the number of its record.
pub(crate) type Sets = BTreeMap<u32, Vec<(&'static str, Property)>>;

impl Item {
    /// A part with no more than a name, that stands where its shape is.
    pub fn new(name: String, shape: Shape) -> Self {
        let (assembly, attributes, purpose) = Default::default();
        Self { name, shape, transform: Transform::IDENTITY, assembly, attributes, purpose, rounding: 0.0, record: 0 }
    }

    /// A part that stands where its vertices are.
    pub(super) fn in_place(name: String, mesh: Mesh) -> Self {
        Self::new(name, Shape::Mesh(mesh))
    }

    pub fn as_mesh(&self) -> Option<&Mesh> {
        if let Shape::Mesh(mesh) = &self.shape { Some(mesh) } else { None }
    }

    /// The mesh of an item that is known to have one.
    #[cfg(test)]
    pub fn mesh(&self) -> &Mesh {
        self.as_mesh().unwrap()
    }
}

impl Model {
    /// A model in a format that fixes neither the unit nor the upward axis.
    pub(super) fn of(objects: Vec<Item>) -> Self {
        Self { objects, ..Self::default() }
    }
}
