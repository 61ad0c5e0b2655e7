//! A facet group: flat polygons, each of one or more contours. A contour within another is a hole in it.

use glam::{DVec2, DVec3};

use super::built::{Built, OUT_OF_RANGE};
use super::chunks::{Words, numbers};
use crate::error::Result;
use crate::geometry::{MAX_COORDINATE, vector_area};
use crate::io::polygons::{MAX_CORNERS, mesh_of_triangles};
use crate::io::reading::Reading;

/// The words of one corner: a point and a normal.
const CORNER: usize = 6;

/// Steps over a facet group, and returns its bytes.
pub(super) fn take<'a>(words: &mut Words<'a>) -> Result<&'a [u8]> {
    let start = words.rest();
    for _ in 0..words.word()? {
        polygon(words)?;
    }
    Ok(&start[..start.len() - words.rest().len()])
}

/// The corners of each contour of the next polygon.
fn polygon<'a>(words: &mut Words<'a>) -> Result<Vec<&'a [[u8; 4 * CORNER]]>> {
    let mut contours = Vec::new();
    words.reading.task.check()?;
    for step in 0..words.word()? {
        words.reading.task.check_at(step as usize)?;
        let count = words.word()? as usize;
        let corners = words.take(count.saturating_mul(CORNER))?.as_chunks().0;
        contours.extend((count >= 3).then_some(corners));
    }
    Ok(contours)
}

pub(super) fn build(bytes: &[u8], scale: f64, reading: &Reading) -> Result<Built> {
    let mut words = Words::new(bytes, reading);
    let (mut vertices, mut triangles) = (reading.vector(bytes.len() / (4 * CORNER))?, Vec::new());
    for _ in 0..words.word()? {
        let contours = polygon(&mut words)?;
        if contours.iter().map(|corners| corners.len()).sum::<usize>() > MAX_CORNERS {
            return Ok(Built::Failed("one of its polygons is past the limit of 10,000 corners"));
        }
        let point = |corner: &[u8; 4 * CORNER]| DVec3::from(numbers(corner)) * scale;
        let contours: Vec<Vec<_>> = contours.iter().map(|corners| corners.iter().map(point).collect()).collect();
        if !contours.iter().flatten().all(|point| point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all()) {
            return Ok(Built::Failed(OUT_OF_RANGE));
        }
        for face in faces(&contours, reading)? {
            let first = vertices.len() as u32;
            for triangle in triangulate(&face, reading) {
                reading.push(&mut triangles, triangle.map(|corner| first + corner))?;
            }
            vertices.extend(face.iter().flat_map(|contour| contour.points).map(DVec3::to_array));
        }
    }
    Ok(Built::mesh(mesh_of_triangles(&vertices, triangles, reading)?, false))
}

struct Contour<'a> {
    points: &'a [DVec3],
    /// The points in the polygon's plane.
    flat: Vec<DVec2>,
    /// Positive if it turns as the largest contour does.
    area: f64,
}

/// The contours sorted into faces by the even-odd rule: an outline, and then its holes.
fn faces<'a>(contours: &'a [Vec<DVec3>], reading: &Reading) -> Result<Vec<Vec<Contour<'a>>>> {
    let mut sorted: Vec<_> = contours.iter().map(|points| (points, vector_area(points.iter().copied()))).collect();
    sorted.sort_by(|a, b| b.1.length_squared().total_cmp(&a.1.length_squared()));
    let Some(normal) = sorted.first().and_then(|(_, area)| area.try_normalize()) else { return Ok(Vec::new()) };
    let (origin, u) = (contours[0][0], normal.any_orthonormal_vector());
    let flatten = |&point: &DVec3| DVec2::new((point - origin).dot(u), (point - origin).dot(normal.cross(u)));
    let mut faces: Vec<Vec<Contour>> = Vec::new();
    for (points, area) in sorted {
        reading.task.check()?;
        let contour = Contour { points, flat: points.iter().map(flatten).collect(), area: area.dot(normal) };
        match faces.iter_mut().find(|face| face.iter().filter(|other| other.encloses(&contour)).count() == 1) {
            Some(face) => face.push(contour),
            None => faces.push(vec![contour]),
        }
    }
    Ok(faces)
}

impl Contour<'_> {
    /// Three corners of `other` vote, since one may lie on this contour.
    fn encloses(&self, other: &Self) -> bool {
        (0..3).filter(|third| self.contains(other.flat[third * other.flat.len() / 3])).count() >= 2
    }

    fn contains(&self, point: DVec2) -> bool {
        let crosses = |&(&a, &b): &(&DVec2, &DVec2)| {
            (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y)
        };
        self.flat.iter().zip(self.flat.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
    }
}

/// Triangles that index the face's points, contour after contour.
fn triangulate(face: &[Contour], reading: &Reading) -> Vec<[u32; 3]> {
    let (mut flat, mut starts, mut indices) = (Vec::new(), Vec::new(), Vec::<u32>::new());
    for contour in face {
        starts.push(flat.len() as u32);
        flat.extend_from_slice(&contour.flat);
    }
    earcut::Earcut::new().earcut(flat.iter().map(DVec2::to_array), &starts[1..], &mut indices);
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| flat[corner as usize]);
        (b - a).perp_dot(c - a) / 2.0
    };
    let turned = |triangle @ &[a, b, c]: &[u32; 3]| if area(triangle) < 0.0 { [a, c, b] } else { [a, b, c] };
    let triangles: Vec<_> = indices.as_chunks().0.iter().map(turned).collect();
    let expected = face[0].area.abs() - face[1..].iter().map(|hole| hole.area.abs()).sum::<f64>();
    let extent = flat.iter().map(|point| point.distance_squared(flat[0])).fold(0.0, f64::max);
    if (triangles.iter().map(area).sum::<f64>() - expected).abs() > 1e-6 * extent {
        reading.count_crossed_polygon();
    }
    triangles
}
