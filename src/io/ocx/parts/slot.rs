//! Slots that are given by parameters: where a bar passes through a plate.
//!
//! A slot is drawn in the bar's section, with x along the flange and y up from the foot, and is punched along the trace.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DVec2, DVec3};

use super::{Part, Plating, Yard};
use crate::error::Result;
use crate::io::ocx::limits::{flaw, flawed};
use crate::io::ocx::schema::{Document, Kind, Section, flag};
use crate::io::ocx::shape::curve::bounds;
use crate::io::ocx::shape::polygon::{arc, rounded};
use crate::io::ocx::shape::sheet::Hole;
use crate::io::ocx::shape::{Spine, Station};
use crate::io::reading::Reading;
use crate::io::xml::Element;
use crate::margins::readers::ocx::{SAME, STRAIGHT, THICKEST, TURN};

pub struct Slot {
    pub hole: Hole,
    /// The numbers of the plates that it is cut in.
    pub plates: Vec<usize>,
}

impl<'a> Yard<'a> {
    /// The slots for a bar, which lies along `runs`: spines, each with the offset of the section from it.
    pub(super) fn slots(
        &self,
        part: Part<'a>,
        section: &Section,
        runs: &[(Spine, DVec2)],
        plating: &Plating,
        reading: &Reading,
    ) -> Result<Vec<Slot>> {
        let mut slots = Vec::new();
        for penetration in part.element.children_named("Penetration") {
            self.document.task.check()?;
            match flawed(self.slot(part, penetration, section, runs, plating))? {
                Ok(Some(slot)) => reading.hold(slot.hole.bytes()).map(|()| slots.push(slot))?,
                Ok(None) => {}
                Err(why) => self.notes.add(format_args!("a slot is not cut, since {why}; it is for"), part.element),
            }
        }
        Ok(slots)
    }

    /// Nothing, if the penetration has no parameters, or its plate is open there already.
    fn slot(
        &self,
        part: Part<'a>,
        penetration: &'a Element<'a>,
        section: &Section,
        runs: &[(Spine, DVec2)],
        plating: &Plating,
    ) -> Result<Option<Slot>> {
        let Some(parameters) = penetration.child("SlotParameters") else { return Ok(None) };
        let is_tight = penetration.attribute("tightness").is_some_and(|kind| matches!(kind, "WaterTight" | "GasTight"));
        if is_tight && parameters.child("LugPlateRef").is_none() {
            return Err(flaw("it is tight, and names no collar to close it"));
        }
        let (point, [low, high]) = (self.document.point(penetration, "Point3D")?, section.bounds());
        let places = runs.iter().map(|(spine, offset)| (spine.station_near(point), offset + DVec2::Y * low.y));
        let nearest = places.min_by(|a, b| a.0.point.distance(point).total_cmp(&b.0.point.distance(point)));
        let Some((station, offset)) = nearest else { return Ok(None) };

        let mut ring = outline(parameters, section, self.document)?;
        ring.iter_mut().for_each(|corner| *corner += offset);
        let below = [ring[ring.len() - 1].x, ring[0].x].map(|x| DVec2::new(x, self.floor(part, station, x, plating)));
        ring.extend(below.iter().filter(|corner| corner.y < offset.y - STRAIGHT));
        let ring: Vec<_> = ring.into_iter().map(|corner| station.place(corner)).collect();

        let middle =
            station.place(offset + DVec2::new(section.web[0].midpoint(section.web[1]), (high.y - low.y) / 2.0));
        let range = THICKEST + 2.0 * middle.distance(station.point);
        let hits = plating.structure.crossings(middle, station.tangent, range);
        let mut hits: Vec<_> = hits.filter(|hit| !self.is_lug(hit.0, parameters)).collect();
        hits.sort_by(|a, b| a.1.distance.abs().total_cmp(&b.1.distance.abs()));
        let [from, to] = bounds(ring.iter().copied());
        let along = station.tangent.abs() * range + SAME;
        let mut plates: Vec<_> = plating.structure.touching([from - along, to + along]).map(|near| near.0).collect();
        plates.sort_unstable();
        plates.dedup();

        let plate = self.pierced(penetration, &plates)?.or(hits.first().map(|hit| hit.0));
        let plate = plate.ok_or_else(|| flaw("the bar passes through no plate there"))?;
        // A slot may lie across a seam.
        let panel = |number: usize| self.inventory.parts[number].piece_of().map(|panel| panel.offset);
        let is_beside =
            |other: usize| panel(plate).is_some() && panel(other) == panel(plate) && !self.is_lug(other, parameters);
        plates.retain(|&other| other == plate || is_beside(other));
        let is_closed = hits.iter().any(|hit| plates.contains(&hit.0));
        Ok(is_closed.then(|| Slot { hole: Hole::new(ring, Some(station.tangent)), plates }))
    }

    /// The y down to which a slot is cut at an x, both from the trace: to the moulded surface, and into the bar's plate.
    fn floor(&self, part: Part, station: Station, x: f64, plating: &Plating) -> f64 {
        let ground = |point: DVec3| plating.ground(point, station.web, |plate| self.inventory.is_host(plate, part));
        let Some(at_trace) = ground(station.point) else { return 0.0 };
        let lift = ground(station.place(DVec2::X * x)).map_or(at_trace.lift, |here| here.lift);
        lift - at_trace.lift.max(at_trace.thickness / 2.0)
    }

    /// The plate that a penetration names, of those with these numbers. Nothing, if it names none.
    fn pierced(&self, penetration: &'a Element<'a>, near: &[usize]) -> Result<Option<usize>> {
        let Some(reference) = penetration.children.iter().find(|child| child.name.ends_with("Ref")) else {
            return Ok(None);
        };
        let target =
            self.document.resolve(reference, Kind::Part).or_else(|_| self.document.resolve(reference, Kind::Panel))?;
        let is_target = |number: &&usize| {
            let part = self.inventory.parts[**number];
            [part.element].into_iter().chain(part.piece_of()).any(|element| element.offset == target.offset)
        };
        near.iter()
            .find(is_target)
            .map(|&plate| Some(plate))
            .ok_or_else(|| flaw("what it names is no plate that is there"))
    }

    /// Whether a plate is a lug or a collar, which covers a slot and is not cut by it.
    fn is_lug(&self, plate: usize, parameters: &'a Element<'a>) -> bool {
        let element = self.inventory.parts[plate].element;
        let function = element.attribute("functionType").unwrap_or_default().to_ascii_lowercase();
        let lugs = parameters.children_named("LugPlateRef");
        ["lug", "collar"].iter().any(|word| function.contains(word))
            || lugs
                .filter_map(|lug| self.document.resolve(lug, Kind::Part).ok())
                .any(|lug| lug.offset == element.offset)
    }
}

/// A slot's edge, from the foot behind the web, over the top, to the foot on the flange's side.
fn outline(parameters: &Element, section: &Section, document: &Document) -> Result<Vec<DVec2>> {
    let (height, width) = (document.size(parameters, "Height")?, document.size(parameters, "Width")?);
    let upper = document.positive(parameters, "UpperRadius")?.unwrap_or(0.0).min(width / 2.0).min(height);
    let lower = document.positive(parameters, "LowerRadius")?.unwrap_or(0.0).min(height / 2.0);
    let (welded, kind) = (document.positive(parameters, "ConnectionLength")?, parameters.attribute("slotType"));
    let ([back, face], [low, high]) = (section.web, section.bounds());
    let is_slit = kind == Some("Slit");
    let is_direct = is_slit || welded.is_some() || kind == Some("Direct");
    let is_symmetric = is_slit || parameters.attribute("asymmetric").is_some() && !flag(parameters, "asymmetric");
    let left = match welded {
        _ if is_symmetric => (back + face - width) / 2.0,
        Some(_) => back - upper,
        None if is_direct => back,
        None => (low.x + high.x - width) / 2.0,
    };
    let weld_top = welded.map_or(high.y - low.y, |length| lower + length).max(lower).min(height);

    // One side, upward. Where it is welded, the plate reaches from that side to the web, above a scallop.
    let side = |edge: f64, web: Option<f64>, way: f64| {
        let Some(web) = web else { return vec![(DVec2::new(edge, 0.0), 0.0), (DVec2::new(edge, height), upper)] };
        let scallop = arc(DVec2::new(web, 0.0), lower, if way < 0.0 { PI } else { 0.0 }, way * FRAC_PI_2, TURN);
        let mut corners: Vec<_> = scallop.map(|corner| (corner, 0.0)).collect();
        let (depth, head) = ((edge - web) * way, height - weld_top);
        if depth > SAME && head > SAME {
            let radius = upper.min(head / 2.0);
            let relief = [(web, weld_top, 0.0), (edge, weld_top, radius.min(depth)), (edge, height, radius)];
            corners.extend(relief.map(|(x, y, radius)| (DVec2::new(x, y), radius)));
        } else {
            corners.push((DVec2::new(web, height), upper.min(head)));
        }
        corners
    };
    let mut corners = side(left, is_direct.then_some(back), -1.0);
    corners.extend(side(left + width, is_slit.then_some(face), 1.0).into_iter().rev());
    corners.dedup_by(|corner, before| corner.0.distance(before.0) < STRAIGHT);
    let mut ring = rounded(&corners, TURN);
    ring.dedup_by(|corner, before| corner.distance(*before) < STRAIGHT);
    Ok(ring)
}
