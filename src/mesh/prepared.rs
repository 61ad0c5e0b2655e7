//! A mesh made ready to be measured, whatever its placement.

use std::sync::OnceLock;

use glam::{DMat3, DVec3};
use parking_lot::Mutex;

use super::body::Given;
use super::builder::Builder;
use super::repair::{self, Mended};
use super::{Body, Findings, Lengths, Mesh, Rounding, Skin};
use crate::error::Result;
use crate::geometry::vector_area;
use crate::margins::ROUND_OFF;
use crate::work::Task;

#[derive(Debug)]
pub(crate) struct Prepared {
    pub mesh: Mesh,
    /// The part of a placement that is not rigid, already applied to the bodies.
    pub stretch: Option<DMat3>,
    pub skin: Skin,
    /// In the order of their first triangles, which is also their rank.
    pub bodies: Vec<Body>,
    /// The true area of the triangles as given, on every side that is painted.
    pub gross: f64,
    /// Of each piece. A mesh that was not joined from several is one piece.
    pub findings: Vec<Findings>,
    /// The edges of a solid's skin at which another mesh may join it, stretched.
    pub outline: Vec<[DVec3; 2]>,
    /// What shows in an open mesh as a whole, which it takes along when it is joined.
    pub rounding: Rounding,
    /// The sum of each triangle's area times the outer product of its normal with itself.
    facing: OnceLock<DMat3>,
}

/// The pieces that a mesh was joined from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pieces<'a> {
    /// The first triangle of each piece but the first.
    pub starts: &'a [u32],
    /// What is known of each beforehand.
    pub roundings: &'a [Rounding],
}

impl Pieces<'_> {
    const ONE: Self = Self { starts: &[], roundings: &[Rounding { anywhere: 0.0, sloped: 0.0 }] };
}

impl Prepared {
    /// About the most bytes that preparing one triangle takes for a while.
    pub const PEAK_BYTES: f64 = 320.0;
    /// About the bytes that one triangle takes once it is prepared.
    pub const KEPT_BYTES: f64 = 120.0;

    pub fn new(mesh: &Mesh, stretch: Option<DMat3>, skin: Skin, lengths: &Lengths, task: &Task) -> Result<Self> {
        let rounding = lengths.rounding.or(mesh.is_exact().then_some(0.0));
        Self::build(mesh, stretch, skin, true, Pieces::ONE, &Lengths { rounding, ..*lengths }, task)
    }

    /// From a curved primitive's facets. Its body keeps the axes that its equations are written in.
    pub fn of_primitive(mesh: &Mesh, stretch: Option<DMat3>, lengths: &Lengths, task: &Task) -> Result<Self> {
        Self::build(mesh, stretch, Skin::Solid, false, Pieces::ONE, &Lengths { rounding: Some(0.0), ..*lengths }, task)
    }

    /// From the pieces of solids' skins in one mesh. No facet has triangles of two pieces.
    pub fn of_pieces(mesh: &Mesh, pieces: Pieces, lengths: &Lengths, task: &Task) -> Result<Self> {
        Self::build(mesh, None, Skin::Solid, true, pieces, lengths, task)
    }

    fn build(
        mesh: &Mesh,
        stretch: Option<DMat3>,
        skin: Skin,
        may_turn: bool,
        pieces: Pieces,
        lengths: &Lengths,
        task: &Task,
    ) -> Result<Self> {
        let mut findings = vec![Findings::default(); pieces.roundings.len()];
        let areas = areas(mesh, stretch.as_ref(), &mut findings[0], task)?;
        let mut whole = repair::weld(mesh, pieces.starts, &mut findings[0], task)?;
        if let Some(stretch) = stretch {
            let stretched = task.collect(whole.vertices.iter().map(|&vertex| stretch * vertex))?;
            whole.given = std::mem::replace(&mut whole.vertices, stretched);
        }
        whole.pair(task)?;
        let Mended { mut outline, flush, rounding } =
            repair::mend(&mut whole, stretch.as_ref(), pieces.roundings, lengths, &mut findings, task)?;
        outline.retain(|_| skin == Skin::Solid && may_turn && pieces.starts.is_empty());
        outline.shrink_to_fit();
        let shells = repair::shells(whole, skin == Skin::Solid, flush, &mut findings, task)?;
        let (findings, roundings) = (Mutex::new(findings), pieces.roundings);
        let given = Given { areas: &areas, faces: mesh.face_table(), may_turn, curve_angle: lengths.curve_angle };
        let builder = Builder { skin, given, stretch: stretch.as_ref(), lengths, roundings, findings, task };
        let (bodies, findings) = (builder.bodies(shells)?, builder.findings.into_inner());
        let gross =
            (0..).zip(&areas).map(|(index, area)| area * given.faces.scale(index)).sum::<f64>() * skin.sides() + 0.0;
        Ok(Self {
            mesh: mesh.clone(),
            stretch,
            skin,
            bodies,
            gross,
            findings,
            outline,
            rounding,
            facing: OnceLock::new(),
        })
    }

    /// A triangle as the host gave it, stretched.
    pub fn triangle(&self, index: usize) -> [DVec3; 3] {
        self.mesh.corners(index).map(|corner| self.stretch.map_or(corner, |stretch| stretch * corner))
    }

    /// The true area that one side of that triangle stands for.
    pub fn triangle_area(&self, index: usize) -> f64 {
        vector_area(self.triangle(index)).length() * self.mesh.face_table().scale(index as u32)
    }

    /// The gross area under a matrix that is nearly a rotation. To first order each triangle grows by the strain in its
    /// own plane, so no instance has to go through the triangles.
    pub fn gross_under(&self, matrix: &DMat3) -> f64 {
        let strain = (matrix.transpose() * *matrix - DMat3::IDENTITY) * 0.5;
        if strain.abs_diff_eq(DMat3::ZERO, ROUND_OFF) {
            return self.gross;
        }
        let facing = self.facing.get_or_init(|| {
            let area = |index: usize| vector_area(self.triangle(index)) * self.mesh.face_table().scale(index as u32);
            let areas = (0..self.mesh.triangles().len()).map(area);
            let outer = |(area, n): (DVec3, DVec3)| DMat3::from_cols(area * n.x, area * n.y, area * n.z);
            areas.map(|area| (area, area.normalize_or_zero())).map(outer).sum::<DMat3>() * self.skin.sides()
        });
        let trace = |matrix: DMat3| matrix.diagonal().element_sum();
        self.gross * (1.0 + trace(strain)) - trace(strain * *facing)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.findings[..])
            + size_of_val(&self.outline[..])
            + self.bodies.iter().map(Body::bytes).sum::<usize>()
    }
}

fn areas(mesh: &Mesh, stretch: Option<&DMat3>, findings: &mut Findings, task: &Task) -> Result<Vec<f64>> {
    let mut areas = Vec::with_capacity(mesh.triangles().len());
    for triangle in 0..mesh.triangles().len() {
        task.check_at(triangle)?;
        let [a, b, c] = mesh.corners(triangle);
        let (u, v) = stretch.map_or((b - a, c - a), |stretch| (*stretch * (b - a), *stretch * (c - a)));
        let area = u.cross(v).length() * 0.5;
        findings.flat_triangles += u32::from(area <= ROUND_OFF * (u.length_squared() + v.length_squared()));
        areas.push(area);
    }
    Ok(areas)
}
