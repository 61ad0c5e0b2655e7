//! Tables in plain text.

use arest::{Grid, ObjectId, Result, Role};
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use crate::terminal::harmless;

/// A longer name pushes its own row out of line, and not all the others.
const WIDEST: usize = 48;

/// Rows of a name and numbers, under headings.
pub struct Table {
    rows: Vec<Vec<String>>,
    left_out: usize,
}

impl Table {
    pub fn new<S: ToString>(headings: impl IntoIterator<Item = S>) -> Self {
        Self { rows: vec![headings.into_iter().map(|heading| heading.to_string()).collect()], left_out: 0 }
    }

    pub fn row(&mut self, name: &str, numbers: impl IntoIterator<Item = String>) {
        self.rows.push(std::iter::once(harmless(name)).chain(numbers).collect());
    }

    /// Adds a row for each of the first `limit` items, and counts the others.
    pub fn rows<T>(
        &mut self,
        items: &[T],
        limit: usize,
        row: impl Fn(&T) -> Result<(String, Vec<String>)>,
    ) -> Result<()> {
        self.left_out += items.len().saturating_sub(limit);
        items.iter().take(limit).try_for_each(|item| row(item).map(|(name, numbers)| self.row(&name, numbers)))
    }

    /// The table and an empty line, or nothing if it has no rows. A column without a value is left out.
    pub fn text(&self) -> String {
        let cells = |column: usize| self.rows.iter().filter_map(move |row| row.get(column));
        let used = (0..self.rows[0].len()).filter(|&column| cells(column).skip(1).any(|cell| !cell.is_empty()));
        let width = |column| cells(column).map(|cell| cell.width().min(WIDEST)).max().unwrap_or(0);
        let columns: Vec<_> = used.map(|column| (column, width(column))).collect();
        let mut text = String::new();
        for row in self.rows.iter().filter(|_| !columns.is_empty()) {
            let line = columns.iter().map(|&(column, width)| {
                let cell = row.get(column).map_or("", String::as_str);
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                if column == 0 { format!("{cell}{padding}") } else { format!("  {padding}{cell}") }
            });
            text += line.collect::<String>().trim_end();
            text.push('\n');
        }
        if self.left_out > 0 {
            text += &format!("and {} more; --all lists them\n", self.left_out);
        }
        if text.is_empty() { text } else { text + "\n" }
    }
}

/// Shows a model's areas in square metres, all with the same decimals.
#[derive(Clone, Copy)]
pub struct Scale {
    metres: f64,
    decimals: usize,
}

impl Scale {
    /// With at least three decimals, and five digits of `total`, an area in the grid's unit.
    pub fn new(grid: &Grid, total: f64) -> Self {
        let metres = grid.unit();
        let digits = if total > 0.0 { (total * metres.powi(2)).log10().floor() } else { 1.0 };
        Self { metres, decimals: (4.0 - digits).clamp(3.0, 12.0) as usize }
    }

    pub fn show(self, area: f64) -> String {
        format!("{:.*}", self.decimals, area * self.metres.powi(2))
    }

    /// In cubic metres, with a decimal more.
    pub fn show_volume(self, volume: f64) -> String {
        format!("{:.*}", self.decimals + 1, volume * self.metres.powi(3))
    }
}

/// The sides of the box around the model, in metres.
pub fn size(grid: &Grid) -> Result<[f64; 3]> {
    let [min, max] = grid.bounds()?;
    Ok([0, 1, 2].map(|axis| (max[axis] - min[axis]) * grid.unit()))
}

/// The lines that say what was measured. The size is there because a wrong unit is the commonest mistake.
pub fn facts(grid: &Grid) -> Result<String> {
    let size = size(grid)?;
    let decimals = three_digits(size.into_iter().fold(0.0, f64::max));
    let mut text = format!("Model size   {} m\n", size.map(|side| format!("{side:.decimals$}")).join(" × "));
    let objects = grid.objects().filter(|(_, object)| object.role() != Role::Zone);
    let mut raised = objects.map(|(id, _)| grid.tolerance_used(id)).collect::<Result<Vec<_>>>()?;
    raised.retain(|&used| used > grid.tolerance());
    if let Some(most) = raised.iter().copied().reduce(f64::max).map(|most| most * grid.unit() * 1000.0) {
        let (count, decimals) = (raised.len(), three_digits(most));
        let noun = if count == 1 { "object" } else { "objects" };
        text +=
            &format!("Tolerance    raised to at most {most:.decimals$} mm for {count} {noun}, by rounding or cracks\n");
    }
    Ok(text)
}

/// The decimals, at least two, that show three digits of a number.
fn three_digits(number: f64) -> usize {
    if number > 0.0 { (2.0 - number.log10().floor()).clamp(2.0, 12.0) as usize } else { 2 }
}

/// What an object or a zone is called in a table.
pub fn name(grid: &Grid, id: ObjectId) -> Result<String> {
    Ok(Some(grid.object(id)?.name()).filter(|name| !name.is_empty()).map_or_else(|| format!("#{id}"), String::from))
}

/// The items of a list in a report; none if it lacks the list.
pub fn rows_of(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

pub fn text_of(text: &Value) -> String {
    text.as_str().unwrap_or_default().into()
}
