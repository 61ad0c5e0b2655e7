//! Shells of faces. An edge has the same chords in both of its faces, so a closed shell gives a closed mesh.

use glam::DVec3;
use ifc_lite_core::IfcType;

use super::curves::curve;
use super::draft::Draft;
use super::face::triangulate;
use super::piece::Fineness;
use super::source::Record;
use super::surface::Surface;
use crate::geometry::{triangulate_with_holes, vector_area};
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::{LEAST_CHORDS, SAME};

/// An outer shell, and any voids.
pub(super) fn solid(record: &Record) -> Built<Draft> {
    let mut solid = sheet(&record.child(0)?.children(0)?)?.facing(true);
    for void in record.children(1)? {
        solid.add(sheet(&void.children(0)?)?.facing(false));
    }
    Ok(solid)
}

/// A surface model, unless all its faces are plain polygons.
pub(super) fn model(record: &Record) -> Built<Option<Draft>> {
    let faces = record.children(0)?.iter().map(|shell| shell.children(0)).collect::<Built<Vec<_>>>()?.concat();
    faces.iter().any(|face| face.is(IfcType::IfcFaceSurface)).then(|| sheet(&faces)).transpose()
}

/// A face that cannot be built is a doubt, unless none can.
pub(super) fn sheet(faces: &[Record]) -> Built<Draft> {
    let (mut sheet, mut fault) = (Draft::default(), None);
    for record in faces {
        match face(record) {
            Ok(face) => sheet.add(face),
            Err(why) if record.source.is_spent() => return Err(why),
            Err(why) => _ = fault.get_or_insert((why, record.source)),
        }
    }
    match fault {
        Some((why, _)) if sheet.triangles.is_empty() => return Err(why),
        Some((why, source)) => source.doubt(format!("faces are missing, since {why}")),
        None => {}
    }
    Ok(sheet)
}

fn face(record: &Record) -> Built<Draft> {
    let records = record.children(0)?;
    let mut bounds = records.iter().map(bound).collect::<Built<Vec<_>>>()?;
    let Some(surface) = record.maybe(1)?.filter(|surface| !surface.is(IfcType::IfcPlane)) else {
        return Ok(flat(bounds));
    };
    let same_sense = record.flag(2);
    bounds.iter_mut().filter(|_| !same_sense).for_each(|bound| bound.reverse());
    let has_outer = records.iter().any(|bound| bound.is(IfcType::IfcFaceOuterBound));
    let draft = triangulate(record, &Surface::read(&surface)?, &bounds, has_outer)?;
    Ok(if same_sense { draft } else { draft.flipped() })
}

/// The largest bound is the outer one, whatever the file calls it.
fn flat(mut bounds: Vec<Vec<DVec3>>) -> Draft {
    let area = |bound: &Vec<DVec3>| vector_area(bound.iter().copied()).length();
    bounds.retain(|bound| area(bound) > 0.0);
    bounds.sort_by(|a, b| area(b).total_cmp(&area(a)));
    let (mut vertices, mut starts) = (Vec::new(), Vec::new());
    for bound in bounds {
        starts.push(vertices.len() as u32);
        vertices.extend(bound);
    }
    Draft { triangles: triangulate_with_holes(&vertices, starts.get(1..).unwrap_or_default()), vertices }
}

fn bound(record: &Record) -> Built<Vec<DVec3>> {
    let ring = record.child(0)?;
    let mut points = match ring.entity.ifc_type {
        IfcType::IfcPolyLoop => ring.points(0)?,
        IfcType::IfcVertexLoop => vec![ring.child(0)?.point(0)?],
        IfcType::IfcEdgeLoop => {
            let edges = ring.children(0)?.iter().map(edge).collect::<Built<Vec<_>>>()?;
            let gap = |index: usize| edges[index][edges[index].len() - 1].distance(edges[(index + 1) % edges.len()][0]);
            if (0..edges.len()).any(|index| gap(index) > record.source.millimetres(1.0)) {
                return Err(ring.fault("has edges that do not join"));
            }
            edges.iter().flat_map(|points| &points[..points.len() - 1]).copied().collect()
        }
        _ => return Err(ring.unsupported()),
    };
    points.dedup();
    if points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    if !record.flag(1) {
        points.reverse();
    }
    Ok(points)
}

/// The ends of an edge's chords, from its first vertex to its second.
fn edge(record: &Record) -> Built<Vec<DVec3>> {
    if record.is(IfcType::IfcOrientedEdge) {
        let mut points = edge(&record.child(2)?)?;
        if !record.flag(3) {
            points.reverse();
        }
        return Ok(points);
    }
    let (source, start, end) = (record.source, record.child(0)?.point(0)?, record.child(1)?.point(0)?);
    let mut geometry = record.clone();
    while geometry.is(IfcType::IfcSubedge) {
        geometry = geometry.child(2)?;
    }
    let Some(path) = geometry.maybe(2)?.filter(|path| !path.is(IfcType::IfcLine)) else { return Ok(vec![start, end]) };
    let path = curve(&path)?;
    source.spend(path.pieces.len())?;
    let from = path.nearest(start);
    let to = if start.distance(end) < source.millimetres(SAME) { from } else { path.nearest(end) };
    let fineness = Fineness { least: LEAST_CHORDS, ..Fineness::new(source) };
    let points = path.between(from, to, geometry.flag(3)).points(&fineness, source)?;
    Ok([&[start], points.get(1..points.len().max(2) - 1).unwrap_or_default(), &[end]].concat())
}
