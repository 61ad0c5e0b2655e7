//! Records as numbers, points and frames. Lengths stay in the file's unit.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::fmt::Display;

use glam::{DAffine3, DVec3};
use ifc_lite_core::{AttributeValue, DecodedEntity, EntityDecoder, IfcType};

use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;
use crate::io::ifc::anchor::{is_far, points};
use crate::io::ifc::built::Built;
use crate::io::ifc::file::{File, references};
use crate::io::reading::Reading;

/// The most records that are read and points that are made for one body.
const MAX_WORK: usize = 1 << 23;
pub(in crate::io::ifc) const TOO_LARGE: &str = "its curves and faces come to over 8 million points, which is the limit";
/// About what each of those takes, in bytes.
const WORK_BYTES: usize = 256;

/// What one body's shapes are read from, and what there is to say about them.
pub(in crate::io::ifc) struct Source<'a> {
    pub file: &'a File<'a>,
    reading: &'a Reading<'a>,
    decoder: EntityDecoder<'a>,
    /// What is taken from far points.
    offset: DVec3,
    work: Cell<usize>,
    /// A cancel or a lack of memory, which ends the whole reading.
    stop: RefCell<Option<Error>>,
    doubts: RefCell<BTreeSet<String>>,
}

impl<'a> Source<'a> {
    pub fn new(file: &'a File, reading: &'a Reading, offset: DVec3) -> Self {
        let (work, stop, doubts) = Default::default();
        Self { file, reading, decoder: file.decoder(), offset, work, stop, doubts }
    }

    /// The doubts about what was built.
    pub fn finish(self) -> Result<BTreeSet<String>> {
        self.stop.into_inner().map_or(Ok(self.doubts.into_inner()), Err)
    }

    pub fn doubt(&self, doubt: impl Into<String>) {
        self.doubts.borrow_mut().insert(doubt.into());
    }

    pub(super) fn adopt(&self, entity: DecodedEntity) -> Record<'_> {
        Record { source: self, entity }
    }

    /// Counts work before it is done.
    pub(super) fn spend(&self, count: usize) -> Built<()> {
        let before = self.work.replace(self.work.get().saturating_add(count));
        let work = self.work.get();
        if work <= MAX_WORK
            && before / 1024 != work / 1024
            && let Err(error) = self.reading.task.check().and_then(|()| self.reading.foresee(work * WORK_BYTES))
        {
            self.stop.replace(Some(error));
        }
        if self.is_spent() { Err(TOO_LARGE.into()) } else { Ok(()) }
    }

    pub fn is_spent(&self) -> bool {
        self.work.get() > MAX_WORK || self.stop.borrow().is_some()
    }

    /// So many millimetres in the file's unit.
    pub(super) fn millimetres(&self, count: f64) -> f64 {
        count * 1e-3 / self.file.metres
    }

    pub(super) fn record(&self, id: u32) -> Built<Record<'_>> {
        self.spend(1)?;
        let entity = self.file.record(id, &self.decoder).ok_or_else(|| format!("record #{id} is damaged"))?;
        Ok(self.adopt(entity))
    }
}

#[derive(Clone)]
pub(super) struct Record<'a> {
    pub source: &'a Source<'a>,
    pub entity: DecodedEntity,
}

impl<'a> Record<'a> {
    pub fn is(&self, class: IfcType) -> bool {
        self.entity.ifc_type.is_subtype_of(class)
    }

    /// A clause that names the record.
    pub fn fault(&self, what: impl Display) -> String {
        format!("{} #{} {what}", self.entity.ifc_type.name(), self.entity.id)
    }

    pub fn unsupported(&self) -> String {
        self.fault("is not supported there")
    }

    fn lacks(&self, index: usize) -> String {
        let name = self.entity.ifc_type.attribute_names().get(index).copied().unwrap_or("value");
        self.fault(format_args!("has no sound {name}"))
    }

    pub fn optional(&self, index: usize) -> Option<f64> {
        self.entity.get_float(index).filter(|number| number.abs() <= MAX_COORDINATE)
    }

    pub fn number(&self, index: usize) -> Built<f64> {
        self.optional(index).ok_or_else(|| self.lacks(index))
    }

    pub fn positive(&self, index: usize) -> Built<f64> {
        self.optional(index).filter(|&number| number > 0.0).ok_or_else(|| self.lacks(index))
    }

    pub fn list(&self, index: usize) -> Built<&[AttributeValue]> {
        self.entity.get_list(index).ok_or_else(|| self.lacks(index))
    }

    /// The numbers in a list, or in a list of lists.
    pub fn numbers(&self, index: usize) -> Built<Vec<f64>> {
        let values = self.list(index)?.iter().flat_map(|row| row.as_list().unwrap_or(std::slice::from_ref(row)));
        let number = |value: &AttributeValue| value.as_float().filter(|number| number.abs() <= MAX_COORDINATE);
        values.map(number).collect::<Option<_>>().ok_or_else(|| self.lacks(index))
    }

    /// A truth value, which holds unless the file denies it.
    pub fn flag(&self, index: usize) -> bool {
        self.entity.get_bool(index).unwrap_or(true)
    }

    pub fn maybe(&self, index: usize) -> Built<Option<Self>> {
        self.entity.get_ref(index).map(|id| self.source.record(id)).transpose()
    }

    pub fn child(&self, index: usize) -> Built<Self> {
        self.maybe(index)?.ok_or_else(|| self.lacks(index))
    }

    pub fn children(&self, index: usize) -> Built<Vec<Self>> {
        references(self.entity.get(index)).into_iter().map(|id| self.source.record(id)).collect()
    }

    /// The coordinates of this point or list of points.
    pub fn coordinates(&self) -> Built<Vec<DVec3>> {
        let all = points(&self.entity).filter(|all| !all.is_empty() && !self.is(IfcType::IfcDirection));
        let all = all.ok_or_else(|| self.unsupported())?;
        self.source.spend(all.len() - 1)?;
        let moved = |point| if is_far(point, self.source.file.metres) { point - self.source.offset } else { point };
        Ok(all.into_iter().map(moved).collect())
    }

    pub fn point(&self, index: usize) -> Built<DVec3> {
        Ok(self.child(index)?.coordinates()?[0])
    }

    pub fn points(&self, index: usize) -> Built<Vec<DVec3>> {
        self.children(index)?.iter().map(|point| Ok(point.coordinates()?[0])).collect()
    }

    /// A direction of unit length, if one is given.
    pub fn direction(&self, index: usize) -> Built<Option<DVec3>> {
        let unit = |record: Self| points(&record.entity)?.first()?.try_normalize();
        self.maybe(index)?.map(|record| unit(record).ok_or_else(|| self.lacks(index))).transpose()
    }

    /// A placement in the plane or in space. Where none is given, nothing moves.
    pub fn frame(&self, index: usize) -> Built<DAffine3> {
        let Some(frame) = self.maybe(index)? else { return Ok(DAffine3::IDENTITY) };
        let (z, x) = match frame.entity.ifc_type {
            IfcType::IfcAxis2Placement3D => (frame.direction(1)?, frame.direction(2)?),
            IfcType::IfcAxis2Placement2D => (None, frame.direction(1)?),
            IfcType::IfcAxis1Placement => (frame.direction(1)?, None),
            _ => return Err(frame.unsupported()),
        };
        let z = z.unwrap_or(DVec3::Z);
        let x = x.into_iter().chain([DVec3::X]).find_map(|x| across(x, z)).unwrap_or(DVec3::Y);
        Ok(DAffine3::from_cols(x, z.cross(x), z, frame.point(0)?))
    }
}

/// The direction of the part of `vector` that is at right angles to `axis`, unless the two are parallel.
pub(super) fn across(vector: DVec3, axis: DVec3) -> Option<DVec3> {
    let part = vector.reject_from_normalized(axis);
    (part.length() > 1e-6).then(|| part.normalize())
}
