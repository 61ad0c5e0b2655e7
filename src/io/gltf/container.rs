//! GLB: a header, a chunk of JSON and a chunk of binary data.

use std::io::{self, Write};

use crate::error::Result;
use crate::io::reading::{AGAIN, Reading};
use crate::io::surface::count_u32;

pub(in crate::io) const GLB_SIGNATURE: &[u8] = b"glTF";
const VERSION: u32 = 2;
const JSON: &[u8] = b"JSON";
const BINARY: &[u8] = b"BIN\0";
const HEADER: usize = 12;
const CHUNK_HEADER: usize = 8;

/// The JSON and, if there are any, the binary data.
pub(super) fn unpack<'b>(bytes: &'b [u8], reading: &Reading) -> Result<(&'b [u8], Option<&'b [u8]>)> {
    let span = |offset: usize, length: usize| {
        bytes.get(offset..offset.saturating_add(length)).ok_or_else(|| {
            let held = bytes.len().saturating_sub(offset);
            reading.fault(format_args!(
                "offset {offset}: the file is cut short: {length} bytes should follow and {held} do; {AGAIN}"
            ))
        })
    };
    let number = |offset| span(offset, 4).map(|four| u32::from_le_bytes(four.as_chunks().0[0]) as usize);
    let version = number(4)?;
    if version != VERSION as usize {
        return Err(reading.fault(format_args!("offset 4: GLB version {version} is not supported; export glTF 2")));
    }
    let length = span(0, number(8)?)?.len();
    let (mut json, mut binary, mut offset) = (None, None, HEADER);
    while offset < length {
        let content = span(offset + CHUNK_HEADER, number(offset)?)?;
        match span(offset + 4, 4)? {
            JSON => json = json.or(Some(content)),
            BINARY => binary = binary.or(Some(content)),
            _ => {}
        }
        offset += CHUNK_HEADER + content.len();
    }
    let json =
        json.ok_or_else(|| reading.fault(format_args!("offset {HEADER}: the JSON chunk is missing; {AGAIN}")))?;
    // The padding should be spaces, but some programs use zeros.
    Ok((&json[..json.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)], binary))
}

/// Writes a container. The length of `binary` is a multiple of four.
pub(super) fn pack(out: &mut dyn Write, mut json: Vec<u8>, binary: &[u8]) -> io::Result<()> {
    json.resize(json.len().next_multiple_of(4), b' ');
    let chunks = [(JSON, &json[..]), (BINARY, binary)].into_iter().filter(|(_, content)| !content.is_empty());
    let length = HEADER + chunks.clone().map(|(_, content)| CHUNK_HEADER + content.len()).sum::<usize>();
    out.write_all(GLB_SIGNATURE)?;
    out.write_all([VERSION, count_u32(length)?].map(u32::to_le_bytes).as_flattened())?;
    for (kind, content) in chunks {
        out.write_all(&count_u32(content.len())?.to_le_bytes())?;
        out.write_all(kind)?;
        out.write_all(content)?;
    }
    Ok(())
}
