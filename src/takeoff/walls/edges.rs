//! How the cells of one wall meet each other, and where they may meet others.

use glam::DVec3;

use super::seams::{Stretch, sweep};
use super::{Border, Wall};
use crate::clip::Neighbourhood;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh};
use crate::margins::SAME_LINE;
use crate::mesh::{Body, Exposure};
use crate::work::Job;

#[derive(Debug, Default)]
pub(in crate::takeoff) struct Edges {
    /// Pairs of cells.
    pub inner: Vec<[u32; 2]>,
    pub(super) borders: Vec<Border>,
    /// Over the borders.
    pub(super) tree: Bvh,
}

/// How much of a facet is exposed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Share {
    Nothing,
    Some,
    /// As this one cell.
    All(u32),
}

/// Two cells that meet along an edge of the mesh, unless another body parts them there.
struct Meeting([Border; 2]);

impl Edges {
    /// Adds what lies along the edges of the mesh, and indexes the borders. `along` has the stretches of the facets that
    /// are exposed in part.
    pub(super) fn finish(
        &mut self,
        wall: &Wall,
        shares: &[Share],
        mut along: Vec<Stretch>,
        around: &Neighbourhood,
        job: &Job,
    ) -> Result<()> {
        let (body, mut meetings) = (around.target.body(), Vec::new());
        let is_crowded = |border: &Border| body.exposure(wall.facet(border.cell as usize)) == Exposure::Crowded;
        let is_lone = around.neighbours.is_empty() && !body.hides_itself();
        for (facet, &share) in shares.iter().enumerate() {
            job.check_at(facet)?;
            let Share::All(cell) = share else { continue };
            for (side, &other) in body.across(&body.facets[facet]).iter().enumerate() {
                let border =
                    || Border { cell, ends: side_of(body, facet, side).map(|end| body.vertices[end as usize]) };
                match shares.get(other as usize) {
                    Some(Share::All(_)) if (other as usize) < facet => {}
                    Some(&Share::All(beyond)) if is_lone => self.inner.push([cell, beyond]),
                    Some(&Share::All(beyond)) => {
                        let border @ Border { ends: [a, b], .. } = border();
                        meetings.push(Meeting([border, Border { cell: beyond, ends: [b, a] }]));
                    }
                    Some(Share::Some) => along.push(on_side(body, facet, side, [0.0, 1.0], border())),
                    _ => self.borders.push(border()),
                }
            }
        }
        sweep(&mut along, SAME_LINE, |stretch, other, span| {
            let (own, beyond) = (stretch.part(span), other.map(|other| other.part(span)));
            // A short stretch of a long edge is a gap that the tolerance closes.
            let is_open = span[1] - span[0] > 0.5 || own.ends[0].distance(own.ends[1]) > around.target.precision.reach;
            match beyond {
                Some(beyond) if is_open => meetings.push(Meeting([own, beyond])),
                _ => self.borders.extend([own].into_iter().chain(beyond)),
            }
        });
        let touched = touched(&meetings, around, job)?;
        for (Meeting(sides), touched) in meetings.into_iter().zip(touched) {
            if touched || sides.iter().all(is_crowded) {
                self.borders.extend(sides);
            } else {
                self.inner.push(sides.map(|side| side.cell));
            }
        }
        self.borders.shrink_to_fit();
        let ends = |border: usize| self.borders[border].ends.into_iter();
        let mut tree = Bvh::build(self.borders.len(), |border| Aabb::around(ends(border)), job)?;
        tree.tighten(ends);
        self.tree = tree;
        Ok(())
    }
}

/// For each meeting, whether a neighbour comes to its middle. That may part the air there without hiding anything.
fn touched(meetings: &[Meeting], around: &Neighbourhood, job: &Job) -> Result<Vec<bool>> {
    /// With more pairs of a meeting and a neighbour than this for each meeting, a hierarchy is quicker.
    const FEW: usize = 48;
    let middles: Vec<DVec3> = meetings.iter().map(|Meeting([side, _])| side.ends[0].midpoint(side.ends[1])).collect();
    let mut touched = vec![false; middles.len()];
    let many = around.neighbours.len() > FEW;
    let tree = Bvh::build(if many { middles.len() } else { 0 }, |index| Aabb::around([middles[index]]), job)?;
    for neighbour in &around.neighbours {
        job.check()?;
        let mut test = |index: usize| touched[index] = touched[index] || neighbour.comes_near(middles[index]);
        if many { tree.for_each_in(&neighbour.bounds, test) } else { (0..middles.len()).for_each(&mut test) }
    }
    Ok(touched)
}

/// The vertices at the ends of one side of a facet.
fn side_of(body: &Body, facet: usize, side: usize) -> [u32; 2] {
    let corners = body.corners(&body.facets[facet]);
    [corners[side], *corners.get(side + 1).unwrap_or(&corners[0])]
}

/// A border that runs between two shares of the way along one side of a facet.
pub(super) fn on_side(body: &Body, facet: usize, side: usize, [from, to]: [f64; 2], border: Border) -> Stretch {
    let [a, b] = side_of(body, facet, side);
    let span = if a < b { [from, to] } else { [1.0 - to, 1.0 - from] };
    Stretch { line: [a.min(b).into(), a.max(b).into()], backward: b < a, span, border }
}
