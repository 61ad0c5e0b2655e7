//! The tables of the air: spaces, chosen points and leaks.

use arest::{Query, Result, Space, SpaceId};

use super::Tables;
use crate::table::Table;

impl Tables<'_> {
    /// The spaces, with the crumbs in one row unless all rows are asked for.
    pub(super) fn spaces(&self) -> Result<Table> {
        let wanted = self.options.spaces || self.grid.opening().is_some();
        let spaces = if wanted { self.grid.spaces()? } else { &[] };
        let least = if self.limit == usize::MAX { 0.0 } else { self.grid.crumb_area()? };
        let (spaces, crumbs) =
            spaces.split_at(spaces.partition_point(|space| space.id == SpaceId::OUTSIDE || space.paint_area >= least));
        let mut table = Self::shares("Space, and a point in it");
        table.rows(spaces, self.limit, |space| self.space(space, space.point))?;
        if !crumbs.is_empty() {
            let name = format!("{} tiny space{}", crumbs.len(), if crumbs.len() == 1 { "" } else { "s" });
            table.row(&name, self.cells(crumbs)?);
        }
        Ok(table)
    }

    pub(super) fn points(&self) -> Result<Table> {
        let mut table = Self::shares("Space around the point");
        table.rows(&self.options.points, self.limit, |&point| {
            let id = self.grid.space_at(point)?;
            self.space(&self.grid.spaces()?[id.0 as usize - 1], point)
        })?;
        Ok(table)
    }

    pub(super) fn leaks(&self) -> Result<Table> {
        let mut table = Table::new(["Leak between", "Width mm", "Tightest at"]);
        table.rows(&self.options.leaks, self.limit, |&[from, to]| {
            let cells = match self.grid.leak(from, to)? {
                None => vec!["no way".into()],
                Some(leak) if leak.width.is_infinite() => vec!["both in the open".into()],
                Some(leak) => vec![format!("{:.1}", leak.width * self.grid.unit() * 1000.0), self.point(leak.point)],
            };
            Ok((format!("{} and {}", self.point(from), self.point(to)), cells))
        })?;
        Ok(table)
    }

    fn space(&self, space: &Space, point: [f64; 3]) -> Result<(String, Vec<String>)> {
        let outside = if space.id == SpaceId::OUTSIDE { " (outside)" } else { "" };
        Ok((format!("{}{outside} at {}", space.id, self.point(point)), self.cells(&[*space])?))
    }

    /// The paint and the volume of some spaces together.
    fn cells(&self, spaces: &[Space]) -> Result<Vec<String>> {
        let mut cells = self.share(&Vec::from_iter(spaces.iter().map(|space| Query::paint().space(space.id))))?;
        let volume: Option<f64> = spaces.iter().map(|space| space.volume).sum();
        cells.extend(volume.map(|volume| self.scale.show_volume(volume)));
        Ok(cells)
    }

    /// To a tenth of a millimetre, in the form that `--space` takes.
    fn point(&self, point: [f64; 3]) -> String {
        let decimals = (4.0 + self.grid.unit().log10().round()).max(0.0) as usize;
        let shown = |x: f64| format!("{x:.decimals$}").parse().map_or(x, |rounded: f64| rounded + 0.0).to_string();
        point.map(shown).join(",")
    }
}
