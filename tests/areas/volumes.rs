//! Volumes and centroids, against the formulas of solid geometry.

use std::f64::consts::PI;

use arest::{Error, Object, ObjectId, Primitive, Skin, Transform};

use crate::shapes::{Shape, pose};
use crate::{assert_near, grid_of};

/// It holds as the object stands, and in a far pose that mirrors it and doubles its size.
#[track_caller]
fn assert_volume(object: Object, volume: f64, centroid: [f64; 3]) {
    let mirror = Transform::from_rows([[-2.0, 0.0, 0.0, 7e3], [0.0, 2.0, 0.0, 0.0], [0.0, 0.0, 2.0, 0.0]]);
    let placed = mirror.then(&pose(3));
    let grid = grid_of([object.clone(), object.with_transform(placed)]);
    let found = grid.volumes(&[ObjectId(1), ObjectId(2)]).unwrap();
    for (found, (volume, centroid)) in found.iter().zip([(volume, centroid), (8.0 * volume, placed.apply(centroid))]) {
        assert_near(found.volume, volume, 1e-9);
        (0..3).for_each(|axis| assert_near(found.centroid[axis], centroid[axis], 1e-9));
    }
}

#[test]
fn a_dirty_mesh_has_the_volume_of_the_clean_one() {
    let block = Shape::cuboid([1.0; 3], [2.0, 3.0, 4.0]);
    let dirty = [
        block.loose(0.0),
        block.clone().flipped(|_| true),
        block.clone().flipped(|triangle| triangle % 3 == 0),
        block.without(|centre| centre.z > 3.9),
        Shape::merged([&block, &block]),
    ];
    dirty.iter().for_each(|shape| assert_volume(shape.positive(), 6.0, [1.5, 2.0, 2.5]));
}

#[test]
fn a_cavity_is_left_out_and_a_sheet_has_no_volume() {
    let tank = Shape::merged([&Shape::cuboid([0.0; 3], [4.0; 3]), &Shape::cube([0.5; 3]).flipped(|_| true)]);
    assert_volume(tank.negative(), 63.0, [(64.0 * 2.0 - 1.0) / 63.0; 3]);
    assert_volume(Shape::rectangle([0.0, 1.0], [2.0, 5.0]).positive(), 0.0, [1.0, 3.0, 0.0]);
    assert_volume(Shape::cube([0.0; 3]).positive().with_skin(Skin::TwoSided), 0.0, [0.5; 3]);
}

#[test]
fn long_parts_may_lie_askew_in_their_mesh() {
    let (bar, poses) = (Shape::cuboid([0.0; 3], [20.0, 1.0, 0.5]), [pose(1), pose(2)]);
    let bars = poses.map(|pose| bar.placed(&pose));
    let [a, b] = poses.map(|pose| pose.apply([10.0, 0.5, 0.25]));
    assert_volume(bars[0].positive(), 10.0, a);
    assert_volume(Shape::merged(&bars).positive(), 20.0, [0, 1, 2].map(|axis| (a[axis] + b[axis]) / 2.0));
}

#[test]
fn instances_may_be_sheared_in_different_ways() {
    let cube = Shape::cube([0.0; 3]).positive();
    let shear = |by| Transform::from_rows([[3.0, by, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 5.0]]);
    let mut grid = grid_of([1.0, 2.0].map(|by| cube.clone().with_transform(shear(by))));
    for (found, x) in grid.volumes(&[ObjectId(1), ObjectId(2)]).unwrap().into_iter().zip([2.0, 2.5]) {
        assert_near(found.volume, 3.0, 1e-12);
        (0..3).for_each(|axis| assert_near(found.centroid[axis], [x, 0.5, 5.5][axis], 1e-12));
    }
    let band = grid.add(Object::band_zone(0.0, 1.0).unwrap()).unwrap();
    assert!(matches!(grid.volumes(&[band]), Err(Error::InvalidArgument(_))));
}

#[test]
fn a_primitive_has_its_true_volume() {
    let elbow = (4.0 * 9.0 + 1.0) / (4.0 * 3.0) * 2.0 / PI;
    let cases = [
        (Primitive::Sphere { radius: 2.0 }, 32.0 / 3.0 * PI, [0.0; 3]),
        (Primitive::Cylinder { radius: 2.0, height: 3.0 }, 12.0 * PI, [0.0, 0.0, 1.5]),
        (Primitive::Cone { bottom_radius: 2.0, top_radius: 0.0, height: 3.0 }, 4.0 * PI, [0.0, 0.0, 0.75]),
        (Primitive::Dish { radius: 2.0, height: 2.0 }, 16.0 / 3.0 * PI, [0.0, 0.0, 0.75]),
        (Primitive::Dish { radius: 3.0, height: 1.0 }, 14.0 / 3.0 * PI, [0.0, 0.0, 19.0 / 56.0]),
        (Primitive::Pyramid { bottom: [2.0, 3.0], top: [0.0; 2], height: 4.0 }, 8.0, [0.0, 0.0, 1.0]),
        (
            Primitive::CircularTorus { bend_radius: 3.0, tube_radius: 1.0, angle: PI / 2.0 },
            1.5 * PI * PI,
            [elbow, elbow, 0.0],
        ),
        (
            Primitive::RectangularTorus { inner_radius: 0.0, outer_radius: 3.0, height: 2.0, angle: PI },
            9.0 * PI,
            [0.0, 4.0 / PI, 0.0],
        ),
    ];
    for (primitive, volume, centroid) in cases {
        assert_volume(Object::primitive(primitive).unwrap(), volume, centroid);
    }
}
