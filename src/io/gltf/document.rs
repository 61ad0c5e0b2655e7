//! The part of glTF's JSON that bears on surfaces.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::value::RawValue;

use super::extensions::Preamble;
use crate::error::Result;
use crate::io::detect::EXPORT;
use crate::io::reading::{AGAIN, Reading};
use crate::io::scalar::index_below;

/// A count, an index or an offset. The format allows it to be written as `1.0` or `1e3`.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Whole(pub usize);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(value: f64) -> std::result::Result<Self, String> {
        index_below(value, usize::MAX).map(Self).ok_or_else(|| format!("{value:?} is not a count or an index"))
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Document {
    pub scene: Option<Whole>,
    pub scenes: Vec<Scene>,
    pub nodes: Vec<Node>,
    pub meshes: Vec<MeshEntry>,
    pub accessors: Vec<Accessor>,
    pub buffer_views: Vec<View>,
    pub buffers: Vec<Buffer>,
    pub materials: Option<Box<RawValue>>,
    pub extensions: Option<DocumentExtensions>,
}

#[derive(Deserialize)]
pub(super) struct DocumentExtensions {
    #[serde(rename = "AREST_skipped")]
    pub skipped: Option<Skipped>,
}

/// The parts that a converter could not build.
#[derive(Deserialize)]
pub(super) struct Skipped {
    pub parts: Vec<SkippedPart>,
}

#[derive(Deserialize)]
pub(super) struct SkippedPart {
    pub name: String,
    pub reason: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Scene {
    pub nodes: Vec<Whole>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Node {
    pub name: Option<String>,
    pub children: Vec<Whole>,
    pub mesh: Option<Whole>,
    pub matrix: Option<Box<[f64; 16]>>,
    pub translation: Option<[f64; 3]>,
    pub rotation: Option<[f64; 4]>,
    pub scale: Option<[f64; 3]>,
    pub skin: Option<IgnoredAny>,
    pub weights: Option<Vec<f64>>,
    pub extensions: Option<Box<NodeExtensions>>,
    pub extras: Option<Box<RawValue>>,
}

#[derive(Deserialize)]
pub(super) struct NodeExtensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Option<Instancing>,
    #[serde(rename = "KHR_node_visibility")]
    pub visibility: Option<Visibility>,
}

#[derive(Deserialize)]
pub(super) struct Visibility {
    pub visible: Option<bool>,
}

#[derive(Deserialize)]
pub(super) struct Instancing {
    pub attributes: Attributes,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub(super) struct Attributes {
    pub position: Option<Whole>,
    pub translation: Option<Whole>,
    pub rotation: Option<Whole>,
    pub scale: Option<Whole>,
}

#[derive(Deserialize)]
pub(super) struct MeshEntry {
    pub name: Option<String>,
    #[serde(default)]
    pub primitives: Vec<Primitive>,
    pub weights: Option<Vec<f64>>,
    pub extras: Option<Box<RawValue>>,
}

#[derive(Deserialize)]
pub(super) struct Primitive {
    #[serde(default)]
    pub attributes: Attributes,
    pub indices: Option<Whole>,
    pub mode: Option<Whole>,
    pub material: Option<Box<RawValue>>,
    pub extensions: Option<Box<PrimitiveExtensions>>,
}

#[derive(Deserialize)]
pub(super) struct PrimitiveExtensions {
    #[serde(rename = "KHR_draco_mesh_compression")]
    pub draco: Option<Draco>,
    #[serde(rename = "AREST_face")]
    pub face: Option<Face>,
}

/// Says that a primitive is one face of a B-rep. The Python package writes it when it converts STEP.
#[derive(Deserialize)]
pub(super) struct Face {
    /// The true one, in the mesh's coordinates.
    pub area: f64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Draco {
    pub buffer_view: Whole,
    /// The ids that the stream gives them.
    pub attributes: Attributes,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Accessor {
    pub buffer_view: Option<Whole>,
    #[serde(default)]
    pub byte_offset: Whole,
    pub component_type: Whole,
    #[serde(default)]
    pub normalized: bool,
    pub count: Whole,
    #[serde(rename = "type")]
    pub shape: String,
    pub sparse: Option<Box<Sparse>>,
}

#[derive(Deserialize)]
pub(super) struct Sparse {
    pub count: Whole,
    pub indices: SparsePart,
    pub values: SparsePart,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SparsePart {
    pub buffer_view: Whole,
    #[serde(default)]
    pub byte_offset: Whole,
    #[serde(default)]
    pub component_type: Whole,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct View {
    pub buffer: Whole,
    #[serde(default)]
    pub byte_offset: Whole,
    pub byte_length: Whole,
    #[serde(default)]
    pub byte_stride: Whole,
    pub extensions: Option<Box<ViewExtensions>>,
}

#[derive(Deserialize)]
pub(super) struct ViewExtensions {
    #[serde(rename = "KHR_meshopt_compression", alias = "EXT_meshopt_compression")]
    pub meshopt: Option<Meshopt>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Meshopt {
    pub buffer: Whole,
    #[serde(default)]
    pub byte_offset: Whole,
    pub byte_length: Whole,
    pub byte_stride: Whole,
    pub count: Whole,
    pub mode: String,
    pub filter: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Buffer {
    pub uri: Option<String>,
    pub byte_length: Whole,
}

impl Document {
    pub fn parse(json: &[u8], reading: &Reading) -> Result<Self> {
        reading.hold(parsed_size(json))?;
        // Decoded string by string, so that one stray byte does not spoil the names that are UTF-8.
        let legacy =
            |_| json.split_inclusive(|&byte| byte == b'"').map(|part| reading.decode(part)).collect::<String>().into();
        let json: Cow<str> = str::from_utf8(json).map_or_else(legacy, Cow::from);
        from_json::<Preamble>(&json, reading)?.check(reading)?;
        from_json(&json, reading)
    }
}

/// A bound on the memory that parsing takes. No object is larger than a node, nor any other item than a string, and
/// vectors grow by doubling. An array within an array counts as an object, since serde reads it as one.
fn parsed_size(json: &[u8]) -> usize {
    let places = |byte| memchr::memchr_iter(byte, json);
    let objects = places(b'{').count() + places(b'[').filter(|&at| json[..at].trim_ascii_end().ends_with(b",")).count();
    let items = [(objects, size_of::<Node>()), (places(b',').count(), size_of::<String>()), (json.len(), 1)];
    items.iter().fold(0, |sum, (count, size)| sum.saturating_add(count.saturating_mul(2 * size)))
}

fn from_json<T: DeserializeOwned>(json: &str, reading: &Reading) -> Result<T> {
    reading.task.check()?;
    serde_json::from_str(json).map_err(|error| {
        let state = if error.is_eof() { "cut short" } else { "not valid glTF 2" };
        reading.fault(format_args!("the JSON is {state}: {error}; {AGAIN}, or if it is in another format, {EXPORT}"))
    })
}

/// What a compressed buffer view decodes to.
#[derive(Clone)]
pub(super) struct Unpacked {
    pub bytes: Vec<u8>,
    pub exponents: Vec<i8>,
}

/// A name without the blanks around it, unless that leaves nothing.
pub(super) fn name(name: &Option<String>) -> Option<&str> {
    let trimmed = name.as_deref().map(|name| name.trim_matches(|c: char| c.is_whitespace() || c.is_control()));
    trimmed.filter(|name| !name.is_empty())
}

/// The item that `index` refers to in the array called `array`.
pub(super) fn entry<'d, T>(items: &'d [T], array: &str, index: Whole, reading: &Reading) -> Result<&'d T> {
    let missing = || reading.fault(format_args!("{array}[{}] is used but there are {}; {AGAIN}", index.0, items.len()));
    items.get(index.0).ok_or_else(missing)
}
