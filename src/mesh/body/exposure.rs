//! A body's broad phase against itself, run once for all its instances.
//!
//! A facet is crowded if another comes into the layer above it, and is then left to the clipper. The others form
//! regions that nothing of the body passes through, so one ray tells whether a whole region is buried. The layer has to
//! hold all that the hiding rule looks at.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use glam::Vec3;

use super::{Body, Exposure, Facet, Form};
use crate::error::Result;
use crate::geometry::polygon::widen;
use crate::geometry::{Aabb, Plane, Prism, edges};
use crate::margins::{GENTLE_COSINE, NEIGHBOUR_OVERLAP, PARALLEL_COSINE, ROUND_OFF};
use crate::mesh::Precision;
use crate::mesh::repair::{Flood, Shell};
use crate::work::Task;

/// With more facets than this within the tolerance of each, a search above each one is quicker than a look at every pair.
const DENSE: usize = 512;

pub(super) fn of(
    body: &Body,
    shell: &Shell,
    facet_of_face: &[u32],
    precision: &Precision,
    task: &Task,
) -> Result<Vec<Exposure>> {
    if body.tree.is_slender() {
        return Ok(vec![Exposure::Crowded; body.facets.len()]);
    }
    let crowded = crowded(body, shell, facet_of_face, precision, task)?;
    let mut exposures: Vec<_> =
        crowded.into_iter().map(|flag| if flag { Exposure::Crowded } else { Exposure::Clear }).collect();
    if body.form == Form::Sheet {
        return Ok(exposures);
    }
    let clear: Vec<bool> =
        facet_of_face.iter().map(|&facet| exposures.get(facet as usize) == Some(&Exposure::Clear)).collect();
    let is_buried = |face: usize| {
        let facet = &body.facets[facet_of_face[face] as usize];
        body.contains(body.centre(facet) + facet.plane.normal * precision.tolerance)
    };
    // A buried region of a closed body borders on crowded facets. If those are few, only their neighbours are tried.
    let others = || (0..clear.len()).filter(|&face| !clear[face]);
    if body.form == Form::Closed && others().count() * 256 <= clear.len() {
        let around = others().flat_map(|face| shell.faces[face].twins).map(|twin| twin.face());
        if !around.filter(|&face| clear.get(face) == Some(&true)).any(is_buried) {
            return Ok(exposures);
        }
    }
    let mut flood = Flood::new(clear.iter().copied());
    for seed in 0..clear.len() {
        let patch = flood.from(shell, seed, task)?.iter().map(|&face| face as usize);
        // A sliver's centre is too near its neighbours to be trusted.
        let area = |&face: &usize| body.facets[facet_of_face[face] as usize].area;
        if patch.clone().take(16).max_by(|a, b| area(a).total_cmp(&area(b))).is_some_and(is_buried) {
            patch.for_each(|face| exposures[facet_of_face[face] as usize] = Exposure::Buried);
        }
    }
    Ok(exposures)
}

fn crowded(body: &Body, shell: &Shell, facet_of_face: &[u32], precision: &Precision, task: &Task) -> Result<Vec<bool>> {
    let flags: Vec<_> = body.facets.iter().map(|_| AtomicBool::new(false)).collect();
    for (_, &facet) in shell.faces.iter().zip(facet_of_face).filter(|(face, _)| face.branches) {
        flags.get(facet as usize).inspect(|flag| flag.store(true, Relaxed));
    }
    if is_dense(body, precision.tolerance) {
        return task.map(flags.len(), |index| Ok(flags[index].load(Relaxed) || has_any_over(body, index, precision)));
    }
    let smooth = smooth_vertices(body, shell, facet_of_face, task)?;
    // Facets that share a key share a smooth vertex, and are not compared. Other corners get a key of the facet's own.
    let keys = |(index, facet): (usize, &Facet)| {
        let corners = body.corners(facet);
        let key = |k: usize| std::hint::select_unpredictable(smooth[corners[k] as usize], corners[k], !(index as u32));
        [key(0), key(1), key(2), key(corners.len() - 1)]
    };
    let keys = task.collect(body.facets.iter().enumerate().map(keys))?;
    body.tree.for_each_pair(precision.tolerance, &keys, task, |a, b| {
        let (first, second) = (&body.facets[a], &body.facets[b]);
        let (over_first, mutual) = comes_over(body, first, second, precision);
        if over_first {
            flags[a].store(true, Relaxed);
        }
        let over_second = if mutual { over_first } else { comes_over(body, second, first, precision).0 };
        if over_second {
            flags[b].store(true, Relaxed);
        }
    })?;
    Ok(flags.into_iter().map(AtomicBool::into_inner).collect())
}

/// Whether the facets are far smaller than the tolerance, to judge by a few of them.
fn is_dense(body: &Body, tolerance: f64) -> bool {
    const SAMPLE: usize = 16;
    let mut near = 0;
    if body.facets.len() > 2 * DENSE {
        for facet in body.facets.iter().step_by(body.facets.len().div_ceil(SAMPLE)) {
            body.tree.for_each_in(&Aabb::around([body.centre(facet)]).padded(tolerance), |_| near += 1);
        }
    }
    near > SAMPLE * DENSE
}

/// Whether another facet comes into the layer above this one.
fn has_any_over(body: &Body, index: usize, precision: &Precision) -> bool {
    let (facet, margin) = (&body.facets[index], 2.0 * precision.flatness);
    let (base, low, high) = (facet.plane, -precision.flush - margin, precision.tolerance + margin);
    let ends = body.points(facet).flat_map(|point| [low, high].map(|height| point + base.normal * height));
    let sides: Vec<_> = sides(body, facet, margin).collect();
    let prism = Prism { bounds: Aabb::around(ends).padded(margin), base, low, high, sides: &sides };
    let is_over = |other: usize| other != index && comes_over(body, facet, &body.facets[other], precision).0;
    body.tree.search_prism(&prism, |other| if is_over(other) { Break(()) } else { Continue(()) }).is_break()
}

/// Whether the faces at each vertex go round it once and slope by less than 45°. Such faces cannot hide each
/// other, which settles most pairs of a finely meshed surface.
fn smooth_vertices(body: &Body, shell: &Shell, facet_of_face: &[u32], task: &Task) -> Result<Vec<bool>> {
    let normal = |face: usize| {
        body.facets.get(facet_of_face[face] as usize).map_or(Vec3::ZERO, |facet| facet.plane.normal.as_vec3())
    };
    let mut axes = vec![(Vec3::ZERO, 0); shell.vertices.len()];
    for (index, face) in shell.faces.iter().enumerate() {
        task.check_at(index)?;
        let normal = normal(index);
        face.corners.iter().for_each(|&corner| axes[corner as usize].0 += normal);
    }
    // Turns round a vertex are counted by how often its faces cross a plane through it. The plane is across the axis
    // that the vertex's normal has least of.
    axes.iter_mut().for_each(|axis| *axis = (axis.0.normalize_or_zero(), axis.0.abs().min_position() as u8));
    let mut turns = vec![0u8; axes.len()];
    for (index, face) in shell.faces.iter().enumerate() {
        task.check_at(index)?;
        let ([a, b, c], normal) = (&face.corners.map(|corner| body.vertices[corner as usize]), normal(index));
        for (corner, [point, from, to]) in face.corners.into_iter().zip([[a, b, c], [b, c, a], [c, a, b]]) {
            let (axis, across) = (axes[corner as usize].0, usize::from(axes[corner as usize].1));
            let passes =
                (from.as_ref()[across] < point.as_ref()[across]) & (to.as_ref()[across] >= point.as_ref()[across]);
            let steep = normal.dot(axis) < GENTLE_COSINE;
            turns[corner as usize] = turns[corner as usize].saturating_add(u8::from(passes) + 2 * u8::from(steep));
        }
    }
    Ok(turns.into_iter().map(|turns| turns <= 1).collect())
}

/// Whether `other` comes into the layer above `facet`, and whether the two lie in one plane, so that the answer holds
/// both ways. A touch counts, since a surface may pass between two facets along their common edge; but not for
/// neighbours, which always touch.
#[inline(always)]
fn comes_over(body: &Body, facet: &Facet, other: &Facet, precision: &Precision) -> (bool, bool) {
    let (lowest, highest) = body.points(other).map(|point| facet.plane.height(point)).fold((f64::MAX, f64::MIN), widen);
    let cosine = facet.plane.normal.dot(other.plane.normal).abs();
    let low = if cosine < PARALLEL_COSINE { precision.flatness } else { -precision.flush };
    if highest < low || lowest > precision.tolerance {
        return (false, false);
    }
    let (corners, others) = (body.corners(facet), body.corners(other));
    let neighbours =
        corners.iter().any(|&corner| others.iter().fold(false, |shared, &other| shared | (other == corner)));
    let margin =
        if neighbours { -(precision.flatness * NEIGHBOUR_OVERLAP).max(precision.noise) } else { precision.flatness };
    if highest.max(-lowest) <= precision.flatness && cosine > 1.0 - ROUND_OFF {
        // Two convex polygons in a plane overlap unless a side of one of them parts them.
        return (!is_beside(body, facet, other, margin) && !is_beside(body, other, facet, margin), true);
    }
    let layer = (if neighbours { low } else { -precision.flush }, precision.tolerance);
    (!is_beside(body, facet, other, margin) && enters(body, facet, other, layer, margin), false)
}

/// Whether any of `other` is between two heights above `facet`, with its sides moved out by `margin`.
fn enters(body: &Body, facet: &Facet, other: &Facet, (low, high): (f64, f64), margin: f64) -> bool {
    let [mut part, mut spare] = [(); 2].map(|()| Vec::with_capacity(body.corners(other).len() + 4));
    part.extend(body.points(other));
    let layer = [facet.plane.raised(high), facet.plane.raised(low).flipped()];
    layer.into_iter().chain(sides(body, facet, margin)).all(|plane| {
        plane.clip(&part, &mut spare);
        std::mem::swap(&mut part, &mut spare);
        !part.is_empty()
    })
}

/// The planes that stand on a facet's sides and face away from it, moved out by `margin`.
fn sides(body: &Body, facet: &Facet, margin: f64) -> impl Iterator<Item = Plane> {
    edges(body.corners(facet)).map(move |(a, b)| {
        let [a, b] = [a, b].map(|corner| body.vertices[corner as usize]);
        Plane::through(a, (b - a).cross(facet.plane.normal).normalize_or_zero()).raised(margin)
    })
}

/// Whether `other` lies more than about `margin` beyond one side of `facet`.
fn is_beside(body: &Body, facet: &Facet, other: &Facet, margin: f64) -> bool {
    edges(body.corners(facet)).any(|(a, b)| {
        let [a, b] = [a, b].map(|corner| body.vertices[corner as usize]);
        let outward = (b - a).cross(facet.plane.normal);
        let limit = outward.dot(a) + margin * outward.abs().max_element();
        body.points(other).all(|point| outward.dot(point) > limit)
    })
}
