//! Bores: the walls of the long holes in one body.
//!
//! The facets that hang together over flat and concave edges form a *lining*. The inside of a pipe is one, whatever its
//! ends look like, and so is the inside of a channel. To tell them apart, the body is cut across some of the lining's
//! concave edges. In a pipe those sections close round the air, and give the hole's width. The lining is a bore if
//! enough of them close, and it is long enough for their width. The bottom of a blind or a sealed hole is part of it.
//!
//! A hole that steps from one width to another is judged step by step, and a groove in a bore's wall is not part of it.

use std::f64::consts::{FRAC_1_SQRT_2, GOLDEN_RATIO};
use std::ptr;

use glam::DVec3;

use crate::error::Result;
use crate::geometry::polygon::{Rect, widen};
use crate::geometry::{Aabb, Frame, Plane, Ray, Sets, edges, vector_area};
use crate::margins::PARALLEL_COSINE;
use crate::margins::takeoff::{BORE_OF_WIDTH, CLOSED_SECTIONS, SECTIONS, SIGHT_SLOPES, WALL_TURN};
use crate::mesh::{Body, Facet, Form};
use crate::scene::{Instance, ObjectId, Part};
use crate::work::Task;

/// About the most memory that one facet takes during the search.
const BYTES_PER_FACET: usize = 100;

/// Finds the bores of each body that has not been searched yet, once for all its instances.
pub(crate) fn find_bores<'a>(instances: impl Iterator<Item = &'a Instance>, task: &Task) -> Result<()> {
    let is_new = |body: &&Body| body.form != Form::Convex && body.bores.get().is_none();
    let mut bodies: Vec<&Body> = instances.map(Instance::body).filter(is_new).collect();
    bodies.sort_unstable_by_key(|&body| ptr::from_ref(body));
    bodies.dedup_by_key(|body| ptr::from_ref(*body));
    task.map(bodies.len(), |index| bores(bodies[index], task).map(|found| _ = bodies[index].bores.set(found))).map(drop)
}

/// Whether a facet is in a bore. [`find_bores`] has to have seen its body.
pub(super) fn is_in_bore(body: &Body, facet: usize) -> bool {
    body.bores.get().is_some_and(|bores| bores.get(facet) == Some(&true))
}

/// The gross area of the bores of one of a part's objects. [`find_bores`] has to have seen its bodies.
pub(crate) fn bore_area(part: &Part, id: ObjectId) -> f64 {
    let bodies = part.bodies_of(id).map(|number| &part.prepared.bodies[number]).filter(|body| body.painted);
    let of_body = |body: &Body| {
        let facets = (0..body.facets.len()).filter(|&facet| is_in_bore(body, facet) && part.object(body, facet) == id);
        facets.fold(0.0, |sum, facet| sum + body.facets[facet].area)
    };
    bodies.fold(0.0, |sum, body| sum + of_body(body)) * part.weight()
}

fn bores(body: &Body, task: &Task) -> Result<Box<[bool]>> {
    let count = body.facets.len();
    let _claim = task.claim((count * BYTES_PER_FACET) as f64, "finding the bores", "reduce the finest meshes")?;
    let mut sets = Sets::new(count);
    for facet in 0..count {
        task.check_at(facet)?;
        folds(body, facet).filter(|fold| fold.turn < WALL_TURN).for_each(|fold| sets.join(facet, fold.across));
    }
    let (linings, mut facets, mut bores) = (sets.roots(), Vec::from_iter(0..count), Vec::new());
    facets.sort_by_key(|&facet| linings[facet]);
    for lining in facets.chunk_by(|&a, &b| linings[a] == linings[b]).filter(|lining| lining.len() > 2) {
        let Some(axis) = axis_of_bore(body, lining, task)? else { continue };
        bores.resize(count, false);
        // A lining can go on out of the hole, over a finely rounded lip. Only what looks across the hole is its wall.
        for &facet in lining {
            task.check()?;
            let (centre, normal) = (body.centre(&body.facets[facet]), body.facets[facet].plane.normal);
            let is_bottom = normal.dot(axis).abs() > FRAC_1_SQRT_2;
            let aside = if is_bottom { axis.any_orthonormal_vector() } else { axis };
            let ways = SIGHT_SLOPES.map(|slope| (normal + aside * slope).normalize_or_zero());
            bores[facet] = ways.into_iter().filter(|way| way.dot(normal) > 0.0).any(|way| {
                let mut meets = false;
                body.cast(&Ray::new(centre, way), body.precision.flush, body.bounds.size().length(), |met, _| {
                    meets |= linings[met] == linings[facet] && body.facets[met].plane.normal.dot(way) < 0.0;
                });
                meets
            });
        }
    }
    Ok(bores.into())
}

/// A side that one facet shares with another.
struct Fold {
    facet: usize,
    across: usize,
    ends: [DVec3; 2],
    /// In radians, and negative if it is concave.
    turn: f64,
}

/// Those of a facet, but for the ones that an earlier facet is sure to have.
fn folds(body: &Body, facet: usize) -> impl Iterator<Item = Fold> {
    let own = &body.facets[facet];
    body.across(own).iter().enumerate().filter_map(move |(side, &across)| {
        let (across, ends) = (across as usize, body.side_points(own, side));
        let found =
            body.facets.get(across).is_none_or(|other| is_sliver(body, other)).then(|| past_slivers(body, ends, 0.5));
        let across = found.flatten().or((across > facet).then_some(across))?;
        let (normal, other) = (own.plane.normal, body.facets.get(across)?.plane.normal);
        let turn = normal.cross(other).dot((ends[1] - ends[0]).try_normalize()?).atan2(normal.dot(other));
        Some(Fold { facet, across, ends, turn })
    })
}

/// Whether a facet is so narrow that its normal may be only rounding, as where it fills a T-junction.
fn is_sliver(body: &Body, facet: &Facet) -> bool {
    let size = Aabb::around(body.points(facet)).size().length();
    2.0 * vector_area(body.points(facet)).length() < body.precision.flush * size
}

/// The facet across a side at a share of the way along it, found by position. It passes over slivers, and over
/// triangles without any area, across which the body links no facets.
fn past_slivers(body: &Body, [a, b]: [DVec3; 2], share: f64) -> Option<usize> {
    let (point, flush, mut found) = (a.lerp(b, share), body.precision.flush, None);
    let runs_back = |[c, d]: [DVec3; 2]| {
        let along = ((point - c).dot(d - c) / c.distance_squared(d)).clamp(0.0, 1.0);
        (d - c).dot(b - a) < -PARALLEL_COSINE * c.distance(d) * a.distance(b)
            && c.lerp(d, along).distance(point) <= flush
    };
    body.tree.for_each_in(&Aabb::around([point]).padded(flush), |index| {
        let other = &body.facets[index];
        let mut sides = (0..body.across(other).len()).map(|side| body.side_points(other, side));
        found = found.or((sides.any(runs_back) && !is_sliver(body, other)).then_some(index));
    });
    found
}

/// If a lining is a bore, the way that it runs at one place.
fn axis_of_bore(body: &Body, lining: &[usize], task: &Task) -> Result<Option<DVec3>> {
    let corners = || lining.iter().flat_map(|&facet| body.points(&body.facets[facet]));
    let concave = || lining.iter().flat_map(|&facet| folds(body, facet)).filter(|fold| fold.turn < 0.0);
    let weight = |fold: &Fold| -fold.turn * fold.ends[0].distance(fold.ends[1]);
    let area: f64 = lining.iter().map(|&facet| body.facets[facet].area).sum();
    // No section that is wider than this can be a bore's.
    let widest = Aabb::around(corners()).size().length() / 2.0;
    let spacing = concave().map(|fold| weight(&fold)).sum::<f64>() / SECTIONS as f64;
    let (mut passed, mut taken, mut closed) = (0.0, 0, 0);
    for fold in concave() {
        task.check()?;
        passed += weight(&fold);
        while (f64::from(taken) + 0.5) * spacing < passed && spacing > 0.0 {
            taken += 1;
            // The golden ratio spreads the sections along the edges, out of step with any row of holes.
            let ([a, b], share) = (fold.ends, (f64::from(taken) * GOLDEN_RATIO).fract());
            let (start, axis) = (a.lerp(b, share), (b - a).normalize());
            let Some(outline) = section(body, fold.facet, (start, axis), widest) else { continue };
            let frame = Frame::of(&outline, axis);
            let rect = Rect::around(outline.iter().map(|&point| frame.project(point).truncate()));
            let least = BORE_OF_WIDTH * (rect.max - rect.min).max_element() + body.precision.flush;
            // The area gives the mean length of a mitred pipe. The extent is short where many holes lie side by side.
            let girth: f64 = edges(&outline).map(|(a, b)| a.distance(b)).sum();
            let extent = || corners().map(|corner| corner.dot(axis)).fold((f64::MAX, f64::MIN), widen);
            closed += usize::from(area > least * girth && matches!(extent(), (low, high) if high - low > least));
            if closed == CLOSED_SECTIONS {
                return Ok(Some(axis));
            }
        }
    }
    Ok(None)
}

/// The outline that a plane across `axis` cuts from the surface through a point of a facet, if it closes round the air
/// within `widest` of that point.
fn section(body: &Body, first: usize, (start, axis): (DVec3, DVec3), widest: f64) -> Option<Vec<DVec3>> {
    let (plane, mut facet, mut outline) = (Plane::through(start, axis), first, Vec::new());
    while outline.is_empty() || facet != first {
        let own = body.facets.get(facet).filter(|_| outline.len() < body.facets.len())?;
        let (side, share, point) = (0..body.across(own).len()).find_map(|side| {
            let [a, b] = body.side_points(own, side);
            let (from, to) = (plane.height(a), plane.height(b));
            (from <= 0.0 && to > 0.0).then(|| (side, from / (from - to), a.lerp(b, from / (from - to))))
        })?;
        outline.push(Some(point).filter(|point| point.distance(start) < widest)?);
        let linked = Some(body.across(own)[side] as usize).filter(|&across| across < body.facets.len());
        facet = linked.or_else(|| past_slivers(body, body.side_points(own, side), share))?;
    }
    // Leaving each facet by its rising side, the walk has the air on its right.
    (vector_area(outline.iter().copied()).dot(axis) < 0.0).then_some(outline)
}
