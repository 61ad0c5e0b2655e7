//! Closing the holes of an oriented shell.

use glam::DVec3;

use super::{Face, NONE, Origin, Pairing, Shell};
use crate::error::Result;
use crate::geometry::{Aabb, Plane, edges, triangulate, vector_area};
use crate::work::Job;

/// A rim that strays from its plane by less than this share of its size gets a flat patch.
const NEARLY_FLAT: f64 = 0.02;
/// A bent rim of up to this many edges gets the patch of least area. Longer ones are ragged.
const SHORT: usize = 12;
/// Longer flat rims get a fan: cutting ears can take the square of this, and cannot be cancelled.
const LONG: usize = 4096;

/// How many holes were closed in each way.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::mesh) struct Holes {
    pub patched: u32,
    pub ragged: u32,
}

impl Shell {
    /// Closes every hole, so that the shell has an inside.
    pub(in crate::mesh) fn close_holes(&mut self, job: &Job) -> Result<Holes> {
        let mut holes = Holes::default();
        if self.border.is_empty() {
            return Ok(holes);
        }
        for rim in self.rims() {
            job.check()?;
            let points: Vec<DVec3> = rim.iter().map(|&vertex| self.point(vertex)).collect();
            let flat = is_nearly_flat(&points);
            let origin = if flat || rim.len() <= SHORT { Origin::Patch } else { Origin::Span };
            let patch = if flat { ears(&points) } else { None };
            if let Some(patch) = patch.or_else(|| (rim.len() <= SHORT).then(|| least_area(&points))) {
                let face = |corners: [u32; 3]| Face::new(corners.map(|corner| rim[corner as usize]), origin, NONE);
                self.faces.extend(patch.into_iter().map(face));
            } else {
                // A fan may fold over itself, but its folds cancel, so it closes any rim.
                let hub = self.vertices.len() as u32;
                self.vertices.push(points.iter().sum::<DVec3>() / points.len() as f64);
                self.faces.extend(edges(&rim).map(|(a, b)| Face::new([a, b, hub], origin, NONE)));
            }
            *if origin == Origin::Patch { &mut holes.patched } else { &mut holes.ragged } += 1;
        }
        self.pair(Pairing::Strict, job)?;
        Ok(holes)
    }

    /// The border as loops that pass no vertex twice, running the way that their patches have to.
    fn rims(&self) -> Vec<Vec<u32>> {
        let mut onward = vec![Vec::new(); self.vertices.len()];
        for [from, to] in self.border.iter().map(|&edge| self.ends(edge)) {
            onward[to as usize].push(from);
        }
        let (mut rims, mut places) = (Vec::new(), vec![NONE; self.vertices.len()]);
        for &edge in &self.border {
            let (mut path, mut vertex) = (Vec::new(), self.start(edge));
            while let Some(next) = onward[vertex as usize].pop() {
                places[vertex as usize] = path.len() as u32;
                path.push(vertex);
                vertex = next;
                let place = places[vertex as usize] as usize;
                if path.get(place) == Some(&vertex) {
                    rims.push(path.split_off(place));
                }
            }
        }
        rims.retain(|rim| rim.len() >= 3);
        rims
    }
}

fn is_nearly_flat(rim: &[DVec3]) -> bool {
    let limit = Aabb::around(rim.iter().copied()).size().length() * NEARLY_FLAT;
    let area = vector_area(rim.iter().copied());
    // A slit has no plane of its own, but nothing can get in through it either.
    let plane = Plane::through(rim[0], area.normalize_or_zero());
    rim.iter().all(|&point| plane.height(point).abs() <= limit)
}

/// A triangulation of a flat rim, unless the rim crosses itself or has corners that it leaves out.
fn ears(rim: &[DVec3]) -> Option<Vec<[u32; 3]>> {
    let patch = (rim.len() <= LONG).then(|| triangulate(rim))?;
    let covered: f64 = patch.iter().map(|face| vector_area(face.map(|corner| rim[corner as usize])).length()).sum();
    (patch.len() + 2 == rim.len() && covered <= vector_area(rim.iter().copied()).length() * 1.2).then_some(patch)
}

/// The triangulation of least area, by dynamic programming over the rim's stretches.
fn least_area(rim: &[DVec3]) -> Vec<[u32; 3]> {
    let mut best = [[(0.0, 0); SHORT]; SHORT];
    for length in 2..rim.len() {
        for (a, c) in (length..rim.len()).enumerate() {
            let cost = |b: usize| best[a][b].0 + best[b][c].0 + vector_area([rim[a], rim[b], rim[c]]).length();
            best[a][c] =
                (a + 1..c).map(|b| (cost(b), b)).fold((f64::INFINITY, a + 1), |x, y| if y.0 < x.0 { y } else { x });
        }
    }
    let (mut patch, mut stretches) = (Vec::new(), vec![(0, rim.len() - 1)]);
    while let Some((a, c)) = stretches.pop() {
        if c > a + 1 {
            let b = best[a][c].1;
            patch.push([a, b, c].map(|corner| corner as u32));
            stretches.extend([(a, b), (b, c)]);
        }
    }
    patch
}
