//! Names, attributes, visibility and rounding.

use super::*;

#[test]
fn an_object_has_its_ancestors_and_the_extras_of_its_mesh_and_node() {
    let mut document = document(json!({
        "materials": [{"name": "S355", "alphaMode": 7}],
        "nodes": [
            {"name": "Ship", "children": [1]},
            {"children": [2, 3]},
            {"name": "Beam", "mesh": 0, "extras": {"type": "IfcBeam", "Pset": {"mass": 12.5, "outside": true}}},
            {"name": "Pump", "extras": {"tag": ["P", 1], "none": null}, "children": [4]},
            {"mesh": 0},
        ],
    }));
    let mesh = &mut document["meshes"][0];
    (mesh["name"], mesh["extras"]) = (json!("HEA"), json!({"type": "Profile"}));
    mesh["primitives"][0]["material"] = json!(0);
    let model = read(glb(&document));
    let shown = |object: usize| {
        let item = &model.objects[object];
        let pairs: Vec<_> = item.attributes.iter().map(|(key, text)| format!("{key}={text}")).collect();
        format!("{} {}", item.assembly.names().join(">"), pairs.join(" "))
    };
    assert_eq!(shown(0), "Ship Pset.mass=12.5 Pset.outside=true material=S355 mesh=HEA type=IfcBeam");
    assert_eq!(shown(1), "Ship>Pump material=S355 mesh=HEA tag=[\"P\",1] type=Profile");

    document["materials"] = json!("damaged");
    document["nodes"][2]["extras"] = (0..200).fold(json!(1), |inner, _| json!({"deeper": inner}));
    assert_eq!(read(glb(&document)).objects[0].attributes.len(), 2);
}

#[test]
fn a_converters_placeholder_gives_way_to_a_true_name() {
    let named = |node: &str, mesh: &str| {
        let mut document =
            document(json!({"nodes": [{"name": "Bracket", "children": [1]}, {"name": node, "mesh": 0}]}));
        document["meshes"][0]["name"] = json!(mesh);
        let item = read(glb(&document)).objects.remove(0);
        assert_eq!(item.attributes.get("node").unwrap_or(&item.name), node);
        item.name
    };
    let cases = [("NAUO12", "gusset"), ("NAUO12", "SOLID"), ("=>[0:1:1:3]", "SOLID"), ("NAUO x", "gusset")];
    assert_eq!(cases.map(|(node, mesh)| named(node, mesh)), ["gusset", "NAUO12", "Bracket", "NAUO x"]);
}

#[test]
fn what_is_not_shown_is_left_out_with_a_warning() {
    let visible = |visible: bool| json!({"KHR_node_visibility": {"visible": visible}});
    let nodes = json!([
        {"mesh": 0, "children": [1], "extensions": visible(true)},
        {"mesh": 0, "children": [2], "extensions": visible(false)},
        {"mesh": 0, "extensions": visible(true)},
    ]);
    let model = read(with(json!({"nodes": nodes, "extensionsRequired": ["KHR_node_visibility"]})));
    assert!(area(&model) == 6.0 && matches!(&model.warnings[..], [only] if only.contains("2 of 3")));
    let primitives = json!([{"attributes": {"NORMAL": 0}}, {"attributes": {"POSITION": 0}, "indices": 1}]);
    let model = read(with(json!({"meshes": [{"primitives": primitives}]})));
    assert!(area(&model) == 6.0 && matches!(&model.warnings[..], [only] if only.contains("without positions")));
    let parts = json!([{"name": "Lug", "reason": "it has no faces"}]);
    let model = read(with(json!({"extensions": {"AREST_skipped": {"parts": parts}}})));
    assert!(matches!(&model.skipped[..], [only] if only.contains("\"Lug\"") && only.contains("no faces")));
}

#[test]
fn whole_numbers_are_rounded_unless_they_are_few_or_of_a_round_unit() {
    let rounding = |offset: usize, scale: f64| {
        let mut document = document(json!({"nodes": [{"mesh": 0, "scale": [scale, scale / 2.0, scale]}]}));
        // The first buffer view's bytes reach 192, and the second's 3.
        document["accessors"][0] = json!({"bufferView": offset.min(1) ^ 1, "byteOffset": offset, "componentType": 5121, "type": "VEC3", "count": 4});
        read(glb(&document)).objects[0].rounding
    };
    assert_eq!([rounding(12, 0.0007), rounding(12, 0.001), rounding(0, 0.0007)], [0.0007, 0.0, 0.0]);
}

#[test]
fn a_translation_in_single_precision_is_rounded_unless_it_moves_everything() {
    let roundings = |x: f64| {
        let nodes = json!([
            {"translation": [x, 0, 0], "children": [1, 2]},
            {"mesh": 0},
            {"translation": [x, 0.5, 0], "children": [3]},
            {"mesh": 0},
        ]);
        read(with(json!({"nodes": nodes}))).objects.iter().map(|item| item.rounding).collect::<Vec<_>>()
    };
    for single in [5000.012_f32.into(), 5000.0122, 5000.01221] {
        assert_eq!(roundings(single), [0.0, 1.0 / 2048.0], "{single}");
    }
    for designed in [5000.012, 5000.25, 5000.0123456789, 6700000.125] {
        assert_eq!(roundings(designed), [0.0; 2], "{designed}");
    }
}
