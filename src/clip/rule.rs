//! The definition of paint area: the one place that decides what hides what, and within which distance.
//!
//! A point is hidden if a solid lies within the tolerance along its normal. That is so in two cases:
//!
//! 1. the far end of that stretch, at [`Rule::probe_height`], is inside a solid;
//! 2. the stretch leaves a solid on the way, through a face that faces the same way as the point's own. Flush faces
//!    are the limit of this case, and rank decides between them. [`Rule::hiding_heights`] says where a face counts.
//!
//! Heights are measured along the point's normal. Where [`contact`](super::contact) finds that two facets follow one
//! curve, they are those between the true surfaces. [`Rule::hides`] is the whole of it for one point.

use glam::DVec3;

use crate::margins::{EDGE_ON_COSINE, NEGLIGIBLE_SAG, PARALLEL_COSINE};
use crate::mesh::{Form, Origin, Precision};
use crate::scene::{Instance, Role};

/// How one body, the occluder, hides the surface of another, the target.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub precision: Precision,
    /// Whether the occluder's faces hide those of the target that lie flush with them.
    pub outranks: bool,
    /// How much farther apart the two bodies' facets can be than their true surfaces. With zero they are as given.
    pub(super) sag: f64,
    /// How far the corners of the two bodies' facets can be off their true surfaces, between them.
    pub(super) facet_error: f64,
    /// The target's facet, if the occluder is the target's own body.
    own: Option<usize>,
}

/// The heights from `low` to `high`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heights {
    pub low: f64,
    pub high: f64,
}

impl Heights {
    pub fn contains(&self, height: f64) -> bool {
        self.low <= height && height <= self.high
    }
}

impl Rule {
    /// Between two different bodies.
    pub fn between(target: &Instance, occluder: &Instance) -> Self {
        debug_assert!(!target.is(occluder));
        let (precision, sag) = (target.precision.max(&occluder.precision), target.sag() + occluder.sag());
        Self {
            precision,
            outranks: outranks(occluder, target),
            sag: if sag > precision.tolerance * NEGLIGIBLE_SAG { sag } else { 0.0 },
            facet_error: target.facet_error() + occluder.facet_error(),
            own: None,
        }
    }

    /// Between a facet and the rest of its own body. It is the same for all the body's instances.
    pub fn within(target: &Instance, facet: usize) -> Self {
        Self { precision: target.body().precision, outranks: false, sag: 0.0, facet_error: 0.0, own: Some(facet) }
    }

    /// For one face of the target, whose normal is in the model's coordinates. Equal values round equally, so rounding
    /// to a step parts no faces that are square to an axis, and a gap between those is real.
    pub fn for_face(self, normal: DVec3, target: &Instance, occluder: &Instance) -> Self {
        let is_square =
            self.precision.depends_on_slope() && target.is_square_to(normal) && occluder.is_square_to(normal);
        if is_square { Self { precision: self.precision.where_square(), ..self } } else { self }
    }

    /// The distance beyond which no facet of the occluder matters.
    pub fn range(&self) -> f64 {
        self.precision.tolerance + self.sag
    }

    /// The heights that the whole of a mate lies between, given that some of it is within range.
    pub fn mate_heights(&self) -> Heights {
        Heights { low: -2.0 * self.range(), high: 2.0 * self.range() }
    }

    /// Whether the occluder's facet with this index is the target itself.
    pub fn is_target(&self, facet: usize) -> bool {
        self.own == Some(facet)
    }

    /// The heights outside which no true surface of the occluder hides anything.
    pub fn layer(&self) -> Heights {
        Heights { low: -self.precision.flush, high: self.precision.tolerance }
    }

    /// A point is hidden if the occluder is solid at this height above it.
    pub fn probe_height(&self) -> f64 {
        self.precision.tolerance
    }

    /// The heights at which the occluder's facet with this index hides, if there are any. `cosine` is that between
    /// its normal and the target's.
    #[inline]
    pub fn hiding_heights(&self, facet: usize, origin: Origin, cosine: f64) -> Option<Heights> {
        // A body's own patches are guesses, which must not take paint from the faces that it was given.
        let counts = self.own.is_none_or(|own| own != facet && origin == Origin::Given) && origin != Origin::Span;
        let outranks = origin == Origin::Given && (self.outranks || Some(facet) < self.own);
        self.heights_of(cosine, outranks).filter(|_| counts)
    }

    /// Like [`hiding_heights`](Self::hiding_heights), for a face that is given by an equation.
    pub fn face_heights(&self, cosine: f64) -> Option<Heights> {
        self.heights_of(cosine, self.outranks)
    }

    /// The heights at which being behind a face of a convex occluder counts toward being hidden, whether the face
    /// outranks the target or not. A point is hidden if at one height it is behind them all.
    #[inline]
    pub fn solid_heights(&self, cosine: f64) -> Heights {
        self.heights_of(cosine, false).unwrap_or(Heights { low: 0.0, high: self.probe_height() })
    }

    #[inline]
    fn heights_of(&self, cosine: f64, outranks: bool) -> Option<Heights> {
        let low = match cosine {
            ..=EDGE_ON_COSINE => return None,
            ..PARALLEL_COSINE => 0.0,
            _ if outranks => -self.precision.flush,
            _ => self.precision.flush,
        };
        debug_assert!(self.layer().contains(low));
        Some(Heights { low, high: self.precision.tolerance })
    }
}

/// A negative object outranks a positive one, and otherwise the one added first does.
pub(crate) fn outranks(occluder: &Instance, target: &Instance) -> bool {
    let negative = |instance: &Instance| instance.part.role == Role::Negative;
    match (occluder.body(), target.body()) {
        _ if negative(occluder) != negative(target) => negative(occluder),
        // The bare back of a sheet covers the foot of what stands on its front, but not another sheet.
        (back, other) if !back.painted && other.painted => other.form != Form::Sheet,
        (other, back) if !back.painted && other.painted => other.form == Form::Sheet,
        _ => (occluder.object(0), occluder.number) < (target.object(0), target.number),
    }
}
