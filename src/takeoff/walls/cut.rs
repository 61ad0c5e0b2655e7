//! The exposed cells of single facets.

use glam::{DVec2, DVec3};

use super::edges::on_side;
use super::seams::{Stretch, sweep};
use super::{Border, Exposed};
use crate::clip::{Bsp, Neighbourhood, Visibility, Wanted};
use crate::error::Result;
use crate::geometry::{edges, polygon};
use crate::margins::{ROUND_OFF, SAME_LINE};
use crate::mesh::{Body, Facet, Form, Origin};
use crate::methods::Areas;
use crate::work::Job;

/// The direction that each cut is run along as nearly as it can be. No model has edges across it by design.
const ONWARD: DVec2 = DVec2::new(0.913_7, 0.406_3);

/// A facet that is exposed in part. Its cells count from zero.
#[derive(Debug, Default)]
pub(super) struct Cut {
    pub cells: Vec<Exposed>,
    pub corners: Vec<DVec3>,
    pub inner: Vec<[u32; 2]>,
    pub borders: Vec<Border>,
    /// What of the cells' edges lies along the facet's sides.
    pub along: Vec<Stretch>,
}

#[derive(Debug, Default)]
struct Workspace {
    /// For each side of the facet: its start, and its direction divided by its length.
    sides: Vec<(DVec2, DVec2)>,
    /// The edges of cells that lie on cuts.
    cuts: Vec<Stretch>,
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
        let mut workspace = <(Bsp, Workspace)>::default();
        let mut facets =
            around.traverse(None, &mut workspace, job, |(bsp, workspace), facet, visibility, output| {
                match settled[facet].unwrap_or(visibility) {
                    Visibility::Hidden => {}
                    Visibility::Exposed => output.push((facet, None)),
                    Visibility::Partial(near) => {
                        around.occlude(bsp, facet, body.points(&body.facets[facet]), near, job)?;
                        if bsp.is_bare() {
                            output.push((facet, None));
                        } else if !bsp.is_covered() {
                            output.push((
                                facet,
                                Some(Box::new(Self::of(bsp, workspace, body, facet, target.precision.reach, job)?)),
                            ));
                        }
                    }
                }
                Ok(())
            })?;
        facets.sort_unstable_by_key(|&(facet, _)| facet);
        Ok(facets)
    }

    /// From a BSP that has been given all that hides a facet.
    fn of(
        bsp: &mut Bsp,
        workspace: &mut Workspace,
        body: &Body,
        facet: usize,
        tolerance: f64,
        job: &Job,
    ) -> Result<Self> {
        let (Workspace { sides, cuts }, outline) = (workspace, bsp.outline());
        let (frame, whole) = (*bsp.frame(), polygon::area(outline));
        let size = outline.iter().fold(f64::MIN_POSITIVE, |size, corner| size.max(corner.abs().max_element()));
        cuts.clear();
        sides.clear();
        sides.extend(edges(outline).map(|(a, b)| (a, (b - a) / a.distance_squared(b))));
        sides.rotate_left(1);
        let mut cut = Self { corners: Vec::with_capacity(16), along: Vec::with_capacity(8), ..Self::default() };
        bsp.cut(Wanted::All, job, |corners, hidden| {
            let (area, start, cell) = (polygon::area(corners), cut.corners.len(), cut.cells.len() as u32);
            if hidden || area <= 0.0 {
                return;
            }
            cut.corners.extend(corners.iter().map(|&corner| frame.lift(corner, 0.0)));
            let range = start as u32..cut.corners.len() as u32;
            cut.cells.push(Exposed { facet: facet as u32, corners: range, share: area / whole });
            for ((a, b), (from, to)) in edges(corners).zip(edges(&cut.corners[start..])) {
                let border = Border { cell, ends: [from, to] };
                match side_under([a, b], sides) {
                    Some((side, span)) => cut.along.push(on_side(body, facet, side, span, border)),
                    None => cuts.extend(on_cut([a, b], size, border)),
                }
            }
        })?;
        // Where a sheet stands on the facet, the cells on its two sides lie edge to edge but do not meet.
        let divided = bsp.has_dividers();
        sweep(cuts, size * SAME_LINE, |stretch, other, span| match other {
            // A seam no longer than the tolerance is a closed gap.
            Some(other) if !divided => {
                cut.inner.extend((span[1] - span[0] > tolerance).then_some([stretch.border.cell, other.border.cell]));
            }
            _ => cut.borders.extend([stretch].into_iter().chain(other).map(|stretch| stretch.part(span))),
        });
        Ok(cut)
    }
}

/// The side of the facet that an edge lies along, and the shares of the way at which it starts and ends.
fn side_under([a, b]: [DVec2; 2], sides: &[(DVec2, DVec2)]) -> Option<(usize, [f64; 2])> {
    sides.iter().enumerate().find_map(|(side, &(start, way))| {
        let is_on = |point: DVec2| way.perp_dot(point - start).abs() <= ROUND_OFF;
        let span = (is_on(a) && is_on(b)).then(|| [a, b].map(|end| way.dot(end - start)))?;
        (span[0] < span[1] && (0.0..1.0).contains(&span[0].midpoint(span[1]))).then_some((side, span))
    })
}

/// An edge within a facet of this `size`, filed under its line's direction and offset.
fn on_cut([a, b]: [DVec2; 2], size: f64, border: Border) -> Option<Stretch> {
    let backward = (b - a).dot(ONWARD) < 0.0;
    let ends = if backward { [b, a] } else { [a, b] };
    let along = (ends[1] - ends[0]).try_normalize()?;
    // Rounding to the nearest keeps zero, which many lines have, in the middle of its class.
    let line = [along.perp_dot(ONWARD), along.perp_dot(a) / size].map(|x| (x / SAME_LINE + 0.5f64.copysign(x)) as i64);
    Some(Stretch { line, backward, span: ends.map(|end| along.dot(end)), border })
}
