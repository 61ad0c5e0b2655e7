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

/// The fault of a binary file that has no signature and the wrong length for an STL.
pub(in crate::io) fn wrong_length(bytes: &[u8], reading: &Reading) -> Error {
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
    const STEP: usize = 1 << 14;
    let records = &bytes[HEADER..].as_chunks::<RECORD>().0[..promised(bytes).unwrap_or(0)];
    if records.is_empty() {
        return Ok(Model::default());
    }
    check_counts(0, records.len(), reading)?;
    let (mut vertices, mut triangles) = (reading.vector(3 * records.len())?, reading.vector(records.len())?);
    reading.job.stage(1.0, records.len());
    for run in records.chunks(STEP) {
        reading.job.check()?;
        for record in run {
            let numbers = record[12..].as_chunks().0;
            let corners: [[f64; 3]; 3] =
                from_fn(|corner| from_fn(|axis| f32::from_le_bytes(numbers[3 * corner + axis]).into()));
            if let Some(&bad) = corners.as_flattened().iter().find(|x| x.is_nan() || x.abs() > MAX_COORDINATE) {
                let offset = HEADER + RECORD * triangles.len();
                return Err(reading.fault(format_args!("offset {offset}: {}", out_of_range(bad))));
            }
            triangles.push(from_fn(|corner| (vertices.len() + corner) as u32));
            vertices.extend(corners);
        }
        reading.job.advance(run.len());
    }
    Ok(Model::of(vec![Item::in_place(reading.stem(), mesh(vertices, triangles, reading)?)]))
}
