//! The widest way between two points: a maximum capacity path.
//!
//! The ball is shrunk until a graph joins the points. Kruskal's order gives the way through that graph, and a
//! [`band`] its tightest place. Finer graphs for a slightly larger ball then show that there is no wider way.

use glam::DVec3;

use super::ball::Ball;
use super::climb::Climber;
use super::graph::{Graph, Link};
use super::obstacles::Obstacles;
use super::octree::Fineness;
use super::polygons::CURE;
use super::{band, build};
use crate::error::Result;
use crate::geometry::Sets;
use crate::margins::roadmap::{COARSE_SEARCH, FINE_SEARCH, SEARCH_SHRINK, SUMMIT_PACE, WIDER_BALL};
use crate::work::Task;

/// The tightest place on a way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Throat {
    pub point: DVec3,
    /// Of the largest ball that passes. It is infinite if both ends are in the open.
    pub width: f64,
    /// Whether the way goes through the open air beyond the obstacles.
    pub goes_outside: bool,
}

/// The throat of the widest way between two points in the air. No way is more than a quarter wider than the one found.
///
/// Each point first moves to the middle of its surroundings, so that its own distance to an obstacle does not count.
/// Ways are sought between two `widths`. Any way of the lesser is found, and none that is narrower than two thirds of it.
pub(crate) fn widest_way(
    obstacles: &Obstacles,
    points: [DVec3; 2],
    [least_width, most_width]: [f64; 2],
    task: &Task,
) -> Result<Option<Throat>> {
    let ends = points.map(|point| summit(obstacles, obstacles.frame.project(point), |_| ()));
    if ends.iter().all(|end| !obstacles.bounds.contains(end.centre)) {
        return Ok(Some(Throat { point: points[0], width: f64::INFINITY, goes_outside: true }));
    }
    let _claim = task.claim(obstacles.bytes() as f64, "the walls of the air", CURE)?;
    let (most, least) = (ends[0].radius.min(ends[1].radius).min(most_width * 0.5), least_width * 0.5);
    // How many graphs it takes is not known, so each gets a share of the progress that is left.
    let mut left = 1.0;
    let mut search = |proved: f64, found: f64| {
        left *= 0.85;
        task.stage(1.0 - left, build::WORK);
        throat(obstacles, ends, Fineness { proved, found }, task)
    };
    let mut radius = most.max(least);
    let mut best = loop {
        match search(radius / COARSE_SEARCH, radius)? {
            Some(throat) => break throat,
            None if radius <= least => return Ok(None),
            None => radius = least.max(radius * SEARCH_SHRINK),
        }
    };
    radius = best.width * 0.5;
    while radius * FINE_SEARCH < most
        && let Some(wider) = search(radius * WIDER_BALL, radius * FINE_SEARCH)?
    {
        (best, radius) = (wider, (wider.width * 0.5).max(radius * WIDER_BALL));
    }
    Ok(Some(best))
}

/// Visits the points of a climb, and returns the ball at its top or else far out in the open.
fn summit(obstacles: &Obstacles, point: DVec3, mut visit: impl FnMut(DVec3)) -> Ball {
    let mut top = Ball::default();
    for ball in Climber::new(obstacles, SUMMIT_PACE).ascent(point) {
        top = ball;
        visit(ball.centre);
        if ball.radius > obstacles.bounds.size().length() {
            break;
        }
    }
    top
}

/// The tightest place on the widest way that one graph has.
fn throat(obstacles: &Obstacles, ends: [Ball; 2], fineness: Fineness, task: &Task) -> Result<Option<Throat>> {
    let graph = Graph::new(obstacles, fineness, task)?;
    let entry = |end: Ball| graph.ascent(obstacles, end.centre).find_map(|(_, node)| node);
    let [Some(from), Some(to)] = ends.map(entry) else { return Ok(None) };
    let count = graph.outside() + 1;
    let _graph = task.claim((graph.bytes() + count * size_of::<usize>()) as f64, "the roadmap of the air", CURE)?;
    let (mut sets, mut total) = (Sets::new(count), 0);
    graph.links(obstacles, task, |link| {
        sets.join(link.nodes[0] as usize, link.nodes[1] as usize);
        total += 1;
    })?;
    if sets.root(from) != sets.root(to) {
        return Ok(None);
    }
    let _links = task.claim(((total + 4 * count) * size_of::<Link>()) as f64, "the ways through the air", CURE)?;
    let mut links = Vec::with_capacity(total);
    graph.links(obstacles, task, |link| links.push(link))?;
    let path = widest_path(&links, count, [from, to], task)?;
    let mut tightest = Ball { centre: ends[0].centre, radius: f64::INFINITY };
    for line in lines(&graph, obstacles, &path, from, ends) {
        let ball = band::tightest(line, fineness.proved, obstacles, task)?;
        if ball.radius < tightest.radius {
            tightest = ball;
        }
    }
    let goes_outside =
        from == graph.outside() || path.iter().any(|link| link.nodes.contains(&(graph.outside() as u32)));
    Ok(Some(Throat { point: obstacles.to_world(tightest.centre), width: 2.0 * tightest.radius, goes_outside }))
}

/// The links from one node to another that it is connected to, in a maximum spanning forest.
fn widest_path(links: &[Link], count: usize, [from, to]: [usize; 2], task: &Task) -> Result<Vec<Link>> {
    /// The links are taken in classes, each this share of the one before, which spares sorting millions of them.
    const CLASS: f32 = 0.8;
    // The forest, as a list for each node: its last entry, and in each entry a link and the entry before.
    let (mut last, mut entries) = (vec![u32::MAX; count], Vec::<(u32, u32)>::new());
    let (mut sets, mut bound) = (Sets::new(count), links.iter().fold(0.0, |most, link| link.radius.max(most)));
    while sets.root(from) != sets.root(to) {
        let class = bound * CLASS..=bound;
        for (index, link) in links.iter().enumerate() {
            task.check_at(index)?;
            let [a, b] = link.nodes.map(|node| node as usize);
            if class.contains(&link.radius) && sets.root(a) != sets.root(b) {
                sets.join(a, b);
                for node in link.nodes {
                    entries.push((index as u32, std::mem::replace(&mut last[node as usize], entries.len() as u32)));
                }
            }
        }
        bound *= CLASS;
    }
    // A depth-first search, whose stack is the path.
    let (mut path, mut at) = (Vec::<Link>::new(), from);
    while at != to {
        task.check()?;
        if let Some(&(index, before)) = entries.get(last[at] as usize) {
            let link = links[index as usize];
            last[at] = before;
            if path.last().is_none_or(|back| back.nodes != link.nodes) {
                at = link.other(at);
                path.push(link);
            }
        } else {
            at = path.pop().map_or(to, |back| back.other(at));
        }
    }
    Ok(path)
}

/// The lines that follow a path from one end to the other. A new one begins after each visit to the outside.
fn lines(graph: &Graph, obstacles: &Obstacles, path: &[Link], from: usize, ends: [Ball; 2]) -> Vec<Vec<DVec3>> {
    // From a point up to the centre of a node on its way, or far out into the open.
    let climb = |start: DVec3, node: usize| {
        let mut line = Vec::new();
        for (ball, entry) in graph.ascent(obstacles, start) {
            line.push(ball.centre);
            match entry.filter(|&entry| entry == node) {
                Some(_) if node == graph.outside() => drop(summit(obstacles, ball.centre, |point| line.push(point))),
                Some(_) => line.push(graph.ball(node).centre),
                None => continue,
            }
            break;
        }
        line
    };
    let (mut lines, mut line, mut at) = (Vec::new(), climb(ends[0].centre, from), from);
    let mut follow = |at: usize, leg: Vec<DVec3>| {
        if at == graph.outside() {
            lines.push(std::mem::take(&mut line));
        }
        line.extend(leg);
    };
    for link in path {
        let [a, b] = link.nodes.map(|node| node as usize);
        let mut leg = if link.climbed {
            climb(graph.ball(a).centre, b)
        } else {
            [graph.ball(a).centre].into_iter().chain(graph.bend([a, b])).chain([graph.ball(b).centre]).collect()
        };
        if at == b {
            leg.reverse();
        }
        follow(at, leg);
        at = link.other(at);
    }
    follow(at, climb(ends[1].centre, at).into_iter().rev().collect());
    lines.push(line);
    lines
}
