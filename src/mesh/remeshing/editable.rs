//! A half-edge surface whose edges can be collapsed, split and flipped.

use std::ops::Deref;

use glam::DVec3;

use super::star::Star;
use crate::error::Result;
use crate::mesh::repair::{self, Face, HalfEdge, NONE, Shell, Verdict};
use crate::mesh::{Findings, Lengths, Mesh, Rounding};
use crate::work::Task;

/// What has to be kept of an edge. Two that become one keep the greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    #[default]
    Smooth,
    /// A crease or a border.
    Sharp,
    /// The border of one shell on an edge of another. Its vertices stay, so that the two go on meeting.
    Seam,
}

/// All the shells of a mesh. The faces at each vertex form one fan.
pub(super) struct Editable {
    /// Its list of the border is not kept up.
    shell: Shell,
    marks: Vec<[Mark; 3]>,
    /// The faces that have not been removed.
    pub count: usize,
}

impl Deref for Editable {
    type Target = Shell;

    fn deref(&self) -> &Shell {
        &self.shell
    }
}

impl Editable {
    pub fn new(mesh: &Mesh, lengths: &Lengths, task: &Task) -> Result<Self> {
        let mut findings = [Findings::default()];
        let mut whole = repair::weld(mesh, &[], &mut findings[0], task)?;
        whole.pair(task)?;
        let mended = repair::mend(&mut whole, None, &[Rounding::default()], lengths, &mut findings, task)?;
        let shells = repair::shells(whole, true, mended.flush, &mut findings, task)?;
        let mut shells = shells.into_iter().filter(|shell| shell.verdict != Verdict::Repeat);
        let mut shell = shells.next().unwrap_or_default();
        shells.try_for_each(|other| task.check().map(|()| shell.append(&other)))?;
        let count = shell.faces.len();
        let mut surface = Self { shell, marks: vec![[Mark::Smooth; 3]; count], count };
        surface.drop_lines(task)?;
        surface.part_fans(task)?;
        surface.absorb_flat_faces(lengths.hairline(mended.rounding), task)?;
        surface.mark_features(task)?;
        Ok(surface)
    }

    /// Removes the faces of which closing a crack has made two corners one.
    fn drop_lines(&mut self, task: &Task) -> Result<()> {
        for face in 0..self.count {
            task.check_at(face)?;
            if let Some(edge) = HalfEdge::of(face).into_iter().find(|&edge| self.start(edge) == self.start(edge.next()))
            {
                self.remove_face(edge);
            }
        }
        if self.count < self.faces.len() { self.compact(task) } else { Ok(()) }
    }

    /// Gives each fan a vertex of its own, where a shell touches itself.
    fn part_fans(&mut self, task: &Task) -> Result<()> {
        let (mut seen, mut taken) = (vec![[false; 3]; self.count], vec![false; self.vertices.len()]);
        let mut star = Star::default();
        for edge in (0..self.count).flat_map(HalfEdge::of) {
            task.check_at(edge.face())?;
            if seen[edge.face()][edge.side()] {
                continue;
            }
            let mut vertex = self.start(edge);
            if std::mem::replace(&mut taken[vertex as usize], true) {
                vertex = self.add_vertex(self.point(vertex));
            }
            star.gather(self, edge, usize::MAX);
            for &spoke in &star.spokes {
                seen[spoke.face()][spoke.side()] = true;
                self.set_start(spoke, vertex);
            }
        }
        Ok(())
    }

    /// The finished mesh. If `given` was made from a point cloud, it inherits what is known of that scan.
    pub fn into_mesh(mut self, given: &Mesh, task: &Task) -> Result<Mesh> {
        self.compact(task)?;
        let vertices = task.collect(self.vertices.iter().map(DVec3::to_array))?;
        Ok(Mesh::new(vertices, task.collect(self.faces.iter().map(|face| face.corners))?)?.with_scan(given.scan()))
    }

    /// Drops what was removed. The rest is numbered as a flood reaches it, so that neighbours are near in memory.
    pub fn compact(&mut self, task: &Task) -> Result<()> {
        let (mut places, mut order) = (vec![NONE; self.faces.len()], Vec::with_capacity(self.count));
        let (mut numbers, mut vertices) = (vec![NONE; self.vertices.len()], Vec::with_capacity(self.count / 2 + 2));
        let (mut faces, mut marks) = (Vec::with_capacity(self.count), Vec::with_capacity(self.count));
        for first in (0..self.faces.len()).filter(|&face| self.faces[face].corners[0] != NONE) {
            number(first, &mut places, &mut order, || first);
            while let Some(&index) = order.get(faces.len()) {
                task.check_at(faces.len())?;
                let mut face = self.faces[index];
                face.corners =
                    face.corners.map(|at| number(at as usize, &mut numbers, &mut vertices, || self.point(at)));
                for twin in face.twins.iter_mut().filter(|twin| **twin != HalfEdge::NONE) {
                    *twin = twin.in_face(number(twin.face(), &mut places, &mut order, || twin.face()) as usize);
                }
                faces.push(face);
                marks.push(self.marks[index]);
            }
        }
        (self.shell, self.marks) = (Shell { vertices, faces, ..Shell::default() }, marks);
        Ok(())
    }

    /// Whether a half-edge is still there.
    pub fn has(&self, edge: HalfEdge) -> bool {
        self.faces[edge.face()].corners[0] != NONE
    }

    /// Whether a half-edge is still there, and is the one of its pair that stands for the edge.
    pub fn leads(&self, edge: HalfEdge) -> bool {
        self.has(edge) && edge < self.faces[edge.face()].twins[edge.side()]
    }

    /// The half-edges of the faces that there are now, removed ones too.
    pub fn half_edges(&self) -> impl Iterator<Item = HalfEdge> + use<> {
        (0..self.faces.len()).flat_map(HalfEdge::of)
    }

    /// A half-edge, and its twin if it has one.
    pub fn halves(&self, edge: HalfEdge) -> impl Iterator<Item = HalfEdge> + use<> {
        std::iter::once(edge).chain(self.twin(edge))
    }

    /// From a half-edge's start to its end.
    pub fn along(&self, edge: HalfEdge) -> DVec3 {
        self.point(self.start(edge.next())) - self.point(self.start(edge))
    }

    /// The vector area of a half-edge's face.
    pub fn facing(&self, edge: HalfEdge) -> DVec3 {
        self.vector_area(&self.faces[edge.face()])
    }

    pub fn area(&self) -> f64 {
        self.faces.iter().map(|face| self.vector_area(face).length()).sum()
    }

    pub fn mark(&self, edge: HalfEdge) -> Mark {
        self.marks[edge.face()][edge.side()]
    }

    pub fn set_mark(&mut self, edge: HalfEdge, mark: Mark) {
        self.halves(edge).for_each(|half| self.marks[half.face()][half.side()] = mark);
    }

    /// Gives a face a number, which the faces that are cut from it inherit.
    pub fn set_piece(&mut self, face: usize, piece: u32) {
        self.shell.faces[face].piece = piece;
    }

    pub fn move_vertex(&mut self, vertex: u32, point: DVec3) {
        self.shell.vertices[vertex as usize] = point;
    }

    /// Removes an edge with its faces. Its start, whose star is given, becomes its end, which moves to `point`.
    pub fn collapse(&mut self, edge: HalfEdge, start: &Star, point: DVec3) {
        let end = self.start(edge.next());
        start.spokes.iter().for_each(|&spoke| self.set_start(spoke, end));
        self.move_vertex(end, point);
        self.halves(edge).for_each(|half| self.remove_face(half));
    }

    /// Removes the face of a half-edge that has no length, and joins the faces across its other sides.
    fn remove_face(&mut self, edge: HalfEdge) {
        let [(a, first), (b, second)] = [edge.next(), edge.previous()].map(|side| self.across(side));
        for (side, twin) in [(a, b), (b, a)] {
            side.into_iter().for_each(|side| self.attach(side, (twin, first.max(second))));
        }
        self.shell.faces[edge.face()].corners[0] = NONE;
        self.count -= 1;
    }

    /// Puts a vertex in the middle of an edge.
    pub fn split(&mut self, edge: HalfEdge) {
        let ([a, b], (twin, mark)) = (self.ends(edge), self.across(edge));
        let middle = self.add_vertex((self.point(a) + self.point(b)) * 0.5);
        let rest = self.cut(edge, middle);
        let rest_of_twin = twin.map(|twin| self.cut(twin, middle));
        self.attach(edge, (rest_of_twin, mark));
        self.attach(rest, (twin, mark));
    }

    /// Ends a half-edge at `middle`, and returns the rest of it, in a new face.
    fn cut(&mut self, edge: HalfEdge, middle: u32) -> HalfEdge {
        let ([rest, outer, inner], face) = (HalfEdge::of(self.faces.len()), self.faces[edge.face()]);
        let corners = [middle, self.start(edge.next()), self.apex(edge)];
        self.shell.faces.push(Face { corners, twins: [HalfEdge::NONE; 3], ..face });
        self.marks.push([Mark::Smooth; 3]);
        self.count += 1;
        self.attach(outer, self.across(edge.next()));
        self.attach(inner, (Some(edge.next()), Mark::Smooth));
        self.set_start(edge.next(), middle);
        rest
    }

    /// Replaces the edge between two faces by the other diagonal.
    pub fn flip(&mut self, edge: HalfEdge, twin: HalfEdge) {
        let (outer, outer_of_twin) = (self.across(edge.next()), self.across(twin.next()));
        self.set_start(edge.next(), self.apex(twin));
        self.set_start(twin.next(), self.apex(edge));
        self.attach(edge, outer_of_twin);
        self.attach(twin, outer);
        self.attach(edge.next(), (Some(twin.next()), Mark::Smooth));
    }

    fn across(&self, edge: HalfEdge) -> (Option<HalfEdge>, Mark) {
        (self.twin(edge), self.mark(edge))
    }

    fn attach(&mut self, edge: HalfEdge, (twin, mark): (Option<HalfEdge>, Mark)) {
        match twin {
            Some(twin) => self.shell.link(edge, twin),
            None => self.shell.faces[edge.face()].twins[edge.side()] = HalfEdge::NONE,
        }
        self.set_mark(edge, mark);
    }

    fn set_start(&mut self, edge: HalfEdge, vertex: u32) {
        self.shell.faces[edge.face()].corners[edge.side()] = vertex;
    }

    fn add_vertex(&mut self, point: DVec3) -> u32 {
        self.shell.vertices.push(point);
        self.vertices.len() as u32 - 1
    }
}

/// The place in `list` of what had the number `old`. It is added if it has none yet.
fn number<T>(old: usize, numbers: &mut [u32], list: &mut Vec<T>, item: impl FnOnce() -> T) -> u32 {
    if numbers[old] == NONE {
        numbers[old] = list.len() as u32;
        list.push(item());
    }
    numbers[old]
}
