//! Flat plates, their contours and holes, and brackets.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::writing::*;
use super::{assert_bounds, assert_near, built, centroid, last, volume};

fn area(contour: &str, more: &str) -> f64 {
    volume(&last(&file(panel(&plane(Z), &plate(0.01, contour, ""), more)))) / 0.01
}

/// The area that some cuts take from the deck.
fn cut_area(cuts: &str, catalogue: &str) -> f64 {
    8.0 - volume(&last(&file(deck(&tag("CutBy", cuts)) + catalogue))) / 0.01
}

#[test]
fn the_offset_leads_to_a_face_in_schema_3_1_and_to_the_middle_before() {
    for (version, normal, offset, low) in [
        ("3.1.0", 1.0, 0.0, 0.0),
        ("3.1.0", -1.0, 0.0, -0.02),
        ("3.1.0", 1.0, -0.02, -0.02),
        ("3.0.1", 1.0, 0.0, -0.01),
        ("3.0.1", -1.0, 0.01, -0.02),
    ] {
        let plate = plate(0.02, &rectangle([0.0; 2], [3.0, 2.0]), &lengths(&[("Offset", offset)]));
        let item = last(&file(panel(&plane([0.0, 0.0, normal]), &plate, "")).replace("3.1.0", version));
        assert_bounds(&item, [0.0, 0.0, low], [3.0, 2.0, low + 0.02]);
        assert_near(volume(&item), 0.12, 1e-12);
    }
}

#[test]
fn every_kind_of_curve_makes_a_contour() {
    let (west, south) = ([-1.0, 0.0, 0.0], [0.0, -1.0, 0.0]);
    let axes = direction("MajorAxis", X) + &direction("MinorAxis", Y) + &point("Center", ORIGIN);
    let three = [X, Y, west].map(|corner| point("Point3D", corner)).concat();
    let quarter = |knots: &str| {
        let controls = controls(&[(X, 1.0), ([1.0, 1.0, 0.0], FRAC_1_SQRT_2), (Y, 1.0)]);
        let basis = format!("<ocx:NURBSproperties degree='2'/><ocx:KnotVector value='{knots}'/>");
        tag("NURBS3D", basis + &controls) + &polyline(&[Y, ORIGIN, X])
    };
    for (contour, expected) in [
        (circle(ORIGIN, Z, 1.0), PI),
        (tag("CircumCircle3D", tag("Positions", &three)), PI),
        (tag("Ellipse3D", axes + &lengths(&[("MajorDiameter", 4.0), ("MinorDiameter", 2.0)])), 2.0 * PI),
        (tag("PolyLine3D isClosed='true'", &three), 1.0),
        (tag("CompositeCurve3D", arc(X, Y, south) + &polyline(&[south, ORIGIN, X])), 0.75 * PI),
        (quarter("0 0 0 5 5 5"), PI / 4.0),
        (quarter("0 0 1 1"), PI / 4.0),
    ] {
        assert_near(area(&contour, ""), expected, 4e-4);
    }
}

#[test]
fn curves_come_in_any_order_and_direction_and_may_stand_a_little_apart() {
    let far = [1.0, 1.0, 0.0];
    let sides = line(ORIGIN, X) + &line(Y, far) + &line([1.0, 0.0005, 0.0], far) + &line(ORIGIN, Y);
    assert_near(area(&sides, ""), 1.0, 1e-9);
}

#[test]
fn every_kind_of_hole_is_cut() {
    let sized = |kind, more: &[(&str, f64)]| hole_shape(kind, &[&[("Width", 0.8), ("Height", 0.6)], more].concat());
    // An ear through its corner adds two segments of a quarter turn.
    let ear = 2.0 * 0.05_f64.powi(2) * (PI / 4.0 - 0.5);
    for (shape, expected) in [
        (hole_shape("ParametricCircle", &[("Diameter", 0.6)]), 0.09 * PI),
        (sized("SymmetricalHole", &[]), 0.12 + 0.09 * PI),
        (sized("RectangularHole", &[]), 0.12 + 0.09 * PI),
        (sized("RectangularHole", &[("FilletRadius", 0.0)]), 0.48),
        (sized("RectangularHole", &[("FilletRadius", 0.1)]), 0.48 - 0.01 * (4.0 - PI)),
        (sized("SuperElliptical exponent='2'", &[]), 0.48 * PI),
        (sized("SuperElliptical exponent='1'", &[]), 0.96),
        (sized("RectangularMickeyMouseEars", &[("Radius", 0.05)]), 0.48 + 4.0 * ear),
        (tag("Hole2D id='hole'", tag("Contour", rectangle([0.0; 2], [0.5, 0.2]))), 0.1),
    ] {
        assert_near(cut_area(&hole([2.0, 0.0, 0.0], X, Y), &shape), expected, 1e-3);
    }
    assert_near(cut_area(&tag("InnerContour", circle(X, Z, 0.5)), ""), PI / 4.0, 1e-3);
}

#[test]
fn holes_may_overlap_cross_the_edge_and_come_from_aside() {
    let oblong = hole_shape("RectangularHole", &[("Width", 1.0), ("Height", 0.4), ("FilletRadius", 0.0)]);
    assert_near(cut_area(&(hole(X, X, Y) + &hole(X, Y, X) + &hole(X, X, Y)), &oblong), 0.64, 1e-9);
    assert_near(cut_area(&hole([2.0, 1.0, 0.0], Y, X), &oblong), 0.2, 1e-9);
    assert_near(cut_area(&hole([2.0, 0.0, 5.0], X, Y), &oblong), 0.4, 1e-9);
    assert_near(cut_area(&hole([2.0, 0.0, 0.0], [0.8, 0.0, 0.6], Y), &oblong), 0.5, 1e-9);
}

#[test]
fn a_notch_that_ends_a_hair_inside_the_edge_is_open() {
    let notch = tag("InnerContour", rectangle([1.0, 0.5], [2.0, 0.99999]));
    let model = built(&file(deck(&tag("CutBy", notch))));
    assert_near(crate::io::testing::area(&model), 2.0 * 7.5 + 0.01 * 13.0, 1e-9);
}

#[test]
fn a_hole_in_a_panel_cuts_both_plates_at_a_seam() {
    let plates =
        plate(0.01, &rectangle([-1.0; 2], [0.0, 1.0]), "") + &plate(0.02, &rectangle([0.0, -1.0], [1.0; 2]), "");
    let cut = tag("CutBy", hole(ORIGIN, X, Y)) + &hole_shape("ParametricCircle", &[("Diameter", 1.0)]);
    let model = built(&file(panel(&plane(Z), &plates, &cut)));
    for (item, thickness) in model.objects.iter().zip([0.01, 0.02]) {
        assert_near(volume(item), thickness * (2.0 - PI / 8.0), 2e-4);
    }
}

fn bracket(attributes: &str, parameters: &str) -> String {
    let arms = point("Origin", ORIGIN) + &direction("UDirection", X) + &direction("VDirection", Y);
    let parameters = arms + &lengths(&[("ArmLengthU", 0.4), ("ArmLengthV", 0.3)]) + parameters;
    let material = tag("PlateMaterial", lengths(&[("Thickness", 0.01)])) + &tag("UnboundedGeometry", plane(Z));
    file(tag("Bracket", tag(&format!("BracketParameters {attributes}"), parameters) + &material))
}

#[test]
fn a_bracket_without_a_contour_is_built_from_its_parameters() {
    let cope = tag("FeatureCope", lengths(&[("CopeRadius", 0.05)]));
    for (parameters, area) in [
        (String::new(), 0.06),
        (lengths(&[("Unose", 0.02), ("Vnose", 0.02)]), 0.12 - 0.38 * 0.28 / 2.0),
        (cope, 0.06 - PI * 0.0025 / 4.0),
        (lengths(&[("FreeEdgeRadius", 0.5)]), 0.06 - 0.125 * (PI / 3.0 - (PI / 3.0).sin())),
    ] {
        assert_near(volume(&last(&bracket("", &parameters))), 0.01 * area, 2e-3);
    }
}

#[test]
fn a_bracket_has_its_flange_along_its_free_edge() {
    let flange = tag("FlangeEdgeReinforcement", lengths(&[("FlangeWidth", 0.07)]));
    let (flanged, faced) = (last(&bracket("", &flange)), last(&bracket("reinforcementType='FacePlate'", &flange)));
    assert_near(volume(&flanged), 0.01 * (0.06 + 0.5 * 0.07), 1e-9);
    assert_bounds(&flanged, [0.0; 3], [0.406, 0.308, 0.07]);
    assert_near(centroid(&faced).z, 0.005, 1e-9);
}
