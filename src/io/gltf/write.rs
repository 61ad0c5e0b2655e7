//! GLB with a material for each group.
//!
//! Vertices have single precision but a node's translation has double, so each group is cut into the cubes of a
//! coarse lattice, and each piece is stored relative to its own centre.

use std::collections::BTreeMap;
use std::io::{self, Write};

use glam::DVec3;
use serde_json::{Value, json};

use super::container::pack;
use crate::geometry::Aabb;
use crate::io::Group;
use crate::io::surface::indexed;

/// The side of the lattice's cubes, in metres. It keeps rounding below 0.02 mm.
const CUBE: f64 = 1024.0;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// The arrays of a document, by name, and its binary data.
#[derive(Default)]
struct Draft {
    arrays: BTreeMap<&'static str, Vec<Value>>,
    binary: Vec<u8>,
}

pub(in crate::io) fn write(out: &mut dyn Write, groups: &[Group], unit: f64, y_up: bool) -> io::Result<()> {
    let convert = |[x, y, z]: [f64; 3]| DVec3::from(if y_up { [x, y, z] } else { [x, z, -y] }) * unit;
    let (mut draft, mut nodes) = (Draft::default(), Vec::new());
    for group in groups.iter().filter(|group| !group.triangles.is_empty()) {
        let [red, green, blue] = group.colour.map(linear);
        let paint = json!({"baseColorFactor": [red, green, blue, 1.0], "metallicFactor": 0.0});
        let material =
            draft.add("materials", json!({"name": group.name, "pbrMetallicRoughness": paint, "doubleSided": true}));
        let mut pieces = BTreeMap::<_, Vec<_>>::new();
        for triangle in &group.triangles {
            let piece = pieces.entry((convert(triangle[0]) / CUBE).round().to_array().map(|x| x as i64)).or_default();
            piece.try_reserve(1)?;
            piece.push(triangle);
        }
        for piece in pieces.values() {
            let centre = Aabb::around(piece.iter().flat_map(|triangle| triangle.map(convert))).centre();
            let local = piece.iter().map(|triangle| triangle.map(|corner| (convert(corner) - centre).into()));
            let mesh = draft.add_mesh(&group.name, local, material)?;
            nodes.push(draft.add("nodes", json!({"name": group.name, "mesh": mesh, "translation": centre.to_array()})));
        }
    }
    // The format forbids empty arrays and buffers.
    if nodes.is_empty() {
        draft.add("scenes", json!({}));
    } else {
        draft.add("scenes", json!({"nodes": nodes}));
        draft.add("buffers", json!({"byteLength": draft.binary.len()}));
    }
    let mut document = json!({"asset": {"version": "2.0", "generator": "arest"}, "scene": 0});
    for (name, items) in draft.arrays {
        document[name] = items.into();
    }
    pack(out, serde_json::to_vec(&document)?, &draft.binary)
}

impl Draft {
    /// Appends an item to an array and returns its index.
    fn add(&mut self, array: &'static str, item: Value) -> usize {
        let items = self.arrays.entry(array).or_default();
        items.push(item);
        items.len() - 1
    }

    fn add_mesh(
        &mut self,
        name: &str,
        corners: impl ExactSizeIterator<Item = [[f64; 3]; 3]>,
        material: usize,
    ) -> io::Result<usize> {
        let (vertices, triangles) = indexed(corners)?;
        let bounds = Aabb::around(vertices.iter().map(|&vertex| vertex.into()));
        let [min, max] = [bounds.min, bounds.max].map(|corner| corner.to_array().map(|x| f64::from(x as f32)));
        let view = self.add_view(vertices.as_flattened().iter().map(|&x| (x as f32).to_le_bytes()), VERTEX_BUFFER)?;
        let count = vertices.len();
        let positions = self.add(
            "accessors",
            json!({"bufferView": view, "componentType": FLOAT, "type": "VEC3", "count": count, "min": min, "max": max}),
        );
        let view = self.add_view(triangles.as_flattened().iter().map(|index| index.to_le_bytes()), INDEX_BUFFER)?;
        let indices = self.add(
            "accessors",
            json!({"bufferView": view, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": 3 * triangles.len()}),
        );
        let primitive = json!({"attributes": {"POSITION": positions}, "indices": indices, "material": material});
        Ok(self.add("meshes", json!({"name": name, "primitives": [primitive]})))
    }

    fn add_view(&mut self, numbers: impl ExactSizeIterator<Item = [u8; 4]>, target: u32) -> io::Result<usize> {
        let (offset, length) = (self.binary.len(), 4 * numbers.len());
        self.binary.try_reserve(length)?;
        self.binary.extend(numbers.flatten());
        Ok(self.add("bufferViews", json!({"buffer": 0, "byteOffset": offset, "byteLength": length, "target": target})))
    }
}

/// An sRGB channel as the linear intensity that materials take.
fn linear(channel: u8) -> f64 {
    let value = f64::from(channel) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}
