//! Jobs in stages, with blocks and tanks.

use arest::{Grid, JobFile, Query, ReportFormat, ReportOptions};
use serde_json::{Value, json};

use crate::computed;
use crate::support::{Block, assert_holds, assert_near};

/// `shop` takes 0.1 litres a square metre, and `main` 0.2.
const HEAD: &str = r#"format = 1
product.primer = { solids = "20%" }
product.epoxy = { solids = "50%" }
system.shop.coats = [{ product = "primer", film = 20 }]
system.main.coats = [{ product = "epoxy", film = 100 }]
"#;
/// Two cubes that share a face.
const CUBES: [Block; 2] = [("A", [0.0; 3], [1.0; 3]), ("B", [1.0, 0.0, 0.0], [2.0, 1.0, 1.0])];

fn run(blocks: &[Block], text: &str) -> (Grid, Value) {
    let mut grid = computed(blocks);
    let options = grid.run_job(&JobFile::parse(&format!("{HEAD}{text}"), "").unwrap()).unwrap();
    let report = serde_json::from_str(&grid.report(&options).unwrap()).unwrap();
    (grid, report)
}

fn products(litres: &[(&str, f64)]) -> Value {
    litres.iter().map(|(name, litres)| json!({"name": name, "litres": litres})).collect()
}

#[test]
fn stages_add_up_and_every_table_has_the_litres_of_each_product() {
    let (grid, report) = run(
        &CUBES,
        r#"settings = { blocks = "name", hold_back = 0.25 }
        paint = [
            { stage = "Shop", system = "shop", surface = "gross" },
            { stage = "Block", system = "main", hold_back = false },
            { stage = "Erection", system = "main", hold_back = true },
            { stage = "Touch-up", system = "main", share = "10%", block = "B" },
        ]"#,
    );
    let expected = json!({
        "litres": 1.2 + 2.0 + 0.1, "uncoated_area": 0, "hold_back_area": 2, "warnings": [],
        "products": products(&[("primer", 1.2), ("epoxy", 2.1)]),
        "paint": [
            {"stage": "Shop", "paint_area": 12, "products": products(&[("primer", 1.2)])},
            {"paint_area": 8}, {"paint_area": 2}, {"paint_area": 5, "share": 0.1, "litres": 0.1},
        ],
        "stages": [{"name": "Shop"}, {"name": "Block", "products": products(&[("epoxy", 1.6)])}, {"litres": 0.4}, {"litres": 0.1}],
        "blocks": [
            {"name": "A", "paint_area": 5, "faying_area": 1, "products": products(&[("primer", 0.6), ("epoxy", 1.0)])},
            {"name": "B", "hold_back_area": 1, "site_lengths": {"butt": 2}, "litres": 0.6 + 1.1},
        ],
        "coatings": [{"paint_area": 12}, {"paint_area": 10.5}],
    });
    assert_holds(&report, &expected);
    assert_near(grid.litres(Query::paint().stage(1)).unwrap(), 1.2);
    let mut options = ReportOptions::default();
    options.format = Some(ReportFormat::Csv);
    let csv = grid.report(&options).unwrap();
    assert!(csv.contains("\r\nblock_product,,\"epoxy\",\"B\",,,,,,,,,,1.1,"), "{csv}");
}

#[test]
fn what_a_later_stage_leaves_bare_keeps_the_earlier_ones_paint() {
    let (_, report) = run(
        &CUBES,
        r#"paint = [
            { stage = "First", system = "main", below = 0.5 },
            { stage = "Second", system = "shop" },
            { stage = "Second", system = "bare", objects = "A" },
        ]"#,
    );
    assert_holds(&report, &json!({"bare_area": 2.5, "uncoated_area": 0, "litres": 5.0 * 0.2 + 5.0 * 0.1}));
}

#[test]
fn a_later_rule_for_a_whole_object_takes_its_hidden_faces_out_of_the_shop_primer_too() {
    let rules = r#"paint = [{ system = "shop", surface = "gross" }, { system = "bare", objects = "B" }]"#;
    assert_holds(&run(&CUBES, rules).1, &json!({"litres": 0.6, "paint": [{"paint_area": 6}, {"paint_area": 5}]}));
}

#[test]
fn paint_that_has_only_a_primer_is_warned_of() {
    let rules =
        r#"paint = [{ stage = "Shop", system = "shop", surface = "gross" }, { system = "main", objects = "A" }]"#;
    let warning = run(&CUBES, rules).1["warnings"][0].to_string();
    assert!(warning.contains("no rule covers 5.00 m², on object 2") && warning.contains("primer"), "{warning}");
}

#[test]
fn a_rule_chooses_tanks_by_name_and_spaces_by_several_points() {
    let cavity = |x: f64| ("", [x + 1.0, 2.0, 2.0], [x, 1.0, 1.0]);
    let hull = [("hull", [0.0; 3], [7.0, 3.0, 3.0]), cavity(1.0), cavity(3.0), cavity(5.0)];
    let (_, report) = run(
        &hull,
        r#"tank = [{ name = "WB 1", points = [[1.5, 1.5, 1.5], [3.5, 1.5, 1.5]] }, { name = "FO", zone = "fore" }]
        zone = [{ name = "fore", box = [[4.5, 0, 0], [7, 3, 3]] }]
        report.spaces = true
        paint = [
            { system = "bare" },
            { system = "main", tank = "WB *" },
            { stage = "Second", system = "shop", space = [[3.5, 1.5, 1.5], [5.5, 1.5, 1.5]] },
        ]"#,
    );
    let expected = json!({
        "paint": [{}, {"paint_area": 12}, {"paint_area": 12}],
        "tanks": [
            {"name": "WB 1", "paint_area": 12, "volume": 2, "products": products(&[("primer", 0.6), ("epoxy", 2.4)])},
            {"name": "FO", "paint_area": 6, "litres": 0.6},
        ],
    });
    assert_holds(&report, &expected);
    assert_eq!(report["spaces"].as_array().unwrap().iter().filter(|space| space["tank"] == "WB 1").count(), 2);
}

#[test]
fn a_job_that_paints_the_outside_of_an_open_block_is_told_of_ends() {
    let walls = [
        ("bottom", [0.0, 0.0, -0.01], [6.0, 4.0, 0.0]),
        ("deck", [0.0, 0.0, 3.0], [6.0, 4.0, 3.01]),
        ("port", [0.0, -0.01, -0.01], [6.0, 0.0, 3.01]),
        ("starboard", [0.0, 4.0, -0.01], [6.0, 4.01, 3.01]),
    ];
    let rules = "paint = [{ system = 'shop' }, { system = 'main', space = 'outside', facing = 'down' }]\n";
    assert!(run(&walls, rules).1["warnings"][0].as_str().unwrap().contains("set ends = \"x\""));
    let closed = run(&walls, &format!("{rules}settings.ends = 'x'")).1;
    assert_holds(&closed, &json!({"warnings": [], "paint": [{}, {"paint_area": 6.0 * 4.02}]}));
}

#[test]
fn a_sealed_columns_inside_is_left_bare_by_one_key_and_is_not_in_its_section_factor() {
    let column = [("C1", [0.0; 3], [0.1, 0.1, 3.0]), ("", [0.09, 0.09, 2.99], [0.01; 3])];
    let (_, report) = run(&column, "settings.bare_bores = true\nreport.group_by = 'name'");
    let (inside, volume) = (4.0 * 0.08 * 2.98 + 2.0 * 0.0064, 0.03 - 0.0064 * 2.98);
    assert_holds(
        &report,
        &json!({"bore_area": inside, "bare_area": inside, "groups": [{"area_over_volume": 1.22 / volume}]}),
    );
}
