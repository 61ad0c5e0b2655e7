//! The grid method: a facet is tested where the lines of a grid cross it.
//!
//! A facet takes the family of lines that crosses it most often, and is painted by the share of its crossings that
//! are exposed. Its area is thus known however thin its part is. Each line is shifted within its own cell, or
//! stiffeners that repeat at a multiple of the cell size would all be hit or all be missed.

use glam::{DVec2, DVec3};

use super::point::{Curves, SurfacePoint};
use crate::error::Result;
use crate::geometry::edges;
use crate::geometry::polygon::{self, Line, Rect, widen};
use crate::scene::{Index, Mapped, Member, turned};
use crate::work::Job;

/// How the shift of a line changes from one column and one row to the next: irrational, and unrelated.
const SHIFTS: [DVec2; 2] = [DVec2::new(0.856_674_884, 0.733_891_857), DVec2::new(0.628_706_721, 0.538_597_257)];

/// Visits the crossings of a facet, or its centre if it has none, and tells for each whether it is hidden.
pub(super) fn test(
    member: &Member,
    facet: usize,
    cell: DVec3,
    bodies: &Index,
    job: &Job,
    mut visit: impl FnMut(DVec3, bool),
) -> Result<()> {
    let (body, to_world) = (member.body(), member.part.to_world());
    let normal = turned(body.facets[facet].plane.normal, to_world);
    let mut tested = false;
    let mut test = |position: DVec3| {
        visit(
            position,
            SurfacePoint { member, facet: Some(facet), position, normal }.is_hidden(bodies, Curves::Faceted),
        );
    };
    let corners: Vec<DVec3> = body.points(&body.facets[facet]).map(|point| point.mapped(to_world)).collect();
    let along = (normal.abs() * cell).max_position();
    let (u, v) = ((along + 1) % 3, (along + 2) % 3);
    // In cells, from a node near the facet.
    let base = (corners[0] / cell).floor();
    let mut outline: Vec<DVec2> = corners.iter().map(|&c| c / cell - base).map(|c| DVec2::new(c[u], c[v])).collect();
    if polygon::area(&outline) < 0.0 {
        outline.reverse();
    }
    let sides: Vec<Line> = edges(&outline).map(|(a, b)| Line::through(a, b)).collect();
    let rect = Rect::around(outline.iter().copied());
    for row in rect.min.y.floor() as i64..=rect.max.y.floor() as i64 {
        let (left, right) = span(&outline, row as f64);
        for column in left.floor() as i64..=right.floor() as i64 {
            job.check()?;
            let node = DVec2::new(column as f64, row as f64);
            let place = node + (SHIFTS[0] * (node.x + base[u]) + SHIFTS[1] * (node.y + base[v]) + 0.5).fract_gl();
            if sides.iter().all(|side| side.value(place) < 0.0) {
                let mut position = corners[0];
                (position[u], position[v]) = ((place.x + base[u]) * cell[u], (place.y + base[v]) * cell[v]);
                position[along] -= normal.dot(position - corners[0]) / normal[along];
                test(position);
                tested = true;
            }
        }
    }
    if !tested {
        test(corners.iter().sum::<DVec3>() / corners.len() as f64);
    }
    Ok(())
}

/// How far a polygon reaches left and right in the row of cells above `bottom`.
fn span(outline: &[DVec2], bottom: f64) -> (f64, f64) {
    let in_row = edges(outline).filter(|(a, b)| a.y != b.y && a.y.min(b.y) <= bottom + 1.0 && a.y.max(b.y) >= bottom);
    let ends = in_row.flat_map(|(a, b)| {
        [a, b].map(|end| a.x + (b.x - a.x) * (end.y.clamp(bottom, bottom + 1.0) - a.y) / (b.y - a.y))
    });
    ends.fold((f64::MAX, f64::MIN), widen)
}
