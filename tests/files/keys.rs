//! Leaving objects out by patterns.

use arest::{Grid, Query};

use super::options;
use super::support::{CUBE, SLAB, assert_near, obj};

fn warnings_of_patterns(grid: &Grid) -> usize {
    grid.warnings().unwrap().iter().filter(|warning| warning.message.contains("matches no object")).count()
}

#[test]
fn what_is_left_out_is_no_object_and_hides_nothing() {
    let (mut grid, options) = (Grid::new(), options(|options| options.leave_out = vec!["SL*".into(), "pump".into()]));
    assert_eq!(grid.load_bytes(obj(&[SLAB, CUBE]).as_bytes(), "a.obj", &options).unwrap().len(), 1);
    grid.compute().unwrap();
    assert_near(grid.area(Query::paint()).unwrap(), 6.0);
    assert_eq!(warnings_of_patterns(&grid), 1);

    let pump = ("pump", [5.0; 3], [6.0; 3]);
    assert_eq!(grid.load_bytes(obj(&[pump]).as_bytes(), "b.obj", &options).unwrap(), []);
    grid.compute().unwrap();
    assert_eq!((grid.objects().len(), warnings_of_patterns(&grid)), (1, 0));
}

#[test]
fn one_part_of_a_split_object_can_be_left_out() {
    let options = options(|options| (options.split, options.leave_out) = (true, vec!["*(part 2)".into()]));
    let mut grid = Grid::new();
    grid.load_bytes(obj(&[CUBE, ("", [5.0; 3], [7.0; 3])]).as_bytes(), "a.obj", &options).unwrap();
    assert_eq!(Vec::from_iter(grid.objects().map(|(_, object)| object.name())), ["cube (part 1)"]);
}
