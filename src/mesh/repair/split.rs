//! Splitting a mesh into its connected shells.

use super::regions::label;
use super::{HalfEdge, NONE, Origin, Shell, Verdict};
use crate::error::Result;
use crate::work::Task;

/// The shells of `whole` in the order of their first triangles, each with the verdict on its faces if there are any.
pub(super) fn split(whole: Shell, verdicts: &[Verdict], task: &Task) -> Result<Vec<Shell>> {
    let (count, of_face) = label(&whole, task)?;
    let mut shells = if count == 1 {
        vec![Shell { stitched_to: Vec::new(), ..whole }]
    } else {
        separate(&whole, count, &of_face, task)?
    };
    if !verdicts.is_empty() {
        of_face.iter().zip(verdicts).for_each(|(&shell, &verdict)| shells[shell as usize].verdict = verdict);
        // Patches alone, of T-junctions, bound nothing.
        shells.retain(|shell| shell.faces.iter().any(|face| face.origin == Origin::Given));
    }
    Ok(shells)
}

/// One shell for each set of faces, with vertices and faces numbered anew.
fn separate(whole: &Shell, count: usize, of_face: &[u32], task: &Task) -> Result<Vec<Shell>> {
    let mut sizes = vec![0; count];
    of_face.iter().for_each(|&shell| sizes[shell as usize] += 1);
    let empty = |size| Shell { faces: Vec::with_capacity(size), ..Shell::default() };
    let mut shells: Vec<Shell> = sizes.into_iter().map(empty).collect();
    let mut places = Vec::with_capacity(whole.faces.len());
    for (face, &shell) in whole.faces.iter().zip(of_face) {
        task.check_at(places.len())?;
        let faces = &mut shells[shell as usize].faces;
        places.push(faces.len() as u32);
        faces.push(*face);
    }
    let mut numbers = vec![(NONE, NONE); whole.vertices.len()];
    for (shell, Shell { vertices, faces, border, given, moved, .. }) in (0..).zip(&mut shells) {
        for (index, face) in faces.iter_mut().enumerate() {
            task.check_at(index)?;
            for corner in &mut face.corners {
                let number = &mut numbers[*corner as usize];
                if number.0 != shell {
                    *number = (shell, vertices.len() as u32);
                    vertices.push(whole.point(*corner));
                    given.extend(whole.given.get(*corner as usize));
                    moved.extend(whole.moved.get(*corner as usize));
                }
                *corner = number.1;
            }
            for (edge, twin) in HalfEdge::of(index).into_iter().zip(&mut face.twins) {
                match places.get(twin.face()) {
                    Some(&place) => *twin = twin.in_face(place as usize),
                    None => border.push(edge),
                }
            }
        }
    }
    Ok(shells)
}
