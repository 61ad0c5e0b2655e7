//! What ends, blocks and hold-back add to the time of area, spaces and lengths.

use arest::{Ends, Query};

use crate::shapes::{self, Shape};
use crate::watch::{grid_of, heading, take_off, timed};

pub fn blocks() {
    heading(&["Hull blocks", "Held back", "Area, spaces and lengths", "With ends, blocks and hold-back", "Added"]);
    for count in [1, 20, 100] {
        let ship = shapes::ship(count);
        let named =
            |(index, part): (usize, &Shape)| part.positive().with_name((index * count / ship.len()).to_string());
        let fresh = || grid_of(ship.iter().enumerate().map(named));
        let plain = timed(|| take_off(&mut fresh())).1;
        let (held, seconds) = timed(|| {
            let mut grid = fresh();
            grid.set_ends(Some(Ends::across([1.0, 0.0, 0.0]))).unwrap();
            grid.set_blocks(Some("name")).and_then(|()| grid.set_hold_back(Some(0.15))).unwrap();
            take_off(&mut grid);
            assert_eq!(grid.blocks().unwrap().len(), count);
            grid.area(Query::paint().hold_back(true)).unwrap()
        });
        println!(
            "| {count} | {held:.0} m² | {plain:.3} s | {seconds:.3} s | {:.0}% |",
            (seconds / plain - 1.0) * 100.0
        );
    }
}
