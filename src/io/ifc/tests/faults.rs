use super::{Ifc, MILLIMETRE, assert_area, assert_says, member};
use crate::error::Error;
use crate::io::testing::{assert_refused, names, read, read_within};
use crate::io::{Model, ReadOptions, read_memory};
use crate::work::{Monitor, Task, Workers};

/// A sound cube, and an element named Odd with these items.
fn beside_a_cube(items: impl FnOnce(&mut Ifc) -> String) -> Model {
    let mut ifc = Ifc::new();
    ifc.cube("IFCBEAM", "Sound");
    let items = items(&mut ifc);
    ifc.element("IFCPLATE", "Odd", "$", &items);
    read(ifc.text())
}

#[track_caller]
fn assert_unbuilt(why: &str, items: impl FnOnce(&mut Ifc) -> String) {
    let model = beside_a_cube(items);
    assert_eq!((names(&model), model.skipped.len()), (vec!["Sound"], 1));
    assert_says(&model.skipped, &["Odd (IfcPlate #", why]);
}

/// Maps that each hold the one before ten times.
fn tower(ifc: &mut Ifc, levels: usize) -> String {
    let block = ifc.block([1000.0; 3], [0.0; 3]);
    (0..levels).fold(block, |item, _| ifc.map(&[&*item; 10].join(","), [0.0; 3], 1.0))
}

#[test]
fn what_cannot_be_built_is_named() {
    assert_unbuilt("#999, which is not in the file", |ifc| ifc.add("IFCFACETEDBREP(#999)"));
    assert_unbuilt("damaged", |ifc| ifc.add("IFCCARTESIANPOINT((1,5,2,5,0,0))"));
    assert_unbuilt("ring", |ifc| ifc.add(format!("IFCBOOLEANRESULT(.UNION.,#{0},#{0})", ifc.0.len() + 1)));
    assert_unbuilt("not supported", |ifc| ifc.add("IFCSECTIONEDSPINE($,(),())"));
    assert_unbuilt("limit", |ifc| tower(ifc, 20));
    assert_unbuilt("IfcMappedItem", |ifc| (0..40).fold(tower(ifc, 0), |item, _| ifc.map(&item, [0.0; 3], 1.0)));
    assert_unbuilt("single precision", |ifc| [0.0, 5e9].map(|x| ifc.block([10.0; 3], [x, 0.0, 0.0])).join(","));
}

#[test]
fn a_missing_piece_is_named_and_the_rest_is_kept() {
    let model = beside_a_cube(|ifc| ifc.add("IFCSECTIONEDSPINE($,(),())") + "," + &ifc.block([2000.0; 3], [0.0; 3]));
    assert_area(&model, 30.0, 1e-6);
    assert_says(&model.skipped, &["a piece of Odd", "IfcSectionedSpine"]);
}

#[test]
fn a_profile_that_cannot_be_built_is_blamed_and_not_its_extrusion() {
    let rail = "IFCCRANERAILFSHAPEPROFILEDEF(.AREA.,$,$,80.,100.,$,30.,40.,50.,20.,10.,$)";
    assert_unbuilt("IfcCraneRailFShapeProfileDef #", |ifc| ifc.extrude(rail, [0.0; 3], 1000.0));
    let model =
        beside_a_cube(|ifc| ifc.extrude("IFCISHAPEPROFILEDEF(.AREA.,$,$,100.,20.,5.,15.,$,$,$)", [0.0; 3], 9.0));
    assert_says(&[model.warnings, model.skipped].concat(), &["IfcIShapeProfileDef #", "do not fit", "Odd"]);
}

#[test]
fn a_record_with_too_many_values_is_named() {
    let plate = "IFCRECTANGLEPROFILEDEF(.AREA.,$,$,400,5,300.)";
    assert_unbuilt("#14, which is damaged", |ifc| ifc.extrude(plate, [0.0; 3], 20.0));
    // One value more than IFC 2x3 has, and one less than IFC 4.
    let beam = member(|ifc| ifc.extrude("IFCISHAPEPROFILEDEF(.AREA.,$,$,200.,190.,6,5,10.,$)", [0.0; 3], 20.0));
    assert_refused(beam.text().replace("IFC4", "IFC2X3"), &["#4, which is damaged"]);
}

#[test]
fn an_index_out_of_range_is_named() {
    let sets = [
        "IFCTRIANGULATEDFACESET(@,$,$,((1,2,3),(1,2,4)),$)",
        "IFCTRIANGULATEDFACESET(@,$,$,((1,2,3),(0,1,2)),$)",
        "IFCTRIANGULATEDFACESET(@,$,$,((1,2,3),(1,2)),$)",
        "IFCTRIANGULATEDFACESET(@,$,$,((1,2,3)),(1,2,4))",
        "IFCTRIANGULATEDFACESET(@,$,$,((1,2,3)),(1,2))",
        "IFCPOLYGONALFACESET(@,$,(%),$)",
    ];
    for set in sets {
        assert_unbuilt("#16, in which a face has an index out of range", |ifc| {
            let points = ifc.add("IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(9.,0.,0.),(0.,9.,0.)))");
            let face = ifc.add("IFCINDEXEDPOLYGONALFACE((1,2,3,4))");
            ifc.add(set.replace('@', &points).replace('%', &face))
        });
    }
}

#[test]
fn a_deleted_element_or_property_is_named() {
    let mut ifc = Ifc::new();
    let beam = ifc.cube("IFCBEAM", "Cube");
    let set = ifc.add("IFCPROPERTYSET('s',$,'Paint',$,(#99))");
    ifc.relate("IFCRELDEFINESBYPROPERTIES", &format!("({beam})"), &set);
    assert_says(&read(ifc.text()).warnings, &["missing: 1, such as #99"]);
    ifc.relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", &format!("({beam},#77)"), "#3");
    assert_says(&read(ifc.text()).warnings, &["missing: 2, such as #77"]);
}

#[test]
fn elements_and_openings_without_a_body_are_named() {
    let mut ifc = Ifc::new();
    let (wall, axis) = (ifc.cube("IFCWALL", "Wall"), ifc.representation("Axis", "Curve3D", "#1"));
    ifc.product("IFCBEAM", "Stick", "$", &axis);
    ifc.add("IFCBEAM('g',$,'Ghost',$,$,$,$,$,$)");
    ifc.cut(&wall, "$", "#999");
    let model = read(ifc.text());
    assert_says(&model.skipped, &["Stick", "no body"]);
    assert_says(&model.warnings, &["Ghost", "no shape"]);
    assert_says(&model.warnings, &["Wall", "opening was not cut"]);
}

#[test]
fn a_damaged_file_is_refused() {
    let mut ifc = Ifc::new();
    ifc.cube("IFCBEAM", "Cube");
    let text = ifc.text();
    assert_refused(&text[..text.rfind("ENDSEC").unwrap()], &["cut short"]);
    assert_refused(text.replace("'Yard'", "'Ya'rd'"), &["line 8", "damaged"]);
    assert_refused(text.replace("#5=", "#4="), &["line 10", "second record"]);
    assert_refused(text.replace(MILLIMETRE, "IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'ell',#99)"), &["units"]);
    assert_says(&read(text.replace("LENGTHUNIT", "AREAUNIT")).warnings, &["metres are assumed"]);
}

#[test]
fn a_ring_of_aggregates_ends() {
    let mut ifc = Ifc::new();
    let beam = ifc.cube("IFCBEAM", "Cube");
    ifc.relate("IFCRELAGGREGATES", &beam, &format!("({beam})"));
    assert_area(&ifc.sound(), 6.0, 1e-6);
}

#[test]
fn the_memory_limit_and_a_cancel_are_kept() {
    let mut ifc = Ifc::new();
    let items = tower(&mut ifc, 4);
    ifc.element("IFCPLATE", "Many", "$", &items);
    assert!(matches!(read_within(ifc.text(), 2, 8 << 20), Err(Error::OutOfMemory(_))));

    let (workers, monitor) = (Workers::start(2), Monitor::default());
    let task = Task::start(&workers, &monitor, usize::MAX, 0);
    monitor.cancel();
    let outcome = read_memory(ifc.text().as_bytes(), "many.ifc", &ReadOptions::default(), &task);
    assert!(matches!(outcome, Err(Error::Cancelled)));
}

#[test]
fn rayons_global_pool_is_not_started() {
    // The crates cut the faces of a large shell in a parallel loop.
    let model = beside_a_cube(|ifc| {
        let face = |step: u32| {
            let corners = [[0.0, 0.0], [1000.0, 0.0], [0.0, 1000.0]].map(|[x, y]| ifc.point(&[x, y, step.into()]));
            let outline = ifc.add(format!("IFCPOLYLOOP(({}))", corners.join(",")));
            let bound = ifc.add(format!("IFCFACEOUTERBOUND({outline},.T.)"));
            ifc.add(format!("IFCFACE(({bound}))"))
        };
        let faces = (0..500).map(face).collect::<Vec<_>>().join(",");
        let shell = ifc.add(format!("IFCCLOSEDSHELL(({faces}))"));
        ifc.add(format!("IFCFACETEDBREP({shell})"))
    });
    assert_area(&model, 256.0, 1e-6);
    assert!(rayon::ThreadPoolBuilder::new().num_threads(1).build_global().is_ok());
}
