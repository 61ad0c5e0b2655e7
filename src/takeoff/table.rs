//! The take-off: one table of paint areas, from which every filtered query is a sum.
//!
//! The rows are kept in pages of objects with consecutive ids, each with subtotals. An edit then rewrites a few pages,
//! and a sum over the model reads only the subtotals.

use std::cmp::Ordering::Equal;
use std::collections::BTreeMap;

use super::{Facing, Query};
use crate::air::{Reach, SpaceId};
use crate::error::Result;
use crate::scene::{CoatingId, ObjectId};
use crate::work::{Task, check_headroom};

/// The ids on one page. It balances the cost of rewriting a page against that of reading all subtotals.
const PAGE: u64 = 128;

/// What a row's paint has in common. Zones overlap, so the rows without a zone hold all the paint, and each
/// zone's rows hold its share again. Likewise the rows without a space hold all the paint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub space: Option<SpaceId>,
    pub zone: Option<ObjectId>,
    pub object: ObjectId,
    /// Zero in a table that was made without faces.
    pub face: u32,
    /// The last of the zones that hold the paint and have a coating. With it, coatings can change without any cutting.
    pub coated_zone: Option<ObjectId>,
    pub coating: Option<CoatingId>,
    pub facing: Facing,
    /// `None` in a table that was made without a clearance.
    pub reach: Option<Reach>,
    /// Whether it is in a bore, and whether it is held back. Each is `None` in a table that was made without it.
    pub bore: Option<bool>,
    pub hold_back: Option<bool>,
    /// The number of the last paint rule that selects it.
    pub rule: Option<u32>,
}

impl Key {
    /// With nothing else yet.
    pub(super) fn new(object: ObjectId, facing: Facing) -> Self {
        let (space, zone, coated_zone, coating, reach, bore, hold_back, rule) = Default::default();
        Self { space, zone, object, face: 0, coated_zone, coating, facing, reach, bore, hold_back, rule }
    }

    /// Whether a query's filters let it through, other than those that rows are sorted by.
    pub(super) fn passes(&self, query: &Query) -> bool {
        query.face.is_none_or(|face| face == self.face)
            && query.facing.is_none_or(|facing| facing == self.facing)
            && query.coating.is_none_or(|c| c == self.coating)
            && query.reach.is_none_or(|reach| Some(reach) == self.reach)
            && query.bore.is_none_or(|bore| Some(bore) == self.bore)
            && query.hold_back.is_none_or(|held| Some(held) == self.hold_back)
            && query.rule.is_none_or(|rule| Some(rule) == self.rule)
    }

    /// Whether all of a query's filters but its zone let it through.
    pub(super) fn is_selected(&self, query: &Query) -> bool {
        let is_in =
            |space| self.space == Some(space) || (space == SpaceId::ENCLOSED && self.space != Some(SpaceId::OUTSIDE));
        self.passes(query) && query.object.is_none_or(|id| id == self.object) && query.space.is_none_or(is_in)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub key: Key,
    /// In a table of lines, their length.
    pub area: f64,
}

impl Row {
    /// Adds the row to one of the last few that has its key, or else appends it.
    pub(super) fn add_to(self, rows: &mut Vec<Self>) {
        match rows.iter_mut().rev().take(12).find(|row| row.key == self.key) {
            Some(row) => row.area += self.area,
            None if self.area > 0.0 => rows.push(self),
            None => {}
        }
    }
}

/// Both lists are in the order of their keys, and have no key twice.
#[derive(Clone, Debug, Default)]
struct Page {
    rows: Vec<Row>,
    /// The rows summed over their objects.
    subtotals: Vec<Row>,
}

impl Page {
    fn new(rows: Vec<Row>) -> Self {
        let rows = merged(rows);
        let mut subtotals = Vec::new();
        for row in &rows {
            Row { key: Key { object: ObjectId(0), face: 0, coated_zone: None, ..row.key }, ..*row }
                .add_to(&mut subtotals);
        }
        Self { rows, subtotals: merged(subtotals) }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.subtotals[..])
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Takeoff {
    /// By the first id that each can hold.
    pages: BTreeMap<u64, Page>,
    bytes: usize,
}

impl Takeoff {
    /// If the rows have spaces, the table is never edited and has one page, since there can be as many spaces to ask
    /// for as there are objects.
    pub(super) fn of_rows(mut rows: Vec<Row>, task: &Task) -> Result<Self> {
        if rows.first().is_none_or(|row| row.key.space.is_none()) {
            let mut takeoff = Self::default();
            takeoff.replace(&[], rows);
            return Ok(takeoff);
        }
        // Each row is there up to three times, and sorting takes as much again.
        let bytes = 6 * size_of_val(&rows[..]);
        let _rows = task.claim(bytes as f64, "the take-off by space", "take one section of the model at a time")?;
        check_headroom(bytes, "the take-off")?;
        for index in 0..rows.len() {
            let Row { key, area } = rows[index];
            let enclosed = (key.space != Some(SpaceId::OUTSIDE)).then_some(Some(SpaceId::ENCLOSED));
            rows.extend([None].into_iter().chain(enclosed).map(|space| Row { key: Key { space, ..key }, area }));
        }
        let page = Page::new(rows);
        Ok(Self { bytes: page.bytes(), pages: BTreeMap::from([(0, page)]) })
    }

    /// Changes the key of each row on the pages of some objects, or else on all.
    pub(super) fn relabel(&mut self, objects: Option<&[ObjectId]>, apply: impl Fn(Key) -> Key) {
        let mut firsts: Vec<u64> = match objects {
            Some(objects) => objects.iter().filter_map(|id| Some(*self.pages.range(..=id.0).next_back()?.0)).collect(),
            None => self.pages.keys().copied().collect(),
        };
        firsts.sort_unstable();
        firsts.dedup();
        for first in firsts {
            self.rewrite(first, |rows| rows.iter_mut().for_each(|row| row.key = apply(row.key)));
        }
    }

    /// The rows that a query's filters let through, object by object.
    pub fn rows(&self, query: &Query) -> impl Iterator<Item = &Row> {
        let last = query.object.map_or(u64::MAX, |id| id.0);
        let first = query.object.and_then(|_| self.pages.range(..=last).next_back()).map_or(0, |(&first, _)| first);
        self.pages.range(first..=last).flat_map(|(_, page)| selected(&page.rows, query))
    }

    /// Rows with the same sums as [`rows`](Self::rows), and far fewer.
    pub fn sums(&self, query: &Query) -> impl Iterator<Item = &Row> {
        let of_object = query.object.map(|_| self.rows(query));
        let of_all =
            query.object.is_none().then(|| self.pages.values().flat_map(|page| selected(&page.subtotals, query)));
        of_object.into_iter().flatten().chain(of_all.into_iter().flatten())
    }

    pub fn area(&self, query: &Query) -> f64 {
        self.sums(query).fold(0.0, |sum, row| sum + row.area)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Takes out the rows of the `stale` objects, which are in order, and puts in the `fresh` rows.
    pub(super) fn replace(&mut self, stale: &[ObjectId], fresh: Vec<Row>) {
        let mut additions: BTreeMap<u64, Vec<Row>> = stale.iter().map(|id| (id.0 / PAGE * PAGE, Vec::new())).collect();
        for rows in fresh.chunk_by(|a, b| a.key.object.0 / PAGE == b.key.object.0 / PAGE) {
            additions.entry(rows[0].key.object.0 / PAGE * PAGE).or_default().extend(rows);
        }
        drop(fresh);
        for (first, mut fresh) in additions {
            self.rewrite(first, |rows| {
                rows.retain(|row| stale.binary_search(&row.key.object).is_err());
                rows.append(&mut fresh);
            });
        }
    }

    fn rewrite(&mut self, first: u64, change: impl FnOnce(&mut Vec<Row>)) {
        let mut page = self.pages.remove(&first).unwrap_or_default();
        self.bytes -= page.bytes();
        change(&mut page.rows);
        if !page.rows.is_empty() {
            let page = Page::new(page.rows);
            self.bytes += page.bytes();
            self.pages.insert(first, page);
        }
    }
}

/// Those of some sorted rows that a query's filters let through.
fn selected<'a>(rows: &'a [Row], query: &Query) -> impl Iterator<Item = &'a Row> + use<'a> {
    let order = |row: &Row| {
        let object = query.object.map_or(Equal, |object| row.key.object.cmp(&object));
        let face = query.face.map_or(Equal, |face| row.key.face.cmp(&face));
        (row.key.space, row.key.zone).cmp(&(query.space, query.zone)).then(object).then(face)
    };
    let range = rows.partition_point(|row| order(row).is_lt())..rows.partition_point(|row| order(row).is_le());
    let query = *query;
    rows[range].iter().filter(move |row| row.key.passes(&query))
}

pub(super) fn merged(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by_key(|row| row.key);
    rows.dedup_by(|row, kept| {
        let same = row.key == kept.key;
        kept.area += if same { row.area } else { 0.0 };
        same
    });
    rows.shrink_to_fit();
    rows
}
