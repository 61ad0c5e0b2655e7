//! Tables of the page, and the text and numbers in them.

use std::fmt;
use std::io::{self, Write};

/// The rows that show at first. The others wait in a template, which costs a browser no layout.
const SHOWN: usize = 15;

/// Text that stays text in a page.
pub(super) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '<' => formatter.write_str("&lt;"),
            '>' => formatter.write_str("&gt;"),
            '&' => formatter.write_str("&amp;"),
            '"' => formatter.write_str("&quot;"),
            _ => fmt::Write::write_char(formatter, if letter.is_control() { ' ' } else { letter }),
        })
    }
}

/// A number that is not negative, with narrow spaces between its thousands.
pub(super) fn grouped(number: f64, decimals: usize) -> String {
    let mut text = format!("{number:.decimals$}");
    let whole = text.find('.').unwrap_or(text.len());
    (1..whole).rev().skip(2).step_by(3).for_each(|at| text.insert(at, '\u{202f}'));
    text
}

/// The decimals, at least two, that show three digits of `typical`.
pub(super) fn decimals(typical: f64) -> usize {
    if typical > 0.0 { (2.0 - typical.log10().floor()).clamp(2.0, 9.0) as usize } else { 2 }
}

/// A table, built a column at a time.
pub(super) struct Table<'a, T> {
    rows: Vec<T>,
    columns: Vec<Column<'a, T>>,
}

struct Column<'a, T> {
    title: &'static str,
    numeric: bool,
    cell: Box<dyn Fn(&T) -> String + 'a>,
}

impl<'a, T> Table<'a, T> {
    pub fn of(rows: impl IntoIterator<Item = T>) -> Self {
        Self { rows: rows.into_iter().collect(), columns: Vec::new() }
    }

    /// Adds a column of text, unless all of it is empty.
    pub fn text<S: AsRef<str>>(self, title: &'static str, cell: impl Fn(&T) -> S + 'a) -> Self {
        self.column(title, false, move |row| Escaped(cell(row).as_ref()).to_string())
    }

    /// Adds a column of numbers, unless there are none.
    pub fn numbers<N>(self, title: &'static str, decimals: usize, cell: impl Fn(&T) -> N + 'a) -> Self
    where
        N: Into<Option<f64>>,
    {
        self.column(title, true, move |row| cell(row).into().map_or(String::new(), |number| grouped(number, decimals)))
    }

    pub fn ids(self, title: &'static str, cell: impl Fn(&T) -> u64 + 'a) -> Self {
        self.column(title, true, move |row| cell(row).to_string())
    }

    /// Writes it as a section with a `title` and a `note`, unless it has no rows.
    pub fn write(self, out: &mut dyn Write, title: &str, note: &str) -> io::Result<()> {
        if self.rows.is_empty() {
            return Ok(());
        }
        write!(out, "<section><h2>{title}</h2><p class=note>{note}</p><div class=scroll><table><thead><tr>")?;
        for column in &self.columns {
            write!(out, "<th scope=col{}><button>{}</button>", column.class(), column.title)?;
        }
        writeln!(out, "<tbody>")?;
        let (shown, waiting) = self.rows.split_at(self.rows.len().min(SHOWN));
        self.write_rows(out, shown)?;
        writeln!(out, "</table></div>")?;
        if !waiting.is_empty() {
            writeln!(out, "<template>")?;
            self.write_rows(out, waiting)?;
            let count = grouped(self.rows.len() as f64, 0);
            writeln!(
                out,
                "</template><p class=more><span>{SHOWN} of {count} rows. A browser shows the rest.</span></p>"
            )?;
        }
        writeln!(out, "</section>")
    }

    fn column(mut self, title: &'static str, numeric: bool, cell: impl Fn(&T) -> String + 'a) -> Self {
        if self.rows.iter().any(|row| !cell(row).is_empty()) {
            self.columns.push(Column { title, numeric, cell: Box::new(cell) });
        }
        self
    }

    fn write_rows(&self, out: &mut dyn Write, rows: &[T]) -> io::Result<()> {
        rows.iter().try_for_each(|row| {
            write!(out, "<tr>")?;
            self.columns.iter().try_for_each(|column| write!(out, "<td{}>{}", column.class(), (column.cell)(row)))?;
            writeln!(out)
        })
    }
}

impl<T> Column<'_, T> {
    fn class(&self) -> &'static str {
        if self.numeric { "" } else { " class=text" }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped_after_rounding() {
        let spaced = |number, decimals| grouped(number, decimals).replace('\u{202f}', " ");
        assert_eq!([spaced(999.999, 2), spaced(123.0, 0), spaced(1234567.0, 0)], ["1 000.00", "123", "1 234 567"]);
        assert_eq!([decimals(500.0), decimals(0.0123), decimals(0.0)], [2, 4, 2]);
    }
}
