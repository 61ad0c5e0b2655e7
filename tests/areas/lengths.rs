//! Edges and joints, against lengths that follow from the shapes.

use std::f64::consts::{PI, TAU};

use arest::{
    Crease, Error, Facing, Grid, LineLengths, Method, Object, ObjectId, Primitive, Query, Reach, Skin, SpaceId,
    Transform,
};
use glam::DVec3;

use crate::shapes::{Shape, circle, lying, pose};
use crate::{assert_near, computed, grid_of, under};

fn slab() -> Shape {
    Shape::cuboid([-1.0; 3], [2.0, 2.0, 0.0])
}

fn cube() -> Shape {
    Shape::cube([0.0; 3])
}

/// Of a regular polygon.
fn girth(radius: f64, sides: usize) -> f64 {
    2.0 * sides as f64 * radius * (PI / sides as f64).sin()
}

#[track_caller]
fn assert_lengths(grid: &Grid, query: Query, expected: [f64; 3], share: f64) {
    let found @ LineLengths { edge, fillet, butt, .. } = grid.lengths(query).unwrap();
    let is_near = |(found, expected): (f64, f64)| (found - expected).abs() <= share * expected.max(1.0);
    assert!([edge, fillet, butt].into_iter().zip(expected).all(is_near), "found {found:?}, expected {expected:?}");
}

/// As the objects stand, in reverse order, turned, and mirrored.
#[track_caller]
fn assert_anywhere(objects: &[Object], expected: [f64; 3], share: f64) {
    let mirror = Transform::from_rows([[-1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]);
    assert_lengths(&computed(objects.to_vec()), Query::paint(), expected, share);
    for placement in [Transform::IDENTITY, pose(3), mirror.then(&pose(4))] {
        let placed = objects.iter().rev().map(|one| one.clone().with_transform(one.transform().then(&placement)));
        assert_lengths(&computed(placed), Query::paint(), expected, share);
    }
}

/// Six plates of 10 mm around the air from the origin to [4, 2, 2], as one object with a cavity.
fn tank() -> Shape {
    let inside = Shape::cuboid([0.0; 3], [4.0, 2.0, 2.0]).flipped(|_| true);
    Shape::merged([&Shape::cuboid([-0.01; 3], [4.01, 2.01, 2.01]), &inside])
}

#[test]
fn boxes_have_the_edges_and_joints_of_their_union() {
    let beside = |offset| [cube().positive(), Shape::cube(offset).positive()];
    assert_anywhere(&[slab().positive(), cube().positive()], [36.0, 4.0, 0.0], 1e-9);
    assert_anywhere(&[slab().positive(), cube().moved([0.0, 0.0, 5e-5]).positive()], [36.0, 4.0, 0.0], 1e-9);
    assert_anywhere(&[slab().positive(), cube().moved([0.0, 0.0, 0.002]).positive()], [40.0, 0.0, 0.0], 1e-9);
    assert_anywhere(&beside([1.0, 0.0, 0.0]), [16.0, 0.0, 4.0], 1e-9);
    assert_anywhere(&beside([0.25, 0.0, 0.0]), [13.0, 0.0, 4.0], 1e-9);
    assert_anywhere(&beside([0.0; 3]), [12.0, 0.0, 0.0], 1e-9);
    assert_anywhere(&[Shape::merged([&slab(), &cube()]).positive()], [36.0, 4.0, 0.0], 1e-9);
}

#[test]
fn an_open_corner_has_a_fillet_on_each_side_and_only_where_the_edges_touch() {
    let corner = [cube().positive(), Shape::cuboid([1.0, 1.0, 0.7], [2.0, 2.0, 1.7]).positive()];
    assert_anywhere(&corner, [24.0 - 0.6, 0.6, 0.0], 1e-3);
}

#[test]
fn a_mitre_is_an_edge_and_a_butt() {
    let halves = [[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0]]];
    let halves = halves.map(|outline| Shape::prism(&outline, 1.0).positive());
    assert_anywhere(&halves, [12.0, 0.0, 2.0 + 2.0 * 2f64.sqrt()], 1e-3);
    let lines = computed(halves).lines(Query::paint()).unwrap();
    let mitres = lines.iter().filter(|line| line.kind == Crease::Mitre);
    assert_near(mitres.map(|line| DVec3::from(line.ends[0]).distance(line.ends[1].into())).sum(), 2.0, 1e-3);
}

#[test]
fn a_line_against_a_negative_object_is_nothing() {
    assert_anywhere(&[cube().positive(), slab().negative()], [8.0, 0.0, 0.0], 1e-9);
    assert_anywhere(&[cube().positive(), Shape::cube([1.0, 0.0, 0.0]).negative()], [8.0, 0.0, 0.0], 1e-9);
    // The cube's foot is half on steel and half on concrete.
    let [steel, concrete] = [[-1.0, 0.5], [0.5, 2.0]].map(|[x0, x1]| Shape::cuboid([x0, -1.0, -1.0], [x1, 2.0, 0.0]));
    assert_anywhere(&[steel.positive(), concrete.negative(), cube().positive()], [8.0 + 14.0, 2.0, 0.0], 1e-9);
}

#[test]
fn a_solid_that_came_as_an_object_for_each_face_has_no_joints() {
    let angle = Shape::prism(&[[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]], 1.0);
    let grid = computed(angle.by_face().iter().map(Shape::positive));
    assert_lengths(&grid, Query::paint(), [16.0 + 5.0, 0.0, 0.0], 1e-9);
    assert_eq!(grid.joints(Query::paint()).unwrap(), []);
}

#[test]
fn a_sheet_has_its_free_border_once_and_a_fillet_on_each_painted_side() {
    let upright = |x: f64| Shape::rectangle([0.0; 2], [1.0; 2]).mapped(|[u, v, _]| [x, u, v]);
    for (skin, sides) in [(Skin::OneSided, 1.0), (Skin::TwoSided, 2.0)] {
        let sheet = |shape: Shape| shape.positive().with_skin(skin);
        assert_anywhere(&[sheet(upright(0.0))], [4.0, 0.0, 0.0], 1e-9);
        assert_anywhere(&[slab().positive(), sheet(upright(0.5))], [28.0 + 3.0, sides, 0.0], 1e-3);
        assert_anywhere(&[slab().negative(), sheet(upright(0.5))], [3.0, 0.0, 0.0], 1e-3);
        let pair = [0.0, 1.0].map(|x| sheet(Shape::rectangle([x, 0.0], [x + 1.0, 1.0])));
        assert_anywhere(&pair, [6.0, 0.0, sides], 1e-3);
    }
}

#[test]
fn faceting_adds_no_edges_at_any_crease_angle() {
    let knuckle = Shape::prism(&[[0.0, 0.0], [4.0, 0.0], [4.0, 1.0], [2.0, 1.4], [0.0, 1.0]], 1.0);
    let outline = 2.0 * (6.0 + 2.0 * 2f64.hypot(0.4));
    for (degrees, ridge) in [(40.0, 0.0), (20.0, 1.0), (5.0, 1.0)] {
        for (object, edges) in [
            (Shape::rod(0.5, 1.0, 12).positive(), 2.0 * girth(0.5, 12)),
            (Shape::ball(12, 0.0).positive(), 0.0),
            (knuckle.positive(), outline + 4.0 + ridge),
        ] {
            let mut grid = grid_of([object]);
            grid.set_crease_angle(degrees).unwrap();
            assert_lengths(&under(Method::Exact, grid), Query::paint(), [edges, 0.0, 0.0], 1e-9);
        }
    }
    let mut grid = grid_of([slab().positive(), cube().positive()]);
    grid.set_crease_angle(100.0).unwrap();
    assert_lengths(&under(Method::Exact, grid), Query::paint(), [0.0, 0.0, 4.0], 1e-9);
}

#[test]
fn pipes_end_to_end_have_one_butt_however_each_is_faceted() {
    for (first, second, turn) in
        [(16, 16, 0.0), (16, 16, PI / 16.0), (12, 20, 0.1), (32, 13, 0.4), (13, 90, 0.2), (24, 48, 0.0)]
    {
        let pipes = [Shape::tube(0.4, 0.5, [0.0, 1.0], first, 0.0), Shape::tube(0.4, 0.5, [1.0, 2.0], second, turn)];
        let ends = girth(0.9, first) + girth(0.9, second);
        assert_anywhere(&pipes.map(|pipe| pipe.positive()), [ends, 0.0, ends / 2.0], 0.02);
    }
    // A step is the design's, although it is less than the facets' sag.
    let step = [Shape::rod(0.5, 1.0, 16), Shape::rod(0.497, 1.0, 16).moved([0.0, 0.0, 1.0])];
    let [wide, narrow] = [0.5, 0.497].map(|radius| girth(radius, 16));
    assert_anywhere(&step.map(|rod| rod.positive()), [2.0 * wide + narrow, narrow, 0.0], 1e-6);
}

#[test]
fn a_ring_frame_has_a_fillet_all_round_however_each_is_faceted() {
    for (shell, frame, turn) in [(48, 48, 0.0), (48, 48, 0.05), (24, 60, 0.1), (64, 17, 0.3)] {
        let parts = [Shape::tube(2.0, 2.012, [0.0, 2.0], shell, 0.0), Shape::tube(1.8, 2.0, [1.0, 1.01], frame, turn)];
        let edges = 2.0 * girth(4.012, shell) + 2.0 * girth(1.8, frame);
        assert_anywhere(&parts.map(|part| part.positive()), [edges, 2.0 * TAU * 2.0, 0.0], 0.01);
    }
}

#[test]
fn a_primitive_through_a_plate_has_its_true_girth() {
    let rod = Object::primitive(Primitive::Cylinder { radius: 0.2, height: 3.0 }).unwrap();
    let rod = rod.with_transform(Transform::translation([0.5, 0.5, -1.5]));
    assert_anywhere(&[slab().positive(), rod], [28.0 + 0.8 * PI, 0.8 * PI, 0.0], 1e-3);
}

#[test]
fn each_side_of_a_line_has_half_of_it_under_every_filter() {
    let band = Object::band_zone(0.25, 5.0).unwrap();
    let flush = Object::box_zone([-1.0, -1.0, 0.0], [0.5, 2.0, 2.0]).unwrap();
    let grid = computed([slab().positive(), cube().positive(), band, flush]);
    let (all, cube) = (Query::paint(), Query::paint().object(ObjectId(2)));
    assert_lengths(&grid, cube, [8.0, 2.0, 0.0], 1e-9);
    assert_lengths(&grid, all.facing(Facing::Up), [6.0 + 2.0, 2.0, 0.0], 1e-9);
    assert_lengths(&grid, all.zone(ObjectId(3)), [4.0 + 3.0, 0.0, 0.0], 1e-6);
    // The zone stands on the slab, so it has the slab's top but not its sides.
    assert_lengths(&grid, all.zone(ObjectId(4)), [3.0 + 4.0, 2.0, 0.0], 1e-6);
    assert_lengths(&grid, cube.zone(ObjectId(4)).facing(Facing::Side), [3.0, 1.0, 0.0], 1e-6);

    let drawn = |query| -> f64 {
        grid.lines(query).unwrap().iter().map(|line| DVec3::from(line.ends[0]).distance(line.ends[1].into())).sum()
    };
    assert_near(drawn(all), 40.0, 1e-9);
    assert_near(drawn(cube), 12.0, 1e-9);
    assert_near(drawn(all.zone(ObjectId(3))), 7.0, 1e-6);
    assert_near(drawn(cube.facing(Facing::Up)), 4.0, 1e-6);
    let joints = grid.joints(cube).unwrap();
    assert_eq!(
        joints.iter().map(|joint| (joint.objects.map(|id| id.0), joint.butt)).collect::<Vec<_>>(),
        [([1, 2], 0.0)]
    );
    assert_near(joints[0].fillet, 4.0, 1e-9);
}

#[test]
fn lengths_go_by_space_and_by_reach() {
    let bulkhead = Shape::cuboid([3.9, 0.0, 0.0], [3.91, 2.0, 2.0]);
    let mut grid = grid_of([tank().positive(), bulkhead.positive()]);
    grid.set_clearance(Some(0.3)).unwrap();
    let grid = under(Method::Exact, grid);
    let all = Query::paint();
    assert_lengths(&grid, all.space(SpaceId::OUTSIDE), [32.24, 0.0, 0.0], 1e-9);
    assert_lengths(&grid, all.space(SpaceId::ENCLOSED), [0.0, 16.0, 0.0], 1e-9);
    assert_lengths(&grid, all.space(grid.space_at([1.0; 3]).unwrap()), [0.0, 8.0, 0.0], 1e-9);
    // In the slot behind the bulkhead, its own face is out of reach and the tank's narrow sides are not.
    assert_lengths(&grid, all.reach(Reach::Beyond), [0.0, 4.0, 0.0], 0.02);
}

#[test]
fn an_opening_parts_the_lines_with_the_air() {
    // The bulkhead stops 20 mm short of the top.
    let bulkhead = Shape::cuboid([1.0, 0.0, 0.0], [1.01, 2.0, 1.98]);
    let bar = Shape::cuboid([0.0, 1.0, 0.0], [4.0, 1.01, 0.2]);
    let mut grid = grid_of([tank().positive(), bulkhead.positive(), bar.positive()]);
    grid.set_opening(Some(0.1)).unwrap();
    let grid = under(Method::Exact, grid);
    for (x, length) in [(0.5, 1.0), (3.0, 2.99)] {
        let space = Query::paint().space(grid.space_at([x, 0.5, 1.0]).unwrap());
        assert_lengths(&grid, space.object(ObjectId(3)), [2.0 * length, length + 0.41, 0.0], 1e-3);
    }
}

#[test]
fn lengths_follow_edits_and_have_the_same_bits_on_any_threads() {
    let rod = Shape::prism(&circle(0.2, 20), 3.0).placed(&lying()).moved([-1.5, 0.5, 0.5]);
    let mut grid = computed([slab().positive(), cube().positive(), rod.positive()]);
    let before = grid.lines(Query::paint()).unwrap();
    assert_lengths(&grid, Query::paint(), [36.0 + 2.0 * girth(0.2, 20), 4.0 + 2.0 * girth(0.2, 20), 0.0], 1e-6);
    grid.set_threads(1).unwrap();
    grid.set_crease_angle(40.0).unwrap();
    assert_eq!(grid.lengths(Query::paint()), Err(Error::NotComputed));
    grid.compute().unwrap();
    assert_eq!(grid.lines(Query::paint()).unwrap(), before);
    grid.remove(ObjectId(2)).unwrap();
    grid.compute().unwrap();
    assert_lengths(&grid, Query::paint(), [28.0 + 2.0 * girth(0.2, 20), 0.0, 0.0], 1e-6);
}

#[test]
fn what_cannot_have_lengths_is_refused() {
    let mut grid = computed([cube().positive()]);
    assert!(matches!(grid.lengths(Query::hidden()), Err(Error::InvalidArgument(_))));
    assert!(matches!(grid.lines(Query::paint().object(ObjectId(7))), Err(Error::NotFound(_))));
    assert!([0.0, 180.0, f64::NAN].into_iter().all(|degrees| grid.set_crease_angle(degrees).is_err()));
    assert!(matches!(under(Method::Crofton, grid).lengths(Query::paint()), Err(Error::Unsupported(_))));
}
