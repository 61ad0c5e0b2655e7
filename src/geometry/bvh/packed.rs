//! A box in two vector registers, with a number in each spare lane.

use glam::{DVec3, Vec3A, Vec4};

use crate::geometry::Aabb;

/// Set in every tag so that, read as a float, it is no denormal: those are slow, and hosts flush them to zero.
const TAG_MARK: u32 = 1 << 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct PackedBox {
    pub min: Vec4,
    pub max: Vec4,
}

impl PackedBox {
    pub const EMPTY: Self = Self { min: Vec4::INFINITY, max: Vec4::NEG_INFINITY };

    /// A box that encloses `bounds`, relative to `origin`.
    pub fn around(bounds: &Aabb, origin: DVec3) -> Self {
        let (min, max) = ((bounds.min - origin).as_vec3().extend(0.0), (bounds.max - origin).as_vec3().extend(0.0));
        let rounding = |corner: Vec4| corner.abs().min(Vec4::MAX) * (2.0 * f32::EPSILON) + 1e-20;
        Self { min: min - rounding(min), max: max + rounding(max) }
    }

    pub fn to_aabb(self, origin: DVec3) -> Aabb {
        Aabb { min: self.min.truncate().as_dvec3() + origin, max: self.max.truncate().as_dvec3() + origin }
    }

    pub fn tagged(self, first: usize, second: usize) -> Self {
        let lane = |tag: usize| f32::from_bits(tag as u32 | TAG_MARK);
        Self { min: self.min.with_w(lane(first)), max: self.max.with_w(lane(second)) }
    }

    pub fn first_tag(&self) -> usize {
        (self.min.w.to_bits() & !TAG_MARK) as usize
    }

    pub fn second_tag(&self) -> usize {
        (self.max.w.to_bits() & !TAG_MARK) as usize
    }

    pub fn union(self, other: &Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn padded(&self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).bitmask() & 0b111 == 0b111
    }

    pub fn size(&self) -> Vec3A {
        Vec3A::from_vec4(self.max - self.min)
    }

    /// Twice the centre.
    pub fn sum(&self) -> Vec3A {
        Vec3A::from_vec4(self.max + self.min)
    }

    /// The largest coordinate, whatever its sign.
    pub fn magnitude(&self) -> f32 {
        Vec3A::from_vec4(self.max.max(-self.min)).max_element()
    }

    /// Half the surface area, which is in proportion to the chance that a ray meets the box.
    pub fn exposure(&self) -> f32 {
        let size = self.size();
        size.x * size.y + size.y * size.z + size.z * size.x
    }
}
