//! Leaks: the tightest place on the widest way between two points.
//!
//! A way of 2 mm or less is found by closing narrow gaps until the points are parted. Any other is found by a
//! [`roadmap`] of what lies in a window around the points. Cutting the rest away only opens ways, so a way that stays in
//! the window is the widest of the whole model. If it does not, the window grows.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::obstacles::tolerance;
use super::roadmap;
use super::sight::look;
use super::spaces::Spaces;
use super::wholes::Wholes;
use crate::error::{Error, Result};
use crate::geometry::{Aabb, Ray};
use crate::margins::air::{LEAK_BOUNDS_RATIO, LEAK_WINDOW_BEYOND};
use crate::margins::{DOUBTFUL_GAP, LEAST_LEAK_OF_TOLERANCE};
use crate::scene::World;
use crate::surface::NarrowGaps;
use crate::work::Task;

/// The rays from each point that find the first window.
const RAYS: u32 = 256;

/// The tightest place on the widest way between two points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leak {
    /// The diameter of the largest ball that passes there. It is infinite if nothing narrows between the points,
    /// because both are in the open.
    pub width: f64,
    /// The centre of that ball.
    pub point: [f64; 3],
}

impl Spaces {
    /// The leak between two points in the air, if there is any way between them. Openings play no part. `metre` is in
    /// the model's unit.
    pub fn leak(
        &self,
        points: [DVec3; 2],
        gaps: &NarrowGaps,
        metre: f64,
        world: &World,
        task: &Task,
    ) -> Result<Option<Leak>> {
        let world = self.world(world);
        if let Some(point) = points.into_iter().find(|&point| world.bodies.holding(point).is_some()) {
            let (point, place) = (point.to_array(), "inside a closure or beyond an end");
            return Err(Error::InvalidArgument(format!("the point {point:?} is {place}, where no leak can start")));
        }
        self.wholes.leak(points, &*self.gaps(gaps, task)?, metre, world, task)
    }
}

impl Wholes {
    fn leak(
        &self,
        points: [DVec3; 2],
        gaps: &NarrowGaps,
        metre: f64,
        world: &World,
        task: &Task,
    ) -> Result<Option<Leak>> {
        let [from, to] = points.map(|point| self.at(point, world));
        if from != to {
            return Ok(None);
        }
        if let Some(leak) = self.narrow_leak(points, gaps, DOUBTFUL_GAP * metre, world, task)? {
            return Ok(Some(leak));
        }
        // The smaller room by itself shows how wide the way can be, at a part of the cost.
        let [a, b] = points.map(|point| self.in_sight(point, world));
        let (model, mut window) =
            (world.bounds(), if a.size().element_product() <= b.size().element_product() { a } else { b });
        let mut widths = [tolerance(world) * LEAST_LEAK_OF_TOLERANCE, f64::INFINITY];
        loop {
            let cut = Some(&window).filter(|window| !window.encloses(&model));
            let (obstacles, _) = self.obstacles(|space| Some(space) == from, 0.0, cut, world, task)?;
            let throat = roadmap::widest_way(&obstacles, points, widths, task)?.ok_or_else(|| {
                Error::Limit("the points are in one space, but the way between them is no wider than the tolerance; raise it a little to close that way".into())
            })?;
            let is_within = points.into_iter().all(|point| window.contains(point))
                && window.padded(-throat.width).contains(throat.point);
            if cut.is_none() || (is_within && !throat.goes_outside) {
                return Ok(Some(Leak { width: throat.width, point: throat.point.into() }));
            }
            let growth = window.size().max_element().max(model.size().max_element() * LEAK_WINDOW_BEYOND);
            window = if window.encloses(&a) && window.encloses(&b) { window.padded(growth) } else { a.union(&b) };
            widths[1] = throat.width * LEAK_BOUNDS_RATIO;
        }
    }

    /// The leak, if closing the gaps up to `widest` parts the points.
    fn narrow_leak(
        &self,
        points: [DVec3; 2],
        gaps: &NarrowGaps,
        widest: f64,
        world: &World,
        task: &Task,
    ) -> Result<Option<Leak>> {
        // The spaces at a greater tolerance, and the smaller of the two that the points are then in.
        let parted = |tolerance: f64| {
            let Some(tight) = self.tightened(gaps, tolerance, world, task)? else { return Ok(None) };
            let [from, to] = points.map(|point| tight.at(point, world));
            Ok(from.zip(to).filter(|(from, to)| from != to).map(|(from, to)| (tight, from.max(to))))
        };
        let Some(mut best) = parted(widest)? else { return Ok(None) };
        let [mut open, mut closed] = [tolerance(world), widest];
        while closed > open * LEAK_BOUNDS_RATIO {
            let middle = (open * closed).sqrt();
            match parted(middle)? {
                Some(tighter) => (best, closed) = (tighter, middle),
                None => open = middle,
            }
        }
        let gap = best.0.gap_of(best.1, gaps, [open, closed], world, task)?;
        Ok(gap.map(|(point, width)| Leak { width, point: point.into() }))
    }

    /// A box around a point and all that can be seen from it.
    fn in_sight(&self, point: DVec3, world: &World) -> Aabb {
        // They are spread over the sphere along a golden spiral.
        let direction = |ray: u32| {
            let height = 1.0 - f64::from(2 * ray + 1) / f64::from(RAYS);
            (DVec2::from_angle(f64::from(ray) * TAU * 0.618_034) * (1.0 - height * height).sqrt()).extend(height)
        };
        let rays = (0..RAYS).map(|ray| Ray::new(point, direction(ray)));
        let hits = rays.map(|ray| ray.at(look(&ray, &self.surface, world).1)).filter(|hit| hit.is_finite());
        let seen = Aabb::around(hits.chain([point]));
        seen.padded(seen.size().max_element() * LEAK_WINDOW_BEYOND)
    }
}
