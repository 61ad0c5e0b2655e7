//! What is made of fields, against closed forms.

use std::f64::consts::PI;

use arest::{Error, Object, ObjectId, Primitive, Query, Role, Skin, Solid};
use glam::DVec3;

use super::{assert_measures, assert_near, computed, field_of, grown_box, is_closed, with_cell};
use crate::shapes::{Shape, pose};

fn block(low: [f64; 3], high: [f64; 3], seed: u64) -> Shape {
    let shape = Shape::cuboid(low, high);
    if seed == 0 { shape } else { shape.placed(&pose(seed)) }
}

#[test]
fn an_offset_follows_steiners_formulas_in_any_pose_and_however_thin_the_part() {
    for (seed, size) in
        [(0, [1.0; 3]), (1, [1.0; 3]), (0, [1.0, 0.7, 0.002]), (2, [1.0, 0.7, 0.002]), (3, [1.0, 0.003, 0.002])]
    {
        let part = field_of(&[block([0.0; 3], size, seed)], 0.02);
        assert_measures(&part, grown_box(size, 0.0), 1e-9);
        let grown = part.offset(0.1).unwrap();
        assert_measures(&grown, grown_box(size, 0.1), 0.003);
        assert!(is_closed(&grown.contour().unwrap().mesh) && grown.lost_area() == 0.0);
    }
}

#[test]
fn parts_in_contact_shrink_as_one() {
    for (seed, gap) in [(0, 0.0), (1, 0.0), (2, 5e-5)] {
        let rib = block([0.5, 0.2, 0.2], [1.5, 0.8, 0.8], seed);
        let parts = [block([0.0; 3], [1.0; 3], seed), block([1.0 + gap, 0.0, 0.0], [2.0, 1.0, 1.0], seed), rib];
        let shrunk = field_of(&parts, 0.02).offset(-0.1).unwrap();
        assert_measures(&shrunk, grown_box([1.8, 0.8, 0.8], 0.0), 1e-4);
        assert!(is_closed(&shrunk.contour().unwrap().mesh));
    }
}

#[test]
fn a_pin_that_is_faceted_unlike_its_hole_leaves_no_void_to_shrink_from() {
    let (sleeve, pin) = (Shape::tube(0.2, 0.5, [0.0, 1.0], 24, 0.0), Shape::rod(0.2, 1.0, 16));
    let blocks =
        [sleeve, pin, block([-0.6, -0.6, -0.5], [0.6, 0.6, 0.0], 0), block([-0.6, -0.6, 1.0], [0.6, 0.6, 1.5], 0)];
    let core = field_of(&blocks, 0.04).offset(-0.1).unwrap();
    let window = field_of(&[block([-0.25, -0.25, -0.3], [0.25, 0.25, 1.3], 0)], 0.04);
    assert_near(core.intersection(&window).unwrap().volume(), 0.4, 1e-6);
}

#[test]
fn insulation_on_a_pipe_has_the_cladding_and_the_volume_of_a_closed_form() {
    let pipe = computed([Object::primitive(Primitive::Cylinder { radius: 0.06, height: 1.0 })
        .unwrap()
        .with_transform(pose(1))]);
    let (pipe, r, t) = (pipe.field(&with_cell(0.015)).unwrap(), 0.06, 0.05);
    let cladding = 2.0 * PI * (r + t) + 2.0 * PI * r * r + 2.0 * PI * PI * r * t + 4.0 * PI * t * t;
    let wool = pipe.area() * t + (PI + PI * PI * r) * t * t + 4.0 / 3.0 * PI * t.powi(3);
    assert_measures(&pipe.shell(t).unwrap(), [cladding + 2.0 * PI * r * (1.0 + r), wool], 0.002);
}

#[test]
fn a_wall_and_an_offset_of_an_offset() {
    let cube = field_of(&[block([0.0; 3], [1.0; 3], 1)], 0.025);
    assert_measures(&cube.shell(-0.1).unwrap(), [6.0 + 6.0 * 0.64, 1.0 - 0.512], 0.001);
    assert_measures(&cube.offset(-0.2).unwrap().offset(0.2).unwrap(), grown_box([0.6; 3], 0.2), 0.003);
    let nothing = cube.offset(-0.6).unwrap();
    assert_eq!((nothing.volume(), nothing.distances(&[[0.0; 3]]).unwrap()[0]), (0.0, f64::INFINITY));
    assert_measures(&nothing.offset(0.1).unwrap().union(&cube).unwrap(), [6.0, 1.0], 1e-9);
}

#[test]
fn a_small_part_on_a_large_plate_is_not_stepped_over() {
    let (plate, stud) = (block([0.0; 3], [8.0, 8.0, 1.0], 0), block([3.3, 2.7, 1.0], [3.31, 2.71, 1.05], 0));
    let grown = field_of(&[plate, stud], 0.025).offset(0.05).unwrap();
    assert_near(grown.bounds()[1][2], 1.1, 0.003);
    assert!(grown.contour().unwrap().mesh.triangles().len() < 8 * 320 * 320 / 4, "flat faces have large triangles");
}

#[test]
fn boolean_operations_are_exact_with_overlap_contact_and_flush_faces() {
    // The union, the intersection and the difference with a unit cube.
    let cases = [
        ([0.5; 3], [1.5; 3], [[10.5, 1.875], [1.5, 0.125], [6.0, 0.875]]),
        ([1.0, 0.5, 0.0], [2.0, 1.5, 1.0], [[11.0, 2.0], [0.0, 0.0], [6.0, 1.0]]),
        ([0.5, 0.0, 0.0], [2.0, 1.0, 1.0], [[10.0, 2.0], [4.0, 0.5], [4.0, 0.5]]),
        ([0.0; 3], [1.0; 3], [[6.0, 1.0], [6.0, 1.0], [0.0, 0.0]]),
        ([-1.0, -1.0, 0.5], [2.0, 2.0, 0.501], [[22.008, 1.008], [2.004, 0.001], [7.996, 0.999]]),
    ];
    for (seed, (low, high, expected)) in (0..3).flat_map(|seed| cases.map(|case| (seed, case))) {
        let [a, b] = [block([0.0; 3], [1.0; 3], seed), block(low, high, seed)].map(|shape| field_of(&[shape], 0.1));
        for (found, expected) in [a.union(&b), a.intersection(&b), a.difference(&b)].into_iter().zip(expected) {
            assert_measures(&found.unwrap(), expected, 1e-7);
        }
    }
}

#[test]
fn offsets_combine_and_the_result_is_a_true_distance() {
    let ball = |x| field_of(&[block([x, 0.0, 0.0], [x + 1e-3, 1e-3, 1e-3], 0)], 0.04).offset(0.999).unwrap();
    let (a, b) = (ball(0.0), ball(1.0));
    assert_measures(&a.intersection(&b).unwrap(), [2.0 * PI, 5.0 * PI / 12.0], 0.003);
    let both = a.union(&b).unwrap();
    assert_measures(&both, [6.0 * PI, 2.25 * PI], 0.003);
    // Each ball's own surface is half as far.
    assert_near(both.distances(&[[0.5, 0.0, 0.0]]).unwrap()[0], -(0.75f64.sqrt()), 0.1);
    let halves =
        [0.0, 0.4].map(|x| field_of(&[block([x, 0.0, 0.0], [x + 0.6, 0.5, 0.5], 1)], 0.03).offset(0.1).unwrap());
    assert_measures(&halves[0].union(&halves[1]).unwrap(), grown_box([1.0, 0.5, 0.5], 0.1), 0.005);
}

#[test]
fn a_blend_adds_a_parabolic_fillet() {
    let (floor, wall) = (block([-1.0, -1.0, -0.5], [1.0, 1.0, 0.0], 0), block([-0.3, -0.6, -0.3], [0.3, 0.6, 0.7], 0));
    let (width, window) = (0.2, field_of(&[block([-0.8, -0.25, 0.0], [0.8, 0.25, 0.5], 0)], 0.02));
    let blend = field_of(&[floor], 0.02).blend(&field_of(&[wall], 0.02), width).unwrap();
    // The section of each fillet is the corner under √x + √z = √width.
    let fillets = blend.intersection(&window).unwrap().volume() - 0.6 * 0.5 * 0.5;
    assert_near(fillets, 2.0 * 0.5 * width * width / 6.0, 0.02);
}

#[test]
fn distances_and_voxels_are_those_of_a_box() {
    let field = field_of(&[block([-0.5; 3], [0.0, 0.5, 0.5], 0), block([0.0, -0.5, -0.5], [0.5; 3], 0)], 0.02);
    let check = |point: DVec3, found: f64| {
        let beyond = point.abs() - 0.5;
        let truth = beyond.max(DVec3::ZERO).length() + beyond.max_element().min(0.0);
        assert!((found - truth).abs() < 0.01 + 0.07 * truth.abs(), "{found} at {point}, not {truth}");
    };
    let mut random = fastrand::Rng::with_seed(1);
    let points: Vec<[f64; 3]> = (0..5000).map(|_| [(); 3].map(|()| 2.0 * random.f64() - 1.0)).collect();
    points.iter().zip(field.distances(&points).unwrap()).for_each(|(&point, found)| check(point.into(), found));
    let voxels = field_of(&[block([0.0; 3], [1.0, 0.5, 0.25], 0)], 0.02).voxels(Some(0.125)).unwrap();
    assert_eq!((voxels.origin, voxels.counts, voxels.distances.len()), ([-0.125; 3], [11, 7, 5], 385));
    assert_near(voxels.distances[5 + 11 * 3].into(), 0.125, 0.05);
    assert_near(voxels.distances[10 + 11 * 3 + 77 * 2].into(), 0.125, 0.05);
    assert!(voxels.distances[5 + 11 * 3 + 77 * 2] < -0.1);
}

#[test]
fn a_field_is_of_any_solid_or_of_chosen_objects_and_goes_back_into_a_grid() {
    let mut grid = computed([block([0.0; 3], [1.0; 3], 1).positive(), block([0.5; 3], [1.5; 3], 1).negative()]);
    let mut options = with_cell(0.03);
    for (solid, area) in
        [(Solid::Negative, 6.0), (Solid::Union, 10.5), (Solid::Intersection, 1.5), (Solid::Difference, 6.0)]
    {
        options.solid = solid;
        let field = grid.field(&options).unwrap();
        let contour = field.contour().unwrap();
        assert_near(field.area(), area, 1e-9);
        assert_near(contour.area, area, 0.005);
        assert!(is_closed(&contour.mesh));
    }
    options.objects = vec![ObjectId(2)];
    assert!(matches!(grid.field(&options), Err(Error::InvalidArgument(_))));
    options.solid = Solid::Positive;
    let guard = grid.field(&options).unwrap().offset(-0.25).unwrap();
    grid.remove(ObjectId(2)).unwrap();
    grid.add_field(&guard, Role::Negative).unwrap();
    grid.compute().unwrap();
    assert_near(grid.area(Query::paint()).unwrap(), 6.0 - 3.0 / 16.0, 0.001);
}

#[test]
fn a_sheet_grows_on_both_sides_and_an_open_bowl_is_closed_first() {
    let sheet = computed([Shape::rectangle([0.0; 2], [1.0; 2]).placed(&pose(1)).positive().with_skin(Skin::TwoSided)]);
    let sheet = sheet.field(&with_cell(0.03)).unwrap();
    assert_measures(&sheet.offset(0.1).unwrap(), grown_box([1.0, 1.0, 0.0], 0.1), 0.003);
    let bowl = Shape::ball(24, 0.0).without(|centre| centre.z > 0.6 + 0.2 * (5.0 * centre.x).sin());
    let shrunk = field_of(&[bowl], 0.05).offset(-0.2).unwrap();
    assert!(
        is_closed(&shrunk.contour().unwrap().mesh)
            && (0.5..1.0).contains(&(shrunk.volume() / (4.0 / 3.0 * PI * 0.512)))
    );
}

#[test]
fn what_is_too_thin_for_a_contour_is_told() {
    let plate = field_of(&[block([0.0; 3], [1.0, 1.0, 0.002], 1)], 0.03);
    assert!(plate.contour().unwrap().area < 0.5 * plate.area());
    assert!(
        matches!(computed([]).add_field(&plate, Role::Positive), Err(Error::Limit(why)) if why.contains("smaller cell"))
    );
    let core = field_of(&[block([0.0; 3], [1.2, 1.2, 0.201], 1)], 0.03).offset(-0.1).unwrap();
    assert_near(core.area() + core.lost_area(), 2.0, 0.1);
    assert!(core.lost_area() > 1.5);
}
