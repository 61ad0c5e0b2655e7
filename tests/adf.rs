//! The adaptive method, against closed forms and against the exact method.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use arest::{AdfSettings, Error, Grid, Mesh, Method, Object, Primitive, Query, Role, Skin, Transform, WarningKind};

fn cuboid(low: [f64; 3], high: [f64; 3]) -> Object {
    Object::mesh(Mesh::cuboid(low, high).unwrap())
}

fn cube_at(x: f64) -> Object {
    cuboid([x, 0.0, 0.0], [x + 1.0, 1.0, 1.0])
}

fn square_at(x: f64, z: f64) -> Object {
    let corners = vec![[x, 0.0, z], [x + 1.0, 0.0, z], [x + 1.0, 1.0, z], [x, 1.0, z]];
    Object::mesh(Mesh::new(corners, vec![[0, 1, 2], [0, 2, 3]]).unwrap())
}

fn sphere(radius: f64) -> Object {
    Object::primitive(Primitive::Sphere { radius }).unwrap()
}

fn pipe(radius: f64, height: f64) -> Object {
    Object::primitive(Primitive::Cylinder { radius, height }).unwrap()
}

fn placed(object: Object, transform: Transform) -> Object {
    let whole = object.transform().then(&transform);
    object.with_transform(whole)
}

fn moved(object: Object, offset: [f64; 3]) -> Object {
    placed(object, Transform::translation(offset))
}

fn grid(objects: impl IntoIterator<Item = Object>) -> Grid {
    let mut grid = Grid::new();
    grid.set_method(Method::Adf);
    for object in objects {
        grid.add(object).unwrap();
    }
    grid
}

fn settings(max_depth: u32, threshold: Option<f64>) -> AdfSettings {
    let mut settings = AdfSettings::default();
    (settings.max_depth, settings.threshold) = (max_depth, threshold);
    settings
}

/// The paint area of each object.
fn paints(grid: &mut Grid) -> Vec<f64> {
    grid.compute().unwrap();
    grid.objects().map(|(id, _)| grid.area(Query::paint().object(id)).unwrap_or(0.0)).collect()
}

fn is_unsettled(grid: &Grid) -> bool {
    grid.warnings().unwrap().iter().any(|warning| warning.kind == WarningKind::Unsettled)
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], share: f64) {
    let allowed = share * expected.iter().copied().fold(0.0, f64::max);
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= allowed), "{found:?} is not {expected:?}");
}

/// Checks the first objects' areas, as they are given and in a slanted, mirrored pose.
#[track_caller]
fn check(objects: &[Object], tolerance: f64, expected: &[f64]) {
    let slanted = Transform::scale([-1.0, 1.0, 1.0]).then(&Transform::rotation([1.0, 2.0, 3.0], 0.7));
    for pose in [Transform::IDENTITY, slanted.then(&Transform::translation([30.0, -7.0, 12.0]))] {
        let mut grid = grid(objects.iter().map(|object| placed(object.clone(), pose)));
        grid.set_tolerance(tolerance).unwrap();
        assert_near(&paints(&mut grid), expected, 2e-4);
        assert!(!is_unsettled(&grid));
    }
}

/// Primitives of every kind, and a box, thrown into one heap.
fn heap(seed: u64) -> Vec<Object> {
    let mut state = seed;
    let mut random = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 53) as f64 - 0.5
    };
    let kinds = [
        Primitive::Box { size: [1.5, 1.0, 0.01] },
        Primitive::Sphere { radius: 0.4 },
        Primitive::Cylinder { radius: 0.15, height: 1.5 },
        Primitive::Cone { bottom_radius: 0.4, top_radius: 0.0, height: 0.8 },
        Primitive::CircularTorus { bend_radius: 0.5, tube_radius: 0.15, angle: 1.5 },
        Primitive::CircularTorus { bend_radius: 0.6, tube_radius: 0.1, angle: 5.0 },
        Primitive::RectangularTorus { inner_radius: 0.3, outer_radius: 0.5, height: 0.2, angle: TAU },
        Primitive::Dish { radius: 0.5, height: 0.2 },
        Primitive::Pyramid { bottom: [0.6, 0.8], top: [0.2, 0.0], height: 0.7 },
    ];
    let throw = |kind| {
        let turn = Transform::rotation([random(), random(), random()], TAU * random());
        moved(placed(Object::primitive(kind).unwrap(), turn), [random(), random(), random()])
    };
    kinds.map(throw).into()
}

#[test]
fn a_sphere_in_a_floor_keeps_the_true_area_of_its_cap() {
    check(&[sphere(20.0), cuboid([-30.0; 3], [30.0, 30.0, 7.3]).with_role(Role::Negative)], 1e-4, &[TAU * 20.0 * 12.7]);
}

#[test]
fn a_negative_sphere_cuts_six_discs_from_a_cube() {
    check(&[cuboid([-10.0; 3], [10.0; 3]), sphere(13.0).with_role(Role::Negative)], 1e-4, &[1099.38]);
}

#[test]
fn overlapping_spheres_lose_a_cap_each() {
    check(&[sphere(1.0), moved(sphere(1.0), [1.0, 0.0, 0.0])], 1e-6, &[3.0 * PI; 2]);
}

#[test]
fn crossing_pipes_lose_half_a_bicylinder_each() {
    let upright = moved(pipe(0.5, 4.0), [0.0, 0.0, -2.0]);
    let level = placed(upright.clone(), Transform::rotation([1.0, 0.0, 0.0], FRAC_PI_2));
    check(&[upright, level], 1e-6, &[4.5 * PI - 8.0 * 0.25; 2]);
}

#[test]
fn pipes_in_line_lose_their_ends_and_count_an_overlap_once() {
    let next = |z| moved(placed(pipe(1.0, 2.0), Transform::rotation([0.0, 0.0, 1.0], 0.3)), [0.0, 0.0, z]);
    check(&[pipe(1.0, 2.0), next(0.0)], 1e-4, &[6.0 * PI, 0.0]);
    check(&[pipe(1.0, 2.0), next(2.0)], 1e-4, &[5.0 * PI; 2]);
    check(&[pipe(1.0, 2.0), next(1.5)], 1e-4, &[5.0 * PI, 4.0 * PI]);
}

#[test]
fn a_pipe_lying_on_a_plate_hides_the_strip_within_the_tolerance() {
    let (plate, gap) = (cuboid([1.0, -2.0, -1.0], [1.5, 2.0, 3.0]), 0.01_f64);
    let (strip, arc) = (2.0 * (1.0 - (1.0 - gap).powi(2)).sqrt(), 2.0 * (1.0 + gap).recip().acos());
    check(&[pipe(1.0, 2.0), plate], gap, &[6.0 * PI - 2.0 * arc, 40.0 - 2.0 * strip]);
}

#[test]
fn contact_hides_both_faces_and_no_strip_beside_them() {
    check(&[cuboid([-1.0; 3], [2.0, 2.0, 0.0]), cube_at(0.0)], 0.05, &[29.0, 5.0]);
}

#[test]
fn a_gap_is_closed_up_to_the_tolerance() {
    check(&[cube_at(0.0), cube_at(1.001)], 1e-4, &[6.0, 6.0]);
    check(&[cube_at(0.0), cube_at(1.001)], 2e-3, &[5.0, 5.0]);
    check(&[cube_at(0.0), moved(cube_at(5.0), [0.0, 0.5, 0.0])], 1e6, &[5.5, 5.5]);
}

#[test]
fn flush_faces_go_to_a_negative_object_or_else_to_the_first() {
    check(&[cube_at(0.0), cube_at(0.5)], 1e-4, &[5.0, 3.0]);
    check(&[cube_at(0.0), cube_at(0.5).with_role(Role::Negative)], 1e-4, &[3.0]);
    check(&[cube_at(0.0), cube_at(0.0), cube_at(0.0)], 1e-4, &[6.0, 0.0, 0.0]);
}

#[test]
fn sheets_hide_and_are_hidden() {
    check(&[square_at(0.0, 0.0), square_at(0.3, 0.0)], 1e-4, &[1.0, 0.3]);
    check(&[cube_at(0.0), square_at(0.3, 1.0).with_skin(Skin::TwoSided)], 1e-4, &[6.0, 0.6]);
}

#[test]
fn a_patch_over_a_hole_hides_and_is_not_painted() {
    let whole = Mesh::cuboid([-1.0; 3], [2.0; 3]).unwrap();
    let holed = Mesh::new(whole.vertices().to_vec(), whole.triangles()[1..].to_vec()).unwrap();
    check(&[Object::mesh(holed), cube_at(0.0)], 1e-4, &[49.5, 0.0]);
}

#[test]
fn a_body_hides_itself_across_a_narrow_slot() {
    let (inner, outer, angle) = (1.0, 2.0, TAU - 1e-3);
    let ring = Primitive::RectangularTorus { inner_radius: inner, outer_radius: outer, height: 1.0, angle };
    let without_ends = angle * (inner + outer + outer * outer - inner * inner);
    check(&[Object::primitive(ring).unwrap()], 5e-3, &[without_ends]);
}

#[test]
fn the_feet_of_thin_stiffeners_are_found_at_any_angle() {
    for angle in [0.0, 0.01, 0.6] {
        let mut objects = vec![cuboid([-10.0, -10.0, -0.008], [10.0, 10.0, 0.0])];
        let bar = |row| cuboid([-6.0, 0.7 * f64::from(row), 0.0], [6.0, 0.7 * f64::from(row) + 0.008, 0.2]);
        objects.extend((0..5).map(|row| placed(bar(row), Transform::rotation([0.0, 0.0, 1.0], angle))));
        let mut grid = grid(objects);
        grid.compute().unwrap();
        assert_near(&[grid.area(Query::hidden()).unwrap()], &[2.0 * 5.0 * 12.0 * 0.008], 1e-3);
    }
}

#[test]
fn heaps_of_primitives_agree_with_the_exact_method() {
    for (seed, tolerance) in [(1, 1e-4), (2, 5e-3), (3, 0.1)] {
        let mut grid = grid(heap(seed));
        grid.set_tolerance(tolerance).unwrap();
        let adaptive = paints(&mut grid);
        grid.set_method(Method::Exact);
        assert_near(&adaptive, &paints(&mut grid), 1e-3);
    }
}

#[test]
fn coarse_facets_for_the_other_methods_change_nothing() {
    let mut grid = grid([sphere(1.0), moved(sphere(1.0), [0.6, 0.0, 0.8])]);
    grid.set_facet_accuracy(0.1).unwrap();
    assert_near(&paints(&mut grid), &[3.0 * PI; 2], 2e-4);
}

#[test]
fn the_threshold_bounds_the_error() {
    let (expected, joint) = (2400.0 - 6.0 * PI * 69.0, 6.0 * TAU * 69f64.sqrt());
    let mut grid = grid([cuboid([-10.0; 3], [10.0; 3]), sphere(13.0).with_role(Role::Negative)]);
    grid.set_tolerance(0.0).unwrap();
    let errors = [0.3, 1e-2, 1e-4].map(|threshold| {
        grid.set_adf(settings(20, Some(threshold))).unwrap();
        let error = (paints(&mut grid)[0] - expected).abs();
        assert!(error < threshold * joint, "{error} at {threshold}");
        error
    });
    assert!(errors[2] < errors[0] / 100.0, "{errors:?}");
}

#[test]
fn refinement_stops_when_the_area_settles() {
    let mut grid = grid([cuboid([-1.0, -1.0, 0.0], [1.0; 3]), sphere(0.5).with_role(Role::Negative)]);
    grid.set_tolerance(0.0).unwrap();
    grid.set_adf(settings(20, Some(1e-12))).unwrap();
    assert_near(&paints(&mut grid), &[16.0 - PI / 4.0], 1e-6);
    assert!(!is_unsettled(&grid));
}

#[test]
fn too_little_depth_is_reported() {
    let mut grid = grid([cuboid([-4.0; 3], [4.0, 4.0, 0.0]), cube_at(1.0), moved(cube_at(-3.0), [0.0, 1.5, 0.0])]);
    grid.set_adf(settings(1, None)).unwrap();
    grid.compute().unwrap();
    assert!(is_unsettled(&grid));
}

#[test]
fn the_bits_do_not_depend_on_the_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let mut grid = grid(heap(4));
        grid.set_threads(threads).unwrap();
        paints(&mut grid)
    });
    assert_eq!(one, three);
}

#[test]
fn a_cancel_stops_the_descent() {
    let mut grid = grid(heap(5));
    grid.set_adf(settings(20, Some(1e-12))).unwrap();
    let monitor = grid.monitor();
    std::thread::scope(|scope| {
        let run = scope.spawn(|| grid.compute());
        while !run.is_finished() {
            if monitor.progress() > 0.41 {
                monitor.cancel();
            }
            std::thread::yield_now();
        }
        assert_eq!(run.join().unwrap(), Err(Error::Cancelled));
    });
}
