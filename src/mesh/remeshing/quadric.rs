//! The weighted sum of the squared distances to some planes.
//!
//! Each is written about the vertex that it belongs to, so its precision does not depend on where the origin is.

use std::ops::Add;

use glam::{DVec3, Vec3Swizzles};

use crate::margins::meshes::QUADRIC_DAMPING;

/// xᵀAx + 2 `slope` · x + `error`, for a symmetric matrix A.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Quadric {
    diagonal: DVec3,
    /// The elements yz, zx and xy.
    mixed: DVec3,
    slope: DVec3,
    /// At the point that it is written about.
    pub error: f64,
}

impl Quadric {
    /// Of the plane through the point that it is written about.
    pub fn of_plane(normal: DVec3, weight: f64) -> Self {
        Self { diagonal: normal * normal * weight, mixed: normal.yzx() * normal.zxy() * weight, ..Self::default() }
    }

    /// The sum of the planes' weights.
    pub fn weight(&self) -> f64 {
        self.diagonal.element_sum()
    }

    /// The same function, written about a point that lies `step` further.
    #[inline]
    pub fn shifted(&self, step: DVec3) -> Self {
        let slope = self.slope + product(self.diagonal, self.mixed, step);
        Self { slope, error: self.error + step.dot(self.slope + slope), ..*self }
    }

    /// The step to its least value, and none along directions in which it is nearly constant.
    #[inline]
    pub fn descent(&self) -> DVec3 {
        let scale = self.weight().recip();
        let (d, m) = (self.diagonal * scale + QUADRIC_DAMPING, self.mixed * scale);
        let (diagonal, mixed) = (d.yzx() * d.zxy() - m * m, m.yzx() * m.zxy() - d * m);
        let determinant = d.x * diagonal.x + m.z * mixed.z + m.y * mixed.y;
        let step = product(diagonal, mixed, self.slope) * (-scale / determinant);
        if step.is_finite() { step } else { DVec3::ZERO }
    }
}

#[inline]
fn product(diagonal: DVec3, mixed: DVec3, v: DVec3) -> DVec3 {
    diagonal * v + mixed.zxy() * v.yzx() + mixed.yzx() * v.zxy()
}

impl Add for Quadric {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            diagonal: self.diagonal + other.diagonal,
            mixed: self.mixed + other.mixed,
            slope: self.slope + other.slope,
            error: self.error + other.error,
        }
    }
}
