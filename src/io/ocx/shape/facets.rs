//! Triangles that can be found by position.

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::curve::{bounds, share_along};
use super::polygon::sides;

/// Numbered boxes in an R-tree.
pub struct Boxes(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

impl Boxes {
    /// About how much memory a box takes, with its share of the tree.
    const BYTES_EACH: usize = 128;

    pub fn new(boxes: impl Iterator<Item = (usize, [DVec3; 2])>) -> Self {
        Self(RTree::bulk_load(boxes.map(entry).collect()))
    }

    pub fn insert(&mut self, number: usize, bounds: [DVec3; 2]) {
        self.0.insert(entry((number, bounds)));
    }

    /// The numbers of the boxes that touch a box.
    pub fn touching(&self, [low, high]: [DVec3; 2]) -> impl Iterator<Item = usize> + use<'_> {
        self.0.locate_in_envelope_intersecting(AABB::from_corners(low.into(), high.into())).map(|entry| entry.data)
    }
}

fn entry((number, [low, high]): (usize, [DVec3; 2])) -> GeomWithData<Rectangle<[f64; 3]>, usize> {
    GeomWithData::new(Rectangle::from_corners(low.into(), high.into()), number)
}

/// A mesh with finite vertices.
pub struct Facets {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    boxes: Boxes,
}

/// A point on a facet.
#[derive(Clone, Copy)]
pub struct Hit {
    pub facet: usize,
    pub point: DVec3,
    /// How far it is from where the search began. Along a line, it has a sign.
    pub distance: f64,
}

impl Facets {
    /// Triangles without area are kept, but never found.
    pub fn new(vertices: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        let corners = triangles.iter().map(|triangle| triangle.map(|index| vertices[index as usize])).enumerate();
        let sound = corners.filter(|(_, [a, b, c])| (b - a).cross(c - a).length() > 1e-14);
        let boxes = Boxes::new(sound.map(|(facet, corners)| (facet, bounds(corners))));
        Self { vertices, triangles, boxes }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.vertices[..]) + self.triangles.len() * (size_of::<[u32; 3]>() + Boxes::BYTES_EACH)
    }

    pub fn corners(&self, facet: usize) -> [DVec3; 3] {
        self.triangles[facet].map(|index| self.vertices[index as usize])
    }

    /// The facet's normal, as long as its area is large.
    pub fn vector_area(&self, facet: usize) -> DVec3 {
        let [a, b, c] = self.corners(facet);
        (b - a).cross(c - a) / 2.0
    }

    pub fn normal(&self, facet: usize) -> DVec3 {
        self.vector_area(facet).normalize_or_zero()
    }

    /// What the facets enclose.
    pub fn volume(&self) -> f64 {
        let cone = |facet| (self.corners(facet)[0] - self.vertices[0]).dot(self.vector_area(facet)) / 3.0;
        (0..self.triangles.len()).map(cone).sum()
    }

    /// The share of each corner in the point of the facet's plane that is nearest to `point`.
    pub fn weights(&self, facet: usize, point: DVec3) -> DVec3 {
        let ([a, b, c], area) = (self.corners(facet).map(|corner| corner - point), self.vector_area(facet));
        DVec3::new(b.cross(c).dot(area), c.cross(a).dot(area), a.cross(b).dot(area)) / (2.0 * area.length_squared())
    }

    /// The facets whose boxes touch a box.
    pub fn touching(&self, bounds: [DVec3; 2]) -> impl Iterator<Item = usize> + use<'_> {
        self.boxes.touching(bounds)
    }

    /// Where the line through `point` meets a facet, if it is within `range` either way.
    pub fn crossing(&self, facet: usize, point: DVec3, direction: DVec3, range: f64) -> Option<Hit> {
        let area = self.vector_area(facet);
        let distance = (self.corners(facet)[0] - point).dot(area) / direction.dot(area);
        let point = point + direction * distance;
        let met = distance.abs() <= range && self.weights(facet, point).min_element() >= -1e-9;
        met.then_some(Hit { facet, point, distance })
    }

    /// Every [`crossing`](Self::crossing) of a line.
    pub fn crossings(&self, point: DVec3, direction: DVec3, range: f64) -> impl Iterator<Item = Hit> {
        let near = self.touching(around_line(point, direction, range));
        near.filter_map(move |facet| self.crossing(facet, point, direction, range))
    }

    /// The nearest point on any facet.
    pub fn nearest(&self, point: DVec3) -> Option<Hit> {
        let mut best: Option<Hit> = None;
        for (entry, squared) in self.boxes.0.nearest_neighbor_iter_with_distance_2(point.into()) {
            if best.is_some_and(|best| best.distance.powi(2) <= squared) {
                break;
            }
            let hit = self.nearest_on(entry.data, point);
            best = best.filter(|best| best.distance <= hit.distance).or(Some(hit));
        }
        best
    }

    pub fn nearest_on(&self, facet: usize, from: DVec3) -> Hit {
        let (corners, weights) = (self.corners(facet), self.weights(facet, from));
        let point = if weights.min_element() >= 0.0 {
            from - (from - corners[0]).project_onto(self.vector_area(facet))
        } else {
            let on_sides = sides(&corners).map(|(a, b)| a.lerp(b, share_along(from, a, b)));
            on_sides.min_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from))).unwrap_or(from)
        };
        Hit { facet, point, distance: point.distance(from) }
    }
}

/// The box around a line that runs `range` either way from a point.
pub fn around_line(point: DVec3, direction: DVec3, range: f64) -> [DVec3; 2] {
    let half = direction.abs() * range + 1e-9;
    [point - half, point + half]
}
