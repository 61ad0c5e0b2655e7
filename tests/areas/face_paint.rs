//! Paint, coatings and surfaces by face.

use std::f64::consts::PI;

use arest::{
    AreaKind, Coating, CoatingId, Error, Facing, Grid, Object, ObjectId, Primitive, Query, Skin, SpaceId, Surface,
    Transform,
};
use glam::DVec3;

use crate::shapes::{Shape, circle, pose};
use crate::{assert_near, computed, paint};

const ROD: ObjectId = ObjectId(1);
/// Of the rod's side, its bottom and its top.
const TRUE_AREAS: [f64; 3] = [0.2 * PI, 0.01 * PI, 0.01 * PI];

/// A rod of eight sides whose lowest quarter is masked.
fn rod(areas: Option<[f64; 3]>, pose: Transform) -> Grid {
    let faces = [vec![1; 16], [2, 3].repeat(6)].concat();
    let rod = Shape::rod(0.1, 1.0, 8).mesh().with_faces(faces, areas.map(Vec::from)).unwrap();
    let mask = Shape::cuboid([-1.0; 3], [1.0, 1.0, 0.25]).negative();
    computed([Object::mesh(rod), mask].map(|object| object.with_transform(pose)))
}

fn of_face(kind: AreaKind, face: u32) -> Query {
    Query::new(kind).object(ROD).face(face)
}

fn shape(surface: &Surface) -> Shape {
    Shape { vertices: surface.vertices.clone(), triangles: surface.triangles.clone() }
}

#[test]
fn a_face_has_its_true_areas_in_every_table() {
    for pose in [Transform::IDENTITY, pose(1)] {
        let mut grid = rod(Some(TRUE_AREAS), pose);
        let zone = grid.add(Shape::cuboid([-1.0; 3], [1.0, 1.0, 0.5]).zone().with_transform(pose)).unwrap();
        grid.compute().unwrap();
        for ((face, gross), share) in (1..).zip(TRUE_AREAS).zip([0.75, 0.0, 1.0]) {
            for (kind, share) in [(AreaKind::Gross, 1.0), (AreaKind::Paint, share), (AreaKind::Hidden, 1.0 - share)] {
                assert_near(grid.area(of_face(kind, face)).unwrap(), gross * share, 1e-9);
            }
        }
        let side = of_face(AreaKind::Paint, 1);
        assert_near(grid.area(side.zone(zone)).unwrap(), 0.05 * PI, 1e-9);
        assert_near(grid.area(side.space(SpaceId::OUTSIDE)).unwrap(), 0.15 * PI, 1e-9);
        let by_facing = [Facing::Up, Facing::Side, Facing::Down].map(|way| grid.area(side.facing(way)).unwrap());
        assert_near(by_facing.iter().sum(), 0.15 * PI, 1e-9);
        assert_near(grid.triangle_areas(ROD, AreaKind::Paint).unwrap().iter().sum(), 0.16 * PI, 1e-9);
        grid.remove(ObjectId(2)).unwrap();
        grid.compute().unwrap();
        assert_near(grid.area(side).unwrap(), 0.2 * PI, 1e-9);
    }
}

#[test]
fn a_face_has_its_surfaces_and_its_half_of_its_lines() {
    let (grid, girth) = (rod(None, pose(2)), Shape::sleeve(&circle(0.1, 8), 1.0).area());
    for (kind, share) in [(AreaKind::Gross, 1.0), (AreaKind::Paint, 0.75), (AreaKind::Hidden, 0.25)] {
        assert_near(shape(&grid.surface(of_face(kind, 1)).unwrap()).area(), girth * share, 1e-9);
    }
    let top = of_face(AreaKind::Paint, 3);
    assert_near(grid.lengths(top).unwrap().edge, girth / 2.0, 1e-9);
    let lines = grid.lines(top).unwrap();
    assert!(lines.iter().all(|line| line.faces == [1, 3]));
    assert_near(lines.iter().map(|line| DVec3::from(line.ends[0]).distance(line.ends[1].into())).sum(), girth, 1e-6);
    assert_eq!(grid.lines(of_face(AreaKind::Paint, 2)), Ok(Vec::new()));
}

#[test]
fn the_sides_of_a_sheet_and_of_a_primitive_are_faces() {
    let sheet = Shape::rectangle([0.0; 2], [2.0; 2]).positive().with_skin(Skin::TwoSided);
    let grid = computed([sheet, Shape::cube([0.0; 3]).negative()]);
    assert_near(grid.area(of_face(AreaKind::Paint, 1).facing(Facing::Up)).unwrap(), 3.0, 1e-9);
    assert_near(grid.area(of_face(AreaKind::Gross, 2)).unwrap(), 4.0, 1e-9);
    let grid = computed([Object::primitive(Primitive::Cylinder { radius: 0.1, height: 1.0 }).unwrap()]);
    let mut areas = [1, 2, 3].map(|face| grid.area(of_face(AreaKind::Paint, face)).unwrap());
    areas.sort_by(|a, b| b.total_cmp(a));
    areas.into_iter().zip(TRUE_AREAS).for_each(|(area, expected)| assert_near(area, expected, 1e-9));
    assert!(grid.traced_surface(Query::paint()).unwrap().traces.iter().all(|trace| trace.triangle.is_none()));
}

#[test]
fn a_traced_surface_lies_in_the_triangles_that_it_names() {
    let mirror = Transform::scale([-1.0, 1.0, 1.0]).then(&pose(3));
    let grid = rod(None, mirror);
    let given = Shape::rod(0.1, 1.0, 8).placed(&mirror);
    for kind in [AreaKind::Paint, AreaKind::Hidden, AreaKind::Gross] {
        let (surface, mut areas) = (grid.traced_surface(kind).unwrap(), vec![0.0; given.triangles.len()]);
        assert_eq!(surface.traces.len(), surface.triangles.len());
        for (triangle, trace) in surface.triangles.iter().zip(&surface.traces) {
            let ([a, b, c], source) = (shape(&surface).corners(triangle), trace.triangle.unwrap() as usize);
            areas[source] += (b - a).cross(c - a).length() / 2.0;
            // A point is in a triangle if the three triangles that it makes with the sides add up to that.
            let ([p, q, r], centre) = (given.corners(&given.triangles[source]), (a + b + c) / 3.0);
            let fan: f64 = [(p, q), (q, r), (r, p)].map(|(p, q)| (p - centre).cross(q - centre).length()).iter().sum();
            assert_near(fan, (q - p).cross(r - p).length(), 1e-9);
            assert_eq!(trace.face, if source < 16 { 1 } else { 2 + source as u32 % 2 });
            assert_eq!(trace.space, (kind == AreaKind::Paint).then_some(SpaceId::OUTSIDE));
        }
        let expected = grid.triangle_areas(ROD, kind).unwrap();
        areas.into_iter().zip(expected).for_each(|(area, expected)| assert_near(area, expected, 1e-9));
    }
    let plain = grid.surface(Query::paint()).unwrap();
    assert!(plain.traces.is_empty());
    assert_near(shape(&plain).area(), paint(&grid), 1e-9);
}

#[test]
fn a_faces_coating_wins_over_its_objects_and_lasts_through_edits() {
    let mut grid = rod(Some(TRUE_AREAS), pose(4));
    let [whole, top] = ["whole", "top"].map(|name| grid.add_coating(Coating::new(name, [])).unwrap());
    let areas = |grid: &mut Grid| {
        grid.compute().unwrap();
        [Some(whole), Some(top), None].map(|coating| grid.area(Query::paint().coating(coating)).unwrap() / PI)
    };
    let assert_areas = |grid: &mut Grid, expected: [f64; 3]| {
        areas(grid).into_iter().zip(expected).for_each(|(area, expected)| assert_near(area, expected, 1e-9));
    };
    grid.set_face_coating(ROD, 3, top).unwrap();
    assert_areas(&mut grid, [0.0, 0.01, 0.15]);
    grid.set_coating(ROD, whole).unwrap();
    assert_areas(&mut grid, [0.15, 0.01, 0.0]);
    let traces = grid.traced_surface(Query::paint()).unwrap().traces;
    assert!(traces.iter().all(|trace| trace.coating == Some(if trace.face == 3 { top } else { whole })));
    grid.remove(ObjectId(2)).unwrap();
    assert_areas(&mut grid, [0.21, 0.01, 0.0]);
    assert_eq!([1, 3].map(|face| grid.face_coating_of(ROD, face)), [Ok(None), Ok(Some(top))]);
    assert!(matches!(grid.set_face_coating(ROD, 4, top), Err(Error::NotFound(_))));
    assert!(matches!(grid.set_face_coating(ROD, 1, CoatingId(9)), Err(Error::NotFound(_))));
    grid.set_face_coating(ROD, 3, None).unwrap();
    assert_areas(&mut grid, [0.22, 0.0, 0.0]);
}

#[test]
fn a_face_that_is_not_there_is_refused() {
    let grid = rod(None, Transform::IDENTITY);
    for kind in [AreaKind::Paint, AreaKind::Gross] {
        assert!(matches!(grid.area(Query::new(kind).face(1)), Err(Error::InvalidArgument(_))));
        for face in [0, 4] {
            let is_named = |message: &str| message.contains(&format!("no face {face}"));
            assert!(matches!(grid.area(of_face(kind, face)), Err(Error::NotFound(message)) if is_named(&message)));
        }
    }
}
