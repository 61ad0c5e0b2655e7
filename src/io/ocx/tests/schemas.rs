//! What schema 3.2 spells anew, exporters' own conventions, and what no schema has.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::curved::{THICKNESS, ball, bilge, spline};
use super::writing::*;
use super::{assert_bounds, assert_near, assert_warns, built, last, volume};

fn newest(content: String) -> String {
    file(content).replace("3.1.0", "3.2.0")
}

fn contour(curves: String) -> String {
    tag("OuterContour", curves)
}

#[test]
fn unbounded_references_lead_to_surfaces_and_to_grids() {
    let cap = plate(THICKNESS, &circle([0.0, 0.0, 0.6], Z, 0.8), "");
    let dome = panel("<UnboundedSurfaceRef localRef='ball'/>", &cap, "");
    let surface = sphere(1.0).replacen("Sphere3D", "Sphere3D id='ball'", 1);
    assert_near(volume(&last(&newest(dome + &tag("ReferenceSurfaces", surface)))), ball(1.0) * 0.2, 2e-3);

    let level = tag("ZRefPlanes", tag("RefPlane id='z'", lengths(&[("ReferenceLocation", 0.0)])));
    let clockwise = plate(0.01, &rectangle([1.0, 0.0], [0.0, 1.0]), "");
    for (secondary, low) in [(Y, 0.0), ([0.0, -1.0, 0.0], -0.01)] {
        let axes = point("Origin", ORIGIN) + &direction("PrimaryAxis", X) + &direction("SecondaryAxis", secondary);
        let system = tag("CoordinateSystem", tag("LocalCartesian", axes) + &level);
        let item = last(&newest(system + &panel("<UnboundedGridRef localRef='z'/>", &clockwise, "")));
        assert_bounds(&item, [0.0, 0.0, low], [1.0, 1.0, low + 0.01]);
    }
}

#[test]
fn each_outer_contour_is_a_piece_unless_they_only_make_one_together() {
    let built = |surface: String, first: String, second: String| {
        volume(&last(&newest(panel(&surface, &plate(0.01, &first, &contour(second)), ""))))
    };
    assert_near(built(plane(Z), rectangle([0.0; 2], [2.0; 2]), rectangle([4.0, 0.0], [3.0, 1.0])), 0.05, 1e-9);
    assert_near(built(plane(Z), polyline(&[X, ORIGIN, Y]), line(X, Y)), 0.005, 1e-9);
    let tube = PI * (1.01_f64.powi(2) - 1.0);
    assert_near(built(cylinder(1.0), bilge(1.0, [0.0, 1.0]), bilge(1.0, [2.0, 5.0])), tube, 5e-4);
    assert_near(built(cylinder(1.0), circle(ORIGIN, X, 1.0), circle(X, X, 1.0)), tube, 5e-4);
}

#[test]
fn mass_properties_are_checked_at_the_density_of_steel_or_aluminium() {
    let alloy = tag(
        "Aluminium id='alloy' name='Marine' alloyDesignation='5083'",
        "<Density numericvalue='2660' unit='UKgOverm3'/>",
    );
    let model = |material, weights: &[(&str, f64)]| {
        let weights = tag("MassProperties", lengths(weights).replace("Um", "UKg"));
        let plate = plate(0.01, &rectangle([0.0; 2], [1.0; 2]), &weights).replace("steel", material);
        newest(plate).replace(":Material", ":Steel").replace("</ocx:ocxXML>", &format!("{alloy}</ocx:ocxXML>"))
    };
    assert_eq!(last(&model("steel", &[("MouldedDryWeight", 78.5)])).attributes.get("material"), Some("AH36"));
    assert_eq!(last(&model("alloy", &[("MouldedDryWeight", 26.6)])).attributes.get("grade"), Some("5083"));
    last(&model("steel", &[("MouldedDryWeight", 99.0), ("PhysicalDryWeight", 78.5)]));
    assert_warns(&model("alloy", &[("MouldedDryWeight", 78.5), ("PhysicalDryWeight", 0.0)]), "(26.6 kg for 78.5)");
}

#[test]
fn elliptical_holes_are_given_by_their_diameters() {
    for (kind, area) in [("Ellipse", PI / 4.0), ("SuperElliptical", PI / 4.0), ("SuperElliptical exponent='1'", 0.5)] {
        // It would not fit on the deck with its major axis across that.
        let shape = hole_shape(kind, &[("MajorDiameter", 3.0), ("MinorDiameter", 1.0)]);
        let item = last(&newest(deck(&tag("CutBy", hole([2.0, 0.0, 0.0], X, Y))) + &shape));
        assert_near(8.0 - volume(&item) / 0.01, 3.0 * area, 1e-3);
    }
}

#[test]
fn a_plane_needs_no_origin() {
    let planes = [(ORIGIN, Z), (X, [0.6, 0.0, 0.8])]
        .map(|(place, normal)| tag("Plane3D", point("PointOnSurface", place) + &direction("Normal", normal)));
    let corners = [ORIGIN, X, [1.8, 0.0, -0.6], [1.8, 1.0, -0.6], [1.0, 1.0, 0.0], Y];
    // The mitre outside a bend of 36.87° adds a third of the thickness squared.
    let item = last(&newest(panel(&planes.concat(), &plate(0.03, &polygon(&corners), ""), "")));
    assert_near(volume(&item), 0.06 + 0.0003, 1e-9);
}

#[test]
fn a_stated_normal_sets_the_side_of_the_thickness() {
    let section = [(1.0, 0.0, 1.0), (1.0, 1.0, FRAC_1_SQRT_2), (0.0, 1.0, 1.0)];
    let net: Vec<_> = section.iter().flat_map(|&(y, z, weight)| [0.0, 4.0].map(|x| ([x, y, z], weight))).collect();
    for surface in [spline([3, 2], ["0 0 0 1 1 1", "0 0 1 1"], &net), cylinder(1.0)] {
        for way in [1.0, -1.0] {
            let stated = point("PointOnSurface", [1.0, 0.6, 0.8]) + &direction("Normal", [0.0, 0.6 * way, 0.8 * way]);
            let surface = surface.replacen('>', &format!(">{stated}"), 1);
            let item = last(&newest(panel(&surface, &plate(0.01, &bilge(1.0, [0.0, 4.0]), ""), "")));
            assert_near(volume(&item), PI * (0.02 + 0.0001 * way), 5e-4);
        }
    }
}

#[test]
fn a_trace_may_name_what_it_lies_on() {
    let named = stiffener("").replace("</ocx:TraceLine>", "<GridRef localRef='frame'/></ocx:TraceLine>");
    assert_bounds(&last(&newest(named + &flat_bar())), X, [3.0, 0.01, 0.1]);
}

#[test]
fn an_orientation_rule_sets_the_web_and_the_inclination_its_side() {
    for rule in ["Z-plane", "Normal"] {
        let leaning = inclination([2.0, 0.0, 0.0], [0.0, 0.6, -0.8], Y);
        let bar = bar(&format!("Stiffener orientationRule='{rule}'"), &line(X, [3.0, 0.0, 0.0]), [0.0; 2], &leaning);
        assert_bounds(&last(&newest(deck(&tag("StiffenedBy", bar)) + &flat_bar())), [1.0, 0.0, -0.1], [3.0, 0.01, 0.0]);
    }
}

#[test]
fn napa_gives_the_height_of_a_tee_without_its_flange() {
    let sizes = [("Height", 0.25), ("Width", 0.12), ("WebThickness", 0.01), ("FlangeThickness", 0.02)];
    for (system, kind, web) in [("NAPA Steel", "TBar", 0.25), ("NAPA Steel", "LBar", 0.23), ("Other", "TBar", 0.23)] {
        let header = format!("<Header originating_system='{system}'/><ocx:Vessel ");
        let item = last(&file(stiffener("") + &section(kind, &sizes)).replace("<ocx:Vessel ", &header));
        assert_near(volume(&item), 2.0 * (0.01 * web + 0.0024), 1e-9);
    }
}

#[test]
fn what_is_not_understood_names_the_part_that_it_may_shape() {
    let square = |more| plate(0.01, &rectangle([0.0; 2], [1.0; 2]), more);
    let tapered = section("FlatBar", &[("Height", 0.1), ("Width", 0.01), ("Taper", 0.002)]);
    let cap = plate(0.01, &circle([0.0, 0.0, 0.6], Z, 0.8), &point("PointOnSurface", [0.0, 0.0, -1.0]));
    for (content, words) in [
        (square("<Bevel/>"), "\"Bevel\" is not understood, and may change the shape of: \"plate\""),
        (stiffener("") + &tapered, "\"Taper\" is not understood, and may change the shape of: \"bar\""),
        (deck("<Swage/>"), "shape of: \"panel\""),
        (deck("") + "<Casting/>", "\"Casting\""),
        (stiffener("").replacen("name=", "orientationRule='Radial' name=", 1) + &flat_bar(), "orientationRule"),
        (
            panel("<SurfaceRef localRef='lost'/>", &square(""), ""),
            "flat, since its surface is not in the file: \"plate",
        ),
        (panel(&sphere(5.0), &square(""), ""), "flat, since its surface does not lie under all of it: \"plate\""),
        (panel(&sphere(1.0), &cap, ""), "misses its PointOnSurface: \"plate\""),
    ] {
        assert_warns(&newest(content), words);
    }
    let warnings = built(&newest(panel("<Torus3D/>", &square(""), ""))).warnings;
    assert!(warnings[0].ends_with("a Torus3D, which the schema does not have: \"plate\""), "{warnings:?}");
}
