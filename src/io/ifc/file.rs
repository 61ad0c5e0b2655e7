//! The records of a file, found by their numbers, and its units.

use std::sync::Arc;

use ifc_lite_core::{
    AttributeValue, DecodedEntity, EntityDecoder, EntityIndex, EntityScanner, IfcType, UnitScales, resolve_unit_by_ref,
};
use memchr::memmem;
use rustc_hash::FxHashMap;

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
    index: Arc<EntityIndex>,
    /// The records that may have a shape, in the file's order.
    pub products: Vec<u32>,
    pub relationships: Vec<u32>,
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
        let (mut scanner, mut last, mut longest) = (EntityScanner::new(text), 0, 0);
        while let Some((id, keyword, start, end)) = scanner.next_entity() {
            if index.len() % 512 == 0 {
                reading.job.check()?;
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
        let mut file =
            Self { text, schema, index: Arc::new(index), products, relationships, metres: 1.0, radians: 1.0 };
        file.find_units(&projects, reading)?;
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
        let unreadable = || -> Error { reading.fault(format_args!("the project's units cannot be read; {AGAIN}")) };
        let mut decode = |id| decoder.decode_by_id(id).map_err(|_| unreadable());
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

    /// A record as it is written.
    pub fn written(&self, id: u32) -> Option<&'t str> {
        self.index.get(&id).map(|&(start, end)| &self.text[start..end])
    }

    /// A record, unless it is missing or damaged. `decoder` keeps nothing of it.
    pub fn record(&self, id: u32, decoder: &EntityDecoder) -> Option<DecodedEntity> {
        let &(start, end) = self.index.get(&id)?;
        decoder.decode_at_uncached(start, end).ok()
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Product,
    Relationship,
    Project,
    Other,
}

impl Kind {
    fn of(keyword: &str) -> Self {
        match IfcType::from_str(keyword) {
            IfcType::IfcProject => Self::Project,
            kind if kind.is_subtype_of(IfcType::IfcRelationship) => Self::Relationship,
            kind if kind.is_subtype_of(IfcType::IfcProduct) || kind.known_as_str().is_none() => Self::Product,
            _ => Self::Other,
        }
    }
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
