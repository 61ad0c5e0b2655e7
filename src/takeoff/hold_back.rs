//! Hold-back: cutting painted cells into what is within a distance of an erection face, and what is not.
//!
//! What is within a distance of one convex face is convex, so this is a cutting-plane method. A polygon that is not
//! plainly inside is split by a plane that touches the nearest face's surroundings. The outer part is then rid of that
//! face, and the inner part has shrunk toward it. Straight borders come out exact, and curved ones as tangents.

use glam::DVec3;

use super::erection::ErectionFace;
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Mapped, Plane, vector_area};
use crate::margins::takeoff::HOLD_BACK_ERROR;
use crate::margins::{ABOVE_NOISE, STRIP_OF_REACH};
use crate::scene::Instance;
use crate::work::Task;

/// The erection faces, found by position.
#[derive(Debug)]
pub(crate) struct HoldBack {
    distance: f64,
    faces: Vec<ErectionFace>,
    tree: Bvh,
}

impl HoldBack {
    pub fn new(faces: Vec<ErectionFace>, distance: f64, task: &Task) -> Result<Self> {
        let tree = Bvh::build(faces.len(), |index| faces[index].bounds, task)?;
        Ok(Self { distance, faces, tree })
    }

    pub fn bytes(&self) -> usize {
        self.faces.iter().map(ErectionFace::bytes).sum::<usize>() + self.tree.bytes()
    }

    /// Whether some of a body, or of the strips beside its lines, may be held back.
    pub(super) fn comes_near(&self, instance: &Instance) -> bool {
        let distance = self.distance + STRIP_OF_REACH[1] * instance.margin();
        let (own, mut is_near) = (instance.body().bounds.padded(distance), false);
        self.tree.for_each_in(&instance.bounds.padded(distance), |index| {
            let corners = self.faces[index].corners.iter().map(|corner| corner.mapped(instance.to_local()));
            is_near = is_near || Aabb::around(corners).overlaps(&own);
        });
        is_near
    }

    /// Visits the convex parts of a cell, each with whether it is held back.
    pub(super) fn cut(&self, cell: &Cell, task: &Task, mut visit: impl FnMut(&Cell, bool) -> Result<()>) -> Result<()> {
        let (plane, mut near) = (Plane::through(cell.corners[0], cell.normal), Vec::new());
        self.tree.for_each_in(&Aabb::around(cell.corners.iter().copied()).padded(self.distance), |index| {
            let face = &self.faces[index];
            let is_near = [plane, plane.flipped()].iter().all(|plane| face.dips_below(plane, self.distance));
            near.extend(is_near.then_some(face));
        });
        if near.is_empty() {
            return visit(cell, false);
        }
        let parts = self.parts(cell, near, task)?;
        if parts.iter().all(|(_, is_held)| *is_held == parts[0].1) {
            return visit(cell, parts.first().is_some_and(|&(_, is_held)| is_held));
        }
        let total: f64 = parts.iter().map(|(corners, _)| area(corners, cell)).sum();
        parts.iter().try_for_each(|(corners, is_held)| {
            visit(&Cell { corners, area: cell.area * area(corners, cell) / total, ..*cell }, *is_held)
        })
    }

    fn parts(&self, cell: &Cell, near: Vec<&ErectionFace>, task: &Task) -> Result<Vec<(Vec<DVec3>, bool)>> {
        let slack = (self.distance * HOLD_BACK_ERROR).max(cell.precision.noise * ABOVE_NOISE);
        let gap = |face: &ErectionFace, point: DVec3| face.nearest(point).distance(point);
        let holds = |face: &ErectionFace, point: DVec3| gap(face, point) <= self.distance + slack;
        let (mut open, mut parts) = (vec![(cell.corners.to_vec(), near)], Vec::new());
        while let Some((corners, mut near)) = open.pop() {
            task.check()?;
            let bounds = Aabb::around(corners.iter().copied()).padded(self.distance);
            near.retain(|face| face.bounds.overlaps(&bounds));
            let centre = corners.iter().sum::<DVec3>() / corners.len() as f64;
            let Some(face) = least(near.iter().copied(), |face| gap(face, centre)) else {
                parts.push((corners, false));
                continue;
            };
            // A point that the split will cut off from the face's surroundings.
            let point = if !holds(face, centre) {
                centre
            } else if near.iter().any(|face| corners.iter().all(|&corner| holds(face, corner))) {
                parts.push((corners, true));
                continue;
            } else {
                least(corners.iter().copied(), |corner| -gap(face, corner)).unwrap_or(centre)
            };
            let foot = face.nearest(point);
            let tangent = Plane::through(foot, (point - foot).normalize()).raised(self.distance);
            for (plane, is_outer) in [(tangent, false), (tangent.flipped(), true)] {
                let mut part = Vec::with_capacity(corners.len() + 1);
                plane.clip(&corners, &mut part);
                if part.len() > 2 && area(&part, cell) > 0.0 {
                    let matters = |other: &&ErectionFace| match std::ptr::eq(*other, face) {
                        true => !is_outer,
                        false => other.dips_below(&plane, self.distance - slack),
                    };
                    open.push((part, near.iter().copied().filter(matters).collect()));
                }
            }
        }
        Ok(parts)
    }
}

fn area(corners: &[DVec3], cell: &Cell) -> f64 {
    vector_area(corners.iter().copied()).dot(cell.normal)
}

fn least<T: Copy>(items: impl Iterator<Item = T>, measure: impl Fn(T) -> f64) -> Option<T> {
    items.map(|item| (item, measure(item))).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(item, _)| item)
}
