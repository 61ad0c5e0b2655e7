//! A parallel projection that fits a model into a picture.

use glam::{DAffine3, DMat3, DVec3, Vec3};

use crate::geometry::Aabb;

/// The share of the picture that the model fills along its tighter side.
const FILL: f64 = 0.94;

/// Takes the model's coordinates to the picture's: x to the right, y down and z away from the eye, on one scale.
pub(super) struct Camera {
    to_picture: DAffine3,
    /// The depth of the farthest point. That of the nearest is zero.
    pub depth: f32,
}

impl Camera {
    /// Looks at `points` from the unit direction `from`, with `up` upward, in a picture of `size`.
    pub fn new(points: impl Iterator<Item = DVec3>, from: DVec3, up: DVec3, size: [usize; 2]) -> Self {
        // Seen along the up axis, the first other axis runs to the right, as in a plan.
        let right = [up.cross(from), DVec3::X.reject_from_normalized(from)]
            .into_iter()
            .find(|right| right.length() > 1e-6)
            .map_or(DVec3::Y, DVec3::normalize);
        let turn = DMat3::from_cols(right, right.cross(from), -from).transpose();
        let bounds = Aabb::around(points.map(|point| turn * point));
        let bounds = if bounds.is_empty() { Aabb::around([DVec3::ZERO]) } else { bounds };
        let ([width, height], extent) = (size.map(|side| side as f64), bounds.size().max(DVec3::splat(1e-12)));
        let scale = FILL * (width / extent.x).min(height / extent.y);
        let offset = DVec3::new(width / 2.0, height / 2.0, 0.0) - bounds.centre().with_z(bounds.min.z) * scale;
        Self { to_picture: DAffine3::from_mat3_translation(turn * scale, offset), depth: (extent.z * scale) as f32 }
    }

    pub fn project(&self, point: DVec3) -> Vec3 {
        self.to_picture.transform_point3(point).as_vec3()
    }
}
