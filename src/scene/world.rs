//! The world: every object of a scene prepared and placed, and kept in step with the scene.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cache::{CURE, MeshCache};
use super::{Index, Instance, ObjectId, Part, Role, Scene, Settings, Shape};
use crate::error::{Error, Result};
use crate::geometry::{Aabb, Obb};
use crate::mesh::Lengths;
use crate::work::Job;

/// Objects are placed so many at a time, which is all that a cancel has to free.
const RUN: usize = 8192;
/// About what one placed part takes beside its bodies: itself, its place in the index, and its results.
const BYTES_PER_PART: usize = 900;

/// A zone between two heights along the up axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Band {
    pub id: ObjectId,
    pub low: f64,
    pub high: f64,
}

/// What edits have touched since results were last brought up to date.
#[derive(Debug, Default)]
pub(crate) struct Changes {
    /// Whether there are so many that everything is done anew. The lists are then empty.
    pub everything: bool,
    /// The objects that came, went or changed.
    pub objects: Vec<ObjectId>,
    /// Where solids and sheets came or went.
    pub regions: Vec<Obb>,
    /// Where zones came or went.
    pub zone_regions: Vec<Obb>,
}

#[derive(Debug, Default)]
pub(crate) struct World {
    /// Every object but the bands.
    pub parts: BTreeMap<ObjectId, Arc<Part>>,
    /// The bodies of the positive and the negative parts.
    pub bodies: Index,
    pub zones: Index,
    pub bands: BTreeMap<ObjectId, Band>,
    pub changes: Changes,
    /// The lengths and the facet accuracy that the parts were prepared for, and whether their facets are taken as given.
    prepared_for: Option<(Lengths, f64, bool)>,
    cache: MeshCache,
}

impl World {
    /// Takes in the scene's changes, and keeps the job's count of memory in step. If that fails, a later call
    /// carries on.
    pub fn update(&mut self, scene: &mut Scene, settings: &Settings, job: &Job) -> Result<()> {
        let outcome = self.exchange(scene, settings, job);
        if outcome != Err(Error::Cancelled) {
            self.cache.release();
            self.cache.sweep();
        }
        outcome?;
        self.changes.objects.append(&mut scene.changed);
        if self.changes.everything {
            self.changes = Changes { everything: true, ..Changes::default() };
        }
        self.tidy(job)
    }

    /// The parts that are painted, in the order of their ids.
    pub fn positives(&self) -> impl Iterator<Item = &Arc<Part>> {
        self.parts.values().filter(|part| part.role == Role::Positive)
    }

    /// The instances that have anything to paint.
    pub fn painted(&self) -> impl Iterator<Item = &Instance> {
        self.bodies.instances().filter(|instance| instance.is_painted())
    }

    /// The box around the positive and the negative parts.
    pub fn bounds(&self) -> Aabb {
        let bounds = self.bodies.instances().map(Instance::extent);
        bounds.fold(Aabb::EMPTY, |all, one| all.union(&one))
    }

    pub fn bytes(&self) -> usize {
        self.cache.bytes() + self.parts.len() * BYTES_PER_PART
    }

    /// Takes out the parts of the objects that have changed, and then, with their memory free, puts in new ones.
    fn exchange(&mut self, scene: &mut Scene, settings: &Settings, job: &Job) -> Result<()> {
        job.release(self.bytes());
        let wanted = Some((settings.lengths(), settings.faceting(), settings.faceted));
        if self.prepared_for != wanted {
            *self = Self { prepared_for: wanted, ..Self::default() };
            scene.changed = scene.objects.keys().copied().collect();
        }
        scene.changed.sort_unstable();
        scene.changed.dedup();
        let present = scene.changed.iter().filter_map(|id| scene.objects.get_key_value(id));
        let (bands, objects): (Vec<_>, Vec<_>) =
            present.partition(|(_, object)| matches!(object.shape, Shape::Band { .. }));
        let request = self.cache.request(&objects, job)?;

        self.changes.everything |= (self.changes.objects.len() + scene.changed.len()) * 4 > self.parts.len() + 64;
        self.changes.everything |= self.parts.is_empty() || !bands.is_empty();
        // A call that was cut short may have left many parts outside the hierarchies, where they are slow to find.
        self.tidy(job)?;
        for (step, &id) in scene.changed.iter().enumerate() {
            job.check_at(step)?;
            self.remove(id);
        }
        self.cache.sweep();
        let kept = self.bytes();
        job.hold(kept);

        let _parts = job.claim((objects.len() * BYTES_PER_PART) as f64, "placing the objects", CURE)?;
        let prepared = self.cache.fill(&request, settings, job)?;
        for (objects, source_of) in objects.chunks(RUN).zip(request.source_of.chunks(RUN)) {
            let parts = job.map(objects.len(), |index| {
                let (&id, object) = objects[index];
                Ok(Arc::new(Part::new(id, object, prepared[source_of[index]].clone(), settings)))
            })?;
            parts.into_iter().for_each(|part| self.insert(part));
        }
        for (&id, object) in bands {
            if let Shape::Band { low, high } = object.shape {
                self.bands.insert(id, Band { id, low, high });
            }
        }
        job.hold(self.bytes().saturating_sub(kept));
        Ok(())
    }

    fn tidy(&mut self, job: &Job) -> Result<()> {
        self.bodies.tidy(job)?;
        self.zones.tidy(job)
    }

    fn insert(&mut self, part: Arc<Part>) {
        self.touch(&part).insert(&part);
        self.parts.insert(part.id, part);
    }

    fn remove(&mut self, id: ObjectId) {
        self.changes.everything |= self.bands.remove(&id).is_some();
        if let Some(part) = self.parts.remove(&id) {
            self.touch(&part).remove(&part);
            self.cache.note_unused(&part.prepared);
        }
    }

    /// Notes that a part comes or goes, and returns the index that it belongs in.
    fn touch(&mut self, part: &Arc<Part>) -> &mut Index {
        let (regions, index) = match part.role {
            Role::Zone => (&mut self.changes.zone_regions, &mut self.zones),
            _ => (&mut self.changes.regions, &mut self.bodies),
        };
        if !self.changes.everything {
            regions.extend(Instance::all_of(part).map(|instance| instance.oriented_bounds()));
        }
        index
    }
}
