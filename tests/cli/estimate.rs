//! `arest run` and `arest compare`, and the options for lengths, groups and decimal commas.

use serde_json::json;

use crate::support::{assert_holds, frozen};
use crate::{has_row, json, models, run};

const JOB: &str = r#"format = 1
model = [{ file = "../both.obj" }]
product.alkyd = { solids = "50%", can = 2.5, price = 4 }
system.deck.coats = [{ product = "alkyd", film = 100 }]
paint = [{ name = "Top", system = "deck", facing = "up" }]
report.files = "estimate.json"
"#;

#[test]
fn lengths_and_groups_are_in_the_tables_and_the_reports() {
    let folder = models("lengths");
    let (_, out, _) = run(&folder, "area both.obj --lengths --group-by assembly --export lines=lines.obj");
    for row in [
        "slab cube 4.000 0.000",
        "Edges 36.00 m",
        "Fillets 4.00 m",
        "assembly (none) 34.000 36.000 36.00 4.00 0.00 10.0000 3.4",
    ] {
        assert!(has_row(&out, row), "{row} is not in\n{out}");
    }
    let lines = folder.read("lines.obj");
    assert!(lines.contains("o edge\n") && lines.contains("o fillet\n") && lines.matches("\nl ").count() >= 24);
    let expected =
        json!({"crease_angle": 100, "lengths": {"edge": 0, "butt": 4}, "objects": [{"lengths": {"butt": 2}}, {}]});
    assert_holds(&json(&folder, "area both.obj --lengths --crease-angle 100"), &expected);
    let (code, _, errors) = run(&folder, "area both.obj --lengths --method adf");
    assert!(code == 0 && errors.contains("cannot give edges and joints"), "{errors}");
}

#[test]
fn a_csv_can_have_decimal_commas() {
    let folder = models("commas");
    run(&folder, r#"area cube.obj --zone "a,=1=:0.03125" --decimal-comma --csv out.csv"#);
    let text = folder.read("out.csv");
    assert!(text.starts_with("\u{feff}section;id;name;") && text.contains("\r\nzone;2;\"a,'=1\";;;;1,125;"), "{text}");
}

#[test]
fn a_job_writes_beside_itself_and_warns_of_what_it_leaves() {
    let folder = models("job");
    folder.write("jobs/deck.toml", JOB);
    let (code, out, errors) = run(&folder, "run jobs/deck.toml --report deck.xlsx --report jobs/estimate.json");
    assert!(code == 0 && has_row(&out, "Top deck 9.000 1.80") && has_row(&out, "alkyd 1.80 1 10.00"), "{out}{errors}");
    assert!(errors.contains("no rule covers 25.00 m²") && folder.0.join("deck.xlsx").is_file());
    assert_eq!(
        json(&folder, "run jobs/deck.toml").to_string(),
        folder.read("jobs/estimate.json").parse::<serde_json::Value>().unwrap().to_string()
    );

    for (from, to, code, cause) in
        [("facing", "faceing", 3, "deck.toml, line 5"), ("estimate.json", "../both.obj", 2, "line 6")]
    {
        folder.write("jobs/deck.toml", JOB.replace(from, to));
        let (found, out, errors) = run(&folder, "run jobs/deck.toml");
        assert!(found == code && out.is_empty() && errors.contains(cause), "{errors}");
    }
}

#[test]
fn two_revisions_are_compared() {
    let folder = models("compare");
    run(&folder, "area slab.obj --report old.json");
    run(&folder, "area both.obj --report new.json");
    let (_, out, _) = run(&folder, "compare old.json new.json");
    for row in [
        "cube 5.000 +5.000",
        "slab 29.000 -1.000 30.000 0.000",
        "Paint m² 30.000 34.000 +4.000",
        "1 added, 0 removed, 1 changed, 0 unchanged",
    ] {
        assert!(has_row(&out, row), "{row} is not in\n{out}");
    }
    folder.write("first.json", frozen("report-0.1.json"));
    assert_holds(
        &json(&folder, "compare first.json new.json"),
        &json!({"removed": [{"name": "tank"}], "added": [{"name": "slab"}]}),
    );
    assert_eq!([run(&folder, "compare old.json slab.obj").0, run(&folder, "compare old.json none.json").0], [3, 4]);
}
