//! Distance fields as handles of their own.

mod handle;

use std::path::Path;

use glam::DVec3;

pub use self::handle::{Contour, Field, Voxels};
use super::Grid;
use super::load::y_to;
use super::results::{DEFAULT_CELLS, lattice};
use crate::error::{Error, Result};
use crate::field::Solid;
use crate::field::adaptive::{Adaptive, Traits};
use crate::io::{Group, MeshFormat, colour, read_field, write_mesh};
use crate::margins::fields::CONTOUR_OF_AREA;
use crate::mesh::Mesh;
use crate::scene::{Object, ObjectId, Role, within};
use crate::takeoff::solids::Combined;
use crate::work::try_with_capacity;

/// What a [`Field`] is made of. Start from the default and change what you need.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldOptions {
    /// The solid, unless objects are chosen. The default is the positive one.
    pub solid: Solid,
    /// Objects or zones whose union is taken, whatever their roles. An open piece brings those that it is joined with.
    pub objects: Vec<ObjectId>,
    /// The size of the smallest cells. `None` takes the grid's, or else 1/256 of the field's longest side.
    pub cell_size: Option<f64>,
}

impl Default for FieldOptions {
    fn default() -> Self {
        Self { solid: Solid::Positive, objects: Vec::new(), cell_size: None }
    }
}

impl Grid {
    /// The field of a solid of the computed model, or of some of its objects. It is independent of the grid, whose
    /// unit, number of threads and memory limit it keeps. A sheet counts as surface with no inside.
    pub fn field(&self, options: &FieldOptions) -> Result<Field> {
        self.results()?;
        within("cell size", options.cell_size.unwrap_or(1.0), 1e-12..=1e12)?;
        if !options.objects.is_empty() && options.solid != Solid::Positive {
            return Err(Error::InvalidArgument("a field is of a solid or of chosen objects; give only one".into()));
        }
        let part = |&id| {
            self.scene.get(id)?;
            let why = || format!("{} is a band, which has no surface; use a box zone", self.scene.label(id));
            self.world.placed(id).ok_or_else(|| Error::InvalidArgument(why()))
        };
        let parts = options.objects.iter().map(part).collect::<Result<Vec<_>>>()?;
        let cell = match (options.cell_size, self.settings.cells) {
            (None, Some(_)) => Some(lattice(&self.world, &self.settings)?.cell.min_element()),
            (cell, _) => cell,
        };
        let field = self.run(|task| {
            let Combined { faces, gap, .. } = if parts.is_empty() {
                Combined::of(&self.world, options.solid, task)?
            } else {
                Combined::of_parts(parts.into_iter(), 0.9, task)?
            };
            // An empty field must not make what it is combined with any finer.
            let longest = if faces.is_empty() { 1e12 } else { faces.mesh.bounds().size().max_element() };
            let cell = cell.unwrap_or((longest / DEFAULT_CELLS).max(1e-12));
            Adaptive::new(faces, Traits { cell, gap, lost_area: 0.0, is_contour: false }, task)
        })?;
        Ok(Field::new(field, self))
    }

    /// Reads what [`Field::save`] wrote, in this grid's unit and with its threads and memory limit. The grid is not
    /// changed, and needs no compute.
    pub fn load_field(&self, path: impl AsRef<Path>) -> Result<Field> {
        self.run(|task| read_field(path.as_ref(), self.settings.unit, task)).map(|field| Field::new(field, self))
    }

    /// Adds a field's contour as an object or a zone. It is refused if the cells are so large that the contour's area
    /// is more than 2% off.
    pub fn add_field(&mut self, field: &Field, role: Role) -> Result<ObjectId> {
        field.check_unit(self.settings.unit)?;
        if field.inner.faces.is_empty() {
            return Err(Error::InvalidGeometry("the field is empty, so there is no object to add".into()));
        }
        let (mesh, area) = self.run(|task| field.inner.contour(task))?;
        let off = ((area - field.area()).abs() + field.lost_area()) / (field.area() + field.lost_area());
        if off > CONTOUR_OF_AREA {
            return Err(Error::Limit(format!(
                "the field's contour is {:.1}% off its area and the limit is {}%, since parts or gaps are too thin for \
                 its cells; make the field with a smaller cell size",
                100.0 * off,
                100.0 * CONTOUR_OF_AREA
            )));
        }
        self.add(Object::mesh(mesh).with_role(role))
    }

    /// Writes named meshes, such as a field's contour, in the manner of [`export`](Self::export). It needs no compute.
    pub fn export_meshes(&self, path: impl AsRef<Path>, meshes: &[(String, Mesh)]) -> Result<()> {
        let path = path.as_ref();
        let to_y = (MeshFormat::from_path(path)? == MeshFormat::Glb).then(|| y_to(self.settings.up).transpose());
        self.inputs.check(path)?;
        let turned = |corner: DVec3| to_y.map_or(corner, |turn| turn * corner).to_array();
        let group = |(name, mesh): &(String, Mesh)| {
            let mut triangles = try_with_capacity(mesh.triangles().len(), "the export")?;
            triangles.extend((0..mesh.triangles().len()).map(|triangle| mesh.corners(triangle).map(turned)));
            Ok(Group { name: name.clone(), colour: colour::PAINTED, triangles })
        };
        write_mesh(path, &meshes.iter().map(group).collect::<Result<Vec<_>>>()?, self.settings.unit, true)
    }
}
