//! The two methods that go facet by facet: filling in their areas, and bringing them up to date after edits.
//!
//! The exact method is `clip` itself, and needs no module of its own.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;

use super::{Areas, Measured, lattice};
use crate::clip::{Bsp, Cell, Cells, Neighbourhood, Visibility, share_self_tests};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::mesh::Body;
use crate::scene::{Index, Instance, ObjectId, Part, Role, World};
use crate::work::Task;

/// Progress is reported once for so many facets.
const STRIDE: usize = 256;

/// How a facet is measured where the broad phase has not settled it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FacetMethod {
    /// By clipping it.
    Exact,
    /// At the lines of a lattice with cells of this size.
    Lattice(DVec3),
}

/// A body to measure, and where: everywhere if there are no boxes.
type Measuring<'a> = (&'a Instance, Vec<Aabb>);

/// The paint area of each facet of a body; `None` if it is the same as with nothing else near.
type FacetAreas = Option<Box<[f64]>>;

impl FacetMethod {
    /// Visits every cell of a body, and collects in a fixed order what the visits write.
    pub fn cells<W: Default, T: Send>(
        self,
        instance: &Instance,
        bodies: &Index,
        task: &Task,
        visit: impl Fn(&mut W, &Cell, &mut Vec<T>) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let around = self.neighbourhood(instance, bodies);
        around.traverse(None, &mut <(Cells, W)>::default(), task, |(cells, workspace), facet, visibility, output| {
            if let (Self::Lattice(cell), Visibility::Partial(_)) = (self, visibility) {
                cells.clear();
                lattice::test(instance, facet, cell, bodies, task, |point, hidden| cells.add_sample(point, hidden))?;
            } else {
                cells.cut(&around, facet, visibility, task)?;
            }
            cells.drain(instance, facet, |cell| visit(workspace, cell, output))
        })
    }

    fn neighbourhood<'a>(self, instance: &'a Instance, bodies: &'a Index) -> Neighbourhood<'a> {
        let around = Neighbourhood::new(instance, bodies);
        if self == Self::Exact { around.with_self_test() } else { around }
    }

    /// Measures a body's facets where it is asked to, and takes the others from what is `known`.
    fn measure<'a>(
        self,
        (instance, within): &Measuring<'a>,
        known: &Areas,
        bodies: &'a Index,
        bsp: &mut Bsp<'a>,
        task: &Task,
    ) -> Result<FacetAreas> {
        let (around, body) = (self.neighbourhood(instance, bodies), instance.body());
        if around.neighbours.is_empty() && !around.superseded && (self == Self::Exact || !body.hides_itself()) {
            task.advance(body.facets.len());
            return Ok(None);
        }
        let within = Some(&within[..]).filter(|boxes| !boxes.is_empty());
        let measured = around.traverse(within, bsp, task, |bsp, facet, visibility, output| {
            // A first measurement starts from the gross areas, and has nothing to say of an exposed facet.
            if within.is_some() || !matches!(visibility, Visibility::Exposed) {
                let hidden = match (self, visibility) {
                    (Self::Lattice(cell), Visibility::Partial(_)) => {
                        lattice::hidden_share(instance, facet, cell, bodies, task)?
                    }
                    _ => around.hidden_share(bsp, facet, visibility, task)?,
                };
                if within.is_some() || hidden > 0.0 {
                    output.push((facet, body.facets[facet].area * (1.0 - hidden)));
                }
            }
            if facet % STRIDE == STRIDE - 1 {
                task.advance(STRIDE);
            }
            Ok(())
        })?;
        task.advance(body.facets.len() % STRIDE);
        let mut areas: Box<[f64]> = match within {
            Some(_) => known.of_facets(instance).collect(),
            None if measured.is_empty() && !body.hides_itself() => return Ok(None),
            None => body.facets.iter().map(|facet| facet.area).collect(),
        };
        measured.into_iter().for_each(|(facet, area)| areas[facet] = area);
        Ok(Some(areas))
    }
}

impl Areas {
    /// Measures the whole world, and takes the progress to `until`.
    pub fn measure(world: &World, method: FacetMethod, until: f64, task: &Task) -> Result<Self> {
        let tasks: Vec<Measuring> = world.painted().map(|instance| (instance, Vec::new())).collect();
        let mut areas = Self::default();
        let results = areas.run(&tasks, world, method, until, task)?;
        areas.objects = world.positives().map(|part| (part.id, Measured::new(0.0, part.gross))).collect();
        areas.record(&tasks, results);
        Ok(areas)
    }

    /// Measures again, by the exact method, the facets that the world's changes can reach, and returns the objects
    /// that have any. If it fails, the areas are as they were.
    pub fn update(&mut self, world: &World, until: f64, task: &Task) -> Result<Vec<ObjectId>> {
        let mut changed = world.changes.objects.clone();
        changed.sort_unstable();
        let mut tasks: BTreeMap<(ObjectId, usize), Measuring> = BTreeMap::new();
        for region in &world.changes.regions {
            task.check()?;
            world.bodies.for_each_in(region, |instance| {
                if instance.is_painted() {
                    let (_, within) =
                        tasks.entry((instance.part.id, instance.number)).or_insert((instance, Vec::new()));
                    if changed.binary_search(&instance.part.id).is_err() {
                        within.push(region.padded(instance.margin()).bounds_under(instance.to_local()));
                    }
                }
            });
        }
        let tasks: Vec<Measuring> = tasks.into_values().collect();
        let results = self.run(&tasks, world, FacetMethod::Exact, until, task)?;
        for id in changed {
            self.objects.remove(&id);
            let part = world.parts.get(&id).filter(|part| part.role == Role::Positive);
            self.objects.extend(part.map(|part| (id, Measured::new(0.0, part.gross))));
        }
        self.record(&tasks, results);
        Ok(tasks.iter().map(|(instance, _)| instance.part.id).collect())
    }

    fn run(
        &self,
        tasks: &[Measuring],
        world: &World,
        method: FacetMethod,
        until: f64,
        task: &Task,
    ) -> Result<Vec<FacetAreas>> {
        let facets = tasks.iter().map(|(instance, _)| instance.body().facets.len()).sum();
        let _results = task.claim(facets as f64 * 8.0, "the results", "measure the model in sections")?;
        task.stage(until, facets);
        if method == FacetMethod::Exact {
            share_self_tests(tasks.iter().map(|(instance, _)| *instance), task)?;
        }
        task.map_with(tasks.len(), Bsp::default, |bsp, measuring| {
            method.measure(&tasks[measuring], self, &world.bodies, bsp, task)
        })
    }

    /// Stores the results. The bodies of one object have to follow each other in the list.
    fn record(&mut self, tasks: &[Measuring], results: Vec<FacetAreas>) {
        let mut results = results.into_iter();
        for tasks in tasks.chunk_by(|a, b| a.0.part.id == b.0.part.id) {
            let (part, object) = (&tasks[0].0.part, self.objects.entry(tasks[0].0.part.id).or_default());
            let bodies = &part.prepared.bodies;
            for ((instance, _), areas) in tasks.iter().zip(&mut results) {
                if areas.is_some() && object.facets.is_empty() {
                    object.facets = bodies.iter().map(|_| None).collect();
                }
                if !object.facets.is_empty() {
                    Arc::make_mut(&mut object.facets)[instance.number] = areas;
                }
            }
            if !part.pieces.is_empty() {
                self.share_among_pieces(part);
                continue;
            }
            let paint = |(number, body): (usize, &Body)| match object.facets.get(number) {
                Some(Some(areas)) => areas.iter().sum(),
                _ => body.paint_alone.get().map_or(body.area, |&(_, total)| total),
            };
            let paint: f64 = bodies.iter().enumerate().filter(|(_, body)| body.painted).map(paint).sum();
            object.paint_share(paint / part.prepared.gross);
        }
    }

    /// Gives each object of a joined part the paint of its own facets.
    fn share_among_pieces(&mut self, part: &Arc<Part>) {
        let mut sums = vec![0.0; part.pieces.len() + 1];
        for instance in Instance::all_of(part).filter(Instance::is_painted) {
            for (facet, area) in self.of_facets(&instance).enumerate() {
                sums[part.piece_of(instance.body().sources(facet)[0])] += area;
            }
        }
        for (piece, paint) in part.pieces.iter().zip(sums) {
            self.objects.entry(piece.alone.id).or_default().paint_share(paint / piece.area);
        }
    }
}
