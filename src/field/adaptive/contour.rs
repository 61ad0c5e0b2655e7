//! Dual contouring of an octree (Ju and others, 2002), so that a flat face costs few triangles however small the cells.
//!
//! Each leaf gets a vertex for each sheet of surface in it. Each edge that the surface crosses, and that no smaller leaf
//! divides, gives a polygon between the leaves around it. That closes the mesh across leaves of any sizes.

use std::collections::BTreeMap;

use glam::{DVec3, UVec3, Vec3A};

use super::crossing::{crossing, lost_area};
use super::folds::unfold;
use super::manifold::part_sheets;
use super::octree::{CORNERS, CURE, Cube, Split, corner_place, corners_of, node_place};
use super::probe::Sample;
use crate::error::Result;
use crate::field::contour::{AROUND_EDGE, Fit, Quad, edge_ends, edges_in, sheets};
use crate::geometry::set_bits;
use crate::mesh::Mesh;
use crate::work::Task;

/// The split cells in one task.
const RUN: usize = 1024;
/// About the most memory that one vertex takes, with its triangles, on its way into a mesh.
const BYTES_PER_VERTEX: usize = 160;
/// Marks a missing entry.
const NONE: u32 = u32::MAX;
/// The step from one node's number to the next along each axis, and the nodes that have such a neighbour.
const STRIDES: [usize; 3] = [1, 3, 9];
const STARTS: [u32; 3] = [0o333_333_333, 0o077_077_077, 0o000_777_777];

/// A split cell with its place in the tree.
struct Entry<'a> {
    samples: &'a [Sample; 27],
    lowest: UVec3,
    /// The size of its children.
    half: u32,
    parent: u32,
    children: [u32; 8],
    /// The corners of each child that are inside, and its first vertex.
    inside: [u8; 8],
    first: [u32; 8],
    /// A bit for each node that is inside.
    signs: u32,
}

/// An entry, and one of its children.
type Cell = (u32, usize);

/// A vertex, or else a leaf that has none.
type Corner = std::result::Result<u32, Cell>;

/// The polygons of some entries.
#[derive(Default)]
struct Patch {
    triangles: Vec<[u32; 3]>,
    /// Those of them that face inward, each with the way that it should face.
    folds: Vec<(usize, DVec3)>,
    /// Those that touch a leaf with no vertex, which the surface only bulges into between its corners. Each has its
    /// corners, the place where its edge is crossed, and the way that it should face.
    strays: Vec<([Corner; 4], DVec3, Vec3A)>,
}

/// The closed contour of an octree with so many split cells, and about how much area is missing from it in layers
/// thinner than a cell. It takes the progress to the end.
pub(super) fn contour(root: &Split<Sample>, count: usize, cube: Cube, task: &Task) -> Result<(Mesh, f64)> {
    const WHAT: &str = "the field's contour";
    let _entries = task.claim((count * size_of::<Entry>()) as f64, WHAT, CURE)?;
    let mut tree = Tree { entries: Vec::with_capacity(count), vertex_count: 0 };
    tree.enter(root, UVec3::ZERO, cube.size / 2, NONE, task)?;
    Mesh::check_counts(tree.vertex_count, 2 * tree.vertex_count)?;
    let _mesh = task.claim((tree.vertex_count * BYTES_PER_VERTEX) as f64, WHAT, CURE)?;
    let runs: Vec<_> = tree.entries.chunks(RUN).collect();
    task.stage(1.0, 2 * runs.len());
    let found = task.map(runs.len(), |run| {
        task.advance(1);
        Ok((vertices_of(runs[run], cube), runs[run].iter().map(Entry::lost_area).sum::<f64>()))
    })?;
    let lost = found.iter().fold(0.0, |sum, (_, lost)| sum + lost) * cube.cell * cube.cell;
    let mut vertices = Vec::with_capacity(tree.vertex_count + tree.vertex_count / 16);
    found.into_iter().for_each(|(run, _)| vertices.extend(run));
    let patches = task.map(runs.len(), |run| {
        let mut patch = Patch::default();
        (0..runs[run].len()).for_each(|step| tree.polygons((run * RUN + step) as u32, &vertices, cube, &mut patch));
        task.advance(1);
        Ok(patch)
    })?;
    let mut whole = Patch { triangles: Vec::with_capacity(2 * vertices.capacity()), ..Patch::default() };
    let mut added = BTreeMap::new();
    for patch in patches {
        task.check()?;
        whole.folds.extend(patch.folds.into_iter().map(|(index, outward)| (whole.triangles.len() + index, outward)));
        whole.triangles.extend(patch.triangles);
        for (corners, place, outward) in patch.strays {
            let mut add = || {
                vertices.push(cube.point(place).to_array());
                vertices.len() as u32 - 1
            };
            let corners =
                corners.map(|corner| corner.unwrap_or_else(|cell| *added.entry(cell).or_insert_with(&mut add)));
            whole.add(corners, outward, &vertices, cube);
        }
    }
    let Patch { mut triangles, folds, .. } = whole;
    part_sheets(&mut vertices, &mut triangles, task)?;
    unfold(&vertices, &mut triangles, folds, task)?;
    Ok((Mesh::new(vertices, triangles)?, lost))
}

struct Tree<'a> {
    entries: Vec<Entry<'a>>,
    vertex_count: usize,
}

impl<'a> Tree<'a> {
    /// Lists a split cell and all below it, and numbers their vertices.
    fn enter(&mut self, split: &'a Split<Sample>, lowest: UVec3, half: u32, parent: u32, task: &Task) -> Result<u32> {
        let number = self.entries.len();
        task.check_at(number)?;
        let signs = split.samples.iter().rev().fold(0, |signs, sample| signs << 1 | u32::from(sample.w < 0.0));
        let inside = CORNERS.map(|first| {
            let signs = signs >> first;
            (signs & 3 | signs >> 1 & 12 | signs >> 5 & 48 | signs >> 6 & 192) as u8
        });
        let first = std::array::from_fn(|child| {
            let first = self.vertex_count as u32;
            self.vertex_count += if split.children[child].is_none() { sheets(inside[child]).len() } else { 0 };
            first
        });
        let samples = &split.samples;
        self.entries.push(Entry { samples, lowest, half, parent, children: [NONE; 8], inside, first, signs });
        for (child, deeper) in split.children.iter().enumerate() {
            if let Some(deeper) = deeper {
                let lowest = lowest + corner_place(child) * half;
                self.entries[number].children[child] = self.enter(deeper, lowest, half / 2, number as u32, task)?;
            }
        }
        Ok(number as u32)
    }

    /// The cell of this `size` that holds a place, or else the leaf that does. The search starts at an entry near it.
    #[inline]
    fn cell_at(&self, mut number: u32, place: UVec3, size: u32) -> Option<Cell> {
        loop {
            let entry = self.entries.get(number as usize)?;
            let offset = place.wrapping_sub(entry.lowest);
            if offset.x | offset.y | offset.z >= 2 * entry.half {
                number = entry.parent;
                continue;
            }
            let child = offset.cmpge(UVec3::splat(entry.half)).bitmask() as usize;
            if entry.half == size || entry.children[child] == NONE {
                return Some((number, child));
            }
            number = entry.children[child];
        }
    }

    /// Adds the polygons of the edges in one entry.
    fn polygons(&self, number: u32, vertices: &[[f64; 3]], cube: Cube, patch: &mut Patch) {
        let (entry, mut beside) = (&self.entries[number as usize], [number; 27]);
        for (axis, stride) in STRIDES.into_iter().enumerate() {
            for node in set_bits(((entry.signs ^ entry.signs >> stride) & STARTS[axis]).into()) {
                let start = entry.lowest + node_place(node) * entry.half;
                let Some(mut corners) = self.around(number, start, axis, &mut beside) else { continue };
                if entry.signs >> node & 1 == 0 {
                    corners.reverse();
                }
                let ends = [entry.samples[node], entry.samples[node + stride]];
                let outward = Vec3A::from_vec4(ends[0] + ends[1]);
                if let [Ok(a), Ok(b), Ok(c), Ok(d)] = corners {
                    patch.add([a, b, c, d], outward, vertices, cube);
                } else {
                    let along = crossing(ends, axis, entry.half as f32).0 * entry.half as f32;
                    patch.strays.push((corners, start.as_dvec3() + DVec3::AXES[axis] * f64::from(along), outward));
                }
            }
        }
    }

    /// The vertices of the leaves around one edge of an entry's child. Each edge is handled once, by the first of the
    /// smallest leaves at it, so this is `None` if another leaf handles it. `beside` caches the neighbouring entries.
    #[inline]
    fn around(&self, number: u32, start: UVec3, axis: usize, beside: &mut [u32; 27]) -> Option<[Corner; 4]> {
        let (&Entry { lowest, half: size, .. }, mut is_given) = (&self.entries[number as usize], false);
        let mut corners = [Ok(0); 4];
        for (corner, [u, v]) in corners.iter_mut().zip(AROUND_EDGE) {
            let back = UVec3::AXES[(axis + 1) % 3] * u as u32 + UVec3::AXES[(axis + 2) % 3] * v as u32;
            let place = start.wrapping_sub(back * size);
            let direction = place.wrapping_sub(lowest).wrapping_add(UVec3::splat(2 * size)) >> (size.ilog2() + 1);
            let near = &mut beside[direction.dot(UVec3::new(1, 3, 9)) as usize];
            let (other, child) = self.cell_at(*near, place, size)?;
            *near = other;
            let entry = &self.entries[other as usize];
            let is_own_edge = entry.half == size;
            if entry.children[child] != NONE || (is_own_edge && !is_given && other != number) {
                return None;
            }
            is_given |= is_own_edge;
            let holds = |edges: &u16| !is_own_edge || edges >> (4 * axis + u + 2 * v) & 1 == 1;
            let sheet = sheets(entry.inside[child]).iter().position(holds);
            *corner = sheet.map(|sheet| entry.first[child] + sheet as u32).ok_or((other, child));
        }
        Some(corners)
    }
}

impl Entry<'_> {
    /// The area, in cells, of the layers that pass between the ends of the edges that start at its children.
    fn lost_area(&self) -> f64 {
        let mut lost = 0.0;
        for node in CORNERS.into_iter().filter(|_| self.half == 1) {
            for (axis, stride) in STRIDES.into_iter().enumerate() {
                lost += lost_area([self.samples[node], self.samples[node + stride]], axis);
            }
        }
        lost.into()
    }
}

/// The vertices of some entries' leaves, in the order of their numbers.
fn vertices_of(entries: &[Entry], cube: Cube) -> Vec<[f64; 3]> {
    let (mut fits, mut cells, mut offsets) = (Vec::new(), Vec::new(), Vec::new());
    for entry in entries {
        for child in (0..8).filter(|&child| entry.children[child] == NONE) {
            for &edges in sheets(entry.inside[child]) {
                let (mut fit, corners) = (Fit::default(), corners_of(entry.samples, child));
                for edge in edges_in(edges) {
                    let (axis, [from, to]) = (edge / 4, edge_ends(edge));
                    let (share, normal) = crossing([corners[from], corners[to]], axis, entry.half as f32);
                    fit.add(corner_place(from).as_vec3a() + Vec3A::AXES[axis] * share, normal);
                }
                fits.push(fit);
                cells.push((entry.lowest + corner_place(child) * entry.half, f64::from(entry.half)));
            }
        }
    }
    Fit::vertices(&fits, Vec3A::ONE, &mut offsets);
    let vertex = |((lowest, size), offset): ((UVec3, f64), Vec3A)| lowest.as_dvec3() + offset.as_dvec3() * size;
    cells.into_iter().zip(offsets).map(|found| cube.point(vertex(found)).to_array()).collect()
}

impl Patch {
    /// Adds the polygon between four vertices, of which two neighbours may be the same. It should face `outward`.
    #[inline]
    fn add(&mut self, corners: [u32; 4], outward: Vec3A, vertices: &[[f64; 3]], cube: Cube) {
        let (first, scale) = (DVec3::from(vertices[corners[0] as usize]), cube.cell.recip());
        let point = |turn: usize| ((DVec3::from(vertices[corners[turn] as usize]) - first) * scale).as_vec3a();
        let points = [Vec3A::ZERO, point(1), point(2), point(3)];
        for [a, b, c] in Quad::new(points).triangles([0, 1, 2, 3]) {
            let triangle = [corners[a], corners[b], corners[c]];
            if triangle[0] != triangle[1] && triangle[1] != triangle[2] && triangle[2] != triangle[0] {
                if (points[b] - points[a]).cross(points[c] - points[a]).dot(outward) < 0.0 {
                    self.folds.push((self.triangles.len(), outward.as_dvec3()));
                }
                self.triangles.push(triangle);
            }
        }
    }
}
