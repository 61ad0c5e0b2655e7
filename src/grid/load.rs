//! Adding the objects of a file.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use glam::{DAffine3, DMat3, DVec3};

use super::Grid;
use super::names::{Pattern, part_name};
use crate::error::{Error, Result};
use crate::geometry::Transform;
use crate::io::{Item, Model, Purpose, ReadOptions, Shape, read_file, read_memory};
use crate::mesh::{Lengths, Mesh, Prepared, Skin};
use crate::scene::{Object, ObjectId, Role, within};
use crate::takeoff::{Warning, WarningKind};
use crate::work::{Job, check_headroom, check_limit};

/// How a file's objects are taken. Start from the default and change what you need.
///
/// The patterns are those of [`Grid::objects_named`]. One that matches no object of the grid gives a warning.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The role of the objects that no pattern chooses.
    pub role: Role,
    /// The skin of the objects that no pattern chooses.
    pub skin: Skin,
    /// The metres in one of the file's units. `None` is the format's own unit, or else the grid's.
    pub unit: Option<f64>,
    /// The encoding of names in a file that has no byte-order mark, such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
    /// Whether each connected part becomes an object, named `name (part 1)` and so on. Cavities stay with their solid.
    pub split: bool,
    /// Patterns for the names of negative objects.
    pub negative: Vec<String>,
    /// Patterns for the names of sheets that are painted on their front.
    pub one_sided: Vec<String>,
    /// Patterns for the names of sheets that are painted on both sides. They win over `one_sided`.
    pub two_sided: Vec<String>,
}

impl Grid {
    /// Adds every object of an OBJ, STL, PLY or glTF file, or none. The ids are consecutive.
    ///
    /// The objects are scaled to the grid's unit, and a glTF's Y is turned to the grid's up axis, so set those first.
    /// The grid remembers the file, and never writes over it.
    pub fn load(&mut self, path: impl AsRef<Path>, options: &LoadOptions) -> Result<Vec<ObjectId>> {
        let path = path.as_ref();
        self.take_in(&path.to_string_lossy(), options, |reading, job| read_file(path, reading, job))
    }

    /// Like [`load`](Self::load), from a file's content. `name` stands for its path in messages, and names the
    /// objects that have no name.
    pub fn load_bytes(&mut self, bytes: &[u8], name: &str, options: &LoadOptions) -> Result<Vec<ObjectId>> {
        self.take_in(name, options, |reading, job| read_memory(bytes, name, reading, job))
    }

    fn take_in(
        &mut self,
        file: &str,
        options: &LoadOptions,
        read: impl FnOnce(&ReadOptions, &Job) -> Result<Model>,
    ) -> Result<Vec<ObjectId>> {
        within("file's unit, in metres,", options.unit.unwrap_or(1.0), 1e-9..=1e6)?;
        let (model, objects) = self.run(|job| {
            let mut model = read(&ReadOptions { encoding: options.encoding.clone(), ..ReadOptions::default() }, job)?;
            let scale = options.unit.or(model.unit).map_or(1.0, |unit| unit / self.settings.unit);
            let turn = if model.y_up { y_to(self.settings.up) } else { DMat3::IDENTITY };
            let placement = Transform(DAffine3::from_mat3(turn * scale));
            let mut items = std::mem::take(&mut model.objects);
            for item in &mut items {
                (item.transform, item.rounding) = (item.transform.then(&placement), item.rounding * scale);
            }
            let chooser = Chooser::new(options);
            if options.split {
                items = split(items, &chooser, self.settings.lengths(), job)?;
            }
            // The list is gathered from pieces, and then goes into the scene's tables.
            check_headroom(4 * items.len() * size_of::<Object>(), "the file's objects")?;
            let objects = job.map_owned(items, |item| chooser.object(item))?;
            self.admit_all(&objects, file, job)?;
            Ok((model, objects))
        })?;
        self.scene.reserve(objects.len())?;
        self.results.outdate();
        let ids = objects.into_iter().map(|object| self.scene.add(object)).collect();
        self.inputs.add(&model);
        self.file_warnings.extend(
            model.skipped.into_iter().chain(model.warnings).map(|text| Warning::general(WarningKind::File, text)),
        );
        for pattern in [&options.negative, &options.one_sided, &options.two_sided].into_iter().flatten() {
            self.review(pattern);
        }
        Ok(ids)
    }

    /// Refuses a file's objects if one cannot be measured, or if there is no room for all.
    fn admit_all(&self, objects: &[Object], file: &str, job: &Job) -> Result<()> {
        let (mut bytes, mut meshes) = (self.bytes(), HashSet::new());
        for object in objects {
            job.check()?;
            self.check_shape(object, job).map_err(|error| match error {
                Error::InvalidGeometry(why) => Error::InvalidGeometry(format!("{file}: {:?}: {why}", object.name())),
                other => other,
            })?;
            let shared = object.as_mesh().filter(|mesh| !meshes.insert(mesh.identity()));
            bytes += self.scene.bytes_to_add(object) - shared.map_or(0, Mesh::bytes);
        }
        check_limit(bytes, self.resources.memory_limit, &format!("the model with {file}"), "measure it in sections")
    }

    /// Warns of a pattern that matches nothing, and takes that back once a later file has a match.
    fn review(&mut self, pattern: &str) {
        let message = format!("the pattern {pattern:?} matches no object's name; put * for the text around it");
        self.file_warnings.retain(|warning| warning.message != message);
        if self.objects_named(pattern).next().is_none() {
            self.file_warnings.push(Warning::general(WarningKind::File, message));
        }
    }
}

/// Gives objects their role and skin by name.
struct Chooser<'a> {
    options: &'a LoadOptions,
    negative: Vec<Pattern>,
    sheets: Vec<(Pattern, Skin)>,
}

impl<'a> Chooser<'a> {
    fn new(options: &'a LoadOptions) -> Self {
        let sheets = |texts: &'a [String], skin| texts.iter().map(move |text| (Pattern::new(text), skin));
        let (two, one) = (sheets(&options.two_sided, Skin::TwoSided), sheets(&options.one_sided, Skin::OneSided));
        let negative = options.negative.iter().map(|text| Pattern::new(text)).collect();
        Self { options, negative, sheets: two.chain(one).collect() }
    }

    fn skin(&self, name: &str) -> Skin {
        self.sheets.iter().find(|(pattern, _)| pattern.matches(name)).map_or(self.options.skin, |&(_, skin)| skin)
    }

    fn object(&self, Item { name, shape, transform, assembly, attributes, purpose, rounding }: Item) -> Result<Object> {
        let negative = self.negative.iter().any(|pattern| pattern.matches(&name));
        let role = match purpose {
            Purpose::Space => Role::Zone,
            Purpose::Part if !negative => self.options.role,
            _ => Role::Negative,
        };
        let object = match shape {
            Shape::Mesh(mesh) if purpose == Purpose::Part => Object::mesh(mesh).with_skin(self.skin(&name)),
            Shape::Mesh(mesh) => Object::mesh(mesh),
            Shape::Primitive(primitive) => Object::primitive(primitive)?,
        };
        let object = object.with_role(role).with_transform(transform).with_rounding(rounding);
        Ok(object.with_name(name).with_assembly(assembly).with_attributes(attributes))
    }
}

/// Each item as its connected parts. Instances of one mesh share the meshes of its parts.
fn split(items: Vec<Item>, chooser: &Chooser, lengths: Lengths, job: &Job) -> Result<Vec<Item>> {
    let (what, cure) = ("splitting the meshes", "read the file without splitting it");
    let key = |item: &Item, mesh: &Mesh| (mesh.identity(), chooser.skin(&item.name));
    let (mut numbers, mut firsts) = (HashMap::new(), Vec::new());
    for (item, mesh) in items.iter().filter_map(|item| Some((item, item.as_mesh()?))) {
        if let Entry::Vacant(entry) = numbers.entry(key(item, mesh)) {
            entry.insert(firsts.len());
            firsts.push((item, mesh));
        }
    }
    let _meshes = job.claim(firsts.iter().map(|(_, mesh)| 2.0 * mesh.bytes() as f64).sum(), what, cure)?;
    job.stage(1.0, firsts.len());
    let parts = job.map(firsts.len(), |number| {
        let (Item { name, transform, .. }, mesh) = firsts[number];
        let _bodies = job.claim(Prepared::PEAK_BYTES * mesh.triangles().len() as f64, what, cure)?;
        let scale = transform.0.matrix3.determinant().abs().cbrt();
        let lengths = Lengths { tolerance: lengths.tolerance / scale, metre: lengths.metre / scale };
        Prepared::new(mesh, None, chooser.skin(name), &lengths, job)?.parts(job).inspect(|_| job.advance(1))
    })?;
    let parts_of = |item: &Item| item.as_mesh().map_or(&[][..], |mesh| &parts[numbers[&key(item, mesh)]]);
    let bytes = items.iter().map(|item| (parts_of(item).len() * (3 * size_of::<Object>() + item.name.len())) as f64);
    let _objects = job.claim(bytes.sum(), what, cure)?;
    let mut all = Vec::new();
    for item in &items {
        job.check()?;
        let meshes = parts_of(item);
        all.extend(item.as_mesh().is_none().then(|| item.clone()));
        all.extend(meshes.iter().enumerate().map(|(index, mesh)| Item {
            name: if meshes.len() > 1 { part_name(&item.name, index + 1) } else { item.name.clone() },
            shape: Shape::Mesh(mesh.clone()),
            ..item.clone()
        }));
    }
    Ok(all)
}

/// The shortest turn that takes +y to `up`. It is exact where `up` is an axis.
pub(super) fn y_to(up: DVec3) -> DMat3 {
    let Some(axis) = DVec3::Y.cross(up).try_normalize() else {
        return DMat3::from_diagonal(DVec3::new(1.0, up.y.signum(), up.y.signum()));
    };
    DMat3::from_cols(axis, up, axis.cross(up)) * DMat3::from_cols(axis, DVec3::Y, axis.cross(DVec3::Y)).transpose()
}
