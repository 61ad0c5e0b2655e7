//! The walls of the air: every exposed cell of every body, and which cells meet along an edge.
//!
//! Negative objects, patches and the backs of sheets are walls too: they hold no paint, but they bound the air.
//! Two cells meet in one of three ways, from the cheapest to find:
//!
//! 1. across an edge of the mesh that nothing else comes near;
//! 2. along a [`seam`](seams) that the clipper left within one facet;
//! 3. along a border, which is any other edge of a cell. Those are matched by position, in [`joints`].

mod cut;
mod joints;
mod seams;

use std::ops::Range;

use glam::DVec3;

use self::cut::Cut;
pub(super) use self::joints::Joints;

use crate::clip::{Cell, Neighbourhood, share_self_tests};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Mapped, edges, turned};
use crate::mesh::{Body, Exposure};
use crate::methods::Areas;
use crate::scene::{Instance, World};
use crate::work::{Job, check_headroom};

/// What to do when the walls do not fit in memory.
const CURE: &str = "find the spaces of one section of the model at a time, or use zones";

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

/// How the cells of one wall meet each other, and where they may meet others.
#[derive(Debug, Default)]
pub(super) struct Edges {
    /// Pairs of cells.
    pub inner: Vec<[u32; 2]>,
    borders: Vec<Border>,
    /// Over the borders.
    tree: Bvh,
}

/// A wall and its edges for each slot of the world's index of bodies. `areas` are the exact method's.
pub(super) fn walls(world: &World, areas: &Areas, job: &Job) -> Result<(Vec<Wall>, Vec<Edges>)> {
    share_self_tests(world.bodies.instances(), job)?;
    let found = job.map(world.bodies.slots(), |slot| {
        let Some(instance) = world.bodies.get(slot) else { return Ok(Default::default()) };
        let (wall, edges) = Wall::of(&Neighbourhood::new(instance, &world.bodies).with_self_test(), areas, job)?;
        job.advance(1);
        // Each cell also takes a label, and each border a joint.
        let bytes = wall.bytes() + 16 * wall.len() + size_of_val(&edges.inner[..]) + 128 * edges.borders.len();
        Ok((wall, edges, Some(job.claim(bytes as f64, "finding the spaces", CURE)?)))
    })?;
    let (mut walls, edges): (Vec<Wall>, _) = found.into_iter().map(|(wall, edges, _)| (wall, edges)).unzip();
    let count = walls.iter_mut().fold(0, |first, wall| {
        wall.first = first;
        first + wall.len()
    });
    check_headroom(16 * count, "finding the spaces")?;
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
            edges(corners).all(|(a, b)| (b - a).cross(point - a).dot(normal) >= 0.0)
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

    fn of(around: &Neighbourhood, areas: &Areas, job: &Job) -> Result<(Self, Edges)> {
        let (body, facets) = (around.target.body(), Cut::all(around, areas, job)?);
        let cuts = || facets.iter().filter_map(|(_, cut)| cut.as_deref());
        let (mut wall, mut edges) = (Self::default(), Edges::default());
        wall.cells.reserve_exact(facets.iter().map(|(_, cut)| cut.as_ref().map_or(1, |cut| cut.cells.len())).sum());
        wall.corners.reserve_exact(cuts().map(|cut| cut.corners.len()).sum());
        edges.inner.reserve(2 * wall.cells.capacity());
        edges.borders.reserve(cuts().map(|cut| cut.borders.len()).sum::<usize>() + facets.len());
        // For each facet that is exposed as a whole, its cell.
        let mut wholes = vec![None; body.facets.len()];
        for (facet, cut) in facets {
            let (cell, corner) = (wall.cells.len() as u32, wall.corners.len() as u32);
            let Some(cut) = cut else {
                wholes[facet] = Some(cell);
                wall.cells.push(Exposed { facet: facet as u32, corners: 0..0, share: 1.0 });
                continue;
            };
            let moved = |exposed: Exposed| Exposed {
                corners: exposed.corners.start + corner..exposed.corners.end + corner,
                ..exposed
            };
            wall.cells.extend(cut.cells.into_iter().map(moved));
            wall.corners.extend(cut.corners);
            edges.inner.extend(cut.inner.iter().map(|pair| pair.map(|own| own + cell)));
            edges.borders.extend(cut.borders.iter().map(|border| Border { cell: border.cell + cell, ..*border }));
        }
        edges.add_sides(around, &wholes, job)?;
        let ends = |border: usize| edges.borders[border].ends.into_iter();
        let mut tree = Bvh::build(edges.borders.len(), |border| Aabb::around(ends(border)), job)?;
        tree.tighten(ends);
        edges.tree = tree;
        edges.borders.shrink_to_fit();
        Ok((wall, edges))
    }
}

impl Edges {
    /// Adds the sides of the facets that are exposed as a whole, whose cells `wholes` gives.
    fn add_sides(&mut self, around: &Neighbourhood, wholes: &[Option<u32>], job: &Job) -> Result<()> {
        let body = around.target.body();
        let ends = |facet: usize, side: usize| {
            let corners = body.corners(&body.facets[facet]);
            [corners[side], *corners.get(side + 1).unwrap_or(&corners[0])].map(|corner| body.vertices[corner as usize])
        };
        // Another body may touch an edge without hiding anything, and still part the air on its two sides.
        let mut touched = vec![0u32; wholes.len()];
        for neighbour in &around.neighbours {
            job.check()?;
            body.tree.for_each_in(&neighbour.bounds, |facet| {
                for (side, &other) in
                    body.across(&body.facets[facet]).iter().enumerate().filter(|_| wholes[facet].is_some())
                {
                    let open = other as usize > facet && wholes.get(other as usize).is_some_and(Option::is_some);
                    let [a, b] = ends(facet, side);
                    if open && touched[facet] >> side & 1 == 0 && neighbour.comes_near(a.midpoint(b)) {
                        touched[facet] |= 1 << side;
                    }
                }
            });
        }
        for (facet, cell) in wholes.iter().enumerate().filter_map(|(facet, cell)| Some((facet, (*cell)?))) {
            job.check_at(facet)?;
            for (side, &other) in body.across(&body.facets[facet]).iter().enumerate() {
                let (other, [a, b]) = (other as usize, ends(facet, side));
                match wholes.get(other).copied().flatten() {
                    None => self.borders.push(Border { cell, ends: [a, b] }),
                    Some(_) if other < facet => {}
                    Some(beyond) => {
                        let crowded = [facet, other].iter().all(|&facet| body.exposure(facet) == Exposure::Crowded);
                        if crowded || touched[facet] >> side & 1 == 1 {
                            self.borders.extend([Border { cell, ends: [a, b] }, Border { cell: beyond, ends: [b, a] }]);
                        } else {
                            self.inner.push([cell, beyond]);
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
