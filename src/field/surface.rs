//! The contour of a distance field. Only the cells that the surface passes through are visited.

use glam::{DVec3, UVec3, Vec3};

use super::contour::{AROUND_EDGE, Fit, Quad, edge_ends, edges_in, sheets};
use super::distance::DistanceField;
use super::lines::{ACROSS, Family, Plane, merged};
use super::spans::{Crossing, count_before};
use super::{CURE, Lattice};
use crate::error::{Error, Result};
use crate::work::{Claim, Job, try_with_capacity};

/// The bytes that a contour needs for each crossing: one vertex, in a list that may be half full, and its index.
pub(super) const BYTES_PER_CROSSING: usize = 2 * size_of::<Vertex>();

/// Vertices, and triangles that face outward.
pub(super) type Buffers = (Vec<[f64; 3]>, Vec<[u32; 3]>);

/// The vertex of one sheet of surface in one cell.
#[derive(Clone, Copy, Debug)]
struct Vertex {
    /// The cell's place in its row.
    x: u32,
    /// The edges that the sheet crosses.
    edges: u16,
    /// Whether the cell's lowest corner is inside.
    starts_inside: bool,
    /// From that corner, in cells.
    offset: Vec3,
}

/// The vertices of a field's contour, by layer and row of cells.
pub(super) struct Surface<'a> {
    lattice: Lattice,
    vertices: Family<Vertex>,
    _claim: Claim<'a>,
}

impl<'a> Surface<'a> {
    /// Places the vertices, which takes the progress to 0.9.
    pub fn of(field: &DistanceField, lattice: &Lattice, job: &'a Job) -> Result<Self> {
        let claim = job.claim((field.count() * BYTES_PER_CROSSING) as f64, "the solid's surface", CURE)?;
        let signs = &field.families[0];
        let layers = cells_beside([signs.numbers()]);
        job.stage(0.9, layers.len());
        let planes = job.map(layers.len(), |index| {
            let z = layers[index];
            let (below, above) = (signs.plane(z), signs.plane(z + 1));
            let mut layer = Plane::with_capacity(2 * (below.items().len() + above.items().len()));
            for y in cells_beside([below.numbers(), above.numbers()]) {
                job.check()?;
                let lines = [below.line(y), below.line(y + 1), above.line(y), above.line(y + 1)];
                layer.push_line(y, |vertices| {
                    walk_row(lines, |x, inside| place(field, lattice, UVec3::new(x, y, z), inside, vertices));
                });
            }
            job.advance(1);
            Ok((z, layer))
        })?;
        Ok(Self { lattice: *lattice, vertices: planes.into_iter().collect(), _claim: claim })
    }

    pub fn area(&self, job: &Job) -> Result<f64> {
        let layers = self.fold_quads(job, |area: &mut f64, quad, _| *area += quad.area)?;
        Ok(layers.iter().fold(0.0, |sum, area| sum + area))
    }

    pub fn buffers(&self, job: &Job) -> Result<Buffers> {
        let count = self.vertices.count();
        if u32::try_from(count).is_err() {
            return Err(Error::Limit(format!("the surface has {count} vertices, too many for 32-bit indices; {CURE}")));
        }
        // A vertex has about two triangles, which are listed by layer and then copied into one buffer.
        let bytes = count * (size_of::<[f64; 3]>() + 6 * size_of::<[u32; 3]>());
        let _claim = job.claim(bytes as f64, "the solid's triangles", CURE)?;
        let layers = self.fold_quads(job, |list: &mut Vec<_>, quad, corners| list.extend(quad.triangles(corners)))?;
        let mut triangles = try_with_capacity(layers.iter().map(Vec::len).sum(), "the solid's triangles")?;
        for layer in layers {
            job.check()?;
            triangles.extend(layer);
        }
        let mut points = try_with_capacity(count, "the solid's vertices")?;
        for (&z, layer) in self.vertices.numbers().iter().zip(self.vertices.planes()) {
            job.check()?;
            for (y, row) in layer.lines() {
                let place = |vertex: &Vertex| UVec3::new(vertex.x, y, z).as_dvec3() + vertex.offset.as_dvec3();
                points.extend(row.iter().map(|vertex| self.lattice.point(place(vertex)).to_array()));
            }
        }
        Ok((points, triangles))
    }

    /// Folds the quads of each layer, with the indices of their vertices. It takes the progress to the end.
    fn fold_quads<T: Default + Send>(&self, job: &Job, add: impl Fn(&mut T, Quad, [u32; 4]) + Sync) -> Result<Vec<T>> {
        let (numbers, layers) = (self.vertices.numbers(), self.vertices.planes());
        let running = |sum: &mut usize, layer: &Plane<Vertex>| Some(std::mem::replace(sum, *sum + layer.items().len()));
        let firsts: Vec<usize> = layers.iter().scan(0, running).collect();
        job.stage(1.0, layers.len());
        job.map(layers.len(), |index| {
            let (layer, below) = (&layers[index], self.vertices.plane(numbers[index].wrapping_sub(1)));
            let starts = [firsts[index], firsts[index] - below.items().len()];
            let mut folded = T::default();
            for &y in layer.numbers() {
                job.check()?;
                let rows = [0, 1, 2, 3].map(|back: usize| {
                    let (first, row) = [layer, below][back / 2].placed_line(y.wrapping_sub(back as u32 % 2));
                    (starts[back / 2] + first, row)
                });
                quads_of_row(rows, self.lattice.cell, |quad, corners| add(&mut folded, quad, corners));
            }
            job.advance(1);
            Ok(folded)
        })
    }
}

/// The cells on either side of the nodes in sorted lists.
fn cells_beside<const N: usize>(nodes: [&[u32]; N]) -> Vec<u32> {
    merged(nodes.into_iter().flatten().flat_map(|&node| [node.saturating_sub(1), node]))
}

/// Visits each cell that has corners on both sides of the surface, in the row between four lines along x, with the
/// set of its corners that are inside.
fn walk_row(mut lines: [&[Crossing]; 4], mut visit: impl FnMut(u32, u8)) {
    const LOWER_CORNERS: u8 = 0b0101_0101;
    let next_edge = |line: &[Crossing]| line.first().map_or(u32::MAX, Crossing::edge);
    let mut edges = lines.map(next_edge);
    let (mut x, mut lower) = (0, 0);
    loop {
        let next = edges[0].min(edges[1]).min(edges[2].min(edges[3]));
        if next == u32::MAX {
            return;
        }
        if lower == 0 || lower == LOWER_CORNERS {
            x = next;
        }
        let mut upper = lower;
        for index in 0..4 {
            while edges[index] == x {
                upper ^= 1 << (2 * index);
                lines[index] = &lines[index][1..];
                edges[index] = next_edge(lines[index]);
            }
        }
        visit(x, lower | upper << 1);
        (x, lower) = (x + 1, upper);
    }
}

/// Appends the vertices of one cell.
fn place(field: &DistanceField, lattice: &Lattice, cell: UVec3, inside: u8, vertices: &mut Vec<Vertex>) {
    for edges in sheets(inside) {
        let mut fit = Fit::default();
        for edge in edges_in(edges) {
            let (axis, [lower, _]) = (edge / 4, edge_ends(edge));
            let corner = UVec3::from([0, 1, 2].map(|axis| (lower as u32) >> axis & 1));
            let (along, normal) = sample(field, lattice, (cell + corner).into(), axis, inside >> lower & 1 == 1);
            fit.add((corner.as_dvec3() + DVec3::AXES[axis] * along) * lattice.cell, normal.as_dvec3());
        }
        let offset = (fit.vertex(lattice.cell) / lattice.cell).as_vec3();
        vertices.push(Vertex { x: cell.x, edges, starts_inside: inside & 1 == 1, offset });
    }
}

/// How far along the edge from `node` the surface lies, in cells, and its normal.
///
/// An edge within a fused gap or a hole has no crossing of its own. It continues the surface from a parallel edge,
/// and failing that is crossed half way, with no normal.
fn sample(field: &DistanceField, lattice: &Lattice, node: [u32; 3], axis: usize, leaves: bool) -> (f64, Vec3) {
    let start = f64::from(node[axis]);
    let on_edge = |node| crossing_on(field.families[axis].through(axis, node), node[axis], leaves);
    let continued = |(across, side): (usize, i32)| {
        let mut neighbour = node;
        neighbour[across] = node[across].wrapping_add_signed(side);
        let Crossing { at, normal } = on_edge(neighbour)?;
        let gradient = normal.as_dvec3() * lattice.cell;
        let along = at - start + f64::from(side) * gradient[across] / gradient[axis];
        (0.0..=1.0).contains(&along).then_some((along, normal))
    };
    on_edge(node)
        .map(|crossing| (crossing.at - start, crossing.normal))
        .or_else(|| ACROSS[axis].into_iter().flat_map(|across| [(across, -1), (across, 1)]).find_map(continued))
        .unwrap_or((0.5, Vec3::ZERO))
}

/// The first crossing on the edge from `node` that leaves the solid, or that enters it, if its normal is known.
fn crossing_on(line: &[Crossing], node: u32, leaves: bool) -> Option<Crossing> {
    let before = count_before(line, node);
    let crossing = *line.get(before + usize::from((before % 2 == 1) != leaves))?;
    (crossing.at < f64::from(node + 1) && crossing.normal != Vec3::ZERO).then_some(crossing)
}

/// Visits the quads across the edges that leave the lowest corners of a row of cells. `rows` holds that row, and
/// those one back along y, along z and along both, each after the index of its first vertex.
fn quads_of_row(rows: [(usize, &[Vertex]); 4], cell: DVec3, mut visit: impl FnMut(Quad, [u32; 4])) {
    let mut cursors = [0; 4];
    for vertex in rows[0].1 {
        for axis in edges_in(vertex.edges & 0x111).map(|edge| edge / 4) {
            let mut corners = [(0, DVec3::ZERO); 4];
            for (corner, [u, v]) in corners.iter_mut().zip(AROUND_EDGE) {
                let edge = 4 * axis + u + 2 * v;
                let [back, _] = edge_ends(edge);
                let ((first, row), cursor) = (rows[back / 2], &mut cursors[back / 2]);
                while row.get(*cursor).is_some_and(|other| other.x + 1 < vertex.x) {
                    *cursor += 1;
                }
                let is_it = |other: &Vertex| other.x + (back as u32 & 1) == vertex.x && other.edges >> edge & 1 == 1;
                // All four cells read the edge's signs from the same lines, so each has a vertex for it.
                let index = *cursor + row[*cursor..].iter().position(is_it).unwrap_or_default();
                let shift = DVec3::from([0, 1, 2].map(|axis| f64::from((back as u32) >> axis & 1)));
                *corner = ((first + index) as u32, (row[index].offset.as_dvec3() - shift) * cell);
            }
            if !vertex.starts_inside {
                corners.swap(1, 3);
            }
            visit(Quad::new(corners.map(|(_, point)| point)), corners.map(|(index, _)| index));
        }
    }
}
