//! IFC 2x3, 4 and 4x3, through the ifc-lite crates.
//!
//! They parse the records and turn solids into triangles, but are made for viewers: they work in single precision and
//! pass over what they cannot read. So each element is first surveyed, which finds damage, and is then handed to them
//! as a small file of its own, near the origin. Its placement is applied here, in double precision, and elements whose
//! shapes are alike share one mesh. The kinds of shape that they lack or get wrong are built in [`shape`].

mod anchor;
pub(super) mod annotation;
mod attributes;
mod built;
mod element;
mod excerpt;
mod figures;
mod file;
mod lanes;
mod log;
mod map;
mod relations;
mod shape;
mod skins;
mod spelling;
mod stated;
mod substitute;
mod survey;
mod tessellate;
#[cfg(test)]
mod tests;
mod voids;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use glam::DAffine3;

use self::attributes::Describer;
use self::element::{Body, Element, Found};
use self::file::File;
use self::lanes::Lanes;
use self::relations::Relations;
use self::survey::Survey;
use self::tessellate::{Solid, tessellate};
use super::reading::Reading;
use super::{Item, Model, Purpose, ReadOptions};
use crate::error::Result;
use crate::geometry::Transform;

/// How many elements a warning names.
const NAMED: usize = 3;
const DIFFERS: &str =
    "elements as built differ by more than 10% from the size that the file states, so their area may too";

pub(super) fn read(bytes: &[u8], _folder: Option<&Path>, options: &ReadOptions, reading: &Reading) -> Result<Model> {
    let text = reading.decode_all(bytes, None)?;
    let text = spelling::in_capitals(&text, reading)?;
    let lanes = Lanes::start(reading)?;
    let file = lanes.run(|| File::index(&text, reading))?;
    let relations = lanes.run(|| Relations::gather(&file, reading))?;
    let wanted =
        |&id: &u32| element::purpose(&file, id).filter(|&p| p == Purpose::Part || options.spaces == Some(true));
    let workspace = || (Survey::new(&file, reading), Describer::new(&file, &relations, reading));
    let elements = lanes.map(file.products.len(), workspace, |(survey, describer), index| {
        let id = &file.products[index];
        wanted(id).map_or(Ok(None), |purpose| Element::find(*id, purpose, &relations, survey, describer))
    })?;
    let elements: Vec<Element> = elements.into_iter().flatten().collect();

    let (mut numbers, mut bodies) = (HashMap::new(), Vec::<&Body>::new());
    for element in &elements {
        if let Found::Body(body) = &element.found {
            numbers.entry(body.digest).or_insert_with(|| {
                bodies.push(body);
                bodies.len() - 1
            });
        }
    }
    let solids = lanes.map(bodies.len(), || (), |(), index| tessellate(bodies[index], &file, reading))?;

    let mut collector = Collector { reading, items: reading.vector(elements.len())?, notes: BTreeMap::new() };
    for element in &elements {
        reading.task.check()?;
        match &element.found {
            Found::Body(body) => match &solids[numbers[&body.digest]] {
                Ok(solid) => collector.place(element, body, solid),
                Err(why) => reading.skip(&element.label(), why),
            },
            Found::Fault(why) => reading.skip(&element.label(), why),
            Found::Nothing if relations.has_parts(element.id) => {}
            Found::Nothing => collector.note("the file gives no shape, so there is no area", element),
        }
    }
    file.warn_of_missed(reading);
    let map = lanes.run(|| map::conversion(&file, &relations, reading));
    Ok(Model { unit: Some(1.0), map, ifc_digest: Some(file::digest(bytes)), ..Model::of(collector.finish()) })
}

/// Gathers what was built into items and warnings.
struct Collector<'a> {
    reading: &'a Reading<'a>,
    items: Vec<Item>,
    /// The elements that each doubt holds for, each with any detail.
    notes: BTreeMap<&'a str, Vec<(&'a Element, String)>>,
}

impl<'a> Collector<'a> {
    fn place(&mut self, element: &'a Element, body: &'a Body, solid: &'a Solid) {
        let transform = Transform(body.placement * DAffine3::from_translation(solid.origin));
        if transform.validate().is_err() {
            return self.reading.skip(&element.label(), "its placement is singular or out of range");
        }
        if let Some(why) = &solid.missing {
            self.reading.skip(&format!("a piece of {}", element.label()), why);
        }
        body.doubts.iter().for_each(|doubt| self.note(doubt, element));
        solid.doubts.iter().for_each(|doubt| self.note(doubt, element));
        if let Some(figures) = element.stated.difference(&solid.size).filter(|_| element.purpose == Purpose::Part) {
            self.notes.entry(DIFFERS).or_default().push((element, format!(" ({figures})")));
        }
        self.items.push(Item {
            transform,
            assembly: element.assembly.clone(),
            attributes: element.attributes.clone(),
            purpose: element.purpose,
            rounding: solid.rounding,
            record: element.id,
            ..Item::in_place(element.name.clone(), solid.mesh.clone())
        });
    }

    fn note(&mut self, doubt: &'a str, element: &'a Element) {
        self.notes.entry(doubt).or_default().push((element, String::new()));
    }

    fn finish(self) -> Vec<Item> {
        for (doubt, elements) in self.notes {
            let labels: Vec<_> =
                elements.iter().take(NAMED).map(|(element, detail)| format!("{:?}{detail}", element.label())).collect();
            let more =
                if elements.len() > NAMED { format!(" and {} more", elements.len() - NAMED) } else { String::new() };
            self.reading.warn(format_args!("{doubt}: {}{more}", labels.join(", ")));
        }
        self.items
    }
}
