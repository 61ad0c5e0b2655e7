//! Adding the objects of a file.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use glam::{DAffine3, DMat3, DVec3};

use super::Grid;
pub use super::choice::LoadOptions;
use super::choice::{Chooser, split};
use crate::error::{Error, Result};
use crate::geometry::Transform;
use crate::io::{Item, MapPlace, Model, Purpose, ReadOptions, read_file, read_memory};
use crate::mesh::Mesh;
use crate::scene::{Object, ObjectId, Role, within};
use crate::takeoff::{Warning, WarningKind};
use crate::work::{Task, check_headroom, check_limit};

impl Grid {
    /// Adds every object of a file, or none. The ids are consecutive.
    ///
    /// The file is OBJ, STL, PLY or glTF, or by cargo features OCX, IFC, RVM or 3MF. For each part in it that cannot be
    /// built there is a warning of the kind [`WarningKind::Skipped`].
    ///
    /// The objects are scaled to the grid's unit, and a glTF's Y is turned to the grid's up axis, so set those first.
    /// An IFC file with a map conversion is placed in the coordinates of the first file that had one.
    /// The grid remembers the file, and never writes over it.
    pub fn load(&mut self, path: impl AsRef<Path>, options: &LoadOptions) -> Result<Vec<ObjectId>> {
        let path = path.as_ref();
        self.take_in(&path.to_string_lossy(), options, |reading, task| read_file(path, reading, task))
    }

    /// Like [`load`](Self::load), from a file's content. `name` stands for its path in messages, and names the
    /// objects that have no name.
    pub fn load_bytes(&mut self, bytes: &[u8], name: &str, options: &LoadOptions) -> Result<Vec<ObjectId>> {
        self.take_in(name, options, |reading, task| read_memory(bytes, name, reading, task))
    }

    pub(super) fn take_in(
        &mut self,
        file: &str,
        options: &LoadOptions,
        read: impl FnOnce(&ReadOptions, &Task) -> Result<Model>,
    ) -> Result<Vec<ObjectId>> {
        within("file's unit, in metres,", options.unit.unwrap_or(1.0), 1e-9..=1e6)?;
        let for_readers = options.for_readers(self.settings.unit);
        within("joint gap, in metres,", for_readers.joint_gap.unwrap_or(0.0), 0.0..=0.05)?;
        let mut left_out = BTreeSet::new();
        let (model, objects, records) = self.run(|task| {
            let mut model = read(&for_readers, task)?;
            let scale = options.unit.or(model.unit).map_or(1.0, |unit| unit / self.settings.unit);
            let turn = if model.y_up && !options.keep_axes { y_to(self.settings.up) } else { DMat3::IDENTITY };
            let placement = Transform(self.by_map(&mut model, file) * DAffine3::from_mat3(turn * scale));
            let mut items = std::mem::take(&mut model.objects);
            if options.role == Role::Zone && items.iter().any(|item| item.purpose == Purpose::Space) {
                items.retain(|item| item.purpose == Purpose::Space);
            }
            for item in &mut items {
                (item.transform, item.rounding) = (item.transform.then(&placement), item.rounding * scale);
            }
            let chooser = Chooser::new(options);
            chooser.leave_out(&mut items, &mut left_out);
            if options.split {
                items = split(items, &chooser, self.settings.lengths(), task)?;
                chooser.leave_out(&mut items, &mut left_out);
            }
            // The list is gathered from pieces, and then goes into the scene's tables.
            check_headroom(4 * items.len() * size_of::<Object>(), "the file's objects")?;
            let objects = task.map_owned(items, |item| self.object_of(item, &chooser, file, task))?;
            let objects = objects.into_iter().filter_map(|object| object.map_err(|why| model.warnings.push(why)).ok());
            let (objects, records): (Vec<_>, _) = objects.unzip();
            self.admit_all(&objects, file, task)?;
            Ok((model, objects, records))
        })?;
        self.scene.reserve(objects.len())?;
        self.map = self.map_in_use().or(model.map.as_ref()).cloned();
        self.results.outdate();
        self.largest_file.note(file, options.unit.or(model.unit), &objects);
        let ids: Vec<_> = objects.into_iter().map(|object| self.scene.add(object)).collect();
        self.sources.add(file, &model, &ids, records);
        self.sources.left_out.append(&mut left_out);
        self.inputs.add(&model);
        for (kind, messages) in [(WarningKind::Skipped, model.skipped), (WarningKind::File, model.warnings)] {
            self.file_warnings.extend(messages.into_iter().map(|message| Warning::general(kind, message)));
        }
        options.patterns().for_each(|pattern| self.review(pattern));
        Ok(ids)
    }

    /// The map conversion that the grid's objects stand by.
    fn map_in_use(&self) -> Option<&MapPlace> {
        self.map.as_ref().filter(|_| self.objects().len() > 0)
    }

    /// What brings a model into the coordinates of the first file that had a place on the map. It does not scale.
    fn by_map(&self, model: &mut Model, file: &str) -> DAffine3 {
        let (Some(first), Some(own)) = (self.map_in_use(), &model.map) else { return DAffine3::IDENTITY };
        if !first.system.eq_ignore_ascii_case(&own.system) && !first.system.is_empty() && !own.system.is_empty() {
            model.warnings.push(format!(
                "{file}: its map is {:?} and an earlier file's is {:?}; they were taken for one, so it may stand in the \
                 wrong place",
                own.system, first.system
            ));
        }
        let (first, own) = (first.conversion, own.conversion);
        if first == own {
            return DAffine3::IDENTITY;
        }
        let back = first.matrix3.inverse();
        let (x, shift) = (back * own.x_axis, back * (own.translation - first.translation) / self.settings.unit);
        DAffine3::from_mat3_translation(DMat3::from_rotation_z(x.y.atan2(x.x)), shift)
    }

    /// An item as an object that can be measured, and its record. In place of a space that cannot, it gives a warning.
    fn object_of(
        &self,
        item: Item,
        chooser: &Chooser,
        file: &str,
        task: &Task,
    ) -> Result<std::result::Result<(Object, u32), String>> {
        let (is_space, record) = (item.purpose == Purpose::Space, item.record);
        let object = chooser.object(item)?;
        match self.check_shape(&object, task) {
            Err(Error::InvalidGeometry(why)) if is_space => {
                Ok(Err(format!("{file}: the space {:?} was left out: {why}", object.name())))
            }
            Err(Error::InvalidGeometry(why)) => {
                Err(Error::InvalidGeometry(format!("{file}: {:?}: {why}", object.name())))
            }
            checked => checked.map(|()| Ok((object, record))),
        }
    }

    /// Refuses a file's objects if there is no room for all.
    fn admit_all(&self, objects: &[Object], file: &str, task: &Task) -> Result<()> {
        let (mut bytes, mut meshes) = (self.bytes(), HashSet::new());
        for object in objects {
            task.check()?;
            let shared = object.as_mesh().filter(|mesh| !meshes.insert(mesh.identity()));
            bytes += self.scene.bytes_to_add(object) - shared.map_or(0, Mesh::bytes);
        }
        check_limit(bytes, self.resources.memory_limit, &format!("the model with {file}"), "measure it in sections")
    }

    /// Warns of a pattern that matches nothing, and takes that back once a later file has a match.
    fn review(&mut self, pattern: &str) {
        let message = format!("the pattern {pattern:?} matches no object's name; put * for the text around it");
        self.file_warnings.retain(|warning| warning.message != message);
        if !self.sources.left_out.contains(pattern) && self.objects_named(pattern).next().is_none() {
            self.file_warnings.push(Warning::general(WarningKind::File, message));
        }
    }
}

/// The shortest turn that takes +y to `up`. It is exact where `up` is an axis.
pub(crate) fn y_to(up: DVec3) -> DMat3 {
    let Some(axis) = DVec3::Y.cross(up).try_normalize() else {
        return DMat3::from_diagonal(DVec3::new(1.0, up.y.signum(), up.y.signum()));
    };
    DMat3::from_cols(axis, up, axis.cross(up)) * DMat3::from_cols(axis, DVec3::Y, axis.cross(DVec3::Y)).transpose()
}
