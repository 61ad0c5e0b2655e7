//! Building an octree from the top: a cell is split where interpolation between its corners misses the field.
//!
//! The field is measured at the cell's 19 other nodes, which become its children's corners if it is split.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use glam::{UVec3, Vec3A};

use super::faces::Faces;
use super::octree::{CENTRE, CORNERS, CURE, Cube, Split, corner_place, corners_of};
use super::probe::{ADDED, BLOCK, Memo, Probe, Sample};
use crate::error::Result;
use crate::margins::fields::{BEND_OF_MISS, MISS, MISS_OF_DISTANCE, TRUSTED_CELL};
use crate::work::Task;

/// Memory is claimed for so many split cells at a time.
const BATCH: usize = 512;
/// Progress is counted in cells of a size that fits this many times along the cube.
const STEPS: u32 = 32;
/// The farthest that a point of a unit cell is from a corner.
const HALF_DIAGONAL: f32 = 0.866_025_4;

/// The part of a sample that an octree stores: all of it for contouring, the distance alone for interpolating.
pub(super) trait Kept: Copy + Send {
    /// Whether cells are refined everywhere, and not only at the surface.
    const GLOBAL: bool;
    fn of(sample: Sample) -> Self;
}

/// For contouring.
impl Kept for Sample {
    const GLOBAL: bool = false;
    fn of(sample: Sample) -> Self {
        sample
    }
}

/// For interpolating.
impl Kept for f32 {
    const GLOBAL: bool = true;
    fn of(sample: Sample) -> Self {
        sample.w
    }
}

/// A field that is a formula of the distances to `N` surfaces. It must change no faster than those distances do.
pub(super) struct Level<'a, const N: usize, F> {
    /// The surfaces, each of which has at least one face.
    pub faces: [&'a Faces; N],
    pub formula: F,
    /// How far a face can be from the field's own surface and still shape it, in cells.
    pub influence: f32,
}

/// The octree of a field, and the number of its split cells, whose memory is left held in the task. It takes the
/// progress to `until`.
pub(super) fn build<T: Kept, const N: usize, F: Fn([Sample; N]) -> Sample + Sync>(
    level: &Level<N, F>,
    cube: Cube,
    until: f64,
    task: &Task,
) -> Result<(Box<Split<T>>, usize)> {
    let probes = level.faces.iter().map(|faces| Probe::new(faces, cube, task)).collect::<Result<Vec<_>>>()?;
    let builder = Builder { level, probes, step: (cube.size / STEPS).max(1), count: AtomicUsize::new(0), task };
    task.stage(until, (cube.size / builder.step).pow(3) as usize);
    let (corners, memos) =
        (std::array::from_fn(|index| builder.probes[index].corners()), &mut memos(UVec3::ZERO, cube.size));
    let root =
        builder.split(UVec3::ZERO, cube.size, &builder.measure(UVec3::ZERO, cube.size, &corners, memos), memos)?;
    Ok((root, builder.count.into_inner()))
}

fn memos<const N: usize>(lowest: UVec3, size: u32) -> [Memo; N] {
    std::array::from_fn(|_| Memo::new(lowest, size))
}

struct Builder<'a, const N: usize, F> {
    level: &'a Level<'a, N, F>,
    probes: Vec<Probe<'a>>,
    /// The size of the cells that progress is counted in.
    step: u32,
    count: AtomicUsize,
    task: &'a Task<'a>,
}

/// At the nodes of a cell: the distances to each surface, and the field.
struct Measured<const N: usize> {
    distances: [[Sample; 27]; N],
    field: [Sample; 27],
}

impl<const N: usize, F: Fn([Sample; N]) -> Sample + Sync> Builder<'_, N, F> {
    #[inline]
    fn measure(&self, lowest: UVec3, size: u32, corners: &[[Sample; 8]; N], memos: &mut [Memo; N]) -> Measured<N> {
        let mut measured = Measured { distances: [[Sample::ZERO; 27]; N], field: [Sample::ZERO; 27] };
        for index in 0..N {
            measured.distances[index] = self.probes[index].split(lowest, size, &corners[index], &mut memos[index]);
        }
        for node in 0..27 {
            measured.field[node] = (self.level.formula)(std::array::from_fn(|index| measured.distances[index][node]));
        }
        measured
    }

    fn split<T: Kept>(
        &self,
        lowest: UVec3,
        size: u32,
        measured: &Measured<N>,
        kept: &mut [Memo; N],
    ) -> Result<Box<Split<T>>> {
        if self.count.fetch_add(1, Relaxed).is_multiple_of(BATCH) {
            drop(self.task.claim((BATCH * size_of::<Split<T>>()) as f64, "the field", CURE)?);
            self.task.hold(BATCH * size_of::<Split<T>>());
        }
        let mut split = Box::new(Split { samples: measured.field.map(T::of), children: Default::default() });
        let (half, start) = (size / 2, |child: usize| lowest + corner_place(child) * (size / 2));
        let child = |child: usize, memos: &mut [Memo; N]| {
            let found = self.child(start(child), half, (measured, child), memos)?;
            if half == self.step || (half > self.step && found.is_none()) {
                self.task.advance((half / self.step).pow(3) as usize);
            }
            Ok(found)
        };
        if size > BLOCK {
            let found = self.task.map(8, |number| child(number, &mut memos(start(number), half)))?;
            split.children.iter_mut().zip(found).for_each(|(place, found)| *place = found);
        } else if half > 1 {
            self.task.check()?;
            for (number, place) in split.children.iter_mut().enumerate() {
                *place = child(number, kept)?;
            }
        }
        Ok(split)
    }

    /// One child of a cell, if it has to be split.
    fn child<T: Kept>(
        &self,
        lowest: UVec3,
        size: u32,
        (parent, child): (&Measured<N>, usize),
        memos: &mut [Memo; N],
    ) -> Result<Option<Box<Split<T>>>> {
        let corners = corners_of(&parent.field, child);
        let (bend, least) = (bend(&corners), corners.iter().fold(f32::MAX, |least, corner| least.min(corner.w.abs())));
        // The bound on how far the field strays from a plane. In a small cell it is lower if the gradients agree.
        let stray = HALF_DIAGONAL * size as f32 * if size <= TRUSTED_CELL { bend.min(1.0) } else { 1.0 };
        let at_surface = least <= stray || corners.iter().any(|corner| (corner.w < 0.0) != (corners[0].w < 0.0));
        if !(at_surface || T::GLOBAL) {
            return Ok(None);
        }
        let measured = self.measure(
            lowest,
            size,
            &std::array::from_fn(|index| corners_of(&parent.distances[index], child)),
            memos,
        );
        let is_smooth = |(probe, distances): (&Probe, &[Sample; 27])| {
            probe.is_smooth(lowest, size, self.level.influence, distances[CENTRE].truncate())
        };
        let is_leaf = if at_surface {
            // A saddle may be interpolated well, and yet not be flat enough for one vertex.
            bend * size as f32 <= BEND_OF_MISS * MISS
                && miss(&measured.field) <= MISS
                && (size <= TRUSTED_CELL || self.probes.iter().zip(&measured.distances).all(is_smooth))
        } else {
            miss(&measured.field) <= MISS + MISS_OF_DISTANCE * least
        };
        if is_leaf { Ok(None) } else { self.split(lowest, size, &measured, memos).map(Some) }
    }
}

/// The largest difference between a corner's gradient and the mean gradient.
fn bend(corners: &[Sample; 8]) -> f32 {
    let mean = corners.iter().sum::<Sample>() / 8.0;
    corners.iter().fold(0.0, |most, &corner| Vec3A::from_vec4(corner - mean).length_squared().max(most)).sqrt()
}

/// The most by which interpolation between a cell's corners misses its other nodes.
fn miss(field: &[Sample; 27]) -> f32 {
    let mut interpolated = [0.0; 27];
    CORNERS.iter().for_each(|&corner| interpolated[2 * corner] = field[2 * corner].w);
    ADDED.into_iter().fold(0.0, |most, (node, stride)| {
        interpolated[node] = (interpolated[node - stride] + interpolated[node + stride]) / 2.0;
        let miss = (field[node].w - interpolated[node]).abs();
        if miss > most { miss } else { most }
    })
}
