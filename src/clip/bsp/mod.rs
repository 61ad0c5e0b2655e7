//! A convex polygon cut by what covers it: a binary space partition (BSP) in the polygon's plane.
//!
//! Each body that comes near is first turned into occluders in that plane: [`convex`] bodies from their half-spaces,
//! others from their [`faces`], and curved contact from its [`mates`]. [`partition`] then splits the polygon along
//! the occluders' edges, until each convex cell is covered or not as a whole. No mesh is built, so a
//! rounding error costs a sliver and never a failure.

mod cells;
mod convex;
mod dividers;
mod faces;
mod mates;
mod partition;
mod slope;

use std::ops::Range;

use glam::{DVec2, DVec3};

pub(crate) use self::cells::{Across, Tiling, Wanted};
use self::cells::{Occluder, Stack};
use self::slope::Slope;
use super::rule::{Heights, Rule};
use super::{Mates, Neighbour};
use crate::geometry::polygon::{self, Clipper, Line, Rect, Side};
use crate::geometry::{Aabb, Frame, Mapped, Ray, edges};
use crate::margins::{ABOVE_NOISE, CORNER_INSET, SLIVER_OF_WIDTH};
use crate::mesh::{Body, Form, Precision};
use crate::scene::Instance;

/// A convex region that is covered for certain.
#[derive(Clone, Debug)]
struct Shadow {
    /// In the BSP's lines: those that bound it, beside the outline.
    lines: Range<usize>,
    /// In the BSP's points.
    corners: Range<usize>,
    rect: Rect,
}

/// A point-in-solid test: the body covers a cell if it holds the point at a height above the cell's centre.
#[derive(Debug)]
struct Probe<'a> {
    body: &'a Body,
    /// The BSP's frame in the body's coordinates.
    frame: Frame,
    height: f64,
    rect: Rect,
    /// Whether its edges are sure to have the body on their left and air on their right, which spares most tests.
    sided: bool,
    /// Set for a body in curved contact, whose facets are off its true surface. The whole rule is then asked instead.
    by_rule: Option<Box<(Rule, Mates)>>,
}

impl Probe<'_> {
    fn covers(&self, place: DVec2) -> bool {
        match self.by_rule.as_deref() {
            Some((rule, mates)) => {
                rule.hides(self.body, &Ray::new(self.frame.lift(place, 0.0), self.frame.normal), mates)
            }
            None => self.body.contains(self.frame.lift(place, self.height)),
        }
    }
}

/// All its buffers are kept from one polygon to the next.
#[derive(Debug, Default)]
pub(crate) struct Bsp<'a> {
    frame: Frame,
    outline: Vec<DVec2>,
    /// The lines along the outline, once they have been needed.
    sides: Vec<Line>,
    rect: Rect,
    noise: f64,
    occluders: Vec<Occluder>,
    shadows: Vec<Shadow>,
    probes: Vec<Probe<'a>>,
    lines: Vec<Line>,
    points: Vec<DVec2>,
    /// Whether one body was found to cover all of it.
    covered: bool,
    clipper: Clipper,
    /// The lines that may bound the shadow being made.
    cutters: Vec<Line>,
    slopes: Vec<Slope>,
    corners: Vec<DVec3>,
    /// The facets of a body that come near.
    near: Vec<usize>,
    mates: Mates,
    dividers: Vec<[DVec2; 2]>,
    stack: Stack,
}

impl<'a> Bsp<'a> {
    /// Starts over with a polygon whose corners run counter-clockwise about `normal`.
    pub fn begin(&mut self, corners: impl IntoIterator<Item = DVec3>, normal: DVec3, precision: &Precision) {
        self.corners.clear();
        self.corners.extend(corners);
        debug_assert!(self.corners.len() >= 3 && normal.is_normalized(), "{:?} is no polygon", self.corners);
        self.frame = Frame::of(&self.corners, normal);
        self.outline.clear();
        self.outline.extend(self.corners.iter().map(|&corner| self.frame.project(corner).truncate()));
        (self.rect, self.covered) = (Rect::around(self.outline.iter().copied()), false);
        // Cuts that rounding has put just inside an edge would each make a sliver to be classified.
        self.noise =
            ((self.rect.max.y - self.rect.min.y) * SLIVER_OF_WIDTH).min(precision.flatness).max(precision.noise);
        self.sides.clear();
        self.occluders.clear();
        self.shadows.clear();
        self.probes.clear();
        self.lines.clear();
        self.points.clear();
        self.dividers.clear();
    }

    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    pub fn outline(&self) -> &[DVec2] {
        &self.outline
    }

    /// Whether it is known to be covered all over, so that further occluders would change nothing.
    pub fn is_covered(&self) -> bool {
        self.covered
    }

    /// Whether nothing covers or splits it, so far.
    pub fn is_bare(&self) -> bool {
        !self.covered && self.occluders.is_empty()
    }

    /// The distance within which cuts are taken for one.
    pub fn noise(&self) -> f64 {
        self.noise
    }

    pub fn cover(&mut self) {
        self.covered = true;
    }

    /// Adds the occluders for what a neighbour hides. The polygon lies in this facet of the target.
    pub fn hide_under(&mut self, neighbour: &Neighbour<'a>, target: &Instance, facet: usize) {
        self.noise = self.noise.max(neighbour.rule.precision.noise);
        let frame = self.frame.mapped(neighbour.map.as_ref());
        let (pairing, rule) = (neighbour.pairing(target, facet), &neighbour.rule);
        let may_mate = pairing.is_possible();
        if neighbour.body.form == Form::Convex {
            if !(may_mate && self.hide_under_mates(neighbour, &pairing, neighbour.bounding_facets(), &frame)) {
                self.hide_under_convex(neighbour, &frame);
            }
            return;
        }
        let (mut near, sag) = (std::mem::take(&mut self.near), if may_mate { target.body().sag(facet) } else { 0.0 });
        let heights = Heights { low: rule.layer().low - sag, high: rule.layer().high + sag };
        self.search(neighbour.body, &frame, heights, &rule.precision, &mut near);
        if !(may_mate && self.hide_under_mates(neighbour, &pairing, near.iter().copied(), &frame)) {
            self.hide_under_faces(neighbour, &frame, &near);
        }
        self.near = near;
    }

    /// A box around the polygon, in the coordinates in which `frame` is the BSP's.
    fn bounds_in(&self, frame: &Frame) -> Aabb {
        Aabb::around(self.outline.iter().map(|&corner| frame.lift(corner, 0.0)))
    }

    /// Takes `line` as a bound of the shadow being made, unless it leaves nothing of the polygon.
    #[inline(always)]
    fn bound_by(&mut self, line: Line) -> bool {
        let side = line.side_of_rect(&self.rect, self.noise);
        if side == Side::Both {
            self.cutters.push(line);
        }
        side != Side::Outside
    }

    /// Adds a shadow: the part of the polygon that is inside the cutters, and inside any further lines that `more` finds.
    fn cast_shadow(&mut self, mut more: impl FnMut(&Self) -> Option<Line>) {
        let (first, mut next) = (self.lines.len(), 0);
        self.clipper.start(&self.outline);
        while let Some(line) = self.cutters.get(next).copied().or_else(|| more(self)) {
            match self.clipper.cut(&line, self.noise) {
                Side::Outside => return self.lines.truncate(first),
                Side::Both => self.lines.push(line),
                Side::Inside if next >= self.cutters.len() => break,
                Side::Inside => {}
            }
            next += 1;
        }
        if self.lines.len() == first {
            return self.cover();
        }
        let corners = self.points.len()..self.points.len() + self.clipper.corners().len();
        self.points.extend(self.clipper.corners());
        let rect = Rect::around(self.clipper.corners().iter().copied());
        self.occluders.push(Occluder::Shadow(self.shadows.len()));
        self.shadows.push(Shadow { lines: first..self.lines.len(), corners, rect });
    }

    /// Adds, as an edge, the part of a segment that is inside the polygon, and tells whether there is any.
    fn add_edge(&mut self, segment: [DVec2; 2], probe: Option<usize>) -> bool {
        if !Rect::around(segment).overlaps(&self.rect, self.noise) {
            return false;
        }
        if self.sides.is_empty() {
            let sides = edges(&self.outline).filter(|&side| has_direction(side, self.noise));
            self.sides.extend(sides.map(|(a, b)| Line::through(a, b)));
        }
        let inside = self.sides.iter().try_fold(segment, |part, side| side.clip_segment(part, self.noise));
        let inside = inside.filter(|[a, b]| a.distance_squared(*b) > self.noise * self.noise);
        self.occluders.extend(inside.map(|ends| Occluder::Edge(ends, probe)));
        inside.is_some()
    }

    /// Adds a probe of a body at `height`. If its section has not `divided` the polygon, one point decides at once.
    fn probe(&mut self, body: &'a Body, frame: &Frame, height: f64, divided: bool, sided: bool) {
        if divided {
            let centre = frame.project(body.bounds.centre()).truncate();
            let half = DVec2::new(frame.u.abs().dot(body.bounds.size()), frame.v.abs().dot(body.bounds.size())) * 0.5;
            self.occluders.push(Occluder::Probe(self.probes.len()));
            self.probes.push(Probe {
                body,
                frame: *frame,
                height,
                sided,
                by_rule: None,
                rect: Rect { min: centre - half, max: centre + half },
            });
        } else {
            // The box is tried first, since it is cheap and most bodies only stand beside the polygon.
            let centre = polygon::centre(&self.outline);
            let in_box = |corner: &DVec2| body.bounds.contains(frame.lift(corner.lerp(centre, CORNER_INSET), height));
            self.covered |= self.outline.iter().all(in_box) && body.contains(frame.lift(centre, height));
        }
    }
}

/// Whether a side of the outline bounds anything. A cut through a corner leaves a side that is only rounding.
fn has_direction((a, b): (DVec2, DVec2), noise: f64) -> bool {
    a.distance_squared(b) > noise * noise
}

/// Whether an edge is long enough for its direction to be trusted.
fn is_long([a, b]: [DVec2; 2], noise: f64) -> bool {
    a.distance_squared(b) > (ABOVE_NOISE * noise).powi(2)
}
