//! One object as the host describes it.

use std::fmt;
use std::sync::Arc;

use glam::{DMat3, DVec3};

use super::{AssemblyPath, Attributes};
use crate::error::{Error, Result};
use crate::geometry::{Aabb, MAX_COORDINATE, Transform};
use crate::margins::SIMILAR;
use crate::mesh::{Geometry, Mesh, Primitive, Revolution, Skin};

/// Names an object or a zone within one grid. Ids count up from 1 and are never reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub u64);

impl fmt::Display for ObjectId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Names a coating within one grid. Ids count up from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CoatingId(pub u64);

impl fmt::Display for CoatingId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// What an object does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// It is painted, and hides what it covers.
    #[default]
    Positive,
    /// It is not painted, but hides what it covers.
    Negative,
    /// It is neither painted nor hides. It marks a volume whose paint area can be asked for.
    Zone,
    /// It is left out for now, and keeps its id, rank, name and coating for when it gets another role.
    Absent,
    /// It stops air, as a manhole's cover does, but is neither painted nor hides. It may be an open sheet.
    Closure,
}

impl Role {
    /// Whether it is material: positive or negative.
    pub(crate) fn hides(self) -> bool {
        matches!(self, Self::Positive | Self::Negative)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Mesh(Mesh),
    Curved(Arc<Revolution>),
    /// Everything between two heights along the up axis.
    Band {
        low: f64,
        high: f64,
    },
}

/// A shape with a name, a role and a place. It starts out unnamed, positive, solid and where its shape is.
#[derive(Clone, Debug)]
pub struct Object {
    pub(crate) shape: Shape,
    name: String,
    assembly: AssemblyPath,
    attributes: Attributes,
    role: Role,
    skin: Skin,
    transform: Transform,
    rounding: f64,
}

impl Object {
    /// An object made of triangles. Objects made from clones of one mesh share its storage and its preparation.
    pub fn mesh(mesh: Mesh) -> Self {
        Self::new(Shape::Mesh(mesh))
    }

    /// An object given by its dimensions. Impossible ones are refused by name.
    pub fn primitive(primitive: Primitive) -> Result<Self> {
        Ok(Self::new(match primitive.geometry()? {
            Geometry::Flat(mesh) => Shape::Mesh(mesh),
            Geometry::Curved(solid) => Shape::Curved(Arc::new(solid)),
        }))
    }

    /// A zone that is the box between two opposite corners.
    pub fn box_zone(a: [f64; 3], b: [f64; 3]) -> Result<Self> {
        Ok(Self::mesh(Mesh::cuboid(a, b)?).with_role(Role::Zone))
    }

    /// A zone that holds everything between two heights along the up axis. Either may be infinite.
    pub fn band_zone(low: f64, high: f64) -> Result<Self> {
        if low.partial_cmp(&high).is_none_or(|order| order.is_ge()) {
            return Err(Error::InvalidGeometry(format!(
                "a band from {low:?} to {high:?} is empty; give the lower height first"
            )));
        }
        let [low, high] = [low, high].map(|height| height.clamp(-4.0 * MAX_COORDINATE, 4.0 * MAX_COORDINATE));
        Ok(Self::new(Shape::Band { low, high }).with_role(Role::Zone))
    }

    /// With a name for reports and warnings.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// With a place in an assembly, by whose names patterns can choose it.
    pub fn with_assembly(self, assembly: AssemblyPath) -> Self {
        Self { assembly, ..self }
    }

    /// With attributes for reports and patterns, instead of any earlier ones.
    pub fn with_attributes(self, attributes: Attributes) -> Self {
        Self { attributes, ..self }
    }

    /// With another role.
    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Declared a solid or a sheet.
    pub fn with_skin(self, skin: Skin) -> Self {
        Self { skin, ..self }
    }

    /// Placed by `transform`, instead of any earlier one. A mirror image still faces outward.
    /// A curved primitive can be scaled only equally in all directions.
    pub fn with_transform(self, transform: Transform) -> Self {
        Self { transform, ..self }
    }

    /// With coordinates that are known to have been rounded to multiples of `step`, a length in the model's unit after
    /// the transform. Rounding that shows in the coordinates is found without this.
    pub fn with_rounding(self, step: f64) -> Self {
        Self { rounding: step, ..self }
    }

    /// Its name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The assemblies that it stands in.
    pub fn assembly(&self) -> &AssemblyPath {
        &self.assembly
    }

    /// Its attributes.
    pub fn attributes(&self) -> &Attributes {
        &self.attributes
    }

    /// Its role.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Whether it was declared a solid or a sheet. A scan that encloses no solid is a sheet, unless it is a zone.
    pub fn skin(&self) -> Skin {
        let is_open_scan = || self.as_mesh().and_then(Mesh::scan).is_some_and(|scan| !scan.is_solid);
        if self.skin == Skin::Solid && self.role != Role::Zone && is_open_scan() { Skin::OneSided } else { self.skin }
    }

    /// What places its shape in the model.
    pub fn transform(&self) -> Transform {
        self.transform
    }

    /// The step that its coordinates were said to be rounded to, or zero.
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// Its triangles, unless it is a curved primitive or a band.
    pub fn as_mesh(&self) -> Option<&Mesh> {
        if let Shape::Mesh(mesh) = &self.shape { Some(mesh) } else { None }
    }

    /// How many faces it has. They count from 1: those of its [mesh](Mesh::with_faces) or its [`Primitive`], and a mesh
    /// without any is one face. A two-sided sheet has twice as many, first the fronts and then the backs in that order.
    pub fn face_count(&self) -> u32 {
        match &self.shape {
            Shape::Mesh(mesh) => mesh.face_table().count * self.skin.sides() as u32,
            Shape::Curved(solid) => solid.face_areas().count() as u32,
            Shape::Band { .. } => 0,
        }
    }

    /// With the geometry of another object: its shape, skin, transform and rounding.
    pub(crate) fn with_geometry(self, other: Self) -> Self {
        let Self { name, assembly, attributes, role, .. } = self;
        Self { name, assembly, attributes, role, ..other }
    }

    /// Refuses what no method could measure.
    pub(crate) fn validate(&self) -> Result<()> {
        let refuse = |message: &str| Err(Error::InvalidGeometry(message.into()));
        self.transform.validate()?;
        super::within("object's rounding", self.rounding, 0.0..=1e12)?;
        let bounds = match &self.shape {
            Shape::Band { .. }
                if !matches!(self.role, Role::Zone | Role::Absent) || self.transform != Transform::IDENTITY =>
            {
                return refuse("a height band can only be a zone, and takes no transform; use a box instead");
            }
            Shape::Curved(_) if !is_similarity(&self.transform.0.matrix3) => {
                return refuse(
                    "a curved primitive cannot be stretched or sheared; change its dimensions, or use a mesh",
                );
            }
            Shape::Curved(_) if self.skin != Skin::Solid => {
                return refuse("a curved primitive is always a solid; use a mesh for a sheet");
            }
            _ if self.role == Role::Zone && self.skin != Skin::Solid => {
                return refuse("a sheet has no inside, so it cannot be a zone");
            }
            Shape::Band { .. } => Aabb::EMPTY,
            Shape::Mesh(mesh) => mesh.bounds(),
            Shape::Curved(solid) => Aabb::around([DVec3::ZERO]).padded(solid.radius),
        };
        let farthest = bounds.transformed(&self.transform.0).magnitude();
        if farthest > MAX_COORDINATE * 1.001 {
            return refuse(&format!(
                "the transform takes the object out to {farthest:e}; coordinates must be within ±{MAX_COORDINATE:e}"
            ));
        }
        Ok(())
    }

    fn new(shape: Shape) -> Self {
        let (role, skin, transform) = (Role::Positive, Skin::Solid, Transform::IDENTITY);
        let (name, assembly, attributes) = Default::default();
        Self { shape, name, assembly, attributes, role, skin, transform, rounding: 0.0 }
    }
}

/// Whether a matrix keeps angles, to within single precision.
fn is_similarity(matrix: &DMat3) -> bool {
    (matrix.transpose() * *matrix / matrix.x_axis.length_squared()).abs_diff_eq(DMat3::IDENTITY, SIMILAR)
}
