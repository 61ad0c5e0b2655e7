//! Finding the edges that have to be kept: borders, creases and seams.

use std::collections::HashMap;

use glam::DVec3;

use super::editable::{Editable, Mark};
use super::star::Stars;
use crate::error::Result;
use crate::geometry::Sets;
use crate::margins::meshes::{FLAT_FACE, SHARP_COSINE};
use crate::mesh::repair::HalfEdge;
use crate::work::Task;

impl Editable {
    /// Flips away each face that is too flat to have a reliable normal, since it could hide a crease or fake one. Such
    /// faces close T-junctions, and are no higher than a `hairline`.
    pub(super) fn absorb_flat_faces(&mut self, hairline: f64, task: &Task) -> Result<()> {
        let is_flat = |[a, b, c]: [DVec3; 3]| {
            let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
            (b - a).cross(c - a).length_squared()
                <= longest * (hairline * hairline).min(longest * FLAT_FACE * FLAT_FACE)
        };
        let (mut stars, mut waiting) = (Stars::default(), Vec::new());
        for first in 0..self.count {
            task.check_at(first)?;
            waiting.push(first);
            while let Some(face) = waiting.pop() {
                if !is_flat(self.points(&self.faces[face])) {
                    continue;
                }
                task.check()?;
                let length = |edge| self.along(edge).length_squared();
                let [a, b, c] = HalfEdge::of(face);
                let edge =
                    [b, c].into_iter().fold(a, |long, edge| if length(edge) > length(long) { edge } else { long });
                let Some(twin) = self.twin(edge) else { continue };
                let [a, b, c, d] =
                    [self.start(edge), self.start(twin), self.apex(edge), self.apex(twin)].map(|at| self.point(at));
                if !is_flat([a, d, c]) && !is_flat([b, c, d]) && stars.can_flip(self, edge, twin) {
                    waiting.extend(
                        [edge.next(), edge.previous()].iter().filter_map(|&side| self.twin(side)).map(HalfEdge::face),
                    );
                    self.flip(edge, twin);
                }
            }
        }
        Ok(())
    }

    pub(super) fn mark_features(&mut self, task: &Task) -> Result<()> {
        let normals = task.collect(self.faces.iter().map(|face| self.vector_area(face).normalize_or_zero()))?;
        let mut border = Vec::new();
        for edge in self.half_edges() {
            task.check_at(edge.face())?;
            match self.twin(edge) {
                None => border.push(edge),
                Some(twin) if twin < edge || normals[edge.face()].dot(normals[twin.face()]) >= SHARP_COSINE => continue,
                Some(_) => {}
            }
            self.set_mark(edge, Mark::Sharp);
        }
        if border.is_empty() { Ok(()) } else { self.mark_seams(&border, task) }
    }

    fn mark_seams(&mut self, border: &[HalfEdge], task: &Task) -> Result<()> {
        let place = |surface: &Self, edge| {
            let [a, b] = surface.ends(edge).map(|end| surface.point(end).to_array().map(f64::to_bits));
            [a.min(b), a.max(b)]
        };
        let mut open = HashMap::new();
        for (step, &edge) in border.iter().enumerate() {
            task.check_at(step)?;
            open.insert(place(self, edge), edge);
        }
        for edge in self.half_edges() {
            task.check_at(edge.face())?;
            if let Some(&other) = open.get(&place(self, edge)).filter(|&&other| other != edge) {
                self.set_mark(edge, Mark::Seam);
                self.set_mark(other, Mark::Seam);
            }
        }
        Ok(())
    }

    /// Forgets creases that are only roughness: those that are `short` in all, and enclose no more than one face.
    pub(super) fn forget_wrinkles(&mut self, short: f64, task: &Task) -> Result<()> {
        let marked = |edge: &HalfEdge| self.leads(*edge) && self.mark(*edge) != Mark::Smooth;
        let (edges, mut sets): (Vec<_>, _) =
            (self.half_edges().filter(marked).collect(), Sets::new(self.vertices.len()));
        let mut closing = Vec::with_capacity(edges.len());
        for (step, &edge) in edges.iter().enumerate() {
            task.check_at(step)?;
            let [a, b] = self.ends(edge).map(|end| sets.root(end as usize));
            closing.push(a == b);
            sets.join(a, b);
        }
        // The length of each network of creases, its edges, and whether it has a loop.
        let (roots, mut networks) = (sets.roots(), vec![(0.0, 0u32, false); self.vertices.len()]);
        for (&edge, closes) in edges.iter().zip(closing) {
            let (length, count, loops) = &mut networks[roots[self.start(edge) as usize]];
            let is_crease = self.twin(edge).is_some() && self.mark(edge) == Mark::Sharp;
            *length += if is_crease { self.along(edge).length() } else { short };
            (*count, *loops) = (*count + 1, *loops | closes);
        }
        for edge in edges {
            let (length, count, loops) = networks[roots[self.start(edge) as usize]];
            if length < short && (!loops || count <= 3) {
                self.set_mark(edge, Mark::Smooth);
            }
        }
        task.check()
    }

    /// Gives one piece number to the faces that no marked edge parts.
    pub(super) fn number_patches(&mut self, task: &Task) -> Result<()> {
        let mut sets = Sets::new(self.count);
        for edge in self.half_edges() {
            task.check_at(edge.face())?;
            if let Some(twin) = self.twin(edge).filter(|&twin| edge < twin && self.mark(edge) == Mark::Smooth) {
                sets.join(edge.face(), twin.face());
            }
        }
        (0..self.count).for_each(|face| self.set_piece(face, sets.root(face) as u32));
        Ok(())
    }
}
