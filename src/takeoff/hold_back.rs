//! Hold-back: cutting painted cells into what is within a distance of an erection face, and what is not.
//!
//! What is within a distance of one convex face is convex, so this is a cutting-plane method. A polygon that is not
//! plainly inside is split by a plane that touches the nearest face's surroundings. The outer part is then rid of that
//! face, and the inner part has shrunk toward it. Straight borders come out exact, and curved ones as tangents.

use glam::DVec3;

use super::erection::ErectionFace;
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Mapped, Plane, polygon, vector_area};
use crate::margins::ABOVE_NOISE;
use crate::margins::takeoff::{HOLD_BACK_ERROR, STRIP_OF_TOLERANCE};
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
        let distance = self.distance + STRIP_OF_TOLERANCE[1] * instance.margin();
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
        parts.iter().try_for_each(|(part, is_held)| {
            let corners = &Vec::from_iter(part.iter().map(|corner| corner.at));
            visit(&Cell { corners, area: cell.area * area(part, cell) / total, ..*cell }, *is_held)
        })
    }

    /// Splits a cell into parts that are held back or not. Two halves with the same answer are joined again.
    fn parts(&self, cell: &Cell, near: Vec<&ErectionFace>, task: &Task) -> Result<Vec<(Vec<Corner>, bool)>> {
        let slack = (self.distance * HOLD_BACK_ERROR).max(cell.precision.noise * ABOVE_NOISE);
        let corners = cell.corners.iter().map(|&at| Corner { at, is_held: false }).collect();
        let (mut steps, mut parts) = (vec![Step::Split(corners, near)], Vec::new());
        while let Some(step) = steps.pop() {
            task.check()?;
            let (mut corners, mut near) = match step {
                Step::Split(corners, near) => (corners, near),
                Step::Rejoin(corners, first) => {
                    if let [(_, a), (_, b)] = parts[first..]
                        && a == b
                    {
                        parts.truncate(first);
                        parts.push((corners, a));
                    }
                    continue;
                }
            };
            let bounds = Aabb::around(corners.iter().map(|corner| corner.at)).padded(self.distance);
            near.retain(|face| face.bounds.overlaps(&bounds));
            let Some((face, point)) = too_far(&mut corners, &near, self.distance + slack) else {
                parts.push((corners, !near.is_empty()));
                continue;
            };
            let foot = face.nearest(point);
            let tangent = Plane::through(foot, (point - foot).normalize()).raised(self.distance);
            let halves = [(tangent, false), (tangent.flipped(), true)].map(|(plane, is_outer)| {
                let mut half = Vec::with_capacity(corners.len() + 1);
                let between = |a: Corner, b: Corner, share| Corner { at: a.at.lerp(b.at, share), is_held: false };
                polygon::clip(&corners, |corner| plane.height(corner.at), between, &mut half);
                let matters = |other: &&ErectionFace| match std::ptr::eq(*other, face) {
                    true => !is_outer,
                    false => other.dips_below(&plane, self.distance - slack),
                };
                (half.len() > 2 && area(&half, cell) > 0.0)
                    .then(|| Step::Split(half, near.iter().copied().filter(matters).collect()))
            });
            steps.push(Step::Rejoin(corners, parts.len()));
            steps.extend(halves.into_iter().flatten());
        }
        Ok(parts)
    }
}

/// A corner of a polygon that is being cut.
#[derive(Clone, Copy)]
struct Corner {
    at: DVec3,
    /// Whether it has been found to be held back.
    is_held: bool,
}

/// What is left to do. A cell can take too many splits for recursion.
enum Step<'a> {
    /// A polygon, and the faces that may hold some of it back.
    Split(Vec<Corner>, Vec<&'a ErectionFace>),
    /// A polygon that was split, and the first of its parts.
    Rejoin(Vec<Corner>, usize),
}

/// Finds a face, and a point of the polygon that is too far from it to be held back. It is `None` if no face is near,
/// or if one face holds back the whole polygon.
fn too_far<'a>(corners: &mut [Corner], near: &[&'a ErectionFace], distance: f64) -> Option<(&'a ErectionFace, DVec3)> {
    let centre = corners.iter().map(|corner| corner.at).sum::<DVec3>() / corners.len() as f64;
    let holds = |face: &ErectionFace, point| {
        face.bounds.distance_squared(point) <= distance * distance && face.nearest(point).distance(point) <= distance
    };
    let central = nearest(near, centre)?;
    if !holds(central, centre) {
        return Some((central, centre));
    }
    // A point that no face holds gives a split along the true border.
    for corner in corners.iter_mut().filter(|corner| !corner.is_held) {
        corner.is_held = holds(central, corner.at) || near.iter().any(|face| holds(face, corner.at));
        if !corner.is_held {
            return Some((nearest(near, corner.at)?, corner.at));
        }
    }
    let gaps = corners.iter().map(|corner| (corner.at, central.nearest(corner.at).distance(corner.at)));
    let (farthest, _) = gaps.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, gap)| gap > distance)?;
    let holds_all = |face: &&ErectionFace| holds(face, farthest) && corners.iter().all(|corner| holds(face, corner.at));
    (!near.iter().any(holds_all)).then_some((central, farthest))
}

fn nearest<'a>(faces: &[&'a ErectionFace], point: DVec3) -> Option<&'a ErectionFace> {
    let (mut nearest, mut least) = (None, f64::INFINITY);
    for &face in faces {
        if face.bounds.distance_squared(point) < least {
            let square = face.nearest(point).distance_squared(point);
            (nearest, least) = if square < least { (Some(face), square) } else { (nearest, least) };
        }
    }
    nearest
}

fn area(corners: &[Corner], cell: &Cell) -> f64 {
    vector_area(corners.iter().map(|corner| corner.at)).dot(cell.normal)
}
