//! The samples' winding number, less its level on the surface nearby.
//!
//! The winding number rises by one through any surface. On that of a solid it is one half, but on a lone wall it is
//! zero and on the walls of a room minus one half. So the surface is where it has the level that the samples have.

use glam::DVec3;

use super::samples::{Sample, Samples};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Dipole, Viewpoint};
use crate::margins::meshes::{BLUR_OF_SPACING, ENCLOSING_LEVEL, ENCLOSING_SHARE, FAR_DIPOLE, SUPPORT_OF_SPACING};
use crate::work::Task;

pub(super) struct Field {
    pub samples: Samples,
    dipoles: Vec<Dipole>,
    /// The winding number at each sample.
    levels: Vec<f64>,
    /// Over the ball within which each sample counts as near.
    supports: Bvh,
}

impl Field {
    pub fn new(samples: Samples, task: &Task) -> Result<Self> {
        let list = &samples.list;
        let support = |index: usize| Aabb::around([list[index].point]).padded(list[index].spacing * SUPPORT_OF_SPACING);
        let supports = Bvh::build(list.len(), support, task)?;
        let dipoles = Dipole::of_tree(&samples.tree, |leaf| pieces(&samples, leaf));
        let mut levels = vec![0.0; list.len()];
        let field = Self { samples, dipoles, levels: Vec::new(), supports };
        task.stage(0.5, levels.len());
        task.for_chunks(&mut levels, 256, |first, levels| {
            for (level, sample) in levels.iter_mut().zip(&field.samples.list[first..]) {
                *level = field.winding_number(sample.point, sample.spacing);
            }
            task.advance(levels.len());
            Ok(())
        })?;
        Ok(Self { levels, ..field })
    }

    /// Visits each sample that is near a point, with its number and its weight. Over a plane that the samples cover,
    /// the weights add up to one.
    pub fn for_each_near(&self, point: DVec3, mut visit: impl FnMut(usize, &Sample, f64)) {
        self.supports.for_each_in(&Aabb::around([point]), |index| {
            let sample = &self.samples.list[index];
            let inverse = (sample.spacing * SUPPORT_OF_SPACING).powi(-2);
            let within = 1.0 - sample.point.distance_squared(point) * inverse;
            if within > 0.0 {
                visit(index, sample, sample.area * inverse * within.powi(4) * (5.0 / std::f64::consts::PI));
            }
        });
    }

    /// Positive behind the surface and negative in front. It is not a number where no sample is near.
    pub fn value(&self, point: DVec3) -> f64 {
        let (mut level, mut spacing, mut total) = (0.0, 0.0, 0.0);
        self.for_each_near(point, |index, sample, weight| {
            level += self.levels[index] * weight;
            spacing += sample.spacing * weight;
            total += weight;
        });
        if total > 0.0 { self.winding_number(point, spacing / total) - level / total } else { f64::NAN }
    }

    /// Whether the samples go around a solid, but for small holes.
    pub fn encloses_solid(&self) -> bool {
        let area_above = |least: f64| {
            let samples = self.samples.list.iter().zip(&self.levels);
            samples.filter(|(_, level)| **level > least).map(|(sample, _)| sample.area).sum::<f64>()
        };
        area_above(ENCLOSING_LEVEL) > area_above(f64::NEG_INFINITY) * ENCLOSING_SHARE
    }

    /// Blurred, so that single samples this far apart do not show.
    fn winding_number(&self, point: DVec3, spacing: f64) -> f64 {
        let view = Viewpoint { point, far: FAR_DIPOLE, blur: (spacing * BLUR_OF_SPACING).powi(2) };
        let near = |leaf| pieces(&self.samples, leaf).map(|(place, moment)| view.of_piece(place, moment)).sum();
        view.winding_number(&self.samples.tree, &self.dipoles, near)
    }
}

/// The place and the vector area of each sample in a leaf.
fn pieces(samples: &Samples, leaf: usize) -> impl Iterator<Item = (DVec3, DVec3)> {
    samples.tree.items(leaf).map(|index| &samples.list[index]).map(|sample| (sample.point, sample.normal * sample.area))
}
