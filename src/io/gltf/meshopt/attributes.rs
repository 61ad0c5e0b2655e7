//! Elements of any content. A block holds each one's difference from the one before, a column of bytes at a time.

use std::array::from_fn;

use super::stream::{Stream, advanced};

const GROUP: usize = 16;
const MAX_BLOCK: usize = 256;

type Column = [u8; MAX_BLOCK];

/// Appends `count` elements of `stride` bytes, a multiple of four up to 256, for as long as `go_on` allows.
pub(super) fn decode(
    stream: &[u8],
    count: usize,
    stride: usize,
    out: &mut Vec<u8>,
    go_on: impl Fn() -> Option<()>,
) -> Option<()> {
    let (mut stream, words) = (Stream(stream), stride / 4);
    let (modes, least_tail) = match stream.byte()? {
        0xA0 => (0, 32),
        0xA1 => (words, 24),
        _ => return None,
    };
    let (modes, baseline) = (stream.tail(modes)?, stream.tail(stride)?);
    stream.tail(usize::saturating_sub(least_tail, stride + modes.len()))?;
    let mut last: Vec<u32> = baseline.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    let block = (8192 / stride / GROUP * GROUP).min(MAX_BLOCK);
    for first in (0..count).step_by(block) {
        go_on()?;
        let (elements, start) = (block.min(count - first), out.len());
        out.resize(start + elements * stride, 0);
        let controls = stream.take(modes.len())?;
        for (word, last) in last.iter_mut().enumerate() {
            let mut columns = [[0; MAX_BLOCK]; 4];
            for (byte, column) in columns.iter_mut().enumerate() {
                let control = controls.get(word).map(|control| control >> (2 * byte) & 3);
                read_column(&mut stream, control, elements, column)?;
            }
            for (row, element) in out[start..].chunks_mut(stride).enumerate() {
                let delta = u32::from_le_bytes(from_fn(|byte| columns[byte][row]));
                *last = apply(modes.get(word).copied().unwrap_or(0), *last, delta)?;
                element[4 * word..][..4].copy_from_slice(&last.to_le_bytes());
            }
        }
    }
    stream.end()
}

/// Fills a column that starts as zeros. Version 0 has no `control`.
fn read_column(stream: &mut Stream, control: Option<u8>, elements: usize, column: &mut Column) -> Option<()> {
    let widths = match control {
        None => [0, 2, 4, 8],
        Some(0) => [0, 1, 2, 4],
        Some(1) => [1, 2, 4, 8],
        Some(2) => return Some(()),
        Some(_) => return stream.take(elements).map(|bytes| column[..elements].copy_from_slice(bytes)),
    };
    let groups = elements.div_ceil(GROUP);
    let header = stream.take(groups.div_ceil(4))?;
    for (number, group) in column.chunks_mut(GROUP).take(groups).enumerate() {
        let width: usize = widths[usize::from(header[number / 4] >> (number % 4 * 2) & 3)];
        let packed = stream.take(GROUP * width / 8)?;
        // A value of all ones says that the true one follows the group.
        let ones = ((1_u16 << width) - 1) as u8;
        for (place, delta) in group.iter_mut().enumerate().filter(|_| width > 0) {
            let bit = place * width;
            let shift = if width == 1 { bit % 8 } else { 8 - width - bit % 8 };
            let value = packed[bit / 8] >> shift & ones;
            *delta = if value == ones && width < 8 { stream.byte()? } else { value };
        }
    }
    Some(())
}

/// Four bytes of the next element. They change as four numbers, as two, or by their bits.
fn apply(mode: u8, last: u32, delta: u32) -> Option<u32> {
    let lanes = |width: usize| {
        let mask = (1 << width) - 1;
        (0..32).step_by(width).map(|at| (advanced(last >> at, delta >> at & mask) & mask) << at).sum()
    };
    match mode {
        0 => Some(lanes(8)),
        1 => Some(lanes(16)),
        _ if mode & 15 == 2 => Some(last ^ delta.rotate_right(u32::from(mode >> 4))),
        _ => None,
    }
}
