//! The exact union, intersection or difference of two closed surfaces. No sampling is involved.
//!
//! Each triangle is cut along the lines where the other surface meets it. A piece is kept if the result lies on exactly
//! one side of it. The pieces are not stitched, so a rounding error costs a sliver and never a failure.

use std::ops::ControlFlow::{Break, Continue};

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::Operation;
use super::faces::{Faces, Indexed, Polygons};
use super::octree::CURE;
use crate::error::Result;
use crate::geometry::polygon::{Line, Rect, Side};
use crate::geometry::{Aabb, Bvh, Frame, Node, Plane, Ray, edges};
use crate::margins::fields::{COINCIDENT_COSINE, GAP_OF_SIZE, STEEP_COSINE};
use crate::margins::{ABOVE_NOISE, NOISE_OF_COORDINATE, NOISE_OF_SIZE};
use crate::work::Task;

/// A task takes a branch of the hierarchy with up to so many triangles.
const TASK: usize = 512;
/// A polygon with more cuts than this is halved first. Otherwise the cuts around a round hole take quadratic time.
const CROWD: usize = 16;

type Segment = [DVec2; 2];

/// Combines two surfaces, whose faces coincide if they are within `gap`. It also tells the triangle that each new one
/// is part of, counting on from the first surface to the second, and takes the progress to the end.
pub(crate) fn combine(faces: [&Faces; 2], operation: Operation, gap: f64, task: &Task) -> Result<(Faces, Vec<u32>)> {
    let surfaces = [faces[0].indexed(task)?, faces[1].indexed(task)?];
    let bounds = faces[0].mesh.bounds().union(&faces[1].mesh.bounds());
    let size = bounds.size().max_element().max(0.0);
    let noise = ABOVE_NOISE * (bounds.magnitude() * NOISE_OF_COORDINATE + size * NOISE_OF_SIZE);
    let gap = gap.max(size * GAP_OF_SIZE) + noise;
    let mut tasks = Vec::new();
    for side in (0..2).filter(|&side| !faces[side].is_empty()) {
        let (tree, mut nodes) = (surfaces[side].tree, vec![Bvh::ROOT]);
        while let Some(node) = nodes.pop() {
            match tree.children(node).filter(|_| tree.items(node).len() > TASK) {
                Some(children) => nodes.extend(children),
                None => tasks.push((side, node)),
            }
        }
    }
    task.stage(1.0, tasks.len());
    let runs = task.map(tasks.len(), |index| {
        let (side, node) = tasks[index];
        let (own, other, kept) = (surfaces[side], surfaces[1 - side], Polygons::default());
        let mut cutter = Cutter { own, other, side, operation, gap, noise, kept, task };
        cutter.descend(node)?;
        task.advance(1);
        let claim = task.claim(cutter.kept.bytes() as f64, "the combined surface", CURE)?;
        Ok((cutter.kept, claim))
    })?;
    let (runs, _claims): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
    Faces::of(&runs, faces[0].has_sheets || faces[1].has_sheets, task)
}

/// Finds what one of the two surfaces gives to the result.
struct Cutter<'a> {
    own: Indexed<'a>,
    other: Indexed<'a>,
    /// Which of the two it is.
    side: usize,
    operation: Operation,
    gap: f64,
    noise: f64,
    kept: Polygons,
    task: &'a Task<'a>,
}

impl Cutter<'_> {
    fn descend(&mut self, node: Node) -> Result<()> {
        let (bounds, other) = (self.own.tree.bounds(node).padded(self.gap), self.other);
        let passes = |index| {
            let heights = other.triangle(index).map(|([a, ..], normal)| Plane::through(a, normal).heights(&bounds));
            let passes = heights.is_some_and(|(lowest, highest)| lowest <= 0.0 && highest >= 0.0);
            if passes { Break(()) } else { Continue(()) }
        };
        let mut triangles = self.own.tree.items(node);
        if other.tree.search(&bounds, passes).is_continue() {
            let inside = other.contains(bounds.centre());
            triangles.for_each(|index| self.keep(self.own.faces.mesh.corners(index).into_iter(), [inside; 2], index));
            return Ok(());
        }
        match self.own.tree.children(node) {
            Some(children) => children.into_iter().try_for_each(|child| self.descend(child)),
            None => triangles.try_for_each(|index| self.cut(index)),
        }
    }

    fn cut(&mut self, index: usize) -> Result<()> {
        let Some((corners, normal)) = self.own.triangle(index) else { return Ok(()) };
        let (frame, mut cuts) = (Frame::of(&corners, normal), Vec::new());
        let outline = corners.map(|corner| frame.project(corner).xy()).to_vec();
        self.other.tree.for_each_in(&Aabb::around(corners).padded(self.gap), |other| {
            self.meet(&corners, &frame, other, &mut cuts);
        });
        for (a, b) in edges(&outline) {
            cuts = self.clipped(&cuts, &Line::through(a, b));
        }
        let mut pieces = vec![(outline, cuts)];
        while let Some((polygon, mut cuts)) = pieces.pop() {
            self.task.check()?;
            let halving = self.halving(&cuts);
            let Some(line) = halving.or_else(|| cuts.pop().map(|[a, b]| Line::through(a, b))) else {
                let centre = frame.lift(polygon.iter().sum::<DVec2>() / polygon.len() as f64, 0.0);
                let covered = self.covered(centre, normal);
                self.keep(polygon.iter().map(|&corner| frame.lift(corner, 0.0)), covered, index);
                continue;
            };
            if halving.is_none() && line.side(&polygon, self.noise) != Side::Both {
                pieces.push((polygon, cuts));
                continue;
            }
            let (mut inside, mut outside) = (Vec::new(), Vec::new());
            line.split(&polygon, &mut inside, &mut outside);
            let halves = [(inside, self.clipped(&cuts, &line)), (outside, self.clipped(&cuts, &line.flipped()))];
            pieces.extend(halves.into_iter().filter(|(half, _)| half.len() > 2));
        }
        Ok(())
    }

    /// Adds the lines along which one of the other surface's triangles crosses or touches a triangle's plane.
    fn meet(&self, corners: &[DVec3; 3], frame: &Frame, other: usize, cuts: &mut Vec<Segment>) {
        let Some((theirs, normal)) = self.other.triangle(other) else { return };
        let (cosine, heights) = (normal.dot(frame.normal).abs(), corners.map(|own| normal.dot(own - theirs[0])));
        let crosses =
            heights.iter().any(|&height| height > self.gap) && heights.iter().any(|&height| height < -self.gap);
        let theirs = theirs.map(|corner| frame.project(corner));
        let is_level = |corner: &DVec3| corner.z.abs() <= self.gap;
        if (cosine < STEEP_COSINE && !crosses) || (cosine > COINCIDENT_COSINE && theirs.iter().all(is_level)) {
            return;
        }
        let crossing = |(a, b): (DVec3, DVec3)| ((a.z > 0.0) != (b.z > 0.0)).then(|| a.lerp(b, a.z / (a.z - b.z)).xy());
        let mut crossings = edges(&theirs).filter_map(crossing);
        let through = crossings.next().zip(crossings.next()).map(Segment::from);
        let along = edges(&theirs).filter(|(a, b)| is_level(a) && is_level(b)).map(|(a, b)| [a.xy(), b.xy()]);
        cuts.extend(through.into_iter().chain(along).filter(|[a, b]| a.distance(*b) > self.noise));
    }

    /// The parts of some cuts that are inside a line.
    fn clipped(&self, cuts: &[Segment], line: &Line) -> Vec<Segment> {
        cuts.iter().filter_map(|&cut| line.clip_segment(cut, self.noise)).collect()
    }

    /// A line that leaves a good share of a crowd of cuts on each side, and runs along none of them.
    fn halving(&self, cuts: &[Segment]) -> Option<Line> {
        if cuts.len() <= CROWD {
            return None;
        }
        let middles = || cuts.iter().map(|[a, b]| a.midpoint(*b));
        let (mean, spread) = (middles().sum::<DVec2>() / cuts.len() as f64, Rect::around(middles()));
        let gradient = DVec2::AXES[(spread.max - spread.min).max_position()];
        let line = Line { gradient, constant: -gradient.dot(mean) };
        let parts = |line: &Line| (1..=cuts.len() * 3 / 4).contains(&self.clipped(cuts, line).len());
        (parts(&line) && parts(&line.flipped())).then_some(line)
    }

    /// Whether the other solid is behind a point of this surface, and whether it is in front.
    fn covered(&self, point: DVec3, normal: DVec3) -> [bool; 2] {
        let mut coincides = false;
        self.other.cast(&Ray::new(point, normal), -self.gap, self.gap, |theirs| {
            coincides |= theirs.dot(normal).abs() > COINCIDENT_COSINE;
        });
        if coincides {
            [-self.gap, self.gap].map(|height| self.other.contains(point + normal * height))
        } else {
            [self.other.contains(point); 2]
        }
    }

    fn keep(&mut self, corners: impl Iterator<Item = DVec3>, [behind, in_front]: [bool; 2], index: usize) {
        let holds = |own, other| self.operation.holds(if self.side == 0 { [own, other] } else { [other, own] });
        let (is_behind, is_in_front) = (holds(true, behind), holds(false, in_front));
        // Where the two coincide, the first gives the face.
        if is_behind != is_in_front && (self.side == 0 || behind == in_front) {
            self.kept.push(corners, is_in_front, (self.side * self.other.faces.len() + index) as u32);
        }
    }
}
