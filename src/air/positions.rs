//! Finding the positions of ends.
//!
//! A slab of the surface's network falls into components, and each that faces inward encloses air: its volume follows
//! from the divergence theorem, with the slab's sides as lids. As a side moves out from the core of the model, that
//! volume grows until two components merge, as they do where a plate ends. A union-find over the links, in the order in
//! which the side comes to them, gives those places. The best of them is the end.

use glam::{DAffine3, DVec3};

use super::ends::Ends;
use super::obstacles::tolerance;
use super::sight::look;
use crate::error::Result;
use crate::geometry::polygon::{clip, widen};
use crate::geometry::{Ray, Sets, edges, vector_area};
use crate::margins::air::{END_DEPTH, END_DEPTH_OF_LENGTH, SAME_AIR, STAGGER, STAGGER_OF_LENGTH, STAGGERED_SECTION};
use crate::margins::{CLOSED_SURFACE, LYING_COSINE};
use crate::scene::{Instance, World};
use crate::surface::{Network, Node, PaintedSurface};
use crate::work::Task;

/// At most so many places are tried for each end: those where the largest components merge.
const PLACES: usize = 48;

/// From one position to a higher one.
type Span = [f64; 2];
const EVERYWHERE: Span = [f64::NEG_INFINITY, f64::INFINITY];

/// Where an end is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub at: f64,
    /// Whether it encloses any air. If not, it is at the tip of the model.
    pub is_open: bool,
}

/// The positions of ends, as they are given or found. The model has a body, and `metre` is in its unit.
pub(super) fn find(
    ends: &Ends,
    surface: &PaintedSurface,
    metre: f64,
    world: &World,
    task: &Task,
) -> Result<[Position; 2]> {
    let given = |at| Position { at, is_open: true };
    if let Some((low, high)) = ends.low.zip(ends.high) {
        return Ok([low, high].map(given));
    }
    let (model, back) = (ends.bounds(world), ends.turn().inverse());
    let [low, high] = [ends.low.unwrap_or(model.min.z), ends.high.unwrap_or(model.max.z)];
    let length = (high.min(model.max.z) - low.max(model.min.z)).max(0.0);
    let depth = (length * END_DEPTH_OF_LENGTH).min(END_DEPTH * metre);
    let core = [ends.low.unwrap_or(low + depth), ends.high.unwrap_or(high - depth)];
    let is_cut = |instance: &Instance| {
        let own = instance.oriented_bounds().bounds_under(Some(&back));
        own.min.z <= core[0] || own.max.z >= core[1]
    };
    let to_model = ends.turn() * DAffine3::from_translation(model.centre().with_z(0.0));
    let slabs = Slabs::new(surface.network(is_cut, world, task)?, to_model, tolerance(world), task)?;
    let stagger = (length * STAGGER_OF_LENGTH).min(STAGGER * metre);
    let search = |slab: Span, end: usize| slabs.search(slab, end, stagger, (surface, world), task);
    let high = ends.high.map_or_else(|| search(core, 1), |at| Ok(given(at)))?;
    let top = if high.is_open { high.at } else { f64::INFINITY };
    Ok([ends.low.map_or_else(|| search([core[0], top], 0), |at| Ok(given(at)))?, high])
}

/// What some nodes add up to within a slab.
#[derive(Clone, Copy, Default)]
struct Tally {
    area: f64,
    /// The sum of the vector areas, and of each times its offset from the origin.
    flux: DVec3,
    moment: f64,
    /// The area that they enclose in each side of the slab.
    lids: [f64; 2],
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

    fn volume(&self) -> f64 {
        if self.flux.length() <= self.area * CLOSED_SURFACE { -self.moment / 3.0 } else { 0.0 }
    }
}

/// The way along the axis that the low end, 0, or the high end, 1, looks.
fn outward(end: usize) -> f64 {
    [-1.0, 1.0][end]
}

/// A network in coordinates whose z is the position along the axis.
struct Slabs {
    /// Each with its corners, of which a region has none.
    nodes: Vec<(Tally, Span, Vec<DVec3>)>,
    links: Vec<([usize; 2], Span)>,
    to_model: DAffine3,
    tolerance: f64,
}

impl Slabs {
    fn new(Network { nodes, links }: Network, to_model: DAffine3, tolerance: f64, task: &Task) -> Result<Self> {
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

    /// The best position for one side of a slab, as that moves outward.
    fn search(
        &self,
        slab: Span,
        end: usize,
        stagger: f64,
        (surface, world): (&PaintedSurface, &World),
        task: &Task,
    ) -> Result<Position> {
        let way = outward(end);
        let tips = self.nodes.iter().map(|(_, span, _)| span[end] * way).filter(|tip| tip.is_finite());
        let closed = Position { at: tips.fold(slab[end] * way, f64::max) * way, is_open: false };
        let mut places = self.merges(slab, end, task)?;
        places.insert(0, way * f64::INFINITY);
        let spaces = task.map(places.len(), |index| {
            let mut slab = slab;
            slab[end] = places[index];
            self.spaces(slab, task)
        })?;
        let volumes: Vec<f64> = spaces.iter().map(|spaces| spaces.iter().map(Tally::volume).sum()).collect();
        let most = volumes.iter().copied().fold(0.0, f64::max);
        let Some(best @ 1..) = volumes.iter().position(|&volume| volume >= most * (1.0 - SAME_AIR)) else {
            return Ok(closed);
        };
        let least = STAGGERED_SECTION * spaces[best].iter().map(|space| space.lids[end]).sum::<f64>();
        let count = |index: usize| spaces[index].iter().filter(|space| space.lids[end] > least).count();
        let mut chosen = best;
        for index in best + 1..places.len() {
            let short = (places[best] - places[index]) * way;
            // The rim of a hole looks at the hole's far side, and the end of a plate looks past the plane.
            let is_free = |ray: Ray| look(&ray, surface, world).1 >= short - 2.0 * self.tolerance;
            if short <= stagger && count(index) > count(chosen) && self.lookout(places[index], end).is_none_or(is_free)
            {
                chosen = index;
            }
        }
        Ok(Position { at: places[chosen], is_open: true })
    }

    /// The places where components merge as one side of a slab moves outward, from the outermost in.
    fn merges(&self, slab: Span, end: usize, task: &Task) -> Result<Vec<f64>> {
        let (way, other) = (outward(end), 1 - end);
        let links = self.links.iter().filter(|(_, span)| (span[end] - slab[other]) * way > self.tolerance);
        let mut links: Vec<(f64, [usize; 2])> = links.map(|&(pair, span)| (span[other] * way, pair)).collect();
        links.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Each component's area, and where it starts.
        let mut parts: Vec<_> = self.nodes.iter().map(|(tally, span, _)| (tally.area, span[other] * way)).collect();
        let (mut sets, mut merges) = (Sets::new(parts.len()), Vec::new());
        for (step, (at, pair)) in links.into_iter().enumerate() {
            task.check_at(step)?;
            let [a, b] = pair.map(|node| sets.root(node));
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
        places.sort_by(|a, b| b.total_cmp(a));
        Ok(places.into_iter().map(|at| at * way).collect())
    }

    /// The components that enclose air in a slab. What is flush with its sides is left out.
    fn spaces(&self, [low, high]: Span, task: &Task) -> Result<Vec<Tally>> {
        let [low, high] = [low + 0.5 * self.tolerance, high - 0.5 * self.tolerance];
        let meets = |span: &Span| span[0] < high && span[1] > low;
        let (mut sets, mut tallies) = (Sets::new(self.nodes.len()), Vec::new());
        self.links.iter().filter(|(_, span)| meets(span)).for_each(|&([a, b], _)| sets.join(a, b));
        let mut numbers = vec![usize::MAX; self.nodes.len()];
        for (node, (whole, span, corners)) in self.nodes.iter().enumerate().filter(|(_, node)| meets(&node.1)) {
            task.check_at(node)?;
            let number = &mut numbers[sets.root(node)];
            if *number == usize::MAX {
                *number = tallies.len();
                tallies.push(Tally::default());
            }
            let is_whole = corners.is_empty() || (low < span[0] && span[1] < high);
            tallies[*number].add(&if is_whole { *whole } else { Tally::within(corners, [low, high]) });
        }
        tallies.retain(|tally| tally.volume() > 0.0);
        Ok(tallies)
    }

    /// A ray along the axis from the largest cell that starts at a position, and looks out of one end.
    fn lookout(&self, at: f64, end: usize) -> Option<Ray> {
        let direction = DVec3::Z * outward(end);
        let cells = self.nodes.iter().filter(|(tally, span, _)| {
            (span[1 - end] - at).abs() <= self.tolerance && tally.flux.dot(direction) > LYING_COSINE * tally.area
        });
        let (.., corners) = cells.max_by(|a, b| a.0.area.total_cmp(&b.0.area))?;
        let start = corners.iter().sum::<DVec3>() / corners.len() as f64 + direction * self.tolerance;
        Some(Ray::new(start, direction).transformed(&self.to_model))
    }
}
