//! The tables of the air: tanks, spaces, chosen points and leaks.

use std::collections::BTreeMap;

use super::shares::{Form, Gatherer};
use crate::air::{Space, SpaceId};
use crate::error::{Error, Result};
use crate::report::tables::sections::{LEAKS, NEARLY_CLOSED, POINTS, SPACES, TANK_PRODUCTS, TANKS};
use crate::report::tables::{Cell, Column, Row, Section};
use crate::takeoff::Query;

impl<'a> Gatherer<'a> {
    /// Adds its tables, and the enclosed area to the totals.
    pub fn air(&mut self, totals: Row<'a>) -> Result<Row<'a>> {
        let (grid, options) = (self.grid, self.options);
        self.unless(!options.leaks.is_empty(), Self::leaks)?;
        self.unless(!options.points.is_empty(), Self::points)?;
        let is_asked = options.spaces || grid.opening().is_some();
        let enclosed = self.unless(is_asked || self.is_sorted() && self.is_exact(), |all| {
            if is_asked || all.form == Form::Page {
                all.spaces()?;
            }
            all.square_metres(Query::paint().space(SpaceId::ENCLOSED))
        });
        match enclosed {
            Err(Error::OutOfMemory(why) | Error::Limit(why)) if !is_asked => {
                self.omitted.push(format!("enclosed area is not told from the outside, because {why}"));
                Ok(totals)
            }
            found => Ok(totals.maybe(Column::Enclosed, found?)),
        }
    }

    pub fn tanks(&mut self) -> Result<()> {
        let (spaces, tanks) = (self.grid.spaces()?, self.grid.tanks()?);
        self.table(TANKS, (1u64..).zip(tanks).collect(), |all, (number, tank)| {
            let own = Vec::from_iter(tank.spaces.iter().map(|id| spaces[id.0 as usize - 1]));
            let row = Row::default().with(Column::Id, number).with(Column::Name, tank.name);
            let row = row.with(Column::Spaces, Cell::Ids(tank.spaces.iter().map(|id| id.0).collect()));
            let row = all.touched_by(row, &own, Some(TANK_PRODUCTS))?;
            Ok(if own.is_empty() { row } else { all.placed(row, [tank.min, tank.max, tank.point]) })
        })
    }

    fn spaces(&mut self) -> Result<()> {
        let (grid, spaces) = (self.grid, self.grid.spaces()?);
        let mut tanks = BTreeMap::<SpaceId, String>::new();
        for tank in if grid.has_tanks() { grid.tanks()? } else { Vec::new() } {
            tank.spaces.iter().for_each(|&id| _ = tanks.entry(id).or_insert_with(|| tank.name.clone()));
        }
        let least = if self.is_sorted() && self.form != Form::Terminal(usize::MAX) { grid.crumb_area()? } else { 0.0 };
        let (spaces, crumbs) =
            spaces.split_at(spaces.partition_point(|own| own.volume.is_none() || own.paint_area >= least));
        self.table(SPACES, spaces.to_vec(), |all, space| {
            let row = Row::default().with(Column::Id, space.id.0).with(Column::Label, space_name(space.id));
            let row = all.touched_by(row.maybe(Column::Tank, tanks.get(&space.id).cloned()), &[space], None)?;
            Ok(all.placed(row, [space.min, space.max, space.point]))
        })?;
        if !crumbs.is_empty() {
            let label = format!("{} tiny space{}", crumbs.len(), if crumbs.len() == 1 { "" } else { "s" });
            let folded = self.touched_by(Row::default().with(Column::Label, label), crumbs, None)?;
            self.tables.last_mut().into_iter().for_each(|table| table.rows.push(folded.clone()));
        }
        match grid.nearly_closed() {
            // A warning says so.
            Err(Error::OutOfMemory(_)) => Ok(()),
            found => self.table(NEARLY_CLOSED, found?.to_vec(), |all, own| {
                let row = Row::default().with(Column::Volume, own.volume * grid.unit().powi(3));
                Ok(row.with(Column::Place, all.metres(own.point)).with(Column::Inside, all.metres(own.inside)))
            }),
        }
    }

    fn points(&mut self) -> Result<()> {
        self.table(POINTS, self.options.points.clone(), |all, point| {
            let id = all.grid.space_at(point)?;
            let row = Row::default().with(Column::Place, all.metres(point)).with(Column::Space, id.0);
            let mut space = all.grid.spaces()?[id.0 as usize - 1];
            space.volume.take_if(|_| all.form == Form::Data);
            all.touched_by(row.with(Column::Label, space_name(id)), &[space], None)
        })
    }

    fn leaks(&mut self) -> Result<()> {
        self.table(LEAKS, (1u64..).zip(&self.options.leaks).collect(), |all, (number, &[from, to])| {
            let leak = all.grid.leak(from, to)?;
            let throat = leak.filter(|leak| leak.width.is_finite());
            let remark = throat.is_none().then_some(if leak.is_some() { "both in the open" } else { "no way" });
            Ok(Row::default()
                .with(Column::Id, number)
                .with(Column::From, all.metres(from))
                .with(Column::To, all.metres(to))
                .with(Column::Connected, Cell::Flag(leak.is_some()))
                .with(Column::Width, throat.map_or(Cell::Null, |throat| (throat.width * all.grid.unit()).into()))
                .with(Column::Place, throat.map_or(Cell::Null, |throat| all.metres(throat.point).into()))
                .maybe(if all.form == Form::Data { Column::Note } else { Column::Remark }, remark)
                .maybe(Column::Link, all.link(|| format!("leak={}", number - 1))))
        })
    }

    /// Adds the paint and the volume of some spaces together.
    fn touched_by(&self, row: Row<'a>, spaces: &[Space], by_product: Option<&'static Section>) -> Result<Row<'a>> {
        let queries = Vec::from_iter(spaces.iter().map(|space| Query::paint().space(space.id)));
        let volume = spaces.iter().try_fold(0.0, |sum, space| Some(sum + space.volume? * self.grid.unit().powi(3)));
        let link =
            self.link(|| format!("space={}", Vec::from_iter(spaces.iter().map(|own| own.id.to_string())).join(",")));
        let row = self.with_facings(self.share(row, &queries, by_product)?, &queries)?;
        Ok(row.maybe(Column::Volume, volume).maybe(Column::Link, link))
    }

    fn placed(&self, row: Row<'a>, corners_and_point: [[f64; 3]; 3]) -> Row<'a> {
        let [min, max, point] = corners_and_point.map(|point| self.metres(point));
        let row = row.with(Column::Min, min).with(Column::Max, max).with(Column::Place, point);
        row.with(Column::Extent, [0, 1, 2].map(|axis| max[axis] - min[axis]))
    }
}

pub(crate) fn space_name(id: SpaceId) -> String {
    if id == SpaceId::OUTSIDE { "Outside".into() } else { format!("Space {id}") }
}
