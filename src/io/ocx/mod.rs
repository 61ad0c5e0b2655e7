//! OCX (Open Class 3D Exchange), schemas 2.8 to 3.2: hull structure as contours, traces and catalogues, made into solids.
//!
//! Plates are built first, since bars stand on them. Curved ones are sewn to their neighbours before they are
//! thickened, and a plate is built again where bars need slots in it. Then each part's joints are closed against all
//! the others.

mod limits;
mod parts;
mod schema;
mod shape;

use std::collections::HashMap;
use std::path::Path;

use glam::DVec3;
use limits::flawed;
use parts::{Inventory, Part, Plating, Yard};
use schema::{Document, label};
use shape::seams::Seams;
use shape::{Solid, Structure, joints};

use super::reading::Reading;
use super::xml::{Element, Xml};
use super::{Item, Model, Purpose, ReadOptions};
use crate::error::{Error, Result};
use crate::margins::readers::ocx::JOINT_GAP;
use crate::mesh::Mesh;

/// About how much memory a part takes besides its triangles and attributes.
const PART_BYTES: usize = 1024;

pub(super) fn read(bytes: &[u8], _folder: Option<&Path>, options: &ReadOptions, reading: &Reading) -> Result<Model> {
    let xml = Xml::new(bytes, reading)?;
    let root = xml.tree()?;
    let document = Document::new(&root, &xml, reading)?;
    let inventory = Inventory::new(&document)?;
    if inventory.parts.is_empty() && inventory.spaces.is_empty() {
        return Err(reading.fault("the file holds no plates, stiffeners or other parts; export it with its structure"));
    }
    reading.hold(PART_BYTES * (inventory.parts.len() + inventory.spaces.len()))?;
    let spaces = if options.spaces == Some(false) { &[][..] } else { &inventory.spaces };
    let named = |error| if let Error::Limit(why) = error { reading.past_limit(why) } else { error };
    let objects = Yard::new(&document, &inventory, spaces, options.joint_gap.unwrap_or(JOINT_GAP), reading)
        .and_then(|yard| items(yard, spaces, reading))
        .map_err(named)?;
    Ok(Model { unit: Some(1.0), ..Model::of(objects) })
}

fn items<'a>(yard: Yard<'a>, spaces: &[&'a Element<'a>], reading: &Reading) -> Result<Vec<Item>> {
    let (task, parts) = (reading.task, &yard.inventory.parts);
    let held = |solid: &Solid| reading.hold(solid.bytes());
    yard.check_vocabulary(spaces)?;
    let holes = yard.holes(reading)?;
    let mut moulded = task.map(parts.len(), |number| match parts[number] {
        part if part.is_plate() => {
            let plate = built(yard.mould(part, &holes, &[]), part.element, reading)?;
            plate.map(|plate| reading.hold(plate.bytes()).map(|()| plate)).transpose()
        }
        _ => Ok(None),
    })?;
    yard.check_holes(&holes);
    let strakes = moulded.iter_mut().enumerate().filter_map(|(number, plate)| Some(plate.as_mut()?.strakes(number)));
    let seams = Seams::sew(strakes.flatten().collect(), yard.gap, task)?;
    let plates = task.map_owned(moulded.into_iter().zip(parts).collect(), |(plate, part)| {
        let Some(plate) = plate else { return Ok(None) };
        built(plate.thicken(task), part.element, reading)?.map(|plate| held(&plate.solid).map(|()| plate)).transpose()
    })?;
    let plating = Plating::new(&plates);
    let bars = task.map(parts.len(), |number| match parts[number] {
        part if part.is_plate() => Ok(None),
        part => {
            let bar = built(yard.bar(part, &plating, reading), part.element, reading)?;
            bar.map(|bar| held(&bar.solid).map(|()| bar)).transpose()
        }
    })?;
    let mut slots = HashMap::<_, Vec<_>>::new();
    for slot in bars.iter().flatten().flat_map(|bar| &bar.slots) {
        slot.plates.iter().for_each(|&plate| slots.entry(plate).or_default().push(&slot.hole));
    }
    let slotted = task.map(parts.len(), |number| {
        let Some(slots) = slots.get(&number) else { return Ok(None) };
        let plate = yard.slotted(number, &holes, slots, &seams)?;
        plate.map(|plate| held(&plate).map(|()| plate)).transpose()
    })?;
    let whole = |number: usize| {
        plates[number].as_ref().map(|plate| &plate.solid).or(bars[number].as_ref().map(|bar| &bar.solid))
    };
    let solids: Vec<_> = (0..parts.len()).map(|number| slotted[number].as_ref().or(whole(number))).collect();
    let structure = Structure::new(solids.clone());
    let item = |part, vertices: &[DVec3], triangles: &[[u32; 3]], purpose| {
        reading.hold(size_of_val(vertices) + size_of_val(triangles))?;
        let mesh = Mesh::new(vertices.iter().map(DVec3::to_array).collect(), triangles.to_vec())?;
        let item = yard.item(part, mesh.exact(), purpose);
        reading.hold(item.attributes.bytes() + item.name.len()).map(|()| Some(item))
    };
    let mut items = task.map(parts.len(), |number| {
        let Some((solid, whole)) = solids[number].zip(whole(number)) else { return Ok(None) };
        yard.check_weight(parts[number].element, [solid, whole].map(|solid| solid.facets.volume()));
        let vertices = joints::close(number, solid, &structure, yard.gap, task)?;
        item(parts[number], &vertices, &solid.facets.triangles, Purpose::Part)
    })?;
    items.extend(task.map(spaces.len(), |number| match flawed(yard.compartment(spaces[number]))? {
        Ok(walls) => item(Part::loose(spaces[number]), &walls.vertices, &walls.triangles, Purpose::Space),
        Err(why) => {
            yard.notes.add(format_args!("a compartment is no zone, since {why}"), spaces[number]);
            Ok(None)
        }
    })?);
    yard.notes.report(reading);
    Ok(items.into_iter().flatten().collect())
}

/// What was built of a part. If that is nothing, it is recorded why.
fn built<T>(outcome: Result<T>, part: &Element, reading: &Reading) -> Result<Option<T>> {
    match outcome {
        Err(Error::Limit(why)) => Err(Error::Limit(format!("{:?}: {why}", label(part)))),
        outcome => Ok(flawed(outcome)?.inspect_err(|why| reading.skip(label(part), why)).ok()),
    }
}

#[cfg(test)]
mod tests;
