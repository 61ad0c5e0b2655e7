use arest::{Error, Grid, LoadOptions, ObjectId, Query, Role, Skin, WarningKind};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;

use crate::options;
use crate::support::{CUBE, SLAB, assert_near, obj};

fn load(grid: &mut Grid, text: &str, options: &LoadOptions) -> arest::Result<Vec<ObjectId>> {
    grid.load_bytes(text.as_bytes(), "model.obj", options)
}

fn names(grid: &Grid) -> Vec<&str> {
    grid.objects().map(|(_, object)| object.name()).collect()
}

/// Two nodes of one mesh, which is two separate triangles of 0.5 m² that face glTF's up.
fn gltf() -> String {
    let corners = [0.0f32, 5.0].map(|x| [[x, 2.0, 0.0], [x, 2.0, 1.0], [x + 1.0, 2.0, 0.0]]);
    let bytes: Vec<u8> = corners.as_flattened().as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    let uri = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(bytes));
    let document = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [{"name": "port", "mesh": 0}, {"name": "starboard", "mesh": 0, "translation": [0, 0, 3]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 72}],
        "buffers": [{"byteLength": 72, "uri": uri}],
    });
    document.to_string()
}

#[test]
fn files_of_different_units_meet_in_the_grids() {
    let mut grid = Grid::new();
    grid.set_unit(0.01).unwrap();
    let slab = load(&mut grid, &obj(&[SLAB]), &options(|o| o.unit = Some(1.0))).unwrap();
    let others = obj(&[("cube", [0.0; 3], [1000.0; 3]), ("far", [5000.0; 3], [6000.0; 3])]);
    let others = load(&mut grid, &others, &options(|o| o.unit = Some(0.001))).unwrap();
    load(&mut grid, &obj(&[("own", [900.0; 3], [1000.0; 3])]), &LoadOptions::default()).unwrap();
    assert_eq!((slab, others), (vec![ObjectId(1)], vec![ObjectId(2), ObjectId(3)]));
    grid.compute().unwrap();
    assert_near(grid.area(Query::paint()).unwrap(), (34.0 + 6.0 + 6.0) * 1e4);
}

#[test]
fn a_gltf_is_in_metres_and_stands_up_along_any_axis() {
    for up in [[0.0, 0.0, 1.0], [0.0, 1.0, 0.0], [0.0, -1.0, 0.0], [-1.0, 0.0, 0.0], [0.6, 0.0, 0.8]] {
        let mut grid = Grid::new();
        grid.set_unit(0.001).unwrap();
        grid.set_up(up).unwrap();
        let ids = load(&mut grid, &gltf(), &LoadOptions::default()).unwrap();
        let top = grid.object(ids[0]).unwrap().transform().apply([0.0, 2.0, 0.0]);
        (0..3).for_each(|axis| assert_near(top[axis], 2000.0 * up[axis]));
        grid.compute().unwrap();
        assert_near(grid.area(Query::paint().facing(arest::Facing::Up)).unwrap(), 2e6);
    }
}

#[test]
fn patterns_choose_roles_and_skins_and_warn_until_they_match() {
    let mut grid = Grid::new();
    let chosen = options(|o| {
        (o.negative, o.one_sided, o.two_sided) =
            (vec!["SL?B".into(), "pump*".into()], vec!["c*".into()], vec!["*be".into()]);
    });
    let unmatched = |grid: &mut Grid| {
        grid.compute().unwrap();
        grid.warnings().unwrap().into_iter().filter(|warning| warning.kind == WarningKind::File).collect::<Vec<_>>()
    };
    load(&mut grid, &obj(&[SLAB, CUBE, ("cover", [3.0; 3], [4.0; 3])]), &chosen).unwrap();
    let taken: Vec<_> = grid.objects().map(|(_, object)| (object.role(), object.skin())).collect();
    assert_eq!(
        taken,
        [(Role::Negative, Skin::Solid), (Role::Positive, Skin::TwoSided), (Role::Positive, Skin::OneSided)]
    );
    assert!(matches!(&unmatched(&mut grid)[..], [warning] if warning.message.contains("pump*")));
    load(&mut grid, &obj(&[("Pump 1", [6.0; 3], [7.0; 3])]), &chosen).unwrap();
    assert_eq!(unmatched(&mut grid), []);
}

#[test]
fn splitting_keeps_cavities_repeats_and_areas() {
    let (tank, void) = (("", [4.0; 3], [7.0; 3]), ("", [6.0; 3], [5.0; 3]));
    // The cube is there twice, and a triangle without area follows it.
    let text = obj(&[("all", SLAB.1, SLAB.2), ("", CUBE.1, CUBE.2), tank, void, ("", CUBE.1, CUBE.2)]) + "f -1 -2 -2\n";
    let mut grid = Grid::new();
    let ids = load(&mut grid, &text, &options(|o| o.split = true)).unwrap();
    assert_eq!(names(&grid), ["all (part 1)", "all (part 2)", "all (part 3)"]);
    assert_eq!(grid.objects_named("ALL").collect::<Vec<_>>(), ids);
    grid.compute().unwrap();
    for (id, (gross, paint)) in ids.into_iter().zip([(30.0, 29.0), (12.0, 5.0), (60.0, 60.0)]) {
        assert_near(grid.area(Query::gross().object(id)).unwrap(), gross);
        assert_near(grid.area(Query::paint().object(id)).unwrap(), paint);
    }
    let count = |grid: &Grid| grid.objects().map(|(_, o)| o.as_mesh().unwrap().triangles().len()).sum::<usize>();
    let mut whole = Grid::new();
    load(&mut whole, &text, &LoadOptions::default()).unwrap();
    assert_eq!(count(&grid), count(&whole));
}

#[test]
fn the_parts_of_instances_are_instances() {
    let mut grid = Grid::new();
    load(&mut grid, &gltf(), &options(|o| o.split = true)).unwrap();
    assert_eq!(names(&grid), ["port (part 1)", "port (part 2)", "starboard (part 1)", "starboard (part 2)"]);
    let stores: Vec<_> = grid.objects().map(|(_, object)| object.as_mesh().unwrap().vertices().as_ptr()).collect();
    assert!(stores[..2] == stores[2..] && stores[0] != stores[1]);
}

#[test]
fn a_refused_file_adds_nothing_and_keeps_the_results() {
    let mut grid = crate::computed(&[CUBE]);
    let with_flat = obj(&[SLAB]) + "o flat\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf -1 -2 -3\n";
    let refusal = load(&mut grid, &with_flat, &options(|o| o.role = Role::Zone)).unwrap_err();
    assert!(matches!(refusal, Error::InvalidGeometry(why) if why.contains("model.obj") && why.contains("flat")));
    assert!(matches!(load(&mut grid, &(obj(&[SLAB]) + "f 1 2 99\n"), &LoadOptions::default()), Err(Error::Format(_))));
    for unit in [0.0, -1.0, f64::NAN] {
        assert!(matches!(
            load(&mut grid, &obj(&[SLAB]), &options(|o| o.unit = Some(unit))),
            Err(Error::InvalidArgument(_))
        ));
    }
    grid.set_memory_limit(200_000);
    assert!(matches!(load(&mut grid, &obj(&[SLAB; 400]), &LoadOptions::default()), Err(Error::OutOfMemory(_))));
    assert_eq!((names(&grid), grid.area(Query::paint())), (vec!["cube"], Ok(6.0)));
    assert_eq!(load(&mut grid, &obj(&[SLAB]), &LoadOptions::default()), Ok(vec![ObjectId(2)]));
}

#[test]
fn a_group_under_an_object_is_set_apart_only_if_a_pattern_asks_for_it() {
    let far = ("cube", [5.0; 3], [6.0; 3]);
    let groups = obj(&[CUBE, SLAB, far, ("rail", [8.0; 3], [9.0; 3])]).replace("o ", "g ");
    let text = format!("o skid\n{groups}o other\n{}", obj(&[("cube", [-9.0; 3], [-8.0; 3])]).replace("o ", "g "));
    let loaded = |change: fn(&mut LoadOptions)| {
        let mut grid = Grid::new();
        load(&mut grid, &text, &options(change)).unwrap();
        grid.compute().unwrap();
        grid
    };
    assert_eq!(names(&loaded(|o| o.separate = vec!["*".into()])), ["skid", "other"]);
    let grid = loaded(|o| (o.negative, o.separate) = (vec!["cube".into()], vec!["rail".into()]));
    assert_eq!(names(&grid), ["skid", "cube", "rail", "cube"]);
    assert_eq!(grid.objects_named("skid").count(), 3);
    assert_near(grid.area(Query::paint()).unwrap(), 29.0 + 6.0);
}

#[test]
fn a_gltf_can_keep_its_axes() {
    let mut grid = Grid::new();
    let ids = load(&mut grid, &gltf(), &options(|o| o.keep_axes = true)).unwrap();
    assert_eq!(grid.object(ids[1]).unwrap().transform().apply([0.0, 2.0, 0.0]), [0.0, 2.0, 3.0]);
}

#[test]
fn a_doubtful_size_is_laid_to_the_unit_that_gave_it() {
    let warning = |text: &str| {
        let mut grid = Grid::new();
        grid.set_unit(0.001).unwrap();
        grid.load_bytes(text.as_bytes(), "hull", &LoadOptions::default()).unwrap();
        grid.compute().unwrap();
        grid.warnings().unwrap().into_iter().find(|warning| warning.kind == WarningKind::Unit).unwrap().message
    };
    assert!(warning(&gltf().replace("[0,0,3]", "[0,0,3000]")).contains("unit of hull as 1 m"));
    assert!(warning(&obj(&[CUBE])).contains("set the unit"));
}
