//! The tables of lengths, groups, rules and products, from the report's own figures.

use arest::{Error, ReportOptions, Result};
use serde_json::Value;

use super::Tables;
use crate::table::{Table, rows_of, text_of};

/// A heading, the path to its figure in a row of the JSON, and the figure's decimals.
type Column = (&'static str, &'static str, usize);

const PAINT: Column = ("Paint m²", "/paint_area", 3);
const LENGTHS: [Column; 3] =
    [("Edge m", "/lengths/edge", 2), ("Fillet m", "/lengths/fillet", 2), ("Butt m", "/lengths/butt", 2)];
const LITRES: Column = ("Litres", "/litres", 2);
const ORDER: [Column; 5] =
    [LITRES, ("Cans", "/cans", 0), ("Cost", "/cost", 2), ("Dry mass kg", "/dry_mass", 1), ("VOC kg", "/voc_mass", 1)];

impl Tables<'_> {
    /// What stands before the totals of area, and what after them.
    pub(super) fn estimate(&self, omitted: &mut Vec<String>) -> Result<[String; 2]> {
        if !self.of_job && !self.options.lengths && self.options.group_by.is_empty() {
            return Ok(Default::default());
        }
        let mut options = ReportOptions::default();
        (options.lengths, options.group_by) = (self.options.lengths, self.options.group_by.clone());
        let report: Value =
            serde_json::from_str(&self.grid.report(&options)?).map_err(|error| Error::Internal(error.to_string()))?;
        omitted.extend(rows_of(&report["omitted"]).iter().map(text_of));

        let [edge, fillet, butt] = LENGTHS;
        let mut joints = Vec::from_iter(rows_of(&report["joints"]).iter().filter(|_| self.options.lengths));
        let length = |joint: &Value| ["fillet", "butt"].iter().filter_map(|kind| joint[kind].as_f64()).sum::<f64>();
        joints.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let pair = |joint: &Value| {
            [0, 1].map(|side| label(&joint["names"][side], &format!("#{}", joint["ids"][side]))).join(" and ")
        };
        let group = |group: &Value| format!("{}: {}", text_of(&group["by"]), label(&group["name"], "(none)"));
        let of_groups = [
            PAINT,
            edge,
            fillet,
            butt,
            LITRES,
            ("Volume m³", "/volume", 4),
            ("Area over volume 1/m", "/area_over_volume", 1),
        ];
        let before =
            self.table("Joints between", joints, pair, &[("Fillet m", "/fillet", 3), ("Butt m", "/butt", 3)])?
                + &self.table("Group", rows_of(&report["groups"]).iter().collect(), group, &of_groups)?;

        let rule = |rule: &Value| format!("{} ({})", text_of(&rule["name"]), text_of(&rule["system"]));
        let mut products = Vec::from_iter(rows_of(&report["products"]));
        products.extend((products.len() > 1).then_some(&report));
        let of_rules = [PAINT, edge, fillet, butt, LITRES, ("Hours", "/hours", 1)];
        let tables = self.table("Rule", rows_of(&report["paint"]).iter().collect(), rule, &of_rules)?
            + &self.table("Product", products, |product| label(&product["name"], "(all)"), &ORDER)?;
        let lengths = ["Edges", "Fillets", "Butts"].into_iter().zip(LENGTHS).filter_map(|(label, (_, path, _))| {
            Some(format!("{label:<12} {:.2} m\n", report.pointer(path)?.as_f64()?))
        });
        let hours = report["hours"].as_f64().map(|hours| format!("Work         {hours:.1} hours\n"));
        let centre = report["centre_of_gravity"].as_array().map(|point| {
            let metres =
                point.iter().filter_map(Value::as_f64).map(|x| format!("{:.3}", (x * 1e3).round() / 1e3 + 0.0));
            format!("Dry paint    centre of gravity at {} m\n", Vec::from_iter(metres).join(", "))
        });
        let tables = (!tables.is_empty()).then(|| format!("\n{tables}"));
        let after: String = lengths.chain(tables).chain(hours).chain(centre).collect();
        Ok([before, after.strip_suffix("\n\n").map_or(after.clone(), |text| format!("{text}\n"))])
    }

    fn table(
        &self,
        heading: &str,
        rows: Vec<&Value>,
        name: impl Fn(&Value) -> String,
        columns: &[Column],
    ) -> Result<String> {
        let mut table = Table::new([heading].into_iter().chain(columns.iter().map(|column| column.0)));
        let cell = |row: &Value, &(_, path, decimals): &Column| {
            row.pointer(path).and_then(Value::as_f64).map_or(String::new(), |figure| format!("{figure:.decimals$}"))
        };
        // An order is never cut short.
        let limit = if matches!(heading, "Rule" | "Product") { usize::MAX } else { self.limit };
        table.rows(&rows, limit, |row| Ok((name(row), columns.iter().map(|column| cell(row, column)).collect())))?;
        Ok(table.text())
    }
}

/// A name, or what stands for it where there is none.
fn label(name: &Value, otherwise: &str) -> String {
    name.as_str().filter(|name| !name.is_empty()).unwrap_or(otherwise).into()
}
