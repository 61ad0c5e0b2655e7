//! Adaptively sampled distance fields (Frisken and others, 2000), as a host holds them.
//!
//! A field is a closed surface, its [`faces`], and the signed distance to it. The distance is kept in an [`octree`] that
//! is split where trilinear interpolation misses, as in Figueiredo, Ivson and Celes (2018). Their minimum and maximum
//! of two fields are not used, for these are no true distances, and an offset of them would be wrong. Instead every
//! operation makes a new surface:
//!
//! - a Boolean operation [`combine`]s the two surfaces themselves, and so keeps what is thinner than a cell;
//! - an offset or a blend [`build`]s an octree of its formula along the new surface only, and takes its [`contour`].
//!
//! The octree that covers all space is built when a distance is first asked for. Distances come from a [`probe`], which
//! gives a sign to the way to the [`nearest`] triangle.

mod build;
mod combine;
mod contour;
mod crossing;
mod faces;
mod folds;
mod manifold;
mod nearest;
mod octree;
mod probe;
mod triangle;

use std::sync::{Arc, OnceLock};

use glam::DVec3;

use self::build::{Level, build};
pub(crate) use self::combine::combine;
pub(crate) use self::faces::{Faces, Polygons};
pub(crate) use self::octree::{Cube, MAX_CELLS, Octree, Split};
use self::probe::Sample;
pub(crate) use super::spans::Operation;
use crate::error::Result;
use crate::geometry::Aabb;
use crate::margins::fields::CELLS_TO_OFFSET;
use crate::mesh::Mesh;
use crate::work::Task;

/// What a field knows beside its surface. Lengths are in the model's unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Traits {
    /// The size of the smallest cells.
    pub cell: f64,
    /// Faces that are this near are in contact.
    pub gap: f64,
    /// About how much surface was lost on the way here, in layers thinner than a cell.
    pub lost_area: f64,
    /// Whether the surface is a contour, and so is welded and closed as it stands.
    pub is_contour: bool,
}

/// A surface and the signed distance to it.
#[derive(Debug)]
pub(crate) struct Adaptive {
    pub faces: Arc<Faces>,
    pub traits: Traits,
    pub area: f64,
    pub volume: f64,
    pub octree: OnceLock<Octree>,
}

impl Adaptive {
    pub fn new(faces: impl Into<Arc<Faces>>, traits: Traits, task: &Task) -> Result<Self> {
        let faces = faces.into();
        let [area, volume] = faces::area_and_volume(&faces.mesh, task)?;
        Ok(Self { faces, traits, area, volume, octree: OnceLock::new() })
    }

    pub fn bytes(&self) -> usize {
        self.faces.bytes() + self.octree.get().map_or(0, Octree::bytes)
    }

    pub fn combined(&self, other: &Self, operation: Operation, task: &Task) -> Result<Self> {
        let traits = self.traits.with(&other.traits);
        Self::new(combine([&self.faces, &other.faces], operation, traits.gap, task)?.0, traits, task)
    }

    /// What is within `distance` of this solid or, if that is negative, deeper than that inside it.
    pub fn offset(&self, distance: f64, task: &Task) -> Result<Self> {
        if distance == 0.0 || self.faces.is_empty() {
            return Self::new(self.faces.clone(), self.traits, task);
        }
        let cell = self.traits.cell.min(distance.abs() / CELLS_TO_OFFSET);
        let shift = Sample::W * (distance / cell) as f32;
        let level =
            Level { faces: [&*self.faces], formula: |[sample]: [Sample; 1]| sample - shift, influence: shift.w.abs() };
        Self::contoured(&level, self.faces.mesh.bounds().padded(distance.max(0.0)), cell, self.traits, task)
    }

    /// The layer between this surface and its offset.
    pub fn shell(&self, thickness: f64, task: &Task) -> Result<Self> {
        let offset = self.offset(thickness, task)?;
        let (outer, inner) = if thickness > 0.0 { (&offset, self) } else { (self, &offset) };
        let traits = Traits { is_contour: self.traits.is_contour, ..offset.traits };
        Self::new(outer.faces.less(&inner.faces, task)?, traits, task)
    }

    /// The union, filled in wherever the distances to the two differ by less than `width`: their quadratic smooth minimum.
    pub fn blended(&self, other: &Self, width: f64, task: &Task) -> Result<Self> {
        if self.faces.is_empty() || other.faces.is_empty() {
            return self.combined(other, Operation::Union, task);
        }
        let traits = self.traits.with(&other.traits);
        let cells = (width / traits.cell) as f32;
        let formula = |[a, b]: [Sample; 2]| {
            let (nearer, farther) = if a.w < b.w { (a, b) } else { (b, a) };
            let share = (1.0 - (farther.w - nearer.w) / cells).max(0.0) / 2.0;
            nearer.lerp(farther, share).with_w(nearer.w - share * share * cells)
        };
        let bounds = self.faces.mesh.bounds().union(&other.faces.mesh.bounds()).padded(width / 4.0);
        Self::contoured(
            &Level { faces: [&*self.faces, &*other.faces], formula, influence: cells },
            bounds,
            traits.cell,
            traits,
            task,
        )
    }

    /// The surface as a closed mesh, and its area.
    pub fn contour(&self, task: &Task) -> Result<(Mesh, f64)> {
        if self.traits.is_contour || self.faces.is_empty() {
            return Ok((self.faces.mesh.clone(), self.area));
        }
        let found = Self::contoured(&self.level(), self.faces.mesh.bounds(), self.traits.cell, self.traits, task)?;
        Ok((found.faces.mesh.clone(), found.area))
    }

    /// The octree of the distance, which is built if need be. An empty field has none.
    pub fn sampled(&self, task: &Task) -> Result<Option<&Octree>> {
        if self.octree.get().is_none() && !self.faces.is_empty() {
            let cube = Cube::around(&self.faces.mesh.bounds(), self.traits.cell)?;
            let (root, count) = build(&self.level(), cube, 0.8, task)?;
            _ = self.octree.set(Octree { cube, root, count });
        }
        Ok(self.octree.get())
    }

    /// The signed distance at any point: from the octree, and beyond it, where all is outside, from the surface.
    pub fn distances(&self, task: &Task) -> Result<impl Fn(DVec3) -> f64 + Sync + use<'_>> {
        let (octree, surface) = (self.sampled(task)?, self.faces.indexed(task)?);
        Ok(move |point: DVec3| {
            let measured = || surface.nearest(point).map_or(f64::INFINITY, |(_, nearest)| nearest.distance(point));
            octree.and_then(|octree| octree.distance(point)).unwrap_or_else(measured)
        })
    }

    fn level(&self) -> Level<'_, 1, impl Fn([Sample; 1]) -> Sample + Sync> {
        Level { faces: [&*self.faces], formula: |[sample]: [Sample; 1]| sample, influence: 0.0 }
    }

    /// The field whose surface is where a formula is zero, which is within `bounds`.
    fn contoured<const N: usize>(
        level: &Level<N, impl Fn([Sample; N]) -> Sample + Sync>,
        bounds: Aabb,
        cell: f64,
        traits: Traits,
        task: &Task,
    ) -> Result<Self> {
        let cube = Cube::around(&bounds, cell)?;
        let (root, count) = build(level, cube, 0.8, task)?;
        let (mesh, lost) = contour::contour(&root, count, cube, task)?;
        task.release(count * size_of::<Split<Sample>>());
        Self::new(
            Faces::new(mesh, false),
            Traits { lost_area: traits.lost_area + lost, is_contour: true, ..traits },
            task,
        )
    }
}

impl Traits {
    /// What holds for a combination of two fields.
    fn with(&self, other: &Self) -> Self {
        let (cell, gap) = (self.cell.min(other.cell), self.gap.max(other.gap));
        Self { cell, gap, lost_area: self.lost_area + other.lost_area, is_contour: false }
    }
}
