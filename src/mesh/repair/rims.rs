//! The rims of a shell's holes, and which of them lie within others in one plane.

use glam::DVec3;

use super::{HalfEdge, NONE, Shell};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Plane, turns_about_axis, vector_area};
use crate::work::Task;

/// A loop of the border that passes no vertex twice.
#[derive(Debug)]
pub(super) struct Rim {
    /// In the order that a patch has to run in, which is against each of them.
    pub edges: Vec<HalfEdge>,
    /// Where each of them starts.
    pub points: Vec<DVec3>,
    /// The vector area of its patch.
    pub area: DVec3,
    pub extent: Extent,
}

/// How far some points spread, measured alike in any pose and order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub centre: DVec3,
    /// Twice the greatest distance from the centre.
    pub size: f64,
    /// The distance between the two planes across a normal that have all points between them.
    pub thickness: f64,
}

impl Extent {
    pub fn of(points: &[DVec3], normal: DVec3) -> Self {
        let centre = points[0] + points.iter().map(|&point| point - points[0]).sum::<DVec3>() / points.len() as f64;
        let (mut size, mut low, mut high) = (0.0f64, 0.0f64, 0.0f64);
        for offset in points.iter().map(|&point| point - centre) {
            (size, low, high) =
                (size.max(2.0 * offset.length()), low.min(offset.dot(normal)), high.max(offset.dot(normal)));
        }
        Self { centre, size, thickness: high - low }
    }
}

impl Shell {
    /// The rims of the border. Each follows the faces around its vertices, and is cut where holes touch.
    pub(super) fn rims(&self, task: &Task) -> Result<Vec<Rim>> {
        let (mut rims, mut places) = (Vec::new(), vec![NONE; self.vertices.len()]);
        let mut passed = vec![[false; 3]; self.faces.len()];
        for &first in &self.border {
            let (mut path, mut edge) = (Vec::<HalfEdge>::new(), first);
            while !std::mem::replace(&mut passed[edge.face()][edge.side()], true) {
                task.check()?;
                let [from, to] = self.ends(edge);
                places[from as usize] = path.len() as u32;
                path.push(edge);
                let place = places[to as usize] as usize;
                if path.get(place).is_some_and(|&earlier| self.start(earlier) == to) {
                    rims.push(self.rim(path.drain(place..).rev().collect()));
                }
                edge = edge.next();
                while let Some(twin) = self.twin(edge) {
                    edge = twin.next();
                }
            }
        }
        Ok(rims)
    }

    /// It begins at the point farthest from its centre, so that its patch does not depend on where it was entered.
    fn rim(&self, mut edges: Vec<HalfEdge>) -> Rim {
        let mut points: Vec<DVec3> = edges.iter().map(|&edge| self.point(self.start(edge))).collect();
        let area = vector_area(points.iter().copied());
        let extent = Extent::of(&points, area.normalize_or_zero());
        let distance = |index: usize| points[index].distance_squared(extent.centre);
        let first = (0..points.len()).max_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        edges.rotate_left(first);
        points.rotate_left(first);
        Rim { edges, points, area, extent }
    }
}

impl Rim {
    /// Whether another rim lies inside this one, in its plane, and runs the other way.
    fn surrounds(&self, other: &Self, flush: f64) -> bool {
        let plane = Plane::through(self.extent.centre, self.area.normalize_or_zero());
        let axis = self.area.abs().max_position();
        self.area.dot(other.area) < 0.0
            && self.area.length() > other.area.length()
            && other.points.iter().all(|&point| plane.height(point).abs() <= flush + self.extent.thickness)
            && turns_about_axis(self.points.iter().copied(), other.points[0], axis) != 0
    }
}

/// For each rim that `is_flat`, the others that are holes in its patch, as a tube's bore is in its end.
pub(super) fn islands(
    rims: &[Rim],
    is_flat: impl Fn(&Rim) -> bool,
    flush: f64,
    task: &Task,
) -> Result<Vec<Vec<usize>>> {
    let mut islands = vec![Vec::new(); rims.len()];
    let mut flat: Vec<usize> = (0..rims.len()).filter(|&rim| is_flat(&rims[rim])).collect();
    if flat.len() < 2 {
        return Ok(islands);
    }
    flat.sort_by(|&a, &b| rims[b].area.length_squared().total_cmp(&rims[a].area.length_squared()));
    let bounds = |place: usize| Aabb::around(rims[flat[place]].points.iter().copied()).padded(flush);
    let (tree, mut is_island) = (Bvh::build(flat.len(), bounds, task)?, vec![false; flat.len()]);
    for (place, &inner) in flat.iter().enumerate() {
        task.check()?;
        let mut smallest = None;
        tree.for_each_in(&bounds(place), |outer| {
            if Some(outer) > smallest && rims[flat[outer]].surrounds(&rims[inner], flush) {
                smallest = Some(outer);
            }
        });
        if let Some(outer) = smallest.filter(|&outer| !is_island[outer]) {
            is_island[place] = true;
            islands[flat[outer]].push(inner);
        }
    }
    Ok(islands)
}
