//! What becomes of a file's items: their roles and skins, and their connected parts.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::LoadOptions;
use crate::error::Result;
use crate::io::{Item, Purpose, Shape};
use crate::mesh::{Lengths, Mesh, Prepared, Skin};
use crate::scene::{Object, Pattern, Role, part_name};
use crate::work::Task;

/// Gives objects their role and skin by patterns.
pub(super) struct Chooser<'a> {
    options: &'a LoadOptions,
    negative: Vec<Pattern>,
    sheets: Vec<(Pattern, Skin)>,
}

impl<'a> Chooser<'a> {
    pub fn new(options: &'a LoadOptions) -> Self {
        let sheets = |texts: &'a [String], skin| texts.iter().map(move |text| (Pattern::new(text), skin));
        let (two, one) = (sheets(&options.two_sided, Skin::TwoSided), sheets(&options.one_sided, Skin::OneSided));
        let negative = options.negative.iter().map(|text| Pattern::new(text)).collect();
        Self { options, negative, sheets: two.chain(one).collect() }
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
