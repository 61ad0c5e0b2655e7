//! Oriented bounding boxes, tested by separating axes.

use glam::{DAffine3, DMat3, DVec3};

use super::{Aabb, Ray};
use crate::margins::{RIGID, ROUND_OFF};

/// A turned box is dearer to test, and is kept only if its surface is less than this share of the axis-aligned one's.
const WORTHWHILE: f64 = 0.5;

/// A box in any pose, with the axis-aligned box around it, which settles most tests.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Obb {
    pub aabb: Aabb,
    /// `None` if the box is axis-aligned.
    turned: Option<Turned>,
}

#[derive(Clone, Copy, Debug)]
struct Turned {
    centre: DVec3,
    /// Its columns are the box's axes.
    axes: DMat3,
    half: DVec3,
}

impl From<Aabb> for Obb {
    fn from(aabb: Aabb) -> Self {
        Self { aabb, turned: None }
    }
}

impl Obb {
    /// The image of `bounds` under a rigid `map`.
    pub fn placed(bounds: &Aabb, map: Option<&DAffine3>) -> Self {
        let Some(map) = map else { return Self::from(*bounds) };
        // The map may be rigid only to single precision.
        let half = bounds.size() * 0.5 + bounds.size().max_element() * RIGID;
        let turned = Turned { centre: map.transform_point3(bounds.centre()), axes: map.matrix3, half };
        Self::new(bounds.transformed(map), turned)
    }

    pub fn is_turned(&self) -> bool {
        self.turned.is_some()
    }

    pub fn padded(&self, margin: f64) -> Self {
        let turned = self.turned.map(|turned| Turned { half: turned.half + margin, ..turned });
        Self { aabb: self.aabb.padded(margin), turned }
    }

    /// The axis-aligned box around this one's image under a rigid `map`.
    pub fn bounds_under(&self, map: Option<&DAffine3>) -> Aabb {
        let Some(map) = map else { return self.aabb };
        let Turned { centre, axes, half } = self.tightest();
        let (centre, half) = (map.transform_point3(centre), (map.matrix3 * axes).abs() * half);
        Aabb { min: centre - half, max: centre + half }
    }

    /// A box around both: along the axes of the larger, unless the world's axes give one nearly as small.
    pub fn union(&self, other: &Self) -> Self {
        let (aabb, a, b) = (self.aabb.union(&other.aabb), self.tightest(), other.tightest());
        let (large, small) = if a.surface() >= b.surface() { (a, b) } else { (b, a) };
        let (offset, half) = large.view(&small);
        let (min, max) = ((offset - half).min(-large.half), (offset + half).max(large.half));
        let both = Turned { centre: large.centre + large.axes * (min + max) * 0.5, half: (max - min) * 0.5, ..large };
        Self::new(aabb, both)
    }

    /// Whether the two may overlap. A miss by a hair can count as an overlap, but never the reverse.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.aabb.overlaps(&other.aabb)
            && (!(self.is_turned() || other.is_turned()) || self.tightest().overlaps(&other.tightest()))
    }

    /// Whether a ray that meets the axis-aligned box between two distances may meet this one there.
    pub fn may_cross(&self, ray: &Ray, from: f64, to: f64) -> bool {
        let Some(Turned { centre, axes, half }) = self.turned else { return true };
        let (start, direction) = (axes.transpose() * (ray.origin() - centre), axes.transpose() * ray.direction());
        let half = half + start.abs().max_element() * RIGID;
        let inverse = direction.abs().max(DVec3::splat(ROUND_OFF)).copysign(direction).recip();
        let (a, b) = ((-half - start) * inverse, (half - start) * inverse);
        a.min(b).max_element().max(from) <= a.max(b).min_element().min(to)
    }

    fn new(aabb: Aabb, turned: Turned) -> Self {
        Self { aabb, turned: (turned.surface() < WORTHWHILE * Self::from(aabb).tightest().surface()).then_some(turned) }
    }

    fn tightest(&self) -> Turned {
        let square = || Turned { centre: self.aabb.centre(), axes: DMat3::IDENTITY, half: self.aabb.size() * 0.5 };
        self.turned.unwrap_or_else(square)
    }
}

impl Turned {
    /// An eighth of the surface area.
    fn surface(&self) -> f64 {
        self.half.dot(DVec3::new(self.half.y, self.half.z, self.half.x))
    }

    /// The centre and the half sizes of another box, along this one's axes.
    fn view(&self, other: &Self) -> (DVec3, DVec3) {
        let inward = self.axes.transpose();
        (inward * (other.centre - self.centre), (inward * other.axes).abs() * other.half)
    }

    /// Two boxes are apart if, and only if, they are so along an axis of either or across an axis of each.
    fn overlaps(&self, other: &Self) -> bool {
        let inward = self.axes.transpose();
        let (offset, axes) = (inward * (other.centre - self.centre), inward * other.axes);
        let spans = axes.abs();
        if offset.abs().cmpgt(self.half + spans * other.half).any()
            || (axes.transpose() * offset).abs().cmpgt(other.half + spans.transpose() * self.half).any()
        {
            return false;
        }
        // The cross product of two parallel axes is only rounding noise, so it needs some slack.
        let slack = (self.half + other.half).max_element() * RIGID;
        let across =
            |a: DVec3, b: DVec3| DVec3::new(a.y * b.z + a.z * b.y, a.z * b.x + a.x * b.z, a.x * b.y + a.y * b.x);
        [[0, 1, 2], [1, 2, 0], [2, 0, 1]].into_iter().all(|[i, j, k]| {
            let widths = across(self.half, spans.col(i)) + spans.col(k) * other.half[j] + spans.col(j) * other.half[k];
            axes.col(i).cross(offset).abs().cmple(widths + slack).all()
        })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn random_box(random: &mut Rng) -> (Aabb, DAffine3) {
        let mut vector = || DVec3::from([(); 3].map(|()| random.f64() - 0.5));
        let half = vector().abs() * DVec3::new(4.0, 0.5, 0.5);
        let turn = DMat3::from_axis_angle(vector().normalize(), vector().x * 6.0);
        (Aabb { min: -half, max: half }, DAffine3::from_mat3_translation(turn, vector() * 2.0))
    }

    fn corners((bounds, map): &(Aabb, DAffine3)) -> [DVec3; 8] {
        let corner = |k: usize| DVec3::from([0, 1, 2].map(|axis| [bounds.min, bounds.max][k >> axis & 1][axis]));
        std::array::from_fn(|k| map.transform_point3(corner(k)))
    }

    /// Two boxes overlap if an edge of one passes through the other.
    fn pierces(edges_of: &(Aabb, DAffine3), (bounds, map): &(Aabb, DAffine3)) -> bool {
        let points = corners(edges_of).map(|corner| map.inverse().transform_point3(corner));
        (0..8).flat_map(|k| [1, 2, 4].map(|bit| (points[k], points[k ^ bit]))).any(|(a, b)| {
            let (low, high) = ((bounds.min - a) / (b - a), (bounds.max - a) / (b - a));
            low.min(high).max_element().max(0.0) <= low.max(high).min_element().min(1.0)
        })
    }

    #[test]
    fn boxes_overlap_where_an_edge_of_one_pierces_the_other_and_a_union_holds_both() {
        let (random, mut overlaps) = (&mut Rng::with_seed(1), 0);
        for _ in 0..2000 {
            let (a, b) = (random_box(random), random_box(random));
            let [first, second] = [a, b].map(|(bounds, map)| Obb::placed(&bounds, Some(&map)));
            let meet = pierces(&a, &b) || pierces(&b, &a);
            // A box that is not worth turning stands for the larger one around it.
            let is_tight = first.is_turned() && second.is_turned();
            assert!(first.overlaps(&second) == meet || !(meet || is_tight));
            overlaps += usize::from(first.overlaps(&second));
            let both = first.union(&second).padded(1e-9);
            assert!([a, b].iter().flat_map(corners).all(|corner| both.overlaps(&Aabb::around([corner]).into())));
        }
        assert!((100..1900).contains(&overlaps));
    }
}
