//! The 3D view's data: the cells of every body by [`Class`], as instances of shapes, and what the legend calls them.
//!
//! The files in `script` draw it.

mod class;
mod pack;
mod store;

use std::io;

use serde::Serialize;

pub(crate) use self::class::{Class, Kind};
pub(crate) use self::pack::{Packed, Patch};
pub(crate) use self::store::{Capacity, Geometry, Store};
use super::text::{Escaped, write_bytes, write_json};
use super::{Page, air, named};
use crate::report::colour::{self, Colour};
use crate::report::summary::{Leak, Summary};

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
    /// Its place among the summary's.
    pub warning: usize,
    pub point: [f64; 3],
    pub area: f64,
    /// The distance across the patch.
    pub width: f64,
}

/// All that the script is told beside the geometry's bytes.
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
    leaks: &'a [Leak],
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

impl Page<'_> {
    /// The view stays hidden until the script has found that it can draw.
    pub(super) fn view(&mut self, view: &View) -> io::Result<()> {
        writeln!(self.out, "<div id=view hidden>\n{}</div>", include_str!("view.html"))?;
        view.shortfall.iter().try_for_each(|text| writeln!(self.out, "<p class=advice>{}</p>", Escaped(text)))?;
        write_json(self.out, "description", &Description::new(view, self.summary, self.decimals))?;
        write_bytes(self.out, "geometry", &view.geometry.bytes)
    }
}

impl<'a> Description<'a> {
    fn new(view: &'a View, summary: &'a Summary, decimals: usize) -> Self {
        let coatings = summary.coatings.iter().flat_map(|all| &all.coatings);
        let objects = summary.objects.iter().filter(|object| !object.tags.attributes.is_empty());
        Self {
            view,
            decimals,
            hidden_area: summary.areas.hidden_area,
            has_reach: summary.out_of_reach_area.is_some(),
            colours: serde_json::json!({
                "painted": colour::PAINTED, "hidden": colour::HIDDEN, "beyond": colour::OUT_OF_REACH,
                "none": colour::NEGATIVE, "doubt": colour::DOUBT,
                "edge": colour::EDGE, "fillet": colour::FILLET, "butt": colour::BUTT,
            }),
            coatings: entries(coatings.map(|coating| (coating.id, named(coating.name, "Coating", coating.id)))),
            spaces: entries(summary.spaces.iter().flatten().map(|space| (space.id, air::name(space.id)))),
            zones: entries(summary.zones.iter().flatten().map(|zone| (zone.id, named(zone.name, "Zone", zone.id)))),
            leaks: summary.leaks.as_deref().unwrap_or_default(),
            attributes: objects.map(|object| (object.id, object.tags.attributes.iter().collect())).collect(),
        }
    }
}

fn entries(names: impl Iterator<Item = (u64, String)>) -> Vec<Entry> {
    names.enumerate().map(|(rank, (id, name))| Entry { id, name, colour: colour::of_rank(rank) }).collect()
}
