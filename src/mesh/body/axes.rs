//! Choosing a body's own axes, so that boxes fit it, and each of its facets, equally well in any pose.

use glam::{DAffine3, DMat3, DVec3};

use super::facets::Merged;
use crate::geometry::{Aabb, Frame, Plane};
use crate::margins::RIGID;
use crate::margins::bodies::TURNED_OF_BOX;

/// The most facets and vertices that the axes are chosen by.
const SAMPLE: usize = 128;

/// Where a body that has been given axes of its own stands in its mesh.
#[derive(Debug)]
pub(crate) struct Axes {
    pub to_mesh: DAffine3,
    pub from_mesh: DAffine3,
    /// The box around the body in the mesh's coordinates.
    pub mesh_bounds: Aabb,
}

impl Axes {
    /// One axis is the largest facet's normal, and another runs along its longest edge. `None` if the mesh's own
    /// axes, along which the body fills `bounds`, do about as well.
    pub(super) fn of(merged: &Merged, vertices: &[DVec3], bounds: &Aabb) -> Option<Self> {
        let facets = || merged.facets.iter().step_by(merged.facets.len().div_ceil(SAMPLE).max(1));
        let largest = facets().max_by(|a, b| a.area.total_cmp(&b.area))?;
        let (normal, origin) = (largest.plane.normal, vertices[merged.corners[largest.corners().start] as usize]);
        // An edge of a triangle may be a diagonal; the line in which two large facets meet is not.
        let creases = facets().map(|facet| normal.cross(facet.plane.normal) * facet.area);
        let crease = creases.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        let along = if crease.length() > largest.area * RIGID {
            crease.reject_from_normalized(normal).normalize()
        } else {
            let corners = merged.corners[largest.corners()].iter().map(|&corner| vertices[corner as usize]);
            Frame::of(&corners.collect::<Vec<_>>(), normal).u
        };
        let turn = DMat3::from_cols(along, normal.cross(along), normal);
        let sample = || vertices.iter().step_by(vertices.len().div_ceil(SAMPLE)).map(|&vertex| vertex - origin);
        let surface = |bounds: Aabb| bounds.size().dot(DVec3::new(bounds.size().y, bounds.size().z, bounds.size().x));
        let turned = surface(Aabb::around(sample().map(|offset| turn.transpose() * offset)));
        (turned < TURNED_OF_BOX * surface(Aabb::around(sample()))).then(|| Self {
            to_mesh: DAffine3::from_mat3_translation(turn, origin),
            from_mesh: DAffine3::from_mat3_translation(turn.transpose(), turn.transpose() * -origin),
            mesh_bounds: *bounds,
        })
    }

    /// Takes a body's vertices and planes from the mesh's coordinates to these axes.
    pub(super) fn adopt(&self, merged: &mut Merged, vertices: &mut [DVec3]) {
        let (turn, origin) = (self.from_mesh.matrix3, self.to_mesh.translation);
        vertices.iter_mut().for_each(|vertex| *vertex = turn * (*vertex - origin));
        for facet in &mut merged.facets {
            let corner = vertices[merged.corners[facet.corners().start] as usize];
            facet.plane = Plane::through(corner, turn * facet.plane.normal);
        }
    }
}
