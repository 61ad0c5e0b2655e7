//! What changed between two reports. The totals come last, where they stay in sight.

use super::table::TextTable;
use crate::error::Result;
use crate::report::compare::{Change, Comparison, with_comparison};
use crate::report::tables::Column::{self, *};

/// The tables with at most so many `rows`, and the notes.
pub fn comparison(old: &[u8], new: &[u8], rows: usize) -> Result<(String, Vec<String>)> {
    with_comparison(old, new, |all| Ok((tables(all, rows), all.notes.clone())))
}

fn tables(all: &Comparison, limit: usize) -> String {
    let mut text = String::new();
    for (noun, rows, columns) in [
        ("Added", &all.added, &[Paint, Litres][..]),
        ("Removed", &all.removed, &[Paint, Litres]),
        ("Changed", &all.changed, &[Paint, Gross, Litres]),
        ("Zone", &all.zones, &[Paint, Litres]),
        ("System", &all.coatings, &[Paint, Litres]),
        ("Rule", &all.paint, &[Paint, Litres]),
        ("Product", &all.products, &[Litres, Cans, Cost]),
    ] {
        let headings = columns.iter().flat_map(|&column| [heading(column), "Change".into()]);
        let mut table = TextTable::new([noun.into()].into_iter().chain(headings));
        table.left_out = rows.len().saturating_sub(limit);
        for row in rows.iter().take(limit) {
            let name = row.old_name.map_or(row.name.into(), |old| format!("{} (was {old})", row.name));
            let cells = columns.iter().map(|&column| cells(column, row.figures.get(key(column))));
            table.row([name].into_iter().chain(cells.flat_map(|[_, new, change]| [new, change])));
        }
        text += &table.text();
    }
    let mut totals = TextTable::new(["Total", "Old", "New", "Change"].map(String::from));
    for column in [Gross, Paint, Litres, Cost, Edge, Fillet, Butt, DryMass, Hours] {
        if let Some(change) = all.totals.get(key(column)) {
            totals.row([heading(column)].into_iter().chain(cells(column, Some(change))));
        }
    }
    let [added, removed, changed] = [&all.added, &all.removed, &all.changed].map(Vec::len);
    format!("{text}{}{added} added, {removed} removed, {changed} changed, {} unchanged\n", totals.text(), all.unchanged)
}

fn key(column: Column) -> &'static str {
    column.key().rsplit('.').next().unwrap_or_default()
}

fn heading(column: Column) -> String {
    format!("{} {}", column.heading(), column.kind().unit().0).trim().into()
}

/// A figure as it was, as it is, and its change.
fn cells(column: Column, figure: Option<&Change>) -> [String; 3] {
    let Some(&Change { old, new, change }) = figure else { return Default::default() };
    let [old, new, change] = [old, new, change].map(|own| own.map_or(String::new(), |own| column.kind().show(own, 3)));
    let has_grown = !change.starts_with('-') && change.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
    [old, new, if has_grown { format!("+{change}") } else { change }]
}
