//! Running a method, and keeping what it found for as long as it holds.

use std::sync::OnceLock;

use super::Grid;
use crate::error::{Error, Result};
use crate::field::{Fields, Lattice, estimate_bytes};
use crate::measure::{Areas, CrossCheck, Gauge, Sorter, Spaces, Takeoff, Warning, adf, crofton, solids};
use crate::scene::{Assembly, Cells, Changes, Method, Scene, Settings};
use crate::work::{Job, contain};

/// The cells along the longest side of the model, where the host has set none.
const DEFAULT_CELLS: f64 = 256.0;

/// What the last compute found.
#[derive(Debug, Default)]
pub(super) struct Results {
    /// Whether they hold for the model as it stands.
    current: bool,
    /// The settings that they were found with. With those, the exact method can bring them up to date.
    settings: Option<Settings>,
    pub areas: Areas,
    /// `None` under the methods that cannot say where the paint is.
    pub gauge: Option<Gauge>,
    pub takeoff: OnceLock<Takeoff>,
    pub derived: Derived,
}

/// What is made when it is first asked for, and dropped at any change.
#[derive(Debug, Default)]
pub(super) struct Derived {
    pub spaces: OnceLock<Spaces>,
    pub fields: OnceLock<Fields>,
    pub warnings: OnceLock<Vec<Warning>>,
}

impl Results {
    pub fn outdate(&mut self) {
        if std::mem::take(&mut self.current) {
            self.derived = Derived::default();
        }
    }

    pub fn bytes(&self) -> usize {
        let Derived { spaces, fields, .. } = &self.derived;
        self.takeoff.get().map_or(0, Takeoff::bytes)
            + spaces.get().map_or(0, Spaces::bytes)
            + fields.get().map_or(0, Fields::bytes)
    }

    fn update(&mut self, scene: &Scene, assembly: &Assembly, settings: &Settings, job: &Job) -> Result<()> {
        let zoned = !assembly.zones.is_empty() || !assembly.bands.is_empty();
        let sorter = Sorter::new(assembly, settings.up, scene.coatings(), job)?;
        let until = if zoned { 0.8 } else { 1.0 };
        if self.gauge == Some(Gauge::Exact) && self.settings.as_ref() == Some(settings) && !assembly.changes.everything
        {
            let mut touched = self.areas.update(assembly, until, job)?;
            if let Some(takeoff) = self.takeoff.get_mut() {
                touched.extend(&assembly.changes.objects);
                for region in &assembly.changes.zone_regions {
                    assembly.bodies.for_each_in(region, |member| touched.push(member.part.id));
                }
                takeoff.update(touched, &sorter, &self.areas, job)?;
            }
        } else {
            *self = Self::default();
            (self.areas, self.gauge) = measure(assembly, settings.method(), settings, until, job)?;
            self.settings = Some(*settings);
        }
        if let Some(gauge) = self.gauge.filter(|_| zoned) {
            cached(&self.takeoff, || Takeoff::of(&sorter, gauge, &self.areas, job))?;
        }
        Ok(())
    }
}

impl Grid {
    /// Measures the model. After edits, the exact method redoes only what they can reach.
    pub fn compute(&mut self) -> Result<()> {
        let job = self.resources.job(self.bytes())?;
        let outcome = contain(|| {
            if !self.results.current {
                self.assembly.update(&mut self.scene, &self.settings, &job)?;
                self.results.update(&self.scene, &self.assembly, &self.settings, &job)?;
                (self.assembly.changes, self.results.current) = (Changes::default(), true);
            }
            job.finish();
            Ok(())
        });
        if let Err(Error::Internal(_)) = outcome {
            // They may be half updated, and can be made again from the scene.
            (self.assembly, self.results) = Default::default();
        }
        outcome
    }

    /// The method that ran, which is never [`Method::Auto`].
    pub fn method(&self) -> Result<Method> {
        self.results().map(|_| self.settings.method())
    }

    /// Runs every method on the model, each with its settings, and compares them. The grid's own results stay.
    pub fn cross_check(&self) -> Result<CrossCheck> {
        self.results()?;
        self.run(|job| {
            let methods = [(Method::Exact, 0.05), (Method::Grid, 0.15), (Method::Adf, 0.6), (Method::Crofton, 1.0)];
            let run = |(method, until)| Ok((method, measure(&self.assembly, method, &self.settings, until, job)?.0));
            Ok(CrossCheck::of(&methods.into_iter().map(run).collect::<Result<Vec<_>>>()?))
        })
    }

    pub(super) fn results(&self) -> Result<&Results> {
        if self.results.current { Ok(&self.results) } else { Err(Error::NotComputed) }
    }
}

/// Runs one method, and takes the progress to `until`.
fn measure(
    assembly: &Assembly,
    method: Method,
    settings: &Settings,
    until: f64,
    job: &Job,
) -> Result<(Areas, Option<Gauge>)> {
    let gauge = match method {
        Method::Auto | Method::Exact => Gauge::Exact,
        Method::Grid => Gauge::Grid(lattice(assembly, settings, job)?.cell),
        Method::Adf => return Ok((adf::measure(assembly, &settings.adf, until, job)?, None)),
        Method::Crofton => return Ok((crofton::measure(assembly, &settings.crofton, job)?, None)),
    };
    Ok((Areas::measure(assembly, gauge, until, job)?, Some(gauge)))
}

/// The grid that the settings ask for, unless its fields would not fit in memory.
pub(super) fn lattice(assembly: &Assembly, settings: &Settings, job: &Job) -> Result<Lattice> {
    let bounds = assembly.bounds();
    let lattice = match settings.cells {
        Some(Cells::Resolution(counts)) => Lattice::with_resolution(&bounds, counts)?,
        Some(Cells::Size(length)) => Lattice::with_cell_size(&bounds, length)?,
        None => Lattice::with_cell_size(&bounds, (bounds.size().max_element() / DEFAULT_CELLS).max(1e-12))?,
    };
    let (projected_area, triangles) = solids::extent(assembly, job)?;
    let cure = "use a larger cell size, a lower resolution or the exact method";
    drop(job.claim(estimate_bytes(&lattice, projected_area, triangles), "a grid this fine", cure)?);
    Ok(lattice)
}

/// What `cell` holds, made first if need be. No lock is held meanwhile, so two threads may both make it.
pub(super) fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}
