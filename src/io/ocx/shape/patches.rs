//! A curved or knuckled surface: the facets of all its patches.

use glam::{DVec2, DVec3};

use super::curve::distance_to_segment;
use super::facets::{Facets, Hit};
use super::polygon::contains;
use crate::error::Result;
use crate::geometry::{triangulate, vector_area};
use crate::io::ocx::limits::{PATCH_SAG, claim_vertices};
use crate::work::Job;

/// One patch as triangles that face the way it does.
#[derive(Default)]
pub struct Patch {
    vertices: Vec<DVec3>,
    /// Where each vertex is in the patch's own parameters.
    parameters: Vec<DVec2>,
    triangles: Vec<[u32; 3]>,
    /// Rings in those parameters, outside which the patch gives way to others.
    pub trim: Vec<Vec<DVec2>>,
}

impl Patch {
    /// A flat patch within a ring.
    pub fn flat(mut ring: Vec<DVec3>, normal: DVec3) -> Self {
        if vector_area(ring.iter().copied()).dot(normal) < 0.0 {
            ring.reverse();
        }
        Self {
            triangles: triangulate(&ring),
            parameters: vec![DVec2::ZERO; ring.len()],
            vertices: ring,
            trim: Vec::new(),
        }
    }

    /// A grid on `surface`, whose lines start at the rising `breaks` and are halved until its cells lie close.
    pub fn grid(surface: impl Fn(f64, f64) -> DVec3, mut breaks: [Vec<f64>; 2], job: &Job) -> Result<Self> {
        const MOST_HALVINGS: usize = 16;
        let mut patch = Self::default();
        for _ in 0..MOST_HALVINGS {
            let _memory = claim_vertices(breaks[0].len().saturating_mul(breaks[1].len()), job)?;
            patch = Self::on_lines(&surface, &breaks, job)?;
            let coarse = patch.coarse_steps(&surface, &breaks, job)?;
            if !coarse.iter().flatten().any(|&coarse| coarse) {
                break;
            }
            for (lines, coarse) in breaks.iter_mut().zip(coarse) {
                let steps = lines.array_windows().zip(coarse).filter(|(_, coarse)| *coarse);
                let middles: Vec<_> = steps.map(|([a, b], _)| a.midpoint(*b)).collect();
                lines.extend(middles);
                lines.sort_by(f64::total_cmp);
            }
        }
        Ok(patch)
    }

    fn on_lines(surface: impl Fn(f64, f64) -> DVec3, [us, vs]: &[Vec<f64>; 2], job: &Job) -> Result<Self> {
        let (mut patch, row) = (Self::default(), vs.len() as u32);
        for (i, &u) in us.iter().enumerate() {
            for (j, &v) in vs.iter().enumerate() {
                job.check()?;
                let here = patch.vertices.len() as u32;
                patch.vertices.push(surface(u, v));
                patch.parameters.push(DVec2::new(u, v));
                if i > 0 && j > 0 {
                    patch.triangles.extend([[here - row - 1, here - 1, here], [here - row - 1, here, here - row]]);
                }
            }
        }
        Ok(patch)
    }

    /// For each step between the lines of either direction, whether it has a cell that stands too far off.
    fn coarse_steps(
        &self,
        surface: impl Fn(f64, f64) -> DVec3,
        [us, vs]: &[Vec<f64>; 2],
        job: &Job,
    ) -> Result<[Vec<bool>; 2]> {
        let [mut across, mut along] = [us, vs].map(|lines| vec![false; lines.len().saturating_sub(1)]);
        let vertex = |i: usize, j: usize| self.vertices[i * vs.len() + j];
        for (i, &[u0, u1]) in us.array_windows().enumerate() {
            for (j, &[v0, v1]) in vs.array_windows().enumerate() {
                job.check()?;
                let (u, v) = (u0.midpoint(u1), v0.midpoint(v1));
                let [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
                let sags = |middle, from, to| distance_to_segment(middle, from, to) > PATCH_SAG;
                let bent_across = sags(surface(u, v0), a, b) || sags(surface(u, v1), d, c);
                let bent_along = sags(surface(u0, v), a, d) || sags(surface(u1, v), b, c);
                let normal = (c - a).cross(d - b).normalize_or_zero();
                let twisted =
                    !bent_across && !bent_along && (surface(u, v) - a.midpoint(c)).dot(normal).abs() > 2.0 * PATCH_SAG;
                let wide = a.distance(b) + d.distance(c) > a.distance(d) + b.distance(c);
                across[i] |= bent_across || twisted && wide;
                along[j] |= bent_along || twisted && !wide;
            }
        }
        Ok([across, along])
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// Trims the patch to rings that lie on it.
    pub fn trim_to(&mut self, rings: &[Vec<DVec3>], job: &Job) -> Result<()> {
        let facets = Facets::new(self.vertices.clone(), self.triangles.clone());
        for ring in rings {
            let mut trim = Vec::new();
            for &point in ring {
                job.check()?;
                trim.extend(facets.nearest(point).map(|hit| parameters_at(&facets, &self.parameters, hit)));
            }
            self.trim.push(trim);
        }
        Ok(())
    }
}

/// Patches that make one surface. They need not face the same way, nor meet exactly.
pub struct Patches {
    pub facets: Facets,
    parameters: Vec<DVec2>,
    /// For each patch, the number of the first facet past it, and its trim.
    trims: Vec<(usize, Vec<Vec<DVec2>>)>,
}

impl Patches {
    pub fn new(patches: Vec<Patch>) -> Self {
        let (mut vertices, mut parameters, mut triangles, mut trims) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for patch in patches {
            let first = vertices.len() as u32;
            triangles.extend(patch.triangles.iter().map(|triangle| triangle.map(|index| first + index)));
            vertices.extend(patch.vertices);
            parameters.extend(patch.parameters);
            trims.push((triangles.len(), patch.trim));
        }
        Self { facets: Facets::new(vertices, triangles), parameters, trims }
    }

    pub fn bytes(&self) -> usize {
        let trims: usize = self.trims.iter().flat_map(|(_, rings)| rings).map(|ring| size_of_val(&ring[..])).sum();
        self.facets.bytes() + size_of_val(&self.parameters[..]) + trims
    }

    /// Whether a point is on a part of its patch that is trimmed away.
    pub fn is_trimmed(&self, hit: Hit) -> bool {
        let (_, trim) = &self.trims[self.trims.partition_point(|&(end, _)| end <= hit.facet)];
        !trim.is_empty() && !contains(trim, parameters_at(&self.facets, &self.parameters, hit))
    }
}

fn parameters_at(facets: &Facets, parameters: &[DVec2], hit: Hit) -> DVec2 {
    let weights = facets.weights(hit.facet, hit.point).to_array();
    facets.triangles[hit.facet].iter().zip(weights).map(|(&index, weight)| parameters[index as usize] * weight).sum()
}
