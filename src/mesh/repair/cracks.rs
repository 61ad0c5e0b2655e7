//! Closing cracks and T-junctions, so that faces which were meant to meet become neighbours.

use glam::DVec3;

use super::{Face, NONE, Origin, Pairing, Shell};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh};
use crate::mesh::{Findings, Lengths};
use crate::work::Job;

/// Cracks up to this width, in metres, are always closed.
const HAIRLINE: f64 = 2e-4;
/// Cracks up to these widths, in metres, are closed if that does away with nearly all of the border.
const WIDE: [f64; 2] = [1e-3, 5e-3];

/// Closes what it can of the border, and returns the farthest that a vertex was moved.
pub(super) fn close(
    shell: &mut Shell,
    lengths: &Lengths,
    rounding: f64,
    findings: &mut Findings,
    job: &Job,
) -> Result<f64> {
    let hairline = (HAIRLINE * lengths.metre).max(rounding * 2.0);
    let mut moved = 0.0;
    for (width, wide) in [(hairline, false), (WIDE[0] * lengths.metre, true), (WIDE[1] * lengths.metre, true)] {
        if shell.border.is_empty() {
            break;
        }
        let merges = Border::of(shell, job)?.merges(shell, width, wide, job)?;
        if !merges.is_empty() {
            let mut closed = shell.clone();
            let distance = closed.merge(&merges, job)?;
            if !wide || closed.border.len() * 10 <= shell.border.len() {
                (*shell, moved) = (closed, moved + distance);
                findings.crack_vertices += merges.len() as u32;
            }
        }
        if !wide {
            findings.t_junctions += stitch(shell, hairline, job)?;
        }
    }
    Ok(moved)
}

/// A vertex on the border.
struct Corner {
    vertex: u32,
    /// The length of its shortest border edge.
    spacing: f64,
    /// The normal of a face at it.
    normal: DVec3,
}

/// The vertices on a shell's border, with a hierarchy over them.
struct Border {
    corners: Vec<Corner>,
    tree: Bvh,
}

impl Border {
    fn of(shell: &Shell, job: &Job) -> Result<Self> {
        let mut corners: Vec<Corner> = Vec::new();
        let mut places = vec![NONE; shell.vertices.len()];
        for &edge in &shell.border {
            job.check()?;
            let ends = shell.ends(edge);
            let spacing = shell.point(ends[0]).distance(shell.point(ends[1]));
            for vertex in ends {
                if let Some(known) = corners.get_mut(places[vertex as usize] as usize) {
                    known.spacing = known.spacing.min(spacing);
                } else {
                    places[vertex as usize] = corners.len() as u32;
                    let normal = shell.vector_area(&shell.faces[edge.face()]).normalize_or_zero();
                    corners.push(Corner { vertex, spacing, normal });
                }
            }
        }
        let tree = Bvh::build(corners.len(), |index| Aabb::around([shell.point(corners[index].vertex)]), job)?;
        Ok(Self { corners, tree })
    }

    /// Pairs of a vertex and another that is to join it. A crack is narrow beside the edges that end at it, and a
    /// `wide` one does not run between faces that are back to back, like those of an uncapped thin-walled tube.
    fn merges(&self, shell: &Shell, width: f64, wide: bool, job: &Job) -> Result<Vec<[u32; 2]>> {
        let radius = |corner: &Corner| width.min(corner.spacing * 0.25);
        let (mut merges, mut taken) = (Vec::new(), vec![false; self.corners.len()]);
        for (index, leader) in self.corners.iter().enumerate() {
            if std::mem::replace(&mut taken[index], true) {
                continue;
            }
            job.check()?;
            let point = shell.point(leader.vertex);
            self.tree.for_each_in(&Aabb::around([point]).padded(radius(leader)), |index| {
                let other = &self.corners[index];
                let near = point.distance(shell.point(other.vertex)) <= radius(leader).min(radius(other));
                if near && !taken[index] && !(wide && leader.normal.dot(other.normal) < -0.9) {
                    taken[index] = true;
                    merges.push([leader.vertex, other.vertex]);
                }
            });
        }
        Ok(merges)
    }
}

impl Shell {
    /// Moves each group of vertices to its mean, and returns the farthest move.
    fn merge(&mut self, merges: &[[u32; 2]], job: &Job) -> Result<f64> {
        let mut numbers: Vec<u32> = (0..self.vertices.len() as u32).collect();
        let mut moved = 0.0f64;
        for group in merges.chunk_by(|a, b| a[0] == b[0]) {
            let leader = group[0][0];
            let members = || group.iter().map(|merge| merge[1]).chain([leader]);
            let mean = members().map(|vertex| self.point(vertex)).sum::<DVec3>() / (group.len() + 1) as f64;
            for vertex in members() {
                moved = moved.max(self.point(vertex).distance(mean));
                (numbers[vertex as usize], self.vertices[vertex as usize]) = (leader, mean);
            }
        }
        self.faces.retain_mut(|face| {
            face.corners = face.corners.map(|corner| numbers[corner as usize]);
            let [a, b, c] = face.corners;
            a != b && b != c && c != a
        });
        self.pair(Pairing::Loose, job)?;
        Ok(moved)
    }
}

/// Subdivides border edges at the border vertices that lie on them, with patches of next to no area, and returns
/// the number of such T-junctions.
fn stitch(shell: &mut Shell, width: f64, job: &Job) -> Result<u32> {
    let border = Border::of(shell, job)?;
    let (mut patches, mut junctions) = (Vec::new(), Vec::new());
    for &edge in &shell.border {
        job.check()?;
        let ([from, to], apex) = (shell.ends(edge), shell.apex(edge));
        let (start, along) = (shell.point(from), shell.point(to) - shell.point(from));
        junctions.clear();
        border.tree.for_each_in(&Aabb::around([start, start + along]).padded(width), |index| {
            let Corner { vertex, spacing, .. } = border.corners[index];
            let share = (shell.point(vertex) - start).dot(along) / along.length_squared();
            let limit = width.min(spacing.min(along.length()) * 0.05);
            let inner = 0.0 < share && share < 1.0 && ![from, to, apex].contains(&vertex);
            if inner && shell.point(vertex).distance(start + along * share) <= limit {
                junctions.push((share, vertex));
            }
        });
        junctions.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut last = from;
        for &(_, vertex) in &junctions {
            patches.push(Face::new([to, last, vertex], Origin::Patch, NONE));
            last = vertex;
        }
    }
    if !patches.is_empty() {
        shell.faces.extend(&patches);
        shell.pair(Pairing::Loose, job)?;
    }
    Ok(patches.len() as u32)
}
