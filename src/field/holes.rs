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
use super::ray_map::{self, Soup};
use super::{CURE, Lattice};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::margins::fields::PATCH_RADIUS;
use crate::work::Task;

/// The steps in which one unit of a mean count is stored.
const STEPS: i16 = 16;

/// Added to every count, to keep those that fade away from becoming denormal, which is slow.
const FLOOR: f32 = 1e-20;

/// For the corner in each vector lane, whether its rays run backwards along x and along y.
const MIRRORS: [[bool; 2]; 4] = [[false, false], [true, false], [false, true], [true, true]];

/// Triangles that close a body's holes, in world coordinates.
#[derive(Debug, Default)]
pub(super) struct Patches {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Patches {
    /// Finds the patches for `soup`. It reports progress as [`ray_map::cast`] does.
    pub fn closing(soup: Soup, lattice: &Lattice, task: &Task) -> Result<Self> {
        let mut patches = Self::default();
        if soup.triangles.is_empty() {
            return Ok(patches);
        }
        let bounds = Aabb::around(soup.vertices.iter().map(|&vertex| lattice.locate(vertex)));
        // The outermost nodes lie outside the body.
        let first = bounds.min.as_uvec3().saturating_sub(UVec3::ONE);
        let size = bounds.max.as_uvec3() + 2 - first;
        let bytes = f64::from(size.x) * f64::from(size.y) * (2.0 * f64::from(size.z) + 64.0);
        let _claim = task.claim(bytes, "the inside of a mesh with holes", CURE)?;

        let counts = LocalCounts::of(soup, lattice, first, size, task)?;
        let (from_below, from_above) = task.join(|| counts.sweep(false, task), || counts.sweep(true, task))?;
        let missing = counts.missing([&from_below, &from_above], task)?;
        for (node, axis, step) in missing {
            patches.add((first + node).as_dvec3(), axis, step, lattice);
        }
        Ok(patches)
    }

    /// Adds `step` to the winding number half way along the edge that leaves `node` along `axis`.
    fn add(&mut self, node: DVec3, axis: usize, step: i16, lattice: &Lattice) {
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
    ((sum + sum.signum() * (STEPS - 1)) / (2 * STEPS)) as i8
}

/// For each axis, the signed count of the crossings on the edge that leaves each node of one layer.
type Layer = [Vec<i16>; 3];

/// One crossing, on the edge that leaves a node of some layer.
#[derive(Clone, Copy)]
struct Edge {
    x: u32,
    y: u32,
    axis: u8,
    step: i8,
}

/// The crossings on the edges of a box of nodes.
struct LocalCounts {
    size: [usize; 3],
    layers: Vec<Vec<Edge>>,
}

impl LocalCounts {
    fn of(soup: Soup, lattice: &Lattice, first: UVec3, size: UVec3, task: &Task) -> Result<Self> {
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
        for plane in ray_map::cast(&[soup], lattice, task, || (), digest)?.into_iter().flatten() {
            task.check()?;
            for (node, axis, step) in plane {
                layers[node.z as usize].push(Edge { x: node.x, y: node.y, axis, step });
            }
        }
        Ok(Self { size, layers })
    }

    fn layer(&self) -> Layer {
        [(); 3].map(|()| vec![0; self.size[0] * self.size[1]])
    }

    fn load(&self, z: usize, layer: &mut Layer) {
        layer.iter_mut().for_each(|counts| counts.fill(0));
        for &Edge { x, y, axis, step } in &self.layers[z] {
            let count = &mut layer[usize::from(axis)][y as usize * self.size[0] + x as usize];
            *count = count.saturating_add(i16::from(step));
        }
    }

    /// The edges whose crossings do not add up to the change in winding number along them, given the `means` of
    /// both sweeps: each one's lower end and axis, and the step that it lacks.
    fn missing(&self, means: [&[i8]; 2], task: &Task) -> Result<Vec<(UVec3, usize, i16)>> {
        let [width, _, height] = self.size;
        let buffers = || (Vec::new(), Vec::new(), self.layer());
        let missing = task.map_with(height - 1, buffers, |(here, above, local), z| {
            self.windings(means, z, here);
            self.windings(means, z + 1, above);
            self.load(z, local);
            let mut missing = Vec::new();
            for (axis, ahead) in [&here[1..], &here[width..], &above[..]].into_iter().enumerate() {
                task.check()?;
                for (index, ((&from, &to), &count)) in here.iter().zip(ahead).zip(&local[axis]).enumerate() {
                    let step = (i16::from(to) - i16::from(from)).saturating_sub(count);
                    if step != 0 {
                        missing.push((
                            UVec3::new((index % width) as u32, (index / width) as u32, z as u32),
                            axis,
                            step,
                        ));
                    }
                }
            }
            Ok(missing)
        })?;
        Ok(missing.concat())
    }

    /// The winding numbers of layer `z`. The nodes on the sides of the box are outside.
    fn windings(&self, means: [&[i8]; 2], z: usize, windings: &mut Vec<i8>) {
        let [width, depth, height] = self.size;
        windings.clear();
        windings.resize(width * depth, 0);
        for y in (1..depth - 1).filter(|_| 0 < z && z < height - 1) {
            let [below, above] = means.map(|means| &means[(z * depth + y) * width + 1..][..width - 2]);
            for ((node, &a), &b) in windings[y * width + 1..].iter_mut().zip(below).zip(above) {
                *node = winding(a, b);
            }
        }
    }

    /// For each node, the mean count of the rays from the four corners at the top or the bottom of the box
    /// (equations 10 and 11). Each corner has a vector lane, in which the layer is mirrored to start from it.
    fn sweep(&self, from_above: bool, task: &Task) -> Result<Vec<i8>> {
        let [width, depth, height] = self.size;
        let mut means = vec![0; width * depth * height];
        let mut counts = vec![Vec4::ZERO; width * depth];
        for turn in 1..height {
            let z = if from_above { height - 1 - turn } else { turn };
            // `counts` still holds the previous layer. Each ray adds the crossings on the edge by which it arrives.
            let level = self.layers[z].iter().filter(|edge| edge.axis < 2);
            let upright = self.layers[if from_above { z } else { z - 1 }].iter().filter(|edge| edge.axis == 2);
            for &Edge { x, y, axis, step } in level.chain(upright) {
                for (lane, [back_x, back_y]) in MIRRORS.into_iter().enumerate() {
                    let mirrored = [back_x, back_y, from_above];
                    let mirror = |along: usize, node: u32| match mirrored[along] {
                        true => self.size[along] - 1 - node as usize,
                        false => (node as usize + usize::from(along == usize::from(axis))).min(self.size[along] - 1),
                    };
                    let step = if mirrored[usize::from(axis)] { -step } else { step };
                    counts[mirror(1, y) * width + mirror(0, x)][lane] += f32::from(step);
                }
            }
            for y in 1..depth {
                task.check()?;
                let (behind, row) = counts[(y - 1) * width..][..2 * width].split_at_mut(width);
                let mut last = Vec4::ZERO;
                for (count, &behind) in row.iter_mut().zip(&*behind).skip(1) {
                    last = (*count + behind + FLOOR + last) * (1.0 / 3.0);
                    *count = last;
                }
            }
            for (y, row) in means[z * width * depth..][..width * depth].chunks_mut(width).enumerate() {
                let (near, far) = (&counts[y * width..][..width], &counts[(depth - 1 - y) * width..][..width]);
                let (forward, backward) = (near.iter().zip(far), near.iter().zip(far).rev());
                for ((mean, (a, c)), (b, d)) in row.iter_mut().zip(forward).zip(backward) {
                    let sum = (a.x + b.y) + (c.z + d.w);
                    *mean = (sum * (f32::from(STEPS) / 4.0) + 0.5f32.copysign(sum)) as i8;
                }
            }
        }
        Ok(means)
    }
}
