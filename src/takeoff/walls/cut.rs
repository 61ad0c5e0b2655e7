//! The exposed cells of single facets.

use glam::DVec3;

use super::seams::Seams;
use super::{Border, Exposed};
use crate::clip::{Bsp, Neighbourhood, Visibility, Wanted};
use crate::error::Result;
use crate::geometry::polygon;
use crate::mesh::{Facet, Form, Origin};
use crate::methods::Areas;
use crate::work::Job;

/// A facet that is exposed in part. Its cells count from zero.
#[derive(Debug, Default)]
pub(super) struct Cut {
    pub cells: Vec<Exposed>,
    pub corners: Vec<DVec3>,
    pub inner: Vec<[u32; 2]>,
    pub borders: Vec<Border>,
}

impl Cut {
    /// The facets of a body that are not hidden, in order, each with its cut unless it is exposed as a whole.
    pub fn all(around: &Neighbourhood, areas: &Areas, job: &Job) -> Result<Vec<(usize, Option<Box<Self>>)>> {
        let (target, body) = (around.target, around.target.body());
        // What was measured as all hidden or all painted need not be cut again, unless a sheet may stand on it.
        let among_sheets =
            body.form == Form::Sheet || around.neighbours.iter().any(|other| other.body.form == Form::Sheet);
        let settle = |(facet, paint): (&Facet, f64)| match facet.origin {
            Origin::Given if paint == 0.0 => Some(Visibility::Hidden),
            Origin::Given if paint == facet.area && !among_sheets => Some(Visibility::Exposed),
            _ => None,
        };
        let settled: Vec<_> = match target.is_painted() {
            true => body.facets.iter().zip(areas.of_facets(target)).map(settle).collect(),
            false => vec![None; body.facets.len()],
        };
        if settled.iter().all(Option::is_some) {
            let exposed = (0..settled.len()).filter(|&facet| matches!(settled[facet], Some(Visibility::Exposed)));
            return Ok(exposed.map(|facet| (facet, None)).collect());
        }
        let mut workspace = <(Bsp, Seams)>::default();
        let mut facets = around.traverse(None, &mut workspace, job, |(bsp, seams), facet, visibility, output| {
            match settled[facet].unwrap_or(visibility) {
                Visibility::Hidden => {}
                Visibility::Exposed => output.push((facet, None)),
                Visibility::Partial(near) => {
                    around.occlude(bsp, facet, body.points(&body.facets[facet]), near, job)?;
                    if bsp.is_bare() {
                        output.push((facet, None));
                    } else if !bsp.is_covered() {
                        output.push((facet, Some(Box::new(Self::of(bsp, seams, facet, target.precision.reach, job)?))));
                    }
                }
            }
            Ok(())
        })?;
        facets.sort_unstable_by_key(|&(facet, _)| facet);
        Ok(facets)
    }

    /// From a BSP that has been given all that hides a facet.
    fn of(bsp: &mut Bsp, seams: &mut Seams, facet: usize, tolerance: f64, job: &Job) -> Result<Self> {
        let (frame, whole) = (*bsp.frame(), polygon::area(bsp.outline()));
        let mut cut = Self { corners: Vec::with_capacity(16), borders: Vec::with_capacity(12), ..Self::default() };
        seams.clear();
        bsp.cut(Wanted::All, job, |corners, hidden| {
            let (area, start) = (polygon::area(corners), cut.corners.len() as u32);
            if !hidden && area > 0.0 {
                seams.add(cut.cells.len() as u32, corners);
                cut.corners.extend(corners.iter().map(|&corner| frame.lift(corner, 0.0)));
                let corners = start..cut.corners.len() as u32;
                cut.cells.push(Exposed { facet: facet as u32, corners, share: area / whole });
            }
        })?;
        let Self { inner, borders, .. } = &mut cut;
        // Where a sheet stands on the facet, the cells on its two sides lie edge to edge but do not meet.
        seams.find(!bsp.has_dividers(), tolerance, inner, |cell, ends| {
            borders.push(Border { cell, ends: ends.map(|end| frame.lift(end, 0.0)) });
        });
        Ok(cut)
    }
}
