//! The first half of the broad phase: the bodies whose boxes meet one body's, as seen in that body's coordinates.

use std::borrow::Cow;
use std::ops::ControlFlow::{Break, Continue};

use glam::{DAffine3, DVec3};

use super::Mates;
use super::contact::Pairing;
use super::rule::Rule;
use crate::geometry::{Aabb, Mapped, Plane, set_bits, turned};
use crate::margins::SEARCH_INSET;
use crate::mesh::{Body, Exposure, Form};
use crate::scene::{Index, Instance};

/// A body that may hide some of the target, which is the body being measured.
#[derive(Clone, Debug)]
pub(crate) struct Neighbour<'a> {
    pub instance: &'a Instance,
    pub body: &'a Body,
    /// From the target's coordinates to this body's, unless they are the same.
    pub map: Option<DAffine3>,
    /// In the target's coordinates, around all that this body can hide.
    pub bounds: Aabb,
    pub rule: Rule,
    /// If it is convex, a bit for each of its planes that the target is not wholly behind.
    planes: u64,
}

impl Neighbour<'_> {
    /// The planes that bound a convex neighbour where the target is.
    pub fn planes(&self) -> impl Iterator<Item = &Plane> {
        self.bounding_facets().map(|index| &self.body.facets[index].plane)
    }

    /// The facets of those planes.
    pub(super) fn bounding_facets(&self) -> impl Iterator<Item = usize> {
        set_bits(self.planes)
    }

    /// Where a box in the target's coordinates lies, with all that could hide some of it. The box has to hold
    /// the target's true surface, as those of its hierarchy do.
    pub(super) fn relation(&self, bounds: &Aabb) -> Relation {
        if self.body.form == Form::Convex {
            let bounds = bounds.padded(self.rule.layer().high + self.sag()).mapped(self.map.as_ref());
            Relation::to_planes(&bounds, self.planes()).0
        } else {
            Relation::of(&bounds.padded(self.rule.layer().high).mapped(self.map.as_ref()), self.body)
        }
    }

    /// How far its facets can be from where the rule takes them to be.
    fn sag(&self) -> f64 {
        self.rule.sag.min(self.body.curvature.sag)
    }

    /// Whether its box comes over a facet with this plane, this sag and these bounds. Most neighbours only touch a
    /// facet's edge or its back.
    pub fn comes_over(&self, plane: &Plane, sag: f64, bounds: &Aabb) -> bool {
        let (rule, flatness, sag) = (&self.rule, self.rule.precision.flatness, sag.min(self.rule.sag));
        let own = self.bounds.padded(-rule.range());
        let (low, high) = (rule.layer().low - sag, rule.layer().high + sag + self.sag());
        let (below, above) = (plane.normal * low, plane.normal * high);
        let inset = (bounds.size() * SEARCH_INSET).min(DVec3::splat(flatness));
        let over = Aabb { min: bounds.min + below.min(above) + inset, max: bounds.max + below.max(above) - inset };
        let (lowest, highest) = plane.heights(&own);
        own.overlaps(&over) & (lowest <= high) & (highest >= if rule.outranks || sag > 0.0 { low } else { flatness })
    }

    /// This body as it bears on one facet of the target.
    pub(super) fn pairing<'a>(&'a self, target: &'a Instance, facet: usize) -> Pairing<'a> {
        let (map, instances) = (self.map.as_ref(), [target, self.instance]);
        Pairing { target: target.body(), facet, occluder: self.body, map, rule: &self.rule, instances }
    }

    /// This body's facets that follow one curve with a facet of the target.
    pub fn mates(&self, target: &Instance, facet: usize) -> Mates {
        let (pairing, mut mates, mut near) = (self.pairing(target, facet), Mates::default(), Vec::new());
        if pairing.is_possible() {
            let target = target.body();
            let bounds = Aabb::around(target.points(&target.facets[facet]).map(|point| point.mapped(pairing.map)));
            self.body.tree.for_each_in(&bounds.padded(self.rule.range()), |index| near.push(index));
            mates.find(&pairing, near.into_iter());
        }
        mates
    }
}

/// Where a box lies in relation to a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Outside,
    Inside,
    /// The body's surface may pass through the box.
    Near,
}

impl Relation {
    /// Of a box in the body's coordinates.
    pub fn of(bounds: &Aabb, body: &Body) -> Self {
        if body.form == Form::Convex {
            return Self::to_planes(bounds, body.facets.iter().map(|facet| &facet.plane)).0;
        }
        let passes = body.tree.search(bounds, |facet| {
            let (lowest, highest) = body.facets[facet].plane.heights(bounds);
            if lowest <= body.sag(facet) && highest >= -body.sag(facet) { Break(()) } else { Continue(()) }
        });
        match passes {
            Break(()) => Self::Near,
            Continue(()) if body.contains(bounds.centre()) => Self::Inside,
            Continue(()) => Self::Outside,
        }
    }

    /// Where a box lies in relation to the space behind up to 64 planes, and a bit for each plane that passes through
    /// it.
    fn to_planes<'a>(bounds: &Aabb, planes: impl Iterator<Item = &'a Plane>) -> (Self, u64) {
        let mut passing = 0;
        for (index, (lowest, highest)) in planes.map(|plane| plane.heights(bounds)).enumerate() {
            debug_assert!(index < 64, "only a body of few facets is taken as convex");
            if lowest > 0.0 {
                return (Self::Outside, 0);
            }
            passing |= u64::from(highest >= 0.0) << index;
        }
        (if passing == 0 { Self::Inside } else { Self::Near }, passing)
    }
}

/// A target and its neighbours.
#[derive(Debug)]
pub(crate) struct Neighbourhood<'a> {
    pub target: &'a Instance,
    /// The convex ones are first. They are the cheapest to clip by, and one that covers a facet spares the rest.
    pub neighbours: Vec<Neighbour<'a>>,
    /// Whether one neighbour was found to hide it all, such as a copy in the same place that outranks it. The others
    /// are then not listed, which keeps a thousand copies from making a million pairs.
    pub superseded: bool,
    /// The paint area of each facet when nothing else is near, if that is to be relied on.
    pub(super) paint_alone: &'a [f64],
}

impl<'a> Neighbourhood<'a> {
    pub fn new(target: &'a Instance, bodies: &'a Index) -> Self {
        Self::at_tolerance(target, bodies, 0.0)
    }

    /// As it would be if the tolerance between bodies were at least this.
    pub fn at_tolerance(target: &'a Instance, bodies: &'a Index, tolerance: f64) -> Self {
        Self::search(target, bodies, tolerance, |_| true)
    }

    /// As it would be if the model had only the bodies for which `is_there` holds.
    pub fn among(target: &'a Instance, bodies: &'a Index, is_there: impl Fn(&Instance) -> bool) -> Self {
        Self::search(target, bodies, 0.0, is_there)
    }

    fn search(target: &'a Instance, bodies: &'a Index, tolerance: f64, is_there: impl Fn(&Instance) -> bool) -> Self {
        let mut neighbours = Vec::new();
        let search = bodies.search(&target.oriented_bounds().padded(tolerance), |other| {
            if other.is(target) || !is_there(other) {
                return Continue(());
            }
            let (map, mut rule) = (target.to_other(other), Rule::between(target, other));
            rule.precision = rule.precision.with_tolerance(tolerance);
            if map.is_none() && other.body().is_copy_of(target.body()) {
                // An outranked copy hides only what the body hides of itself.
                return if rule.outranks { Break(()) } else { Continue(()) };
            }
            let (body, range) = (other.body(), rule.range());
            let own = target.body().bounds.padded(range).mapped(map.as_ref());
            let planes = match body.form {
                Form::Convex => match Relation::to_planes(&own, body.facets.iter().map(|facet| &facet.plane)) {
                    (Relation::Outside, _) => return Continue(()),
                    (Relation::Inside, _) => return Break(()),
                    (Relation::Near, planes) => planes,
                },
                _ => 0,
            };
            let bounds = body.bounds.mapped(other.to_other(target).as_ref()).padded(range);
            neighbours.reserve(8);
            neighbours.push(Neighbour { instance: other, body, map, bounds, rule, planes });
            Continue(())
        });
        // The order of the search depends on the edits that led to the model, and the cells must not.
        neighbours.sort_by_key(|neighbour| (neighbour.body.form != Form::Convex, neighbour.instance.order()));
        Self { neighbours, superseded: search.is_break(), ..Self::alone(target) }
    }

    /// As if there were nothing else in the model.
    pub fn alone(target: &'a Instance) -> Self {
        Self { target, neighbours: Vec::new(), superseded: false, paint_alone: &[] }
    }

    /// Relying on what [`share_self_tests`](super::share_self_tests) found.
    pub fn with_self_test(self) -> Self {
        Self { paint_alone: self.target.body().paint_alone.get().map_or(&[], |(facets, _)| facets), ..self }
    }

    /// The target as a neighbour of one of its own facets.
    pub fn itself(&self, facet: usize) -> Neighbour<'a> {
        let (instance, body) = (self.target, self.target.body());
        Neighbour { instance, body, map: None, bounds: body.bounds, rule: Rule::within(instance, facet), planes: 0 }
    }

    /// A neighbour with the rule that holds for one facet. The number after the last stands for the target itself.
    #[inline]
    pub fn neighbour(&self, number: usize, facet: usize) -> Cow<'_, Neighbour<'a>> {
        let mut neighbour = self.neighbours.get(number).map_or_else(|| Cow::Owned(self.itself(facet)), Cow::Borrowed);
        if neighbour.rule.precision.depends_on_slope() {
            let normal = turned(self.target.body().facets[facet].plane.normal, self.target.to_world());
            neighbour.to_mut().rule = neighbour.rule.for_face(normal, self.target, neighbour.instance);
        }
        neighbour
    }

    /// How much of a facet the target itself hides.
    #[inline]
    pub fn exposure(&self, facet: usize) -> Exposure {
        let body = self.target.body();
        // A sheet that passes through itself hides nothing, but parts the air there.
        match self.paint_alone.get(facet).filter(|_| body.facets[facet].area > 0.0 && body.form != Form::Sheet) {
            Some(0.0) => Exposure::Buried,
            Some(&paint) if paint == body.facets[facet].area => Exposure::Clear,
            _ => body.exposure(facet),
        }
    }
}
