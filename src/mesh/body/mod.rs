//! A body: one connected solid with its cavities, or one side of one sheet, as convex facets in a hierarchy.
//!
//! A body that lies askew in its mesh is stored along axes of its own. All that it takes and gives is in the body's
//! coordinates, which are the mesh's unless [`Body::to_mesh`] says otherwise.

mod axes;
mod build;
mod bulge;
mod coarse;
mod convexity;
mod curvature;
mod exposure;
mod facets;
mod folds;
mod rims;
mod sags;
mod winding;

use std::sync::OnceLock;

use glam::{DAffine3, DVec3};

use self::axes::Axes;
pub(super) use self::build::Given;
pub(crate) use self::bulge::Bulge;
use self::curvature::Curvature;
pub(crate) use self::facets::Facet;
use super::{Origin, Precision};
use crate::geometry::{Aabb, Bvh, Dipole, Ray, nearest_on_polygon, turns_about_axis, vector_area};
use crate::margins::RAY_ASIDE;

/// A pass over a large body's facets is shared among the threads in runs of so many.
const RUN: usize = 4096;

/// How a body tells inside from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// The space behind all of its few facets.
    Convex,
    /// Closed, so that one ray decides.
    Closed,
    /// With ragged holes, so that the winding number decides.
    Ragged,
    /// There is no inside.
    Sheet,
}

/// How much of a facet its own body hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exposure {
    Clear,
    Buried,
    /// Perhaps some: it has to be measured against its own body like any other.
    Crowded,
}

#[derive(Debug)]
pub(crate) struct Body {
    pub form: Form,
    /// False for the back of a one-sided sheet, which hides but is never painted.
    pub painted: bool,
    /// Whether it is the back of a sheet.
    pub is_back: bool,
    /// Whether it had holes.
    pub open: bool,
    /// Whether it was given facing inward.
    pub inside_out: bool,
    /// Whether it is closed and nowhere meets itself, so that every facet has it behind and air in front.
    pub simple: bool,
    pub bounds: Aabb,
    pub precision: Precision,
    pub curvature: Curvature,
    axes: Option<Box<Axes>>,
    /// Of two that lie flush, the earlier is painted.
    pub facets: Vec<Facet>,
    /// Over the facets, each with the true surface that it may stand for.
    pub tree: Bvh,
    pub vertices: Vec<DVec3>,
    /// The vertices of each facet in turn.
    corners: Vec<u32>,
    /// The facet across each side of each facet in turn.
    across: Vec<u32>,
    /// The host's triangles in each facet in turn.
    sources: Vec<u32>,
    /// The mesh's face that each facet is in, or 0; empty if the mesh has no faces.
    faces: Box<[u32]>,
    /// Of each facet; empty if all are clear.
    exposures: Vec<Exposure>,
    dipoles: OnceLock<Vec<Dipole>>,
    /// The true area of the host's triangles in it.
    pub area: f64,
    /// The paint area of each facet when nothing else is near, for all instances to share. The exact method fills it
    /// in, and only for a body that hides some of itself.
    pub paint_alone: OnceLock<(Box<[f64]>, f64)>,
    /// Whether each facet is in a bore, for all instances to share. The take-off fills it in. It is empty if none is.
    pub bores: OnceLock<Box<[bool]>>,
}

impl Body {
    /// From the body's coordinates to the mesh's, unless they are the same.
    pub fn to_mesh(&self) -> Option<&DAffine3> {
        self.axes.as_ref().map(|axes| &axes.to_mesh)
    }

    /// From the mesh's coordinates to the body's, unless they are the same.
    pub fn to_body(&self) -> Option<&DAffine3> {
        self.axes.as_ref().map(|axes| &axes.from_mesh)
    }

    /// The box around it in the mesh's coordinates.
    pub fn mesh_bounds(&self) -> Aabb {
        self.axes.as_ref().map_or(self.bounds, |axes| axes.mesh_bounds)
    }

    /// Whether it may hide some of itself.
    pub fn hides_itself(&self) -> bool {
        !self.exposures.is_empty()
    }

    /// A facet's vertices, counter-clockwise seen from outside.
    pub fn corners(&self, facet: &Facet) -> &[u32] {
        &self.corners[facet.corners()]
    }

    /// For the side that starts at each of a facet's corners, the index of the facet across it. It is out of range
    /// where there is none.
    pub fn across(&self, facet: &Facet) -> &[u32] {
        &self.across[facet.corners()]
    }

    /// The vertices at the ends of the side that starts at one of a facet's corners.
    #[inline]
    pub fn side(&self, facet: &Facet, side: usize) -> [u32; 2] {
        let corners = self.corners(facet);
        [corners[side], *corners.get(side + 1).unwrap_or(&corners[0])]
    }

    /// The points at the ends of that side.
    #[inline]
    pub fn side_points(&self, facet: &Facet, side: usize) -> [DVec3; 2] {
        self.side(facet, side).map(|end| self.vertices[end as usize])
    }

    /// A facet's corners, counter-clockwise seen from outside.
    pub fn points(
        &self,
        facet: &Facet,
    ) -> impl DoubleEndedIterator<Item = DVec3> + ExactSizeIterator + Clone + use<'_> {
        self.corners(facet).iter().map(|&corner| self.vertices[corner as usize])
    }

    pub fn exposure(&self, facet: usize) -> Exposure {
        self.exposures.get(facet).copied().unwrap_or(Exposure::Clear)
    }

    /// The area of a facet itself, where its `area` may be that of the true face over it.
    #[inline]
    pub fn polygon_area(&self, facet: &Facet) -> f64 {
        if self.faces.is_empty() { facet.area } else { vector_area(self.points(facet)).length() }
    }

    /// The mean of a facet's corners.
    pub fn centre(&self, facet: &Facet) -> DVec3 {
        self.points(facet).sum::<DVec3>() / facet.corners().len() as f64
    }

    /// The host's triangles that a given facet was merged from.
    pub fn sources(&self, facet: usize) -> &[u32] {
        // A polygon has two corners more than it has triangles.
        let corners = self.facets[facet].corners();
        &self.sources[corners.start - 2 * facet..corners.end - 2 * (facet + 1)]
    }

    /// A facet as a fan of triangles, by vertex.
    pub fn triangles(&self, facet: &Facet) -> impl Iterator<Item = [u32; 3]> + use<'_> {
        let corners = self.corners(facet);
        corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]])
    }

    /// Whether the host gave this facet to be painted, if its object is.
    pub fn paints(&self, facet: &Facet) -> bool {
        self.painted && facet.origin == Origin::Given
    }

    /// Whether the two are the same in every corner.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        let alike = self.bounds == other.bounds && self.form == other.form && self.painted == other.painted;
        alike
            && (std::ptr::eq(self, other)
                || (self.vertices == other.vertices && self.corners == other.corners && self.open == other.open))
    }

    pub fn contains(&self, point: DVec3) -> bool {
        self.bounds.contains(point)
            && match self.form {
                Form::Convex => self.facets.iter().all(|facet| facet.plane.height(point) < 0.0),
                Form::Closed => self.crossings(point) > 0,
                Form::Ragged => self.winds_around(point),
                Form::Sheet => false,
            }
    }

    /// Visits each facet that the ray meets between two distances, with the distance, in no particular order.
    pub fn cast(&self, ray: &Ray, from: f64, to: f64, mut visit: impl FnMut(usize, f64)) {
        self.tree.cast(ray, from, to, |index| {
            let facet = &self.facets[index];
            if let Some(distance) = ray.hit(self.points(facet), &facet.plane).filter(|d| (from..=to).contains(d)) {
                visit(index, distance);
            }
            to
        });
    }

    /// The facet and the point on it that are nearest to `point`, if they are within the squared distance `limit`.
    pub fn nearest(&self, point: DVec3, mut limit: f64) -> Option<(usize, DVec3)> {
        let mut best = None;
        self.tree.nearest(point, limit, &mut |index| {
            let facet = &self.facets[index];
            if facet.plane.height(point).powi(2) <= limit {
                let nearest = self.nearest_on(facet, point);
                if nearest.distance_squared(point) < limit {
                    (best, limit) = (Some((index, nearest)), nearest.distance_squared(point));
                }
            }
            limit
        });
        best
    }

    /// The point of one facet that is nearest to `point`.
    #[inline]
    pub fn nearest_on(&self, facet: &Facet, point: DVec3) -> DVec3 {
        if let &[a, b, c] = self.corners(facet) {
            return nearest_on_polygon(&[a, b, c].map(|end| self.vertices[end as usize]), facet.plane.normal, point);
        }
        let mut corners = [DVec3::ZERO; facets::MAX_CORNERS];
        corners.iter_mut().zip(self.points(facet)).for_each(|(corner, point)| *corner = point);
        nearest_on_polygon(&corners[..facet.corners().len()], facet.plane.normal, point)
    }

    pub fn bytes(&self) -> usize {
        let buffers = size_of_val(&self.facets[..])
            + size_of_val(&self.vertices[..])
            + self.exposures.len()
            + self.curvature.bytes();
        size_of::<Self>()
            + buffers
            + 4 * (2 * self.corners.len() + self.sources.len() + self.faces.len())
            + self.tree.bytes()
    }

    /// The exits less the entries along a ray from `point`.
    fn crossings(&self, point: DVec3) -> i32 {
        // The short way out of the box, from a hair aside so as to miss the edges that symmetric models put there.
        const ASIDE: DVec3 = DVec3::new(1.371_952, 0.794_137, 1.038_679);
        let point = point + ASIDE * (self.bounds.magnitude() * RAY_ASIDE);
        let (down, up) = (point - self.bounds.min, self.bounds.max - point);
        let axis = down.min(up).min_position();
        let (mut end, way) = (point, if down[axis] < up[axis] { -1.0 } else { 1.0 });
        end[axis] = if way < 0.0 { self.bounds.min[axis] } else { self.bounds.max[axis] };
        let mut count = 0;
        self.tree.for_each_in(&Aabb::around([point, end]), |index| {
            let facet = &self.facets[index];
            let turns = turns_about_axis(self.points(facet), point, axis);
            // The facet is ahead if the ray leaves through it from behind, or enters from in front.
            let leaves = f64::from(turns) * way;
            count += i32::from(leaves * facet.plane.height(point) < 0.0) * leaves as i32;
        });
        count
    }
}
