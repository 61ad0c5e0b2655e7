use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::io::{Cursor, Write};

use glam::DVec3;

use super::{Ifc, assert_area, bounds, list};
use crate::io::testing::{names, read, read_within, triangles};

/// A place on a national grid, where single precision has steps of half a metre.
const SURVEY: [f64; 3] = [512_345_678.9, 6_712_345_678.1, 20_000.0];

#[test]
fn each_schema_is_read_in_metres() {
    let mut ifc = Ifc::new();
    ifc.cube("IFCBEAM", "Cube");
    for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let model = read(ifc.text().replace("IFC4", schema));
        assert_area(&model, 6.0, 1e-6);
        assert_eq!(model.unit, Some(1.0));
    }
}

#[test]
fn a_unit_may_be_converted_from_another() {
    let mut ifc = Ifc::new();
    ifc.cube("IFCBEAM", "Cube");
    let metre = ifc.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)");
    let factor = ifc.add(format!("IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.0254),{metre})"));
    ifc.0[0] = format!("IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',{factor})");
    assert_area(&ifc.sound(), 6.0 * 25.4 * 25.4, 1e-6);
}

#[test]
fn a_zipped_file_is_read() {
    let (mut ifc, mut zip) = (Ifc::new(), zip::ZipWriter::new(Cursor::new(Vec::new())));
    ifc.cube("IFCBEAM", "Cube");
    zip.start_file("model.ifc", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(ifc.text().as_bytes()).unwrap();
    assert_area(&read(zip.finish().unwrap().into_inner()), 6.0, 1e-6);
}

#[test]
fn openings_are_cut_to_their_own_depth() {
    // A hole, a recess, a notch at the edge and a sealed cavity, in a plate of 4 by 2 by 0.2.
    let cases = [
        ([0.0, 0.0, -100.0], 400.0, -2.0 + 0.8),
        ([0.0, 0.0, 150.0], 50.0, 0.2),
        ([2000.0, 0.0, 0.0], 200.0, -1.0 + 0.2),
        ([0.0, 0.0, 50.0], 100.0, 2.4),
    ];
    for (class, (at, depth, change)) in ["IFCPLATE", "IFCWALL"].into_iter().flat_map(|c| cases.map(|case| (c, case))) {
        let mut ifc = Ifc::new();
        let (place, plate) = (ifc.place("$", SURVEY, 0.4), ifc.block([4000.0, 2000.0, 200.0], [0.0; 3]));
        let host = ifc.element(class, "Plate", &place, &plate);
        let (place, hole) = (ifc.place(&place, at, FRAC_PI_2), ifc.block([1000.0, 1000.0, depth], [0.0; 3]));
        ifc.cut(&host, &place, &hole);
        let model = ifc.sound();
        assert_eq!(names(&model), ["Plate"]);
        assert_area(&model, 18.4 + change, 1e-4);
    }
}

#[test]
fn an_opening_in_a_whole_cuts_its_parts() {
    let mut ifc = Ifc::new();
    let (wall, layer) = (ifc.add("IFCWALL('w',$,'Wall',$,$,$,$,$,$)"), ifc.cube("IFCBUILDINGELEMENTPART", "Layer"));
    ifc.relate("IFCRELAGGREGATES", &wall, &format!("({layer})"));
    let hole = ifc.block([500.0, 500.0, 1000.0], [0.0; 3]);
    ifc.cut(&wall, "$", &hole);
    assert_area(&ifc.sound(), 7.5, 1e-4);
}

#[test]
fn an_opening_that_is_only_a_reference_is_not_cut_again() {
    let mut ifc = Ifc::new();
    let (host, hole) = (ifc.cube("IFCWALL", "Wall"), ifc.block([500.0, 500.0, 1000.0], [0.0; 3]));
    let reference = ifc.representation("Reference", "SweptSolid", &hole);
    let opening = ifc.product("IFCOPENINGELEMENT", "Hole", "$", &reference);
    ifc.relate("IFCRELVOIDSELEMENT", &host, &opening);
    assert_area(&ifc.sound(), 6.0, 1e-6);
}

/// Writes a placement and an item.
type Way<'a> = &'a dyn Fn(&mut Ifc) -> (String, String);

/// A plate of 1 by 1 by 0.01 at [`SURVEY`], with the large numbers at each level that can hold them.
fn far_plates() -> Vec<(Ifc, String)> {
    let ([x, y, z], size) = (SURVEY, [1000.0, 1000.0, 10.0]);
    let corners = [[-500.0, -500.0], [500.0, -500.0], [500.0, 500.0], [-500.0, 500.0]].map(|[u, v]| [x + u, y + v]);
    let ways: [Way; 6] = [
        &|ifc| (ifc.place("$", SURVEY, 0.0), ifc.block(size, [0.0; 3])),
        &|ifc| ("$".into(), ifc.block(size, SURVEY)),
        &|ifc| {
            let points = corners.map(|corner| ifc.point(&corner));
            let outline = ifc.add(format!("IFCPOLYLINE(({},{}))", points.join(","), points[0]));
            ("$".into(), ifc.extrude(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outline})"), [0.0, 0.0, z], 10.0))
        },
        &|ifc| {
            let points = [z, z + 10.0].map(|z| corners.map(|[x, y]| list(&[x, y, z])).join(",")).join(",");
            let points = ifc.add(format!("IFCCARTESIANPOINTLIST3D(({points}))"));
            let faces = ["4,3,2,1", "5,6,7,8", "1,2,6,5", "2,3,7,6", "3,4,8,7", "4,1,5,8"];
            let faces = faces.map(|face| ifc.add(format!("IFCINDEXEDPOLYGONALFACE(({face}))"))).join(",");
            ("$".into(), ifc.add(format!("IFCPOLYGONALFACESET({points},.T.,({faces}),$)")))
        },
        &|ifc| {
            let block = ifc.block(size, [0.0; 3]);
            ("$".into(), ifc.map(&block, SURVEY, 1.0))
        },
        &|ifc| {
            let block = ifc.block(size, SURVEY);
            ("$".into(), ifc.map(&block, [0.0; 3], 1.0))
        },
    ];
    let plate = |way: Way| {
        let mut ifc = Ifc::new();
        let (place, item) = way(&mut ifc);
        let element = ifc.element("IFCPLATE", "Plate", &place, &item);
        (ifc, element)
    };
    ways.map(plate).into()
}

#[test]
fn survey_coordinates_lose_nothing() {
    for (mut ifc, plate) in far_plates() {
        let model = ifc.sound();
        let ([low, high], middle) = (bounds(&model.objects[0]), DVec3::from(SURVEY) / 1000.0);
        assert!(low.abs_diff_eq(middle - DVec3::new(0.5, 0.5, 0.0), 4e-6), "{low}");
        assert!(high.abs_diff_eq(middle + DVec3::new(0.5, 0.5, 0.01), 4e-6), "{high}");
        assert!((1e-8..4e-6).contains(&model.objects[0].rounding));

        let hole = ifc.block([500.0, 500.0, 10.0], SURVEY);
        ifc.cut(&plate, "$", &hole);
        assert_area(&ifc.sound(), 2.04 - 0.5 + 0.02, 1e-4);
    }
}

#[test]
fn a_far_body_in_a_turned_placement_stands_where_it_should() {
    let mut ifc = Ifc::new();
    let (place, block) = (ifc.place("$", [0.0; 3], FRAC_PI_2), ifc.block([1000.0; 3], [5e9, 0.0, 0.0]));
    ifc.element("IFCSLAB", "Slab", &place, &block);
    assert!(bounds(&ifc.sound().objects[0])[0].abs_diff_eq(DVec3::new(-0.5, 5e6 - 0.5, 0.0), 1e-6));
}

#[test]
fn a_body_that_is_both_near_and_far_is_built_as_given() {
    let mut ifc = Ifc::new();
    let blocks = [0.0, 300_000.0].map(|x| ifc.block([1000.0; 3], [x, 0.0, 0.0])).join(",");
    ifc.element("IFCRAILING", "Posts", "$", &blocks);
    let model = ifc.sound();
    assert!((bounds(&model.objects[0])[1].x - 300.5).abs() < 1e-4);
    assert_eq!(model.objects[0].rounding, 256.0 * f64::from(f32::EPSILON));
}

#[test]
fn bodies_that_are_alike_share_a_mesh() {
    let mut ifc = Ifc::new();
    for (x, scale) in [(0.0, 2.0), (5000.0, 2.0), (9000.0, 3.0)] {
        let (place, block) = (ifc.place("$", [x, 0.0, 0.0], x), ifc.block([1000.0; 3], [0.0; 3]));
        let item = ifc.map(&block, [0.0; 3], scale);
        ifc.element("IFCCOLUMN", "Post", &place, &item);
    }
    let model = ifc.sound();
    assert_area(&model, 6.0 * (4.0 + 4.0 + 9.0), 1e-6);
    assert_eq!(model.objects[0].mesh().identity(), model.objects[1].mesh().identity());
    let on_three = read_within(ifc.text(), 3, usize::MAX).unwrap();
    assert!(model.objects.iter().map(triangles).eq(on_three.objects.iter().map(triangles)));
}

#[test]
fn only_the_body_is_built() {
    let mut ifc = Ifc::new();
    let kinds = [("Clearance", 3000.0), ("Body", 1000.0), ("Reference", 2000.0)];
    let all = kinds.map(|(identifier, size)| {
        let block = ifc.block([size; 3], [0.0; 3]);
        ifc.representation(identifier, "SweptSolid", &block)
    });
    ifc.product("IFCPUMP", "Pump", "$", &all.join(","));
    ifc.cube("IFCVIRTUALELEMENT", "Boundary");
    ifc.cube("IFCANNOTATION", "Arrow");
    assert_area(&ifc.sound(), 6.0, 1e-6);
}

#[test]
fn round_outlines_stay_round() {
    for radius in [25.0, 300.0] {
        let mut ifc = Ifc::new();
        let points: Vec<_> = (0..=72).map(|step| f64::from(step % 72) * TAU / 72.0).collect();
        let points: Vec<_> =
            points.iter().map(|angle| ifc.point(&[radius * angle.cos(), radius * angle.sin()])).collect();
        let centre = ifc.point(&[0.0; 2]);
        let frame = ifc.add(format!("IFCAXIS2PLACEMENT2D({centre},$)"));
        for curve in [format!("IFCCIRCLE({frame},{radius:?})"), format!("IFCPOLYLINE(({}))", points.join(","))] {
            let curve = ifc.add(curve);
            let bar = ifc.extrude(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"), [0.0; 3], 10_000.0);
            ifc.element("IFCMEMBER", "Bar", "$", &bar);
        }
        let radius = radius / 1000.0;
        assert_area(&ifc.sound(), 2.0 * (TAU * radius * 10.0 + 2.0 * PI * radius * radius), 1.5e-3);
    }
}

#[test]
fn cylinders_cones_and_ellipses_are_built() {
    for (class, area) in [("IFCRIGHTCIRCULARCYLINDER", 42.0 * PI), ("IFCRIGHTCIRCULARCONE", 24.0 * PI)] {
        let mut ifc = Ifc::new();
        let frame = ifc.frame([0.0, 0.0, 1000.0], 0.0);
        let primitive = ifc.add(format!("{class}({frame},4000.,3000.)"));
        let solid = ifc.add(format!("IFCCSGSOLID({primitive})"));
        ifc.element("IFCTANK", "Tank", "$", &solid);
        let model = ifc.sound();
        assert_area(&model, area, 4e-3);
        assert!(bounds(&model.objects[0])[1].abs_diff_eq(DVec3::new(3.0, 3.0, 5.0), 1e-6));
    }
    let mut ifc = Ifc::new();
    let duct = ifc.extrude("IFCELLIPSEPROFILEDEF(.AREA.,$,$,200.,100.)", [0.0; 3], 10_000.0);
    ifc.element("IFCDUCTSEGMENT", "Duct", "$", &duct);
    // Ramanujan's formula for the girth.
    assert_area(&ifc.sound(), PI * (0.9 - 0.35f64.sqrt()) * 10.0 + 0.04 * PI, 2e-3);
}

#[test]
fn an_opening_does_not_cut_what_is_only_nested() {
    let mut ifc = Ifc::new();
    let (wall, bar) = (ifc.cube("IFCWALL", "Wall"), ifc.block([100.0, 100.0, 2000.0], [0.0; 3]));
    let (bar, hole) = (ifc.element("IFCMEMBER", "Bar", "$", &bar), ifc.block([500.0, 500.0, 1000.0], [0.0; 3]));
    ifc.relate("IFCRELNESTS", &wall, &format!("({bar})"));
    ifc.cut(&wall, "$", &hole);
    assert_area(&ifc.sound(), 7.5 + 0.82, 1e-4);
}

#[test]
fn provisions_and_terrain_are_not_read() {
    let mut ifc = Ifc::new();
    let kinds = [
        ("IFCBUILDINGELEMENTPROXY", "Block", "$", ".ELEMENT."),
        ("IFCBUILDINGELEMENTPROXY", "Void", "$", ".PROVISIONFORVOID."),
        ("IFCBUILDINGELEMENTPROXY", "Room", "$", ".PROVISIONFORSPACE."),
        ("IFCBUILDINGELEMENTPROXY", "Old void", "'ProvisionForVoid'", "$"),
        ("IFCGEOGRAPHICELEMENT", "Ground", "$", ".TERRAIN."),
        ("IFCGEOGRAPHICELEMENT", "Mast", "$", ".USERDEFINED."),
    ];
    for (class, name, object_type, predefined) in kinds {
        ifc.cube(class, name);
        let record = ifc.0.last_mut().unwrap();
        *record =
            record.replace("',$,$,$,", &format!("',$,{object_type},$,")).replace(",$)", &format!(",{predefined})"));
    }
    let typed = format!("({})", ifc.cube("IFCBUILDINGELEMENTPROXY", "Void by its type"));
    let kind = ifc.add("IFCBUILDINGELEMENTPROXYTYPE('t',$,'Void',$,$,$,$,$,$,.PROVISIONFORVOID.)");
    ifc.relate("IFCRELDEFINESBYTYPE", &typed, &kind);
    assert_eq!(names(&ifc.sound()), ["Block", "Mast"]);
}

#[test]
fn lower_case_and_a_comment_before_the_header_are_read() {
    let mut ifc = Ifc::new();
    ifc.cube("IFCBEAM", "Beam .a.");
    let model = read(format!("/* It's from a script. */\n{}", ifc.text().to_lowercase()));
    assert_area(&model, 6.0, 1e-6);
    assert_eq!((names(&model), model.warnings.len()), (vec!["beam .a."], 0));
}

#[test]
fn the_fuzzers_seeds_are_sound() {
    for seed in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds/ifc")).into_iter().flatten() {
        let records = std::fs::read_to_string(seed.unwrap().path()).unwrap();
        let model = read(format!("ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n{records}ENDSEC;"));
        assert_eq!([model.warnings, model.skipped].concat(), [""; 0]);
    }
}
