//! Cutting obstacles into portions by component.
//!
//! The component changes along an obstacle only beside a throat. So a polygon with no narrow gap above it is judged by
//! one point, and any other is halved until it is about as small as the ball. Obstacles that are far smaller than the
//! ball are sampled only here and there, and the rest take what [`spread`]s to them.

use glam::DVec3;

use super::Roadmap;
use super::obstacles::are_opposed;
use super::polygons::{CURE, Obstacle};
use super::spread::{self, Component, Portion};
use crate::error::Result;
use crate::geometry::{Aabb, Frame, Plane, vector_area};
use crate::margins::roadmap::{RANGE_OF_RADIUS, RESTING_SHRINK, SAMPLE_AREA};
use crate::work::{Claim, Task};

/// The obstacles in one task.
const BATCH: usize = 64;

impl Roadmap {
    /// The portions of the obstacles, in their order, taking the progress to `until`.
    ///
    /// Obstacles with the same `group` bound one body of air. Those without a group get no portions.
    pub fn portions(
        &self,
        group: impl Fn(usize) -> Option<u64> + Sync,
        until: f64,
        task: &Task,
    ) -> Result<Vec<Portion>> {
        let (obstacles, sample_area) = (&self.obstacles, SAMPLE_AREA * self.radius * self.radius);
        task.stage(until, obstacles.given);
        let batches = task.map(obstacles.given.div_ceil(BATCH), |batch| {
            let mut divider = Divider { roadmap: self, portions: Vec::new(), claims: Vec::new(), task };
            let mut unsampled = sample_area;
            for obstacle in (batch * BATCH..obstacles.given).take(BATCH).filter(|&index| group(index).is_some()) {
                unsampled += vector_area(obstacles.get(obstacle).corners.iter().copied()).length();
                if unsampled >= sample_area {
                    unsampled = 0.0;
                    divider.obstacle(obstacle)?;
                } else {
                    divider.push(Portion { obstacle, corners: Vec::new(), component: None })?;
                }
            }
            task.advance(BATCH);
            Ok((divider.portions, divider.claims))
        })?;
        let (batches, _claims): (Vec<_>, Vec<_>) = batches.into_iter().unzip();
        let mut portions: Vec<Portion> = batches.into_iter().flatten().collect();
        spread::along_surface(&mut portions, obstacles, &group, task)?;
        task.for_chunks(&mut portions, BATCH, |_, portions| {
            for portion in portions {
                // A small part that touches nothing may have had no sample yet.
                portion.component = portion.component.or_else(|| self.above(portion.polygon(obstacles)));
                portion.corners.iter_mut().for_each(|corner| *corner = obstacles.to_world(*corner));
            }
            Ok(())
        })?;
        Ok(portions)
    }

    /// The corners of one of its [`portions`](Self::portions), also if that is a whole obstacle.
    pub fn outline(&self, portion: &Portion) -> Vec<DVec3> {
        let whole = self.obstacles.get(portion.obstacle).corners.iter().map(|&corner| self.obstacles.to_world(corner));
        if portion.corners.is_empty() { whole.collect() } else { portion.corners.clone() }
    }

    /// The component of that one of some [`portions`](Self::portions) which is nearest to a point, and faces it.
    pub fn component_beside(&self, point: DVec3, portions: &[Portion]) -> Option<Component> {
        let (obstacles, frame) = (&self.obstacles, &self.obstacles.frame);
        let (point, mut found, mut least) = (frame.project(point), None, f64::INFINITY);
        obstacles.tree.nearest(point, least, &mut |index| {
            for portion in &portions[Portion::of_obstacle(portions, index)] {
                let corners = portion.corners.iter().map(|&corner| frame.project(corner)).collect();
                let local = Portion { corners, ..*portion };
                let distance = local.polygon(obstacles).offset(point).length_squared();
                if distance < least && obstacles.get(index).plane().height(point) > 0.0 {
                    (found, least) = (portion.component, distance);
                }
            }
            least
        });
        found
    }

    /// The component of the air above a polygon's centre.
    fn above(&self, polygon: Obstacle) -> Option<Component> {
        // The climb starts from the largest of a few balls that rest on the polygon, or else from within the
        // tolerance, where there is air by definition.
        let (centre, slack, mut height) = (polygon.centre(), self.obstacles.tolerance * 0.5, self.radius);
        let is_spoilt = |height: f64| {
            let nearest = self.obstacles.nearest(centre + polygon.normal * height, std::iter::empty());
            nearest.is_some_and(|(_, distance)| distance < height - slack)
        };
        while is_spoilt(height) {
            height *= RESTING_SHRINK;
        }
        self.climb(centre + polygon.normal * height)
    }
}

struct Divider<'a> {
    roadmap: &'a Roadmap,
    portions: Vec<Portion>,
    claims: Vec<Claim<'a>>,
    task: &'a Task<'a>,
}

impl Divider<'_> {
    fn obstacle(&mut self, index: usize) -> Result<()> {
        let obstacles = &self.roadmap.obstacles;
        let (whole, first, mut near) = (obstacles.get(index), self.portions.len(), vec![index as u32]);
        obstacles.tree.for_each_in(&whole.bounds().padded(RANGE_OF_RADIUS * self.roadmap.radius), |other| {
            if obstacles.get(other).heights_above(&whole).1 > obstacles.tolerance {
                near.push(other as u32);
            }
        });
        self.divide(index, &Frame::of(whole.corners, whole.normal), whole.corners.to_vec(), &near)?;
        if let [only] = &mut self.portions[first..] {
            only.corners = Vec::new();
        }
        Ok(())
    }

    /// Appends the portions of a polygon in the plane of `frame`, given a list with all the obstacles near it.
    fn divide(&mut self, obstacle: usize, frame: &Frame, corners: Vec<DVec3>, near: &[u32]) -> Result<()> {
        self.task.check()?;
        let Roadmap { obstacles, radius, .. } = self.roadmap;
        let polygon = Obstacle { corners: &corners, normal: frame.normal };
        let (centre, range) = (polygon.centre(), RANGE_OF_RADIUS * radius);
        let extent = corners.iter().fold(0.0, |most, corner| corner.distance(centre).max(most));
        if extent > *radius && corners.len() > 2 {
            let bounds = polygon.bounds().padded(range);
            let is_near = |&other: &u32| {
                let other = obstacles.get(other as usize);
                other.bounds().overlaps(&bounds) && other.offset(centre).length() <= extent + range
            };
            let near: Vec<u32> = near.iter().copied().filter(is_near).collect();
            if are_opposed(
                near.iter().map(|&other| (obstacles.get(other as usize), ())),
                obstacles.tolerance..=range,
                |_, _| true,
            ) && let Some(halves) = halves(&corners, frame)
            {
                let first = self.portions.len();
                halves.into_iter().try_for_each(|half| self.divide(obstacle, frame, half, &near))?;
                // Halves that agree are joined again, and one in a narrow place goes with the other.
                if let [a, b] = &self.portions[first..]
                    && (a.component == b.component || a.component.is_none() || b.component.is_none())
                {
                    let component = a.component.or(b.component);
                    self.portions.truncate(first);
                    self.portions.push(Portion { obstacle, corners, component });
                }
                return Ok(());
            }
        }
        let component = self.roadmap.above(polygon);
        self.push(Portion { obstacle, corners, component })
    }

    fn push(&mut self, portion: Portion) -> Result<()> {
        /// For a portion in two lists, and its corners.
        const BYTES: usize = 2 * size_of::<Portion>() + 6 * size_of::<DVec3>();
        if self.portions.len() == self.claims.len() * BATCH {
            self.claims.push(self.task.claim((BATCH * BYTES) as f64, "dividing the walls of the air", CURE)?);
        }
        self.portions.push(portion);
        Ok(())
    }
}

/// A polygon cut across the axis of `frame` along which it is longer, unless rounding leaves nothing to cut.
fn halves(corners: &[DVec3], frame: &Frame) -> Option<[Vec<DVec3>; 2]> {
    let bounds = Aabb::around(corners.iter().map(|&corner| frame.project(corner)));
    let axis = if bounds.size().x >= bounds.size().y { frame.u } else { frame.v };
    let plane = Plane::through(frame.lift(bounds.centre().truncate(), 0.0), axis);
    let halves = [plane, plane.flipped()].map(|plane| {
        let mut half = Vec::with_capacity(corners.len() + 1);
        plane.clip(corners, &mut half);
        half
    });
    halves.iter().all(|half| half.len() > 2).then_some(halves)
}
