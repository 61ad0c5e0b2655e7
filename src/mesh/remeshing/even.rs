//! Remeshing to an edge length, after Botsch and Kobbelt: split long edges, collapse short ones, flip, and move each
//! vertex along the surface to the middle of its neighbours.
//!
//! Flips go by Delaunay's angles and not by valence, which needs no exception at corners. Vertices on borders and
//! creases never move. No step may cut far into the shape, so edges stay shorter where it bends tightly.

use glam::DVec3;

use super::UNIT_TRIANGLE;
use super::editable::{Editable, Mark};
use super::source::Source;
use super::star::{Star, Stars, folds};
use crate::error::{Error, Result};
use crate::margins::meshes::{
    CHANGED_AREA, CORNER_COSINE, CUT_OF_EDGE, CUT_OF_FLIP, LONG_EDGE, POINTED_COSINE, ROUGHNESS, SHORT_EDGE,
    TILT_COSINE, WRINKLE,
};
use crate::margins::{CUT_OFF, NOISE_OF_COORDINATE};
use crate::mesh::repair::{HalfEdge, NONE};
use crate::mesh::{Lengths, Mesh, Prepared};
use crate::work::Task;

/// The rounds at the length that was asked for. More change little.
const ROUNDS: usize = 8;
/// How often in one round a flip may lead to another beside it.
const FLIPS: usize = 4;
/// About what a face takes while it is worked on, in vectors that may have just doubled.
const BYTES_PER_FACE: f64 = 200.0;

/// The mesh in triangles whose edges are about `length` long.
pub(crate) fn remesh(mesh: &Mesh, length: f64, lengths: &Lengths, task: &Task) -> Result<Mesh> {
    let claim = |faces: f64| {
        if faces > Mesh::MAX_TRIANGLES as f64 {
            return Err(Error::Limit(format!(
                "edges of {length:e} would take more than the {} triangles that one mesh may have; use longer edges",
                Mesh::MAX_TRIANGLES
            )));
        }
        task.claim(faces * BYTES_PER_FACE, "a mesh this fine", "use longer edges")
    };
    let bytes = mesh.triangles().len() as f64 * Prepared::PEAK_BYTES + mesh.bytes() as f64;
    let _given = task.claim(bytes, "remeshing this mesh", "remesh it in parts")?;
    let mut surface = Editable::new(mesh, lengths, task)?;
    let longest = surface.half_edges().map(|edge| surface.along(edge).length()).fold(0.0, f64::max);
    let area = surface.area();
    drop(claim((area / (UNIT_TRIANGLE * length * length)).max(longest / length))?);
    if length * ROUGHNESS < mesh.bounds().magnitude() * NOISE_OF_COORDINATE {
        return Err(Error::Limit(format!(
            "edges of {length:e} are lost in the rounding of coordinates this large; move the mesh toward the origin"
        )));
    }
    surface.forget_wrinkles(length * WRINKLE, task)?;
    surface.number_patches(task)?;
    let source = Source::new(&surface, task)?;

    // Long edges are halved in step, with flips between. Cutting slivers down at once would make far too many.
    let halvings = (longest / (length * LONG_EDGE)).log2().max(0.0) as usize;
    let mut remesher = Remesher { surface, length, stars: Stars::default(), task };
    task.stage(1.0, ROUNDS + 1);
    for round in 0..halvings + ROUNDS {
        let long = length * LONG_EDGE * 2f64.powi(halvings.saturating_sub(round) as i32);
        let edges = remesher.edges(|squared| squared > long * long)?;
        let _faces = claim((remesher.surface.count + 2 * edges.len()) as f64)?;
        remesher.split(edges, long)?;
        remesher.collapse_short(long)?;
        remesher.surface.compact(task)?;
        remesher.flip()?;
        if round >= halvings {
            remesher.relax(&source)?;
            task.advance(1);
        }
    }
    remesher.flip()?;
    remesher.relax(&source)?;
    let change = (remesher.surface.area() / area - 1.0).abs();
    if change > CHANGED_AREA {
        return Err(Error::InvalidArgument(format!(
            "edges of {length} are too long for this shape, whose area they would change by {:.0}%; use shorter ones, \
             or reduce the mesh instead",
            change * 100.0
        )));
    }
    remesher.surface.into_mesh(mesh, task)
}

struct Remesher<'a> {
    surface: Editable,
    length: f64,
    stars: Stars,
    task: &'a Task<'a>,
}

impl Remesher<'_> {
    /// The edges whose squared lengths pass a test.
    fn edges(&self, chosen: impl Fn(f64) -> bool) -> Result<Vec<HalfEdge>> {
        let (surface, mut edges) = (&self.surface, Vec::new());
        for edge in surface.half_edges() {
            self.task.check_at(edge.face())?;
            edges.extend((surface.leads(edge) && chosen(surface.along(edge).length_squared())).then_some(edge));
        }
        Ok(edges)
    }

    fn split(&mut self, edges: Vec<HalfEdge>, long: f64) -> Result<()> {
        let (given, surface) = (self.surface.vertices.len() as u32, &mut self.surface);
        // A split moves the next side of each of its faces into a new face, so those are looked at too.
        let (mut waiting, mut step) = (edges, 0);
        while let Some(edge) = waiting.pop() {
            self.task.check_at(step)?;
            step += 1;
            if surface.ends(edge).iter().all(|&end| end < given) && surface.along(edge).length_squared() > long * long {
                let first = surface.faces.len();
                surface.split(edge);
                waiting.extend((first..surface.faces.len()).map(|face| HalfEdge::of(face)[1]));
            }
        }
        Ok(())
    }

    /// Collapses the short edges, where that makes none longer than `long`.
    fn collapse_short(&mut self, long: f64) -> Result<()> {
        let edges = self.edges(|squared| squared < (self.length * SHORT_EDGE).powi(2))?;
        // The shortest go first, which keeps the vertices evenly spread.
        for share in [0.125, 0.25, 0.5, 0.75, 1.0] {
            let short = (self.length * SHORT_EDGE * share).powi(2);
            for (step, &edge) in edges.iter().enumerate() {
                self.task.check_at(step)?;
                if self.surface.has(edge)
                    && self.surface.along(edge).length_squared() < short
                    && self.stars.can_collapse(&self.surface, edge)
                    && let Some(point) = self.meeting_point(edge, long)
                {
                    self.surface.collapse(edge, &self.stars.0[0], point);
                }
            }
        }
        Ok(())
    }

    /// Where the ends of an edge can meet, whose stars have been found.
    fn meeting_point(&self, edge: HalfEdge, long: f64) -> Option<DVec3> {
        let (surface, stars, ends) = (&self.surface, &self.stars.0, self.surface.ends(edge));
        let is_marked = |edge| surface.mark(edge) != Mark::Smooth;
        if surface.halves(edge).any(|half| is_marked(half.next()) && is_marked(half.previous())) {
            return None;
        }
        let (points, free) = (ends.map(|end| surface.point(end)), stars.each_ref().map(|star| is_free(surface, star)));
        let may_go = |end: usize, to: DVec3| {
            let (star, step) = (&stars[end], to - points[end]);
            let is_near = |(_, other)| surface.point(other).distance_squared(to) <= long * long;
            let (mut volume, mut area) = (0.0, 0.0);
            star.edges(surface).all(is_near)
                && star.moved(surface, to, ends[1 - end]).all(|face| {
                    (volume, area) = (volume + face[1].dot(step).abs(), area + face[1].length());
                    !folds(face)
                })
                && volume <= area * (step.length() * CUT_OF_EDGE).max(self.length * ROUGHNESS)
                && !(free[end] && crumples(|| star.moved(surface, to, ends[1 - end])))
        };
        let middle = (points[0] + points[1]) * 0.5;
        if free == [true; 2] && may_go(0, middle) && may_go(1, middle) {
            return Some(middle);
        }
        let yields = |end: usize| free[end] || (is_marked(edge) && self.is_within_line(&stars[end], points[end]));
        (0..2).find(|&end| yields(end) && may_go(end, points[1 - end])).map(|end| points[1 - end])
    }

    /// Whether a vertex lies within a single border or crease that is straight enough to lose it.
    fn is_within_line(&self, star: &Star, centre: DVec3) -> bool {
        let surface = &self.surface;
        let mut marked = star.edges(surface).filter(|&(edge, _)| surface.mark(edge) != Mark::Smooth);
        let (Some(a), Some(b), None) = (marked.next(), marked.next(), marked.next()) else { return false };
        let (before, after) = (centre - surface.point(a.1), surface.point(b.1) - centre);
        surface.mark(a.0).max(surface.mark(b.0)) == Mark::Sharp
            && before.dot(after) >= CORNER_COSINE * before.length() * after.length()
            && (before + after).length() <= self.length * LONG_EDGE
    }

    fn flip(&mut self) -> Result<()> {
        let mut edges = self.edges(|_| true)?;
        for _ in 0..FLIPS {
            for (step, edge) in std::mem::take(&mut edges).into_iter().enumerate() {
                self.task.check_at(step)?;
                if let Some(twin) = self.surface.twin(edge)
                    && self.gains_by_flip(edge, twin)
                    && self.stars.can_flip(&self.surface, edge, twin)
                {
                    self.surface.flip(edge, twin);
                    edges.extend([edge, edge.previous(), twin, twin.previous()]);
                }
            }
        }
        Ok(())
    }

    fn gains_by_flip(&self, edge: HalfEdge, twin: HalfEdge) -> bool {
        let surface = &self.surface;
        let [a, b, c, d] = [surface.start(edge), surface.start(twin), surface.apex(edge), surface.apex(twin)]
            .map(|at| surface.point(at));
        let (at_c, at_d) = ((a - c).dot(b - c), (a - d).dot(b - d));
        if surface.mark(edge) != Mark::Smooth || (at_c >= 0.0 && at_d >= 0.0) {
            return false;
        }
        // The angles across from the edge exceed half a turn where the sum of their cotangents is negative.
        let (left, right) = (surface.facing(edge).length(), surface.facing(twin).length());
        let (normal, first, second) = ((b - a).cross(c - d), (d - a).cross(c - a), (c - b).cross(d - b));
        let shortest = self.length.min(a.distance(b)).min(c.distance(d));
        at_c * right + at_d * left < -CUT_OFF * left * right
            && !folds([normal, first])
            && !folds([normal, second])
            && !crumples(|| [[surface.facing(edge), first], [surface.facing(twin), second]].into_iter())
            && normal.dot(c - a).abs() <= normal.length() * (shortest * CUT_OF_FLIP).max(self.length * ROUGHNESS)
    }

    /// Moves each free vertex toward the middle of its neighbours, and onto the given surface.
    fn relax(&mut self, source: &Source) -> Result<()> {
        let (surface, task) = (&self.surface, self.task);
        let mut moves = task.collect(surface.vertices.iter().map(|&point| (HalfEdge::NONE, point)))?;
        surface.half_edges().for_each(|edge| moves[surface.start(edge) as usize].0 = edge);
        task.for_chunks(&mut moves, 512, |_, moves| {
            let mut star = Star::default();
            for (edge, point) in moves {
                if star.around(surface, *edge) && is_free(surface, &star) {
                    let ((target, normal), patch) = (middle(surface, &star, *point), surface.faces[edge.face()].piece);
                    *point = source.project(target, normal, patch, self.length).unwrap_or(*point);
                }
            }
            Ok(())
        })?;
        let star = &mut self.stars.0[0];
        for (vertex, (edge, point)) in (0..).zip(moves) {
            task.check_at(vertex as usize)?;
            if point == self.surface.point(vertex) || !star.around(&self.surface, edge) {
                continue;
            }
            let faces = || star.moved(&self.surface, point, NONE);
            if !faces().any(folds) && !crumples(faces) {
                self.surface.move_vertex(vertex, point);
            }
        }
        Ok(())
    }
}

/// Whether a step would tilt some face steeply against the others, and more than before. Each face is given by its
/// vector area before and after.
fn crumples<I: Iterator<Item = [DVec3; 2]>>(faces: impl Fn() -> I) -> bool {
    let normal = faces().map(|[_, after]| after).sum::<DVec3>().normalize_or_zero();
    let least = |when: usize| faces().map(|face| face[when].dot(normal) / face[when].length()).fold(1.0, f64::min);
    least(1) < TILT_COSINE && least(1) < least(0)
}

fn is_free(surface: &Editable, star: &Star) -> bool {
    star.arriving.is_none() && star.spokes.iter().all(|&spoke| surface.mark(spoke) == Mark::Smooth)
}

/// The middle of a vertex's neighbours, in its tangent plane, and its normal. A pointed vertex stays where it is.
fn middle(surface: &Editable, star: &Star, centre: DVec3) -> (DVec3, DVec3) {
    let (mut facing, mut moment, mut area) = (DVec3::ZERO, DVec3::ZERO, 0.0);
    for &spoke in &star.spokes {
        let (face, rim) = (surface.facing(spoke), surface.along(spoke) - surface.along(spoke.previous()));
        (facing, moment, area) = (facing + face, moment + rim, area + face.length());
    }
    let is_flat = facing.length() > area * POINTED_COSINE;
    (if is_flat { centre + (moment / (2 * star.spokes.len()) as f64).reject_from(facing) } else { centre }, facing)
}
