//! The shapes that are built here in double precision, since the crates lack them or get them wrong: profiles, sweeps,
//! revolutions, tapers, and B-reps with voids or curved faces. The crates are given the outline or the triangles.

mod brep;
mod chart;
mod curve;
mod curves;
mod draft;
mod face;
mod piece;
mod profile;
mod section;
mod source;
mod spline;
mod stations;
mod surface;
mod sweep;

use ifc_lite_core::{DecodedEntity, IfcType};

pub(super) use self::draft::Draft;
pub(super) use self::profile::Region;
pub(super) use self::source::{Source, TOO_LARGE};
use crate::io::ifc::built::Built;

pub(super) enum Shape {
    Profile(Region),
    Solid(Draft),
}

impl Shape {
    /// Its largest coordinate.
    pub fn magnitude(&self) -> f64 {
        match self {
            Self::Profile(region) => region.corners().map(|at| at.abs().max_element()).fold(0.0, f64::max),
            Self::Solid(draft) => draft.vertices.iter().map(|at| at.abs().max_element()).fold(0.0, f64::max),
        }
    }
}

/// The shape of a record, or `None` if it is of a kind that the crates build well.
pub(super) fn build(entity: &DecodedEntity, source: &Source) -> Built<Option<Shape>> {
    use IfcType::*;
    let record = source.adopt(entity.clone());
    let solid = match entity.ifc_type {
        IfcSweptDiskSolid | IfcSweptDiskSolidPolygonal => sweep::disk(&record)?,
        IfcSurfaceCurveSweptAreaSolid | IfcFixedReferenceSweptAreaSolid => sweep::area(&record)?,
        IfcRevolvedAreaSolid | IfcRevolvedAreaSolidTapered => sweep::revolution(&record)?,
        IfcExtrudedAreaSolidTapered => sweep::taper(&record)?,
        IfcFacetedBrepWithVoids | IfcAdvancedBrep | IfcAdvancedBrepWithVoids => brep::solid(&record)?,
        IfcFaceSurface | IfcAdvancedFace => brep::sheet(std::slice::from_ref(&record))?,
        IfcShellBasedSurfaceModel | IfcFaceBasedSurfaceModel => match brep::model(&record)? {
            Some(sheet) => sheet,
            None => return Ok(None),
        },
        IfcRectangleProfileDef | IfcCircleProfileDef | IfcCircleHollowProfileDef => return Ok(None),
        IfcDerivedProfileDef | IfcMirroredProfileDef | IfcCompositeProfileDef => return Ok(None),
        IfcArbitraryOpenProfileDef => return Ok(None),
        _ if record.is(IfcProfileDef) => return Ok(profile::regions(&record)?.pop().map(Shape::Profile)),
        _ => return Ok(None),
    };
    if solid.triangles.is_empty() || !solid.vertices.iter().all(|vertex| vertex.is_finite()) {
        return Err(record.fault("comes to no sound triangles"));
    }
    Ok(Some(Shape::Solid(solid)))
}
