//! True signed distances at the nodes of a cell.
//!
//! Most nodes get their sign without a ray. A node close to a face takes it from that face. Two nodes have the same
//! sign if the empty balls around them overlap.

use std::hint::select_unpredictable;

use glam::{UVec3, Vec3, Vec3A, Vec4};

use super::faces::{Faces, Indexed};
use super::nearest::{Found, Packed, Packet};
use super::octree::{CORNERS, Cube, corner_place, node_place};
use crate::error::Result;
use crate::geometry::set_bits;
use crate::margins::fields::{BALLS_OVERLAP, BESIDE_FACE, ON_SURFACE, OVER_FACE_COSINE};
use crate::work::Task;

/// The gradient of a signed distance, and in `w` the distance in cells.
pub(super) type Sample = Vec4;

/// The size of the largest cell within which no node is measured twice.
pub(super) const BLOCK: u32 = 16;

/// The nodes that splitting adds: on the edges, on the sides and at the centre. Each comes with the step to the two
/// earlier ones that it lies between.
#[rustfmt::skip]
pub(super) const ADDED: [(usize, usize); 19] = [
    (1, 1), (7, 1), (19, 1), (25, 1), (3, 3), (5, 3), (21, 3), (23, 3), (9, 9), (11, 9), (15, 9), (17, 9),
    (4, 3), (22, 3), (10, 9), (12, 9), (14, 9), (16, 9), (13, 9),
];

/// The coordinates of each node.
const OFFSETS: [Vec3A; 27] = {
    let (mut offsets, mut node) = ([Vec3A::ZERO; 27], 0);
    while node < 27 {
        let UVec3 { x, y, z } = node_place(node);
        (offsets[node], node) = (Vec3A::new(x as f32, y as f32, z as f32), node + 1);
    }
    offsets
};

/// Measures to one surface, at the nodes of one cube.
#[derive(Debug)]
pub(super) struct Probe<'a> {
    surface: Indexed<'a>,
    packed: Packed<'a>,
    cube: Cube,
}

/// What one task keeps between the cells that it measures.
#[derive(Debug)]
pub(super) struct Memo {
    lowest: UVec3,
    /// The number of nodes along its cell, or zero if that is larger than a [`BLOCK`].
    side: u32,
    /// For each of those nodes: one more than its place among the `samples`, or zero.
    places: Vec<u16>,
    samples: Vec<Sample>,
    packet: Packet,
}

impl Memo {
    /// For the work within one cell.
    pub fn new(lowest: UVec3, size: u32) -> Self {
        let side = if size <= BLOCK { size + 1 } else { 0 };
        Self { lowest, side, places: Vec::new(), samples: Vec::new(), packet: Packet::default() }
    }

    /// A node's entry in `places`. There is none in a large cell.
    #[inline]
    fn place(&mut self, node: UVec3) -> Option<&mut u16> {
        let UVec3 { x, y, z } = node - self.lowest;
        self.places.get_mut((x + self.side * (y + self.side * z)) as usize)
    }
}

impl<'a> Probe<'a> {
    /// There has to be a face.
    pub fn new(faces: &'a Faces, cube: Cube, task: &'a Task) -> Result<Self> {
        let surface = faces.indexed(task)?;
        Ok(Self { surface, packed: Packed::new(surface, |point| cube.locate(point), task)?, cube })
    }

    /// The samples at the cube's corners, which are all outside.
    pub fn corners(&self) -> [Sample; 8] {
        let (size, mut packet) = (self.cube.size as f32, Packet::default());
        (0..8)
            .for_each(|corner| self.packed.ask(&mut packet, corner, corner_place(corner).as_vec3() * size, 2.0 * size));
        self.packed.search(&mut packet, 0xff);
        std::array::from_fn(|corner| unsigned(&self.packed.found(&packet, corner)))
    }

    /// The samples at all nodes of a cell, from those at its corners.
    pub fn split(&self, lowest: UVec3, size: u32, corners: &[Sample; 8], memo: &mut Memo) -> [Sample; 27] {
        // For each node a point of the surface that is near it, from the cell's lowest corner.
        let (mut samples, mut feet, half) = ([Sample::ZERO; 27], [Vec3A::ZERO; 27], size / 2);
        let offset = |node: usize| OFFSETS[node] * half as f32;
        let foot = |node: usize, sample: Sample| offset(node) - Vec3A::from_vec4(sample) * sample.w;
        for (corner, &sample) in CORNERS.into_iter().zip(corners) {
            (samples[2 * corner], feet[2 * corner]) = (sample, foot(2 * corner, sample));
        }
        memo.places.resize(memo.side.pow(3) as usize, 0);
        let mut wanted = 0;
        for (number, &(node, stride)) in ADDED.iter().enumerate() {
            let place = lowest + node_place(node) * half;
            if let Some(known) = memo.place(place).and_then(|place| place.checked_sub(1)) {
                samples[node] = memo.samples[usize::from(known)];
                feet[node] = foot(node, samples[node]);
                continue;
            }
            let (before, after) = (feet[node - stride], feet[node + stride]);
            let (first, second) = (before.distance_squared(offset(node)), after.distance_squared(offset(node)));
            feet[node] = select_unpredictable(first < second, before, after);
            self.packed.ask(&mut memo.packet, number, place.as_vec3(), first.min(second).sqrt());
            wanted |= 1 << number;
        }
        self.packed.search(&mut memo.packet, wanted);
        for number in set_bits(wanted.into()) {
            let (found, (node, _)) = (self.packed.found(&memo.packet, number), ADDED[number]);
            let (place, sample) = (lowest + node_place(node) * half, unsigned(&found));
            samples[node] =
                if self.is_inside(&found, place, ADDED[number], &samples, half as f32) { -sample } else { sample };
            let count = memo.samples.len() as u16;
            if let Some(entry) = memo.place(place) {
                *entry = count + 1;
                memo.samples.push(samples[node]);
            }
        }
        samples
    }

    /// Whether the faces within `influence` of a cell are smooth enough for its samples to have seen them all.
    pub fn is_smooth(&self, lowest: UVec3, size: u32, influence: f32, gradient: Vec3) -> bool {
        let half = f64::from(size) / 2.0;
        let radius = (half * 3f64.sqrt() + f64::from(influence)) * self.cube.cell;
        self.surface.is_smooth(self.cube.point(lowest.as_dvec3() + half), radius, gradient.as_dvec3())
    }

    /// The side of a node, given the samples that are `known` in its cell, `step` apart. The others are zero.
    #[inline]
    fn is_inside(
        &self,
        found: &Found,
        place: UVec3,
        (node, stride): (usize, usize),
        known: &[Sample; 27],
        step: f32,
    ) -> bool {
        let (distance, height) = (found.distance, found.normal.dot(found.way));
        if distance < BESIDE_FACE && height.abs() > OVER_FACE_COSINE * distance && !self.surface.faces.has_sheets {
            return height < 0.0;
        }
        let side_of = |other: usize, steps: f32| {
            let radius = known[other].w.abs();
            (radius >= BESIDE_FACE && radius + distance > BALLS_OVERLAP * steps * step).then_some(known[other].w < 0.0)
        };
        let steps = |other: usize| OFFSETS[node].distance(OFFSETS[other]);
        (side_of(node - stride, 1.0).or(side_of(node + stride, 1.0)))
            .or_else(|| (0..27).find_map(|other| side_of(other, steps(other))))
            .unwrap_or_else(|| self.surface.contains(self.cube.point(place.as_dvec3())))
    }
}

#[inline]
fn unsigned(found: &Found) -> Sample {
    if found.distance > ON_SURFACE { found.way * found.distance.recip() } else { found.normal }.extend(found.distance)
}
