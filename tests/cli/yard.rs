//! The options for a block in a yard.

use serde_json::json;

use crate::support::{Folder, assert_holds, obj};
use crate::{has_row, json, run};

/// Two ducts of 3 m, end to end along x, of 2 × 1 m inside and with walls of 100 mm.
fn ducts(name: &str) -> Folder {
    let folder = Folder::new(name);
    for (file, x) in [("aft.obj", 0.0), ("fore.obj", 3.0)] {
        let wall = |name, [y, z]: [f64; 2], [to_y, to_z]: [f64; 2]| (name, [x, y, z], [x + 3.0, to_y, to_z]);
        let floors = [wall("bottom", [-0.1, -0.1], [2.1, 0.0]), wall("deck", [-0.1, 1.0], [2.1, 1.1])];
        let sides = [wall("port", [-0.1, 0.0], [0.0, 1.0]), wall("starboard", [2.0, 0.0], [2.1, 1.0])];
        folder.write(file, obj(&[floors, sides].concat()));
    }
    folder
}

#[test]
fn ends_and_closures_make_spaces_that_tanks_name() {
    let folder = ducts("yard-air");
    folder.write("door.obj", "v 2 -0.05 -0.05\nv 2 2.05 -0.05\nv 2 2.05 1.05\nv 2 -0.05 1.05\nf 1 2 3 4\n");
    let line = "area aft.obj fore.obj --ends x=0.5:5500mm --closure door.obj --closure 4,-0.05,-0.05:4.1,2.05,1.05";
    let report = json(&folder, &format!("{line} --tank Middle=3,1,0.5 --tank Tips=1,1,0.5:5,1,0.5"));
    let tanks = json!([{"name": "Middle", "volume": 2.0 * 2.0}, {"name": "Tips", "volume": 2.0 * (1.5 + 1.4)}]);
    assert_holds(&report, &json!({"ends": [0.5, 5.5], "paint_area": 6.0 * (6.0 + 6.8) + 2.0 * 0.64, "tanks": tanks}));
    assert_eq!(report["objects"].as_array().unwrap().len(), 8);
}

#[test]
fn blocks_and_their_hold_back_are_in_the_tables_and_the_exports() {
    let folder = ducts("yard-blocks");
    let line = "area aft.obj fore.obj --blocks file --hold-back 200mm --export blocks=b.obj --export hold-back=h.obj";
    let (code, out, errors) = run(&folder, line);
    assert!(code == 0 && has_row(&out, "aft 39.040 0.640 2.560 0.00 6.40"), "{out}{errors}");
    let areas = |file| json(&folder, &format!("area {file}"))["objects"].clone();
    assert_holds(&areas("b.obj"), &json!([{"name": "aft", "gross_area": 39.04}, {"name": "fore"}]));
    assert_holds(&areas("h.obj"), &json!([{"name": "painted"}, {"gross_area": 2.0 * 2.56}]));
    assert_eq!(json(&folder, "area aft.obj fore.obj --leave-out *port")["objects"].as_array().unwrap().len(), 6);
    for (options, cause) in
        [("--hold-back 1", "blocks or ends"), ("--export blocks=b.obj", "--blocks"), ("--ends z", "enclose")]
    {
        let (code, _, errors) = run(&folder, &format!("area aft.obj {options}"));
        assert!(code == 2 && errors.contains(cause), "{options}: {errors}");
    }
}
