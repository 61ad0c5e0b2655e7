//! The nearest triangle to each of a packet of points that lie close together.
//!
//! The points go down the hierarchy together, one in each vector lane, and share the cost of the way. Each lane does the
//! same operations in the same order at any width, and none are fused. A point therefore gets the same bits on any
//! processor and in any company, and the cells that share a corner agree on it.

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

use super::CURE;
use super::faces::Indexed;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Frame};
use crate::margins::fields::SINGLE_NOISE;
use crate::work::{Claim, Job};

pub(super) const LANES: usize = 24;

/// The hierarchy halves by count from a depth of 48, and has fewer than 2³⁰ items.
const STACK: usize = 96;

/// Points by coordinate, each with the squared distance to the nearest triangle so far, and that triangle.
#[derive(Debug)]
pub(super) struct Packet {
    pub points: [[f32; LANES]; 3],
    pub squared: [f32; LANES],
    pub nearest: [u32; LANES],
}

/// A triangle in axes of its own: from the origin to `length` along the first, with its apex over that side. Distances
/// to a needle are then as good as any.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Triangle {
    origin: Vec3,
    axes: [Vec3; 3],
    length: f32,
    apex: Vec2,
    /// One over the squared length of the sides from the origin and from the other end to the apex.
    inverses: [f32; 2],
    bounds: [Vec3; 2],
}

#[derive(Clone, Copy, Debug)]
struct Branch {
    bounds: [Vec3; 2],
    /// The first triangle of a leaf, or else the second child. The first child is next.
    start: u32,
    /// Zero but for a leaf.
    count: u32,
}

/// Faces in single precision, in the order of their hierarchy.
#[derive(Debug)]
pub(super) struct Packed<'a> {
    branches: Vec<Branch>,
    pub triangles: Vec<Triangle>,
    /// What rounding may add to a distance.
    pub noise: f32,
    _claim: Claim<'a>,
}

impl<'a> Packed<'a> {
    /// In the coordinates that `place` gives, which keeps angles and axes. There has to be a triangle.
    pub fn new(surface: Indexed, place: impl Fn(DVec3) -> DVec3 + Sync, job: &'a Job) -> Result<Self> {
        let (tree, mesh) = (surface.tree, &surface.faces.mesh);
        let bytes = surface.faces.len() * (size_of::<Triangle>() + 8) + tree.node_count() * size_of::<Branch>();
        let _claim = job.claim(bytes as f64, "searching the field's surface", CURE)?;
        let placed = |bounds: Aabb| Aabb::around([bounds.min, bounds.max].map(&place));
        let noise = (placed(mesh.bounds()).magnitude() as f32 + 1.0) * SINGLE_NOISE;
        let packed = |bounds: Aabb| [bounds.min.as_vec3() - noise, bounds.max.as_vec3() + noise];
        let order = job.collect(tree.items(Bvh::ROOT))?;
        let mut triangles = job.collect(order.iter().map(|_| Triangle::default()))?;
        job.for_chunks(&mut triangles, 1 << 12, |first, triangles| {
            for (triangle, &index) in triangles.iter_mut().zip(&order[first..]) {
                let corners = mesh.corners(index).map(&place);
                *triangle = Triangle { bounds: packed(Aabb::around(corners)), ..Triangle::new(corners) };
            }
            Ok(())
        })?;
        let mut end = 0;
        let branches = job.collect((0..tree.node_count()).map(|node| {
            let bounds = packed(placed(tree.bounds(node)));
            if let Some([_, second]) = tree.children(node) {
                return Branch { bounds, start: second as u32, count: 0 };
            }
            let count = tree.items(node).len() as u32;
            end += count;
            Branch { bounds, start: end - count, count }
        }))?;
        Ok(Self { branches, triangles, noise, _claim })
    }

    /// Finds the triangles that are nearer than what the packet starts with. `centre` is among its points.
    pub fn search(&self, packet: &mut Packet, centre: Vec3) {
        search(&self.branches, &self.triangles, packet, centre);
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn search(branches: &[Branch], triangles: &[Triangle], packet: &mut Packet, centre: Vec3) {
    let (mut stack, mut depth) = ([0; STACK], 1);
    while depth > 0 {
        depth -= 1;
        let index = stack[depth];
        let Branch { bounds, start, count } = &branches[index as usize];
        if !packet.reaches(bounds) {
            continue;
        }
        if *count == 0 {
            let away = |child: u32| squared_to_box(&branches[child as usize].bounds, centre);
            (stack[depth], stack[depth + 1]) =
                if away(index + 1) < away(*start) { (*start, index + 1) } else { (index + 1, *start) };
            depth += 2;
        }
        for number in *start..start + count {
            let triangle = &triangles[number as usize];
            if packet.reaches(&triangle.bounds) {
                packet.meet(triangle, number);
            }
        }
    }
}

impl Packet {
    #[inline(always)]
    pub fn point(&self, lane: usize) -> Vec3 {
        Vec3::new(self.points[0][lane], self.points[1][lane], self.points[2][lane])
    }

    #[inline(always)]
    fn reaches(&self, bounds: &[Vec3; 2]) -> bool {
        (0..LANES).fold(false, |any, lane| any | (squared_to_box(bounds, self.point(lane)) <= self.squared[lane]))
    }

    #[inline(always)]
    fn meet(&mut self, triangle: &Triangle, number: u32) {
        for lane in 0..LANES {
            let (squared, known) = (triangle.squared_to(self.point(lane)), self.squared[lane]);
            let is_nearer = (squared < known) | ((squared == known) & (number < self.nearest[lane]));
            self.nearest[lane] = if is_nearer { number } else { self.nearest[lane] };
            self.squared[lane] = lesser(squared, known);
        }
    }
}

impl Triangle {
    fn new(mut corners: [DVec3; 3]) -> Self {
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
            bounds: [Vec3::ZERO; 2],
        }
    }

    /// It is zero for a triangle so narrow that rounding has chosen it.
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
    fn squared_to(&self, point: Vec3) -> f32 {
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

#[inline(always)]
fn squared_to_box([low, high]: &[Vec3; 2], point: Vec3) -> f32 {
    let aside = |value: f32, low: f32, high: f32| value - lesser(greater(value, low), high);
    Vec3::new(aside(point.x, low.x, high.x), aside(point.y, low.y, high.y), aside(point.z, low.z, high.z))
        .length_squared()
}

/// One instruction, which `f32::min` is not.
#[inline(always)]
pub(super) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
