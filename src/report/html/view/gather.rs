//! Gathering the 3D view: what is in doubt, the bodies from the largest down, and then the lines, while there is room.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::class::{Class, Kind};
use super::description::{Pin, View};
use super::pack::{Packed, Patch};
use super::patches;
use super::store::{Capacity, Store};
use crate::air::{Reach, SpaceId};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::grid::{Grid, y_to};
use crate::mesh::Form;
use crate::report::tables::sections::SPACES;
use crate::report::tables::{Column, Report};
use crate::scene::{Instance, Method};
use crate::takeoff::{Classifier, Line, Query, Warning};
use crate::work::{Claim, Task};

/// What a browser on an office computer takes in a few seconds.
const CAPACITY: Capacity = Capacity { bytes: 32_000_000, triangles: 20_000_000 };
/// Bodies are cut so many at a time.
const RUN: usize = 1024;
/// The store's memory is claimed so many bytes at a time.
const BLOCK: usize = 1 << 15;
/// About the most memory that one facet takes while its body is cut and packed.
const BYTES_PER_FACET: usize = 1000;

impl View {
    pub fn of(grid: &Grid, report: &Report) -> Result<Self> {
        // The paint is told apart by all that the report tells it apart by.
        let space = report.has(SPACES).then_some(SpaceId::ENCLOSED);
        let query =
            Query { space, reach: report.totals.number(Column::Beyond).map(|_| Reach::Beyond), ..Query::paint() };
        let detail = (grid.method()? == Method::Exact).then(|| grid.detail_of_paint(&query)).transpose()?;
        let lines = report.totals.number(Column::Edge).map_or(Ok(Vec::new()), |_| grid.lines(Query::paint()))?;
        grid.run(|task| {
            let classifier = detail.map(|detail| grid.classifier(detail, task)).transpose()?;
            let bounds = Some(grid.world().bounds()).filter(|bounds| !bounds.is_empty());
            let store =
                Store::new(CAPACITY, bounds.map_or(DVec3::ZERO, |bounds| bounds.centre()), grid.settings().unit);
            let mut gathering = Gathering { grid, task, store, claims: Vec::new(), left_out: BTreeSet::new() };
            let pins = gathering.doubts(&report.warnings)?;
            gathering.bodies(classifier.as_ref())?;
            gathering.lines(&lines)?;
            let shortfall = gathering.shortfall();
            let frame = y_to(grid.settings().up).to_cols_array_2d();
            Ok(Self { geometry: gathering.store.finish(task)?, frame, pins, shortfall })
        })
    }
}

struct Gathering<'a> {
    grid: &'a Grid,
    task: &'a Task<'a>,
    store: Store,
    /// For what the store holds.
    claims: Vec<Claim<'a>>,
    /// The ids of the parts that there was no room for.
    left_out: BTreeSet<u64>,
}

impl<'a> Gathering<'a> {
    fn doubts(&mut self, warnings: &[Warning]) -> Result<Vec<Pin>> {
        let (world, settings, task) = (self.grid.world(), self.grid.settings(), self.task);
        let found = (&self.grid.results()?.areas, self.grid.narrow_gaps(task)?);
        let doubts = Warning::doubts(warnings, world, found, settings.lengths().metre, task)?;
        let mut pins = BTreeMap::<usize, Pin>::new();
        for run in doubts.chunks(RUN) {
            let packed = task.map(run.len(), |index| {
                let (doubt, instance) = (&run[index], &run[index].instance);
                let _cutting = self.claim(instance.body().facets.len() * BYTES_PER_FACET)?;
                let class = Class { warning: Some(doubt.warning), ..Kind::Doubt.into() };
                let patch = |(facet, corners)| patches::in_facet(instance, facet, corners, class.clone());
                let patches: Vec<Patch> = doubt.polygons(world, task)?.into_iter().map(patch).collect();
                let largest = patches.iter().max_by(|a, b| a.amount.total_cmp(&b.amount));
                Ok((
                    self.pack(Some(instance), &patches)?,
                    largest.map(|patch| pin(doubt.warning, patch, settings.unit)),
                ))
            })?;
            for ((packed, pin), doubt) in packed.into_iter().zip(run) {
                self.add(packed, doubt.instance.part.id.0)?;
                let larger = |pin: &Pin| pins.get(&pin.warning).is_none_or(|known| pin.area > known.area);
                pins.extend(pin.filter(larger).map(|pin| (pin.warning, pin)));
            }
        }
        Ok(pins.into_values().collect())
    }

    fn bodies(&mut self, classifier: Option<&Classifier>) -> Result<()> {
        let (world, task) = (self.grid.world(), self.task);
        let _order = self.claim(world.bodies.slots() * 32)?;
        let mut instances: Vec<&Instance> = world.bodies.instances().collect();
        // Bodies of about one size keep the model's order, which compresses better.
        let size = |instance: &Instance| instance.body().bounds.size().length().log2().floor() as i32;
        instances.sort_by_cached_key(|instance| (size(instance).saturating_neg(), instance.part.id, instance.number));
        task.stage(0.9, instances.len());
        for run in instances.chunks(RUN) {
            let packed = task.map(run.len(), |index| {
                let _cutting = self.claim(run[index].body().facets.len() * BYTES_PER_FACET)?;
                let patches = patches::of_body(run[index], classifier, task)?;
                task.advance(1);
                self.pack(Some(run[index]), &patches)
            })?;
            packed.into_iter().zip(run).try_for_each(|(packed, instance)| self.add(packed, instance.part.id.0))?;
        }
        Ok(())
    }

    /// Each object's lines go together, like a body.
    fn lines(&mut self, lines: &[Line]) -> Result<()> {
        let (task, _order) = (self.task, self.claim(lines.len() * 32)?);
        let mut lines = task.collect(lines.iter())?;
        lines.sort_by_key(|line| line.objects[0]);
        let groups: Vec<_> = lines.chunk_by(|a, b| a.objects[0] == b.objects[0]).collect();
        for run in groups.chunks(RUN) {
            let packed = task.map(run.len(), |index| {
                let _cutting = self.claim(run[index].len() * BYTES_PER_FACET)?;
                self.pack(None, &task.collect(run[index].iter().map(|line| patches::of_line(line)))?)
            })?;
            packed.into_iter().zip(run).try_for_each(|(packed, lines)| self.add(packed, lines[0].objects[0].0))?;
        }
        Ok(())
    }

    fn pack(&self, instance: Option<&Instance>, patches: &[Patch]) -> Result<(Packed, Claim<'a>)> {
        let solid = instance.is_some_and(|instance| instance.body().form != Form::Sheet);
        let packed =
            Packed::new(patches, instance.and_then(Instance::to_world), solid, self.grid.settings().unit, self.task)?;
        self.claim(packed.bytes()).map(|claim| (packed, claim))
    }

    fn add(&mut self, (packed, _claim): (Packed, Claim), part: u64) -> Result<()> {
        self.task.check()?;
        if !self.store.add(packed) {
            self.left_out.insert(part);
        }
        // The store has each shape twice and room to grow, and is compressed beside itself.

        while self.claims.len() * BLOCK < 5 * self.store.bytes() {
            self.claims.push(self.claim(BLOCK)?);
        }
        Ok(())
    }

    fn claim(&self, bytes: usize) -> Result<Claim<'a>> {
        self.task.claim(bytes as f64, "the 3D view", "leave the geometry out of the page")
    }

    fn shortfall(&self) -> Option<String> {
        (!self.left_out.is_empty()).then(|| {
            format!(
                "The 3D view holds at most {} million triangles and {} MB, and was filled from the largest parts down. It \
                 lacks surfaces or lines of {} of the parts. The legend, the tables and the pictures lack none.",
                CAPACITY.triangles / 1_000_000,
                CAPACITY.bytes / 1_000_000,
                self.left_out.len()
            )
        })
    }
}

fn pin(warning: usize, patch: &Patch, unit: f64) -> Pin {
    let middle = patch.corners.iter().sum::<DVec3>() / patch.corners.len() as f64;
    let width = Aabb::around(patch.corners.iter().copied()).size().length() * unit;
    Pin { warning, point: (middle * unit).into(), area: patch.amount * unit * unit, width }
}
