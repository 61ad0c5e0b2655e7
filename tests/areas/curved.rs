//! Parts that follow one curved surface, each faceted in its own way.

use std::f64::consts::{PI, TAU};

use arest::{Facing, Method, Object, ObjectId, Primitive, Query, Skin, Transform};
use fastrand::Rng;

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, grid_of, paint, paint_of, under};

/// Two parts, and the area of the surface that they were designed to share.
struct Mated([Shape; 2], f64);

fn steps(from: f64, to: f64, count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=count).map(move |k| from + (to - from) * k as f64 / count as f64)
}

/// A shaft with a sleeve on it, whose common profile is straight, slanted, swelling or waisted.
fn turned_parts(random: &mut Rng, play: f64) -> Mated {
    let (slope, swell) = ([0.0, 0.3][random.usize(..2)], [0.0, 0.15, -0.15][random.usize(..3)]);
    let size = 0.1 + random.f64() * 2.0;
    let radius = |z: f64| size * (0.5 + slope * z / size + swell * (PI * z / size).sin());
    let (low, high) = (size * (0.1 + 0.2 * random.f64()), size * (0.7 + 0.2 * random.f64()));
    let mut rings = || if swell == 0.0 { 1 } else { random.usize(7..16) };
    let shaft = steps(0.0, size, rings()).map(|z| [radius(z), z]);
    let shaft: Vec<_> = [[0.0, 0.0]].into_iter().chain(shaft).chain([[0.0, size]]).collect();
    let bore = steps(low, high, rings()).rev().map(|z| [radius(z) + play * size, z]);
    let sleeve: Vec<_> =
        [[size * 1.2, low], [size * 1.2, high]].into_iter().chain(bore).chain([[size * 1.2, low]]).collect();
    let parts = [shaft, sleeve].map(|profile| Shape::lathe(&profile, random.usize(12..70), random.f64()));
    let fine: Vec<_> = steps(low, high, 400).map(|z| [radius(z), z]).collect();
    Mated(parts, Shape::lathe(&fine, 400, 0.0).area())
}

/// The solid between two heights over a wavy surface, faceted at these x and y.
fn draped(wave: impl Fn(f64, f64) -> f64, xs: &[f64], ys: &[f64], [below, above]: [f64; 2]) -> Shape {
    let section = |&x: &f64| -> Vec<_> {
        let side = |lift: f64| ys.iter().map(move |&y| (y, lift));
        side(below).chain(side(above).rev()).map(|(y, lift)| [x, y, wave(x, y) + lift]).collect()
    };
    let (mut shape, ring) = (Shape::loft(&xs.iter().map(section).collect::<Vec<_>>()), 2 * ys.len() as u32);
    let last = ring * (xs.len() as u32 - 1);
    let end = (0..ring / 2 - 1).flat_map(|k| [[k, ring - 1 - k, k + 1], [k + 1, ring - 1 - k, ring - 2 - k]]);
    shape.triangles.extend(end.flat_map(|[a, b, c]| [[a, b, c], [last + a, last + c, last + b]]));
    shape
}

/// A doubler on a shell that is convex, concave and saddle-shaped by turns.
fn patches(random: &mut Rng) -> Mated {
    let [height, along, across] = [0.2 + 0.3 * random.f64(), 0.5 + 0.6 * random.f64(), 0.4 + 0.5 * random.f64()];
    let wave = |x: f64, y: f64| height * (along * x).sin() * (across * y + 0.3).cos();
    let mut part = |[x0, x1, y0, y1]: [f64; 4], lifts| {
        let (xs, ys) = (steps(x0, x1, random.usize(18..45)), steps(y0, y1, random.usize(9..25)));
        draped(wave, &xs.collect::<Vec<_>>(), &ys.collect::<Vec<_>>(), lifts)
    };
    let parts = [part([0.0, 6.0, 0.0, 3.0], [-0.02, 0.0]), part([0.6, 5.1, 0.35, 2.6], [0.0, 0.015])];
    let [xs, ys]: [Vec<_>; 2] = [steps(0.6, 5.1, 150).collect(), steps(0.35, 2.6, 150).collect()];
    Mated(parts, draped(wave, &xs, &ys, [0.0; 2]).area() / 2.0)
}

/// The share of the designed contact by which the paint area is off.
fn miss(Mated(parts, contact): &Mated, method: Method, form: impl Fn(&[Shape; 2]) -> Vec<Object>) -> f64 {
    let mut grid = grid_of(form(parts));
    grid.set_resolution([60; 3]).unwrap();
    grid.set_crofton(crate::crofton::lines(200_000, 0)).unwrap();
    (paint(&under(method, grid)) - parts[0].area() - parts[1].area()) / (2.0 * contact) + 1.0
}

#[test]
fn coarse_cones_mate_at_any_slope() {
    for (slope, sides) in [0.3, 0.6, 1.0].into_iter().flat_map(|slope| (12..26).map(move |sides| (slope, sides))) {
        let on_cone = |z: f64| [0.5 + slope * z, z];
        let plug = Shape::lathe(&[[0.0, 0.0], on_cone(0.0), on_cone(1.0), [0.0, 1.0]], sides, 0.1);
        let contact = PI * (1.0 + slope) * 0.5 * slope.hypot(1.0);
        for others in [13, 24, 63] {
            let seat =
                Shape::lathe(&[[2.0, 0.25], [2.0, 0.75], on_cone(0.75), on_cone(0.25), [2.0, 0.25]], others, 0.37);
            let mated = Mated([plug.clone(), seat], contact);
            let miss = miss(&mated, Method::Exact, |parts| parts.iter().map(Shape::positive).collect());
            assert!(miss.abs() < 0.025, "slope {slope}, {sides} in {others}: {miss}");
        }
    }
}

#[test]
fn parts_that_mate_are_in_contact_however_they_were_faceted() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let mated = if seed % 4 == 3 { patches(random) } else { turned_parts(random, 0.0) };
        let single = |part: &Shape| part.placed(&pose(seed)).mapped(|vertex| vertex.map(|x| f64::from(x as f32)));
        let mirror = Transform::scale([-1.0, 1.0, 1.0]).then(&pose(seed));
        let misses = [
            miss(&mated, Method::Exact, |parts| parts.iter().map(Shape::positive).collect()),
            miss(&mated, Method::Exact, |parts| {
                vec![Shape::merged(&parts.each_ref().map(single)).loose(0.0).positive()]
            }),
            miss(&mated, Method::Exact, |[a, b]| {
                vec![b.positive().with_transform(mirror), a.placed(&mirror).positive()]
            }),
        ];
        // Facets fall short of the surface that they stand for, by up to 2% at twelve to the turn.
        assert!(misses.iter().all(|miss| miss.abs() < 0.025), "seed {seed}: {misses:?}");
    }
}

#[test]
fn every_method_finds_the_contact() {
    for seed in 0..3 {
        let random = &mut Rng::with_seed(seed);
        let mated = if seed == 2 { patches(random) } else { turned_parts(random, 0.0) };
        for method in [Method::Grid, Method::Adf, Method::Crofton] {
            let miss = miss(&mated, method, |parts| parts.iter().map(Shape::positive).collect());
            assert!(miss.abs() < 0.03, "seed {seed}, {method}: {miss}");
        }
    }
}

#[test]
fn a_real_gap_stays_open() {
    for seed in 0..30 {
        let mated = turned_parts(&mut Rng::with_seed(seed), 0.025);
        let miss = miss(&mated, Method::Exact, |parts| parts.iter().map(Shape::positive).collect());
        assert!((miss - 1.0).abs() < 1e-6, "seed {seed}: {miss}");
    }
    // The sleeve's facets reach 2.6 mm in, past the shaft's corners. Only the sleeve's ends lose a little to that.
    let parts = [Shape::rod(0.3, 1.0, 36), Shape::tube(0.302, 0.35, [0.2, 0.8], 24, 0.1)];
    assert_near(paint(&computed(parts.iter().map(Shape::positive))), parts[0].area() + parts[1].area(), 1e-4);
}

#[test]
fn surfaces_that_cross_or_touch_along_a_line_are_taken_as_given() {
    let pipe = |sides, turn| Shape::lathe(&[[0.0, 0.0], [0.2, 0.0], [0.2, 1.0], [0.0, 1.0]], sides, turn);
    let others = [
        pipe(20, 0.1).moved([0.4, 0.0, 0.3]),
        pipe(16, 0.0).placed(&Transform::rotation([1.0, 0.0, 0.0], 0.4)).moved([0.05, 0.2, 0.0]),
        Shape::cuboid([0.2, -1.0, -1.0], [0.21, 1.0, 2.0]),
    ];
    for (turn, other) in
        [0.0, 0.07, PI / 24.0].into_iter().flat_map(|turn| others.iter().map(move |other| (turn, other)))
    {
        let mut grid = computed([pipe(24, turn).positive(), other.positive()]);
        let by_default = paint(&grid);
        grid.set_faceted(true);
        assert_near(paint(&under(Method::Exact, grid)), by_default, 1e-9);
    }
}

#[test]
fn a_knuckle_between_two_flat_faces_is_no_curve() {
    let roof = Shape::prism(&[[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.3], [-2.0, 1.0], [-2.0, 0.0]], 3.0);
    // Were the two slopes chords of one arc, it would pass 75 mm above their middles.
    for height in (60..90).map(|millimetres| f64::from(millimetres) / 1e3) {
        let batten = Shape::cuboid([-0.005, height, 1.0], [0.005, 0.3, 2.0]);
        let batten = batten.placed(&Transform::rotation([0.0, 0.0, 1.0], -0.15f64.atan())).moved([1.0, 1.15, 0.0]);
        assert_near(paint(&computed([roof.positive(), batten.positive()])), roof.area() + batten.area(), 1e-12);
    }
}

#[test]
fn faceted_takes_each_facet_as_given() {
    // Half a step round, each facet of the sleeve's bore has the shaft's corner over its middle half.
    let parts = [Shape::rod(0.5, 1.0, 16), Shape::tube(0.5, 0.6, [0.0, 1.0], 16, PI / 16.0)];
    let mut grid = computed(parts.iter().map(Shape::positive));
    let side = |grid: &arest::Grid| grid.area(Query::paint().object(ObjectId(1)).facing(Facing::Side)).unwrap();
    assert_eq!(side(&grid), 0.0);
    grid.set_faceted(true);
    grid.set_tolerance(0.0).unwrap();
    let open = (PI / 32.0).tan() / (PI / 16.0).tan();
    assert_near(side(&under(Method::Exact, grid)), open * 16.0 * (PI / 16.0).sin(), 1e-6);
}

#[test]
fn a_plate_thinner_than_the_sag_keeps_its_outside() {
    // The vessel's corners stand 17 mm out from the liner's facets, and the liner is 5 mm thick.
    let (vessel, liner) = (Shape::rod(2.0, 3.0, 40), Shape::tube(2.0, 2.005, [1.0, 2.0], 24, 0.05));
    for method in [Method::Exact, Method::Grid, Method::Adf] {
        let grid = under(method, grid_of([vessel.positive(), liner.positive()]));
        assert_near(paint_of(&grid, 1), vessel.area() - 40.0 * 4.0 * (PI / 40.0).sin(), 1e-3);
        assert_near(paint_of(&grid, 2), 24.0 * 4.01 * (PI / 24.0).sin(), 0.01);
    }
}

#[test]
fn feet_are_hidden_along_a_curve_and_across_it() {
    let hull = Shape::rod(2.0, 4.0, 30);
    // A flat foot between two of the hull's corners floats 11 mm above its facet.
    let along =
        Shape::cuboid([2.0, -0.005, 0.5], [2.2, 0.005, 1.5]).placed(&Transform::rotation([0.0, 0.0, 1.0], PI / 30.0));
    let across = Shape::tube(2.0, 2.2, [3.0, 3.01], 44, 0.0);
    for hull in [hull.negative(), hull.without(|centre| centre.z % 4.0 == 0.0).negative().with_skin(Skin::OneSided)] {
        let grid = computed([hull, along.positive(), across.positive()]);
        assert_near(paint_of(&grid, 2), along.area() - 0.01, 1e-6);
        assert_near(paint_of(&grid, 3), across.area() - 0.01 * TAU * 2.0, 2e-3);
    }
}

#[test]
fn a_primitive_mates_with_a_mesh_and_an_edit_parts_them() {
    let shaft = Object::primitive(Primitive::Cylinder { radius: 0.5, height: 1.0 }).unwrap();
    let sleeve = Shape::tube(0.5, 0.6, [0.2, 0.8], 18, 0.0);
    for (method, share) in [(Method::Exact, 1e-4), (Method::Adf, 1e-3), (Method::Crofton, 0.01)] {
        let grid = under(method, grid_of([shaft.clone(), sleeve.negative()]));
        assert_near(paint(&grid), PI * (0.5 + 0.4), share);
    }
    let mut grid = computed([Shape::rod(0.5, 1.0, 26).positive(), sleeve.negative()]);
    let girth = 26.0 * (PI / 26.0).sin();
    for (lift, covered) in [(0.5, 0.3), (2.0, 0.0), (0.1, 0.6)] {
        grid.set_transform(ObjectId(2), Transform::translation([0.0, 0.0, lift])).unwrap();
        grid.compute().unwrap();
        assert_near(grid.area(Query::paint().facing(Facing::Side)).unwrap(), girth * (1.0 - covered), 1e-9);
    }
}
