//! Sections, traces and end cuts.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2, TAU};

use super::writing::*;
use super::{assert_bounds, assert_near, centroid, last, paint, volume};

const ANGLE: [(&str, f64); 5] =
    [("Height", 0.2), ("Width", 0.1), ("WebThickness", 0.01), ("FlangeThickness", 0.02), ("Overshoot", 0.015)];

#[test]
fn every_section_has_its_area_and_its_box() {
    let (height, round) = ([("Height", 0.1)], 3e-3);
    let drawn = tag("SectionOuterShape", rectangle([0.0; 2], [0.1, 0.2]))
        + &tag("SectionInnerShape", rectangle([0.02; 2], [0.07; 2]));
    let hollow = [("Height", 0.2), ("Width", 0.1), ("Thickness", 0.01)];
    for (section, area, within, [width, height]) in [
        (flat_bar(), 0.001, 1e-9, [0.01, 0.1]),
        (section("SquareBar", &height), 0.01, 1e-9, [0.1, 0.1]),
        (section("HexagonBar", &height), 0.01 * 0.75_f64.sqrt(), 1e-9, [0.1 / 0.75_f64.sqrt(), 0.1]),
        (section("OctagonBar", &height), 0.02 * (SQRT_2 - 1.0), 1e-9, [0.1, 0.1]),
        (section("RoundBar", &height), 0.0025 * PI, round, [0.1, 0.1]),
        (section("HalfRoundBar", &[("Diameter", 0.1)]), 0.00125 * PI, round, [0.1, 0.05]),
        (section("HalfRoundBar", &[("Height", 0.1), ("Width", 0.05)]), 0.00125 * PI, round, [0.1, 0.05]),
        (section("Tube", &[("Diameter", 0.1), ("Thickness", 0.01)]), 0.0009 * PI, round, [0.1, 0.1]),
        (section("RectangularTube", &hollow), 0.02 - 0.18 * 0.08, 1e-9, [0.1, 0.2]),
        (section("LBar", &ANGLE), 0.0038, 1e-9, [0.1, 0.2]),
        (section("LBarOF", &ANGLE), 0.0038, 1e-9, [0.1, 0.2]),
        (section("LBarOW", &ANGLE), 0.00395, 1e-9, [0.1, 0.215]),
        (section("TBar", &ANGLE), 0.0038, 1e-9, [0.1, 0.2]),
        (section("UBar", &ANGLE), 0.0056, 1e-9, [0.1, 0.2]),
        (section("IBar", &ANGLE), 0.0056, 1e-9, [0.1, 0.2]),
        (section("ZBar", &ANGLE), 0.0056, 1e-9, [0.19, 0.2]),
        (tag("BarSection id='bar'", tag("UserDefinedBarSection", drawn)), 0.0175, 1e-9, [0.1, 0.2]),
    ] {
        let item = last(&file(stiffener("") + &section));
        assert_near(volume(&item), 2.0 * area, within);
        assert_bounds(&item, X, [3.0, width, height]);
    }
}

#[test]
fn bulb_flats_have_the_area_and_centroid_of_the_steel_tables() {
    for (height, web, width, area, above) in
        [(0.2, 0.01, 0.038, 25.66e-4, 0.1196), (0.12, 0.008, 0.025, 11.7e-4, 0.0696)]
    {
        let sizes = [("Height", height), ("WebThickness", web), ("FlangeWidth", width)];
        for given in [&sizes[..], &sizes[..2]] {
            let item = last(&file(stiffener("") + &section("BulbFlat", given)));
            assert_near(volume(&item), 2.0 * area, 3e-3);
            assert_near(centroid(&item).z, above, 3e-3);
        }
    }
}

#[test]
fn the_flange_direction_and_the_offsets_place_the_section() {
    let placed =
        |kind, offsets, more: &str| last(&file(bar(kind, &line(ORIGIN, X), offsets, more) + &section("TBar", &ANGLE)));
    let mirrored = placed("Stiffener", [-0.02, 0.3], &inclination(X, Z, [0.0, -1.0, 0.0]));
    assert_bounds(&mirrored, [0.0, -0.08, 0.3], [1.0, 0.02, 0.5]);
    assert_near(volume(&mirrored), 0.0038, 1e-9);
    assert_bounds(&placed("Pillar", [-0.05, -0.1], &inclination(X, Y, Z)), [0.0, -0.1, -0.05], [1.0, 0.1, 0.05]);
}

#[test]
fn a_bent_bar_has_the_volume_that_its_centroid_sweeps() {
    let bent = |trace: &str, at, web| {
        volume(&last(&file(bar("Stiffener", trace, [0.0; 2], &inclination(at, web, Z)) + &flat_bar())))
    };
    let quarter = arc(X, [FRAC_1_SQRT_2, FRAC_1_SQRT_2, 0.0], Y);
    assert_near(bent(&quarter, X, X), 0.001 * 1.05 * PI / 2.0, 1.5e-3);
    assert_near(bent(&quarter, Y, [0.0, -1.0, 0.0]), 0.001 * 0.95 * PI / 2.0, 1.5e-3);
    assert_near(bent(&circle(ORIGIN, Z, 1.0), X, X), 0.001 * 1.05 * TAU, 3e-4);
    assert_near(bent(&polyline(&[X, ORIGIN, Y]), X, Y), 0.001 * 1.9, 1e-9);
    // The web is taller than this corner is round, so its edge comes to a point.
    let corner = 0.02 * (1.0 - FRAC_1_SQRT_2);
    let tight = line(X, [0.02, 0.0, 0.0])
        + &arc([0.02, 0.0, 0.0], [corner, corner, 0.0], [0.0, 0.02, 0.0])
        + &line([0.0, 0.02, 0.0], Y);
    assert_near(bent(&tight, X, Y), 0.001 * 1.9, 2e-3);
}

#[test]
fn a_twisted_bar_meets_its_inclinations_and_keeps_its_volume() {
    let inclinations = inclination(ORIGIN, Z, Y) + &inclination([4.0, 0.0, 0.0], Y, [0.0, 0.0, -1.0]);
    let item =
        last(&file(bar("Stiffener", &line(ORIGIN, [4.0, 0.0, 0.0]), [-0.005, 0.0], &inclinations) + &flat_bar()));
    assert_near(volume(&item), 0.004, 3e-3);
    assert_near(centroid(&item).y, 0.1 / PI, 5e-3);
    assert_near(centroid(&item).z, 0.1 / PI, 5e-3);
}

#[test]
fn an_inclination_that_is_back_to_front_does_not_twist_the_bar() {
    for odd in 0..3 {
        let sign = |index| if index == odd { -1.0 } else { 1.0 };
        let at = |index| inclination([f64::from(index), 0.0, 0.0], [0.0, 0.0, sign(index)], [0.0, sign(index), 0.0]);
        let bar = bar("Stiffener", &line(ORIGIN, [2.0, 0.0, 0.0]), [0.0; 2], &(0..3).map(at).collect::<String>());
        assert_bounds(&last(&file(bar + &flat_bar())), ORIGIN, [2.0, 0.01, 0.1]);
    }
}

#[test]
fn end_cuts_take_away_their_wedges() {
    let taken = |section: String, attributes: &str, cut: String| {
        let whole = volume(&last(&file(stiffener("") + &section)));
        let [first, second] =
            [1, 2].map(|end| last(&file(stiffener(&tag(&format!("EndCutEnd{end} {attributes}"), &cut)) + &section)));
        assert!(centroid(&first).x > 2.0 && centroid(&second).x < 2.0);
        assert_near(volume(&first), volume(&second), 1e-9);
        whole - volume(&first)
    };
    let (web, flange) = (|angle| degrees("WebCutBackAngle", angle), degrees("FlangeCutBackAngle", 45.0));
    let cope = |sizes| tag("FeatureCope", lengths(sizes));
    for (section, attributes, cut, expected) in [
        (flat_bar(), "", lengths(&[("CutbackDistance", 0.03)]) + &web(90.0), 0.03 * 0.001),
        (flat_bar(), "sniped='true'", lengths(&[("WebNoseHeight", 0.02)]) + &web(30.0), 0.01 * 0.0032 * 3.0_f64.sqrt()),
        (flat_bar(), "", web(60.0), 0.01 * 0.005 / 3.0_f64.sqrt()),
        (flat_bar(), "", web(0.0) + &cope(&[("CopeRadius", 0.03)]), 0.01 * 0.0009 * PI / 4.0),
        (flat_bar(), "", cope(&[("CopeRadius", 0.02), ("CopeLength", 0.05)]), 0.01 * (0.0006 + 0.0001 * PI)),
        (section("LBar", &ANGLE), "", lengths(&[("FlangeNoseHeight", 0.04)]) + &flange, 0.02 * 0.0018),
        (
            section("TBar", &ANGLE),
            "symmetricFlange='true'",
            lengths(&[("FlangeNoseHeight", 0.04)]) + &flange,
            0.02 * 0.0009,
        ),
    ] {
        assert_near(taken(section, attributes, cut), expected, 4e-3);
    }
}

#[test]
fn a_face_plate_without_a_trace_follows_the_hole_that_it_names() {
    let reference = tag("HoleContourRef localRef='opening'", "") + &inclination([2.5, 0.0, 0.0], Z, [-1.0, 0.0, 0.0]);
    let ring = bar("EdgeReinforcement", "", [0.0, -0.05], &reference);
    let cut = tag("CutBy", hole([2.0, 0.0, 0.0], X, Y).replace("name=", "id='opening' name="));
    let model = file(
        deck(&(cut + &tag("StiffenedBy", ring))) + &flat_bar() + &hole_shape("ParametricCircle", &[("Diameter", 1.0)]),
    );
    let ring = TAU * (0.49 * 0.1 + 0.5 * 0.09 + 0.495 * 0.02);
    assert_near(paint(&model), 2.0 * (8.0 - PI / 4.0) + 0.12 + ring, 1e-4);
}
