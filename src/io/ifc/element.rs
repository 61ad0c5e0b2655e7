//! An element: which of its representations is its body, where that stands, and what is cut from it.

use std::collections::BTreeSet;

use glam::{DAffine3, DMat4};
use ifc_lite_core::{DecodedEntity, IfcType};
use ifc_lite_geometry::GeometryRouter;

use super::attributes::Describer;
use super::built::Built;
use super::file::{File, references, text};
use super::relations::Relations;
use super::stated::{Stated, is_spelled};
use super::survey::{Facts, Survey, digest};
use crate::error::Result;
use crate::io::Purpose;
use crate::margins::readers::ifc::ALIKE;
use crate::scene::{AssemblyPath, Attributes};

/// The identifiers of the representations that may be a body, best first. The empty one is for none.
const BODIES: [&str; 6] = ["Body", "Body-FallBack", "Facetation", "", "Surface", "Reference"];
/// The types of representation that have no faces, or only those of a box, by how they start.
const NOT_BODIES: [&str; 6] = ["Curve", "GeometricCurveSet", "Point", "Annotation", "BoundingBox", "FillArea"];

pub(super) struct Element {
    pub id: u32,
    pub name: String,
    pub purpose: Purpose,
    pub assembly: AssemblyPath,
    pub attributes: Attributes,
    pub stated: Stated,
    pub found: Found,
}

pub(super) enum Found {
    Body(Box<Body>),
    /// It has no representation.
    Nothing,
    Fault(String),
}

pub(super) struct Body {
    pub kind: IfcType,
    /// In metres.
    pub placement: DAffine3,
    /// The solid, and then its openings.
    pub pieces: Vec<Placed>,
    /// The same for bodies that come to the same mesh.
    pub digest: u64,
    pub doubts: BTreeSet<String>,
}

pub(super) struct Placed {
    pub items: Vec<u32>,
    pub facts: Facts,
    /// Within the body, in metres.
    pub placement: DAffine3,
}

/// What a product is read as, if it is read. Those of unknown classes are elements if they have a shape.
pub(super) fn purpose(file: &File, id: u32) -> Option<Purpose> {
    let keyword = file.written(id)?.split(['=', '(']).nth(1)?;
    let kind = IfcType::from_str(keyword.rsplit("*/").next()?.trim());
    let is = |class| kind.is_subtype_of(class);
    let is_matter = !is(IfcType::IfcFeatureElement) || is(IfcType::IfcFeatureElementAddition);
    let has_shape = || {
        let decoder = file.decoder();
        let shape = file.record(file.record(id, &decoder)?.get_ref(6)?, &decoder)?;
        (shape.ifc_type == IfcType::IfcProductDefinitionShape).then_some(Purpose::Part)
    };
    match kind {
        IfcType::IfcSpace => Some(Purpose::Space),
        IfcType::IfcProxy => Some(Purpose::Part),
        IfcType::IfcVirtualElement => None,
        _ if is(IfcType::IfcGeotechnicalElement) => None,
        _ if kind.known_as_str().is_none() => has_shape(),
        _ => (is(IfcType::IfcElement) && is_matter).then_some(Purpose::Part),
    }
}

/// Whether an element is the ground, or only asks for room. IFC 2x3 says so in the object type.
fn is_placeholder(element: &DecodedEntity, describer: &Describer) -> bool {
    let kinds: &[&str] = match element.ifc_type {
        IfcType::IfcBuildingElementProxy => &["ProvisionForVoid", "ProvisionForSpace"],
        IfcType::IfcGeographicElement => &["Terrain"],
        _ => return false,
    };
    let predefined = describer.predefined_type(element);
    [predefined.as_deref(), text(element, 4)]
        .into_iter()
        .flatten()
        .any(|said| kinds.iter().any(|kind| is_spelled(said, kind)))
}

impl Element {
    /// It is `None` if it turns out to be no matter.
    pub fn find(
        id: u32,
        purpose: Purpose,
        relations: &Relations,
        survey: &mut Survey,
        describer: &mut Describer,
    ) -> Result<Option<Self>> {
        let (assembly, attributes) = (describer.assembly(id)?, Attributes::default());
        let stated = Stated::default();
        let blank = Self { id, name: format!("#{id}"), purpose, assembly, attributes, stated, found: Found::Nothing };
        let record = match survey.record(id) {
            Ok(record) => record,
            Err(why) => return Ok(Some(Self { found: Found::Fault(why), ..blank })),
        };
        if is_placeholder(&record, describer) {
            return Ok(None);
        }
        let found = match record.get_ref(6) {
            None => Found::Nothing,
            Some(_) => match piece(&record, &BODIES, survey)? {
                Ok(Some(solid)) => Found::Body(Box::new(Body::new(&record, solid, relations, survey)?)),
                Ok(None) if relations.has_parts(id) => Found::Nothing,
                Ok(None) => Found::Fault("it has no body, only an axis, an outline or a box".into()),
                Err(why) => Found::Fault(why),
            },
        };
        let profile = if let Found::Body(body) = &found { body.pieces[0].facts.profile } else { None };
        let name = text(&record, 2).or(text(&record, 0)).map_or(blank.name.clone(), String::from);
        let (attributes, stated) = describer.describe(&record, profile)?;
        Ok(Some(Self { name, attributes, stated, found, ..blank }))
    }

    /// Its name with its class and number, since many elements have one name.
    pub fn label(&self) -> String {
        format!("{} ({} #{})", self.name, self.attributes.get("type").unwrap_or("record"), self.id)
    }
}

impl Body {
    fn new(element: &DecodedEntity, solid: Placed, relations: &Relations, survey: &mut Survey) -> Result<Self> {
        let (placement, mut doubts) = (solid.placement, BTreeSet::new());
        let mut pieces = vec![Placed { placement: DAffine3::IDENTITY, ..solid }];
        for id in relations.openings(element.id) {
            match opening(id, survey)? {
                Ok(Some(cut)) => pieces.push(Placed { placement: within(&placement, &cut.placement), ..cut }),
                Ok(None) => {}
                Err(why) => _ = doubts.insert(format!("an opening was not cut, since {why}")),
            }
        }
        let place = |piece: &Placed| piece.placement.to_cols_array().map(|entry| (entry / ALIKE).round() as i64);
        let shapes: Vec<_> = pieces.iter().map(|piece| (piece.facts.digest, place(piece))).collect();
        Ok(Self {
            kind: element.ifc_type.clone(),
            placement,
            digest: digest((element.ifc_type.as_str(), shapes)),
            pieces,
            doubts,
        })
    }
}

/// A placement as seen from another. The translations are subtracted first, since both may be huge.
fn within(outer: &DAffine3, inner: &DAffine3) -> DAffine3 {
    let turn = outer.matrix3.inverse();
    DAffine3::from_mat3_translation(turn * inner.matrix3, turn * (inner.translation - outer.translation))
}

/// What an opening cuts. One that has only a `Reference` representation has been cut already.
fn opening(id: u32, survey: &mut Survey) -> Result<Built<Option<Placed>>> {
    let record = match survey.record(id) {
        Ok(record) => record,
        Err(why) => return Ok(Err(why)),
    };
    let (cutters, reference) = BODIES.split_at(BODIES.len() - 1);
    Ok(match piece(&record, cutters, survey)? {
        Ok(None) if items(&record, reference, survey).is_ok_and(|items| items.is_empty()) => {
            Err("it has no body".into())
        }
        other => other,
    })
}

/// A product's best representation among `identifiers`, placed in the world.
fn piece(product: &DecodedEntity, identifiers: &[&str], survey: &mut Survey) -> Result<Built<Option<Placed>>> {
    let items = match items(product, identifiers, survey) {
        Ok(items) if !items.is_empty() => items,
        other => return Ok(other.map(|_| None)),
    };
    let sound = survey.facts(&references(product.get(5)))?;
    let facts = survey.facts(&items)?;
    Ok(sound.and(facts).and_then(|facts| {
        let router = GeometryRouter::with_scale(survey.file.metres);
        let columns = router.resolve_scaled_placement_strict(product, &mut survey.decoder);
        survey.decoder.clear_entity_cache();
        let columns = columns.map_err(|error| format!("its placement cannot be followed ({error})"))?;
        Ok(Some(Placed { items, facts, placement: DAffine3::from_mat4(DMat4::from_cols_array(&columns)) }))
    }))
}

/// The items of the representations with the first of `identifiers` that any has.
fn items(product: &DecodedEntity, identifiers: &[&str], survey: &Survey) -> Built<Vec<u32>> {
    let Some(shape) = product.get_ref(6) else { return Ok(Vec::new()) };
    let all = references(survey.record(shape)?.get(2)).into_iter().map(|id| survey.record(id));
    let mut all: Vec<DecodedEntity> = all.collect::<Built<_>>()?;
    all.retain(|it| !NOT_BODIES.iter().any(|start| text(it, 2).is_some_and(|kind| kind.starts_with(start))));
    let of = |identifier: &&str| {
        let chosen = all.iter().filter(|it| text(it, 1).unwrap_or_default().eq_ignore_ascii_case(identifier));
        references(chosen.filter_map(|it| it.get(3)))
    };
    Ok(identifiers.iter().map(of).find(|items| !items.is_empty()).unwrap_or_default())
}
