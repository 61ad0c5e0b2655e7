//! The spheres through which lines are drawn, and the lines.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::geometry::{Aabb, Ray};
use crate::scene::{Instance, LineModel};

/// A sphere around some of the painted bodies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sphere {
    pub centre: DVec3,
    pub radius: f64,
    /// Holds the centres of its bodies, and those of no other.
    centres: Aabb,
}

impl Sphere {
    /// One sphere, unless the model falls into groups so far apart that nearly every line would pass between them.
    pub fn around(instances: &mut [&Instance], most: usize) -> Vec<Self> {
        let whole = Self::of(instances);
        if instances.len() < 2 || most < 2 {
            return vec![whole];
        }
        let axis = whole.centres.size().max_position();
        let place = |instance: &Instance| instance.bounds.centre()[axis];
        instances.sort_by(|a, b| place(a).total_cmp(&place(b)));
        let gap = |&index: &usize| place(instances[index]) - place(instances[index - 1]);
        let widest = (1..instances.len()).max_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|index| gap(index) > 0.0);
        let Some((low, high)) = widest.map(|index| instances.split_at_mut(index)) else { return vec![whole] };
        let groups = [Self::around(low, most / 2), Self::around(high, most / 2)].concat();
        if groups.iter().map(Self::area).sum::<f64>() < whole.area() / 4.0 { groups } else { vec![whole] }
    }

    pub fn area(&self) -> f64 {
        4.0 * PI * self.radius * self.radius
    }

    /// Whether crossings of this body count for this sphere's lines.
    pub fn owns(&self, instance: &Instance) -> bool {
        self.centres.contains(instance.bounds.centre())
    }

    /// The line for a point of the unit cube, from its nearest approach to the centre. Even points give lines that
    /// are even among all that meet the sphere.
    pub fn line(&self, model: LineModel, [a, b, c, d]: [f64; 4]) -> Ray {
        let first = on_unit_sphere(a, b);
        let (nearest, direction) = match model {
            LineModel::Chord => {
                let second = on_unit_sphere(c, d);
                ((first + second) / 2.0, (second - first).normalize_or(DVec3::Z))
            }
            LineModel::Tangent => {
                let east = DVec2::from_angle(TAU * b).perp().extend(0.0);
                let heading = DVec2::from_angle(PI * d);
                (first * c.sqrt(), east * heading.x + first.cross(east) * heading.y)
            }
        };
        Ray::new(self.centre + nearest * self.radius, direction)
    }

    fn of(instances: &[&Instance]) -> Self {
        let bounds = instances.iter().fold(Aabb::EMPTY, |bounds, instance| bounds.union(&instance.bounds));
        let centre = bounds.centre();
        let farthest = |instance: &&Instance| (instance.bounds.max - centre).max(centre - instance.bounds.min).length();
        let centres = Aabb::around(instances.iter().map(|instance| instance.bounds.centre()));
        Self { centre, radius: instances.iter().map(farthest).fold(0.0, f64::max), centres }
    }
}

fn on_unit_sphere(a: f64, b: f64) -> DVec3 {
    let height = 2.0 * a - 1.0;
    (DVec2::from_angle(TAU * b) * (1.0 - height * height).sqrt()).extend(height)
}
