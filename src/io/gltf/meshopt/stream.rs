//! Reading the bytes of a compressed stream.

/// What is left of a stream. Each method gives `None` at its end.
pub(super) struct Stream<'a>(pub &'a [u8]);

impl<'a> Stream<'a> {
    pub fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    pub fn varint(&mut self) -> Option<u32> {
        let length = 1 + self.0.iter().take(5).position(|&byte| byte < 0x80)?;
        Some(self.take(length)?.iter().rev().fold(0, |value, &byte| value << 7 | u32::from(byte & 0x7F)))
    }

    /// The last `length` bytes, which are then no part of the stream.
    pub fn tail(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(self.0.len().checked_sub(length)?..)
    }

    pub fn end(self) -> Option<()> {
        self.0.is_empty().then_some(())
    }
}

/// `before` plus a difference in zigzag code, which has its sign in its lowest bit.
pub(super) fn advanced(before: u32, zigzag: u32) -> u32 {
    before.wrapping_add(zigzag >> 1 ^ (zigzag & 1).wrapping_neg())
}
