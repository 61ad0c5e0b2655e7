//! An object made ready to be measured: prepared bodies, and a rigid placement for them.
//!
//! A transform is split into a stretch, which goes into the bodies, and a rigid motion that may mirror. Instances
//! with the same stretch share their bodies, and lengths are the same in a part's coordinates as in the model's.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use super::margins::Margins;
use super::{Object, ObjectId, Role, Settings, Shape};
use crate::geometry::{Aabb, Mapped, Plane, Ray, vector_area};
use crate::margins::{EDGE_ON_COSINE, NOISE_OF_COORDINATE, RIGID, ROUND_OFF};
use crate::mesh::{Congruence, Prepared, Revolution, Rounding, Skin};

/// A rigid motion and its inverse.
#[derive(Debug, PartialEq)]
pub(super) struct Placement {
    pub to_world: DAffine3,
    pub to_local: DAffine3,
}

#[derive(Debug)]
pub(crate) struct Part {
    pub id: ObjectId,
    pub role: Role,
    pub prepared: Arc<Prepared>,
    /// The true area of its faces as placed.
    pub gross: f64,
    /// The equations of a curved primitive, whose bodies are only its facets.
    pub curved: Option<Curved>,
    /// Whether its facets are taken as given.
    pub(super) faceted: bool,
    /// What is stated for it or shows in its transform, beside what its bodies have.
    pub rounding: Rounding,
    /// The objects that it is joined from. It is empty if it is one object.
    pub pieces: Vec<Piece>,
    /// For a copy of another mesh, the box around its own in the model, which is tighter than the original's when turned.
    pub(super) extent: Option<Box<Aabb>>,
    /// `None` where the part's coordinates are the model's.
    pub(super) placement: Option<Arc<Placement>>,
    pub(super) margins: Margins<Part>,
}

/// One object in a joined part.
#[derive(Debug)]
pub(crate) struct Piece {
    /// The object as it would stand by itself.
    pub alone: Arc<Part>,
    /// Its triangles in the joined mesh.
    pub triangles: Range<usize>,
    /// Their true area.
    pub area: f64,
    /// The numbers of the bodies that have any of them.
    pub(super) bodies: Vec<usize>,
}

/// A curved primitive in its part's coordinates.
#[derive(Debug)]
pub(crate) struct Curved {
    solid: Arc<Revolution>,
    scale: f64,
    /// How far its facets can lie from those of an equal primitive.
    pub facet_error: f64,
}

/// The bodies that an object gets from the mesh cache.
#[derive(Debug)]
pub(super) struct Source {
    pub prepared: Arc<Prepared>,
    /// Set if they were prepared from another mesh, of which the object's is a copy.
    pub copy: Option<Congruence>,
}

/// The key of the mesh cache: the same for objects that can share their bodies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct MeshKey {
    mesh: usize,
    skin: Skin,
    /// A primitive's dimensions, then the stretch in single precision.
    numbers: Vec<u64>,
}

impl MeshKey {
    pub fn of(object: &Object) -> Self {
        let mut numbers = if let Shape::Curved(solid) = &object.shape { solid.key() } else { Vec::new() };
        let entries = stretch(object).into_iter().flat_map(|stretch| stretch.to_cols_array());
        numbers.extend(entries.map(|x| u64::from((x as f32).to_bits())));
        Self { mesh: object.as_mesh().map_or(0, |mesh| mesh.identity()), skin: object.skin(), numbers }
    }
}

/// What is left of the object's transform when a rigid motion is taken out by Gram-Schmidt, unless that is nothing.
pub(super) fn stretch(object: &Object) -> Option<DMat3> {
    let matrix = object.transform().0.matrix3;
    if (matrix.transpose() * matrix).abs_diff_eq(DMat3::IDENTITY, RIGID) {
        return None;
    }
    let x = matrix.x_axis.normalize();
    let y = matrix.y_axis.reject_from_normalized(x).normalize();
    let z = x.cross(y) * matrix.determinant().signum();
    let upper = DMat3::from_cols(x, y, z).transpose() * matrix;
    let clean =
        |column: DVec3| column.map(|entry| if entry.abs() < column.length() * RIGID / 2.0 { 0.0 } else { entry });
    Some(DMat3::from_cols(clean(upper.x_axis), clean(upper.y_axis), clean(upper.z_axis)))
}

/// A placement of the same solid that does not depend on how it was turned about its own axis. Primitives that share
/// an axis and a radius then share their facets' planes, instead of weaving in and out of each other.
fn unrolled(placement: DAffine3, solid: &Revolution) -> DAffine3 {
    let axis = if solid.is_sphere() { DVec3::Z } else { placement.matrix3.z_axis.normalize() };
    // The small offsets break ties between axes, so that rounding does not.
    let across = DVec3::AXES[(axis.abs() + DVec3::new(0.0, 0.013, 0.029)).min_position()]
        .reject_from_normalized(axis)
        .normalize();
    if solid.is_whole() {
        DAffine3::from_cols(across, axis.cross(across), axis, placement.translation)
    } else {
        placement
    }
}

impl Part {
    pub(super) fn new(id: ObjectId, object: &Object, source: &Source, settings: &Settings) -> Self {
        let (given, prepared) = (object.transform().0, Arc::clone(&source.prepared));
        let to_world = prepared.stretch.map_or(given, |stretch| given * DAffine3::from_mat3(stretch.inverse()));
        let to_world = if let Shape::Curved(solid) = &object.shape { unrolled(to_world, solid) } else { to_world };
        let to_world = source.copy.map_or(to_world, |copy| to_world * copy.motion);
        let moved =
            to_world.translation != DVec3::ZERO || !to_world.matrix3.abs_diff_eq(DMat3::IDENTITY, NOISE_OF_COORDINATE);
        let (gross, curved) = match &object.shape {
            Shape::Curved(solid) => {
                let scale = prepared.stretch.map_or(1.0, |stretch| stretch.determinant().cbrt());
                let curved =
                    Curved { solid: solid.clone(), scale, facet_error: solid.facet_error(settings.faceting()) * scale };
                (solid.area() * scale * scale, Some(curved))
            }
            _ => {
                let surplus = source.copy.map_or(0.0, |copy| copy.area * prepared.skin.sides() - prepared.gross);
                (prepared.gross_under(&to_world.matrix3) + surplus, None)
            }
        };
        Self {
            id,
            role: object.role(),
            prepared,
            gross,
            curved,
            faceted: settings.faceted,
            rounding: Rounding::stated(object.rounding())
                .max(Rounding::of_translation(given.translation, &settings.lengths())),
            pieces: Vec::new(),
            extent: source.copy.and(object.as_mesh()).map(|mesh| Box::new(mesh.bounds().mapped(Some(&given)))),
            placement: moved.then(|| Arc::new(Placement { to_world, to_local: to_world.inverse() })),
            margins: Margins::default(),
        }
    }

    /// Of a mesh in the model's coordinates that was joined from `pieces`.
    pub(super) fn of_pieces(prepared: Arc<Prepared>, pieces: Vec<Piece>) -> Self {
        let Self { id, role, faceted, .. } = *pieces[0].alone;
        let (gross, rounding, margins) = (prepared.gross, Rounding::default(), Margins::default());
        Self {
            id,
            role,
            prepared,
            gross,
            curved: None,
            faceted,
            rounding,
            pieces,
            extent: None,
            placement: None,
            margins,
        }
    }

    /// From the part's coordinates to the model's, unless they are the same.
    pub fn to_world(&self) -> Option<&DAffine3> {
        self.placement.as_ref().map(|placement| &placement.to_world)
    }

    /// Whether the placement mirrors, so that corners run the other way round in the model.
    pub fn is_mirrored(&self) -> bool {
        self.to_world().is_some_and(|map| map.matrix3.determinant() < 0.0)
    }

    /// The gross area of one face of a part that is one object. It goes through all the triangles.
    pub fn face_gross(&self, face: u32) -> f64 {
        let is_in = |&index: &usize| [false, true].map(|is_back| self.face_of(index as u32, is_back)).contains(&face);
        let triangles = (0..self.prepared.mesh.triangles().len()).filter(is_in);
        triangles.fold(0.0, |sum, index| sum + self.prepared.triangle_area(index)) * self.weight()
    }

    /// The gross area over that of the triangles, for a method that cannot tell one face from another.
    pub fn mean_scale(&self) -> f64 {
        let Prepared { mesh, skin, .. } = &*self.prepared;
        if mesh.face_areas().is_empty() {
            return 1.0;
        }
        let areas = (0..mesh.triangles().len()).map(|index| vector_area(self.prepared.triangle(index)).length());
        self.gross / (areas.sum::<f64>() * skin.sides()).max(f64::MIN_POSITIVE)
    }

    /// What the facets' areas are multiplied by, for the little that the placement is not rigid or the copy not exact.
    pub fn weight(&self) -> f64 {
        if self.prepared.gross > 0.0 { self.gross / self.prepared.gross } else { 1.0 }
    }
}

impl Curved {
    /// Whether a facet in this plane is part of a flat end: one across the axis, or one through it.
    pub fn is_cap(&self, plane: &Plane) -> bool {
        let along_axis = plane.normal.z.abs();
        along_axis > 1.0 - ROUND_OFF || (along_axis < EDGE_ON_COSINE && plane.offset.abs() < self.facet_error)
    }

    pub fn contains(&self, point: DVec3) -> bool {
        self.solid.contains(point / self.scale)
    }

    /// The point of the surface that is nearest to `point`, and the outward normal there.
    pub fn nearest(&self, point: DVec3) -> (DVec3, DVec3) {
        let (nearest, normal) = self.solid.nearest(point / self.scale);
        (nearest * self.scale, normal)
    }

    /// How many smooth faces it lies behind.
    pub fn face_count(&self) -> usize {
        self.solid.face_count()
    }

    /// The signed distance to one face, carried on past its edges, and the gradient of that distance.
    pub fn face(&self, face: usize, point: DVec3) -> (f64, DVec3) {
        let (distance, gradient) = self.solid.face(face, point / self.scale);
        (distance * self.scale, gradient)
    }

    /// Visits each crossing of the surface between two distances along a ray, with the outward normal there.
    pub fn cast(&self, ray: &Ray, from: f64, to: f64, mut visit: impl FnMut(f64, DVec3)) {
        let scaled = Ray::new(ray.origin() / self.scale, ray.direction());
        self.solid
            .cast(&scaled, from / self.scale, to / self.scale, |distance, normal| visit(distance * self.scale, normal));
    }
}
