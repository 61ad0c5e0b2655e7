//! Objects' attributes: the names of their meshes and materials, and their extras.
//!
//! None of it bears on shape, so what is damaged is passed over.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::document::{Document, MeshEntry, name};
use super::names::is_placeholder;
use super::nodes::Placement;
use crate::error::Result;
use crate::io::reading::Reading;
use crate::scene::Attributes;

/// What an attribute takes beside its key and its text, in bytes.
const OVERHEAD: usize = 128;

#[derive(Deserialize)]
struct Material {
    name: Option<String>,
}

pub(super) struct Describer<'a> {
    document: &'a Document,
    materials: Vec<Material>,
    /// The attributes of each mesh. Its instances share them, unless they add their own.
    of_meshes: HashMap<usize, Attributes>,
    reading: &'a Reading<'a>,
}

impl<'a> Describer<'a> {
    pub fn new(document: &'a Document, reading: &'a Reading) -> Self {
        let materials = document.materials.as_ref().and_then(|raw| serde_json::from_str(raw.get()).ok());
        Self { document, materials: materials.unwrap_or_default(), of_meshes: HashMap::new(), reading }
    }

    /// The mesh's attributes, overridden by the node's. The placement's mesh must exist.
    pub fn attributes(&mut self, placement: &Placement) -> Result<Attributes> {
        let index = placement.mesh.0;
        if !self.of_meshes.contains_key(&index) {
            self.of_meshes.insert(index, self.of_mesh(&self.document.meshes[index])?);
        }
        let (of_mesh, mut own) = (&self.of_meshes[&index], Vec::new());
        let made_up = name(&placement.node.name).filter(|name| is_placeholder(name));
        made_up.map(|name| self.add("node", name, &mut own)).transpose()?;
        self.add_extras(placement.extras, &mut own)?;
        if own.is_empty() {
            return Ok(of_mesh.clone());
        }
        self.reading.hold(of_mesh.bytes())?;
        Ok(of_mesh.iter().chain(own.iter().map(|(key, text)| (key.as_str(), text.as_str()))).collect())
    }

    fn of_mesh(&self, mesh: &MeshEntry) -> Result<Attributes> {
        let indices = mesh.primitives.iter().filter_map(|primitive| primitive.material.as_ref()?.get().parse().ok());
        let mut materials: Vec<_> = indices.filter_map(|index: usize| name(&self.materials.get(index)?.name)).collect();
        materials.sort_unstable();
        materials.dedup();
        let mut pairs = Vec::new();
        for (key, text) in [("mesh", name(&mesh.name).unwrap_or_default()), ("material", &materials.join(", "))] {
            (!text.is_empty()).then(|| self.add(key, text, &mut pairs)).transpose()?;
        }
        self.add_extras(mesh.extras.as_deref(), &mut pairs)?;
        Ok(pairs.into_iter().collect())
    }

    fn add_extras(&self, extras: Option<&RawValue>, pairs: &mut Vec<(String, String)>) -> Result<()> {
        match extras.and_then(|raw| serde_json::from_str(raw.get()).ok()) {
            Some(Value::Object(entries)) => entries.iter().try_for_each(|(key, value)| self.flatten(key, value, pairs)),
            _ => Ok(()),
        }
    }

    /// The keys of nested objects are joined by points. Any other value is its JSON. The parser limits the depth.
    fn flatten(&self, key: &str, value: &Value, pairs: &mut Vec<(String, String)>) -> Result<()> {
        match value {
            Value::Null => Ok(()),
            Value::String(text) => self.add(key, text, pairs),
            Value::Object(entries) => {
                entries.iter().try_for_each(|(inner, value)| self.flatten(&format!("{key}.{inner}"), value, pairs))
            }
            other => self.add(key, &other.to_string(), pairs),
        }
    }

    fn add(&self, key: &str, text: &str, pairs: &mut Vec<(String, String)>) -> Result<()> {
        self.reading.task.check()?;
        self.reading.hold(OVERHEAD + key.len() + text.len())?;
        pairs.push((key.into(), text.into()));
        Ok(())
    }
}
