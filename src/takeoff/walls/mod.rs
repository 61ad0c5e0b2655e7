//! The walls of the air: every exposed cell of every body, and which cells meet along an edge.
//!
//! Negative objects, patches and the backs of sheets are walls too: they hold no paint, but they bound the air.
//! Two cells of one body meet along a [seam](seams): a cut that the clipper made, or an edge of the mesh that nothing
//! else comes near. Any other edge of a cell is a border. Borders are matched by position: at a point each in
//! [`joints`], which is enough for spaces, and along their whole length in [`creases`], which lengths need.

mod creases;
mod cut;
mod edges;
mod joints;
mod partners;
mod radial;
mod seams;

use std::ops::Range;

use glam::DVec3;

pub use self::creases::Crease;
pub(super) use self::creases::{Segment, Sharpness, creases};
use self::cut::Cut;
pub(super) use self::edges::Edges;
use self::edges::Share;
pub(super) use self::joints::Joints;
use self::seams::Stretch;
use crate::clip::{Cell, Neighbourhood, share_self_tests};
use crate::error::{Error, Result};
use crate::geometry::{self, Mapped, turned};
use crate::mesh::Body;
use crate::methods::Areas;
use crate::scene::{Instance, World};
use crate::work::{Job, check_headroom};

/// What to do when the walls do not fit in memory.
pub(super) const CURE: &str = "take one section of the model at a time, or use zones";

/// What the walls are wanted for. Their cells and the cells' numbers are the same for both.
#[derive(Clone, Copy, Debug)]
pub(super) enum Aim {
    Spaces,
    Creases(Sharpness),
}

/// The exposed cells of one instance, in its body's coordinates.
#[derive(Debug, Default)]
pub(super) struct Wall {
    /// In the order of their facets.
    cells: Vec<Exposed>,
    corners: Vec<DVec3>,
    /// The number that its first cell has among those of all walls.
    pub first: usize,
}

#[derive(Clone, Debug)]
struct Exposed {
    facet: u32,
    /// In the wall's corners; empty if it is the whole facet.
    corners: Range<u32>,
    /// Of the facet's area.
    share: f64,
}

/// A stretch of a cell's edge with no known cell beyond it. The cell is on its left.
#[derive(Clone, Copy, Debug)]
struct Border {
    cell: u32,
    ends: [DVec3; 2],
}

/// A wall and its edges for each slot of the world's index of bodies. `areas` are the exact method's.
pub(super) fn walls(world: &World, areas: &Areas, aim: Aim, job: &Job) -> Result<(Vec<Wall>, Vec<Edges>)> {
    let what = if matches!(aim, Aim::Spaces) { "finding the spaces" } else { "finding the edges and joints" };
    share_self_tests(world.bodies.instances(), job)?;
    let found = job.map(world.bodies.slots(), |slot| {
        let Some(instance) = world.bodies.get(slot) else { return Ok(Default::default()) };
        let (wall, edges) = Wall::of(&Neighbourhood::new(instance, &world.bodies).with_self_test(), areas, aim, job)?;
        job.advance(1);
        // Each cell also takes a label, and each border a joint.
        let bytes = wall.bytes()
            + 16 * wall.len()
            + size_of_val(&edges.inner[..])
            + 128 * (edges.borders.len() + edges.sharp.len());
        Ok((wall, edges, Some(job.claim(bytes as f64, what, CURE)?)))
    })?;
    let (mut walls, edges): (Vec<Wall>, _) = found.into_iter().map(|(wall, edges, _)| (wall, edges)).unzip();
    let count = walls.iter_mut().fold(0, |first, wall| {
        wall.first = first;
        first + wall.len()
    });
    if count >= u32::MAX as usize {
        return Err(Error::Limit(format!("{count} pieces of surface are too many for {what}; {CURE}")));
    }
    check_headroom(16 * count, what)?;
    Ok((walls, edges))
}

impl Wall {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.cells[..]) + size_of_val(&self.corners[..])
    }

    /// A cell in the model's coordinates, with its corners in `buffer`.
    pub fn cell<'a>(&self, instance: &'a Instance, index: usize, buffer: &'a mut Vec<DVec3>) -> Cell<'a> {
        let (body, exposed) = (instance.body(), &self.cells[index]);
        let facet = &body.facets[exposed.facet as usize];
        self.outline(body, index, buffer);
        buffer.iter_mut().for_each(|corner| *corner = corner.mapped(instance.to_world()));
        if instance.part.is_mirrored() {
            buffer.reverse();
        }
        let paints = instance.is_painted() && body.paints(facet);
        Cell {
            corners: buffer,
            normal: turned(facet.plane.normal, instance.to_world()),
            area: if paints { facet.area * instance.part.weight() * exposed.share } else { 0.0 },
            hidden: false,
            object: instance.object(exposed.facet as usize),
            precision: &instance.precision,
        }
    }

    /// The index of a cell's facet.
    pub fn facet(&self, index: usize) -> usize {
        self.cells[index].facet as usize
    }

    /// The cell that holds a point of a facet, unless the point is hidden.
    pub fn cell_at(&self, body: &Body, facet: usize, point: DVec3) -> Option<usize> {
        let normal = body.facets[facet].plane.normal;
        let holds = |cell: &Exposed| {
            let corners = &self.corners[cell.corners.start as usize..cell.corners.end as usize];
            geometry::edges(corners).all(|(a, b)| (b - a).cross(point - a).dot(normal) >= 0.0)
        };
        let first = self.cells.partition_point(|cell| (cell.facet as usize) < facet);
        Some(first + self.cells[first..].iter().take_while(|cell| cell.facet as usize == facet).position(holds)?)
    }

    /// Writes a cell's corners in the body's coordinates.
    fn outline(&self, body: &Body, index: usize, corners: &mut Vec<DVec3>) {
        let cell = &self.cells[index];
        corners.clear();
        if cell.corners.is_empty() {
            corners.extend(body.points(&body.facets[cell.facet as usize]));
        } else {
            corners.extend(&self.corners[cell.corners.start as usize..cell.corners.end as usize]);
        }
    }

    fn of(around: &Neighbourhood, areas: &Areas, aim: Aim, job: &Job) -> Result<(Self, Edges)> {
        let (body, facets) = (around.target.body(), Cut::all(around, areas, job)?);
        let cuts = || facets.iter().filter_map(|(_, cut)| cut.as_deref());
        let (mut wall, mut edges) = (Self::default(), Edges::default());
        wall.cells.reserve_exact(facets.iter().map(|(_, cut)| cut.as_ref().map_or(1, |cut| cut.cells.len())).sum());
        wall.corners.reserve_exact(cuts().map(|cut| cut.corners.len()).sum());
        edges.inner.reserve(2 * wall.cells.capacity());
        edges.borders.reserve(cuts().map(|cut| cut.borders.len()).sum::<usize>() + facets.len());
        let mut along = Vec::with_capacity(2 * cuts().map(|cut| cut.along.len()).sum::<usize>());
        let mut shares = vec![Share::Nothing; body.facets.len()];
        for (facet, cut) in facets {
            let (cell, corner) = (wall.cells.len() as u32, wall.corners.len() as u32);
            shares[facet] = if cut.is_some() { Share::Some } else { Share::All(cell) };
            let Some(cut) = cut else {
                wall.cells.push(Exposed { facet: facet as u32, corners: 0..0, share: 1.0 });
                continue;
            };
            let moved = |exposed: Exposed| Exposed {
                corners: exposed.corners.start + corner..exposed.corners.end + corner,
                ..exposed
            };
            let renumbered = |border: &Border| Border { cell: border.cell + cell, ..*border };
            wall.cells.extend(cut.cells.into_iter().map(moved));
            wall.corners.extend(cut.corners);
            edges.inner.extend(cut.inner.iter().map(|pair| pair.map(|own| own + cell)));
            edges.borders.extend(cut.borders.iter().map(renumbered));
            along.extend(cut.along.iter().map(|stretch| Stretch { border: renumbered(&stretch.border), ..*stretch }));
        }
        edges.finish(&wall, &shares, along, around, aim, job)?;
        Ok((wall, edges))
    }
}
