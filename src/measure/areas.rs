//! What every method returns, and how the exact and the grid method fill it in and keep it up to date.

use std::collections::BTreeMap;

use super::Gauge;
use super::site::{Site, Standing};
use super::stencil::Stencil;
use crate::error::Result;
use crate::geometry::Aabb;
use crate::scene::{Assembly, Mapped, Member, ObjectId, Role};
use crate::work::Job;

/// One positive object's result.
#[derive(Clone, Debug, Default)]
pub(crate) struct Measured {
    pub paint: f64,
    pub gross: f64,
    /// Of the paint area, where it is an estimate from random lines.
    pub standard_error: Option<f64>,
    /// The paint area of each facet of each body, in the bodies' units, where a [`Gauge`] measured it.
    pub(super) facets: Vec<Box<[f64]>>,
}

impl Measured {
    pub(super) fn new(paint: f64, gross: f64) -> Self {
        Self { paint, gross, ..Self::default() }
    }
}

/// The paint area of a model, object by object.
#[derive(Debug, Default)]
pub(crate) struct Areas {
    pub objects: BTreeMap<ObjectId, Measured>,
    /// Of the total, where it is an estimate from random lines.
    pub standard_error: Option<f64>,
    /// Why the method stopped short of the accuracy that was asked for, if it did.
    pub unsettled: Option<String>,
}

/// A body to measure, and where: everywhere if there are no boxes.
type Task<'a> = (&'a Member, Vec<Aabb>);

impl Areas {
    pub fn paint(&self) -> f64 {
        self.objects.values().fold(0.0, |sum, object| sum + object.paint)
    }

    pub fn gross(&self) -> f64 {
        self.objects.values().fold(0.0, |sum, object| sum + object.gross)
    }

    /// Measures the whole assembly.
    pub fn measure(assembly: &Assembly, gauge: Gauge, until: f64, job: &Job) -> Result<Self> {
        let tasks: Vec<Task> =
            assembly.bodies.members().filter(|member| is_painted(member)).map(|member| (member, Vec::new())).collect();
        let mut areas = Self::default();
        let results = areas.run(&tasks, assembly, gauge, until, job)?;
        areas.objects = assembly.positives().map(|part| (part.id, Measured::new(0.0, part.gross))).collect();
        areas.record(&tasks, results);
        Ok(areas)
    }

    /// Measures again, by the exact method, the facets that the assembly's changes can reach, and returns the
    /// objects that have any. If it fails, the areas are as they were.
    pub fn update(&mut self, assembly: &Assembly, until: f64, job: &Job) -> Result<Vec<ObjectId>> {
        let mut changed = assembly.changes.objects.clone();
        changed.sort_unstable();
        let mut tasks: BTreeMap<(ObjectId, usize), Task> = BTreeMap::new();
        for region in &assembly.changes.regions {
            job.check()?;
            assembly.bodies.for_each_in(region, |member| {
                if is_painted(member) {
                    let (_, within) = tasks.entry((member.part.id, member.number)).or_insert((member, Vec::new()));
                    if changed.binary_search(&member.part.id).is_err() {
                        within.push(region.padded(member.part.precision.reach).mapped(member.part.to_local()));
                    }
                }
            });
        }
        let tasks: Vec<Task> = tasks.into_values().collect();
        let results = self.run(&tasks, assembly, Gauge::Exact, until, job)?;
        for id in changed {
            self.objects.remove(&id);
            let part = assembly.parts.get(&id).filter(|part| part.role == Role::Positive);
            self.objects.extend(part.map(|part| (id, Measured::new(0.0, part.gross))));
        }
        self.record(&tasks, results);
        Ok(tasks.iter().map(|(member, _)| member.part.id).collect())
    }

    /// The paint area of each facet of each task's body.
    fn run(&self, tasks: &[Task], assembly: &Assembly, gauge: Gauge, until: f64, job: &Job) -> Result<Vec<Box<[f64]>>> {
        let facets = tasks.iter().map(|(member, _)| member.body().facets.len()).sum();
        let _results = job.claim(facets as f64 * 8.0, "the results", "measure the model in sections")?;
        job.stage(until, facets);
        job.map_with(tasks.len(), Stencil::default, |stencil, task| {
            let (member, within) = &tasks[task];
            let (site, body) = (Site::new(member, &assembly.bodies), member.body());
            let within = Some(&within[..]).filter(|boxes| !boxes.is_empty());
            let measured = site.survey(within, stencil, job, |stencil, index, standing, output| {
                // A first measurement starts from the gross areas, and has nothing to say of an exposed facet.
                if within.is_some() || !matches!(standing, Standing::Exposed) {
                    let hidden = gauge.hidden_share(stencil, &site, index, standing, job)?;
                    output.push((index, body.facets[index].area * (1.0 - hidden)));
                }
                if index % 256 == 255 {
                    job.advance(256);
                }
                Ok(())
            })?;
            job.advance(body.facets.len() % 256);
            let known = within.and_then(|_| self.objects.get(&member.part.id)?.facets.get(member.number));
            let mut areas = known.cloned().unwrap_or_else(|| body.facets.iter().map(|facet| facet.area).collect());
            measured.into_iter().for_each(|(index, area)| areas[index] = area);
            Ok(areas)
        })
    }

    /// The tasks of one object follow each other.
    fn record(&mut self, tasks: &[Task], results: Vec<Box<[f64]>>) {
        let mut results = results.into_iter();
        for tasks in tasks.chunk_by(|a, b| a.0.part.id == b.0.part.id) {
            let part = &tasks[0].0.part;
            let object = self.objects.entry(part.id).or_default();
            object.facets.reserve_exact(part.prepared.bodies.len() - object.facets.len());
            object.facets.resize_with(part.prepared.bodies.len(), Box::default);
            tasks.iter().zip(&mut results).for_each(|((member, _), areas)| object.facets[member.number] = areas);
            // The sums of the facets and of the triangles round differently; all or nothing should not show it.
            let share = object.facets.iter().flatten().sum::<f64>() / part.prepared.gross;
            object.paint = part.gross
                * if share > 1.0 - 1e-12 {
                    1.0
                } else if share > 1e-12 {
                    share
                } else {
                    0.0
                };
        }
    }
}

/// Whether a body has anything to paint.
pub(super) fn is_painted(member: &Member) -> bool {
    member.part.role == Role::Positive && member.body().painted
}
