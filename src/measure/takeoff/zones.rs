//! Cutting pieces of surface by the zones that they reach into.

use glam::DVec3;

use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Plane, polygon};
use crate::measure::gauge::Piece;
use crate::measure::site::Relation;
use crate::measure::stencil::{Stencil, Wanted};
use crate::mesh::Precision;
use crate::scene::{Assembly, Band, Mapped, Member, ObjectId};
use crate::work::Job;

/// One of a zone's bodies, or the whole of a band.
#[derive(Clone, Copy, Debug)]
pub(super) enum Volume<'a> {
    Body(&'a Member),
    Band(&'a Band),
}

impl Volume<'_> {
    pub fn zone(&self) -> ObjectId {
        match self {
            Self::Body(member) => member.part.id,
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
    assembly: &'a Assembly,
    up: DVec3,
    bands: Vec<&'a Band>,
    /// Over the bands, with their heights along x.
    band_tree: Bvh,
}

impl<'a> Zones<'a> {
    pub fn new(assembly: &'a Assembly, up: DVec3, job: &Job) -> Result<Self> {
        let bands: Vec<&Band> = assembly.bands.values().collect();
        let band_tree = Bvh::build(bands.len(), |index| interval((bands[index].low, bands[index].high)), job)?;
        Ok(Self { assembly, up, bands, band_tree })
    }

    /// The volumes that may reach into a box, in the order in which their zones were added.
    pub fn near(&self, bounds: &Aabb) -> Vec<Volume<'a>> {
        let mut near = Vec::new();
        self.assembly.zones.for_each_in(bounds, |member| near.push(Volume::Body(member)));
        self.band_tree.for_each_in(&interval(self.heights(bounds)), |index| near.push(Volume::Band(self.bands[index])));
        near.sort_by_key(Volume::zone);
        near
    }

    /// The zones that hold all of a box, unless the boundary of any may pass through it.
    pub fn around(&self, bounds: &Aabb) -> Option<Vec<ObjectId>> {
        let (mut zones, (lowest, highest)) = (Vec::new(), self.heights(bounds));
        for volume in self.near(bounds) {
            let relation = match volume {
                Volume::Body(zone) => {
                    Relation::of(&bounds.padded(zone.part.precision.flush).mapped(zone.part.to_local()), zone.body())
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

    /// The area of a piece that is inside the volumes of one zone.
    pub fn area_inside(&self, stencil: &mut Stencil<'a>, piece: &Piece, zone: &[Volume<'a>], job: &Job) -> Result<f64> {
        if let [point] = piece.corners {
            return Ok(if self.holds(*point, piece, zone) { piece.area } else { 0.0 });
        }
        self.mark(stencil, piece, zone);
        Ok(stencil.covered_share(job)? * piece.area)
    }

    /// Cuts a piece by the volumes of one zone, and visits the parts with whether each is inside.
    pub fn cut(
        &self,
        stencil: &mut Stencil<'a>,
        piece: &Piece,
        zone: &[Volume<'a>],
        job: &Job,
        mut visit: impl FnMut(&Piece, bool),
    ) -> Result<()> {
        if let [point] = piece.corners {
            visit(piece, self.holds(*point, piece, zone));
            return Ok(());
        }
        self.mark(stencil, piece, zone);
        let (frame, whole) = (*stencil.frame(), polygon::area(stencil.outline()));
        stencil.cut(Wanted::All, job, |cell, inside| {
            let share = polygon::area(cell) / whole;
            if share > 0.0 {
                let corners: Vec<DVec3> = cell.iter().map(|&corner| frame.lift(corner, 0.0)).collect();
                visit(&Piece { corners: &corners, area: piece.area * share.min(1.0), ..*piece }, inside);
            }
        })
    }

    fn mark(&self, stencil: &mut Stencil<'a>, piece: &Piece, zone: &[Volume<'a>]) {
        stencil.begin(piece.corners.iter().copied(), piece.normal, piece.precision);
        let frame = *stencil.frame();
        for volume in zone {
            match *volume {
                Volume::Body(member) => {
                    stencil.enclose_in(member.body(), &frame.mapped(member.part.to_local()), &precision(piece, member));
                }
                Volume::Band(band) => stencil.enclose_in_planes(self.planes(band), &frame, piece.precision.flush),
            }
        }
    }

    fn holds(&self, point: DVec3, piece: &Piece, zone: &[Volume]) -> bool {
        zone.iter().any(|volume| match volume {
            Volume::Body(member) => member.contains(point + piece.normal * precision(piece, member).flush),
            Volume::Band(band) => {
                (band.low..band.high).contains(&self.up.dot(point + piece.normal * piece.precision.flush))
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

fn precision(piece: &Piece, zone: &Member) -> Precision {
    piece.precision.max(&zone.part.precision)
}

fn interval((low, high): (f64, f64)) -> Aabb {
    Aabb { min: DVec3::X * low, max: DVec3::X * high }
}
