//! Rounded coordinates give the area of what was designed, and round ones are taken as they are.

use arest::{Method, Object, ObjectId, Transform};
use fastrand::Rng;

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, grid_of, paint, under};

/// Strips of random sizes lying on a deck, and their area: each adds only its edges.
fn deck(random: &mut Rng) -> (Vec<Shape>, f64) {
    let (mut shapes, mut area) = (vec![Shape::cuboid([0.0, 0.0, -0.04], [9.0, 3.0, 0.0])], 54.0 + 24.0 * 0.04);
    for lane in 0..4 {
        let [length, width, height] =
            [(4.0, 8.0), (0.2, 0.5), (0.03, 0.06)].map(|(low, high)| low + random.f64() * (high - low));
        shapes.push(Shape::cuboid([0.0; 3], [length, width, height]).moved([0.3, 0.2 + 0.7 * f64::from(lane), 0.0]));
        area += 2.0 * (length + width) * height;
    }
    (shapes, area)
}

fn written(shape: &Shape, text: impl Fn(f64) -> String) -> Shape {
    shape.mapped(|vertex| vertex.map(|x| text(x).parse().unwrap()))
}

fn on_grid(shape: &Shape, origin: f64, steps: [f64; 3]) -> Shape {
    shape.mapped(|vertex| [0, 1, 2].map(|axis| ((vertex[axis] - origin) / steps[axis]).round() * steps[axis] + origin))
}

fn single(shape: &Shape) -> Shape {
    shape.mapped(|vertex| vertex.map(|x| f64::from(x as f32)))
}

#[test]
fn contact_survives_every_kind_of_rounding() {
    type Export = fn(&Shape) -> Shape;
    let exports: [(&str, f64, Export); 12] = [
        ("single precision", 3000.0, single),
        ("single precision in six decimals", 3000.0, |shape| written(&single(shape), |x| format!("{x:.6}"))),
        ("single precision in nine digits", 5000.0, |shape| written(&single(shape), |x| format!("{x:.8e}"))),
        ("three decimals", 0.0, |shape| written(shape, |x| format!("{x:.3}"))),
        ("four decimals", 70.0, |shape| written(shape, |x| format!("{x:.4}"))),
        ("three decimals in single precision", 20.0, |shape| single(&written(shape, |x| format!("{x:.3}")))),
        ("five digits", 0.0, |shape| written(shape, |x| format!("{x:.4e}"))),
        ("six digits", 100.0, |shape| written(shape, |x| format!("{x:.5e}"))),
        ("seven digits", 3000.0, |shape| written(shape, |x| format!("{x:.6e}"))),
        ("a binary grid", 0.0, |shape| on_grid(shape, 0.0, [1.0 / 1024.0; 3])),
        ("a grid of any step and origin", 40.0, |shape| on_grid(shape, 0.123_456_7, [7.31e-4; 3])),
        ("a grid of 5 mm", 0.0, |shape| on_grid(shape, 0.0, [5e-3; 3])),
    ];
    for seed in 0..20 {
        for (name, distance, export) in exports {
            let random = &mut Rng::with_seed(seed);
            let (shapes, area) = deck(random);
            let place = pose(seed).then(&Transform::translation([distance, distance * 0.7, 0.0]));
            let rounded = |shape: &Shape| export(&shape.placed(&place));
            let whole: Vec<Shape> = shapes.iter().map(rounded).collect();
            let faces: Vec<Shape> = shapes.iter().flat_map(Shape::by_face).map(|face| rounded(&face)).collect();
            for (form, shapes) in [vec![Shape::merged(&whole).shuffled(random)], whole, faces].iter().enumerate() {
                let found = paint(&computed(shapes.iter().map(Shape::positive)));
                assert!((found - area).abs() < 0.006 * area, "{name}, seed {seed}, form {form}: {found} for {area}");
            }
        }
    }
}

#[test]
fn every_method_takes_rounding_in_any_unit() {
    let (shapes, area) = deck(&mut Rng::with_seed(1));
    let place = pose(3).then(&Transform::scale([1000.0; 3]));
    for method in [Method::Exact, Method::Grid, Method::Adf, Method::Crofton] {
        let mut grid = grid_of(shapes.iter().map(|shape| on_grid(&shape.placed(&place), 0.0, [1.0; 3]).positive()));
        grid.set_unit(1e-3).unwrap();
        assert_near(paint(&under(method, grid)), area * 1e6, 0.015);
    }
    let scaled = |shape: &Shape| {
        on_grid(&shape.placed(&place), 0.0, [1.0; 3]).positive().with_transform(Transform::scale([1e-3; 3]))
    };
    assert_near(paint(&computed(shapes.iter().map(scaled))), area, 0.003);
}

#[test]
fn a_designed_gap_in_whole_millimetres_stays_open() {
    let millimetres = |shape: &Shape| written(shape, |x| format!("{x:.3}"));
    let wedges = [
        Shape::prism(&[[0.0, 0.0], [1.3, 0.0], [0.7, 1.0], [0.0, 1.0]], 0.013),
        Shape::prism(&[[1.3, 0.0], [2.0, 0.0], [2.0, 1.0], [0.7, 1.0]], 0.013).moved([0.001, 0.0, 0.0]),
    ];
    let cubes = [Shape::cube([0.0; 3]), Shape::cube([1.001, 0.0, 0.0])];
    let discs = [0.0, 0.101].map(|z| Shape::rod(0.5, 0.1, 24).moved([0.0, 0.0, z]));
    for pair in [wedges, cubes, discs].map(|pair| pair.each_ref().map(millimetres)) {
        let gross = pair[0].area() + pair[1].area();
        for (method, within) in [(Method::Exact, 1e-9), (Method::Grid, 1e-9), (Method::Adf, 1e-6)] {
            let turned = |shape: &Shape| shape.positive().with_transform(pose(2));
            assert_near(paint(&under(method, grid_of(pair.iter().map(Shape::positive)))), gross, within);
            assert_near(paint(&under(method, grid_of(pair.iter().map(turned)))), gross, within);
        }
    }
}

#[test]
fn rounding_holds_for_its_own_shell_only() {
    let rounded = on_grid(&Shape::cube([0.0; 3]).placed(&pose(1)), 0.0, [1e-3; 3]).moved([100.0, 0.0, 0.0]);
    let pair = Shape::merged([&Shape::cube([0.0; 3]), &Shape::cube([1.001, 0.0, 0.0])]).placed(&pose(2));
    let grid = computed([Shape::merged([&rounded, &pair]).positive(), pair.moved([0.0, 0.0, 9.0]).positive()]);
    assert_near(paint(&grid), rounded.area() + 24.0, 1e-9);
    assert!((1.7e-3..2.5e-3).contains(&grid.tolerance_used(ObjectId(1)).unwrap()));
    assert_eq!(grid.tolerance_used(ObjectId(2)), Ok(1e-4));
}

#[test]
fn a_transform_in_single_precision_is_recognised() {
    let (shapes, area) = deck(&mut Rng::with_seed(2));
    let placed = |(index, shape): (usize, &Shape)| {
        let offset = [0.3, 0.7, 0.11].map(|step| 9000.0 + step * (index + 1) as f64);
        let rounded = Transform::translation(offset.map(|x| f64::from(x as f32)));
        shape.moved(offset.map(|x| 9000.0 - x)).positive().with_transform(rounded)
    };
    assert_near(paint(&computed(shapes.iter().enumerate().map(placed))), area, 1e-3);
}

#[test]
fn a_host_can_state_the_rounding_or_that_there_is_none() {
    let cubes = [Shape::cube([0.0; 3]), Shape::cube([1.001, 0.0, 0.0])];
    let stated = |shape: &Shape| shape.positive().with_rounding(1e-3);
    assert_near(paint(&computed([stated(&cubes[0]), cubes[1].positive()])), 10.0, 1e-9);
    assert_near(paint(&computed(cubes.iter().flat_map(Shape::by_face).map(|face| stated(&face)))), 10.0, 1e-3);
    let with_setting = |objects: Vec<Object>, step: f64| {
        let mut grid = grid_of(objects);
        grid.set_rounding(step).unwrap();
        under(Method::Exact, grid)
    };
    assert_near(paint(&with_setting(cubes.iter().map(Shape::positive).collect(), 1e-3)), 10.0, 1e-9);
    let rounded = on_grid(&cubes[0].placed(&pose(1)), 0.0, [1e-3; 3]).positive();
    assert_eq!(with_setting(vec![rounded], 0.0).tolerance_used(ObjectId(1)), Ok(1e-4));
}
