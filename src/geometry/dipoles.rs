//! Fast winding numbers, after Barill and others, "Fast Winding Numbers for Soups and Clouds" (2018).
//!
//! Far nodes of a hierarchy stand in for the surface below them, as dipoles with a first-order correction.

use std::f64::consts::PI;

use glam::{DMat3, DVec3};

use super::{Bvh, Node};

/// The surface below a node, as seen from afar.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dipole {
    centre: DVec3,
    radius: f64,
    /// The sum of the vector areas.
    moment: DVec3,
    /// The sum of each vector area times its offset from the centre, as outer products.
    spread: DMat3,
}

impl Dipole {
    /// One for each node of a tree. `pieces` gives the place and the vector area of each piece of surface in a leaf.
    pub fn of_tree<I: Iterator<Item = (DVec3, DVec3)>>(tree: &Bvh, pieces: impl Fn(Node) -> I) -> Vec<Self> {
        let empty = |node| {
            let bounds = tree.bounds(node);
            Self {
                centre: bounds.centre(),
                radius: bounds.size().length() / 2.0,
                moment: DVec3::ZERO,
                spread: DMat3::ZERO,
            }
        };
        let mut dipoles: Vec<_> = (0..tree.node_count()).map(empty).collect();
        for node in (0..dipoles.len()).rev() {
            if let Some(children) = tree.children(node) {
                for child in children.map(|child| dipoles[child]) {
                    dipoles[node].add(child.centre, child.moment, child.spread);
                }
            } else {
                pieces(node).for_each(|(place, moment)| dipoles[node].add(place, moment, DMat3::ZERO));
            }
        }
        dipoles
    }

    /// Takes in a moment at `place`, with a spread about that place.
    fn add(&mut self, place: DVec3, moment: DVec3, spread: DMat3) {
        let offset = place - self.centre;
        self.moment += moment;
        self.spread += spread + DMat3::from_cols(moment * offset.x, moment * offset.y, moment * offset.z);
    }
}

/// A point at which a winding number is wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewpoint {
    pub point: DVec3,
    /// A node is far if the point is this many of its radii away.
    pub far: f64,
    /// Added to every squared distance, which blurs the surface by its root.
    pub blur: f64,
}

impl Viewpoint {
    /// The winding number of a tree that is not empty. `near` gives the solid angle of a leaf.
    pub fn winding_number(&self, tree: &Bvh, dipoles: &[Dipole], near: impl Fn(Node) -> f64) -> f64 {
        self.solid_angle(Bvh::ROOT, tree, dipoles, &near) / (4.0 * PI)
    }

    /// The solid angle of a small piece of surface with the vector area `moment`.
    pub fn of_piece(&self, place: DVec3, moment: DVec3) -> f64 {
        let offset = place - self.point;
        let squared = offset.length_squared() + self.blur;
        moment.dot(offset) / (squared * squared.sqrt())
    }

    fn solid_angle(&self, node: Node, tree: &Bvh, dipoles: &[Dipole], near: &impl Fn(Node) -> f64) -> f64 {
        let (dipole, offset) = (&dipoles[node], dipoles[node].centre - self.point);
        let squared = offset.length_squared() + self.blur;
        if squared > (self.far * dipole.radius).powi(2) {
            let correction =
                dipole.spread.diagonal().element_sum() - 3.0 * offset.dot(dipole.spread * offset) / squared;
            return (dipole.moment.dot(offset) + correction) / (squared * squared.sqrt());
        }
        match tree.children(node) {
            Some(children) => children.into_iter().map(|child| self.solid_angle(child, tree, dipoles, near)).sum(),
            None => near(node),
        }
    }
}
