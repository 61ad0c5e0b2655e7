//! `arest compare`.

use std::fs;
use std::path::Path;

use arest::{Error, Result, compare_reports};
use serde_json::Value;

use crate::arguments::Compare;
use crate::table::{Table, rows_of, text_of};
use crate::terminal::{print, tell};

/// The objects of each kind that are shown, unless all are asked for.
const ROWS: usize = 20;

/// A label, a key, and the decimals of its figures.
type Figure = (&'static str, &'static str, usize);

const PAINT: Figure = ("Paint m²", "paint_area", 3);
const GROSS: Figure = ("Gross m²", "gross_area", 3);
const LITRES: Figure = ("Litres", "litres", 2);
const COST: Figure = ("Cost", "cost", 2);
const OTHERS: [Figure; 5] = [
    ("Edges m", "edge", 2),
    ("Fillets m", "fillet", 2),
    ("Butts m", "butt", 2),
    ("Dry mass kg", "dry_mass", 1),
    ("Hours", "hours", 1),
];

pub fn run(arguments: &Compare) -> Result<()> {
    let json = compare_reports(&read(&arguments.old)?, &read(&arguments.new)?)?;
    let all: Value = serde_json::from_str(&json).map_err(|error| Error::Internal(error.to_string()))?;
    print(&if arguments.json { json } else { tables(&all, if arguments.all { usize::MAX } else { ROWS })? })?;
    rows_of(&all["notes"]).iter().for_each(|note| tell("warning", &text_of(note)));
    Ok(())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let refusal = |why: String| Error::Io(format!("{}: cannot be read: {why}", path.display()));
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => Err(refusal("it is a folder, a pipe or a device; give a saved report".into())),
        _ => fs::read(path).map_err(|error| refusal(format!("{error}; check the path and its rights"))),
    }
}

/// The totals come last, where they stay in sight.
fn tables(all: &Value, limit: usize) -> Result<String> {
    let mut text = String::new();
    for (heading, key, figures) in [
        ("Added", "added", &[PAINT, LITRES][..]),
        ("Removed", "removed", &[PAINT, LITRES]),
        ("Changed", "changed", &[PAINT, GROSS, LITRES]),
        ("Zone", "zones", &[PAINT, LITRES]),
        ("Coating", "coatings", &[PAINT, LITRES]),
        ("Rule", "paint", &[PAINT, LITRES]),
        ("Product", "products", &[LITRES, ("Cans", "cans", 0), COST]),
    ] {
        let mut table = Table::new([heading].into_iter().chain(figures.iter().flat_map(|figure| [figure.0, "Change"])));
        table.rows(rows_of(&all[key]), limit, |row| {
            let renamed = row["old_name"].as_str().map_or(String::new(), |old| format!(" (was {old})"));
            let cells = figures.iter().map(|figure| cells(row, figure)).flat_map(|[_, new, change]| [new, change]);
            Ok((text_of(&row["name"]) + &renamed, cells.collect()))
        })?;
        text += &table.text();
    }
    let mut totals = Table::new(["Total", "Old", "New", "Change"]);
    for figure in
        [GROSS, PAINT, LITRES, COST].iter().chain(&OTHERS).filter(|figure| all["totals"].get(figure.1).is_some())
    {
        totals.row(figure.0, cells(&all["totals"], figure));
    }
    let [added, removed, changed] = ["added", "removed", "changed"].map(|key| rows_of(&all[key]).len());
    Ok(format!(
        "{text}{}{added} added, {removed} removed, {changed} changed, {} unchanged\n",
        totals.text(),
        all["unchanged"]
    ))
}

/// A figure as it was, as it is, and its change.
fn cells(row: &Value, &(_, key, decimals): &Figure) -> [String; 3] {
    let shown = |which: &str| row[key][which].as_f64().map_or(String::new(), |figure| format!("{figure:.decimals$}"));
    let change = match shown("change") {
        text if text.bytes().all(|digit| !(b'1'..=b'9').contains(&digit)) => text.trim_start_matches('-').into(),
        text if text.starts_with('-') => text,
        text => format!("+{text}"),
    };
    [shown("old"), shown("new"), change]
}
