//! Convex polygons in space, in one buffer.

use std::ops::Range;

use glam::DVec3;

use crate::geometry::polygon::widen;
use crate::geometry::{Aabb, Plane, nearest_on_polygon};

/// What to do when a roadmap does not fit in memory.
pub(super) const CURE: &str = "take one section of the model at a time, or a larger opening";

/// A convex polygon, counter-clockwise about its unit normal, which points into the air.
#[derive(Clone, Copy, Debug)]
pub(super) struct Obstacle<'a> {
    pub corners: &'a [DVec3],
    pub normal: DVec3,
}

impl Obstacle<'_> {
    pub fn plane(&self) -> Plane {
        Plane::through(self.corners[0], self.normal)
    }

    pub fn centre(&self) -> DVec3 {
        self.corners.iter().sum::<DVec3>() / self.corners.len() as f64
    }

    pub fn bounds(&self) -> Aabb {
        Aabb::around(self.corners.iter().copied())
    }

    /// The vector to `point` from the nearest point of the obstacle. A rim has two corners, and a sliver may have one.
    #[inline]
    pub fn offset(&self, point: DVec3) -> DVec3 {
        point
            - match *self.corners {
                [a] => a,
                [a, b] => a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)),
                _ => nearest_on_polygon(self.corners, self.normal, point),
            }
    }

    /// The least and the greatest height of the corners above another obstacle.
    pub fn heights_above(&self, other: &Obstacle) -> (f64, f64) {
        let plane = other.plane();
        self.corners.iter().map(|&corner| plane.height(corner)).fold((f64::MAX, f64::MIN), widen)
    }
}

/// Convex polygons that are numbered from zero.
#[derive(Debug, Default)]
pub(crate) struct Polygons {
    corners: Vec<DVec3>,
    /// For each, its corners and its normal.
    list: Vec<(Range<usize>, DVec3)>,
}

impl Polygons {
    /// Adds one whose corners run counter-clockwise about its unit normal, which points into the air.
    pub fn push(&mut self, corners: impl IntoIterator<Item = DVec3>, normal: DVec3) {
        let start = self.corners.len();
        self.corners.extend(corners);
        debug_assert!(self.corners.len() > start);
        self.list.push((start..self.corners.len(), normal));
    }

    pub fn append(&mut self, others: &Self) {
        others.iter().for_each(|one| self.push(one.corners.iter().copied(), one.normal));
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.corners[..]) + size_of_val(&self.list[..])
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Obstacle<'_> {
        let (corners, normal) = &self.list[index];
        Obstacle { corners: &self.corners[corners.clone()], normal: *normal }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Obstacle<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}
