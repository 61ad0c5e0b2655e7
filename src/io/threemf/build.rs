//! From the build's items, through components, to one object for each mesh that is placed.

use std::collections::{BTreeSet, HashMap};

use glam::{DAffine3, DVec3};

use super::package::Package;
use super::part::{Object, Pairs, Reference};
use crate::error::Result;
use crate::geometry::Transform;
use crate::io::Item;
use crate::io::reading::{AGAIN, Reading, quoted};
use crate::scene::AssemblyPath;

/// How deep components may nest.
const MAX_DEPTH: usize = 64;
/// The most items and components, each counted as often as it is placed.
const MAX_INSTANCES: usize = 1 << 22;
/// What one placing takes in memory beside its name and attributes, in bytes.
const INSTANCE_BYTES: usize = 256;

pub(super) fn objects(package: &Package, reading: &Reading) -> Result<Vec<Item>> {
    let (counts, items, aids, rough) = Default::default();
    let attributes = package.root().metadata.clone();
    let mut builder = Builder { package, reading, counts, items, attributes, aids, rough };
    let count = builder.count(&package.root().build, 0, 0)?;
    if count == 0 {
        return Err(reading.fault(format_args!("the model's build has no items, so nothing is placed; {AGAIN}")));
    }
    reading.hold(count * INSTANCE_BYTES)?;
    for item in &package.root().build {
        builder.place(item, &Place::default())?;
    }
    let notes = [
        (builder.aids, "supports and other aids to printing are left out"),
        (builder.rough, "meshes that the file calls rough stand-ins are measured as they are"),
    ];
    for (names, note) in notes {
        if let Some(first) = names.first() {
            reading.warn(format_args!("{note}: {}, such as {first:?}", names.len()));
        }
    }
    Ok(builder.items)
}

/// Where a reference stands.
#[derive(Default)]
struct Place {
    part: usize,
    depth: usize,
    transform: DAffine3,
    assembly: AssemblyPath,
}

struct Builder<'a> {
    package: &'a Package,
    reading: &'a Reading<'a>,
    /// How many placings each object leads to, by its part and id.
    counts: HashMap<(usize, u32), usize>,
    items: Vec<Item>,
    /// Those of the model and of all that stands around the present place.
    attributes: Pairs,
    aids: BTreeSet<String>,
    rough: BTreeSet<String>,
}

impl<'a> Builder<'a> {
    /// The object that a reference in `part` means, and the part that it is in.
    fn find(&self, reference: &Reference, part: usize) -> Option<(&'a Object, usize)> {
        let part = reference.path.as_ref().map_or(Some(part), |path| self.package.number(path))?;
        Some((self.package.part(part).objects.get(&reference.id)?, part))
    }

    /// How many placings `references` lead to. Each object is visited once, so a refusal is quick.
    fn count(&mut self, references: &[Reference], part: usize, depth: usize) -> Result<usize> {
        let mut total = references.len();
        for reference in references {
            self.check(depth)?;
            let Some((object, part)) = self.find(reference, part) else { continue };
            if !self.counts.contains_key(&(part, reference.id)) {
                let count = self.count(&object.components, part, depth + 1)?;
                self.counts.insert((part, reference.id), count);
            }
            total += self.counts[&(part, reference.id)];
            if total > MAX_INSTANCES {
                let why = format_args!("components are placed over {MAX_INSTANCES} times; export the model in parts");
                return Err(self.reading.past_limit(why));
            }
        }
        Ok(total)
    }

    fn check(&self, depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            let why = format_args!("components nest deeper than {MAX_DEPTH}, or contain themselves; {AGAIN}");
            return Err(self.reading.past_limit(why));
        }
        self.reading.task.check()
    }

    fn place(&mut self, reference: &Reference, outer: &Place) -> Result<()> {
        self.check(outer.depth)?;
        let unnamed = || format!("object {}", reference.id);
        let Some((object, part)) = self.find(reference, outer.part) else {
            let part = reference.path.as_ref().map_or("the model".into(), quoted);
            self.reading.skip(&unnamed(), format_args!("it is placed, but is not to be found in {part}"));
            return Ok(());
        };
        let name = if object.name.is_empty() { unnamed() } else { object.name.clone() };
        self.reading.hold(2 * name.len())?;
        let scale = self.package.part(part).unit / self.package.part(outer.part).unit;
        let transform = outer.transform * reference.transform * DAffine3::from_scale(DVec3::splat(scale));
        if object.is_aid && object.components.is_empty() {
            self.aids.insert(name);
            return Ok(());
        }
        let singular = Transform(transform).validate().is_err().then_some("its transform is singular or out of range");
        if let Some(why) = object.fault.or(singular) {
            self.reading.skip(&name, why);
            return Ok(());
        }

        let inherited = self.attributes.len();
        self.attributes.extend(object.attributes.iter().chain(&reference.attributes).cloned());
        if let Some(mesh) = &object.mesh {
            self.rough.extend(object.is_rough.then(|| name.clone()));
            self.reading.hold(size_of_val(&self.attributes[..]))?;
            let (assembly, attributes) = (outer.assembly.clone(), self.attributes.iter().cloned().collect());
            let item =
                Item { transform: Transform(transform), assembly, attributes, ..Item::in_place(name, mesh.clone()) };
            self.reading.push(&mut self.items, item)?;
        }
        if !object.components.is_empty() {
            let place = Place {
                part,
                depth: outer.depth + 1,
                transform,
                assembly: outer.assembly.numbered_child(&object.name, self.items.len(), ""),
            };
            object.components.iter().try_for_each(|component| self.place(component, &place))?;
        }
        self.attributes.truncate(inherited);
        Ok(())
    }
}
