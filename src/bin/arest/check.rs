//! `arest check`.

use arest::command::terminal::{TextTable, area_decimals, facts, harmless};
use arest::{CrossCheck, Disagreement, Error, Estimate, Grid, Method, Result, Warning};
use clap::Args;
use serde_json::{Map, Value, json};

use crate::model::{Files, measure};
use crate::terminal::{print, warn, with_progress};

#[derive(Debug, Args)]
pub struct Check {
    /// Print JSON instead of tables
    #[arg(long)]
    json: bool,
    /// List every warning, instead of the first few
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    model: Files<false>,
}

pub fn run(arguments: &Check) -> Result<()> {
    let mut grid = arguments.model.grid()?;
    measure(&mut grid, &arguments.model.plan())?;
    let check = with_progress("Checking", &grid.monitor(), || grid.cross_check())?;
    let warnings = grid.warnings()?;
    print(&if arguments.json { as_json(&grid, &check, &warnings)? } else { as_tables(&grid, &check)? })?;
    warn(&warnings, arguments.all);
    Ok(())
}

fn as_tables(grid: &Grid, check: &CrossCheck) -> Result<String> {
    let (exact, square_metres) = (check.estimates.first().map_or(0.0, |own| own.paint_area), grid.unit().powi(2));
    let show = |area: f64| format!("{:.*}", area_decimals(exact * square_metres), area * square_metres);
    let mut methods = TextTable::new(["Method", "Paint m²", "± m²", "From exact"].map(String::from));
    for own in &check.estimates {
        let off = (own.method != Method::Exact && exact > 0.0)
            .then(|| format!("{:+.3}%", 100.0 * (own.paint_area / exact - 1.0)));
        let cells = [Some(own.method.to_string()), Some(show(own.paint_area)), own.standard_error.map(show), off];
        methods.row(cells.map(Option::unwrap_or_default));
    }
    let headings = check.estimates.iter().map(|estimate| format!("{} m²", estimate.method));
    let mut objects = TextTable::new(std::iter::once("Objects that differ most".into()).chain(headings));
    for own in &check.disagreements {
        let name = Some(grid.object(own.object)?.name()).filter(|name| !name.is_empty());
        let name = name.map_or_else(|| format!("Object {}", own.object), String::from);
        objects.row(std::iter::once(name).chain(own.paint_areas.iter().map(|&area| show(area))));
    }
    let notes: String = check.notes.iter().map(|note| format!("Note: {}.\n", harmless(note))).collect();
    Ok(format!("{}\n", (facts(grid) + "\n" + &methods.text() + &objects.text() + &notes).trim_end()))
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
    let [min, max] = grid.bounds()?;
    let size = [0, 1, 2].map(|axis| (max[axis] - min[axis]) * grid.unit());
    let report = json!({
        "size": size,
        "methods": check.estimates.iter().map(method).collect::<Value>(),
        "objects": check.disagreements.iter().map(object).collect::<Result<Value>>()?,
        "notes": check.notes,
        "warnings": warnings.iter().map(|warning| warning.message.as_str()).collect::<Value>(),
    });
    Ok(format!("{report:#}\n"))
}
