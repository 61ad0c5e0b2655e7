//! A cell's boundaries as planes and curved sheets, cut by each other.

use glam::{DVec2, DVec3};

use crate::error::Result;
use crate::io::ocx::limits::check_vertices;
use crate::io::ocx::shape::Facets;
use crate::io::ocx::shape::chart::View;
use crate::io::ocx::shape::curve::bounds;
use crate::io::ocx::shape::noding::divided;
use crate::io::ocx::shape::polygon::sides;
use crate::io::ocx::shape::quilt::Quilt;
use crate::margins::readers::ocx::{EXACT, PARALLEL_WALLS, SAME, SHALLOW_WALL, STITCH};
use crate::work::Task;

/// What bounds a cell on one side.
pub enum Boundary {
    Sheets(Vec<Facets>),
    /// A point and a normal.
    Plane(DVec3, DVec3),
}

/// A plane or a curved sheet.
pub struct Wall<'a> {
    pub plane: Option<View>,
    /// What lies in it, each with the number of its boundary. A boundless plane has no facets.
    pub covers: Vec<(usize, Option<&'a Facets>)>,
}

/// Boundaries that lie in one plane are one wall.
pub fn walls<'a>(boundaries: &'a [Boundary], task: &Task) -> Result<Vec<Wall<'a>>> {
    let mut walls: Vec<Wall> = Vec::new();
    for (number, boundary) in boundaries.iter().enumerate() {
        let parts = match boundary {
            Boundary::Plane(point, normal) => vec![(Some(View::new(*point, *normal)), None)],
            Boundary::Sheets(sheets) => sheets.iter().map(|sheet| (plane_of(sheet), Some(sheet))).collect(),
        };
        for (plane, sheet) in parts {
            task.check()?;
            let is_same = |(one, other): (View, View)| match sheet {
                Some(sheet) => sheet.vertices.iter().all(|&vertex| other.height(vertex).abs() <= SAME),
                None => {
                    one.up.cross(other.up).length() < PARALLEL_WALLS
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
pub fn pieces(walls: &[Wall], stitch: f64, task: &Task) -> Result<Vec<([DVec3; 3], usize)>> {
    let planes: Vec<_> = walls.iter().enumerate().filter_map(|(number, wall)| Some((number, wall.plane?))).collect();
    let (mut pieces, mut sections) = (Vec::new(), vec![Vec::new(); walls.len()]);
    let mut curved = Quilt::sew(&curved_triangles(walls), STITCH, task)?;
    for vertex in &mut curved.vertices {
        task.check()?;
        *vertex = snapped(*vertex, planes.iter().map(|(_, plane)| plane));
    }
    for (triangle, &(_, number)) in curved.triangles.iter().enumerate() {
        task.check()?;
        // Where a sheet runs into a plane, the plane stands for it.
        let corners = curved.corners(triangle);
        if planes.iter().any(|(_, plane)| corners.iter().all(|&corner| plane.height(corner).abs() <= EXACT)) {
            continue;
        }
        let mut polygons = vec![corners.to_vec()];
        for (other, plane) in &planes {
            sections[*other].extend(section(&corners, plane));
            polygons = polygons.iter().flat_map(|polygon| split(polygon, plane)).collect();
        }
        for polygon in polygons {
            pieces.extend(polygon[1..].array_windows().map(|&[b, c]| ([polygon[0], b, c], number)));
        }
    }
    let sheets = walls.iter().flat_map(|wall| &wall.covers).filter_map(|cover| cover.1);
    let origins = planes.iter().map(|(_, plane)| plane.point(DVec2::ZERO, 0.0));
    let [low, high] = bounds(sheets.flat_map(|sheet| sheet.vertices.iter().copied()).chain(origins));
    let (middle, size) = (low.midpoint(high), low.distance(high) + 1.0);
    for (number, plane) in &planes {
        let square = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
            .map(|corner| plane.point(plane.flatten(middle) + DVec2::from(corner) * size, 0.0));
        let lines = planes.iter().filter_map(|(_, other)| section(&square, other));
        let lines = lines.chain(sections[*number].iter().copied()).map(|line| line.map(|end| plane.node(end)));
        let region = divided(&plane.nodes(&[square.into()]), &lines.collect::<Vec<_>>(), stitch, task)?;
        pieces.extend(region.corners().map(|corners| (corners.map(|node| node.point), *number)));
        check_vertices(pieces.len(), task)?;
    }
    Ok(pieces)
}

fn curved_triangles(walls: &[Wall]) -> Vec<([DVec3; 3], usize)> {
    let mut triangles = Vec::new();
    for (number, wall) in walls.iter().enumerate().filter(|(_, wall)| wall.plane.is_none()) {
        for sheet in wall.covers.iter().filter_map(|cover| cover.1) {
            triangles.extend((0..sheet.triangles.len()).map(|facet| (sheet.corners(facet), number)));
        }
    }
    triangles
}

/// A point, moved onto the planes that it is meant to be on.
fn snapped<'a>(start: DVec3, planes: impl Iterator<Item = &'a View>) -> DVec3 {
    let (mut point, mut held) = (start, Vec::new());
    for plane in planes.filter(|plane| plane.height(start).abs() <= SAME) {
        let (way, sine) =
            held.iter().fold(plane.up, |way, &held| way.reject_from_normalized(held)).normalize_and_length();
        if sine > SHALLOW_WALL {
            point -= way * plane.height(point) / sine;
            held.push(way);
        }
    }
    point
}

/// A convex polygon's corners and the points where its sides cross a plane, each with its height over that.
fn marked(polygon: &[DVec3], plane: &View) -> Vec<(DVec3, f64)> {
    let height = |point| Some(plane.height(point)).filter(|height| height.abs() > EXACT).unwrap_or(0.0);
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
