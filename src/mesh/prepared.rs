//! A mesh made ready to be measured, whatever its placement.

use std::sync::OnceLock;

use glam::{DMat3, DVec3};
use parking_lot::Mutex;

use super::repair::{self, Pairing, Shell};
use super::{Body, Findings, Form, Lengths, Mesh, Precision, cavities};
use crate::error::Result;
use crate::geometry::vector_area;
use crate::margins::ROUND_OFF;
use crate::work::Job;

/// Whether an object's triangles bound a solid or stand for a plate of no thickness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Skin {
    /// The triangles bound a solid, and holes in them are patched. A flat open piece is a one-sided sheet.
    #[default]
    Solid,
    /// A sheet whose front is painted. It has no inside, so it buries nothing.
    OneSided,
    /// A sheet that is painted on both sides, which doubles its gross area.
    TwoSided,
}

#[derive(Debug)]
pub(crate) struct Prepared {
    pub mesh: Mesh,
    /// The part of a placement that is not rigid, already applied to the bodies.
    pub stretch: Option<DMat3>,
    pub skin: Skin,
    /// In the order of their first triangles, which is also their rank.
    pub bodies: Vec<Body>,
    /// The area of the triangles as given, on every side that is painted.
    pub gross: f64,
    pub findings: Findings,
    /// The sum of each triangle's area times the outer product of its normal with itself.
    facing: OnceLock<DMat3>,
}

/// A shell on its way to becoming a body.
struct Piece {
    body: Body,
    /// As given, so negative if it faced inward; zero for a sheet.
    volume: f64,
    /// Facing outward. It is kept where it may be needed again: for a sheet's back, or a cavity.
    shell: Option<Shell>,
}

impl Prepared {
    /// About the most bytes that preparing one triangle takes for a while.
    pub const PEAK_BYTES: f64 = 320.0;
    /// About the bytes that one triangle takes once it is prepared.
    pub const KEPT_BYTES: f64 = 120.0;

    pub fn new(mesh: &Mesh, stretch: Option<DMat3>, skin: Skin, lengths: &Lengths, job: &Job) -> Result<Self> {
        Self::build(mesh, stretch, skin, true, lengths, job)
    }

    /// From a curved primitive's facets. Its body keeps the axes that its equations are written in.
    pub fn of_primitive(mesh: &Mesh, stretch: Option<DMat3>, lengths: &Lengths, job: &Job) -> Result<Self> {
        Self::build(mesh, stretch, Skin::Solid, false, lengths, job)
    }

    fn build(
        mesh: &Mesh,
        stretch: Option<DMat3>,
        skin: Skin,
        may_turn: bool,
        lengths: &Lengths,
        job: &Job,
    ) -> Result<Self> {
        let mut findings = Findings::default();
        let areas = areas(mesh, stretch.as_ref(), &mut findings, job)?;
        let repair::Shells { shells, precision } = repair::shells(mesh, stretch.as_ref(), lengths, &mut findings, job)?;
        findings.shells = shells.len() as u32;
        let builder = Builder { skin, may_turn, areas: &areas, precision, findings: Mutex::new(findings), job };
        let bodies = builder.bodies(shells)?;
        let findings = builder.findings.into_inner();
        let gross = areas.iter().sum::<f64>() * skin.sides();
        Ok(Self { mesh: mesh.clone(), stretch, skin, bodies, gross: gross + 0.0, findings, facing: OnceLock::new() })
    }

    /// A triangle as the host gave it, stretched.
    pub fn triangle(&self, index: usize) -> [DVec3; 3] {
        self.mesh.corners(index).map(|corner| self.stretch.map_or(corner, |stretch| stretch * corner))
    }

    /// The gross area under a matrix that is nearly a rotation. To first order each triangle grows by the strain in its
    /// own plane, so no instance has to go through the triangles.
    pub fn gross_under(&self, matrix: &DMat3) -> f64 {
        let strain = (matrix.transpose() * *matrix - DMat3::IDENTITY) * 0.5;
        if strain.abs_diff_eq(DMat3::ZERO, ROUND_OFF) {
            return self.gross;
        }
        let facing = self.facing.get_or_init(|| {
            let areas = (0..self.mesh.triangles().len()).map(|index| vector_area(self.triangle(index)));
            let outer = |(area, n): (DVec3, DVec3)| DMat3::from_cols(area * n.x, area * n.y, area * n.z);
            areas.map(|area| (area, area.normalize_or_zero())).map(outer).sum::<DMat3>() * self.skin.sides()
        });
        let trace = |matrix: DMat3| matrix.diagonal().element_sum();
        self.gross * (1.0 + trace(strain)) - trace(strain * *facing)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.bodies.iter().map(Body::bytes).sum::<usize>()
    }
}

impl Skin {
    /// How many sides of each triangle are painted.
    pub(crate) fn sides(self) -> f64 {
        if self == Self::TwoSided { 2.0 } else { 1.0 }
    }
}

fn areas(mesh: &Mesh, stretch: Option<&DMat3>, findings: &mut Findings, job: &Job) -> Result<Vec<f64>> {
    let mut areas = Vec::with_capacity(mesh.triangles().len());
    for triangle in 0..mesh.triangles().len() {
        job.check_at(triangle)?;
        let [a, b, c] = mesh.corners(triangle);
        let (u, v) = stretch.map_or((b - a, c - a), |stretch| (*stretch * (b - a), *stretch * (c - a)));
        let area = u.cross(v).length() * 0.5;
        findings.flat_triangles += u32::from(area <= ROUND_OFF * (u.length_squared() + v.length_squared()));
        areas.push(area);
    }
    Ok(areas)
}

struct Builder<'a> {
    skin: Skin,
    may_turn: bool,
    areas: &'a [f64],
    precision: Precision,
    findings: Mutex<Findings>,
    job: &'a Job<'a>,
}

impl Builder<'_> {
    fn bodies(&self, shells: Vec<Shell>) -> Result<Vec<Body>> {
        let several = shells.len() > 1;
        let mut pieces = self.job.map_owned(shells, |shell| self.piece(shell, several))?;
        if several && pieces.iter().any(|piece| piece.volume < 0.0) {
            pieces = self.hollowed(pieces)?;
        }
        let mut bodies = Vec::with_capacity(pieces.len());
        for Piece { body, volume, shell } in pieces.into_iter().filter(|piece| !piece.body.facets.is_empty()) {
            self.findings.lock().inside_out_shells += u32::from(volume < 0.0);
            let back = shell.filter(|_| body.form == Form::Sheet);
            bodies.push(body);
            if let Some(mut back) = back {
                self.findings.lock().sheets += 1;
                back.reverse(self.job)?;
                bodies.push(self.sheet(&back, self.skin == Skin::TwoSided)?);
            }
        }
        Ok(bodies)
    }

    fn piece(&self, mut shell: Shell, keep: bool) -> Result<Piece> {
        let open = !shell.border.is_empty();
        if self.skin != Skin::Solid || (open && shell.is_flat(self.precision.flush)) {
            return Ok(Piece { body: self.sheet(&shell, true)?, volume: 0.0, shell: Some(shell) });
        }
        if open {
            let holes = shell.close_holes(self.job)?;
            let mut findings = self.findings.lock();
            findings.patched_holes += holes.patched;
            findings.ragged_holes += holes.ragged;
        }
        let volume = shell.volume();
        if volume < 0.0 {
            shell.reverse(self.job)?;
        }
        Ok(Piece { body: self.solid(&shell, open)?, volume, shell: keep.then_some(shell) })
    }

    /// Makes each cavity a part of the body around it.
    fn hollowed(&self, mut pieces: Vec<Piece>) -> Result<Vec<Piece>> {
        let measured: Vec<_> = pieces.iter().map(|piece| (&piece.body, piece.volume)).collect();
        let hosts = cavities::hosts(&measured, self.precision.reach, self.job)?;
        let mut hollow = vec![false; pieces.len()];
        for (inner, &outer) in hosts.iter().enumerate() {
            let Some(outer) = outer else { continue };
            let mut wall = pieces[inner].shell.take().unwrap_or_default();
            wall.reverse(self.job)?;
            pieces[outer].shell.get_or_insert_default().append(&wall);
            hollow[outer] = true;
            self.findings.lock().cavities += 1;
        }
        let solids = pieces.into_iter().zip(hollow).zip(hosts).filter(|(_, host)| host.is_none());
        self.job.map_owned(solids.map(|(solid, _)| solid).collect(), |(mut piece, hollow)| {
            if let Some(shell) = piece.shell.as_mut().filter(|_| hollow) {
                shell.pair(Pairing::Strict, self.job)?;
                piece.body = self.solid(shell, piece.body.open)?;
            }
            Ok(piece)
        })
    }

    fn solid(&self, shell: &Shell, open: bool) -> Result<Body> {
        let mut body = Body::new(shell, false, self.may_turn, self.areas, &self.precision, self.job)?;
        body.open = open;
        Ok(body)
    }

    fn sheet(&self, shell: &Shell, painted: bool) -> Result<Body> {
        let mut body = Body::new(shell, true, self.may_turn, self.areas, &self.precision, self.job)?;
        body.painted = painted;
        Ok(body)
    }
}
