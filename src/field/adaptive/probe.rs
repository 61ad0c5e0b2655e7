//! True signed distances at the nodes of a cell.
//!
//! The side that a node is on is mostly known without a ray: close to a face it is the side of that face, and two
//! nodes whose empty balls overlap are on the same one.

use glam::{UVec3, Vec3, Vec4};

use super::faces::{Faces, Indexed};
use super::nearest::{LANES, Packed, Packet, lesser};
use super::octree::{CORNERS, Cube, corner_place, node_place};
use crate::error::Result;
use crate::margins::fields::{BALLS_OVERLAP, BESIDE_FACE, OVER_FACE_COSINE};
use crate::work::Job;

/// The gradient of a signed distance, and in `w` the distance in cells.
pub(super) type Sample = Vec4;

/// The nodes that splitting adds: on the edges, on the sides and at the centre. Each lies between earlier ones.
const ADDED: [usize; 19] = [1, 3, 5, 7, 9, 11, 15, 17, 19, 21, 23, 25, 4, 10, 12, 14, 16, 22, 13];

/// The coordinates of the node in each lane. The spare lanes repeat the centre.
const PLACES: [[f32; LANES]; 3] = {
    let (mut places, mut lane) = ([[1.0; LANES]; 3], 0);
    while lane < ADDED.len() {
        let UVec3 { x, y, z } = node_place(ADDED[lane]);
        (places[0][lane], places[1][lane], places[2][lane]) = (x as f32, y as f32, z as f32);
        lane += 1;
    }
    places
};

/// Measures to one surface, at the nodes of one cube.
#[derive(Debug)]
pub(super) struct Probe<'a> {
    surface: Indexed<'a>,
    packed: Packed<'a>,
    cube: Cube,
}

impl<'a> Probe<'a> {
    /// There has to be a face.
    pub fn new(faces: &'a Faces, cube: Cube, job: &'a Job) -> Result<Self> {
        let surface = faces.indexed(job)?;
        Ok(Self { surface, packed: Packed::new(surface, |point| cube.locate(point), job)?, cube })
    }

    /// The samples at the cube's corners, which are all outside.
    pub fn corners(&self) -> [Sample; 8] {
        std::array::from_fn(|corner| {
            let point = corner_place(corner).as_vec3() * self.cube.size as f32;
            let points = point.to_array().map(|coordinate| [coordinate; LANES]);
            let mut packet = Packet { points, squared: [f32::INFINITY; LANES], nearest: [0; LANES] };
            self.packed.search(&mut packet, point);
            self.unsigned(&packet, 0)
        })
    }

    /// The samples at all nodes of a cell, from those at its corners.
    pub fn split(&self, lowest: UVec3, size: u32, corners: &[Sample; 8]) -> [Sample; 27] {
        let (lowest, half) = (lowest.as_vec3(), size as f32 / 2.0);
        let points = [0, 1, 2].map(|axis| PLACES[axis].map(|place| lowest[axis] + place * half));
        let mut packet = Packet { points, squared: [f32::INFINITY; LANES], nearest: [0; LANES] };
        let mut samples = [Sample::ZERO; 27];
        // No node is farther from the surface than from the points that are nearest to the corners.
        for (corner, sample) in corners.iter().enumerate() {
            samples[2 * CORNERS[corner]] = *sample;
            let foot = lowest + corner_place(corner).as_vec3() * size as f32 - sample.truncate() * sample.w;
            for lane in 0..LANES {
                packet.squared[lane] = lesser(packet.point(lane).distance_squared(foot), packet.squared[lane]);
            }
        }
        let slack = 4.0 * (self.packed.noise + corners[0].w.abs().max(half) * 1e-5);
        packet.squared = packet.squared.map(|squared| (squared.sqrt() + slack).powi(2));
        self.packed.search(&mut packet, lowest + half);

        // In most cells one ball around each corner leaves no room for the surface.
        let is_clear = corners.iter().all(|corner| corner.w.abs() > BALLS_OVERLAP * size as f32);
        for (lane, node) in ADDED.into_iter().enumerate() {
            let sample = self.unsigned(&packet, lane);
            let inside =
                if is_clear { corners[0].w < 0.0 } else { self.is_inside(&packet, lane, sample, &samples, half) };
            samples[node] = if inside { -sample } else { sample };
        }
        samples
    }

    /// Whether the faces within `reach` of a cell are smooth enough for its samples to have seen them all.
    pub fn is_smooth(&self, lowest: UVec3, size: u32, reach: f32, gradient: Vec3) -> bool {
        let half = f64::from(size) / 2.0;
        let radius = (half * 3f64.sqrt() + f64::from(reach)) * self.cube.cell;
        self.surface.is_smooth(self.cube.point(lowest.as_dvec3() + half), radius, gradient.as_dvec3())
    }

    #[inline]
    fn unsigned(&self, packet: &Packet, lane: usize) -> Sample {
        let triangle = &self.packed.triangles[packet.nearest[lane] as usize];
        let distance = packet.squared[lane].sqrt();
        let way = triangle.way_to(packet.point(lane));
        if distance > 1e-12 { way * distance.recip() } else { triangle.normal() }.extend(distance)
    }

    /// The side of a node with an unsigned `sample`, given the `known` samples before it, `step` apart.
    fn is_inside(&self, packet: &Packet, lane: usize, sample: Sample, known: &[Sample; 27], step: f32) -> bool {
        let cosine = self.packed.triangles[packet.nearest[lane] as usize].normal().dot(sample.truncate());
        if sample.w < BESIDE_FACE && cosine.abs() > OVER_FACE_COSINE && !self.surface.faces.has_sheets {
            return cosine < 0.0;
        }
        let (node, mut farthest) = (ADDED[lane], 0.0f32);
        for stride in [1, 3, 9].into_iter().filter(|stride| node / stride % 3 == 1) {
            for other in [known[node - stride].w, known[node + stride].w] {
                farthest = if other.abs() > farthest.abs() { other } else { farthest };
            }
        }
        if farthest.abs() >= BESIDE_FACE && farthest.abs() + sample.w > BALLS_OVERLAP * step {
            return farthest < 0.0;
        }
        self.surface.contains(self.cube.point(packet.point(lane).as_dvec3()))
    }
}
