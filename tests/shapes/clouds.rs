//! Point clouds on shapes of known area give that area, or a warning, or a refusal.

use std::f64::consts::{PI, TAU};

use arest::{Error, Grid, LoadOptions, Mesh, Method, Object, Query, Role, Skin, Transform};
use fastrand::Rng;
use glam::DVec3;

use crate::shapes::{Shape, pose};

/// Points with their normals.
type Cloud = Vec<(DVec3, DVec3)>;

fn direction(random: &mut Rng) -> DVec3 {
    let (z, angle) = (2.0 * random.f64() - 1.0, TAU * random.f64());
    (DVec3::new(angle.cos(), angle.sin(), 0.0) * (1.0 - z * z).sqrt()).with_z(z)
}

fn ball(count: usize) -> Cloud {
    let mut random = Rng::with_seed(1);
    (0..count).map(|_| direction(&mut random)).map(|normal| (normal, normal)).collect()
}

/// About `count` points at random on a shape.
fn scan(shape: &Shape, count: usize) -> Cloud {
    let (mut random, mut cloud, density) = (Rng::with_seed(2), Cloud::new(), count as f64 / shape.area());
    for [a, b, c] in shape.triangles.iter().map(|triangle| shape.corners(triangle)) {
        let (normal, twice) = (b - a).cross(c - a).normalize_and_length();
        let places = (0..(twice * density) as usize).map(|_| (random.f64(), random.f64()));
        cloud.extend(places.filter(|(u, v)| u + v < 1.0).map(|(u, v)| (a + (b - a) * u + (c - a) * v, normal)));
    }
    cloud
}

/// With each point moved by `distance`, and its normal tilted by up to 10°.
fn shaken(cloud: Cloud, distance: f64) -> Cloud {
    let mut random = Rng::with_seed(3);
    let shake = |(point, normal)| (point + direction(&mut random) * distance, normal + direction(&mut random) * 0.17);
    cloud.into_iter().map(shake).collect()
}

fn mesh_in(grid: &Grid, cloud: &Cloud) -> arest::Result<Mesh> {
    let (points, normals): (Vec<_>, Vec<_>) = cloud.iter().map(|(p, n)| (p.to_array(), n.to_array())).unzip();
    grid.mesh_cloud(&points, &normals)
}

fn object(cloud: &Cloud) -> Object {
    Object::mesh(mesh_in(&Grid::new(), cloud).unwrap())
}

fn computed(objects: impl IntoIterator<Item = Object>) -> Grid {
    let mut grid = Grid::new();
    grid.add_all(objects).unwrap();
    grid.compute().unwrap();
    grid
}

/// The paint area is right to a share, and there is a warning with each of the phrases. Without any there is none.
#[track_caller]
fn assert_paint(grid: &Grid, expected: f64, share: f64, phrases: &[&str]) {
    let (found, warnings) = (grid.area(Query::paint()).unwrap(), grid.warnings().unwrap());
    assert!((found / expected - 1.0).abs() <= share, "{found} is not {expected}");
    let is_told = |phrase| warnings.iter().any(|warning| warning.message.contains(phrase));
    assert!(phrases.iter().copied().all(is_told) && phrases.is_empty() == warnings.is_empty(), "{warnings:#?}");
}

fn ply(cloud: &Cloud, keys: &[&str]) -> String {
    let properties: String = keys.iter().map(|key| format!("property float {key}\n")).collect();
    let row = |(point, normal): &(DVec3, DVec3)| {
        [point.to_array(), normal.to_array()].concat()[..keys.len()]
            .iter()
            .map(|x| format!("{x:.6} "))
            .collect::<String>()
            + "\n"
    };
    let rows: String = cloud.iter().map(row).collect();
    format!("ply\nformat ascii 1.0\nelement vertex {}\n{properties}end_header\n{rows}", cloud.len())
}

#[test]
fn density_repeats_and_place_do_not_change_the_area() {
    let mut random = Rng::with_seed(4);
    let uneven = ball(8000).into_iter().filter(|(point, _)| random.f64() < 0.55 + 0.45 * point.z).collect();
    let far = ball(3000).into_iter().map(|(point, normal)| (point + 6e6, normal * 7.0)).collect();
    for cloud in [uneven, far, ball(3000).repeat(40)] {
        assert_paint(&computed([object(&cloud)]), 4.0 * PI, 0.003, &[]);
    }
}

#[test]
fn noise_and_strays_add_no_area_and_are_warned_of() {
    let mut cloud = shaken(ball(12_000), 0.025);
    cloud.extend(shaken(ball(200), 3.0));
    assert_paint(&computed([object(&cloud)]), 4.0 * PI, 0.01, &["noise", "left out"]);
}

#[test]
fn a_box_keeps_its_edges() {
    let grid = computed([object(&scan(&Shape::cuboid([0.0; 3], [1.0, 2.0, 0.5]).placed(&pose(1)), 8000))]);
    assert!((grid.area(Query::paint()).unwrap() / 7.0 - 1.0).abs() < 0.01);
}

#[test]
fn a_scan_buries_although_it_has_a_hole() {
    let holed = ball(4000).into_iter().filter(|(point, _)| point.x < 0.9).collect();
    let rod = Shape::cuboid([-0.05, -0.05, -2.0], [0.05, 0.05, 2.0]).positive();
    let mut grid = computed([rod, object(&holed).with_role(Role::Negative)]);
    // The ball's height over the rod's sides is 1 − (x² + y²) / 2, on average.
    let expected = 0.02 + 0.4 * (4.0 - 2.0 * (1.0 - 0.0025 * (1.0 + 1.0 / 3.0) / 2.0));
    for method in [Method::Exact, Method::Adf, Method::Grid] {
        grid.set_method(method);
        grid.compute().unwrap();
        assert_paint(&grid, expected, 0.01, &["open border"]);
    }
}

#[test]
fn a_wall_is_a_sheet_that_ends_with_its_points() {
    let at = |x: usize, y: usize| (DVec3::new(x as f64 / 599.0, y as f64 / 49.0, 0.0), DVec3::Z);
    let lines = (0..50).flat_map(|y| (0..600).map(move |x| at(x, y))).collect();
    let [square, strip] = [[1.0; 2], [4.0, 0.25]].map(|corner| scan(&Shape::rectangle([0.0; 2], corner), 5000));
    for cloud in [square, strip, lines] {
        let wall = object(&cloud);
        assert_eq!(wall.skin(), Skin::OneSided);
        assert_paint(&computed([wall.clone()]), 1.0, 0.015, &["encloses no solid", "open border"]);
        assert_paint(&computed([wall.with_skin(Skin::TwoSided)]), 2.0, 0.015, &["open border"]);
    }
}

#[test]
fn a_room_buries_nothing_in_it_and_can_be_a_zone() {
    let cloud = scan(&Shape::cuboid([-1.0; 3], [2.0; 3]).flipped(|_| true), 8000);
    let (room, cube) = (object(&cloud), Shape::cube([0.0; 3]).positive());
    assert_paint(&computed([room.clone(), cube.clone()]), 60.0, 0.01, &["encloses no solid"]);
    let light = Object::mesh(Grid::new().reduce(room.as_mesh().unwrap(), 500).unwrap());
    assert_paint(&computed([light.with_role(Role::Negative), cube.clone()]), 6.0, 1e-9, &["encloses no solid"]);

    let mut grid = computed([cube, Shape::cube([5.0; 3]).positive()]);
    let zone = grid.add(room.with_role(Role::Zone)).unwrap();
    grid.compute().unwrap();
    assert!((grid.area(Query::paint().zone(zone)).unwrap() - 6.0).abs() < 1e-9);
}

#[test]
fn a_plate_thinner_than_the_spacing_is_never_lost_in_silence() {
    let fin = Shape::cuboid([1.1, 0.0, 0.5], [1.6, 0.5, 0.501]);
    let grid = computed([object(&scan(&Shape::merged(&[Shape::cube([0.0; 3]), fin]), 3000))]);
    assert_paint(&grid, 6.5, 0.1, &["too thin"]);
}

#[test]
fn warnings_follow_their_object() {
    let mut grid = Grid::new();
    let id = grid.add(object(&scan(&Shape::rectangle([0.0; 2], [1.0; 2]), 1000))).unwrap();
    grid.set_name(id, "bulkhead").unwrap();
    grid.set_transform(id, Transform::translation([1.0; 3])).unwrap();
    grid.compute().unwrap();
    let warnings = grid.warnings().unwrap();
    assert!(warnings.iter().filter(|it| it.message.contains("open border")).count() == 1);
    assert!(warnings.iter().all(|it| it.object == Some(id) && it.message.contains("bulkhead")));
    grid.remove(id).unwrap();
    grid.compute().unwrap();
    assert_eq!(grid.warnings().unwrap(), []);
}

#[test]
fn points_that_describe_no_surface_are_refused() {
    let (mut grid, mut random) = (Grid::new(), Rng::with_seed(5));
    let changed =
        |change: &mut dyn FnMut(DVec3) -> (DVec3, DVec3)| ball(1500).into_iter().map(|it| change(it.0)).collect();
    let refusals: [(Cloud, &str); 7] = [
        (changed(&mut |point| (point, DVec3::ZERO)), "no normals"),
        (changed(&mut |point| (point, if random.bool() { point } else { -point })), "orient"),
        (changed(&mut |point| (point * random.f64(), direction(&mut random))), "no surface"),
        (changed(&mut |point| (DVec3::X * point.x, DVec3::Z)), "no surface"),
        (changed(&mut |_| (DVec3::X, DVec3::Z)), "no surface"),
        (changed(&mut |point| (point / 0.0, point)), "finite"),
        (Cloud::new(), "no surface"),
    ];
    for (cloud, cause) in refusals {
        let result = mesh_in(&grid, &cloud).map(drop);
        assert!(matches!(&result, Err(Error::InvalidGeometry(why)) if why.contains(cause)), "{cause}: {result:?}");
    }
    assert!(matches!(grid.mesh_cloud(&[[0.0; 3]; 2], &[[1.0; 3]]), Err(Error::InvalidArgument(_))));
    grid.set_memory_limit(2 << 20);
    assert!(matches!(mesh_in(&grid, &ball(20_000)), Err(Error::OutOfMemory(_))));
}

#[test]
fn a_ply_without_faces_is_a_cloud() {
    let mut cloud = ball(2000);
    cloud[7].1 = DVec3::NAN;
    for keys in [["x", "y", "z", "nx", "ny", "nz"], ["x", "y", "z", "normal_x", "normal_y", "normal_z"]] {
        let mut grid = Grid::new();
        grid.load_bytes(ply(&cloud, &keys).as_bytes(), "scan.ply", &LoadOptions::default()).unwrap();
        grid.compute().unwrap();
        assert_paint(&grid, 4.0 * PI, 0.003, &["not numbers"]);
    }
    let bare = Grid::new().load_bytes(ply(&cloud, &["x", "y", "z"]).as_bytes(), "scan.ply", &LoadOptions::default());
    assert!(
        matches!(bare, Err(Error::Format(why)) if why.contains("scan.ply") && why.contains("export the scan with normals"))
    );
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let [one, three] = [1, 3].map(|threads| {
        let mut grid = Grid::new();
        grid.set_threads(threads).unwrap();
        mesh_in(&grid, &shaken(ball(2000), 0.01)).unwrap()
    });
    assert_eq!((one.vertices(), one.triangles()), (three.vertices(), three.triangles()));
}
