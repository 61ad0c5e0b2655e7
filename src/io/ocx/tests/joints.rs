//! Where parts meet, no foot is painted.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::curved::{bilge, octant};
use super::writing::*;
use super::{assert_bounds, assert_near, assert_warns, last, paint};
use crate::io::{ReadOptions, read_memory};
use crate::work::Task;

/// Both faces and the edges of [`deck`].
const DECK: f64 = 16.12;
/// The two strips, in a corner of 53°, that are within the tolerance of each other.
const ACUTE: f64 = 2.0 * 0.75e-4;

#[test]
fn a_stiffener_stands_on_the_face_of_its_plate_whichever_side_that_is() {
    for (version, web, low) in
        [("3.1.0", 1.0, 0.01), ("3.1.0", -1.0, -0.1), ("3.0.0", 1.0, 0.005), ("3.0.0", -1.0, -0.105)]
    {
        let stiffener = bar("Stiffener", &line(X, [3.0, 0.0, 0.0]), [0.0; 2], &inclination(X, [0.0, 0.0, web], Y));
        let model = file(deck(&tag("StiffenedBy", stiffener)) + &flat_bar()).replace("3.1.0", version);
        assert_bounds(&last(&model), [1.0, 0.0, low], [3.0, 0.01, low + 0.1]);
        assert_near(paint(&model), DECK + 0.402, 1e-9);
    }
}

#[test]
fn a_stiffener_across_a_seam_reaches_the_thinner_plate() {
    let plates =
        plate(0.02, &rectangle([0.0, -1.0], [2.0, 1.0]), "") + &plate(0.01, &rectangle([2.0, -1.0], [4.0, 1.0]), "");
    let bare = 16.0 + 0.02 * 6.0 + 0.01 * 6.0 + 0.02;
    let model = file(panel(&plane(Z), &plates, &tag("StiffenedBy", stiffener(""))) + &flat_bar());
    assert_near(paint(&model), bare + 2.0 * (0.09 + 0.1) + 0.01 * (0.09 + 0.1) - 0.0001, 1e-9);
}

#[test]
fn a_stiffener_that_touches_no_plate_of_its_panel_is_named() {
    let stiffened = |offset: f64, bar: &str| {
        let plate = plate(0.01, &rectangle([0.0, -1.0], [4.0, 1.0]), &lengths(&[("Offset", offset)]));
        file(panel(&plane(Z), &plate, &tag("StiffenedBy", bar)) + &flat_bar())
    };
    let along =
        |from: Point, to: Point, offsets, web| bar("Stiffener", &line(from, to), offsets, &inclination(from, web, X));
    let (west, east) = ([2.0, -3.0, 0.0], [2.0, 9.0, 0.0]);
    for (offset, bar) in [
        (-0.5, stiffener("")),
        (0.0, along(west, east, [0.0, 0.05], Z)),
        (0.0, along([2.0, 2.0, 0.0], east, [0.0; 2], Z)),
    ] {
        assert_warns(&stiffened(offset, &bar), "have no weld; check the offsets of both: \"bar\"");
    }
    // This one only crosses the plate, with both its ends in the air.
    last(&stiffened(0.0, &along(west, east, [0.0, 0.01], Z)));
}

#[test]
fn a_leaning_web_is_carried_down_to_the_plate() {
    let leaning = inclination(X, [0.0, -0.6, 0.8], [0.0, 0.8, 0.6]);
    let model =
        file(deck(&tag("StiffenedBy", bar("Stiffener", &line(X, [3.0, 0.0, 0.0]), [0.0; 2], &leaning))) + &flat_bar());
    let (sides, top, covered, ends) = (2.0 * (0.1 + 0.1075), 0.02, 2.0 * 0.0125, 2.0 * 0.01 * 0.10375);
    assert_near(paint(&model), DECK + sides + top - covered + ends - 2.0 * ACUTE, 1e-6);
}

#[test]
fn an_end_is_cut_to_the_bulkhead_that_it_meets_askew() {
    for lean in [0.75, -0.75] {
        let corners =
            [[3.0 - lean, -1.0, -1.0], [3.0 - lean, 1.0, -1.0], [3.0 + lean, 1.0, 1.0], [3.0 + lean, -1.0, 1.0]];
        let bulkhead = panel(&plane([1.0, 0.0, -lean]), &plate(0.01, &polygon(&corners), ""), "");
        let (bulkhead_area, longer) = (10.0 + 0.09, 0.1 * lean);
        let bar = 0.2 * (2.0 + longer / 2.0) + 0.01 * (4.0 + longer) + 0.001 - 0.00125;
        assert_near(paint(&file(bulkhead + &stiffener("") + &flat_bar())), bulkhead_area + bar - 0.01 * ACUTE, 1e-7);
    }
}

#[test]
fn plates_at_a_knuckle_are_mitred() {
    // The plates are outside a bend of 36.87°, and each face there is longer by the tangent of half of it.
    let sloping = polygon(&[[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-0.8, 1.0, -0.6], [-0.8, 0.0, -0.6]]);
    let flat = panel(&plane(Z), &plate(0.03, &rectangle([0.0; 2], [1.0; 2]), ""), "");
    let model = file(flat + &panel(&plane([-0.6, 0.0, 0.8]), &plate(0.03, &sloping, ""), ""));
    assert_near(paint(&model), 4.02 + 2.0 * 0.03 + 2.0 * 0.03 * 2.01, 1e-4);
}

#[test]
fn a_gap_of_rounding_is_closed_and_a_designed_one_is_not() {
    let web = |gap: f64| {
        let corners = [[1.0, 0.0, -gap], [3.0, 0.0, -gap], [3.0, 0.0, -1.0], [1.0, 0.0, -1.0]];
        paint(&file(deck("") + &panel(&plane(Y), &plate(0.01, &polygon(&corners), ""), "")))
    };
    assert_near(web(0.0008), DECK + 4.02, 1e-9);
    assert_near(web(0.005), DECK + 4.02 * 0.995 + 0.04, 1e-9);
}

#[test]
fn the_gap_that_is_closed_is_a_setting_and_stops_at_the_first_plate() {
    let hanging = |gap: f64| {
        panel(&plane(Y), &plate(0.01, &polygon(&box_face([[1.0, 0.0, -1.0], [3.0, 0.0, -gap]], 1, 1)), ""), "")
    };
    let above = panel(&plane(Z), &plate(0.01, &rectangle([0.0, -1.0], [4.0, 1.0]), &lengths(&[("Offset", 0.02)])), "");
    let top = |gap: f64, joint_gap: f64| {
        let options = ReadOptions { joint_gap: Some(joint_gap), ..ReadOptions::default() };
        let model = read_memory(file(hanging(gap) + &deck("") + &above).as_bytes(), "", &options, &Task::unwatched());
        model.unwrap().objects[0].mesh().vertices().iter().map(|vertex| vertex[2]).fold(f64::MIN, f64::max)
    };
    for (gap, joint_gap, expected) in
        [(0.002, 0.0, -0.002), (0.002, 0.001, -0.002), (0.005, 0.005, 1e-4), (0.005, 0.05, 1e-4)]
    {
        assert_near(top(gap, joint_gap), expected, 1e-6);
    }
}

#[test]
fn frames_and_webs_meet_a_curved_shell_on_either_side() {
    let shell = |more: &str| panel(&cylinder(2.0), &plate(0.02, &bilge(2.0, [0.0, 3.0]), ""), more);
    let (bare, at) =
        (paint(&file(shell(""))), |x: f64, radius: f64, angle: f64| [x, radius * angle.cos(), radius * angle.sin()]);
    let curve = |radius: f64| arc(at(1.0, radius, 0.25), at(1.0, radius, 0.7), at(1.0, radius, 1.25));
    for (side, foot, top) in [(1.0, 2.02, 2.12), (-1.0, 2.0, 1.9_f64)] {
        let frame = bar("Stiffener", &curve(2.0), [0.0; 2], &inclination(at(1.0, 2.0, 0.7), at(0.0, side, 0.7), X));
        let added = paint(&file(shell(&tag("StiffenedBy", frame)) + &flat_bar())) - bare;
        assert_near(added, 0.1 * (foot + top) + 0.01 * (top - foot) + 0.002, 4e-3);
    }
    let ends = [0.25, 1.25].map(|angle| line(at(1.0, 2.0, angle), at(1.0, 1.9, angle))).concat();
    let web = panel(&plane(X), &plate(0.01, &(curve(2.0) + &ends + &curve(1.9)), ""), "");
    assert_near(paint(&file(shell("") + &web)) - bare, 0.39 - 0.001 + 0.002, 4e-3);
}

#[test]
fn a_frame_meets_a_doubly_curved_shell() {
    let shell = |more: &str| file(panel(&sphere(2.0), &plate(0.02, &octant(2.0), ""), more) + &flat_bar());
    let at = |radius: f64, angle: f64| {
        [radius * angle.cos() * FRAC_1_SQRT_2, radius * angle.cos() * FRAC_1_SQRT_2, radius * angle.sin()]
    };
    let (bare, trace) = (paint(&shell("")), arc(at(2.0, 0.25), at(2.0, 0.7), at(2.0, 1.25)));
    for (side, foot, top) in [(1.0, 2.02, 2.12), (-1.0, 2.0, 1.9_f64)] {
        let frame =
            bar("Stiffener", &trace, [-0.005, 0.0], &inclination(at(2.0, 0.7), at(side, 0.7), [1.0, -1.0, 0.0]));
        let added = paint(&shell(&tag("StiffenedBy", frame))) - bare;
        assert_near(added, 0.1 * (foot + top) + 0.01 * (top - foot) + 0.002, 0.01);
    }
}

#[test]
fn the_seam_between_curved_strakes_is_not_painted() {
    // Two halves of an octant, whose edges would add 0.12 m².
    let (m, [sin, cos]) = (2.0 * FRAC_1_SQRT_2, [2.0 * (PI / 8.0).sin(), 2.0 * (PI / 8.0).cos()]);
    let (pole, middle) = ([0.0, 0.0, 2.0], [m, m, 0.0]);
    let half = |[x, y]: [f64; 2], through: Point, on_seam: Point| {
        let corner = [2.0 * x, 2.0 * y, 0.0];
        plate(
            0.02,
            &(arc(pole, [m * x, m * y, m], corner) + &arc(corner, through, middle) + &arc(middle, on_seam, pole)),
            "",
        )
    };
    let strakes = half([1.0, 0.0], [cos, sin, 0.0], [1.0, 1.0, m]) + &half([0.0, 1.0], [sin, cos, 0.0], [1.0, 1.0, m]);
    let whole = PI / 2.0 * (4.0 + 2.02_f64.powi(2)) + 3.0 * PI / 2.0 * 2.01 * 0.02;
    assert_near(paint(&file(panel(&sphere(2.0), &strakes, ""))), whole, 6e-4);
}
