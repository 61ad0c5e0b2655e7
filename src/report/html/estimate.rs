//! The tables of an estimate.

use std::io;

use super::Page;

impl Page<'_> {
    pub(super) fn estimate(&mut self) -> io::Result<()> {
        Ok(())
    }
}
