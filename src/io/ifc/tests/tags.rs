use super::Ifc;
use crate::io::testing::{names, read};
use crate::io::{Purpose, ReadOptions, read_memory};
use crate::work::Task;

#[test]
fn the_assembly_runs_from_the_project_through_aggregates() {
    let mut ifc = Ifc::new();
    let (site, deck) = (ifc.add("IFCSITE('s',$,$,$,$,$,$)"), ifc.add("IFCBUILDINGSTOREY('d',$,'Deck 2',$,$,$,$)"));
    let (truss, beam) = (ifc.add("IFCELEMENTASSEMBLY('t',$,'Truss',$,$,$,$)"), ifc.cube("IFCBEAM", "Chord"));
    let post = ifc.cube("IFCCOLUMN", r"St\X2\00FC\X0\tze");
    for (whole, part) in [("#3", &site), (&site, &deck), (&truss, &beam)] {
        ifc.relate("IFCRELAGGREGATES", whole, &format!("({part})"));
    }
    ifc.relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", &format!("({truss},{post})"), &deck);
    let model = ifc.sound();
    assert_eq!(names(&model), ["Chord", "Stütze"]);
    assert_eq!(model.objects[0].assembly.names(), ["Yard", "IfcSite", "Deck 2", "Truss"]);
    assert_eq!(model.objects[1].assembly.names(), ["Yard", "IfcSite", "Deck 2"]);
}

#[test]
fn assemblies_of_one_name_stay_apart_and_carry_their_marks() {
    let mut ifc = Ifc::new();
    for (tag, mark) in [("$", Some("L1")), ("$", Some("L1")), ("'K7'", None), ("$", None)] {
        let assembly = ifc.add(format!("IFCELEMENTASSEMBLY('t',$,'Beam',$,$,$,$,{tag})"));
        let parts = [ifc.cube("IFCBEAM", "Web"), ifc.cube("IFCPLATE", "End")].join(",");
        ifc.relate("IFCRELAGGREGATES", &assembly, &format!("({parts})"));
        if let Some(mark) = mark {
            let mark = ifc.add(format!("IFCPROPERTYSINGLEVALUE('Assembly/Cast unit Mark',$,IFCLABEL('{mark}'),$)"));
            let set = ifc.add(format!("IFCPROPERTYSET('s',$,'Tekla Assembly',$,({mark}))"));
            ifc.relate("IFCRELDEFINESBYPROPERTIES", &format!("({assembly})"), &set);
        }
    }
    let mut grid = crate::Grid::new();
    let load = |grid: &mut crate::Grid| grid.load_bytes(ifc.text().as_bytes(), "a.ifc", &Default::default()).unwrap();
    load(&mut grid);
    let groups = grid.grouped("assembly").unwrap();
    let names: Vec<_> = groups.iter().map(|group| group.name.as_deref().unwrap()).collect();
    assert_eq!(names, ["Beam L1 (no. 1)", "Beam L1 (no. 2)", "Beam K7", "Beam"]);
    assert!(groups.iter().all(|group| group.objects.len() == 2));
    load(&mut grid);
    assert_eq!(grid.grouped("assembly").unwrap().len(), 8);
}

#[test]
fn attributes_come_from_the_element_and_then_from_its_type() {
    let mut ifc = Ifc::new();
    let beam = format!("({})", ifc.cube("IFCBEAM", "B1"));
    let mut set = |values: &[(&str, &str)]| {
        let mut single =
            |(name, value): &(&str, &str)| ifc.add(format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"));
        let properties = values.iter().map(&mut single).collect::<Vec<_>>().join(",");
        ifc.add(format!("IFCPROPERTYSET('s',$,'Paint',$,({properties}))"))
    };
    let usual = set(&[("System", "IFCLABEL('C3')"), ("Coats", "IFCINTEGER(2)")]);
    let own = set(&[("System", "IFCLABEL('C5')"), ("Stripe", "IFCBOOLEAN(.T.)"), ("Blank", "$")]);
    let weight = ifc.add("IFCQUANTITYWEIGHT('Net',$,$,12.5,$)");
    let quantities = ifc.add(format!("IFCELEMENTQUANTITY('q',$,'Base',$,$,({weight}))"));
    let kind = ifc.add(format!("IFCBEAMTYPE('t',$,'Flat bar',$,$,({usual}),$,$,$,.BEAM.)"));
    let layers = ["Steel", "Zinc"].map(|name| {
        let material = ifc.add(format!("IFCMATERIAL('{name}',$,$)"));
        ifc.add(format!("IFCMATERIALLAYER({material},5.,$)"))
    });
    let layers = ifc.add(format!("IFCMATERIALLAYERSET(({}),'Clad')", layers.join(",")));
    ifc.relate("IFCRELDEFINESBYTYPE", &beam, &kind);
    ifc.relate("IFCRELDEFINESBYPROPERTIES", &beam, &own);
    ifc.relate("IFCRELDEFINESBYPROPERTIES", &beam, &quantities);
    ifc.relate("IFCRELASSOCIATESMATERIAL", &format!("({kind})"), &layers);
    let expected = [
        ("Base.Net", "12.5"),
        ("Paint.Coats", "2"),
        ("Paint.Stripe", "true"),
        ("Paint.System", "C5"),
        ("guid", "guid of B1"),
        ("material", "Steel, Zinc"),
        ("predefined_type", "BEAM"),
        ("profile", "FL"),
        ("type", "IfcBeam"),
        ("type_name", "Flat bar"),
    ];
    assert_eq!(ifc.sound().objects[0].attributes.iter().collect::<Vec<_>>(), expected);
}

#[test]
fn a_shape_without_a_profile_takes_the_exporters_name_for_it() {
    let profile = |text: String| read(text).objects[0].attributes.get("profile").map(String::from);
    let mut ifc = Ifc::new();
    let beam = format!("({})", ifc.cube("IFCBEAM", "B1"));
    let unnamed = |ifc: &Ifc| ifc.text().replace("'FL'", "$").replace("'B1',$", "'B1','HEA200'");
    assert_eq!(profile(unnamed(&ifc)), None);
    let header = "HEADER;FILE_NAME('','',(''),(''),'','Tekla Structures 2024','');";
    assert_eq!(profile(unnamed(&ifc).replace("HEADER;", header)).unwrap(), "HEA200");

    let property = ifc.add("IFCPROPERTYSINGLEVALUE('Profile',$,IFCLABEL('IPE300'),$)");
    let set = ifc.add(format!("IFCPROPERTYSET('s',$,'Common',$,({property}))"));
    ifc.relate("IFCRELDEFINESBYPROPERTIES", &beam, &set);
    assert_eq!(profile(unnamed(&ifc)).unwrap(), "IPE300");
    assert_eq!(profile(ifc.text()).unwrap(), "FL");
}

#[test]
fn spaces_are_read_only_when_asked_for() {
    let mut ifc = Ifc::new();
    ifc.cube("IFCWALL", "Wall");
    ifc.cube("IFCSPACE", "Room");
    assert_eq!(names(&ifc.sound()), ["Wall"]);
    let options = ReadOptions { spaces: Some(true), ..ReadOptions::default() };
    let model = read_memory(ifc.text().as_bytes(), "house.ifc", &options, &Task::unwatched()).unwrap();
    assert_eq!(model.objects.iter().map(|item| item.purpose).collect::<Vec<_>>(), [Purpose::Part, Purpose::Space]);
}
