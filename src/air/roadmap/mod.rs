//! Where a ball can go among obstacles: a roadmap of its free space, by approximate cell decomposition.
//!
//! The ball's centre can be wherever the distance to the obstacles exceeds its radius. Two such regions can only be
//! separated at a narrow place, where obstacles face each other: a saddle of the distance. So the [`octree`] is divided
//! only between facing obstacles, and its cost depends on the narrow places and not on the surface area. A point
//! anywhere else [`climb`]s away from the obstacles until it meets the [`graph`].
//!
//! Every link is proved by empty balls, so a closed way is never reported open. A way that is narrower than the ball by
//! the share [`SLACK`] is closed, and one that is wider by that share is open.

mod ball;
mod band;
mod borders;
mod build;
mod climb;
mod division;
mod graph;
mod obstacles;
mod octree;
mod polygons;
mod spread;
mod way;

use std::collections::BTreeMap;

use glam::DVec3;

use self::ball::Ball;
use self::graph::Graph;
pub(crate) use self::obstacles::{Faces, Obstacles};
use self::octree::Fineness;
use self::polygons::CURE;
pub(crate) use self::polygons::Polygons;
pub(crate) use self::spread::{Component, Portion};
pub(crate) use self::way::widest_way;
use crate::error::Result;
use crate::geometry::Sets;
pub(crate) use crate::margins::roadmap::SLACK;
use crate::work::Task;

/// The components for a ball of one size.
#[derive(Debug)]
pub(crate) struct Roadmap {
    obstacles: Obstacles,
    radius: f64,
    graph: Graph,
    /// The component of each node.
    components: Vec<Component>,
    /// The components in which the ball has room to spare, each with a point and the room near it. The other components
    /// are specks along ways that are about as wide as the ball.
    chambers: BTreeMap<Component, Ball>,
}

impl Roadmap {
    /// Takes the progress to `until`.
    pub fn new(obstacles: Obstacles, diameter: f64, until: f64, task: &Task) -> Result<Self> {
        let radius = diameter * 0.5;
        let (proved, found) = (radius * (1.0 - SLACK), radius * (1.0 + SLACK));
        // The allocator keeps about as much again of the lists that they were made from.
        let _obstacles = task.claim(2.0 * obstacles.bytes() as f64, "the walls of the air", CURE)?;
        task.stage(until, build::WORK);
        let graph = Graph::new(&obstacles, Fineness { proved, found }, task)?;
        let count = graph.outside() + 1;
        let _graph =
            task.claim((graph.bytes() + 3 * count * size_of::<usize>()) as f64, "the roadmap of the air", CURE)?;
        let mut sets = Sets::new(count);
        let peaks = graph.links(&obstacles, task, |link| {
            sets.join(link.nodes[0] as usize, link.nodes[1] as usize);
        })?;
        let components = task.collect((0..count).map(|node| Component((graph.outside() - sets.root(node)) as u32)))?;
        debug_assert_eq!(components[graph.outside()], Component::OUTSIDE);
        let mut chambers = BTreeMap::<Component, Ball>::new();
        for (node, top) in peaks.into_iter().filter(|&(_, top)| top >= found) {
            if chambers.get(&components[node]).is_none_or(|known| known.radius < top) {
                chambers.insert(components[node], Ball { radius: top, ..graph.ball(node) });
            }
        }
        chambers.remove(&Component::OUTSIDE);
        Ok(Self { obstacles, radius, graph, components, chambers })
    }

    /// Every component but the outside, with a point in it. Obstacles have no inside, so some may lie within solids.
    pub fn chambers(&self) -> impl Iterator<Item = (Component, DVec3)> {
        self.chambers.iter().map(|(&component, ball)| (component, self.obstacles.to_world(ball.centre)))
    }

    /// The component that a point in the air comes to by moving away from the obstacles, unless it is stuck in a place
    /// that is too narrow for the ball.
    pub fn component_at(&self, point: DVec3) -> Option<Component> {
        self.climb(self.obstacles.frame.project(point))
    }

    pub fn bytes(&self) -> usize {
        self.obstacles.bytes() + self.graph.bytes() + size_of_val(&self.components[..])
    }

    fn climb(&self, point: DVec3) -> Option<Component> {
        let mut met = self.graph.ascent(&self.obstacles, point).filter_map(|(_, node)| Some(self.components[node?]));
        met.find(|component| *component == Component::OUTSIDE || self.chambers.contains_key(component))
    }
}

#[cfg(test)]
mod tests;
