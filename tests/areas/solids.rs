//! The five solids: their contours, and distances and winding numbers at points.

use arest::{Method, ObjectId, Solid, WarningKind};
use glam::DVec3;

use crate::shapes::{Shape, ducts, pose};
use crate::{assert_near, computed, grid_of, under};

const SOLIDS: [Solid; 5] = [Solid::Positive, Solid::Negative, Solid::Union, Solid::Intersection, Solid::Difference];

fn overlapping_cubes() -> arest::Grid {
    grid_of([Shape::cube([0.0; 3]).positive(), Shape::cube([0.5; 3]).negative()])
}

#[test]
fn contours_keep_sharp_edges() {
    let mut grid = overlapping_cubes();
    grid.set_cell_size(0.07).unwrap();
    let grid = under(Method::Auto, grid);
    for (solid, area) in SOLIDS.into_iter().zip([6.0, 6.0, 10.5, 1.5, 6.0]) {
        let surface = grid.solid_surface(solid).unwrap();
        assert_near(grid.solid_area(solid).unwrap(), area, 0.002);
        assert_near(Shape { vertices: surface.vertices, triangles: surface.triangles }.area(), area, 0.002);
    }
    let mut grid = grid_of(ducts().iter().map(|duct| duct.positive().with_transform(pose(1))));
    grid.set_cell_size(0.08).unwrap();
    assert_near(under(Method::Auto, grid).solid_area(Solid::Positive).unwrap(), 22.4, 0.005);
}

#[test]
fn a_plate_thinner_than_a_cell_keeps_its_paint_and_is_warned_of() {
    let mut grid = grid_of([Shape::cuboid([0.0; 3], [3.0, 3.0, 0.001]).placed(&pose(1)).positive()]);
    grid.set_cell_size(0.1).unwrap();
    let grid = under(Method::Auto, grid);
    assert_near(crate::paint(&grid), 18.012, 1e-9);
    assert!(grid.solid_area(Solid::Positive).unwrap() < 9.0);
    assert!(grid.warnings().unwrap().iter().any(|warning| warning.kind == WarningKind::ThinParts));
}

#[test]
fn a_signed_distance_comes_with_its_point_object_and_triangle() {
    let grid = under(Method::Exact, overlapping_cubes());
    let found =
        grid.signed_distances(Solid::Union, &[[0.75, 0.25, -2.0], [0.25, 0.75, 0.125], [3.5, 1.0, 1.25]]).unwrap();
    assert_eq!(found.iter().map(|nearest| nearest.distance).collect::<Vec<_>>(), [2.0, -0.125, 2.0]);
    assert_eq!(
        (found[0].point, found[0].object, found[2].object),
        ([0.75, 0.25, 0.0], Some(ObjectId(1)), Some(ObjectId(2)))
    );
    // The bottom's two triangles meet along x = y.
    assert_eq!([found[0].triangle, found[1].triangle], [Some(1), Some(0)]);
    let in_both = SOLIDS.map(|solid| grid.signed_distances(solid, &[[0.875, 0.75, 0.75]]).unwrap()[0].distance);
    // From inside the union, the nearest of its surface is the line where the two cubes meet.
    let expected = [-0.125, -0.25, -(0.125f64.hypot(0.25)), -0.125, 0.25];
    in_both.into_iter().zip(expected).for_each(|(found, expected)| assert!((found - expected).abs() < 1e-12));
}

#[test]
fn a_distance_from_inside_passes_through_contact_and_a_closed_gap() {
    let blocks =
        [Shape::cube([0.0; 3]), Shape::cube([1.00005, 0.0, 0.0]), Shape::cuboid([0.5, 0.4, 0.4], [1.5, 0.6, 0.6])];
    let grid = computed(blocks.iter().map(|block| block.positive().with_transform(pose(1))));
    let points = [[0.9, 0.5, 0.45], [1.00002, 0.5, 0.3], [1.2, 0.5, 0.55]].map(|point| pose(1).apply(point));
    let found = grid.signed_distances(Solid::Positive, &points).unwrap();
    found.iter().zip([0.45, 0.3, 0.45]).for_each(|(found, depth)| assert_near(-found.distance, depth, 1e-6));
    assert_eq!([found[0].object, found[2].object], [Some(ObjectId(1)), Some(ObjectId(2))]);
}

#[test]
fn a_distance_to_a_difference_is_not_to_what_was_cut_away() {
    let cut = Shape::cuboid([-1.0, -1.0, 0.5], [2.0; 3]);
    let grid = computed([Shape::cube([0.0; 3]).positive(), cut.negative()]);
    let [difference, intersection] = [(Solid::Difference, 0.9), (Solid::Intersection, 0.1)]
        .map(|(solid, height)| grid.signed_distances(solid, &[[1.3, 0.5, height]]).unwrap()[0].distance);
    assert_near(difference, 0.5, 1e-12);
    assert_near(intersection, 0.5, 1e-12);
}

#[test]
fn winding_numbers_are_those_of_the_sum_over_all_triangles() {
    let bowl = Shape::ball(40, 0.2).without(|centre| centre.z > 0.3 + 0.3 * (5.0 * centre.x).sin());
    let points: Vec<[f64; 3]> = (0..60).map(|seed| pose(seed).apply([0.0; 3]).map(|x| x / 18.0)).collect();
    let grid = computed([bowl.positive()]);
    assert_eq!(grid.findings(ObjectId(1)).unwrap().faults(), ["1 ragged hole"]);
    let found = grid.winding_numbers(Solid::Positive, &points).unwrap();
    for (point, found) in points.into_iter().zip(found) {
        // The excess of a spherical triangle, from its angles.
        let excess = |corners: [DVec3; 3]| {
            let [a, b, c] = corners.map(|corner| (corner - DVec3::from(point)).normalize());
            let angles: f64 =
                [[a, b, c], [b, c, a], [c, a, b]].map(|[a, b, c]| a.cross(b).angle_between(a.cross(c))).iter().sum();
            (angles - std::f64::consts::PI).copysign(a.dot(b.cross(c)))
        };
        let sum: f64 = bowl.triangles.iter().map(|triangle| excess(bowl.corners(triangle))).sum();
        assert_near(found, sum / (4.0 * std::f64::consts::PI), 0.01);
    }
}
