//! Solids that a profile makes along a path or about an axis, and those that taper from one profile to another.

use std::f64::consts::TAU;

use glam::{DAffine3, DQuat, DVec2, DVec3};
use ifc_lite_core::IfcType;

use super::curve::Curve;
use super::curves::directrix;
use super::draft::Draft;
use super::piece::Fineness;
use super::profile::{Region, regions, regions_by_angle};
use super::section::ellipse;
use super::source::Record;
use super::stations::runs;
use super::surface::Surface;
use crate::geometry::edges;
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::{PAST_AXIS, SAME, TWISTED_SIDE, WHOLE_SWEEP};

/// The sections along a taper whose sides are twisted.
const TWISTED_STEPS: usize = 16;

pub(super) fn disk(record: &Record) -> Built<Draft> {
    let (outer, inner) = (record.positive(1)?, record.positive(2).ok());
    if inner.is_some_and(|inner| inner >= outer) {
        return Err(record.fault("has an inner radius that is not below its outer one"));
    }
    let circles: Vec<_> = [outer].into_iter().chain(inner).map(|radius| ellipse(radius, radius)).collect();
    let region = Region::within(&circles, &Fineness::new(record.source), record.source)?;
    let mut path = directrix(record, 0, 3)?;
    if let Ok(radius) = record.positive(5) {
        let (corners, closed) = (path.points(&Fineness::new(record.source), record.source)?, path.is_closed());
        let corners: Vec<_> = corners.iter().skip(closed.into()).map(|&corner| (corner, radius)).collect();
        path = Curve::rounded(&corners, closed).unwrap_or(path);
    }
    along(&[region.ok_or_else(|| record.fault("encloses no area"))?], &path, |_| None, record)
}

/// A profile whose x axis follows a fixed direction or the normal of a surface.
pub(super) fn area(record: &Record) -> Built<Draft> {
    let (regions, path) = (regions(&record.child(0)?)?, directrix(record, 2, 3)?);
    let solid = if record.is(IfcType::IfcFixedReferenceSweptAreaSolid) {
        let reference = record.direction(5)?;
        along(&regions, &path, |_| reference, record)?
    } else {
        let surface = Surface::read(&record.child(5)?)?;
        let normal = |point| surface.normal(surface.locate(point, None, record.source).ok()?.0);
        along(&regions, &path, normal, record)?
    };
    Ok(solid.placed(record.frame(1)?))
}

fn along(
    regions: &[Region],
    path: &Curve,
    reference: impl Fn(DVec3) -> Option<DVec3>,
    record: &Record,
) -> Built<Draft> {
    let (source, mut solid) = (record.source, Draft::default());
    let corners: Vec<_> = regions.iter().flat_map(Region::corners).collect();
    for mut run in runs(&path.nodes(&Fineness::new(source), source)?, reference, record)? {
        run.unfold(&corners, source)?;
        for region in regions {
            let rings = run.stations.iter().map(|at| region.corners().map(|corner| at.place(corner)).collect());
            solid.add(Draft::loft(region, rings.collect(), run.closed));
        }
    }
    Ok(solid)
}

pub(super) fn revolution(record: &Record) -> Built<Draft> {
    let (source, angle) = (record.source, record.number(3)? * record.source.file.radians);
    if !(1e-9..1.001 * TAU).contains(&angle.abs()) {
        return Err(record.fault("has an angle of nothing, or of more than a turn"));
    }
    let (axis, is_tapered) = (record.child(2).and(record.frame(2))?, record.is(IfcType::IfcRevolvedAreaSolidTapered));
    let closed = angle.abs() > WHOLE_SWEEP * TAU && !is_tapered;
    let angle = if closed { TAU } else { angle };
    let pairs = match is_tapered {
        true => matched(record)?,
        false => regions(&record.child(0)?)?.into_iter().map(|region| [region.clone(), region]).collect(),
    };
    let arm = |corner: DVec2| (corner.extend(0.0) - axis.translation).reject_from_normalized(axis.z_axis);
    let mut solid = Draft::default();
    for pair in &pairs {
        let radius = pair.iter().flat_map(Region::corners).map(|corner| arm(corner).length()).fold(0.0, f64::max);
        let side = |corner| arm(corner).dot(axis.z_axis.cross(DVec3::Z));
        let reaches = |sign: f64| pair[0].corners().any(|corner| sign * side(corner) > PAST_AXIS * radius);
        if reaches(1.0) && reaches(-1.0) {
            source.doubt("a revolved profile crosses its axis, so the solid folds into itself");
        }
        let steps = Fineness::new(source).chords(radius, angle.abs());
        // A corner on the axis stays exactly where it is.
        let place = |corner: DVec2, share: f64| match arm(corner) {
            arm if arm.length() < source.millimetres(SAME) => corner.extend(0.0),
            arm => corner.extend(0.0) - arm + DQuat::from_axis_angle(axis.z_axis, angle * share) * arm,
        };
        solid.add(blend(pair, steps, closed, place, record)?);
    }
    Ok(solid.placed(record.frame(1)?))
}

pub(super) fn taper(record: &Record) -> Built<Draft> {
    let rise = record.direction(2)?.unwrap_or(DVec3::Z) * record.positive(3)?;
    let (mut solid, frame): (_, DAffine3) = (Draft::default(), record.frame(1)?);
    for pair @ [start, end] in &matched(record)? {
        let mut sides = start.0.iter().zip(&end.0).flat_map(|(start, end)| edges(start).zip(edges(end)));
        let is_twisted = sides.any(|((a, b), (c, d))| (b - a).angle_to(d - c).abs() > TWISTED_SIDE);
        let steps = if is_twisted { TWISTED_STEPS } else { 1 };
        solid.add(blend(pair, steps, false, |corner, share| corner.extend(0.0) + rise * share, record)?);
    }
    Ok(solid.placed(frame))
}

/// The solid of a region that changes evenly into another, where `place` puts a corner at each share of the way.
fn blend(
    [start, end]: &[Region; 2],
    steps: usize,
    closed: bool,
    place: impl Fn(DVec2, f64) -> DVec3,
    record: &Record,
) -> Built<Draft> {
    record.source.spend(start.corners().count() * (steps + 1))?;
    let ring = |share| start.corners().zip(end.corners()).map(|(a, b)| place(a + (b - a) * share, share)).collect();
    let rings = (0..steps + usize::from(!closed)).map(|step| ring(step as f64 / steps as f64));
    Ok(Draft::loft(start, rings.collect(), closed))
}

/// The regions at the two ends of a taper, with as many corners in each loop.
fn matched(record: &Record) -> Built<Vec<[Region; 2]>> {
    let (starts, ends) = (regions_by_angle(&record.child(0)?)?, regions_by_angle(&record.child(4)?)?);
    if !starts.iter().map(|region| region.0.len()).eq(ends.iter().map(|region| region.0.len())) {
        return Err(record.fault("has two profiles that differ in their parts or holes"));
    }
    let mut pairs: Vec<[Region; 2]> = starts.into_iter().zip(ends).map(Into::into).collect();
    for (start, end) in pairs.iter_mut().flat_map(|[start, end]| start.0.iter_mut().zip(&mut end.0)) {
        if start.len() != end.len() {
            record.source.doubt("a taper joins two profiles of different kinds, so its sides are a guess");
            share_corners(start, end);
        }
    }
    Ok(pairs)
}

/// Gives each loop a corner wherever the other has one, by the share of the way round from their nearest corners.
fn share_corners(start: &mut Vec<DVec2>, end: &mut Vec<DVec2>) {
    let nearest = (0..end.len()).min_by(|&a, &b| end[a].distance(start[0]).total_cmp(&end[b].distance(start[0])));
    end.rotate_left(nearest.unwrap_or(0));
    let ways = [&*start, &*end].map(|corners| {
        let mut way = vec![0.0];
        (0..corners.len()).for_each(|at| way.push(way[at] + corners[at].distance(corners[(at + 1) % corners.len()])));
        way.iter().map(|come| come / way[corners.len()]).collect::<Vec<_>>()
    });
    let mut shares: Vec<f64> = ways.concat().into_iter().filter(|&share| share < 1.0 - 1e-9).collect();
    shares.sort_by(f64::total_cmp);
    shares.dedup_by(|a, b| *a - *b < 1e-9);
    for (corners, way) in [start, end].into_iter().zip(ways) {
        let at = |&share: &f64| {
            let side = way.partition_point(|&come| come <= share) - 1;
            corners[side].lerp(corners[(side + 1) % corners.len()], (share - way[side]) / (way[side + 1] - way[side]))
        };
        *corners = shares.iter().map(at).collect();
    }
}
