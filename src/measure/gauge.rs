//! What the exact and the grid method have in common: both measure facet by facet, and can say where the paint is.

use std::ops::Range;

use glam::DVec3;

use super::site::{Site, Standing};
use super::stencil::{Stencil, Wanted};
use super::{exact, lines};
use crate::error::Result;
use crate::geometry::polygon;
use crate::mesh::Precision;
use crate::scene::{Index, Mapped, Member, turned};
use crate::work::Job;

/// How a facet is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gauge {
    Exact,
    /// At the lines of a grid with cells of this size.
    Grid(DVec3),
}

/// A part of a facet that is hidden or exposed as a whole, in the model's coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'a> {
    /// A convex polygon, counter-clockwise about the normal; or the one point that the grid method tested.
    pub corners: &'a [DVec3],
    pub normal: DVec3,
    /// The true area that it stands for; zero where the facet is never painted.
    pub area: f64,
    pub hidden: bool,
    pub precision: &'a Precision,
}

/// The pieces of one facet.
#[derive(Debug, Default)]
struct Pieces<'a> {
    stencil: Stencil<'a>,
    corners: Vec<DVec3>,
    /// For each: its corners, its weight among the others, and whether it is hidden.
    list: Vec<(Range<usize>, f64, bool)>,
}

impl Gauge {
    /// The share of a facet that is hidden.
    pub(super) fn hidden_share<'a>(
        self,
        stencil: &mut Stencil<'a>,
        site: &Site<'a>,
        facet: usize,
        standing: Standing,
        job: &Job,
    ) -> Result<f64> {
        let body = site.member.body();
        match (standing, self) {
            (Standing::Exposed, _) => Ok(0.0),
            (Standing::Hidden, _) => Ok(1.0),
            (Standing::Contested(near), Self::Exact) => {
                exact::mark(stencil, site, facet, body.points(&body.facets[facet]), near, job)?;
                stencil.covered_share(job)
            }
            (Standing::Contested(_), Self::Grid(cell)) => {
                let mut counts = [0.0; 2];
                lines::test(site.member, facet, cell, site.bodies, job, |_, hidden| {
                    counts[usize::from(hidden)] += 1.0
                })?;
                Ok(counts[1] / (counts[0] + counts[1]))
            }
        }
    }

    /// Visits every piece of a body, and collects in a fixed order what the visits write.
    pub(super) fn pieces<W: Default, T: Send>(
        self,
        member: &Member,
        bodies: &Index,
        job: &Job,
        visit: impl Fn(&mut W, &Piece, &mut Vec<T>) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let (site, body, part) = (Site::new(member, bodies), member.body(), &member.part);
        site.survey(None, &mut <(Pieces, W)>::default(), job, |(pieces, workspace), index, standing, output| {
            pieces.of(self, &site, index, standing, job)?;
            let facet = &body.facets[index];
            let normal = turned(facet.plane.normal, part.to_world());
            let area = if body.paints(facet) { facet.area * part.weight() } else { 0.0 };
            let total: f64 = pieces.list.iter().map(|piece| piece.1).sum();
            pieces.list.iter().filter(|piece| piece.1 > 0.0).try_for_each(|(corners, weight, hidden)| {
                let corners = &mut pieces.corners[corners.clone()];
                if part.is_mirrored() {
                    corners.reverse();
                }
                visit(
                    workspace,
                    &Piece {
                        corners,
                        normal,
                        area: area * weight / total,
                        hidden: *hidden,
                        precision: &part.precision,
                    },
                    output,
                )
            })
        })
    }
}

impl<'a> Pieces<'a> {
    fn of(&mut self, gauge: Gauge, site: &Site<'a>, index: usize, standing: Standing, job: &Job) -> Result<()> {
        let Self { stencil, corners, list } = self;
        let (body, to_world) = (site.member.body(), site.member.part.to_world());
        let points = body.points(&body.facets[index]);
        corners.clear();
        list.clear();
        match (standing, gauge) {
            (Standing::Contested(near), Gauge::Exact) => {
                exact::mark(stencil, site, index, points, near, job)?;
                let frame = stencil.frame().mapped(to_world);
                stencil.cut(Wanted::All, job, |cell, hidden| {
                    list.push((corners.len()..corners.len() + cell.len(), polygon::area(cell).max(0.0), hidden));
                    corners.extend(cell.iter().map(|&corner| frame.lift(corner, 0.0)));
                })
            }
            (Standing::Contested(_), Gauge::Grid(cell)) => {
                lines::test(site.member, index, cell, site.bodies, job, |point, hidden| {
                    list.push((corners.len()..corners.len() + 1, 1.0, hidden));
                    corners.push(point);
                })
            }
            _ => {
                corners.extend(points.map(|point| point.mapped(to_world)));
                list.push((0..corners.len(), 1.0, matches!(standing, Standing::Hidden)));
                Ok(())
            }
        }
    }
}
