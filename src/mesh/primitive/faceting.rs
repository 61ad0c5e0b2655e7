//! A solid of revolution as triangles.
//!
//! The vertices stand a little outside the true surface, so that the facets lie as much outside it as inside. What
//! they hide is then right to a far higher order than with an inscribed mesh of as many triangles.

use std::f64::consts::TAU;

use glam::DVec2;

use super::revolution::lift;
use super::{Curve, Revolution};
use crate::error::Result;
use crate::geometry::edges;
use crate::margins::{SAME_PROFILE_POINT, WHOLE_ANGLE};
use crate::mesh::Mesh;

/// The angle that one facet may span, for an area within a share `accuracy` of the true one. A whole number of
/// them make a right angle.
fn step(accuracy: f64) -> f64 {
    TAU / (TAU / (12.0 * accuracy).sqrt() / 4.0).ceil() / 4.0
}

/// The number of facets across `angle`, and the factor on the radius that balances them about the circle.
fn divide(angle: f64, accuracy: f64) -> (usize, f64) {
    let count = (angle / step(accuracy) - WHOLE_ANGLE).ceil().max(2.0);
    (count as usize, 1.0 + (angle / count).powi(2) / 12.0)
}

impl Revolution {
    /// How far two facetings of the same circle can lie apart.
    pub fn facet_error(&self, accuracy: f64) -> f64 {
        let radius = |curve: &Curve| match *curve {
            Curve::Segment([a, b]) => a.x.max(b.x),
            Curve::Arc { centre, radius, .. } => {
                if centre.x > 0.0 {
                    radius
                } else {
                    radius.min(self.radius)
                }
            }
        };
        self.profile.iter().map(radius).fold(0.0, f64::max) * step(accuracy).powi(2) / 8.0
    }

    /// About how many triangles [`facet`](Self::facet) makes.
    pub fn triangle_count(&self, accuracy: f64) -> usize {
        2 * self.outline(accuracy).len() * (divide(self.sweep, accuracy).0 + 1)
    }

    /// With its faces and their true areas.
    pub fn facet(&self, accuracy: f64) -> Result<Mesh> {
        let (outline, (count, balance)) = (self.outline(accuracy), divide(self.sweep, accuracy));
        let whole = self.is_whole();
        let stations = if whole { count } else { count + 1 };
        let mut vertices = Vec::with_capacity(stations * outline.len());
        for station in 0..stations {
            // An elbow's ends stay where they are, to meet the pipes.
            let balance = if !whole && (station == 0 || station == count) { 1.0 } else { balance };
            let outward = DVec2::from_angle(self.sweep * station as f64 / count as f64) * balance;
            vertices.extend(outline.iter().map(|&(place, _)| lift(place, outward).to_array()));
        }
        let places: Vec<usize> = (0..outline.len()).collect();
        let vertex = |station: usize, place: usize| {
            (if outline[place].0.x == 0.0 { place } else { station % stations * outline.len() + place }) as u32
        };
        let mut triangles = Vec::with_capacity(self.triangle_count(accuracy));
        let last_side = self.profile.len() as u32;
        for (a, b) in edges(&places) {
            for (this, next) in (0..count).zip(1..) {
                triangles.push(([vertex(this, a), vertex(next, a), vertex(next, b)], outline[a].1));
                triangles.push(([vertex(this, a), vertex(next, b), vertex(this, b)], outline[a].1));
            }
        }
        if !whole {
            for place in 2..outline.len() {
                triangles.push(([0, place - 1, place].map(|place| vertex(0, place)), last_side + 1));
                triangles.push(([0, place, place - 1].map(|place| vertex(count, place)), last_side + 2));
            }
        }
        let (triangles, faces) = triangles.into_iter().filter(|([a, b, c], _)| a != b && b != c && c != a).unzip();
        Mesh::new(vertices, triangles)?.with_known_faces(faces, self.face_areas().collect())
    }

    /// The profile as a polygon: each corner, with the face that is swept by the side that starts there.
    fn outline(&self, accuracy: f64) -> Vec<(DVec2, u32)> {
        let mut outline = Vec::new();
        for (curve, face) in self.profile.iter().zip(1..) {
            match *curve {
                Curve::Segment(ends) => outline.extend(ends.map(|end| (end, face))),
                Curve::Arc { centre, radius, from, to } => {
                    let ((count, balance), closed) = (divide(to - from, accuracy), to - from >= TAU);
                    outline.extend((0..count + usize::from(!closed)).map(|index| {
                        let balance = if !closed && (index == 0 || index == count) { 1.0 } else { balance };
                        let direction = DVec2::from_angle(from + (to - from) * index as f64 / count as f64);
                        (centre + direction * radius * balance, face)
                    }));
                }
            }
        }
        let near = self.radius * SAME_PROFILE_POINT;
        outline.iter_mut().filter(|(place, _)| place.x < near).for_each(|(place, _)| place.x = 0.0);
        outline.dedup_by(|later, kept| {
            let is_same = later.0.distance(kept.0) < near;
            kept.1 = if is_same { later.1 } else { kept.1 };
            is_same
        });
        if matches!(outline[..], [(first, _), .., (last, _)] if first == last) {
            outline.pop();
        }
        outline
    }
}
