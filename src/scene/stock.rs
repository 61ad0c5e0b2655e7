//! Prepared meshes, each made once for all the objects that can share it.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::part::{Recipe, stretch};
use super::{Object, ObjectId, Settings, Shape};
use crate::error::Result;
use crate::mesh::{Mesh, Prepared};
use crate::work::Job;

pub(super) const CURE: &str = "measure the model in sections, or place repeated parts as instances";

#[derive(Debug, Default)]
pub(super) struct Stock {
    /// With their sizes in bytes. Those that nothing uses any more are swept out now and then.
    known: HashMap<Recipe, (Weak<Prepared>, usize)>,
    /// Those that are kept for parts yet to be placed. They outlast a cancel, which freeing them would delay.
    reserved: Vec<Arc<Prepared>>,
    bytes: usize,
    /// The bytes of those that have lost a user since the last sweep.
    unswept_bytes: usize,
}

/// The meshes that some objects need.
pub(super) struct Order<'a> {
    /// An object for each recipe, and its mesh if that is in stock.
    sources: Vec<(&'a Object, Option<Arc<Prepared>>)>,
    /// For each object, the index of its mesh.
    pub source_of: Vec<usize>,
}

impl Stock {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Reserves what is in stock for `objects`, in place of what was reserved before.
    pub fn order<'a>(&mut self, objects: &[(&ObjectId, &'a Object)], job: &Job) -> Result<Order<'a>> {
        let (mut numbers, mut sources) = (HashMap::with_capacity(objects.len().min(1 << 17)), Vec::new());
        let mut source_of = Vec::with_capacity(objects.len());
        for &(_, object) in objects {
            job.check()?;
            source_of.push(*numbers.entry(Recipe::of(object)).or_insert_with_key(|recipe| {
                sources.push((object, self.known.get(recipe).and_then(|(known, _)| known.upgrade())));
                sources.len() - 1
            }));
        }
        self.release();
        self.reserved.extend(sources.iter().filter_map(|(_, known)| known.clone()));
        Ok(Order { sources, source_of })
    }

    /// The meshes of an order. Those that were not in stock are prepared and reserved.
    pub fn fill(&mut self, order: &Order, settings: &Settings, job: &Job) -> Result<Vec<Arc<Prepared>>> {
        let missing = order.sources.iter().filter(|(_, known)| known.is_none());
        let sizes = missing.clone().map(|(object, _)| triangle_count(object, settings));
        let (total, largest) = sizes.fold((0, 0), |(total, largest), size| (total + size, size.max(largest)));
        let bytes =
            Prepared::PEAK_BYTES * total.min(largest * job.threads()) as f64 + Prepared::KEPT_BYTES * total as f64;
        let _bodies = job.claim(bytes, "preparing the meshes", CURE)?;
        self.known.reserve(missing.count());

        let stock = Mutex::new(self);
        job.stage(0.4, total);
        job.map(order.sources.len(), |number| match &order.sources[number] {
            (_, Some(known)) => Ok(Arc::clone(known)),
            (object, None) => {
                let prepared = Arc::new(prepare(object, settings, job)?);
                let (recipe, bytes) = (Recipe::of(object), prepared.bytes());
                stock.lock().insert(recipe, &prepared, bytes);
                job.advance(triangle_count(object, settings));
                Ok(prepared)
            }
        })
    }

    /// Lets go of what is reserved.
    pub fn release(&mut self) {
        for prepared in std::mem::take(&mut self.reserved) {
            self.unswept_bytes += Arc::into_inner(prepared).map_or(0, |unused| unused.bytes());
        }
    }

    /// Notes that a part no longer uses a mesh.
    pub fn give_back(&mut self, prepared: &Prepared) {
        self.unswept_bytes += prepared.bytes();
    }

    /// Forgets the meshes that are gone, if they may be enough to matter.
    pub fn sweep(&mut self) {
        if self.unswept_bytes * 8 > self.bytes {
            self.known.retain(|_, (prepared, _)| prepared.strong_count() > 0);
            (self.bytes, self.unswept_bytes) = (self.known.values().map(|(_, bytes)| bytes).sum(), 0);
        }
    }

    fn insert(&mut self, recipe: Recipe, prepared: &Arc<Prepared>, bytes: usize) {
        self.bytes += bytes;
        self.bytes -= self.known.insert(recipe, (Arc::downgrade(prepared), bytes)).map_or(0, |(_, bytes)| bytes);
        self.reserved.push(Arc::clone(prepared));
    }
}

fn triangle_count(object: &Object, settings: &Settings) -> usize {
    match &object.shape {
        Shape::Mesh(mesh) => mesh.triangles().len(),
        Shape::Curved(solid) => solid.triangle_count(settings.faceting()),
        Shape::Band { .. } => 0,
    }
}

/// The bodies of an object, stretched but not yet placed. A band has none.
pub(crate) fn prepare(object: &Object, settings: &Settings, job: &Job) -> Result<Prepared> {
    let mesh = match &object.shape {
        Shape::Mesh(mesh) => mesh.clone(),
        Shape::Curved(solid) => solid.facet(settings.faceting())?,
        Shape::Band { .. } => Mesh::new(Vec::new(), Vec::new())?,
    };
    Prepared::new(&mesh, stretch(object), object.skin(), &settings.lengths(), job)
}
