//! Taking the folds out of a contour.
//!
//! Where a large leaf meets small ones, a triangle may come to lie face down on its neighbour, and would count twice
//! toward the area. Flipping the edge between the two takes it away.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::error::Result;
use crate::geometry::{edges, vector_area};
use crate::margins::fields::FOLD_COSINE;
use crate::work::Task;

/// A flip may only move a fold to the next triangle of a fan, and a fan has few.
const ROUNDS: usize = 8;

/// Mends the `folds` of a closed mesh: triangles that face inward, each with the way that it should face.
pub(super) fn unfold(
    vertices: &[[f64; 3]],
    triangles: &mut [[u32; 3]],
    mut folds: Vec<(usize, DVec3)>,
    task: &Task,
) -> Result<()> {
    let area = |[a, b, c]: [u32; 3]| vector_area([a, b, c].map(|corner| DVec3::from(vertices[corner as usize])));
    for _ in 0..ROUNDS {
        if folds.is_empty() {
            break;
        }
        let (is_near, mut sides) = near(vertices.len(), triangles, &folds, task)?;
        for (first, outward) in std::mem::take(&mut folds) {
            task.check()?;
            let own = triangles[first];
            if area(own).dot(outward) >= 0.0 {
                continue;
            }
            let flip = |turn: usize| {
                let [a, b, c] = [0, 1, 2].map(|step| own[(turn + step) % 3]);
                let &second = sides.get(&(b, a))?;
                let d = triangles[second].into_iter().find(|&corner| corner != a && corner != b)?;
                let (old, new) = ([area(own), area(triangles[second])], [[a, d, c], [d, b, c]]);
                let gain = old[0].length() + old[1].length() - area(new[0]).length() - area(new[1]).length();
                let is_fold = old[0].dot(old[1]) < FOLD_COSINE * old[0].length() * old[1].length();
                let is_free = c != d && is_near[c as usize] && !sides.contains_key(&(c, d));
                (is_fold && is_free && gain > 0.0).then_some((gain, second, new))
            };
            let Some((_, second, new)) = (0..3).filter_map(flip).max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            edges(&own).chain(edges(&triangles[second])).for_each(|side| _ = sides.remove(&side));
            for (index, triangle) in [first, second].into_iter().zip(new) {
                triangles[index] = triangle;
                sides.extend(edges(&triangle).map(|side| (side, index)));
                folds.extend((area(triangle).dot(outward) < 0.0).then_some((index, outward)));
            }
        }
    }
    Ok(())
}

/// The triangle that has each side, from one vertex to the next.
type Sides = BTreeMap<(u32, u32), usize>;

/// Whether each vertex is on a fold, and all sides that start at those that are.
fn near(
    vertex_count: usize,
    triangles: &[[u32; 3]],
    folds: &[(usize, DVec3)],
    task: &Task,
) -> Result<(Vec<bool>, Sides)> {
    let (mut is_near, mut sides) = (vec![false; vertex_count], Vec::new());
    folds.iter().flat_map(|&(index, _)| triangles[index]).for_each(|corner| is_near[corner as usize] = true);
    for (index, &[a, b, c]) in triangles.iter().enumerate() {
        task.check_at(index)?;
        if is_near[a as usize] | is_near[b as usize] | is_near[c as usize] {
            sides.extend(edges(&[a, b, c]).filter(|&(from, _)| is_near[from as usize]).map(|side| (side, index)));
        }
    }
    Ok((is_near, sides.into_iter().collect()))
}
