//! What becomes of a file's items: their roles and skins, and their connected parts.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};

use crate::error::Result;
use crate::io::{Item, Purpose, ReadOptions, Shape};
use crate::mesh::{Lengths, Mesh, Prepared, Skin};
use crate::scene::{Object, Pattern, Role, part_name};
use crate::work::Task;

/// How a file's objects are taken. Start from the default and change what you need.
///
/// The patterns are those of [`Grid::objects_named`](crate::Grid::objects_named). One that matches no object of the grid gives a warning.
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
    /// Patterns for OBJ groups that are to be objects of their own although they stand under an `o`, so that they can
    /// be chosen later. The groups that the patterns above name are so anyway.
    pub separate: Vec<String>,
    /// Whether the file's compartments and spaces become zones. `None` takes OCX's compartments and not IFC's spaces.
    /// Under the role of zone, `None` takes either, and a file that has some gives nothing else.
    pub space_zones: Option<bool>,
    /// Whether RVM's obstruction volumes become negative objects. Otherwise they are left out.
    pub obstructions: bool,
    /// The same for its insulation volumes.
    pub insulation: bool,
    /// Whether a glTF stays as it is, instead of having its Y turned to the grid's up axis.
    pub keep_axes: bool,
    /// The widest gap between an OCX file's parts that is closed as a joint, in the grid's unit. It may be from 0 to
    /// 50 mm, and `None` is 2.5 mm.
    pub joint_gap: Option<f64>,
    /// Patterns for objects that are not loaded at all, so that they are in no table and hide nothing.
    pub leave_out: Vec<String>,
}

impl LoadOptions {
    /// The patterns that decide what becomes of objects.
    pub(super) fn patterns(&self) -> impl Iterator<Item = &String> {
        [&self.negative, &self.one_sided, &self.two_sided, &self.leave_out].into_iter().flatten()
    }

    /// For a grid that has `unit` metres in its unit.
    pub(super) fn for_readers(&self, unit: f64) -> ReadOptions {
        ReadOptions {
            encoding: self.encoding.clone(),
            spaces: self.space_zones.or((self.role == Role::Zone).then_some(true)),
            obstructions: self.obstructions,
            insulation: self.insulation,
            joint_gap: self.joint_gap.map(|gap| gap * unit),
            separate: self.patterns().chain(&self.separate).map(|text| Pattern::new(text)).collect(),
        }
    }
}

/// Gives objects their role and skin by patterns.
pub(super) struct Chooser<'a> {
    options: &'a LoadOptions,
    negative: Vec<Pattern>,
    left_out: Vec<Pattern>,
    sheets: Vec<(Pattern, Skin)>,
}

impl<'a> Chooser<'a> {
    pub fn new(options: &'a LoadOptions) -> Self {
        let sheets = |texts: &'a [String], skin| texts.iter().map(move |text| (Pattern::new(text), skin));
        let (two, one) = (sheets(&options.two_sided, Skin::TwoSided), sheets(&options.one_sided, Skin::OneSided));
        let [negative, left_out] =
            [&options.negative, &options.leave_out].map(|texts| texts.iter().map(|text| Pattern::new(text)).collect());
        Self { options, negative, left_out, sheets: two.chain(one).collect() }
    }

    /// Removes the items that are to be left out, and adds the patterns that chose any to `used`.
    pub fn leave_out(&self, items: &mut Vec<Item>, used: &mut BTreeSet<String>) {
        let patterns = self.left_out.iter().zip(&self.options.leave_out);
        let matching = patterns.filter(|(pattern, _)| items.iter().any(|item| chooses(pattern, item)));
        used.extend(matching.map(|(_, text)| text.clone()));
        items.retain(|item| !self.left_out.iter().any(|pattern| chooses(pattern, item)));
    }

    fn skin(&self, item: &Item) -> Skin {
        self.sheets.iter().find(|(pattern, _)| chooses(pattern, item)).map_or(self.options.skin, |&(_, skin)| skin)
    }

    pub fn object(&self, item: Item) -> Result<Object> {
        let (role, skin) = match item.purpose {
            Purpose::Space => (Role::Zone, Skin::Solid),
            Purpose::Obstruction | Purpose::Insulation => (Role::Negative, Skin::Solid),
            Purpose::Part if self.negative.iter().any(|pattern| chooses(pattern, &item)) => {
                (Role::Negative, self.skin(&item))
            }
            Purpose::Part => (self.options.role, self.skin(&item)),
        };
        let object = match item.shape {
            Shape::Mesh(mesh) => Object::mesh(mesh).with_skin(skin),
            Shape::Primitive(primitive) => Object::primitive(primitive)?,
        };
        let object = object.with_role(role).with_transform(item.transform).with_rounding(item.rounding);
        Ok(object.with_name(item.name).with_assembly(item.assembly).with_attributes(item.attributes))
    }
}

fn chooses(pattern: &Pattern, item: &Item) -> bool {
    pattern.matches(&item.name, &item.assembly, &item.attributes)
}

/// An item's mesh, if it is one to be split. A space stays one zone.
fn divisible(item: &Item) -> Option<&Mesh> {
    item.as_mesh().filter(|_| item.purpose != Purpose::Space)
}

/// Each item as its connected parts. Instances of one mesh share the meshes of its parts.
pub(super) fn split(items: Vec<Item>, chooser: &Chooser, lengths: Lengths, task: &Task) -> Result<Vec<Item>> {
    let (what, cure) = ("splitting the meshes", "read the file without splitting it");
    let key = |item: &Item, mesh: &Mesh| (mesh.identity(), chooser.skin(item));
    let (mut numbers, mut firsts) = (HashMap::new(), Vec::new());
    for (item, mesh) in items.iter().filter_map(|item| Some((item, divisible(item)?))) {
        if let Entry::Vacant(entry) = numbers.entry(key(item, mesh)) {
            entry.insert(firsts.len());
            firsts.push((item, mesh));
        }
    }
    let _meshes = task.claim(firsts.iter().map(|(_, mesh)| 2.0 * mesh.bytes() as f64).sum(), what, cure)?;
    task.stage(1.0, firsts.len());
    let parts = task.map(firsts.len(), |number| {
        let (item, mesh) = firsts[number];
        let _bodies = task.claim(Prepared::PEAK_BYTES * mesh.triangles().len() as f64, what, cure)?;
        let scale = item.transform.0.matrix3.determinant().abs().cbrt();
        let lengths = Lengths {
            tolerance: lengths.tolerance / scale,
            metre: lengths.metre / scale,
            rounding: lengths.rounding.map(|step| step / scale),
            ..lengths
        };
        Prepared::new(mesh, None, chooser.skin(item), &lengths, task)?.parts(task).inspect(|_| task.advance(1))
    })?;
    let parts_of = |item: &Item| divisible(item).map_or(&[][..], |mesh| &parts[numbers[&key(item, mesh)]]);
    let bytes = items.iter().map(|item| (parts_of(item).len() * (3 * size_of::<Object>() + item.name.len())) as f64);
    let _objects = task.claim(bytes.sum(), what, cure)?;
    let mut all = Vec::new();
    for item in &items {
        task.check()?;
        let meshes = parts_of(item);
        all.extend(divisible(item).is_none().then(|| item.clone()));
        all.extend(meshes.iter().enumerate().map(|(index, mesh)| Item {
            name: if meshes.len() > 1 { part_name(&item.name, index + 1) } else { item.name.clone() },
            shape: Shape::Mesh(mesh.clone()),
            ..item.clone()
        }));
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use crate::io::{Item, Model, Purpose, Shape};
    use crate::{Grid, LoadOptions, Mesh, Query, ReportOptions, Role};

    /// Loads a unit cube, a space that holds its top, a space that is flat, and insulation around its lower half.
    fn loaded(options: &LoadOptions) -> Grid {
        let item = |name: &str, purpose, mesh: crate::Result<Mesh>| Item {
            purpose,
            ..Item::new(name.into(), Shape::Mesh(mesh.unwrap()))
        };
        let objects = vec![
            item("cube", Purpose::Part, Mesh::cuboid([0.0; 3], [1.0; 3])),
            item("tank", Purpose::Space, Mesh::cuboid([-1.0, -1.0, 1.0], [2.0; 3])),
            item("flat", Purpose::Space, Mesh::cuboid([0.0; 3], [1.0, 1.0, 0.0])),
            item("wool", Purpose::Insulation, Mesh::cuboid([-1.0; 3], [2.0, 2.0, 0.5])),
        ];
        let mut grid = Grid::new();
        grid.take_in("block", options, |_, _| Ok(Model { objects, ..Model::default() })).unwrap();
        grid.compute().unwrap();
        grid
    }

    #[test]
    fn spaces_are_zones_whatever_the_patterns_and_insulation_hides() {
        let grid = loaded(&LoadOptions { negative: vec!["tank".into()], ..LoadOptions::default() });
        let (ids, roles): (Vec<_>, Vec<_>) = grid.objects().map(|(id, object)| (id, object.role())).unzip();
        assert_eq!(roles, [Role::Positive, Role::Zone, Role::Negative]);
        for (query, area) in [(Query::paint(), 3.0), (Query::paint().zone(ids[1]), 1.0)] {
            assert!((grid.area(query).unwrap() - area).abs() < 1e-3);
        }
        let report = grid.report(&ReportOptions { volumes: true, ..ReportOptions::default() }).unwrap();
        assert!(report.contains(r#"the space \"flat\" was left out"#) && report.matches("centroid").count() == 2);
    }

    #[test]
    fn a_file_of_zones_gives_its_spaces_alone() {
        let grid = loaded(&LoadOptions { role: Role::Zone, ..LoadOptions::default() });
        assert_eq!(grid.objects().map(|(_, object)| object.name()).collect::<Vec<_>>(), ["tank"]);
    }
}
