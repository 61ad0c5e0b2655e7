//! The page's tables of the air: leaks, chosen points and spaces.

use std::io;

use super::table::Table;
use super::totals::counted;
use super::{Page, shares};
use crate::air::SpaceId;
use crate::report::summary::{Facings, Share, Space};

/// A space, or all the crumbs together.
struct Row<'a> {
    name: String,
    /// Their ids, with commas between them.
    ids: String,
    space: Option<&'a Space>,
    volume: Option<f64>,
    share: Share,
}

impl Page<'_> {
    pub(super) fn leaks(&mut self) -> io::Result<()> {
        Table::of(self.summary.leaks.iter().flatten().enumerate())
            .link(|(index, _)| format!("leak={index}"))
            .text("From, m", |(_, leak)| point(leak.from))
            .text("To, m", |(_, leak)| point(leak.to))
            .text("Tightest at, m", |(_, leak)| leak.point.map_or(leak.note().into(), point))
            .numbers("Width mm", 1, |(_, leak)| leak.width.map(|width| width * 1000.0))
            .write(self.out, "Leaks", "The tightest place on the widest way between two points.")
    }

    pub(super) fn points(&mut self) -> io::Result<()> {
        let table = Table::of(self.summary.points.iter().flatten())
            .link(|row| format!("space={}", row.space))
            .text("Point, m", |row| point(row.point))
            .text("Space", |row| name(row.space));
        let note = "The paint that the air around each point touches.";
        shares(table, self.decimals, |row| &row.share).write(self.out, "Chosen spaces", note)
    }

    pub(super) fn spaces(&mut self) -> io::Result<()> {
        let is_crumb = |space: &&Space| space.volume.is_some() && space.share.paint_area < self.summary.crumb_area;
        let (crumbs, spaces): (Vec<_>, Vec<_>) = self.summary.spaces.iter().flatten().partition(is_crumb);
        let folded = crumbs.iter().map(|crumb| crumb.share).reduce(sum).map(|share| Row {
            name: counted(crumbs.len(), "tiny space"),
            ids: crumbs.iter().map(|crumb| crumb.id.to_string()).collect::<Vec<_>>().join(","),
            space: None,
            volume: crumbs.iter().map(|crumb| crumb.volume).sum(),
            share,
        });
        let rows = spaces.into_iter().map(|space| Row {
            name: name(space.id),
            ids: space.id.to_string(),
            space: Some(space),
            volume: space.volume,
            share: space.share,
        });
        let size = |space: &Space| [0, 1, 2].map(|k| format!("{:.2}", space.max[k] - space.min[k])).join(" × ");
        let table = Table::of(rows.chain(folded))
            .link(|row| format!("space={}", row.ids))
            .text("Space", |row| row.name.clone())
            .text("A point in it, m", |row| row.space.map_or(String::new(), |space| point(space.point)))
            .text("Size, m", |row| row.space.map_or(String::new(), size))
            .numbers("Volume m³", self.decimals + 1, |row| row.volume);
        let note = "The paint that each connected body of air touches.";
        shares(table, self.decimals, |row| &row.share).write(self.out, "Spaces", note)
    }
}

fn sum(a: Share, b: Share) -> Share {
    let both = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
    let (up, side, down) = (a.facing.up + b.facing.up, a.facing.side + b.facing.side, a.facing.down + b.facing.down);
    Share {
        paint_area: a.paint_area + b.paint_area,
        facing: Facings { up, side, down },
        litres: both(a.litres, b.litres),
        out_of_reach_area: both(a.out_of_reach_area, b.out_of_reach_area),
    }
}

pub(super) fn name(space: u64) -> String {
    if space == SpaceId::OUTSIDE.0 { "Outside".into() } else { format!("Space {space}") }
}

fn point([x, y, z]: [f64; 3]) -> String {
    format!("{x:.3}, {y:.3}, {z:.3}")
}
