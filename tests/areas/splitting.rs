//! Solids that arrive as an object for each face are measured as the solids that they are.

use arest::{AreaKind, Facing, Grid, Method, Object, ObjectId, Query, Role, Skin, Transform};
use fastrand::Rng;

use crate::properties::jumble;
use crate::shapes::{Shape, circle, pose};
use crate::{assert_near, assert_paints, computed, grid_of, paint, paint_of, under};

fn faces(shape: &Shape) -> Vec<Object> {
    shape.by_face().iter().map(Shape::positive).collect()
}

/// A cube on a slab, each as six objects: −x, −y, −z, +z, +y, +x.
fn cube_on_slab() -> (Vec<Object>, [f64; 12]) {
    let objects = [faces(&Shape::cuboid([-1.0; 3], [2.0, 2.0, 0.0])), faces(&Shape::cube([0.0; 3]))].concat();
    (objects, [3.0, 3.0, 9.0, 8.0, 3.0, 3.0, 1.0, 1.0, 0.0, 1.0, 1.0, 1.0])
}

/// The triangles dealt out at random, each share in coordinates of its own.
fn dealt(shape: &Shape, random: &mut Rng) -> Vec<Object> {
    let shape = shape.clone().shuffled(random);
    let share = |triangles: &[[u32; 3]]| {
        let (offset, mirror) = ([random.f64(), random.f64(), 2.0], if random.bool() { -1.0 } else { 1.0 });
        let local = Shape {
            triangles: triangles.to_vec(),
            ..shape.moved(offset).placed(&Transform::scale([mirror, 1.0, 1.0]))
        };
        let back = Transform::scale([mirror, 1.0, 1.0]).then(&Transform::translation(offset.map(|x| -x)));
        local.flipped(|_| mirror < 0.0).positive().with_transform(back)
    };
    shape.triangles.chunks(shape.triangles.len().div_ceil(7)).map(share).collect()
}

#[test]
fn random_scenes_give_the_same_total_however_they_are_split() {
    for seed in 0..25 {
        let random = &mut Rng::with_seed(seed);
        let shapes: Vec<Shape> = jumble(random, 10).iter().map(|shape| shape.placed(&pose(seed))).collect();
        let expected = paint(&computed(shapes.iter().map(Shape::positive)));
        let mut by_face: Vec<Object> = shapes.iter().flat_map(faces).collect();
        random.shuffle(&mut by_face);
        assert_near(paint(&computed(by_face)), expected, 1e-6);
        // Dealing splits the facets that curves are read from, so it is the triangles that have to agree.
        let as_given = |mut grid: Grid| {
            grid.set_faceted(true);
            paint(&under(Method::Exact, grid))
        };
        let pieces = grid_of(shapes.iter().flat_map(|shape| dealt(shape, random)));
        assert_near(as_given(pieces), as_given(grid_of(shapes.iter().map(Shape::positive))), 1e-6);
    }
}

#[test]
fn each_piece_keeps_its_own_area_under_every_method() {
    let (objects, areas) = cube_on_slab();
    assert_paints(&objects, None, &areas);
    for (method, within) in [(Method::Grid, 0.02), (Method::Adf, 1e-3), (Method::Crofton, 0.05)] {
        let grid = under(method, grid_of(objects.clone()));
        (1..).zip(areas).for_each(|(id, area)| assert_near(paint_of(&grid, id), area, within));
    }
}

#[test]
fn triangles_surfaces_zones_and_findings_go_by_piece() {
    let (objects, areas) = cube_on_slab();
    let mut grid = grid_of(objects);
    let zones = [Shape::cuboid([-5.0; 3], [5.0; 3]), Shape::cuboid([-5.0; 3], [0.5, 5.0, 5.0])];
    let [all, half] = zones.map(|zone| grid.add(zone.zone()).unwrap());
    grid.compute().unwrap();
    assert_eq!(grid.warnings().unwrap(), []);
    for (id, area) in (1..).map(ObjectId).zip(areas) {
        let (query, triangles) = (Query::paint().object(id), grid.triangle_areas(id, AreaKind::Paint).unwrap());
        assert_eq!(triangles.len(), 2);
        assert_near(triangles.iter().sum(), area, 1e-9);
        assert_near(grid.area(query.zone(all)).unwrap(), area, 1e-9);
        let surface = grid.surface(query).unwrap();
        assert!(surface.objects.iter().all(|&object| object == id));
        assert_near(Shape { vertices: surface.vertices, triangles: surface.triangles }.area(), area, 1e-9);
        assert_eq!(grid.findings(id).map(|found| (found.shells, found.sheets)), Ok((1, 0)));
    }
    assert_near(grid.area(Query::paint().object(ObjectId(4)).zone(half).facing(Facing::Up)).unwrap(), 4.0, 1e-9);

    let mut sides = Shape::cube([0.0; 3]).by_face();
    sides[3] = sides[3].clone().flipped(|_| true);
    let warnings = computed(sides.iter().map(Shape::positive)).warnings().unwrap();
    assert_eq!(warnings.iter().map(|warning| warning.object).collect::<Vec<_>>(), [Some(ObjectId(4))]);
}

#[test]
fn pieces_meet_across_cracks_and_at_t_junctions() {
    let (outer, inner) = (Shape::cuboid([-1.0; 3], [2.0; 3]), Shape::cube([0.0; 3]).positive());
    let strips =
        [(-1.0, 0.3), (0.3, 2.0)].map(|(from, to)| Shape::rectangle([from, -1.0], [to, 2.0]).moved([0.0, 0.0, 2.0]));
    let stitched = [outer.without(|centre| centre.z > 1.9).by_face(), strips.to_vec()].concat();
    for pieces in [stitched, outer.by_face().iter().map(|face| face.loose(5e-4)).collect()] {
        let grid = computed(pieces.iter().map(Shape::positive).chain([inner.clone()]));
        assert_near(paint(&grid), pieces.iter().map(Shape::area).sum(), 1e-9);
        assert!((1..=6).all(|id| grid.findings(ObjectId(id)).unwrap().patched_holes == 0));
    }
}

#[test]
fn sheets_and_other_roles_are_not_joined() {
    let (walls, inner) = (faces(&Shape::cuboid([-1.0; 3], [2.0; 3])), Shape::cube([0.0; 3]).positive());
    let sheets = walls.iter().map(|wall| wall.clone().with_skin(Skin::OneSided));
    assert_near(paint(&computed(sheets.chain([inner]))), 60.0, 1e-9);
    let sheets_beside = |role| {
        let grid = computed([walls[0].clone(), walls[1].clone().with_role(role)]);
        grid.findings(ObjectId(1)).unwrap().sheets
    };
    assert_eq!([Role::Positive, Role::Negative].map(sheets_beside), [0, 1]);
}

#[test]
fn a_hollow_solid_keeps_its_cavity() {
    let (outer, void) = (Shape::cuboid([-1.0; 3], [2.0; 3]), Shape::cube([0.0; 3]).flipped(|_| true));
    let forms = [
        [faces(&outer), faces(&void)],
        [vec![outer.positive()], faces(&void)],
        [faces(&outer), vec![void.positive()]],
        [faces(&outer.clone().flipped(|_| true)), faces(&void.clone().flipped(|_| true))],
    ];
    for [first, second] in forms.iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
        let mut grid = computed(first.clone());
        second.iter().for_each(|object| _ = grid.add(object.clone()).unwrap());
        assert_near(paint(&under(Method::Exact, grid)), 60.0, 1e-9);
        assert_near(paint(&computed([&first[..], second].concat())), 60.0, 1e-9);
    }
    // Two whole objects are two solids.
    assert_near(paint(&computed([outer.positive(), void.positive()])), 54.0, 1e-9);
}

#[test]
fn a_tube_in_two_objects_keeps_its_bore() {
    let (outer, bore) = (Shape::sleeve(&circle(0.5, 16), 2.0), Shape::sleeve(&circle(0.45, 16), 2.0).flipped(|_| true));
    let rod = Shape::rod(0.1, 1.0, 8).moved([0.0, 0.0, 0.5]);
    assert_paints(&[outer.positive(), bore.positive(), rod.positive()], None, &[outer.area(), bore.area(), rod.area()]);
}

#[test]
fn removing_a_piece_reopens_the_shell() {
    let mut grid = computed(faces(&Shape::cube([0.0; 3])));
    grid.remove(ObjectId(1)).unwrap();
    grid.compute().unwrap();
    assert_near(paint(&grid), 5.0, 1e-12);
    assert_eq!((2..=6).map(|id| grid.findings(ObjectId(id)).unwrap().patched_holes).sum::<u32>(), 1);
}

#[test]
fn edits_agree_with_a_fresh_run_on_any_number_of_threads() {
    for seed in 0..4 {
        let random = &mut Rng::with_seed(seed);
        // With so many other objects, an edit is not taken for a reason to do everything anew.
        let others =
            (0..400).map(|k| Shape::cube([10.0 + 2.0 * f64::from(k % 20), 2.0 * f64::from(k / 20), 0.0]).positive());
        let cube = |random: &mut Rng| Shape::cube([(); 3].map(|()| f64::from(random.u32(..5)) / 2.0));
        let pieces: Vec<Object> = (0..5).flat_map(|_| faces(&cube(random))).collect();
        let mut grid = grid_of(pieces.iter().cloned().chain(others));
        let zone = grid.add(Shape::cuboid([-9.0; 3], [1.3, 9.0, 9.0]).zone()).unwrap();
        for _ in 0..12 {
            grid.compute().unwrap();
            let (id, piece) = (ObjectId(random.u64(1..=30)), pieces[random.usize(..30)].clone());
            match random.u32(..4) {
                0 => _ = grid.remove(id),
                1 => _ = grid.set_role(id, Role::Negative),
                2 => _ = grid.set_transform(id, Transform::translation([0.0, 0.0, 0.25])),
                _ => _ = grid.add(piece),
            }
            grid.compute().unwrap();
            let fresh = |threads| {
                let mut fresh = grid_of(grid.objects().map(|(_, object)| object.clone()));
                fresh.set_threads(threads).unwrap();
                under(Method::Exact, fresh)
            };
            let (one, three) = (fresh(1), fresh(3));
            assert_eq!(paint(&one).to_bits(), paint(&three).to_bits());
            let ids = |grid: &Grid| grid.objects().map(|(id, _)| id).collect::<Vec<_>>();
            for (id, same) in ids(&grid).into_iter().zip(ids(&one)) {
                let [edited, anew] = [(&grid, id), (&one, same)].map(|(grid, own)| {
                    if id == zone { grid.area(Query::paint().zone(own)).unwrap() } else { paint_of(grid, own.0) }
                });
                assert_near(edited, anew, 1e-9);
            }
        }
    }
}
