//! Meshes that are copies of one another share their preparation, and are still measured each as it was given.

use arest::{ObjectId, Query, Transform};

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, paint, paint_of};

/// A plate of 2 × 1 × 0.1 and a post of 0.2 × 0.3 and this height on it.
fn stand(height: f64) -> [Shape; 2] {
    [Shape::cuboid([0.0, 0.0, -0.1], [2.0, 1.0, 0.0]), Shape::cuboid([0.5, 0.5, 0.0], [0.7, 0.8, height])]
}

fn stands(heights: &[f64]) -> Vec<Shape> {
    let place = |index: usize| pose(index as u64).then(&Transform::translation([0.0, 0.0, 20.0 * index as f64]));
    heights
        .iter()
        .enumerate()
        .flat_map(|(index, &height)| stand(height).map(|part| part.placed(&place(index))))
        .collect()
}

#[test]
fn copies_and_near_copies_have_each_their_own_area() {
    let heights = [1.0, 1.0, 1.000_01, 1.0, 1.000_01];
    let grid = computed(stands(&heights).iter().map(Shape::positive));
    for (plate, height) in (1..).step_by(2).zip(heights) {
        assert_near(paint_of(&grid, plate), 4.6 - 0.06, 1e-9);
        assert_near(paint_of(&grid, plate + 1), height + 0.06, 1e-9);
        assert_near(grid.area(Query::gross().object(ObjectId(plate + 1))).unwrap(), height + 0.12, 1e-12);
    }
}

#[test]
fn a_copy_outlives_its_original() {
    let mut grid = computed(stands(&[1.0, 1.0]).iter().map(Shape::positive));
    [1, 2].into_iter().for_each(|id| grid.remove(ObjectId(id)).unwrap());
    grid.compute().unwrap();
    assert_near(paint(&grid), 5.6, 1e-9);
}

#[test]
fn the_bounds_of_a_turned_copy_are_its_own() {
    let rod = Shape::rod(0.5, 3.0, 12);
    let rods = [rod.clone(), rod.placed(&pose(1)).moved([9.0, 9.0, 9.0])];
    let [_, high] = computed(rods.iter().map(Shape::positive)).bounds().unwrap();
    for (axis, found) in high.into_iter().enumerate() {
        let coordinates = rods.iter().flat_map(|rod| &rod.vertices).map(|vertex| vertex[axis]);
        assert_near(found, coordinates.fold(f64::MIN, f64::max), 1e-9);
    }
}
