//! Reducing and remeshing keep area, volume, borders, creases and topology.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use arest::{Error, Grid, Mesh};
use glam::DVec3;

use crate::shapes::{Shape, circle, pose};

fn shape_of(mesh: &Mesh) -> Shape {
    Shape { vertices: mesh.vertices().to_vec(), triangles: mesh.triangles().to_vec() }
}

fn reduced(shape: &Shape, triangles: usize) -> Shape {
    shape_of(&Grid::new().reduce(&shape.mesh(), triangles).unwrap())
}

fn remeshed(shape: &Shape, length: f64) -> Shape {
    shape_of(&Grid::new().remesh(&shape.mesh(), length).unwrap())
}

fn sides(shape: &Shape) -> impl Iterator<Item = [u32; 2]> {
    shape.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
}

fn length(shape: &Shape, side: [u32; 2]) -> f64 {
    let [a, b] = side.map(|end| DVec3::from(shape.vertices[end as usize]));
    a.distance(b)
}

/// The length of the sides that have no twin. No side may occur twice.
fn border(shape: &Shape) -> f64 {
    let mut counts = HashMap::<_, usize>::new();
    sides(shape).for_each(|side| *counts.entry(side).or_default() += 1);
    assert!(counts.values().all(|&count| count == 1));
    sides(shape).filter(|&[a, b]| !counts.contains_key(&[b, a])).map(|side| length(shape, side)).sum()
}

/// Euler's characteristic of a closed surface: 2 for each ball, and 0 for a ring.
fn characteristic(shape: &Shape) -> isize {
    assert_eq!(border(shape), 0.0);
    shape.vertices.len() as isize - shape.triangles.len() as isize / 2
}

fn volume(shape: &Shape) -> f64 {
    let origin = DVec3::from(shape.vertices[0]);
    let cone = |triangle| shape.corners(triangle).map(|corner| corner - origin);
    shape.triangles.iter().map(cone).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

fn even_share(shape: &Shape, wanted: f64) -> f64 {
    let even = sides(shape).filter(|&side| (length(shape, side) / wanted - 1.0).abs() < 0.4);
    even.count() as f64 / sides(shape).count() as f64
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not {expected}");
}

#[test]
fn a_ball_stays_a_ball() {
    let ball = Shape::ball(48, 0.0);
    let (light, even) = (reduced(&ball, 1000), remeshed(&ball, 0.12));
    assert_eq!(light.triangles.len(), 1000);
    assert!(even_share(&even, 0.12) > 0.98);
    for shape in [light, even] {
        assert_eq!(characteristic(&shape), 2);
        assert_near(shape.area(), 4.0 * PI, 0.006);
        assert!(shape.vertices.iter().all(|&vertex| (DVec3::from(vertex).length() - 1.0).abs() < 0.01));
    }
}

#[test]
fn a_box_keeps_its_corners_in_any_place_and_however_it_is_welded() {
    let cuboid = Shape::cuboid([0.0; 3], [1.0, 2.0, 0.5]).placed(&pose(1));
    for shape in [cuboid.clone(), cuboid.loose(0.0), cuboid.clone().flipped(|index| index == 3), cuboid.moved([6e6; 3])]
    {
        let even = remeshed(&shape, 0.1);
        let light = reduced(&even, 1);
        assert!(even_share(&even, 0.1) > 0.98);
        assert_eq!(light.triangles.len(), 12);
        for shape in [even, light] {
            assert_eq!(characteristic(&shape), 2);
            assert_near(shape.area(), 7.0, 1e-7);
            assert_near(volume(&shape), 1.0, 1e-7);
        }
    }
}

#[test]
fn cracks_and_t_junctions_are_closed_first() {
    let top = |centre: DVec3| centre.z > 0.999;
    let cube = Shape::cube([0.0; 3]);
    let with_junctions = Shape::merged(&[cube.without(top), remeshed(&cube, 0.2).without(|centre| !top(centre))]);
    for shape in [with_junctions, cube.loose(1e-6)] {
        let even = remeshed(&shape, 0.1);
        assert!(characteristic(&even) == 2 && even_share(&even, 0.1) > 0.95);
        assert_near(volume(&even), 1.0, 1e-5);
        assert_eq!(reduced(&shape, 12).triangles.len(), 12);
    }
}

#[test]
fn shells_that_touch_stay_closed_and_a_ring_keeps_its_hole() {
    let cubes = [[0.0; 3], [1.0, 1.0, 0.0], [2.0, 2.0, 1.0], [-1.0, 0.0, 0.0]].map(Shape::cube);
    let light = reduced(&remeshed(&Shape::merged(&cubes), 0.2), 1);
    assert_eq!((characteristic(&light), light.triangles.len()), (8, 48));
    assert_near(volume(&light), 4.0, 1e-9);

    let mut profile: Vec<_> = circle(0.1, 24).into_iter().map(|[x, z]| [1.0 + x, z]).collect();
    profile.push(profile[0]);
    let ring = reduced(&Shape::lathe(&profile, 64, 0.0), 1);
    assert!(characteristic(&ring) == 0 && ring.triangles.len() < 400);
    assert_near(ring.area(), TAU * TAU * 0.1, 0.1);
}

#[test]
fn borders_stay_where_they_are() {
    let even = remeshed(&Shape::rectangle([0.0; 2], [2.0, 1.0]), 0.07);
    let light = reduced(&even, 1);
    assert_eq!(light.triangles.len(), 2);
    for shape in [even, light] {
        assert_near(border(&shape), 6.0, 1e-9);
        assert_near(shape.area(), 2.0, 1e-9);
    }
    let bowl = Shape::ball(48, 0.0).without(|centre| centre.z > 0.0);
    for shape in [reduced(&bowl, 400), remeshed(&bowl, 0.15)] {
        assert_near(border(&shape), TAU, 0.003);
        assert!(shape.vertices.iter().all(|vertex| vertex[2] < 1e-3));
    }
}

#[test]
fn three_sheets_go_on_meeting_along_their_seam() {
    let arc = |radius: f64, z: f64| circle(radius, 40).into_iter().map(|[x, y]| [x, y, z]).collect::<Vec<_>>();
    let sheets = [arc(1.0, 1.0), arc(1.0, -1.0), arc(2.0, 0.0)].map(|far| Shape::loft(&[arc(1.0, 0.0), far]));
    let given = Shape::merged(&sheets);
    for shape in [remeshed(&given, 0.1), reduced(&given, 150), remeshed(&given, 0.4)] {
        let place = |end: u32| shape.vertices[end as usize].map(|x| (x + 0.0).to_bits());
        let on_seam =
            |end: &u32| matches!(shape.vertices[*end as usize], [x, y, z] if z.abs() < 1e-9 && x.hypot(y) < 1.0001);
        let mut wings = HashMap::<_, (usize, f64)>::new();
        for side in sides(&shape).filter(|side| side.iter().all(on_seam)) {
            let [a, b] = side.map(place);
            wings.entry([a.min(b), a.max(b)]).or_insert((0, length(&shape, side))).0 += 1;
        }
        let seam: f64 = wings.values().filter(|wing| wing.0 == 3).map(|wing| wing.1).sum();
        assert_near(seam, 80.0 * (PI / 40.0).sin(), 1e-9);
    }
}

#[test]
fn thin_parts_and_fans_keep_their_shape() {
    let plate = reduced(&remeshed(&Shape::cuboid([0.0; 3], [1.0, 1.0, 0.01]), 0.05), 12);
    assert_near(volume(&plate), 0.01, 1e-9);
    let pipe = remeshed(&Shape::rod(0.05, 2.0, 64), 0.05);
    assert_near(pipe.area(), TAU * 0.05 * 2.05, 0.03);
    let cone = Shape::cone(1.0, 2.0, 2000);
    for shape in [reduced(&cone, 200), remeshed(&cone, 0.1)] {
        assert!(characteristic(&shape) == 2 && shape.triangles.len() < 4000);
        assert_near(volume(&shape), TAU / 3.0, 0.01);
    }
}

#[test]
fn any_tangle_of_triangles_gives_a_mesh_or_a_refusal() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut coordinate = || f64::from(random.u8(..3)) + if seed % 2 == 0 { random.f64() * 1e-6 } else { 0.0 };
        let vertices = (0..12).map(|_| [(); 3].map(|()| coordinate())).collect();
        let triangles = (0..random.usize(..30)).map(|_| [(); 3].map(|()| random.u32(..12))).collect();
        let (mut grid, tangle) = (Grid::new(), Shape { vertices, triangles });
        grid.set_threads(1).unwrap();
        for result in [grid.reduce(&tangle.mesh(), 2), grid.remesh(&tangle.mesh(), 0.7)] {
            match result {
                Ok(mesh) => assert!(shape_of(&mesh).area() <= tangle.area() * 1.1 + 1e-4, "{seed}"),
                Err(error) => assert!(matches!(error, Error::InvalidArgument(_)), "{seed}: {error}"),
            }
        }
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let [one, three] = [1, 3].map(|threads| {
        let mut grid = Grid::new();
        grid.set_threads(threads).unwrap();
        shape_of(&grid.reduce(&grid.remesh(&Shape::ball(24, 0.1).mesh(), 0.1).unwrap(), 500).unwrap())
    });
    assert_eq!((one.vertices, one.triangles), (three.vertices, three.triangles));
}

#[test]
fn what_cannot_be_done_is_refused() {
    let (mut grid, ball) = (Grid::new(), Shape::ball(16, 0.0).mesh());
    assert!(matches!(grid.reduce(&ball, 0), Err(Error::InvalidArgument(_))));
    for length in [0.0, -1.0, f64::NAN, f64::INFINITY, 3.0] {
        assert!(matches!(grid.remesh(&ball, length), Err(Error::InvalidArgument(_))), "{length}");
    }
    assert!(matches!(grid.remesh(&ball, 1e-9), Err(Error::Limit(_))));
    grid.set_memory_limit(20 << 20);
    assert!(matches!(grid.remesh(&ball, 0.005), Err(Error::OutOfMemory(why)) if why.contains("longer edges")));
}

#[test]
fn remeshing_can_be_cancelled() {
    let (grid, ball) = (Grid::new(), Shape::ball(16, 0.0).mesh());
    let monitor = grid.monitor();
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| grid.remesh(&ball, 0.005).map(drop));
        while !worker.is_finished() {
            monitor.cancel();
            std::thread::yield_now();
        }
        assert_eq!(worker.join().unwrap(), Err(Error::Cancelled));
    });
}
