//! Bores, against the areas of the walls that the shapes were made with.

use std::f64::consts::{FRAC_PI_2, PI};

use arest::{Method, Object, ObjectId, Primitive, Query, Skin, Transform};

use crate::shapes::{Shape, circle, pose};
use crate::{assert_near, computed, grid_of, under};

/// As it stands, in another pose with its triangles in another order, and rounded to single precision there.
#[track_caller]
fn assert_bore(shape: &Shape, expected: f64) {
    let posed = shape.placed(&pose(3)).shuffled(&mut fastrand::Rng::with_seed(1));
    let rounded = posed.mapped(|vertex| vertex.map(|x| f64::from(x as f32)));
    for (shape, share) in [(shape, 1e-9), (&posed, 1e-9), (&rounded, 1e-4)] {
        let grid = computed([shape.positive()]);
        assert_near(grid.area(Query::paint().bore(true)).unwrap(), expected, share);
        assert_near(grid.area(Query::paint().bore(false)).unwrap(), shape.area() - expected, 1e-4);
    }
}

/// A hollow section with a wall of a tenth of its size, and the area of its inside. `place` takes a point of the
/// outline and a share of the way along it.
fn hollow(outline: &[[f64; 2]], steps: usize, place: impl Fn([f64; 2], f64) -> [f64; 3]) -> (Shape, f64) {
    let ring = |scale: f64, step: usize| {
        Vec::from_iter(outline.iter().map(|point| place(point.map(|x| x * scale), step as f64 / steps as f64)))
    };
    let inner = Vec::from_iter((0..=steps).rev().map(|step| ring(1.0, step)));
    let outer = Vec::from_iter((0..=steps).map(|step| ring(1.1, step)));
    (Shape::loft(&[&inner[steps..], &outer, &inner].concat()), Shape::loft(&inner).area())
}

/// The boxes between some planes along each axis that `is_solid` picks by their places, as one shell.
fn boxes(planes: [&[f64]; 3], is_solid: impl Fn([usize; 3]) -> bool) -> Shape {
    let [nx, ny, nz] = planes.map(|planes| planes.len() - 1);
    let places = (0..nx * ny * nz).map(|k| [k % nx, k / nx % ny, k / nx / ny]).filter(|&place| is_solid(place));
    let corner = |place: [usize; 3], step: usize| [0, 1, 2].map(|axis| planes[axis][place[axis] + step]);
    let faces = Vec::from_iter(places.flat_map(|place| Shape::cuboid(corner(place, 0), corner(place, 1)).by_face()));
    let centre = |face: &Shape| {
        let corners = face.triangles.iter().flat_map(|triangle| face.corners(triangle));
        (corners.clone().reduce(|a, b| a.min(b)), corners.reduce(|a, b| a.max(b)))
    };
    let centres = Vec::from_iter(faces.iter().map(centre));
    Shape::merged(faces.iter().filter(|face| centres.iter().filter(|&&other| other == centre(face)).count() == 1))
}

fn rounded_rectangle([a, b]: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
    let point = |k: usize| {
        let ([x, y], angle) = ([[a, b], [-a, b], [-a, -b], [a, -b]][k / 4], FRAC_PI_2 * (k - k / 4) as f64 / 3.0);
        [x + radius * angle.cos(), y + radius * angle.sin()]
    };
    (0..16).map(point).collect()
}

#[test]
fn a_hollow_section_has_a_bore_whatever_its_ends() {
    let square = vec![[0.05, 0.05], [-0.05, 0.05], [-0.05, -0.05], [0.05, -0.05]];
    for outline in [circle(0.05, 24), circle(0.05, 5), square, rounded_rectangle([0.04, 0.01], 0.01)] {
        let ends: [fn([f64; 2]) -> f64; 3] = [|_| 0.0, |[x, _]| x, |[x, _]| (0.0552f64.powi(2) - x * x).sqrt()];
        for (end, steps) in ends.into_iter().flat_map(|end| [(end, 1), (end, 9)]) {
            let (shape, wall) = hollow(&outline, steps, |[x, y], t| [x, y, t * 0.8 + (1.0 - 2.0 * t) * end([x, y])]);
            assert_bore(&shape, wall);
        }
    }
}

#[test]
fn bent_twisted_and_tapered_pipes_have_bores() {
    for (radius, angle, steps, is_long) in
        [(0.3, FRAC_PI_2, 6, true), (0.15, PI, 12, true), (0.15, FRAC_PI_2, 6, false)]
    {
        let bend = |[x, y]: [f64; 2], t: f64| [(radius + x) * (t * angle).cos(), y, (radius + x) * (t * angle).sin()];
        let (shape, wall) = hollow(&circle(0.05, 16), steps, bend);
        assert_bore(&shape, if is_long { wall } else { 0.0 });
    }
    let twist = |[x, y]: [f64; 2], t: f64| Transform::rotation([0.0, 0.0, 1.0], 0.13 * t).apply([x, y, t]);
    let taper = |[x, y]: [f64; 2], t: f64| [x * (1.0 + t), y * (1.0 + t), t];
    for (shape, wall) in [hollow(&circle(0.05, 24), 1, twist), hollow(&circle(0.05, 24), 1, taper)] {
        assert_bore(&shape, wall);
    }
}

#[test]
fn a_bore_is_found_across_t_junctions_flat_triangles_and_cracks() {
    let (pipe, wall) = hollow(&circle(0.05, 8), 1, |[x, y], t| [x, y, t]);
    for is_filled in [false, true] {
        let mut split = pipe.clone();
        for (index, triangle) in pipe.triangles.iter().enumerate().step_by(2) {
            let ([a, b, c], [_, from, to], middle) = (*triangle, pipe.corners(triangle), split.vertices.len() as u32);
            split.vertices.push(from.midpoint(to).into());
            split.triangles[index] = [a, b, middle];
            split.triangles.extend([[a, middle, c]].into_iter().chain(is_filled.then_some([b, c, middle])));
        }
        assert_bore(&split, wall);
    }
    assert_near(computed([pipe.loose(1e-5).positive()]).area(Query::paint().bore(true)).unwrap(), wall, 1e-3);
}

#[test]
fn a_hole_is_a_bore_from_three_times_its_width() {
    for (length, is_bore) in [(0.01, false), (0.29, false), (0.31, true)] {
        let (pipe, wall) = hollow(&circle(0.05, 24), 1, |[x, y], t| [x, y, t * length]);
        assert_bore(&pipe, if is_bore { wall } else { 0.0 });
        let (across, along) = (&[-0.01, 0.0, 0.1, 0.11][..], [-0.01, 0.0, length, length + 0.01]);
        for (ends, count) in [(1..2, 2.0), (1..3, 1.0), (0..3, 0.0)] {
            let column = boxes([across, across, &along], |[x, y, z]| (x, y) != (1, 1) || !ends.contains(&z));
            let wall = 0.4 * (along[ends.end] - along[ends.start]);
            assert_bore(&column, if wall > 0.12 + 1e-9 { wall + count * 0.01 } else { 0.0 });
        }
    }
}

#[test]
fn bolt_holes_neither_spoil_a_bore_nor_are_part_of_it() {
    let (x, y) = ([-0.005, 0.0, 0.1, 0.105], [-0.005, 0.0, 0.04, 0.06, 0.1, 0.105]);
    let z = [0.0, 0.05, 0.07, 0.49, 0.51, 0.93, 0.95, 1.0];
    let section = boxes([&x, &y, &z], |[x, y, z]| !((x == 1 && (1..4).contains(&y)) || (y == 2 && z % 2 == 1)));
    assert_bore(&section, 0.4 - 6.0 * 0.02 * 0.02);
}

#[test]
fn open_sections_rings_and_ladders_have_none() {
    let (x, y, z) = (&[0.0, 0.01, 0.09, 0.1][..], &[0.0, 0.04, 0.05, 0.09][..], &[0.0, 1.45, 1.55, 3.0][..]);
    assert_bore(&boxes([x, y, z], |[x, y, _]| x != 1 || y == 1), 0.0);
    assert_bore(&boxes([x, y, z], |[x, y, _]| x != 1 || y == 0), 0.0);
    // A channel with one batten across its flanges.
    assert_bore(&boxes([x, y, z], |[x, y, z]| x != 1 || y == 0 || (y, z) == (2, 1)), 0.0);
    let rungs = Vec::from_iter((0..40).map(|k| f64::from(k / 2) * 0.1 + f64::from(k % 2) * 0.01));
    assert_bore(&boxes([x, y, &rungs], |[x, y, z]| x != 1 || (y == 1 && z % 2 == 0)), 0.0);
    let profile = Vec::from_iter(circle(0.05, 16).iter().cycle().take(17).map(|[x, z]| [0.3 + x, *z]));
    assert_bore(&Shape::lathe(&profile, 24, 0.0), 0.0);
    let halves = [0, 1].map(|half| boxes([x, &[0.0, 0.01, 0.05], z], |[x, y, _]| x != 1 || y == half).positive());
    assert_eq!(computed(halves).area(Query::paint().bore(true)), Ok(0.0));
}

#[test]
fn a_finely_rounded_lip_does_not_lead_a_bore_round_the_outside() {
    let lip = |centre: f64, from: f64| {
        (0..=60)
            .map(move |k| from + PI * f64::from(k) / 60.0)
            .map(move |a| [0.052 + 0.002 * a.cos(), centre + 0.002 * a.sin()])
    };
    let profile = Vec::from_iter(lip(0.0, PI).chain(lip(2.0, 0.0)).chain(lip(0.0, PI).take(1)));
    let bore = computed([Shape::lathe(&profile, 12, 0.0).positive()]).area(Query::paint().bore(true));
    assert_near(bore.unwrap(), Shape::sleeve(&circle(0.05, 12), 2.0).area(), 0.003);
}

#[test]
fn sheets_primitives_and_instances_have_bores_under_either_method() {
    let (sleeve, pipe) = (Shape::sleeve(&circle(0.05, 12), 1.0), Shape::tube(0.05, 0.06, [0.0, 1.0], 12, 0.0).mesh());
    let objects = [
        sleeve.positive().with_skin(Skin::TwoSided),
        Object::mesh(pipe.clone()).with_transform(pose(1)),
        Object::mesh(pipe.clone()).with_transform(Transform::scale([-1.0, 1.0, 1.0]).then(&pose(2))),
        Object::mesh(pipe).with_transform(Transform::scale([1.0, 1.0, 0.1]).then(&pose(3))),
        Object::primitive(Primitive::RectangularTorus {
            inner_radius: 0.05,
            outer_radius: 0.06,
            height: 1.0,
            angle: 2.0 * PI,
        })
        .unwrap()
        .with_transform(pose(4)),
    ];
    for method in [Method::Exact, Method::Grid] {
        let grid = under(method, grid_of(objects.clone()));
        for (id, area) in (1..).zip([sleeve.area(), sleeve.area(), sleeve.area(), 0.0, 0.1 * PI]) {
            assert_near(grid.area(Query::paint().bore(true).object(ObjectId(id))).unwrap(), area, 1e-4);
        }
    }
}

#[test]
fn only_what_is_not_hidden_of_a_bore_is_paint() {
    let (pipe, wall) = hollow(&circle(0.05, 12), 1, |[x, y], t| [x, y, t]);
    let mut grid = computed([pipe.positive()]);
    let bore = Query::paint().bore(true);
    assert_near(grid.area(bore).unwrap(), wall, 1e-9);
    grid.add(Shape::cuboid([-1.0; 3], [1.0, 1.0, 0.25]).negative()).unwrap();
    let zone = grid.add(Shape::cuboid([-1.0; 3], [1.0, 1.0, 0.5]).zone()).unwrap();
    grid.compute().unwrap();
    assert_near(grid.area(bore).unwrap(), 0.75 * wall, 1e-9);
    assert_near(grid.area(bore.zone(zone)).unwrap(), 0.25 * wall, 1e-9);
    // The bore has its half of the edge round its mouth.
    assert_near(grid.lengths(bore).unwrap().edge, 0.5 * wall, 1e-9);
}
