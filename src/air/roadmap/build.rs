//! Growing the octree from the top.
//!
//! Each octant inherits the obstacles that can be nearest to some point of it, so the distance at its centre is exact.
//! With each comes a tangent to its distance, which is a lower bound everywhere and spares most measuring.

use std::hint::select_unpredictable;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use glam::DVec3;

use super::obstacles::{Obstacles, are_opposed};
use super::octree::{Cube, Fineness, Octant, Octree};
use super::polygons::CURE;
use crate::error::{Error, Result};
use crate::geometry::Aabb;
use crate::margins::roadmap::ASIDE;
use crate::work::Task;

/// The levels whose octants are built side by side, and counted as progress.
const TOP_LEVELS: u32 = 5;
/// The units of progress in one octree.
pub(super) const WORK: usize = 8usize.pow(TOP_LEVELS);
/// The most octants that are divided: a few minutes' work.
const MOST_DIVISIONS: usize = 40_000_000;
/// The memory is claimed anew after this many divisions.
const CLAIM_STEP: usize = 1 << 15;

impl Octree {
    pub fn new(obstacles: &Obstacles, fineness: Fineness, task: &Task) -> Result<Self> {
        let (radius, side) = (fineness.proved, fineness.side());
        let bounds = if obstacles.bounds.is_empty() { Aabb::around([DVec3::ZERO]) } else { obstacles.bounds };
        let levels = ((bounds.size().max_element() + 4.0 * radius) / side).log2().ceil();
        let half = side * levels.exp2() * 0.5;
        let cube = Cube { centre: bounds.min - radius - ASIDE * side + half, half };
        let (mut root, branches) = build(obstacles, cube, fineness, task)?;
        let count = root.count();
        let _claim = task.claim(Self::bytes_for(branches, count) as f64, "the roadmap of the air", CURE)?;
        let mut nodes = Vec::with_capacity(count);
        root.number(cube, &mut nodes, task)?;
        Ok(Self { nodes, root, cube, branches })
    }
}

/// The root of the octree in a cube, and how many of its octants are divided.
fn build(obstacles: &Obstacles, cube: Cube, fineness: Fineness, task: &Task) -> Result<(Octant, usize)> {
    // The lists get shorter at each level, so six times the first is enough for all.
    let _claim =
        task.claim((6 * obstacles.outlines.len() * size_of::<Tangent>()) as f64, "the roadmap of the air", CURE)?;
    let builder = Builder { obstacles, fineness, task, divisions: AtomicUsize::new(0), branches: AtomicUsize::new(0) };
    let all = task.collect(obstacles.outlines.iter().map(|&index| Tangent::of(obstacles, index, cube.centre)))?;
    Ok((builder.top(cube, &all, 0)?, builder.branches.into_inner()))
}

/// The tangent plane of the distance to an obstacle, taken at some point.
#[derive(Clone, Copy, Debug)]
struct Tangent {
    obstacle: usize,
    /// The obstacle's nearest point to that point.
    foot: DVec3,
    /// The unit direction from the foot to that point, or zero if they coincide.
    away: DVec3,
    /// The foot's coordinate along `away`, and how far a cube of half side one extends along it.
    start: f64,
    spread: f64,
}

impl Tangent {
    #[inline]
    fn of(obstacles: &Obstacles, obstacle: usize, point: DVec3) -> Self {
        let offset = obstacles.get(obstacle).offset(point);
        let (foot, away) = (point - offset, offset.normalize_or_zero());
        Self { obstacle, foot, away, start: away.dot(foot), spread: away.abs().element_sum() }
    }

    /// The obstacle is at least this far from `point`.
    fn least_at(&self, point: DVec3) -> f64 {
        self.away.dot(point) - self.start
    }

    /// The obstacle is at least this far from every point of a cube.
    fn least_in(&self, cube: &Cube) -> f64 {
        self.least_at(cube.centre) - cube.half * self.spread
    }
}

struct Builder<'a> {
    obstacles: &'a Obstacles,
    fineness: Fineness,
    task: &'a Task<'a>,
    divisions: AtomicUsize,
    /// The divisions that were kept.
    branches: AtomicUsize,
}

impl Builder<'_> {
    fn top(&self, cube: Cube, inherited: &[Tangent], level: u32) -> Result<Octant> {
        let mut own = Vec::new();
        let octant = if level == TOP_LEVELS {
            self.grow(cube, inherited, &mut Vec::new())?
        } else if let Some(leaf) = self.leaf(cube, inherited, &mut own) {
            leaf
        } else {
            let mut children = self.task.map(8, |index| self.top(cube.child(index), &own, level + 1))?;
            return self.branch(std::array::from_fn(|index| std::mem::take(&mut children[index])));
        };
        self.task.advance(8usize.pow(TOP_LEVELS - level));
        Ok(octant)
    }

    /// Like [`top`](Self::top) on one thread, with `spare` lists to reuse.
    fn grow(&self, cube: Cube, inherited: &[Tangent], spare: &mut Vec<Vec<Tangent>>) -> Result<Octant> {
        let mut own = spare.pop().unwrap_or_default();
        let octant = match self.leaf(cube, inherited, &mut own) {
            Some(leaf) => leaf,
            None => {
                let mut children = <[Octant; 8]>::default();
                for (index, child) in children.iter_mut().enumerate() {
                    *child = self.grow(cube.child(index), &own, spare)?;
                }
                self.branch(children)?
            }
        };
        spare.push(own);
        Ok(octant)
    }

    /// The octant, if it needs no dividing. Otherwise it writes its `own` obstacles, as seen from its centre.
    fn leaf(&self, cube: Cube, inherited: &[Tangent], own: &mut Vec<Tangent>) -> Option<Octant> {
        let (Fineness { proved, found }, centre) = (self.fineness, cube.centre);
        let (mut least, mut likely) = (f64::MAX, (f64::MAX, None));
        for tangent in inherited {
            let (at_centre, in_cube) = (tangent.least_at(centre), tangent.least_in(&cube));
            least = if in_cube < least { in_cube } else { least };
            likely = select_unpredictable(at_centre < likely.0, (at_centre, Some(tangent)), likely);
        }
        // The distance at the centre, and a bound on it in all of the octant.
        let (mut radius, mut most) = (f64::MAX, f64::MAX);
        let mut measure = |tangent: &Tangent| {
            if tangent.least_at(centre) < radius {
                let offset = self.obstacles.get(tangent.obstacle).offset(centre);
                (radius, most) = (radius.min(offset.length()), most.min((offset.abs() + cube.half).length()));
            }
        };
        likely.1.into_iter().for_each(&mut measure);
        inherited
            .iter()
            .filter(|&tangent| likely.1.is_none_or(|likely| !std::ptr::eq(likely, tangent)))
            .for_each(measure);
        let node = |free| Some(Octant::Node { radius, free, number: 0 });
        let is_smallest = cube.half < self.fineness.side() * 0.75;
        if least >= proved || (is_smallest && radius >= proved) {
            return node(least >= proved);
        }
        if is_smallest || most < found {
            return Some(Octant::Empty);
        }
        own.clear();
        for tangent in inherited {
            if tangent.least_in(&cube) <= most {
                let fresh = Tangent::of(self.obstacles, tangent.obstacle, centre);
                if fresh.least_in(&cube) <= most {
                    own.push(fresh);
                }
            }
        }
        if own.iter().all(|tangent| tangent.least_in(&cube) >= proved) {
            return node(true);
        }
        (!self.may_hold_saddle(&cube, own)).then_some(Octant::Empty)
    }

    /// Whether two of an octant's obstacles face each other across it, with room for the ball between them.
    fn may_hold_saddle(&self, cube: &Cube, own: &[Tangent]) -> bool {
        // A nearest point moves no farther than the point that it is nearest to.
        let (bounds, gap) = (cube.bounds(), self.fineness.proved);
        let least = gap - cube.half * 3f64.sqrt();
        let in_view = own.iter().map(|tangent| (self.obstacles.get(tangent.obstacle), tangent.foot));
        are_opposed(
            in_view.filter(|(obstacle, _)| obstacle.plane().heights(&bounds).1 > 0.0),
            gap..=f64::MAX,
            |a, b| a.0.normal.dot(b.1 - a.1) >= least && b.0.normal.dot(a.1 - b.1) >= least,
        )
    }

    fn branch(&self, children: [Octant; 8]) -> Result<Octant> {
        self.task.check()?;
        if self.divisions.fetch_add(1, Relaxed) >= MOST_DIVISIONS {
            return Err(Error::Limit(format!("the model has too many gaps of about the size that is sought; {CURE}")));
        }
        if children.iter().all(|child| matches!(child, Octant::Empty)) {
            return Ok(Octant::Empty);
        }
        let branches = self.branches.fetch_add(1, Relaxed);
        if branches.is_multiple_of(CLAIM_STEP) {
            drop(self.task.claim(
                Octree::bytes_for(branches + CLAIM_STEP, 0) as f64,
                "the roadmap of the air",
                CURE,
            )?);
        }
        Ok(Octant::Divided(Box::new(children)))
    }
}
