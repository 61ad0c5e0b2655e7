//! Curved contact: the part of the rule that looks through facets at the surfaces that they stand for.
//!
//! Two facetings of one curved surface weave in and out of each other, by up to their sag. So where a facet of the
//! occluder lies over the target's and the two bend together, the gap between their true surfaces is worked out at the
//! corners of their overlap. If it is the same at all of them, it takes the place of the gap between the facets.
//! Surfaces that cross, or touch along a line, do not bend together, and are taken as given.

use glam::{DAffine3, DVec2, DVec3};

use super::rule::Rule;
use crate::geometry::polygon::{self, Clipper, Line, Side};
use crate::geometry::{Frame, Mapped, edges, turned};
use crate::margins::{BEND_MISMATCH, BEND_NOISE, FITTED_GAP_OF_SAG, NARROW_FACET};
use crate::mesh::{Body, Bulge, Facet, Form, Origin};
use crate::scene::Instance;

/// How many fits are remembered.
const RECENT: usize = 32;

/// Where an occluder's facet really is, over all of its overlap with the target's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mating {
    /// It faces the target, and touches it.
    Contact,
    /// At this height, although some of the facet is on the other side of a height that the rule goes by.
    At(f64),
}

/// The *mates* of one facet of a target: the facets of an occluder that follow the same curve. Each counts at the
/// height of its true surface, and not at its own.
#[derive(Debug, Default)]
pub(crate) struct Mates {
    /// By the index of the occluder's facet.
    pub list: Vec<(usize, Mating)>,
    /// The address of the target's facet. The next three fields describe it, and are kept until it changes.
    target: usize,
    frame: Frame,
    outline: Vec<DVec2>,
    bulge: Option<Bulge>,
    corners: Vec<DVec3>,
    clipper: Clipper,
    /// The last few fits to occluders' facets, by address. One facet mostly lies over several of the target's in a row.
    recent: Vec<(usize, Bulge)>,
}

/// One facet of a target, and an occluder.
pub(super) struct Pairing<'a> {
    pub target: &'a Body,
    pub facet: usize,
    pub occluder: &'a Body,
    /// From the target's coordinates to the occluder's, unless they are the same.
    pub map: Option<&'a DAffine3>,
    pub rule: &'a Rule,
    /// Those of the target and of the occluder.
    pub instances: [&'a Instance; 2],
}

impl Pairing<'_> {
    /// Whether the target's facet can have any mates in the occluder.
    pub fn is_possible(&self) -> bool {
        let facet = &self.target.facets[self.facet];
        self.rule.sag > 0.0
            && facet.origin == Origin::Given
            && (self.target.sag(self.facet) > 0.0 || is_narrow(self.target, facet, self.occluder))
    }

    /// Whether an occluder's facet is of a kind to be a mate. `normal` is the target's, in the occluder's coordinates.
    #[inline]
    fn may_mate(&self, index: usize, normal: DVec3) -> bool {
        let Self { target, occluder, .. } = *self;
        let (other, cosine) = (&occluder.facets[index], occluder.facets[index].plane.normal.dot(normal));
        // A sheet hides only with the side that faces away.
        if cosine.abs() < target.curvature.facing.min(occluder.curvature.facing)
            || other.origin != Origin::Given
            || (cosine < 0.0 && occluder.form == Form::Sheet)
        {
            return false;
        }
        match [target.sag(self.facet), occluder.sag(index)].map(|sag| sag > 0.0) {
            [false, false] => false,
            // Two curves can follow each other only if one is hollow, or is a sheet. Either way of facing counts, since
            // the far side of a thin plate may have sunk into what the plate lies on.
            [true, true] => target.curvature.concave || occluder.curvature.concave || self.has_sheet(),
            [_, curved] => (cosine < 0.0 || self.has_sheet()) && (curved || is_narrow(occluder, other, target)),
        }
    }

    fn has_sheet(&self) -> bool {
        self.target.form == Form::Sheet || self.occluder.form == Form::Sheet
    }
}

impl Mates {
    pub fn get(&self, facet: usize) -> Option<Mating> {
        self.list.binary_search_by_key(&facet, |mate| mate.0).ok().map(|position| self.list[position].1)
    }

    /// Finds them anew among the `candidates`, which hold all the occluder's facets that come over the target's.
    pub(super) fn find(&mut self, pairing: &Pairing, candidates: impl Iterator<Item = usize>) {
        self.list.clear();
        let facet = &pairing.target.facets[pairing.facet];
        let normal = turned(facet.plane.normal, pairing.map);
        for index in candidates.filter(|&index| pairing.may_mate(index, normal)) {
            if self.target != std::ptr::from_ref(facet).addr() {
                self.corners.clear();
                self.corners.extend(pairing.target.points(facet));
                (self.target, self.bulge) = (std::ptr::from_ref(facet).addr(), None);
                self.frame = Frame::of(&self.corners, facet.plane.normal);
                self.outline.clear();
                self.outline.extend(self.corners.iter().map(|&corner| self.frame.project(corner).truncate()));
            }
            let mating = self.mating(pairing, index);
            self.list.extend(mating.map(|mating| (index, mating)));
        }
        self.list.sort_unstable_by_key(|mate| mate.0);
    }

    fn mating(&mut self, pairing: &Pairing, index: usize) -> Option<Mating> {
        let Pairing { target, occluder, map, rule, .. } = *pairing;
        // The frame of the target's facet, in the target's coordinates and in the occluder's.
        let (other, own, frame) = (&occluder.facets[index], self.frame, &self.frame.mapped(map));
        let (normal, offset) = (frame.components(other.plane.normal), other.plane.height(frame.origin));
        let (cosine, faces) = (normal.z, normal.z < 0.0);
        let rise = Line { gradient: normal.truncate() / -cosine, constant: offset / -cosine };
        let (height, span) = (|place| rise.value(place), |places: &[DVec2]| rise.values_at(places));
        // Between these heights the two surfaces touch, or are flush.
        let (layer, slack) = (rule.layer(), target.sag(pairing.facet) + occluder.sag(index));
        let within = if faces { layer.high } else { -layer.low };
        // The facets leave the answer in doubt if they are outside those heights, but by no more than their sags.
        let in_doubt = |(lowest, highest): (f64, f64)| {
            (lowest < layer.low || highest > within) && lowest <= within + slack && highest >= layer.low - slack
        };
        if !in_doubt(span(&self.outline)) {
            return None;
        }
        self.overlap(occluder, other, frame, faces, rule)?;
        let (lowest, highest) = span(self.clipper.corners());
        let in_range = rule.mate_heights().contains(lowest) && rule.mate_heights().contains(highest);
        let near =
            (lowest <= within || highest <= within + slack) && (highest >= layer.low || lowest >= layer.low - slack);
        if !(in_doubt((lowest, highest)) && near && in_range) {
            return None;
        }

        // Where two solids share a surface and face the same way, one or the other is outermost at each point. Their
        // facets then count the surface once, and are left as they are.
        let touching = if faces { Some(Mating::Contact) } else { pairing.has_sheet().then_some(Mating::At(0.0)) };
        let is_fitted = || highest.max(-lowest) <= rule.margin(pairing.instances[0], pairing.instances[1]);
        let (ours, theirs) = (
            &*self.bulge.get_or_insert_with(|| target.bulge(pairing.facet)),
            Self::bulge(&mut self.recent, occluder, index),
        );
        if !(ours.goes_on_turning || theirs.goes_on_turning) {
            return None;
        }
        let back = map.map(|map| map.matrix3.transpose());
        let views = [
            (ours, theirs, turned(ours.chord.0, map)),
            (theirs, ours, back.map_or(theirs.chord.0, |back| back * theirs.chord.0)),
        ];
        let Some(bend) = Bend::of(views, faces, rule) else {
            let is_foot =
                || is_narrow(target, &target.facets[pairing.facet], occluder) || is_narrow(occluder, other, target);
            return touching.filter(|_| is_foot() && is_fitted());
        };
        let both_turn = ours.goes_on_turning && theirs.goes_on_turning;
        let opinions = views.map(|(_, other, chord)| both_turn.then(|| other.along(chord).0 * cosine.signum()));
        // At each corner the true gap lies in a range. One gap fits all the ranges if it is from `over` to `under`, and
        // together they run from `least` to `most`.
        let (mut over, mut under, mut sum) = (f64::MIN, f64::MAX, 0.0);
        let (mut least, mut most) = (f64::MAX, f64::MIN);
        for &place in self.clipper.corners() {
            let (here, there) = (own.lift(place, 0.0), frame.lift(place, height(place)));
            let gap = height(place) + theirs.height(there) / cosine - ours.height(here);
            let doubt = ours.doubt(here, opinions[0]) + theirs.doubt(there, opinions[1]) + rule.facet_error;
            (over, under, sum) = (over.max(gap - doubt), under.min(gap + doubt), sum + gap);
            (least, most) = (least.min(gap - doubt), most.max(gap + doubt));
        }
        let gap = sum / self.clipper.corners().len() as f64;
        let may_touch = bend == Bend::Unknown || gap.abs() <= within + FITTED_GAP_OF_SAG * slack;
        if (over <= within && under >= -within) || (touching.is_some() && may_touch && is_fitted()) {
            return touching;
        }
        let misplaced = (least > within && lowest <= layer.high) || (most < -within && highest >= layer.low);
        (bend == Bend::Together && misplaced).then_some(Mating::At(gap))
    }

    fn bulge<'a>(recent: &'a mut Vec<(usize, Bulge)>, body: &Body, facet: usize) -> &'a Bulge {
        let address = std::ptr::from_ref(&body.facets[facet]).addr();
        let position = recent.iter().position(|(known, _)| *known == address).unwrap_or_else(|| {
            recent.drain(..if recent.len() == RECENT { RECENT / 2 } else { 0 });
            recent.push((address, body.bulge(facet)));
            recent.len() - 1
        });
        &recent[position].1
    }

    /// Puts in the clipper the part of the target's facet that an occluder's facet lies over; `None` if there is none.
    fn overlap(&mut self, body: &Body, facet: &Facet, frame: &Frame, faces: bool, rule: &Rule) -> Option<()> {
        self.corners.clear();
        self.corners.extend(body.points(facet).map(|point| frame.project(point)));
        self.clipper.start(&self.outline);
        let counter_clockwise = faces == frame.is_mirrored();
        for (a, b) in edges(&self.corners).map(|(a, b)| (a.truncate(), b.truncate())) {
            let side = if counter_clockwise { Line::through(a, b) } else { Line::through(b, a) };
            if self.clipper.cut(&side, rule.precision.flatness) == Side::Outside {
                return None;
            }
        }
        (polygon::area(self.clipper.corners()) > 0.0).then_some(())
    }
}

/// Whether a flat facet is narrow enough to follow another body's curves, like the foot of a stiffener along a round hull.
fn is_narrow(body: &Body, facet: &Facet, curved: &Body) -> bool {
    let squared = |(a, b): (u32, u32)| body.vertices[a as usize].distance_squared(body.vertices[b as usize]);
    let longest =
        || edges(body.corners(facet)).map(squared).fold(0.0, |most, side| if side > most { side } else { most });
    let (area, chord) = (body.polygon_area(facet).powi(2), curved.curvature.chord.powi(2));
    // No side is longer than the body, which settles most facets.
    area <= body.bounds.size().length_squared() * chord && area <= longest() * chord
}

/// How two facets bend, unless they plainly follow different curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bend {
    /// Both are plainly curved, and alike.
    Together,
    /// One is too narrow or too nearly flat to tell.
    Unknown,
}

impl Bend {
    /// Each view is one facet, the other, and the first's most bulging edge in the other's coordinates. The view is
    /// taken in which that edge fits the other facet best, since a facet knows its curve only over its own width.
    fn of(views: [(&Bulge, &Bulge, DVec3); 2], faces: bool, rule: &Rule) -> Option<Self> {
        let seen = views.into_iter().filter(|(first, ..)| first.chord.1 != 0.0);
        let seen = seen.map(|(first, second, chord)| (first, second, second.along(chord)));
        let (first, second, (sag, widths)) = seen.min_by(|a, b| a.2.1.total_cmp(&b.2.1))?;
        if widths > NARROW_FACET {
            return Some(Self::Unknown);
        }
        let (own, other) = (first.chord.1, if faces { -sag } else { sag });
        let noise = BEND_NOISE * (first.misfit + second.misfit * widths * widths) + rule.precision.flatness;
        let alike = BEND_MISMATCH * own.abs().max(other.abs());
        match (own - other).abs() {
            mismatch if mismatch <= alike && own.abs() > noise / 2.0 => Some(Self::Together),
            // Where the curvature changes, two facetings differ on how much it is, but not on which way.
            mismatch if mismatch <= alike + noise || (second.goes_on_turning && own * other > 0.0) => {
                Some(Self::Unknown)
            }
            _ => None,
        }
    }
}
