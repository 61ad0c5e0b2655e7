//! Burial, contact, gaps and flush faces, on clean meshes.

use arest::{AreaKind, Method, ObjectId, Query, Transform};

use crate::shapes::{self, Shape, pose};
use crate::{assert_near, assert_paints, computed, grid_of, paint, paint_of, under};

fn floor() -> Shape {
    Shape::cuboid([-2.0, -2.0, -0.5], [2.0, 2.0, 0.0])
}

/// An L of three unit cubes, which is not convex.
fn elbow() -> Shape {
    Shape::prism(&[[1.0, 1.0], [1.0, 2.0], [0.0, 2.0], [0.0, 0.0], [2.0, 0.0], [2.0, 1.0]], 1.0)
}

#[test]
fn contact_hides_both_faces() {
    assert_paints(&[floor().positive(), Shape::cube([0.0; 3]).positive()], None, &[39.0, 5.0]);
    assert_paints(&[floor().positive(), elbow().moved([-1.0, -1.0, 0.0]).positive()], None, &[37.0, 11.0]);
    assert_paints(&[elbow().positive(), Shape::cube([1.0, 1.0, 0.0]).positive()], None, &[12.0, 4.0]);
}

#[test]
fn a_gap_is_closed_up_to_the_tolerance_and_no_strip_is_lost_beside_it() {
    for part in [Shape::cube([0.0; 3]), elbow().moved([-1.0, -1.0, 0.0])] {
        let (objects, foot) =
            ([floor().positive(), part.moved([0.0, 0.0, 0.003]).positive()], (part.area() - 2.0) / 4.0);
        assert_paints(&objects, Some(0.0029), &[40.0, part.area()]);
        assert_paints(&objects, Some(0.003), &[40.0 - foot, part.area() - foot]);
    }
}

#[test]
fn a_tolerance_far_larger_than_the_triangles_closes_a_cavity_once_it_reaches_across() {
    // Each face of the cavity looks at its opposite, a little less than 1 away.
    let ball = Shape::ball(24, 0.0);
    let cavity = ball.mapped(|vertex| vertex.map(|x| x * 0.5)).flipped(|_| true);
    let hollow = [Shape::merged([&ball, &cavity]).positive()];
    assert_paints(&hollow, Some(0.95), &[ball.area() + cavity.area()]);
    assert_paints(&hollow, Some(1.05), &[ball.area()]);
}

#[test]
fn an_acute_joint_loses_the_strip_that_is_nearer_than_the_tolerance() {
    // A wedge that leans over the floor at 45° hides a strip as wide as the tolerance, on itself and on the floor.
    let wedge = Shape::prism(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [-1.0, 1.0]], 1.0).placed(&shapes::lying());
    assert_paints(&[floor().positive(), wedge.positive()], Some(0.01), &[39.0 - 0.01, wedge.area() - 1.0 - 0.01]);
}

#[test]
fn a_ridge_within_the_tolerance_hides_only_what_is_under_it() {
    // A bar of diamond section, 2 cm across, floats with its lower edge 1 cm up. At 1.5 cm it is 1 cm wide.
    let bar = Shape::prism(&[[0.0, 0.01], [0.01, 0.02], [0.0, 0.03], [-0.01, 0.02]], 1.0).placed(&shapes::lying());
    for (tolerance, width) in [(0.015, 0.01), (0.05, 0.02)] {
        assert_paints(&[floor().positive(), bar.negative()], Some(tolerance), &[40.0 - width]);
    }
}

#[test]
fn flush_faces_count_once_for_the_object_added_first() {
    assert_paints(&[Shape::cube([0.0; 3]).positive(), Shape::cube([0.25, 0.0, 0.0]).positive()], None, &[5.0, 2.0]);
    assert_paints(&[Shape::cube([0.0; 3]).positive(), elbow().positive()], None, &[4.0, 10.0]);
    assert_paints(&[elbow().positive(), elbow().positive(), Shape::cube([0.0; 3]).positive()], None, &[14.0, 0.0, 0.0]);
}

#[test]
fn a_negative_object_hides_and_outranks() {
    assert_paints(&[Shape::cube([0.0, 0.0, -0.2]).positive(), floor().negative()], None, &[4.2, 0.0]);
    assert_paints(&[elbow().positive(), Shape::cube([0.0; 3]).negative()], None, &[10.0, 0.0]);
}

#[test]
fn one_mesh_may_overlap_itself() {
    let cubes = [Shape::cube([0.0; 3]), Shape::cube([0.5; 3]), Shape::cube([0.0, 0.0, -1.0])];
    assert_paints(&[Shape::merged(&cubes).positive()], None, &[14.5]);
    // One connected ribbon, a unit square in section, that runs round a corner and back through itself.
    let section =
        |[a, b]: [[f64; 2]; 2]| vec![[a[0], a[1], 0.0], [b[0], b[1], 0.0], [b[0], b[1], 1.0], [a[0], a[1], 1.0]];
    let path =
        [[[0., 1.], [0., 2.]], [[4., 1.], [3., 2.]], [[4., 4.], [3., 3.]], [[1., 4.], [2., 3.]], [[1., 0.], [2., 0.]]];
    let mut ribbon = Shape::loft(&path.map(section));
    ribbon.triangles.extend([[0, 2, 1], [0, 3, 2], [16, 17, 18], [16, 18, 19]]);
    // Its plan is a ring of eight squares and two stubs, with an outline of 16 and a hole of 4.
    assert_paints(&[ribbon.positive()], None, &[2.0 * 10.0 + 16.0 + 4.0]);
}

#[test]
fn single_precision_far_from_the_origin_keeps_its_joints() {
    for (offset, metres) in [(250.0, 1.0), (3000.0, 1.0), (250.0, 0.001)] {
        let place = pose(2).then(&Transform::translation([offset; 3])).then(&Transform::scale([1.0 / metres; 3]));
        let rounded =
            |duct: &Shape| duct.placed(&place).mapped(|vertex| vertex.map(|x| f64::from(x as f32))).positive();
        let mut grid = grid_of(shapes::ducts().iter().map(rounded));
        grid.set_unit(metres).unwrap();
        assert_near(paint(&under(Method::Exact, grid)) * metres * metres, 22.4, 2e-4);
    }
}

#[test]
fn round_numbers_at_survey_coordinates_are_not_taken_for_single_precision() {
    let cubes =
        [[450_000.0, 6_700_001.0, 0.0], [450_001.001, 6_700_001.0, 0.0]].map(|corner| Shape::cube(corner).positive());
    assert_near(paint(&computed(cubes)), 12.0, 1e-8);
}

#[test]
fn triangles_and_surfaces_show_where_the_paint_is() {
    // The cube covers the half of the floor's top that is on one side of its diagonal, and as much on the other.
    let mirror = Transform::scale([-1.0, 1.0, 1.0]);
    let grid = computed([floor().positive(), Shape::cube([-1.0, 0.0, 0.0]).positive().with_transform(mirror)]);
    let hidden = grid.triangle_areas(ObjectId(1), AreaKind::Hidden).unwrap();
    assert_eq!(
        hidden.iter().map(|area| (area * 1e9).round() / 1e9).collect::<Vec<_>>(),
        [0., 0., 0.5, 0.5, 0., 0., 0., 0., 0., 0., 0., 0.]
    );
    assert_near(grid.triangle_areas(ObjectId(2), AreaKind::Paint).unwrap().iter().sum(), 5.0, 1e-12);
    for (kind, areas) in
        [(AreaKind::Paint, [39.0, 5.0]), (AreaKind::Hidden, [1.0, 1.0]), (AreaKind::Gross, [40.0, 6.0])]
    {
        let surface = grid.surface(kind).unwrap();
        for (id, area) in (1..).zip(areas) {
            let own = surface.triangles.iter().zip(&surface.objects).filter(|(_, object)| **object == ObjectId(id));
            assert_near(
                Shape { vertices: surface.vertices.clone(), triangles: own.map(|(t, _)| *t).collect() }.area(),
                area,
                1e-12,
            );
        }
    }
    // The painted surface faces outward, so it encloses the volume of both.
    let surface = grid.surface(AreaKind::Paint).unwrap();
    let shape = Shape { vertices: surface.vertices, triangles: surface.triangles };
    assert_near(
        shape.triangles.iter().map(|t| shape.corners(t)).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum(),
        9.0,
        1e-12,
    );
}

#[test]
fn a_crowded_deck_a_pile_and_fans_keep_their_areas() {
    let stands = (0..900).map(|k| elbow().moved([f64::from(k % 30) * 3.0, f64::from(k / 30) * 3.0, 0.0]).positive());
    let deck = Shape::rectangle([0.0; 2], [90.0; 2]).positive();
    assert_near(paint_of(&computed([deck].into_iter().chain(stands)), 1), 8100.0 - 2700.0, 1e-10);

    let nearly =
        |k: i32| elbow().placed(&pose(3)).moved([f64::from(k % 7) * 1e-9, f64::from(k) * 1e-10, 0.0]).positive();
    assert_near(paint(&computed((0..200).map(nearly))), 14.0, 1e-6);

    // A cone and its copy, sunk to half their height, show a quarter of one mantle.
    let (cone, base) = (Shape::cone(1.0, 1.0, 3000), Shape::cone(1.0, 0.0, 3000).area() / 2.0);
    let water = Shape::cuboid([-2.0; 3], [2.0, 2.0, 0.5]).negative();
    assert_paints(
        &[cone.positive(), cone.clone().flipped(|_| true).positive(), water],
        None,
        &[(cone.area() - base) / 4.0, 0.0],
    );
}

#[test]
fn an_empty_model_has_no_area_under_any_method() {
    for method in [Method::Exact, Method::Grid, Method::Adf, Method::Crofton] {
        for objects in [vec![], vec![Shape::default().positive(), floor().negative()]] {
            let grid = under(method, grid_of(objects));
            assert_eq!([Query::paint(), Query::gross()].map(|query| grid.area(query).unwrap().to_bits()), [0, 0]);
        }
    }
}
