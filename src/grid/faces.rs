//! Coatings for single faces of an object.

use super::Grid;
use crate::error::{Error, Result};
use crate::scene::{CoatingId, ObjectId, Role};

impl Grid {
    /// Gives one of an object's [faces](crate::Object::face_count) a coating, which wins over the object's, or takes it
    /// away. A coating without coats leaves the face bare. It stays with the face's number if the shape changes.
    pub fn set_face_coating(&mut self, id: ObjectId, face: u32, coating: impl Into<Option<CoatingId>>) -> Result<()> {
        let coating = coating.into();
        coating.map(|coating| self.coating(coating)).transpose()?;
        self.face_coating_of(id, face)?;
        if self.scene.get(id)?.role() == Role::Zone && coating.is_some() {
            let zone = self.scene.label(id);
            return Err(Error::InvalidArgument(format!("{zone} has no faces to paint; give the whole zone a coating")));
        }
        match coating {
            Some(coating) => self.face_coatings.insert((id, face), coating),
            None => self.face_coatings.remove(&(id, face)),
        };
        self.results.outdate_tables();
        Ok(())
    }

    /// The coating that a face was given.
    pub fn face_coating_of(&self, id: ObjectId, face: u32) -> Result<Option<CoatingId>> {
        // A face that a new shape has done away with can still be rid of its coating.
        let given = self.scene.get(id).map(|_| self.face_coatings.get(&(id, face)).copied())?;
        given.map_or_else(|| self.check_face(id, face).map(|()| None), |coating| Ok(Some(coating)))
    }
}
