//! A walk through all the records of a shape, before it is built. It finds those that are missing or damaged, which
//! the crates would pass over, and sums up what the shape is like.

use std::hash::{DefaultHasher, Hash, Hasher};

use glam::DVec3;
use ifc_lite_core::{AttributeValue, DecodedEntity, EntityDecoder, IfcType};
use rustc_hash::FxHashMap;

use super::anchor::{Anchor, points};
use super::built::Built;
use super::file::{File, references, text};
use crate::error::Result;
use crate::io::reading::Reading;

/// How deep references may nest. A chain of a thousand cuts is within it, and a ring is not.
const MAX_DEPTH: usize = 2048;

/// What holds for a record and all that it refers to.
#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// The same for records that say the same, whatever their numbers.
    pub digest: u64,
    /// The length of its text, with each reference replaced by the record.
    pub weight: u64,
    pub anchor: Anchor,
    /// The first profile that has a name.
    pub profile: Option<u32>,
    /// Whether there is a Boolean operation.
    pub is_cut: bool,
    /// Whether there is a B-rep with voids.
    pub has_voids: bool,
    /// The items that it comes to, with mapped ones replaced by theirs.
    pub items: u32,
    /// The points in a list of them, and the highest index in a face.
    points: u32,
    index: u32,
}

impl Facts {
    /// Those of several records together.
    pub fn of_all<'f>(all: impl IntoIterator<Item = &'f Self>) -> Self {
        all.into_iter().fold(Self::default(), |sum, next| Self {
            digest: digest((sum.digest, next.digest)),
            weight: sum.weight.saturating_add(next.weight),
            anchor: sum.anchor.beside(next.anchor),
            profile: sum.profile.or(next.profile),
            is_cut: sum.is_cut || next.is_cut,
            has_voids: sum.has_voids || next.has_voids,
            items: sum.items.saturating_add(next.items),
            points: sum.points.max(next.points),
            index: sum.index.max(next.index),
        })
    }
}

pub(super) fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Why a shape cannot be built, and the record at fault.
#[derive(Clone, Copy)]
enum Fault {
    Missing(u32),
    Damaged(u32),
    /// A face set or a face, with an index that has no point.
    Index(u32),
    Deep,
}

/// One thread's memory of the records that it has surveyed.
pub(super) struct Survey<'a> {
    pub file: &'a File<'a>,
    pub decoder: EntityDecoder<'a>,
    reading: &'a Reading<'a>,
    known: FxHashMap<u32, std::result::Result<Facts, Fault>>,
}

impl<'a> Survey<'a> {
    pub fn new(file: &'a File, reading: &'a Reading) -> Self {
        Self { file, decoder: file.decoder(), reading, known: FxHashMap::default() }
    }

    pub fn record(&self, id: u32) -> Built<DecodedEntity> {
        self.decode(id).map_err(Fault::clause)
    }

    /// The facts of these records together.
    pub fn facts(&mut self, ids: &[u32]) -> Result<Built<Facts>> {
        Ok(self.each(ids, 0)?.map(|facts| Facts::of_all(&facts)).map_err(Fault::clause))
    }

    fn decode(&self, id: u32) -> std::result::Result<DecodedEntity, Fault> {
        self.file.written(id).ok_or(Fault::Missing(id))?;
        self.file.record(id, &self.decoder).ok_or(Fault::Damaged(id))
    }

    fn each(&mut self, ids: &[u32], depth: usize) -> Result<std::result::Result<Vec<Facts>, Fault>> {
        let mut all = Vec::with_capacity(ids.len());
        for &id in ids {
            let facts = match self.known.get(&id) {
                Some(&known) => known,
                None if depth == MAX_DEPTH => Err(Fault::Deep),
                None => {
                    let facts = self.visit(id, depth)?;
                    if self.known.len().is_multiple_of(512) {
                        self.reading.task.check()?;
                        self.reading.hold(512 * 3 * size_of::<Facts>())?;
                    }
                    self.known.insert(id, facts);
                    facts
                }
            };
            match facts {
                Ok(facts) => all.push(facts),
                Err(fault) => return Ok(Err(fault)),
            }
        }
        Ok(Ok(all))
    }

    fn visit(&mut self, id: u32, depth: usize) -> Result<std::result::Result<Facts, Fault>> {
        let record = match self.decode(id) {
            Ok(record) if record.ifc_type.is_subtype_of(IfcType::IfcRepresentationContext) => {
                return Ok(Ok(Facts::default()));
            }
            Ok(record) => record,
            Err(fault) => return Ok(Err(fault)),
        };
        let Some(points) = points(&record) else { return Ok(Err(Fault::Damaged(id))) };
        let ids = references(&*record.attributes);
        Ok(self.each(&ids, depth + 1)?.and_then(|parts| {
            let facts = self.sum_up(&record, &points, &parts);
            Ok(Facts { index: highest_index(&record, &facts).ok_or(Fault::Index(id))?, ..facts })
        }))
    }

    fn sum_up(&self, record: &DecodedEntity, points: &[DVec3], parts: &[Facts]) -> Facts {
        let (kind, sum) = (&record.ifc_type, Facts::of_all(parts));
        let is_named_profile = kind.is_subtype_of(IfcType::IfcProfileDef) && text(record, 1).is_some();
        let mut hasher = DefaultHasher::new();
        (kind.as_str(), sum.digest).hash(&mut hasher);
        record.attributes.iter().for_each(|value| hash(value, &mut hasher));
        Facts {
            digest: hasher.finish(),
            weight: sum.weight.saturating_add(self.file.written(record.id).map_or(0, str::len) as u64),
            anchor: Anchor::of(record, points, parts.iter().map(|part| part.anchor), self.file.metres),
            profile: is_named_profile.then_some(record.id).or(sum.profile),
            is_cut: sum.is_cut || kind.is_subtype_of(IfcType::IfcBooleanResult),
            has_voids: sum.has_voids
                || matches!(kind, IfcType::IfcFacetedBrepWithVoids | IfcType::IfcAdvancedBrepWithVoids),
            items: match kind {
                IfcType::IfcMappedItem | IfcType::IfcRepresentationMap | IfcType::IfcShapeRepresentation => sum.items,
                IfcType::IfcAxis2Placement2D | IfcType::IfcAxis2Placement3D => 0,
                _ => u32::from(!kind.is_subtype_of(IfcType::IfcCartesianTransformationOperator)),
            },
            points: sum.points.max(points.len() as u32),
            index: sum.index,
        }
    }
}

/// The highest index in a face, or 0 for another record. It is `None` if a face or a face set has one out of range.
fn highest_index(record: &DecodedEntity, facts: &Facts) -> Option<u32> {
    fn highest(value: &AttributeValue) -> Option<u32> {
        match value {
            AttributeValue::List(values) => values.iter().try_fold(0, |most, value| Some(highest(value)?.max(most))),
            AttributeValue::Null => Some(0),
            _ => u32::try_from(value.as_int()?).ok().filter(|&index| index > 0),
        }
    }
    let (index, map) = match record.ifc_type {
        IfcType::IfcIndexedPolygonalFace | IfcType::IfcIndexedPolygonalFaceWithVoids => {
            return record.attributes.iter().try_fold(0, |most, value| Some(highest(value)?.max(most)));
        }
        IfcType::IfcPolygonalFaceSet => (facts.index, record.get(3)),
        IfcType::IfcTriangulatedFaceSet | IfcType::IfcTriangulatedIrregularNetwork => {
            let is_triangle = |row: &AttributeValue| row.as_list().is_some_and(|corners| corners.len() == 3);
            record.get_list(3)?.iter().all(is_triangle).then_some(())?;
            (highest(record.get(3)?)?, record.get(4))
        }
        _ => return Some(0),
    };
    // The first IFC 4 has lists of normals' indices where later ones have a map from indices to points.
    let fits = match map
        .and_then(AttributeValue::as_list)
        .filter(|map| map.first().is_some_and(|at| at.as_list().is_none()))
    {
        Some(list) => index as usize <= list.len() && highest(map?)? <= facts.points,
        None => index <= facts.points,
    };
    fits.then_some(0)
}

/// Hashes all of a value but the numbers of the records that it refers to.
fn hash(value: &AttributeValue, hasher: &mut DefaultHasher) {
    std::mem::discriminant(value).hash(hasher);
    match value {
        AttributeValue::String(text) | AttributeValue::Binary(text) | AttributeValue::Enum(text) => text.hash(hasher),
        AttributeValue::Integer(number) => number.hash(hasher),
        AttributeValue::Float(number) => number.to_bits().hash(hasher),
        AttributeValue::List(values) => {
            values.len().hash(hasher);
            values.iter().for_each(|value| hash(value, hasher));
        }
        AttributeValue::Typed { name, value } => {
            name.hash(hasher);
            hash(value, hasher);
        }
        AttributeValue::EntityRef(_) | AttributeValue::Null | AttributeValue::Derived => {}
    }
}

impl Fault {
    fn clause(self) -> String {
        match self {
            Self::Missing(id) => format!("it needs record #{id}, which is not in the file"),
            Self::Damaged(id) => format!("it needs record #{id}, which is damaged"),
            Self::Index(id) => format!("it needs record #{id}, in which a face has an index out of range"),
            Self::Deep => format!("its records refer to each other in a ring, or nest deeper than {MAX_DEPTH}"),
        }
    }
}
