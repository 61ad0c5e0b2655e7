//! A profile of any kind as polygons.

use glam::{DAffine3, DVec2, DVec3};
use ifc_lite_core::IfcType;

use super::curve::Curve;
use super::curves::curve;
use super::piece::Fineness;
use super::section::outlines;
use super::source::{Record, Source};
use super::stations::runs;
use crate::geometry::vector_area;
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::{PROFILE_LOSS, PROFILE_TURN, SAME};

/// An outline that runs counter-clockwise, and then its holes, which run the other way. Each has three corners or more.
#[derive(Clone)]
pub(in crate::io::ifc) struct Region(pub Vec<Vec<DVec2>>);

impl Region {
    /// Holes without an area are left out.
    fn new(loops: Vec<Vec<DVec3>>, source: &Source) -> Option<Self> {
        let (mut kept, same) = (Vec::new(), source.millimetres(SAME));
        for corners in loops {
            let mut corners: Vec<DVec2> = corners.iter().map(|corner| corner.truncate()).collect();
            corners.dedup_by(|a, b| a.distance(*b) < same);
            while corners.len() > 1 && corners[0].distance(corners[corners.len() - 1]) < 10.0 * same {
                corners.pop();
            }
            match area(&corners) {
                area if area.abs() > same * same => {
                    if (area > 0.0) != kept.is_empty() {
                        corners[1..].reverse();
                    }
                    kept.push(corners);
                }
                _ if kept.is_empty() => return None,
                _ => {}
            }
        }
        Some(Self(kept))
    }

    pub(super) fn within(curves: &[Curve], fineness: &Fineness, source: &Source) -> Built<Option<Self>> {
        Ok(Self::new(curves.iter().map(|curve| curve.points(fineness, source)).collect::<Built<_>>()?, source))
    }

    fn mapped(&self, map: DAffine3, source: &Source) -> Option<Self> {
        let corners = |corners: &Vec<DVec2>| corners.iter().map(|at| map.transform_point3(at.extend(0.0))).collect();
        Self::new(self.0.iter().map(corners).collect(), source)
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = DVec2> {
        self.0.iter().flatten().copied()
    }
}

fn area(corners: &[DVec2]) -> f64 {
    vector_area(corners.iter().map(|corner| corner.extend(0.0))).z
}

/// The regions of a profile, with arcs that are fine enough for its area.
pub(super) fn regions(record: &Record) -> Built<Vec<Region>> {
    regions_at(record, &Fineness { step: PROFILE_TURN, ..Fineness::new(record.source) }, PROFILE_LOSS)
}

/// The same with chords that go by the angle alone, so that profiles of one kind have as many corners.
pub(super) fn regions_by_angle(record: &Record) -> Built<Vec<Region>> {
    regions_at(
        record,
        &Fineness { step: PROFILE_TURN, least: 9.0, sag: f64::INFINITY, loss: f64::INFINITY },
        f64::INFINITY,
    )
}

/// A region that is made roughly first, since its area says how fine its arcs have to be.
fn refined(fineness: &Fineness, loss: f64, make: impl Fn(&Fineness) -> Built<Option<Region>>) -> Built<Option<Region>> {
    let area = make(fineness)?.map_or(0.0, |rough| rough.0.iter().map(|corners| area(corners)).sum());
    if area > 0.0 { make(&Fineness { loss: loss * area, ..*fineness }) } else { Ok(None) }
}

fn regions_at(record: &Record, fineness: &Fineness, loss: f64) -> Built<Vec<Region>> {
    use IfcType::*;
    let (source, empty) = (record.source, || record.fault("encloses no area"));
    let region = match record.entity.ifc_type {
        IfcArbitraryClosedProfileDef | IfcArbitraryProfileDefWithVoids => {
            let curves = [vec![record.child(2)?], record.children(3)?].concat();
            let curves = curves.iter().map(curve).collect::<Built<Vec<_>>>()?;
            refined(fineness, loss, |fineness| Region::within(&curves, fineness, source))?
        }
        IfcCenterLineProfileDef => refined(fineness, loss, |fineness| strip(record, fineness))?,
        IfcCompositeProfileDef => {
            let parts = record.children(2)?.into_iter().map(|part| regions_at(&part, fineness, loss));
            return Ok(parts.collect::<Built<Vec<_>>>()?.concat());
        }
        IfcDerivedProfileDef | IfcMirroredProfileDef => {
            let mirror = DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0));
            let map = if record.is(IfcMirroredProfileDef) { mirror } else { operator(&record.child(3)?)? };
            let parents = regions_at(&record.child(2)?, fineness, loss)?;
            source.spend(parents.iter().flat_map(Region::corners).count())?;
            return parents.iter().map(|parent| parent.mapped(map, source).ok_or_else(empty)).collect();
        }
        _ => {
            let (curves, frame) = (outlines(record)?, record.frame(2)?);
            let region = refined(fineness, loss, |fineness| Region::within(&curves, fineness, source))?;
            region.and_then(|region| region.mapped(frame, source))
        }
    };
    Ok(vec![region.ok_or_else(empty)?])
}

/// A transformation in the plane. Its second axis only says whether it mirrors.
fn operator(record: &Record) -> Built<DAffine3> {
    let (first, second) = (record.direction(0)?, record.direction(1)?);
    let x = first.or(second.map(|y| y.cross(DVec3::Z))).unwrap_or(DVec3::X);
    let y = DVec3::Z.cross(x) * second.map_or(1.0, |y| x.cross(y).z.signum());
    let scale = record.optional(3).unwrap_or(1.0);
    Ok(DAffine3::from_cols(x * scale, y * record.optional(4).unwrap_or(scale), DVec3::Z, record.point(2)?))
}

/// A centre line with a thickness, mitred at its corners.
fn strip(record: &Record, fineness: &Fineness) -> Built<Option<Region>> {
    let (nodes, half) = (curve(&record.child(2)?)?.nodes(fineness, record.source)?, record.positive(3)? / 2.0);
    let Some(mut run) = runs(&nodes, |_| Some(DVec3::Z), record)?.pop() else { return Ok(None) };
    run.unfold(&[DVec2::Y * half, DVec2::Y * -half], record.source)?;
    let side = |offset: f64| -> Vec<_> { run.stations.iter().map(|at| at.place(DVec2::Y * offset)).collect() };
    let mut sides = vec![side(half), side(-half)];
    if run.closed {
        let size = |side: &Vec<DVec3>| vector_area(side.iter().copied()).length();
        sides.sort_by(|a, b| size(b).total_cmp(&size(a)));
    } else {
        sides[1].reverse();
        sides = vec![sides.concat()];
    }
    Ok(Region::new(sides, record.source))
}
