//! The top of the page: the totals as cards, and the facts that they rest on.

use std::io::{self, Write};

use super::text::{Escaped, decimals, grouped};
use crate::grid::Grid;
use crate::report::gather::raised_tolerances;
use crate::report::tables::Column::*;
use crate::report::tables::sections::REPAIRS;
use crate::report::tables::{Kind, Report};

pub(super) fn cards(out: &mut dyn Write, report: &Report, of_area: usize) -> io::Result<()> {
    let (totals, method) = (&report.totals, report.totals.text(Method));
    let figure = |column| totals.number(column).unwrap_or(0.0);
    let rest = |column| grouped((figure(Paint) - figure(column)).max(0.0), of_area);
    let how = match totals.number(Error) {
        Some(error) => format!("± {} m² (standard error), {method} method", grouped(error, decimals(error * 10.0))),
        None => format!("{method} method"),
    };
    let how = report.shortfall().map_or(how.clone(), |shortfall| format!("{how}, <b>{shortfall}</b>"));
    let hidden = if figure(Gross) > 0.0 { 100.0 * figure(Hidden) / figure(Gross) } else { 0.0 };
    let area = |label, column, note| (label, totals.number(column), of_area, "m²".into(), note);
    let used = format!("{} litres are used", grouped(figure(Litres), 1));
    let cans = totals.number(Cans).map_or(used.clone(), |cans| format!("in {}; {used}", counted(cans as usize, "can")));
    let litres = totals.number(Bought).or(totals.number(Litres)).filter(|&litres| litres > 0.0);
    let cards = [
        area("Paint area", Paint, how),
        ("Paint to order", litres, 1, "litres".into(), cans),
        ("Cost", totals.number(Cost), 2, totals.text(Currency), "of the paint".into()),
        area("Area enclosed", Enclosed, format!("{} m² is outside", rest(Enclosed))),
        area("Area out of reach", Beyond, format!("with {} mm of clearance", millimetres(figure(Clearance)))),
        area("Area in bores", Bores, format!("{} m² is not", rest(Bores))),
        area(
            "Area held back",
            HoldBack,
            format!("within {} mm of an erection face", millimetres(figure(HoldBackWidth))),
        ),
        area("Area left bare", Bare, format!("{} m² is left to paint", rest(Bare))),
        area("Gross area", Gross, counted(figure(Painted) as usize, "painted object")),
        area("Hidden area", Hidden, format!("{hidden:.1}% of gross")),
    ];
    writeln!(out, "<dl class=totals>")?;
    for (label, value, decimals, unit, note) in cards {
        let Some(value) = value.map(|value| grouped(value, decimals)) else { continue };
        writeln!(out, "<div><dt>{label}<dd class=value>{value} <small>{}</small><dd>{note}</div>", Escaped(&unit))?;
    }
    writeln!(out, "</dl>")
}

pub(super) fn facts(out: &mut dyn Write, grid: &Grid, report: &Report, of_area: usize) -> io::Result<()> {
    let totals = &report.totals;
    let three = |columns: [_; 3], decimals| {
        let [a, b, c] = columns.map(|column| totals.number(column).map(|figure| grouped(figure, decimals)));
        Some([a?, b?, c?])
    };
    let size = totals.point(Extent).unwrap_or_default();
    let size = size.map(|side| grouped(side, decimals(size.into_iter().fold(0.0, f64::max)))).join(" × ");
    let count = |noun, count: f64| (count > 0.0).then(|| counted(count as usize, noun));
    let repaired = report.rows(REPAIRS).count();
    let at = |x: f64| Kind::Point.show(x, 0);
    let sentences = [
        Some(format!("The model measures <b>{size} m</b>.")),
        three([Up, Side, Down], of_area).map(|[up, side, down]| {
            format!("<b>{up} m²</b> of the paint faces up, <b>{side} m²</b> sideways and <b>{down} m²</b> down.")
        }),
        three([Edge, Fillet, Butt], 2).map(|[edge, fillet, butt]| {
            format!("It has <b>{edge} m</b> of free edges, <b>{fillet} m</b> of fillets and <b>{butt} m</b> of butts.")
        }),
        totals.number(CreaseAngle).map(|angle| format!("A crease turns by more than {angle}°.")),
        totals.number(DryMass).zip(totals.point(Centre)).map(|(mass, centre)| {
            format!(
                "The dry paint weighs <b>{} kg</b>, with its centre at {} m.",
                grouped(mass, 1),
                centre.map(at).join(", ")
            )
        }),
        totals
            .number(LowEnd)
            .zip(totals.number(HighEnd))
            .map(|(low, high)| format!("The ends are at {} and {} m.", at(low), at(high))),
        totals.number(Tolerance).map(|gap| format!("Gaps up to {} mm count as closed.", millimetres(gap))),
        raised_tolerances(grid).map(|(count, most)| {
            let (count, most) = (counted(count, "object"), grouped(most * 1000.0, decimals(most * 1000.0)));
            format!("Rounding or cracks raised that for {count}, to at most <b>{most} mm</b>.")
        }),
        totals
            .number(Opening)
            .map(|ball| format!("Spaces are parted where a ball of {} mm cannot pass.", millimetres(ball))),
        count("negative object", totals.number(Negative).unwrap_or(0.0))
            .map(|objects| format!("Not painted, but hiding what they cover: {objects}.")),
        count("object", repaired as f64).map(|objects| format!("Faults in the mesh were repaired in {objects}.")),
    ];
    writeln!(out, "<p class=facts>{}</p>", Vec::from_iter(sentences.into_iter().flatten()).join(" "))
}

fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64, 0), if count == 1 { "" } else { "s" })
}

fn millimetres(metres: f64) -> f64 {
    (metres * 1e9).round() / 1e6
}
