//! Cutting cells of surface by the zones that they reach into.

use glam::DVec3;

use crate::clip::{Bsp, Cell, Relation, Wanted};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Mapped, Obb, Plane, polygon};
use crate::mesh::Precision;
use crate::scene::{Band, Instance, ObjectId, World};
use crate::work::Task;

/// One of a zone's bodies, or the whole of a band.
#[derive(Clone, Copy, Debug)]
pub(super) enum Volume<'a> {
    Body(&'a Instance),
    Band(&'a Band),
}

impl Volume<'_> {
    pub fn zone(&self) -> ObjectId {
        match self {
            Self::Body(instance) => instance.part.id,
            Self::Band(band) => band.id,
        }
    }

    pub fn same_zone(&self, other: &Self) -> bool {
        self.zone() == other.zone()
    }
}

/// The zones of a model, found by position.
#[derive(Debug)]
pub(super) struct Zones<'a> {
    world: &'a World,
    up: DVec3,
    bands: Vec<&'a Band>,
    /// Over the bands, with their heights along x.
    band_tree: Bvh,
}

impl<'a> Zones<'a> {
    pub fn new(world: &'a World, up: DVec3, task: &Task) -> Result<Self> {
        let bands: Vec<&Band> = world.bands.values().collect();
        let band_tree = Bvh::build(bands.len(), |index| interval((bands[index].low, bands[index].high)), task)?;
        Ok(Self { world, up, bands, band_tree })
    }

    /// The volumes that may reach into a box, in the order in which their zones were added.
    pub fn near(&self, bounds: &Obb) -> Vec<Volume<'a>> {
        let mut near = Vec::new();
        self.world.zones.for_each_in(bounds, |instance| near.push(Volume::Body(instance)));
        self.band_tree
            .for_each_in(&interval(self.heights(&bounds.aabb)), |index| near.push(Volume::Band(self.bands[index])));
        near.sort_by_key(Volume::zone);
        near
    }

    /// The zones that hold all of a box, unless the boundary of any may pass through it.
    pub fn around(&self, bounds: &Obb) -> Option<Vec<ObjectId>> {
        let (mut zones, (lowest, highest)) = (Vec::new(), self.heights(&bounds.aabb));
        for volume in self.near(bounds) {
            let relation = match volume {
                Volume::Body(zone) => {
                    Relation::of(&bounds.padded(zone.precision.flush).bounds_under(zone.to_local()), zone.body())
                }
                Volume::Band(band) if band.low < lowest && highest < band.high => Relation::Inside,
                Volume::Band(band) if band.high < lowest || highest < band.low => Relation::Outside,
                Volume::Band(_) => Relation::Near,
            };
            match relation {
                Relation::Inside => zones.push(volume.zone()),
                Relation::Outside => {}
                Relation::Near => return None,
            }
        }
        zones.dedup();
        Some(zones)
    }

    /// The area of a cell that is inside the volumes of one zone.
    pub fn area_inside(&self, bsp: &mut Bsp<'a>, cell: &Cell, zone: &[Volume<'a>], task: &Task) -> Result<f64> {
        if let [point] = cell.corners {
            return Ok(if self.holds(*point, cell, zone) { cell.area } else { 0.0 });
        }
        self.enclose(bsp, cell, zone);
        Ok(bsp.covered_share(task)? * cell.area)
    }

    /// Visits the parts of a cell, each with the last of the `chosen` zones that holds it.
    pub fn share_out(
        &self,
        bsp: &mut Bsp<'a>,
        cell: &Cell,
        near: &[Volume<'a>],
        chosen: impl Fn(ObjectId) -> bool,
        task: &Task,
        mut visit: impl FnMut(&mut Bsp<'a>, &Cell, Option<ObjectId>) -> Result<()>,
    ) -> Result<()> {
        let mut zones = near.chunk_by(Volume::same_zone).rev().filter(|zone| chosen(zone[0].zone())).peekable();
        if zones.peek().is_none() {
            return visit(bsp, cell, None);
        }
        let (mut rest, mut parts) = (vec![(cell.corners.to_vec(), cell.area)], Vec::new());
        for zone in zones {
            for (corners, area) in std::mem::take(&mut rest) {
                task.check()?;
                self.cut(bsp, &Cell { corners: &corners, area, ..*cell }, zone, task, |part, inside| {
                    let part = (part.corners.to_vec(), part.area);
                    if inside { parts.push((part, Some(zone[0].zone()))) } else { rest.push(part) }
                })?;
            }
        }
        parts.extend(rest.into_iter().map(|part| (part, None)));
        parts.into_iter().try_for_each(|((corners, area), zone)| {
            task.check()?;
            visit(bsp, &Cell { corners: &corners, area, ..*cell }, zone)
        })
    }

    /// Cuts a cell by the volumes of one zone, and visits the parts with whether each is inside.
    pub fn cut(
        &self,
        bsp: &mut Bsp<'a>,
        cell: &Cell,
        zone: &[Volume<'a>],
        task: &Task,
        mut visit: impl FnMut(&Cell, bool),
    ) -> Result<()> {
        if let [point] = cell.corners {
            visit(cell, self.holds(*point, cell, zone));
            return Ok(());
        }
        self.enclose(bsp, cell, zone);
        let (frame, whole) = (*bsp.frame(), polygon::area(bsp.outline()));
        bsp.cut(Wanted::All, task, |part, inside| {
            let share = polygon::area(part) / whole;
            if share > 0.0 {
                let corners: Vec<DVec3> = part.iter().map(|&corner| frame.lift(corner, 0.0)).collect();
                visit(&Cell { corners: &corners, area: cell.area * share.min(1.0), ..*cell }, inside);
            }
        })
    }

    fn enclose(&self, bsp: &mut Bsp<'a>, cell: &Cell, zone: &[Volume<'a>]) {
        bsp.begin(cell.corners.iter().copied(), cell.normal, cell.precision);
        let frame = *bsp.frame();
        for volume in zone {
            match *volume {
                Volume::Body(instance) => {
                    bsp.enclose_in(instance.body(), &frame.mapped(instance.to_local()), &precision(cell, instance));
                }
                Volume::Band(band) => bsp.enclose_in_planes(self.planes(band), &frame, cell.precision.flush),
            }
        }
    }

    /// Whether a band holds all of a cell or none of it, if that is plain.
    pub fn holds_all(&self, band: &Band, cell: &Cell) -> Option<bool> {
        let (lowest, highest) =
            self.heights(&Aabb::around(cell.corners.iter().copied()).padded(cell.precision.tolerance));
        let is_within = band.low < lowest && highest < band.high;
        (is_within || band.high < lowest || highest < band.low).then_some(is_within)
    }

    fn holds(&self, point: DVec3, cell: &Cell, zone: &[Volume]) -> bool {
        zone.iter().any(|volume| match volume {
            Volume::Body(instance) => instance.contains(point + cell.normal * precision(cell, instance).flush),
            Volume::Band(band) => {
                (band.low..band.high).contains(&self.up.dot(point + cell.normal * cell.precision.flush))
            }
        })
    }

    fn planes(&self, band: &Band) -> [Plane; 2] {
        [Plane { normal: -self.up, offset: -band.low }, Plane { normal: self.up, offset: band.high }]
    }

    fn heights(&self, bounds: &Aabb) -> (f64, f64) {
        Plane { normal: self.up, offset: 0.0 }.heights(bounds)
    }
}

fn precision(cell: &Cell, zone: &Instance) -> Precision {
    cell.precision.max(&zone.precision)
}

fn interval((low, high): (f64, f64)) -> Aabb {
    Aabb { min: DVec3::X * low, max: DVec3::X * high }
}
