//! Boxes, planes, convex polygons and one bounding volume hierarchy. Nothing here knows of paint.

mod aabb;
mod transform;
mod triangulate;

pub(crate) use aabb::Aabb;
pub use transform::Transform;
pub(crate) use triangulate::{triangulate, vector_area};

/// The largest coordinate accepted, in the model's unit: enough for survey coordinates in millimetres.
pub(crate) const MAX_COORDINATE: f64 = 1e12;
