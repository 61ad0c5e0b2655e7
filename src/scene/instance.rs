//! An instance: one body at one place in the model.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::part::Placement;
use super::{ObjectId, Part, Role};
use crate::geometry::{Aabb, Mapped, Obb, turned};
use crate::margins::{NOISE_OF_COORDINATE, SQUARE_SINE};
use crate::mesh::{Body, Form, Precision};

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub part: Arc<Part>,
    /// Among the part's bodies.
    pub number: usize,
    /// In the model's coordinates, around all that the body can hide or be hidden by.
    pub bounds: Aabb,
    /// The body's, raised for what its placement adds.
    pub precision: Precision,
    /// What `bounds` holds, in a box along the body's own axes, if that is much tighter.
    turned: Option<Arc<Obb>>,
    /// `None` where the body's coordinates are the model's.
    placement: Option<Arc<Placement>>,
}

impl Instance {
    /// One for each of a part's bodies.
    pub fn all_of(part: &Arc<Part>) -> impl Iterator<Item = Self> {
        (0..part.prepared.bodies.len()).map(move |number| Self::of(part, number))
    }

    /// Of the part's body with this number.
    pub fn of(part: &Arc<Part>, number: usize) -> Self {
        let offset = part.to_world().map_or(0.0, |map| map.translation.abs().max_element());
        let body = &part.prepared.bodies[number];
        let placement = match (body.to_mesh(), part.to_world()) {
            (None, _) => part.placement.clone(),
            (Some(&to_mesh), placed) => {
                let to_world = placed.map_or(to_mesh, |placed| *placed * to_mesh);
                Some(Arc::new(Placement { to_world, to_local: to_world.inverse() }))
            }
        };
        let precision = body.precision.with_noise(offset * NOISE_OF_COORDINATE).with_rounding(part.rounding);
        let mut instance = Self { part: part.clone(), number, bounds: Aabb::EMPTY, precision, turned: None, placement };
        instance.bounds = instance.extent().padded(instance.margin());
        let mut turned = Obb::placed(&body.bounds.padded(instance.margin()), instance.to_world());
        turned.aabb = instance.bounds;
        instance.turned = turned.is_turned().then(|| turned.into());
        instance
    }

    pub fn body(&self) -> &Body {
        &self.part.prepared.bodies[self.number]
    }

    /// The object that one of its facets is of.
    #[inline]
    pub fn object(&self, facet: usize) -> ObjectId {
        self.part.object(self.body(), facet)
    }

    /// The face of that object that the facet is in, counting from 1. A patch has 0.
    pub fn face(&self, facet: usize) -> u32 {
        self.part.face(self.body(), facet)
    }

    /// The true area of a facet's face over that of the face's triangles. The facet's `area` has it already.
    pub fn scale(&self, facet: usize) -> f64 {
        self.part.prepared.mesh.face_table().scale(self.body().sources(facet)[0])
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.part, &other.part) && self.number == other.number
    }

    /// Whether the two are the front and the back of one sheet.
    pub fn is_other_side_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.part, &other.part)
            && self.number.abs_diff(other.number) == 1
            && (self.body().form, other.body().form) == (Form::Sheet, Form::Sheet)
            && self.body().mesh_bounds() == other.body().mesh_bounds()
    }

    /// Its place in an order of all instances that does not depend on the edits that led to the model.
    pub fn order(&self) -> (ObjectId, usize) {
        (self.part.id, self.number)
    }

    /// Whether it has anything to paint.
    pub fn is_painted(&self) -> bool {
        self.part.role == Role::Positive && self.body().painted
    }

    /// From the body's coordinates to the model's, unless they are the same.
    pub fn to_world(&self) -> Option<&DAffine3> {
        self.placement.as_ref().map(|placement| &placement.to_world)
    }

    /// From the model's coordinates to the body's, unless they are the same.
    pub fn to_local(&self) -> Option<&DAffine3> {
        self.placement.as_ref().map(|placement| &placement.to_local)
    }

    /// From this body's coordinates to another's, unless they are the same.
    pub fn to_other(&self, other: &Self) -> Option<DAffine3> {
        match (self.to_world(), other.to_local()) {
            _ if self.placement == other.placement => None,
            (Some(first), Some(second)) => Some(*second * *first),
            (first, second) => first.or(second).copied(),
        }
    }

    /// The box around the body itself, in the model's coordinates.
    pub fn extent(&self) -> Aabb {
        let body = self.body();
        let of_mesh = body.mesh_bounds().mapped(self.part.to_world());
        let is_turned_twice = body.to_mesh().is_some() && self.part.to_world().is_some();
        let of_body = is_turned_twice.then(|| body.bounds.mapped(self.to_world()));
        let others = of_body.iter().chain(self.part.extent.as_deref());
        others.fold(of_mesh, |all, one| Aabb { min: all.min.max(one.min), max: all.max.min(one.max) })
    }

    /// What `bounds` holds, in a box along the body's own axes.
    #[inline]
    pub fn oriented_bounds(&self) -> Obb {
        self.turned.as_deref().copied().unwrap_or(self.bounds.into())
    }

    /// Whether a face with this normal, in the model's coordinates, is spared the rounding of sloped faces.
    pub fn is_square_to(&self, normal: DVec3) -> bool {
        let along = |axis: DVec3| turned(axis, self.part.to_world()).normalize().cross(normal).length() < SQUARE_SINE;
        !self.precision.depends_on_slope() || DVec3::AXES.into_iter().any(along)
    }

    /// Whether a point of the model is inside the body.
    pub fn contains(&self, point: DVec3) -> bool {
        self.body().contains(point.mapped(self.to_local()))
    }

    /// How far from the body's facets it can hide or be hidden.
    pub fn margin(&self) -> f64 {
        self.precision.tolerance + self.facet_error() + self.sag()
    }

    /// Its margin with another body under some tolerance. Unless that is known, `find` is called for it.
    pub fn margin_with(&self, other: &Self, tolerance: f64, find: impl FnOnce() -> f64) -> f64 {
        let (first, second) = if self.order() > other.order() { (self, other) } else { (other, self) };
        first.part.margins.with(&second.part, [first.number, second.number], tolerance, find)
    }

    /// How far its facets can stand from the curves that they are taken for.
    pub fn sag(&self) -> f64 {
        if self.part.faceted { 0.0 } else { self.body().curvature.sag }
    }

    /// How far the corners of a primitive's facets can be off its true surface; zero for a mesh.
    pub fn facet_error(&self) -> f64 {
        self.part.curved.as_ref().map_or(0.0, |curved| curved.facet_error)
    }
}
