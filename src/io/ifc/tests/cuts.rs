use super::{Ifc, assert_area, paint};

/// A plate of 400 by 300 by 20 with a box of 200 by 100 cut from it, in a model whose precision is 0.1.
fn plate(by_opening: bool, x: f64, [low, high]: [f64; 2], angle: f64) -> Ifc {
    let mut ifc = Ifc::new();
    ifc.add("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.1,$,$)");
    let mut block = |sides: &str, x: f64, z: f64, height: f64| {
        let ((sin, cos), up) = (angle.sin_cos(), ifc.direction(&[0.0, 0.0, 1.0]));
        let frame = ifc.axes([x * cos + z * sin, 700.0, z * cos - x * sin], [sin, 0.0, cos], [cos, 0.0, -sin]);
        let profile = ifc.add(format!("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{sides})"));
        ifc.add(format!("IFCEXTRUDEDAREASOLID({profile},{frame},{up},{height:?})"))
    };
    let (plate, cutter) = (block("400.,300.", 0.0, 0.0, 20.0), block("200.,100.", x, low, high - low));
    if by_opening {
        let host = ifc.element("IFCPLATE", "Plate", "$", &plate);
        ifc.cut(&host, "$", &cutter);
    } else {
        let left = ifc.add(format!("IFCBOOLEANRESULT(.DIFFERENCE.,{plate},{cutter})"));
        ifc.element("IFCPLATE", "Plate", "$", &left);
    }
    ifc
}

#[test]
fn a_cut_that_stops_within_the_precision_goes_through() {
    // A hole, a notch past the edge, and one that stops short of that too.
    for (x, faces, rim) in [(0.0, 0.1, 2.0), (150.0, 0.105, 1.7), (99.95, 0.1, 1.8)] {
        for (by_opening, angle) in [(false, 0.0), (false, 0.7), (true, 0.0), (true, 0.7)] {
            for heights in [[0.002, 30.0], [0.06, 30.0], [0.04, 19.97]] {
                let area = paint(&[&plate(by_opening, x, heights, angle)]);
                assert!(
                    (area / (2.0 * faces + 0.02 * rim) - 1.0).abs() < 1e-3,
                    "{area}: {x} {by_opening} {angle} {heights:?}"
                );
            }
        }
    }
}

#[test]
fn a_cut_that_stops_further_off_leaves_a_floor() {
    for by_opening in [false, true] {
        assert_area(&plate(by_opening, 0.0, [0.5, 30.0], 0.0).sound(), 0.268 + 0.6 * 0.0195, 1e-4);
    }
}

#[test]
fn a_bounded_half_space_leaves_no_skin() {
    let mut ifc = Ifc::new();
    let (plate, frame) = (ifc.block([1000.0, 200.0, 15.0], [0.0; 3]), ifc.frame([0.0, 0.0, 0.003], 0.0));
    let outline = ifc.polyline(&[[100.0, -200.0], [900.0, -200.0], [900.0, 200.0], [100.0, 200.0], [100.0, -200.0]]);
    let plane = ifc.add(format!("IFCPLANE({frame})"));
    let space = ifc.add(format!("IFCPOLYGONALBOUNDEDHALFSPACE({plane},.F.,{frame},{outline})"));
    let left = ifc.add(format!("IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{plate},{space})"));
    ifc.element("IFCPLATE", "Plate", "$", &left);
    assert_area(&ifc.sound(), 0.264, 1e-4);
}

#[test]
fn a_foil_is_no_skin() {
    let mut ifc = Ifc::new();
    ifc.add("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.,$,$)");
    let (foil, hole) = (ifc.block([1000.0, 1000.0, 0.08], [0.0; 3]), ifc.block([500.0, 500.0, 9.0], [0.0, 0.0, -4.0]));
    let host = ifc.element("IFCPLATE", "Foil", "$", &foil);
    ifc.cut(&host, "$", &hole);
    assert_area(&ifc.sound(), 1.5, 1e-3);
}
