//! The model: objects and settings as the host gave them, and the world of bodies that the methods work on.

mod cache;
mod closures;
mod index;
mod instance;
mod joining;
mod margins;
mod object;
mod part;
mod pattern;
mod pieces;
mod settings;
mod tags;
mod world;

use std::collections::{BTreeMap, HashMap};

pub(crate) use self::cache::prepare;
pub(crate) use self::index::Index;
pub(crate) use self::instance::Instance;
pub(crate) use self::object::Shape;
pub use self::object::{CoatingId, Object, ObjectId, Role};
pub(crate) use self::part::{Curved, Part};
pub(crate) use self::pattern::{Pattern, part_name};
pub use self::settings::{AdfSettings, CroftonSettings, LineModel, Method, Sequence};
pub(crate) use self::settings::{LatticeSize, Settings, within};
pub use self::tags::{AssemblyPath, Attributes};
pub(crate) use self::world::{Band, Changes, World};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::work::exhausted;

/// The host's objects, and which of them have changed since they were last placed in the world.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    objects: BTreeMap<ObjectId, Object>,
    last_id: u64,
    changed: Vec<ObjectId>,
    /// The objects and zones that have been given another coating since the last compute.
    pub recoated: Vec<ObjectId>,
    /// Of objects and of zones.
    coatings: BTreeMap<ObjectId, CoatingId>,
    /// How many objects use each mesh, so that it counts once toward `bytes`.
    users: HashMap<usize, usize>,
    bytes: usize,
}

impl Scene {
    /// The object has been validated.
    pub fn add(&mut self, object: Object) -> ObjectId {
        self.last_id += 1;
        let id = ObjectId(self.last_id);
        self.insert(id, object);
        id
    }

    /// Makes room in the tables for `count` more objects, and for removing every object after that.
    pub fn reserve(&mut self, count: usize) -> Result<()> {
        let changes = self.objects.len() + 2 * count;
        self.changed.try_reserve(changes).and(self.users.try_reserve(count)).map_err(|_| exhausted("more objects"))
    }

    pub fn remove(&mut self, id: ObjectId) -> Result<()> {
        self.take(id)?;
        self.coatings.remove(&id);
        Ok(())
    }

    pub fn coat(&mut self, id: ObjectId, coating: Option<CoatingId>) -> Result<()> {
        self.get(id)?;
        match coating {
            Some(coating) => self.coatings.insert(id, coating),
            None => self.coatings.remove(&id),
        };
        self.recoated.push(id);
        Ok(())
    }

    /// Changes what an object is called or tagged with, which no area depends on.
    pub fn relabel(&mut self, id: ObjectId, change: impl FnOnce(Object) -> Object) -> Result<()> {
        let old = self.get(id)?;
        let (new, bytes) = (change(old.clone()), self.bytes_to_add(old));
        self.bytes = self.bytes + self.bytes_to_add(&new) - bytes;
        self.objects.insert(id, new);
        Ok(())
    }

    pub fn coatings(&self) -> &BTreeMap<ObjectId, CoatingId> {
        &self.coatings
    }

    /// What a message calls an object: its name if it has one, and its id.
    pub fn label(&self, id: ObjectId) -> String {
        let object = self.objects.get(&id);
        let noun = if object.is_some_and(|object| object.role() == Role::Zone) { "zone" } else { "object" };
        match object.map_or("", Object::name) {
            "" => format!("{noun} {id}"),
            name => format!("{noun} {id} ({name:?})"),
        }
    }

    /// Puts another object, which has been validated, in the place and the rank of an old one.
    pub fn replace(&mut self, id: ObjectId, object: Object) -> Result<()> {
        self.take(id)?;
        self.insert(id, object);
        Ok(())
    }

    pub fn get(&self, id: ObjectId) -> Result<&Object> {
        self.objects.get(&id).ok_or_else(|| unknown(id))
    }

    /// In the order in which they were added.
    pub fn objects(&self) -> impl ExactSizeIterator<Item = (ObjectId, &Object)> {
        self.objects.iter().map(|(&id, object)| (id, object))
    }

    /// A scene of only some of its objects, which keep their ids.
    pub fn subset(&self, ids: impl Iterator<Item = ObjectId>) -> Result<Self> {
        let mut subset = Self::default();
        for id in ids {
            subset.insert(id, self.get(id)?.clone());
        }
        Ok(subset)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether some object uses this mesh.
    pub fn holds(&self, mesh: &Mesh) -> bool {
        self.users.contains_key(&mesh.identity())
    }

    /// How much more the scene would hold with `object` in it.
    pub fn bytes_to_add(&self, object: &Object) -> usize {
        let new_mesh = object.as_mesh().filter(|mesh| !self.holds(mesh));
        2 * size_of::<Object>()
            + object.name().len()
            + object.attributes().bytes()
            + new_mesh.map_or(0, |mesh| mesh.bytes())
    }

    fn take(&mut self, id: ObjectId) -> Result<()> {
        let object = self.objects.remove(&id).ok_or_else(|| unknown(id))?;
        if let Some(mesh) = object.as_mesh() {
            self.users.entry(mesh.identity()).and_modify(|users| *users -= 1);
            if self.users.get(&mesh.identity()) == Some(&0) {
                self.users.remove(&mesh.identity());
            }
        }
        self.bytes -= self.bytes_to_add(&object);
        self.changed.push(id);
        Ok(())
    }

    fn insert(&mut self, id: ObjectId, object: Object) {
        self.bytes += self.bytes_to_add(&object);
        if let Some(mesh) = object.as_mesh() {
            *self.users.entry(mesh.identity()).or_default() += 1;
        }
        self.objects.insert(id, object);
        self.changed.push(id);
    }
}

fn unknown(id: ObjectId) -> Error {
    Error::NotFound(format!("there is no object with id {id}; it was never added to this grid, or has been removed"))
}
