//! Where each coating lies: the first moments of its area and of its lines, for the paint's centre of gravity.

use std::collections::BTreeMap;

use glam::DVec3;

use super::Classifier;
use super::classifier::Workspace;
use super::lines::zones_around;
use super::table::Key;
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::vector_area;
use crate::methods::FacetMethod;
use crate::scene::{CoatingId, Instance};
use crate::surface::PaintedSurface;
use crate::work::Task;

/// For each coating, the integral of position over its paint, and that along its edges and joints.
pub(crate) type Moments = BTreeMap<CoatingId, [DVec3; 2]>;

/// Without `lines`, the second moment of each pair is zero.
pub(crate) fn moments(
    classifier: &Classifier,
    method: FacetMethod,
    lines: Option<&PaintedSurface>,
    task: &Task,
) -> Result<Moments> {
    let instances: Vec<&Instance> = classifier.world.painted().collect();
    task.stage(1.0, instances.len());
    let lists = task.map_with(instances.len(), Workspace::default, |workspace, index| {
        let around = classifier.zones.around(&instances[index].oriented_bounds());
        let of_area =
            classifier.painted(instances[index], method, around.as_deref(), task, |_, part, key, _, sums| {
                add(sums, key, moment(part));
                Ok(())
            })?;
        let slot = classifier.world.bodies.slot(instances[index]);
        let (creases, mut of_lines) =
            (&lines.map_or(Vec::new(), |lines| lines.lines(slot, classifier.world)), Vec::new());
        let around = zones_around(creases, classifier);
        for crease in creases {
            classifier.beside(workspace, crease, around.as_deref(), task, |_, part, key, _| {
                add(&mut of_lines, key, moment(part) * crease.kind.counts_in().len() as f64);
                Ok(())
            })?;
        }
        task.advance(1);
        Ok([of_area, of_lines])
    })?;
    let mut all = Moments::new();
    for (which, sums) in lists.iter().flat_map(|pair| pair.iter().enumerate()) {
        sums.iter().for_each(|&(coating, moment)| all.entry(coating).or_default()[which] += moment);
    }
    Ok(all)
}

fn add(sums: &mut Vec<(CoatingId, DVec3)>, key: Key, moment: DVec3) {
    let Some(coating) = key.coating else { return };
    match sums.iter_mut().find(|(known, _)| *known == coating) {
        Some((_, sum)) => *sum += moment,
        None => sums.push((coating, moment)),
    }
}

/// A cell's area times its centroid.
fn moment(cell: &Cell) -> DVec3 {
    let first = cell.corners[0];
    let (offset, weight) = cell.corners[1..].windows(2).fold((DVec3::ZERO, 0.0), |(offset, weight), pair| {
        let [b, c] = [pair[0] - first, pair[1] - first];
        let area = vector_area([DVec3::ZERO, b, c]).length();
        (offset + (b + c) * (area / 3.0), weight + area)
    });
    (first + offset / weight.max(f64::MIN_POSITIVE)) * cell.area
}
