//! Adding many objects at once, all or none.

use std::collections::HashSet;

use super::Grid;
use crate::error::{Error, Result};
use crate::scene::{Object, ObjectId};
use crate::work::{check_headroom, check_limit, exhausted, try_with_capacity};

/// Objects that have been checked, and wait to be added.
#[derive(Default)]
pub(crate) struct Batch {
    objects: Vec<Object>,
    /// A mesh counts once toward `bytes`, however many of the objects share it.
    meshes: HashSet<usize>,
    bytes: usize,
}

impl Grid {
    /// Adds objects and zones in their order, with consecutive ids. If one is refused, none is added, and the error
    /// gives its place in the list, counting from 0.
    pub fn add_all(&mut self, objects: impl IntoIterator<Item = Object>) -> Result<Vec<ObjectId>> {
        let mut batch = Batch::default();
        objects.into_iter().try_for_each(|object| self.stage(&mut batch, Ok(object)))?;
        self.add_batch(batch)
    }

    /// Checks the next object of a batch, or says where in the list it could not be made.
    pub(crate) fn stage(&self, batch: &mut Batch, object: Result<Object>) -> Result<()> {
        let checked = object.and_then(|object| self.check_measurable(&object).map(|()| object));
        let object = checked.map_err(|error| placed(error, batch.objects.len()))?;
        batch.objects.try_reserve(1).and(batch.meshes.try_reserve(1)).map_err(|_| exhausted("more objects"))?;
        let counted = object.as_mesh().filter(|mesh| !self.scene.holds(mesh) && !batch.meshes.insert(mesh.identity()));
        let bytes = self.scene.bytes_to_add(&object) - counted.map_or(0, |mesh| mesh.bytes());
        check_headroom(bytes, "these objects")?;
        batch.bytes += bytes;
        batch.objects.push(object);
        let (total, limit) = (self.bytes().saturating_add(batch.bytes), self.resources.memory_limit);
        check_limit(total, limit, "the model with these objects", "add fewer")
    }

    pub(crate) fn add_batch(&mut self, Batch { objects, .. }: Batch) -> Result<Vec<ObjectId>> {
        let mut ids = try_with_capacity(objects.len(), "the ids")?;
        if !objects.is_empty() {
            self.scene.reserve(objects.len())?;
            check_headroom(2 * size_of_val(&objects[..]), "these objects")?;
            self.results.outdate();
        }
        ids.extend(objects.into_iter().map(|object| self.scene.add(object)));
        Ok(ids)
    }
}

fn placed(mut error: Error, index: usize) -> Error {
    if let Error::InvalidArgument(why) | Error::InvalidGeometry(why) | Error::NotFound(why) | Error::Limit(why) =
        &mut error
    {
        *why = format!("item {index} of the list: {why}");
    }
    error
}
