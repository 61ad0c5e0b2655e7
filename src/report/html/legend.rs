//! What the legends of the pictures and of the view list.

use serde::Serialize;

use crate::error::Result;
use crate::grid::Grid;
use crate::io::colour::{self, Colour};
use crate::report::gather::named;
use crate::report::tables::Report;
use crate::report::tables::sections::SYSTEMS;
use crate::takeoff::Query;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Entry {
    pub id: u64,
    pub name: String,
    pub colour: Colour,
}

/// From ids and names, with the colours in turn.
pub(super) fn entries(names: impl Iterator<Item = (u64, String)>) -> Vec<Entry> {
    names.enumerate().map(|(rank, (id, name))| Entry { id, name, colour: colour::of_rank(rank) }).collect()
}

/// Each system, with the square metres on which it lies on top in the end. Those that have any get the first colours.
pub(super) fn systems(grid: &Grid, report: &Report) -> Result<Vec<(Entry, f64)>> {
    let mut all = Vec::new();
    for (id, system) in grid.coatings().filter(|_| report.has(SYSTEMS)) {
        let area = grid.area(Query::paint().coating(id))? * grid.unit().powi(2);
        all.push(((id.0, named(&system.name, "Coating", id.0).text().into()), area));
    }
    all.sort_by_key(|&(_, area)| area == 0.0);
    let (names, areas): (Vec<_>, Vec<_>) = all.into_iter().unzip();
    Ok(entries(names.into_iter()).into_iter().zip(areas).collect())
}
