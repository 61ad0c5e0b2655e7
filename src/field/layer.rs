//! The cells in one strip of one layer that a field's surface passes through, and their vertices.
//!
//! Cells are found in the order of their rows and then along them. So the four cells around an edge all meet the
//! edges of its kind in the same order, and listing the cells by the edges that they hold links them with no search.

use std::ops::Range;

use glam::{UVec3, Vec3A};

use super::contour::{AROUND_EDGE, Fit, edge_ends, edges_in, sheets};
use super::distance::DistanceField;
use super::lines::{Plane, merged};
use super::sample::{Edge, Sample};
use super::spans::Crossing;
use super::{CURE, Owner};
use crate::error::Result;
use crate::work::Task;

/// The number of rows in a strip. It bounds the memory of a layer that holds a whole deck.
const STRIP_ROWS: u32 = 32;

/// The number of edges or vertices between checks for cancel.
const RUN: usize = 1 << 15;

/// The number of edges that go through each step of sampling together, so that their waits for memory overlap.
const BATCH: usize = 64;

/// The edge of each cell that is sampled, by the level at which it starts and by its axis.
const SAMPLED: [&[usize]; 2] = [&[0, 4, 8], &[2, 5]];

/// One sheet of surface in one cell, which gets one vertex.
#[derive(Clone, Copy, Debug)]
struct Sheet {
    x: u32,
    y: u32,
    /// The cell's corners that are inside.
    inside: u8,
}

/// A strip of a layer of cells, with one more row on either side. Its buffers are reused for one layer after another.
#[derive(Debug, Default)]
pub(super) struct Layer {
    z: u32,
    sheets: Vec<Sheet>,
    /// The sheets in the strip's own rows.
    own: Range<usize>,
    /// For each of a cell's edges, the sheets that cross it.
    crossing: [Vec<u32>; 12],
    /// The samples on the edges along each axis that start in the layer's bottom, and in its top.
    samples: [[Vec<Sample>; 3]; 2],
    fits: Vec<Fit>,
    /// Each sheet's vertex, from the lowest corner of its cell, in the unit of the cell's size.
    offsets: Vec<Vec3A>,
}

impl Layer {
    /// Fills this buffer with one `strip` of layer `z`, whose cells have this `size`. Samples on shared edges are
    /// copied from the layer `below`, if that is given.
    pub fn contour(
        &mut self,
        field: &DistanceField,
        (z, strip): (u32, u32),
        below: Option<&Self>,
        size: Vec3A,
        task: &Task,
    ) -> Result<()> {
        self.find_sheets(field, z, strip, task)?;
        self.sample_edges::<{ SAMPLED[1][0] }>(field, size, task)?;
        self.sample_edges::<{ SAMPLED[1][1] }>(field, size, task)?;
        self.sample_edges::<{ SAMPLED[0][2] }>(field, size, task)?;
        if below.is_none() {
            self.sample_edges::<{ SAMPLED[0][0] }>(field, size, task)?;
            self.sample_edges::<{ SAMPLED[0][1] }>(field, size, task)?;
        }
        let bytes = self.sheets.len() * (size_of::<Fit>() + size_of::<Vec3A>());
        let _claim = task.claim(2.0 * bytes as f64, "one layer of the solid's surface", CURE)?;
        self.fits.clear();
        self.fits.resize(self.sheets.len(), Fit::default());
        for (edge, sheets) in self.crossing.iter().enumerate() {
            let (axis, corner) = (edge / 4, corner(edge_ends(edge)[0]));
            let samples = match below {
                Some(below) if axis < 2 && corner.z == 0 => &below.samples[1][axis],
                _ => &self.samples[corner.z as usize][axis],
            };
            // The first row's leading edges belong to no earlier cell of this strip, so they are handled apart.
            let sampled = &self.crossing[SAMPLED[corner.z as usize][axis]];
            let samples = &samples[if corner.y == 1 { self.own_part(sampled).start } else { 0 }..];
            let (start, direction) = (corner.as_vec3a() * size, Vec3A::AXES[axis] * size);
            for (sheets, samples) in sheets.chunks(RUN).zip(samples.chunks(RUN)) {
                task.check()?;
                for (&sheet, sample) in sheets.iter().zip(samples) {
                    self.fits[sheet as usize].add(start + direction * sample.along, sample.normal.into());
                }
            }
        }
        self.offsets.clear();
        for fits in self.fits[..self.own.end].chunks(RUN) {
            task.check()?;
            Fit::vertices(fits, size, &mut self.offsets);
        }
        Ok(())
    }

    fn find_sheets(&mut self, field: &DistanceField, z: u32, strip: u32, task: &Task) -> Result<()> {
        self.z = z;
        self.sheets.clear();
        self.crossing.iter_mut().for_each(Vec::clear);
        let (bottom, top) = (field.families[0].plane(z), field.families[0].plane(z + 1));
        let rows = strip * STRIP_ROWS..(strip + 1) * STRIP_ROWS;
        let walked = rows.start.saturating_sub(1)..rows.end + 1;
        let lines = merged([bottom, top].map(|plane| plane.numbers_in(walked.start..walked.end + 1)));
        for y in cells_beside(&lines).into_iter().filter(|y| walked.contains(y)) {
            task.check()?;
            walk_row([bottom.line(y), bottom.line(y + 1), top.line(y), top.line(y + 1)], |x, inside| {
                for &edges in sheets(inside) {
                    edges_in(edges).for_each(|edge| self.crossing[edge].push(self.sheets.len() as u32));
                    self.sheets.push(Sheet { x, y, inside });
                }
            });
        }
        let before = |row: u32| self.sheets.partition_point(|sheet| sheet.y < row);
        self.own = before(rows.start)..before(rows.end);
        Ok(())
    }

    /// The part of a list of sheets that lies in the strip's own rows.
    fn own_part(&self, sheets: &[u32]) -> Range<usize> {
        let before = |first: usize| sheets.partition_point(|&sheet| (sheet as usize) < first);
        before(self.own.start)..before(self.own.end)
    }

    /// Samples one of the edges of every cell. The edge is a constant so that each axis gets a loop of its own.
    fn sample_edges<const EDGE: usize>(&mut self, field: &DistanceField, size: Vec3A, task: &Task) -> Result<()> {
        let (axis, [lower, _]) = (EDGE / 4, edge_ends(EDGE));
        let samples = &mut self.samples[corner(lower).z as usize][axis];
        samples.clear();
        let family = &field.families[axis];
        let edge_of = |sheet: u32| {
            let Sheet { x, y, inside } = self.sheets[sheet as usize];
            Edge { axis, node: (UVec3::new(x, y, self.z) + corner(lower)).into(), leaves: inside >> lower & 1 == 1 }
        };
        for run in self.crossing[EDGE].chunks(BATCH) {
            task.check()?;
            let mut lines: [&[Crossing]; BATCH] = [&[]; BATCH];
            for (line, &sheet) in lines.iter_mut().zip(run) {
                *line = family.through(axis, edge_of(sheet).node);
            }
            for (line, &sheet) in lines.iter_mut().zip(run) {
                *line = edge_of(sheet).ahead_on(line);
            }
            for (line, &sheet) in lines.iter().zip(run) {
                let edge = edge_of(sheet);
                samples.push(edge.sample(line).unwrap_or_else(|| edge.borrow(family, size)));
            }
        }
        Ok(())
    }

    /// The cell of each of the strip's own vertices, and its offset in the unit of the cell's size.
    pub fn vertices(&self) -> impl Iterator<Item = (UVec3, Vec3A)> {
        let cells = self.sheets.iter().map(|sheet| UVec3::new(sheet.x, sheet.y, self.z));
        cells.zip(self.offsets.iter().copied()).skip(self.own.start)
    }

    /// Visits the quads across the edges in the layer's bottom and those along z. It gives their corners, the
    /// vertices at those, whether they face along the edge's axis, and whose surface crosses the edge.
    ///
    /// A vertex is counted back from the end of the strip, starting at 1, and is negated if in the layer below.
    pub fn quads(
        &self,
        below: &Self,
        size: Vec3A,
        task: &Task,
        mut visit: impl FnMut([Vec3A; 4], [i32; 4], bool, Owner),
    ) -> Result<()> {
        for axis in 0..3 {
            let around = AROUND_EDGE.map(|[u, v]| {
                let edge = 4 * axis + u + 2 * v;
                let back = corner(edge_ends(edge)[0]);
                let (layer, sign) = if back.z == 0 { (self, 1) } else { (below, -1) };
                let sheets = &layer.crossing[edge][..];
                let sheets = if back.y == 0 { &sheets[layer.own_part(sheets)] } else { sheets };
                (sheets, &layer.offsets[..], back.as_vec3a() * size, sign)
            });
            let samples = if axis < 2 { &below.samples[1][axis] } else { &self.samples[0][axis] };
            let samples = &samples[self.own_part(&self.crossing[4 * axis]).start..];
            for (index, &sheet) in around[0].0.iter().enumerate() {
                if index % RUN == 0 {
                    task.check()?;
                }
                let (mut corners, mut indices) = ([Vec3A::ZERO; 4], [0; 4]);
                for (turn, (sheets, offsets, back, sign)) in around.iter().enumerate() {
                    corners[turn] = offsets[sheets[index] as usize] - back;
                    indices[turn] = sign * (offsets.len() as i32 - sheets[index] as i32);
                }
                visit(corners, indices, self.sheets[sheet as usize].inside & 1 == 1, samples[index].owner);
            }
        }
        Ok(())
    }
}

/// The coordinates of a cell's corner.
fn corner(number: usize) -> UVec3 {
    let number = number as u32;
    UVec3::new(number & 1, number >> 1 & 1, number >> 2)
}

/// The strips that may hold surface, given a plane of lines along x beside them. They are in order, with repeats.
pub(super) fn strips_beside(plane: &Plane<Crossing>) -> impl Iterator<Item = u32> {
    let strips = plane.numbers().chunk_by(|a, b| a / STRIP_ROWS == b / STRIP_ROWS);
    strips.flat_map(|lines| [lines[0].saturating_sub(1) / STRIP_ROWS, lines[0] / STRIP_ROWS])
}

/// The cells on either side of sorted nodes.
pub(super) fn cells_beside(nodes: &[u32]) -> Vec<u32> {
    let mut cells: Vec<u32> = nodes.iter().flat_map(|&node| [node.saturating_sub(1), node]).collect();
    cells.dedup();
    cells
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
