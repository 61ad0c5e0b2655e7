//! Jobs, from their text to cans and money.

use arest::{
    AssemblyPath, Attributes, Error, Grid, JobFile, Mesh, Object, ObjectId, Query, ReportOptions, WarningKind,
};
use serde_json::{Value, json};

use crate::support::{Folder, assert_holds, assert_near, frozen};

const PAINT: &str = r#"
format = 1
product.alkyd = { solids = "50%" }
system.thin.coats = [{ product = "alkyd", film = 50 }]
system.thick.coats = [{ product = "alkyd", film = 100 }]
"#;

/// Three cubes in a row, a metre apart, with assemblies and attributes.
fn cubes() -> Grid {
    let mut grid = Grid::new();
    for (x, name, path, material) in
        [(0.0, "A1", "Ship/Aft", "steel"), (2.0, "A2", "Ship/Aft", "alloy"), (4.0, "F1", "Ship/Fore", "steel")]
    {
        let cube = Object::mesh(Mesh::cuboid([x, 0.0, 0.0], [x + 1.0, 1.0, 1.0]).unwrap()).with_name(name);
        let attributes = Attributes::from_iter([("material", material)]);
        grid.add(cube.with_assembly(AssemblyPath::from_iter(path.split('/'))).with_attributes(attributes)).unwrap();
    }
    grid
}

fn run(grid: &mut Grid, text: &str) -> arest::Result<Value> {
    let options = grid.run_job(&JobFile::parse(text, "")?)?;
    Ok(serde_json::from_str(&grid.report(&options)?).unwrap())
}

/// The areas that some rules win on the cubes.
#[track_caller]
fn assert_wins(rules: &str, areas: &[f64]) {
    let report = run(&mut cubes(), &format!("{PAINT}{rules}")).unwrap();
    assert_holds(&report["paint"], &areas.iter().map(|area| json!({"paint_area": area})).collect());
    assert_near(report["uncoated_area"].as_f64().unwrap(), 18.0 - areas.iter().sum::<f64>());
}

#[test]
fn the_frozen_job_of_format_1_gives_its_estimate() {
    let folder = Folder::new("job-1");
    folder.write("tank.obj", frozen("tank.obj"));
    let mut grid = Grid::new();
    let options = grid.run_job(&JobFile::open(folder.write("job.toml", frozen("job-1.toml"))).unwrap()).unwrap();
    let report: Value = serde_json::from_str(&grid.report(&options).unwrap()).unwrap();

    // The cube adds four sides to the tank's 40 m², and has 8 m of edges and 4 m of fillets.
    let (inside, lines, wall) = (44.0, 12.0, 2.02 + 2.0 * 2.01);
    let (first, second, stripe) = (inside * 0.2 / 0.8, inside * 0.16 / 0.8, lines * 0.05 * 0.08 / 0.8);
    let (epoxy, zinc) = (first / 0.8 + second + stripe / 0.5, wall * 0.05 / 0.5);
    // The cube's sides are at a height of 0.5 m and its top is at 1 m, in place of as much of the floor.
    let height =
        ((first + second) * (40.0 + 2.0 + 1.0) / inside + stripe * (4.0 + 2.0) / lines) / (first + second + stripe);
    let expected = json!({
        "title": "Tank 3", "unit": 0.001, "crease_angle": 45, "uncoated_area": 0, "litres": epoxy + zinc,
        "lengths": {"edge": 32.24 + 8.0, "fillet": 4, "butt": 0},
        "cost": 400.0 + zinc * 30.0, "dry_mass": (first + second + stripe) * 1.3 + zinc * 2.0,
        "hours": inside / 10.0 + lines / 20.0 + inside / 40.0 + lines / 30.0,
        "paint": [
            {"name": "Rule 1", "system": "bare", "litres": 0},
            {"name": "Inside", "paint_area": inside, "litres": epoxy, "lengths": {"edge": 8, "fillet": 4}},
            {"name": "Aft wall", "paint_area": wall, "lengths": {"edge": 2}},
        ],
        "products": [
            {"name": "epoxy", "litres": epoxy, "cans": 2, "cost": 400, "voc_mass": epoxy * 0.2},
            {"name": "zinc", "litres": zinc, "cans": null, "centre_of_gravity": [(2.02 * -0.01 + 4.02 * 0.995) / wall, 1, 1]},
        ],
        "zones": [{"name": "aft"}, {"name": "low"}], "leaks": [{"connected": false}], "points": [{"litres": epoxy}],
        "joints": [{"ids": [1, 2], "names": ["tank", "cube"], "fillet": 4, "butt": 0}],
        "groups": [{"by": "assembly", "objects": 2, "volume": 4.02 * 2.02 * 2.02 - 16.0 + 1.0}],
    });
    assert_holds(&report, &expected);
    assert_near(report["products"][0]["centre_of_gravity"][2].as_f64().unwrap(), height);
    assert!(folder.read("out.csv").contains("\r\npaint;3;\"Aft wall\";;;\"primer\";6,04;"));
    assert_eq!([folder.pixels("side.png").len(), folder.pixels("cut.png").len()], [48, 32]);
    assert!(["out.xlsx", "coatings.glb"].iter().all(|name| folder.0.join(name).is_file()));
    assert!(grid.write_report(folder.0.join("job.toml"), &options).is_err());
}

#[test]
fn the_frozen_job_of_release_0_3_gives_its_stages_tanks_and_blocks() {
    let folder = Folder::new("job-1-0.3");
    folder.write("tank.obj", frozen("tank.obj"));
    let mut grid = Grid::new();
    let job = JobFile::open(folder.write("job.toml", frozen("job-1-0.3.toml"))).unwrap();
    let options = grid.run_job(&job).unwrap();
    let report: Value = serde_json::from_str(&grid.report(&options).unwrap()).unwrap();

    // The lowest 0.1 m of the cube's sides is held back, and with it their half of the 4 m of fillets.
    let (inside, held) = (44.0, 0.4);
    let (shop, block, touch_up) = (6.0 * 0.1, (inside - held + 2.0 * 0.05) * 0.2, inside * 0.1 * 0.1);
    let expected = json!({
        "revision": "C", "date": "May 2027", "currency": "NOK", "bore_area": 0,
        "litres": shop + block + touch_up, "cost": 2 * 5 * 30,
        "paint": [
            {"stage": "shop", "litres": shop, "products": [{"name": "zinc", "litres": shop}]},
            {"stage": "block", "paint_area": inside - held, "litres": block},
            {"stage": "block", "paint_area": held, "litres": 0},
            {"stage": "touch-up", "litres": touch_up},
        ],
        "tanks": [{"name": "WB 1", "paint_area": inside, "volume": 3.5 * 4.0 - 1.0}, {"name": "By zone", "paint_area": inside}],
    });
    assert_holds(&report, &expected);
    let cube = report["blocks"].as_array().unwrap().iter().find(|block| block["name"] == "cube").unwrap();
    assert_holds(
        cube,
        &json!({"paint_area": 5, "faying_area": 1, "hold_back_area": held, "site_lengths": {"fillet": 2}}),
    );
    assert!(["blocks.glb", "hold-back.glb"].iter().all(|name| folder.0.join(name).is_file()));
}

#[test]
fn a_rule_selects_by_each_filter_and_by_all_together() {
    for (filter, area) in [
        ("", 18.0),
        (r#"objects = "a?""#, 12.0),
        (r#"objects = ["A1", "material=alloy"]"#, 12.0),
        (r#"assembly = "fore""#, 6.0),
        (r#"attributes.material = "steel""#, 12.0),
        (r#"assembly = "Aft", attributes = { material = ["st*"] }"#, 6.0),
        (r#"facing = ["up", "down"]"#, 6.0),
        (r#"above = "25cm", below = 0.75"#, 6.0),
        (r#"above = 1"#, 3.0),
        (r#"zone = "west", above = 0.5, facing = "side""#, 2.0 + 1.0),
        (r#"space = [1.5, 0.5, 0.5], objects = "F1""#, 6.0),
    ] {
        let zone = r#"zone = [{ name = "west", box = [[-1, -1, -1], [2.5, 2, 2]] }]"#;
        assert_wins(&format!("{zone}\npaint = [{{ system = \"thin\", {filter} }}]"), &[area]);
    }
}

#[test]
fn the_later_rule_wins_whatever_the_order_of_the_zones() {
    let rules = r#"
        zone = [{ name = "east", box = [[0.5, -1, -1], [9, 2, 2]] }, { name = "west", box = [[-1, -1, -1], [2.5, 2, 2]] }]
        paint = [{ system = "thin", zone = "west" }, { system = "thick", zone = "east", facing = "up" }]
    "#;
    assert_wins(rules, &[9.0 - 1.0, 2.5]);
}

#[test]
fn paint_without_a_rule_and_a_rule_without_paint_are_warned_of() {
    let mut grid = cubes();
    let rules =
        r#"paint = [{ name = "first", system = "thin", objects = "A1" }, { system = "thick", assembly = "Aft" }]"#;
    let report = run(&mut grid, &format!("{PAINT}{rules}")).unwrap();
    assert_holds(&report, &json!({"uncoated_area": 6, "litres": 2.4, "cost": null}));
    let warnings = grid.warnings().unwrap();
    assert!(warnings.iter().all(|warning| warning.kind == WarningKind::Rules) && warnings.len() == 2);
    assert!(warnings[0].message.contains("6.00 m², on object 3 (\"F1\")") && warnings[1].message.contains("\"first\""));
}

#[test]
fn a_point_that_turns_out_to_be_outside_is_warned_of() {
    let report =
        run(&mut cubes(), &format!("{PAINT}paint = [{{ system = 'thin', space = [1.5, 0.5, 0.5] }}]")).unwrap();
    assert!(report["warnings"][0].as_str().unwrap().contains("is in the outside air"));
}

#[test]
fn a_total_is_left_out_and_said_if_a_product_lacks_its_figure() {
    let more = r#"
        product.zinc = { solids = 1, price = 10, can = 0.3 }
        system.primer.coats = [{ product = "zinc", film = 100 }]
        paint = [{ system = "thin" }, { system = "primer", objects = "F1" }]
    "#;
    let report = run(&mut cubes(), &format!("{PAINT}{more}")).unwrap();
    // Just two cans hold 0.6 litres, however that was rounded.
    assert_holds(&report, &json!({"cost": null, "products": [{"cost": null}, {"cans": 2, "cost": 6}]}));
    assert!(report["omitted"][0].as_str().unwrap().contains("\"alkyd\" lacks a price"));
}

#[test]
fn rules_last_through_edits_and_a_second_job_replaces_them() {
    let mut grid = cubes();
    run(&mut grid, &format!("{PAINT}paint = [{{ system = 'thick', facing = 'up' }}]")).unwrap();
    grid.remove(ObjectId(1)).and_then(|()| grid.compute()).unwrap();
    assert_near(grid.litres(Query::paint()).unwrap(), 0.4);
    let report = run(&mut grid, &format!("{}paint = [{{ system = 'thick' }}]", PAINT.replace("50%", "100%"))).unwrap();
    assert_holds(&report, &json!({"litres": 1.2, "coatings": [{}, {}], "products": [{"solids": 1}], "paint": [{}]}));
}

#[test]
fn a_fault_is_named_with_its_line_and_changes_nothing() {
    let mut grid = cubes();
    grid.compute().unwrap();
    let before = grid.report(&ReportOptions::default()).unwrap();
    for (lines, cause) in [
        ("[[paint]]\nsystem = 'thin'\nfacnig = 'up'", "line 8: unknown key `facnig`"),
        ("[[paint]]\nsystem = 'thin'\nfacing = 'upward'", "line 8: \"upward\" is not one of"),
        ("[[paint]]\nsystem = 'thinn'", "line 7: there is no system \"thinn\""),
        ("[[paint]]\nsystem = 'thin'\nobjects = ['A1', 'B*']", "line 8: the pattern \"B*\" selects no"),
        ("[[paint]]\nsystem = 'thin'\nzone = 'A1'", "line 8: the pattern \"A1\" selects no zone"),
        (
            "[[paint]]\nsystem = 'thin'\nabove = 5\n[[paint]]\nsystem = 'thin'",
            "line 6: the rule \"Rule 1\" selects no paint",
        ),
        ("[[paint]]\nsystem = 'thin'\nspace = 'enclosed'", "line 6: the rule \"Rule 1\" selects no paint"),
        ("[[paint]]\nsystem = 'thin'\nspace = [0.5, 0.5, 0.5]", "line 8: the point [0.5, 0.5, 0.5] is inside"),
        ("[[paint]]\nsystem = 'thin'\nreach = 'beyond'", "line 8: reach depends on a clearance"),
        ("[[paint]]\nsystem = 'thin'\nabove = 2\nbelow = 1", "line 9: nothing is both"),
        ("[product.x]\nsolids = 80", "line 7: the share of volume solids"),
        ("[product.x]\nsolids = 1\nprice = '1,5'", "line 8: \"1,5\" is not a number"),
        ("[product.x]\nsolids = 1\ndensity = 1400", "line 8: the density, in kg"),
        ("[product.x]\ncan = 5", "line 6: missing key `solids`"),
        ("[system.x]\nstripes = [{ product = 'alkyd', film = 80, width = 50 }]", "line 7: the stripe's width"),
        ("[system.x]\nstripes = [{ product = 'alkyd', film = 80 }]", "line 7: a stripe needs a width"),
        ("[system.x]\ncoats = [{ product = 'alkyd', film = 0.16 }]", "line 7: the dry film, in µm, is 0.16"),
        ("[settings]\nunit = 'mm'\ntolerance = -1", "line 8: the tolerance"),
        ("[settings]\nlines = 5000\ntarget_error = '1%'", "line 8: give lines or target_error"),
        ("[[model]]\nfile = 'no such file.obj'", "line 7: no such file.obj: cannot be read"),
        ("[[model]]\nfile = \"C:\\hull.obj\"", "write a path with /"),
        ("[[model]]\nfile = \"hull\\tank.obj\"", "line 7: a backslash has made a control character"),
        ("[model]\nfile = 'a.obj'", "line 6: [model] is one table, and a job has a list of them; write [[model]]"),
        ("[[model]]\nsplit = true", "line 6: missing key `file`"),
        ("title = “Block 12”", "line 6: this line has curly quotes"),
        ("title = \"Block 12”", "line 6: this line has curly quotes"),
        ("title\u{a0}= 'a “b”'", "line 6: this line has a no-break space"),
        ("[product.x]\nsolids = 0,5", "line 7: a number in this line has a decimal comma"),
        ("product.x = { solids = 1, price = 9,5 }", "line 6: a number in this line has a decimal comma"),
        ("[settings]\ntolerance = '0,5mm'", "line 7: \"0,5\" is not a number such as 0.7: it has a decimal comma"),
        ("[settings]\nhold_back = 0.1", "line 7: a hold-back is measured from where blocks are joined"),
        ("[settings]\nblocks = 'grade'", "line 7: no object has the attribute"),
        ("[settings]\nends = 'x=10:12'", "line 7: "),
        ("[settings]\nannotate = 'copy.ifc'", "line 7: the model cannot be annotated"),
        ("[[tank]]\nname = 'WB'\npoints = [[0.5, 0.5, 0.5]]", "line 6: "),
        ("[[tank]]\nname = 'WB'", "line 7: a tank has either points or a zone"),
        ("[[paint]]\nsystem = 'thin'\ntank = 'WB*'", "line 8: the pattern \"WB*\" selects no tank"),
        ("[[paint]]\nsystem = 'thin'\nblock = 'A'", "line 8: the pattern \"A\" selects no block"),
        ("[[paint]]\nsystem = 'thin'\nhold_back = true", "line 8: this depends on a width"),
        ("[[paint]]\nsystem = 'thin'\nshare = 10", "line 8: the share of the area"),
        ("[[paint]]\nsystem = 'thin'\nfacing = 'up'\nsurface = 'gross'", "line 9: a rule on the gross surface"),
        ("[report]\nfiles = 'out.pdf'", "line 7: out.pdf: the extension"),
        (
            "[report]\ngroup_by = 'grade'",
            "line 7: no object has the attribute \"grade\"; use a key such as assembly, name, material",
        ),
    ] {
        let message = run(&mut grid, &format!("{PAINT}{lines}")).unwrap_err().to_string();
        assert!(message.contains(cause), "{lines}: {message}");
        assert_eq!(grid.report(&ReportOptions::default()).unwrap(), before);
    }
    for (text, cause) in [
        ("title = 'x'", "start it with"),
        ("format = 2\nlater = 1", "update arest"),
        ("format = 1", "nothing to paint"),
    ] {
        assert!(matches!(run(&mut Grid::new(), text), Err(Error::Format(why)) if why.contains(cause)), "{text}");
    }
    assert!(matches!(JobFile::parse(&" ".repeat(2 << 20), ""), Err(Error::Limit(_))));
}

#[test]
fn a_job_is_read_as_windows_saves_it() {
    let (folder, text) = (
        Folder::new("job-encodings"),
        format!("{PAINT}title = 'Däck'\npaint = [{{ system = 'thin' }}]").replace('\n', "\r\n"),
    );
    let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), wide] {
        assert_eq!(cubes().run_job(&JobFile::open(folder.write("job.toml", bytes)).unwrap()).unwrap().title, "Däck");
    }
    let legacy: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    assert!(
        JobFile::open(folder.write("job.toml", legacy))
            .unwrap_err()
            .to_string()
            .contains("line 6: the text is not UTF-8")
    );
}

#[test]
fn groups_sum_each_level_of_assembly_and_each_value_of_an_attribute() {
    let mut grid = cubes();
    let sheet = Mesh::new(vec![[0.0, 5.0, 0.0], [2.0, 5.0, 0.0], [0.0, 6.0, 0.0]], vec![[0, 1, 2]]).unwrap();
    grid.add(Object::mesh(sheet)).unwrap();
    let report =
        run(&mut grid, &format!("{PAINT}paint = [{{ system = 'thin' }}]\nreport.group_by = ['assembly', 'Material']"));
    let expected = json!([
        {"by": "assembly", "name": "", "objects": 1, "paint_area": 1, "volume": 0, "area_over_volume": null},
        {"name": "Ship", "level": 1, "objects": 3, "paint_area": 18, "litres": 1.8, "lengths": {"edge": 36}},
        {"name": "Ship > Aft", "level": 2, "paint_area": 12, "volume": 2, "area_over_volume": 6},
        {"name": "Ship > Fore", "level": 2, "paint_area": 6},
        {"by": "Material", "name": "", "paint_area": 1},
        {"name": "alloy", "paint_area": 6},
        {"name": "steel", "paint_area": 12, "lengths": {"edge": 24}},
    ]);
    assert_holds(&report.unwrap()["groups"], &expected);
}

#[test]
fn a_solid_that_came_face_by_face_has_its_volume_in_a_group() {
    let (mut grid, bar) = (Grid::new(), Mesh::cuboid([0.0; 3], [4.0, 0.1, 0.1]).unwrap());
    for face in bar.triangles().chunks(2) {
        grid.add(Object::mesh(Mesh::new(bar.vertices().to_vec(), face.to_vec()).unwrap())).unwrap();
    }
    let report = run(&mut grid, "format = 1\nreport.group_by = 'assembly'").unwrap();
    assert_holds(&report["groups"], &json!([{"volume": 0.04, "area_over_volume": 1.62 / 0.04}]));
}

#[test]
fn groups_go_by_two_keys_at_once() {
    let report = run(&mut cubes(), "format = 1\nreport.group_by = ['material+assembly', 'name']").unwrap();
    let names = ["alloy", "alloy > Aft", "steel", "steel > Aft", "steel > Fore", "A1", "A2", "F1"];
    let rows =
        names.iter().zip([6, 6, 12, 6, 6, 6, 6, 6]).map(|(name, area)| json!({"name": name, "paint_area": area}));
    assert_holds(&report["groups"], &rows.collect());
}

#[test]
fn systems_without_a_rule_are_warned_of() {
    for (rules, names) in [("", "\"thin\", \"thick\";"), ("paint = [{ system = 'thin' }]", "\"thick\";")] {
        let warning = run(&mut cubes(), &format!("{PAINT}{rules}")).unwrap()["warnings"][0].clone();
        assert!(
            warning
                .as_str()
                .unwrap()
                .contains(&format!("nothing has these systems, so they are not in the order: {names}"))
        );
    }
}

#[test]
fn a_job_states_its_revision_date_and_currency() {
    let report = run(&mut cubes(), "format = 1\nrevision = 'B'\ndate = 2031-05-04\ncurrency = 'EUR'").unwrap();
    assert_holds(&report, &json!({"revision": "B", "date": "2031-05-04", "currency": "EUR"}));
}

#[test]
fn a_job_that_fails_or_is_cancelled_writes_none_of_its_files() {
    let folder = Folder::new("job-all-or-none");
    folder.write("a.csv", "old");
    let job =
        |more: &str| JobFile::parse(&format!("format = 1\nreport.files = ['a.csv', 'b.json']\n{more}"), &folder.0);
    let is_untouched = || folder.read("a.csv") == "old" && std::fs::read_dir(&folder.0).unwrap().count() == 1;
    // The second slice misses the model, which shows only when it is drawn.
    let slices = "slice = [{ file = 'a.png', axis = 'x', size = '16x16' }, { file = 'b.png', axis = 'x', at = 99 }]";
    assert!(cubes().run_job(&job(slices).unwrap()).is_err() && is_untouched());

    let (mut grid, job) = (cubes(), job("picture = [{ file = 'a.png' }, { file = 'b.png' }]").unwrap());
    let (monitor, has_ended) = (grid.monitor(), std::sync::atomic::AtomicBool::new(false));
    let outcome = std::thread::scope(|scope| {
        // One cancel, as soon as the first file has been drafted.
        scope.spawn(|| {
            while std::fs::read_dir(&folder.0).unwrap().count() == 1
                && !has_ended.load(std::sync::atomic::Ordering::Relaxed)
            {
                std::thread::yield_now();
            }
            monitor.cancel();
        });
        let outcome = grid.run_job(&job);
        has_ended.store(true, std::sync::atomic::Ordering::Relaxed);
        outcome
    });
    match outcome {
        Err(error) => assert!(error == Error::Cancelled && is_untouched()),
        Ok(_) => assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 4),
    }
    assert_eq!(grid.compute(), Ok(()));
}
