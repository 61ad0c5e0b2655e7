//! Stiffeners, pillars and edge reinforcements: a section, swept along a trace.
//!
//! A trace lies on the moulded surface, which may be anywhere within the plate. So a stiffener is lifted onto the
//! plate's face, and an end that meets a plate is cut to lie along it.

use glam::DVec2;

use super::end_cut::EndCut;
use super::slot::Slot;
use super::{Part, Plating, Yard};
use crate::error::Result;
use crate::io::ocx::limits::{check_vertices, flaw, flawed};
use crate::io::ocx::schema::{Kind, Section, required};
use crate::io::ocx::shape::polygon::split_at_levels;
use crate::io::ocx::shape::sheet::Hole;
use crate::io::ocx::shape::{Draft, Mesher, Region, Solid, Spine, Web, sweep};
use crate::io::reading::Reading;
use crate::io::xml::Element;
use crate::margins::readers::ocx::{JOINT_GAP, SAG, STRAIGHT};
use crate::work::Task;

pub struct Bar {
    pub solid: Solid,
    pub slots: Vec<Slot>,
}

impl<'a> Yard<'a> {
    pub fn bar(&self, part: Part<'a>, plating: &Plating, reading: &Reading) -> Result<Bar> {
        let (document, element, task) = (self.document, part.element, self.document.task);
        if element.name == "Equipment" {
            return Err(flaw("it is equipment, whose shape OCX does not hold"));
        }
        let section = document.section(document.resolve(required(element, "SectionRef")?, Kind::Section)?)?;
        let cut = |name| element.child(name).map(|cut| EndCut::new(cut, &section, document)).transpose();
        let (mut cuts, holes) = ([cut("EndCutEnd1")?, cut("EndCutEnd2")?], self.holes_in(element, reading)?);
        let holes: Vec<_> = holes.iter().map(|(_, hole)| hole).collect();
        let span = section.web_span().filter(|_| !holes.is_empty());
        let (region, inclinations) = (region(&section, &cuts, span, task)?, self.inclinations(part, plating)?);
        let (traces, [low, high]) = (self.traces(element)?, section.bounds());
        let (mut draft, mut runs, mut uncut) = (Draft::default(), Vec::new(), None);
        for (index, trace) in traces.iter().enumerate() {
            let spine = Spine::new(trace, &inclinations, task)?;
            let (offset, ends) = (self.offset(part, &section, &spine, plating)?, spine.ends());
            let cuts = [cuts[0].take(), cuts[1].take_if(|_| index + 1 == traces.len())].map(Option::unwrap_or_default);
            let middle = offset + DVec2::new(section.web[0].midpoint(section.web[1]), low.y.midpoint(high.y));
            let wall = |end: usize| plating.abutment(ends[end], middle, self.gap.max(JOINT_GAP));
            let walls = [0, 1].map(|end| wall(end).filter(|_| !cuts[end].is_sloped()));
            let setback = |point: DVec2, end: usize| {
                let from_trace = ends[end].place(offset + point) - ends[end].point;
                cuts[end].setback(point)
                    + walls[end].map_or(0.0, |wall| from_trace.dot(wall) / ends[end].tangent.dot(wall))
            };
            let (setbacks, moved) = (|point| [setback(point, 0), setback(point, 1)], spine.clone().moved(offset));
            let pierce = |span| Web::new(&moved, section.web, span)?.pierce(&region, setbacks, &holes, task);
            match flawed(span.map(pierce).transpose())?.inspect_err(|why| uncut = Some(why.clone())) {
                Ok(Some(pierced)) => {
                    if pierced.reaches_flange {
                        self.notes.add("a hole reaches a flange or a bulb, and is cut in the web alone", element);
                    }
                    draft.append(pierced.draft);
                }
                _ => draft.append(sweep(&region, &moved, setbacks, task)?),
            }
            check_vertices(draft.vertices.len(), task)?;
            runs.push((spine, offset));
        }
        let solid = draft.finish(task)?;
        self.check_web(element, &holes, span.map_or(Some("its section has no flat web"), |_| uncut.as_deref()));
        self.check_footing(part, &solid, plating)?;
        Ok(Bar { solid, slots: self.slots(part, &section, &runs, plating, reading)? })
    }

    /// Where the section's origin is from the trace, along the flange and the web.
    fn offset(&self, part: Part, section: &Section, spine: &Spine, plating: &Plating) -> Result<DVec2> {
        let (document, element, [low, high]) = (self.document, part.element, section.bounds());
        let reference = required(element, "SectionRef")?;
        let (u, v) = (document.length(reference, "OffsetU")?, document.length(reference, "OffsetV")?);
        let given = DVec2::new(u.unwrap_or(-section.web[0]), v.unwrap_or(0.0));
        let own = |plate| self.inventory.is_host(plate, part);
        Ok(match element.name {
            "Pillar" if element.child("Inclination").is_none() || (u, v) == (None, None) => -low.midpoint(high),
            "Stiffener" => match plating.seat(spine, own, document.task)? {
                // A small offset can only be the file's own way of allowing for the plate.
                Some(seat) if (given.y + low.y).abs() <= seat.thickness + JOINT_GAP => given.with_y(seat.lift - low.y),
                Some(_) => given,
                None => given + DVec2::Y * document.length(element, "Offset")?.unwrap_or(0.0).abs(),
            },
            _ => given,
        })
    }

    /// Notes a bar that has holes which were not cut, whether for a reason that is known or not.
    fn check_web(&self, bar: &Element, holes: &[&Hole], why: Option<&str>) {
        let missed = holes.iter().any(|hole| !hole.is_used()).then_some("it does not pass through the web");
        if let Some(why) = why.filter(|_| !holes.is_empty()).or(missed) {
            self.note_uncut(bar, why);
        }
    }

    /// Notes a stiffener that floats.
    fn check_footing(&self, part: Part, solid: &Solid, plating: &Plating) -> Result<()> {
        let own = |plate| self.inventory.is_host(plate, part);
        if part.host.is_some()
            && part.element.name != "Pillar"
            && !plating.structure.meets(&solid.facets, own, self.gap + SAG, self.document.task)?
        {
            let cause = "stiffeners touch none of their panel's plates, so their feet are painted and have no weld; \
                         check the offsets of both";
            self.notes.add(cause, part.element);
        }
        Ok(())
    }
}

/// The section's triangles, with corners wherever an end cut bends. None crosses the edges of a `web` that is given.
fn region(section: &Section, cuts: &[Option<EndCut>; 2], web: Option<[f64; 2]>, task: &Task) -> Result<Region> {
    let (mut rings, edges) = (section.rings.clone(), web.as_ref().map_or(&[][..], |web| web));
    for axis in [0, 1] {
        let mut levels: Vec<_> = cuts.iter().flatten().flat_map(|cut| cut.levels(axis)).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|level, before| *level - *before < STRAIGHT / 4.0);
        if axis == 1 {
            levels.retain(|level| edges.iter().all(|edge| (level - edge).abs() >= STRAIGHT / 4.0));
            levels.extend(edges);
            levels.sort_by(f64::total_cmp);
        }
        rings = rings.iter().map(|ring| split_at_levels(ring, axis, &levels)).collect::<Result<_>>()?;
    }
    let mut mesher = Mesher::within(&rings, task)?;
    mesher.crease(1, edges)?;
    mesher.finish()
}
