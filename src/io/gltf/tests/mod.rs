#[cfg(feature = "compressed-gltf")]
mod compressed;
mod meaning;

use base64::Engine;
use serde_json::{Value, json};

use super::container::pack;
use crate::error::{Error, Result};
use crate::io::testing::*;
use crate::io::{Model, ReadOptions, read_file};
use crate::work::Task;

/// The corners of a 2 × 3 rectangle in the order of a strip, each followed by a spare number; then indices.
fn data() -> Vec<u8> {
    let corners = [[0.0, 0.0], [2.0, 0.0], [0.0, 3.0], [2.0, 3.0]].map(|[x, y]| [x, y, 0.0, f32::NAN]);
    let corners = corners.as_flattened().iter().flat_map(|x| x.to_le_bytes());
    corners.chain([0, 1, 2, 2, 1, 3, 0, 1, 3, 2, 0, 0]).collect()
}

/// One rectangle, with the top-level entries of `changes` in place of its own.
fn document(changes: Value) -> Value {
    let mut document = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 4},
            {"bufferView": 1, "componentType": 5121, "type": "SCALAR", "count": 6.0},
            {"bufferView": 1, "byteOffset": 6, "componentType": 5121, "type": "SCALAR", "count": 4},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": 64, "byteStride": 16},
            {"buffer": 0, "byteOffset": 64, "byteLength": 12},
        ],
        "buffers": [{"byteLength": 76}],
    });
    document.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    document
}

fn glb(document: &Value) -> Vec<u8> {
    let mut file = Vec::new();
    pack(&mut file, document.to_string().into_bytes(), &data()).unwrap();
    file
}

fn with(changes: Value) -> Vec<u8> {
    glb(&document(changes))
}

fn with_uri(uri: &str) -> String {
    document(json!({"buffers": [{"byteLength": 76, "uri": uri}]})).to_string()
}

#[test]
fn contained_and_embedded_data_are_read_in_metres_with_y_up() {
    let uri = format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(data()));
    let bare = with(json!({"scenes": [], "nodes": []}));
    for file in [with(json!({})), with(json!({"scenes": []})), bare, with_uri(&uri).into_bytes()] {
        let model = read(file);
        assert_eq!((upward_area(&model), names(&model)), (6.0, vec!["part.1"]));
        assert_eq!((model.unit, model.y_up), (Some(1.0), true));
    }
}

#[test]
fn instances_share_a_mesh_and_keep_their_place_in_double_precision() {
    let model = read(with(json!({"nodes": [
        {"name": "Ship", "translation": [6700000.125, 0, 0], "children": [1, 2, 5]},
        {"name": "Port", "scale": [1, -1, 1], "children": [3]},
        {"name": "Starboard", "rotation": [0, 0, 1, 0], "children": [4]},
        {"name": "Plate", "mesh": 0, "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 10, 0, 1]},
        {"name": "Plate", "mesh": 0},
        {"name": "Keel", "mesh": 0},
    ]})));
    assert_eq!(names(&model), ["Ship/Port/Plate", "Ship/Starboard/Plate", "Keel"]);
    let far_corners: Vec<_> = model.objects.iter().map(|item| item.transform.apply([2.0, 3.0, 0.0])).collect();
    assert_eq!(far_corners, [[6700002.125, -13.0, 0.0], [6699998.125, -3.0, 0.0], [6700002.125, 3.0, 0.0]]);
    assert!(model.objects.iter().all(|item| item.mesh().identity() == model.objects[0].mesh().identity()));
}

#[test]
fn a_list_of_instances_gives_an_object_for_each() {
    let instancing = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}});
    let model = read(with(json!({"nodes": [{"mesh": 0, "scale": [2, 2, 2], "extensions": instancing}]})));
    let origins: Vec<_> = model.objects.iter().map(|item| item.transform.apply([0.0; 3])).collect();
    assert_eq!(origins, [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 6.0, 0.0], [4.0, 6.0, 0.0]]);
}

#[test]
fn strips_and_fans_count_and_lines_do_not() {
    let model = read(with(json!({"meshes": [{"primitives": [
        {"attributes": {"POSITION": 0}, "mode": 5},
        {"attributes": {"POSITION": 0}, "mode": 6, "indices": 2},
        {"attributes": {"POSITION": 0}, "mode": 1},
    ]}]})));
    assert_eq!((area(&model), upward_area(&model), model.objects[0].mesh().vertices().len()), (12.0, 12.0, 4));
}

#[test]
fn sparse_and_quantised_positions_are_decoded() {
    let with_positions = |accessor: Value| {
        let mut document = document(json!({}));
        document["accessors"][0] = accessor;
        read(glb(&document)).objects[0].mesh().vertices().to_vec()
    };
    let places = json!({"bufferView": 1, "byteOffset": 5, "componentType": 5121});
    let sparse = json!({"count": 1, "indices": places, "values": {"bufferView": 0, "byteOffset": 16}});
    let vertices = with_positions(json!({"componentType": 5126, "type": "VEC3", "count": 4, "sparse": sparse}));
    assert_eq!(vertices, [[0.0; 3], [0.0; 3], [0.0; 3], [2.0, 0.0, 0.0]]);
    let bytes = json!({"bufferView": 1, "componentType": 5121, "normalized": true, "type": "VEC3", "count": 4});
    assert_eq!(with_positions(bytes)[1], [2.0 / 255.0, 1.0 / 255.0, 3.0 / 255.0]);
}

#[test]
fn a_flattened_node_keeps_its_area_and_a_vanished_one_is_warned_of() {
    let nodes = json!([{"mesh": 0, "scale": [2, 1, 0], "children": [1]}, {"mesh": 0, "scale": [0, 0, 0]}]);
    let model = read(with(json!({"nodes": nodes})));
    assert_eq!((area(&model), model.objects.len(), model.warnings.len()), (12.0, 1, 1));
    assert_eq!(model.objects[0].transform.validate(), Ok(()));
}

#[test]
fn a_deep_hierarchy_does_not_exhaust_the_stack() {
    let links = (1..=20_000).map(|child| json!({"name": "link", "children": [child], "translation": [1, 0, 0]}));
    let model = read(with(json!({"nodes": links.chain([json!({"mesh": 0})]).collect::<Vec<_>>()})));
    assert_eq!((names(&model), model.objects[0].transform.apply([0.0; 3])), (vec!["link"], [20_000.0, 0.0, 0.0]));
}

#[test]
fn bytes_used_over_and_over_are_summed_before_they_are_decoded() {
    let mut document = document(json!({"bufferViews": [{"buffer": 0, "byteLength": 3 << 20}]}));
    document["accessors"] = json!([{"bufferView": 0, "componentType": 5121, "type": "VEC3", "count": 1 << 20}]);
    document["meshes"][0]["primitives"] = vec![json!({"attributes": {"POSITION": 0}, "mode": 5}); 1000].into();
    let mut file = Vec::new();
    pack(&mut file, document.to_string().into_bytes(), &vec![0; 3 << 20]).unwrap();
    assert!(matches!(try_read(file), Err(Error::Limit(_))));
}

#[test]
fn faults_are_refused_with_their_place() {
    let faults = [
        ("/asset/version", json!("1.0"), "version \"1.0\""),
        ("/asset", json!({"version": "2.1", "minVersion": "2.1"}), "version \"2.1\""),
        ("/nodes/0", json!({"children": [0]}), "nodes[0] has two parents or is its own ancestor"),
        ("/nodes", json!([{"children": [1, 1]}, {"mesh": 0}]), "nodes[1] has two parents"),
        ("/nodes/0/mesh", json!(7), "meshes[7] is used but there are 1"),
        ("/nodes/0/mesh", json!(-1), "line 1 column"),
        ("/nodes/0", json!({"mesh": 0, "rotation": [0, 0, 0, 0]}), "nodes[0] has a transform that is not finite"),
        ("/nodes/0", json!({"mesh": 0, "matrix": vec![1; 16]}), "not affine"),
        ("/accessors/0/count", json!(3), "meshes[0] uses vertex 3 but has 3"),
        ("/accessors/0/count", json!(1e15), "accessors[0] promises"),
        ("/accessors/0/bufferView", Value::Null, "not in the file"),
        ("/accessors/0/type", json!("VEC2"), "accessors[0] has the wrong type"),
        ("/accessors/1/count", json!(5), "whole triangles"),
        ("/bufferViews/0/byteStride", json!(12), "accessors[0]: a coordinate is NaN"),
        ("/bufferViews/1/byteOffset", json!(1e19), "bufferViews[1] reaches past"),
        ("/buffers/0/byteLength", json!(1e12), "buffers[0]: the data are cut short"),
    ];
    for (pointer, value, cause) in faults {
        let mut document = document(json!({}));
        *document.pointer_mut(pointer).unwrap() = value;
        assert_refused(glb(&document), &[cause]);
    }
    assert_refused(with(json!({"extensionsRequired": ["CESIUM_RTC"]})), &["CESIUM_RTC", "without it"]);
    assert_refused(with_uri("plate.bin"), &["plate.bin", "from memory"]);
    assert_refused(with_uri("data:;base64,?"), &["base64"]);
    assert_refused(&with_uri("")[..100], &["cut short", "line 1 column 100"]);
    let file = with(json!({"extensionsRequired": ["KHR_materials_unlit"]}));
    assert!((0..=file.len()).all(|length| try_read(&file[..length]).is_ok() == (length == file.len())));
}

fn read_with_uri(folder: &Folder, uri: &str) -> Result<Model> {
    read_file(&folder.write("model/plate.gltf", with_uri(uri)), &ReadOptions::default(), &Task::unwatched())
}

#[test]
fn buffers_are_loaded_only_from_the_models_folder_or_below() {
    let folder = Folder::new("buffers");
    let (inside, outside) = (folder.write("model/däta 1/plate.bin", data()), folder.write("plate.bin", data()));
    for uri in ["d%C3%A4ta%201/plate.bin", "./däta 1\\plate.bin", "däta 1/../däta 1/plate.bin"] {
        let model = read_with_uri(&folder, uri).unwrap();
        assert_eq!((area(&model), &model.files[1]), (6.0, &inside.canonicalize().unwrap()));
    }
    let mut escapes = vec!["../plate.bin", "%2e%2e%2fplate.bin", "..\\plate.bin", "../missing.bin", "file:plate.bin"];
    escapes.push(outside.to_str().unwrap());
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&folder.0, folder.0.join("model/link")).unwrap();
        escapes.push("link/plate.bin");
    }
    for uri in escapes {
        let message = read_with_uri(&folder, uri).unwrap_err().to_string();
        assert!(message.contains("outside the glTF's folder"), "{message}");
    }
    assert!(read_with_uri(&folder, "missing.bin").unwrap_err().to_string().contains("\"missing.bin\" cannot be read"));
}
