//! Finding the meshes that are moved or turned copies of others, so that they can be prepared as instances.
//!
//! Most exports write each bolt and bracket out in place, with its triangles in the same order as its twins'. Meshes
//! are sorted by a signature that no rigid motion changes. Three corners then give the motion from one to another, and
//! every other corner has to bear it out.

use glam::{DAffine3, DMat3, DVec3};

use super::{Lengths, Mesh, Precision, Prepared, Skin, steps};
use crate::error::Result;
use crate::margins::{COPY_OF_FLATNESS, SIGNATURE_BITS};
use crate::work::Task;

/// The most meshes of one signature that the others are tried against, which keeps a run of near misses linear.
const ORIGINALS: usize = 4;

/// What a mesh is a copy of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Congruence {
    /// The number of the original, which is no copy itself.
    pub original: usize,
    /// From the original's coordinates to the copy's.
    pub motion: DAffine3,
    /// The true area of the copy's own triangles.
    pub area: f64,
}

impl Prepared {
    /// Whether preparing a copy of it would give the same bodies. That is not sure of an open mesh, which its neighbours may
    /// join, nor of one that shows rounding, which depends on where it stands.
    pub(crate) fn can_stand_for_copies(&self, lengths: &Lengths) -> bool {
        let flush = Precision::new(lengths, &self.mesh.bounds()).flush;
        self.outline.is_empty() && self.bodies.iter().all(|body| body.precision.flush <= flush)
    }
}

/// For each of `count` meshes, the earlier one of the same skin that it is a copy of. One that is not given is passed over.
pub(crate) fn find_copies<'a>(
    count: usize,
    mesh: impl Fn(usize) -> Option<(&'a Mesh, Skin)> + Sync,
    lengths: &Lengths,
    task: &Task,
) -> Result<Vec<Option<Congruence>>> {
    let signed =
        |number: usize| mesh(number).and_then(|(mesh, skin)| Some((signature(mesh, skin, lengths)?, number, mesh)));
    let mut sorted: Vec<_> = task.map(count, |number| Ok(signed(number)))?.into_iter().flatten().collect();
    sorted.sort_unstable_by_key(|&(signature, number, _)| (signature, number));
    let groups: Vec<_> = sorted.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).collect();
    let found = task.map(groups.len(), |index| {
        let (mut originals, mut copies) = (Vec::<Original>::new(), Vec::new());
        for &(_, number, mesh) in groups[index] {
            task.check()?;
            match originals.iter().find_map(|original| original.congruence(mesh)) {
                Some(congruence) => copies.push((number, congruence)),
                None if originals.len() < ORIGINALS => originals.extend(Original::new(number, mesh, lengths)),
                None => {}
            }
        }
        Ok(copies)
    })?;
    let mut all = vec![None; count];
    found.into_iter().flatten().for_each(|(number, congruence)| all[number] = Some(congruence));
    Ok(all)
}

/// The mesh's counts, and the rounded size of a few of its triangles. There is none for a mesh so far out that
/// single precision would show, which it may do in one copy and not in another.
fn signature(mesh: &Mesh, skin: Skin, lengths: &Lengths) -> Option<[u32; 4]> {
    let count = mesh.triangles().len();
    let size = |triangle: usize| {
        let [a, b, c] = mesh.corners(triangle);
        a.distance(b) + b.distance(c) + c.distance(a) + a.distance(mesh.corners(0)[0])
    };
    let single = steps::single_steps(DVec3::splat(mesh.bounds().magnitude())).length();
    (count > 0 && single <= lengths.flush()).then(|| {
        // The odd factor keeps round sizes off the borders between classes.
        let sizes = (size(0) + size(count / 2) + size(count - 1)) * std::f64::consts::E;
        [
            count as u32,
            mesh.vertices().len() as u32,
            (sizes as f32).to_bits() >> (f32::MANTISSA_DIGITS - SIGNATURE_BITS),
            skin as u32,
        ]
    })
}

struct Original<'a> {
    number: usize,
    mesh: &'a Mesh,
    /// Three corners that lie far apart, by their places in the list of triangles.
    anchors: [usize; 3],
    /// From the mesh's coordinates to those that the anchors span.
    to_anchors: DAffine3,
    /// How far a copy's corner may be from where it should be.
    allowed: f64,
}

impl<'a> Original<'a> {
    fn new(number: usize, mesh: &'a Mesh, lengths: &Lengths) -> Option<Self> {
        let (first, places) = (corner(mesh, 0), 0..3 * mesh.triangles().len());
        let farthest = |distance: &dyn Fn(DVec3) -> f64| {
            let measured = places.clone().map(|place| (distance(corner(mesh, place) - first), place));
            measured.fold((0.0, 0), |most, next| if next.0 > most.0 { next } else { most }).1
        };
        let second = farthest(&|offset| offset.length_squared());
        let anchors = [0, second, farthest(&|offset| offset.cross(corner(mesh, second) - first).length_squared())];
        let allowed = Precision::new(lengths, &mesh.bounds()).flatness * COPY_OF_FLATNESS;
        Some(Self { number, mesh, anchors, to_anchors: frame(mesh, anchors)?.inverse(), allowed })
    }

    fn congruence(&self, other: &Mesh) -> Option<Congruence> {
        if !self.mesh.face_table().agree(other.face_table()) {
            return None;
        }
        // A copy that is only moved stays exactly square to whatever its original is square to.
        let shifts = self.anchors.map(|place| corner(other, place) - corner(self.mesh, place));
        let motion = if shifts.iter().all(|shift| shift.distance(shifts[0]) <= self.allowed) {
            DAffine3::from_translation(shifts[0])
        } else {
            frame(other, self.anchors)? * self.to_anchors
        };
        // Which of the original's vertices each of the other's was found to be.
        let (mut twins, mut area) = (vec![u32::MAX; other.vertices().len()], 0.0);
        for (index, (ours, theirs)) in self.mesh.triangles().iter().zip(other.triangles()).enumerate() {
            for (&ours, &theirs) in ours.iter().zip(theirs) {
                if std::mem::replace(&mut twins[theirs as usize], ours) != ours {
                    let moved = motion.transform_point3(self.mesh.vertices()[ours as usize].into());
                    if moved.distance_squared(other.vertices()[theirs as usize].into()) > self.allowed * self.allowed {
                        return None;
                    }
                }
            }
            let [a, b, c] = other.corners(index);
            area += (b - a).cross(c - a).length() * 0.5 * other.face_table().scale(index as u32);
        }
        Some(Congruence { original: self.number, motion, area })
    }
}

fn corner(mesh: &Mesh, place: usize) -> DVec3 {
    mesh.vertices()[mesh.triangles().as_flattened()[place] as usize].into()
}

/// From the coordinates that three corners span to the mesh's, unless they lie in a line.
fn frame(mesh: &Mesh, anchors: [usize; 3]) -> Option<DAffine3> {
    let [a, b, c] = anchors.map(|place| corner(mesh, place));
    let x = (b - a).try_normalize()?;
    let y = (c - a).reject_from_normalized(x).try_normalize()?.reject_from_normalized(x).try_normalize()?;
    Some(DAffine3::from_mat3_translation(DMat3::from_cols(x, y, x.cross(y)), a))
}
