//! A body as a small IFC file of its own, in its own frame, and brought to the origin if it is far from it.

use glam::{DAffine3, DVec3};
use ifc_lite_core::{DecodedEntity, IfcType};
use rustc_hash::FxHashSet;

use super::anchor::{Anchor, Motion, is_far, points};
use super::element::{Body, Placed};
use super::file::{File, references};
use super::substitute::{is_lacking, substitute};

pub(super) struct Excerpt {
    pub text: String,
    /// The numbers of the element, and then of its openings.
    pub products: Vec<u32>,
    /// The numbers of the curves that sections are swept along.
    pub paths: Vec<u32>,
    /// Where its origin is in the body's frame, in metres.
    pub origin: DVec3,
    /// The largest coordinate in the element's own records, in metres.
    pub magnitude: f64,
}

impl Excerpt {
    pub fn new(body: &Body, file: &File) -> Self {
        let anchors = || body.pieces.iter().map(|piece| piece.facts.anchor);
        let can_move = anchors().all(|anchor| anchor.motion != Motion::Breaks);
        let offset = anchors().find_map(|anchor| anchor.far).filter(|_| can_move).unwrap_or_default().extend(0.0);
        let moved = |anchor: Anchor| if anchor.motion == Motion::Moves { offset } else { DVec3::ZERO };

        let text = format!("ISO-10303-21;HEADER;{}ENDSEC;DATA;\n", file.schema);
        let mut writer =
            Writer { file, text, taken: FxHashSet::default(), next: 0, offset, lacking: Vec::new(), paths: Vec::new() };
        let magnitudes: Vec<f64> = body.pieces.iter().map(|piece| writer.copy(&piece.items)).collect();
        for (id, record) in std::mem::take(&mut writer.lacking) {
            let written = substitute(&record, &mut |record| writer.add(record));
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
        let text = writer.text + "ENDSEC;END-ISO-10303-21;\n";
        Self {
            text,
            products,
            paths: writer.paths,
            origin: origin * file.metres,
            magnitude: magnitudes[0] * file.metres,
        }
    }
}

struct Writer<'a> {
    file: &'a File<'a>,
    text: String,
    /// The numbers of the records that were copied.
    taken: FxHashSet<u32>,
    next: u32,
    offset: DVec3,
    /// The records that need a substitute, and the numbers that those are to have.
    lacking: Vec<(u32, DecodedEntity)>,
    paths: Vec<u32>,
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
            waiting.extend(references(&*record.attributes));
            self.paths.extend(directrix(&record));
            let root = record.get_ref(0).filter(|_| record.ifc_type == IfcType::IfcCsgSolid);
            let root = root.and_then(|root| self.file.record(root, &decoder)).unwrap_or_else(|| record.clone());
            if is_lacking(&root.ifc_type) {
                self.lacking.push((id, root));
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

fn directrix(record: &DecodedEntity) -> Option<u32> {
    match record.ifc_type {
        IfcType::IfcSweptDiskSolid | IfcType::IfcSweptDiskSolidPolygonal => record.get_ref(0),
        IfcType::IfcSurfaceCurveSweptAreaSolid | IfcType::IfcFixedReferenceSweptAreaSolid => record.get_ref(2),
        _ => None,
    }
}

fn list(numbers: &[f64]) -> String {
    format!("({})", numbers.iter().map(|number| format!("{number:.16E}")).collect::<Vec<_>>().join(","))
}
