//! Telling the wall of a void from a part that is inside out.
//!
//! A shell is a cavity of the smallest solid shell around it, if the two were given facing opposite ways.

use super::{Body, Origin};
use crate::error::Result;
use crate::geometry::{Bvh, Mapped};
use crate::work::Job;

/// The most facets of a shell that are tested for lying inside another.
const SAMPLES: usize = 64;

/// A shell as a body that faces outward, and the volume that it enclosed as given: negative if it faced inward.
pub(super) type Measured<'a> = (&'a Body, f64);

/// For each shell, the one that it is a cavity of.
pub(super) fn hosts(shells: &[Measured], depth: f64, job: &Job) -> Result<Vec<Option<usize>>> {
    let tree = Bvh::build(shells.len(), |index| shells[index].0.mesh_bounds(), job)?;
    let size = |index: usize| shells[index].1.abs();
    let mut hosts = job.map(shells.len(), |inner| {
        let (body, mut smallest) = (shells[inner].0, None);
        tree.for_each_in(&body.mesh_bounds(), |outer| {
            let between = size(inner) < size(outer) && smallest.is_none_or(|known| size(outer) < size(known));
            if between && encloses(shells[outer].0, body, depth) {
                smallest = Some(outer);
            }
        });
        // Patches can make any open scrap face inward, so an open shell is a cavity only of an open one: a tube.
        let opposed = |&outer: &usize| shells[outer].1 * shells[inner].1 < 0.0 && (!body.open || shells[outer].0.open);
        Ok(smallest.filter(opposed))
    })?;
    let mut order: Vec<usize> = (0..shells.len()).collect();
    order.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    for inner in order {
        // What stands in a cavity is a solid again.
        hosts[inner] = hosts[inner].filter(|&outer| hosts[outer].is_none());
    }
    Ok(hosts)
}

/// Whether points `depth` beneath the corners of `inner` lie in `outer`.
fn encloses(outer: &Body, inner: &Body, depth: f64) -> bool {
    let facets = inner.facets.iter().filter(|facet| facet.origin == Origin::Given);
    outer.mesh_bounds().padded(depth).encloses(&inner.mesh_bounds())
        && facets.step_by(inner.facets.len().div_ceil(SAMPLES).max(1)).all(|facet| {
            let centre = inner.centre(facet);
            let beneath = inner.points(facet).map(|corner| corner.lerp(centre, 0.02) - facet.plane.normal * depth);
            beneath
                .map(|point| point.mapped(inner.to_mesh()).mapped(outer.to_body()))
                .all(|point| outer.contains(point))
        })
}
