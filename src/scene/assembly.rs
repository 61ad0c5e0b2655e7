//! All objects of a scene as parts, kept in step with it.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Weak};

use super::part::{Recipe, stretch};
use super::{Index, Mapped, Member, Object, ObjectId, Part, Role, Scene, Settings, Shape};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::mesh::{Lengths, Mesh, Prepared};
use crate::work::Job;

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
    pub regions: Vec<Aabb>,
    /// Where zones came or went.
    pub zone_regions: Vec<Aabb>,
}

#[derive(Debug, Default)]
pub(crate) struct Assembly {
    /// Every object but the bands.
    pub parts: BTreeMap<ObjectId, Arc<Part>>,
    /// The bodies of the positive and the negative parts.
    pub bodies: Index,
    pub zones: Index,
    pub bands: BTreeMap<ObjectId, Band>,
    pub changes: Changes,
    /// The lengths and the facet accuracy that the parts were prepared for.
    prepared_for: Option<(Lengths, f64)>,
    /// Prepared meshes and their sizes in bytes. Those that no part uses any more are swept out now and then.
    shared: HashMap<Recipe, (Weak<Prepared>, usize)>,
    shared_bytes: usize,
    /// The bytes of the prepared meshes of the parts that were removed since the last sweep.
    unswept_bytes: usize,
}

impl Assembly {
    /// Takes in the scene's changes. If that fails, a later call carries on.
    pub fn update(&mut self, scene: &mut Scene, settings: &Settings, job: &Job) -> Result<()> {
        let wanted = Some((settings.lengths(), settings.faceting()));
        if self.prepared_for != wanted {
            *self = Self { prepared_for: wanted, ..Self::default() };
            scene.changed = scene.objects.keys().copied().collect();
        }
        scene.changed.sort_unstable();
        scene.changed.dedup();
        let present = scene.changed.iter().filter_map(|id| scene.objects.get_key_value(id));
        let (bands, objects): (Vec<_>, Vec<_>) =
            present.partition(|(_, object)| matches!(object.shape, Shape::Band { .. }));
        let parts = self.prepare(&objects, settings, job)?;

        self.changes.everything |= (self.changes.objects.len() + scene.changed.len()) * 4 > self.parts.len() + 64;
        self.changes.everything |= self.parts.is_empty() || !bands.is_empty();
        for &id in &scene.changed {
            self.changes.everything |= self.bands.remove(&id).is_some();
            self.remove(id);
        }
        for (&id, object) in bands {
            if let Shape::Band { low, high } = object.shape {
                self.bands.insert(id, Band { id, low, high });
            }
        }
        parts.into_iter().for_each(|part| self.insert(part));
        self.changes.objects.append(&mut scene.changed);
        if self.changes.everything {
            self.changes = Changes { everything: true, ..Changes::default() };
        }
        if self.unswept_bytes * 8 > self.shared_bytes {
            self.shared.retain(|_, (prepared, _)| prepared.strong_count() > 0);
            (self.shared_bytes, self.unswept_bytes) = (self.shared.values().map(|(_, bytes)| bytes).sum(), 0);
        }
        self.bodies.tidy(job)?;
        self.zones.tidy(job)
    }

    /// The parts that are painted, in the order of their ids.
    pub fn positives(&self) -> impl Iterator<Item = &Arc<Part>> {
        self.parts.values().filter(|part| part.role == Role::Positive)
    }

    /// The box around the positive and the negative parts.
    pub fn bounds(&self) -> Aabb {
        let bounds = self.bodies.members().map(|member| member.body().bounds.mapped(member.part.to_world()));
        bounds.fold(Aabb::EMPTY, |all, one| all.union(&one))
    }

    pub fn bytes(&self) -> usize {
        self.shared_bytes + self.parts.len() * BYTES_PER_PART
    }

    /// The objects as parts, preparing once each mesh that no part has yet.
    fn prepare(&mut self, objects: &[(&ObjectId, &Object)], settings: &Settings, job: &Job) -> Result<Vec<Arc<Part>>> {
        let cure = "measure the model in sections, or place repeated parts as instances";
        let _parts = job.claim((objects.len() * BYTES_PER_PART) as f64, "placing the objects", cure)?;
        let (mut numbers, mut sources) = (HashMap::with_capacity(objects.len().min(1 << 17)), Vec::new());
        let mut source_of = Vec::with_capacity(objects.len());
        for &(_, object) in objects {
            job.check()?;
            source_of.push(*numbers.entry(Recipe::of(object)).or_insert_with_key(|recipe| {
                sources.push((object, self.shared.get(recipe).and_then(|(known, _)| known.upgrade())));
                sources.len() - 1
            }));
        }
        let size =
            |(object, known): &(&Object, Option<_>)| if known.is_some() { 0 } else { triangle_count(object, settings) };
        let (total, largest) = sources.iter().map(size).fold((0, 0), |(total, largest), n| (total + n, n.max(largest)));
        let bytes =
            Prepared::PEAK_BYTES * total.min(largest * job.threads()) as f64 + Prepared::KEPT_BYTES * total as f64;
        let _bodies = job.claim(bytes, "preparing the meshes", cure)?;

        job.stage(0.4, total);
        let prepared = job.map(sources.len(), |number| match &sources[number] {
            (_, Some(known)) => Ok(Arc::clone(known)),
            source @ (object, None) => {
                prepare(object, settings, job).map(Arc::new).inspect(|_| job.advance(size(source)))
            }
        })?;
        let parts = job.map(objects.len(), |index| {
            let (&id, object) = objects[index];
            Ok(Arc::new(Part::new(id, object, prepared[source_of[index]].clone(), settings.faceting())))
        })?;
        self.shared.reserve(numbers.len());
        for (recipe, number) in numbers {
            let (shared, bytes) = (Arc::downgrade(&prepared[number]), prepared[number].bytes());
            self.shared_bytes += bytes;
            self.shared_bytes -= self.shared.insert(recipe, (shared, bytes)).map_or(0, |(_, bytes)| bytes);
        }
        Ok(parts)
    }

    fn insert(&mut self, part: Arc<Part>) {
        self.touch(&part).insert(&part);
        self.parts.insert(part.id, part);
    }

    fn remove(&mut self, id: ObjectId) {
        if let Some(part) = self.parts.remove(&id) {
            self.touch(&part).remove(&part);
            self.unswept_bytes += part.prepared.bytes();
        }
    }

    /// Notes that a part comes or goes, and returns the index that it belongs in.
    fn touch(&mut self, part: &Arc<Part>) -> &mut Index {
        let (regions, index) = match part.role {
            Role::Zone => (&mut self.changes.zone_regions, &mut self.zones),
            _ => (&mut self.changes.regions, &mut self.bodies),
        };
        if !self.changes.everything {
            regions.extend(Member::all_of(part).map(|member| member.bounds));
        }
        index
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
