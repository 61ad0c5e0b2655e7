//! Giving each edge of a contour just two triangles.
//!
//! Where the surface passes twice between the same two leaves, four triangles share an edge. Two of them then get a
//! vertex in the middle of it.

use std::collections::BTreeSet;

use glam::DVec3;

use crate::error::{Error, Result};
use crate::margins::fields::PARTING;
use crate::work::Task;

/// The vertices in one task.
const RUN: usize = 1 << 13;
/// A triangle is split once in a round, and has three sides.
const ROUNDS: usize = 4;

/// A side of a triangle: three times the triangle's number, plus the corner at which the side starts.
type Side = u32;

/// Parts the sheets that share an edge, and refuses a surface that is not closed.
pub(super) fn part_sheets(vertices: &mut Vec<[f64; 3]>, triangles: &mut Vec<[u32; 3]>, task: &Task) -> Result<()> {
    for _ in 0..ROUNDS {
        let (mut split, mut is_done) = (BTreeSet::new(), true);
        for pair in surplus(vertices.len(), triangles, task)? {
            let [(first, [a, b, c]), (second, [_, _, d])] =
                pair.map(|side| (side as usize / 3, turned(triangles, side)));
            if split.contains(&first) || split.contains(&second) {
                is_done = false;
                continue;
            }
            is_done &= c != d;
            split.extend([first, second]);
            let (middle, [from, to, left, right]) =
                (vertices.len() as u32, [a, b, c, d].map(|end| DVec3::from(vertices[end as usize])));
            vertices.push(from.midpoint(to).lerp(left.midpoint(right), PARTING).to_array());
            (triangles[first], triangles[second]) = ([a, middle, c], [b, middle, d]);
            triangles.extend([[middle, b, c], [middle, a, d]]);
        }
        if is_done {
            break;
        }
    }
    Ok(())
}

/// A side's triangle, starting with that side.
fn turned(triangles: &[[u32; 3]], side: Side) -> [u32; 3] {
    let (triangle, corner) = (triangles[side as usize / 3], side as usize % 3);
    [triangle[corner], triangle[(corner + 1) % 3], triangle[(corner + 2) % 3]]
}

/// Where more than two triangles share an edge, lists the extra ones as pairs of opposite sides.
fn surplus(vertex_count: usize, triangles: &[[u32; 3]], task: &Task) -> Result<Vec<[Side; 2]>> {
    // The sides that start at each vertex, by a counting sort.
    let (corners, mut starts) = (triangles.as_flattened(), vec![0; vertex_count + 2]);
    corners.iter().for_each(|&vertex| starts[vertex as usize + 2] += 1);
    (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
    let mut sides: Vec<Side> = vec![0; corners.len()];
    for (side, &vertex) in corners.iter().enumerate() {
        task.check_at(side)?;
        sides[starts[vertex as usize + 1] as usize] = side as Side;
        starts[vertex as usize + 1] += 1;
    }
    let from = |vertex: u32| &sides[starts[vertex as usize] as usize..starts[vertex as usize + 1] as usize];
    let between = |a: u32, b: u32| from(a).iter().copied().filter(move |&side| turned(triangles, side)[1] == b);
    let found = task.map(vertex_count.div_ceil(RUN), |run| {
        let (mut pairs, mut ends) = (Vec::new(), Vec::new());
        for a in (run * RUN..vertex_count.min((run + 1) * RUN)).map(|vertex| vertex as u32) {
            // On a closed surface, each neighbour of a vertex is the next corner in as many triangles as it is the
            // previous one.
            let (mut balance, mut seen, mut may_repeat) = (0u64, 0u64, false);
            ends.clear();
            for [_, next, last] in from(a).iter().map(|&side| turned(triangles, side)) {
                balance = balance.wrapping_add(u64::from(next).pow(2)).wrapping_sub(u64::from(last).pow(2));
                may_repeat |= seen >> (next % 64) & 1 == 1;
                seen |= 1 << (next % 64);
                ends.push(next);
            }
            if balance != 0 {
                return Err(Error::InvalidGeometry(OPEN.into()));
            }
            if may_repeat {
                ends.sort_unstable();
                for b in ends.chunk_by(u32::eq).filter(|run| run.len() > 1 && run[0] > a).map(|run| run[0]) {
                    let (out, mut back): (Vec<_>, Vec<_>) = (between(a, b).collect(), between(b, a).collect());
                    // Two triangles that lie back to back would only share their new edge instead.
                    if back.get(1).is_some_and(|&side| turned(triangles, side)[2] == turned(triangles, out[1])[2]) {
                        back.swap(0, 1);
                    }
                    pairs.extend(out.into_iter().zip(back).skip(1).map(<[Side; 2]>::from));
                }
            }
        }
        Ok(pairs)
    })?;
    Ok(found.concat())
}

const OPEN: &str = "the field has no closed contour, since its surface leaves in doubt what is inside; close the \
    objects' holes, or declare them sheets";
