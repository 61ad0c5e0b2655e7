//! Units, references, names, weights and compartments.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::curved::bilge;
use super::writing::*;
use super::{assert_bounds, assert_near, built, last, measured, volume};
use crate::Query;
use crate::io::{Purpose, ReadOptions, read_memory};
use crate::work::Task;

#[test]
fn units_are_taken_from_their_roots_their_symbols_or_their_names() {
    for (definition, metres) in [
        ("<RootUnits><EnumeratedRootUnit unit='meter' prefix='m' powerNumerator='1'/></RootUnits>", 0.001),
        ("<UnitSymbol type='m'/><RootUnits><EnumeratedRootUnit unit='foot'/></RootUnits>", 0.3048),
        ("<UnitSymbol type='cm'/>", 0.01),
        ("<UnitName>inch</UnitName>", 0.0254),
    ] {
        let plate = plate(2.0, &rectangle([0.0; 2], [300.0, 200.0]), "");
        let model = file(panel(&plane(Z), &plate, "") + &format!("<Unit xml:id='Um'>{definition}</Unit>"));
        assert_bounds(&last(&model), ORIGIN, [300.0, 200.0, 2.0].map(|length| length * metres));
    }
}

#[test]
fn schema_2_8_spells_points_and_vectors_its_own_way() {
    let spelled = |name, [x, y, z]: Point| tag(name, lengths(&[("X", x), ("Y", y), ("Z", z)]));
    let trace = tag("Line3D", spelled("StartPoint", ORIGIN) + &spelled("EndPoint", X));
    let stance = tag("Inclination", "<WebDirection x='0' y='0' z='1'/><FlangeDirection x='0' y='1' z='0'/>");
    let tee = section("TBar", &[("Height", 0.2), ("Width", 0.1), ("WebThickness", 0.01), ("FlangeThickness", 0.01)]);
    let model = file(tag("Stiffener", trace + &stance + &tag("SectionRef localRef='bar'", "")) + &tee);
    assert_bounds(&last(&model.replace("3.1.0", "2.8.6")), [0.0, -0.045, 0.0], [1.0, 0.055, 0.2]);
}

#[test]
fn references_go_by_guid_too_and_an_id_may_serve_two_kinds() {
    let grid =
        tag("ZRefPlanes", tag("RefPlane id='bar' ocx:GUIDRef='{AB-12}'", lengths(&[("ReferenceLocation", 0.0)])));
    let clockwise = rectangle([4.0, -1.0], [0.0, 1.0]);
    let deck = panel("<GridRef ocx:GUIDRef='ab12'/>", &plate(0.01, &clockwise, ""), &tag("StiffenedBy", stiffener("")));
    assert_bounds(&last(&file(grid + &deck + &flat_bar())), [1.0, 0.0, 0.01], [3.0, 0.01, 0.11]);
}

#[test]
fn parts_have_their_place_and_their_attributes() {
    let properties =
        tag("CustomProperties", "<CustomProperty name='block' value='12'/><CustomProperty name='type' value='x'/>");
    let bar = stiffener(&properties)
        .replace("name='bar'", "id='s1' name='L1' ocx:GUIDRef='{0A}' ocx:functionType='LONGITUDINAL'");
    let view = tag(
        "DesignView",
        tag("OccurrenceGroup name='Block 12'", tag("Occurrence name='panel'", "<StiffenerRef localRef='s1'/>")),
    );
    let model = built(&file(view + &deck(&tag("StiffenedBy", bar)) + &flat_bar()));
    let [plate, bar] = &model.objects[..] else { panic!("{} objects", model.objects.len()) };
    assert_eq!(
        (plate.assembly.names(), bar.assembly.names()),
        (vec!["Hull", "panel"], vec!["Hull", "Block 12", "panel"])
    );
    assert_eq!((plate.attributes.get("thickness"), bar.name.as_str()), (Some("10 mm"), "L1"));
    let attributes: Vec<_> = bar.attributes.iter().map(|(key, text)| format!("{key}={text}")).collect();
    let expected =
        "block=12 function=LONGITUDINAL grade=A36 guid={0A} material=AH36 panel=panel profile=profile type=Stiffener";
    assert_eq!(attributes.join(" "), expected);
}

#[test]
fn a_weight_that_is_a_tenth_off_gives_a_warning_and_changes_nothing() {
    for (stated, warned) in [(15.7, false), (14.4, false), (14.2, true), (17.6, true)] {
        let weight = tag("PhysicalProperties", format!("<DryWeight numericvalue='{stated}' unit='UKg'/>"));
        let model = built(&file(stiffener(&weight) + &flat_bar()));
        assert_eq!(model.warnings.concat().ends_with(&format!("\"bar\" (15.7 kg for {stated})")), warned);
        assert_near(volume(&model.objects[0]), 0.002, 1e-9);
    }
}

/// The faces of the space inside a quarter of a cylinder of radius 1, from x = 1 to 2.
fn tank_faces() -> [String; 5] {
    let face = |surface: String, contour: String| {
        tag("CompartmentFace", tag("UnboundedGeometry", surface) + &tag("FaceBoundaryCurve", contour))
    };
    let end = |x| {
        let corners = [[x, 1.0, 0.0], [x, 0.0, 0.0], [x, 0.0, 1.0]];
        face(plane(X), polyline(&corners) + &arc(corners[0], [x, FRAC_1_SQRT_2, FRAC_1_SQRT_2], corners[2]))
    };
    let floor = face(plane(Z), rectangle([1.0, 0.0], [2.0, 1.0]));
    let wall = face(plane(Y), polygon(&[X, [2.0, 0.0, 0.0], [2.0, 0.0, 1.0], [1.0, 0.0, 1.0]]));
    [face(cylinder(1.0), bilge(1.0, [1.0, 2.0])), end(1.0), end(2.0), floor, wall]
}

#[test]
fn a_compartment_is_a_zone_that_holds_the_inner_face_of_a_curved_shell() {
    let tank = tag("Compartment name='tank'", tank_faces().concat());
    let at = |x: f64, angle: f64| [x, angle.cos(), angle.sin()];
    let [aft, fore] = [0.0, 3.0].map(|x| arc(at(x, -0.3), at(x, 0.5), at(x, 2.0)));
    let contour = aft + &fore + &line(at(0.0, -0.3), at(3.0, -0.3)) + &line(at(0.0, 2.0), at(3.0, 2.0));
    for (offset, radius) in [(0.0, 1.0), (-0.01, 0.99)] {
        let model = file(panel(&cylinder(1.0), &plate(0.01, &contour, &lengths(&[("Offset", offset)])), "") + &tank);
        let (zone, grid) = (last(&model), measured(&model));
        assert_eq!((zone.purpose, zone.attributes.get("type")), (Purpose::Space, Some("Compartment")));
        assert_near(volume(&zone), PI / 4.0, 5e-4);
        assert_near(grid.area(Query::paint().zone(grid.objects().last().unwrap().0)).unwrap(), radius * PI / 2.0, 2e-3);
        let without = ReadOptions { spaces: Some(false), ..ReadOptions::default() };
        assert_eq!(read_memory(model.as_bytes(), "", &without, &Task::unwatched()).unwrap().objects.len(), 1);
    }
}

#[test]
fn a_compartment_that_is_open_is_left_out_with_a_warning() {
    let model = built(&file(deck("") + &tag("Compartment name='tank'", tank_faces()[..4].concat())));
    assert_eq!(model.objects.len(), 1);
    assert!(model.warnings[0].ends_with("its faces do not close: \"tank\""), "{:?}", model.warnings);
}
