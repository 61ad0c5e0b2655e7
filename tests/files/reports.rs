use arest::{Coat, Coating, Error, Grid, Mesh, Method, Object, ReportFormat, ReportOptions};
use serde_json::{Value, json};

use crate::computed;
use crate::support::{CUBE, Folder, SLAB, assert_holds};

/// In millimetres: a cube of 3 m with a void of 1 m, whose lowest 0.5 m take two coats.
fn tank() -> Grid {
    let mut grid = computed(&[("tank", [0.0; 3], [3000.0; 3]), ("", [2000.0; 3], [1000.0; 3])]);
    grid.set_unit(0.001).unwrap();
    let low = grid.add(Object::band_zone(f64::NEG_INFINITY, 500.0).unwrap().with_name("low")).unwrap();
    let coats = [Coat::new(200.0, 0.8, 0.5).unwrap(), Coat::new(100.0, 0.5, 0.0).unwrap()];
    let epoxy = grid.add_coating(Coating::new("epoxy", coats)).unwrap();
    grid.set_coating(low, epoxy).unwrap();
    grid.compute().unwrap();
    grid
}

fn report(grid: &Grid, format: ReportFormat) -> String {
    let mut options = ReportOptions::default();
    (options.format, options.title) = (Some(format), "Job <7>".into());
    (options.spaces, options.points) = (true, vec![[1500.0; 3]]);
    grid.report(&options).unwrap()
}

#[test]
fn the_json_holds_the_whole_take_off_in_metres() {
    let void = json!({"up": 1, "side": 4, "down": 1});
    let coat = json!({"dry_film_um": 200, "volume_solids": 0.8, "loss": 0.5, "litres": 7.5});
    let expected = json!({
        "title": "Job <7>", "version": env!("CARGO_PKG_VERSION"), "method": "exact", "unit": 0.001, "tolerance": 1e-4,
        "paint_area": 60, "gross_area": 60, "hidden_area": 0, "facing": {"up": 10, "side": 40, "down": 10},
        "litres": 10.5, "uncoated_area": 45, "enclosed_area": 6, "size": [3, 3, 3],
        "coatings": [{"id": 1, "name": "epoxy", "paint_area": 15, "litres": 10.5, "coats": [coat, {"litres": 3}]}],
        "zones": [{
            "id": 2, "name": "low", "coating": "epoxy", "paint_area": 15, "litres": 10.5,
            "facing": {"up": 0, "side": 6, "down": 9}, "objects": [{"id": 1, "name": "tank", "paint_area": 15}],
        }],
        "spaces": [
            {"id": 1, "paint_area": 54, "litres": 10.5},
            {"id": 2, "paint_area": 6, "facing": void, "volume": 1, "min": [1, 1, 1], "max": [2, 2, 2]},
        ],
        "points": [{"point": [1.5, 1.5, 1.5], "space": 2, "paint_area": 6, "facing": void, "litres": 0}],
        "objects": [{
            "id": 1, "name": "tank", "role": "positive", "paint_area": 60, "gross_area": 60, "hidden_area": 0,
            "litres": 10.5, "findings": {"shells": 2, "cavities": 1},
        }],
        "warnings": [], "omitted": [],
    });
    assert_holds(&serde_json::from_str(&report(&tank(), ReportFormat::Json)).unwrap(), &expected);
}

#[test]
fn the_csv_is_one_table_of_the_same_figures() {
    let text = report(&tank(), ReportFormat::Csv);
    let lines: Vec<&str> = text.strip_prefix('\u{feff}').unwrap().split_terminator("\r\n").collect();
    assert!(lines[0].starts_with("section,id,name,within,role,coating,paint_area_m2,"));
    for line in [
        r#"total,,"Job <7>",,,,60,60,0,,10,40,10,10.5,,,,"exact method""#,
        r#"coating,1,"epoxy",,,,15,,,,,,,10.5,,,,"#,
        r#"coat,2,,"epoxy",,,15,,,,,,,3,,,,"100 µm dry, 50% solids, 0% loss""#,
        r#"uncoated,,,,,,45,,,,,,,,,,,"#,
        r#"zone,2,"low",,,"epoxy",15,,,,0,6,9,10.5,,,,"#,
        r#"zone_object,1,"tank","low",,,15,,,,,,,,,,,"#,
        r#"size,,,,,,,,,,,,,,3,3,3,"#,
        r#"enclosed,,,,,,6,,,,,,,,,,,"#,
        r#"point,2,,,,,6,,,,1,4,1,0,1.5,1.5,1.5,"#,
        r#"object,1,"tank",,positive,,60,60,0,,,,,10.5,,,,"#,
    ] {
        assert!(lines.contains(&format!("{line},").as_str()), "{line} is not in\n{text}");
    }
    assert!(
        lines[0].ends_with(",volume_m3") && lines.iter().any(|row| row.starts_with("space,2,") && row.ends_with(",1"))
    );
}

#[test]
fn what_a_method_cannot_give_is_left_out_and_said() {
    let mut grid = tank();
    grid.set_method(Method::Crofton);
    grid.compute().unwrap();
    let found: Value = serde_json::from_str(&report(&grid, ReportFormat::Json)).unwrap();
    assert!(["facing", "zones", "coatings", "litres", "spaces", "points"].iter().all(|key| found.get(key).is_none()));
    assert!(found["standard_error"].is_number() && found["objects"][0]["standard_error"].is_number());
    assert_eq!(found["omitted"].as_array().unwrap().len(), 2);
    assert!(report(&grid, ReportFormat::Csv).contains("cannot give spaces"));
    let page = report(&grid, ReportFormat::Html);
    assert!(page.contains("cannot give spaces") && page.contains("cannot give the hidden") && page.contains("<img"));
}

#[test]
fn names_stay_text_in_every_format() {
    let (mut grid, name) = (Grid::new(), "=</template><script>\"Däck\" & 甲板");
    let cube = grid.add(Object::mesh(Mesh::cuboid(CUBE.1, CUBE.2).unwrap()).with_name(name)).unwrap();
    grid.add(Object::band_zone(0.0, 9.0).unwrap().with_name(name)).unwrap();
    let coating = grid.add_coating(Coating::new(name, [])).unwrap();
    grid.set_coating(cube, coating).unwrap();
    grid.compute().unwrap();
    let found: Value = serde_json::from_str(&report(&grid, ReportFormat::Json)).unwrap();
    assert_eq!(found["objects"][0]["name"], name);
    let csv = report(&grid, ReportFormat::Csv);
    assert!(csv.contains(r#""'=</template><script>""Däck"" & 甲板""#) && !csv.contains(",\"="));
    let page = report(&grid, ReportFormat::Html);
    assert!(
        page.contains("=&lt;/template&gt;&lt;script&gt;&quot;Däck&quot; &amp; 甲板") && page.contains("Job &lt;7&gt;")
    );
    // The view's description, its geometry and the script.
    assert_eq!((page.matches("<script").count(), page.matches("</template").count()), (3, 0));
    assert!(!page.contains("://") && page.matches("src=").count() == page.matches("src=\"data:image/png").count());
}

#[test]
fn a_page_without_geometry_has_its_pictures_and_no_data_but_them() {
    let mut options = ReportOptions::default();
    (options.format, options.without_geometry) = (Some(ReportFormat::Html), true);
    let page = tank().report(&options).unwrap();
    assert!(!page.contains("<canvas") && page.matches("<script").count() == 1 && page.contains("<img"));
}

#[test]
fn the_extension_chooses_the_format() {
    let (folder, grid, options) = (Folder::new("reports"), computed(&[SLAB, CUBE]), ReportOptions::default());
    for (name, start) in [("a.json", "{"), ("a.CSV", "\u{feff}section"), ("a.html", "<!doctype html>")] {
        grid.write_report(folder.0.join(name), &options).unwrap();
        assert!(folder.read(name).starts_with(start) && folder.read(name).contains("34"));
    }
    assert!(matches!(grid.write_report(folder.0.join("a.pdf"), &options), Err(Error::InvalidArgument(_))));
    assert_eq!(Grid::new().report(&options), Err(Error::NotComputed));
}
