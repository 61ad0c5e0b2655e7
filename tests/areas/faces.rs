//! A host's faces: smooth at any angle, and scaled to their true areas.

use std::f64::consts::{PI, TAU};

use arest::{AreaKind, Error, Grid, Mesh, Method, Object, ObjectId, Primitive, Query, Skin, Transform};

use super::shapes::{Shape, pose};
use super::{assert_near, computed, grid_of, paint, paint_of, under};

/// Of a rod of radius 0.1 and length 1: the side, the bottom and the top.
const ROD_AREAS: [f64; 3] = [0.2 * PI, 0.01 * PI, 0.01 * PI];

fn rod_faces(sides: usize) -> Vec<u32> {
    [vec![1; 2 * sides], [2, 3].repeat(sides - 2)].concat()
}

fn rod(sides: usize, areas: Option<[f64; 3]>) -> Mesh {
    Shape::rod(0.1, 1.0, sides).mesh().with_faces(rod_faces(sides), areas.map(Vec::from)).unwrap()
}

fn girth(radius: f64, sides: usize) -> f64 {
    2.0 * radius * sides as f64 * (PI / sides as f64).sin()
}

/// It buries the lowest quarter of a rod.
fn ground() -> Object {
    Shape::cuboid([-1.0; 3], [1.0, 1.0, 0.25]).negative()
}

fn gross(grid: &Grid) -> f64 {
    grid.area(Query::gross()).unwrap()
}

#[test]
fn true_areas_give_the_round_rod_however_coarse_and_however_placed() {
    let mirror = Transform::scale([-1.0, 1.0, 1.0]);
    for sides in [3, 4, 8, 40] {
        for (place, factor) in [(pose(1), 1.0), (mirror, 1.0), (Transform::scale([3.0; 3]), 9.0)] {
            let grid = computed([Object::mesh(rod(sides, Some(ROD_AREAS))), ground()].map(|o| o.with_transform(place)));
            assert_near(gross(&grid), 0.22 * PI * factor, 1e-9);
            assert_near(paint(&grid), 0.16 * PI * factor, 1e-9);
        }
    }
    let longer = Object::mesh(rod(5, Some(ROD_AREAS))).with_transform(Transform::scale([1.0, 1.0, 2.0]));
    assert_near(paint(&computed([longer, ground()])), 0.36 * PI, 1e-9);
}

#[test]
fn every_method_scales_to_the_true_areas() {
    let methods = [(Method::Grid, 0.01), (Method::Adf, 1e-4), (Method::Crofton, 0.01), (Method::Field, 0.02)];
    for (method, share) in methods {
        let stump = Shape::cuboid([-0.2, -0.2, -0.1], [0.2, 0.2, 0.25]).negative();
        let mut grid = grid_of([Object::mesh(rod(5, Some(ROD_AREAS))), stump]);
        grid.set_cell_size(0.0125).unwrap();
        assert_near(paint(&under(method, grid)) / (0.16 * PI), 1.0, share);
    }
}

#[test]
fn the_triangles_of_a_face_add_up_to_its_true_area() {
    let grid = computed([Object::mesh(rod(6, Some(ROD_AREAS))), ground()]);
    for (kind, shares) in [(AreaKind::Gross, [1.0; 3]), (AreaKind::Paint, [0.75, 0.0, 1.0])] {
        let mut sums = [0.0; 3];
        for (area, face) in grid.triangle_areas(ObjectId(1), kind).unwrap().into_iter().zip(rod_faces(6)) {
            sums[face as usize - 1] += area;
        }
        (0..3).for_each(|face| assert_near(sums[face], ROD_AREAS[face] * shares[face], 1e-9));
    }
}

#[test]
fn two_faces_in_one_plane_keep_their_own_scales() {
    let square = Shape::rectangle([0.0; 2], [1.0; 2]).mesh().with_faces(vec![1, 2], Some(vec![0.5, 0.75])).unwrap();
    let over_first = Shape::prism(&[[-1.0, -1.0], [2.0, -1.0], [2.0, 2.0]], 1.0).moved([0.0, 0.0, -0.5]).negative();
    let grid = computed([Object::mesh(square).with_skin(Skin::TwoSided), over_first]);
    assert_eq!(grid.object(ObjectId(1)).unwrap().face_count(), 4);
    assert_near(gross(&grid), 2.5, 1e-9);
    assert_near(paint(&grid), 1.5, 1e-9);
}

#[test]
fn the_facets_of_a_face_make_no_edge() {
    for sides in [3, 4, 6, 8] {
        let grid = computed([Object::mesh(rod(sides, None)), ground()].map(|object| object.with_transform(pose(2))));
        assert_near(grid.lengths(Query::paint()).unwrap().edge, girth(0.1, sides), 1e-9);
    }
}

#[test]
fn coarse_faces_are_in_curved_contact() {
    for (sides, others) in
        [(8, 10), (6, 6), (5, 7), (6, 32), (32, 5), (4, 4), (4, 9), (12, 4), (3, 8), (8, 3), (3, 3), (3, 40), (4, 40)]
    {
        for turn in [0.1, 0.45] {
            let faces = (0..8 * others).map(|triangle| (triangle / (2 * others)) as u32 + 1).collect();
            let sleeve = Shape::tube(0.1, 0.24, [0.2, 0.8], others, turn).mesh().with_faces(faces, None).unwrap();
            let grid = computed([rod(sides, Some(ROD_AREAS)), sleeve].map(Object::mesh));
            // Two squares that are nearly in line leave slivers at their corners.
            assert_near(paint_of(&grid, 1) / (0.1 * PI), 1.0, if sides + others == 8 { 0.01 } else { 1e-9 });
            if sides > 4 {
                assert_near(grid.lengths(Query::paint()).unwrap().fillet / (0.2 * TAU), 1.0, 0.08);
            }
        }
    }
}

#[test]
fn copies_keep_their_own_faces() {
    let at = |x: f64, areas: Option<[f64; 3]>| {
        let mesh = Shape::rod(0.1, 1.0, 6).moved([x, 0.0, 0.0]).mesh();
        Object::mesh(mesh.with_faces(rod_faces(6), areas.map(Vec::from)).unwrap())
    };
    let plain = Shape::rod(0.1, 1.0, 6).moved([-0.3, 0.0, 0.0]).positive();
    let grid = computed([at(0.0, Some(ROD_AREAS)), at(0.3, None), at(0.6, Some(ROD_AREAS)), plain, ground()]);
    let hexagonal = 0.75 * 0.6 + 0.015 * 3f64.sqrt();
    (1..).zip([0.16 * PI, hexagonal].repeat(2)).for_each(|(id, area)| assert_near(paint_of(&grid, id), area, 1e-9));
    // The plain rod alone has edges along its side.
    assert_near(grid.lengths(Query::paint()).unwrap().edge, 4.0 * 0.6 + 6.0 * 0.75, 1e-9);
}

#[test]
fn faces_survive_repair_and_joining() {
    let (whole, areas) = (Shape::rod(0.1, 1.0, 6), || Some(Vec::from(ROD_AREAS)));
    let dirty = whole.clone().flipped(|triangle| triangle % 5 == 0).loose(0.0).mesh();
    let repaired = computed([Object::mesh(dirty.with_faces(rod_faces(6), areas()).unwrap()), ground()]);

    let piece = |triangles: &[[u32; 3]]| Mesh::new(whole.vertices.clone(), triangles.into()).unwrap();
    let side = piece(&whole.triangles[..12]).with_faces(vec![1; 12], Some(vec![ROD_AREAS[0]]));
    let caps = piece(&whole.triangles[12..]).with_faces([1, 2].repeat(4), Some(ROD_AREAS[1..].into()));
    let joined = computed([Object::mesh(side.unwrap()), Object::mesh(caps.unwrap()), ground()]);
    assert_near(paint_of(&joined, 2), 0.01 * PI, 1e-9);
    for grid in [repaired, joined] {
        assert_near(paint(&grid), 0.16 * PI, 1e-9);
        assert_near(grid.lengths(Query::paint()).unwrap().edge, 0.6, 1e-9);
    }
}

#[test]
fn bad_faces_are_refused_by_number() {
    let refusal = |faces: Vec<u32>, areas: Option<&[f64]>| match Shape::rod(0.1, 1.0, 6)
        .mesh()
        .with_faces(faces, areas.map(Vec::from))
    {
        Err(Error::InvalidGeometry(message)) => message,
        other => panic!("{other:?}"),
    };
    assert!(refusal(vec![1; 3], None).contains("3 face numbers for 20 triangles"));
    assert!(refusal(vec![0; 20], None).contains("face 0"));
    assert!(refusal(vec![u32::MAX; 20], None).contains("face 4294967295"));
    assert!(refusal(rod_faces(6), Some(&ROD_AREAS[..2])).contains("face 3"));
    for area in [0.0, -0.03, f64::NAN, f64::INFINITY, 0.04 * PI, 0.0025 * PI] {
        assert!(refusal(rod_faces(6), Some(&[ROD_AREAS[0], area, ROD_AREAS[2]])).contains("face 2"));
    }
    assert!(refusal(rod_faces(6), Some(&[&ROD_AREAS[..], &[1.0]].concat())).contains("face 4"));
}

#[test]
fn each_face_of_a_primitive_has_its_true_area() {
    let cylinder = Object::primitive(Primitive::Cylinder { radius: 0.1, height: 1.0 }).unwrap();
    assert_eq!(cylinder.face_count(), 3);
    assert_near(paint(&computed([cylinder, ground()])), 0.16 * PI, 1e-9);
}
