//! Adding, changing and listing objects.

use super::Grid;
use crate::error::{Error, Result};
use crate::geometry::Transform;
use crate::mesh::{Form, Skin};
use crate::scene::{Object, ObjectId, Role, Shape, prepare};
use crate::work::{Task, check_headroom, check_limit};

impl Grid {
    /// Adds an object or a zone. Of flush faces, the one that was added first is painted.
    pub fn add(&mut self, object: Object) -> Result<ObjectId> {
        self.admit(&object)?;
        self.scene.reserve(1)?;
        self.results.outdate();
        Ok(self.scene.add(object))
    }

    /// Removes an object or a zone.
    pub fn remove(&mut self, id: ObjectId) -> Result<()> {
        self.scene.remove(id)?;
        self.face_coatings.extract_if((id, 0)..=(id, u32::MAX), |_, _| true).for_each(drop);
        self.results.outdate();
        Ok(())
    }

    /// Moves an object or a zone, by giving it a transform in place of the one it had.
    pub fn set_transform(&mut self, id: ObjectId, transform: Transform) -> Result<()> {
        self.edit(id, |object| object.with_transform(transform))
    }

    /// Changes what an object does.
    pub fn set_role(&mut self, id: ObjectId, role: Role) -> Result<()> {
        self.edit(id, |object| object.with_role(role))
    }

    /// Gives an object or a zone the geometry of `from`: its shape, and with it its transform, skin and rounding. The id,
    /// rank, role, name, assembly, attributes and coating stay, whatever `from` says of them. The faces' coatings stay
    /// with their numbers.
    pub fn set_shape(&mut self, id: ObjectId, from: Object) -> Result<()> {
        self.edit(id, |object| object.with_geometry(from))
    }

    /// Declares an object a solid or a sheet.
    pub fn set_skin(&mut self, id: ObjectId, skin: Skin) -> Result<()> {
        self.edit(id, |object| object.with_skin(skin))
    }

    /// Gives an object or a zone another name. Results stay valid.
    pub fn set_name(&mut self, id: ObjectId, name: impl Into<String>) -> Result<()> {
        let name = name.into();
        self.check_room(name.len())?;
        self.scene.relabel(id, |object| object.with_name(name))?;
        self.outdate_blocks();
        // Warnings name objects.
        self.results.derived.warnings.take();
        Ok(())
    }

    /// An object or a zone as it stands.
    pub fn object(&self, id: ObjectId) -> Result<&Object> {
        self.scene.get(id)
    }

    /// The objects and zones, in the order in which they were added.
    pub fn objects(&self) -> impl ExactSizeIterator<Item = (ObjectId, &Object)> {
        self.scene.objects()
    }

    /// The lowest and the highest corner of a box around the computed model, without its zones. A turned instance can
    /// make it larger than it need be. An empty model has zeros.
    pub fn bounds(&self) -> Result<[[f64; 3]; 2]> {
        self.results()?;
        let bounds = self.world.bounds();
        Ok(if bounds.is_empty() { [[0.0; 3]; 2] } else { [bounds.min.into(), bounds.max.into()] })
    }

    /// Refuses an object that cannot be measured, or that there is no room for.
    pub(super) fn admit(&self, object: &Object) -> Result<()> {
        self.check_room(self.scene.bytes_to_add(object))?;
        self.check_measurable(object)
    }

    /// Like [`check_shape`](Self::check_shape), but it starts a task only where one is needed.
    pub(super) fn check_measurable(&self, object: &Object) -> Result<()> {
        object.validate()?;
        if object.role() == Role::Zone && matches!(object.shape, Shape::Mesh(_)) {
            self.run(|task| self.check_shape(object, task))?;
        }
        Ok(())
    }

    /// Refuses an object that cannot be measured, and a zone that has no inside.
    pub(super) fn check_shape(&self, object: &Object, task: &Task) -> Result<()> {
        object.validate()?;
        if object.role() == Role::Zone && matches!(object.shape, Shape::Mesh(_)) {
            let prepared = prepare(object, &self.settings, task)?;
            if prepared.bodies.iter().all(|body| body.form == Form::Sheet || body.bounds.size().min_element() == 0.0) {
                return Err(Error::InvalidGeometry("the zone encloses no volume; give it a closed mesh".into()));
            }
        }
        Ok(())
    }

    /// Refuses to take in more bytes than the memory limit or the system leaves room for.
    pub(crate) fn check_room(&self, bytes: usize) -> Result<()> {
        let total = self.bytes().saturating_add(bytes);
        check_limit(total, self.resources.memory_limit, "the model with this object", "remove some objects")?;
        check_headroom(bytes, "this object")
    }

    fn edit(&mut self, id: ObjectId, change: impl FnOnce(Object) -> Object) -> Result<()> {
        let object = change(self.scene.get(id)?.clone());
        self.admit(&object)?;
        self.scene.reserve(1)?;
        self.scene.replace(id, object)?;
        self.results.outdate();
        Ok(())
    }
}
