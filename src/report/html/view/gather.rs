//! Gathering the 3D view: what is in doubt, the bodies from the largest down, and then the lines, while there is room.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::class::{Class, Kind};
use super::description::{Pin, Stage, View};
use super::pack::{Packed, Patch};
use super::patches::{self, Sorter};
use super::store::{Capacity, Store};
use crate::air::{Reach, SpaceId};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::grid::{Detail, Grid, y_to};
use crate::mesh::Form;
use crate::report::html::legend::{Entry, entries};
use crate::report::tables::sections::{BLOCKS, SPACES, SYSTEMS};
use crate::report::tables::{Column, Report};
use crate::scene::{Instance, Method, ObjectId};
use crate::surface::PaintedSurface;
use crate::takeoff::{Query, Warning};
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
    pub(in crate::report::html) fn of(grid: &Grid, report: &Report, coatings: Vec<Entry>) -> Result<Self> {
        // The paint is told apart by all that the report tells it apart by.
        let has = |column| report.totals.number(column).is_some();
        let query = Query {
            space: report.has(SPACES).then_some(SpaceId::ENCLOSED),
            reach: has(Column::Beyond).then_some(Reach::Beyond),
            hold_back: has(Column::HoldBack).then_some(true),
            ..Query::paint()
        };
        let detail = (grid.method()? == Method::Exact).then(|| grid.detail_of_paint(&query)).transpose()?;
        let lines = has(Column::Edge).then(|| grid.found_lines(&Query::paint())).transpose()?;
        let blocks = if report.has(BLOCKS) { grid.blocks()? } else { Vec::new() };
        let stages = if report.has(SYSTEMS) { stages(grid)? } else { Vec::new() };
        grid.run(|task| {
            let sorter = |detail: Detail| {
                let of_stage = |stage| Ok(grid.classifier(Detail { stage: Some(stage), ..detail }, task)?.coatings);
                let members = blocks
                    .iter()
                    .zip(1..)
                    .flat_map(|(block, number)| block.objects.iter().map(move |&id| (id, number)));
                let (classifier, stages) =
                    (grid.classifier(detail, task)?, (0..stages.len()).map(of_stage).collect::<Result<_>>()?);
                Ok(Sorter { classifier, specification: grid.specification(), stages, blocks: members.collect() })
            };
            let sorter = detail.map(sorter).transpose()?;
            let bounds = Some(grid.world().bounds()).filter(|bounds| !bounds.is_empty());
            let store =
                Store::new(CAPACITY, bounds.map_or(DVec3::ZERO, |bounds| bounds.centre()), grid.settings().unit);
            let (claims, left_out, gaps) = Default::default();
            let mut gathering = Gathering { grid, task, store, claims, left_out, gaps };
            let pins = gathering.doubts(&report.warnings)?;
            gathering.bodies(sorter.as_ref())?;
            lines.into_iter().try_for_each(|surface| gathering.lines(surface))?;
            let (shortfall, gaps) = (gathering.shortfall(), gathering.gaps);
            let (geometry, frame) = (gathering.store.finish(task)?, y_to(grid.settings().up).to_cols_array_2d());
            let blocks = entries(report.rows(BLOCKS).zip(1..).map(|(row, id)| (id, row.text(Column::Name).into())));
            Ok(Self { geometry, frame, pins, coatings, stages, blocks, gaps, shortfall })
        })
    }
}

/// None, unless some surface may get more than what lies on top of its paint.
fn stages(grid: &Grid) -> Result<Vec<Stage>> {
    if grid.stages().len() < 2 && !grid.rules().iter().any(|rule| rule.gross) {
        return Ok(Vec::new());
    }
    let names = (1..).zip(grid.stages().map(|name| if name.is_empty() { "(no stage)" } else { name }.into()));
    let mut stages = Vec::from_iter(entries(names).into_iter().map(|entry| Stage { entry, areas: BTreeMap::new() }));
    for applied in grid.applications(Query::paint(), false)? {
        *stages[applied.stage].areas.entry(applied.coating.0).or_default() += applied.area;
    }
    Ok(stages)
}

struct Gathering<'a> {
    grid: &'a Grid,
    task: &'a Task<'a>,
    store: Store,
    /// For what the store holds.
    claims: Vec<Claim<'a>>,
    /// The ids of the parts that there was no room for.
    left_out: BTreeSet<u64>,
    gaps: BTreeMap<(usize, [u64; 2]), f64>,
}

impl<'a> Gathering<'a> {
    fn doubts(&mut self, warnings: &[Warning]) -> Result<Vec<Pin>> {
        let (world, settings, task) = (self.grid.world(), self.grid.settings(), self.task);
        let found = (&self.grid.results()?.areas, self.grid.narrow_gaps(task)?);
        let doubts = Warning::doubts(warnings, world, found, task)?;
        let mut pins = BTreeMap::<usize, Pin>::new();
        // A pin stands on the largest patch, and between the two objects if its warning names two.
        let rank = |pin: &Pin| {
            let Warning { object, other, .. } = warnings[pin.warning];
            if other.is_none() || [object, other] == pin.objects.map(|id| Some(ObjectId(id))) { pin.area } else { -1.0 }
        };
        for run in doubts.chunks(RUN) {
            let packed = task.map(run.len(), |index| {
                let (doubt, instance) = (&run[index], &run[index].instance);
                let _cutting = self.claim(instance.body().facets.len() * BYTES_PER_FACET)?;
                let class = Class { warning: Some(doubt.warning), ..Kind::Doubt.into() };
                let patch = |(facet, corners): (usize, Vec<DVec3>)| {
                    let (own, faced) = (instance.object(facet), doubt.faced(facet, &corners, world));
                    let objects = [own.0, faced.unwrap_or(own).0];
                    Patch { objects, ..patches::in_facet(instance, facet, corners, class.clone()) }
                };
                let patches: Vec<Patch> = doubt.polygons(world, task)?.into_iter().map(patch).collect();
                let pins = patches.iter().map(|patch| pin(doubt.warning, patch, settings.unit));
                Ok((self.pack(Some(instance), &patches)?, pins.max_by(|a, b| rank(a).total_cmp(&rank(b)))))
            })?;
            for ((packed, pin), doubt) in packed.into_iter().zip(run) {
                for piece in packed.0.pieces.iter().filter(|piece| piece.objects[0] != piece.objects[1]) {
                    let [a, b] = piece.objects;
                    *self.gaps.entry((doubt.warning, [a.min(b), a.max(b)])).or_default() += piece.amount;
                }
                self.add(packed, doubt.instance.part.id.0)?;
                let better = |pin: &Pin| pins.get(&pin.warning).is_none_or(|known| rank(pin) > rank(known));
                pins.extend(pin.filter(better).map(|pin| (pin.warning, pin)));
            }
        }
        Ok(pins.into_values().collect())
    }

    fn bodies(&mut self, sorter: Option<&Sorter>) -> Result<()> {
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
                let patches = patches::of_body(run[index], sorter, task)?;
                task.advance(1);
                self.pack(Some(run[index]), &patches)
            })?;
            packed.into_iter().zip(run).try_for_each(|(packed, instance)| self.add(packed, instance.part.id.0))?;
        }
        Ok(())
    }

    /// Each body's lines go together.
    fn lines(&mut self, surface: &PaintedSurface) -> Result<()> {
        let (world, task, _order) = (self.grid.world(), self.task, self.claim(self.grid.world().bodies.slots() * 8)?);
        let mut instances: Vec<&Instance> = world.painted().collect();
        instances.sort_by_key(|instance| instance.order());
        for run in instances.chunks(RUN) {
            let packed = task.map(run.len(), |index| {
                let lines = surface.lines(world.bodies.slot(run[index]), world);
                let _cutting = self.claim(lines.len() * BYTES_PER_FACET)?;
                self.pack(None, &task.collect(lines.iter().map(|line| patches::of_line(line, world)))?)
            })?;
            packed.into_iter().zip(run).try_for_each(|(packed, instance)| self.add(packed, instance.part.id.0))?;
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
    Pin { warning, objects: patch.objects, point: (middle * unit).into(), area: patch.amount * unit * unit, width }
}
