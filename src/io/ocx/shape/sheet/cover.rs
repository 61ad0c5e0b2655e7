//! A sheet on a surface of flat faces, which may bulge past its contour in any way.
//!
//! No chart is needed. The faces are cut along the contour and sewn together, and the sheet is the piece that has the
//! contour for its rim.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::{Outline, Sheet, meshing};
use crate::error::Result;
use crate::geometry::{Sets, vector_area};
use crate::io::ocx::limits::check_vertices;
use crate::io::ocx::shape::chart::Prism;
use crate::io::ocx::shape::curve::{bounds, distance_to_segment, overlap};
use crate::io::ocx::shape::facets::Boxes;
use crate::io::ocx::shape::noding::divided;
use crate::io::ocx::shape::patches::Face;
use crate::io::ocx::shape::polygon::{contains, sides};
use crate::io::ocx::shape::quilt::{Quilt, members};
use crate::io::ocx::shape::region::{Node, flat};
use crate::margins::readers::ocx::{ASTRAY, HOLD_ON_FACES, RIM_WITHIN, SAME, STITCH};
use crate::work::Task;

/// The sheet that some faces make, if they hold one.
pub fn cover(faces: &[&Face], outline: &Outline, task: &Task) -> Result<Option<Sheet>> {
    let (contour, mut pieces) = (Contour::new(outline.rings), Vec::new());
    for (number, face) in faces.iter().enumerate() {
        // A face is two patches, of which the odd one is what lies in holes.
        let triangles = cut(face, &contour, outline, task)?.into_iter();
        pieces.extend(triangles.map(|(corners, in_hole)| (corners, 2 * number + usize::from(in_hole))));
        check_vertices(pieces.len(), task)?;
    }
    let quilt = Quilt::sew(&pieces, STITCH, task)?;
    // Each triangle has two sides, of which its front is the even one. A piece's two sides are two sets.
    let (mut sets, mut rims) = (Sets::new(2 * quilt.triangles.len()), vec![0.0; quilt.triangles.len()]);
    for (edge, wings) in quilt.edges() {
        task.check()?;
        let [a, b] = edge.map(|index| quilt.vertices[index as usize]);
        match wings[..] {
            [one, other] if !contour.follows(a, b, SAME) => {
                let turned = usize::from(one.rising == other.rising);
                (0..2).for_each(|side| sets.join(2 * one.triangle + side, 2 * other.triangle + (side ^ turned)));
            }
            _ => {
                let length = if contour.follows(a, b, ASTRAY) { a.distance(b) } else { f64::INFINITY };
                wings.iter().for_each(|wing| rims[wing.triangle] += length);
            }
        }
    }
    let area = |piece: &[usize]| piece.iter().map(|side| quilt.area(side / 2)).sum::<f64>();
    let is_bounded = |piece: &[usize]| {
        (piece.iter().map(|side| rims[side / 2]).sum::<f64>() / contour.length - 1.0).abs() <= RIM_WITHIN
    };
    let is_front = |piece: &[usize]| {
        piece.iter().map(|side| quilt.area(side / 2) * if side % 2 == 0 { 1.0 } else { -1.0 }).sum::<f64>() >= 0.0
    };
    // A closed surface has a piece on either side of the contour. The one with the stated point is meant, or the lesser.
    let candidates = members(sets).into_iter().filter(|piece| is_bounded(piece) && is_front(piece));
    let mut candidates: Vec<_> = candidates.collect();
    candidates.sort_by(|a, b| area(a).total_cmp(&area(b)));
    let holds_point = |piece: &&Vec<usize>| {
        outline.point.is_some_and(|point| sheet(&quilt, piece, true).distance_to(point) <= ASTRAY)
    };
    let chosen = candidates.iter().find(holds_point).or(candidates.first());
    let chosen = chosen.map(|piece| sheet(&quilt, piece, false));
    Ok(chosen.filter(|sheet| !sheet.triangles.is_empty()).map(|sheet| meshing::mitred(sheet, HOLD_ON_FACES)))
}

/// A face's triangles, none of which crosses the contour or the edge of a hole, and whether each is in a hole.
fn cut(face: &Face, contour: &Contour, outline: &Outline, task: &Task) -> Result<Vec<([DVec3; 3], bool)>> {
    let (view, [low, high]) = (face.view, bounds(face.rings.iter().flatten().copied()));
    let (rings, mut holes) = (view.nodes(&face.rings), Vec::new());
    let on_face =
        contour.near([low - SAME, high + SAME]).filter(|side| side.iter().all(|&end| view.height(end).abs() <= SAME));
    let mut lines: Vec<_> = on_face.map(|side| side.map(|end| view.node(end))).collect();
    if let Some(plane) = Prism::of_view(&view) {
        let border: Vec<_> = rings.iter().map(|ring| flat(ring)).collect();
        for hole in outline.holes.iter().filter(|hole| overlap(hole.extent(), [low, high])) {
            for ring in hole.lay(&plane, &border, false, task)? {
                let lowered = |node: Node| Node { point: view.point(node.flat, 0.0), ..node };
                lines.extend(sides(&ring).map(|(a, b)| [a, b].map(lowered)));
                holes.push(flat(&ring));
            }
        }
    }
    let triangle = |corners: [Node; 3]| {
        let centre = corners.iter().map(|node| node.flat).sum::<DVec2>() / 3.0;
        task.check().map(|()| (corners.map(|node| node.point), holes.iter().any(|hole| contains(&[hole], centre))))
    };
    divided(&rings, &lines, STITCH, task)?.corners().map(triangle).collect()
}

/// The sheet of some sides of triangles, `whole` or less its holes.
fn sheet(quilt: &Quilt, piece: &[usize], whole: bool) -> Sheet {
    let (mut sheet, mut numbers) = (Sheet::default(), HashMap::new());
    for side in piece {
        let (mut corners, patch) = quilt.triangles[side / 2];
        if patch % 2 == 1 && !whole {
            continue;
        }
        if side % 2 == 1 {
            corners.reverse();
        }
        let normal = vector_area(corners.map(|index| quilt.vertices[index as usize]));
        sheet.triangles.push(corners.map(|index| {
            let number = *numbers.entry(index).or_insert_with(|| {
                sheet.points.push(quilt.vertices[index as usize]);
                sheet.directors.push(DVec3::ZERO);
                sheet.points.len() - 1
            });
            sheet.directors[number] += normal;
            number as u32
        }));
    }
    sheet.directors.iter_mut().for_each(|director| *director = director.normalize_or_zero());
    let mut all: Vec<_> = sheet.triangles.iter().flat_map(|triangle| sides(triangle)).collect();
    all.sort_unstable();
    sheet.rim = all.iter().filter(|&&(a, b)| all.binary_search(&(b, a)).is_err()).map(|&(a, b)| [a, b]).collect();
    sheet
}

/// The sides of a contour, which can be found by position.
struct Contour {
    sides: Vec<[DVec3; 2]>,
    boxes: Boxes,
    length: f64,
}

impl Contour {
    fn new(rings: &[Vec<DVec3>]) -> Self {
        let sides: Vec<[DVec3; 2]> = rings.iter().flat_map(|ring| sides(ring)).map(Into::into).collect();
        let boxes = Boxes::new(sides.iter().map(|&side| bounds(side)).enumerate());
        Self { boxes, length: sides.iter().map(|[a, b]| a.distance(*b)).sum(), sides }
    }

    fn near(&self, bounds: [DVec3; 2]) -> impl Iterator<Item = [DVec3; 2]> {
        self.boxes.touching(bounds).map(|number| self.sides[number])
    }

    /// Whether an edge's ends and middle are all this near to the contour.
    fn follows(&self, a: DVec3, b: DVec3, within: f64) -> bool {
        [a.midpoint(b), a, b].into_iter().all(|point| {
            self.near([point - within, point + within]).any(|[from, to]| distance_to_segment(point, from, to) <= within)
        })
    }
}
