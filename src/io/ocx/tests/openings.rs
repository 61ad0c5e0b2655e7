//! Slots, holes in the webs of bars, and holes in the ship's coordinates.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::curved::bilge;
use super::writing::*;
use super::{assert_near, assert_warns, built, centroid, last, paint, volume};

const FLANGED: [(&str, f64); 4] = [("Height", 0.2), ("Width", 0.1), ("WebThickness", 0.01), ("FlangeThickness", 0.02)];
const DISC: f64 = PI * 0.03 * 0.03;

fn round() -> String {
    hole_shape("ParametricCircle", &[("Diameter", 0.06)])
}

fn holes_at(places: &[Point]) -> String {
    tag("CutBy", places.iter().map(|&place| hole(place, X, Z)).collect::<String>())
}

#[test]
fn a_contour_from_the_catalogue_may_be_in_the_ships_coordinates() {
    let cut = |ring: String| tag("CutBy", hole(ORIGIN, X, Y)) + &tag("Hole2D id='hole'", tag("Contour", ring));
    let wall = |low, high| polygon(&box_face([low, high], 0, 0));
    let opening = cut(wall([5.0, 1.0, 1.0], [5.0, 2.0, 1.6]));
    let bulkhead = panel(&plane(X), &plate(0.01, &wall([5.0, 0.0, 0.0], [5.0, 3.0, 2.0]), ""), &opening);
    assert_near(volume(&built(&file(bulkhead)).objects[0]), 0.054, 1e-9);

    let at = |x: f64, angle: f64| [x, angle.cos(), angle.sin()];
    let [aft, fore] = [1.0, 2.0].map(|x| arc(at(x, 0.3), at(x, 0.8), at(x, 1.3)));
    let window = aft + &fore + &line(at(1.0, 0.3), at(2.0, 0.3)) + &line(at(1.0, 1.3), at(2.0, 1.3));
    let shell = panel(&cylinder(1.0), &plate(0.01, &bilge(1.0, [0.0, 3.0]), ""), &cut(window));
    assert_near(volume(&built(&file(shell)).objects[0]), 0.01 * 1.005 * (1.5 * PI - 1.0), 1e-3);
}

#[test]
fn a_hole_in_a_web_takes_two_discs_of_paint_and_adds_a_bore() {
    let painted = |cuts: &str| paint(&file(deck(&tag("StiffenedBy", stiffener(cuts))) + &flat_bar() + &round()));
    let bore = PI * 0.06 * 0.01;
    assert_near(painted("") - painted(&holes_at(&[[1.5, 0.0, 0.06], [2.5, 0.0, 0.06]])), 4.0 * DISC - 2.0 * bore, 5e-3);
    // A scallop also bares the deck under it.
    assert_near(painted("") - painted(&holes_at(&[[2.0, 0.0, 0.01]])), DISC - bore / 2.0 - 0.0006, 8e-3);
}

#[test]
fn every_web_takes_holes_beside_its_end_cuts_and_on_either_hand() {
    let snipe =
        tag("EndCutEnd1 sniped='true'", lengths(&[("WebNoseHeight", 0.02)]) + &degrees("WebCutBackAngle", 30.0));
    let cope = tag("EndCutEnd2", tag("FeatureCope", lengths(&[("CopeRadius", 0.03)])));
    for kind in ["FlatBar", "BulbFlat", "LBar", "TBar", "IBar", "UBar", "ZBar"] {
        for (flange, ends) in [(Y, String::new()), ([0.0, -1.0, 0.0], snipe.clone() + &cope)] {
            let weigh = |cuts: &str| {
                let more = inclination(X, Z, flange) + &ends + cuts;
                let bar = bar("Stiffener", &line(X, [3.0, 0.0, 0.0]), [0.0; 2], &more);
                volume(&last(&file(bar + &section(kind, &FLANGED) + &round())))
            };
            let web = if kind == "FlatBar" { 0.1 } else { 0.01 };
            assert_near(weigh("") - weigh(&holes_at(&[[1.5, 0.0, 0.1], [2.8, 0.0, 0.08]])), 2.0 * DISC * web, 4e-3);
        }
    }
}

#[test]
fn a_bent_web_takes_holes_too() {
    let (m, trace) = (FRAC_1_SQRT_2, arc(X, [FRAC_1_SQRT_2, FRAC_1_SQRT_2, 0.0], Y));
    let in_its_plane = (inclination(X, X, Z), hole([1.05 * m, 1.05 * m, 0.0], X, Y));
    let out_of_it = (inclination(X, Z, X), hole([m, m, 0.05], [-1.0, 1.0, 0.0], Z));
    for (stance, cut) in [in_its_plane, out_of_it] {
        let weigh = |cuts: String| {
            volume(&last(&file(bar("Stiffener", &trace, [0.0; 2], &(cuts + &stance)) + &flat_bar() + &round())))
        };
        assert_near(weigh(String::new()) - weigh(tag("CutBy", cut)), DISC * 0.01, 5e-3);
    }
}

#[test]
fn a_hole_that_is_not_all_in_a_web_names_its_bar() {
    let (tee, tube) = (section("TBar", &FLANGED), section("Tube", &[("Diameter", 0.2), ("Thickness", 0.01)]));
    for (cuts, section, words) in [
        (holes_at(&[[2.0, 0.0, 0.18]]), &tee, "cut in the web alone: \"bar\""),
        (holes_at(&[[9.0, 0.0, 0.1]]), &tee, "does not pass through the web; it is in: \"bar\""),
        (tag("CutBy", hole([2.0, 0.0, 0.2], X, Y)), &tee, "does not pass through the web"),
        (holes_at(&[[2.0, 0.0, 0.1]]), &tube, "has no flat web"),
    ] {
        assert_warns(&file(stiffener(&cuts) + section + &round()), words);
    }
}

/// A flat bar under the deck, which passes at x = 2 through a web of 1 m by 0.4 m. The web is the last part.
fn slotted(penetration: &str, parameters: String, in_web: &str) -> String {
    let penetration = tag(penetration, point("Point3D", [2.0, 0.0, 0.0]) + &parameters);
    let hanging = inclination(X, [0.0, 0.0, -1.0], Y) + &penetration;
    let bar = bar("Stiffener", &line(X, [3.0, 0.0, 0.0]), [0.0; 2], &hanging);
    let web = plate(0.01, &polygon(&box_face([[2.0, -0.5, -0.4], [2.0, 0.5, 0.0]], 0, 1)), in_web);
    file(deck(&tag("StiffenedBy", bar)) + &flat_bar() + &panel(&plane(X), &web.replace("name=", "id='web' name="), ""))
}

fn slot(attributes: &str, more: &[(&str, f64)]) -> String {
    let sizes = lengths(&[&[("Height", 0.2), ("Width", 0.1)], more].concat());
    tag("PlateRef localRef='web'", "") + &tag(&format!("SlotParameters {attributes}"), sizes)
}

#[test]
fn a_slot_has_the_shape_of_its_parameters() {
    let corner = 0.02 * 0.02 * (1.0 - PI / 4.0);
    let lugged = [("UpperRadius", 0.02), ("LowerRadius", 0.02), ("ConnectionLength", 0.06)];
    for (parameters, area, middle) in [
        (slot("asymmetric='false'", &[]), 0.02, Some(0.005)),
        (slot("", &[("UpperRadius", 0.02)]), 0.02 - 2.0 * corner, Some(0.005)),
        (slot("slotType='Direct'", &[]), 0.02, Some(0.05)),
        (slot("slotType='Slit'", &[]), 0.011, Some(0.005)),
        (slot("", &lugged), 0.02 - 0.02 * 0.06 - 4.0 * corner, None),
        (slot("", &[]).replace("PlateRef", "Description"), 0.02, None),
    ] {
        let web = last(&slotted("Penetration", parameters, ""));
        assert_near(0.4 - volume(&web) / 0.01, area, 1e-3);
        middle.into_iter().for_each(|middle| assert_near(-centroid(&web).y * (0.4 - area) / area, middle, 1e-3));
    }
}

#[test]
fn the_walls_of_a_slot_are_painted_and_the_bar_passes_clear() {
    let (deck, bar, web) = (16.12, 0.402, 2.0 * 0.38 + 0.01 * (0.8 + 1.0 + 0.5) - 0.01 * 0.9);
    assert_near(paint(&slotted("Penetration", slot("", &[]), "")), deck + bar + web, 1e-9);
}

#[test]
fn a_slot_gives_way_to_its_contour_and_may_be_left_out_of_a_weight() {
    let drawn = tag("InnerContour", polygon(&box_face([[2.0, -0.02, -0.15], [2.0, 0.03, 0.0]], 0, 1)));
    assert_near(volume(&last(&slotted("Penetration", slot("", &[]), &tag("PlateCutBy", drawn)))), 0.003925, 1e-9);
    for stated in [31.4, 25.12] {
        let weight = tag("PhysicalProperties", format!("<DryWeight numericvalue='{stated}' unit='UKg'/>"));
        let wide = slot("", &[]).replace("0.1", "0.4");
        assert_near(volume(&last(&slotted("Penetration", wide, &weight))), 0.0032, 1e-9);
    }
}

#[test]
fn a_slot_that_is_not_cut_names_its_bar() {
    for (penetration, parameters, why) in [
        ("Penetration tightness='WaterTight'", slot("", &[]), "it is tight, and names no collar to close it"),
        ("Penetration", slot("", &[]).replace("'web'", "'lost'"), "its PlateRef leads to nothing in the file"),
        ("Penetration", tag("SlotParameters", ""), "the SlotParameters has no Height"),
    ] {
        assert_warns(&slotted(penetration, parameters, ""), &format!("{why}; it is for: \"bar\""));
    }
}
