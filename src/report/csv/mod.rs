//! The report as one table for a spreadsheet, whose first column says what each row is.

mod row;
mod text;

use std::io::{self, Write};

pub(super) use self::row::KEYS;
use self::row::{Row, Sheet};
use super::summary::{Coatings, Estimate, Summary};
use crate::estimate::Order;
use crate::takeoff::LineLengths;

pub(crate) fn write(out: &mut dyn Write, summary: &Summary, decimal_comma: bool) -> io::Result<()> {
    let out = &mut Sheet::start(out, summary, decimal_comma)?;
    let shortfall = summary.shortfall().map_or(String::new(), |shortfall| format!(", {shortfall}"));
    let (litres, note) =
        (summary.coatings.as_ref().map(|all| all.litres), &format!("{} method{shortfall}", summary.method));
    Row {
        facing: summary.facing,
        out_of_reach: summary.out_of_reach_area,
        lengths: summary.lengths,
        hours: summary.coatings.as_ref().and_then(|all| all.hours),
        litres,
        note,
        ..Row::new("total", None, summary.title)
    }
    .areas(&summary.areas)
    .write(out)?;
    Row { point: Some(summary.size), ..Row::new("size", None, "") }.write(out)?;
    if let Some(all) = &summary.coatings {
        coatings(out, all)?;
    }
    if let Some(all) = &summary.estimate {
        estimate(out, all, litres.unwrap_or(0.0))?;
    }
    groups(out, summary)?;
    for zone in summary.zones.iter().flatten() {
        Row {
            coating: zone.coating,
            tags: Some(zone.tags),
            lengths: zone.work.lengths,
            ..Row::new("zone", zone.id, zone.name)
        }
        .share(&zone.share)
        .write(out)?;
        for object in &zone.objects {
            Row {
                within: zone.name,
                paint: Some(object.paint_area),
                ..Row::new("zone_object", object.id, object.name)
            }
            .write(out)?;
        }
    }
    air(out, summary)?;
    for solid in summary.solids.iter().flatten() {
        Row { gross: Some(solid.area), ..Row::new("solid", None, solid.name) }.write(out)?;
    }
    for object in &summary.objects {
        let (row, note) = (Row::new("object", object.id, object.name), &object.findings.faults().join(", "));
        let (volume, point) = object.volume.map(|own| (own.volume, own.centroid)).unzip();
        Row {
            volume,
            point,
            tags: Some(object.tags),
            role: object.role,
            tolerance: object.tolerance_used,
            out_of_reach: object.out_of_reach_area,
            coating: object.coating,
            litres: object.litres,
            lengths: object.work.lengths,
            note,
            ..row
        }
        .areas(&object.areas)
        .write(out)?;
    }
    for joint in summary.joints.iter().flatten() {
        let (lengths, note) = (
            LineLengths { edge: 0.0, fillet: joint.fillet, butt: joint.butt },
            &format!("with object {}", joint.ids[1]),
        );
        Row { within: joint.names[1], lengths: Some(lengths), note, ..Row::new("joint", joint.ids[0], joint.names[0]) }
            .write(out)?;
    }
    for warning in &summary.warnings {
        Row { note: &warning.message, ..Row::new("warning", warning.object.map(|id| id.0), "") }.write(out)?;
    }
    summary.omitted.iter().try_for_each(|note| Row { note, ..Row::new("omitted", None, "") }.write(out))
}

fn air(out: &mut Sheet, summary: &Summary) -> io::Result<()> {
    if summary.enclosed_area.is_some() {
        Row { paint: summary.enclosed_area, ..Row::new("enclosed", None, "") }.write(out)?;
    }
    for space in summary.spaces.iter().flatten() {
        let row = Row {
            point: Some(space.point),
            volume: space.volume,
            lengths: space.work.lengths,
            ..Row::new("space", space.id, "")
        };
        row.share(&space.share).write(out)?;
    }
    for point in summary.points.iter().flatten() {
        Row { point: Some(point.point), lengths: point.work.lengths, ..Row::new("point", point.space, "") }
            .share(&point.share)
            .write(out)?;
    }
    (1..).zip(summary.leaks.iter().flatten()).try_for_each(|(number, leak)| {
        Row { point: leak.point, width: leak.width, note: leak.note(), ..Row::new("leak", number, "") }.write(out)
    })
}

fn coatings(out: &mut Sheet, all: &Coatings) -> io::Result<()> {
    for coating in &all.coatings {
        let (paint, lengths) = (Some(coating.paint_area), coating.lengths);
        let row = Row::new("coating", coating.id, coating.name);
        Row { paint, lengths, litres: Some(coating.litres), hours: coating.hours, ..row }.write(out)?;
        for (number, coat) in coating.layers() {
            let row = match coat.width {
                Some(_) => Row { lengths, ..Row::new("stripe", number, "") },
                None => Row { paint, ..Row::new("coat", number, "") },
            };
            Row { within: coating.name, litres: Some(coat.litres), hours: coat.hours, note: &coat.to_string(), ..row }
                .write(out)?;
        }
    }
    Row { paint: Some(all.uncoated_area), ..Row::new("uncoated", None, "") }.write(out)
}

fn estimate(out: &mut Sheet, all: &Estimate, litres: f64) -> io::Result<()> {
    let order = Order { litres, cans: None, cost: all.cost, dry_mass: all.dry_mass, voc_mass: all.voc_mass };
    Row { litres: Some(litres), order: Some(order), point: all.centre_of_gravity, ..Row::new("order", None, "") }
        .write(out)?;
    for (number, product) in (1..).zip(&all.products) {
        let (litres, row) = (Some(product.order.litres), Row::new("product", number, &product.data.name));
        Row { litres, order: Some(product.order), point: product.centre_of_gravity, ..row }.write(out)?;
    }
    (1..).zip(&all.paint).try_for_each(|(number, rule)| {
        let (paint, litres, row) = (Some(rule.paint_area), Some(rule.litres), Row::new("paint", number, rule.name));
        Row { coating: Some(rule.system), paint, litres, lengths: rule.work.lengths, hours: rule.hours, ..row }
            .write(out)
    })
}

fn groups(out: &mut Sheet, summary: &Summary) -> io::Result<()> {
    summary.groups.iter().flatten().try_for_each(|group| {
        Row {
            within: group.by,
            paint: Some(group.paint_area),
            gross: Some(group.gross_area),
            litres: group.litres,
            lengths: group.work.lengths,
            volume: Some(group.volume),
            area_over_volume: group.area_over_volume,
            ..Row::new("group", group.level as u64, &group.name)
        }
        .write(out)
    })
}
