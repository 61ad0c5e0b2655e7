//! What an element is known by: its attributes, and the names of what it stands in.

use std::sync::Arc;

use ifc_lite_core::{AttributeValue, DecodedEntity, EntityDecoder, IfcType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::figures::{densities, figure};
use super::file::{File, references, text};
use super::relations::Relations;
use super::stated::{Figure, Stated, density_by_name, is_spelled};
use crate::error::Result;
use crate::io::reading::Reading;
use crate::scene::{AssemblyPath, Attributes};

type Pair = (Arc<str>, Arc<str>);

/// The properties under which exporters name a member's profile.
const PROFILE_NAMES: [&str; 4] = ["Profile", "ProfileName", "SectionName", "CrossSectionName"];
/// The properties under which exporters give an assembly's mark.
const MARK_NAMES: [&str; 4] = ["Assembly/CastUnitMark", "AssemblyMark", "AssemblyPos", "Mark"];
/// A tag of this many characters or more is a program's id, and no mark that anyone writes on steel.
const ID_LENGTH: usize = 32;

/// What a set of properties or quantities holds.
#[derive(Default)]
struct Set {
    pairs: Vec<Pair>,
    figures: Vec<Figure>,
    profile: Option<Arc<str>>,
    mark: Option<Arc<str>>,
}

struct Material {
    pairs: Vec<Pair>,
    /// In kilograms to the cubic metre.
    density: Option<f64>,
}

/// One thread's memory of the property sets, materials and assemblies that it has read.
pub(super) struct Describer<'a> {
    file: &'a File<'a>,
    relations: &'a Relations,
    reading: &'a Reading<'a>,
    decoder: EntityDecoder<'a>,
    sets: FxHashMap<u32, Set>,
    materials: FxHashMap<u32, Material>,
    densities: FxHashMap<u32, f64>,
    paths: FxHashMap<u32, AssemblyPath>,
}

impl<'a> Describer<'a> {
    pub fn new(file: &'a File, relations: &'a Relations, reading: &'a Reading) -> Self {
        let (sets, materials, paths) = Default::default();
        Self { file, relations, reading, decoder: file.decoder(), sets, materials, densities: densities(file), paths }
    }

    fn record(&self, id: u32) -> Option<DecodedEntity> {
        let record = self.file.record(id, &self.decoder);
        if record.is_none() {
            self.file.miss(id);
        }
        record
    }

    /// The project, site, building, storey and aggregates around an element. One with no name goes by its class.
    pub fn assembly(&mut self, id: u32) -> Result<AssemblyPath> {
        let ancestors: Vec<u32> = self.relations.ancestors(id).collect();
        let mut path = AssemblyPath::default();
        for (depth, &id) in ancestors.iter().rev().enumerate() {
            // In a ring, what is known of an object depends on where the ring was entered.
            path = match self.paths.get(&id).filter(|known| known.len() == depth + 1) {
                Some(known) if ancestors.len() < AssemblyPath::MAX_DEPTH => known.clone(),
                _ => match self.record(id) {
                    Some(of) => {
                        path.numbered_child(text(&of, 2).unwrap_or(of.ifc_type.name()), id as usize, &self.mark(&of)?)
                    }
                    None => path,
                },
            };
            self.paths.insert(id, path.clone());
        }
        Ok(path)
    }

    /// A shop assembly's mark, from its properties or else its tag. Anything else has none.
    fn mark(&self, assembly: &DecodedEntity) -> Result<Arc<str>> {
        if assembly.ifc_type != IfcType::IfcElementAssembly {
            return Ok("".into());
        }
        for &set in self.relations.property_sets.get(&assembly.id).into_iter().flatten() {
            if let Some(mark) = self.property_set(set)?.mark {
                return Ok(mark);
            }
        }
        Ok(text(assembly, 7).filter(|tag| tag.len() < ID_LENGTH).unwrap_or_default().into())
    }

    /// The element's own, or else its type's.
    pub fn predefined_type(&self, element: &DecodedEntity) -> Option<String> {
        let of = |record: &DecodedEntity| {
            let word = self.file.attribute(record, "PredefinedType")?.as_enum()?;
            (word != "NOTDEFINED").then(|| word.to_owned())
        };
        of(element).or_else(|| of(&self.record(*self.relations.types.get(&element.id)?)?))
    }

    /// What the element says overrides what its type does. `profile` is the one that its body is swept from.
    pub fn describe(&mut self, element: &DecodedEntity, profile: Option<u32>) -> Result<(Attributes, Stated)> {
        let kind = self.relations.types.get(&element.id).and_then(|&id| self.record(id));
        let usual = references(kind.as_ref().and_then(|kind| kind.get(5)));
        let own_sets = self.relations.property_sets.get(&element.id).into_iter().flatten();
        let (mut pairs, mut stated, mut named) = (Vec::new(), Stated::default(), None);
        for (index, &id) in usual.iter().chain(own_sets).enumerate() {
            if !self.sets.contains_key(&id) {
                self.sets.insert(id, self.property_set(id)?);
            }
            let set = &self.sets[&id];
            self.reading.hold(size_of_val(&set.pairs[..]) + size_of_val(&set.figures[..]))?;
            pairs.extend_from_slice(&set.pairs);
            stated.figures.extend(set.figures.iter().filter(|_| index >= usual.len()));
            named = set.profile.clone().or(named);
        }
        // Tekla describes a member by its profile.
        let is_member = [IfcType::IfcBeam, IfcType::IfcColumn, IfcType::IfcMember, IfcType::IfcPlate]
            .into_iter()
            .any(|class| element.ifc_type.is_subtype_of(class));
        let described = text(element, 3).filter(|_| self.file.is_tekla && is_member);
        pairs.extend(named.as_deref().or(described).map(|name| self.pair("profile", name)).transpose()?);
        let material = |id| self.relations.materials.get(&id).copied();
        if let Some(id) = material(element.id).or_else(|| material(kind.as_ref()?.id)) {
            if !self.materials.contains_key(&id) {
                self.materials.insert(id, self.material(id)?);
            }
            pairs.extend_from_slice(&self.materials[&id].pairs);
            stated.density = self.materials[&id].density;
        }
        let predefined = self.predefined_type(element);
        let profile = profile.and_then(|id| self.record(id));
        let is_element = element.ifc_type.is_subtype_of(IfcType::IfcElement);
        let own = [
            ("guid", text(element, 0)),
            ("type", Some(element.ifc_type.name())),
            ("description", text(element, 3)),
            ("predefined_type", predefined.as_deref()),
            ("object_type", text(element, 4)),
            (if is_element { "tag" } else { "long_name" }, text(element, 7)),
            ("type_name", kind.as_ref().and_then(|kind| text(kind, 2))),
            ("profile", profile.as_ref().and_then(|profile| text(profile, 1))),
        ];
        for (key, text) in own {
            pairs.extend(text.map(|text| self.pair(key, text)).transpose()?);
        }
        Ok((pairs.into_iter().collect(), stated))
    }

    fn pair(&self, key: &str, text: &str) -> Result<Pair> {
        self.reading.hold(3 * size_of::<Pair>() + key.len() + text.len())?;
        Ok((key.into(), text.into()))
    }

    /// The properties or quantities in a set, each under the names of the set and of any groups around it.
    fn property_set(&self, id: u32) -> Result<Set> {
        let (mut set, mut seen) = (Set::default(), FxHashSet::default());
        let mut waiting = vec![(id, String::new())];
        while let Some((id, prefix)) = waiting.pop() {
            self.reading.task.check()?;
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
            let Some((value, shown)) = value.and_then(|value| Some((value, shown(value)?))) else { continue };
            let pair = self.pair(&key, &shown)?;
            for (names, found) in [(PROFILE_NAMES, &mut set.profile), (MARK_NAMES, &mut set.mark)] {
                if value.as_string().is_some() && names.iter().any(|known| is_spelled(&key[prefix.len()..], known)) {
                    *found = Some(pair.1.clone());
                }
            }
            set.figures.extend(figure(&record, self.file));
            set.pairs.push(pair);
        }
        Ok(set)
    }

    /// The names of the materials and profiles in a material, or in a list or set of layers, profiles or constituents.
    fn material(&self, id: u32) -> Result<Material> {
        let (mut materials, mut profiles, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let (mut waiting, mut densities) = (vec![id], Vec::new());
        while let Some(id) = waiting.pop() {
            self.reading.task.check()?;
            let Some(record) = seen.insert(id).then(|| self.record(id)).flatten() else { continue };
            match &record.ifc_type {
                IfcType::IfcMaterial => {
                    densities.push(self.densities.get(&id).copied().or_else(|| density_by_name(text(&record, 0)?)));
                    materials.extend(text(&record, 0).map(String::from));
                }
                kind if kind.is_subtype_of(IfcType::IfcProfileDef) => {
                    profiles.extend(text(&record, 1).map(String::from))
                }
                _ => waiting.extend(references(&*record.attributes).into_iter().rev()),
            }
        }
        let named = [("material", materials), ("profile", profiles)].into_iter().filter(|(_, names)| !names.is_empty());
        let pairs = named.map(|(key, names)| self.pair(key, &names.join(", "))).collect::<Result<_>>()?;
        densities.dedup();
        Ok(Material { pairs, density: if let [density] = densities[..] { density } else { None } })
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
