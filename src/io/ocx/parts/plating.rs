//! The plates that have been built, as what bars stand on and end against.

use glam::{DVec2, DVec3};

use super::plate::Plate;
use crate::error::Result;
use crate::io::ocx::shape::{Spine, Station, Structure};
use crate::margins::readers::ocx::{JOINT_GAP, LEAST_SEATED, SEAT_STEP, SHALLOWEST, THICKEST};
use crate::work::Task;

const MOST_STEPS: f64 = 100.0;

/// Plates under the numbers of their parts.
pub struct Plating<'a> {
    plates: &'a [Option<Plate>],
    pub(super) structure: Structure<'a>,
}

/// What a stiffener stands on.
pub struct Seat {
    /// How far along the web the plates' face is from the trace, where that is least.
    pub lift: f64,
    /// That of the thickest plate.
    pub thickness: f64,
}

/// A plate's face at one place.
pub struct Ground {
    /// How far along the web it is.
    pub lift: f64,
    pub thickness: f64,
    pub normal: DVec3,
}

impl<'a> Plating<'a> {
    pub fn new(plates: &'a [Option<Plate>]) -> Self {
        Self { plates, structure: Structure::new(plates.iter().map(|plate| Some(&plate.as_ref()?.solid)).collect()) }
    }

    fn thickness(&self, number: usize) -> f64 {
        self.plates[number].as_ref().map_or(0.0, |plate| plate.thickness)
    }

    /// The normal of the plate that an end meets, if there is one within `widest`. `middle` is a point of the section.
    pub(super) fn abutment(&self, end: Station, middle: DVec2, widest: f64) -> Option<DVec3> {
        let hits = self.structure.crossings(end.place(middle), end.tangent, THICKEST + middle.length() / SHALLOWEST);
        let met = hits.filter(|&(number, hit, normal)| {
            let gap = (end.point - hit.point).dot(normal);
            normal.dot(end.tangent) < -SHALLOWEST && (-self.thickness(number) - JOINT_GAP..=widest).contains(&gap)
        });
        met.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)).map(|(.., normal)| normal)
    }

    /// The nearest face that a web from a point stands on, of the plates whose numbers `own` accepts.
    pub(super) fn ground(&self, point: DVec3, web: DVec3, own: impl Fn(usize) -> bool) -> Option<Ground> {
        let hits = self.structure.crossings(point, web, THICKEST);
        let faces = hits.filter(|&(number, _, normal)| own(number) && normal.dot(web) > SHALLOWEST);
        let (number, hit, normal) = faces.min_by(|a, b| a.1.distance.abs().total_cmp(&b.1.distance.abs()))?;
        Some(Ground { lift: hit.distance, thickness: self.thickness(number), normal })
    }

    /// The seat under a trace, on the plates whose numbers `own` accepts.
    pub(super) fn seat(&self, spine: &Spine, own: impl Fn(usize) -> bool, task: &Task) -> Result<Option<Seat>> {
        let (mut seat, mut tried, mut found) = (Seat { lift: f64::MAX, thickness: 0.0 }, 0.0, 0.0);
        for &[from, to] in spine.stations.array_windows() {
            let steps = (from.point.distance(to.point) / SEAT_STEP).ceil().clamp(1.0, MOST_STEPS);
            for share in (0..steps as usize).map(|step| (step as f64 + 0.5) / steps) {
                task.check()?;
                let web = from.web.lerp(to.web, share).reject_from_normalized(from.tangent).normalize_or_zero();
                if let Some(Ground { lift, thickness, .. }) = self.ground(from.point.lerp(to.point, share), web, &own) {
                    seat = Seat { lift: seat.lift.min(lift), thickness: seat.thickness.max(thickness) };
                    found += 1.0;
                }
            }
            tried += steps;
        }
        Ok((found >= LEAST_SEATED * tried).then_some(seat))
    }
}
