//! Closing cracks and T-junctions, so that faces which were meant to meet come to share their edges.
//!
//! Vertices on loose edges are merged by single-linkage clustering, which has no leader and so no order. Nothing is
//! linked here, since more than two faces may come to meet.

use std::ops::ControlFlow::{Break, Continue};

use glam::DVec3;

use super::{Face, HalfEdge, NONE, Origin, Shell};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Sets};
use crate::margins::{
    BACK_TO_BACK_COSINE, CRACK_OF_EDGE, HAIRLINE_CRACK, JUNCTION_OF_EDGE, LEFT_BY_WIDE_CRACKS, WIDE_CRACKS,
};
use crate::mesh::Findings;
use crate::work::Task;

/// A vertex is joined to at most this many near ones. That still connects the hub of a fan, and in linear time.
const CROWD: usize = 64;
/// About what closing takes for each half-edge of the border.
const BYTES_PER_EDGE: f64 = 150.0;

/// The lengths that closing goes by, in the model's unit.
#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) struct Widths {
    pub flush: f64,
    /// Cracks up to this width are always closed.
    pub hairline: f64,
    pub metre: f64,
}

/// Closes what it can of the border, and leaves that in order of its edges. Returns the edges that were still loose
/// after the hairline cracks, which is where another mesh may join.
pub(in crate::mesh) fn close(
    shell: &mut Shell,
    widths: Widths,
    findings: &mut [Findings],
    task: &Task,
) -> Result<Vec<[DVec3; 2]>> {
    let cure = "close the mesh's cracks, or measure the model in sections";
    let _border = task.claim(shell.border.len() as f64 * BYTES_PER_EDGE, "repairing a mesh", cure)?;
    shell.sort_border(task)?;
    let mut loose = Loose::of(shell, widths.flush, task)?;
    let leaders = loose.clusters(shell, widths.hairline, widths.metre, false, task)?;
    if merge(shell, &leaders, findings, task)? {
        loose = Loose::of(shell, widths.flush, task)?;
    }
    if stitch(shell, &loose, widths.hairline, findings, task)? {
        loose = Loose::of(shell, widths.flush, task)?;
    }
    let outline = shell.by_edge(&loose.edges).map(|wings| shell.ends(wings[0]).map(|end| shell.point(end))).collect();
    for width in WIDE_CRACKS {
        let mut leaders = loose.clusters(shell, width * widths.metre, widths.metre, true, task)?;
        if !leaders.is_empty() {
            keep_where_closing(shell, &loose, &mut leaders, widths.flush, findings.len(), task)?;
        }
        if merge(shell, &leaders, findings, task)? {
            loose = Loose::of(shell, widths.flush, task)?;
        }
    }
    Ok(outline)
}

/// A vertex on a loose edge.
struct Corner {
    vertex: u32,
    piece: u32,
    /// The length of its shortest loose edge.
    spacing: f64,
    /// The length of its shortest edge of any kind, in the faces on loose edges.
    room: f64,
    /// The sum of the normals of those faces.
    normal: DVec3,
}

/// The edges where a face lacks a neighbour, and their vertices with a hierarchy over them.
struct Loose {
    edges: Vec<HalfEdge>,
    corners: Vec<Corner>,
    tree: Bvh,
}

/// For each vertex that joins a cluster: the cluster's leading vertex, the vertex itself, and its piece. Sorted by
/// cluster.
type Leaders = Vec<[u32; 3]>;

/// The half-edges of the edges that have an odd number of faces, or only faces that lie on top of each other.
fn loose_edges(shell: &Shell, flush: f64, task: &Task) -> Result<Vec<HalfEdge>> {
    let mut edges = Vec::new();
    for (step, wings) in shell.by_edge(&shell.border).enumerate() {
        task.check_at(step)?;
        let [from, to] = shell.ends(wings[0]);
        if from != to && (wings.len() % 2 == 1 || shell.is_folded(wings, flush)) {
            edges.extend(wings);
        }
    }
    Ok(edges)
}

impl Loose {
    fn of(shell: &Shell, flush: f64, task: &Task) -> Result<Self> {
        let (edges, mut corners) = (loose_edges(shell, flush, task)?, Vec::<Corner>::new());
        let mut places = vec![NONE; shell.vertices.len()];
        for (step, &edge) in edges.iter().enumerate() {
            task.check_at(step)?;
            let ends = shell.ends(edge);
            let spacing = shell.point(ends[0]).distance(shell.point(ends[1]));
            let face = &shell.faces[edge.face()];
            let normal =
                if face.origin == Origin::Given { shell.vector_area(face).normalize_or_zero() } else { DVec3::ZERO };
            for vertex in ends {
                let room = spacing.min(shell.point(vertex).distance(shell.point(shell.apex(edge))));
                if let Some(known) = corners.get_mut(places[vertex as usize] as usize) {
                    (known.spacing, known.room) = (known.spacing.min(spacing), known.room.min(room));
                    known.normal += normal;
                } else {
                    places[vertex as usize] = corners.len() as u32;
                    corners.push(Corner { vertex, piece: face.piece, spacing, room, normal });
                }
            }
        }
        let tree = Bvh::build(corners.len(), |index| Aabb::around([shell.point(corners[index].vertex)]), task)?;
        Ok(Self { edges, corners, tree })
    }

    /// The vertices that lie across a crack from each other. A crack is narrow beside the edges that end at it, and a
    /// `wide` one does not run between faces that are back to back, like those of an uncapped thin-walled tube.
    fn clusters(&self, shell: &Shell, width: f64, metre: f64, wide: bool, task: &Task) -> Result<Leaders> {
        // Only the finest cracks are closed across a face, such as the end of a thin-walled tube.
        let room = |corner: &Corner| (corner.room * CRACK_OF_EDGE).max(HAIRLINE_CRACK * metre);
        let radius = |corner: &Corner| width.min(corner.spacing * CRACK_OF_EDGE).min(room(corner));
        let mut sets = Sets::new(self.corners.len());
        for (index, corner) in self.corners.iter().enumerate() {
            task.check()?;
            let (point, mut joined) = (shell.point(corner.vertex), 0);
            let _ = self.tree.search(&Aabb::around([point]).padded(radius(corner)), |near| {
                let other = &self.corners[near];
                let cosine = || corner.normal.normalize_or_zero().dot(other.normal.normalize_or_zero());
                if point.distance(shell.point(other.vertex)) <= radius(corner).min(radius(other))
                    && !(wide && cosine() < BACK_TO_BACK_COSINE)
                {
                    sets.join(index, near);
                    joined += 1;
                }
                if joined < CROWD { Continue(()) } else { Break(()) }
            });
        }
        let followers = sets.roots().into_iter().enumerate().filter(|(index, root)| index != root);
        let follows = |(index, root): (usize, usize)| {
            let Corner { vertex, piece, .. } = self.corners[index];
            [self.corners[root].vertex, vertex, piece]
        };
        let mut leaders: Leaders = followers.map(follows).collect();
        leaders.sort_unstable();
        Ok(leaders)
    }
}

/// Keeps the merges in those connected parts of the mesh where they do away with nearly all loose edges.
fn keep_where_closing(
    shell: &Shell,
    loose: &Loose,
    leaders: &mut Leaders,
    flush: f64,
    pieces: usize,
    task: &Task,
) -> Result<()> {
    let mut parts = Sets::new(shell.vertices.len());
    for (step, face) in shell.faces.iter().enumerate() {
        task.check_at(step)?;
        face.corners[1..].iter().for_each(|&corner| parts.join(face.corners[0] as usize, corner as usize));
    }
    leaders.iter().for_each(|&[a, b, _]| parts.join(a as usize, b as usize));
    let (parts, mut closed) = (parts.roots(), shell.clone());
    merge(&mut closed, leaders, &mut vec![Findings::default(); pieces], task)?;
    let mut allowance = vec![0.0; parts.len()];
    loose.edges.iter().for_each(|&edge| allowance[parts[shell.start(edge) as usize]] += LEFT_BY_WIDE_CRACKS);
    loose_edges(&closed, flush, task)?.iter().for_each(|&edge| allowance[parts[shell.start(edge) as usize]] -= 1.0);
    leaders.retain(|&[leader, ..]| allowance[parts[leader as usize]] >= 0.0);
    Ok(())
}

/// Moves each cluster of vertices to its mean, and tells whether there are any. A face that loses its area stays.
fn merge(shell: &mut Shell, leaders: &Leaders, findings: &mut [Findings], task: &Task) -> Result<bool> {
    if leaders.is_empty() {
        return Ok(false);
    }
    if shell.given.is_empty() {
        shell.given = shell.vertices.clone();
    }
    shell.moved.resize(shell.vertices.len(), 0.0);
    let mut numbers: Vec<u32> = (0..shell.vertices.len() as u32).collect();
    for (step, cluster) in leaders.chunk_by(|a, b| a[0] == b[0]).enumerate() {
        task.check_at(step)?;
        let leader = cluster[0][0];
        let members = || cluster.iter().map(|pair| pair[1]).chain([leader]).map(|vertex| vertex as usize);
        let mean = members().map(|vertex| shell.vertices[vertex]).sum::<DVec3>() / (cluster.len() + 1) as f64;
        let moved =
            members().map(|vertex| shell.moved[vertex] + shell.vertices[vertex].distance(mean)).fold(0.0, f64::max);
        for vertex in members() {
            (numbers[vertex], shell.vertices[vertex], shell.moved[vertex]) = (leader, mean, moved);
        }
    }
    shell.faces.iter_mut().for_each(|face| face.corners = face.corners.map(|corner| numbers[corner as usize]));
    leaders.iter().for_each(|&[.., piece]| findings[piece as usize].crack_vertices += 1);
    shell.sort_border(task)?;
    Ok(true)
}

/// Subdivides loose edges at the loose vertices that lie on them, each with a patch of next to no area, and tells
/// whether there are any such T-junctions.
fn stitch(shell: &mut Shell, loose: &Loose, width: f64, findings: &mut [Findings], task: &Task) -> Result<bool> {
    let (count, mut junctions) = (shell.faces.len(), Vec::new());
    for &edge in &loose.edges {
        task.check()?;
        let ([from, to], apex) = (shell.ends(edge), shell.apex(edge));
        let (start, along) = (shell.point(from), shell.point(to) - shell.point(from));
        junctions.clear();
        loose.tree.for_each_in(&Aabb::around([start, start + along]).padded(width), |index| {
            let Corner { vertex, spacing, .. } = loose.corners[index];
            let share = (shell.point(vertex) - start).dot(along) / along.length_squared();
            let limit = width.min(spacing.min(along.length()) * JUNCTION_OF_EDGE);
            let inner = 0.0 < share && share < 1.0 && ![from, to, apex].contains(&vertex);
            if inner && shell.point(vertex).distance(start + along * share) <= limit {
                junctions.push((share, vertex));
            }
        });
        junctions.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut rest, piece) = (edge, shell.faces[edge.face()].piece);
        findings[piece as usize].t_junctions += junctions.len() as u32;
        for &(_, vertex) in &junctions {
            let [long, _, onward] = HalfEdge::of(shell.faces.len());
            shell.stitched_to.resize(shell.faces.len(), NONE);
            shell.stitched_to.push(apex);
            shell.faces.push(Face::new([to, shell.start(rest), vertex], Origin::Patch, NONE, piece));
            shell.link(rest, long);
            rest = onward;
        }
    }
    if shell.faces.len() > count {
        shell.find_border();
        shell.sort_border(task)?;
    }
    Ok(shell.faces.len() > count)
}
