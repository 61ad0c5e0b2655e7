//! How the signs at a cell's corners divide its edges among sheets of surface.
//!
//! Bit `axis` of a corner's number is its coordinate along that axis. Edge `4 * axis + u + 2 * v` runs along `axis`,
//! at `u` on the next axis and `v` on the one after. Sets of corners and of edges are bit masks.

use std::sync::LazyLock;

/// The four cells around an edge, counter-clockwise about its axis: how far each lies back along the next axis and
/// the one after. These are also the edge's `u` and `v` in that cell.
pub(crate) const AROUND_EDGE: [[usize; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];

/// The corners at the lower and the upper end of an edge.
pub(crate) const fn edge_ends(edge: usize) -> [usize; 2] {
    let axis = edge / 4;
    let lower = (edge & 1) << ((axis + 1) % 3) | (edge >> 1 & 1) << ((axis + 2) % 3);
    [lower, lower | 1 << axis]
}

/// The edges in a set.
pub(crate) fn edges_in(mut edges: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let edge = (edges != 0).then_some(edges.trailing_zeros() as usize)?;
        edges &= edges - 1;
        Some(edge)
    })
}

/// The set of edges that each sheet of surface crosses, given the set of corners that are inside.
///
/// Corners that are inside and face each other across a side are joined, which keeps thin plates whole.
#[inline]
pub(crate) fn sheets(inside: u8) -> &'static [u16] {
    static TABLE: LazyLock<[([u16; 4], usize); 256]> = LazyLock::new(|| std::array::from_fn(trace));
    let (sheets, count) = &TABLE[usize::from(inside)];
    &sheets[..*count]
}

/// Follows each sheet around the cell, from side to side. Returns the sheets and their number.
fn trace(inside: usize) -> ([u16; 4], usize) {
    let is_inside = |corner: usize| inside >> corner & 1 == 1;
    let edges_where = |test: &dyn Fn([usize; 2]) -> bool| -> u16 {
        (0..12).filter(|&edge| test(edge_ends(edge))).map(|edge| 1 << edge).sum()
    };
    let mut crossed = edges_where(&|[a, b]| is_inside(a) != is_inside(b));
    let mut links = Vec::new();
    for (axis, level) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
        let on_side = crossed & edges_where(&|ends| ends.iter().all(|corner| corner >> axis & 1 == level));
        if on_side.count_ones() == 2 {
            links.push(on_side);
        } else {
            let outside = (0..8).filter(|&corner| !is_inside(corner));
            links.extend(outside.map(|corner| on_side & edges_where(&|ends| ends.contains(&corner))));
        }
    }
    let sheets = [(); 4].map(|()| {
        let mut sheet = crossed & crossed.wrapping_neg();
        while let Some(link) = links.iter().find(|&link| link & sheet != 0 && link & !sheet != 0) {
            sheet |= link;
        }
        crossed &= !sheet;
        sheet
    });
    (sheets, sheets.partition_point(|&edges| edges != 0))
}
