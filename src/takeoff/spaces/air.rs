//! Which tiles touch the same air.
//!
//! Two tiles are joined only where a path through the air is found between them. Short paths over each edge of
//! each tile join connected surfaces, whatever the meshes' topology. A few long rays then join the surfaces that
//! face each other across a room.

use std::collections::BTreeMap;

use glam::{DQuat, DVec3};

use super::tiles::{Sight, Tile, Tiles};
use crate::error::Result;
use crate::geometry::{Ray, edges, nearest_on_polygon};
use crate::work::Job;

/// How many of a surface's largest tiles look straight out.
const LOOKOUTS: usize = 12;

/// Directions that are spread over the sphere, and that no model's faces are likely to be parallel to.
pub(super) fn directions() -> impl Iterator<Item = DVec3> {
    let turn = DQuat::from_xyzw(0.203_1, 0.337_9, 0.118_7, 0.911_3).normalize();
    let axes = [
        DVec3::X,
        DVec3::Y,
        DVec3::Z,
        DVec3::ONE,
        DVec3::new(1.0, 1.0, -1.0),
        DVec3::new(1.0, -1.0, 1.0),
        DVec3::new(-1.0, 1.0, 1.0),
    ];
    axes.into_iter().flat_map(move |axis| [axis, -axis].map(|axis| turn * axis.normalize()))
}

/// Disjoint sets of tiles. The set one past the last tile is the outside.
struct Sets(Vec<usize>);

impl Sets {
    fn root(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    /// The higher root stands, so the outside's is always its own.
    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.min(b)] = a.max(b);
    }

    fn roots(&mut self) -> Vec<usize> {
        (0..self.0.len()).map(|item| self.root(item)).collect()
    }
}

/// For each tile, a number that is the same for the exposed tiles of one space. The outside's is the tile count.
pub(super) fn label(tiles: &Tiles, job: &Job) -> Result<Vec<usize>> {
    let count = tiles.list.len();
    let mut sets = Sets((0..=count).collect());
    job.stage(0.8, count);
    let neighbours = job.map(count, |index| {
        job.advance(1);
        Ok(neighbours(tiles, &tiles.list[index]))
    })?;
    for (tile, neighbours) in neighbours.into_iter().enumerate() {
        job.check()?;
        neighbours.into_iter().for_each(|neighbour| sets.join(tile, neighbour));
    }

    let (roots, mut surfaces) = (sets.roots(), BTreeMap::<usize, Vec<usize>>::new());
    (0..count)
        .filter(|&index| tiles.list[index].joins())
        .for_each(|index| surfaces.entry(roots[index]).or_default().push(index));
    let surfaces: Vec<Vec<usize>> = surfaces.into_values().collect();
    let seen = job.map(surfaces.len(), |index| {
        let rays = lookouts(tiles, &surfaces[index], job)?;
        Ok(rays.into_iter().filter_map(|(ray, reach)| sight(tiles, &roots, &ray, reach)).collect::<Vec<_>>())
    })?;
    for (surface, seen) in surfaces.iter().zip(seen) {
        seen.into_iter().for_each(|other| sets.join(surface[0], other));
    }

    let roots = sets.roots();
    job.map(count, |index| {
        Ok(if tiles.list[index].hidden || tiles.list[index].joins() {
            roots[index]
        } else {
            adopt(tiles, &roots, index)
        })
    })
}

/// The tiles that are reached by stepping over each edge of a tile: ahead, then down, then back under, then up.
fn neighbours(tiles: &Tiles, tile: &Tile) -> Vec<usize> {
    let (centre, step) = (tile.centre(), 2.3 * tile.reach);
    let beyond = |(a, b): (DVec3, DVec3)| {
        let (place, out) = (a.lerp(b, 0.473), (b - a).cross(tile.normal).try_normalize()?);
        let mut point = tile.above(place + (centre - place).clamp_length_max(tile.reach / 2.0));
        let legs =
            [(out, step), (-tile.normal, step + tile.reach), (-out, 2.0 * step), (tile.normal, step + tile.reach)];
        for (direction, length) in legs {
            match tiles.look(&Ray::new(point, direction), length) {
                Sight::Nothing => point += direction * length,
                Sight::Tile(other, _) => return tiles.list[other].joins().then_some(other),
                Sight::Blocked => return None,
            }
        }
        None
    };
    if tile.joins() { edges(&tile.corners).filter_map(beyond).collect() } else { Vec::new() }
}

/// Rays from a connected surface: straight out from its largest tiles, and onward from its farthest points, from
/// which something else is sure to be seen unless the surface is the wall of its space.
fn lookouts(tiles: &Tiles, surface: &[usize], job: &Job) -> Result<Vec<(Ray, f64)>> {
    let surface = || surface.iter().map(|&index| &tiles.list[index]);
    let mut by_area: Vec<(f64, &Tile)> = surface().map(|tile| (-tile.area(), tile)).collect();
    if by_area.len() > LOOKOUTS {
        by_area.select_nth_unstable_by(LOOKOUTS, |a, b| a.0.total_cmp(&b.0));
    }
    let straight = |&(_, tile): &(f64, &Tile)| {
        (Ray::new(tile.above(tile.centre().lerp(tile.corners[0], 0.113)), tile.normal), tile.reach)
    };
    let mut rays: Vec<_> = by_area.iter().take(LOOKOUTS).map(straight).collect();
    for direction in directions() {
        job.check()?;
        let facing = surface().filter(|tile| tile.normal.dot(direction) > 0.2);
        let corners = facing.flat_map(|tile| tile.corners.iter().map(move |&corner| (corner, tile)));
        if let Some((corner, tile)) = corners.max_by(|a, b| a.0.dot(direction).total_cmp(&b.0.dot(direction))) {
            rays.push((Ray::new(tile.above(corner.lerp(tile.centre(), 0.1)), direction), tile.reach));
        }
    }
    Ok(rays)
}

/// The set that a ray comes to, if two more beside it come to the same. No slit within the tolerance lets all
/// three through.
pub(super) fn sight(tiles: &Tiles, roots: &[usize], ray: &Ray, reach: f64) -> Option<usize> {
    let (u, v) = ray.direction().any_orthonormal_pair();
    let reached = |offset: DVec3| {
        // Those beside it set out a little ahead, clear of the surface that it starts from.
        let ahead = ray.direction() * offset.length() * 5.0;
        let (start, step) = (ray.origin(), ahead + offset);
        let clear =
            step.try_normalize().is_none_or(|way| tiles.look(&Ray::new(start, way), step.length()) == Sight::Nothing);
        match tiles.look(&Ray::new(start + step, ray.direction()), f64::INFINITY) {
            Sight::Nothing if clear => Some(tiles.list.len()),
            Sight::Tile(index, _) if clear && tiles.list[index].joins() => Some(roots[index]),
            _ => None,
        }
    };
    reached(DVec3::ZERO).filter(|&set| [u, v].into_iter().all(|side| reached(side * 2.0 * reach) == Some(set)))
}

/// The set of what a narrow tile sees or, failing that, of the nearest tile that has one.
fn adopt(tiles: &Tiles, roots: &[usize], index: usize) -> usize {
    let tile = &tiles.list[index];
    let origin = tile.above(tile.centre());
    let ways = [tile.normal].into_iter().chain(directions().filter(|way| way.dot(tile.normal) > 0.2));
    ways.into_iter().find_map(|way| sight(tiles, roots, &Ray::new(origin, way), tile.reach)).unwrap_or_else(|| {
        let mut nearest = (f64::INFINITY, tiles.list.len());
        tiles.tree.nearest(origin, nearest.0, &mut |other| {
            let other_tile = &tiles.list[other];
            if other_tile.joins() {
                let distance =
                    nearest_on_polygon(&other_tile.corners, other_tile.normal, origin).distance_squared(origin);
                nearest = if distance < nearest.0 { (distance, roots[other]) } else { nearest };
            }
            nearest.0
        });
        nearest.1
    })
}
