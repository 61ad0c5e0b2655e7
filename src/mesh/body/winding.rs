//! The generalised winding number: the solid angle of a surface, in whole spheres.
//!
//! It is one inside a closed surface and zero outside, and passes smoothly between the two across a hole. Far nodes
//! of the hierarchy stand in for their facets as dipoles with a first-order correction, after Barill and others,
//! "Fast Winding Numbers for Soups and Clouds" (2018). The error is a few parts in a thousand.

use std::f64::consts::PI;

use glam::{DMat3, DVec3};

use super::{Body, Facet, Form};
use crate::geometry::{Bvh, Node, solid_angle, vector_area};
use crate::mesh::Origin;

/// A node is far if the point is this many of its radii away: for a rough answer, and for a good one.
const ROUGH: f64 = 2.5;
const GOOD: f64 = 5.0;

/// The facets below a node, as seen from afar.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dipole {
    centre: DVec3,
    radius: f64,
    /// The sum of the vector areas.
    moment: DVec3,
    /// The sum of each vector area times its offset from the centre, as outer products.
    spread: DMat3,
}

impl Dipole {
    /// Takes in a moment at `place`, with a spread about that place.
    fn add(&mut self, place: DVec3, moment: DVec3, spread: DMat3) {
        let offset = place - self.centre;
        self.moment += moment;
        self.spread += spread + DMat3::from_cols(moment * offset.x, moment * offset.y, moment * offset.z);
    }

    fn solid_angle(&self, offset: DVec3) -> f64 {
        let squared = offset.length_squared();
        let correction = self.spread.diagonal().element_sum() - 3.0 * offset.dot(self.spread * offset) / squared;
        (self.moment.dot(offset) + correction) / (squared * squared.sqrt())
    }
}

impl Body {
    /// Of the given faces and the patches. Ragged holes stay open; without any, a count of crossings is exact.
    pub fn winding_number(&self, point: DVec3) -> f64 {
        if self.form == Form::Ragged { self.estimate(point, GOOD) } else { self.crossings(point).into() }
    }

    /// Whether the winding number is over one half.
    pub(super) fn winds_around(&self, point: DVec3) -> bool {
        let rough = self.estimate(point, ROUGH);
        (if (rough - 0.5).abs() > 0.15 { rough } else { self.estimate(point, GOOD) }) > 0.5
    }

    fn estimate(&self, point: DVec3, far: f64) -> f64 {
        self.solid_angle(Bvh::ROOT, self.dipoles.get_or_init(|| self.dipoles()), point, far) / (4.0 * PI)
    }

    fn solid_angle(&self, node: Node, dipoles: &[Dipole], point: DVec3, far: f64) -> f64 {
        let (dipole, offset) = (&dipoles[node], dipoles[node].centre - point);
        if offset.length_squared() > (far * dipole.radius).powi(2) {
            return dipole.solid_angle(offset);
        }
        match self.tree.children(node) {
            Some(children) => children.into_iter().map(|child| self.solid_angle(child, dipoles, point, far)).sum(),
            None => self.leaf_triangles(node).map(|triangle| solid_angle(triangle, point)).sum(),
        }
    }

    fn dipoles(&self) -> Vec<Dipole> {
        let empty = |node| {
            let bounds = self.tree.bounds(node);
            Dipole {
                centre: bounds.centre(),
                radius: bounds.size().length() / 2.0,
                moment: DVec3::ZERO,
                spread: DMat3::ZERO,
            }
        };
        let mut dipoles: Vec<_> = (0..self.tree.node_count()).map(empty).collect();
        for node in (0..dipoles.len()).rev() {
            if let Some(children) = self.tree.children(node) {
                for child in children.map(|child| dipoles[child]) {
                    dipoles[node].add(child.centre, child.moment, child.spread);
                }
            } else {
                for [a, b, c] in self.leaf_triangles(node) {
                    dipoles[node].add((a + b + c) / 3.0, vector_area([a, b, c]), DMat3::ZERO);
                }
            }
        }
        dipoles
    }

    fn leaf_triangles(&self, leaf: Node) -> impl Iterator<Item = [DVec3; 3]> {
        let facets = self.tree.items(leaf).map(|index| &self.facets[index]);
        let triangles =
            facets.filter(|facet: &&Facet| facet.origin != Origin::Span).flat_map(|facet| self.triangles(facet));
        triangles.map(|triangle| triangle.map(|corner| self.vertices[corner as usize]))
    }
}
