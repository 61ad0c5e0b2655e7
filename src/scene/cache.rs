//! The mesh cache: each mesh is prepared once for all the objects that can share it.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::part::{MeshKey, Source, stretch};
use super::{Object, ObjectId, Settings, Shape};
use crate::error::Result;
use crate::mesh::{Mesh, Prepared, find_copies};
use crate::work::Task;

pub(super) const CURE: &str = "measure the model in sections, or place repeated parts as instances";

#[derive(Clone, Debug, Default)]
pub(super) struct MeshCache {
    /// With their sizes in bytes. Those that nothing uses any more are swept out now and then.
    known: HashMap<MeshKey, (Weak<Prepared>, usize)>,
    /// Those that are kept for parts yet to be placed. A cancel leaves them here, since freeing them would delay it.
    reserved: Vec<Arc<Prepared>>,
    bytes: usize,
    /// The bytes of those that have lost a user since the last sweep.
    unswept_bytes: usize,
}

/// The meshes that some objects need.
pub(super) struct Request<'a> {
    /// An object for each key, and its mesh if that is cached.
    sources: Vec<(&'a Object, Option<Arc<Prepared>>)>,
    /// For each object, the index of its mesh.
    pub source_of: Vec<usize>,
}

impl MeshCache {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Reserves what is cached for `objects`, in place of what was reserved before.
    pub fn request<'a>(&mut self, objects: &[(&ObjectId, &'a Object)], task: &Task) -> Result<Request<'a>> {
        let (mut numbers, mut sources) = (HashMap::with_capacity(objects.len().min(1 << 17)), Vec::new());
        let mut source_of = Vec::with_capacity(objects.len());
        for &(_, object) in objects {
            task.check()?;
            source_of.push(*numbers.entry(MeshKey::of(object)).or_insert_with_key(|key| {
                sources.push((object, self.known.get(key).and_then(|(known, _)| known.upgrade())));
                sources.len() - 1
            }));
        }
        self.release();
        self.reserved.extend(sources.iter().filter_map(|(_, known)| known.clone()));
        Ok(Request { sources, source_of })
    }

    /// The meshes of a request. Those that were not cached are prepared and reserved, unless they are copies.
    pub fn fill(&mut self, request: &Request, settings: &Settings, task: &Task) -> Result<Vec<Source>> {
        let missing = request.sources.iter().filter(|(_, known)| known.is_none());
        let sizes = missing.clone().map(|(object, _)| triangle_count(object, settings));
        let (total, largest) = sizes.fold((0, 0), |(total, largest), size| (total + size, size.max(largest)));
        let bytes =
            Prepared::PEAK_BYTES * total.min(largest * task.threads()) as f64 + Prepared::KEPT_BYTES * total as f64;
        let _bodies = task.claim(bytes, "preparing the meshes", CURE)?;
        self.known.reserve(missing.count());

        let (sources, lengths) = (&request.sources, settings.lengths());
        // Cached meshes are searched too, so that a call after a cancel comes to the same result.
        let plain = |number: usize| {
            let object = sources[number].0;
            object.as_mesh().filter(|_| stretch(object).is_none()).map(|mesh| (mesh, object.skin()))
        };
        let copies = find_copies(sources.len(), plain, &lengths, task)?;

        let cache = Mutex::new(self);
        task.stage(0.4, total);
        let own = |number: usize| match &sources[number] {
            (_, Some(known)) => Ok(Arc::clone(known)),
            (object, None) => {
                let prepared = Arc::new(prepare(object, settings, task)?);
                let (key, bytes) = (MeshKey::of(object), prepared.bytes());
                cache.lock().insert(key, &prepared, bytes);
                task.advance(triangle_count(object, settings));
                Ok(prepared)
            }
        };
        let originals = task.map(sources.len(), |number| copies[number].is_none().then(|| own(number)).transpose())?;
        task.map(sources.len(), |number| {
            let copy = copies[number];
            match &originals[copy.map_or(number, |copy| copy.original)] {
                Some(prepared) if copy.is_none() || prepared.can_stand_for_copies(&lengths) => {
                    let is_spared = copy.is_some() && sources[number].1.is_none();
                    task.advance(if is_spared { prepared.mesh.triangles().len() } else { 0 });
                    Ok(Source { prepared: Arc::clone(prepared), copy })
                }
                _ => Ok(Source { prepared: own(number)?, copy: None }),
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
    pub fn note_unused(&mut self, prepared: &Prepared) {
        self.unswept_bytes += prepared.bytes();
    }

    /// Forgets the meshes that are gone, if they may be enough to matter.
    pub fn sweep(&mut self) {
        if self.unswept_bytes * 8 > self.bytes {
            self.known.retain(|_, (prepared, _)| prepared.strong_count() > 0);
            (self.bytes, self.unswept_bytes) = (self.known.values().map(|(_, bytes)| bytes).sum(), 0);
        }
    }

    fn insert(&mut self, key: MeshKey, prepared: &Arc<Prepared>, bytes: usize) {
        self.bytes += bytes;
        self.bytes -= self.known.insert(key, (Arc::downgrade(prepared), bytes)).map_or(0, |(_, bytes)| bytes);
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
pub(crate) fn prepare(object: &Object, settings: &Settings, task: &Task) -> Result<Prepared> {
    let (stretch, lengths) = (stretch(object), settings.lengths());
    match &object.shape {
        Shape::Mesh(mesh) => Prepared::new(mesh, stretch, object.skin(), &lengths, task),
        Shape::Curved(solid) => Prepared::of_primitive(&solid.facet(settings.faceting())?, stretch, &lengths, task),
        Shape::Band { .. } => Prepared::new(&Mesh::new(Vec::new(), Vec::new())?, None, object.skin(), &lengths, task),
    }
}
