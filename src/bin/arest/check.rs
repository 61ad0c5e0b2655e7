//! `arest check`.

use arest::{CrossCheck, Disagreement, Error, Estimate, Grid, Method, Result, Warning};
use serde_json::{Map, Value, json};

use crate::arguments::Check;
use crate::model;
use crate::table::{Scale, Table, facts, name, size};
use crate::terminal::{harmless, print, warn, with_progress};

pub fn run(arguments: &Check) -> Result<()> {
    let mut grid = model::configured(&arguments.model, &arguments.settings)?;
    grid.set_method(Method::Exact);
    model::add_objects(&mut grid, &arguments.model, &[])?;
    let monitor = grid.monitor();
    with_progress("Measuring", &monitor, || grid.compute())?;
    let check = with_progress("Checking", &monitor, || grid.cross_check())?;
    let warnings = grid.warnings()?;
    print(&if arguments.json { as_json(&grid, &check, &warnings)? } else { as_tables(&grid, &check)? })?;
    warn(&warnings, arguments.all);
    Ok(())
}

fn as_tables(grid: &Grid, check: &CrossCheck) -> Result<String> {
    let exact = check.estimates.first().map_or(0.0, |estimate| estimate.paint_area);
    let scale = Scale::new(grid, exact);
    let mut methods = Table::new(["Method", "Paint m²", "± m²", "From exact"]);
    for estimate in &check.estimates {
        let error = estimate.standard_error.map(|error| scale.show(error));
        let compared = estimate.method != Method::Exact && exact > 0.0;
        let off = compared.then(|| format!("{:+.3}%", 100.0 * (estimate.paint_area / exact - 1.0)));
        let numbers = [Some(scale.show(estimate.paint_area)), error, off].map(Option::unwrap_or_default);
        methods.row(&estimate.method.to_string(), numbers);
    }
    let headings = check.estimates.iter().map(|estimate| format!("{} m²", estimate.method));
    let mut objects = Table::new(std::iter::once("Objects that differ most".into()).chain(headings));
    for object in &check.disagreements {
        objects.row(&name(grid, object.object)?, object.paint_areas.iter().map(|&area| scale.show(area)));
    }
    let notes: String = check.notes.iter().map(|note| format!("Note: {}.\n", harmless(note))).collect();
    Ok(format!("{}\n", (facts(grid)? + "\n" + &methods.text() + &objects.text() + &notes).trim_end()))
}

fn as_json(grid: &Grid, check: &CrossCheck, warnings: &[Warning]) -> Result<String> {
    let square_metres = grid.unit().powi(2);
    let method = |estimate: &Estimate| {
        let mut entry =
            json!({"method": estimate.method.to_string(), "paint_area": estimate.paint_area * square_metres});
        estimate.standard_error.into_iter().for_each(|error| entry["standard_error"] = json!(error * square_metres));
        entry
    };
    let object = |object: &Disagreement| {
        let areas = check.estimates.iter().zip(&object.paint_areas);
        let areas = areas.map(|(estimate, area)| (estimate.method.to_string(), json!(area * square_metres)));
        Ok::<_, Error>(json!({
            "id": object.object.0,
            "name": grid.object(object.object)?.name(),
            "paint_areas": areas.collect::<Map<_, _>>(),
            "difference": object.difference * square_metres,
        }))
    };
    let report = json!({
        "size": size(grid)?,
        "methods": check.estimates.iter().map(method).collect::<Value>(),
        "objects": check.disagreements.iter().map(object).collect::<Result<Value>>()?,
        "notes": check.notes,
        "warnings": warnings.iter().map(|warning| warning.message.as_str()).collect::<Value>(),
    });
    Ok(format!("{report:#}\n"))
}
