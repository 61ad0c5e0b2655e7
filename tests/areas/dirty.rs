//! Meshes as exporters write them. A small cube inside shows whether each still has an inside.

use std::collections::{BTreeMap, BTreeSet};

use arest::{Findings, ObjectId, Transform, WarningKind};
use fastrand::Rng;
use glam::DVec3;

use crate::shapes::{Shape, circle, pose};
use crate::{assert_near, assert_paints, computed, paint, paint_of};

fn crate_of_three() -> Shape {
    Shape::cuboid([-1.0; 3], [2.0; 3])
}

/// The dirty shape has this paint area, and hides a cube inside it.
#[track_caller]
fn findings(dirty: &Shape, area: f64) -> Findings {
    assert_paints(&[dirty.positive(), Shape::cube([0.0; 3]).positive()], None, &[area, 0.0]);
    computed([dirty.positive()]).findings(ObjectId(1)).unwrap()
}

#[test]
fn unwelded_corners_are_no_fault() {
    let found = findings(&crate_of_three().loose(0.0), 54.0);
    assert_eq!((found.welded_vertices, found.shells, found.faults()), (28, 1, vec![]));
}

#[test]
fn cracks_are_closed_and_the_area_stays_as_given() {
    for width in [1e-6, 5e-5, 4e-4, 2e-3] {
        let cracked = crate_of_three().loose(width);
        assert_eq!(findings(&cracked, cracked.area()).crack_vertices, 28);
    }
}

#[test]
fn faces_that_meet_in_t_junctions_are_one_shell() {
    // Each face is cut into strips of its own number, so that next to no edge has a twin.
    let face = |index: usize| {
        let count = [2, 3, 5, 7, 11, 13][index];
        let edge = |k: usize| -1.0 + 3.0 * k as f64 / count as f64;
        let strips: Vec<_> = (0..count).map(|k| Shape::rectangle([edge(k), -1.0], [edge(k + 1), 2.0])).collect();
        let raised =
            Shape::merged(&strips).moved([0.0, 0.0, if index < 3 { 2.0 } else { -1.0 }]).flipped(|_| index >= 3);
        raised.mapped(|vertex| std::array::from_fn(|axis| vertex[(axis + index) % 3]))
    };
    let found = findings(&Shape::merged(&(0..6).map(face).collect::<Vec<_>>()), 54.0);
    assert!(found.shells == 1 && found.t_junctions > 0 && found.patched_holes == 0, "{found:?}");
}

#[test]
fn orientation_is_put_right() {
    assert_eq!(findings(&crate_of_three().flipped(|_| true), 54.0).inside_out_shells, 1);
    assert_eq!(findings(&crate_of_three().flipped(|index| index % 3 == 0), 54.0).flipped_triangles, 4);
}

#[test]
fn repeated_and_flat_triangles_count_for_nothing() {
    let whole = crate_of_three();
    let with = |extra: &[[u32; 3]]| Shape { triangles: [&whole.triangles, extra].concat(), ..whole.clone() };
    assert_eq!(findings(&with(&whole.triangles[2..7]), 54.0).repeated_triangles, 5);
    assert_eq!(findings(&with(&whole.clone().flipped(|_| true).triangles), 54.0).repeated_triangles, 12);
    assert_eq!(findings(&with(&[[0, 0, 5], [3, 3, 3]]), 54.0).flat_triangles, 2);
    let each_thrice = Shape {
        triangles: whole.triangles.iter().flat_map(|&[a, b, c]| [[c, b, a], [a, b, c], [b, c, a]]).collect(),
        ..whole
    };
    assert_eq!(findings(&each_thrice, 54.0).repeated_triangles, 24);
}

#[test]
fn a_patch_hides_and_is_not_painted() {
    assert_eq!(findings(&crate_of_three().without(|centre| centre.z > 1.9), 45.0).patched_holes, 1);
    assert_eq!(findings(&crate_of_three().without(|centre| centre.z > 1.9 || centre.x > 1.9), 36.0).patched_holes, 1);
    // A cap that comes as an object of its own is flush with the patch, and is painted.
    let (open, lid) =
        (crate_of_three().without(|centre| centre.z > 1.9), crate_of_three().without(|centre| centre.z < 1.9));
    assert_paints(&[open.positive(), lid.positive()], None, &[45.0, 9.0]);
}

#[test]
fn an_inward_shell_is_a_cavity_only_inside_an_outward_one() {
    let (void, kernel) = (Shape::cube([0.0; 3]).flipped(|_| true), Shape::cuboid([0.25; 3], [0.75; 3]));
    let hollow = Shape::merged([&crate_of_three(), &void, &kernel]);
    assert_paints(&[hollow.positive()], None, &[54.0 + 6.0 + 1.5]);
    assert_paints(&[hollow.flipped(|_| true).positive()], None, &[54.0 + 6.0 + 1.5]);
    assert_paints(&[Shape::merged([&crate_of_three(), &void.moved([1.5, 0.0, 0.0])]).positive()], None, &[56.0]);
}

#[test]
fn an_uncapped_tube_keeps_its_bore() {
    let (outer, bore) =
        (Shape::sleeve(&circle(0.5, 16), 2.0), Shape::sleeve(&circle(0.499, 16), 2.0).flipped(|_| true));
    let (tube, rod) = (Shape::merged([&outer, &bore]), Shape::rod(0.1, 1.0, 8).moved([0.0, 0.0, 0.5]));
    assert_paints(&[tube.positive(), rod.positive()], None, &[tube.area(), rod.area()]);
}

#[test]
fn touching_parts_in_one_mesh_are_one_solid_in_any_order() {
    let cubes: Vec<_> = (0..27).map(|k| Shape::cube([k % 3, k / 3 % 3, k / 9].map(f64::from))).collect();
    let mut block = Shape::merged(&cubes);
    for seed in 0..8 {
        assert_paints(&[block.loose(0.0).positive()], None, &[54.0]);
        fastrand::Rng::with_seed(seed).shuffle(&mut block.triangles);
    }
}

#[test]
fn a_scan_with_many_ragged_holes_still_has_an_inside() {
    let noise = |point: DVec3| (point.dot(DVec3::new(913.7, 571.3, 337.1)).sin() * 4375.85).rem_euclid(1.0);
    let centres: Vec<DVec3> = (0..40).map(|seed| (DVec3::from(pose(seed).apply([0.0; 3]))).normalize()).collect();
    let in_hole =
        |point: DVec3| centres.iter().any(|centre| centre.distance(point.normalize()) < 0.08 + 0.08 * noise(point));
    let scan = Shape::ball(64, 0.1).without(|centre| centre.z.abs() > 0.1 && in_hole(centre));
    let (inner, beside) = (Shape::cuboid([-0.4; 3], [0.4; 3]), Shape::cube([1.2, 0.0, 0.0]));
    let grid = computed([scan.positive(), inner.positive(), beside.positive()]);
    assert!(grid.findings(ObjectId(1)).unwrap().ragged_holes >= 10);
    assert_near(paint_of(&grid, 1), scan.area(), 1e-4);
    assert_near(paint(&grid) - paint_of(&grid, 1), 6.0, 1e-12);
    assert_eq!(paint_of(&grid, 2), 0.0);
    // A sheet through it, holes and all, loses nearly what it would to the whole mesh.
    let sheet = Shape::rectangle([-2.0; 2], [2.0; 2]).placed(&Transform::rotation([1.0, 0.3, 0.0], 1.0)).positive();
    let whole = paint(&computed([sheet.clone(), Shape::ball(64, 0.1).negative()]));
    assert_near(paint(&computed([sheet, scan.negative()])), whole, 2e-3);
}

#[test]
fn repairs_are_warned_of_by_name() {
    let warnings = computed([crate_of_three().flipped(|_| true).positive().with_name("Däck")]).warnings().unwrap();
    assert_eq!((warnings.len(), warnings[0].kind, warnings[0].object), (1, WarningKind::Repaired, Some(ObjectId(1))));
    assert!(warnings[0].message.contains("Däck") && warnings[0].message.contains("inside-out"));
}

/// The mesh has this area in any pose and order.
#[track_caller]
fn assert_steady(shape: &Shape, area: f64, seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let posed = if seed % 2 == 0 { shape.clone() } else { shape.placed(&pose(seed)) };
        let whole = posed.shuffled(&mut Rng::with_seed(seed));
        let found = paint(&computed([whole.positive()]));
        assert!((found - area).abs() <= 1e-6 * area, "seed {seed}: found {found}, expected {area}");
    }
}

/// Unit cubes that are connected face to face and shut in no air, and the area around them.
fn heap(random: &mut Rng) -> (Vec<Shape>, f64) {
    let mut cells = BTreeSet::new();
    for (x, y) in (0..3).flat_map(|x| (0..3).map(move |y| (x, y))) {
        cells.extend((0..random.i32(1..=4)).map(|z| [x, y, z]));
    }
    let beside =
        |cell: [i32; 3]| (0..6).map(move |k| std::array::from_fn(|a| cell[a] + [-1, 1][k / 3] * i32::from(a == k % 3)));
    let area = cells.iter().flat_map(|&cell| beside(cell)).filter(|cell: &[i32; 3]| !cells.contains(cell)).count();
    (cells.into_iter().map(|cell| Shape::cube(cell.map(f64::from))).collect(), area as f64)
}

/// The cubes in one mesh, with each wall between two of them given once, facing either way.
fn with_single_walls(cubes: &[Shape], random: &mut Rng) -> Shape {
    let mut walls = BTreeMap::new();
    for face in cubes.iter().flat_map(Shape::by_face) {
        let place = face.triangles.iter().flat_map(|triangle| face.corners(triangle)).sum::<DVec3>().round();
        let wall = walls.entry(place.to_array().map(|x| x as i64)).or_insert(face.clone());
        if random.bool() {
            *wall = face;
        }
    }
    Shape::merged(walls.values())
}

#[test]
fn single_inner_walls_are_hidden_whichever_way_they_face() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let (cubes, area) = heap(random);
        assert_steady(&with_single_walls(&cubes, random), area, seed..seed + 1);
    }
}

#[test]
fn touching_parts_may_be_inside_out_doubled_or_partly_flipped() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let (cubes, area) = heap(random);
        let (block, seeds) = (Shape::merged(&cubes), || seed..seed + 1);
        assert_steady(&block.clone().flipped(|_| true), area, seeds());
        assert_steady(&Shape::merged([&block, &block]), area, seeds());
        let single = with_single_walls(&cubes, random);
        assert_steady(&Shape::merged([&single, &single.clone().flipped(|_| true)]), area, seeds());
        let chosen: Vec<usize> = (0..4).map(|_| random.usize(..block.triangles.len())).collect();
        assert_steady(&block.flipped(|index| chosen.contains(&index)), area, seeds());
    }
}

#[test]
fn a_solid_may_fill_a_cavity() {
    let (cube, void) = (Shape::cube([0.0; 3]), Shape::cube([0.0; 3]).flipped(|_| true));
    let halves = [Shape::cuboid([0.0; 3], [1.0, 1.0, 0.5]), Shape::cuboid([0.0, 0.0, 0.5], [1.0; 3])];
    let filled = Shape::merged([&crate_of_three(), &void, &cube]);
    assert_steady(&filled, 54.0, 0..8);
    assert_steady(&filled.flipped(|_| true), 54.0, 0..8);
    assert_steady(&Shape::merged([&crate_of_three(), &void, &halves[0], &halves[1]]), 54.0, 0..8);
    assert_steady(&Shape::merged([&crate_of_three(), &void, &halves[0]]), 54.0 + 4.0, 0..8);
}

#[test]
fn a_plate_with_front_and_back_is_painted_on_both() {
    let front = Shape::rectangle([0.0; 2], [2.0, 1.0]);
    let other_diagonal = Shape { triangles: vec![[0, 1, 3], [1, 2, 3]], ..front.clone() };
    for second in [&front, &other_diagonal] {
        let plate = Shape::merged([&front, &second.clone().flipped(|_| true)]);
        assert_steady(&plate, 4.0, 0..8);
        assert_eq!(computed([plate.positive()]).findings(ObjectId(1)).unwrap().sheets, 1);
        assert_steady(&Shape::merged([&front, second]), 2.0, 0..8);
    }
}

#[test]
fn a_baffle_leaves_a_cavity_open() {
    let halves = [Shape::cuboid([0.0; 3], [1.0, 1.0, 0.5]), Shape::cuboid([0.0, 0.0, 0.5], [1.0; 3])];
    let void = Shape::merged(&halves).without(|centre| centre.z == 0.5).flipped(|_| true);
    let baffle = Shape::rectangle([0.0; 2], [1.0; 2]).moved([0.0, 0.0, 0.5]);
    assert_steady(&Shape::merged([&crate_of_three(), &void, &baffle]), 54.0 + 6.0 + 1.0, 0..8);
}

#[test]
fn a_tank_among_plates_stays_air_if_one_of_them_is_dirty() {
    let beside = |k: usize| Shape::cube(std::array::from_fn(|axis| [-1.0, 1.0][k / 3] * f64::from(axis == k % 3)));
    let tank = Shape::merged(&(0..6).map(beside).collect::<Vec<_>>());
    for dirty in 0..12 {
        assert_steady(&tank.clone().flipped(|index| index / 2 == dirty), 36.0, 0..2);
    }
}

#[test]
fn a_wall_in_an_open_box_is_buried() {
    let cells = with_single_walls(&[Shape::cube([0.0; 3]), Shape::cube([1.0, 0.0, 0.0])], &mut Rng::with_seed(0));
    assert_steady(&cells.without(|centre| centre.z > 0.9), 8.0, 0..8);
}

#[test]
fn of_patches_with_equal_area_the_one_that_encloses_most_is_taken() {
    // The three faces that are missing have the area of the three that are there.
    let channel = crate_of_three().without(|centre| centre.z > 1.9 || (centre.x - 0.5).abs() > 1.4);
    assert_steady(&Shape::merged([&channel, &Shape::cube([0.0; 3])]), 27.0, 0..16);
}

#[test]
fn a_crack_raises_the_tolerance_of_its_own_shell_only() {
    let plates = [0.0, 0.012].map(|z| Shape::cuboid([0.0, 0.0, z], [2.0, 2.0, z + 0.01]));
    let mut cracked = Shape::cube([50.0, 0.0, 0.0]).loose(0.0);
    cracked.vertices[0] = cracked.vertices[0].map(|x| x - 0.002);
    // The sheet's border is no crack, and must not keep the crack from being closed.
    let (sheet, inner) = (Shape::rectangle([9.0; 2], [10.0; 2]), Shape::cuboid([50.2, 0.2, 0.2], [50.8, 0.8, 0.8]));
    let all = Shape::merged([&plates[0], &plates[1], &cracked, &sheet, &inner]);
    assert_steady(&all, 16.16 + cracked.area() + 1.0, 0..8);
    assert_eq!(computed([all.positive()]).findings(ObjectId(1)).unwrap().patched_holes, 0);
}

#[test]
fn the_bore_of_an_uncapped_tube_is_open_to_the_outside() {
    let bore = Shape::sleeve(&circle(0.4, 12), 2.0).flipped(|_| true);
    let tube = Shape::merged([&Shape::sleeve(&circle(0.5, 16), 2.0), &bore]);
    for placement in [Transform::IDENTITY, pose(1), pose(2)] {
        let grid = computed([tube.placed(&placement).positive()]);
        assert_eq!(grid.findings(ObjectId(1)).unwrap().patched_holes, 2);
        assert_eq!(grid.spaces().unwrap().len(), 1);
        assert_near(paint(&grid), tube.area(), 1e-9);
    }
}

#[test]
fn ragged_and_touching_holes_are_closed_alike_in_any_order() {
    for seed in 0..6 {
        let random = &mut Rng::with_seed(seed);
        let mut scan = Shape::ball(8, 0.1);
        scan.triangles.retain(|_| random.f64() > 0.15);
        let crossed = Shape::merged([
            &scan,
            &Shape::rectangle([-2.0; 2], [2.0; 2]).placed(&Transform::rotation([1.0, 0.3, 0.0], 1.0)),
        ]);
        let first = paint(&computed([crossed.positive()]));
        for order in 0..4 {
            let other = crossed.placed(&pose(order)).shuffled(random);
            assert_near(paint(&computed([other.positive()])), first, 5e-4);
        }
    }
}
