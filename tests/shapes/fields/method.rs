//! The field method.

use arest::{CroftonSettings, Grid, Method, Object, ObjectId, Query, WarningKind};

use super::{assert_near, computed};
use crate::shapes::{Shape, pose};

fn measured(objects: impl IntoIterator<Item = Object>, cell: f64) -> Grid {
    let mut grid = computed(objects.into_iter().map(|object| object.with_transform(pose(1))));
    grid.set_method(Method::Field);
    grid.set_cell_size(cell).and_then(|()| grid.compute()).unwrap();
    grid
}

fn paint(grid: &Grid, id: u64) -> f64 {
    grid.area(Query::paint().object(ObjectId(id))).unwrap()
}

fn doubts(grid: &Grid) -> Vec<String> {
    let thin = grid.warnings().unwrap().into_iter().filter(|warning| warning.kind == WarningKind::ThinParts);
    thin.map(|warning| warning.message).collect()
}

#[test]
fn each_object_gets_its_own_paint() {
    let floor = Shape::cuboid([-1.0; 3], [2.0, 2.0, 0.25]).negative();
    let (cube, cap) = (Shape::cube([0.0; 3]), Shape::cuboid([0.25, 0.25, 1.0], [0.75, 0.75, 1.5]));
    let flush = Shape::cuboid([0.25, 0.25, 1.25], [0.75, 0.75, 2.0]).negative();
    let grid = measured([cube.positive(), cap.positive(), floor, flush], 0.02);
    assert_near(grid.area(Query::paint()).unwrap(), 4.25, 0.005);
    assert_near(paint(&grid, 1), 3.75, 0.005);
    assert_near(paint(&grid, 2), 0.5, 0.02);
    assert_eq!(doubts(&grid), [""; 0]);

    let faces = Shape::cuboid([0.0; 3], [1.0, 2.0, 3.0]).by_face();
    let grid = measured(faces.iter().map(Shape::positive), 0.04);
    (1..).zip(&faces).for_each(|(id, face)| assert_near(paint(&grid, id), face.area(), 0.01));
}

#[test]
fn thin_plates_and_contact_with_a_negative_object_are_told() {
    let (floor, plate) = (Shape::cuboid([-1.0; 3], [2.0, 2.0, 0.0]), Shape::cuboid([0.0, 0.0, 2.0], [1.0, 1.0, 2.001]));
    let mut grid =
        measured([Shape::cube([0.0; 3]).positive(), plate.positive().with_name("lid"), floor.negative()], 0.04);
    assert_near(paint(&grid, 1), 6.0, 0.005);
    let told = doubts(&grid);
    let area = |doubt: &str| doubt.split(' ').find_map(|word| word.parse::<f64>().ok()).unwrap();
    assert!(told[0].contains("thinner than a cell") && told[0].contains("lid") && told[1].contains("negative"));
    assert_near(area(&told[0]) + paint(&grid, 2), 2.0, 0.05);
    assert_near(area(&told[1]), 1.0, 0.03);

    let mut lines = CroftonSettings::default();
    lines.lines = Some(1 << 12);
    grid.set_crofton(lines).and_then(|()| grid.compute()).unwrap();
    let check = grid.cross_check().unwrap();
    assert_eq!((check.estimates[4].method, check.notes), (Method::Field, told));
    assert!(check.disagreements.iter().all(|object| object.difference < 0.1), "what is explained is no disagreement");
}
