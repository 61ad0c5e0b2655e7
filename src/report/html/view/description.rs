//! The view, and all that its script is told beside the geometry's bytes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::store::Geometry;
use crate::error::Result;
use crate::grid::Grid;
use crate::io::colour;
use crate::report::gather::{named, space_name};
use crate::report::html::legend::{Entry, entries};
use crate::report::html::text::{Escaped, write_bytes, write_json};
use crate::report::tables::sections::{LEAKS, SPACES, TANKS, Total, ZONES};
use crate::report::tables::{Column, Report, Row, Section, Table};
use crate::scene::{ObjectId, Role};

const GAPS: &Section = &Section {
    key: "",
    csv: "",
    title: "Narrow gaps",
    noun: "Object",
    total: Total::Sum,
    note: "The pairs of objects that face each other across a gap that may be meant as contact, with the paint on both sides.",
};

/// A model in three dimensions. Lengths are in metres.
#[derive(Debug, Serialize)]
pub(crate) struct View {
    #[serde(flatten)]
    pub geometry: Geometry,
    /// The directions that are right, up and toward the eye when it is seen from the front.
    pub frame: [[f64; 3]; 3],
    pub pins: Vec<Pin>,
    pub(in crate::report::html) coatings: Vec<Entry>,
    pub stages: Vec<Stage>,
    pub(in crate::report::html) blocks: Vec<Entry>,
    /// The area at narrow gaps in the model's unit, by their warning and the pair of objects.
    #[serde(skip)]
    pub gaps: BTreeMap<(usize, [u64; 2]), f64>,
    /// What is to be said of the detail that there was no room for.
    #[serde(skip)]
    pub shortfall: Option<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Stage {
    #[serde(flatten)]
    pub(in crate::report::html) entry: Entry,
    /// By the ids of its systems.
    pub areas: BTreeMap<u64, f64>,
}

/// The largest patch that a warning puts in doubt.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Pin {
    /// Its place among the report's.
    pub warning: usize,
    /// Its own, and the one that it faces.
    pub objects: [u64; 2],
    pub point: [f64; 3],
    pub area: f64,
    /// The distance across the patch.
    pub width: f64,
}

#[derive(Serialize)]
struct Description<'a> {
    #[serde(flatten)]
    view: &'a View,
    decimals: usize,
    /// With the repeated triangles, which are not drawn.
    hidden_area: f64,
    has_reach: bool,
    has_hold_back: bool,
    colours: serde_json::Value,
    /// Each with the link to its spaces.
    tanks: Vec<(Entry, String)>,
    spaces: Vec<Entry>,
    zones: Vec<Entry>,
    leaks: Vec<&'a Row<'a>>,
    /// By the objects' ids.
    attributes: Vec<(u64, Vec<(&'a str, &'a str)>)>,
}

impl View {
    /// The table of the narrow gaps that it shows, the largest first.
    pub fn gaps(&self, grid: &Grid) -> Result<Table<'static>> {
        let mut gaps = Vec::from_iter(&self.gaps);
        gaps.sort_by(|a, b| b.1.total_cmp(a.1));
        let name = |id| grid.object(ObjectId(id)).map(|own| named(own.name(), "Object", id).text().into_owned());
        let row = |(&(warning, [a, b]), area): (&(usize, [u64; 2]), &f64)| {
            let row = Row::default().with(Column::FirstId, a).with(Column::Name, name(a)?);
            let row = row.with(Column::OtherId, b).with(Column::Other, name(b)?);
            let row = row.with(Column::Paint, area * grid.unit().powi(2));
            Ok(row.with(Column::Link, format!("warning={warning}&object={a},{b}")))
        };
        Ok(Table { section: GAPS, rows: gaps.into_iter().map(row).collect::<Result<_>>()?, left_out: 0 })
    }

    /// It stays hidden until the script has found that it can draw.
    pub fn write(&self, out: &mut dyn Write, grid: &Grid, report: &Report, decimals: usize) -> io::Result<()> {
        writeln!(out, "<div id=view hidden>\n{}</div>", include_str!("view.html"))?;
        self.shortfall.iter().try_for_each(|text| writeln!(out, "<p class=advice>{}</p>", Escaped(text)))?;
        write_json(out, "description", &Description::new(self, grid, report, decimals))?;
        write_bytes(out, "geometry", &self.geometry.bytes)
    }
}

impl<'a> Description<'a> {
    fn new(view: &'a View, grid: &'a Grid, report: &'a Report, decimals: usize) -> Self {
        let name = |name, noun, id: u64| (id, named(name, noun, id).text().into());
        let tanks = entries(report.rows(TANKS).zip(1..).map(|(row, id)| (id, row.text(Column::Name).into())));
        let spaces = report.has(SPACES).then(|| grid.spaces().ok()).flatten().unwrap_or_default();
        let zones = grid.objects().filter(|(_, object)| object.role() == Role::Zone && report.has(ZONES));
        let objects = grid.objects().filter(|(_, object)| object.role().hides() && !object.attributes().is_empty());
        Self {
            view,
            decimals,
            hidden_area: report.totals.number(Column::Hidden).unwrap_or(0.0),
            has_reach: report.totals.number(Column::Beyond).is_some(),
            has_hold_back: report.totals.number(Column::HoldBack).is_some(),
            colours: serde_json::json!({
                "painted": colour::PAINTED, "hidden": colour::HIDDEN, "beyond": colour::OUT_OF_REACH,
                "none": colour::NEGATIVE, "doubt": colour::DOUBT,
                "edge": colour::EDGE, "fillet": colour::FILLET, "butt": colour::BUTT,
            }),
            tanks: tanks.into_iter().zip(report.rows(TANKS).map(|row| row.text(Column::Link).into())).collect(),
            spaces: entries(spaces.iter().map(|space| (space.id.0, space_name(space.id)))),
            zones: entries(zones.map(|(id, zone)| name(zone.name(), "Zone", id.0))),
            leaks: report.rows(LEAKS).collect(),
            attributes: objects.map(|(id, object)| (id.0, object.attributes().iter().collect())).collect(),
        }
    }
}
