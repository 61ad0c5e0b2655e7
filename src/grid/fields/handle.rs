//! What a host can do with a field.

use std::path::Path;

use glam::DVec3;

use crate::error::{Error, Result};
use crate::field::adaptive::{Adaptive, Operation};
use crate::grid::queries::check_points;
use crate::grid::{Grid, Resources};
use crate::io::{Inputs, write_field, write_voxels};
use crate::mesh::Mesh;
use crate::scene::within;
use crate::work::{Monitor, Task, contain, try_with_capacity};

/// The points in one task. No thread is started for fewer.
const RUN: usize = 1 << 12;
/// The most voxels.
const MAX_VOXELS: f64 = (1u64 << 32) as f64;

/// A solid as its surface and the signed distance to it, sampled in an adaptive octree.
///
/// A field never changes: each operation gives a new one. It has threads only while a call runs.
///
/// ```
/// use arest::{FieldOptions, Grid, Mesh, Object};
///
/// let mut grid = Grid::new();
/// grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [1.0, 1.0, 0.002])?))?;
/// grid.compute()?;
/// let plate = grid.field(&FieldOptions::default())?;
/// let covered = plate.offset(0.05)?;
/// assert!((covered.area() - 2.668).abs() < 0.001);
/// assert!((covered.volume() - plate.volume() - 0.1166).abs() < 0.0001);
/// # Ok::<(), arest::Error>(())
/// ```
#[derive(Debug)]
pub struct Field {
    pub(super) inner: Adaptive,
    /// In metres.
    unit: f64,
    threads: usize,
    memory_limit: usize,
    inputs: Inputs,
    monitor: Monitor,
}

/// A field's surface as a closed mesh.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contour {
    /// Welded, and facing outward.
    pub mesh: Mesh,
    /// Its area. It is less than the field's where parts are thinner than a cell.
    pub area: f64,
}

/// A field's distances at the nodes of a regular grid.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Voxels {
    /// The first node.
    pub origin: [f64; 3],
    /// From one node to the next.
    pub spacing: f64,
    /// The nodes along each axis.
    pub counts: [usize; 3],
    /// Negative inside. The index runs along x first, then y, then z.
    pub distances: Vec<f32>,
}

impl Field {
    pub(super) fn new(inner: Adaptive, grid: &Grid) -> Self {
        let (Resources { threads, memory_limit, .. }, inputs) = (&grid.resources, grid.inputs.clone());
        let (unit, monitor) = (grid.settings.unit, Monitor::default());
        Self { inner, unit, threads: *threads, memory_limit: *memory_limit, inputs, monitor }
    }

    /// What is in either field. This and the next two keep parts thinner than a cell, and take the smaller cell size.
    pub fn union(&self, other: &Self) -> Result<Self> {
        self.derived(Some(other), |task| self.inner.combined(&other.inner, Operation::Union, task))
    }

    /// What is in both fields.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.derived(Some(other), |task| self.inner.combined(&other.inner, Operation::Intersection, task))
    }

    /// What is in this field and not in the other.
    pub fn difference(&self, other: &Self) -> Result<Self> {
        self.derived(Some(other), |task| self.inner.combined(&other.inner, Operation::Difference, task))
    }

    /// The solid grown by a distance, or shrunk by a negative one. Parts thinner than a cell grow like any other. It is
    /// found with cells no larger than half the distance.
    pub fn offset(&self, distance: f64) -> Result<Self> {
        within("offset", distance, -1e12..=1e12)?;
        self.derived(None, |task| self.inner.offset(distance, task))
    }

    /// The layer between the surface and its [`offset`](Self::offset): a covering, or a wall if the thickness is negative.
    pub fn shell(&self, thickness: f64) -> Result<Self> {
        within("thickness of the shell, whatever its sign,", thickness.abs(), 1e-12..=1e12)?;
        self.derived(None, |task| self.inner.shell(thickness, task))
    }

    /// The union with fillets, which run out where one solid is `width` away from the other's surface. It adds no more
    /// than a quarter of that to either.
    pub fn blend(&self, other: &Self, width: f64) -> Result<Self> {
        within("width of the blend", width, 1e-12..=1e12)?;
        self.derived(Some(other), |task| self.inner.blended(&other.inner, width, task))
    }

    /// The area of the surface, that of cavities too.
    pub fn area(&self) -> f64 {
        self.inner.area
    }

    /// The volume within the surface.
    pub fn volume(&self) -> f64 {
        self.inner.volume
    }

    /// About how much surface is missing, because an offset or a blend on the way to this field left layers or slits
    /// thinner than a cell. Where it matters beside the area, start again with smaller cells.
    pub fn lost_area(&self) -> f64 {
        self.inner.traits.lost_area
    }

    /// The size of the smallest cells.
    pub fn cell_size(&self) -> f64 {
        self.inner.traits.cell
    }

    /// The lowest and the highest corner of the box around the surface. An empty field has zeros.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        let bounds = self.inner.faces.mesh.bounds();
        if bounds.is_empty() { [[0.0; 3]; 2] } else { [bounds.min.into(), bounds.max.into()] }
    }

    /// The surface as a closed mesh, with large triangles where it is flat.
    pub fn contour(&self) -> Result<Contour> {
        self.run(self.threads, 0, |task| self.inner.contour(task)).map(|(mesh, area)| Contour { mesh, area })
    }

    /// The signed distance at each point: negative inside, and infinite if the field is empty.
    ///
    /// It is interpolated in the octree, which the first call builds, to about 1/64 of a cell and 5% of the distance.
    /// Beside a sharp edge or a thin part, and midway between two faces, it is only within a cell.
    pub fn distances(&self, points: &[[f64; 3]]) -> Result<Vec<f64>> {
        check_points(points)?;
        let threads = if points.len() <= RUN && self.inner.octree.get().is_some() { 1 } else { self.threads };
        self.run(threads, 0, |task| self.sample(points.len(), |index| points[index].into(), |distance| distance, task))
    }

    /// The [`distances`](Self::distances) on a regular grid that reaches past the surface all round. The spacing is the
    /// cell size unless one is given.
    pub fn voxels(&self, spacing: Option<f64>) -> Result<Voxels> {
        let spacing = spacing.unwrap_or(self.cell_size());
        within("spacing of the voxels", spacing, 1e-12..=1e12)?;
        let [low, high] = self.bounds().map(DVec3::from);
        let counts = ((high - low) / spacing).ceil() + 3.0;
        if counts.element_product() > MAX_VOXELS {
            let count = counts.element_product();
            return Err(Error::Limit(format!("{count:.3e} voxels are more than 2³²; use a larger spacing")));
        }
        let (origin, count) = (low.midpoint(high) - (counts - 1.0) * spacing / 2.0, counts.element_product() as usize);
        let counts = counts.to_array().map(|count| count as usize);
        let node = |index: usize| {
            let place = [index % counts[0], index / counts[0] % counts[1], index / counts[0] / counts[1]];
            origin + DVec3::from(place.map(|step| step as f64)) * spacing
        };
        let distances = self.run(self.threads, 0, |task| self.sample(count, node, |distance| distance as f32, task))?;
        Ok(Voxels { origin: origin.into(), spacing, counts, distances })
    }

    /// Writes the surface and the octree, which is built if need be, for [`Grid::load_field`]. The file is written whole
    /// or not at all, and never over one that the model was loaded from.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.inputs.check(path.as_ref())?;
        self.run(self.threads, 0, |task| write_field(path.as_ref(), &self.inner, self.unit, task))
    }

    /// A handle through which other threads can follow and cancel the calls on this field.
    pub fn monitor(&self) -> Monitor {
        self.monitor.clone()
    }

    pub(super) fn check_unit(&self, unit: f64) -> Result<()> {
        let own = self.unit;
        let refusal = || format!("a field in units of {own} m meets units of {unit} m; save it and load it in those");
        if own == unit { Ok(()) } else { Err(Error::InvalidArgument(refusal())) }
    }

    fn sample<T: Default + Send>(
        &self,
        count: usize,
        point: impl Fn(usize) -> DVec3 + Sync,
        kept: impl Fn(f64) -> T + Sync,
        task: &Task,
    ) -> Result<Vec<T>> {
        let _claim = task.claim(count as f64 * size_of::<T>() as f64, "the distances", "ask for fewer at a time")?;
        let (distance, mut found) = (self.inner.distances(task)?, try_with_capacity(count, "the distances")?);
        while found.len() < count {
            task.check()?;
            found.resize_with(count.min(found.len() + 64 * RUN), T::default);
        }
        task.stage(1.0, count);
        task.for_chunks(&mut found, RUN, |first, run| {
            for (index, place) in (first..).zip(&mut *run) {
                task.check_at(index)?;
                *place = kept(distance(point(index)));
            }
            task.advance(run.len());
            Ok(())
        })?;
        Ok(found)
    }

    fn derived(&self, other: Option<&Self>, make: impl FnOnce(&Task) -> Result<Adaptive>) -> Result<Self> {
        other.map(|other| other.check_unit(self.unit)).transpose()?;
        let inner = self.run(self.threads, other.map_or(0, |other| other.inner.bytes()), make)?;
        Ok(Self { inner, inputs: self.inputs.clone(), monitor: Monitor::default(), ..*self })
    }

    /// Runs a long call on threads of its own, with `held` bytes in use beside the field's.
    fn run<T>(&self, threads: usize, held: usize, action: impl FnOnce(&Task) -> Result<T>) -> Result<T> {
        let resources = Resources::new(threads, self.memory_limit, self.monitor());
        let task = resources.task(self.inner.bytes() + held)?;
        contain(|| action(&task)).inspect(|_| task.finish())
    }
}

impl Voxels {
    /// Writes them as an NRRD file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_voxels(path.as_ref(), self.origin, self.spacing, self.counts, &self.distances)
    }
}
