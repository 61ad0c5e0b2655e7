//! Ending the contour where the samples end, which is where they cover half of what is around a point.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::net::Net;
use crate::error::Result;
use crate::geometry::{Sets, edges, vector_area};
use crate::margins::meshes::{BARE_COVER, CUT_FROM_CORNER};
use crate::mesh::Mesh;
use crate::mesh::repair::NONE;
use crate::work::Task;

const HALF: f64 = 0.5;

/// The triangles of a net within the samples' border, and about the length of that border.
pub(super) fn trim(net: &Net, cell: f64, task: &Task) -> Result<(Mesh, f64)> {
    let covered = covered(net, task)?;
    let is_covered = |vertex: u32| covered.get(vertex as usize) == Some(&true);
    let (mut vertices, mut triangles) = (Vec::<[f64; 3]>::new(), Vec::with_capacity(2 * net.quads.len()));
    let (mut numbers, mut cuts) = (vec![NONE; net.vertices.len()], FxHashMap::default());
    let (mut border, mut corners, mut ends) = (0.0, Vec::new(), Vec::new());
    for (index, &quad) in net.quads.iter().enumerate() {
        task.check_at(index)?;
        if quad.contains(&NONE) {
            border += if quad.into_iter().any(is_covered) { cell } else { 0.0 };
            continue;
        }
        for triangle in halves(net, quad) {
            let mut add = |point: DVec3| {
                vertices.push(point.into());
                vertices.len() as u32 - 1
            };
            for (a, b) in edges(&triangle) {
                if is_covered(a) != is_covered(b) {
                    let [from, to] = [a.min(b), a.max(b)].map(|vertex| net.vertices[vertex as usize]);
                    let share = (from.cover - HALF) / (from.cover - to.cover);
                    let point = from.point.lerp(to.point, share.clamp(CUT_FROM_CORNER, 1.0 - CUT_FROM_CORNER));
                    corners.push(*cuts.entry([a.min(b), a.max(b)]).or_insert_with(|| add(point)));
                    ends.push(point);
                }
                if is_covered(b) {
                    let number = &mut numbers[b as usize];
                    *number = if *number == NONE { add(net.vertices[b as usize].point) } else { *number };
                    corners.push(*number);
                }
            }
            triangles.extend((2..corners.len()).map(|last| [corners[0], corners[last - 1], corners[last]]));
            border += if let [a, b] = ends[..] { a.distance(b) } else { 0.0 };
            corners.clear();
            ends.clear();
        }
    }
    Ok((Mesh::new(vertices, triangles)?, border))
}

/// Whether each vertex is within the border, or in a gap that is too slight to be a hole.
fn covered(net: &Net, task: &Task) -> Result<Vec<bool>> {
    let (count, cover) =
        (net.vertices.len(), |vertex: u32| net.vertices.get(vertex as usize).map_or(0.0, |at| at.cover));
    // The last set is that of all that is bare.
    let mut gaps = Sets::new(count + 1);
    for (index, quad) in net.quads.iter().enumerate() {
        task.check_at(index)?;
        let uncovered =
            || quad.iter().filter(|&&vertex| cover(vertex) <= HALF).map(|&vertex| count.min(vertex as usize));
        let is_bare = quad.iter().any(|&vertex| cover(vertex) < BARE_COVER);
        let first = if is_bare { Some(count) } else { uncovered().next() };
        first.into_iter().for_each(|first| uncovered().for_each(|vertex| gaps.join(first, vertex)));
    }
    task.collect((0..count).map(|vertex| gaps.root(vertex) != count))
}

/// A quad's two triangles, by the diagonal that folds it least.
fn halves(net: &Net, [a, b, c, d]: [u32; 4]) -> [[u32; 3]; 2] {
    let area = |corners: [u32; 3]| vector_area(corners.map(|corner| net.vertices[corner as usize].point));
    let ways = [[[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]]];
    let [first, second] = ways.map(|[one, other]| area(one).normalize_or_zero().dot(area(other).normalize_or_zero()));
    ways[usize::from(second > first)]
}
