//! One body's share of the painted surface: its regions, their links to other regions, and its lines.

use glam::DVec3;

use super::atlas::Atlas;
use super::cells::{Cells, Known};
use super::contacts::Contacts;
use super::creases::Packed;
use super::sums::{FIRST_DIRECTION, Sums};
use super::walk::{Lead, Notes, Setting, paints};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Mapped, turned};
use crate::scene::Instance;
use crate::work::Task;

/// Negative objects, patches and the backs of sheets have walls too. They hold no paint, but they bound the air.
#[derive(Clone, Debug, Default)]
pub(super) struct Wall {
    pub regions: Box<[Region]>,
    /// Each line is kept by one of its two sides.
    pub lines: Box<[Packed]>,
    /// Of those lines: the edges, the fillets and the butts.
    pub lengths: [f64; 3],
    pub atlas: Atlas,
}

/// Exposed cells of one body that hang together, and so touch the same air.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub sums: Sums,
    /// Whether all of it is narrower than the margin. It then bounds no air of its own.
    pub is_sliver: bool,
}

/// Buffers that are kept from one wall to the next.
#[derive(Debug, Default)]
pub(super) struct Workspace<'a> {
    cells: Cells<'a>,
    notes: Notes,
}

impl Wall {
    /// That of the target of some contacts.
    pub fn new<'a>(
        contacts: &Contacts<'a>,
        known: impl Fn(usize) -> Known,
        setting: Setting,
        Workspace { cells, notes }: &mut Workspace<'a>,
        task: &Task,
    ) -> Result<(Self, Vec<Lead>)> {
        let (target, body) = (contacts.around.target, contacts.around.target.body());
        cells.cut(contacts, known, task)?;
        notes.take(contacts, cells, setting, task)?;
        let Notes { regions, lines, lengths, leads, .. } = notes;
        regions.finish(cells, body);

        let (mut sums, mut corners) = (vec![None::<Sums>; regions.slivers.len()], Vec::new());
        for (index, &region) in regions.of_cell.iter().enumerate() {
            task.check_at(index)?;
            let own = Sums::of(&placed(cells, index, target, &mut corners), FIRST_DIRECTION);
            match &mut sums[region as usize] {
                Some(sums) => sums.add(&own),
                none => *none = Some(own),
            }
        }
        lines.iter_mut().for_each(|line| line.region = regions.of_cell[line.region as usize]);
        let of_region = |&(lead, ends): &(Lead, [DVec3; 2])| {
            let region = regions.of_cell[lead.region as usize];
            let is_sure =
                regions.slivers[region as usize] || regions.is_wide_at(lead.region as usize, ends, cells, body);
            is_sure.then_some(Lead { region, ..lead })
        };
        let region = |(sums, &is_sliver)| Region { sums, is_sliver };
        let wall = Self {
            regions: sums.into_iter().flatten().zip(&regions.slivers).map(region).collect(),
            lines: lines[..].into(),
            lengths: *lengths,
            atlas: Atlas::new(cells, &regions.of_cell, body, task)?,
        };
        Ok((wall, leads.iter().filter_map(of_region).collect()))
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.regions) + size_of_val(&*self.lines) + self.atlas.bytes()
    }
}

/// A cell of an instance in the model's coordinates, with its corners in `buffer`.
#[inline]
pub(super) fn placed<'a>(
    cells: &'a Cells,
    index: usize,
    instance: &'a Instance,
    buffer: &'a mut Vec<DVec3>,
) -> Cell<'a> {
    let (exposed, mut corners) = (&cells.list[index], cells.outline(index));
    if let Some(map) = instance.to_world() {
        buffer.clear();
        buffer.extend(corners.iter().map(|corner| corner.image(map)));
        if instance.part.is_mirrored() {
            buffer.reverse();
        }
        corners = buffer;
    }
    exposed_cell(instance, exposed.facet, corners, exposed.share)
}

/// The cell that is a `share` of a facet. Its corners are in the model's coordinates.
#[inline]
pub(crate) fn exposed_cell<'a>(instance: &'a Instance, facet: usize, corners: &'a [DVec3], share: f64) -> Cell<'a> {
    let own = &instance.body().facets[facet];
    Cell {
        corners,
        normal: turned(own.plane.normal, instance.to_world()),
        area: if paints(instance, facet) { own.area * instance.part.weight() * share } else { 0.0 },
        hidden: false,
        object: instance.object(facet),
        precision: &instance.precision,
        instance,
        facet,
    }
}
