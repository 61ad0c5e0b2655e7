//! How a section stands at each point of a trace.
//!
//! It is carried along without twisting (a rotation-minimizing frame), then turned to meet each inclination, evenly
//! between them. At a corner it lies in the mitre.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec2, DVec3};

use super::curve::share_along;
use super::path::Path;
use crate::error::Result;
use crate::io::ocx::limits::{check_points, flaw};
use crate::margins::readers::ocx::{BACK_TO_FRONT, LEAST_TWIST, SAME, SHARPEST_MITRE, TWIST_STEP, WEB_ACROSS};
use crate::work::Task;

/// The directions of a section's web and flange at a point near the trace.
pub struct Inclination {
    pub position: DVec3,
    pub web: DVec3,
    pub flange: Option<DVec3>,
}

/// A place where the section is laid down.
#[derive(Clone, Copy)]
pub struct Station {
    pub point: DVec3,
    pub flange: DVec3,
    pub web: DVec3,
    /// The direction of the chord that leaves it, or at the end of the one that arrives.
    pub tangent: DVec3,
}

impl Station {
    /// Where a point of the section is, whose x runs along the flange and y along the web.
    pub fn place(&self, point: DVec2) -> DVec3 {
        self.point + self.flange * point.x + self.web * point.y
    }
}

/// At least two stations.
#[derive(Clone)]
pub struct Spine {
    pub stations: Vec<Station>,
    pub closed: bool,
    /// Whether flange, web and tangent are left-handed.
    pub mirrored: bool,
}

impl Spine {
    /// Without inclinations, the section stands any way about the trace.
    pub fn new(trace: &[DVec3], inclinations: &[Inclination], task: &Task) -> Result<Self> {
        let path = Path::new(trace, SAME).ok_or_else(|| flaw("its trace has no length"))?;
        let (chords, closed) = (path.chords(), path.is_closed());
        let mut carried = vec![path.tangent(0).any_orthonormal_vector()];
        for chord in 1..chords {
            let turned = DQuat::from_rotation_arc(path.tangent(chord - 1), path.tangent(chord)) * carried[chord - 1];
            carried.push(turned.reject_from_normalized(path.tangent(chord)).normalize_or_zero());
        }
        let (twists, mirrored) = twists(&path, &carried, inclinations, task)?;
        let station = |distance: f64, chord: usize, before: DVec3| {
            let tangent = path.tangent(chord);
            if before.dot(tangent) < SHARPEST_MITRE {
                return Err(flaw("its trace turns back on itself"));
            }
            let (sin, cos) = twist_at(&twists, distance).sin_cos();
            let web = carried[chord] * cos + tangent.cross(carried[chord]) * sin;
            let flange = if mirrored { tangent.cross(web) } else { web.cross(tangent) };
            let mitred = |side: DVec3| side - tangent * side.dot(before) / (1.0 + tangent.dot(before));
            Ok(Station { point: path.at(distance), flange: mitred(flange), web: mitred(web), tangent })
        };
        let (mut stations, mut between) = (Vec::new(), twist_steps(&twists)?.into_iter().peekable());
        for (chord, &[start, end]) in path.distances.array_windows().enumerate() {
            let before = if closed { (chord + chords - 1) % chords } else { chord.saturating_sub(1) };
            stations.push(station(start, chord, path.tangent(before))?);
            let mut last = start;
            while let Some(distance) = between.next_if(|&distance| distance < end - SAME) {
                if distance > last + SAME {
                    stations.push(station(distance, chord, path.tangent(chord))?);
                    last = distance;
                }
            }
        }
        stations.push(if closed { stations[0] } else { station(path.length(), chords - 1, path.tangent(chords - 1))? });
        Ok(Self { stations, closed, mirrored })
    }

    /// The spine that runs through a point of the section.
    pub fn moved(mut self, offset: DVec2) -> Self {
        self.stations.iter_mut().for_each(|station| station.point = station.place(offset));
        self
    }

    /// The section as it stands where the trace is nearest to a point, square to the trace.
    pub fn station_near(&self, point: DVec3) -> Station {
        let on = |&[from, to]: &[Station; 2]| {
            let share = share_along(point, from.point, to.point);
            let square = |a: DVec3, b| a.lerp(b, share).reject_from_normalized(from.tangent).normalize_or_zero();
            let (flange, web) = (square(from.flange, to.flange), square(from.web, to.web));
            Station { point: from.point.lerp(to.point, share), flange, web, tangent: from.tangent }
        };
        let stations = self.stations.array_windows().map(on);
        stations.min_by(|a, b| a.point.distance(point).total_cmp(&b.point.distance(point))).unwrap_or(self.stations[0])
    }

    /// The first and the last station, with tangents that point away from the trace.
    pub fn ends(&self) -> [Station; 2] {
        [Station { tangent: -self.stations[0].tangent, ..self.stations[0] }, self.stations[self.stations.len() - 1]]
    }
}

/// For each inclination in order, how far along it is and how far it is turned from the carried frame; and whether
/// most of the flanges are on the left-handed side.
fn twists(path: &Path, carried: &[DVec3], inclinations: &[Inclination], task: &Task) -> Result<(Vec<DVec2>, bool)> {
    let (mut twists, mut handedness) = (Vec::new(), 0.0);
    for Inclination { position, web, flange } in inclinations {
        task.check()?;
        let distance = path.locate(*position, f64::MIN..=f64::MAX).clamp(0.0, path.length());
        let (tangent, start) = (path.tangent(path.chord_at(distance)), carried[path.chord_at(distance)]);
        let across = DVec2::new(web.dot(start), web.dot(tangent.cross(start)));
        if across.length() > WEB_ACROSS {
            twists.push(DVec2::new(distance, across.to_angle()));
            handedness += flange.map_or(0.0, |flange| web.cross(tangent).dot(flange));
        }
    }
    if twists.is_empty() && !inclinations.is_empty() {
        return Err(flaw("its web points along its trace"));
    }
    twists.sort_by(|a, b| a.x.total_cmp(&b.x));
    unwind(&mut twists);
    if twists.iter().all(|twist| (twist.y - twists[0].y).abs() < LEAST_TWIST) {
        twists.truncate(1);
    }
    Ok((twists, handedness < 0.0))
}

/// Makes each twist follow from the one before by the shortest turn. About half a turn is no twist, but an inclination
/// that was written back to front, and the side that most of them give is taken.
fn unwind(twists: &mut [DVec2]) {
    let mut reversed = 0;
    for index in 1..twists.len() {
        let step = twists[index].y - twists[index - 1].y;
        let step = step - (step / TAU).round() * TAU;
        let back_to_front = step.abs() > BACK_TO_FRONT;
        twists[index].y = twists[index - 1].y + if back_to_front { step - PI.copysign(step) } else { step };
        reversed += usize::from(back_to_front);
    }
    if 2 * reversed > twists.len() {
        twists.iter_mut().for_each(|twist| twist.y += PI);
    }
}

fn twist_at(twists: &[DVec2], distance: f64) -> f64 {
    match twists.split_at(twists.partition_point(|twist| twist.x <= distance)) {
        ([.., a], [b, ..]) => a.y + (b.y - a.y) * (distance - a.x) / (b.x - a.x),
        ([.., only], []) | ([], [only, ..]) => only.y,
        ([], []) => 0.0,
    }
}

/// The rising distances at which a twisted bar needs stations.
fn twist_steps(twists: &[DVec2]) -> Result<Vec<f64>> {
    let mut distances = Vec::new();
    for &[a, b] in twists.array_windows() {
        let steps = ((b.y - a.y).abs() / TWIST_STEP).ceil().max(1.0);
        distances.extend((0..=steps as usize).map(|step| a.x + (b.x - a.x) * step as f64 / steps));
        check_points(distances.len())?;
    }
    Ok(distances)
}
