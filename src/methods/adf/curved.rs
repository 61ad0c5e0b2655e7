//! The edge of what a curved primitive hides of a facet, from its equations.
//!
//! A primitive is what lies behind a few smooth faces. Each face's distance is taken at the height, within the
//! tolerance, where it is least, and is interpolated from its value and its gradient at the centre of the patch. The
//! corners show how far off that is.

use glam::{DVec2, DVec3};

use super::patch::{Contour, Patch};
use crate::clip::Neighbour;
use crate::geometry::polygon::{Line, widen};
use crate::geometry::{Frame, Mapped, turned};
use crate::margins::ADF_SHORT_TOLERANCE;
use crate::scene::Curved;

/// The surface that a facet stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct TrueSurface<'a> {
    pub frame: Frame,
    /// The primitive that the facet is of, and the number of its face.
    face: Option<(&'a Curved, usize)>,
}

impl<'a> TrueSurface<'a> {
    /// Of a facet with this frame and this centre.
    pub fn new(frame: Frame, centre: DVec3, curved: Option<&'a Curved>) -> Self {
        let face = curved.and_then(|curved| {
            let misfit = |face| {
                let (distance, normal) = curved.face(face, centre);
                distance.abs() + curved.facet_error * 4.0 * normal.distance(frame.normal)
            };
            Some((curved, (0..curved.face_count()).min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)))?))
        });
        Self { frame, face }
    }

    /// The point over a place in the facet, and the normal there.
    pub fn at(&self, place: DVec2) -> (DVec3, DVec3) {
        let point = self.frame.lift(place, 0.0);
        self.face.map_or((point, self.frame.normal), |(curved, face)| {
            let (distance, normal) = curved.face(face, point);
            (point - normal * distance, normal)
        })
    }
}

/// The neighbour's equations, if it has any and the tolerance is small enough for them.
pub(super) fn equations<'a>(neighbour: &Neighbour<'a>) -> Option<&'a Curved> {
    let short = neighbour.rule.layer().high < ADF_SHORT_TOLERANCE * neighbour.body.bounds.size().min_element();
    neighbour.instance.part.curved.as_ref().filter(|_| short)
}

/// The contour of a primitive's field on a patch, or `None` if it hides nothing of it.
pub(super) fn contour(curved: &Curved, neighbour: &Neighbour, patch: &Patch, surface: &TrueSurface) -> Option<Contour> {
    let (map, rule, centre) = (neighbour.map.as_ref(), &neighbour.rule, patch.centre());
    let frame = surface.frame.mapped(map);
    let sample = |place| {
        let (point, normal) = surface.at(place);
        (point.mapped(map), turned(normal, map))
    };
    // The distance to a face, and its gradient along the surface.
    let field = |face, (point, normal): (DVec3, DVec3)| {
        let (distance, gradient) = curved.face(face, point);
        let cosine = gradient.dot(normal);
        let height = rule.face_heights(cosine).map_or(rule.probe_height(), |hiding| hiding.low);
        let along = frame.components(gradient - normal * cosine).truncate();
        (distance + cosine * height, along)
    };
    let (middle, corners) = (sample(centre), patch.corners.iter().map(|&c| (c, sample(c))).collect::<Vec<_>>());
    let mut contour = Contour::default();
    for face in 0..curved.face_count() {
        let (value, gradient) = field(face, middle);
        let tangent = Line { gradient, constant: value - gradient.dot(centre) };
        let (mut least, mut most, mut misses, mut sum, mut bend) = (value, value, (0.0, 0.0), 0.0, DVec2::ZERO);
        for &(corner, sample) in &corners {
            let ((truth, slope), interpolated) = (field(face, sample), tangent.value(corner));
            (least, most, misses) = (least.min(interpolated), most.max(truth), widen(misses, truth - interpolated));
            sum += truth - interpolated;
            bend += patch.along_axes(slope - gradient);
        }
        // A convex field lies between its tangent and its greatest corner. A corner below the tangent shows that it is
        // not convex.
        let slack = rule.precision.noise + 2.0 * misses.0;
        if least + slack > 0.0 {
            return None;
        }
        // The facets of a flat end overhang its true edge a little.
        let overhang = surface.face.map_or(0.0, |(own, _)| own.facet_error) * gradient.length();
        if most - slack > overhang {
            // A miss grows with the square of the way from the centre, so its mean is a third of that at the corners.
            contour.lines.push(Line { constant: tangent.constant + sum / (3 * corners.len()) as f64, gradient });
            let miss = (misses.1 - misses.0) / gradient.length().max(f64::MIN_POSITIVE);
            if miss > contour.miss {
                (contour.miss, contour.gain) = (miss, bend);
            }
        }
    }
    Some(contour)
}
