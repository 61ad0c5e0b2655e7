//! From a document to objects.

use std::path::Path;

use glam::{DAffine3, DMat3};

use super::attributes::Describer;
use super::buffers::Buffers;
use super::container::unpack;
use super::document::{Document, Node, Whole};
use super::meshes::read_meshes;
use super::names::names;
use super::nodes::{Placement, placements};
use crate::error::Result;
use crate::geometry::{MAX_COORDINATE, Transform};
use crate::io::cursor::Cursor;
use crate::io::polygons::mesh;
use crate::io::reading::{AGAIN, Reading};
use crate::io::{Item, Model};
use crate::mesh::Mesh;

/// The most objects in one file.
const MAX_OBJECTS: usize = 1 << 24;

pub(in crate::io) fn read_binary(bytes: &[u8], folder: Option<&Path>, reading: &Reading) -> Result<Model> {
    let (json, contained) = unpack(bytes, reading)?;
    read(json, contained, folder, reading)
}

pub(in crate::io) fn read_text(text: &[u8], folder: Option<&Path>, reading: &Reading) -> Result<Model> {
    read(Cursor::over(text, reading).rest(), None, folder, reading)
}

fn read(json: &[u8], contained: Option<&[u8]>, folder: Option<&Path>, reading: &Reading) -> Result<Model> {
    let mut document = Document::parse(json, reading)?;
    if document.nodes.is_empty() && document.scenes.is_empty() {
        let node = |index| Node { mesh: Some(Whole(index)), ..Node::default() };
        document.nodes = (0..document.meshes.len()).map(node).collect();
    }
    let buffers = Buffers::new(&document, contained, folder, reading);
    let mut placements = placements(&document, reading)?;
    let meshes = read_meshes(placements.iter().map(|placement| placement.mesh), &buffers)?;
    placements.retain(|placement| meshes.contains_key(&placement.mesh.0));
    if let Some(Placement { index, .. }) = placements.iter().find(|placement| is_deformed(placement, &document)) {
        reading.warn(format_args!("nodes[{index}]: skins and morph targets are not applied; apply them before export"));
    }

    let count = placements.iter().try_fold(0_usize, |sum, next| Ok(sum.saturating_add(next.copy_count(&buffers)?)))?;
    if count > MAX_OBJECTS {
        let message = format_args!("{count} instances are more than the {MAX_OBJECTS} of one file; split the model");
        return Err(reading.past_limit(message));
    }
    let mut objects = reading.vector(count)?;
    let mut describer = Describer::new(&document, reading);
    let steps = meshes.values().map(|(_, quantization)| quantization.steps).fold(0.0, f64::max);
    for (placement, name) in placements.iter().zip(names(&placements, &document, reading)?) {
        let ((mesh, quantization), attributes) = (&meshes[&placement.mesh.0], describer.attributes(placement)?);
        for (world, rounding) in placement.copies(&buffers)?.filter(|(world, _)| world.matrix3 != DMat3::ZERO) {
            reading.task.check()?;
            reading.hold(name.len())?;
            objects.push(Item {
                assembly: placement.assembly.clone(),
                attributes: attributes.clone(),
                rounding: rounding + quantization.placed(&world.matrix3, steps),
                ..place(name.clone(), mesh, world, placement.index, reading)?
            });
        }
    }
    for part in document.extensions.iter().flat_map(|all| &all.skipped).flat_map(|skipped| &skipped.parts) {
        reading.skip(&part.name, &part.reason);
    }
    if let vanished @ 1.. = count - objects.len() {
        reading.warn(format_args!("objects scaled to nothing were left out: {vanished} of {count}"));
    }
    Ok(Model { unit: Some(1.0), y_up: true, files: buffers.into_files(), ..Model::of(objects) })
}

fn is_deformed(Placement { node, mesh, .. }: &Placement, document: &Document) -> bool {
    let weights = node.weights.as_ref().or(document.meshes[mesh.0].weights.as_ref());
    node.skin.is_some() || weights.is_some_and(|weights| weights.iter().any(|&weight| weight != 0.0))
}

/// An instance of `shared`, or a copy of it where the transform flattens it, which no instance's may.
fn place(name: String, shared: &Mesh, world: DAffine3, node: usize, reading: &Reading) -> Result<Item> {
    let transform = Transform(world);
    if !world.is_finite() || shared.bounds().transformed(&world).magnitude() > MAX_COORDINATE {
        return Err(reading.fault(format_args!(
            "nodes[{node}] has a transform that is not finite or places its mesh beyond ±{MAX_COORDINATE:e}; {AGAIN}"
        )));
    }
    if transform.validate().is_ok() {
        return Ok(Item { transform, ..Item::in_place(name, shared.clone()) });
    }
    reading.hold(shared.bytes())?;
    let vertices = shared.vertices().iter().map(|&vertex| transform.apply(vertex)).collect();
    Ok(Item::in_place(name, mesh(vertices, shared.triangles().to_vec(), reading)?))
}
