//! A bar with holes in its web.
//!
//! The rest of the section is swept as ever. The web is laid flat between its rails, where its holes are cut as a
//! plate's are, and its two faces are sewn to the flanges by the vertices of those rails.

use std::collections::HashMap;

use glam::{DMat3, DVec2, DVec3};

use super::chart::{Chart, Spot};
use super::path::Path;
use super::region::Mesher;
use super::sheet::{Hole, creased};
use super::sweep::{add_skin, facing, lay_rails};
use super::{Draft, Region, Spine};
use crate::error::Result;
use crate::io::ocx::limits::flaw;
use crate::margins::readers::ocx::{EXACT, SAME};
use crate::work::Task;

/// A web as a chart, in which x runs along the trace and y is the section's.
pub struct Web<'a> {
    spine: &'a Spine,
    /// It has a point for each station.
    path: Path,
    /// The section's x at the web's two faces.
    faces: [f64; 2],
    /// The section's y at the web's two edges.
    span: [f64; 2],
}

/// A bar with its holes.
pub struct Pierced {
    pub draft: Draft,
    /// Whether a hole goes on into a flange, where it is not cut.
    pub reaches_flange: bool,
}

impl<'a> Web<'a> {
    pub fn new(spine: &'a Spine, faces: [f64; 2], span: [f64; 2]) -> Result<Self> {
        let points: Vec<_> = spine.stations.iter().map(|station| station.point).collect();
        let path = Path::new(&points, EXACT).filter(|path| path.points.len() == points.len() && !spine.closed);
        Ok(Self { spine, path: path.ok_or_else(|| flaw("its trace is a closed ring"))?, faces, span })
    }

    /// Like [`sweep`](super::sweep), for a section that has corners at both edges of the web and no triangle across them.
    pub fn pierce(
        &self,
        section: &Region,
        setbacks: impl Fn(DVec2) -> [f64; 2],
        holes: &[&Hole],
        task: &Task,
    ) -> Result<Pierced> {
        let (mut draft, rails) = lay_rails(section, self.spine, setbacks, task)?;
        add_skin(&mut draft, &rails, section, self.spine, |point| !self.holds(point), task)?;
        let border = self.border(section, &rails, &draft.vertices, task)?;
        let mut mesher = Mesher::within(&[border.iter().map(|corner| corner.0).collect()], task)?;
        // A hole stops just short of a flange, so that the seam with that gets no new vertex.
        let flanged = [-1.0, 1.0].map(|way| section.nodes.iter().any(|node| self.beyond(node.flat.y) * way > EXACT));
        let low = if flanged[0] { self.span[0] + SAME } else { f64::MIN };
        let high = if flanged[1] { self.span[1] - SAME } else { f64::MAX };
        let mut reaches_flange = false;
        for hole in holes {
            for ring in hole.lay(self, mesher.outline(), true, task)? {
                reaches_flange |=
                    ring.iter().any(|node| node.flat.y < low - 3.0 * SAME || node.flat.y > high + 3.0 * SAME);
                let ring: Vec<_> = ring.iter().map(|node| node.flat.with_y(node.flat.y.clamp(low, high))).collect();
                mesher.cut(&creased(&ring, self.inner_stations())?)?;
            }
        }
        mesher.crease(0, self.inner_stations())?;
        let region = mesher.finish()?;

        let bits = |flat: DVec2| flat.to_array().map(f64::to_bits);
        let known: HashMap<_, _> = border.iter().map(|&(flat, pair)| (bits(flat), pair)).collect();
        let mut pairs = Vec::new();
        for node in &region.nodes {
            pairs.push(known.get(&bits(node.flat)).copied().unwrap_or_else(|| {
                draft.vertices.extend(self.faces.map(|x| self.place(node.flat, x)));
                [2, 1].map(|back| draft.vertices.len() as u32 - back)
            }));
        }
        for triangle in &region.triangles {
            let [a, b, c] = triangle.map(|index| pairs[index as usize]);
            draft.triangles.extend(facing([[a[0], b[0], c[0]], [c[1], b[1], a[1]]], self.spine));
        }
        for edge in &region.rim {
            let [from, to] = edge.map(|index| region.nodes[index as usize].flat);
            if !(0..2).any(|side| flanged[side] && from.y == self.span[side] && to.y == self.span[side]) {
                let [a, b] = edge.map(|index| pairs[index as usize]);
                let along = draft.vertices[b[0] as usize] - draft.vertices[a[0] as usize];
                draft.add_bearing(facing([[a[1], b[1], b[0]], [a[1], b[0], a[0]]], self.spine), along);
            }
        }
        Ok(Pierced { draft, reaches_flange })
    }

    /// How far a y is above the web, or with a minus sign below it.
    fn beyond(&self, y: f64) -> f64 {
        y - y.clamp(self.span[0], self.span[1])
    }

    /// Whether a point of the section is in the web or on its outline.
    fn holds(&self, point: DVec2) -> bool {
        self.beyond(point.y).abs() <= EXACT && (self.faces[0] - EXACT..=self.faces[1] + EXACT).contains(&point.x)
    }

    /// The corners of the web's outline in the chart, each with its vertex on either face.
    fn border(
        &self,
        section: &Region,
        rails: &[Vec<u32>],
        vertices: &[DVec3],
        task: &Task,
    ) -> Result<Vec<(DVec2, [u32; 2])>> {
        let corners = || section.nodes.iter().map(|node| node.flat).zip(rails).filter(|(flat, _)| self.holds(*flat));
        let mut rungs = Vec::new();
        for (back, one) in corners().filter(|(flat, _)| flat.x <= self.faces[0] + EXACT) {
            let across = corners().find(|(flat, _)| flat.abs_diff_eq(back.with_x(self.faces[1]), EXACT));
            rungs.extend(across.map(|(_, other)| (back.y, [one, other])));
        }
        rungs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [foot, between @ .., top] = &rungs[..] else { return Err(flaw("its section has no flat web")) };
        let last = self.path.chords();
        let round = (0..=last).map(|station| (foot, station)).chain(between.iter().map(|rung| (rung, last)));
        let round = round.chain((0..=last).rev().map(|station| (top, station)));
        let mut border: Vec<(DVec2, [u32; 2])> = Vec::new();
        for (&(y, rails), station) in round.chain(between.iter().rev().map(|rung| (rung, 0))) {
            task.check()?;
            let pair = rails.map(|rail| rail[station]);
            if border.last().is_none_or(|before| before.1 != pair) {
                let point = vertices[pair[0] as usize].midpoint(vertices[pair[1] as usize]);
                let uncut = DVec2::new(self.path.distances[station], y);
                let is_cut = self.place(uncut, self.middle()).distance(point) > 100.0 * EXACT;
                border.push((if is_cut { self.flatten(point).with_y(y) } else { uncut }, pair));
            }
        }
        Ok(border)
    }

    fn middle(&self) -> f64 {
        self.faces[0].midpoint(self.faces[1])
    }

    fn inner_stations(&self) -> &[f64] {
        &self.path.distances[1..self.path.chords()]
    }

    /// Where a point of the chart is, at an x of the section.
    fn place(&self, flat: DVec2, x: f64) -> DVec3 {
        let chord = self.path.chord_at(flat.x);
        let (start, end) = (self.path.distances[chord], self.path.distances[chord + 1]);
        let [from, to] = [chord, chord + 1].map(|station| self.spine.stations[station].place(flat.with_x(x)));
        from.lerp(to, (flat.x - start) / (end - start))
    }
}

impl Chart for Web<'_> {
    /// By Newton's method, from the nearest point of the trace.
    fn flatten(&self, point: DVec3) -> DVec2 {
        const STEPS: usize = 4;
        let at = |guess: DVec3| self.place(guess.truncate(), guess.z);
        let mut guess = DVec3::new(self.path.locate(point, f64::MIN..=f64::MAX), 0.0, self.middle());
        for _ in 0..STEPS {
            let slopes = DVec3::AXES.map(|axis| (at(guess + axis * SAME) - at(guess)) / SAME);
            let step =
                DMat3::from_cols(slopes[0], slopes[1], slopes[2]).try_inverse().map(|by| by * (point - at(guess)));
            guess += step.filter(|step| step.is_finite()).unwrap_or_default();
        }
        guess.truncate()
    }

    fn lift(&self, flat: DVec2, near: DVec3, _: f64) -> Option<Spot> {
        Some(self.settle(flat, near))
    }

    fn settle(&self, flat: DVec2, _: DVec3) -> Spot {
        let point = self.place(flat, self.middle());
        Spot { point, director: self.place(flat, self.middle() + 1.0) - point }
    }

    fn creases(&self) -> Option<&[f64]> {
        Some(self.inner_stations())
    }
}
