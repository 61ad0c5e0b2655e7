//! `arest shape`.

use arest::Result;
use clap::Args;

#[derive(Debug, Args)]
pub struct Shape {}

pub fn run(_: &Shape) -> Result<()> {
    Ok(())
}
