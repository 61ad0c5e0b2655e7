//! The view, and all that its script is told beside the geometry's bytes.

use std::io::{self, Write};

use serde::Serialize;

use super::store::Geometry;
use crate::grid::Grid;
use crate::io::colour::{self, Colour};
use crate::report::gather::{named, space_name};
use crate::report::html::text::{Escaped, write_bytes, write_json};
use crate::report::tables::sections::{LEAKS, SPACES, SYSTEMS, ZONES};
use crate::report::tables::{Column, Report, Row};
use crate::scene::Role;

/// A model in three dimensions. Lengths are in metres.
#[derive(Debug, Serialize)]
pub(crate) struct View {
    #[serde(flatten)]
    pub geometry: Geometry,
    /// The directions that are right, up and toward the eye when it is seen from the front.
    pub frame: [[f64; 3]; 3],
    pub pins: Vec<Pin>,
    /// What is to be said of the detail that there was no room for.
    #[serde(skip)]
    pub shortfall: Option<String>,
}

/// The largest patch that a warning puts in doubt.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Pin {
    /// Its place among the report's.
    pub warning: usize,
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
    colours: serde_json::Value,
    coatings: Vec<Entry>,
    spaces: Vec<Entry>,
    zones: Vec<Entry>,
    leaks: Vec<&'a Row<'a>>,
    /// By the objects' ids.
    attributes: Vec<(u64, Vec<(&'a str, &'a str)>)>,
}

/// What the legend may list.
#[derive(Serialize)]
struct Entry {
    id: u64,
    name: String,
    colour: Colour,
}

impl View {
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
        let coatings = grid.coatings().filter(|_| report.has(SYSTEMS));
        let spaces = report.has(SPACES).then(|| grid.spaces().ok()).flatten().unwrap_or_default();
        let zones = grid.objects().filter(|(_, object)| object.role() == Role::Zone && report.has(ZONES));
        let objects = grid.objects().filter(|(_, object)| object.role().hides() && !object.attributes().is_empty());
        Self {
            view,
            decimals,
            hidden_area: report.totals.number(Column::Hidden).unwrap_or(0.0),
            has_reach: report.totals.number(Column::Beyond).is_some(),
            colours: serde_json::json!({
                "painted": colour::PAINTED, "hidden": colour::HIDDEN, "beyond": colour::OUT_OF_REACH,
                "none": colour::NEGATIVE, "doubt": colour::DOUBT,
                "edge": colour::EDGE, "fillet": colour::FILLET, "butt": colour::BUTT,
            }),
            coatings: entries(coatings.map(|(id, coating)| name(&coating.name, "Coating", id.0))),
            spaces: entries(spaces.iter().map(|space| (space.id.0, space_name(space.id)))),
            zones: entries(zones.map(|(id, zone)| name(zone.name(), "Zone", id.0))),
            leaks: report.tables.iter().filter(|table| table.section == LEAKS).flat_map(|table| &table.rows).collect(),
            attributes: objects.map(|(id, object)| (id.0, object.attributes().iter().collect())).collect(),
        }
    }
}

fn entries(names: impl Iterator<Item = (u64, String)>) -> Vec<Entry> {
    names.enumerate().map(|(rank, (id, name))| Entry { id, name, colour: colour::of_rank(rank) }).collect()
}
