//! Every cell of every body's surface, and what a ray through the air runs into.

use glam::DVec3;

use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Plane, Ray, edges, vector_area};
use crate::methods::FacetMethod;
use crate::scene::{Instance, Role, World};
use crate::work::{Job, check_headroom};

/// A convex cell of surface, exposed or hidden as a whole. Negative objects, patches and the backs of sheets have
/// tiles too: they hold no paint, but they bound the air.
#[derive(Debug)]
pub(super) struct Tile {
    pub corners: Box<[DVec3]>,
    pub normal: DVec3,
    pub paint: f64,
    /// Among the instances of the world.
    pub instance: u32,
    pub hidden: bool,
    /// Narrower than the tolerance. The floor of a slit is, so such a tile must not join what lies at its ends.
    pub narrow: bool,
    pub reach: f64,
}

impl Tile {
    pub fn centre(&self) -> DVec3 {
        self.corners.iter().sum::<DVec3>() / self.corners.len() as f64
    }

    pub fn area(&self) -> f64 {
        vector_area(self.corners.iter().copied()).length()
    }

    /// Whether it ties the air in front of it to its neighbours'.
    pub fn joins(&self) -> bool {
        !self.hidden && !self.narrow
    }

    /// The point above `place` that is known to be in the air.
    pub fn above(&self, place: DVec3) -> DVec3 {
        place + self.normal * (self.reach * 0.999)
    }
}

/// What a ray from the air comes to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sight {
    Nothing,
    /// The front of an exposed tile, at a distance.
    Tile(usize, f64),
    /// Something that tells nothing of the air.
    Blocked,
}

#[derive(Debug)]
pub(super) struct Tiles {
    pub list: Vec<Tile>,
    pub tree: Bvh,
}

impl Tiles {
    /// About the most memory that finding the spaces takes for each facet of the model.
    pub const BYTES_PER_FACET: f64 = 900.0;
    /// About the most that it takes for each tile, once they are cut.
    const BYTES_PER_TILE: usize = 400;

    pub fn of(instances: &[&Instance], world: &World, job: &Job) -> Result<Self> {
        let lists = job.map(instances.len(), |index| {
            let part = &instances[index].part;
            job.advance(1);
            FacetMethod::Exact.cells(instances[index], &world.bodies, job, |(): &mut (), cell: &Cell, tiles| {
                let perimeter: f64 = edges(cell.corners).map(|(a, b)| a.distance(b)).sum();
                let width = 2.0 * vector_area(cell.corners.iter().copied()).length() / perimeter;
                tiles.push(Tile {
                    corners: cell.corners.into(),
                    normal: cell.normal,
                    paint: if part.role == Role::Positive && !cell.hidden { cell.area } else { 0.0 },
                    instance: index as u32,
                    hidden: cell.hidden,
                    narrow: width.is_nan() || width <= cell.precision.reach * 1.01,
                    reach: cell.precision.reach,
                });
                Ok(())
            })
        })?;
        // Where parts cross, there are many more tiles than the estimate by facets allowed for.
        let count = lists.iter().map(Vec::len).sum();
        check_headroom(count * Self::BYTES_PER_TILE, "finding the spaces")?;
        let mut list: Vec<Tile> = Vec::with_capacity(count);
        list.extend(lists.into_iter().flatten());
        let mut tree = Bvh::build(list.len(), |index| Aabb::around(list[index].corners.iter().copied()), job)?;
        tree.tighten(|index| list[index].corners.iter().copied());
        Ok(Self { list, tree })
    }

    /// What a ray meets first within `length`. Of tiles that lie flush, the exposed one is seen.
    pub fn look(&self, ray: &Ray, length: f64) -> Sight {
        let (mut nearest, mut best, mut slack) = (length, Sight::Nothing, 0.0);
        self.tree.cast(ray, 0.0, length, |index| {
            let tile = &self.list[index];
            let hit = ray.hit(tile.corners.iter().copied(), &Plane::through(tile.corners[0], tile.normal));
            if let Some(distance) = hit.filter(|distance| (0.0..=length).contains(distance)) {
                let cosine = -tile.normal.dot(ray.direction());
                (nearest, slack) = (nearest.min(distance), (tile.reach * 0.8 / cosine.abs().max(0.1)).max(slack));
                best = match best {
                    Sight::Tile(_, known) if known <= distance => best,
                    _ if !tile.hidden && cosine > 0.0 => Sight::Tile(index, distance),
                    Sight::Nothing => Sight::Blocked,
                    _ => best,
                };
            }
            (nearest + slack).min(length)
        });
        if matches!(best, Sight::Tile(_, distance) if distance > nearest + slack) { Sight::Blocked } else { best }
    }
}
