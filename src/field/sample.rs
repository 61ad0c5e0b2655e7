//! Where a field's surface crosses a lattice edge whose ends differ in sign, and its normal there.

use glam::{Vec3, Vec3A};

use super::lines::{ACROSS, Family};
use super::spans::{Crossing, count_before};

/// The surface on one edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    /// The outward unit normal, or zero if it is not known.
    pub normal: Vec3,
    /// The distance from the edge's lower end, in cells.
    pub along: f32,
}

/// The sample on the edge from `node` along `axis`, which `leaves` the solid or enters it. `size` is a cell's.
///
/// An edge within a fused gap or a hole has no crossing of its own. It continues the surface from a parallel edge,
/// and failing that is crossed half way, with no normal.
#[inline(always)]
pub(super) fn sample(family: &Family<Crossing>, axis: usize, node: [u32; 3], leaves: bool, size: Vec3A) -> Sample {
    own(family, axis, node, leaves).unwrap_or_else(|| borrowed(family, axis, node, leaves, size))
}

/// The first crossing on the edge that leads the right way, if its normal is known.
#[inline(always)]
fn own(family: &Family<Crossing>, axis: usize, node: [u32; 3], leaves: bool) -> Option<Sample> {
    let line = family.through(axis, node);
    let before = count_before(line, node[axis]);
    let Crossing { at, normal } = *line.get(before + usize::from((before % 2 == 1) != leaves))?;
    let along = at - f64::from(node[axis]);
    (along < 1.0 && normal.length_squared() > 0.0).then_some(Sample { normal, along: along as f32 })
}

#[cold]
fn borrowed(family: &Family<Crossing>, axis: usize, node: [u32; 3], leaves: bool, size: Vec3A) -> Sample {
    let continued = |(across, side): (usize, i32)| {
        let mut neighbour = node;
        neighbour[across] = node[across].wrapping_add_signed(side);
        let Sample { normal, along } = own(family, axis, neighbour, leaves)?;
        let gradient = Vec3A::from(normal) * size;
        let along = along + side as f32 * gradient[across] / gradient[axis];
        (0.0..=1.0).contains(&along).then_some(Sample { normal, along })
    };
    let mut neighbours = ACROSS[axis].into_iter().flat_map(|across| [(across, -1), (across, 1)]);
    neighbours.find_map(continued).unwrap_or(Sample { normal: Vec3::ZERO, along: 0.5 })
}
