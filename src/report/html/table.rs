//! Tables of the page.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::text::{Escaped, grouped, write_json};

/// The rows that are in the document. A longer table also holds all its rows as data, for the script to scroll through.
const SHOWN: usize = 15;

/// A table, built a column at a time.
pub(super) struct Table<'a, T> {
    rows: Vec<T>,
    columns: Vec<Column<'a, T>>,
    link: Cell<'a, T>,
}

type Cell<'a, T> = Box<dyn Fn(&T) -> String + 'a>;

struct Column<'a, T> {
    title: &'static str,
    numeric: bool,
    cell: Cell<'a, T>,
}

impl<'a, T> Table<'a, T> {
    pub fn of(rows: impl IntoIterator<Item = T>) -> Self {
        Self { rows: rows.into_iter().collect(), columns: Vec::new(), link: Box::new(|_| String::new()) }
    }

    /// Adds a column of text, unless all of it is empty.
    pub fn text<S: AsRef<str>>(self, title: &'static str, cell: impl Fn(&T) -> S + 'a) -> Self {
        self.column(title, false, move |row| cell(row).as_ref().into())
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

    /// Says what each row stands for in the 3D view, as in `zone=3&object=12`. The keys are `object`, `zone`, `space`,
    /// `coating`, `rule`, `warning` and `leak`, and a key may have several values with commas between them.
    pub fn link(self, link: impl Fn(&T) -> String + 'a) -> Self {
        Self { link: Box::new(link), ..self }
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
        self.rows.iter().take(SHOWN).try_for_each(|row| self.write_row(out, row))?;
        writeln!(out, "</table></div>")?;
        if self.rows.len() > SHOWN {
            write_json(out, "rows", &self)?;
            let count = grouped(self.rows.len() as f64, 0);
            writeln!(out, "<p class=more><span>{SHOWN} of {count} rows. A browser shows the rest.</span></p>")?;
        }
        writeln!(out, "</section>")
    }

    fn column(mut self, title: &'static str, numeric: bool, cell: impl Fn(&T) -> String + 'a) -> Self {
        if self.rows.iter().any(|row| !cell(row).is_empty()) {
            self.columns.push(Column { title, numeric, cell: Box::new(cell) });
        }
        self
    }

    fn write_row(&self, out: &mut dyn Write, row: &T) -> io::Result<()> {
        write!(out, "<tr data-link=\"{}\">", Escaped(&(self.link)(row)))?;
        for column in &self.columns {
            write!(out, "<td{}>{}", column.class(), Escaped(&(column.cell)(row)))?;
        }
        writeln!(out)
    }
}

/// Each row as its cells and then its link.
impl<T> Serialize for Table<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cells = || self.columns.iter().map(|column| &column.cell).chain([&self.link]);
        serializer.collect_seq(self.rows.iter().map(|row| cells().map(|cell| cell(row)).collect::<Vec<_>>()))
    }
}

impl<T> Column<'_, T> {
    fn class(&self) -> &'static str {
        if self.numeric { "" } else { " class=text" }
    }
}
