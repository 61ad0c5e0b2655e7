//! A body's exposed cells, and what lies across each of their edges.
//!
//! The clipper tags an edge with the side of the facet or the split that it lies on. Edges that have the same tag are
//! laid over each other. What two cells have in common is a *seam*, and what is left over is a *border*.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::contacts::Contacts;
use super::spans::{Span, overlay};
use crate::clip::{Across, Bsp, Tiling};
use crate::error::Result;
use crate::geometry::{Aabb, Frame, edges, polygon, vector_area};
use crate::margins::ON_DIVIDER_OF_NOISE;
use crate::mesh::{Body, Exposure, Form};
use crate::work::Task;

/// What is known of a facet before it is cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Hidden,
    /// It is one cell.
    Whole,
    /// Nothing hides it, but a sheet may divide it.
    Exposed,
    Nothing,
}

/// A convex part of a facet that is exposed.
#[derive(Clone, Debug)]
pub(super) struct Exposed {
    pub facet: usize,
    /// Of the facet's area.
    pub share: f64,
    pub is_whole: bool,
    corners: Range<usize>,
}

/// A part of a cell's edge, with the cell on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub cell: usize,
    /// The cell on its right, unless it is a border.
    pub beyond: Option<usize>,
    pub ends: [DVec3; 2],
    /// Whether it is less than a whole side of the facet.
    pub is_partial: bool,
}

/// An edge of a cell, on a line that other edges may lie on too.
#[derive(Clone, Copy, Debug)]
struct Edge {
    across: Across,
    /// On a side it is in shares of the way along, and on a split in lengths.
    span: Span,
    cell: usize,
}

/// Its buffers are kept from one body to the next. All is in the body's coordinates.
#[derive(Debug, Default)]
pub(super) struct Cells<'a> {
    /// In the order of their facets.
    pub list: Vec<Exposed>,
    corners: Vec<DVec3>,
    /// The stretches within facets. A seam is listed once.
    pub inner: Vec<Stretch>,
    /// The edges on the sides of the facets that were cut, in order.
    on_sides: Vec<Edge>,
    /// For each facet and one more: its first cell, and its first edge among `on_sides`.
    firsts: Vec<[u32; 2]>,
    bsp: Bsp<'a>,
    tiling: Tiling,
    edges: Vec<Edge>,
    near: Vec<usize>,
}

impl<'a> Cells<'a> {
    /// Cuts the target of some contacts, in place of the last body.
    pub fn cut(&mut self, contacts: &Contacts<'a>, known: impl Fn(usize) -> Known, task: &Task) -> Result<()> {
        let body = contacts.around.target.body();
        self.list.clear();
        self.corners.clear();
        self.inner.clear();
        self.on_sides.clear();
        self.firsts.clear();
        self.firsts.push([0, 0]);
        for facet in 0..body.facets.len() {
            task.check_at(facet)?;
            match known(facet) {
                _ if contacts.around.superseded => {}
                Known::Hidden => {}
                Known::Whole => self.add_whole(body, facet),
                Known::Exposed if !contacts.has_sheets => self.add_whole(body, facet),
                _ if contacts.around.exposure(facet) == Exposure::Buried => {}
                _ => self.cut_facet(contacts, facet, task)?,
            }
            self.firsts.push([self.list.len() as u32, self.on_sides.len() as u32]);
        }
        Ok(())
    }

    /// Counter-clockwise about the facet's normal.
    #[inline]
    pub fn outline(&self, cell: usize) -> &[DVec3] {
        &self.corners[self.list[cell].corners.clone()]
    }

    pub fn area(&self, cell: usize, body: &Body) -> f64 {
        vector_area(self.outline(cell).iter().copied()).dot(body.facets[self.list[cell].facet].plane.normal)
    }

    /// The numbers of one facet's cells.
    #[inline]
    pub fn of_facet(&self, facet: usize) -> Range<usize> {
        self.firsts[facet][0] as usize..self.firsts[facet + 1][0] as usize
    }

    /// Visits the stretches along one side of a facet. Each seam there is met again from the facet across.
    #[inline]
    pub fn along_side(&self, body: &Body, facet: usize, side: usize, mut visit: impl FnMut(Stretch)) {
        let (own, across) = (&body.facets[facet], body.across(&body.facets[facet])[side] as usize);
        let (end, [a, b]) = (body.side(own, side)[1], body.side_points(own, side));
        let back = body.facets.get(across).and_then(|other| body.corners(other).iter().position(|&start| start == end));
        let (mut spare, mut spare_across) = (None, None);
        let ours = self.on_side(facet, side, &mut spare);
        let theirs = back.map_or(&[][..], |back| self.on_side(across, back, &mut spare_across));
        if let ([own], [] | [_]) = (ours, theirs)
            && theirs.iter().chain(ours).all(|edge| edge.span == [0.0, 1.0])
        {
            let beyond = theirs.first().map(|other| other.cell);
            return visit(Stretch { cell: own.cell, beyond, ends: [a, b], is_partial: false });
        }
        let least = body.precision.flatness / a.distance(b);
        for &Edge { span, cell, .. } in ours {
            let met = &theirs[..theirs.partition_point(|other| other.span[0] < 1.0 - span[0])];
            let met = met.iter().rev().map(|other| ([1.0 - other.span[1], 1.0 - other.span[0]], other.cell));
            overlay(span, met, least, |[from, to], beyond| {
                let is_partial = to - from < 1.0 - 2.0 * least;
                visit(Stretch { cell, beyond, ends: [a.lerp(b, from), a.lerp(b, to)], is_partial });
            });
        }
    }

    /// The edges on one side of a facet. That of a whole facet is made in `spare`.
    #[inline]
    fn on_side<'s>(&'s self, facet: usize, side: usize, spare: &'s mut Option<Edge>) -> &'s [Edge] {
        let (cells, across) = (self.of_facet(facet), Across::Side(side as u32));
        if cells.len() == 1 && self.list[cells.start].is_whole {
            return std::slice::from_ref(spare.insert(Edge { across, span: [0.0, 1.0], cell: cells.start }));
        }
        let all = &self.on_sides[self.firsts[facet][1] as usize..self.firsts[facet + 1][1] as usize];
        &all[all.partition_point(|edge| edge.across < across)..all.partition_point(|edge| edge.across <= across)]
    }

    fn add_whole(&mut self, body: &Body, facet: usize) {
        let start = self.corners.len();
        self.corners.extend(body.points(&body.facets[facet]));
        self.list.push(Exposed { facet, share: 1.0, is_whole: true, corners: start..self.corners.len() });
    }

    fn cut_facet(&mut self, contacts: &Contacts<'a>, facet: usize, task: &Task) -> Result<()> {
        let (around, body) = (&contacts.around, contacts.around.target.body());
        let (points, plane) = (body.points(&body.facets[facet]), &body.facets[facet].plane);
        let (bounds, sag) = (Aabb::around(points.clone()), body.sag(facet));
        contacts.near(&bounds.padded(sag + contacts.sag), &mut self.near);
        let sheets: Vec<usize> = self.near.iter().copied().filter(|&number| contacts.is_sheet(number)).collect();
        self.near.retain(|&number| around.neighbours[number].comes_over(plane, sag, &bounds));
        let is_crowded = around.exposure(facet) == Exposure::Crowded;
        if self.near.is_empty() && sheets.is_empty() && !is_crowded {
            self.add_whole(body, facet);
            return Ok(());
        }
        around.occlude(&mut self.bsp, facet, points, &self.near, task)?;
        for number in sheets {
            self.bsp.divide_by(&around.neighbour(number, facet), contacts.fits[number].margin);
        }
        if is_crowded && body.form == Form::Sheet {
            self.bsp.divide_by(&around.itself(facet), 0.0);
        }
        if self.bsp.is_bare() {
            self.add_whole(body, facet);
        } else {
            self.bsp.tile(&mut self.tiling, task)?;
            self.add_tiling(facet);
            self.match_splits();
        }
        Ok(())
    }

    /// Takes in the cells of the last tiling, and sorts their edges by what they lie on.
    fn add_tiling(&mut self, facet: usize) {
        let (tiling, frame, outline) = (&self.tiling, self.bsp.frame(), self.bsp.outline());
        let (whole, mut start) = (polygon::area(outline), 0);
        self.edges.clear();
        for &end in &tiling.ends {
            let range = std::mem::replace(&mut start, end)..end;
            let (corners, cell) = (&tiling.corners[range.clone()], self.list.len());
            let share = polygon::area(corners) / whole;
            if share.is_nan() || share <= 0.0 {
                continue;
            }
            let first = self.corners.len();
            self.corners.extend(corners.iter().map(|&corner| frame.lift(corner, 0.0)));
            self.list.push(Exposed { facet, share, is_whole: false, corners: first..self.corners.len() });
            for ((a, b), &across) in edges(corners).zip(&tiling.across[range]) {
                let span = match across {
                    Across::Side(side) => {
                        let (from, to) =
                            (outline[side as usize], *outline.get(side as usize + 1).unwrap_or(&outline[0]));
                        [a, b].map(|end| (end - from).dot(to - from) / (to - from).length_squared())
                    }
                    Across::Split(split, outside) => {
                        let along = tiling.splits[split as usize].gradient.perp();
                        (if outside { [b, a] } else { [a, b] }).map(|end| along.dot(end))
                    }
                };
                self.edges.extend((span[0] < span[1]).then_some(Edge { across, span, cell }));
            }
        }
        self.edges.sort_unstable_by(|a, b| a.across.cmp(&b.across).then_with(|| a.span[0].total_cmp(&b.span[0])));
    }

    /// Finds the seams and borders on the splits of the last tiling, and keeps the edges on its sides for later.
    fn match_splits(&mut self) {
        let on_splits = self.edges.partition_point(|edge| matches!(edge.across, Across::Side(_)));
        self.on_sides.extend_from_slice(&self.edges[..on_splits]);
        let number = |edge: &Edge| if let Across::Split(split, _) = edge.across { split as usize } else { 0 };
        for on_line in self.edges[on_splits..].chunk_by(|a, b| number(a) == number(b)) {
            let line = self.tiling.splits[number(&on_line[0])];
            let inverse = line.gradient.length_squared().recip();
            let at = |place: f64| (line.gradient.perp() * place - line.gradient * line.constant) * inverse;
            let (inside, outside) =
                on_line.split_at(on_line.partition_point(|edge| matches!(edge.across, Across::Split(_, false))));
            let least = self.bsp.noise() * line.gradient.length();
            for (ours, theirs, is_inside) in [(inside, outside, true), (outside, inside, false)] {
                for &Edge { span, cell, .. } in ours {
                    let met = theirs[theirs.partition_point(|other| other.span[1] <= span[0])..].iter();
                    overlay(span, met.map(|other| (other.span, other.cell)), least, |[from, to], beyond| {
                        match (is_inside, beyond) {
                            (true, Some(beyond)) => {
                                add_seam(&mut self.inner, [cell, beyond], [at(from), at(to)], &self.bsp)
                            }
                            (true, None) => self.inner.push(stretch(cell, None, [at(from), at(to)], self.bsp.frame())),
                            (false, None) => self.inner.push(stretch(cell, None, [at(to), at(from)], self.bsp.frame())),
                            (false, Some(_)) => {}
                        }
                    });
                }
            }
        }
    }
}

fn stretch(cell: usize, beyond: Option<usize>, ends: [DVec2; 2], frame: &Frame) -> Stretch {
    Stretch { cell, beyond, ends: ends.map(|end| frame.lift(end, 0.0)), is_partial: true }
}

/// Adds the seam between two cells. Where a sheet stands on it, each cell gets a border instead.
fn add_seam(inner: &mut Vec<Stretch>, [cell, beyond]: [usize; 2], [a, b]: [DVec2; 2], bsp: &Bsp) {
    if bsp.dividers().is_empty() {
        return inner.push(stretch(cell, Some(beyond), [a, b], bsp.frame()));
    }
    let (slack, length) = (ON_DIVIDER_OF_NOISE * bsp.noise(), a.distance(b));
    let covered = |&[from, to]: &[DVec2; 2]| {
        let [p, q] = [from, to].map(|end| ((end - a).dot(b - a) / (length * length)).clamp(0.0, 1.0));
        let is_on =
            |share| (to - from).perp_dot(a.lerp(b, share) - from).powi(2) <= slack * slack * from.distance_squared(to);
        (p != q && is_on(p) && is_on(q)).then_some(([p.min(q), p.max(q)], ()))
    };
    let mut divided: Vec<(Span, ())> = bsp.dividers().iter().filter_map(covered).collect();
    divided.sort_by(|p, q| p.0[0].total_cmp(&q.0[0]));
    overlay([0.0, 1.0], divided.into_iter(), slack / length, |span, divider| {
        let [from, to] = span.map(|share| a.lerp(b, share));
        inner.push(stretch(cell, divider.is_none().then_some(beyond), [from, to], bsp.frame()));
        inner.extend(divider.map(|()| stretch(beyond, None, [to, from], bsp.frame())));
    });
}
