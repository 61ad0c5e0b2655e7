//! Boxes, planes, convex polygons and a bounding volume hierarchy. Nothing here knows of paint.

mod aabb;
mod bvh;
mod dipoles;
mod facet;
mod frame;
mod mapped;
mod obb;
mod plane;
pub(crate) mod polygon;
mod ray;
mod roots;
mod sets;
mod transform;
mod triangulate;

pub(crate) use aabb::Aabb;
pub(crate) use bvh::{Bvh, Node, ObbTree, Prism};
pub(crate) use dipoles::{Dipole, Viewpoint};
pub(crate) use facet::{nearest_on_polygon, solid_angle, turns_about_axis};
pub(crate) use frame::Frame;
pub(crate) use mapped::{Mapped, turned};
pub(crate) use obb::Obb;
pub(crate) use plane::Plane;
pub(crate) use ray::Ray;
pub(crate) use roots::for_each_root;
pub(crate) use sets::Sets;
pub use transform::Transform;
pub(crate) use triangulate::{triangulate, triangulate_with_holes, vector_area};

/// The largest coordinate accepted, in the model's unit: enough for survey coordinates in millimetres.
pub(crate) const MAX_COORDINATE: f64 = 1e12;

/// Each item of a closed loop, with the one that follows it.
pub(crate) fn edges<T: Copy>(corners: &[T]) -> impl Iterator<Item = (T, T)> {
    let mut previous = corners.last().copied();
    corners.iter().map(move |&corner| (previous.replace(corner).unwrap_or(corner), corner))
}

/// The positions of the ones in `mask`, from the lowest.
#[inline(always)]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}
