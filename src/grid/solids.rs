//! Queries on the five solids, which every method answers alike. Sheets have no inside, and are in none of them.

use super::Grid;
use super::queries::check_points;
use super::results::cached;
use super::results::lattice;
use crate::error::Result;
use crate::field::{Fields, Solid};
use crate::methods::field;
use crate::takeoff::solids::Combined;
use crate::takeoff::{Nearest, Surface, Warning, WarningKind, solids};
use crate::work::Task;

/// The share of a solid's surface that may be lost without a warning.
const LOSS: f64 = 0.05;

impl Grid {
    /// The area of a solid's contoured distance field. Parts thinner than a cell may be missing from it.
    ///
    /// The fields are built when first asked for: at the cell size or resolution that is set, or else with 256
    /// cells along the model's longest side.
    pub fn solid_area(&self, solid: Solid) -> Result<f64> {
        self.run(|task| self.fields(task)?.area(solid, task))
    }

    /// The contour whose area [`solid_area`](Self::solid_area) gives.
    pub fn solid_surface(&self, solid: Solid) -> Result<Surface> {
        let (vertices, triangles) = self.run(|task| self.fields(task)?.surface(solid, task))?;
        Ok(Surface { vertices, triangles, ..Surface::default() })
    }

    /// The signed distance from each point to a solid, measured to the objects themselves and not to a contour.
    ///
    /// It is the true distance to the solid's own surface, from inside too: faces that are buried or in contact do not
    /// count. A sheet counts as surface with no inside.
    pub fn signed_distances(&self, solid: Solid, points: &[[f64; 3]]) -> Result<Vec<Nearest>> {
        self.at_points(points, |task| {
            task.stage(0.3, points.len());
            let mut found = task.map(points.len(), |index| {
                task.advance(1);
                Ok(solids::signed_distance(&self.world, solid, points[index].into()))
            })?;
            let is_true = solids::is_true_distance(&self.world, solid);
            if !found.iter().all(&is_true) {
                let cache = &self.results()?.derived.combined[solid as usize];
                let distance = cached(cache, || Combined::of(&self.world, solid, task))?.distances(task)?;
                task.stage(1.0, points.len());
                found = task.map(points.len(), |index| {
                    task.advance(1);
                    Ok(if is_true(&found[index]) { found[index] } else { distance(points[index].into(), found[index]) })
                })?;
            }
            Ok(found)
        })
    }

    /// The winding number of a solid at each point, to within 0.01. It is above one half inside, counts the objects
    /// that overlap there, and passes smoothly from one to zero through a ragged hole.
    pub fn winding_numbers(&self, solid: Solid, points: &[[f64; 3]]) -> Result<Vec<f64>> {
        self.at_points(points, |task| solids::winding_numbers(&self.world, solid, points, task))
    }

    /// What the field method has missed, and what the contours lack.
    pub(super) fn thin_parts_warning(&self) -> impl Iterator<Item = Warning> {
        let doubts = field::doubts(&self.results.areas, &self.scene, self.settings.unit);
        let of_solids = doubts.is_empty().then(|| self.lost_from_solids()).flatten();
        doubts.into_iter().chain(of_solids).map(|message| Warning::general(WarningKind::ThinParts, message))
    }

    fn lost_from_solids(&self) -> Option<String> {
        let lost = self
            .results
            .derived
            .fields
            .get()
            .map(|fields| fields.lost_share(Solid::Union))
            .filter(|&lost| lost > LOSS)?;
        Some(format!(
            "the solids lack about {:.0}% of their surface, in parts or gaps thinner than a cell; use a smaller cell. \
             The paint area is not affected",
            lost * 100.0
        ))
    }

    fn at_points<T>(&self, points: &[[f64; 3]], action: impl FnOnce(&Task) -> Result<Vec<T>>) -> Result<Vec<T>> {
        self.results()?;
        check_points(points)?;
        self.run(|task| {
            let _claim = task.claim(
                3.0 * (points.len() * size_of::<T>()) as f64,
                "the answers",
                "ask for fewer points at a time",
            )?;
            task.stage(1.0, points.len());
            action(task)
        })
    }

    fn fields(&self, task: &Task) -> Result<&Fields> {
        cached(&self.results()?.derived.fields, || {
            field::fields(&self.world, lattice(&self.world, &self.settings)?, &self.settings, task)
        })
    }
}
