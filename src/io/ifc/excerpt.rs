//! A body as a small IFC file of its own, in its own frame, and brought to the origin if it is far from it.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3};
use ifc_lite_core::{DecodedEntity, IfcType};
use rustc_hash::FxHashSet;

use super::anchor::{Anchor, Motion, is_far, points};
use super::built::Built;
use super::element::{Body, Placed};
use super::file::{File, references};
use super::shape::{Shape, Source, TOO_LARGE, build};
use super::substitute::{face_set, is_lacking, is_round, list, polygon, substitute};
use crate::error::Result;
use crate::io::reading::Reading;

pub(super) struct Excerpt {
    pub text: String,
    /// The numbers of the element, and then of its openings.
    pub products: Vec<u32>,
    /// Whether a profile has an outline that is curved all round.
    pub is_round: bool,
    /// Why a shape that should have been built here was left to the crates.
    pub fault: Option<String>,
    pub doubts: BTreeSet<String>,
    /// Where its origin is in the body's frame, in metres.
    pub origin: DVec3,
    /// The largest coordinate in the element's own records, in metres.
    pub magnitude: f64,
}

impl Excerpt {
    pub fn new(body: &Body, file: &File, reading: &Reading) -> Result<Built<Self>> {
        let anchors = || body.pieces.iter().map(|piece| piece.facts.anchor);
        let can_move = anchors().all(|anchor| anchor.motion != Motion::Breaks);
        let offset = anchors().find_map(|anchor| anchor.far).filter(|_| can_move).unwrap_or_default().extend(0.0);
        let moved = |anchor: Anchor| if anchor.motion == Motion::Moves { offset } else { DVec3::ZERO };

        let text = format!("ISO-10303-21;HEADER;{}ENDSEC;DATA;\n", file.schema);
        let source = Source::new(file, reading, offset);
        let (taken, waiting, fault) = Default::default();
        let mut writer = Writer { file, source: &source, text, taken, next: 0, offset, waiting, fault };
        let magnitudes: Vec<f64> = body.pieces.iter().map(|piece| writer.copy(&piece.items)).collect();
        let mut has_round = false;
        for (id, record, shape) in std::mem::take(&mut writer.waiting) {
            let add = &mut |record| writer.add(record);
            let written = match &shape {
                Some(Shape::Profile(region)) => {
                    has_round |= is_round(region);
                    polygon(region, record.get_enum(0).unwrap_or("AREA"), add)
                }
                Some(Shape::Solid(draft)) => face_set(draft, add),
                None => substitute(&record, add),
            };
            writer.text += &format!("#{id}={written};\n");
        }

        let origin = moved(body.pieces[0].facts.anchor);
        let products = body.pieces.iter().enumerate().map(|(index, piece)| {
            let DAffine3 { matrix3, translation } = piece.placement;
            let translation = translation / file.metres + (matrix3 * moved(piece.facts.anchor) - origin);
            let class = if index == 0 { body.kind.as_str() } else { "IFCOPENINGELEMENT" };
            writer.product(class, piece, DAffine3 { matrix3, translation })
        });
        let products = products.collect();
        let (text, fault) = (writer.text + "ENDSEC;END-ISO-10303-21;\n", writer.fault);
        let (is_spent, doubts) = (source.is_spent(), source.finish()?);
        if is_spent {
            return Ok(Err(TOO_LARGE.into()));
        }
        let (origin, magnitude) = (origin * file.metres, magnitudes[0] * file.metres);
        Ok(Ok(Self { text, products, is_round: has_round, fault, doubts, origin, magnitude }))
    }
}

struct Writer<'a> {
    file: &'a File<'a>,
    source: &'a Source<'a>,
    text: String,
    /// The numbers of the records that were copied.
    taken: FxHashSet<u32>,
    next: u32,
    offset: DVec3,
    /// The records that need a substitute, each with the number that it is to have and any shape that was built for it.
    waiting: Vec<(u32, DecodedEntity, Option<Shape>)>,
    fault: Option<String>,
}

impl Writer<'_> {
    /// Copies records with all that they refer to, and returns the largest coordinate written.
    fn copy(&mut self, ids: &[u32]) -> f64 {
        let (mut waiting, decoder, mut magnitude) = (ids.to_vec(), self.file.decoder(), 0.0);
        while let Some(id) = waiting.pop() {
            let record = self.taken.insert(id).then(|| self.file.record(id, &decoder)).flatten();
            let Some(record) = record.filter(|it| !it.ifc_type.is_subtype_of(IfcType::IfcRepresentationContext)) else {
                continue;
            };
            match build(&record, self.source) {
                Ok(Some(shape)) => {
                    magnitude = shape.magnitude().max(magnitude);
                    self.waiting.push((id, record, Some(shape)));
                    continue;
                }
                Ok(None) => {}
                Err(why) => _ = self.fault.get_or_insert(why),
            }
            waiting.extend(references(&*record.attributes));
            let root = record.get_ref(0).filter(|_| record.ifc_type == IfcType::IfcCsgSolid);
            let root = root.and_then(|root| self.file.record(root, &decoder)).unwrap_or_else(|| record.clone());
            if is_lacking(&root.ifc_type) {
                self.waiting.push((id, root, None));
                continue;
            }
            let mut points = points(&record).filter(|_| record.ifc_type != IfcType::IfcDirection).unwrap_or_default();
            let mut far = points.iter_mut().filter(|point| is_far(**point, self.file.metres)).peekable();
            if self.offset != DVec3::ZERO && far.peek().is_some() {
                far.for_each(|point| *point -= self.offset);
                self.write_points(&record, &points);
            } else {
                self.text.extend([self.file.written(id).unwrap_or_default(), "\n"]);
            }
            magnitude = points.iter().map(|point| point.abs().max_element()).fold(magnitude, f64::max);
        }
        magnitude
    }

    fn write_points(&mut self, record: &DecodedEntity, points: &[DVec3]) {
        let each = |count| points.iter().map(|point| list(&point.to_array()[..count])).collect::<Vec<_>>().join(",");
        let coordinates = match record.ifc_type {
            IfcType::IfcCartesianPointList2D => format!("({})", each(2)),
            IfcType::IfcCartesianPointList3D => format!("({})", each(3)),
            _ => each(record.get_list(0).map_or(3, <[_]>::len)),
        };
        self.text += &format!("#{}={}({coordinates});\n", record.id, record.ifc_type.as_str());
    }

    fn product(&mut self, class: &str, piece: &Placed, placement: DAffine3) -> u32 {
        let point = self.add(format!("IFCCARTESIANPOINT({})", list(&placement.translation.to_array())));
        let [z, x] =
            [2, 0].map(|axis| self.add(format!("IFCDIRECTION({})", list(&placement.matrix3.col(axis).to_array()))));
        let frame = self.add(format!("IFCAXIS2PLACEMENT3D(#{point},#{z},#{x})"));
        let place = self.add(format!("IFCLOCALPLACEMENT($,#{frame})"));
        let items: Vec<_> = piece.items.iter().map(|id| format!("#{id}")).collect();
        let body = self.add(format!("IFCSHAPEREPRESENTATION($,'Body','SolidModel',({}))", items.join(",")));
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}))"));
        self.add(format!("{class}('',$,$,$,$,#{place},#{shape},$,$)"))
    }

    /// Writes a record under a number that is free.
    fn add(&mut self, record: String) -> u32 {
        self.next += 1;
        while self.taken.contains(&self.next) {
            self.next += 1;
        }
        self.text += &format!("#{}={record};\n", self.next);
        self.next
    }
}
