//! Gathering the 3D view: first what is in doubt, then the bodies from the largest down, for as long as there is room.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::patches;
use crate::error::Result;
use crate::geometry::Aabb;
use crate::grid::Grid;
use crate::grid::load::y_to;
use crate::mesh::Form;
use crate::report::html::view::{Capacity, Class, Kind, Packed, Patch, Pin, Store, View};
use crate::report::summary::Summary;
use crate::scene::{Instance, Method};
use crate::takeoff::{Classifier, Clearance, Coatings, Warning};
use crate::work::{Claim, Job};

/// What a browser on an office computer takes in a few seconds.
const CAPACITY: Capacity = Capacity { bytes: 32_000_000, triangles: 20_000_000 };
/// Bodies are cut so many at a time.
const RUN: usize = 1024;
/// About the most memory that one facet takes while its body is cut and packed.
const BYTES_PER_FACET: usize = 1000;

impl Grid {
    pub(super) fn view(&self, summary: &Summary) -> Result<View> {
        let exact = self.method()? == Method::Exact;
        self.run(|job| {
            let classifier = exact.then(|| self.full_classifier(summary, job)).transpose()?;
            let bounds = Some(self.world.bounds()).filter(|bounds| !bounds.is_empty());
            let store = Store::new(CAPACITY, bounds.map_or(DVec3::ZERO, |bounds| bounds.centre()), self.settings.unit);
            let mut gathering = Gathering { grid: self, job, store, claims: Vec::new(), left_out: BTreeSet::new() };
            let pins = gathering.doubts(&summary.warnings)?;
            gathering.bodies(classifier.as_ref())?;
            let left_out = Vec::from_iter(gathering.shortfall());
            let frame = y_to(self.settings.up).to_cols_array_2d();
            Ok(View { geometry: gathering.store.finish(job)?, frame, pins, left_out })
        })
    }

    /// One that tells paint apart by all that the summary does.
    fn full_classifier(&self, summary: &Summary, job: &Job) -> Result<Classifier<'_>> {
        let spaces = summary.spaces.as_ref().map(|_| self.found_spaces()).transpose()?;
        let list = spaces.map_or(&[][..], |spaces| &spaces.list);
        let coatings = Coatings::new(self.scene.coatings()).with_places(&self.located_places()?, list);
        let paint = self.results()?.areas.paint();
        let clearance = self.clearance.map(|length| Clearance::new(length, paint));
        Ok(Classifier::new(&self.world, &self.settings, coatings, spaces, job)?.with_clearance(clearance))
    }
}

struct Gathering<'a> {
    grid: &'a Grid,
    job: &'a Job<'a>,
    store: Store,
    /// For what the store holds.
    claims: Vec<Claim<'a>>,
    /// The ids of the parts that there was no room for.
    left_out: BTreeSet<u64>,
}

impl<'a> Gathering<'a> {
    fn doubts(&mut self, warnings: &[Warning]) -> Result<Vec<Pin>> {
        let (Grid { world, settings, .. }, job) = (self.grid, self.job);
        let doubts = Warning::doubts(warnings, world, &self.grid.results()?.areas, settings.lengths().metre, job)?;
        let mut pins = BTreeMap::<usize, Pin>::new();
        for run in doubts.chunks(RUN) {
            let packed = job.map(run.len(), |index| {
                let (doubt, instance) = (&run[index], &run[index].instance);
                let _cutting = self.claim(instance.body().facets.len() * BYTES_PER_FACET)?;
                let class = Class { warning: Some(doubt.warning), ..Kind::Doubt.into() };
                let patch = |(facet, corners)| patches::in_facet(instance, facet, corners, class.clone());
                let patches: Vec<Patch> = doubt.polygons(world, job)?.into_iter().map(patch).collect();
                let largest = patches.iter().max_by(|a, b| a.amount.total_cmp(&b.amount));
                Ok((self.pack(instance, &patches)?, largest.map(|patch| pin(doubt.warning, patch, settings.unit))))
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
        let (world, job) = (&self.grid.world, self.job);
        let _order = self.claim(world.bodies.slots() * 32)?;
        let mut instances: Vec<&Instance> = world.bodies.instances().collect();
        // Bodies of about one size keep the model's order, which compresses better.
        let size = |instance: &Instance| instance.body().bounds.size().length().log2().floor() as i32;
        instances.sort_by_cached_key(|instance| (size(instance).saturating_neg(), instance.part.id, instance.number));
        job.stage(0.9, instances.len());
        for run in instances.chunks(RUN) {
            let packed = job.map(run.len(), |index| {
                let _cutting = self.claim(run[index].body().facets.len() * BYTES_PER_FACET)?;
                let patches = patches::of_body(run[index], classifier, job)?;
                job.advance(1);
                self.pack(run[index], &patches)
            })?;
            packed.into_iter().zip(run).try_for_each(|(packed, instance)| self.add(packed, instance.part.id.0))?;
        }
        Ok(())
    }

    fn pack(&self, instance: &Instance, patches: &[Patch]) -> Result<(Packed, Claim<'a>)> {
        let solid = instance.body().form != Form::Sheet;
        let packed = Packed::new(patches, instance.to_world(), solid, self.grid.settings.unit, self.job)?;
        self.claim(packed.bytes()).map(|claim| (packed, claim))
    }

    fn add(&mut self, (packed, _claim): (Packed, Claim), part: u64) -> Result<()> {
        self.job.check()?;
        if !self.store.add(packed) {
            self.left_out.insert(part);
        }
        // The store has each shape twice and room to grow, and is compressed beside itself.
        const BLOCK: usize = 1 << 16;
        while self.claims.len() * BLOCK < 5 * self.store.bytes() {
            self.claims.push(self.claim(BLOCK)?);
        }
        Ok(())
    }

    fn claim(&self, bytes: usize) -> Result<Claim<'a>> {
        self.job.claim(bytes as f64, "the 3D view", "leave the geometry out of the page")
    }

    fn shortfall(&self) -> Option<String> {
        (!self.left_out.is_empty()).then(|| {
            format!(
                "The 3D view holds at most {} million triangles and {} MB, and was filled from the largest parts down. It \
                 lacks {} of the parts, wholly or partly. The legend, the tables and the pictures lack none.",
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
