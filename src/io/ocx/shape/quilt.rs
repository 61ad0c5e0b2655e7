//! Triangles that were made apart, sewn into one mesh.
//!
//! Corners that nearly coincide become one, and a side is split at every corner that nearly lies on it. A triangle
//! that is no wider than that is dropped, and its neighbours close over it. Any number of triangles may share an edge.

use std::collections::{BTreeMap, HashMap};

use glam::DVec3;

use super::curve::{bounds, distance_to_segment};
use super::facets::Boxes;
use super::polygon::sides;
use crate::error::Result;
use crate::geometry::{Sets, vector_area};
use crate::io::ocx::limits::{SAME, claim_vertices, flaw};
use crate::work::Job;

/// How far apart two things may be and still be sewn together.
pub const STITCH: f64 = SAME / 2.0;
/// How many pieces a triangle may be split into, on average. More means that the splits go round in circles.
const MOST_PIECES: usize = 64;

/// A mesh whose triangles each carry a tag.
pub struct Quilt<T> {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<([u32; 3], T)>,
}

/// A triangle at an edge.
#[derive(Clone, Copy)]
pub struct Wing {
    pub triangle: usize,
    /// Whether it runs along the edge from the lower vertex to the higher.
    pub rising: bool,
}

impl<T: Copy> Quilt<T> {
    pub fn sew(pieces: &[([DVec3; 3], T)], job: &Job) -> Result<Self> {
        let _memory = claim_vertices(pieces.len(), job)?;
        let (vertices, numbers) = weld(pieces.iter().flat_map(|piece| piece.0).collect(), job)?;
        let boxes = Boxes::new(vertices.iter().map(|&vertex| [vertex - STITCH, vertex + STITCH]).enumerate());
        // It depends on the edge alone, so all the triangles at an edge split it alike.
        let splitter = |[from, to]: [u32; 2]| {
            let [a, b] = [from, to].map(|index| vertices[index as usize]);
            let is_between = |point: DVec3| point.distance(a).max(point.distance(b)) < a.distance(b);
            let between = boxes.touching(bounds([a, b])).filter(|&index| is_between(vertices[index]));
            let off = between.map(|index| (distance_to_segment(vertices[index], a, b), index));
            let nearest = off.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            nearest.filter(|&(distance, _)| distance <= STITCH).map(|(_, index)| index as u32)
        };
        let mut ahead: Vec<_> = numbers.as_chunks().0.iter().copied().zip(pieces.iter().map(|piece| piece.1)).collect();
        ahead.retain(|&([a, b, c], _)| a != b && b != c && c != a);
        let (mut triangles, mut known) = (Vec::new(), HashMap::new());
        for _ in 0..=2 * MOST_PIECES * pieces.len() {
            job.check()?;
            let Some(([a, b, c], tag)) = ahead.pop() else { return Ok(Self { vertices, triangles }) };
            let splits = [[a, b, c], [b, c, a], [c, a, b]].map(|[a, b, c]| {
                let split = *known.entry([a.min(b), a.max(b)]).or_insert_with_key(|&edge| splitter(edge));
                split.map(|middle| [a, middle, b, c])
            });
            match splits.into_iter().flatten().min_by_key(|&[_, middle, _, c]| middle != c) {
                Some([_, middle, _, c]) if middle == c => {}
                Some([a, middle, b, c]) => ahead.extend([([a, middle, c], tag), ([middle, b, c], tag)]),
                None => triangles.push(([a, b, c], tag)),
            }
        }
        Err(flaw("its faces cannot be joined"))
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

/// The distinct points, and for each of those given the number of the first that is within a stitch of it.
fn weld(points: Vec<DVec3>, job: &Job) -> Result<(Vec<DVec3>, Vec<u32>)> {
    let boxes = Boxes::new(points.iter().map(|&point| [point; 2]).enumerate());
    let (mut vertices, mut numbers) = (Vec::new(), vec![None; points.len()]);
    for (index, &point) in points.iter().enumerate() {
        job.check()?;
        if numbers[index].is_none() {
            for near in boxes.touching([point - STITCH, point + STITCH]) {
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
