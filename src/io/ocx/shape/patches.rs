//! A curved or knuckled surface: the facets of all its patches.

use glam::{DVec2, DVec3};

use super::chart::View;
use super::curve::{closed, densify, distance_to_segment};
use super::facets::{Facets, Hit};
use super::polygon::contains;
use super::region::{Mesher, Region};
use crate::error::Result;
use crate::geometry::vector_area;
use crate::io::ocx::limits::{claim_vertices, flaw};
use crate::margins::readers::ocx::{BOUNDLESS, PATCH_SAG, SAME, TRIM_STEP};
use crate::work::Task;

/// A flat patch with a boundary.
pub struct Face {
    /// It faces the viewer.
    pub view: View,
    pub rings: Vec<Vec<DVec3>>,
}

impl Face {
    fn new(rings: Vec<Vec<DVec3>>, normal: DVec3) -> Option<Self> {
        let view = View::flat(&rings, SAME)?;
        Some(Self { view: View::new(view.point(DVec2::ZERO, 0.0), view.up * view.up.dot(normal).signum()), rings })
    }
}

/// One patch as triangles that face the way it does.
#[derive(Default)]
pub struct Patch {
    vertices: Vec<DVec3>,
    /// Where each vertex is in the patch's own parameters.
    parameters: Vec<DVec2>,
    triangles: Vec<[u32; 3]>,
    /// Rings in those parameters, outside which the patch gives way to others.
    trim: Vec<Vec<DVec2>>,
    /// Its boundary, if it has one.
    border: Vec<Vec<DVec3>>,
}

impl Patch {
    /// A flat patch within an odd number of rings.
    pub fn flat(rings: Vec<Vec<DVec3>>, normal: DVec3, task: &Task) -> Result<Self> {
        let origin = *rings.iter().flatten().next().ok_or_else(|| flaw("it has no area"))?;
        let Region { nodes, triangles, .. } = Mesher::new(&View::new(origin, normal).nodes(&rings), task)?.finish()?;
        let (vertices, parameters) = nodes.iter().map(|node| (node.point, node.flat)).unzip();
        Ok(Self { vertices, parameters, triangles, trim: Vec::new(), border: rings })
    }

    /// A plane without a boundary.
    pub fn boundless(origin: DVec3, normal: DVec3) -> Self {
        let view = View::new(origin, normal);
        let parameters = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(DVec2::from).to_vec();
        let vertices = parameters.iter().map(|corner| view.point(corner * BOUNDLESS, 0.0)).collect();
        Self { vertices, parameters, triangles: vec![[0, 1, 2], [0, 2, 3]], ..Self::default() }
    }

    /// A grid on `surface`, whose lines start at the rising `breaks` and are halved until its cells lie close.
    pub fn grid(surface: impl Fn(f64, f64) -> DVec3, mut breaks: [Vec<f64>; 2], task: &Task) -> Result<Self> {
        const MOST_HALVINGS: usize = 16;
        let mut patch = Self::default();
        for _ in 0..MOST_HALVINGS {
            let _memory = claim_vertices(breaks[0].len().saturating_mul(breaks[1].len()), task)?;
            patch = Self::on_lines(&surface, &breaks, task)?;
            let coarse = patch.coarse_steps(&surface, &breaks, task)?;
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

    fn on_lines(surface: impl Fn(f64, f64) -> DVec3, [us, vs]: &[Vec<f64>; 2], task: &Task) -> Result<Self> {
        let (mut patch, row) = (Self::default(), vs.len() as u32);
        for (i, &u) in us.iter().enumerate() {
            for (j, &v) in vs.iter().enumerate() {
                task.check()?;
                let here = patch.vertices.len() as u32;
                patch.vertices.push(surface(u, v));
                patch.parameters.push(DVec2::new(u, v));
                if i > 0 && j > 0 {
                    patch.triangles.extend([[here - row - 1, here - 1, here], [here - row - 1, here, here - row]]);
                }
            }
        }
        let (rows, columns) = (us.len().saturating_sub(1), vs.len().saturating_sub(1));
        let around = (0..rows).map(|i| (i, 0)).chain((0..columns).map(|j| (rows, j)));
        let around = around.clone().chain(around.map(|(i, j)| (rows - i, columns - j)));
        patch.border = vec![around.filter_map(|(i, j)| patch.vertices.get(i * vs.len() + j).copied()).collect()];
        Ok(patch)
    }

    /// For each step between the lines of either direction, whether it has a cell that stands too far off.
    fn coarse_steps(
        &self,
        surface: impl Fn(f64, f64) -> DVec3,
        [us, vs]: &[Vec<f64>; 2],
        task: &Task,
    ) -> Result<[Vec<bool>; 2]> {
        let [mut across, mut along] = [us, vs].map(|lines| vec![false; lines.len().saturating_sub(1)]);
        let vertex = |i: usize, j: usize| self.vertices[i * vs.len() + j];
        for (i, &[u0, u1]) in us.array_windows().enumerate() {
            for (j, &[v0, v1]) in vs.array_windows().enumerate() {
                task.check()?;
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
    pub fn trim_to(&mut self, rings: Vec<Vec<DVec3>>, task: &Task) -> Result<()> {
        let facets = self.facets();
        for ring in &rings {
            let mut trim = Vec::new();
            for point in densify(&closed(ring), TRIM_STEP)? {
                task.check()?;
                trim.extend(facets.nearest(point).map(|hit| parameters_at(&facets, &self.parameters, hit)));
            }
            self.trim.push(trim);
        }
        self.border = rings;
        Ok(())
    }

    /// Turns the patch over if it faces away from `normal` at a point.
    pub fn turn_to(&mut self, point: DVec3, normal: DVec3) {
        let facets = self.facets();
        if facets.nearest(point).is_some_and(|hit| facets.normal(hit.facet).dot(normal) < 0.0) {
            self.triangles.iter_mut().for_each(|triangle| triangle.reverse());
        }
    }

    fn facets(&self) -> Facets {
        Facets::new(self.vertices.clone(), self.triangles.clone())
    }

    /// The patch as a face, if it is flat and bounded.
    fn take_face(&mut self) -> Option<Face> {
        let area = |triangle: &[u32; 3]| vector_area(triangle.map(|index| self.vertices[index as usize]));
        let face = Face::new(std::mem::take(&mut self.border), self.triangles.iter().map(area).sum())?;
        self.vertices.iter().all(|&vertex| face.view.height(vertex).abs() <= SAME).then_some(face)
    }
}

/// Patches that make one surface. They need not face the same way, nor meet exactly.
pub struct Patches {
    pub facets: Facets,
    /// The patches again, if all of them are flat and bounded, and otherwise none.
    pub faces: Vec<Face>,
    parameters: Vec<DVec2>,
    /// For each patch, the number of the first facet past it, and its trim.
    trims: Vec<(usize, Vec<Vec<DVec2>>)>,
}

impl Patches {
    pub fn new(mut patches: Vec<Patch>) -> Self {
        let faces = patches.iter_mut().map(Patch::take_face).collect::<Option<_>>().unwrap_or_default();
        let (mut vertices, mut parameters, mut triangles, mut trims) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for patch in patches {
            let first = vertices.len() as u32;
            triangles.extend(patch.triangles.iter().map(|triangle| triangle.map(|index| first + index)));
            vertices.extend(patch.vertices);
            parameters.extend(patch.parameters);
            trims.push((triangles.len(), patch.trim));
        }
        Self { facets: Facets::new(vertices, triangles), faces, parameters, trims }
    }

    pub fn bytes(&self) -> usize {
        let trims: usize = self.trims.iter().flat_map(|(_, rings)| rings).map(|ring| size_of_val(&ring[..])).sum();
        let rings: usize = self.faces.iter().flat_map(|face| &face.rings).map(|ring| size_of_val(&ring[..])).sum();
        self.facets.bytes() + size_of_val(&self.parameters[..]) + trims + size_of_val(&self.faces[..]) + rings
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
