//! Binary RVM, the review model of AVEVA's E3D and PDMS: a tree of named groups that hold shapes.
//!
//! Each shape is one object, named for its group, since a primitive can be joined to nothing else.

mod attributes;
mod built;
mod chunks;
mod facets;
mod loft;
mod placement;
mod shapes;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::Path;

use glam::{DAffine3, DVec3};

use self::attributes::{Records, inherit};
use self::built::{Built, Solid};
use self::chunks::Words;
use self::placement::Placement;
use super::reading::{AGAIN, Reading, quoted};
use super::{Item, Model, Purpose, ReadOptions};
use crate::error::Result;
use crate::geometry::Transform;
use crate::scene::{AssemblyPath, Attributes};

/// The kind of shape that is a list of polygons. The others are given by their dimensions.
const FACET_GROUP: u32 = 11;

pub(super) fn read(bytes: &[u8], folder: Option<&Path>, options: &ReadOptions, reading: &Reading) -> Result<Model> {
    let mut walk = Walk {
        words: Words::new(bytes, reading),
        records: Records::beside(folder, reading)?,
        group: Group { name: reading.stem(), ..Group::default() },
        options,
        reading,
        outer: Vec::new(),
        built: HashMap::new(),
        objects: Vec::new(),
        bare: Vec::new(),
        sheets: Vec::new(),
    };
    walk.run()?;
    let notes = [
        (walk.bare, "groups that hold only lines and points have no area"),
        (walk.sheets, "shapes without thickness count on one side, unless they are declared two-sided"),
    ];
    for (names, note) in notes.iter().filter(|(names, _)| !names.is_empty()) {
        reading.warn(format_args!("{note}: {}, such as {:?}", names.len(), names[0]));
    }
    let files = walk.records.finish(reading).into_iter().collect();
    Ok(Model { unit: Some(1.0), files, ..Model::of(walk.objects) })
}

#[derive(Default)]
struct Group {
    name: String,
    /// The assembly that the group belongs to.
    assembly: AssemblyPath,
    /// The assembly that its child groups belong to.
    within: AssemblyPath,
    attributes: Attributes,
    /// How many objects there were when it began.
    start: usize,
    has_lines: bool,
    has_groups: bool,
}

struct Walk<'a> {
    words: Words<'a>,
    records: Records,
    options: &'a ReadOptions,
    reading: &'a Reading<'a>,
    group: Group,
    outer: Vec<Group>,
    /// Shapes by kind, dimensions and scale, so that equal ones share their mesh.
    built: HashMap<(u32, &'a [u8], Option<u64>), Built>,
    objects: Vec<Item>,
    /// The names of the groups that have shapes, none of which has an area.
    bare: Vec<String>,
    /// The names of the objects that have no thickness.
    sheets: Vec<String>,
}

impl Walk<'_> {
    fn run(&mut self) -> Result<()> {
        loop {
            self.reading.task.check()?;
            let chunk = self.words.chunk()?;
            match &chunk.name {
                b"END:" => break,
                b"HEAD" => self.words.skip_texts(if chunk.version < 2 { 4 } else { 5 })?,
                b"MODL" => self.words.skip_texts(2)?,
                b"COLR" => _ = self.words.take(2)?,
                b"CNTB" => self.begin_group(chunk.version)?,
                b"CNTE" => self.end_group()?,
                b"PRIM" => self.shape(Purpose::Part, true)?,
                b"OBST" => self.shape(Purpose::Obstruction, self.options.obstructions)?,
                b"INSU" => self.shape(Purpose::Insulation, self.options.insulation)?,
                name => self.skip(format_args!("it is a chunk of the unknown kind {}", quoted(name)))?,
            }
            self.words.leave(&chunk)?;
        }
        while !self.outer.is_empty() {
            self.end_group()?;
        }
        if self.words.rest().iter().any(u8::is_ascii_alphabetic) {
            self.reading.warn("there is more after the model's end mark, which was not read");
        }
        Ok(())
    }

    fn begin_group(&mut self, version: u32) -> Result<()> {
        if self.outer.len() == AssemblyPath::MAX_DEPTH {
            let limit = AssemblyPath::MAX_DEPTH;
            return Err(self.reading.past_limit(format_args!("groups nest deeper than {limit}; {AGAIN}")));
        }
        let name = self.reading.object_name(self.words.text()?.trim_ascii())?;
        self.reading.hold(size_of::<Group>())?;
        // A point that places nothing, a colour and, in later versions, a transparency.
        self.words.take(if version < 3 { 4 } else { 5 })?;
        let group = Group {
            assembly: self.group.within.clone(),
            within: self.group.within.numbered_child(&name, self.objects.len(), ""),
            attributes: inherit(self.records.of(&name, &self.group.name), &self.group.attributes, self.reading)?,
            start: self.objects.len(),
            has_lines: false,
            has_groups: false,
            name,
        };
        self.group.has_groups = true;
        self.outer.push(std::mem::replace(&mut self.group, group));
        Ok(())
    }

    fn end_group(&mut self) -> Result<()> {
        // AVEVA Marine ends one group more than it begins.
        let Some(outer) = self.outer.pop() else { return Ok(()) };
        let group = std::mem::replace(&mut self.group, outer);
        // A group that holds others is an assembly, and its own shapes stand in it.
        if group.has_groups {
            let own = self.objects[group.start..].iter_mut().filter(|item| item.assembly.len() < group.within.len());
            own.for_each(|item| item.assembly = group.within.clone());
        }
        if group.has_lines && group.start == self.objects.len() {
            self.reading.push(&mut self.bare, group.name)?;
        }
        Ok(())
    }

    fn shape(&mut self, purpose: Purpose, wanted: bool) -> Result<()> {
        let kind = self.words.word()?;
        let placement = Placement::new(self.words.numbers()?);
        // A bounding box and, for a volume, a transparency.
        self.words.take(if purpose == Purpose::Part { 6 } else { 7 })?;
        let dimensions = match shapes::dimension_count(kind) {
            Some(count) => self.words.take(count)?,
            None if kind == FACET_GROUP => facets::take(&mut self.words)?,
            None if wanted => return self.skip(format_args!("it is of the unknown kind {kind}")),
            None => return Ok(()),
        };
        if !wanted {
            return Ok(());
        }
        if Transform(placement.transform).validate().is_err() {
            return self.skip("its matrix is singular or not finite");
        }
        let key = (kind, dimensions, placement.scale.map(f64::to_bits));
        if !self.built.contains_key(&key) {
            self.reading.hold(4 * size_of::<Built>())?;
            let built = match kind {
                FACET_GROUP => facets::build(dimensions, placement.scale.unwrap_or(1.0), self.reading)?,
                _ => shapes::build(kind, dimensions, placement.scale, self.reading)?,
            };
            self.built.insert(key, built);
        }
        match self.built[&key].clone() {
            Built::Solid(solid) => self.place(solid, &placement, purpose)?,
            Built::NoArea => self.group.has_lines = true,
            Built::Failed(why) => self.skip(why)?,
        }
        Ok(())
    }

    fn place(&mut self, solid: Solid, placement: &Placement, purpose: Purpose) -> Result<()> {
        let Group { name, assembly, attributes, .. } = &self.group;
        let Solid { shape, lift, extent, is_sheet } = solid;
        self.reading.hold(2 * name.len())?;
        if is_sheet {
            self.reading.push(&mut self.sheets, name.clone())?;
        }
        let item = Item {
            transform: Transform(placement.transform * DAffine3::from_translation(DVec3::Z * lift)),
            assembly: assembly.clone(),
            attributes: attributes.clone(),
            purpose,
            rounding: placement.rounding(extent),
            ..Item::new(name.clone(), shape)
        };
        self.reading.push(&mut self.objects, item)
    }

    fn skip(&self, why: impl std::fmt::Display) -> Result<()> {
        self.reading.hold(self.group.name.len() + 256)?;
        self.reading.skip(&format!("a shape of {}", self.group.name), why);
        Ok(())
    }
}
