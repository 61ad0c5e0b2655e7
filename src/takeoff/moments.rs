//! Where each coating lies: the first moments of its area and of its lines, for the paint's centre of gravity.

use std::collections::BTreeMap;

use glam::{DVec3, DVec4};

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

/// For each rule or coating: the integral of position over its paint, along its edges and along its welds. The fourth
/// number of each is the area or the length.
pub(crate) type Moments = BTreeMap<Coated, [DVec4; 3]>;
type Coated = (Option<u32>, CoatingId);

/// Without `lines`, only those of the area are found.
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
                add(sums, key, 0, part);
                Ok(())
            })?;
        let slot = classifier.world.bodies.slot(instances[index]);
        let (creases, mut of_lines) =
            (&lines.map_or(Vec::new(), |lines| lines.lines(slot, classifier.world)), Vec::new());
        let around = zones_around(creases, classifier);
        for crease in creases {
            classifier.beside(workspace, crease, around.as_deref(), task, |_, part, key, _| {
                crease.kind.counts_in().iter().for_each(|&kind| add(&mut of_lines, key, 1 + kind.min(1), part));
                Ok(())
            })?;
        }
        task.advance(1);
        Ok([of_area, of_lines])
    })?;
    let mut all = Moments::new();
    for &(coated, which, moment) in lists.iter().flatten().flatten() {
        all.entry(coated).or_default()[which] += moment;
    }
    Ok(all)
}

fn add(sums: &mut Vec<(Coated, usize, DVec4)>, key: Key, which: usize, part: &Cell) {
    let Some(coating) = key.coating else { return };
    let (coated, moment) = ((key.rule, coating), moment(part).extend(part.area));
    match sums.iter_mut().find(|known| (known.0, known.1) == (coated, which)) {
        Some((.., sum)) => *sum += moment,
        None => sums.push((coated, which, moment)),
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
