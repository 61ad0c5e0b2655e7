//! The volume that some boundaries enclose, although they go on past it.
//!
//! Each plane is cut by the other planes and by the curved sheets, and keeps the pieces that its boundaries cover. So
//! it does no harm that a plane's contour stops a little short of what it meets. The pieces are sewn together, and
//! their sides are joined round each edge into chambers.

use glam::{DVec2, DVec3};

use super::Facets;
use super::chart::View;
use super::curve::bounds;
use super::polygon::sides;
use super::quilt::{Quilt, STITCH, members};
use super::region::Mesher;
use crate::error::Result;
use crate::geometry::{Sets, vector_area};
use crate::io::ocx::limits::{BRIDGE, SAME, check_vertices, flaw};
use crate::work::Job;

/// Planes at less than this sine to each other are parallel.
const PARALLEL: f64 = 1e-4;

/// What bounds a cell on one side.
pub enum Boundary {
    Sheets(Vec<Facets>),
    /// A point and a normal.
    Plane(DVec3, DVec3),
}

/// A plane or a curved sheet.
struct Wall<'a> {
    plane: Option<View>,
    /// What lies in it, each with the number of its boundary. A boundless plane has no facets.
    covers: Vec<(usize, Option<&'a Facets>)>,
}

/// The triangles around the chamber that touches the most boundaries, facing outward. Of several, the one that is
/// nearest to `centre` is taken, or else the largest.
pub fn enclose(boundaries: &[Boundary], centre: Option<DVec3>, job: &Job) -> Result<Vec<[DVec3; 3]>> {
    let walls = walls(boundaries, job)?;
    let mut quilt = Quilt::sew(&pieces(&walls, job)?, job)?;
    let owners = keep_covered(&mut quilt, &walls, job)?;
    let mut best = None;
    for chamber in chambers(&quilt, job)? {
        job.check()?;
        // What has the chamber on both sides stands in it, and does not bound it.
        let around = || chamber.iter().filter(|&side| chamber.binary_search(&(side ^ 1)).is_err());
        let outward = |side: &usize| {
            let [a, b, c] = quilt.corners(side / 2);
            if side.is_multiple_of(2) { [c, b, a] } else { [a, b, c] }
        };
        let (triangles, apex): (Vec<_>, _) = (around().map(outward).collect(), quilt.corners(chamber[0] / 2)[0]);
        let cone = |corners: &[DVec3; 3]| (corners[0] - apex).dot(vector_area(*corners)) / 3.0;
        let volume: f64 = triangles.iter().map(cone).sum();
        let moment: DVec3 =
            triangles.iter().map(|corners| (apex + corners.iter().sum::<DVec3>()) * cone(corners)).sum();
        let mut touched: Vec<_> = around().flat_map(|side| &owners[side / 2]).collect();
        touched.sort_unstable();
        touched.dedup();
        let rank = (touched.len(), centre.map_or(volume, |centre| -centre.distance(moment / (4.0 * volume))));
        if volume > BRIDGE.powi(3) && best.as_ref().is_none_or(|(other, _)| rank > *other) {
            best = Some((rank, triangles));
        }
    }
    best.map(|(_, triangles)| triangles).ok_or_else(|| flaw("the boundaries of a cell enclose nothing"))
}

/// Boundaries that lie in one plane are one wall.
fn walls<'a>(boundaries: &'a [Boundary], job: &Job) -> Result<Vec<Wall<'a>>> {
    let mut walls: Vec<Wall> = Vec::new();
    for (number, boundary) in boundaries.iter().enumerate() {
        let parts = match boundary {
            Boundary::Plane(point, normal) => vec![(Some(View::new(*point, *normal)), None)],
            Boundary::Sheets(sheets) => sheets.iter().map(|sheet| (plane_of(sheet), Some(sheet))).collect(),
        };
        for (plane, sheet) in parts {
            job.check()?;
            let is_same = |(one, other): (View, View)| match sheet {
                Some(sheet) => sheet.vertices.iter().all(|&vertex| other.height(vertex).abs() <= SAME),
                None => {
                    one.up.cross(other.up).length() < PARALLEL
                        && other.height(one.point(DVec2::ZERO, 0.0)).abs() <= SAME
                }
            };
            match walls.iter_mut().find(|wall| plane.zip(wall.plane).is_some_and(is_same)) {
                Some(wall) => wall.covers.push((number, sheet)),
                None => walls.push(Wall { plane, covers: vec![(number, sheet)] }),
            }
        }
    }
    Ok(walls)
}

fn plane_of(sheet: &Facets) -> Option<View> {
    let normal: DVec3 = (0..sheet.triangles.len()).map(|facet| sheet.vector_area(facet)).sum();
    let view = View::new(*sheet.vertices.first()?, normal.try_normalize()?);
    sheet.vertices.iter().all(|&vertex| view.height(vertex).abs() <= STITCH).then_some(view)
}

/// Triangles of which none crosses a plane, and none in a plane crosses a curved sheet, each with its wall's number.
fn pieces(walls: &[Wall], job: &Job) -> Result<Vec<([DVec3; 3], usize)>> {
    let planes: Vec<_> = walls.iter().enumerate().filter_map(|(number, wall)| Some((number, wall.plane?))).collect();
    let (mut pieces, mut sections) = (Vec::new(), vec![Vec::new(); walls.len()]);
    for (number, wall) in walls.iter().enumerate().filter(|(_, wall)| wall.plane.is_none()) {
        let sheets = wall.covers.iter().filter_map(|cover| cover.1);
        for corners in sheets.flat_map(|sheet| (0..sheet.triangles.len()).map(|facet| sheet.corners(facet))) {
            job.check()?;
            let mut polygons = vec![corners.to_vec()];
            for (other, plane) in &planes {
                sections[*other].extend(section(&corners, plane));
                polygons = polygons.iter().flat_map(|polygon| split(polygon, plane)).collect();
            }
            for polygon in polygons {
                pieces.extend(polygon[1..].array_windows().map(|&[b, c]| ([polygon[0], b, c], number)));
            }
        }
        check_vertices(pieces.len(), job)?;
    }
    let sheets = walls.iter().flat_map(|wall| &wall.covers).filter_map(|cover| cover.1);
    let origins = planes.iter().map(|(_, plane)| plane.point(DVec2::ZERO, 0.0));
    let [low, high] = bounds(sheets.flat_map(|sheet| sheet.vertices.iter().copied()).chain(origins));
    let (middle, reach) = (low.midpoint(high), low.distance(high) + 1.0);
    for (number, plane) in &planes {
        let square = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
            .map(|corner| plane.point(plane.flatten(middle) + DVec2::from(corner) * reach, 0.0));
        let mut mesher = Mesher::new(&plane.nodes(&[square.into()]), job)?;
        let lines = planes.iter().filter_map(|(_, other)| section(&square, other));
        for line in lines.chain(sections[*number].iter().copied()) {
            mesher.divide(line.map(|end| plane.node(end)))?;
        }
        pieces.extend(mesher.finish()?.corners().map(|corners| (corners.map(|node| node.point), *number)));
        check_vertices(pieces.len(), job)?;
    }
    Ok(pieces)
}

/// A convex polygon's corners and the points where its sides cross a plane, each with its height over that.
fn marked(polygon: &[DVec3], plane: &View) -> Vec<(DVec3, f64)> {
    let height = |point| Some(plane.height(point)).filter(|height| height.abs() > STITCH).unwrap_or(0.0);
    let points = sides(polygon).flat_map(|(a, b)| {
        let (from, to) = (height(a), height(b));
        [Some((a, from)), (from * to < 0.0).then(|| (a.lerp(b, from / (from - to)), 0.0))]
    });
    points.flatten().collect()
}

/// The line along which a convex polygon crosses or touches a plane.
fn section(polygon: &[DVec3], plane: &View) -> Option<[DVec3; 2]> {
    let on: Vec<_> = marked(polygon, plane).into_iter().filter(|mark| mark.1 == 0.0).map(|mark| mark.0).collect();
    on.try_into().ok()
}

/// The parts of a convex polygon on either side of a plane.
fn split(polygon: &[DVec3], plane: &View) -> Vec<Vec<DVec3>> {
    let marks = marked(polygon, plane);
    if marks.iter().all(|mark| mark.1 >= 0.0) || marks.iter().all(|mark| mark.1 <= 0.0) {
        return vec![polygon.to_vec()];
    }
    [1.0, -1.0].map(|sign| marks.iter().filter(|mark| mark.1 * sign >= 0.0).map(|mark| mark.0).collect()).into()
}

/// Drops the pieces of walls that are mostly bare. For each triangle that stays, gives the boundaries that cover it.
fn keep_covered(quilt: &mut Quilt<usize>, walls: &[Wall], job: &Job) -> Result<Vec<Vec<usize>>> {
    let mut sets = Sets::new(quilt.triangles.len());
    for wings in quilt.edges().into_values() {
        if let [one, other] = wings[..]
            && quilt.triangles[one.triangle].1 == quilt.triangles[other.triangle].1
        {
            sets.join(one.triangle, other.triangle);
        }
    }
    let (mut kept, mut owners) = (Vec::new(), Vec::new());
    for piece in members(sets) {
        let (mut balance, mut covering) = (0.0, Vec::new());
        for &triangle in &piece {
            job.check()?;
            let corners = quilt.corners(triangle);
            let mut here = Vec::new();
            for probe in corners.map(|corner| corner / 2.0 + corners.iter().sum::<DVec3>() / 6.0) {
                let is_under = |sheet: &Facets| sheet.nearest(probe).is_some_and(|hit| hit.distance <= 2.0 * SAME);
                let (covers, count) = (&walls[quilt.triangles[triangle].1].covers, here.len());
                here.extend(covers.iter().filter(|cover| cover.1.is_none_or(is_under)).map(|cover| cover.0));
                balance += quilt.area(triangle) * if here.len() > count { 1.0 } else { -1.0 };
            }
            covering.push(here);
        }
        if balance > 0.0 {
            kept.extend(piece.iter().map(|&triangle| quilt.triangles[triangle]));
            owners.extend(covering);
        }
    }
    quilt.triangles = kept;
    Ok(owners)
}

/// The rising sides of triangles that face each chamber. A triangle's front is twice its number, and its back the next.
fn chambers(quilt: &Quilt<usize>, job: &Job) -> Result<Vec<Vec<usize>>> {
    let mut sets = Sets::new(2 * quilt.triangles.len());
    for (edge, mut wings) in quilt.edges() {
        job.check()?;
        let [a, b] = edge.map(|index| quilt.vertices[index as usize]);
        let view = View::new(a, (b - a).normalize_or(DVec3::Z));
        let angle = |triangle| view.flatten(quilt.corners(triangle).iter().sum::<DVec3>() / 3.0).to_angle();
        wings.sort_by(|one, other| angle(one.triangle).total_cmp(&angle(other.triangle)));
        // The front of a triangle that runs from `a` to `b` looks counter-clockwise about the edge.
        for (one, next) in sides(&wings) {
            sets.join(2 * one.triangle + usize::from(!one.rising), 2 * next.triangle + usize::from(next.rising));
        }
    }
    Ok(members(sets))
}
