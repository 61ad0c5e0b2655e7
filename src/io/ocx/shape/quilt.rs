//! Patches of triangles that were made apart, sewn into one mesh.
//!
//! Corners that nearly coincide become one, and an edge is split at every corner that nearly lies on it. A triangle
//! whose own corner does so is dropped, and its neighbours close over it. Any number of triangles may share an edge.

use std::collections::BTreeMap;

use glam::DVec3;

use super::curve::{bounds, distance_to_segment};
use super::facets::Boxes;
use super::polygon::sides;
use crate::error::Result;
use crate::geometry::{Sets, vector_area};
use crate::io::ocx::limits::claim_vertices;
use crate::margins::readers::ocx::FINE_STITCH;
use crate::work::Task;

/// How often edges are halved. What is then still open stays so.
const MOST_ROUNDS: usize = 24;

/// A mesh whose triangles each have the number of their patch.
pub struct Quilt {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<([u32; 3], usize)>,
}

/// A triangle at an edge.
#[derive(Clone, Copy)]
pub struct Wing {
    pub triangle: usize,
    /// Whether it runs along the edge from the lower vertex to the higher.
    pub rising: bool,
}

impl Quilt {
    /// The edges of patches are sewn within `stitch`, and those inside a patch only within [`FINE_STITCH`].
    pub fn sew(pieces: &[([DVec3; 3], usize)], stitch: f64, task: &Task) -> Result<Self> {
        let (vertices, numbers) = weld(pieces.iter().flat_map(|piece| piece.0).collect(), stitch, task)?;
        let boxes = Boxes::new(vertices.iter().map(|&vertex| [vertex - stitch, vertex + stitch]).enumerate());
        let triangles = numbers.as_chunks().0.iter().copied().zip(pieces.iter().map(|piece| piece.1));
        let triangles = triangles.filter(|&([a, b, c], _)| a != b && b != c && c != a).collect();
        let mut quilt = Self { vertices, triangles };
        for _ in 0..MOST_ROUNDS {
            let (_memory, mut splits) = (claim_vertices(quilt.triangles.len(), task)?, BTreeMap::new());
            for (edge, wings) in quilt.edges() {
                task.check()?;
                let within = if quilt.is_inner(&wings) { FINE_STITCH } else { stitch };
                splits.extend(quilt.corner_on(edge, &wings, &boxes, within).map(|corner| (edge, corner)));
            }
            if splits.is_empty() {
                break;
            }
            for ([a, b, c], patch) in std::mem::take(&mut quilt.triangles) {
                task.check()?;
                let split = |[a, b, c]: [u32; 3]| Some([a, *splits.get(&[a.min(b), a.max(b)])?, b, c]);
                let found = [[a, b, c], [b, c, a], [c, a, b]].into_iter().filter_map(split);
                match found.min_by_key(|&[_, middle, _, c]| middle != c) {
                    Some([_, middle, _, c]) if middle == c => {}
                    Some([a, middle, b, c]) => {
                        quilt.triangles.extend([([a, middle, c], patch), ([middle, b, c], patch)])
                    }
                    None => quilt.triangles.push(([a, b, c], patch)),
                }
            }
        }
        Ok(quilt)
    }

    /// A vertex that lies on an edge: a corner of one of its own triangles, or else the one nearest to its middle.
    fn corner_on(&self, edge: [u32; 2], wings: &[Wing], boxes: &Boxes, within: f64) -> Option<u32> {
        let [a, b] = edge.map(|index| self.vertices[index as usize]);
        let on = boxes.touching(bounds([a, b])).filter(|&index| {
            let point = self.vertices[index];
            point.distance(a).max(point.distance(b)) < a.distance(b) && distance_to_segment(point, a, b) <= within
        });
        let rank = |&index: &u32| {
            let is_own = wings.iter().any(|wing| self.triangles[wing.triangle].0.contains(&index));
            (!is_own, self.vertices[index as usize].distance(a.midpoint(b)).to_bits(), index)
        };
        on.map(|index| index as u32).min_by_key(rank)
    }

    /// Whether the triangles at an edge are two of one patch.
    pub fn is_inner(&self, wings: &[Wing]) -> bool {
        matches!(wings, [one, other] if self.triangles[one.triangle].1 == self.triangles[other.triangle].1)
    }

    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].0.map(|index| self.vertices[index as usize])
    }

    pub fn area(&self, triangle: usize) -> f64 {
        vector_area(self.corners(triangle)).length()
    }

    /// The triangles at each edge, whose lower vertex comes first.
    pub fn edges(&self) -> BTreeMap<[u32; 2], Vec<Wing>> {
        let mut edges = BTreeMap::<_, Vec<_>>::new();
        for (triangle, (corners, _)) in self.triangles.iter().enumerate() {
            for (a, b) in sides(corners) {
                edges.entry([a.min(b), a.max(b)]).or_default().push(Wing { triangle, rising: a < b });
            }
        }
        edges
    }
}

/// The distinct points, and for each of those given the number of the first that is within `stitch` of it.
pub fn weld(points: Vec<DVec3>, stitch: f64, task: &Task) -> Result<(Vec<DVec3>, Vec<u32>)> {
    let _memory = claim_vertices(points.len() / 3, task)?;
    let boxes = Boxes::new(points.iter().map(|&point| [point; 2]).enumerate());
    let (mut vertices, mut numbers) = (Vec::new(), vec![None; points.len()]);
    for (index, &point) in points.iter().enumerate() {
        task.check()?;
        if numbers[index].is_none() {
            for near in boxes.touching([point - stitch, point + stitch]) {
                numbers[near].get_or_insert(vertices.len() as u32);
            }
            vertices.push(point);
        }
    }
    Ok((vertices, numbers.into_iter().map(Option::unwrap_or_default).collect()))
}

/// The members of each set.
pub fn members(mut sets: Sets) -> Vec<Vec<usize>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (member, root) in sets.roots().into_iter().enumerate() {
        groups.entry(root).or_default().push(member);
    }
    groups.into_values().collect()
}
