//! Cells in columns.

use unicode_width::UnicodeWidthStr;

/// A longer name pushes its own row out of line, and not all the others.
const WIDEST: usize = 48;

/// Cells in columns under headings. The first column is text, and the others are figures.
pub struct TextTable {
    rows: Vec<Vec<String>>,
    pub(super) is_text: Vec<bool>,
    pub left_out: usize,
}

impl TextTable {
    pub fn new(headings: impl IntoIterator<Item = String>) -> Self {
        Self { rows: vec![headings.into_iter().collect()], is_text: vec![true], left_out: 0 }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().map(|cell| harmless(&cell)).collect());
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
                if self.is_text.get(column) == Some(&true) {
                    format!("{cell}{padding}")
                } else {
                    format!("{padding}{cell}")
                }
            });
            text += Vec::from_iter(line).join("  ").trim_end();
            text.push('\n');
        }
        if self.left_out > 0 {
            text += &format!("and {} more; --all lists them\n", self.left_out);
        }
        if text.is_empty() { text } else { text + "\n" }
    }
}

/// Text from a file, with an escape for each character that would steer the terminal or turn the line around.
pub fn harmless(text: &str) -> String {
    let steers =
        |letter: char| letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|letter| if steers(letter) { letter.escape_default().to_string() } else { letter.into() })
        .collect()
}
