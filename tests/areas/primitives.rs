//! Primitives against their formulas, and the figures of the papers, under every method.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use arest::{Error, Grid, Method, Object, Primitive, Query, Role, Solid, Transform};

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, grid_of, paint, under};

fn object(primitive: Primitive) -> Object {
    Object::primitive(primitive).unwrap()
}

#[track_caller]
fn assert_under_every_method(objects: &[Object], expected: f64) {
    for (method, share) in [(Method::Exact, 1e-4), (Method::Grid, 2e-3), (Method::Adf, 5e-3), (Method::Crofton, 8e-3)] {
        let mut grid = grid_of(objects.iter().cloned());
        grid.set_resolution([100; 3]).unwrap();
        grid.set_crofton(crate::crofton::lines(1 << 17, 0)).unwrap();
        let found = paint(&under(method, grid));
        assert!((found / expected - 1.0).abs() <= share, "{method}: found {found}, expected {expected}");
    }
}

#[test]
fn each_primitive_has_its_true_area_and_facets_that_are_near_it() {
    let cases = [
        (Primitive::Box { size: [1.0, 2.0, 3.0] }, 22.0),
        (Primitive::Sphere { radius: 2.0 }, 16.0 * PI),
        (Primitive::Cylinder { radius: 1.0, height: 3.0 }, 8.0 * PI),
        (Primitive::Cone { bottom_radius: 4.0, top_radius: 1.0, height: 4.0 }, (17.0 + 25.0) * PI),
        (Primitive::Cone { bottom_radius: 0.0, top_radius: 3.0, height: 4.0 }, 24.0 * PI),
        (Primitive::CircularTorus { bend_radius: 3.0, tube_radius: 1.0, angle: FRAC_PI_2 }, 3.0 * PI * PI + TAU),
        (Primitive::CircularTorus { bend_radius: 2.0, tube_radius: 1.0, angle: TAU }, 8.0 * PI * PI),
        (Primitive::RectangularTorus { inner_radius: 1.0, outer_radius: 3.0, height: 1.0, angle: 4.0 }, 48.0 + 4.0),
        (Primitive::RectangularTorus { inner_radius: 0.0, outer_radius: 2.0, height: 1.0, angle: 1.0 }, 6.0 + 4.0),
        (Primitive::Dish { radius: 2.0, height: 1.0 }, (4.0 + 5.0) * PI),
        (Primitive::Dish { radius: 1.0, height: 2.0 }, (1.0 + 5.0) * PI),
        (Primitive::Pyramid { bottom: [8.0; 2], top: [2.0; 2], height: 4.0 }, 68.0 + 100.0),
        (Primitive::Pyramid { bottom: [6.0; 2], top: [0.0; 2], height: 4.0 }, 36.0 + 60.0),
    ];
    for (primitive, area) in cases {
        let mut grid = computed([object(primitive).with_transform(Transform::scale([2.0, -2.0, 2.0]).then(&pose(1)))]);
        assert_near(grid.area(Query::gross()).unwrap(), 4.0 * area, 1e-12);
        assert_near(paint(&grid), 4.0 * area, 1e-9);
        let surface = grid.surface(arest::AreaKind::Gross).unwrap();
        assert_near(Shape { vertices: surface.vertices, triangles: surface.triangles }.area(), 4.0 * area, 1e-4);
        grid.set_crofton(crate::crofton::lines(1 << 16, 0)).unwrap();
        assert_near(paint(&under(Method::Crofton, grid)), 4.0 * area, 0.015);
    }
}

#[test]
fn a_sphere_of_radius_twenty() {
    assert_under_every_method(&[object(Primitive::Sphere { radius: 20.0 })], 5026.55);
}

#[test]
fn a_cube_with_a_concentric_negative_sphere() {
    let objects = [
        object(Primitive::Box { size: [20.0; 3] }),
        object(Primitive::Sphere { radius: 13.0 }).with_role(Role::Negative),
    ];
    assert_under_every_method(&objects, 1099.38);
    let mut grid = grid_of(objects);
    grid.set_resolution([128; 3]).unwrap();
    assert_near(under(Method::Exact, grid).solid_area(Solid::Difference).unwrap(), 1752.83, 0.005);
}

#[test]
fn two_equal_pipes_that_cross_lose_the_surface_of_a_steinmetz_solid() {
    let pipe = |turn: f64| {
        let place = Transform::translation([0.0, 0.0, -2.0]).then(&Transform::rotation([1.0, 0.0, 0.0], turn));
        object(Primitive::Cylinder { radius: 1.0, height: 4.0 }).with_transform(place)
    };
    assert_under_every_method(&[pipe(0.0), pipe(FRAC_PI_2)], 2.0 * 10.0 * PI - 16.0);
}

#[test]
fn pipes_and_elbows_that_meet_end_to_end_leave_no_slivers() {
    let pipe = object(Primitive::Cylinder { radius: 0.5, height: 2.0 });
    let elbow = object(Primitive::CircularTorus { bend_radius: 1.0, tube_radius: 0.5, angle: FRAC_PI_2 });
    // Each is rolled about its axis, so that no two facets line up.
    let along_y = |roll: f64, y: f64| {
        Transform::rotation([0.0, 0.0, 1.0], roll)
            .then(&Transform::rotation([1.0, 0.0, 0.0], FRAC_PI_2))
            .then(&Transform::translation([1.0, y, 0.0]))
    };
    let grid =
        computed([pipe.clone().with_transform(along_y(0.013, 0.0)), pipe.with_transform(along_y(0.4, -2.0)), elbow]);
    let painted = grid.surface(arest::AreaKind::Paint).unwrap();
    let in_a_joint = |triangle: &&[u32; 3]| {
        [0.0, -2.0]
            .iter()
            .any(|y| triangle.iter().all(|&corner| (painted.vertices[corner as usize][1] - y).abs() < 1e-9))
    };
    assert_eq!(painted.triangles.iter().filter(in_a_joint).count(), 0);
    assert_near(paint(&grid), PI * (4.0 + FRAC_PI_2 + 0.5), 1e-4);
}

#[test]
fn what_little_is_exposed_of_a_curved_face_is_no_sliver() {
    let cone = object(Primitive::Cone { bottom_radius: 30.0, top_radius: 0.0, height: 40.0 });
    let water = Shape::cuboid([-40.0; 3], [40.0, 40.0, 38.0]).negative();
    assert_near(paint(&computed([cone, water])), PI * 1.5 * 2.5, 1e-4);
    let pipe = object(Primitive::Cylinder { radius: 1.0, height: 2.0 });
    let rolled = (0..24).map(|k| pipe.clone().with_transform(Transform::rotation([0.0, 0.0, 1.0], f64::from(k))));
    assert_near(paint(&computed(rolled)), 6.0 * PI, 1e-9);
}

#[test]
fn impossible_dimensions_are_refused_by_name() {
    let cases = [
        (Primitive::Sphere { radius: f64::NAN }, "radius of a sphere"),
        (Primitive::Cylinder { radius: 1.0, height: 0.0 }, "height of a cylinder"),
        (Primitive::Cone { bottom_radius: 0.0, top_radius: -1.0, height: 1.0 }, "top radius of a cone"),
        (Primitive::CircularTorus { bend_radius: 1.0, tube_radius: 2.0, angle: 1.0 }, "tube radius"),
        (Primitive::RectangularTorus { inner_radius: 1.0, outer_radius: 2.0, height: 1.0, angle: 90.0 }, "angle"),
    ];
    for (primitive, name) in cases {
        assert!(matches!(Object::primitive(primitive), Err(Error::InvalidGeometry(message)) if message.contains(name)));
    }
    let egg = object(Primitive::Sphere { radius: 1.0 }).with_transform(Transform::scale([1.0, 1.0, 2.0]));
    assert!(matches!(Grid::new().add(egg), Err(Error::InvalidGeometry(_))));
}
