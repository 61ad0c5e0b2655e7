//! The generalised winding number: the solid angle of a surface, in whole spheres.
//!
//! It is one inside a closed surface and zero outside, and passes smoothly between the two across a hole. Far parts
//! of the surface count as dipoles. The error is a few parts in a thousand.

use glam::DVec3;

use super::{Body, Facet, Form};
use crate::geometry::{Dipole, Node, Viewpoint, solid_angle, vector_area};
use crate::margins::bodies::{GOOD_DIPOLE_RADII, ROUGH_DIPOLE_RADII};
use crate::mesh::Origin;

impl Body {
    /// Of the given faces and the patches. Ragged holes stay open; without any, a count of crossings is exact.
    pub fn winding_number(&self, point: DVec3) -> f64 {
        if self.form == Form::Ragged { self.estimate(point, GOOD_DIPOLE_RADII) } else { self.crossings(point).into() }
    }

    /// Whether the winding number is over one half.
    pub(super) fn winds_around(&self, point: DVec3) -> bool {
        let rough = self.estimate(point, ROUGH_DIPOLE_RADII);
        (if (rough - 0.5).abs() > 0.15 { rough } else { self.estimate(point, GOOD_DIPOLE_RADII) }) > 0.5
    }

    fn estimate(&self, point: DVec3, far: f64) -> f64 {
        let pieces = |leaf| self.leaf_triangles(leaf).map(|[a, b, c]| ((a + b + c) / 3.0, vector_area([a, b, c])));
        let dipoles = self.dipoles.get_or_init(|| Dipole::of_tree(&self.tree, pieces));
        let near = |leaf| self.leaf_triangles(leaf).map(|triangle| solid_angle(triangle, point)).sum();
        Viewpoint { point, far, blur: 0.0 }.winding_number(&self.tree, dipoles, near)
    }

    fn leaf_triangles(&self, leaf: Node) -> impl Iterator<Item = [DVec3; 3]> {
        let facets = self.tree.items(leaf).map(|index| &self.facets[index]);
        let triangles =
            facets.filter(|facet: &&Facet| facet.origin != Origin::Span).flat_map(|facet| self.triangles(facet));
        triangles.map(|triangle| triangle.map(|corner| self.vertices[corner as usize]))
    }
}
