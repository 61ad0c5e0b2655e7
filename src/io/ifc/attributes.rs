//! What an element is known by: its attributes, and the names of what it stands in.

use std::rc::Rc;
use std::sync::Arc;

use ifc_lite_core::{AttributeValue, DecodedEntity, EntityDecoder, IfcType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{File, references, text};
use super::relations::Relations;
use crate::error::Result;
use crate::io::reading::Reading;
use crate::scene::{AssemblyPath, Attributes};

type Pair = (Arc<str>, Arc<str>);

/// One thread's memory of the property sets, materials and assemblies that it has read.
pub(super) struct Describer<'a> {
    file: &'a File<'a>,
    relations: &'a Relations,
    reading: &'a Reading<'a>,
    decoder: EntityDecoder<'a>,
    sets: FxHashMap<u32, Rc<[Pair]>>,
    materials: FxHashMap<u32, Rc<[Pair]>>,
    paths: FxHashMap<u32, AssemblyPath>,
}

impl<'a> Describer<'a> {
    pub fn new(file: &'a File, relations: &'a Relations, reading: &'a Reading) -> Self {
        let (sets, materials, paths) = Default::default();
        Self { file, relations, reading, decoder: file.decoder(), sets, materials, paths }
    }

    fn record(&self, id: u32) -> Option<DecodedEntity> {
        self.file.record(id, &self.decoder)
    }

    /// The project, site, building, storey and aggregates around an element. One with no name goes by its class.
    pub fn assembly(&mut self, id: u32) -> AssemblyPath {
        let ancestors: Vec<u32> = self.relations.ancestors(id).collect();
        let mut path = AssemblyPath::default();
        for (depth, &id) in ancestors.iter().rev().enumerate() {
            // In a ring, what is known of an object depends on where the ring was entered.
            path = match self.paths.get(&id).filter(|known| known.len() == depth + 1) {
                Some(known) if ancestors.len() < AssemblyPath::MAX_DEPTH => known.clone(),
                _ => self.record(id).map_or(path.clone(), |of| path.child(text(&of, 2).unwrap_or(of.ifc_type.name()))),
            };
            self.paths.insert(id, path.clone());
        }
        path
    }

    /// What the element says overrides what its type does. `profile` is the one that its body is swept from.
    pub fn attributes(&mut self, element: &DecodedEntity, profile: Option<u32>) -> Result<Attributes> {
        let kind = self.relations.types.get(&element.id).and_then(|&id| self.record(id));
        let own_sets = self.relations.property_sets.get(&element.id).into_iter().flatten().copied();
        let mut pairs = Vec::new();
        for set in references(kind.as_ref().and_then(|kind| kind.get(5))).into_iter().chain(own_sets) {
            if !self.sets.contains_key(&set) {
                self.sets.insert(set, self.property_set(set)?.into());
            }
            self.reading.hold(size_of_val(&*self.sets[&set]))?;
            pairs.extend_from_slice(&self.sets[&set]);
        }
        let material = |id| self.relations.materials.get(&id).copied();
        if let Some(id) = material(element.id).or_else(|| material(kind.as_ref()?.id)) {
            if !self.materials.contains_key(&id) {
                self.materials.insert(id, self.material(id)?.into());
            }
            pairs.extend_from_slice(&self.materials[&id]);
        }
        let profile = profile.and_then(|id| self.record(id));
        let is_element = element.ifc_type.is_subtype_of(IfcType::IfcElement);
        let own = [
            ("guid", text(element, 0)),
            ("type", Some(element.ifc_type.name())),
            ("description", text(element, 3)),
            ("object_type", text(element, 4)),
            (if is_element { "tag" } else { "long_name" }, text(element, 7)),
            ("type_name", kind.as_ref().and_then(|kind| text(kind, 2))),
            ("profile", profile.as_ref().and_then(|profile| text(profile, 1))),
        ];
        for (key, text) in own {
            pairs.extend(text.map(|text| self.pair(key, text)).transpose()?);
        }
        Ok(pairs.into_iter().collect())
    }

    fn pair(&self, key: &str, text: &str) -> Result<Pair> {
        self.reading.hold(3 * size_of::<Pair>() + key.len() + text.len())?;
        Ok((key.into(), text.into()))
    }

    /// The properties or quantities in a set, each under the names of the set and of any groups around it.
    fn property_set(&self, id: u32) -> Result<Vec<Pair>> {
        let (mut pairs, mut seen) = (Vec::new(), FxHashSet::default());
        let mut waiting = vec![(id, String::new())];
        while let Some((id, prefix)) = waiting.pop() {
            self.reading.job.check()?;
            let Some(record) = seen.insert(id).then(|| self.record(id)).flatten() else { continue };
            let key = format!("{prefix}{}", text(&record, if prefix.is_empty() { 2 } else { 0 }).unwrap_or_default());
            let (members, value) = match &record.ifc_type {
                IfcType::IfcPropertySet => (record.get(4), None),
                IfcType::IfcElementQuantity => (record.get(5), None),
                IfcType::IfcComplexProperty => (record.get(3), None),
                IfcType::IfcPhysicalComplexQuantity => (record.get(2), None),
                kind if kind.is_subtype_of(IfcType::IfcPhysicalSimpleQuantity) => (None, record.get(3)),
                IfcType::IfcPropertySingleValue
                | IfcType::IfcPropertyEnumeratedValue
                | IfcType::IfcPropertyListValue => (None, record.get(2)),
                _ => continue,
            };
            let members = references(members);
            self.reading.hold(members.len() * key.len())?;
            waiting.extend(members.into_iter().map(|member| (member, format!("{key}."))));
            pairs.extend(value.and_then(shown).map(|value| self.pair(&key, &value)).transpose()?);
        }
        Ok(pairs)
    }

    /// The names of the materials and profiles in a material, or in a list or set of layers, profiles or constituents.
    fn material(&self, id: u32) -> Result<Vec<Pair>> {
        let (mut materials, mut profiles, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let mut waiting = vec![id];
        while let Some(id) = waiting.pop() {
            self.reading.job.check()?;
            let Some(record) = seen.insert(id).then(|| self.record(id)).flatten() else { continue };
            match &record.ifc_type {
                IfcType::IfcMaterial => materials.extend(text(&record, 0).map(String::from)),
                kind if kind.is_subtype_of(IfcType::IfcProfileDef) => {
                    profiles.extend(text(&record, 1).map(String::from))
                }
                _ => waiting.extend(references(&*record.attributes).into_iter().rev()),
            }
        }
        let named = [("material", materials), ("profile", profiles)].into_iter().filter(|(_, names)| !names.is_empty());
        named.map(|(key, names)| self.pair(key, &names.join(", "))).collect()
    }
}

/// A value as text, with a measure in the file's own unit.
fn shown(value: &AttributeValue) -> Option<String> {
    match value {
        AttributeValue::String(text) => Some(text.trim().to_owned()),
        AttributeValue::Integer(number) => Some(number.to_string()),
        AttributeValue::Float(number) => Some(number.to_string()),
        AttributeValue::Enum(word) => Some(match word.as_str() {
            "T" => "true".into(),
            "F" => "false".into(),
            "U" => "unknown".into(),
            _ => word.clone(),
        }),
        AttributeValue::Typed { value, .. } => shown(value),
        AttributeValue::List(values) => Some(values.iter().filter_map(shown).collect::<Vec<_>>().join(", ")),
        _ => None,
    }
    .filter(|text| !text.is_empty())
}
