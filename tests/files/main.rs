//! Files in and out of a grid: loading, exports, pictures and reports.

mod annotating;
mod batches;
mod comparisons;
mod example;
mod exports;
mod jobs;
mod keys;
mod loading;
mod pictures;
mod reports;
mod specification;
mod stages;
mod support;

use arest::{Grid, LoadOptions};

use self::support::{Block, obj};

fn options(change: impl FnOnce(&mut LoadOptions)) -> LoadOptions {
    let mut options = LoadOptions::default();
    change(&mut options);
    options
}

/// The computed grid of some boxes, of which those with `negative` in their names are negative.
fn computed(blocks: &[Block]) -> Grid {
    let (mut grid, negatives) = (Grid::new(), blocks.iter().filter(|block| block.0.contains("negative")));
    let options = options(|options| options.negative = negatives.map(|block| block.0.into()).collect());
    grid.load_bytes(obj(blocks).as_bytes(), "model.obj", &options).unwrap();
    grid.compute().unwrap();
    grid
}
