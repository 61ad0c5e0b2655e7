//! The records of a file, found by their numbers, and its units.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use ifc_lite_core::{
    AttributeValue, DecodedEntity, EntityDecoder, EntityIndex, EntityScanner, IfcType, ProjectUnits, SchemaVersion,
    UnitScales, resolve_unit_by_ref,
};
use memchr::memmem;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::{Error, Result};
use crate::io::encoding::line_number;
use crate::io::reading::{AGAIN, Reading};

/// What the index and the relations take for each record, in bytes.
const RECORD_BYTES: usize = 96;
/// What a record takes while it is decoded, for each byte of its text.
const DECODED_BYTES: usize = 40;
/// The longest statement of a schema that is taken for one, in bytes.
const LONGEST_SCHEMA: usize = 256;

pub(super) struct File<'t> {
    text: &'t str,
    /// The header's statement of its schema, which decides the order of some attributes.
    pub schema: &'t str,
    version: Option<SchemaVersion>,
    /// Whether Tekla wrote it.
    pub is_tekla: bool,
    index: Arc<EntityIndex>,
    missed: Mutex<BTreeSet<u32>>,
    /// The records that may have a shape, in the file's order.
    pub products: Vec<u32>,
    pub relationships: Vec<u32>,
    pub projects: Vec<u32>,
    pub sites: Vec<u32>,
    pub map_conversions: Vec<u32>,
    pub material_properties: Vec<u32>,
    pub units: ProjectUnits,
    /// The distance within which points are one, in metres.
    pub precision: f64,
    /// Metres in the unit of length.
    pub metres: f64,
    /// Radians in the unit of angle.
    pub radians: f64,
}

impl<'t> File<'t> {
    pub fn index(text: &'t str, reading: &Reading) -> Result<Self> {
        let fault = |at, what: &str| reading.fault(format_args!("line {}: {what}", line_number(text.as_bytes(), at)));
        let (mut index, mut kinds) = (EntityIndex::default(), FxHashMap::default());
        let (mut products, mut relationships, mut projects) = (Vec::new(), Vec::new(), Vec::new());
        let (mut contexts, mut map_conversions, mut material_properties) = (Vec::new(), Vec::new(), Vec::new());
        let mut sites = Vec::new();
        let (mut scanner, mut last, mut longest) = (EntityScanner::new(text), 0, 0);
        while let Some((id, keyword, start, end)) = scanner.next_entity() {
            if index.len() % 512 == 0 {
                reading.task.check()?;
                reading.hold(512 * RECORD_BYTES)?;
            }
            (last, longest) = (end, longest.max(end - start));
            if let Some((from, to)) = index.insert(id, (start, end)) {
                if text[from..to] != text[start..end] {
                    return Err(fault(start, &format!("a second record is numbered #{id}; {AGAIN}")));
                }
                continue;
            }
            match *kinds.entry(keyword).or_insert_with(|| Kind::of(keyword)) {
                Kind::Product => products.push(id),
                Kind::Relationship => relationships.push(id),
                Kind::Project => projects.push(id),
                Kind::Site => sites.push(id),
                Kind::Context => contexts.push(id),
                Kind::MapConversion => map_conversions.push(id),
                Kind::MaterialProperties => material_properties.push(id),
                Kind::Other => {}
            }
        }
        if memmem::find(&text.as_bytes()[last..], b"ENDSEC").is_none() {
            return Err(fault(last, &format!("the file is cut short after this line; {AGAIN}")));
        }
        if let Some(start) = scanner.malformed_record_start() {
            return Err(fault(start, &format!("a record is damaged, as by a stray quote; mend the line or {AGAIN}")));
        }
        if let Some(&start) = scanner.skipped_oversized_id_starts().first() {
            return Err(fault(start, "a record's number is past the limit of 4,294,967,295; number the records anew"));
        }
        reading.foresee(DECODED_BYTES * longest)?;
        let schema = text.find("FILE_SCHEMA").and_then(|start| text[start..].split_inclusive(';').next());
        let schema = schema.filter(|schema| schema.len() < LONGEST_SCHEMA).unwrap_or_default();
        let header = &text[..text.find("DATA;").unwrap_or(0)];
        let mut file = Self {
            text,
            schema,
            version: schema.split('\'').nth(1).and_then(SchemaVersion::from_file_schema),
            is_tekla: header.contains("Tekla Structures"),
            index: Arc::new(index),
            missed: Mutex::default(),
            products,
            relationships,
            projects: projects.clone(),
            sites,
            map_conversions,
            material_properties,
            units: ProjectUnits::default(),
            precision: 0.0,
            metres: 1.0,
            radians: 1.0,
        };
        file.find_units(&projects, reading)?;
        let mut decoder = file.decoder();
        let precisions =
            contexts.iter().filter_map(|&id| file.record(id, &decoder)).filter(|it| it.get_int(2) != Some(2));
        file.precision = precisions.filter_map(|context| context.get_float(3)).fold(0.0, f64::max) * file.metres;
        file.units = projects.first().map(|&id| ProjectUnits::resolve(&mut decoder, id)).unwrap_or_default();
        Ok(file)
    }

    fn find_units(&mut self, projects: &[u32], reading: &Reading) -> Result<()> {
        let mut decoder = self.decoder();
        let mut scales = projects.iter().map(|&project| self.scales(project, &mut decoder, reading));
        let Some((metres, radians)) = scales.next().transpose()?.flatten() else {
            reading.warn("the file states no unit of length, so metres are assumed; give its unit if that is wrong");
            return Ok(());
        };
        if scales.any(|other| other.is_ok_and(|other| other.is_some_and(|other| other != (metres, radians)))) {
            return Err(reading.fault("the file holds several projects in different units; export them one by one"));
        }
        (self.metres, self.radians) = (metres, radians);
        Ok(())
    }

    /// The units of a project, if it states one of length. The crate alone would take metres for what it cannot read.
    fn scales(&self, project: u32, decoder: &mut EntityDecoder, reading: &Reading) -> Result<Option<(f64, f64)>> {
        let unreadable =
            || -> Error { reading.fault(format_args!("the units of the project #{project} cannot be read; {AGAIN}")) };
        let decode = |id| self.record(id, decoder).ok_or_else(unreadable);
        let Some(assignment) = decode(project)?.get_ref(8) else { return Ok(None) };
        let units: Vec<_> = references(decode(assignment)?.get(0)).into_iter().map(decode).collect();
        let is_length = |unit: &&DecodedEntity| unit.get(1).and_then(AttributeValue::as_enum) == Some("LENGTHUNIT");
        let Some(length) = units.iter().flatten().find(is_length) else {
            return if units.iter().all(Result::is_ok) { Ok(None) } else { Err(unreadable()) };
        };
        let metres = resolve_unit_by_ref(decoder, length.id).map(|(_, unit, _)| unit.si_scale);
        let metres = metres.filter(|metres| (1e-9..=1e6).contains(metres)).ok_or_else(unreadable)?;
        Ok(Some((metres, UnitScales::resolve_complete(decoder, project).plane_angle_to_radians)))
    }

    pub fn decoder(&self) -> EntityDecoder<'t> {
        let mut decoder = EntityDecoder::with_arc_index(self.text, self.index.clone()).with_strict_reals();
        decoder.seed_unit_scales(self.metres, self.radians);
        decoder
    }

    /// Each record's number and place in the text, in the file's order.
    pub fn spans(&self) -> Vec<(u32, Range<usize>)> {
        let mut spans: Vec<_> = self.index.iter().map(|(&id, &(start, end))| (id, start..end)).collect();
        spans.sort_unstable_by_key(|(_, span)| span.start);
        spans
    }

    /// A record as it is written.
    pub fn written(&self, id: u32) -> Option<&'t str> {
        self.index.get(&id).map(|&(start, end)| &self.text[start..end])
    }

    /// A record, unless it is missing or damaged. `decoder` keeps nothing of it.
    pub fn record(&self, id: u32, decoder: &EntityDecoder) -> Option<DecodedEntity> {
        let &(start, end) = self.index.get(&id)?;
        decoder.decode_at_uncached(start, end).ok().filter(|record| !self.has_too_many_values(record))
    }

    /// Notes a record that is referred to, and is missing or damaged.
    pub fn miss(&self, id: u32) {
        self.missed.lock().insert(id);
    }

    pub fn warn_of_missed(&self, reading: &Reading) {
        let missed = self.missed.lock();
        if let Some(first) = missed.first() {
            reading.warn(format_args!(
                "records that others refer to are missing or damaged, so elements or attributes may be missing: {}, \
                 such as #{first}; {AGAIN}",
                missed.len()
            ));
        }
    }

    /// As after a decimal comma. Exporters mix the schemas, so the number that another one asks for is accepted.
    fn has_too_many_values(&self, record: &DecodedEntity) -> bool {
        let (count, latest) = (record.attributes.len(), record.ifc_type.attribute_names().len());
        let asked = |version: SchemaVersion| version.attribute_names(record.ifc_type.as_str()).map(<[_]>::len);
        count != latest
            && record.ifc_type.known_as_str().is_some()
            && self.version.and_then(asked).or((latest > 0).then_some(latest)).is_some_and(|own| count > own)
            && ![SchemaVersion::Ifc2x3, SchemaVersion::Ifc4].into_iter().any(|version| asked(version) == Some(count))
    }

    /// An attribute by its name in the file's schema, or else in the latest.
    pub fn attribute<'r>(&self, record: &'r DecodedEntity, name: &str) -> Option<&'r AttributeValue> {
        let own = self.version.and_then(|version| version.attribute_names(record.ifc_type.as_str()));
        record.get(own.unwrap_or(record.ifc_type.attribute_names()).iter().position(|known| *known == name)?)
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Product,
    Relationship,
    Project,
    Site,
    Context,
    MapConversion,
    MaterialProperties,
    Other,
}

impl Kind {
    fn of(keyword: &str) -> Self {
        match IfcType::from_str(keyword) {
            IfcType::IfcProject => Self::Project,
            IfcType::IfcSite => Self::Site,
            IfcType::IfcGeometricRepresentationContext => Self::Context,
            IfcType::IfcMaterialProperties | IfcType::IfcGeneralMaterialProperties => Self::MaterialProperties,
            kind if kind.is_subtype_of(IfcType::IfcCoordinateOperation) => Self::MapConversion,
            kind if kind.is_subtype_of(IfcType::IfcRelationship) => Self::Relationship,
            kind if kind.is_subtype_of(IfcType::IfcProduct) || kind.known_as_str().is_none() => Self::Product,
            _ => Self::Other,
        }
    }
}

/// What tells a file's content from a changed one.
pub(super) fn digest(bytes: &[u8]) -> u64 {
    FxBuildHasher.hash_one(bytes)
}

/// The records that `values` refer to, in lists too.
pub(super) fn references<'v>(values: impl IntoIterator<Item = &'v AttributeValue>) -> Vec<u32> {
    fn gather(value: &AttributeValue, ids: &mut Vec<u32>) {
        match value {
            AttributeValue::EntityRef(id) => ids.push(*id),
            AttributeValue::List(values) => values.iter().for_each(|value| gather(value, ids)),
            AttributeValue::Typed { value, .. } => gather(value, ids),
            _ => {}
        }
    }
    let mut ids = Vec::new();
    values.into_iter().for_each(|value| gather(value, &mut ids));
    ids
}

/// A text attribute, unless it is blank.
pub(super) fn text(record: &DecodedEntity, index: usize) -> Option<&str> {
    record.get_string(index).map(str::trim).filter(|text| !text.is_empty())
}
