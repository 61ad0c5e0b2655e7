//! Turns the walls of voids to face inward again.
//!
//! The crates take a void for a solid if it comes near to the outside or if the mesh is large. In one item that was cut
//! or has voids, a shell that lies in the matter of others can only be a void.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::shape::Draft;
use crate::error::Result;
use crate::geometry::{Aabb, solid_angle, vector_area};
use crate::work::Task;

/// How many points of a shell have to lie inside the others.
const SAMPLES: usize = 8;

/// The item is welded. `rounding` is how far the cutting may have moved a corner.
pub(super) fn restore_voids(item: &mut Draft, rounding: f64, task: &Task) -> Result<()> {
    let mut shells = BTreeMap::<usize, Vec<usize>>::new();
    item.shells().into_iter().enumerate().for_each(|(triangle, shell)| shells.entry(shell).or_default().push(triangle));
    let bounds = |shell: &[usize]| Aabb::around(shell.iter().flat_map(|&at| item.corners(&item.triangles[at])));
    let mut shells: Vec<_> = shells.into_values().map(|shell| (bounds(&shell), shell)).collect();
    shells.sort_by(|a, b| b.0.size().element_sum().total_cmp(&a.0.size().element_sum()));
    for (index, (bounds, shell)) in shells.iter().enumerate().skip(1) {
        task.check()?;
        let corners = |&triangle: &usize| item.corners(&item.triangles[triangle]);
        let around = shells[..index].iter().filter(|(outer, _)| outer.padded(rounding).encloses(bounds));
        let around: Vec<&Vec<usize>> = around.map(|(_, shell)| shell).collect();
        let cone = |triangle| vector_area(corners(triangle)).dot(corners(triangle)[0] - bounds.centre());
        let is_inside = |triangle| {
            let ([a, b, c], inward) = (corners(triangle), -vector_area(corners(triangle)).normalize_or_zero());
            let point = (a + b + c) / 3.0 + 4.0 * rounding * inward;
            let angle: f64 = around.iter().copied().flatten().map(|other| solid_angle(corners(other), point)).sum();
            angle.abs() > TAU
        };
        if shell.iter().map(cone).sum::<f64>() > 0.0
            && shell.iter().step_by(shell.len().div_ceil(SAMPLES)).all(is_inside)
        {
            shell.iter().for_each(|&triangle| item.triangles[triangle].reverse());
        }
    }
    Ok(())
}
