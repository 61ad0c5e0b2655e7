//! Which region a point of a body is in.
//!
//! Most facets are in one region, and have only its number. Cells are kept for the others alone, in single precision.

use glam::{DVec3, Vec3};

use super::cells::{Cells, Known};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, edges};
use crate::mesh::Body;
use crate::work::Task;

/// More cells than this in one facet are found through a hierarchy.
const FEW: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Label {
    Hidden,
    /// All of it is exposed, in this region.
    Whole(u32),
    /// What is exposed of it is in this region.
    Part(u32),
    /// It has cells in several regions. This is the first.
    Tiled(u32),
}

/// A cell of a facet that has several regions.
#[derive(Clone, Copy, Debug)]
struct Tile {
    facet: u32,
    region: u32,
    /// Where its corners end.
    end: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Atlas {
    /// Of each facet.
    labels: Box<[Label]>,
    tiles: Box<[Tile]>,
    /// From the first corner of their facet.
    corners: Box<[Vec3]>,
    tree: Option<Box<Bvh>>,
}

impl Atlas {
    /// `regions` are those of the cells.
    pub fn new(cells: &Cells, regions: &[u32], body: &Body, task: &Task) -> Result<Self> {
        let (mut tiles, mut corners, mut most) = (Vec::new(), Vec::new(), 0);
        let label = |facet: usize| match &regions[cells.of_facet(facet)] {
            [] => Label::Hidden,
            [only] if cells.list[cells.of_facet(facet).start].is_whole => Label::Whole(*only),
            [first, rest @ ..] if rest.iter().all(|other| other == first) => Label::Part(*first),
            all => {
                let (first, origin) = (tiles.len() as u32, origin(body, facet));
                for cell in cells.of_facet(facet) {
                    corners.extend(cells.outline(cell).iter().map(|&corner| (corner - origin).as_vec3()));
                    tiles.push(Tile { facet: facet as u32, region: regions[cell], end: corners.len() as u32 });
                }
                most = most.max(all.len());
                Label::Tiled(first)
            }
        };
        let labels = (0..body.facets.len()).map(label).collect();
        let mut atlas = Self { labels, tiles: tiles.into(), corners: corners.into(), tree: None };
        if most > FEW {
            let bounds = |tile: usize| {
                let origin = origin(body, atlas.tiles[tile].facet as usize);
                let bounds = Aabb::around(atlas.outline(tile).iter().map(|corner| origin + corner.as_dvec3()));
                bounds.padded(body.bounds.size().max_element() * f64::from(f32::EPSILON) + body.precision.tolerance)
            };
            atlas.tree = Some(Box::new(Bvh::build(atlas.tiles.len(), bounds, task)?));
        }
        Ok(atlas)
    }

    pub fn known(&self, facet: usize) -> Known {
        match self.labels[facet] {
            Label::Hidden => Known::Hidden,
            Label::Whole(_) => Known::Whole,
            Label::Part(_) | Label::Tiled(_) => Known::Nothing,
        }
    }

    /// The region at an exposed point of a facet, and how far the point is outside it, as far as that is known.
    pub fn region_at(&self, body: &Body, facet: usize, point: DVec3) -> Option<(u32, f64)> {
        let first = match self.labels[facet] {
            Label::Hidden => return None,
            Label::Whole(region) | Label::Part(region) => return Some((region, 0.0)),
            Label::Tiled(first) => first as usize,
        };
        let (place, normal) = ((point - origin(body, facet)).as_vec3(), body.facets[facet].plane.normal.as_vec3());
        let mut best = (self.tiles[first].region, f32::INFINITY);
        let mut try_tile = |tile: usize| {
            let beyond = |(a, b): (Vec3, Vec3)| (place - a).cross(b - a).dot(normal);
            let outside = edges(self.outline(tile)).filter(|&side| beyond(side) > 0.0);
            let distance = outside.map(|side| beyond(side) / side.0.distance(side.1)).fold(0.0, f32::max);
            best = if distance < best.1 { (self.tiles[tile].region, distance) } else { best };
            distance > 0.0
        };
        let is_of_facet = |tile: &usize| self.tiles[*tile].facet as usize == facet;
        match &self.tree {
            Some(tree) => tree.for_each_in(&Aabb::around([point]), |tile| _ = is_of_facet(&tile) && try_tile(tile)),
            None => _ = (first..self.tiles.len()).take_while(is_of_facet).all(try_tile),
        }
        Some((best.0, best.1.into()))
    }

    pub fn bytes(&self) -> usize {
        let lists = size_of_val(&*self.labels) + size_of_val(&*self.tiles) + size_of_val(&*self.corners);
        lists + self.tree.as_ref().map_or(0, |tree| tree.bytes())
    }

    fn outline(&self, tile: usize) -> &[Vec3] {
        let start = tile.checked_sub(1).map_or(0, |before| self.tiles[before].end);
        &self.corners[start as usize..self.tiles[tile].end as usize]
    }
}

fn origin(body: &Body, facet: usize) -> DVec3 {
    body.vertices[body.corners(&body.facets[facet])[0] as usize]
}
