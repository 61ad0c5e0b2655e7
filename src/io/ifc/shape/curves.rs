//! The kinds of curve that a file may hold.

use std::f64::consts::TAU;
use std::rc::Rc;

use glam::DVec3;
use ifc_lite_core::{AttributeValue, IfcType};

use super::curve::Curve;
use super::piece::{Basis, Piece};
use super::source::Record;
use super::spline::Spline;
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::{SEGMENT_GAP, WHOLE_SWEEP};

pub(super) fn curve(record: &Record) -> Built<Curve> {
    use IfcType::*;
    let pieces = match record.entity.ifc_type {
        IfcPolyline => lines(&record.points(0)?),
        IfcIndexedPolyCurve => indexed(record)?,
        IfcCompositeCurve => composite(record)?,
        IfcTrimmedCurve => return trimmed(record),
        IfcSurfaceCurve | IfcSeamCurve | IfcIntersectionCurve => return curve(&record.child(0)?),
        IfcLine => {
            let (origin, vector) = (record.point(0)?, record.child(1)?);
            let step = vector.direction(0)?.unwrap_or_default() * vector.number(1)?;
            vec![Piece { basis: Basis::Line { origin, step }, from: 0.0, to: 1.0, span: 1.0 }]
        }
        IfcCircle | IfcEllipse => {
            let frame = record.frame(0)?;
            let (x, y) = (record.positive(1)?, record.positive(if record.is(IfcCircle) { 1 } else { 2 })?);
            let whole = Piece::arc(frame.translation, frame.x_axis * x, frame.y_axis * y, TAU);
            vec![Piece { span: TAU / record.source.file.radians, ..whole }]
        }
        IfcBSplineCurveWithKnots | IfcRationalBSplineCurveWithKnots => {
            let spline = Rc::new(Spline::read(record)?);
            let breaks = spline.basis.knots();
            let piece =
                |&[from, to]: &[f64; 2]| Piece { basis: Basis::Spline(spline.clone()), from, to, span: to - from };
            return Ok(Curve { pieces: breaks.array_windows().map(piece).collect(), start: breaks[0] });
        }
        _ => return Err(record.unsupported()),
    };
    Curve::of(pieces).ok_or_else(|| record.fault("has no length"))
}

fn lines(points: &[DVec3]) -> Vec<Piece> {
    points.array_windows().map(|&[from, to]| Piece::line(from, to)).collect()
}

fn indexed(record: &Record) -> Built<Vec<Piece>> {
    let points = record.child(0)?.coordinates()?;
    let Ok(segments @ [_, ..]) = record.list(1) else { return Ok(lines(&points)) };
    let mut pieces = Vec::new();
    for segment in segments {
        let (name, indices) = match segment {
            AttributeValue::Typed { name, value } => (&**name, value.as_list()),
            other => ("", other.as_list()),
        };
        let point =
            |index: &AttributeValue| points.get(usize::try_from(index.as_int()?).ok()?.checked_sub(1)?).copied();
        let corners: Option<Vec<_>> = indices.and_then(|indices| indices.iter().map(point).collect());
        let corners = corners.ok_or_else(|| record.fault("has an index out of range"))?;
        record.source.spend(corners.len())?;
        match (name, &corners[..]) {
            ("IFCARCINDEX", &[a, b, c]) => pieces.extend(arc_through(a, b, c).map_or(lines(&corners), |arc| vec![arc])),
            _ => pieces.extend(lines(&corners)),
        }
    }
    Ok(pieces)
}

/// The arc from `a` through `b` to `c`, unless they are in line.
fn arc_through(a: DVec3, b: DVec3, c: DVec3) -> Option<Piece> {
    let (u, v) = (b - a, c - a);
    let normal = u.cross(v);
    if normal.length() <= 1e-7 * u.length() * v.length() {
        return None;
    }
    let x = normal.cross(v * u.length_squared() - u * v.length_squared()) / (2.0 * normal.length_squared());
    let y = normal.normalize().cross(x);
    Some(Piece::arc(a - x, x, y, (v + x).dot(y).atan2((v + x).dot(x)).rem_euclid(TAU)))
}

/// Exporters are careless of a segment's sense, so one that fits only the other way round is turned.
fn composite(record: &Record) -> Built<Vec<Piece>> {
    let mut pieces: Vec<Piece> = Vec::new();
    for (index, segment) in record.children(0)?.iter().enumerate() {
        if !segment.is(IfcType::IfcCompositeCurveSegment) {
            return Err(segment.unsupported());
        }
        let mut next = curve(&segment.child(2)?)?;
        if !segment.flag(1) {
            next = next.reversed();
        }
        if let Some(mut last) = pieces.last().map(|piece| piece.at(1.0)) {
            let widest = record.source.millimetres(SEGMENT_GAP.0).max(SEGMENT_GAP.1 * next.length());
            let (start, end) = (next.at(0.0), next.at(next.end()));
            let gap = |from: DVec3| from.distance(start).min(from.distance(end));
            if index == 1 && gap(last) > widest && gap(pieces[0].at(0.0)) <= widest {
                last = pieces[0].at(0.0);
                pieces = Curve { pieces, start: 0.0 }.reversed().pieces;
            }
            if gap(last) > widest {
                record.source.doubt("a gap between the segments of a curve was bridged");
                pieces.push(Piece { span: 0.0, ..Piece::line(last, start) });
            } else if last.distance(end) < 0.5 * last.distance(start) && !next.is_closed() {
                next = next.reversed();
            }
        }
        record.source.spend(next.pieces.len())?;
        pieces.extend(next.pieces);
    }
    Ok(pieces)
}

fn trimmed(record: &Record) -> Built<Curve> {
    let basis = curve(&record.child(0)?)?;
    let place = |index: usize| {
        let parameter = record.list(index)?.iter().find_map(AttributeValue::as_float);
        match (parameter, record.points(index)?.first()) {
            (Some(parameter), None) => Ok(basis.place(parameter)),
            (Some(parameter), _) if record.entity.get_enum(4) == Some("PARAMETER") => Ok(basis.place(parameter)),
            (_, Some(&point)) => Ok(basis.nearest(point)),
            (None, None) => Err(record.fault("is trimmed by neither a point nor a parameter")),
        }
    };
    record.source.spend(basis.pieces.len())?;
    Ok(basis.between(place(1)?, place(2)?, record.flag(3)))
}

/// The path of a sweep, from the attribute that holds it and the first of the two that trim it.
pub(super) fn directrix(solid: &Record, path: usize, trims: usize) -> Built<Curve> {
    let record = solid.child(path)?;
    let mut curve = curve(&record)?;
    let is_length =
        |value: &AttributeValue| matches!(value, AttributeValue::Typed { name, .. } if name.contains("LENGTH"));
    let by_length = [trims, trims + 1].iter().any(|&index| solid.entity.get(index).is_some_and(is_length));
    if by_length {
        curve.start = 0.0;
        curve.pieces.iter_mut().for_each(|piece| piece.span = piece.length());
    }
    let [from, to] = [trims, trims + 1].map(|index| solid.optional(index).map(|parameter| curve.place(parameter)));
    let (from, to) = (from.unwrap_or(0.0), to.unwrap_or(curve.end()));
    let is_bounded = !record.is(IfcType::IfcLine) && !record.is(IfcType::IfcConic);
    let [from, to] = [from, to].map(|place| if is_bounded { place.clamp(0.0, curve.end()) } else { place });
    let part = curve.between(from, to, true);
    if !is_bounded {
        return Ok(part);
    }
    // The parameter of a trimmed curve may also be counted as that of its basis.
    let (start, end) = (solid.optional(trims), solid.optional(trims + 1));
    let range = start.zip(end).map_or(0.0, |(start, end)| (end - start).abs());
    let span: f64 = curve.pieces.iter().map(|piece| piece.span).sum();
    if part.length() > WHOLE_SWEEP * curve.length() || record.is(IfcType::IfcTrimmedCurve) && range > WHOLE_SWEEP * span
    {
        return Ok(curve);
    }
    if by_length || record.is(IfcType::IfcPolyline) || record.is(IfcType::IfcBSplineCurve) {
        return Ok(part);
    }
    solid.source.doubt("a sweep's path is trimmed by a parameter that exporters count differently");
    let is_unit_range = (start, end) == (Some(0.0), Some(1.0)) && !record.is(IfcType::IfcCompositeCurve);
    Ok(if is_unit_range { curve } else { part })
}
