//! Packing one body's polygons or lines into shapes, which equal bodies have in common.
//!
//! Corners are rounded to a grid that starts at the body's own box and runs along its own axes. So the bytes do not
//! depend on where the body stands, and a survey coordinate costs no precision.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::class::Class;
use crate::error::Result;
use crate::geometry::{Aabb, Mapped};
use crate::work::Task;

/// The longest step of the grid, in metres, for a body that single precision can hold so finely.
const STEP: f64 = 1e-4;
/// The least and the most steps along a body. The script keeps them in single precision.
const STEPS: [f64; 2] = [1024.0, 4_194_304.0];

/// A convex polygon or a segment, in the model's coordinates.
#[derive(Debug)]
pub(crate) struct Patch {
    pub class: Class,
    /// The two objects of a joint or of a narrow gap, or else one object twice.
    pub objects: [u64; 2],
    /// Counter-clockwise seen from outside.
    pub corners: Vec<DVec3>,
    /// Its area or its length.
    pub amount: f64,
    /// Of a joint, the [`normals`] of the faces beside it. It is zero for all else.
    pub normals: i32,
}

/// Two unit vectors in 24 bits. Each coordinate has four, the first the lowest, and counts sevenths from -1.
pub(super) fn normals(pair: [DVec3; 2]) -> i32 {
    pair.iter().flat_map(DVec3::to_array).rev().fold(0, |bits, x| bits << 4 | ((x * 7.0).round() as i32 + 7))
}

/// Polygons or segments on a grid, as numbers of seven bits to the byte.
///
/// Each starts with the count of its corners, and a count of zero ends the shape. A corner is how many vertices back it
/// was first given, or else zero and its three steps from the vertex before it. A segment's vertex has
/// its normals as a fourth coordinate.
#[derive(Debug, Default)]
pub(super) struct Shape {
    pub bytes: Vec<u8>,
    pub vertices: usize,
    /// Three for each triangle and two for each segment.
    pub indices: usize,
}

/// All that a body has of one class and of the same objects.
#[derive(Debug)]
pub(super) struct Piece {
    pub class: Class,
    pub objects: [u64; 2],
    pub amount: f64,
    pub shape: Shape,
}

/// A body, or some lines, ready for the page.
#[derive(Debug)]
pub(crate) struct Packed {
    /// From the grid to the model.
    pub(super) placement: DAffine3,
    /// Whether it has an inside, which a section shows.
    pub(super) solid: bool,
    pub(super) pieces: Vec<Piece>,
}

impl Packed {
    /// `to_world` is the body's rigid placement, and `unit` is the model's, in metres.
    pub fn new(patches: &[Patch], to_world: Option<&DAffine3>, solid: bool, unit: f64, task: &Task) -> Result<Self> {
        let (to_local, mut bounds) = (to_world.map(DAffine3::inverse), Aabb::EMPTY);
        let mut groups = BTreeMap::<_, Vec<&Patch>>::new();
        for (index, patch) in patches.iter().enumerate() {
            task.check_at(index)?;
            bounds = bounds.union(&Aabb::around(patch.corners.iter().map(|corner| corner.mapped(to_local.as_ref()))));
            groups.entry((&patch.class, patch.objects)).or_default().push(patch);
        }
        let size = (bounds.size().max_element() * unit).max(1e-12);
        // A power of two in metres, so that bodies of almost one size have one grid.
        let step = STEP.min(size / STEPS[0]).max(size / STEPS[1]).log2().floor().exp2() / unit;
        let to_body = DAffine3::from_translation(bounds.min) * DAffine3::from_scale(DVec3::splat(step));
        let on_grid = |corner: DVec3| ((corner.mapped(to_local.as_ref()) - bounds.min) / step).round();
        let piece = |((class, objects), patches): ((&Class, _), Vec<&Patch>)| {
            let shape = Shape::new(&patches, on_grid, task)?;
            Ok(Piece { class: class.clone(), objects, amount: patches.iter().map(|patch| patch.amount).sum(), shape })
        };
        let pieces = groups.into_iter().map(piece).collect::<Result<_>>()?;
        Ok(Self { placement: to_world.map_or(to_body, |placed| *placed * to_body), solid, pieces })
    }

    pub fn bytes(&self) -> usize {
        self.pieces.iter().map(|piece| size_of::<Piece>() + piece.shape.bytes.capacity()).sum()
    }
}

impl Shape {
    fn new(patches: &[&Patch], on_grid: impl Fn(DVec3) -> DVec3, task: &Task) -> Result<Self> {
        let (mut shape, mut known, mut last, mut corners) = (Self::default(), FxHashMap::default(), [0; 4], Vec::new());
        for (index, patch) in patches.iter().enumerate() {
            task.check_at(index)?;
            corners.clear();
            corners.extend(
                patch
                    .corners
                    .iter()
                    .map(|&corner| on_grid(corner).extend(patch.normals.into()).to_array().map(|x| x as i32)),
            );
            corners.dedup();
            corners.truncate(corners.len() - usize::from(corners.len() > 1 && corners.first() == corners.last()));
            if corners.len() < patch.corners.len().clamp(2, 3) {
                continue;
            }
            shape.indices += (3 * (corners.len() - 2)).max(2);
            put(&mut shape.bytes, corners.len() as u64);
            for &corner in &corners {
                let back = shape.vertices - *known.entry(corner).or_insert(shape.vertices);
                put(&mut shape.bytes, back as u64);
                if back == 0 {
                    (0..if corners.len() == 2 { 4 } else { 3 })
                        .for_each(|axis| put_signed(&mut shape.bytes, corner[axis] - last[axis]));
                    (shape.vertices, last) = (shape.vertices + 1, corner);
                }
            }
        }
        put(&mut shape.bytes, 0);
        Ok(shape)
    }
}

/// Appends a number, seven bits to the byte and the lowest first. The top bit says that more follow.
pub(super) fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// The sign goes into the lowest bit.
fn put_signed(bytes: &mut Vec<u8>, number: i32) {
    put(bytes, u64::from(number.unsigned_abs()) * 2 + u64::from(number < 0));
}
