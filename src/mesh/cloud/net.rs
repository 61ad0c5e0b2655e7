//! Contouring the field as a surface net: a vertex in each cell that the surface crosses, and a quad across each edge.
//!
//! The surface is followed from the cells that hold samples, so the cost goes with its area and not with the volume.

use std::collections::hash_map::Entry;

use glam::{DMat3, DVec3, EulerRot};
use rustc_hash::FxHashMap;

use super::field::Field;
use super::fit::{Fitted, fit};
use super::samples::Sample;
use crate::error::{Error, Result};
use crate::margins::meshes::SUPPORT_OF_SPACING;
use crate::mesh::repair::NONE;
use crate::work::Task;

/// A corner of the lattice, or the cell whose lowest corner it is. Each axis has 21 bits.
type Key = u64;

const STEPS: [Key; 3] = [1, 1 << 21, 1 << 42];
/// About the most bytes that a square cell of surface takes.
const BYTES_PER_CELL: f64 = 700.0;
pub(super) const THIN_OUT: &str = "thin the cloud out, or measure it in sections";
/// The field ends within so many cells of the middle sample along each axis, which those bits can count.
const MAX_CELLS_OUT: f64 = 1e6;
/// The corners of a cell at the low end of each axis, as bits.
const LOW_SIDES: [u8; 3] = [0b0101_0101, 0b0011_0011, 0b0000_1111];

pub(super) struct Net {
    pub vertices: Vec<Fitted>,
    /// Counter-clockwise seen from the air. A corner is `NONE` where the field ends.
    pub quads: Vec<[u32; 4]>,
}

/// It lies askew, since a wall along a plane of the lattice would wander from one side of that to the other.
struct Lattice {
    origin: DVec3,
    axes: DMat3,
}

impl Lattice {
    fn point(&self, key: Key, within: DVec3) -> DVec3 {
        let place = DVec3::from(STEPS.map(|step| (key / step % STEPS[1]) as f64 - (STEPS[1] / 2) as f64));
        self.origin + self.axes * (place + within)
    }

    /// The cell of a sample, unless the sample lies too far out for a `Key`.
    fn cell(&self, sample: &Sample) -> Option<Key> {
        let width = self.axes.x_axis.length();
        let place = (self.axes.transpose() * (sample.point - self.origin) / (width * width)).floor();
        let key = (0..3).map(|axis| (place[axis] + (STEPS[1] / 2) as f64) as Key * STEPS[axis]);
        (place.abs().max_element() + sample.spacing * SUPPORT_OF_SPACING / width <= MAX_CELLS_OUT).then(|| key.sum())
    }
}

/// A cell that the surface crosses.
struct Crossed {
    key: Key,
    /// The field at its corners.
    values: [f32; 8],
}

impl Crossed {
    /// The corners that are behind the surface, as bits.
    fn behind(&self) -> u8 {
        (0..8).map(|corner| u8::from(self.values[corner] > 0.0) << corner).sum()
    }

    /// Where in the cell the crossings of its edges are on average, and which way the field falls.
    fn middle(&self) -> (DVec3, DVec3) {
        let (mut sum, mut count, mut fall) = (DVec3::ZERO, 0.0, DVec3::ZERO);
        for (axis, corner) in (0..3).flat_map(|axis| (0..8).filter(move |c| c >> axis & 1 == 0).map(move |c| (axis, c)))
        {
            let [from, to] = [corner, corner | 1 << axis].map(|corner| f64::from(self.values[corner]));
            fall[axis] += from - to;
            if (from > 0.0) != (to > 0.0) {
                let start = DVec3::from([0, 1, 2].map(|axis| (corner >> axis & 1) as f64));
                (sum, count) = (sum + start + DVec3::AXES[axis] * (from / (from - to)), count + 1.0);
            }
        }
        (sum / count, fall)
    }
}

pub(super) fn contour(field: &Field, task: &Task) -> Result<Net> {
    let (list, cell) = (&field.samples.list, field.samples.cell);
    let axes = DMat3::from_euler(EulerRot::XYZ, 0.47, 0.61, 0.83) * cell;
    let lattice = Lattice { origin: list[list.len() / 2].point, axes };
    let too_wide =
        || Error::Limit(format!("the points are more than {MAX_CELLS_OUT:e} of their spacings apart; {THIN_OUT}"));
    let seeds = list.iter().map(|sample| lattice.cell(sample).ok_or_else(too_wide)).collect::<Result<_>>()?;
    let (cells, numbers) = follow(field, &lattice, seeds, task)?;

    task.stage(1.0, cells.len());
    let mut vertices = task.collect(cells.iter().map(|_| Fitted::default()))?;
    task.for_chunks(&mut vertices, 256, |first, vertices| {
        let mut near = Vec::new();
        for (vertex, cell) in vertices.iter_mut().zip(&cells[first..]) {
            let (within, fall) = cell.middle();
            *vertex = fit(field, lattice.point(cell.key, within), (axes * fall).normalize_or_zero(), &mut near);
        }
        task.advance(vertices.len());
        Ok(())
    })?;
    let mut quads = Vec::with_capacity(cells.len() + cells.len() / 16);
    for (index, cell) in cells.iter().enumerate() {
        task.check_at(index)?;
        let behind = cell.behind();
        for axis in (0..3).filter(|axis| (behind ^ behind >> (1 << axis)) & 1 == 1) {
            let (u, v) = (STEPS[(axis + 1) % 3], STEPS[(axis + 2) % 3]);
            let around = if behind & 1 == 1 { [0, u, u + v, v] } else { [0, v, u + v, u] };
            quads.push(around.map(|back| numbers.get(&(cell.key - back)).copied().unwrap_or(NONE)));
        }
    }
    Ok(Net { vertices, quads })
}

/// The crossed cells that can be reached from some cells, and the number of each cell that was looked at, or `NONE`.
fn follow(
    field: &Field,
    lattice: &Lattice,
    mut wave: Vec<Key>,
    task: &Task,
) -> Result<(Vec<Crossed>, FxHashMap<Key, u32>)> {
    let corners =
        |key: Key| (0..8).map(move |bits| key + (0..3).map(|axis| (bits >> axis & 1) * STEPS[axis]).sum::<Key>());
    let (mut cells, mut numbers, mut places) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
    let mut values: Vec<f32> = Vec::new();
    task.stage(0.85, 4 * wave.len());
    while !wave.is_empty() {
        check_room((numbers.len() + wave.len()) as f64 / 2.0, task)?;
        let (mut fresh, mut waiting) = (Vec::new(), Vec::new());
        for (step, key) in wave.drain(..).enumerate() {
            task.check_at(step)?;
            let Entry::Vacant(entry) = numbers.entry(key) else { continue };
            entry.insert(NONE);
            let mut at = [0; 8];
            for (at, corner) in at.iter_mut().zip(corners(key)) {
                *at = *places.entry(corner).or_insert_with(|| {
                    fresh.push(corner);
                    (values.len() + fresh.len() - 1) as u32
                });
            }
            waiting.push((key, at));
        }
        let known = values.len();
        values.resize(known + fresh.len(), 0.0);
        task.for_chunks(&mut values[known..], 256, |first, values| {
            for (value, &corner) in values.iter_mut().zip(&fresh[first..]) {
                *value = field.value(lattice.point(corner, DVec3::ZERO)) as f32;
            }
            task.advance(values.len());
            Ok(())
        })?;
        for (step, (key, at)) in waiting.into_iter().enumerate() {
            task.check_at(step)?;
            let cell = Crossed { key, values: at.map(|place| values[place as usize]) };
            let behind = cell.behind();
            if behind == 0 || behind == u8::MAX || cell.values.iter().any(|value| value.is_nan()) {
                continue;
            }
            for (low, step) in LOW_SIDES.into_iter().zip(STEPS) {
                let sides = [(low, key - step), (!low, key + step)].into_iter();
                wave.extend(sides.filter(|&(side, _)| behind & side != 0 && behind & side != side).map(|side| side.1));
            }
            numbers.insert(key, cells.len() as u32);
            cells.push(cell);
        }
    }
    Ok((cells, numbers))
}

/// Refuses a surface of so many square cells, if it does not fit.
pub(super) fn check_room(cells: f64, task: &Task) -> Result<()> {
    task.claim(cells * BYTES_PER_CELL, "meshing this point cloud", THIN_OUT).map(drop)
}
