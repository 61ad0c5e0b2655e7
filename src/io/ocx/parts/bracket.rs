//! What a bracket has from its parameters: a contour, if it is given none, and a flange.

use glam::DVec3;

use super::Yard;
use crate::error::Result;
use crate::geometry::vector_area;
use crate::io::ocx::limits::flaw;
use crate::io::ocx::schema::{Section, flag};
use crate::io::ocx::shape::curve::arc_through;
use crate::io::ocx::shape::polygon::sides;
use crate::io::ocx::shape::{Draft, Inclination, Region, Spine, sweep};
use crate::io::xml::Element;
use crate::margins::readers::ocx::CORNER_COSINE;

impl Yard<'_> {
    /// The two arms, their noses, the free edge between those, and the cope at the heel.
    pub(super) fn bracket_contour(&self, parameters: &Element) -> Result<Vec<DVec3>> {
        let (document, [heel, u, v]) = (self.document, self.arms(parameters)?);
        let length = |parent, name| document.length(parent, name).map(|length| length.unwrap_or(0.0));
        let toes =
            [heel + u * document.size(parameters, "ArmLengthU")?, heel + v * document.size(parameters, "ArmLengthV")?];
        let from = toes[0] + v.reject_from_normalized(u).normalize_or_zero() * length(parameters, "Unose")?;
        let to = toes[1] + u.reject_from_normalized(v).normalize_or_zero() * length(parameters, "Vnose")?;
        let (radius, half) = (length(parameters, "FreeEdgeRadius")?, from.distance(to) / 2.0);
        let rise = if radius > half { radius - (radius.powi(2) - half.powi(2)).sqrt() } else { 0.0 };
        let inward = (heel - from).reject_from_normalized((to - from).normalize_or_zero()).normalize_or_zero();
        let cope = parameters.child("FeatureCope").map_or(Ok(0.0), |cope| length(cope, "CopeRadius"))?;
        let at_heel = match cope > 0.0 {
            true => arc_through([v, (u + v).normalize_or_zero(), u].map(|way| heel + way * cope), false)?,
            false => vec![heel],
        };
        let free_edge = arc_through([from, from.midpoint(to) + inward * rise, to], false)?;
        let mut ring = [at_heel, vec![toes[0]], free_edge, vec![toes[1]]].concat();
        ring.dedup();
        Ok(ring)
    }

    /// The flange or face plate on a bracket's free edge, unless that is a part of its own.
    pub(super) fn bracket_flange(
        &self,
        bracket: &Element,
        ring: &[DVec3],
        normal: DVec3,
        [low, high]: [f64; 2],
    ) -> Result<Option<Draft>> {
        let stiffened = bracket.child("StiffenedBy").is_some_and(|bars| !bars.children.is_empty());
        let Some(parameters) = bracket.child("BracketParameters").filter(|_| !stiffened) else { return Ok(None) };
        let flange = parameters.child("FlangeEdgeReinforcement");
        let width = flange.map_or(Ok(None), |flange| self.document.length(flange, "FlangeWidth"))?;
        let Some(width) = width.filter(|&width| width > high - low) else {
            if flag(parameters, "hasEdgeReinforcement") {
                self.notes.add("a bracket's edge reinforcement is left out, since it has no size", bracket);
            }
            return Ok(None);
        };
        let [_, u, v] = self.arms(parameters)?;
        let edge = free_edge(ring, u + v).ok_or_else(|| flaw("it has a flange, but no free edge"))?;
        let kind = parameters.attribute("reinforcementType").or(parameters.attribute("edgeReinforcement"));
        let start = if kind == Some("FacePlate") { (low + high - width) / 2.0 } else { low };
        let outward = (edge[1] - edge[0]).cross(vector_area(ring.iter().copied()));
        let (task, inclination) =
            (self.document.task, Inclination { position: edge[0], web: normal, flange: Some(outward) });
        let spine = Spine::new(&edge, &[inclination], task)?.moved([0.0, start].into());
        let section = Region::within(&Section::flat_bar(high - low, width).rings, task)?;
        sweep(&section, &spine, |_| [0.0; 2], task).map(Some)
    }

    /// The heel, and the directions of the two arms.
    fn arms(&self, parameters: &Element) -> Result<[DVec3; 3]> {
        let direction = |name| self.document.direction(parameters, name);
        Ok([self.document.point(parameters, "Origin")?, direction("UDirection")?, direction("VDirection")?])
    }
}

/// The longest stretch of a ring that has no corner, and faces `away` from the heel.
fn free_edge(ring: &[DVec3], away: DVec3) -> Option<Vec<DVec3>> {
    let normal = vector_area(ring.iter().copied());
    let mut stretches: Vec<Vec<DVec3>> = Vec::new();
    // The ring may start in the middle of it, so it is gone round twice.
    for (a, b) in sides(ring).chain(sides(ring)).filter(|&(a, b)| (b - a).cross(normal).dot(away) > 0.0) {
        let smooth = |before: DVec3| (a - before).normalize_or_zero().dot((b - a).normalize_or_zero()) > CORNER_COSINE;
        match stretches.last_mut() {
            Some(stretch) if matches!(stretch[..], [.., before, last] if last == a && smooth(before)) => {
                stretch.push(b)
            }
            _ => stretches.push(vec![a, b]),
        }
    }
    let length = |stretch: &[DVec3]| stretch.array_windows().map(|[a, b]| a.distance(*b)).sum::<f64>();
    stretches.into_iter().max_by(|a, b| length(a).total_cmp(&length(b)))
}
