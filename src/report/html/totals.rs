//! The top of the page: the totals as cards, and the facts that they rest on.

use std::io;

use super::Page;
use super::text::{decimals, grouped};
use crate::report::summary::{Facings, Summary};

/// An enclosed space of fewer cubic metres than this is too small to work in.
const HOLLOW: f64 = 1.0;

impl Page<'_> {
    pub(super) fn totals(&mut self) -> io::Result<()> {
        self.cards()?;
        self.hollows()?;
        self.facts()
    }

    fn cards(&mut self) -> io::Result<()> {
        let Summary { areas, objects, method, coatings, .. } = self.summary;
        let number = |value| grouped(value, self.decimals);
        let rest = |part: f64| number((areas.paint_area - part).max(0.0));
        let how = match areas.standard_error {
            Some(error) => format!("± {} m² (standard error), {method} method", grouped(error, decimals(error * 10.0))),
            None => format!("{method} method"),
        };
        let how = self.summary.shortfall().map_or(how.clone(), |shortfall| format!("{how}, <b>{shortfall}</b>"));
        let mut cards = vec![("Paint area", number(areas.paint_area), "m²", how)];
        if let Some(enclosed) = self.summary.enclosed_area {
            cards.push(("Of it enclosed", number(enclosed), "m²", format!("{} m² is outside", rest(enclosed))));
        }
        if let Some((area, clearance)) = self.summary.out_of_reach_area.zip(self.summary.clearance) {
            let note = format!("with {} mm of clearance", millimetres(clearance));
            cards.push(("Of it out of reach", number(area), "m²", note));
        }
        if let Some(bare) = coatings.as_ref().and_then(|all| all.bare_area) {
            cards.push(("Of it left bare", number(bare), "m²", format!("{} m² is left to paint", rest(bare))));
        }
        let hidden = if areas.gross_area > 0.0 { 100.0 * areas.hidden_area / areas.gross_area } else { 0.0 };
        let painted = objects.iter().filter(|object| !object.is_negative()).count();
        cards.push(("Gross area", number(areas.gross_area), "m²", counted(painted, "painted object")));
        cards.push(("Hidden area", number(areas.hidden_area), "m²", format!("{hidden:.1}% of gross")));
        if let Some(all) = coatings.as_ref().filter(|all| all.coatings.iter().any(|one| !one.coats.is_empty())) {
            cards.push(("Paint to order", grouped(all.litres, 1), "litres", counted(all.coatings.len(), "coating")));
        }
        writeln!(self.out, "<dl class=totals>")?;
        for (label, value, unit, note) in cards {
            writeln!(self.out, "<div><dt>{label}<dd class=value>{value} <small>{unit}</small><dd>{note}</div>")?;
        }
        writeln!(self.out, "</dl>")
    }

    /// Tells of paint that nobody can apply, until the user has decided on it.
    fn hollows(&mut self) -> io::Result<()> {
        let spaces = self.summary.spaces.iter().flatten();
        let hollows = spaces.filter(|space| space.volume.is_some_and(|volume| volume < HOLLOW));
        let area: f64 = hollows.map(|space| space.share.paint_area).sum();
        if self.summary.hollows_coated || area <= self.summary.crumb_area {
            return Ok(());
        }
        writeln!(
            self.out,
            "<p class=advice><b>{} m² ({:.1}%) is sealed inside hollow sections</b> or other closed spaces of less than \
             {HOLLOW} m³. It is counted as paint area. The option <code>--bare-below {HOLLOW}m3</code> leaves it bare.</p>",
            grouped(area, self.decimals),
            100.0 * area / self.summary.areas.paint_area
        )
    }

    fn facts(&mut self) -> io::Result<()> {
        let Summary { objects, size, tolerance, opening, .. } = self.summary;
        let (out, longest) = (&mut *self.out, size.iter().copied().fold(0.0, f64::max));
        let size = size.map(|side| grouped(side, decimals(longest))).join(" × ");
        write!(out, "<p class=facts>The model measures <b>{size} m</b>. ")?;
        if let Some(Facings { up, side, down }) = self.summary.facing {
            let [up, side, down] = [up, side, down].map(|area| grouped(area, self.decimals));
            write!(out, "<b>{up} m²</b> of the paint faces up, <b>{side} m²</b> sideways and <b>{down} m²</b> down. ")?;
        }
        write!(out, "Gaps up to {} mm count as closed. ", millimetres(*tolerance))?;
        let raised = || objects.iter().filter_map(|object| object.tolerance_used);
        if let Some(most) = raised().reduce(f64::max).map(|most| most * 1000.0) {
            let (count, most) = (counted(raised().count(), "object"), grouped(most, decimals(most)));
            write!(out, "Rounding or cracks raised that for {count}, to at most <b>{most} mm</b>. ")?;
        }
        if let Some(opening) = opening {
            write!(out, "Spaces are parted where a ball of {} mm cannot pass. ", millimetres(*opening))?;
        }
        let negatives = objects.iter().filter(|object| object.is_negative()).count();
        if negatives > 0 {
            write!(out, "Not painted, but hiding what they cover: {}. ", counted(negatives, "negative object"))?;
        }
        let repaired = objects.iter().filter(|object| !object.findings.faults().is_empty()).count();
        if repaired > 0 {
            write!(out, "Faults in the mesh were repaired in {}.", counted(repaired, "object"))?;
        }
        writeln!(out, "</p>")
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64, 0), if count == 1 { "" } else { "s" })
}

fn millimetres(metres: f64) -> f64 {
    (metres * 1e9).round() / 1e6
}
