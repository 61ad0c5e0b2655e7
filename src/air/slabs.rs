//! The air that is enclosed in a slab of the model, between two planes across an axis.
//!
//! A slab of the surface's network falls into components, and each that faces inward encloses air: its volume follows
//! from the divergence theorem, with the slab's sides as lids. One side is swept outward, with a union-find over the
//! links in the order in which it comes to them.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};

use crate::error::Result;
use crate::geometry::polygon::{clip, widen};
use crate::geometry::{Sets, edges, vector_area};
use crate::margins::{CLOSED_SURFACE, LYING_COSINE};
use crate::surface::{Network, Node};
use crate::work::Task;

/// At most so many merges are given: those of the largest components.
const PLACES: usize = 64;

/// From one position to a higher one.
pub(super) type Span = [f64; 2];
const EVERYWHERE: Span = [f64::NEG_INFINITY, f64::INFINITY];

/// What some nodes add up to within a slab.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    area: f64,
    /// The sum of the vector areas, and of each times its offset from the origin.
    flux: DVec3,
    moment: f64,
    /// The area that they enclose in each side of the slab.
    pub lids: [f64; 2],
}

impl Tally {
    fn of(corners: &[DVec3]) -> Self {
        let flux = vector_area(corners.iter().copied());
        Self {
            area: flux.length(),
            flux,
            moment: corners.first().map_or(0.0, |first| flux.dot(*first)),
            lids: [0.0; 2],
        }
    }

    /// Of the part of a cell that is in a slab, with its share of the lids.
    fn within(corners: &[DVec3], [low, high]: Span) -> Self {
        let (mut above, mut part) = (Vec::new(), Vec::new());
        clip(corners, |corner| low - corner.z, DVec3::lerp, &mut above);
        clip(&above, |corner| corner.z - high, DVec3::lerp, &mut part);
        let mut tally = Self::of(&part);
        for (end, level) in [low, high].into_iter().enumerate() {
            // Where the outline goes up through the level, and where it comes down.
            let mut crossings = [DVec3::ZERO; 2];
            for (a, b) in edges(corners).filter(|(a, b)| (a.z > level) != (b.z > level)) {
                crossings[usize::from(a.z > level)] = a.lerp(b, (level - a.z) / (b.z - a.z));
            }
            tally.lids[end] = 0.5 * crossings[0].cross(crossings[1]).z;
            let flux = -outward(end) * tally.lids[end];
            tally.flux.z += flux;
            tally.moment += flux * crossings[0].z;
        }
        tally
    }

    fn add(&mut self, other: &Self) {
        (self.area, self.flux, self.moment) =
            (self.area + other.area, self.flux + other.flux, self.moment + other.moment);
        self.lids = [0, 1].map(|end| self.lids[end] + other.lids[end]);
    }

    pub fn volume(&self) -> f64 {
        if self.flux.length() <= self.area * CLOSED_SURFACE { -self.moment / 3.0 } else { 0.0 }
    }
}

/// The way along the axis that the low end, 0, or the high end, 1, looks.
pub(super) fn outward(end: usize) -> f64 {
    [-1.0, 1.0][end]
}

/// A network in coordinates whose z is the position along the axis.
pub(super) struct Slabs {
    /// Each with its corners, of which a region has none.
    nodes: Vec<(Tally, Span, Vec<DVec3>)>,
    links: Vec<([usize; 2], Span)>,
    to_model: DAffine3,
    tolerance: f64,
}

impl Slabs {
    pub fn new(Network { nodes, links }: Network, to_model: DAffine3, tolerance: f64, task: &Task) -> Result<Self> {
        let back = to_model.inverse();
        let span = |points: &[DVec3]| Span::from(points.iter().map(|point| point.z).fold((f64::MAX, f64::MIN), widen));
        let nodes = task.collect(nodes.into_iter().map(|node| match node {
            Node::Cell(mut corners) => {
                corners.iter_mut().for_each(|corner| *corner = back.transform_point3(*corner));
                (Tally::of(&corners), span(&corners), corners)
            }
            Node::Region(sums) => {
                let (flux, moment) = (back.transform_vector3(sums.flux), sums.moment_about(to_model.translation));
                (Tally { area: sums.area, flux, moment, lids: [0.0; 2] }, EVERYWHERE, Vec::new())
            }
        }))?;
        let links = task.collect(links.into_iter().map(|(pair, ends)| {
            let [low, high] = ends.map_or(EVERYWHERE, |ends| span(&ends.map(|end| back.transform_point3(end))));
            // A stretch may run along several cells, and the link is to one of them.
            let other = nodes[pair[1]].1;
            (pair, [low.max(other[0]), high.min(other[1])])
        }))?;
        Ok(Self { nodes, links, to_model, tolerance })
    }

    /// The places where components merge as one side of a slab moves outward, in order.
    pub fn merges(&self, slab: Span, end: usize, task: &Task) -> Result<Vec<f64>> {
        let (way, other) = (outward(end), 1 - end);
        // Each component's area, and where it starts.
        let mut parts: Vec<_> = self.nodes.iter().map(|(tally, span, _)| (tally.area, span[other] * way)).collect();
        let (mut sets, mut merges) = (Sets::new(parts.len()), Vec::new());
        for (step, (at, link)) in self.in_turn(&self.links, |link| link.1, slab, end).into_iter().enumerate() {
            task.check_at(step)?;
            let [a, b] = self.links[link].0.map(|node| sets.root(node));
            if a != b {
                let is_merge = at > slab[end] * way && parts[a].1.max(parts[b].1) < at - self.tolerance;
                merges.extend(is_merge.then_some((parts[a].0.min(parts[b].0), at)));
                parts[a.max(b)] = (parts[a].0 + parts[b].0, parts[a].1.min(parts[b].1));
                sets.join(a, b);
            }
        }
        merges.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut places = Vec::<f64>::new();
        for (_, at) in merges {
            if places.len() < PLACES && places.iter().all(|known| (known - at).abs() > 0.25 * self.tolerance) {
                places.push(at);
            }
        }
        places.sort_by(f64::total_cmp);
        Ok(places.into_iter().map(|at| at * way).collect())
    }

    /// The components that enclose air, with one side of a slab at each of some places in turn. What is flush with a side
    /// is left out.
    pub fn spaces(&self, mut slab: Span, end: usize, places: &[f64], task: &Task) -> Result<Vec<Vec<Tally>>> {
        let mut links = self.in_turn(&self.links, |link| link.1, slab, end).into_iter().peekable();
        let mut nodes = self.in_turn(&self.nodes, |node| node.1, slab, end).into_iter().peekable();
        // The nodes that the side passes through, and by their roots the sums of those that it has left behind.
        let (mut sets, mut crossed, mut passed) = (Sets::new(self.nodes.len()), Vec::new(), BTreeMap::new());
        let sweep = |&place: &f64| {
            task.check()?;
            slab[end] = place;
            let inner = [slab[0] + 0.5 * self.tolerance, slab[1] - 0.5 * self.tolerance];
            let is_met = |&(start, _): &(f64, usize)| start < inner[end] * outward(end);
            while let Some((_, link)) = links.next_if(is_met) {
                sets.join(self.links[link].0[0], self.links[link].0[1]);
            }
            crossed.extend(std::iter::from_fn(|| nodes.next_if(is_met)).map(|(_, node)| node));
            let mut add =
                |sums: &mut BTreeMap<usize, Tally>, node, own| sums.entry(sets.root(node)).or_default().add(&own);
            std::mem::take(&mut passed).into_iter().for_each(|(root, tally)| add(&mut passed, root, tally));
            let tally = |node: usize| match &self.nodes[node] {
                (whole, span, corners) if corners.is_empty() || (inner[0] < span[0] && span[1] < inner[1]) => *whole,
                (.., corners) => Tally::within(corners, inner),
            };
            let is_passed = |&mut node: &mut usize| {
                let (_, span, corners) = &self.nodes[node];
                corners.is_empty() || (inner[end] - span[end]) * outward(end) > 0.0
            };
            crossed.extract_if(.., is_passed).for_each(|node| add(&mut passed, node, tally(node)));
            let mut all = passed.clone();
            crossed.iter().for_each(|&node| add(&mut all, node, tally(node)));
            Ok(all.into_values().filter(|tally| tally.volume() > 0.0).collect())
        };
        places.iter().map(sweep).collect()
    }

    /// The position of the model's tip at one end, unless that is within a slab.
    pub fn tip(&self, slab: Span, end: usize) -> f64 {
        let tips = self.nodes.iter().map(|(_, span, _)| span[end] * outward(end)).filter(|tip| tip.is_finite());
        tips.fold(slab[end] * outward(end), f64::max) * outward(end)
    }

    /// Where plates stop at a position and look out of one end: points in the model's coordinates, each with a weight.
    /// They are on the plates' cut faces, or on the borders of sheets.
    pub fn plate_ends(&self, at: f64, end: usize) -> Vec<(f64, DVec3)> {
        let is_there = |position: f64| (position - at).abs() <= self.tolerance;
        let faces = self.nodes.iter().filter(|(tally, span, _)| {
            is_there(span[1 - end]) && tally.flux.z * outward(end) > LYING_COSINE * tally.area
        });
        let faces = faces.map(|(tally, _, corners)| (tally.area, corners.iter().sum::<DVec3>() / corners.len() as f64));
        let pairs = self.links.iter().filter(|(_, span)| span.iter().copied().all(is_there));
        let pairs = pairs.map(|(pair, _)| pair.map(|node| &self.nodes[node]));
        let backs = pairs.filter(|[a, b]| a.0.flux.dot(b.0.flux) < -LYING_COSINE * a.0.area * b.0.area);
        let borders = backs.flat_map(|[own, _]| edges(&own.2)).filter(|(a, b)| is_there(a.z) && is_there(b.z));
        let borders = borders.map(|(a, b)| (a.distance(b) * self.tolerance, a.midpoint(b)));
        faces.chain(borders).map(|(weight, point)| (weight, self.to_model.transform_point3(point))).collect()
    }

    /// The numbers of the items that one side of a slab comes to as it moves outward, in that order, and how far out.
    fn in_turn<T>(&self, items: &[T], span: impl Fn(&T) -> Span, slab: Span, end: usize) -> Vec<(f64, usize)> {
        let (way, other) = (outward(end), 1 - end);
        let spans = items.iter().map(span).enumerate();
        let spans = spans.filter(|(_, span)| (span[end] - slab[other]) * way > 0.5 * self.tolerance);
        let mut starts = Vec::from_iter(spans.map(|(item, span)| ((span[other] * way).max(slab[other] * way), item)));
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        starts
    }
}
