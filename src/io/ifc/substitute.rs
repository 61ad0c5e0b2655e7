//! Shapes that the crates lack or get wrong, written as others that they build well.

use glam::DVec2;
use ifc_lite_core::{DecodedEntity, IfcType};

use super::shape::{Draft, Region};
use crate::geometry::{Aabb, edges};
use crate::margins::readers::ifc::{CONE_TIP, ROUND_SIDE};

pub(super) fn is_lacking(kind: &IfcType) -> bool {
    matches!(kind, IfcType::IfcRightCircularCylinder | IfcType::IfcRightCircularCone)
}

/// The record that stands for one that [`is_lacking`]. `add` writes a further record and returns its number.
pub(super) fn substitute(record: &DecodedEntity, add: &mut dyn FnMut(String) -> u32) -> String {
    let number = |index, factor: f64| record.get_float(index).map_or("$".into(), |x| format!("{:.16E}", x * factor));
    let position = record.get_ref(0).unwrap_or_else(|| {
        let origin = add("IFCCARTESIANPOINT((0.,0.,0.))".into());
        add(format!("IFCAXIS2PLACEMENT3D(#{origin},$,$)"))
    });
    let up = add("IFCDIRECTION((0.,0.,1.))".into());
    let mut disc = |share| add(format!("IFCCIRCLEPROFILEDEF(.AREA.,$,$,{})", number(2, share)));
    let sweep = format!("#{},#{position},#{up},{}", disc(1.0), number(1, 1.0));
    match record.ifc_type {
        IfcType::IfcRightCircularCone => format!("IFCEXTRUDEDAREASOLIDTAPERED({sweep},#{})", disc(CONE_TIP)),
        _ => format!("IFCEXTRUDEDAREASOLID({sweep})"),
    }
}

/// The record of a profile that is a polygon. `kind` says whether it is an area or only its outline.
pub(super) fn polygon(region: &Region, kind: &str, add: &mut dyn FnMut(String) -> u32) -> String {
    let mut curve = |corners: &Vec<DVec2>| {
        let points: Vec<_> =
            corners.iter().map(|at| add(format!("IFCCARTESIANPOINT({})", list(&at.to_array())))).collect();
        let points: Vec<_> = points.iter().chain(&points[..1]).map(|id| format!("#{id}")).collect();
        format!("#{}", add(format!("IFCPOLYLINE(({}))", points.join(","))))
    };
    let curves: Vec<_> = region.0.iter().map(&mut curve).collect();
    match &curves[1..] {
        [] => format!("IFCARBITRARYCLOSEDPROFILEDEF(.{kind}.,$,{})", curves[0]),
        holes => format!("IFCARBITRARYPROFILEDEFWITHVOIDS(.{kind}.,$,{},({}))", curves[0], holes.join(",")),
    }
}

/// Whether the crates may take one of a region's loops for a curve, and drop corners from it.
pub(super) fn is_round(region: &Region) -> bool {
    region.0.iter().any(|corners| {
        let size = Aabb::around(corners.iter().map(|corner| corner.extend(0.0))).size().length();
        edges(corners).all(|(a, b)| a.distance(b) <= ROUND_SIDE * size)
    })
}

/// The record of a solid or a sheet that is made of triangles.
pub(super) fn face_set(draft: &Draft, add: &mut dyn FnMut(String) -> u32) -> String {
    let points: Vec<_> = draft.vertices.iter().map(|vertex| list(&vertex.to_array())).collect();
    let points = add(format!("IFCCARTESIANPOINTLIST3D(({}))", points.join(",")));
    let triangles: Vec<_> =
        draft.triangles.iter().map(|[a, b, c]| format!("({},{},{})", a + 1, b + 1, c + 1)).collect();
    format!("IFCTRIANGULATEDFACESET(#{points},$,$,({}),$)", triangles.join(","))
}

pub(super) fn list(numbers: &[f64]) -> String {
    format!("({})", numbers.iter().map(|number| format!("{number:.16E}")).collect::<Vec<_>>().join(","))
}
