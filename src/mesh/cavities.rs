//! Telling the wall of a void from a part that is inside out, by the nesting of shells.
//!
//! A shell is a cavity of the smallest solid shell around it, if the two were given facing opposite ways.

use glam::DVec3;

use super::{Body, Origin};
use crate::error::Result;
use crate::geometry::{Bvh, Mapped};
use crate::margins::CAVITY_INSET;
use crate::work::Task;

/// The most facets of a shell that are tested for lying inside another.
const SAMPLES: usize = 256;

/// A shell as a body that faces outward, and the volume that it enclosed as given: negative if it faced inward.
pub(super) type Measured<'a> = (&'a Body, f64);

/// Where a shell lies among the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nesting {
    Outermost,
    /// Inside another, and a solid of its own.
    Inner,
    /// A cavity of the shell with this index.
    CavityOf(usize),
}

pub(super) fn nesting(shells: &[Measured], task: &Task) -> Result<Vec<Nesting>> {
    let tree = Bvh::build(shells.len(), |index| shells[index].0.mesh_bounds(), task)?;
    let (size, is_inward) = (|index: usize| shells[index].1.abs(), |index: usize| shells[index].1 < 0.0);
    let holds = |outer: usize, inner: usize, height: f64| {
        let (outer, inner) = (shells[outer].0, shells[inner].0);
        let tolerance = outer.precision.max(&inner.precision).tolerance;
        outer.mesh_bounds().padded(tolerance).encloses(&inner.mesh_bounds())
            && inner.lies_in(height * tolerance, |point| {
                outer.contains(point.mapped(inner.to_mesh()).mapped(outer.to_body()))
            })
    };
    // For each shell: the smallest one around it, and the inward ones that it lines from within.
    let found = task.map(shells.len(), |inner| {
        let (body, mut smallest, mut lined) = (shells[inner].0, None, Vec::new());
        // A solid that fills a cavity has the same volume, and neither is around the other.
        let slack = body.area * body.precision.flush;
        tree.for_each_in(&body.mesh_bounds(), |outer| {
            let is_around = size(inner) + slack < size(outer) && smallest.is_none_or(|known| size(outer) < size(known));
            let may_line = is_inward(outer) && shells[inner].1 > 0.0 && size(inner) < size(outer) + slack;
            if (is_around || may_line) && holds(outer, inner, -1.0) {
                smallest = if is_around { Some(outer) } else { smallest };
                lined.extend((may_line && !holds(outer, inner, 1.0)).then_some(outer));
            }
        });
        Ok((smallest, lined))
    })?;
    // An inward shell with outward ones lying against it from within is their far side, and no solid around them.
    let mut is_lined = vec![false; shells.len()];
    found.iter().flat_map(|(_, lined)| lined).for_each(|&outer| is_lined[outer] = true);
    let mut order: Vec<usize> = (0..shells.len()).collect();
    order.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    let mut nesting = vec![Nesting::Outermost; shells.len()];
    for inner in order {
        let Some(outer) = found[inner].0 else { continue };
        // What stands in a cavity is a solid again.
        let is_solid = !is_lined[outer] && !matches!(nesting[outer], Nesting::CavityOf(_));
        let opposed = shells[outer].1 * shells[inner].1 < 0.0 && shells[inner].0.may_be_cavity_of(shells[outer].0);
        nesting[inner] = if is_solid && opposed { Nesting::CavityOf(outer) } else { Nesting::Inner };
    }
    Ok(nesting)
}

impl Body {
    /// Patches can make any open scrap face inward, so an open shell is a cavity only of an open one: a tube.
    pub fn may_be_cavity_of(&self, outer: &Self) -> bool {
        !self.open || outer.open
    }

    /// Whether a solid `contains` the points at a height above this body's corners, which are in its own coordinates.
    pub fn lies_in(&self, height: f64, contains: impl Fn(DVec3) -> bool) -> bool {
        let facets = self.facets.iter().filter(|facet| facet.origin == Origin::Given);
        facets.step_by(self.facets.len().div_ceil(SAMPLES).max(1)).all(|facet| {
            let centre = self.centre(facet);
            self.points(facet).all(|corner| contains(corner.lerp(centre, CAVITY_INSET) + facet.plane.normal * height))
        })
    }
}
