//! Blocks and hold-back, against areas worked out by hand.

use std::f64::consts::PI;

use arest::{Ends, Error, Grid, Method, Object, ObjectId, Query, Skin, Transform};
use glam::{DVec2, DVec3};

use crate::shapes::{Shape, circle, pose};
use crate::{assert_near, grid_of, paint, under};

const T: f64 = 0.01;
const WIDTH: f64 = 0.15;

fn named(name: &str, low: [f64; 3], high: [f64; 3]) -> Object {
    Shape::cuboid(low, high).positive().with_name(name)
}

/// Grids with blocks by name: as they stand, turned, and turned and mirrored.
fn posed(objects: &[Object], width: f64) -> [Grid; 3] {
    [Transform::IDENTITY, pose(2), Transform::scale([1.0, -1.0, 1.0]).then(&pose(5))].map(|pose| {
        let mut grid = grid_of(objects.iter().map(|object| object.clone().with_transform(pose)));
        grid.set_blocks(Some("name")).unwrap();
        grid.set_hold_back(Some(width)).unwrap();
        under(Method::Exact, grid)
    })
}

fn held(grid: &Grid) -> f64 {
    let [held, free] = [true, false].map(|is_held| grid.area(Query::paint().hold_back(is_held)).unwrap());
    assert_near(held + free, paint(grid), 1e-9);
    held
}

#[test]
fn plates_end_to_end_share_their_joint() {
    for grid in posed(&[named("A", [0.0; 3], [2.0, 3.0, T]), named("B", [2.0, 0.0, 0.0], [4.0, 3.0, T])], WIDTH) {
        let blocks = grid.blocks().unwrap();
        assert_eq!(Vec::from_iter(blocks.iter().map(|block| (&*block.name, block.objects[0].0))), [("A", 1), ("B", 2)]);
        for block in blocks {
            assert_near(block.paint_area, 12.0 + 7.0 * T, 1e-9);
            assert_near(block.faying_area, 3.0 * T, 1e-9);
            assert_near(block.hold_back_area, 2.0 * WIDTH * (3.0 + T), 1e-9);
            assert_near(block.site_lengths.butt, 3.0 + T, 1e-9);
            assert_eq!((block.site_lengths.fillet, block.site_lengths.edge), (0.0, 0.0));
        }
        let query = Query::paint().hold_back(true);
        assert_near(grid.lengths(query).unwrap().edge, 8.0 * WIDTH, 1e-6);
        let surface = grid.surface(query).unwrap();
        assert_near(Shape { vertices: surface.vertices, triangles: surface.triangles }.area(), held(&grid), 1e-9);
    }
}

#[test]
fn the_hold_back_goes_round_corners_and_through_a_thin_plate() {
    for (thickness, sides) in [(T, 4), (0.12, 4), (0.2, 4), (T, 48)] {
        let post = Shape::rod(0.3, 1.0, sides);
        let girth = Shape::sleeve(&circle(0.3, sides), 1.0).area();
        let foot = (post.area() - girth) / 2.0;
        let around = |width: f64| girth * width + PI * width * width;
        let below = if thickness < WIDTH { foot + around((WIDTH * WIDTH - thickness * thickness).sqrt()) } else { 0.0 };
        for grid in posed(&[named("deck", [-2.0, -3.0, -thickness], [5.0, 1.0, 0.0]), post.positive()], WIDTH) {
            let blocks = grid.blocks().unwrap();
            assert_near(blocks[0].hold_back_area / (around(WIDTH) + below), 1.0, 0.003);
            assert_near(blocks[1].hold_back_area / (girth * WIDTH), 1.0, 0.003);
            assert_near(blocks[0].faying_area, foot, 1e-9);
            assert_near(blocks[1].site_lengths.fillet, girth / 2.0, 1e-6);
            assert_eq!(blocks[1].name, "");
        }
    }
}

#[test]
fn the_hold_back_among_many_feet_agrees_with_a_count_of_points() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut foot = |_| {
        let low = DVec2::new(random.f64(), random.f64()) * 1.9;
        [low, low + DVec2::new(random.f64(), random.f64()) * 0.09 + 0.005]
    };
    let feet = Vec::from_iter((0..40).map(&mut foot));
    let posts = feet.iter().map(|[low, high]| named("B", low.extend(0.0).into(), high.extend(1.0).into()));
    let objects = Vec::from_iter([named("A", [-0.2, -0.2, -0.1], [2.2, 2.2, 0.0])].into_iter().chain(posts));
    // A Fibonacci lattice on the deck's top and on its underside.
    let (count, mut hits) = (46_368, 0);
    for step in 0..count {
        let point = DVec2::new(f64::from(step), f64::from(step * 28_657 % count)) / f64::from(count) * 2.4 - 0.2;
        let gap = feet.iter().map(|&[low, high]| point.distance(point.clamp(low, high))).fold(f64::MAX, f64::min);
        hits += u32::from(gap > 0.0 && gap < WIDTH) + u32::from(gap.hypot(0.1) < WIDTH);
    }
    for grid in posed(&objects, WIDTH) {
        assert_near(grid.blocks().unwrap()[0].hold_back_area, 2.4 * 2.4 * f64::from(hits) / f64::from(count), 0.004);
    }
}

#[test]
fn what_a_block_or_a_mask_hides_anyway_is_not_faying() {
    let objects = [
        named("A", [0.0; 3], [1.0; 3]),
        named("A", [0.0, 0.0, 1.0], [0.25, 1.0, 2.0]),
        named("B", [0.0, 0.0, 1.0], [1.0, 1.0, 1.5]),
        Shape::cuboid([0.75, -1.0, 0.9], [2.0, 2.0, 3.0]).negative(),
        named("C", [0.25; 3], [0.5; 3]),
    ];
    for grid in posed(&objects, WIDTH) {
        // Each has what it would lose to the others, if it stood alone with the mask.
        for block in grid.blocks().unwrap() {
            let own = block.objects.iter().chain(&[ObjectId(4)]).map(|id| objects[id.0 as usize - 1].clone());
            assert_near(block.faying_area, paint(&crate::computed(own)) - block.paint_area, 1e-9);
        }
        let faying = Vec::from_iter(grid.blocks().unwrap().iter().map(|block| block.faying_area));
        assert_near(faying[0], 0.5 + 0.5, 1e-9);
        assert_near(faying[2], 6.0 / 16.0, 1e-9);
    }
}

#[test]
fn sheets_are_held_back_from_their_site_joints() {
    let sheet =
        |name, x| Shape::rectangle([x, 0.0], [x + 2.0, 3.0]).positive().with_skin(Skin::TwoSided).with_name(name);
    for grid in posed(&[sheet("A", 0.0), sheet("A", 2.0), sheet("B", 4.0)], WIDTH) {
        assert_near(held(&grid), 4.0 * 3.0 * WIDTH, 0.003);
    }
}

#[test]
fn a_lone_block_is_held_back_from_the_faces_at_and_beyond_its_ends() {
    // A square duct along x whose floor overhangs, with a butt of its own out there, a bar that stops short, and a fin.
    let mut shapes =
        vec![Shape::cuboid([-1.0, -T, -T], [4.5, 1.0 + T, 0.0]), Shape::cuboid([4.5, -T, -T], [5.0, 1.0 + T, 0.0])];
    shapes.extend([-T, 1.0].map(|y| Shape::cuboid([0.0, y, 0.0], [4.0, y + T, 1.0])));
    shapes.extend([
        Shape::cuboid([0.0, -T, 1.0], [4.0, 1.0 + T, 1.0 + T]),
        Shape::cuboid([1.0, 0.5, 0.0], [3.0, 0.6, 0.1]),
    ]);
    let fin = Shape::rectangle([0.0, 3.0], [4.0, 4.0]).positive().with_skin(Skin::TwoSided);
    for pose in [Transform::IDENTITY, pose(7)] {
        let objects = shapes.iter().map(Shape::positive).chain([fin.clone()]);
        let mut grid = grid_of(objects.map(|object| object.with_transform(pose)));
        let [origin, axis] = [[0.0; 3], [1.0, 0.0, 0.0]].map(|point| DVec3::from(pose.apply(point)));
        let low = origin.dot(axis - origin);
        grid.set_ends(Some(Ends::across((axis - origin).into()).between(low, low + 4.0))).unwrap();
        grid.set_hold_back(Some(WIDTH)).unwrap();
        grid.compute().unwrap();
        let of = |id| grid.area(Query::paint().hold_back(true).object(ObjectId(id))).unwrap();
        assert_near(of(2), 2.0 * WIDTH * (1.0 + 3.0 * T) + T * (1.0 + 2.0 * T), 1e-6);
        assert_near(of(3), 2.0 * (2.0 * WIDTH + T), 1e-6);
        assert_eq!(of(6), 0.0);
        assert_near(of(7), 4.0 * WIDTH, 1e-6);
    }
}

#[test]
fn blocks_follow_edits_and_new_names() {
    let [mut grid, ..] = posed(&[0.0, 1.0, 2.0].map(|x| Shape::cube([x, 0.0, 0.0]).positive().with_name("A")), WIDTH);
    assert_eq!((grid.blocks().unwrap().len(), held(&grid)), (1, 0.0));
    grid.set_name(ObjectId(2), "B").unwrap();
    assert_near(held(&grid), 16.0 * WIDTH, 1e-9);
    grid.remove(ObjectId(1)).unwrap();
    grid.set_hold_back(Some(0.25)).unwrap();
    grid.compute().unwrap();
    assert_near(held(&grid), 2.0, 1e-9);
    assert_near(grid.blocks().unwrap()[1].site_lengths.butt, 2.0, 1e-9);
}

#[test]
fn a_hold_back_needs_a_distance_and_something_to_measure_from() {
    let mut grid = crate::computed([Shape::cube([0.0; 3]).positive()]);
    let refusal = |grid: &mut Grid| {
        grid.compute().unwrap();
        grid.area(Query::paint().hold_back(true)).unwrap_err().to_string()
    };
    assert!(refusal(&mut grid).contains("no hold-back is set"));
    for distance in [0.0, -1.0, f64::NAN] {
        assert!(matches!(grid.set_hold_back(Some(distance)), Err(Error::InvalidArgument(_))));
    }
    grid.set_hold_back(Some(WIDTH)).unwrap();
    assert!(refusal(&mut grid).contains("blocks or ends"));
    assert_eq!(grid.blocks(), Ok(Vec::new()));
    grid.set_blocks(Some("colour")).unwrap();
    assert!(refusal(&mut grid).contains("colour"));
}
