//! Curved contact: the part of the rule that looks through facets at the surfaces that they stand for.
//!
//! Two facetings of one curved surface weave in and out of each other, by up to their sag. So where a facet of the
//! occluder lies over the target's and the two bend together, the gap between their true surfaces is worked out at the
//! corners of their overlap. If it is the same at all of them, it takes the place of the gap between the facets.
//! Surfaces that cross, or touch along a line, do not bend together, and are taken as given.

use std::cell::OnceCell;
use std::ops::ControlFlow::Continue;

use glam::{DAffine3, DVec2, DVec3};

use super::rule::Rule;
use crate::geometry::polygon::{self, Clipper, Line, Side, widen};
use crate::geometry::{Aabb, Frame, Mapped, Plane, Prism, edges, turned};
use crate::margins::{BEND_MISMATCH, BEND_NOISE, FACING_COSINE, NARROW_FACET};
use crate::mesh::{Body, Bulge, Facet, Form, Origin};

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

/// The facets of one occluder that are not where they seem, over one facet of a target.
#[derive(Debug, Default)]
pub(crate) struct Mates {
    /// By the index of the occluder's facet.
    pub list: Vec<(usize, Mating)>,
    outline: Vec<DVec2>,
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
}

impl Mates {
    pub fn get(&self, facet: usize) -> Option<Mating> {
        self.list.binary_search_by_key(&facet, |mate| mate.0).ok().map(|position| self.list[position].1)
    }

    /// Finds them anew: among all the occluder's facets, or else among the `candidates`.
    pub(super) fn find(&mut self, pairing: &Pairing, candidates: Option<&[usize]>) {
        self.list.clear();
        let Pairing { target, occluder, map, rule, .. } = *pairing;
        let facet = &target.facets[pairing.facet];
        if rule.sag == 0.0 || facet.origin != Origin::Given {
            return;
        }
        self.corners.clear();
        self.corners.extend(target.points(facet));
        let sag = target.sag(pairing.facet);
        if sag == 0.0 && !is_narrow(facet, &self.corners, occluder) {
            return;
        }
        let own = Frame::of(&self.corners, facet.plane.normal);
        self.outline.clear();
        self.outline.extend(self.corners.iter().map(|&corner| own.project(corner).truncate()));
        let (frame, range, bulge) = (own.mapped(map), rule.layer().high + sag, OnceCell::new());
        let bounds = Aabb::around(self.outline.iter().map(|&corner| frame.lift(corner, 0.0)));
        let rise = frame.normal.abs() * range;
        let mut visit = |index| {
            let mating = self.mating(pairing, index, [&own, &frame], &bulge);
            self.list.extend(mating.map(|mating| (index, mating)));
            Continue::<()>(())
        };
        _ = match candidates {
            Some(candidates) => candidates.iter().copied().try_for_each(visit),
            None => {
                let bounds = Aabb { min: bounds.min - rise, max: bounds.max + rise };
                let base = Plane::through(frame.origin, frame.normal);
                occluder.tree.search_prism(&Prism { bounds, base, low: -range, high: range, sides: &[] }, &mut visit)
            }
        };
        self.list.sort_unstable_by_key(|mate| mate.0);
    }

    /// `own` is the frame of the target's facet in the target's coordinates, and `frame` in the occluder's.
    fn mating(
        &mut self,
        pairing: &Pairing,
        index: usize,
        [own, frame]: [&Frame; 2],
        bulge: &OnceCell<Bulge>,
    ) -> Option<Mating> {
        let Pairing { target, occluder, map, rule, .. } = *pairing;
        let other = &occluder.facets[index];
        let cosine = other.plane.normal.dot(frame.normal);
        let (faces, with_sheet) = (cosine < 0.0, target.form == Form::Sheet || occluder.form == Form::Sheet);
        let sags = [target.sag(pairing.facet), occluder.sag(index)];
        let curves = if faces || with_sheet { sags != [0.0; 2] } else { !sags.contains(&0.0) };
        // A sheet hides only with the side that faces away.
        if cosine.abs() < FACING_COSINE
            || !curves
            || other.origin != Origin::Given
            || (faces && occluder.form == Form::Sheet)
        {
            return None;
        }
        // Between these heights the two surfaces touch, or are flush.
        let (layer, slack) = (rule.layer(), sags[0] + sags[1]);
        let within = if faces { layer.high } else { -layer.low };
        let height = |place: DVec2| -other.plane.height(frame.lift(place, 0.0)) / cosine;
        let span = |places: &[DVec2]| places.iter().map(|&place| height(place)).fold((f64::MAX, f64::MIN), widen);
        // Whether the true surfaces may be other than the facets show: they weave, or else stay just apart.
        let in_doubt = |(lowest, highest): (f64, f64)| {
            (lowest < layer.low || highest > within) && lowest <= within + slack && highest >= layer.low - slack
        };
        if !in_doubt(span(&self.outline)) {
            return None;
        }
        self.overlap(occluder, other, frame, faces, rule)?;
        let (lowest, highest) = span(self.clipper.corners());
        let in_range = rule.mate_heights().contains(lowest) && rule.mate_heights().contains(highest);
        let near = (lowest <= within || highest <= within + slack) && (highest >= layer.low || lowest >= layer.low - slack);
        if !(in_doubt((lowest, highest)) && near && in_range) || (sags[1] == 0.0 && !is_narrow(other, &self.corners, target)) {
            return None;
        }

        let (ours, theirs) = (bulge.get_or_init(|| target.bulge(pairing.facet)), Self::bulge(&mut self.recent, occluder, index));
        let back = map.map(|map| map.matrix3.transpose());
        let views = [
            (ours, theirs, turned(ours.chord.0, map)),
            (theirs, ours, back.map_or(theirs.chord.0, |back| back * theirs.chord.0)),
        ];
        let bend = Bend::of(views, faces, rule)?;
        // The least that the gap can be at the corner where that is most, the reverse, and its sum over the corners.
        let (mut over, mut under, mut sum) = (f64::MIN, f64::MAX, 0.0);
        let (mut least, mut most) = (f64::MAX, f64::MIN);
        for &place in self.clipper.corners() {
            let (here, there) = (own.lift(place, 0.0), frame.lift(place, height(place)));
            let gap = height(place) + theirs.height(there) / cosine - ours.height(here);
            let doubt = ours.doubt(here) + theirs.doubt(there) + rule.facet_error;
            (over, under, sum) = (over.max(gap - doubt), under.min(gap + doubt), sum + gap);
            (least, most) = (least.min(gap - doubt), most.max(gap + doubt));
        }
        let gap = sum / self.clipper.corners().len() as f64;
        if over <= within && under >= -within {
            // Solids that share a surface and face the same way take turns at being outermost, which counts it once.
            return if faces { Some(Mating::Contact) } else { with_sheet.then_some(Mating::At(0.0)) };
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

    /// Leaves in the clipper what an occluder's facet lies over, unless that is nothing.
    fn overlap(&mut self, body: &Body, facet: &Facet, frame: &Frame, faces: bool, rule: &Rule) -> Option<()> {
        self.corners.clear();
        self.corners.extend(body.points(facet).map(|point| frame.project(point)));
        self.clipper.start(&self.outline);
        for (a, b) in edges(&self.corners).map(|(a, b)| (a.truncate(), b.truncate())) {
            let side = if faces == frame.is_mirrored() { Line::through(a, b) } else { Line::through(b, a) };
            if self.clipper.cut(&side, rule.precision.flatness) == Side::Outside {
                return None;
            }
        }
        (polygon::area(self.clipper.corners()) > 0.0).then_some(())
    }
}

/// Whether a flat facet is narrow enough to follow a body's curves, like the foot of a stiffener along a round hull.
fn is_narrow(facet: &Facet, corners: &[DVec3], curved: &Body) -> bool {
    let length = edges(corners).map(|(a, b)| a.distance_squared(b)).fold(0.0, f64::max);
    facet.area.powi(2) <= length * curved.curvature.chord.powi(2)
}

/// How two facets bend, if they do not bend apart.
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
            mismatch if mismatch <= alike + noise => Some(Self::Unknown),
            _ => None,
        }
    }
}
