//! The warning of a wrong unit, where the unit in doubt is a file's own and not the model's.

use crate::geometry::Aabb;
use crate::scene::{Object, Shape, World};
use crate::takeoff::{Warning, WarningKind};

/// The loaded file whose objects span the largest box.
#[derive(Clone, Debug, Default)]
pub(super) struct LargestFile {
    name: String,
    /// In the model's unit.
    size: f64,
    /// In metres, unless it took the model's.
    unit: Option<f64>,
}

impl LargestFile {
    pub fn note(&mut self, name: &str, unit: Option<f64>, objects: &[Object]) {
        let bounds = |object: &Object| match &object.shape {
            Shape::Mesh(mesh) => mesh.bounds().transformed(&object.transform().0),
            _ => Aabb::around([object.transform().0.translation]),
        };
        let size = objects.iter().map(bounds).fold(Aabb::EMPTY, |all, next| all.union(&next)).size().max_element();
        if size > self.size {
            *self = Self { name: name.into(), size, unit };
        }
    }

    /// The same warning, unless it advises setting the model's unit where that would not change the model's size.
    pub fn with_true_cause(&self, warning: Warning, world: &World, model_unit: f64) -> Warning {
        let LargestFile { name, size, unit: Some(unit) } = self else { return warning };
        if warning.kind != WarningKind::Unit {
            return warning;
        }
        let across = world.bounds().size().max_element();
        if !(0.5..2.0).contains(&(size / across)) {
            return warning;
        }
        let metres = across * model_unit;
        let (guess, suffix) = if metres > 1.0 { ("millimetres", "mm") } else { ("a larger unit", "m") };
        let message = format!(
            "the model is {metres:.4} m across, taking the unit of {name} as {unit} m whatever the model's; if it is in \
             {guess}, give the file that unit: as FILE@{suffix} on the command line, or as `unit` in the load options"
        );
        Warning { message, ..warning }
    }
}
