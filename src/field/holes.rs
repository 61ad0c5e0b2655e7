//! The inside of a body with holes, by the averaged, branching rays of Runeberg's thesis (equations 10 to 13).
//!
//! A ray that leaves through a hole miscounts. So the ray from a node splits at every node, three ways, towards one
//! corner of the body's box, and the node takes the mean count of all its branches. The thesis averages two opposite
//! corners, which ties wherever one of them lies behind a wide hole; this takes all eight.
//!
//! Where the rounded means at the ends of a lattice edge disagree with the crossings on it, the edge passes through
//! a hole, and gets a small patch. With its patches the body is closed to every lattice line.
//!
//! The mean is one half across a wide opening and beside an open sheet, so the surface is rough there.
//!
//! This is the only step whose cost follows a volume: two bytes for each node in the body's own box.

use glam::{DVec3, UVec3, Vec4};

use super::lines::ACROSS;
use super::ray_map::{self, Shell};
use super::{CURE, Lattice};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::work::Job;

/// The steps in which one unit of a mean count is stored.
const STEPS: i32 = 16;

/// Added to every count, to keep those that fade away from becoming denormal, which is slow.
const FLOOR: f32 = 1e-20;

/// Half the width of a patch, in cells: small enough to meet one line only.
const PATCH_RADIUS: f64 = 0.25;

/// Triangles that close a body's holes, in world coordinates.
#[derive(Debug, Default)]
pub(super) struct Patches {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Patches {
    /// Finds the patches for `shell`. It reports progress as [`ray_map::cast`] does.
    pub fn closing(shell: Shell, lattice: &Lattice, job: &Job) -> Result<Self> {
        let mut patches = Self::default();
        if shell.triangles.is_empty() {
            return Ok(patches);
        }
        let bounds = Aabb::around(shell.vertices.iter().map(|&vertex| lattice.locate(vertex)));
        // The outermost nodes lie outside the body.
        let first = bounds.min.as_uvec3().saturating_sub(UVec3::ONE);
        let size = bounds.max.as_uvec3() + 2 - first;
        let bytes = f64::from(size.x) * f64::from(size.y) * (2.0 * f64::from(size.z) + 64.0);
        let _claim = job.claim(bytes, "the inside of a mesh with holes", CURE)?;

        let counts = LocalCounts::of(shell, lattice, first, size, job)?;
        let (from_below, from_above) = job.join(|| counts.sweep(false, job), || counts.sweep(true, job));
        let (from_below, from_above) = (from_below?, from_above?);
        let [width, depth, height] = counts.size;
        let windings_in = |z: usize, windings: &mut Vec<i8>| {
            let nodes = z * width * depth..(z + 1) * width * depth;
            windings.clear();
            windings.extend(from_below[nodes.clone()].iter().zip(&from_above[nodes]).map(|(&a, &b)| winding(a, b)));
            for y in 0..depth {
                let row = &mut windings[y * width..][..width];
                (row[0], row[width - 1]) = (0, 0);
                if y == 0 || y == depth - 1 || z == 0 || z == height - 1 {
                    row.fill(0);
                }
            }
        };
        let buffers = || (Vec::new(), Vec::new(), counts.layer());
        let missing = job.map_with(height - 1, buffers, |(here, above, local), z| {
            windings_in(z, here);
            windings_in(z + 1, above);
            counts.load(z, local);
            let mut missing = Vec::new();
            for (axis, ahead) in [&here[1..], &here[width..], &above[..]].into_iter().enumerate() {
                for (index, ((&from, &to), &count)) in here.iter().zip(ahead).zip(&local[axis]).enumerate() {
                    let step = i32::from(to) - i32::from(from) - i32::from(count);
                    if step != 0 {
                        missing.push(([index % width, index / width, z].map(|n| n as u32), axis, step));
                    }
                }
            }
            Ok(missing)
        })?;
        for (node, axis, step) in missing.into_iter().flatten() {
            patches.add((first + UVec3::from(node)).as_dvec3(), axis, step, lattice);
        }
        Ok(patches)
    }

    /// Adds `step` to the winding number half way along the edge that leaves `node` along `axis`.
    fn add(&mut self, node: DVec3, axis: usize, step: i32, lattice: &Lattice) {
        let [along, u, v] = [0, 1, 2].map(|turn| DVec3::AXES[(axis + turn) % 3]);
        let a = self.vertices.len() as u32;
        self.vertices.extend([u, v, -u - v].map(|corner| lattice.point(node + along * 0.5 + corner * PATCH_RADIUS)));
        let triangle = if step < 0 { [a, a + 1, a + 2] } else { [a, a + 2, a + 1] };
        self.triangles.extend(std::iter::repeat_n(triangle, step.unsigned_abs() as usize));
    }
}

/// The mean of two stored counts, rounded with a half going to zero (equations 12 and 13).
fn winding(a: i8, b: i8) -> i8 {
    let sum = i16::from(a) + i16::from(b);
    ((sum + sum.signum() * (STEPS as i16 - 1)) / (2 * STEPS as i16)) as i8
}

/// For each axis, the signed count of the crossings on the edge that leaves each node of one layer.
type Layer = [Vec<i16>; 3];

/// The crossings on the edges of a box of nodes.
struct LocalCounts {
    size: [usize; 3],
    /// For each layer, its crossings: the node's index in the layer, the edge's axis and the step.
    layers: Vec<Vec<(usize, u8, i8)>>,
}

impl LocalCounts {
    fn of(shell: Shell, lattice: &Lattice, first: UVec3, size: UVec3, job: &Job) -> Result<Self> {
        let digest = |(): &mut (), axis: usize, plane, hits: &[ray_map::Hit]| -> Vec<_> {
            let [up, across] = ACROSS[axis];
            let edge = |hit: &ray_map::Hit| {
                let mut node = UVec3::splat(hit.at as u32);
                (node[up], node[across]) = (plane, hit.line);
                (node.saturating_sub(first).min(size - 1), axis as u8, hit.step as i8)
            };
            hits.iter().map(edge).collect()
        };
        let size = size.to_array().map(|count| count as usize);
        let mut layers = vec![Vec::new(); size[2]];
        for plane in ray_map::cast(&[shell], lattice, job, || (), digest)?.into_iter().flatten() {
            job.check()?;
            for (node, axis, step) in plane {
                layers[node.z as usize].push((node.y as usize * size[0] + node.x as usize, axis, step));
            }
        }
        Ok(Self { size, layers })
    }

    fn layer(&self) -> Layer {
        [(); 3].map(|()| vec![0; self.size[0] * self.size[1]])
    }

    fn load(&self, z: usize, layer: &mut Layer) {
        layer.iter_mut().for_each(|counts| counts.fill(0));
        for &(index, axis, step) in &self.layers[z] {
            let count = &mut layer[usize::from(axis)][index];
            *count = count.saturating_add(i16::from(step));
        }
    }

    /// For each node, the mean count of the rays from the four corners at the top or the bottom of the box
    /// (equations 10 and 11). Each corner has a vector lane, in which the layer is mirrored to start from it.
    fn sweep(&self, from_above: bool, job: &Job) -> Result<Vec<i8>> {
        let [width, depth, height] = self.size;
        let mut means = vec![0; width * depth * height];
        let mut counts = vec![Vec4::ZERO; width * depth];
        let (mut local, mut behind) = (self.layer(), self.layer());
        for turn in 1..height {
            let z = if from_above { height - 1 - turn } else { turn };
            std::mem::swap(&mut local, &mut behind);
            self.load(z, &mut local);
            let [along_x, along_y, _] = &local;
            let (along_z, sign_z) = if from_above { (&local[2], -1.0) } else { (&behind[2], 1.0) };
            for y in 1..depth {
                job.check()?;
                let (near, far) = (y * width, (depth - 1 - y) * width);
                let mut count = Vec4::ZERO;
                for x in 1..width {
                    let back = width - 1 - x;
                    let nodes = [near + x, near + back, far + x, far + back];
                    let gather = |edges: &[i16], below: [usize; 4]| {
                        Vec4::from(std::array::from_fn(|lane| f32::from(edges[nodes[lane] - below[lane]])))
                    };
                    let steps = gather(along_x, [1, 0, 1, 0]) * Vec4::new(1.0, -1.0, 1.0, -1.0)
                        + gather(along_y, [width, width, 0, 0]) * Vec4::new(1.0, 1.0, -1.0, -1.0)
                        + gather(along_z, [0; 4]) * sign_z;
                    let others = steps + FLOOR + counts[near + x] + counts[near - width + x];
                    count = (others + count) * (1.0 / 3.0);
                    counts[near + x] = count;
                }
            }
            for (y, row) in means[z * width * depth..][..width * depth].chunks_mut(width).enumerate() {
                let (near, far) = (&counts[y * width..][..width], &counts[(depth - 1 - y) * width..][..width]);
                for (x, mean) in row.iter_mut().enumerate() {
                    let sum = near[x].x + near[width - 1 - x].y + far[x].z + far[width - 1 - x].w;
                    *mean = (sum * (STEPS as f32 / 4.0) + 0.5f32.copysign(sum)) as i8;
                }
            }
        }
        Ok(means)
    }
}
