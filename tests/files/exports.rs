use std::path::Path;

use arest::{
    Coating, Error, Export, Facing, Grid, LoadOptions, Method, Object, Query, ReportFormat, ReportOptions, Solid,
};

use crate::computed;
use crate::support::{CUBE, Folder, SLAB, assert_near, obj};

/// A file's triangles as they are, in a grid of metres with z up.
fn read_back(path: &Path) -> Grid {
    let mut grid = Grid::new();
    grid.load(path, &crate::options(|options| options.skin = arest::Skin::OneSided)).unwrap();
    grid.compute().unwrap();
    grid
}

#[track_caller]
fn assert_groups(path: &Path, expected: &[(&str, f64)]) {
    let grid = read_back(path);
    assert_eq!(grid.objects().len(), expected.len());
    for ((id, object), &(name, area)) in grid.objects().zip(expected) {
        assert_eq!(object.name(), name);
        assert_near(grid.area(Query::gross().object(id)).unwrap(), area);
    }
}

#[test]
fn every_format_reads_back_with_the_same_area() {
    let (folder, mut grid) = (Folder::new("formats"), computed(&[("negative slab", SLAB.1, SLAB.2), CUBE]));
    grid.set_method(Method::Exact);
    grid.set_resolution([20; 3]).unwrap();
    grid.compute().unwrap();
    let union = (Export::Solid(Solid::Union), grid.solid_area(Solid::Union).unwrap());
    for extension in ["obj", "STL", "ply", "glb"] {
        for (what, area) in [(Export::Model, 36.0), (Export::Paint, 5.0), (Export::Hidden, 1.0), union] {
            let path = folder.0.join("out").with_extension(extension);
            grid.export(&path, what).unwrap();
            assert_near(read_back(&path).area(Query::gross()).unwrap(), area);
        }
    }
    grid.export(folder.0.join("model.obj"), Export::Model).unwrap();
    assert_groups(&folder.0.join("model.obj"), &[("painted", 5.0), ("hidden", 1.0), ("negative", 30.0)]);
}

#[test]
fn zones_and_coatings_are_named_groups() {
    let (folder, mut grid) = (Folder::new("groups"), computed(&[CUBE]));
    let low = grid.add(Object::band_zone(-1.0, 0.25).unwrap().with_name("low")).unwrap();
    grid.add(Object::band_zone(0.5, 2.0).unwrap()).unwrap();
    let epoxy = grid.add_coating(Coating::new("epoxy", [])).unwrap();
    grid.set_coating(low, epoxy).unwrap();
    grid.compute().unwrap();
    let path = folder.0.join("out.obj");
    grid.export(&path, Export::ByZone).unwrap();
    assert_groups(&path, &[("no zone", 1.0), ("low", 2.0), ("zone 3", 3.0)]);
    grid.export(&path, Export::ByCoating).unwrap();
    assert_groups(&path, &[("no coating", 4.0), ("epoxy", 2.0)]);
}

#[test]
fn what_is_out_of_reach_is_a_group_of_its_own() {
    let floor = ("negative floor", [-9.0, -9.0, -1.0], [9.0, 9.0, -0.05]);
    let (folder, mut grid) = (Folder::new("reach"), computed(&[CUBE, floor]));
    grid.set_clearance(Some(0.11)).and_then(|()| grid.compute()).unwrap();
    let path = folder.0.join("out.obj");
    grid.export(&path, Export::ByReach).unwrap();
    assert_groups(&path, &[("within reach", 5.0), ("out of reach", 1.0)]);
    grid.export(&path, Export::OutOfReach).unwrap();
    assert_groups(&path, &[("out of reach", 1.0)]);
}

#[test]
fn a_glb_is_in_metres_with_the_models_up_as_its_y() {
    let (folder, mut grid) = (Folder::new("glb"), computed(&[("plate", [0.0; 3], [100.0, 2000.0, 3000.0])]));
    grid.set_unit(0.001).unwrap();
    grid.set_up([1.0, 0.0, 0.0]).unwrap();
    grid.compute().unwrap();
    grid.export(folder.0.join("out.glb"), Export::Paint).unwrap();
    assert_near(read_back(&folder.0.join("out.glb")).area(Query::paint().facing(Facing::Up)).unwrap(), 6.0);
}

#[test]
fn no_output_replaces_an_input() {
    let (folder, mut grid) = (Folder::new("inputs"), Grid::new());
    let [mesh, picture] = ["in.obj", "in.png"].map(|name| folder.write(name, obj(&[CUBE])));
    for path in [&mesh, &picture] {
        grid.load(path, &LoadOptions::default()).unwrap();
    }
    grid.compute().unwrap();
    let mut csv = ReportOptions::default();
    csv.format = Some(ReportFormat::Csv);
    let outcomes = [
        grid.export(folder.0.join("./in.obj"), Export::Model),
        grid.write_report(&mesh, &csv),
        grid.write_picture(&picture, &Default::default()),
    ];
    assert!(
        outcomes.iter().all(|outcome| matches!(outcome, Err(Error::InvalidArgument(why)) if why.contains("input")))
    );
    assert_eq!([folder.read("in.obj"), folder.read("in.png")], [obj(&[CUBE]), obj(&[CUBE])]);
}
