//! The tables that sum objects: blocks, and groups by assembly or by any other key.

use std::collections::BTreeMap;

use super::shares::Gatherer;
use crate::error::Result;
use crate::report::tables::sections::{BLOCK_PRODUCTS, BLOCKS, GROUPS};
use crate::report::tables::{Column, Row};
use crate::scene::{ObjectId, Role};
use crate::takeoff::Query;

/// What people read for the objects that lack a key.
const NONE: &str = "(none)";

impl<'a> Gatherer<'a> {
    pub fn blocks(&mut self) -> Result<()> {
        let unit = self.grid.unit();
        self.table(BLOCKS, (1u64..).zip(self.grid.blocks()?).collect(), |all, (number, block)| {
            let row =
                Row::default().with(Column::Id, number).maybe(Column::Label, block.name.is_empty().then_some(NONE));
            let row = row.with(Column::Name, block.name.clone()).with(Column::Objects, block.objects.len());
            Ok(all
                .share(row, &paint_of(&block.objects), Some(BLOCK_PRODUCTS))?
                .with(Column::Faying, block.faying_area * unit * unit)
                .maybe(
                    Column::HoldBack,
                    (all.has.hold_back || !all.is_sorted()).then_some(block.hold_back_area * unit * unit),
                )
                .with(Column::SiteFillet, block.site_lengths.fillet * unit)
                .with(Column::SiteButt, block.site_lengths.butt * unit)
                .maybe(Column::Link, all.link(|| format!("block={number}"))))
        })
    }

    /// The name of each object's block, if there are blocks.
    pub fn block_names(&self) -> Result<BTreeMap<ObjectId, String>> {
        let blocks =
            if self.tables.iter().any(|table| table.section == BLOCKS) { self.grid.blocks()? } else { Vec::new() };
        Ok(blocks.iter().flat_map(|block| block.objects.iter().map(|&id| (id, block.name.clone()))).collect())
    }

    /// For each key in turn, its groups in the order of their names.
    pub fn groups(&mut self) -> Result<()> {
        let grid = self.grid;
        let ids: Vec<_> = grid.objects().filter(|(_, own)| own.role() == Role::Positive).map(|(id, _)| id).collect();
        let sections: BTreeMap<_, _> = ids.iter().copied().zip(grid.sections(&ids)?).collect();
        let mut groups = Vec::new();
        for by in &self.options.group_by {
            let mut members = BTreeMap::<Vec<String>, Vec<ObjectId>>::new();
            for (id, path) in grid.paths(by)? {
                (1..=path.len()).for_each(|level| members.entry(path[..level].to_vec()).or_default().push(id));
            }
            groups.extend(members.into_iter().map(|(path, ids)| (by.as_str(), path, ids)));
        }
        self.table(GROUPS, groups, |all, (by, path, ids)| {
            let (unit, paint) = (grid.unit(), paint_of(&ids));
            let volume = ids.iter().map(|id| sections[id].volume).sum::<f64>();
            let has_sheet = ids.iter().any(|id| sections[id].volume == 0.0 && sections[id].area > 0.0);
            let heated = ids.iter().map(|id| sections[id].area).sum::<f64>();
            let label = Vec::from_iter(path.iter().map(|name| if name.is_empty() { NONE } else { name })).join(" > ");
            let row =
                Row::default().with(Column::By, by).with(Column::Name, path.join(" > ")).with(Column::Label, label);
            Ok(all
                .share(row.with(Column::Level, path.len()).with(Column::Objects, ids.len()), &paint, None)?
                .with(Column::Gross, all.sum(&paint, |own| Query { object: own.object, ..Query::gross() })?)
                .with(Column::Volume, volume * unit.powi(3))
                .or_blank(Column::SectionFactor, (volume > 0.0 && !has_sheet).then(|| heated / volume / unit)))
        })
    }
}

fn paint_of(ids: &[ObjectId]) -> Vec<Query> {
    ids.iter().map(|&id| Query::paint().object(id)).collect()
}
