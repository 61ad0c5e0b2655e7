use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::error::Error;
use crate::io::testing::{area, assert_refused, names, read, read_within, triangles, try_read};

const ROUNDS: usize = 2000;
/// A right triangle with legs of 3 and 4.
const MESH: &str = r#"<mesh><vertices><vertex x="0" y="0" z="0"/><vertex x=" 3.0e+000" y="0" z="0"/>
    <vertex x="0" y="4" z="0"/></vertices><triangles><triangle v1="0" v2="1" v3="2"/></triangles></mesh>"#;
const PRODUCTION: &str =
    r#"xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="p""#;

fn archive(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn model(attributes: &str, resources: &str, items: &str) -> String {
    format!("<model {attributes}>\n<resources>{resources}</resources><build>{items}</build></model>")
}

fn plain(attributes: &str, resources: &str, items: &str) -> Vec<u8> {
    archive(&[("3D/3dmodel.model", &model(attributes, resources, items))])
}

fn object(id: usize, attributes: &str, content: &str) -> String {
    format!(r#"<object id="{id}" {attributes}>{content}</object>"#)
}

fn items(ids: &[usize]) -> String {
    ids.iter().map(|id| format!(r#"<item objectid="{id}"/>"#)).collect()
}

/// Objects 1 to `levels`, each of `width` components of the one before, over the mesh 0.
fn tower(levels: usize, width: usize) -> Vec<u8> {
    let components = |id: usize| format!(r#"<component objectid="{id}"/>"#).repeat(width);
    let level = |id| object(id, "", &format!("<components>{}</components>", components(id - 1)));
    plain("", &(object(0, "", MESH) + &(1..=levels).map(level).collect::<String>()), &items(&[levels]))
}

#[test]
fn the_unit_is_a_millimetre_unless_stated() {
    let unit = |attribute| read(plain(attribute, &object(1, "", MESH), &items(&[1]))).unit;
    assert_eq!([unit(""), unit(r#"unit="inch""#), unit(r#"unit="micron""#)], [Some(1e-3), Some(0.0254), Some(1e-6)]);
    assert_refused(plain(r#"unit="cubit""#, "", ""), &["3dmodel.model", "line 1", "cubit"]);
}

#[test]
fn a_component_is_placed_before_its_item() {
    let components = r#"<components><component objectid="1" transform="2 0 0 0 2 0 0 0 2 10 0 0"/>
        <component objectid="1"/></components>"#;
    let resources =
        [object(1, r#"name="Gusset""#, MESH), object(2, r#"name="Frame""#, components), object(3, "", MESH)];
    let model = read(plain("", &resources.concat(), r#"<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 5"/>"#));
    assert_eq!(triangles(&model.objects[0]), [[[0.0, 10.0, 5.0], [0.0, 16.0, 5.0], [-8.0, 10.0, 5.0]]]);
    assert_eq!((names(&model), area(&model)), (vec!["Gusset"; 2], 30.0));
    assert_eq!(model.objects[1].assembly.names(), ["Frame"]);
    assert_eq!(model.objects[0].mesh().identity(), model.objects[1].mesh().identity());
}

#[test]
fn an_object_that_is_built_twice_is_two_assemblies() {
    let components = r#"<components><component objectid="1"/><component objectid="1"/></components>"#;
    let resources = [object(1, "", MESH), object(2, r#"name="Frame""#, components)];
    let model = read(plain("", &resources.concat(), &items(&[2, 2])));
    let [a, b, c] = [0, 1, 2].map(|index| model.objects[index].assembly.identity());
    assert!(a == b && b != c);
}

#[test]
fn objects_in_other_parts_keep_their_own_ids_and_units() {
    let links = r#"<Relationships><Relationship Target="/t.png" Type="http://x/thumbnail"/>
        <Relationship Target="/3D/root.model" Type="http://x/2013/01/3dmodel"/></Relationships>"#;
    let components = r#"<components><component p:path="/3D/Objects/a%20b.model" objectid="1"/></components>"#;
    let build = r#"<item objectid="1"/><item objectid="1" p:path="/3d/objects/a%20b.model"/>"#;
    let root = model(PRODUCTION, &object(1, "", components), build);
    let other = model(r#"unit="centimeter""#, &object(1, r#"name="Far""#, MESH), &items(&[1, 1, 1]));
    let model = read(archive(&[("_rels/.rels", links), ("3D/root.model", &root), ("3D/Objects/a b.model", &other)]));
    assert_eq!((names(&model), area(&model)), (vec!["Far"; 2], 1200.0));
}

#[test]
fn metadata_is_inherited_and_the_nearest_counts() {
    let metadata = |name, text| format!(r#"<metadata name="{name}">{text}</metadata>"#);
    let group = |name, text| format!("<metadatagroup>{}</metadatagroup>", metadata(name, text));
    let materials = r#"<basematerials id="9"><base name="Zinc"/><base name="Steel"/></basematerials>"#;
    let part = object(1, r#"partnumber="P-1" pid="9" pindex="1" p:UUID="a""#, &(group("x:coat", "primer") + MESH));
    let item = format!(r#"<item objectid="1" p:UUID="b">{}</item>"#, group("x:lot", "7"));
    let head = metadata("Title", "Nuts &amp; bolts") + &metadata("x:coat", "none") + "<resources>";
    let text = model(PRODUCTION, &format!("{materials}{part}"), &item).replace("<resources>", &head);
    let model = read(archive(&[("3D/3dmodel.model", &text)]));
    let pairs: Vec<_> = model.objects[0].attributes.iter().map(|(key, text)| format!("{key}={text}")).collect();
    assert_eq!(pairs, ["Title=Nuts & bolts", "guid=b", "material=Steel", "partnumber=P-1", "x:coat=primer", "x:lot=7"]);
}

#[test]
fn what_cannot_be_built_is_named() {
    let resources = [
        object(1, "", MESH),
        object(2, r#"name="Lattice""#, &MESH.replace("</mesh>", "<b:beamlattice/></mesh>")),
        object(3, r#"name="Cut""#, r#"<b:booleanshape objectid="1"/>"#),
        object(4, r#"name="Torn""#, &MESH.replace(r#"v3="2""#, r#"v3="3""#)),
        object(5, r#"name="Prop" type="support""#, MESH),
        object(6, r#"name="Flat""#, MESH),
    ];
    let build = items(&[1, 2, 3, 4, 5, 7])
        + r#"<item objectid="8" p:path="/lost.model"/><item objectid="6" transform="1 0 0 0 0 0 0 0 1 0 0 0"/>"#;
    let model = read(plain("", &resources.concat(), &build));
    assert_eq!((names(&model), model.skipped.len()), (vec!["object 1"], 6));
    let cases = [("Lattice", "beam"), ("Cut", "Boolean"), ("Torn", "corner"), ("Flat", "singular"), ("8", "lost")];
    for (name, why) in cases {
        assert!(model.skipped.iter().any(|line| line.contains(name) && line.contains(why)), "{name}");
    }
    assert!(model.warnings[0].contains("Prop"));
}

#[test]
fn a_slicers_negative_volumes_give_a_warning() {
    let text = model("", &object(1, "", MESH), &items(&[1]));
    let file = archive(&[("3D/3dmodel.model", &text), ("Metadata/Slic3r_PE_model.config", "NegativeVolume")]);
    assert!(read(file).warnings[0].contains("not cut out"));
}

#[test]
fn faults_are_refused_by_name() {
    let (part, build) = (object(1, "", MESH), items(&[1]));
    assert_refused(plain("", &part.replace(r#"y="4""#, r#"y="4,5""#), &build), &["line 3", "vertex's y", "4,5"]);
    assert_refused(plain("", &part.repeat(2), &build), &["no other object"]);
    assert_refused(plain("", &part, r#"<item objectid="1" transform="1 0 0"/>"#), &["twelve numbers"]);
    assert_refused(plain("", &part, ""), &["no items"]);
    assert_refused(plain(r#"xmlns:v="urn:voxels" requiredextensions="v""#, &part, &build), &["urn:voxels", "required"]);
    assert_refused(archive(&[("other.model", "")]), &["lacks its model"]);
}

#[test]
fn limits_hold() {
    assert_eq!(area(&read(tower(64, 1))), 6.0);
    let ring = plain("", &object(1, "", r#"<components><component objectid="1"/></components>"#), &items(&[1]));
    for (file, words) in [(tower(65, 1), "deeper than 64"), (ring, "themselves"), (tower(60, 10), "4194304 times")] {
        assert!(matches!(try_read(file), Err(Error::Limit(message)) if message.contains(words)), "{words}");
    }
    assert!(matches!(read_within(tower(6, 10), 1, 16 << 20), Err(Error::OutOfMemory(_))));
}

#[test]
fn a_mutated_model_is_refused_or_gives_sound_objects() {
    // Every other piece is an attribute's value.
    let seed: Vec<&str> = include_str!("../../../fuzz/seeds/threemf/assembly").split('"').collect();
    let odd = ["", "0", "1", "2", "3", "-1", "4294967295", "1e300", "nan", "1e12 0 0 0 1e12 0 0 0 1e12 0 0 0"];
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..ROUNDS {
        let mut pieces = seed.clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..seed.len());
            let alike = seed[2 * random.usize(..seed.len() / 2) + at % 2];
            pieces[at] = if at % 2 == 1 && random.bool() { odd[random.usize(..odd.len())] } else { alike };
        }
        let file = archive(&[("3D/3dmodel.model", &pieces.join("\""))]);
        for item in read_within(file, 1, 64 << 20).map_or(Vec::new(), |model| model.objects) {
            assert!(item.transform.validate().is_ok() && !triangles(&item).is_empty(), "round {round}");
            accepted += 1;
        }
    }
    assert!(accepted > ROUNDS / 10);
}
