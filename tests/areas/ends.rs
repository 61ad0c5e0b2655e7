//! Ends and closures, which stop air and hide nothing.

use std::f64::consts::PI;

use arest::{Ends, Error, Grid, Method, Object, Query, Role, Skin, SpaceId, Transform};

use crate::shapes::{Shape, hull_block, lying, pose};
use crate::{assert_near, computed, grid_of, paint, under};

/// The thickness of the plates.
const T: f64 = 0.01;
const X: [f64; 3] = [1.0, 0.0, 0.0];
const HOLD: [f64; 3] = [5.1, 1.0, 3.0];
const BOTTOM: [f64; 3] = [5.1, 1.0, 0.5];

/// A length of hull, 8 m wide and 5 m deep. Its deck runs from 0 to 10, its shell overhangs that, and its inner bottom
/// stops at 9.75.
fn block(over: f64) -> Vec<Shape> {
    vec![
        Shape::cuboid([-over, -T, -T], [10.0 + over, 8.0 + T, 0.0]),
        Shape::cuboid([-over, -T, 0.0], [10.0 + over, 0.0, 5.0]),
        Shape::cuboid([-over, 8.0, 0.0], [10.0 + over, 8.0 + T, 5.0]),
        Shape::cuboid([0.0, -T, 5.0], [10.0, 8.0 + T, 5.0 + T]),
        Shape::cuboid([0.0, 0.0, 1.0], [9.75, 8.0, 1.0 + T]),
    ]
}

/// A plate across the block, between two heights.
fn frame(x: f64, [low, high]: [f64; 2]) -> Shape {
    Shape::cuboid([x - T / 2.0, 0.0, low], [x + T / 2.0, 8.0, high])
}

/// Four plates that make a level one, from the origin to `size`, with a hole from `low` to `high`.
fn holed([x, y]: [f64; 2], z: f64, low: [f64; 2], high: [f64; 2]) -> [Shape; 4] {
    let rectangles =
        [[0.0, 0.0, low[0], y], [high[0], 0.0, x, y], [low[0], 0.0, high[0], low[1]], [low[0], high[1], high[0], y]];
    rectangles.map(|[x0, y0, x1, y1]| Shape::cuboid([x0, y0, z], [x1, y1, z + T]))
}

/// A room of 4 × 2 × 2 m with a manhole of 0.6 × 0.4 m in its top.
fn manholed() -> Vec<Shape> {
    let mut plates = vec![Shape::cuboid([-T; 3], [4.0 + T, 2.0 + T, 0.0])];
    plates.extend([-T, 4.0].map(|x| Shape::cuboid([x, -T, 0.0], [x + T, 2.0 + T, 2.0 + T])));
    plates.extend([-T, 2.0].map(|y| Shape::cuboid([0.0, y, 0.0], [4.0, y + T, 2.0 + T])));
    plates.extend(holed([4.0, 2.0], 2.0, [1.7, 0.8], [2.3, 1.2]));
    plates
}

fn closure(shape: &Shape) -> Object {
    shape.positive().with_role(Role::Closure)
}

fn with_ends(objects: impl IntoIterator<Item = Object>, ends: Ends) -> Grid {
    let mut grid = grid_of(objects);
    grid.set_ends(Some(ends)).unwrap();
    under(Method::Exact, grid)
}

/// The paint area and the volume of the enclosed space around a point.
fn room(grid: &Grid, point: [f64; 3]) -> (f64, f64) {
    let space = grid.spaces().unwrap()[grid.space_at(point).unwrap().0 as usize - 1];
    (space.paint_area, space.volume.expect("it is enclosed"))
}

/// Each piece of paint, and each line, is in one space, which is the same for all that ask.
#[track_caller]
fn assert_adds_up(grid: &Grid) {
    let (spaces, mut edges) = (grid.spaces().unwrap(), 0.0);
    assert_near(spaces.iter().map(|space| space.paint_area).sum(), paint(grid), 1e-7);
    assert!(spaces[1..].is_sorted_by(|a, b| a.paint_area >= b.paint_area));
    for space in spaces {
        let query = Query::paint().space(space.id);
        let objects = grid.objects().filter(|(_, object)| object.role() == Role::Positive);
        assert_near(objects.map(|(id, _)| grid.area(query.object(id)).unwrap()).sum(), space.paint_area, 1e-7);
        assert_eq!(grid.space_at(space.point), Ok(space.id));
        edges += grid.lengths(query).unwrap().edge;
    }
    assert_near(edges, grid.lengths(Query::paint()).unwrap().edge, 1e-6);
}

#[track_caller]
fn assert_positions(grid: &Grid, expected: [f64; 2]) {
    let found = grid.end_positions().unwrap().unwrap();
    (0..2).for_each(|end| assert_near(found[end] - expected[end], 0.0, 1e-6));
}

#[test]
fn paint_beyond_an_end_is_in_the_space_that_it_continues_in_any_pose() {
    for (over, place) in [(0.5, Transform::IDENTITY), (0.0, pose(1)), (3.0, pose(2))] {
        let (origin, tip) = (place.apply([0.0; 3]), place.apply(X));
        let axis = [0, 1, 2].map(|k| tip[k] - origin[k]);
        let start = (0..3).map(|k| origin[k] * axis[k]).sum::<f64>();
        let objects = || block(over).into_iter().map(|shape| shape.placed(&place).positive());
        for ends in [
            Ends::across(axis),
            Ends::across(axis).between(start, None),
            Ends::across(axis).between(start, start + 9.75),
        ] {
            let (grid, length) = (with_ends(objects(), ends), 10.0 + 2.0 * over);
            assert_positions(&grid, [start, start + 9.75]);
            let (area, volume) = room(&grid, place.apply(BOTTOM));
            // The plates' cut edges are shared between their two sides.
            assert_near(area, length * 10.0 + 9.75 * 8.0 + 18.0 * T, 5e-4);
            assert_near(volume, 9.75 * 8.0, 1e-6);
            assert_near(room(&grid, place.apply(HOLD)).0, length * 8.0 + 19.75 * 8.0 + 24.0 * T, 1e-3);
            assert_eq!(grid.spaces().unwrap().len(), 3);
            assert_eq!(grid.space_at(place.apply([9.9, 1.0, 0.5])), grid.space_at(place.apply(BOTTOM)));
            assert_eq!(paint(&grid), paint(&computed(objects())));
            assert_adds_up(&grid);
        }
    }
}

#[test]
fn ends_are_found_inside_ragged_plates_and_past_a_hole_or_a_pipe() {
    let mut shapes = block(0.5);
    shapes.truncate(3);
    let strakes = [(-T, 3.0, 0.002, 10.0), (3.0, 5.0, 0.0, 9.997), (5.0, 8.0 + T, -0.001, 10.004)];
    shapes.extend(strakes.map(|(y0, y1, x0, x1)| Shape::cuboid([x0, y0, 5.0], [x1, y1, 5.0 + T])));
    shapes.extend(holed([10.0, 8.0], 1.0, [9.0, 3.0], [9.6, 3.4]));
    shapes.push(Shape::tube(0.1, 0.11, [-2.0, 9.5], 16, 0.0).placed(&lying()).moved([0.0, 4.0, 3.0]));
    let grid = with_ends(shapes.iter().map(Shape::positive), Ends::across(X));
    assert_positions(&grid, [0.002, 9.997]);
    assert_eq!(grid.space_at(BOTTOM), grid.space_at(HOLD));
    assert_near(room(&grid, HOLD).1, 9.995 * 8.0 * (5.0 - T), 1e-3);
    assert_adds_up(&grid);
}

#[test]
fn the_flange_of_a_frame_does_not_move_an_end_in_plates_or_in_sheets() {
    let mut plates = block(0.5);
    plates.extend([frame(9.0, [4.0, 5.0]), Shape::cuboid([8.9, 0.0, 4.0 - T], [9.1, 8.0, 4.0])]);
    assert_positions(&with_ends(plates.iter().map(Shape::positive), Ends::across(X)), [0.0, 9.75]);

    let level = |[from, to]: [f64; 2], z| Shape::rectangle([from, 0.0], [to, 8.0]).moved([0.0, 0.0, z]);
    let sheets = [
        Shape::sleeve(&[[0.0, 0.0], [8.0, 0.0], [8.0, 5.0], [0.0, 5.0]], 10.0).placed(&lying()),
        Shape::rectangle([0.0, 4.0], [8.0, 5.0]).placed(&lying()).moved([9.0, 0.0, 0.0]),
        level([0.0, 9.75], 1.0),
        level([8.9, 9.1], 4.0),
    ];
    let grid = with_ends(sheets.iter().map(|sheet| sheet.positive().with_skin(Skin::TwoSided)), Ends::across(X));
    assert_positions(&grid, [0.0, 9.75]);
    assert_near(room(&grid, BOTTOM).0, 100.0 + 9.75 * 8.0, 1e-4);
    assert_adds_up(&grid);
}

#[test]
fn a_closed_end_stays_outside_and_a_frame_in_an_end_is_passed() {
    let mut shapes = block(0.0);
    shapes.push(Shape::cuboid([-T, -T, -T], [0.0, 8.0 + T, 5.0 + T]));
    shapes.extend([3.0, 9.0].map(|x| frame(x, [0.0, 1.0])));
    let grid = with_ends(shapes.iter().map(Shape::positive), Ends::across(X));
    assert_positions(&grid, [-T, 9.75]);
    let through = with_ends(shapes.iter().map(Shape::positive), Ends::across(X).between(1.0, None));
    for grid in [grid, through] {
        assert_near(grid.spaces().unwrap()[0].paint_area, (10.0 + T) * (26.0 + 8.0 * T) + 8.02 * 5.02, 1e-3);
    }

    let grid = with_ends(shapes.iter().map(Shape::positive), Ends::across(X).between(None, 9.0));
    // The bay goes on beyond its frame, and has both of that's faces.
    assert_near(room(&grid, BOTTOM).0, (7.0 - 1.5 * T) * 18.0 - 2.0 + 24.0 + 9.0 * T, 1e-3);
    assert_adds_up(&grid);
}

#[test]
fn a_sealed_space_beyond_an_end_stays_its_own_and_one_across_it_keeps_its_paint() {
    let hollow = |x: f64| {
        let inside = Shape::cuboid([x, 3.0, -1.0], [x + 0.5, 4.0, -0.1]).flipped(|_| true);
        Shape::merged(&[Shape::cuboid([x - T, 2.9, -1.1], [x + 0.5 + T, 4.1, -T]), inside])
    };
    let shapes = block(1.0).into_iter().chain([-0.2, 10.2].map(hollow));
    let grid = with_ends(shapes.map(|shape| shape.positive()), Ends::across(X));
    assert_positions(&grid, [0.0, 9.75]);
    for (x, length) in [(-0.1, 0.3), (0.1, 0.3), (10.4, 0.5)] {
        let (area, volume) = room(&grid, [x, 3.5, -0.5]);
        assert_near(area, 3.7, 1e-6);
        assert_near(volume, 0.9 * length, 1e-6);
    }
    assert_adds_up(&grid);
}

#[test]
fn a_tapering_hull_of_several_plates_keeps_its_two_sides_beyond_the_ends() {
    let taper = |[x, y, z]: [f64; 3]| [z, x * (1.0 + 0.1 * z), y * (1.0 + 0.1 * z)];
    let rings =
        [[0.0, 1.0], [1.0, 9.0], [9.0, 10.0]].map(|span| Shape::tube(2.0, 2.0 + T, span, 48, 0.0).mapped(taper));
    let grid = with_ends(rings.iter().map(Shape::positive), Ends::across(X).between(2.0, 7.0));
    assert_near(room(&grid, [5.0, 0.0, 0.0]).0, PI * 6.0 * 104f64.sqrt(), 2e-3);
    assert_adds_up(&grid);
}

#[test]
fn ends_close_a_block_of_sheets_and_one_with_many_parts() {
    let duct = Shape::sleeve(&[[0.0, 0.0], [3.0, 0.0], [3.0, 2.0], [0.0, 2.0]], 10.0).placed(&lying());
    let grid = with_ends([duct.positive().with_skin(Skin::TwoSided)], Ends::across(X));
    assert_positions(&grid, [0.0, 10.0]);
    assert_near(room(&grid, [5.0, 1.0, 1.0]).0, 100.0, 1e-6);

    let (shapes, parts) = hull_block();
    let grid =
        with_ends(parts.iter().map(|(shape, place)| shapes[*shape].positive().with_transform(*place)), Ends::across(X));
    assert_positions(&grid, [0.0, 10.0]);
    // Stiffeners, frames and pipes take about 0.7% of the air between two decks.
    assert_near(room(&grid, [5.1, 8.3, 2.5]).1, 10.0 * 16.0 * 1.991 * 0.993, 0.005);
    assert_near(grid.spaces().unwrap().iter().map(|space| space.paint_area).sum(), paint(&grid), 1e-7);
}

#[test]
fn ends_that_are_impossible_or_enclose_nothing_are_refused() {
    let mut grid = grid_of(block(0.5).iter().map(Shape::positive));
    for ends in [Ends::across([0.0; 3]), Ends::across(X).between(2.0, 1.0), Ends::across(X).between(f64::NAN, None)] {
        assert!(matches!(grid.set_ends(Some(ends)), Err(Error::InvalidArgument(_))));
    }
    assert_eq!(grid.ends(), None);
    let vain = [(-0.5, 10.5), (20.0, 30.0), (-30.0, 30.0)].map(|(low, high)| Ends::across(X).between(low, high));
    for ends in vain.into_iter().chain([Ends::across([0.0, 1.0, 0.0]), Ends::across(X).between(11.0, None)]) {
        grid.set_ends(Some(ends)).unwrap();
        grid.compute().unwrap();
        assert!(
            matches!(grid.spaces(), Err(Error::InvalidArgument(why)) if why.contains("enclose nothing")),
            "{ends:?}"
        );
    }
    grid.set_ends(None).unwrap();
    grid.compute().unwrap();
    assert_eq!((grid.spaces().unwrap().len(), grid.end_positions()), (1, Ok(None)));
}

#[test]
fn a_closure_of_any_shape_stops_air_and_hides_nothing() {
    let level = |z: f64, beyond: f64| {
        Shape::rectangle([1.7 - beyond, 0.8 - beyond], [2.3 + beyond, 1.2 + beyond]).moved([0.0, 0.0, z])
    };
    let hood = Shape::cuboid([1.6, 0.7, 2.0 + T], [2.4, 1.3, 2.5]).without(|centre| centre.z < 2.1);
    // Each with the inside's share of the hole's rim, and the air that it adds to the room.
    let covers = [
        (Shape::cuboid([1.6, 0.7, 2.002], [2.4, 1.3, 2.008]), 0.5, 0.24 * 0.002),
        (Shape::cuboid([1.6, 0.7, 1.9], [2.4, 1.3, 2.0 + T + 0.1]), 0.5, -0.048),
        (Shape::cuboid([1.7, 0.8, 2.0], [2.3, 1.2, 2.0 + T]), 0.5, 0.0),
        (Shape::cuboid([1.5, 0.5, 2.0 + T], [2.5, 1.5, 2.1]), 1.0, 0.24 * T),
        (level(2.005, 0.1), 0.5, 0.24 * 0.005),
        (level(2.0 + T, 0.1), 1.0, 0.24 * T),
        (level(2.0, 0.0), 0.0, 0.0),
        (hood, 1.0 + 0.24 / (2.0 * T), 0.24 * T + 0.48 * 0.49),
    ];
    for (index, (cover, rim, air)) in covers.iter().enumerate() {
        for place in [Transform::IDENTITY, pose(3)] {
            let plates = || manholed().into_iter().map(|shape| shape.placed(&place).positive());
            let (grid, open) = (computed(plates().chain([closure(&cover.placed(&place))])), computed(plates()));
            assert_eq!(grid.spaces().unwrap().len(), 2, "cover {index}");
            let (area, volume) = room(&grid, place.apply([1.0; 3]));
            assert_near(area, 40.0 - 0.24 + rim * 2.0 * T, 1e-4);
            assert_near(volume, 16.0 + air, 1e-5);
            assert_eq!((paint(&grid), grid.lengths(Query::paint())), (paint(&open), open.lengths(Query::paint())));
            assert_adds_up(&grid);
        }
    }
}

#[test]
fn a_closure_that_is_moved_or_removed_gives_what_a_fresh_run_gives() {
    let cover = closure(&Shape::cuboid([1.6, 0.7, 1.9], [2.4, 1.3, 2.1]));
    let mut grid = computed(manholed().iter().map(Shape::positive));
    let (open, id) = (grid.spaces().unwrap().to_vec(), grid.add(cover.clone()).unwrap());
    for (shift, count) in [(0.0, 2), (0.3, 1), (-0.05, 2)] {
        let place = Transform::translation([shift, 0.0, 0.0]);
        grid.set_transform(id, place).unwrap();
        grid.compute().unwrap();
        let fresh = computed(manholed().iter().map(Shape::positive).chain([cover.clone().with_transform(place)]));
        assert_eq!((grid.spaces(), grid.spaces().unwrap().len()), (fresh.spaces(), count));
    }
    grid.remove(id).unwrap();
    grid.compute().unwrap();
    assert_eq!(grid.spaces().unwrap(), open);
}

#[test]
fn leaks_openings_and_nearly_closed_spaces_honour_closures_and_ends() {
    let with_slot = |width: f64| {
        let cover = closure(&Shape::cuboid([1.7 + width, 0.7, 2.0], [2.4, 1.3, 2.0 + T]));
        computed(manholed().iter().map(Shape::positive).chain([cover]))
    };
    let (inside, above) = ([1.0; 3], [2.0, 1.0, 3.0]);
    assert_eq!(with_slot(0.0).leak(inside, above), Ok(None));
    assert!(matches!(with_slot(0.0).leak([2.0, 1.0, 2.005], above), Err(Error::InvalidArgument(_))));
    let narrow = with_slot(0.001);
    assert_near(narrow.nearly_closed().unwrap()[0].volume, 16.0, 1e-3);
    assert_near(narrow.leak(inside, above).unwrap().unwrap().width / 0.001, 1.0, 0.25);

    let mut wide = with_slot(0.05);
    assert_near(wide.leak(inside, above).unwrap().unwrap().width / 0.05, 1.0, 0.25);
    assert_eq!(wide.space_at(inside), Ok(SpaceId::OUTSIDE));
    wide.set_opening(Some(0.2)).unwrap();
    wide.compute().unwrap();
    assert_near(room(&wide, inside).0, 40.0 - 0.24, 2e-3);
    assert_adds_up(&wide);

    let mut shapes = block(0.5);
    shapes.splice(4.., holed([10.0, 8.0], 1.0, [5.0, 3.0], [5.2, 3.2]));
    let mut grid = with_ends(shapes.iter().map(Shape::positive), Ends::across(X));
    assert_near(grid.leak(HOLD, BOTTOM).unwrap().unwrap().width / 0.2, 1.0, 0.25);
    grid.set_opening(Some(0.5)).unwrap();
    grid.compute().unwrap();
    assert_near(room(&grid, BOTTOM).0, 190.0, 2e-3);
    assert_adds_up(&grid);
}
