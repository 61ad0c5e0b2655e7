//! Stiffeners, pillars and edge reinforcements: a section, swept along a trace.
//!
//! A trace lies on the moulded surface, which may be anywhere within the plate. So a stiffener is lifted onto the
//! plate's face, and an end that meets a plate is cut to lie along it.

use glam::{DVec2, DVec3};

use super::end_cut::EndCut;
use super::{Part, Plating, Yard};
use crate::error::Result;
use crate::io::ocx::limits::{REACH, STRAIGHT, check_points, check_vertices, flaw};
use crate::io::ocx::schema::{Kind, Section, required};
use crate::io::ocx::shape::curve::closed;
use crate::io::ocx::shape::polygon::split_at_levels;
use crate::io::ocx::shape::{Draft, Inclination, Region, Solid, Spine, sweep};
use crate::io::xml::Element;
use crate::work::Job;

impl<'a> Yard<'a> {
    pub fn bar(&self, part: Part<'a>, plating: &Plating) -> Result<Solid> {
        let (document, element, job) = (self.document, part.element, self.document.job);
        if element.name == "Equipment" {
            return Err(flaw("it is equipment, whose shape OCX does not hold"));
        }
        let section = document.section(document.resolve(required(element, "SectionRef")?, Kind::Section)?)?;
        let cut = |name| element.child(name).map(|cut| EndCut::new(cut, &section, document)).transpose();
        let mut cuts = [cut("EndCutEnd1")?, cut("EndCutEnd2")?];
        let (region, inclinations) = (region(&section, &cuts, job)?, self.inclinations(element)?);
        let (traces, [low, high], mut draft) = (self.traces(element)?, section.bounds(), Draft::default());
        for (index, trace) in traces.iter().enumerate() {
            let spine = Spine::new(trace, &inclinations, job)?;
            let (offset, ends) = (self.offset(part, &section, &spine, plating)?, spine.ends());
            let cuts = [cuts[0].take(), cuts[1].take_if(|_| index + 1 == traces.len())].map(Option::unwrap_or_default);
            let middle = offset + DVec2::new(section.web[0].midpoint(section.web[1]), low.y.midpoint(high.y));
            let walls = [0, 1].map(|end| plating.abutment(ends[end], middle).filter(|_| !cuts[end].is_sloped()));
            let setback = |point: DVec2, end: usize| {
                let from_trace = ends[end].place(offset + point) - ends[end].point;
                cuts[end].setback(point)
                    + walls[end].map_or(0.0, |wall| from_trace.dot(wall) / ends[end].tangent.dot(wall))
            };
            draft.append(sweep(&region, &spine.moved(offset), |point| [setback(point, 0), setback(point, 1)], job)?);
            check_vertices(draft.vertices.len(), job)?;
        }
        self.note_omissions(element);
        draft.finish(job)
    }

    fn inclinations(&self, bar: &Element) -> Result<Vec<Inclination>> {
        let document = self.document;
        if bar.name != "Pillar" {
            required(bar, "Inclination")?;
        }
        let inclination = |given: &Element| {
            let position =
                given.child("Position").map_or(Ok(DVec3::ZERO), |position| document.coordinates(position))?;
            let flange = document.direction(given, "FlangeDirection").ok();
            Ok(Inclination { position, web: document.direction(given, "WebDirection")?, flange })
        };
        bar.children_named("Inclination").map(inclination).collect()
    }

    /// The curves of its trace line, or else those that stand in the bar itself and the edges that it reinforces.
    fn traces(&self, bar: &'a Element<'a>) -> Result<Vec<Vec<DVec3>>> {
        let document = self.document;
        let mut traces = document.chains_of(bar.children_named("TraceLine").flat_map(|line| &line.children))?;
        if traces.is_empty() {
            let mut curves: Vec<_> = bar.children.iter().filter(|child| child.name.ends_with("3D")).collect();
            for reference in bar.children.iter().filter(|child| matches!(child.name, "EdgeCurveRef" | "HoleContourRef"))
            {
                match document.resolve(reference, Kind::Edge)? {
                    hole if hole.name == "Hole2DContour" => {
                        traces.extend(document.hole(hole)?.0.iter().map(|ring| closed(ring)));
                        check_points(traces.iter().map(Vec::len).sum())?;
                    }
                    edge => curves.push(edge),
                }
            }
            traces.extend(document.chains_of(curves.into_iter())?);
        }
        if traces.is_empty() { Err(flaw("it has no TraceLine")) } else { Ok(traces) }
    }

    /// Where the section's origin is from the trace, along the flange and the web.
    fn offset(&self, part: Part, section: &Section, spine: &Spine, plating: &Plating) -> Result<DVec2> {
        let (document, element, [low, high]) = (self.document, part.element, section.bounds());
        let reference = required(element, "SectionRef")?;
        let (u, v) = (document.length(reference, "OffsetU")?, document.length(reference, "OffsetV")?);
        let given = DVec2::new(u.unwrap_or(-section.web[0]), v.unwrap_or(0.0));
        let host = |part: &Part| part.host.map(|host| host.offset);
        let own = |number: usize| part.host.is_none() || host(&self.inventory.parts[number]) == host(&part);
        Ok(match element.name {
            "Pillar" if element.child("Inclination").is_none() || (u, v) == (None, None) => -low.midpoint(high),
            "Stiffener" => match plating.seat(spine, own, document.job)? {
                // A small offset can only be the file's own way of allowing for the plate.
                Some(seat) if (given.y + low.y).abs() <= seat.thickness + REACH => given.with_y(seat.lift - low.y),
                Some(_) => given,
                None => given + DVec2::Y * document.length(element, "Offset")?.unwrap_or(0.0).abs(),
            },
            _ => given,
        })
    }

    fn note_omissions(&self, bar: &Element) {
        if bar.child("CutBy").is_some_and(|holes| !holes.children.is_empty()) {
            self.notes.add("holes in the webs of bars are not cut", bar);
        }
        if bar.children_named("Penetration").any(|penetration| penetration.child("SlotParameters").is_some()) {
            self.notes.add("slots that are given only by parameters are not cut in the plates around", bar);
        }
    }
}

/// The section's triangles, with corners wherever an end cut bends.
fn region(section: &Section, cuts: &[Option<EndCut>; 2], job: &Job) -> Result<Region> {
    let mut rings = section.rings.clone();
    for axis in [0, 1] {
        let mut levels: Vec<_> = cuts.iter().flatten().flat_map(|cut| cut.levels(axis)).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|level, before| *level - *before < STRAIGHT / 4.0);
        rings = rings.iter().map(|ring| split_at_levels(ring, axis, &levels)).collect::<Result<_>>()?;
    }
    Region::within(&rings, job)
}
