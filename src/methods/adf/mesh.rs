//! The edge, or rim, of what a mesh hides of a facet.
//!
//! The true rim is a set of segments, of which each cell keeps its own. They give the points where the rim crosses
//! the cell's sides, and its normals there. Dual contouring puts one vertex between those, on a corner if there is
//! one, and the true rim then shows how far off that is.

use std::ops::ControlFlow::{Break, Continue};

use glam::{DVec2, DVec3, Vec3A};

use super::patch::{Contour, Patch};
use crate::clip::{Mates, Mating, Neighbour};
use crate::error::Result;
use crate::field::contour::Fit;
use crate::geometry::polygon::Line;
use crate::geometry::{Aabb, Frame, Mapped, Plane, Prism, edges};
use crate::mesh::Form;
use crate::work::Task;

/// A cell may hold this many branches of contour that run straight through it: the two sides of a thin plate.
const STRAIGHT_BRANCHES: usize = 2;

/// Segments in a facet's plane. They include the whole edge of what a neighbour hides, and may include more.
#[derive(Clone, Debug, Default)]
pub(super) struct Rim(Vec<[DVec2; 2]>);

impl Rim {
    /// The rim around a patch with this frame.
    ///
    /// It has three parts: where the neighbour's surface enters the layer above the patch from the top; where surface
    /// that faces the same way as the patch ends or sinks below it; and where the surface of its `mates` ends.
    pub fn find(neighbour: &Neighbour, mates: &Mates, patch: &Patch, frame: &Frame, task: &Task) -> Result<Self> {
        let (body, rule, frame) = (neighbour.body, &neighbour.rule, frame.mapped(neighbour.map.as_ref()));
        let layer = if mates.list.is_empty() { rule.layer() } else { rule.mate_heights() };
        let worth_it = body.tree.is_slender() || layer.high > patch.length();
        let sides = if worth_it { frame.sides(&patch.corners, rule.precision.noise) } else { Vec::new() };
        let prism = Prism {
            bounds: Aabb::around(patch.corners.iter().map(|&corner| frame.lift(corner, 0.0))).padded(layer.high),
            base: Plane::through(frame.origin, frame.normal),
            low: layer.low,
            high: layer.high,
            sides: &sides,
        };
        let (mut rim, mut ends, mut points) = (Vec::new(), Vec::new(), Vec::new());
        let search = body.tree.search_prism(&prism, |index| {
            let facet = &body.facets[index];
            points.clear();
            points.extend(body.corners(facet).iter().map(|&id| (id, frame.project(body.vertices[id as usize]))));
            if let Some(mating) = mates.get(index) {
                // These keys are used by no other kind of facet, so an edge of a mate is cancelled only by another
                // mate.
                let kind = u64::MAX - u64::from(mating == Mating::Contact);
                let end = |((first, a), (second, b)): ((u32, DVec3), (u32, DVec3))| {
                    ((first.min(second), first.max(second), kind), [a.truncate(), b.truncate()])
                };
                ends.extend(edges(&points).map(end));
                return Continue(());
            }
            let hiding = rule.hiding_heights(index, facet.origin, facet.plane.normal.dot(frame.normal));
            if hiding.is_some() == (body.form == Form::Sheet) {
                rim.extend(level_line(&points, rule.probe_height()));
            }
            if let Some(hiding) = hiding {
                rim.extend(level_line(&points, hiding.low));
                ends.extend(edges(&points).filter_map(|((first, a), (second, b))| {
                    let key = (first.min(second), first.max(second), hiding.low.to_bits());
                    Some((key, between(a, b, hiding.low, hiding.high)?))
                }));
            }
            task.check().map_or_else(Break, Continue)
        });
        search.break_value().map_or(Ok(()), Err)?;
        // A sheet of surface goes on across an edge that two of its facets have.
        ends.sort_by_key(|end| end.0);
        rim.extend(ends.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() != 2).map(|same| same[0].1));
        Ok(Self(rim))
    }

    /// What lies in a patch by more than `margin`.
    pub fn within(&self, patch: &Patch, margin: f64) -> Self {
        let clipped = self.0.iter().filter_map(|&segment| {
            edges(&patch.corners)
                .filter(|(a, b)| a.distance_squared(*b) > margin * margin)
                .try_fold(segment, |part, (a, b)| Line::through(a, b).clip_segment(part, margin))
        });
        Self(clipped.filter(|[a, b]| a != b).collect())
    }

    /// The dual contour of a rim that lies within the patch.
    pub fn contour(&self, patch: &Patch, margin: f64) -> Contour {
        if self.0.is_empty() {
            return Contour::default();
        }
        let gain = self.0.iter().map(|&[a, b]| patch.along_axes((b - a).perp())).sum();
        let sides: Vec<Line> = edges(&patch.corners).filter_map(|(a, b)| unit_line(a, b, margin)).collect();
        let on_side = |point: DVec2| sides.iter().any(|side| side.value(point) > -2.0 * margin);
        let (mut lines, mut crossings) = (Vec::new(), Vec::new());
        for (&[a, b], line) in self.0.iter().filter_map(|ends| Some((ends, unit_line(ends[0], ends[1], margin)?))) {
            match [a, b].map(on_side) {
                [true, true] if lines.len() < STRAIGHT_BRANCHES => lines.push(line),
                [first, second] => {
                    crossings.extend([first.then_some((a, b - a)), second.then_some((b, a - b))].into_iter().flatten())
                }
            }
        }
        lines.extend(dual_lines(&crossings, patch.length(), margin).into_iter().flatten());
        let interpolated = |point| lines.iter().map(|line| line.value(point).abs()).fold(f64::INFINITY, f64::min);
        let miss = self.0.iter().flat_map(|&[a, b]| [a, a.midpoint(b), b]).map(interpolated).fold(0.0, f64::max);
        Contour { lines, miss, merged: crossings.len() > 2, gain }
    }
}

/// Whether one face of a convex neighbour has the whole layer above a patch in front of it.
pub(super) fn is_clear_of(neighbour: &Neighbour, patch: &Patch, frame: &Frame) -> bool {
    let (layer, frame) = (neighbour.rule.layer(), frame.mapped(neighbour.map.as_ref()));
    neighbour.body.form == Form::Convex
        && neighbour.instance.part.curved.is_none()
        && neighbour.body.facets.iter().any(|facet| {
            let slope = frame.components(facet.plane.normal);
            let lowest = if slope.z > 0.0 { layer.low } else { layer.high };
            let distance = facet.plane.height(frame.origin) + slope.z * lowest;
            patch.corners.iter().all(|corner| distance + corner.dot(slope.truncate()) > 0.0)
        })
}

/// The lines of one branch, from the first crossing through a vertex to the farthest. Each crossing comes with the
/// way that the rim goes in from there.
fn dual_lines(crossings: &[(DVec2, DVec2)], size: f64, margin: f64) -> [Option<Line>; 2] {
    let Some(&(first, entry)) = crossings.first() else { return [None; 2] };
    let distance = |crossing: &(DVec2, DVec2)| crossing.0.distance_squared(first);
    let (last, exit) = crossings.iter().copied().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default();
    let vertex = dual_vertex([(first, entry), (last, -exit)], size);
    match unit_line(first, last, margin) {
        Some(chord) if chord.value(vertex).abs() > margin => [first, last].map(|end| unit_line(end, vertex, margin)),
        chord => [chord, None],
    }
}

/// The vertex between two points of a contour, each with its tangent, in a cell of this size.
fn dual_vertex(crossings: [(DVec2, DVec2); 2], size: f64) -> DVec2 {
    let (origin, mut fit) = (crossings[0].0, Fit::default());
    for (point, tangent) in crossings {
        let [point, normal] = [(point - origin) / size, tangent.perp().normalize_or_zero()];
        fit.add(point.extend(0.0).as_vec3a(), normal.extend(0.0).as_vec3a());
    }
    origin + fit.vertex(Vec3A::ONE).as_dvec3().truncate() * size
}

/// The line through two points, whose values are distances, unless the points are within `margin` of each other.
fn unit_line(a: DVec2, b: DVec2, margin: f64) -> Option<Line> {
    let length = a.distance(b);
    (length > margin).then(|| Line::through(a, a + (b - a) / length))
}

/// Where a convex polygon is at a height.
fn level_line(points: &[(u32, DVec3)], height: f64) -> Option<[DVec2; 2]> {
    let mut crossings = edges(points)
        .filter(|((_, a), (_, b))| (a.z > height) != (b.z > height))
        .map(|((_, a), (_, b))| at_height(a, b, height));
    Some([crossings.next()?, crossings.last()?])
}

/// The part of a segment that is above one height and not above another.
fn between(a: DVec3, b: DVec3, low: f64, high: f64) -> Option<[DVec2; 2]> {
    let clamped = |end: DVec3| match end.z {
        height if height < low => at_height(a, b, low),
        height if height > high => at_height(a, b, high),
        _ => end.truncate(),
    };
    (a.z.max(b.z) > low && a.z.min(b.z) <= high).then(|| [a, b].map(clamped))
}

fn at_height(a: DVec3, b: DVec3, height: f64) -> DVec2 {
    a.truncate().lerp(b.truncate(), (height - a.z) / (b.z - a.z))
}
