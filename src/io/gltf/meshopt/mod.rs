//! Buffer views under meshopt compression, as the specification of `KHR_meshopt_compression` gives it. That of
//! `EXT_meshopt_compression` is a part of it.
//!
//! The decoders in the crates are C++, or lack version 1 of the format.

mod attributes;
mod filters;
mod indices;
mod stream;

use super::document::{Meshopt, Unpacked};
use crate::error::Result;
use crate::io::reading::{AGAIN, Reading};

/// The most bytes that one byte of any stream can stand for.
const MAX_EXPANSION: usize = 1024;

/// Decodes the stream of `bufferViews[index]`.
pub(super) fn decode(stream: &[u8], view: &Meshopt, index: usize, reading: &Reading) -> Result<Unpacked> {
    let damaged = || reading.fault(format_args!("bufferViews[{index}]: the meshopt data are damaged; {AGAIN}"));
    let (count, stride) = (view.count.0, view.byte_stride.0);
    let length =
        count.checked_mul(stride).filter(|length| length / MAX_EXPANSION <= stream.len()).ok_or_else(damaged)?;
    let mut bytes = reading.vector(length)?;
    let go_on = || reading.task.check().ok();
    let mut put = |index: u32| go_on().map(|()| bytes.extend_from_slice(&index.to_le_bytes()[..stride]));
    let decoded = match (view.mode.as_str(), stride) {
        ("TRIANGLES", 2 | 4) if count % 3 == 0 => indices::triangles(stream, count / 3, &mut put),
        ("INDICES", 2 | 4) => indices::sequence(stream, count, &mut put),
        ("ATTRIBUTES", 4..=256) if stride % 4 == 0 => attributes::decode(stream, count, stride, &mut bytes, go_on),
        _ => None,
    };
    reading.task.check()?;
    decoded.ok_or_else(damaged)?;
    let mut exponents = Vec::new();
    match view.filter.as_deref() {
        None | Some("NONE") => {}
        Some("QUATERNION") if stride == 8 => bytes.as_chunks_mut().0.iter_mut().for_each(filters::quaternion),
        Some("EXPONENTIAL") if stride % 4 == 0 => {
            exponents = reading.vector(length / 4)?;
            exponents.extend(bytes.as_chunks_mut().0.iter_mut().map(filters::exponential));
        }
        // The other filters are for normals and colours, which are never read.
        Some(_) => return Err(damaged()),
    }
    Ok(Unpacked { bytes, exponents })
}
