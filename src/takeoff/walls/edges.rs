//! How the cells of one wall meet each other, and where they may meet others.

use std::sync::Arc;

use super::seams::{Stretch, sweep};
use super::{Aim, Border, Sharpness, Wall};
use crate::clip::{Neighbour, Neighbourhood};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh};
use crate::margins::{CREASE_END_OF_RANGE, SAME_LINE};
use crate::mesh::{Body, Exposure, Form};
use crate::work::Job;

#[derive(Debug, Default)]
pub(in crate::takeoff) struct Edges {
    /// Pairs of cells.
    pub inner: Vec<[u32; 2]>,
    pub(super) borders: Vec<Border>,
    /// The borders before this one are known to meet no other of their own body. It is zero when spaces are found.
    pub(super) first_folded: usize,
    /// The sharp convex edges of the mesh that nothing else comes near: one side, and the cell on the other.
    pub(super) sharp: Vec<(Border, u32)>,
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
    pub fn bytes(&self) -> usize {
        size_of_val(&self.inner[..]) + size_of_val(&self.borders[..]) + size_of_val(&self.sharp[..]) + self.tree.bytes()
    }

    /// Adds what lies along the edges of the mesh, and indexes the borders. `along` has the stretches of the facets that
    /// are exposed in part.
    pub(super) fn finish(
        &mut self,
        wall: &Wall,
        shares: &[Share],
        mut along: Vec<Stretch>,
        around: &Neighbourhood,
        aim: Aim,
        job: &Job,
    ) -> Result<()> {
        let (body, mut meetings) = (around.target.body(), Vec::new());
        let is_lone = around.neighbours.is_empty() && !body.hides_itself();
        // Only a sheet can stand on a surface and hide none of it.
        let is_unparted = !body.hides_itself() && !around.neighbours.iter().any(|other| is_other_sheet(other, around));
        for (facet, &share) in shares.iter().enumerate() {
            job.check_at(facet)?;
            let Share::All(cell) = share else { continue };
            for (side, &other) in body.across(&body.facets[facet]).iter().enumerate() {
                let border =
                    || Border { cell, ends: side_of(body, facet, side).map(|end| body.vertices[end as usize]) };
                match (shares.get(other as usize), aim) {
                    (Some(Share::All(_)), _) if (other as usize) < facet => {}
                    (Some(&Share::All(beyond)), Aim::Spaces) if is_lone => self.inner.push([cell, beyond]),
                    (Some(Share::All(_)), Aim::Creases(sharpness))
                        if is_unparted && sharpness.is_gentle(body, [facet, other as usize]) => {}
                    (Some(&Share::All(beyond)), _) => {
                        let border @ Border { ends: [a, b], .. } = border();
                        meetings.push(Meeting([border, Border { cell: beyond, ends: [b, a] }]));
                    }
                    (Some(Share::Some), _) => along.push(on_side(body, facet, side, [0.0, 1.0], border())),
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
        match aim {
            Aim::Spaces => self.join(meetings, wall, around, job)?,
            Aim::Creases(sharpness) => {
                let is_whole = body
                    .facets
                    .iter()
                    .flat_map(|facet| body.across(facet))
                    .all(|&other| (other as usize) < shares.len());
                self.first_folded = if is_unparted && is_whole { self.borders.len() } else { 0 };
                self.keep_sharp(meetings, sharpness, wall, around, job)?;
            }
        }
        self.borders.shrink_to_fit();
        let ends = |border: usize| self.borders[border].ends.into_iter();
        let mut tree = Bvh::build(self.borders.len(), |border| Aabb::around(ends(border)), job)?;
        tree.tighten(ends);
        self.tree = tree;
        Ok(())
    }

    /// Joins the cells of each meeting, unless a neighbour comes to its middle. That may part the air there without
    /// hiding anything.
    fn join(&mut self, meetings: Vec<Meeting>, wall: &Wall, around: &Neighbourhood, job: &Job) -> Result<()> {
        let middle = |Meeting([side, _]): &Meeting| Aabb::around([side.ends[0].midpoint(side.ends[1])]);
        let touched = touched(&Vec::from_iter(meetings.iter().map(middle)), around, |_, _| true, job)?;
        for (meeting, touched) in meetings.into_iter().zip(touched) {
            if touched || meeting.is_crowded(wall, around.target.body()) {
                self.borders.extend(meeting.0);
            } else {
                self.inner.push(meeting.0.map(|side| side.cell));
            }
        }
        Ok(())
    }

    /// Keeps the meetings that are edges, and makes borders of those that another body may have a joint at.
    fn keep_sharp(
        &mut self,
        meetings: Vec<Meeting>,
        sharpness: Sharpness,
        wall: &Wall,
        around: &Neighbourhood,
        job: &Job,
    ) -> Result<()> {
        let (target, inset) = (around.target, CREASE_END_OF_RANGE * around.target.margin());
        let is_edge = |Meeting([side, other]): &Meeting| {
            let facets = [side, other].map(|side| wall.facet(side.cell as usize));
            let [own, beyond] = facets.map(|facet| target.body().facets[facet].plane.normal);
            own.cross(beyond).dot(side.ends[1] - side.ends[0]) > 0.0
                && sharpness.is_sharp(own.dot(beyond), facets.map(|facet| (target, facet)))
        };
        let between_ends = |Meeting(sides): &Meeting| {
            let [a, b] = sides[0].ends;
            let [own, beyond] = sides.map(|side| target.body().sag(wall.facet(side.cell as usize)));
            let share = (inset / a.distance(b)).min(0.5);
            Aabb::around([a.lerp(b, share), b.lerp(a, share)]).padded(own.max(beyond).min(target.sag()))
        };
        let edges: Vec<bool> = meetings.iter().map(is_edge).collect();
        let matters = |index: usize, other: &Neighbour| match other.body.form {
            Form::Sheet => is_other_sheet(other, around),
            _ => edges[index],
        };
        let touched = touched(&Vec::from_iter(meetings.iter().map(between_ends)), around, matters, job)?;
        for ((meeting, touched), &is_edge) in meetings.into_iter().zip(touched).zip(&edges) {
            if touched || meeting.is_crowded(wall, target.body()) {
                self.borders.extend(meeting.0);
            } else if is_edge {
                self.sharp.push((meeting.0[0], meeting.0[1].cell));
            }
        }
        Ok(())
    }
}

impl Meeting {
    fn is_crowded(&self, wall: &Wall, body: &Body) -> bool {
        self.0.iter().all(|side| body.exposure(wall.facet(side.cell as usize)) == Exposure::Crowded)
    }
}

/// Whether a neighbour is a sheet, and not just the target's own other side.
fn is_other_sheet(other: &Neighbour, around: &Neighbourhood) -> bool {
    let is_own_back = Arc::ptr_eq(&other.instance.part, &around.target.part)
        && other.body.mesh_bounds() == around.target.body().mesh_bounds();
    other.body.form == Form::Sheet && !is_own_back
}

/// For each box, whether a neighbour that `matters` to it comes near.
fn touched(
    boxes: &[Aabb],
    around: &Neighbourhood,
    matters: impl Fn(usize, &Neighbour) -> bool,
    job: &Job,
) -> Result<Vec<bool>> {
    /// With more pairs of a box and a neighbour than this for each box, a hierarchy is quicker.
    const FEW: usize = 48;
    let mut touched = vec![false; boxes.len()];
    let many = around.neighbours.len() > FEW;
    let tree = Bvh::build(if many { boxes.len() } else { 0 }, |index| boxes[index], job)?;
    for other in &around.neighbours {
        job.check()?;
        let mut test = |index: usize| {
            touched[index] = touched[index] || (matters(index, other) && other.comes_near(&boxes[index]))
        };
        if many { tree.for_each_in(&other.bounds, test) } else { (0..boxes.len()).for_each(&mut test) }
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
