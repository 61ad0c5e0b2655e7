//! Volumes and centroids, by the divergence theorem.

use glam::DVec3;

use super::{Body, Form, Prepared};
use crate::error::Result;
use crate::geometry::Mapped;
use crate::work::Task;

impl Prepared {
    /// The sum of the bodies' volumes, and their centroid. Where there is no volume, it is the centroid of the surface.
    pub fn volume(&self, task: &Task) -> Result<(f64, DVec3)> {
        let middle = |body: &Body| body.bounds.centre().mapped(body.to_mesh());
        let Some(origin) = self.bodies.first().map(middle) else { return Ok((0.0, DVec3::ZERO)) };
        let (mut volume, mut moment, mut area, mut area_moment) = (0.0, DVec3::ZERO, 0.0, DVec3::ZERO);
        for body in &self.bodies {
            // Cones from each body's own middle lose no digits to its distance from the others.
            let apex = middle(body);
            for (step, triangle) in body.facets.iter().flat_map(|facet| body.triangles(facet)).enumerate() {
                task.check_at(step)?;
                let [a, b, c] = triangle.map(|corner| body.vertices[corner as usize].mapped(body.to_mesh()) - apex);
                let normal = (b - a).cross(c - a);
                let cone = if body.form == Form::Sheet { 0.0 } else { normal.dot(a) / 6.0 };
                volume += cone;
                moment += cone * (apex - origin + (a + b + c) / 4.0);
                area += normal.length();
                area_moment += normal.length() * (apex - origin + (a + b + c) / 3.0);
            }
        }
        Ok(if volume > area * self.bodies[0].precision.noise {
            (volume, origin + moment / volume)
        } else {
            (0.0, origin + area_moment / area.max(f64::MIN_POSITIVE))
        })
    }
}
