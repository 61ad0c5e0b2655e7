//! A walk along the edges of one body's cells, which notes its seams, its lines, and its leads to other facets.

use glam::DVec3;

use super::cells::{Cells, Stretch};
use super::contacts::Contacts;
use super::creases::{Crease, Packed, Sharpness, Side};
use super::probe::{Ending, Finding, Probe};
use super::regions::Regions;
use super::sums::FIRST_DIRECTION;
use super::verdict::{Partner, Verdict};
use crate::clip::Neighbour;
use crate::error::Result;
use crate::geometry::Mapped;
use crate::margins::{LYING_COSINE, ON_DIVIDER_OF_NOISE};
use crate::mesh::{Exposure, Form};
use crate::scene::{Index, Instance, Role};
use crate::work::Task;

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

/// What is found along the edges of a body's cells. Until the regions are known, cells stand in their place.
#[derive(Debug, Default)]
pub(super) struct Notes {
    probe: Probe,
    /// For each neighbour, whether its own wall will find all that the two have in common.
    probed_later: Vec<bool>,
    pub regions: Regions,
    pub lines: Vec<Packed>,
    pub lengths: [f64; 3],
    /// Each with the stretch of the cell's edge that it starts from.
    pub leads: Vec<(Lead, [DVec3; 2])>,
}

/// What all the walls of one run are made with.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub bodies: &'a Index,
    pub sharpness: Sharpness,
    /// Whether a body has its wall already.
    pub is_made: &'a (dyn Fn(&Instance) -> bool + Sync),
}

impl Notes {
    /// Those of the target of some contacts, in place of the last.
    pub fn take(
        &mut self,
        contacts: &Contacts,
        cells: &Cells,
        Setting { bodies, sharpness, is_made }: Setting,
        task: &Task,
    ) -> Result<()> {
        let target = contacts.around.target;
        let is_plain = |own: &Instance| own.is_painted() && own.body().form != Form::Sheet && !own.body().open;
        let is_later = |other: &Neighbour| other.instance.order() > target.order() && !is_made(other.instance);
        self.probed_later.clear();
        self.probed_later.extend(
            contacts
                .around
                .neighbours
                .iter()
                .map(|other| target.body().form != Form::Sheet && is_plain(other.instance) && is_later(other)),
        );
        self.regions.begin(cells.list.len());
        self.lines.clear();
        self.leads.clear();
        self.lengths = [0.0; 3];
        Walk { contacts, cells, bodies, sharpness, target, notes: self }.all(task)
    }
}

pub(super) fn paints(instance: &Instance, facet: usize) -> bool {
    instance.is_painted() && instance.body().paints(&instance.body().facets[facet])
}

struct Walk<'a, 'b> {
    contacts: &'a Contacts<'a>,
    cells: &'a Cells<'b>,
    bodies: &'a Index,
    sharpness: Sharpness,
    target: &'a Instance,
    notes: &'a mut Notes,
}

impl Walk<'_, '_> {
    fn all(mut self, task: &Task) -> Result<()> {
        let (cells, body) = (self.cells, self.target.body());
        for (step, &stretch) in cells.inner.iter().enumerate() {
            task.check_at(step)?;
            match stretch.beyond {
                Some(_) => self.notes.regions.add_seam(stretch, true),
                None => _ = self.probe(stretch, Ending::Border),
            }
        }
        for facet in (0..body.facets.len()).filter(|&facet| !cells.of_facet(facet).is_empty()) {
            task.check()?;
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
        if !self.notes.probe.run(&stretch, ending, self.cells, self.contacts, &self.notes.probed_later) {
            return false;
        }
        if stretch.beyond.is_none() {
            self.notes.regions.add_probe(stretch.cell, self.notes.probe.radius, 0.0);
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
            // Of two fitted bodies, the one whose rim lies on the other keeps the line, since its corners are the design's.
            Some(number) if self.contacts.fits[number].margin > 0.0 => self.contacts.fits[number].target_leads,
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
        let (own, length) = (self.cells.list[cell].facet, ends[0].distance(ends[1]));
        if length > self.target.precision.flatness {
            let (other, facet) = if paints(other, facet) { (other, facet) } else { (self.target, own) };
            let right = Side { slot: self.bodies.slot(other) as u32, facet: facet as u32 };
            let left = (own as u32, &self.target.body().facets[own].plane);
            self.notes.lines.push(Packed::new(ends, left, right, cell as u32, kind));
            kind.counts_in().iter().for_each(|&kind| self.notes.lengths[kind] += length);
        }
    }
}
