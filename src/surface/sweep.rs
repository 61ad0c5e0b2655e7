//! What a probe's square runs into as it is swept along a stretch.
//!
//! All is in the stretch's frame: `x` runs along it, `y` into its cell, and `z` along the cell's normal.

use glam::DVec3;

use crate::clip::{Neighbour, Rule};
use crate::geometry::polygon::widen;
use crate::geometry::{Aabb, Frame, Mapped, edges};
use crate::margins::{CLOSING_COSINE, LYING_COSINE, MEETING_COSINE, PROBE_OF_MARGIN};
use crate::mesh::{Body, Form};

/// The sides of the square, in the order in which the probe takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Leg {
    /// From the cell into the air.
    Up,
    /// Across the stretch.
    Over,
    Down,
    /// Back across the stretch, below the cell.
    Under,
    /// Up to the cell from behind.
    Back,
}

/// A segment in which a facet is met.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    /// The number of its body among the neighbours, unless that is the target.
    pub neighbour: Option<usize>,
    pub facet: usize,
    pub normal: DVec3,
    pub leg: Leg,
    /// The vertices at its ends, if it is an edge of the facet.
    pub rim: Option<[u32; 2]>,
    /// In the order of their places along the stretch.
    pub ends: [DVec3; 2],
}

impl Hit {
    pub fn covers(&self, place: f64) -> bool {
        self.ends[0].x <= place && place <= self.ends[1].x
    }

    /// Its point at a place along the stretch.
    pub fn at(&self, place: f64) -> DVec3 {
        let [a, b] = self.ends;
        if a.x < b.x { a.lerp(b, (place - a.x) / (b.x - a.x)) } else { a }
    }

    /// How far a probe of some radius has come when it gets there.
    pub fn way(&self, place: f64, radius: f64) -> f64 {
        let at = self.at(place);
        2.0 * radius * f64::from(self.leg as u8)
            + match self.leg {
                Leg::Up | Leg::Back => at.z,
                Leg::Over => -at.y,
                Leg::Down => -at.z,
                Leg::Under => at.y,
            }
    }
}

#[derive(Debug, Default)]
pub(super) struct Sweep {
    pub radius: f64,
    /// The faces that the probe runs into from the front.
    pub hits: Vec<Hit>,
    /// What closes in on the stretch from within the cell's side: walls that face it, faces that cover it, and rims of
    /// its own face.
    pub walls: Vec<Hit>,
    length: f64,
    /// The height at which the probe starts, above all that lies flush with the cell.
    floor: f64,
    least: f64,
    all_round: bool,
    /// What is looked at along the stretch.
    span: [f64; 2],
    near: Vec<usize>,
    corners: Vec<DVec3>,
}

impl Sweep {
    /// Starts over. Lengths up to `least` are rounding. If it looks `all_round`, it also finds the walls, and what lies
    /// within a radius of the stretch's ends.
    pub fn begin(&mut self, length: f64, radius: f64, floor: f64, least: f64, all_round: bool) {
        (self.length, self.radius, self.floor, self.least, self.all_round) = (length, radius, floor, least, all_round);
        self.span = if all_round { [-radius, length + radius] } else { [0.0, length] };
        self.hits.clear();
        self.walls.clear();
    }

    /// Whether a hit runs along all of the stretch.
    pub fn spans_all(&self, hit: &Hit) -> bool {
        hit.ends[0].x <= self.least && hit.ends[1].x >= self.length - self.least
    }

    /// Adds what is met of the target's own body, or of the neighbour with some number.
    pub fn add(&mut self, body: &Body, neighbour: Option<(usize, &Neighbour)>, frame: &Frame) {
        let (map, rule) =
            (neighbour.and_then(|(_, other)| other.map.as_ref()), neighbour.map(|(_, other)| &other.rule));
        let neighbour = neighbour.map(|(number, _)| number);
        let (frame, radius) = (frame.mapped(map), self.radius);
        let (along, mut near) = (frame.u * self.length, std::mem::take(&mut self.near));
        // The least and the greatest height over a facet's plane of all that the square sweeps.
        let heights = |facet: usize| {
            let plane = &body.facets[facet].plane;
            let (start, rise) = (plane.height(frame.origin), plane.normal.dot(along));
            (start + rise.min(0.0) - DIAGONAL * radius, start + rise.max(0.0) + DIAGONAL * radius)
        };
        near.clear();
        if body.form == Form::Convex {
            for facet in 0..body.facets.len() {
                match heights(facet) {
                    (0.0.., _) => return self.near = near,
                    (_, 0.0..) => near.push(facet),
                    _ => {}
                }
            }
        } else {
            let (end, spread) = (frame.origin + along, DIAGONAL * radius);
            let bounds = Aabb { min: frame.origin.min(end) - spread, max: frame.origin.max(end) + spread };
            body.tree
                .for_each_in(&bounds, |facet| near.extend(matches!(heights(facet), (..0.0, 0.0..)).then_some(facet)));
        }
        for &facet in &near {
            let normal = frame.components(body.facets[facet].plane.normal);
            self.corners.clear();
            self.corners.extend(body.points(&body.facets[facet]).map(|point| frame.project(point)));
            let (first, last) = self.corners.iter().map(|corner| corner.x).fold((f64::MAX, f64::MIN), widen);
            if first < self.span[1] - self.least && last > self.span[0] + self.least {
                self.add_facet(
                    Hit { neighbour, facet, normal, leg: Leg::Up, rim: None, ends: [DVec3::ZERO; 2] },
                    body,
                    rule,
                );
            }
        }
        self.near = near;
    }

    /// Adds the hits and the walls of the facet whose corners are at hand.
    fn add_facet(&mut self, hit: Hit, body: &Body, rule: Option<&Rule>) {
        let (radius, floor, normal) = (self.radius, self.floor, hit.normal);
        // The legs overlap a little, so that no face slips through at a corner of the square.
        let far = radius * PROBE_OF_MARGIN;
        if normal.z < -MEETING_COSINE {
            let section = self.section(Y, radius);
            self.meet(Hit { leg: Leg::Up, ..hit }, section, Z, [floor, far]);
            self.meet(Hit { leg: Leg::Back, ..hit }, section, Z, [-far, floor]);
        } else if normal.z > MEETING_COSINE {
            self.meet(Hit { leg: Leg::Down, ..hit }, self.section(Y, -radius), Z, [-far, far]);
        }
        if normal.y > MEETING_COSINE {
            self.meet(Hit { leg: Leg::Over, ..hit }, self.section(Z, radius), Y, [-far, far]);
        } else if normal.y < -MEETING_COSINE {
            self.meet(Hit { leg: Leg::Under, ..hit }, self.section(Z, -radius), Y, [-far, far]);
        }
        if !self.all_round {
            self.hits.retain(|hit| hit.ends[1].x - hit.ends[0].x > self.least);
        } else if normal.z < LYING_COSINE {
            if normal.y < -CLOSING_COSINE {
                self.close_in(hit, self.section(Z, floor));
                self.close_in(Hit { leg: Leg::Over, ..hit }, self.section(Z, radius));
            }
        } else if let Some(rule) = rule {
            // A face that lies flat on the cell has no wall that the probe could meet, so its cover counts as one.
            let hiding = rule.face_heights(normal.z).map(|heights| [heights.low, heights.high]);
            let cover = hiding.and_then(|heights| clipped(self.section(Y, radius / PROBE_OF_MARGIN)?, Z, heights));
            self.close_in(hit, cover);
        } else {
            for (side, &across) in body.across(&body.facets[hit.facet]).iter().enumerate() {
                let [a, b] = [self.corners[side], *self.corners.get(side + 1).unwrap_or(&self.corners[0])];
                if a.x - b.x > LYING_COSINE * a.distance(b) && !body.is_smooth(hit.facet, across as usize) {
                    let rim = Some(body.side(&body.facets[hit.facet], side));
                    self.close_in(Hit { rim, ..hit }, clipped([a, b], Z, [-radius, radius]));
                }
            }
        }
    }

    fn meet(&mut self, hit: Hit, section: Option<[DVec3; 2]>, axis: usize, range: [f64; 2]) {
        let ends = section.and_then(|ends| clipped(ends, axis, range)).and_then(|ends| clipped(ends, X, self.span));
        self.hits.extend(ends.map(|ends| Hit { ends, ..hit }));
    }

    fn close_in(&mut self, hit: Hit, line: Option<[DVec3; 2]>) {
        let ends =
            line.and_then(|ends| clipped(ends, Y, [0.0, self.radius])).and_then(|ends| clipped(ends, X, self.span));
        self.walls.extend(ends.map(|ends| Hit { ends, ..hit }));
    }

    /// The segment in which the facet at hand has some value along an axis.
    #[inline]
    fn section(&self, axis: usize, value: f64) -> Option<[DVec3; 2]> {
        let crosses = |(a, b): &(DVec3, DVec3)| (a[axis] > value) != (b[axis] > value);
        let mut crossings =
            edges(&self.corners).filter(crosses).map(|(a, b)| a + (b - a) * ((value - a[axis]) / (b[axis] - a[axis])));
        Some([crossings.next()?, crossings.next()?])
    }
}

/// No point of the square, nor of what lies within a radius of its ends, is farther from the stretch, in radii.
const DIAGONAL: f64 = 1.75;

const X: usize = 0;
const Y: usize = 1;
const Z: usize = 2;

/// The part of a segment that is within a range along an axis, with its ends in order along that axis.
#[inline]
fn clipped([a, b]: [DVec3; 2], axis: usize, [low, high]: [f64; 2]) -> Option<[DVec3; 2]> {
    let [a, b] = if a[axis] <= b[axis] { [a, b] } else { [b, a] };
    let at = |value: f64| a + (b - a) * ((value - a[axis]) / (b[axis] - a[axis]));
    (a[axis] <= high && b[axis] >= low)
        .then(|| [if a[axis] < low { at(low) } else { a }, if b[axis] > high { at(high) } else { b }])
}
