//! The report as JSON: the totals, and a list for each table.

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::tables::{Cell, Column, Kind, Report, Row, Table};
use crate::mesh::Findings;

pub(super) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, report)?;
    writeln!(out)
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        write_cells(&mut map, &self.totals)?;
        map.serialize_entry("omitted", &self.omitted)?;
        map.serialize_entry("warnings", &Vec::from_iter(self.warnings.iter().map(|warning| &warning.message)))?;
        write_tables(&mut map, &self.tables)?;
        map.end()
    }
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        write_cells(&mut map, self)?;
        write_tables(&mut map, &self.tables)?;
        map.end()
    }
}

fn write_tables<M: SerializeMap>(map: &mut M, tables: &[Table]) -> Result<(), M::Error> {
    let mut keyed = tables.iter().filter(|table| !table.section.key.is_empty());
    keyed.try_for_each(|table| map.serialize_entry(table.section.key, &table.rows))
}

fn write_cells<M: SerializeMap>(map: &mut M, row: &Row) -> Result<(), M::Error> {
    let outer = |(column, _): &(Column, Cell)| column.key().split('.').next().unwrap_or_default();
    for cells in row.cells.chunk_by(|a, b| outer(a) == outer(b)).filter(|cells| !outer(&cells[0]).is_empty()) {
        match &cells[0] {
            (_, Cell::Blank) => {}
            (column, _) if column.key().contains('.') => map.serialize_entry(outer(&cells[0]), &Nested(cells))?,
            own => map.serialize_entry(outer(own), &Value(own))?,
        }
    }
    Ok(())
}

/// Cells that stand together under one key.
struct Nested<'r, 'a>(&'r [(Column, Cell<'a>)]);

impl Serialize for Nested<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let inner = |(column, _): &(Column, Cell)| column.key().rsplit('.').next().unwrap_or_default();
        match inner(&self.0[0]) {
            "" => serializer.collect_seq(self.0.iter().map(Value)),
            _ => serializer.collect_map(self.0.iter().map(|own| (inner(own), Value(own)))),
        }
    }
}

struct Value<'r, 'a>(&'r (Column, Cell<'a>));

impl Serialize for Value<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            (column, Cell::Number(number)) if matches!(column.kind(), Kind::Id | Kind::Count) => {
                serializer.serialize_u64(*number as u64)
            }
            (_, Cell::Number(number)) => number.serialize(serializer),
            (_, Cell::Text(text)) => text.serialize(serializer),
            (_, Cell::Flag(flag)) => flag.serialize(serializer),
            (_, Cell::Point(point)) => point.serialize(serializer),
            (_, Cell::Ids(ids)) => ids.serialize(serializer),
            (_, Cell::Path(path)) => path.names().serialize(serializer),
            (_, Cell::Tags(attributes)) => serializer.collect_map(attributes.iter()),
            (_, Cell::Findings(found)) => serializer.collect_map(counts(found).into_iter().filter(|count| count.1 > 0)),
            (_, Cell::Blank | Cell::Null | Cell::Mix(_)) => serializer.serialize_none(),
        }
    }
}

fn counts(found: &Findings) -> [(&'static str, u32); 13] {
    [
        ("shells", found.shells),
        ("cavities", found.cavities),
        ("sheets", found.sheets),
        ("welded_vertices", found.welded_vertices),
        ("crack_vertices", found.crack_vertices),
        ("t_junctions", found.t_junctions),
        ("flat_triangles", found.flat_triangles),
        ("repeated_triangles", found.repeated_triangles),
        ("flipped_triangles", found.flipped_triangles),
        ("inside_out_shells", found.inside_out_shells),
        ("patched_holes", found.patched_holes),
        ("ragged_holes", found.ragged_holes),
        ("inner_walls", found.inner_walls),
    ]
}
