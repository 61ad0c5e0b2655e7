//! Closures as parts. They are in no grid's world, but the air is found in a copy of it that has them as negative objects.

use std::sync::Arc;

use super::cache::prepare;
use super::part::Source;
use super::{Object, ObjectId, Part, Role, Settings};
use crate::error::Result;
use crate::mesh::Skin;
use crate::work::Task;

impl Part {
    /// A negative part in the place of a closure. One that is open stays a sheet, and is not patched.
    pub fn of_closure(id: ObjectId, closure: &Object, settings: &Settings, task: &Task) -> Result<Arc<Self>> {
        let mut object = closure.clone().with_role(Role::Negative);
        let mut prepared = prepare(&object, settings, task)?;
        if prepared.bodies.iter().any(|body| body.open) {
            object = object.with_skin(Skin::TwoSided);
            prepared = prepare(&object, settings, task)?;
        }
        Ok(Arc::new(Self::new(id, &object, &Source { prepared: Arc::new(prepared), copy: None }, settings)))
    }
}
