//! The report as an Excel workbook: a summary, and a sheet for each table.

mod overview;
mod paint;
mod sheet;

use std::collections::BTreeSet;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook};

use self::paint::litres;
use self::sheet::{Book, FINE, HUNDREDTHS, PERCENT, ROWS, TENTHS, THOUSANDTHS, Table, WHOLE, failure};
use super::summary::{Object, Share, Summary, Work};
use crate::error::{Error, Result};
use crate::work::{Task, check_headroom, contain};

/// The most attributes that get a column.
const ATTRIBUTES: usize = 64;
/// A thread's stack, and a little.
const BYTES_PER_THREAD: usize = 3 << 20;

/// The bytes of the file.
pub(crate) fn build(summary: &Summary, task: &Task) -> Result<Vec<u8>> {
    let book = &mut Book::new(ROWS, task);
    overview::write(book, summary)?;
    if let Some(estimate) = &summary.estimate {
        paint::products(book, &estimate.products)?;
        let table = Table::of(&estimate.paint)
            .text("Rule", |rule| rule.name)
            .text("System", |rule| rule.system)
            .column("Paint, m²", HUNDREDTHS, |rule| rule.paint_area);
        with_work(table, |rule| (&rule.work, Some(rule.litres))).write(book, "Paint")?;
    }
    summary.coatings.iter().try_for_each(|all| paint::systems(book, all))?;
    for sheets in [groups, zones, air, objects, joints, warnings] {
        sheets(book, summary)?;
    }
    // With no date of its own, the same report has the same bytes.
    let date = ExcelDateTime::from_ymd(2000, 1, 1).map_err(failure)?;
    pack(book.workbook.set_properties(&DocProperties::new().set_creation_datetime(&date)))
}

/// The crate packs each sheet on a thread of its own, and panics if the system starts none.
fn pack(workbook: &mut Workbook) -> Result<Vec<u8>> {
    check_headroom(workbook.worksheets().len() * BYTES_PER_THREAD, "the workbook")?;
    contain(|| workbook.save_to_buffer().map_err(failure)).map_err(|error| match error {
        Error::Internal(why) if why.contains("spawn") => Error::Limit(
            "packing a workbook takes threads, and the system starts none; write the report as CSV or JSON".into(),
        ),
        other => other,
    })
}

fn groups(book: &mut Book, summary: &Summary) -> Result<()> {
    let table = Table::of(summary.groups.iter().flatten())
        .text("By", |group| group.by)
        .text("Group", |group| group.shown_name().to_owned())
        .column("Level", WHOLE, |group| group.level as u64)
        .column("Objects", WHOLE, |group| group.objects as u64)
        .column("Paint, m²", HUNDREDTHS, |group| group.paint_area)
        .column("Gross, m²", HUNDREDTHS, |group| group.gross_area);
    with_work(table, |group| (&group.work, group.litres))
        .column("Volume, m³", FINE, |group| group.volume)
        .column("Area over volume, 1/m", TENTHS, |group| group.area_over_volume)
        .write(book, "Groups")
}

fn zones(book: &mut Book, summary: &Summary) -> Result<()> {
    let zones = || summary.zones.iter().flatten();
    let table = Table::of(zones())
        .column("No.", WHOLE, |zone| zone.id)
        .text("Zone", |zone| zone.name)
        .text("Coating", |zone| zone.coating);
    with_share(table, |zone| (&zone.share, &zone.work)).write(book, "Zones")?;
    Table::of(zones().flat_map(|zone| zone.objects.iter().map(move |object| (zone, object))))
        .column("Zone no.", WHOLE, |(zone, _)| zone.id)
        .text("Zone", |(zone, _)| zone.name)
        .column("Object no.", WHOLE, |(_, object)| object.id)
        .text("Object", |(_, object)| object.name)
        .column("Paint, m²", THOUSANDTHS, |(_, object)| object.paint_area)
        .write(book, "Objects in zones")
}

fn air(book: &mut Book, summary: &Summary) -> Result<()> {
    let table = Table::of(summary.spaces.iter().flatten())
        .column("No.", WHOLE, |space| space.id)
        .text("Space", |space| if space.volume.is_some() { "Enclosed" } else { "Outside" })
        .column("Volume, m³", THOUSANDTHS, |space| space.volume);
    let table = with_share(table, |space| (&space.share, &space.work));
    with_point(table, "Point", |space| Some(space.point)).write(book, "Spaces")?;
    let table = with_point(Table::of(summary.points.iter().flatten()), "Point", |row| Some(row.point));
    with_share(table.column("Space no.", WHOLE, |row| row.space), |row| (&row.share, &row.work))
        .write(book, "Points")?;
    let table = with_point(Table::of(summary.leaks.iter().flatten()), "From", |leak| Some(leak.from));
    with_point(with_point(table, "To", |leak| Some(leak.to)), "Tightest at", |leak| leak.point)
        .column("Width, mm", TENTHS, |leak| leak.width.map(|width| width * 1000.0))
        .text("Note", |leak| leak.note())
        .write(book, "Leaks")
}

fn objects(book: &mut Book, summary: &Summary) -> Result<()> {
    let hidden =
        |object: &&Object| (object.areas.gross_area > 0.0).then(|| object.areas.hidden_area / object.areas.gross_area);
    let table = Table::of(&summary.objects)
        .column("No.", WHOLE, |object| object.id)
        .text("Object", |object| object.name)
        .text("Assembly", |object| object.tags.path())
        .text("Role", |object| object.is_negative().then_some("Not painted"))
        .text("Own coating", |object| object.coating)
        .column("Paint, m²", THOUSANDTHS, |object| object.areas.paint_area)
        .column("Standard error, m²", THOUSANDTHS, |object| object.areas.standard_error)
        .column("Gross, m²", THOUSANDTHS, |object| object.areas.gross_area)
        .column("Hidden, m²", THOUSANDTHS, |object| object.areas.hidden_area)
        .column("Hidden", PERCENT, hidden)
        .column("Out of reach, m²", THOUSANDTHS, |object| object.out_of_reach_area);
    let table = with_work(table, |object| (&object.work, object.litres));
    let table = table.column("Volume, m³", FINE, |object| object.volume.map(|own| own.volume));
    let mut table = with_point(table, "Centroid", |object| object.volume.map(|own| own.centroid))
        .column("Tolerance, mm", THOUSANDTHS, |object| object.tolerance_used.map(|used| used * 1000.0))
        .text("Repairs", |object| object.findings.faults().join(", "));
    let mut keys = BTreeSet::new();
    keys.extend(summary.objects.iter().flat_map(|object| object.tags.attributes.iter().map(|(key, _)| key)));
    let mut keys = Vec::from_iter(keys);
    keys.sort_by_key(|key| !super::csv::KEYS.contains(key));
    for key in keys.into_iter().take(ATTRIBUTES) {
        table = table.text(key, move |object| object.tags.attribute(key));
    }
    table.write(book, "Objects")?;
    Table::of(summary.solids.iter().flatten())
        .text("Solid", |solid| solid.name)
        .column("Area, m²", HUNDREDTHS, |solid| solid.area)
        .write(book, "Solids")
}

fn joints(book: &mut Book, summary: &Summary) -> Result<()> {
    Table::of(summary.joints.iter().flatten())
        .column("No.", WHOLE, |joint| joint.ids[0])
        .text("Object", |joint| joint.names[0])
        .column("Other no.", WHOLE, |joint| joint.ids[1])
        .text("Other object", |joint| joint.names[1])
        .column("Fillet, m", THOUSANDTHS, |joint| joint.fillet)
        .column("Butt, m", THOUSANDTHS, |joint| joint.butt)
        .write(book, "Joints")
}

fn warnings(book: &mut Book, summary: &Summary) -> Result<()> {
    let messages = summary.warnings.iter().map(|warning| &warning.message).chain(&summary.omitted);
    Table::of(messages).text("Warning", |message| message.as_str()).write(book, "Warnings")
}

/// Adds the columns that zones and spaces share.
fn with_share<'a, T: 'a>(table: Table<'a, T>, of: fn(&T) -> (&Share, &Work)) -> Table<'a, T> {
    let table = table
        .column("Paint, m²", HUNDREDTHS, move |row| of(row).0.paint_area)
        .column("Up, m²", HUNDREDTHS, move |row| of(row).0.facing.up)
        .column("Side, m²", HUNDREDTHS, move |row| of(row).0.facing.side)
        .column("Down, m²", HUNDREDTHS, move |row| of(row).0.facing.down)
        .column("Out of reach, m²", HUNDREDTHS, move |row| of(row).0.out_of_reach_area);
    with_work(table, move |row| (of(row).1, of(row).0.litres))
}

/// Adds the lengths and the litres.
fn with_work<'a, T>(table: Table<'a, T>, of: impl Fn(&T) -> (&Work, Option<f64>) + Copy + 'a) -> Table<'a, T> {
    table
        .column("Edge, m", HUNDREDTHS, move |row| of(row).0.lengths.map(|lengths| lengths.edge))
        .column("Fillet, m", HUNDREDTHS, move |row| of(row).0.lengths.map(|lengths| lengths.fillet))
        .column("Butt, m", HUNDREDTHS, move |row| of(row).0.lengths.map(|lengths| lengths.butt))
        .column("Litres", HUNDREDTHS, move |row| litres(of(row).0, of(row).1))
}

fn with_point<'a, T: 'a>(table: Table<'a, T>, title: &str, of: fn(&T) -> Option<[f64; 3]>) -> Table<'a, T> {
    ["x", "y", "z"].into_iter().enumerate().fold(table, |table, (axis, name)| {
        table.column(format!("{title} {name}, m"), THOUSANDTHS, move |row| of(row).map(|point| point[axis]))
    })
}
