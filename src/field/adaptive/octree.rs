//! The octree of an adaptive field. A cell that is split keeps the 27 corners of its eight children.
//!
//! Node `x + 3 y + 9 z` of a split cell lies so many half sizes from its lowest corner. Bit `axis` of the number of a
//! corner, or of a child, is its coordinate along that axis.

use glam::{DVec3, UVec3, Vec3};

use crate::error::{Error, Result};
use crate::geometry::Aabb;

/// What to do when a field is too large.
pub(super) const CURE: &str = "use a larger cell size or offset, or take fewer objects at a time";

/// The most cells along a field. Distances are in single precision, which is then good to a few thousandths of a cell.
pub(crate) const MAX_CELLS: u32 = 1 << 16;

/// The cells that are left around a surface. The fractions keep faces at round coordinates off the nodes.
const MARGIN: DVec3 = DVec3::new(2.414_213_56, 2.318_281_83, 2.605_551_28);

/// The node at each corner of a split cell's first child. Twice that is at the cell's own corner.
pub(super) const CORNERS: [usize; 8] = [0, 1, 3, 4, 9, 10, 12, 13];
pub(super) const CENTRE: usize = 13;

/// The cube that an octree divides, and its smallest cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cube {
    pub origin: DVec3,
    pub cell: f64,
    /// In cells: a power of two, from 2.
    pub size: u32,
}

impl Cube {
    /// Around bounds that are not empty.
    pub(super) fn around(bounds: &Aabb, cell: f64) -> Result<Self> {
        let cells = (bounds.size() / cell + 2.0 * MARGIN).max_element().ceil();
        if cells > f64::from(MAX_CELLS) {
            return Err(Error::Limit(format!(
                "the field would be {cells:.3e} cells of {cell:.3e} long and the limit is {MAX_CELLS}; {CURE}"
            )));
        }
        Ok(Self { origin: bounds.min - MARGIN * cell, cell, size: (cells as u32).next_power_of_two() })
    }

    /// A point in cells from the origin.
    pub(super) fn locate(&self, point: DVec3) -> DVec3 {
        (point - self.origin) / self.cell
    }

    pub(super) fn point(&self, place: DVec3) -> DVec3 {
        place * self.cell + self.origin
    }
}

/// A cell that is split. Its children that are not are leaves.
#[derive(Debug)]
pub(crate) struct Split<T> {
    pub samples: [T; 27],
    pub children: [Option<Box<Self>>; 8],
}

/// The samples at the corners of one of a split cell's children.
#[inline(always)]
pub(super) fn corners_of<T: Copy>(samples: &[T; 27], child: usize) -> [T; 8] {
    let nodes = &samples[CORNERS[child]..][..=CENTRE];
    [nodes[0], nodes[1], nodes[3], nodes[4], nodes[9], nodes[10], nodes[12], nodes[13]]
}

/// The coordinates of a corner or a child.
#[inline]
pub(super) const fn corner_place(number: usize) -> UVec3 {
    UVec3::new(number as u32 & 1, number as u32 >> 1 & 1, number as u32 >> 2)
}

/// The coordinates of a node.
#[inline]
pub(super) const fn node_place(node: usize) -> UVec3 {
    UVec3::new(node as u32 % 3, node as u32 / 3 % 3, node as u32 / 9)
}

/// The signed distance to a surface, in cells, everywhere in a cube.
#[derive(Debug)]
pub(crate) struct Octree {
    pub cube: Cube,
    pub root: Box<Split<f32>>,
    /// The number of split cells.
    pub count: usize,
}

impl Octree {
    /// The distance at a point, interpolated in the leaf that holds it; `None` outside the cube.
    pub(super) fn distance(&self, point: DVec3) -> Option<f64> {
        let mut place = self.cube.locate(point) / f64::from(self.cube.size);
        if place.min_element() < 0.0 || place.max_element() > 1.0 {
            return None;
        }
        let mut split = &self.root;
        loop {
            let child = place.cmpge(DVec3::splat(0.5)).bitmask() as usize;
            place = place * 2.0 - corner_place(child).as_dvec3();
            match &split.children[child] {
                Some(deeper) => split = deeper,
                None => {
                    return Some(
                        f64::from(trilinear(corners_of(&split.samples, child), place.as_vec3())) * self.cube.cell,
                    );
                }
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.count * size_of::<Split<f32>>()
    }
}

fn trilinear(corners: [f32; 8], place: Vec3) -> f32 {
    let mix = |a: f32, b: f32, share: f32| a + (b - a) * share;
    let [a, b, c, d] = [0, 2, 4, 6].map(|corner| mix(corners[corner], corners[corner + 1], place.x));
    mix(mix(a, b, place.y), mix(c, d, place.y), place.z)
}
