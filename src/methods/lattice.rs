//! The grid method: a facet is tested where the lines of a lattice cross it.
//!
//! A facet takes the family of lines that crosses it most often, and is painted by the share of its crossings that are
//! exposed. Its area is thus known however thin its part is. Each line is shifted within its own cell, or stiffeners
//! that repeat at a multiple of the cell size would all be hit or all be missed. A facet so narrow that the lines could
//! miss it is tested once for each cell of its length instead.

use glam::{DVec2, DVec3};

use crate::clip::{Curves, SurfacePoint};
use crate::error::{Error, Result};
use crate::geometry::polygon::{self, Line, Rect, widen};
use crate::geometry::{Mapped, edges, turned, vector_area};
use crate::scene::{Index, Instance, World};
use crate::work::Task;

/// How the shift of a line changes from one column and one row to the next: irrational, and unrelated.
const SHIFTS: [DVec2; 2] = [DVec2::new(0.856_674_884, 0.733_891_857), DVec2::new(0.628_706_721, 0.538_597_257)];
/// The fractional part of the golden ratio, whose multiples spread most evenly.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// The most crossings of a whole model. More would take days.
const MAX_CROSSINGS: f64 = (1u64 << 36) as f64;

/// Refuses cells of a size at which the lines would cross the surface too often.
pub(crate) fn check_size(world: &World, cell: DVec3) -> Result<()> {
    let crossings = world.positives().map(|part| part.gross).sum::<f64>() * cell.max_element() / cell.element_product();
    if crossings > MAX_CROSSINGS {
        return Err(Error::Limit(format!(
            "a grid this fine would cross the surface {crossings:.1e} times, and the limit is {MAX_CROSSINGS:.1e}; \
             use a larger cell size, a lower resolution or the exact method"
        )));
    }
    Ok(())
}

/// The share of a facet's crossings that are hidden.
pub(super) fn hidden_share(instance: &Instance, facet: usize, cell: DVec3, bodies: &Index, task: &Task) -> Result<f64> {
    let mut counts = [0.0; 2];
    test(instance, facet, cell, bodies, task, |_, hidden| counts[usize::from(hidden)] += 1.0)?;
    Ok(counts[1] / (counts[0] + counts[1]))
}

/// Visits at least one point of a facet, and tells for each whether it is hidden. All stand for the same area.
pub(super) fn test(
    instance: &Instance,
    facet: usize,
    cell: DVec3,
    bodies: &Index,
    task: &Task,
    mut visit: impl FnMut(DVec3, bool),
) -> Result<()> {
    let (body, to_world) = (instance.body(), instance.to_world());
    let normal = turned(body.facets[facet].plane.normal, to_world);
    let mut test = |position: DVec3| {
        visit(
            position,
            SurfacePoint { instance, facet: Some(facet), position, normal }.is_hidden(bodies, Curves::Faceted),
        );
        task.check()
    };
    let corners: Vec<DVec3> = body.points(&body.facets[facet]).map(|point| point.mapped(to_world)).collect();
    let in_cells = || corners.iter().map(|&corner| (corner - corners[0]) / cell);
    let length = in_cells().map(DVec3::length).fold(0.0, f64::max);
    if vector_area(in_cells()).length() <= length || !cross(&corners, normal, cell, &mut test)? {
        scatter(&corners, length.ceil() as u64, facet).try_for_each(test)?;
    }
    Ok(())
}

/// Tests a polygon's crossings, and tells whether it has any.
fn cross(corners: &[DVec3], normal: DVec3, cell: DVec3, test: &mut impl FnMut(DVec3) -> Result<()>) -> Result<bool> {
    let along = (normal.abs() * cell).max_position();
    let (u, v) = ((along + 1) % 3, (along + 2) % 3);
    // In cells, from a node near the facet.
    let base = (corners[0] / cell).floor();
    let mut outline: Vec<DVec2> = corners.iter().map(|&c| c / cell - base).map(|c| DVec2::new(c[u], c[v])).collect();
    if polygon::area(&outline) < 0.0 {
        outline.reverse();
    }
    let sides: Vec<Line> = edges(&outline).map(|(a, b)| Line::through(a, b)).collect();
    let (rect, mut crossed) = (Rect::around(outline.iter().copied()), false);
    for row in rect.min.y.floor() as i64..=rect.max.y.floor() as i64 {
        let (left, right) = span(&outline, row as f64);
        for column in left.floor() as i64..=right.floor() as i64 {
            let node = DVec2::new(column as f64, row as f64);
            let place = node + (SHIFTS[0] * (node.x + base[u]) + SHIFTS[1] * (node.y + base[v]) + 0.5).fract_gl();
            if sides.iter().all(|side| side.value(place) < 0.0) {
                let mut position = corners[0];
                (position[u], position[v]) = ((place.x + base[u]) * cell[u], (place.y + base[v]) * cell[v]);
                position[along] -= normal.dot(position - corners[0]) / normal[along];
                test(position)?;
                crossed = true;
            }
        }
    }
    Ok(crossed)
}

/// About `count` points spread evenly over a polygon. They fall differently for each `seed`, so that many small facets
/// that are partly hidden in the same way do not all err to one side.
fn scatter(corners: &[DVec3], count: u64, seed: usize) -> impl Iterator<Item = DVec3> {
    let fan =
        || corners[1..].windows(2).map(|pair| (pair[0], pair[1], vector_area([corners[0], pair[0], pair[1]]).length()));
    let total: f64 = fan().map(|(.., area)| area).sum();
    let (count, shift) = (count.max(1), (SHIFTS[0] * seed as f64 + SHIFTS[1]).fract_gl());
    (0..count).map(move |index| {
        let mut swept = total * (index as f64 + shift.x) / count as f64;
        let on_rim = fan().find_map(|(a, b, area)| {
            swept -= area;
            (swept < 0.0).then(|| b.lerp(a, -swept / area))
        });
        corners[0].lerp(on_rim.unwrap_or(corners[1]), (index as f64 * GOLDEN + shift.y).fract().sqrt())
    })
}

/// The least and the greatest x of a polygon in the row of cells above `bottom`.
fn span(outline: &[DVec2], bottom: f64) -> (f64, f64) {
    let in_row = edges(outline).filter(|(a, b)| a.y != b.y && a.y.min(b.y) <= bottom + 1.0 && a.y.max(b.y) >= bottom);
    let ends = in_row.flat_map(|(a, b)| {
        [a, b].map(|end| a.x + (b.x - a.x) * (end.y.clamp(bottom, bottom + 1.0) - a.y) / (b.y - a.y))
    });
    ends.fold((f64::MAX, f64::MIN), widen)
}
