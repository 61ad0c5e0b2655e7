//! A point against a triangle, in single precision and with no branch, so that eight go in vector lanes.

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

use crate::geometry::Frame;
use crate::margins::fields::SINGLE_NOISE;

pub(super) const LANES: usize = 8;
/// The numbers in a [`Triangle`].
const NUMBERS: usize = 17;

/// Up to eight triangles, number by number. Spare lanes repeat the last.
pub(super) type Leaf = [[f32; LANES]; NUMBERS];

/// A triangle in axes of its own: from the origin to `length` along the first, with its apex over that side. Distances
/// to a needle are then as good as any.
#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    origin: Vec3,
    axes: [Vec3; 3],
    length: f32,
    apex: Vec2,
    /// One over the squared length of the sides from the origin and from the other end to the apex.
    inverses: [f32; 2],
}

impl Triangle {
    pub fn new(mut corners: [DVec3; 3]) -> Self {
        let sides = DVec3::from([0, 1, 2].map(|side| corners[side].distance_squared(corners[(side + 1) % 3])));
        corners.rotate_left(sides.max_position());
        let [origin, end, apex] = corners;
        let u = (end - origin).normalize_or(DVec3::X);
        let normal = u.cross(apex - origin).reject_from_normalized(u).try_normalize();
        let normal = normal.unwrap_or_else(|| u.any_orthonormal_vector());
        let frame = Frame { origin, u, v: normal.cross(u), normal };
        let (length, apex) = (end.distance(origin) as f32, frame.project(apex).xy().as_vec2());
        Self {
            origin: origin.as_vec3(),
            axes: [frame.u, frame.v, frame.normal].map(|axis| axis.as_vec3()),
            length,
            apex,
            inverses: [apex, apex - Vec2::X * length].map(|side| 1.0 / side.length_squared().max(1e-30)),
        }
    }

    pub fn to_numbers(self) -> [f32; NUMBERS] {
        let (Vec3 { x, y, z }, [u, v, n], Self { length, apex, inverses, .. }) = (self.origin, self.axes, self);
        [x, y, z, u.x, u.y, u.z, v.x, v.y, v.z, n.x, n.y, n.z, length, apex.x, apex.y, inverses[0], inverses[1]]
    }

    #[inline(always)]
    pub fn in_lane(leaf: &Leaf, lane: usize) -> Self {
        let vector = |first: usize| Vec3::new(leaf[first][lane], leaf[first + 1][lane], leaf[first + 2][lane]);
        Self {
            origin: vector(0),
            axes: [vector(3), vector(6), vector(9)],
            length: leaf[12][lane],
            apex: Vec2::new(leaf[13][lane], leaf[14][lane]),
            inverses: [leaf[15][lane], leaf[16][lane]],
        }
    }

    #[inline(always)]
    pub fn normal(&self) -> Vec3 {
        if self.apex.y > SINGLE_NOISE * (1.0 + self.length) { self.axes[2] } else { Vec3::ZERO }
    }

    /// The way from the triangle's nearest point to `point`.
    #[inline(always)]
    pub fn way_to(&self, point: Vec3) -> Vec3 {
        let (height, is_over, ways) = self.ways_to(point);
        let shorter = |a: Vec2, b: Vec2| if a.length_squared() < b.length_squared() { a } else { b };
        let way = if is_over { Vec2::ZERO } else { shorter(shorter(ways[0], ways[1]), ways[2]) };
        self.axes[0] * way.x + self.axes[1] * way.y + self.axes[2] * height
    }

    #[inline(always)]
    pub fn squared_to(&self, point: Vec3) -> f32 {
        let (height, is_over, [a, b, c]) = self.ways_to(point);
        let aside = lesser(lesser(a.length_squared(), b.length_squared()), c.length_squared());
        height * height + if is_over { 0.0 } else { aside }
    }

    /// A point's height, whether it is over the triangle, and the way to it in the plane from each side.
    #[inline(always)]
    fn ways_to(&self, point: Vec3) -> (f32, bool, [Vec2; 3]) {
        let (offset, end) = (point - self.origin, Vec2::new(self.length, 0.0));
        let from_start = Vec2::new(offset.dot(self.axes[0]), offset.dot(self.axes[1]));
        let (from_end, back) = (from_start - end, self.apex - end);
        let beside_base = from_start.x - lesser(greater(from_start.x, 0.0), self.length);
        let beside =
            |place: Vec2, side: Vec2, inverse: f32| place - side * lesser(greater(place.dot(side) * inverse, 0.0), 1.0);
        let is_over = (beside_base == 0.0)
            & (from_start.y > 0.0)
            & (from_start.perp_dot(self.apex) > 0.0)
            & (back.perp_dot(from_end) > 0.0);
        let ways = [
            Vec2::new(beside_base, from_start.y),
            beside(from_start, self.apex, self.inverses[0]),
            beside(from_end, back, self.inverses[1]),
        ];
        (offset.dot(self.axes[2]), is_over, ways)
    }
}

/// The minimum of two numbers. Unlike `f32::min`, it compiles to one instruction.
#[inline(always)]
pub(super) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
