//! Each sample's area: that of its Voronoi cell among its neighbours, in its tangent plane.
//!
//! At a border or an edge the cell ends a little beyond the neighbours' convex hull. A sample whose neighbours do not
//! lie on one surface with it is a stray, and is dropped.

use glam::{DVec2, DVec3};

use super::samples::{Sample, Samples};
use crate::error::Result;
use crate::geometry::{edges, polygon};
use crate::margins::meshes::{
    BEYOND_HULL, ON_SURFACE_SLOPE, PAST_HULL, SEARCH_OF_RADIUS, SPACING_OF_RADIUS, THIN_CELLS,
};
use crate::work::Task;

/// The neighbours that are tried first, and those that are tried if the first leave a cell open.
const NEIGHBOURS: [usize; 2] = [16, 64];
/// A sample needs this many neighbours on its own surface that are not strays. At a box's corner, only a third of its
/// neighbours are on its surface.
const COMPANY: usize = 3;

/// What the samples' areas add up to.
pub(super) struct Survey {
    pub area: f64,
    /// The part of it that is back to back or face to face with another, too near to be told apart.
    pub thin: f64,
}

/// Gives the samples their areas and spacings, and drops the strays.
pub(super) fn survey(samples: &mut Samples, task: &Task) -> Result<Survey> {
    samples.sort(task)?;
    task.stage(0.4, samples.list.len());
    let mut cells = task.collect(samples.list.iter().map(|_| Cell::default()))?;
    task.for_chunks(&mut cells, 256, |first, cells| {
        let mut workspace = Workspace::default();
        (first..).zip(&mut *cells).for_each(|(index, cell)| *cell = workspace.cell(samples, index));
        task.advance(cells.len());
        Ok(())
    })?;
    // A stray may line up with a neighbour by chance, so the neighbours must not be strays either.
    let has_company =
        |cell: &Cell| cell.area > 0.0 && cell.company.iter().all(|&other| cells[other as usize].area > 0.0);
    let (mut survey, mut kept) = (Survey { area: 0.0, thin: 0.0 }, Vec::with_capacity(cells.len()));
    for (sample, cell) in samples.list.iter().zip(&cells).filter(|(_, cell)| has_company(cell)) {
        task.check_at(kept.len())?;
        kept.push(Sample { area: cell.area, spacing: samples.cell.max(cell.radius * SPACING_OF_RADIUS), ..*sample });
        survey.area += cell.area;
        survey.thin += if cell.is_thin { cell.area } else { 0.0 };
    }
    samples.list = kept;
    samples.index(task)?;
    Ok(survey)
}

/// A sample's Voronoi cell. That of a stray has no area.
#[derive(Clone, Copy, Default)]
struct Cell {
    area: f64,
    /// The distance to its farthest corner.
    radius: f64,
    /// The nearest samples on its surface.
    company: [u32; COMPANY],
    is_thin: bool,
}

#[derive(Default)]
struct Workspace {
    found: Vec<(f64, usize)>,
    /// The neighbours on the sample's surface, in its tangent plane.
    sites: Vec<DVec2>,
    corners: Vec<DVec2>,
    spare: Vec<DVec2>,
}

impl Workspace {
    fn cell(&mut self, samples: &Samples, index: usize) -> Cell {
        let (sample, mut cell) = (&samples.list[index], Cell::default());
        let on_surface = |&&(distance, other): &&(f64, usize)| {
            let (other, allowed) = (&samples.list[other], samples.cell.max(distance.sqrt() * ON_SURFACE_SLOPE));
            other.faces_like(sample.normal) && other.height(sample.point, sample.normal).abs() <= allowed
        };
        let mut axes = (DVec3::ZERO, DVec3::ZERO);
        for count in NEIGHBOURS {
            samples.neighbours(index, count, &mut self.found);
            let company = || self.found.iter().filter(on_surface).map(|near| near.1);
            if count == NEIGHBOURS[0] {
                if company().count() < COMPANY {
                    return cell;
                }
                cell.company.iter_mut().zip(company()).for_each(|(place, other)| *place = other as u32);
                cell.is_thin = self.found.iter().any(|near| is_opposed(sample, &samples.list[near.1], samples.cell));
                let normal = company().take(6).map(|other| samples.list[other].normal).sum::<DVec3>() + sample.normal;
                axes = normal.normalize().any_orthonormal_pair();
            }
            let offsets = company().map(|other| samples.list[other].point - sample.point);
            self.sites.clear();
            self.sites.extend(offsets.map(|offset| DVec2::new(offset.dot(axes.0), offset.dot(axes.1))));
            let searched = self.found[self.found.len() - 1].0.sqrt();
            self.bisect(searched);
            // Enough neighbours have been tried once the search has gone well past the cell's corners.
            if self.radius() * SEARCH_OF_RADIUS <= searched {
                break;
            }
        }
        self.end_at_hull(samples.cell * BEYOND_HULL);
        Cell {
            area: edges(&self.corners).map(|(a, b)| a.perp_dot(b)).sum::<f64>() / 2.0,
            radius: self.radius(),
            ..cell
        }
    }

    /// Finds the Voronoi cell of the origin. Where it is open, it ends far beyond what was `searched`.
    fn bisect(&mut self, searched: f64) {
        self.corners.clear();
        self.corners.extend([DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|way| way * 100.0 * searched));
        for site in 0..self.sites.len() {
            self.cut(self.sites[site], self.sites[site].length_squared() / 2.0);
        }
    }

    /// Far corners lie square to the hull's sides, so a cut across each ends the cell there.
    fn end_at_hull(&mut self, beyond: f64) {
        for _ in 0..NEIGHBOURS[0] {
            let hull = |way: DVec2| self.sites.iter().map(|site| site.dot(way)).fold(0.0, f64::max) + beyond;
            let cuts =
                self.corners.iter().map(|corner| corner.normalize_and_length()).filter(|corner| corner.1 > beyond);
            let cuts = cuts.map(|(way, distance)| (way, hull(way), distance)).filter(|cut| cut.2 > cut.1 * PAST_HULL);
            let Some((way, limit, _)) = cuts.max_by(|a, b| (a.2 - a.1).total_cmp(&(b.2 - b.1))) else { return };
            self.cut(way, limit);
        }
    }

    /// Keeps the part of the cell whose product with `way` is within `limit`.
    fn cut(&mut self, way: DVec2, limit: f64) {
        if self.corners.iter().all(|corner| corner.dot(way) <= limit) {
            return;
        }
        polygon::clip(&self.corners, |corner| corner.dot(way) - limit, DVec2::lerp, &mut self.spare);
        std::mem::swap(&mut self.corners, &mut self.spare);
    }

    fn radius(&self) -> f64 {
        self.corners.iter().map(|corner| corner.length_squared()).fold(0.0, f64::max).sqrt()
    }
}

/// Whether another sample faces the other way, across less than cells of this width can show.
fn is_opposed(sample: &Sample, other: &Sample, cell: f64) -> bool {
    other.faces_like(-sample.normal) && (other.point - sample.point).dot(sample.normal).abs() < cell * THIN_CELLS
}
