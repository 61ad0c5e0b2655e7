//! Closed meshes that know which of their faces may rest on another part.

use std::ops::Range;

use glam::DVec3;

use super::curve::bounds;
use super::facets::{Boxes, Facets, Hit, around_line};
use super::polygon::sides;
use super::sheet::Sheet;
use crate::error::Result;
use crate::io::ocx::limits::{MAX_LENGTH, claim_vertices, flaw};
use crate::work::Task;

/// A narrow face that is welded to whatever it stands on: a plate's edge, or a bar's foot or end.
pub struct Bearing {
    pub triangles: Range<usize>,
    /// The way in which the weld runs. It is zero for an edge that is sewn to its neighbour, and so has to stay.
    pub along: DVec3,
}

/// A solid in the making. Its triangles face outward.
#[derive(Default)]
pub struct Draft {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    /// In the order of their triangles.
    pub bearings: Vec<Bearing>,
}

impl Draft {
    /// What lies between two distances from a sheet.
    pub fn thicken(sheet: &Sheet, [low, high]: [f64; 2]) -> Self {
        let layer =
            |height| sheet.points.iter().zip(&sheet.directors).map(move |(point, director)| point + director * height);
        let (mut draft, above) = (Self::default(), sheet.points.len() as u32);
        draft.vertices.extend(layer(low).chain(layer(high)));
        draft
            .triangles
            .extend(sheet.triangles.iter().flat_map(|&[a, b, c]| [[c, b, a], [a + above, b + above, c + above]]));
        for (index, &[a, b]) in sheet.rim.iter().enumerate() {
            let [a_low, b_low, a_high, b_high] = [a, b, a + above, b + above].map(|at| draft.vertices[at as usize]);
            // An edge that is twisted is folded outward, so that it leaves no gap to the same edge of a neighbour.
            let triangles = match (b_low - a_low).cross(b_high - a_low).dot(a_high - a_low) <= 0.0 {
                true => [[a, b, b + above], [a, b + above, a + above]],
                false => [[a, b, a + above], [b, b + above, a + above]],
            };
            let along = sheet.points[b as usize] - sheet.points[a as usize];
            draft.add_bearing(triangles, if sheet.sewn.contains(&index) { DVec3::ZERO } else { along });
        }
        draft
    }

    pub fn add_bearing(&mut self, triangles: impl IntoIterator<Item = [u32; 3]>, along: DVec3) {
        let first = self.triangles.len();
        self.triangles.extend(triangles);
        self.bearings.push(Bearing { triangles: first..self.triangles.len(), along });
    }

    /// Takes in another solid, as a further shell.
    pub fn append(&mut self, other: Self) {
        let (vertices, triangles) = (self.vertices.len() as u32, self.triangles.len());
        self.vertices.extend(other.vertices);
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|index| vertices + index)));
        self.bearings.extend(other.bearings.into_iter().map(|Bearing { triangles: range, along }| Bearing {
            triangles: triangles + range.start..triangles + range.end,
            along,
        }));
    }

    pub fn finish(self, task: &Task) -> Result<Solid> {
        let _memory = claim_vertices(self.vertices.len(), task)?;
        if self.triangles.is_empty()
            || !self.vertices.iter().all(|vertex| vertex.abs().cmple(DVec3::splat(2.0 * MAX_LENGTH)).all())
        {
            return Err(flaw("its dimensions give no shape"));
        }
        Ok(Solid { facets: Facets::new(self.vertices, self.triangles), bearings: self.bearings })
    }
}

pub struct Solid {
    pub facets: Facets,
    pub bearings: Vec<Bearing>,
}

impl Solid {
    pub fn bytes(&self) -> usize {
        self.facets.bytes() + size_of_val(&self.bearings[..])
    }

    pub fn is_bearing(&self, facet: usize) -> bool {
        let next = self.bearings.partition_point(|bearing| bearing.triangles.end <= facet);
        self.bearings.get(next).is_some_and(|bearing| bearing.triangles.contains(&facet))
    }
}

/// Numbered solids that can be found by position.
pub struct Structure<'a> {
    solids: Vec<Option<&'a Solid>>,
    boxes: Boxes,
}

impl<'a> Structure<'a> {
    pub fn new(solids: Vec<Option<&'a Solid>>) -> Self {
        let placed = solids.iter().enumerate().filter_map(|(number, solid)| Some((number, (*solid)?)));
        let boxes = Boxes::new(placed.map(|(number, solid)| (number, bounds(solid.facets.vertices.iter().copied()))));
        Self { solids, boxes }
    }

    /// The facets whose boxes touch a box, each after its solid's number and its solid.
    pub fn touching(&self, bounds: [DVec3; 2]) -> impl Iterator<Item = (usize, &'a Solid, usize)> {
        let solids = self.boxes.touching(bounds).filter_map(|number| Some((number, self.solids[number]?)));
        solids.flat_map(move |(number, solid)| solid.facets.touching(bounds).map(move |facet| (number, solid, facet)))
    }

    /// Whether a solid crosses, or comes within `margin` of, one whose number is `chosen`. Its edges are searched in steps.
    pub fn meets(&self, solid: &Facets, chosen: impl Fn(usize) -> bool, margin: f64, task: &Task) -> Result<bool> {
        const STEP: f64 = 0.1;
        const MOST_STEPS: f64 = 200.0;
        for facet in 0..solid.triangles.len() {
            for (a, b) in sides(&solid.corners(facet)) {
                task.check()?;
                let (way, length) = (b - a).normalize_and_length();
                let [low, high] = bounds([a, b]);
                let steps = (length / STEP).ceil().clamp(1.0, MOST_STEPS);
                let points = || (0..steps as usize).map(|step| a.lerp(b, step as f64 / steps));
                let is_met = |(number, other, facet): (usize, &Solid, usize)| {
                    chosen(number)
                        && (other.facets.crossing(facet, a.midpoint(b), way, length / 2.0).is_some()
                            || points().any(|point| other.facets.nearest_on(facet, point).distance <= margin))
                };
                if self.touching([low - margin, high + margin]).any(is_met) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Where a line meets faces that are not bearings, within `range` either way: the solid's number, the place and
    /// the normal.
    pub fn crossings(&self, point: DVec3, direction: DVec3, range: f64) -> impl Iterator<Item = (usize, Hit, DVec3)> {
        self.touching(around_line(point, direction, range)).filter_map(move |(number, solid, facet)| {
            let hit = solid.facets.crossing(facet, point, direction, range).filter(|_| !solid.is_bearing(facet))?;
            Some((number, hit, solid.facets.normal(facet)))
        })
    }
}
