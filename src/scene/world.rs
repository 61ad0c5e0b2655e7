//! The world: every object of a scene prepared and placed, and kept in step with the scene.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cache::{CURE, MeshCache};
use super::joining::{self, Group};
use super::{Index, Instance, ObjectId, Part, Role, Scene, Settings, Shape};
use crate::error::{Error, Result};
use crate::geometry::{Aabb, Obb};
use crate::margins::TOLERANCE_OF_FLUSH;
use crate::mesh::{Lengths, Prepared};
use crate::work::Task;

/// Objects are placed so many at a time, so that a cancel has no more than these to free.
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
#[derive(Clone, Debug, Default)]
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

#[derive(Clone, Debug, Default)]
pub(crate) struct World {
    /// Every object but bands, closures and absent ones, as it would stand by itself. See [`placed`](Self::placed) for
    /// what is measured.
    pub parts: BTreeMap<ObjectId, Arc<Part>>,
    /// For each object that is joined with others, the part that stands in their place.
    joined: BTreeMap<ObjectId, Arc<Part>>,
    joined_bytes: usize,
    /// How many placed bodies were given inside out, and so may be cavities of other objects.
    inside_out: usize,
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
    /// Takes in the scene's changes, and keeps the task's count of memory in step. If that fails, a later call
    /// carries on.
    pub fn update(&mut self, scene: &mut Scene, settings: &Settings, task: &Task) -> Result<()> {
        let outcome = self.exchange(scene, settings, task);
        if outcome != Err(Error::Cancelled) {
            self.cache.release();
            self.cache.sweep();
        }
        outcome?;
        self.changes.objects.append(&mut scene.changed);
        if self.changes.everything {
            self.changes = Changes { everything: true, ..Changes::default() };
        }
        self.tidy(task)
    }

    /// The parts that are painted, in the order of their ids.
    pub fn positives(&self) -> impl Iterator<Item = &Arc<Part>> {
        self.parts.values().filter(|part| part.role == Role::Positive)
    }

    /// The part that an object is measured in: its own, or one that it is a piece of.
    pub fn placed(&self, id: ObjectId) -> Option<&Arc<Part>> {
        self.joined.get(&id).or_else(|| self.parts.get(&id))
    }

    /// The instances that have anything to paint.
    pub fn painted(&self) -> impl Iterator<Item = &Instance> {
        self.bodies.instances().filter(|instance| instance.is_painted())
    }

    /// The greatest tolerance that holds for any face of an object, once rounding and closed cracks have raised it.
    pub fn tolerance(&self, id: ObjectId) -> Option<f64> {
        let part = self.placed(id)?;
        let precisions = part.bodies_of(id).map(|number| part.prepared.bodies[number].precision);
        let precision = precisions.reduce(|a, b| a.max(&b))?.with_rounding(part.rounding);
        // The slack that is added for arithmetic does not count as raising the tolerance.
        let set = self.prepared_for?.0.tolerance;
        Some(if precision.flush * TOLERANCE_OF_FLUSH > set { precision.tolerance } else { set })
    }

    /// The box around the positive and the negative parts.
    pub fn bounds(&self) -> Aabb {
        let bounds = self.bodies.instances().map(Instance::extent);
        bounds.fold(Aabb::EMPTY, |all, one| all.union(&one))
    }

    pub fn bytes(&self) -> usize {
        self.cache.bytes() + self.joined_bytes + self.parts.len() * BYTES_PER_PART
    }

    /// Takes out the parts of the objects that have changed, which frees their memory, and then puts in new ones.
    fn exchange(&mut self, scene: &mut Scene, settings: &Settings, task: &Task) -> Result<()> {
        task.release(self.bytes());
        let wanted = Some((settings.lengths(), settings.faceting(), settings.faceted));
        if self.prepared_for != wanted {
            *self = Self { prepared_for: wanted, ..Self::default() };
            scene.changed = scene.objects.keys().copied().collect();
        }
        // The other pieces of a changed object are grouped anew.
        let groups: BTreeMap<_, _> =
            scene.changed.iter().filter_map(|id| self.joined.get(id)).map(|part| (part.id, part)).collect();
        scene.changed.extend(groups.into_values().flat_map(Part::members).map(|member| member.id));
        scene.changed.sort_unstable();
        scene.changed.dedup();
        let present = scene.changed.iter().filter_map(|id| scene.objects.get_key_value(id));
        let present = present.filter(|(_, object)| object.role().hides() || object.role() == Role::Zone);
        let (bands, objects): (Vec<_>, Vec<_>) =
            present.partition(|(_, object)| matches!(object.shape, Shape::Band { .. }));
        let request = self.cache.request(&objects, task)?;

        self.changes.everything |= (self.changes.objects.len() + scene.changed.len()) * 4 > self.parts.len() + 64;
        self.changes.everything |= self.parts.is_empty() || !bands.is_empty();
        // A call that was cut short may have left many parts outside the hierarchies, where they are slow to find.
        self.tidy(task)?;
        for (step, &id) in scene.changed.iter().enumerate() {
            task.check_at(step)?;
            self.remove(id);
        }
        self.cache.sweep();
        let kept = self.bytes();
        task.hold(kept);

        let _parts = task.claim((objects.len() * BYTES_PER_PART) as f64, "placing the objects", CURE)?;
        let sources = self.cache.fill(&request, settings, task)?;
        let (lengths, mut open) = (settings.lengths(), Vec::new());
        for (objects, source_of) in objects.chunks(RUN).zip(request.source_of.chunks(RUN)) {
            let parts = task.map(objects.len(), |index| {
                let (&id, object) = objects[index];
                Ok(Arc::new(Part::new(id, object, &sources[source_of[index]], settings)))
            })?;
            for part in parts {
                self.parts.insert(part.id, part.clone());
                if part.is_open() { open.push(part) } else { self.place(&part) }
            }
        }
        for (&id, object) in bands {
            if let Shape::Band { low, high } = object.shape {
                self.bands.insert(id, Band { id, low, high });
            }
        }
        drop((request, sources));
        if !open.is_empty() || !self.joined.is_empty() {
            self.join(open, &mut scene.changed, &lengths, task)?;
        }
        task.hold(self.bytes().saturating_sub(kept));
        Ok(())
    }

    /// Places the `open` parts, joined where they are pieces of one solid. Older objects that this takes in are added
    /// to the `changed` ones, so that a call after a failure groups them anew.
    fn join(&mut self, open: Group, changed: &mut Vec<ObjectId>, lengths: &Lengths, task: &Task) -> Result<()> {
        self.tidy(task)?;
        let groups = joining::by_borders(open, &self.bodies, lengths, task)?;
        self.merge(groups, changed, lengths, task)?;
        if self.inside_out > 0 {
            self.tidy(task)?;
            let is_first = |id: &ObjectId| self.placed(*id).filter(|part| part.id == *id && part.role != Role::Zone);
            let new: Group = changed.iter().filter_map(is_first).cloned().collect();
            let groups = joining::by_nesting(&new, &self.bodies, task)?;
            self.merge(groups, changed, lengths, task)?;
        }
        Ok(())
    }

    /// Puts one part in the place of each group.
    fn merge(&mut self, groups: Vec<Group>, changed: &mut Vec<ObjectId>, lengths: &Lengths, task: &Task) -> Result<()> {
        let meshes = groups.iter().filter(|group| group.len() > 1).flatten().map(|part| &part.prepared.mesh);
        let each = Prepared::PEAK_BYTES + Prepared::KEPT_BYTES;
        let bytes = meshes.map(|mesh| mesh.bytes() as f64 + mesh.triangles().len() as f64 * each).sum();
        let _joined = task.claim(bytes, "joining the open objects", CURE)?;
        let parts = task.map(groups.len(), |index| {
            let mut members: Group = groups[index].iter().flat_map(Part::members).cloned().collect();
            members.sort_unstable_by_key(|member| member.id);
            Ok(if let [only] = &members[..] { only.clone() } else { Arc::new(Part::joined(&members, lengths, task)?) })
        })?;
        changed.extend(parts.iter().flat_map(Part::members).map(|member| member.id));
        changed.sort_unstable();
        changed.dedup();
        for part in groups.iter().flatten() {
            task.check()?;
            self.unplace(part);
        }
        parts.iter().for_each(|part| self.place(part));
        Ok(())
    }

    fn tidy(&mut self, task: &Task) -> Result<()> {
        self.bodies.tidy(task)?;
        self.zones.tidy(task)
    }

    fn place(&mut self, part: &Arc<Part>) {
        self.touch(part).insert(part);
        self.joined.extend(part.pieces.iter().map(|piece| (piece.alone.id, part.clone())));
        self.joined_bytes += part.joined_bytes();
        self.inside_out += part.prepared.bodies.iter().filter(|body| body.inside_out).count();
    }

    /// Takes a part's bodies out of the model, if they are in it.
    fn unplace(&mut self, part: &Arc<Part>) {
        if self.touch(part).remove(part) {
            self.inside_out -= part.prepared.bodies.iter().filter(|body| body.inside_out).count();
        }
        part.pieces.iter().for_each(|piece| _ = self.joined.remove(&piece.alone.id));
        self.joined_bytes -= part.joined_bytes();
    }

    fn remove(&mut self, id: ObjectId) {
        self.changes.everything |= self.bands.remove(&id).is_some();
        if let Some(part) = self.placed(id).cloned() {
            self.unplace(&part);
        }
        if let Some(part) = self.parts.remove(&id) {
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
