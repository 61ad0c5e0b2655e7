//! Splitting a mesh into connected shells, and orienting each consistently.

use super::{Face, Flood, HalfEdge, NONE, Origin, Pairing, Shell};
use crate::error::Result;
use crate::mesh::Findings;
use crate::work::Job;

/// One connected set of faces.
#[derive(Debug)]
struct Component {
    faces: usize,
    /// Whether two of its neighbours disagree on which way is out.
    mixed: bool,
}

/// Which component each face is in, and whether it has to turn to agree with the first face there.
struct Labels {
    components: Vec<Component>,
    of_face: Vec<u32>,
    turned: Vec<bool>,
}

/// The shells of `whole` in the order in which they were given, less those that only repeat others.
pub(super) fn split(mut whole: Shell, findings: &mut Findings, job: &Job) -> Result<Vec<Shell>> {
    let labels = label(&whole, job)?;
    if labels.components.iter().any(|component| component.mixed) {
        findings.flipped_triangles += orient(&mut whole, &labels);
    }
    let (mut shells, kept) = match labels.components.len() {
        1 => (vec![whole], vec![true]),
        _ => (separate(&whole, &labels, job)?, originals(&whole, &labels)),
    };
    for ((shell, component), &keep) in shells.iter_mut().zip(&labels.components).zip(&kept) {
        if !keep {
            findings.repeated_triangles +=
                shell.faces.iter().filter(|face| face.origin == Origin::Given).count() as u32;
        } else if component.mixed {
            shell.pair(Pairing::Strict, job)?;
        }
    }
    let mut kept = kept.into_iter();
    shells.retain(|_| kept.next() == Some(true));
    Ok(shells)
}

fn label(whole: &Shell, job: &Job) -> Result<Labels> {
    let count = whole.faces.len();
    let (mut components, mut of_face, mut turned) = (Vec::new(), vec![NONE; count], vec![false; count]);
    let mut flood = Flood::new(std::iter::repeat_n(true, count));
    for seed in 0..count {
        if of_face[seed] != NONE {
            continue;
        }
        let faces = flood.from(whole, seed, job)?;
        let mut component = Component { faces: faces.len(), mixed: false };
        for face in faces.iter().map(|&face| face as usize) {
            of_face[face] = components.len() as u32;
            for edge in HalfEdge::of(face).into_iter().filter(|_| whole.mixed) {
                if let Some(twin) = whole.twin(edge).filter(|twin| of_face[twin.face()] != NONE) {
                    let disagrees = whole.start(twin) == whole.start(edge);
                    component.mixed |= disagrees;
                    turned[face] = turned[twin.face()] != disagrees;
                }
            }
        }
        components.push(component);
    }
    Ok(Labels { components, of_face, turned })
}

/// Turns the smaller part of each component, by area, and returns the number of faces turned.
/// Their twins are stale until they are paired again.
fn orient(whole: &mut Shell, labels: &Labels) -> u32 {
    let mut balance = vec![0.0; labels.components.len()];
    for (index, face) in whole.faces.iter().enumerate() {
        let area = whole.vector_area(face).length();
        balance[labels.of_face[index] as usize] += if labels.turned[index] { -area } else { area };
    }
    let mut count = 0;
    for (index, face) in whole.faces.iter_mut().enumerate() {
        if labels.turned[index] == (balance[labels.of_face[index] as usize] >= 0.0) {
            face.corners.swap(1, 2);
            count += u32::from(face.origin == Origin::Given);
        }
    }
    count
}

/// For each component, whether it is more than a copy. A closed one whose faces repeat those of several others
/// is a part in its own right, with neighbours on all sides.
fn originals(whole: &Shell, labels: &Labels) -> Vec<bool> {
    let mut copied = vec![NONE; labels.components.len()];
    let (mut fresh, mut several, mut open) =
        (vec![false; copied.len()], vec![false; copied.len()], vec![false; copied.len()]);
    for (face, &component) in whole.faces.iter().zip(&labels.of_face).filter(|(face, _)| face.origin == Origin::Given) {
        let component = component as usize;
        open[component] |= face.twins.contains(&HalfEdge::NONE);
        match labels.of_face.get(face.repeats as usize) {
            Some(&source) => {
                several[component] |= ![NONE, source].contains(&std::mem::replace(&mut copied[component], source))
            }
            None => fresh[component] = true,
        }
    }
    (0..copied.len()).map(|component| fresh[component] || (several[component] && !open[component])).collect()
}

/// One shell for each component, with vertices and faces numbered anew.
fn separate(whole: &Shell, labels: &Labels, job: &Job) -> Result<Vec<Shell>> {
    let empty = |component: &Component| Shell { faces: Vec::with_capacity(component.faces), ..Shell::default() };
    let mut shells: Vec<Shell> = labels.components.iter().map(empty).collect();
    let mut places = Vec::with_capacity(whole.faces.len());
    for (face, &component) in whole.faces.iter().zip(&labels.of_face) {
        job.check_at(places.len())?;
        let faces = &mut shells[component as usize].faces;
        places.push(faces.len() as u32);
        faces.push(Face { repeats: NONE, ..*face });
    }
    let mut numbers = vec![(NONE, NONE); whole.vertices.len()];
    for (component, Shell { vertices, faces, border, .. }) in (0..).zip(&mut shells) {
        for (index, face) in faces.iter_mut().enumerate() {
            job.check_at(index)?;
            for corner in &mut face.corners {
                let number = &mut numbers[*corner as usize];
                if number.0 != component {
                    *number = (component, vertices.len() as u32);
                    vertices.push(whole.point(*corner));
                }
                *corner = number.1;
            }
            for (edge, twin) in HalfEdge::of(index).into_iter().zip(&mut face.twins) {
                match places.get(twin.face()) {
                    Some(&place) => *twin = HalfEdge::of(place as usize)[twin.side()],
                    None => border.push(edge),
                }
            }
        }
    }
    Ok(shells)
}
