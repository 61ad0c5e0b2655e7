//! Reach: cutting painted cells into the parts that a spray gun can get at, and those that it cannot.
//!
//! A point is out of reach if no straight line of the clearance's length, within 60° of its normal, is free.
//!
//! A polygon is within reach if the prism that it sweeps along one such line is empty. It is out of reach if, in each
//! direction, one facet blocks all its corners. Any other polygon is halved, and sampled at its corners and centre.
//! Where the samples differ, the boundary is found on its edges by bisection, as in marching squares. A patch that lies
//! between the samples is missed, and so is a way out that lies between the directions of the [`gun`].

mod gun;

use glam::DVec2;

use self::gun::{Blockers, Gun};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::polygon::{self, Line, Rect};
use crate::geometry::{Frame, edges};
use crate::margins::reach::{BISECTIONS, FEWEST_SAMPLES, FINEST, INSET, INSET_OF_EDGE, LONGEST, MOST_ALONG};
use crate::scene::Index;
use crate::work::Task;

/// Whether a spray gun can get at a painted point: whether some straight line of the
/// [clearance](crate::Grid::set_clearance)'s length, within 60° of its normal, is free of solids and sheets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reach {
    /// There is such a line.
    Within,
    /// There is none, so the point is out of reach. It is still paint area.
    Beyond,
}

/// The line that has to be free, and how finely the surface is sampled for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clearance {
    length: f64,
    spacing: f64,
}

impl Clearance {
    /// For a model with this much paint area.
    pub fn new(length: f64, paint: f64) -> Self {
        Self { length, spacing: length.min((paint / FEWEST_SAMPLES).sqrt()) }
    }
}

/// Cuts cells by reach, in buffers that are kept from one cell to the next.
#[derive(Debug, Default)]
pub(crate) struct ReachCutter<'a> {
    blockers: Blockers<'a>,
}

impl<'a> ReachCutter<'a> {
    /// Visits the convex parts of a painted cell, each of which is in reach or out of it.
    pub fn cut(
        &mut self,
        cell: &Cell,
        clearance: Clearance,
        bodies: &'a Index,
        task: &Task,
        mut visit: impl FnMut(&Cell, Reach) -> Result<()>,
    ) -> Result<()> {
        let frame = Frame::of(cell.corners, cell.normal);
        let outline: Vec<DVec2> = cell.corners.iter().map(|&corner| frame.project(corner).truncate()).collect();
        let spacing = clearance.spacing.max(longest_side(outline.iter().copied()) / MOST_ALONG);
        let lifted = Frame { origin: frame.lift(DVec2::ZERO, cell.precision.flush), ..frame };
        let gun =
            Gun { bodies, blockers: &mut self.blockers, frame: lifted, length: clearance.length, free: 0, blocked: 0 };
        let mut sampler = Sampler { gun, spacing, parts: Vec::new(), task };
        sampler.divide(inset(&outline, spacing * INSET))?;
        let area =
            |corners: &[Corner]| polygon::area(&corners.iter().map(|corner| corner.at).collect::<Vec<_>>()).max(0.0);
        let total: f64 = sampler.parts.iter().map(|(corners, _)| area(corners)).sum();
        if sampler.parts.len() == 1 || total == 0.0 {
            return visit(cell, sampler.parts[0].1);
        }
        sampler.parts.iter().try_for_each(|(corners, reach)| {
            let lifted: Vec<_> = corners.iter().map(|corner| frame.lift(corner.at, 0.0)).collect();
            visit(&Cell { corners: &lifted, area: cell.area * area(corners) / total, ..*cell }, *reach)
        })
    }
}

#[derive(Clone, Copy, Debug)]
struct Corner {
    at: DVec2,
    /// Where it is sampled.
    probe: DVec2,
    /// `None` until it has been.
    reach: Option<Reach>,
}

impl Corner {
    fn toward(&self, other: &Self, share: f64) -> Self {
        Self { at: self.at.lerp(other.at, share), probe: self.probe.lerp(other.probe, share), reach: None }
    }
}

struct Sampler<'a, 'b> {
    gun: Gun<'a, 'b>,
    spacing: f64,
    parts: Vec<(Vec<Corner>, Reach)>,
    task: &'b Task<'b>,
}

impl Sampler<'_, '_> {
    /// Appends one part for a polygon that is the same all over, and otherwise several.
    fn divide(&mut self, mut corners: Vec<Corner>) -> Result<()> {
        self.task.check()?;
        let centre = corners.iter().map(|corner| corner.probe).sum::<DVec2>() / corners.len() as f64;
        let (reach, size) = (self.sample(centre), longest_side(corners.iter().map(|corner| corner.at)));
        let probes = corners.iter().map(|corner| corner.probe);
        let is_proved = || match reach {
            _ if corners.iter().any(|corner| corner.reach.is_some_and(|other| other != reach)) => false,
            Reach::Within => self.gun.sees_out_from_all(probes),
            Reach::Beyond => self.gun.prove_blocked(probes),
        };
        if size <= FINEST * self.spacing || is_proved() {
            self.parts.push((corners, reach));
            return Ok(());
        }
        for corner in &mut corners {
            corner.reach = corner.reach.or_else(|| Some(self.sample(corner.probe)));
        }
        let is_mixed = corners.iter().any(|corner| corner.reach != Some(reach));
        if is_mixed {
            self.gun.prove_blocked(corners.iter().map(|corner| corner.probe));
        }
        let Rect { min, max } = Rect::around(corners.iter().map(|corner| corner.at));
        if (max - min).element_product() <= self.spacing * self.spacing && size <= LONGEST * self.spacing {
            if !is_mixed {
                self.parts.push((corners, reach));
                return Ok(());
            }
            if let Some(parts) = self.march(&corners, centre, reach) {
                self.parts.extend(parts);
                return Ok(());
            }
        }
        let (first, blocked) = (self.parts.len(), self.gun.blocked);
        for half in halves(&corners) {
            self.gun.blocked = blocked;
            self.divide(half)?;
        }
        if let [(_, a), (_, b)] = self.parts[first..]
            && a == b
        {
            self.parts.truncate(first);
            self.parts.push((corners, a));
        }
        Ok(())
    }

    /// The parts on either side of a straight boundary, if the samples at the corners and the centre agree with one.
    fn march(&mut self, corners: &[Corner], centre: DVec2, reach: Reach) -> Option<[(Vec<Corner>, Reach); 2]> {
        if edges(corners).filter(|(a, b)| a.reach != b.reach).count() != 2 {
            return None;
        }
        let (mut alike, mut others, mut chord) = (Vec::new(), Vec::new(), [DVec2::ZERO; 2]);
        for (a, b) in edges(corners) {
            let is_alike = b.reach == Some(reach);
            if a.reach != b.reach {
                let crossing = self.crossing(a, b);
                alike.push(crossing);
                others.push(crossing);
                chord[usize::from(is_alike)] = crossing.probe;
            }
            if is_alike { alike.push(b) } else { others.push(b) }
        }
        let opposite = if reach == Reach::Within { Reach::Beyond } else { Reach::Within };
        (Line::through(chord[0], chord[1]).value(centre) <= 0.0).then_some([(alike, reach), (others, opposite)])
    }

    /// Where the reach changes between two corners that differ in it.
    fn crossing(&mut self, mut a: Corner, mut b: Corner) -> Corner {
        for _ in 0..BISECTIONS {
            let mut middle = a.toward(&b, 0.5);
            middle.reach = Some(self.sample(middle.probe));
            if middle.reach == a.reach { a = middle } else { b = middle }
        }
        a.toward(&b, 0.5)
    }

    fn sample(&mut self, place: DVec2) -> Reach {
        if self.gun.sees_out(place) { Reach::Within } else { Reach::Beyond }
    }
}

/// The longer side of the rectangle around some points.
fn longest_side(points: impl Iterator<Item = DVec2>) -> f64 {
    let Rect { min, max } = Rect::around(points);
    (max - min).max_element()
}

/// The corners of a convex polygon, with probes that are about `distance` inside it.
fn inset(outline: &[DVec2], distance: f64) -> Vec<Corner> {
    let (count, centre) = (outline.len(), polygon::centre(outline));
    let corner = |index: usize| {
        let at = outline[index];
        let toward = |other: DVec2| ((other - at) * INSET_OF_EDGE).clamp_length_max(distance);
        let targets = [outline[(index + 1) % count], outline[(index + count - 1) % count], centre];
        Corner { at, probe: at + targets.map(toward).into_iter().sum::<DVec2>(), reach: None }
    };
    (0..count).map(corner).collect()
}

/// A polygon cut in two across the longer side of the rectangle around it.
fn halves(corners: &[Corner]) -> [Vec<Corner>; 2] {
    let bounds = Rect::around(corners.iter().map(|corner| corner.at));
    let axis = (bounds.max - bounds.min).max_position();
    [1.0, -1.0].map(|way| {
        let (mut half, side) =
            (Vec::with_capacity(corners.len() + 1), |corner: Corner| corner.at[axis] - bounds.centre()[axis]);
        polygon::clip(corners, |corner| way * side(corner), |a, b, share| a.toward(&b, share), &mut half);
        half
    })
}
