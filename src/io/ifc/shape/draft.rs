//! Triangles in the making.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::profile::Region;
use crate::geometry::{Sets, edges, triangulate_with_holes};

#[derive(Default)]
pub(in crate::io::ifc) struct Draft {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Draft {
    /// The solid through several places of a region's corners. It has two ends unless it is `closed` into a ring.
    pub(super) fn loft(region: &Region, rings: Vec<Vec<DVec3>>, closed: bool) -> Self {
        let size = region.corners().count() as u32;
        let (mut sides, mut starts, mut next) = (Vec::new(), Vec::new(), 0);
        for corners in &region.0 {
            starts.push(next);
            sides.extend(edges(&(next..next + corners.len() as u32).collect::<Vec<_>>()));
            next += corners.len() as u32;
        }
        let (count, mut triangles) = (rings.len() as u32, Vec::new());
        for ring in 0..count - u32::from(!closed) {
            let (near, far) = (ring * size, (ring + 1) % count * size);
            triangles
                .extend(sides.iter().flat_map(|(a, b)| [[near + a, near + b, far + b], [near + a, far + b, far + a]]));
        }
        if !closed {
            let cap = |ring: u32| triangulate_with_holes(&rings[ring as usize], &starts[1..]).into_iter();
            triangles.extend(cap(0).map(|[a, b, c]| [c, b, a]));
            triangles.extend(cap(count - 1).map(|triangle| triangle.map(|corner| (count - 1) * size + corner)));
        }
        Self { vertices: rings.concat(), triangles }.facing(true)
    }

    /// Takes in another, less its triangles that have two corners in one place.
    pub fn add(&mut self, other: Self) {
        let first = self.vertices.len() as u32;
        let is_proper = |triangle: &&[u32; 3]| {
            edges(&triangle[..]).all(|(a, b)| other.vertices[a as usize] != other.vertices[b as usize])
        };
        self.triangles.extend(other.triangles.iter().filter(is_proper).map(|triangle| triangle.map(|at| first + at)));
        self.vertices.extend(other.vertices);
    }

    pub(super) fn flipped(mut self) -> Self {
        self.triangles.iter_mut().for_each(|triangle| triangle.reverse());
        self
    }

    /// A closed shell that faces outward, or inward as the wall of a void does.
    pub(super) fn facing(self, outward: bool) -> Self {
        if (self.volume() >= 0.0) == outward { self } else { self.flipped() }
    }

    pub(super) fn placed(mut self, frame: DAffine3) -> Self {
        self.vertices.iter_mut().for_each(|vertex| *vertex = frame.transform_point3(*vertex));
        self
    }

    /// Makes the triangles share the vertices that are in one place.
    pub fn weld(&mut self) {
        let mut first = FxHashMap::default();
        for corner in self.triangles.as_flattened_mut() {
            let bits = (self.vertices[*corner as usize] + 0.0).to_array().map(f64::to_bits);
            *corner = *first.entry(bits).or_insert(*corner);
        }
    }

    /// For each triangle, a vertex that stands for all those which it is connected with.
    pub fn shells(&self) -> Vec<usize> {
        let mut joined = Sets::new(self.vertices.len());
        self.triangles
            .iter()
            .flat_map(|triangle| edges(triangle))
            .for_each(|(a, b)| joined.join(a as usize, b as usize));
        self.triangles.iter().map(|triangle| joined.root(triangle[0] as usize)).collect()
    }

    pub fn corners(&self, triangle: &[u32; 3]) -> [DVec3; 3] {
        triangle.map(|corner| self.vertices[corner as usize])
    }

    /// It is negative if the triangles face inward.
    pub fn volume(&self) -> f64 {
        let cone = |triangle| {
            let [a, b, c] = self.corners(triangle).map(|corner| corner - self.vertices[0]);
            a.dot(b.cross(c)) / 6.0
        };
        self.triangles.iter().map(cone).sum()
    }
}
