//! Giving one number to vertices that have the same position.

use glam::DVec3;

use super::{Face, NONE, Origin, Shell};
use crate::error::Result;
use crate::mesh::{Findings, Mesh};
use crate::work::{Task, prefetch};

/// An open-addressing index into items that are kept elsewhere. It stores no keys, so it takes a fraction of a
/// hash map's memory and, on the many small meshes of an assembly, of its time.
pub(in crate::mesh) struct Slots<T> {
    slots: Vec<T>,
    shift: u32,
    empty: T,
}

impl<T: Copy + PartialEq> Slots<T> {
    /// With room for `count` items. It is quickest with a good deal fewer.
    pub fn new(count: usize, empty: T, task: &Task) -> Result<Self> {
        let length = (count + count / 4 + 2).next_power_of_two();
        Ok(Self { slots: task.collect((0..length).map(|_| empty))?, shift: 64 - length.trailing_zeros(), empty })
    }

    /// The slot where the search for `key` begins.
    fn home(&self, key: u64) -> usize {
        (mix(key) >> self.shift) as usize
    }

    /// Readies the first slot that the search for `key` would try.
    pub fn prefetch(&self, key: u64) {
        prefetch(&self.slots, self.home(key));
    }

    /// The first item that the search for `key` would try.
    pub fn peek(&self, key: u64) -> T {
        self.slots[self.home(key)]
    }

    /// The item under `key` that `matches`; if there is none, `new` takes its place.
    pub fn find_or_insert(&mut self, key: u64, new: T, matches: impl Fn(T) -> bool) -> Option<T> {
        let mut slot = self.home(key);
        loop {
            let item = self.slots[slot];
            if item == self.empty {
                self.slots[slot] = new;
                return None;
            }
            if matches(item) {
                return Some(item);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }
}

fn mix(key: u64) -> u64 {
    (key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The key of a point that has no negative zero.
#[inline]
pub(in crate::mesh) fn key_of(point: DVec3) -> u64 {
    point.to_array().into_iter().fold(0, |key, x| mix(key).rotate_left(32) ^ x.to_bits())
}

/// The mesh's triangles, less those that have two corners in one place. Each piece after the first begins at one of
/// the `starts`.
pub(in crate::mesh) fn weld(mesh: &Mesh, starts: &[u32], findings: &mut Findings, task: &Task) -> Result<Shell> {
    let given = mesh.vertices();
    let mut slots = Slots::new(given.len() * 2, NONE, task)?;
    let mut numbers = vec![NONE; given.len()];
    mesh.triangles().as_flattened().iter().for_each(|&index| numbers[index as usize] = 0);
    let mut vertices: Vec<DVec3> = Vec::with_capacity(given.len().min(mesh.triangles().len() + 2));
    for (number, point) in numbers.iter_mut().zip(given).filter(|(number, _)| **number != NONE) {
        task.check_at(vertices.len() + findings.welded_vertices as usize)?;
        // Negative zeros and denormals, which a host may have told the processor to flush, become zero.
        let point = DVec3::from(point.map(|x| if x.abs() < 1e-100 { 0.0 } else { x }));
        let new = vertices.len() as u32;
        *number = slots.find_or_insert(key_of(point), new, |old| vertices[old as usize] == point).unwrap_or(new);
        if *number == new {
            vertices.push(point);
        } else {
            findings.welded_vertices += 1;
        }
    }
    let mut faces = Vec::with_capacity(mesh.triangles().len());
    for (source, &[a, b, c]) in mesh.triangles().iter().enumerate() {
        task.check_at(source)?;
        let [a, b, c] = [numbers[a as usize], numbers[b as usize], numbers[c as usize]];
        if a != b && b != c && c != a {
            faces.push(Face::new(
                [a, b, c],
                Origin::Given,
                source as u32,
                starts.partition_point(|&start| start as usize <= source) as u32,
            ));
        }
    }
    Ok(Shell { vertices, faces, ..Shell::default() })
}
