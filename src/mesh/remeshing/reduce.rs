//! Reducing by Garland and Heckbert's quadric error: the edge whose collapse strays least from the given planes goes
//! first.
//!
//! Planes are weighted by area, and borders and creases add planes that stand upright on their faces. The queue is a
//! row of buckets. A collapse only raises its neighbours' errors, so those are found again when their turn comes.

use glam::DVec3;

use super::UNIT_TRIANGLE;
use super::editable::{Editable, Mark};
use super::quadric::Quadric;
use super::star::{Stars, folds};
use crate::error::Result;
use crate::margins::meshes::{
    BORDER_WEIGHT, CREASE_WEIGHT, EQUAL_ERROR, FEATURE_ROUGHNESS, GAIN_OF_AREA, STRAY_OF_EDGE,
};
use crate::mesh::repair::HalfEdge;
use crate::mesh::{Lengths, Mesh, Prepared};
use crate::work::{AHEAD, Task, prefetch};

/// The bits of an error that its bucket ignores. That leaves four buckets to each doubling: 3% in an edge's length.
const WITHIN_BUCKET: u32 = 50;
/// Edges that were refused get another turn so many times, while that still removes some.
const ROUNDS: usize = 16;

/// The mesh with no more than `triangles`, or with as few as its topology and its shape allow.
pub(crate) fn reduce(mesh: &Mesh, triangles: usize, lengths: &Lengths, task: &Task) -> Result<Mesh> {
    let bytes = mesh.triangles().len() as f64 * Prepared::PEAK_BYTES + mesh.bytes() as f64;
    let _claim = task.claim(bytes, "reducing this mesh", "reduce it in parts")?;
    let surface = Editable::new(mesh, lengths, task)?;
    if surface.count <= triangles {
        return surface.into_mesh(mesh, task);
    }
    task.stage(1.0, surface.count - triangles);
    let mut reducer = Reducer::new(surface, triangles, task)?;
    for _ in 0..ROUNDS {
        let before = reducer.surface.count;
        reducer.round(triangles, task)?;
        if reducer.surface.count <= triangles || reducer.surface.count == before {
            break;
        }
    }
    reducer.surface.into_mesh(mesh, task)
}

/// What a vertex lies on. Two that become one keep the greater.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    #[default]
    Face,
    Crease,
    Border,
    Seam,
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    quadric: Quadric,
    place: Place,
    /// The given area that it stands for.
    area: f64,
    /// What the collapses that made it have added to the mesh's area.
    gain: f64,
}

/// What collapsing an edge would give.
struct Plan {
    point: DVec3,
    vertex: Vertex,
    bucket: usize,
}

struct Reducer {
    surface: Editable,
    vertices: Vec<Vertex>,
    /// How far a vertex on a border or a crease may always stray from its planes, squared.
    roughness: f64,
    buckets: Vec<Vec<HalfEdge>>,
    queued: Vec<[bool; 3]>,
    stars: Stars,
}

impl Reducer {
    fn new(mut surface: Editable, triangles: usize, task: &Task) -> Result<Self> {
        // The edges of so many even triangles.
        let length = (surface.area() / (triangles as f64 * UNIT_TRIANGLE)).sqrt();
        surface.forget_wrinkles(length, task)?;
        let mut vertices = task.collect(surface.vertices.iter().map(|_| Vertex::default()))?;
        let mut add = |corners: &[u32], quadric: Quadric, place: Place, area: f64| {
            for &corner in corners {
                let vertex = &mut vertices[corner as usize];
                (vertex.quadric, vertex.place) = (vertex.quadric + quadric, vertex.place.max(place));
                vertex.area += area;
            }
        };
        for (index, face) in surface.faces.iter().enumerate() {
            task.check_at(index)?;
            let (normal, area) = surface.vector_area(face).normalize_and_length();
            add(&face.corners, Quadric::of_plane(normal, area), Place::Face, area / 3.0);
            for edge in HalfEdge::of(index) {
                let (place, weight) = match (surface.mark(edge), surface.twin(edge)) {
                    (Mark::Smooth, _) => continue,
                    (Mark::Seam, _) => (Place::Seam, BORDER_WEIGHT),
                    (Mark::Sharp, None) => (Place::Border, BORDER_WEIGHT),
                    (Mark::Sharp, Some(_)) => (Place::Crease, CREASE_WEIGHT),
                };
                let (upright, width) = surface.along(edge).cross(normal).normalize_and_length();
                let weight = if area > 0.0 { weight * width * length } else { 0.0 };
                add(&surface.ends(edge), Quadric::of_plane(upright, weight), place, 0.0);
            }
        }
        let (buckets, queued) = (vec![Vec::new(); 1 << (63 - WITHIN_BUCKET)], vec![[false; 3]; surface.count]);
        Ok(Self {
            surface,
            vertices,
            roughness: (length * FEATURE_ROUGHNESS).powi(2),
            buckets,
            queued,
            stars: Stars::default(),
        })
    }

    /// Queues every edge, and collapses them in order.
    fn round(&mut self, triangles: usize, task: &Task) -> Result<()> {
        for edge in self.surface.half_edges() {
            task.check_at(edge.face())?;
            if self.surface.leads(edge) {
                self.queue(edge, 0);
            }
        }
        for bucket in 0..self.buckets.len() {
            while !self.buckets[bucket].is_empty() {
                let edges = std::mem::take(&mut self.buckets[bucket]);
                for edges in edges.chunks(256) {
                    let before = self.surface.count;
                    for (step, &edge) in edges.iter().enumerate() {
                        self.look_ahead(&edges[step..]);
                        self.take_turn(edge, bucket);
                        if self.surface.count <= triangles {
                            return Ok(());
                        }
                    }
                    task.advance(before - self.surface.count);
                    task.check()?;
                }
            }
        }
        Ok(())
    }

    /// Prefetches the memory that the next edges will need.
    fn look_ahead(&self, edges: &[HalfEdge]) {
        if let Some(edge) = edges.get(AHEAD) {
            prefetch(&self.surface.faces, edge.face());
            let near = edges[AHEAD / 2];
            prefetch(&self.surface.faces, self.surface.faces[near.face()].twins[near.side()].face());
            for end in self.surface.ends(near) {
                prefetch(&self.vertices, end as usize);
                prefetch(&self.surface.vertices, end as usize);
            }
        }
    }

    /// Puts an edge in its bucket, or in `first` if that has been passed.
    fn queue(&mut self, edge: HalfEdge, first: usize) {
        if let Some(plan) = self.plan(edge) {
            self.buckets[plan.bucket.max(first)].push(edge);
            self.queued[edge.face()][edge.side()] = true;
        }
    }

    fn take_turn(&mut self, edge: HalfEdge, bucket: usize) {
        self.queued[edge.face()][edge.side()] = false;
        let Some(plan) = self.surface.leads(edge).then(|| self.plan(edge)).flatten() else { return };
        if plan.bucket > bucket {
            self.buckets[plan.bucket].push(edge);
            self.queued[edge.face()][edge.side()] = true;
            return;
        }
        let (surface, [a, b]) = (&self.surface, self.surface.ends(edge));
        if !self.stars.can_collapse(surface, edge) {
            return;
        }
        let [start, end] = &self.stars.0;
        let mut gain = plan.vertex.gain - surface.halves(edge).map(|half| surface.facing(half).length()).sum::<f64>();
        for face in start.moved(surface, plan.point, b).chain(end.moved(surface, plan.point, a)) {
            if folds(face) {
                return;
            }
            gain += (face[1].length() - face[0].length()) / 2.0;
        }
        if gain.abs() > plan.vertex.area * GAIN_OF_AREA {
            return;
        }
        let gone = [edge.face(), surface.twin(edge).unwrap_or(edge).face()];
        self.surface.collapse(edge, start, plan.point);
        self.vertices[b as usize] = Vertex { gain, ..plan.vertex };
        let stars = std::mem::take(&mut self.stars);
        for &spoke in stars.0.iter().flat_map(|star| &star.spokes).filter(|spoke| !gone.contains(&spoke.face())) {
            for side in [spoke, spoke.previous()] {
                if !self.queued[side.face()][side.side()] && self.surface.leads(side) {
                    self.queue(side, bucket);
                }
            }
        }
        self.stars = stars;
    }

    /// `None` if the collapse would spoil a border, a crease or a seam.
    #[inline]
    fn plan(&self, edge: HalfEdge) -> Option<Plan> {
        let [a, b] = self.surface.ends(edge);
        let (start, end) = (&self.vertices[a as usize], &self.vertices[b as usize]);
        let (from, to) = (self.surface.point(a), self.surface.point(b));
        let (along, place) = (to - from, start.place.max(end.place));
        let sum = start.quadric + end.quadric.shifted(-along);
        let (point, quadric) = if place >= Place::Border && start.place != end.place {
            if start.place == place { (from, sum) } else { (to, sum.shifted(along)) }
        } else if place == Place::Seam {
            return None;
        } else {
            // From the best of three places, so that a corner stays exactly where it is.
            let (middle, far) = (sum.shifted(along * 0.5), sum.shifted(along));
            let (point, near) = if sum.error < far.error { (from, sum) } else { (to, far) };
            let is_better = near.error + EQUAL_ERROR * sum.weight() * along.length_squared() < middle.error;
            let (point, near) = if is_better { (point, near) } else { (from + along * 0.5, middle) };
            let step = near.descent();
            (point + step, near.shifted(step))
        };
        let slack = self.roughness.max(along.length_squared() * STRAY_OF_EDGE * STRAY_OF_EDGE);
        if place != Place::Face && quadric.error > slack * quadric.weight() {
            return None;
        }
        // Of equal errors the shorter edge goes first, which thins a flat face evenly.
        let error = quadric.error.abs() + EQUAL_ERROR * quadric.weight() * along.length_squared();
        Some(Plan {
            point,
            vertex: Vertex { quadric, place, area: start.area + end.area, gain: start.gain + end.gain },
            bucket: (error.abs().to_bits() >> WITHIN_BUCKET) as usize,
        })
    }
}
