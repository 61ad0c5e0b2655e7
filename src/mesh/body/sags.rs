//! Which facets are on one curve, and how far each may stand from it.

use glam::DVec3;

use super::{Body, Curvature, RUN};
use crate::error::Result;
use crate::margins::faces::DOUBLED_BACK_COSINE;
use crate::margins::{FILLET_WIDTH, ROUND_OFF, SAG_SAFETY, SAG_SAFETY_OF_TRIANGLE};
use crate::mesh::Origin;
use crate::work::Task;

/// What the turns at its own sides say of one facet, or the most that they say of several.
#[derive(Clone, Copy, Default)]
struct Bend {
    sag: f32,
    chord: f64,
    concave: bool,
}

impl Bend {
    fn max(self, other: Self) -> Self {
        Self {
            sag: self.sag.max(other.sag),
            chord: self.chord.max(other.chord),
            concave: self.concave || other.concave,
        }
    }
}

impl Body {
    /// A bound on how far a facet stands from the true surface; zero if it is flat.
    #[inline]
    pub fn sag(&self, facet: usize) -> f64 {
        self.curvature.sags.get(facet).map_or(0.0, |&sag| sag.into())
    }

    /// Estimates each facet's sag from the turns at its edges, and finds the folds, which are no such turns.
    pub(super) fn find_sags(&mut self, task: &Task) -> Result<()> {
        let mut own = vec![Bend::default(); self.facets.len()];
        task.for_chunks(&mut own, RUN, |first, bends| {
            (first..).zip(bends).for_each(|(index, bend)| *bend = self.bend(index));
            Ok(())
        })?;
        // A corrugation turns both ways, which few bodies do.
        if own.iter().any(|bend| bend.concave) {
            self.curvature.folds = self.find_folds(task)?;
            for (step, &index) in self.curvature.folds.as_flattened().iter().enumerate() {
                task.check_at(step)?;
                own[index as usize] = self.bend(index as usize);
            }
        }
        let Bend { sag, chord, concave } = own.iter().copied().fold(Bend::default(), Bend::max);
        // A triangle at the border of a curved face may have no turn of its own, and takes that of its other half.
        let shared = |index: usize| match own[index].sag {
            0.0 if self.corners(&self.facets[index]).len() == 3 => {
                let alike =
                    |&(_, other): &(usize, usize)| self.facets[other].area > self.facets[index].area * FILLET_WIDTH;
                self.gentle_neighbours(index).filter(alike).map(|(_, other)| own[other].sag).fold(0.0, f32::max)
            }
            sag => sag,
        };
        let sags = if sag > 0.0 { task.collect((0..own.len()).map(shared))?.into() } else { Box::default() };
        self.curvature = Curvature { sag: sag.into(), chord, concave, sags, ..std::mem::take(&mut self.curvature) };
        Ok(())
    }

    #[inline]
    fn bend(&self, index: usize) -> Bend {
        let (facet, mut bend) = (&self.facets[index], Bend::default());
        let is_triangle = facet.corners().len() == 3;
        // The sag across the side that turns most, and that side's direction; then that across the other sides.
        let (mut main, mut along, mut cross) = (0.0, DVec3::ZERO, 0.0);
        for (side, other) in self.gentle_neighbours(index).map(|(side, other)| (side, &self.facets[other])) {
            let turn = facet.plane.normal.distance_squared(other.plane.normal);
            if turn > ROUND_OFF && other.area > facet.area * FILLET_WIDTH / 2.0 {
                let [from, to] = self.side_points(facet, side);
                let edge = to - from;
                let inverse = edge.length_recip();
                let width = facet.area * inverse * if is_triangle { 2.0 } else { 1.0 };
                // The turn at an edge is shared by the two facets in proportion to their widths.
                let sag = width * turn.sqrt() * facet.area / (4.0 * (facet.area + other.area));
                cross += sag.min(main) * (1.0 - (along.dot(edge) * inverse).powi(2));
                (main, along) = if sag > main { (sag, edge * inverse) } else { (main, along) };
                bend.concave |= facet.plane.normal.cross(other.plane.normal).dot(edge) < 0.0;
                bend.chord = bend.chord.max(width);
            }
        }
        if main > self.precision.flatness {
            bend.sag = ((main + cross) * if is_triangle { SAG_SAFETY_OF_TRIANGLE } else { SAG_SAFETY }) as f32;
        }
        bend
    }

    /// Whether a facet and what is across one of its sides may be on one curve, or in one plane. Any other side is a rim.
    #[inline]
    pub fn is_smooth(&self, index: usize, across: usize) -> bool {
        let (facet, Curvature { cosine, folds, .. }) = (&self.facets[index], &self.curvature);
        self.facets.get(across).is_some_and(|other| {
            let is_gentle = facet.plane.normal.dot(other.plane.normal) >= *cosine
                && (facet.origin, other.origin) == (Origin::Given, Origin::Given)
                && (folds.is_empty()
                    || folds.binary_search(&[index.min(across) as u32, index.max(across) as u32]).is_err());
            across != index && (is_gentle || self.share_face(index, across))
        })
    }

    /// Whether the host has said that two facets are of one smooth face.
    #[inline]
    pub fn share_face(&self, a: usize, b: usize) -> bool {
        self.faces.get(a).is_some_and(|&face| face != 0 && self.faces.get(b) == Some(&face))
            && self.facets[a].plane.normal.dot(self.facets[b].plane.normal) > DOUBLED_BACK_COSINE
    }

    /// The least cosine between two neighbours that share a face.
    pub(super) fn least_cosine_in_faces(&self) -> f64 {
        let normal = |index: usize| self.facets[index].plane.normal;
        let pairs = self.facets.iter().enumerate();
        let pairs = pairs.flat_map(|(a, facet)| self.across(facet).iter().map(move |&b| (a, b as usize)));
        pairs.filter(|&(a, b)| self.share_face(a, b)).map(|(a, b)| normal(a).dot(normal(b))).fold(1.0, f64::min)
    }

    /// Each smooth side of a facet, with the facet across it.
    pub(super) fn gentle_neighbours(&self, index: usize) -> impl Iterator<Item = (usize, usize)> + use<'_> {
        let sides = self.across(&self.facets[index]).iter().map(|&other| other as usize).enumerate();
        sides.filter(move |&(_, other)| self.is_smooth(index, other))
    }
}
