//! The surface as it was given, for vertices to be put back on.

use glam::DVec3;

use super::editable::Editable;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, nearest_on_polygon, vector_area};
use crate::work::Task;

pub(super) struct Source {
    /// Each with the number of its patch.
    triangles: Vec<([DVec3; 3], u32)>,
    bvh: Bvh,
}

impl Source {
    pub fn new(surface: &Editable, task: &Task) -> Result<Self> {
        let triangles = task.collect(surface.faces.iter().map(|face| (surface.points(face), face.piece)))?;
        let bvh = Bvh::build(triangles.len(), |index| Aabb::around(triangles[index].0), task)?;
        Ok(Self { triangles, bvh })
    }

    /// The nearest point of a patch within `radius`. It has to face like `normal`, or it is a thin wall's other side.
    pub fn project(&self, point: DVec3, normal: DVec3, patch: u32, radius: f64) -> Option<DVec3> {
        let (mut nearest, mut limit) = (None, radius * radius);
        self.bvh.nearest(point, limit, &mut |index| {
            let (corners, number) = self.triangles[index];
            let facing = vector_area(corners);
            if number == patch && facing.dot(normal) > 0.0 {
                let found = nearest_on_polygon(&corners, facing.normalize(), point);
                if found.distance_squared(point) < limit {
                    (nearest, limit) = (Some(found), found.distance_squared(point));
                }
            }
            limit
        });
        nearest
    }
}
