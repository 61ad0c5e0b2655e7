//! Removes the skin that a cut leaves where it stops within the model's precision of a face.
//!
//! A skin is where two faces stand back to back with next to nothing between them. Both are brought into one plane, and
//! each loses what the other covers.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};
use ifc_lite_geometry::{BooleanOp2D, boolean_2d};

use super::shape::Draft;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Frame, Sets, edges, triangulate_with_holes, vector_area};
use crate::margins::readers::ifc::{BACK_TO_BACK, FOIL, PRECISION, STOUT};
use crate::work::Task;

/// The solid is welded, and in metres. `rounding` is how far the cutting may have moved a corner.
pub(super) fn remove_skins(solid: &mut Draft, precision: f64, rounding: f64, task: &Task) -> Result<()> {
    let areas: Vec<DVec3> = solid.triangles.iter().map(|triangle| vector_area(solid.corners(triangle))).collect();
    let thickness = 2.0 * solid.volume() / areas.iter().map(|area| area.length()).sum::<f64>();
    let limit = precision.clamp(PRECISION[0], PRECISION[1]).min((thickness / STOUT).max(FOIL)) + rounding;
    if thickness.is_nan() || thickness < 2.0 * limit {
        return Ok(());
    }
    let skins = find(solid, &areas, limit, rounding, task)?;
    let mut planes = Vec::new();
    for skin in &skins {
        let largest =
            skin.iter().max_by(|&&a, &&b| areas[a].length().total_cmp(&areas[b].length())).unwrap_or(&skin[0]);
        let plane = Frame::of(&solid.corners(&solid.triangles[*largest]), areas[*largest].normalize());
        for corner in skin.iter().flat_map(|&triangle| solid.triangles[triangle]) {
            let vertex = &mut solid.vertices[corner as usize];
            *vertex -= plane.normal * plane.project(*vertex).z.max(-limit).min(limit);
        }
        planes.push(plane);
    }
    let mut kept = vec![true; areas.len()];
    for (skin, plane) in skins.iter().zip(&planes) {
        task.check()?;
        skin.iter().for_each(|&triangle| kept[triangle] = false);
        let (front, back): (Vec<usize>, Vec<usize>) = skin.iter().partition(|&&at| areas[at].dot(plane.normal) > 0.0);
        cancel(solid, [&front, &back], plane, rounding);
    }
    let mut kept = kept.into_iter();
    solid.triangles.retain(|_| kept.next().unwrap_or(true));
    Ok(())
}

/// The triangles of each skin. Two solids that touch make none, but a solid and its void may.
fn find(solid: &Draft, areas: &[DVec3], limit: f64, rounding: f64, task: &Task) -> Result<Vec<Vec<usize>>> {
    let (count, corners) = (areas.len(), |triangle: usize| solid.corners(&solid.triangles[triangle]));
    let shells = solid.shells();
    let mut volumes = vec![0.0; solid.vertices.len()];
    (0..count).for_each(|at| volumes[shells[at]] += areas[at].dot(corners(at)[0] - solid.vertices[shells[at]]));

    let bounds = |triangle: usize| Aabb::around(corners(triangle));
    let normals: Vec<_> = areas.iter().map(|area| area.normalize_or_zero()).collect();
    let (tree, mut sets, mut members) = (Bvh::build(count, bounds, task)?, Sets::new(count), Vec::new());
    for large in 0..count {
        task.check_at(large)?;
        let (normal, own) = (normals[large], corners(large));
        tree.for_each_in(&bounds(large).padded(limit), |other| {
            let is_behind = |corner: &DVec3| (-rounding..=limit).contains(&(own[0] - corner).dot(normal));
            if normal.dot(normals[other]) < BACK_TO_BACK
                && (shells[large] == shells[other] || volumes[shells[large]].min(volumes[shells[other]]) < 0.0)
                && corners(other).iter().all(is_behind)
                && reaches_into(&own, normal, &corners(other))
                && reaches_into(&corners(other), normals[other], &own)
            {
                sets.join(large, other);
                members.extend([large, other]);
            }
        });
    }
    members.sort_unstable();
    members.dedup();
    let mut skins = BTreeMap::<usize, Vec<usize>>::new();
    members.into_iter().for_each(|triangle| skins.entry(sets.root(triangle)).or_default().push(triangle));
    Ok(skins.into_values().collect())
}

/// Whether no side of a triangle has all of another beyond it.
fn reaches_into(triangle: &[DVec3; 3], normal: DVec3, other: &[DVec3; 3]) -> bool {
    edges(triangle)
        .all(|(a, b)| other.iter().any(|corner| normal.cross(b - a).dot(corner - a) > 1e-6 * a.distance_squared(b)))
}

/// Adds what is left of a skin's front and back where the other does not cover it.
fn cancel(solid: &mut Draft, faces: [&[usize]; 2], plane: &Frame, rounding: f64) {
    let flat = |&triangle: &usize| solid.corners(&solid.triangles[triangle]).map(|at| plane.project(at).truncate());
    let [front, back] = faces.map(|triangles| triangles.iter().map(flat).collect::<Vec<_>>());
    // What covers is taken a little wider, or a rim that both faces share would leave a thread.
    let (margin, range) = (2.0 * rounding, 6.0 * rounding);
    let widened = |triangle: &[DVec2; 3]| {
        let sense = (triangle[1] - triangle[0]).perp_dot(triangle[2] - triangle[0]).signum();
        let side = |(a, b): (DVec2, DVec2)| [a, b].map(|end| end + sense * margin * (a - b).perp().normalize_or_zero());
        edges(triangle).flat_map(side).map(|corner| corner.to_array()).collect()
    };
    let known = faces.concat().into_iter().flat_map(|triangle| solid.corners(&solid.triangles[triangle]));
    let mut known: Vec<(DVec2, DVec3)> = known.map(|corner| (plane.project(corner).truncate(), corner)).collect();
    known.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let restored = |place: DVec2| {
        let first = known.partition_point(|(at, _)| at.x < place.x - range);
        let near = known[first..].iter().take_while(|(at, _)| at.x <= place.x + range);
        let nearest = near.min_by(|a, b| a.0.distance_squared(place).total_cmp(&b.0.distance_squared(place)));
        nearest.filter(|(at, _)| at.distance(place) < range).map_or(plane.lift(place, 0.0), |&(_, corner)| corner)
    };
    for (own, other, side) in [(&front, &back, 1.0), (&back, &front, -1.0)] {
        let own: Vec<_> = own.iter().map(|triangle| triangle.map(|corner| corner.to_array()).to_vec()).collect();
        let left = boolean_2d(&own, &other.iter().map(widened).collect::<Vec<_>>(), BooleanOp2D::Difference);
        for rings in (0..left.shape_count()).filter_map(|index| left.shape(index)) {
            let corners: Vec<DVec3> = rings.iter().flatten().map(|&at| restored(at.into())).collect();
            let ends: Vec<u32> = rings
                .iter()
                .scan(0, |end, ring| {
                    *end += ring.len() as u32;
                    Some(*end)
                })
                .collect();
            let outer = &corners[..rings[0].len()];
            let (area, girth) =
                (vector_area(outer.iter().copied()), edges(outer).map(|(a, b)| a.distance(b)).sum::<f64>());
            if 2.0 * area.length() > rounding * girth {
                let (first, is_turned) = (solid.vertices.len() as u32, side * area.dot(plane.normal) < 0.0);
                let triangles = triangulate_with_holes(&corners, &ends[..ends.len() - 1]).into_iter();
                let triangles = triangles.map(|[a, b, c]| if is_turned { [c, b, a] } else { [a, b, c] });
                solid.triangles.extend(triangles.map(|triangle| triangle.map(|corner| first + corner)));
                solid.vertices.extend(corners);
            }
        }
    }
}
