//! The layout of the file: chunks of big-endian words of four bytes.
//!
//! A chunk starts with its name, a word for each letter, then the offset of the next chunk, a word of unknown meaning
//! and a version.

use crate::error::Result;
use crate::io::reading::{AGAIN, Reading};

pub(super) struct Chunk {
    pub name: [u8; 4],
    pub version: u32,
    next: usize,
}

/// A place in the file.
pub(super) struct Words<'a> {
    bytes: &'a [u8],
    at: usize,
    pub reading: &'a Reading<'a>,
}

impl<'a> Words<'a> {
    pub fn new(bytes: &'a [u8], reading: &'a Reading) -> Self {
        Self { bytes, at: 0, reading }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// The bytes of the next `count` words.
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let cut = || self.reading.fault(format_args!("the file is cut short after byte {}; {AGAIN}", self.at));
        let taken = self.rest().get(..count.saturating_mul(4)).ok_or_else(cut)?;
        self.at += taken.len();
        Ok(taken)
    }

    pub fn word(&mut self) -> Result<u32> {
        Ok(u32::from_be_bytes(self.take(1)?.as_chunks().0[0]))
    }

    pub fn numbers<const N: usize>(&mut self) -> Result<[f64; N]> {
        self.take(N).map(numbers)
    }

    /// A text, which is stored as a count of words and padded with zero bytes.
    pub fn text(&mut self) -> Result<&'a [u8]> {
        let count = self.word()?;
        Ok(self.take(count as usize)?.split(|&byte| byte == 0).next().unwrap_or_default())
    }

    pub fn skip_texts(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.text().map(drop))
    }

    pub fn chunk(&mut self) -> Result<Chunk> {
        let name = name(self.take(4)?).unwrap_or_default();
        // Some programs write nothing after the last chunk's name.
        if &name == b"END:" {
            self.at = self.bytes.len().min(self.at + 3 * 4);
            return Ok(Chunk { name, version: 0, next: 0 });
        }
        let [next, _, version] = [self.word()?, self.word()?, self.word()?];
        Ok(Chunk { name, version, next: next as usize })
    }

    /// Moves to the next chunk. Some programs state wrong offsets, so one is followed only past unknown content.
    pub fn leave(&mut self, chunk: &Chunk) -> Result<()> {
        let starts_chunk = |&at: &usize| at >= self.at && self.bytes.get(at..).and_then(name).is_some();
        if let Some(next) = [self.at, chunk.next].into_iter().find(starts_chunk) {
            self.at = next;
            return Ok(());
        }
        let state = if self.at.max(chunk.next) + 4 * 4 > self.bytes.len() { "cut short" } else { "damaged" };
        Err(self.reading.fault(format_args!("the file is {state} after byte {}; {AGAIN}", self.at)))
    }
}

/// The name that `bytes` start with, if they start a chunk.
fn name(bytes: &[u8]) -> Option<[u8; 4]> {
    let words: &[[u8; 4]; 4] = bytes.as_chunks().0.first_chunk()?;
    words.iter().all(|word| matches!(word, [0, 0, 0, b'A'..=b'Z' | b':'])).then(|| words.map(|word| word[3]))
}

/// The single-precision numbers that `bytes` start with, and then zeros.
pub(super) fn numbers<const N: usize>(bytes: &[u8]) -> [f64; N] {
    std::array::from_fn(|index| bytes.as_chunks().0.get(index).map_or(0.0, |&word| f32::from_be_bytes(word).into()))
}
