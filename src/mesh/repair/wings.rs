//! The faces at one edge, and their radial order around it.
//!
//! Each face is a *wing* of the edge. Seen along the edge from its lower vertex, a wing whose half-edge falls has its
//! solid counter-clockwise from it and opens a wedge, and one whose half-edge rises closes it. Wings therefore pair
//! like parentheses, whatever order they were given in.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use glam::DVec3;

use super::regions::Regions;
use super::{HalfEdge, NONE, Shell};
use crate::error::Result;
use crate::margins::PARALLEL_COSINE;
use crate::work::Task;

/// The most faces without area that are crossed in search of the direction that they stand for.
const MOST_SLIVERS: usize = 8;

impl Shell {
    /// Puts the border in order of its edges, by a counting sort on their lower vertices.
    pub(super) fn sort_border(&mut self, task: &Task) -> Result<()> {
        let mut ends = vec![0u32; self.vertices.len() + 1];
        self.border.iter().for_each(|&edge| ends[self.edge_key(edge)[0] as usize + 1] += 1);
        (1..ends.len()).for_each(|vertex| ends[vertex] += ends[vertex - 1]);
        let mut sorted = vec![HalfEdge::NONE; self.border.len()];
        for (step, &edge) in self.border.iter().enumerate() {
            task.check_at(step)?;
            let end = &mut ends[self.edge_key(edge)[0] as usize];
            sorted[*end as usize] = edge;
            *end += 1;
        }
        let mut start = 0;
        for (vertex, &end) in ends.iter().enumerate() {
            task.check_at(vertex)?;
            sorted[start..end as usize].sort_unstable_by_key(|&edge| (self.edge_key(edge), edge));
            start = end as usize;
        }
        self.border = sorted;
        Ok(())
    }

    /// The wings of each edge, from half-edges that are in order of their edges.
    pub(super) fn by_edge<'a>(&self, sorted: &'a [HalfEdge]) -> impl Iterator<Item = &'a [HalfEdge]> {
        sorted.chunk_by(|&a, &b| self.edge_key(a) == self.edge_key(b))
    }

    /// From an edge, at right angles, to the far corner of its face. A face no wider than `flush` has no direction of
    /// its own, and takes that of the face beyond it.
    pub(super) fn wing(&self, edge: HalfEdge, flush: f64) -> DVec3 {
        let [from, to] = self.edge_key(edge).map(|vertex| self.point(vertex));
        let axis = (to - from).normalize_or_zero();
        let offset = |edge: HalfEdge| {
            let stitched_to = self.stitched_to.get(edge.face()).copied().unwrap_or(NONE);
            let away = self.point(if stitched_to == NONE { self.apex(edge) } else { stitched_to }) - from;
            away - axis * away.dot(axis)
        };
        let mut farthest = edge;
        for _ in 0..MOST_SLIVERS {
            if offset(farthest).length() > flush {
                return offset(farthest);
            }
            let beyond = [farthest.next(), farthest.previous()].into_iter().filter_map(|side| self.twin(side));
            match beyond.max_by(|&a, &b| offset(a).length_squared().total_cmp(&offset(b).length_squared())) {
                Some(next) => farthest = next,
                None => break,
            }
        }
        offset(edge)
    }

    /// Whether all wings of an edge lie on top of each other, as at the border of a plate that is given twice.
    pub(super) fn is_folded(&self, wings: &[HalfEdge], flush: f64) -> bool {
        let direction = |edge| self.wing(edge, flush).normalize_or_zero();
        wings[1..].iter().all(|&other| direction(wings[0]).dot(direction(other)) > PARALLEL_COSINE)
    }

    /// Sorts the wings of an edge counter-clockwise. Coinciding wings are ordered as if each were moved slightly into
    /// its own solid, the first by `precedence` the farthest. Opposite faces then have air between them, and equal ones
    /// nest.
    pub(super) fn sort_radially(
        &self,
        wings: &mut [HalfEdge],
        flush: f64,
        precedence: impl Fn(HalfEdge, HalfEdge) -> Ordering,
    ) {
        let [from, to] = self.edge_key(wings[0]).map(|vertex| self.point(vertex));
        let (u, v) = (to - from).normalize_or(DVec3::Z).any_orthonormal_pair();
        let measured = |&edge: &HalfEdge| {
            let wing = self.wing(edge, flush);
            Wing { edge, angle: wing.dot(v).atan2(wing.dot(u)), width: wing.length() }
        };
        let mut around: Vec<Wing> = wings.iter().map(measured).collect();
        around.sort_by(|a, b| a.angle.total_cmp(&b.angle));
        let coincide = |a: &Wing, b: &Wing| {
            let gap = (b.angle - a.angle).rem_euclid(TAU);
            gap < 1.0 && gap.cos() > PARALLEL_COSINE && gap * a.width.min(b.width) <= flush
        };
        // The list must not begin among wings that coincide.
        let count = around.len();
        let first = (0..count).find(|&k| !coincide(&around[(k + count - 1) % count], &around[k]));
        around.rotate_left(first.unwrap_or(0));
        for bundle in around.chunk_by_mut(coincide) {
            bundle.sort_by(|a, b| match (self.rises(a.edge), self.rises(b.edge)) {
                (true, true) => precedence(a.edge, b.edge),
                (false, false) => precedence(b.edge, a.edge),
                (a_closes, b_closes) => b_closes.cmp(&a_closes),
            });
        }
        wings.iter_mut().zip(around).for_each(|(edge, wing)| *edge = wing.edge);
    }

    /// Links those wings of an edge that are still free across their wedges of solid. They are in radial order.
    pub(super) fn link_across_solid(&mut self, wings: &[HalfEdge]) {
        let mut opened = Vec::new();
        // The second lap closes the wedges that the list begins in.
        for lap in 0..2 {
            for &edge in wings {
                match (self.twin(edge), self.rises(edge)) {
                    (None, true) => opened.pop().into_iter().for_each(|opener| self.link(opener, edge)),
                    (None, false) if lap == 0 => opened.push(edge),
                    _ => {}
                }
            }
        }
    }
}

struct Wing {
    edge: HalfEdge,
    angle: f64,
    /// From the edge to the far corner.
    width: f64,
}

/// The branching edges of a mesh, and the regions between them.
pub(super) struct Branches {
    pub regions: Regions,
    /// Edge after edge, each in radial order.
    pub wings: Vec<HalfEdge>,
    /// How many wings each edge has.
    counts: Vec<usize>,
}

impl Branches {
    pub fn sorted(whole: &mut Shell, mut wings: Vec<HalfEdge>, flush: f64, task: &Task) -> Result<Self> {
        wings.iter().for_each(|edge| whole.faces[edge.face()].branches = true);
        let regions = Regions::of(whole, task)?;
        // The larger region goes first. Those of equal area, but for rounding, are copies, and either will do.
        let key = |edge| (std::cmp::Reverse((regions.list[regions.at(edge)].area as f32).to_bits()), regions.at(edge));
        let mut counts = Vec::new();
        for wings in wings.chunk_by_mut(|&a, &b| whole.edge_key(a) == whole.edge_key(b)) {
            task.check()?;
            whole.sort_radially(wings, flush, |a, b| key(a).cmp(&key(b)));
            counts.push(wings.len());
        }
        Ok(Self { regions, wings, counts })
    }

    /// The wings of each edge.
    pub fn edges(&self) -> impl Iterator<Item = &[HalfEdge]> {
        let mut rest = &self.wings[..];
        self.counts.iter().filter_map(move |&count| rest.split_off(..count))
    }

    /// Links a region to itself where it comes to an edge from both sides. Whatever else is there only touches it.
    pub fn link_within_regions(&self, whole: &mut Shell, wings: &[HalfEdge]) {
        let mut wings = wings.to_vec();
        wings.sort_unstable_by_key(|&edge| self.regions.at(edge));
        for own in wings.chunk_by(|&a, &b| self.regions.at(a) == self.regions.at(b)) {
            if let &[a, b] = own
                && whole.rises(a) != whole.rises(b)
            {
                whole.link(a, b);
            }
        }
    }
}
