//! Triangulating a sheet in a chart.

use glam::{DMat3, DVec2, DVec3};

use super::{Outline, Sheet, Surface};
use crate::error::Result;
use crate::io::ocx::shape::chart::Chart;
use crate::io::ocx::shape::curve::bounds;
use crate::io::ocx::shape::polygon::split_at_levels;
use crate::io::ocx::shape::region::{Mesher, Node};
use crate::margins::readers::ocx::{LONGEST_EDGE, SHEET_SAG, SHORTEST_EDGE, STRAIGHT};
use crate::work::Task;

/// The sheet whose contour is `rings` in space and `flat` in the chart. It faces the chart's viewer.
pub fn mesh(
    chart: &dyn Chart,
    rings: &[Vec<DVec3>],
    flat: &[Vec<DVec2>],
    outline: &Outline,
    task: &Task,
) -> Result<Sheet> {
    let nodes = |(index, flat): (usize, &Vec<DVec2>)| match chart.creases() {
        Some(levels) => creased(flat, levels),
        None => Ok(flat.iter().zip(&rings[index]).map(|(&flat, &point)| Node { flat, point }).collect()),
    };
    let settled = |ring: Result<Vec<Node>>| {
        let settle =
            |node: Node| task.check().map(|()| Node { point: chart.settle(node.flat, node.point).point, ..node });
        ring?.into_iter().map(settle).collect()
    };
    let mut mesher = Mesher::new(&flat.iter().enumerate().map(nodes).map(settled).collect::<Result<Vec<_>>>()?, task)?;
    let (extent, plane) = (bounds(rings.iter().flatten().copied()), matches!(outline.surface, Surface::Plane(_)));
    for hole in outline.holes.iter().filter(|hole| hole.may_touch(extent)) {
        for ring in hole.lay(chart, mesher.outline(), plane, task)? {
            match chart.creases() {
                Some(levels) => {
                    mesher.cut(&creased(&ring.iter().map(|node| node.flat).collect::<Vec<_>>(), levels)?)?
                }
                None => mesher.cut(&ring)?,
            }
        }
    }
    match chart.creases() {
        Some(levels) => mesher.crease(0, levels)?,
        None => mesher.refine(|a, b| split(chart, a, b))?,
    }
    let region = mesher.finish()?;
    let spots = region.nodes.iter().map(|node| task.check().map(|()| chart.settle(node.flat, node.point)));
    let (points, directors) = spots.map(|spot| spot.map(|spot| (spot.point, spot.director))).collect::<Result<_>>()?;
    Ok(Sheet { points, directors, triangles: region.triangles, rim: region.rim, ..Sheet::default() })
}

/// The sheet with its directors leaning into its knuckles. Each is fitted, by least squares, to lead a unit off all the
/// triangles around it, and is held to the surface's normal by the small weight `hold`.
pub fn mitred(mut sheet: Sheet, hold: f64) -> Sheet {
    let mut sums = vec![(DMat3::ZERO, DVec3::ZERO); sheet.points.len()];
    for (triangle, [a, b, c]) in sheet.triangles.iter().zip(sheet.corners()) {
        let (normal, area) = (b - a).cross(c - a).normalize_and_length();
        let square = DMat3::from_cols(normal * normal.x, normal * normal.y, normal * normal.z);
        for &corner in triangle {
            let (matrix, target) = &mut sums[corner as usize];
            *matrix += (square + DMat3::IDENTITY * hold) * area;
            *target += (normal + sheet.directors[corner as usize] * hold) * area;
        }
    }
    for (director, (matrix, target)) in sheet.directors.iter_mut().zip(sums) {
        if matrix.determinant() > 0.0 {
            *director = matrix.inverse() * target;
        }
    }
    sheet
}

/// A ring with a corner on each crease that it meets.
pub fn creased(ring: &[DVec2], levels: &[f64]) -> Result<Vec<Node>> {
    let snapped = |&corner: &DVec2| {
        let next = levels.get(levels.partition_point(|&level| level < corner.x - 2.0 * STRAIGHT));
        next.filter(|&&level| level < corner.x + 2.0 * STRAIGHT).map_or(corner, |&level| corner.with_x(level))
    };
    let ring = split_at_levels(&ring.iter().map(snapped).collect::<Vec<_>>(), 0, levels)?;
    Ok(ring.into_iter().map(|flat| Node { flat, point: DVec3::ZERO }).collect())
}

/// The middle of an edge, if that strays from the surface.
fn split(chart: &dyn Chart, a: Node, b: Node) -> Option<Node> {
    let (flat, middle, length) = (a.flat.midpoint(b.flat), a.point.midpoint(b.point), a.point.distance(b.point));
    // An edge that is this short in the chart is either within the sag already, or on a cliff that no split would mend.
    if length < SHORTEST_EDGE || a.flat.distance(b.flat) < 2.0 * SHEET_SAG {
        return None;
    }
    let spot = chart.lift(flat, middle, 2.0 * length)?;
    let sag = (spot.point - middle).dot(spot.director).abs();
    (length > LONGEST_EDGE || sag > SHEET_SAG).then_some(Node { flat, point: spot.point })
}
