//! The part of the plane within an outline and outside its holes, as a constrained Delaunay triangulation.

use std::collections::HashSet;

use glam::{DVec2, DVec3};
use spade::handles::{FixedFaceHandle, FixedUndirectedEdgeHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation, mitigate_underflow};

use super::curve::distance_to_segment;
use super::polygon::{contains, sides, signed_area};
use crate::error::Result;
use crate::io::ocx::limits::{check_vertices, claim_vertices, flaw};
use crate::margins::readers::ocx::{CLEAR_OF_SIDE, CROSSED_SHARE, HAIR};
use crate::work::Task;

/// A point of the plane, and about where in space it belongs.
#[derive(Clone, Copy)]
pub struct Node {
    pub flat: DVec2,
    pub point: DVec3,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        mitigate_underflow(Point2::new(self.flat.x, self.flat.y))
    }
}

/// Counter-clockwise triangles.
#[derive(Default)]
pub struct Region {
    pub nodes: Vec<Node>,
    pub triangles: Vec<[u32; 3]>,
    /// The edges that only one triangle has, which is on their left.
    pub rim: Vec<[u32; 2]>,
}

impl Region {
    /// What an odd number of rings surround.
    pub fn within(rings: &[Vec<DVec2>], task: &Task) -> Result<Self> {
        Mesher::within(rings, task)?.finish()
    }

    pub fn corners(&self) -> impl Iterator<Item = [Node; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|index| self.nodes[index as usize]))
    }
}

/// A region in the making.
pub struct Mesher<'a> {
    mesh: ConstrainedDelaunayTriangulation<Node>,
    outline: Vec<Vec<DVec2>>,
    holes: Vec<Vec<DVec2>>,
    /// The constraints that do not bound the region.
    creases: HashSet<FixedUndirectedEdgeHandle>,
    task: &'a Task<'a>,
}

impl<'a> Mesher<'a> {
    /// Starts from what an odd number of rings surround.
    pub fn new(outline: &[Vec<Node>], task: &'a Task) -> Result<Self> {
        let (mesh, holes, creases) = Default::default();
        let mut mesher = Self { mesh, outline: outline.iter().map(|ring| flat(ring)).collect(), holes, creases, task };
        outline.iter().try_for_each(|ring| mesher.add_ring(ring))?;
        // Rounding may make a small loop at a corner. A large one takes area from what the ring encloses.
        if let [ring] = &mesher.outline[..] {
            let area: f64 = mesher.inside()?.iter().map(|&face| mesher.mesh.face(face).area()).sum();
            if (area - signed_area(ring).abs()).abs() > CROSSED_SHARE * area {
                return Err(flaw("its contour crosses itself"));
            }
        }
        Ok(mesher)
    }

    /// The same, for rings that have no place in space.
    pub fn within(rings: &[Vec<DVec2>], task: &'a Task) -> Result<Self> {
        let node = |&flat: &DVec2| Node { flat, point: DVec3::ZERO };
        Self::new(&rings.iter().map(|ring| ring.iter().map(node).collect()).collect::<Vec<_>>(), task)
    }

    pub fn outline(&self) -> &[Vec<DVec2>] {
        &self.outline
    }

    /// Takes away what a ring surrounds. It may cross the outline and other holes.
    pub fn cut(&mut self, hole: &[Node]) -> Result<()> {
        self.holes.push(flat(hole));
        self.add_ring(hole)
    }

    /// Keeps triangles from crossing a line.
    pub fn divide(&mut self, line: [Node; 2]) -> Result<()> {
        self.add_ring(&line)
    }

    fn add_ring(&mut self, ring: &[Node]) -> Result<()> {
        let mut ring = ring.to_vec();
        ring.dedup_by(|node, before| node.flat.distance(before.flat) < HAIR);
        if ring.len() > 1 && ring[0].flat.distance(ring[ring.len() - 1].flat) < HAIR {
            ring.pop();
        }
        let _memory = claim_vertices(self.mesh.num_vertices() + ring.len(), self.task)?;
        let corners = ring.iter().map(|&node| self.insert(node, None)).collect::<Result<Vec<_>>>()?;
        let count = if corners.len() == 2 { 1 } else { corners.len() };
        for (from, to) in sides(&corners).take(count).filter(|(from, to)| from != to) {
            self.task.check()?;
            let (a, b, count) =
                (*self.mesh.vertex(from).data(), *self.mesh.vertex(to).data(), self.mesh.num_vertices());
            self.mesh.add_constraint_and_split(from, to, |Point2 { x, y }| {
                let flat = DVec2::new(x, y);
                Node { flat, point: a.point.lerp(b.point, flat.distance(a.flat) / b.flat.distance(a.flat)) }
            });
            if self.mesh.num_vertices() > count {
                check_vertices(self.mesh.num_vertices(), self.task)?;
            }
        }
        Ok(())
    }

    fn insert(&mut self, node: Node, near: Option<FixedVertexHandle>) -> Result<FixedVertexHandle> {
        self.task.check()?;
        let inserted = match near {
            Some(near) => self.mesh.insert_with_hint(node, near),
            None => self.mesh.insert(node),
        };
        inserted.map_err(|_| flaw("its contour cannot be laid flat"))
    }

    /// Keeps triangles from crossing the lines at the rising `levels` of the coordinate `axis`, on which each ring has
    /// corners.
    pub fn crease(&mut self, axis: usize, levels: &[f64]) -> Result<()> {
        let is_level = |value: f64| levels.binary_search_by(|level| level.total_cmp(&value)).is_ok();
        let corners = self.mesh.vertices().map(|vertex| (vertex.data().flat, vertex.fix()));
        let mut corners: Vec<_> = corners.filter(|(flat, _)| is_level(flat[axis])).collect();
        corners.sort_by(|(a, _), (b, _)| a[axis].total_cmp(&b[axis]).then(a[1 - axis].total_cmp(&b[1 - axis])));
        for &[(a, from), (b, to)] in corners.array_windows() {
            self.task.check()?;
            if a[axis] == b[axis] && !self.mesh.exists_constraint(from, to) {
                self.creases.extend(self.mesh.try_add_constraint(from, to).iter().map(|edge| edge.as_undirected()));
            }
        }
        Ok(())
    }

    /// Splits inner edges, the longest first, until `split` gives a node for none. It is asked once of each edge
    /// whose middle is clear of the rings.
    pub fn refine(&mut self, split: impl Fn(Node, Node) -> Option<Node>) -> Result<()> {
        const MOST_ROUNDS: usize = 64;
        let mut asked = HashSet::new();
        for _ in 0..MOST_ROUNDS {
            let (count, mut edges) = (self.mesh.num_vertices(), Vec::new());
            let _memory = claim_vertices(2 * count, self.task)?;
            for edge in self.inside()?.iter().flat_map(|&face| self.mesh.face(face).adjacent_edges()) {
                let ends = [edge.from().fix(), edge.to().fix()];
                if ends[0] < ends[1] && !edge.is_constraint_edge() && asked.insert(ends) {
                    edges.push((edge.length_2(), ends));
                }
            }
            edges.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, [from, to]) in edges {
                self.task.check()?;
                let Some(edge) = self.mesh.get_edge_from_neighbors(from, to) else {
                    asked.remove(&[from, to]);
                    continue;
                };
                let middle = edge.from().data().flat.midpoint(edge.to().data().flat).extend(0.0);
                let around = [edge.next(), edge.prev(), edge.rev().next(), edge.rev().prev()];
                let is_clear = around.into_iter().filter(|side| side.is_constraint_edge()).all(|side| {
                    let [a, b] = side.vertices().map(|vertex| vertex.data().flat.extend(0.0));
                    distance_to_segment(middle, a, b) >= CLEAR_OF_SIDE * a.distance(b)
                });
                if is_clear && let Some(node) = split(*edge.from().data(), *edge.to().data()) {
                    self.insert(node, Some(from))?;
                }
            }
            if self.mesh.num_vertices() == count {
                break;
            }
        }
        Ok(())
    }

    /// The triangles of the region. The rings part the plane into islands, and the widest triangle speaks for each.
    fn inside(&self) -> Result<Vec<FixedFaceHandle<InnerTag>>> {
        let (mut inside, mut seen) = (Vec::new(), vec![false; self.mesh.num_all_faces()]);
        for first in self.mesh.inner_faces() {
            if std::mem::replace(&mut seen[first.index()], true) {
                continue;
            }
            let (mut island, mut next, mut widest) = (vec![first.fix()], 0, (0.0, DVec2::ZERO));
            while let Some(face) = island.get(next).map(|&face| self.mesh.face(face)) {
                self.task.check_at(next)?;
                next += 1;
                let corners = face.vertices().map(|vertex| vertex.data().flat);
                let width = 4.0 * face.area() / sides(&corners).map(|(a, b)| a.distance(b)).sum::<f64>();
                if width > widest.0 {
                    widest = (width, corners.iter().sum::<DVec2>() / 3.0);
                }
                for edge in face.adjacent_edges() {
                    let open = !edge.is_constraint_edge() || self.creases.contains(&edge.fix().as_undirected());
                    if let Some(other) = edge.rev().face().as_inner().filter(|other| open && !seen[other.index()]) {
                        seen[other.index()] = true;
                        island.push(other.fix());
                    }
                }
            }
            self.task.check()?;
            let (width, centre) = widest;
            if width > HAIR
                && contains(&self.outline, centre)
                && !self.holes.iter().any(|hole| contains(&[hole], centre))
            {
                inside.extend(island);
            }
        }
        Ok(inside)
    }

    pub fn finish(self) -> Result<Region> {
        let (faces, mut region) = (self.inside()?, Region::default());
        let (mut numbers, mut kept) = (vec![None; self.mesh.num_vertices()], vec![false; self.mesh.num_all_faces()]);
        faces.iter().for_each(|face| kept[face.index()] = true);
        for (step, &face) in faces.iter().enumerate() {
            self.task.check_at(step)?;
            let edges = self.mesh.face(face).adjacent_edges();
            let corners = edges.map(|edge| {
                *numbers[edge.from().index()].get_or_insert_with(|| {
                    region.nodes.push(*edge.from().data());
                    region.nodes.len() as u32 - 1
                })
            });
            region.triangles.push(corners);
            let free = (0..3).filter(|&side| !kept[edges[side].rev().face().index()]);
            region.rim.extend(free.map(|side| [corners[side], corners[(side + 1) % 3]]));
        }
        if region.triangles.is_empty() { Err(flaw("it has no area")) } else { Ok(region) }
    }
}

pub fn flat(ring: &[Node]) -> Vec<DVec2> {
    ring.iter().map(|node| node.flat).collect()
}
