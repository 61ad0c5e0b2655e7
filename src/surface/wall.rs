//! One body's share of the painted surface: its regions, their links to other regions, and its lines.

use glam::DVec3;

use super::atlas::Atlas;
use super::cells::{Cells, Known, Stretch};
use super::contacts::Contacts;
use super::creases::{Crease, Segment, Sharpness, Side};
use super::probe::{Finding, Partner, Probe, Verdict};
use super::regions::Regions;
use super::sums::{FIRST_DIRECTION, Sums};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Mapped, turned};
use crate::margins::{LYING_COSINE, ON_DIVIDER_OF_NOISE};
use crate::mesh::{Exposure, Form};
use crate::scene::{Index, Instance, Role};
use crate::work::Job;

/// Negative objects, patches and the backs of sheets have walls too. They hold no paint, but they bound the air.
#[derive(Debug, Default)]
pub(super) struct Wall {
    pub regions: Box<[Region]>,
    /// Each line is kept by one of its two sides.
    pub lines: Box<[Segment]>,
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

/// A place where a region goes on in some facet, whose own region is not yet known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead {
    pub region: u32,
    pub to: Side,
    /// In the coordinates of that facet's body.
    pub point: DVec3,
    pub length: f64,
    /// That of the probe that found it.
    pub radius: f64,
}

/// Buffers that are kept from one wall to the next.
#[derive(Debug, Default)]
pub(super) struct Workspace<'a> {
    cells: Cells<'a>,
    notes: Notes,
}

/// What is found along the edges of a body's cells. Until the regions are known, cells stand in their place.
#[derive(Debug, Default)]
struct Notes {
    probe: Probe,
    regions: Regions,
    lines: Vec<Segment>,
    /// Each with the stretch of the cell's edge that it starts from.
    leads: Vec<(Lead, [DVec3; 2])>,
}

impl Wall {
    /// That of the target of some contacts.
    pub fn new<'a>(
        contacts: &Contacts<'a>,
        known: impl Fn(usize) -> Known,
        (bodies, sharpness): (&Index, Sharpness),
        Workspace { cells, notes }: &mut Workspace<'a>,
        job: &Job,
    ) -> Result<(Self, Vec<Lead>)> {
        let (target, body) = (contacts.around.target, contacts.around.target.body());
        cells.cut(contacts, known, job)?;
        notes.regions.begin(cells.list.len());
        notes.lines.clear();
        notes.leads.clear();
        Walk { contacts, cells, bodies, sharpness, target, slot: bodies.slot(target) as u32, notes }.all(job)?;
        let Notes { regions, lines, leads, .. } = notes;
        regions.finish(cells, body);

        let (mut sums, mut corners) = (vec![None::<Sums>; regions.slivers.len()], Vec::new());
        for (index, &region) in regions.of_cell.iter().enumerate() {
            job.check_at(index)?;
            let own = Sums::of(&placed(cells, index, target, &mut corners), FIRST_DIRECTION);
            match &mut sums[region as usize] {
                Some(sums) => sums.add(&own),
                none => *none = Some(own),
            }
        }
        let mut lengths = [0.0; 3];
        for line in lines.iter_mut() {
            line.region = regions.of_cell[line.region as usize];
            line.kind.counts_in().iter().for_each(|&kind| lengths[kind] += line.ends[0].distance(line.ends[1]));
        }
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
            lengths,
            atlas: Atlas::new(cells, &regions.of_cell, body, job)?,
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
    let (body, exposed, mut corners) = (instance.body(), &cells.list[index], cells.outline(index));
    if let Some(map) = instance.to_world() {
        buffer.clear();
        buffer.extend(corners.iter().map(|corner| corner.image(map)));
        if instance.part.is_mirrored() {
            buffer.reverse();
        }
        corners = buffer;
    }
    let facet = &body.facets[exposed.facet];
    Cell {
        corners,
        normal: turned(facet.plane.normal, instance.to_world()),
        area: if paints(instance, exposed.facet) { facet.area * instance.part.weight() * exposed.share } else { 0.0 },
        hidden: false,
        object: instance.object(exposed.facet),
        precision: &instance.precision,
    }
}

fn paints(instance: &Instance, facet: usize) -> bool {
    instance.is_painted() && instance.body().paints(&instance.body().facets[facet])
}

/// Why a stretch is probed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    /// The mesh ends there, as a sheet does.
    Free,
    /// What lies beyond is hidden, or it is a rim that lies on a fitted neighbour.
    Border,
    /// It has any other rim.
    Rim,
    /// It goes on smoothly, and has a line only if a sheet stands right there.
    Smooth,
}

/// A walk along the edges of one body's cells.
struct Walk<'a, 'b> {
    contacts: &'b Contacts<'a>,
    cells: &'b Cells<'a>,
    bodies: &'b Index,
    sharpness: Sharpness,
    target: &'a Instance,
    slot: u32,
    notes: &'b mut Notes,
}

impl Walk<'_, '_> {
    fn all(mut self, job: &Job) -> Result<()> {
        let (cells, body) = (self.cells, self.target.body());
        for (step, &stretch) in cells.inner.iter().enumerate() {
            job.check_at(step)?;
            match stretch.beyond {
                Some(_) => self.notes.regions.add_seam(stretch, true),
                None => _ = self.probe(stretch, Ending::Border),
            }
        }
        for facet in (0..body.facets.len()).filter(|&facet| !cells.of_facet(facet).is_empty()) {
            job.check()?;
            for side in 0..body.corners(&body.facets[facet]).len() {
                cells.along_side(body, facet, side, |stretch| self.on_side(stretch, facet, side));
            }
        }
        Ok(())
    }

    /// Follows a stretch of one of a facet's sides.
    #[inline]
    fn on_side(&mut self, stretch: Stretch, facet: usize, side: usize) {
        let (target, body) = (self.target, self.target.body());
        let Some(across) = stretch.beyond.map(|beyond| self.cells.list[beyond].facet) else {
            let is_free = body.across(&body.facets[facet])[side] as usize >= body.facets.len();
            self.probe(stretch, if is_free { Ending::Free } else { Ending::Border });
            return;
        };
        let [own, other] = [facet, across].map(|facet| body.facets[facet].plane.normal);
        let is_sharp = self.sharpness.is_sharp(own.dot(other), [(target, facet), (target, across)]);
        let is_rim = is_sharp || !body.is_smooth(facet, across);
        // Only a sheet can stand on a smooth surface and hide none of it.
        let may_be_parted = self.contacts.has_sheets
            && (body.exposure(facet) == Exposure::Crowded || self.notes.probe.is_near_sheet(&stretch, self.contacts));
        let ending = match is_rim {
            true if self.contacts.is_fitted(body.side(&body.facets[facet], side)) => Ending::Border,
            true => Ending::Rim,
            false => Ending::Smooth,
        };
        if (is_rim || may_be_parted) && self.probe(stretch, ending) {
            return;
        }
        if facet < across {
            self.notes.regions.add_seam(stretch, true);
        }
        let is_convex = own.cross(other).dot(stretch.ends[1] - stretch.ends[0]) > 0.0;
        if is_sharp && is_convex && self.keeps_own_line([facet, across]) {
            self.add_line(stretch.cell, stretch.ends, (target, across), Crease::Edge);
        }
    }

    /// Notes what a probe finds along a stretch, and tells whether one was needed.
    fn probe(&mut self, stretch: Stretch, ending: Ending) -> bool {
        if !self.notes.probe.run(&stretch, ending == Ending::Rim, self.cells, self.contacts) {
            return false;
        }
        let ([a, b], facet) = (stretch.ends, self.cells.list[stretch.cell].facet);
        let (length, across) = (a.distance(b), stretch.beyond.map(|beyond| self.cells.list[beyond].facet));
        for index in 0..self.notes.probe.findings.len() {
            let Finding { span, radius, verdict } = self.notes.probe.findings[index];
            let part = Stretch { ends: span.map(|place| a.lerp(b, place / length)), ..stretch };
            let partner = if let Verdict::Meets(partner) = verdict { Some(partner) } else { None };
            let goes_on = match ending {
                Ending::Smooth => partner.is_none_or(|partner| !partner.stands),
                _ => partner.is_some_and(|partner| partner.neighbour.is_none() && Some(partner.facet) == across),
            };
            if across.is_some() {
                let is_partial = stretch.is_partial || self.notes.probe.findings.len() > 1;
                self.notes.regions.add_seam(Stretch { is_partial, ..part }, goes_on);
            }
            self.notes.regions.add_probe(stretch.cell, if goes_on { 0.0 } else { radius }, self.notes.probe.pinch);
            // A sheet that stands beside a smooth side has a divider of its own, or does not reach the surface.
            let is_on_it = |partner: &Partner| {
                let off = (partner.point - part.ends[0].midpoint(part.ends[1])).dot(partner.normal);
                partner.stands && off.abs() <= ON_DIVIDER_OF_NOISE * self.target.precision.flatness
            };
            let Some(partner) = partner.filter(|partner| ending != Ending::Smooth || is_on_it(partner)) else {
                continue;
            };
            let neighbour = partner.neighbour.map(|number| &self.contacts.around.neighbours[number]);
            let other = neighbour.map_or(self.target, |neighbour| neighbour.instance);
            if !goes_on {
                let to = Side { slot: self.bodies.slot(other) as u32, facet: partner.facet as u32 };
                let point = partner.point.mapped(neighbour.and_then(|neighbour| neighbour.map.as_ref()));
                let lead = Lead { region: stretch.cell as u32, to, point, length: span[1] - span[0], radius };
                self.notes.leads.push((lead, part.ends));
            }
            if let Some(kind) = self.crease((facet, ending), other, &partner) {
                self.add_line(stretch.cell, part.ends, (other, partner.facet), kind);
            }
        }
        true
    }

    /// The line between a facet and its partner in some body, unless there is none or the partner keeps it.
    fn crease(&self, (facet, ending): (usize, Ending), other: &Instance, partner: &Partner) -> Option<Crease> {
        let (target, cosine) = (self.target, self.target.body().facets[facet].plane.normal.dot(partner.normal));
        let sheets = [target, other].map(|instance| instance.body().form == Form::Sheet);
        let is_kept = match partner.neighbour {
            _ if other.part.role != Role::Positive || !paints(target, facet) => false,
            None => self.keeps_own_line([facet, partner.facet]),
            _ if !paints(other, partner.facet) => true,
            // The foot of a solid may show through a sheet, and is no joint on the far side. Only a sheet's end is one.
            _ if sheets[0] != sheets[1] && cosine > LYING_COSINE => ending == Ending::Free,
            // A rim is the design's own line, and truer than its trace on other facets.
            Some(number) if self.contacts.fits[number].margin > 0.0 => self.contacts.fits[number].first_leads,
            Some(_) => target.order() > other.order(),
        };
        if !is_kept {
            return None;
        }
        let is_back = partner.is_behind && cosine < -LYING_COSINE && sheets[1];
        let is_joint = partner.neighbour.is_some() && paints(other, partner.facet) && !is_back;
        Crease::of(
            self.sharpness.is_sharp(cosine, [(target, facet), (other, partner.facet)]),
            partner.is_concave,
            is_joint,
        )
    }

    /// Whether a line between two of the target's facets is kept by the first. Their normals decide, since a probe may
    /// pass over small facets.
    fn keeps_own_line(&self, [own, other]: [usize; 2]) -> bool {
        let rank = |facet: usize| (self.target.body().facets[facet].plane.normal.dot(FIRST_DIRECTION), facet);
        paints(self.target, own) && (!paints(self.target, other) || rank(own) > rank(other))
    }

    fn add_line(&mut self, cell: usize, ends: [DVec3; 2], (other, facet): (&Instance, usize), kind: Crease) {
        let left = Side { slot: self.slot, facet: self.cells.list[cell].facet as u32 };
        let right = Side { slot: self.bodies.slot(other) as u32, facet: facet as u32 };
        let [a, b] = ends.map(|end| end.mapped(self.target.to_world()));
        if a.distance_squared(b) > self.target.precision.flatness.powi(2) {
            let ends = if self.target.part.is_mirrored() { [b, a] } else { [a, b] };
            let sides = [left, if paints(other, facet) { right } else { left }];
            self.notes.lines.push(Segment { ends, sides, region: cell as u32, kind });
        }
    }
}
