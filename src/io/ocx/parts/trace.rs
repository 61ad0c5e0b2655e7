//! Where a bar runs, and how its section stands there.

use glam::DVec3;

use super::{Part, Plating, Yard};
use crate::error::Result;
use crate::io::ocx::limits::{check_points, flaw, flawed};
use crate::io::ocx::schema::{Kind, required};
use crate::io::ocx::shape::Inclination;
use crate::io::ocx::shape::curve::closed;
use crate::io::xml::Element;
use crate::margins::readers::ocx::{ASIDE, BRIDGE, UPRIGHT};

impl<'a> Yard<'a> {
    pub(super) fn inclinations(&self, part: Part, plating: &Plating) -> Result<Vec<Inclination>> {
        let (document, bar) = (self.document, part.element);
        if bar.name != "Pillar" {
            required(bar, "Inclination")?;
        }
        let inclination = |given: &Element| {
            let position =
                given.child("Position").map_or(Ok(DVec3::ZERO), |position| document.coordinates(position))?;
            let web = self.ruled(part, position, document.direction(given, "WebDirection")?, plating);
            Ok(Inclination { position, web, flange: document.direction(given, "FlangeDirection").ok() })
        };
        bar.children_named("Inclination").map(inclination).collect()
    }

    /// The direction of a web, once the bar's `orientationRule` is applied to the one that is given.
    fn ruled(&self, part: Part, position: DVec3, web: DVec3, plating: &Plating) -> DVec3 {
        let along = |axis: DVec3| if web.dot(axis).abs() < ASIDE { web } else { axis * web.dot(axis).signum() };
        match part.element.attribute("orientationRule").map(str::trim) {
            Some("X-plane") => along(DVec3::X),
            Some("Y-plane") => along(DVec3::Y),
            Some("Z-plane") => along(DVec3::Z),
            Some("Normal") => {
                let ground = plating.ground(position, web, |plate| self.inventory.is_host(plate, part));
                ground.map(|ground| ground.normal).filter(|normal| normal.dot(web) < UPRIGHT).unwrap_or(web)
            }
            None | Some("" | "Inclined" | "Twisted") => web,
            Some(_) => {
                self.notes.add("an orientationRule is not understood, and may change the shape of", part.element);
                web
            }
        }
    }

    /// The curves of its trace line, or else those that stand in the bar itself and the edges that it reinforces.
    pub(super) fn traces(&self, bar: &'a Element<'a>) -> Result<Vec<Vec<DVec3>>> {
        let document = self.document;
        let mut traces = document.trace(bar)?;
        if traces.is_empty() {
            let mut curves: Vec<_> = bar.children.iter().filter(|child| child.name.ends_with("3D")).collect();
            for reference in bar.children.iter().filter(|child| matches!(child.name, "EdgeCurveRef" | "HoleContourRef"))
            {
                match document.resolve(reference, Kind::Edge)? {
                    hole if hole.name == "Hole2DContour" => {
                        traces.extend(document.hole(hole)?.0.iter().map(|ring| closed(ring)));
                        check_points(traces.iter().map(Vec::len).sum())?;
                    }
                    edge => {
                        if flawed(self.takes_whole(reference, edge))? == Ok(false) {
                            self.notes.add(
                                "a bar follows all of an edge, although its reference bounds or offsets that",
                                bar,
                            );
                        }
                        curves.push(edge);
                    }
                }
            }
            traces.extend(document.chains_of(curves.into_iter())?);
        }
        if traces.is_empty() { Err(flaw("it has no TraceLine")) } else { Ok(traces) }
    }

    /// Whether a reference to an edge means all of it, and where it is.
    fn takes_whole(&self, reference: &Element, edge: &Element) -> Result<bool> {
        let mut is_whole = self.document.length(reference, "Offset")?.unwrap_or(0.0) == 0.0;
        if let Some(bounds) = reference.child("ContourBounds") {
            let chains = self.document.chains(edge)?;
            for name in ["ContourStart", "ContourEnd"] {
                let point = self.document.point(bounds, name)?;
                let mut ends = chains.iter().flat_map(|chain| chain.first().into_iter().chain(chain.last()));
                is_whole &= ends.any(|end| end.distance(point) <= BRIDGE);
            }
        }
        Ok(is_whole)
    }
}
