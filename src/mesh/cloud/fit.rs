//! Putting a vertex of the contour on the samples around it.
//!
//! A blurred field rounds every edge off, which would lose area. So a vertex goes onto the mean plane of the samples
//! that face like the nearest, and then onto the edge between that and another face, if one is close.

use glam::DVec3;

use super::field::Field;
use super::samples::Sample;
use crate::margins::meshes::{EDGE_SNAP, FACING_AWAY_COSINE, SAME_FACE_COSINE, SHORT_OF_EDGE};

#[derive(Clone, Copy, Default)]
pub(super) struct Fitted {
    pub point: DVec3,
    /// One amid the samples, one half at their border, and zero well beyond it.
    pub cover: f64,
}

/// The vertex for a point where the contour faces along `facing`. `near` is a workspace.
pub(super) fn fit(field: &Field, point: DVec3, facing: DVec3, near: &mut Vec<(Sample, f64)>) -> Fitted {
    near.clear();
    field.for_each_near(point, |_, sample, weight| {
        near.extend((sample.normal.dot(facing) > FACING_AWAY_COSINE).then_some((*sample, weight)));
    });
    let Some((normal, height)) = take_face(near, point, facing).filter(|face| face.0.dot(facing) > 0.0) else {
        return Fitted { point, cover: 0.0 };
    };
    let mut point = point - normal * height;
    let mut cover = 0.0;
    field.for_each_near(point, |_, sample, weight| {
        cover += if sample.normal.dot(facing) > FACING_AWAY_COSINE { weight } else { 0.0 };
    });
    if let Some((other, height)) = take_face(near, point, facing)
        && other.dot(normal).abs() < SAME_FACE_COSINE
    {
        let across = other.reject_from_normalized(normal);
        let step = across * (-height / across.length_squared());
        if step.length() < field.samples.cell * EDGE_SNAP {
            point += step * SHORT_OF_EDGE;
        }
    }
    Fitted { point, cover }
}

/// Takes out the samples of the face that weighs most. Returns its normal, and the point's height above it.
fn take_face(near: &mut Vec<(Sample, f64)>, point: DVec3, facing: DVec3) -> Option<(DVec3, f64)> {
    let merit = |(sample, weight): &(Sample, f64)| weight / sample.area * (1.0 + sample.normal.dot(facing));
    let lead = near.iter().max_by(|a, b| merit(a).total_cmp(&merit(b)))?.0.normal;
    let face = || near.iter().filter(|(sample, _)| sample.faces_like(lead));
    let normal = face().map(|(sample, weight)| sample.normal * *weight).sum::<DVec3>().try_normalize()?;
    let total = face().map(|(_, weight)| weight).sum::<f64>();
    let height = face().map(|(sample, weight)| sample.height(point, normal) * weight).sum::<f64>() / total;
    near.retain(|(sample, _)| !sample.faces_like(lead));
    height.is_finite().then_some((normal, height))
}
