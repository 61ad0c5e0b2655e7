//! The Cauchy-Crofton estimate, after Li, Wang, Martin and Bowyer, "Using low-discrepancy sequences and the Crofton
//! formula to compute surface areas of geometric models" (2003).
//!
//! Lines that are even among those that meet a sphere cross any surface in it in proportion to its area, and the
//! sphere itself twice. So area = the sphere's area × exposed crossings / (2 × lines). No triangle's area enters
//! the result, and nothing is clipped. The spread between independent replicates gives the standard error.

mod sequence;
mod spheres;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use self::sequence::Replicate;
use self::spheres::Sphere;
use super::{Areas, Measured};
use crate::clip::{Curves, SurfacePoint};
use crate::error::Result;
use crate::geometry::{Mapped, Ray, turned};
use crate::scene::{CroftonSettings, Instance, ObjectId, Part, World};
use crate::work::Task;

const REPLICATES: usize = 32;
/// The lines of each replicate in the first round; each further round doubles them.
const FIRST_ROUND: u64 = 1 << 10;
/// The most lines of each replicate when a target error decides.
const LAST_ROUND: u64 = 1 << 22;
/// The lines in one task.
const BATCH: u64 = 1 << 10;
/// The most spheres that a scattered model is split into.
const SPHERES: usize = 64;
/// What one crossing counts, so that it is still a whole number once it is scaled to its face's true area.
const CROSSING: f64 = (1 << 20) as f64;

pub(crate) fn measure(world: &World, settings: &CroftonSettings, until: f64, task: &Task) -> Result<Areas> {
    let ids: Vec<ObjectId> = world.positives().map(|part| part.id).collect();
    let mut instances: Vec<&Instance> = world.painted().collect();
    let spheres = if instances.is_empty() { Vec::new() } else { Sphere::around(&mut instances, SPHERES) };
    let _counts = task.claim((ids.len() * REPLICATES * 8) as f64, "counting crossings", "use the exact method")?;
    let counts = (0..ids.len() * REPLICATES).map(|_| AtomicU64::new(0)).collect();
    let mut counter = Counter { world, settings, ids, spheres, counts, lines: 0 };
    let gross: f64 = world.positives().map(|part| part.gross).sum();
    if let Some(lines) = settings.lines {
        counter.draw_up_to(lines.div_ceil(REPLICATES as u64), until, task)?;
    }
    let mut unsettled = None;
    while settings.lines.is_none() && !counter.spheres.is_empty() {
        let (paint, error) = counter.estimate(0..counter.ids.len());
        // The target is relative to at least a hundredth of the gross area, or a nearly hidden model would never meet
        // it.
        let allowed = settings.target_error * paint.max(gross * 0.01) / 2.0;
        let error = error.max(counter.quantum());
        if counter.lines > 0 && error <= allowed {
            break;
        }
        if counter.lines >= LAST_ROUND {
            let lines = counter.lines * REPLICATES as u64;
            unsettled = Some(format!("the target error was not met with {lines} lines; set a larger number of lines"));
            break;
        }
        let reached = if counter.lines == 0 { 0.0 } else { (2.0 * (allowed / error).powi(2)).min(0.95) };
        counter.draw_up_to((counter.lines * 2).max(FIRST_ROUND), until * (0.4 + 0.6 * reached), task)?;
    }
    let measured = |(index, part): (usize, &Arc<Part>)| {
        let (paint, error) = counter.estimate(index..index + 1);
        // An object that few lines meet shows little spread by chance, so its error is at least one crossing's area.
        let error = error.max(counter.quantum());
        (part.id, Measured { standard_error: Some(error), ..Measured::new(paint, part.gross) })
    };
    let objects = world.positives().enumerate().map(measured).collect();
    Ok(Areas { objects, standard_error: Some(counter.estimate(0..counter.ids.len()).1), unsettled })
}

struct Counter<'a> {
    world: &'a World,
    settings: &'a CroftonSettings,
    ids: Vec<ObjectId>,
    spheres: Vec<Sphere>,
    /// For each object, the exposed crossings in each replicate. Whole numbers add up the same in any order.
    counts: Vec<AtomicU64>,
    /// Drawn so far in each replicate, through all spheres together.
    lines: u64,
}

impl Counter<'_> {
    fn draw_up_to(&mut self, lines: u64, progress: f64, task: &Task) -> Result<()> {
        let total: f64 = self.spheres.iter().map(Sphere::area).sum();
        task.stage(progress, (lines - self.lines) as usize * REPLICATES);
        for (number, sphere) in self.spheres.iter().enumerate() {
            let batches = ((lines - self.lines) as f64 * sphere.area() / total / BATCH as f64) as u64;
            let batches = batches.clamp(1, 64);
            task.map(REPLICATES * batches as usize, |index| {
                let (replicate, batch) = (index % REPLICATES, (index / REPLICATES) as u64);
                let points = Replicate::new(
                    self.settings.sequence,
                    self.settings.seed,
                    (number * REPLICATES + replicate) as u64,
                );
                // Each sphere has its share of the lines, rounded up or down at random so that none is favoured.
                let share = |lines: u64| (lines as f64 * (sphere.area() / total) + points.point(u32::MAX)[0]) as u64;
                let (first, count) = (share(self.lines), share(lines) - share(self.lines));
                for index in first + count * batch / batches..first + count * (batch + 1) / batches {
                    task.check()?;
                    self.cross(sphere, &sphere.line(self.settings.model, points.point(index as u32)), replicate);
                    if index % 64 == 0 {
                        task.advance(64);
                    }
                }
                Ok(())
            })?;
        }
        self.lines = lines;
        Ok(())
    }

    /// Counts the exposed crossings of one line.
    fn cross(&self, sphere: &Sphere, line: &Ray, replicate: usize) {
        let bodies = &self.world.bodies;
        bodies.cast(line, -sphere.radius, sphere.radius, |instance| {
            if !instance.is_painted() || !sphere.owns(instance) {
                return sphere.radius;
            }
            let (part, body, local) = (&instance.part, instance.body(), line.mapped(instance.to_local()));
            let count = |distance: f64, normal, facet: Option<usize>| {
                let point = SurfacePoint {
                    instance,
                    facet,
                    position: line.at(distance),
                    normal: turned(normal, instance.to_world()),
                };
                if !point.is_hidden(bodies, Curves::True)
                    && let Ok(object) = self.ids.binary_search(&facet.map_or(part.id, |facet| instance.object(facet)))
                {
                    let weight = facet.map_or(1.0, |facet| instance.scale(facet)) * CROSSING;
                    self.counts[object * REPLICATES + replicate].fetch_add(weight.round() as u64, Relaxed);
                }
            };
            match &part.curved {
                Some(curved) => {
                    curved.cast(&local, -sphere.radius, sphere.radius, |distance, normal| count(distance, normal, None))
                }
                None => body.cast(&local, -sphere.radius, sphere.radius, |index, distance| {
                    if body.paints(&body.facets[index]) {
                        count(distance, body.facets[index].plane.normal, Some(index));
                    }
                }),
            }
            sphere.radius
        });
    }

    /// The area that one crossing stands for.
    fn quantum(&self) -> f64 {
        self.spheres.iter().map(Sphere::area).sum::<f64>() / (2 * REPLICATES as u64 * self.lines.max(1)) as f64 + 0.0
    }

    /// The paint area of a range of objects, and its standard error.
    fn estimate(&self, objects: Range<usize>) -> (f64, f64) {
        let mut sums = [0.0; REPLICATES];
        for counts in self.counts[objects.start * REPLICATES..objects.end * REPLICATES].chunks(REPLICATES) {
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count.load(Relaxed) as f64 / CROSSING);
        }
        let (total, count): (f64, _) = (sums.iter().sum(), REPLICATES as f64);
        let variance = sums.iter().map(|sum| (sum - total / count).powi(2)).sum::<f64>() / (count - 1.0);
        (total * self.quantum(), (variance * count).sqrt() * self.quantum())
    }
}
