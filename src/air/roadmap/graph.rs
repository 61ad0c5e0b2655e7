//! The graph of the octree's nodes. A link is made only where a ball is proved to pass.
//!
//! Neighbours are linked by their empty balls. Ridges of the distance also run through octants that were not divided,
//! so a node with no higher neighbour climbs, and is linked to the nodes on its way.

use glam::DVec3;

use super::ball::Ball;
use super::climb::Climber;
use super::obstacles::Obstacles;
use super::octree::{Fineness, Node, Octree};
use super::polygons::CURE;
use crate::error::Result;
use crate::geometry::Aabb;
use crate::margins::roadmap::GRAPH_PACE;
use crate::work::Task;

/// Two nodes between which a ball of `radius` passes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub nodes: [u32; 2],
    pub radius: f32,
    /// Whether the way is a climb from the first. Otherwise they are neighbours.
    pub climbed: bool,
}

impl Link {
    /// The node at the other end from `node`.
    pub fn other(&self, node: usize) -> usize {
        self.nodes[usize::from(self.nodes[0] as usize == node)] as usize
    }
}

#[derive(Debug)]
pub(super) struct Graph {
    octree: Octree,
    /// The radius of the ball that passes every link.
    radius: f64,
}

impl Graph {
    pub fn new(obstacles: &Obstacles, fineness: Fineness, task: &Task) -> Result<Self> {
        Ok(Self { octree: Octree::new(obstacles, fineness, task)?, radius: fineness.proved })
    }

    /// The number of the node that stands for all the air beyond the obstacles. It is the last.
    pub fn outside(&self) -> usize {
        self.octree.nodes.len()
    }

    /// The empty ball of any node but the outside.
    pub fn ball(&self, node: usize) -> Ball {
        self.octree.nodes[node].ball
    }

    /// The balls on the way up from `point`, each with the node that the graph's ball gets to straight from there.
    pub fn ascent(&self, obstacles: &Obstacles, point: DVec3) -> impl Iterator<Item = (Ball, Option<usize>)> {
        Climber::new(obstacles, GRAPH_PACE).ascent(point).map(|ball| (ball, self.entry(obstacles, &ball)))
    }

    fn entry(&self, obstacles: &Obstacles, ball: &Ball) -> Option<usize> {
        if ball.radius < self.radius {
            None
        } else if !obstacles.bounds.contains(ball.centre) {
            Some(self.outside())
        } else {
            self.octree.node_at(ball.centre).filter(|&node| {
                let node = &self.octree.nodes[node];
                node.free > 0.0 || node.ball.waist(ball) >= self.radius
            })
        }
    }

    /// Visits every link, in a fixed order. Returns each node that climbed, with the largest radius that it found.
    pub fn links(&self, obstacles: &Obstacles, task: &Task, mut visit: impl FnMut(Link)) -> Result<Vec<(usize, f64)>> {
        let nodes = &self.octree.nodes;
        let _claim = task.claim(nodes.len() as f64, "the roadmap of the air", CURE)?;
        let mut is_peak = vec![true; nodes.len()];
        self.octree.for_each_pair(task, |a, b| {
            let radius = self.passage(&nodes[a], &nodes[b]);
            if radius >= self.radius {
                is_peak[if self.is_higher(a, b) { b } else { a }] = false;
                visit(Link { nodes: [a as u32, b as u32], radius: radius as f32, climbed: false });
            }
        })?;
        // A level ridge, as in a straight duct, may run to the end of the obstacles with no climb along it.
        for (number, Node { ball, free }) in nodes.iter().enumerate().filter(|(_, node)| node.free > 0.0) {
            if !obstacles.bounds.encloses(&Aabb::around([ball.centre]).padded(*free)) {
                visit(Link {
                    nodes: [number as u32, self.outside() as u32],
                    radius: ball.radius as f32,
                    climbed: true,
                });
            }
        }
        let peaks: Vec<usize> = (0..nodes.len()).filter(|&node| is_peak[node]).collect();
        let climbs = task.map(peaks.len(), |index| Ok(self.climb(obstacles, peaks[index])))?;
        let finish = |(peak, (met, top)): (usize, (Vec<usize>, f64))| {
            let radius = nodes[peak].ball.radius as f32;
            met.into_iter().for_each(|node| visit(Link { nodes: [peak as u32, node as u32], radius, climbed: true }));
            (peak, top)
        };
        Ok(peaks.into_iter().zip(climbs).map(finish).collect())
    }

    /// The point at which the way between two linked neighbours bends, unless it is straight.
    pub fn bend(&self, [a, b]: [usize; 2]) -> Option<DVec3> {
        let (a, b) = (&self.octree.nodes[a], &self.octree.nodes[b]);
        let (large, small) = if a.free >= b.free { (a, b) } else { (b, a) };
        (a.ball.waist(&b.ball) < self.radius).then(|| large.gate(small.ball.centre))
    }

    pub fn bytes(&self) -> usize {
        self.octree.bytes()
    }

    /// A radius that is proved to pass between two neighbours.
    fn passage(&self, a: &Node, b: &Node) -> f64 {
        let (large, small) = if a.free >= b.free { (a, b) } else { (b, a) };
        let gate = || Ball { centre: large.gate(small.ball.centre), radius: self.radius };
        match a.ball.waist(&b.ball) {
            waist if waist >= self.radius => waist,
            _ if small.free > 0.0 => self.radius,
            _ => gate().waist(&small.ball),
        }
    }

    fn is_higher(&self, a: usize, b: usize) -> bool {
        // Heights are rounded, so that noise does not give a level ridge thousands of peaks.
        let height = |node: usize| (self.octree.nodes.get(node).map_or(f32::MAX, |node| node.ball.radius as f32), node);
        height(a) > height(b)
    }

    /// The nodes on the way up from `peak`, as far as one that is higher, and the radius at the end.
    fn climb(&self, obstacles: &Obstacles, peak: usize) -> (Vec<usize>, f64) {
        let (mut met, mut top) = (Vec::new(), self.ball(peak));
        for (ball, entry) in self.ascent(obstacles, top.centre).skip(1) {
            if top.waist(&ball) < self.radius {
                break;
            }
            top = ball;
            if let Some(node) = entry.filter(|node| *node != peak && !met.contains(node)) {
                met.push(node);
                if self.is_higher(node, peak) {
                    break;
                }
            }
        }
        (met, top.radius)
    }
}
