//! The take-off: one sorted table of paint areas, from which every filtered query is a sum.

mod sorter;
mod zones;

pub(crate) use self::sorter::Sorter;
use super::areas::is_painted;
use super::{Areas, Facing, Gauge, Query, SpaceId};
use crate::error::Result;
use crate::scene::{CoatingId, Member, ObjectId};
use crate::work::{Job, check_headroom};

/// What a row's paint has in common. Zones overlap, so the rows without a zone hold all the paint, and each
/// zone's rows hold its share again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub space: Option<SpaceId>,
    pub zone: Option<ObjectId>,
    pub object: ObjectId,
    pub coating: Option<CoatingId>,
    pub facing: Facing,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub key: Key,
    pub area: f64,
}

impl Row {
    /// Adds the row to one of the last few that has its key, or else appends it.
    fn add_to(self, rows: &mut Vec<Self>) {
        match rows.iter_mut().rev().take(12).find(|row| row.key == self.key) {
            Some(row) => row.area += self.area,
            None if self.area > 0.0 => rows.push(self),
            None => {}
        }
    }
}

/// Rows in the order of their keys, no two with the same. Either all have a space or none has.
#[derive(Debug, Default)]
pub(crate) struct Takeoff(Vec<Row>);

impl Takeoff {
    pub fn of(sorter: &Sorter, gauge: Gauge, areas: &Areas, job: &Job) -> Result<Self> {
        let members: Vec<_> = sorter.assembly.bodies.members().collect();
        Ok(Self::from_rows(rows(&members, sorter, gauge, areas, job)?))
    }

    /// Makes the rows of some objects anew, under the exact method. If that fails, the table is as it was.
    pub fn update(&mut self, mut objects: Vec<ObjectId>, sorter: &Sorter, areas: &Areas, job: &Job) -> Result<()> {
        objects.sort_unstable();
        objects.dedup();
        let parts = objects.iter().filter_map(|id| sorter.assembly.parts.get(id));
        let members: Vec<Member> = parts.flat_map(Member::all_of).collect();
        let mut fresh = rows(&members.iter().collect::<Vec<_>>(), sorter, Gauge::Exact, areas, job)?;
        self.0.retain(|row| objects.binary_search(&row.key.object).is_err());
        self.0.append(&mut fresh);
        self.0 = merged(std::mem::take(&mut self.0));
        Ok(())
    }

    pub(super) fn from_rows(rows: Vec<Row>) -> Self {
        Self(merged(rows))
    }

    /// The rows that a query's filters let through.
    pub fn rows(&self, query: &Query) -> impl Iterator<Item = &Row> {
        let order = |row: &Row| {
            let object = query.object.map_or(std::cmp::Ordering::Equal, |object| row.key.object.cmp(&object));
            (row.key.space, row.key.zone).cmp(&(query.space, query.zone)).then(object)
        };
        let range = self.0.partition_point(|row| order(row).is_lt())..self.0.partition_point(|row| order(row).is_le());
        let Query { facing, coating, .. } = *query;
        self.0[range].iter().filter(move |row| {
            facing.is_none_or(|f| f == row.key.facing) && coating.is_none_or(|c| c == row.key.coating)
        })
    }

    pub fn area(&self, query: &Query) -> f64 {
        self.rows(query).fold(0.0, |sum, row| sum + row.area)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

fn rows(members: &[&Member], sorter: &Sorter, gauge: Gauge, areas: &Areas, job: &Job) -> Result<Vec<Row>> {
    let cure = "use fewer zones that overlap";
    job.stage(1.0, members.len());
    let lists = job.map(members.len(), |index| {
        let rows = if is_painted(members[index]) {
            merged(sorter.rows(members[index], gauge, areas, job)?)
        } else {
            Vec::new()
        };
        job.advance(1);
        // The lists, the table made of them, and room to sort it.
        Ok((job.claim(3.0 * size_of_val(&rows[..]) as f64, "the take-off", cure)?, rows))
    })?;
    let count = lists.iter().map(|(_, rows)| rows.len()).sum::<usize>();
    // Sorting them takes as much again.
    check_headroom(2 * count * size_of::<Row>(), "the take-off")?;
    let mut all = Vec::with_capacity(count);
    lists.into_iter().for_each(|(_, rows)| all.extend(rows));
    Ok(all)
}

fn merged(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by_key(|row| row.key);
    rows.dedup_by(|row, kept| {
        let same = row.key == kept.key;
        kept.area += if same { row.area } else { 0.0 };
        same
    });
    rows.shrink_to_fit();
    rows
}
