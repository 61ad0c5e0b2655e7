//! The exact method: each facet is clipped against what hides it.

use glam::DVec3;

use super::site::Site;
use super::stencil::Stencil;
use crate::error::Result;
use crate::geometry::{Aabb, edges, polygon};
use crate::mesh::Exposure;
use crate::work::Job;

/// More neighbours than this at one facet may be a pile.
const PILE: usize = 16;

/// Marks on `stencil` all that hides a polygon in one of the site's facets.
pub(super) fn mark<'a>(
    stencil: &mut Stencil<'a>,
    site: &Site<'a>,
    facet: usize,
    corners: impl Iterator<Item = DVec3> + Clone,
    near: &[usize],
    job: &Job,
) -> Result<()> {
    let (part, body) = (&site.member.part, site.member.body());
    stencil.begin(corners.clone(), body.facets[facet].plane.normal, &part.precision);
    if body.exposure(facet) == Exposure::Crowded {
        stencil.hide_under(&site.itself(), Some(facet));
    }
    let (bounds, mut piled) = ((near.len() > PILE).then(|| Aabb::around(corners)), 0usize);
    for neighbour in near.iter().map(|&index| &site.neighbours[index]) {
        if stencil.is_covered() {
            return Ok(());
        }
        job.check()?;
        stencil.hide_under(neighbour, None);
        // In a pile of near copies the first few hide everything between them, and the rest can be spared.
        if bounds.is_some_and(|bounds| neighbour.bounds.encloses(&bounds)) {
            piled += 1;
            if piled >= PILE / 4 && piled.is_power_of_two() && stencil.covered_share(job)? > 1.0 - 1e-9 {
                stencil.cover();
            }
        }
    }
    // Two primitives that meet end to end are faceted differently, which leaves slivers along the rims of their caps.
    if let Some(curved) = part.curved.as_ref().filter(|curved| curved.is_cap(&body.facets[facet].plane)) {
        let mut sides: Vec<f64> = edges(stencil.outline()).map(|(a, b)| a.distance(b)).collect();
        sides.sort_by(f64::total_cmp);
        // Up to two sides of a cap's facet are chords across it.
        let rim: f64 = sides.iter().rev().skip(2).sum();
        let share = stencil.covered_share(job)?;
        if share > 0.5 && (1.0 - share) * polygon::area(stencil.outline()) < curved.facet_error * rim {
            stencil.cover();
        }
    }
    Ok(())
}
