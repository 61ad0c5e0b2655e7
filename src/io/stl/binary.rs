//! Binary STL: 80 bytes of any content, a count, and a record for each triangle.

use std::array::from_fn;

use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;
use crate::io::cursor::out_of_range;
use crate::io::detect::EXPORT;
use crate::io::polygons::{check_counts, mesh};
use crate::io::reading::{AGAIN, Reading};
use crate::io::{Item, Model};

pub(super) const TITLE: usize = 80;
const HEADER: usize = TITLE + 4;
const RECORD: usize = 50;

fn promised(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(TITLE..)?.first_chunk()?) as usize)
}

/// Whether the file has as many records as its count says. Some programs pad the end with zeros, or with a
/// few bytes of any kind.
pub(in crate::io) fn has_binary_length(bytes: &[u8]) -> bool {
    let padding = promised(bytes).and_then(|count| bytes[HEADER..].get(count.checked_mul(RECORD)?..));
    padding.is_some_and(|padding| padding.len() < RECORD || padding.iter().all(|&byte| byte == 0))
}

/// Whether the file starts with a count and records as a binary STL does, whatever its title and its length.
pub(in crate::io) fn has_binary_records(bytes: &[u8]) -> bool {
    let records = bytes.get(HEADER..).unwrap_or_default().as_chunks::<RECORD>().0;
    let mut coordinates = records.iter().take(16).flat_map(corners).flatten();
    let is_likely = |x: f64| x == 0.0 || (1e-20..=MAX_COORDINATE).contains(&x.abs());
    coordinates.clone().all(is_likely) && coordinates.any(|x| x != 0.0) && bytes[..HEADER].contains(&0)
}

/// Reads a binary file whose length belies its count, if it is only that the count was never filled in.
pub(in crate::io) fn read_miscounted(bytes: &[u8], reading: &Reading) -> Result<Model> {
    match (promised(bytes), bytes.get(HEADER..).unwrap_or_default().as_chunks()) {
        (Some(0), (records, [])) if has_binary_records(bytes) => {
            reading.warn(format_args!("the count of triangles is 0, and the {} that follow were read", records.len()));
            read_records(records, reading)
        }
        _ => Err(wrong_length(bytes, reading)),
    }
}

fn wrong_length(bytes: &[u8], reading: &Reading) -> Error {
    let as_stl = match promised(bytes) {
        Some(count) => {
            let held = (bytes.len() - HEADER) / RECORD;
            let state = if held < count { "cut short" } else { "damaged" };
            format!(
                "offset {TITLE}: as a binary STL the file is {state}: it promises {count} triangles and holds {held}"
            )
        }
        None => format!("offset {}: as a binary STL the file is cut short within its header", bytes.len()),
    };
    reading.fault(format_args!("{as_stl}; {AGAIN}, or if it is in another format, {EXPORT}"))
}

pub(in crate::io) fn read_binary(bytes: &[u8], reading: &Reading) -> Result<Model> {
    read_records(&bytes[HEADER..].as_chunks().0[..promised(bytes).unwrap_or(0)], reading)
}

#[inline]
fn corners(record: &[u8; RECORD]) -> [[f64; 3]; 3] {
    let numbers = record[12..].as_chunks().0;
    from_fn(|corner| from_fn(|axis| f32::from_le_bytes(numbers[3 * corner + axis]).into()))
}

fn read_records(records: &[[u8; RECORD]], reading: &Reading) -> Result<Model> {
    const STEP: usize = 1 << 14;
    if records.is_empty() {
        return Ok(Model::default());
    }
    check_counts(0, records.len(), reading)?;
    let (mut vertices, mut triangles) = (reading.vector(3 * records.len())?, reading.vector(records.len())?);
    reading.task.stage(1.0, records.len());
    for run in records.chunks(STEP) {
        reading.task.check()?;
        for record in run {
            let corners = corners(record);
            if let Some(&bad) = corners.as_flattened().iter().find(|x| x.is_nan() || x.abs() > MAX_COORDINATE) {
                let offset = HEADER + RECORD * triangles.len();
                return Err(reading.fault(format_args!("offset {offset}: {}", out_of_range(bad))));
            }
            triangles.push(from_fn(|corner| (vertices.len() + corner) as u32));
            vertices.extend(corners);
        }
        reading.task.advance(run.len());
    }
    Ok(Model::of(vec![Item::in_place(reading.stem(), mesh(vertices, triangles, reading)?)]))
}
