//! Paint that is sealed in where nobody can apply it. The page tells of it until the user has decided on it.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::text::grouped;
use crate::error::Result;
use crate::estimate::Air;
use crate::grid::Grid;
use crate::report::gather::named;
use crate::report::tables::sections::{SPACES, Total};
use crate::report::tables::{Column, Report, Row, Section, Table};
use crate::scene::ObjectId;
use crate::takeoff::{Place, Query};

/// An enclosed space of fewer cubic metres than this is too small to work in.
const HOLLOW: f64 = 1.0;

pub(super) const SEALED: &Section = &Section {
    key: "",
    csv: "",
    title: "Sealed paint",
    noun: "Object",
    total: Total::Sum,
    note: "The paint of each object in closed spaces that are too small to work in.",
};

/// The objects that have any, the largest share first.
pub(super) fn table(grid: &Grid, report: &Report) -> Result<Option<Table<'static>>> {
    let (spaces, unit) = (if report.has(SPACES) { grid.spaces()? } else { &[] }, grid.unit());
    let hollows = spaces.iter().filter(|space| space.volume.is_some_and(|volume| volume * unit.powi(3) < HOLLOW));
    let is_decided = grid.rules().iter().any(|rule| matches!(rule.air, Some(Air::Enclosed(_))) || rule.bore.is_some())
        || grid.place_coatings().iter().any(|(place, _)| matches!(place, Place::EnclosedBelow(_) | Place::Bores));
    if is_decided || hollows.clone().map(|space| space.paint_area).sum::<f64>() <= grid.crumb_area()? {
        return Ok(None);
    }
    let mut objects = BTreeMap::<ObjectId, (f64, Vec<String>)>::new();
    for space in hollows {
        let query = Query::paint().space(space.id);
        for id in grid.objects_with_paint(query)? {
            let (area, spaces) = objects.entry(id).or_default();
            *area += grid.area(query.object(id))? * unit * unit;
            spaces.push(space.id.to_string());
        }
    }
    let mut objects = Vec::from_iter(objects);
    objects.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
    let row = |(id, (area, spaces)): (ObjectId, (f64, Vec<String>))| {
        let object = grid.object(id)?;
        Ok(Row::default()
            .with(Column::Id, id.0)
            .with(Column::Name, named(object.name(), "Object", id.0).text().into_owned())
            .maybe(Column::Profile, object.attributes().get("profile").map(String::from))
            .with(Column::Paint, area)
            .with(Column::Link, format!("space={}&object={id}", spaces.join(","))))
    };
    Ok(Some(Table { section: SEALED, rows: objects.into_iter().map(row).collect::<Result<_>>()?, left_out: 0 }))
}

/// The note that leads to that table.
pub(super) fn write(out: &mut dyn Write, report: &Report, decimals: usize) -> io::Result<()> {
    let Some(area) = report.rows(SEALED).filter_map(|row| row.number(Column::Paint)).reduce(|a, b| a + b) else {
        return Ok(());
    };
    writeln!(
        out,
        "<p class=advice><b>{} m² ({:.1}%) is sealed inside hollow sections</b> or other closed spaces of less than \
         {HOLLOW} m³, on <a href=#sealed-paint>these parts</a>. It is counted as paint area. The option \
         <code>--bare-below {HOLLOW}m3</code> leaves it bare.</p>",
        grouped(area, decimals),
        100.0 * area / report.totals.number(Column::Paint).unwrap_or(1.0)
    )
}
