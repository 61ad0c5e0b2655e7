//! From repaired shells to bodies: sheets get their backs, solids their patches, and cavities their hosts.

use glam::DMat3;
use parking_lot::Mutex;

use super::body::Given;
use super::cavities::{self, Nesting};
use super::repair::{Shell, Verdict};
use super::{Body, Findings, Form, Lengths, Origin, Precision, Rounding, Skin};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::work::Task;

/// All that the bodies of one mesh are built with.
pub(super) struct Builder<'a> {
    pub skin: Skin,
    pub given: Given<'a>,
    pub stretch: Option<&'a DMat3>,
    pub lengths: &'a Lengths,
    /// What is known beforehand of each piece.
    pub roundings: &'a [Rounding],
    /// Of each piece.
    pub findings: Mutex<Vec<Findings>>,
    pub task: &'a Task<'a>,
}

/// A shell on its way to becoming a body.
struct Draft {
    body: Body,
    /// As given, so negative if it faced inward; zero for a sheet.
    volume: f64,
    /// As given, without patches of holes. It is empty unless it may be needed again: for a sheet's back, or a cavity.
    shell: Shell,
    /// The piece at each hole that was closed, and whether the hole is ragged.
    holes: Vec<(u32, bool)>,
}

impl Builder<'_> {
    pub fn bodies(&self, mut shells: Vec<Shell>) -> Result<Vec<Body>> {
        shells.retain(|shell| shell.verdict != Verdict::Repeat || self.leave_out(shell));
        shells.iter().for_each(|shell| self.note(shell, |found| found.shells += 1));
        let several = shells.len() > 1;
        let mut drafts = self.task.map_owned(shells, |shell| self.draft(shell, several))?;
        if several && drafts.iter().any(|draft| draft.volume < 0.0) {
            drafts = self.hollowed(drafts)?;
        }
        let mut bodies = Vec::with_capacity(drafts.len());
        for Draft { mut body, volume, mut shell, holes } in drafts {
            if body.facets.is_empty() {
                continue;
            }
            for (piece, ragged) in holes {
                let found = &mut self.findings.lock()[piece as usize];
                *if ragged { &mut found.ragged_holes } else { &mut found.patched_holes } += 1;
            }
            body.inside_out = volume < 0.0;
            let (is_sheet, precision) = (body.form == Form::Sheet, body.precision);
            bodies.push(body);
            match shell.verdict {
                Verdict::InnerWall => self.note(&shell, |found| found.inner_walls += 1),
                _ if is_sheet => self.note(&shell, |found| found.sheets += 1),
                _ if volume < 0.0 => self.note(&shell, |found| found.inside_out_shells += 1),
                _ => {}
            }
            if is_sheet && !has_front_and_back(&shell, shell.volume(), self.given.areas, &precision) {
                shell.reverse(self.task)?;
                let mut back = self.body(&shell, true, &precision)?;
                (back.is_back, back.painted) = (true, self.skin == Skin::TwoSided);
                bodies.push(back);
            }
        }
        Ok(bodies)
    }

    /// Counts something for each piece that has faces in a shell.
    fn note(&self, shell: &Shell, count: impl Fn(&mut Findings)) {
        let mut findings = self.findings.lock();
        match &mut findings[..] {
            [only] => count(only),
            findings => pieces(shell).into_iter().for_each(|piece| count(&mut findings[piece as usize])),
        }
    }

    /// Counts a shell's faces as repeated, and returns false.
    fn leave_out(&self, shell: &Shell) -> bool {
        let (mut findings, given) =
            (self.findings.lock(), shell.faces.iter().filter(|face| face.origin == Origin::Given));
        given.for_each(|face| findings[face.piece as usize].repeated_triangles += 1);
        false
    }

    fn precision(&self, shell: &Shell) -> Result<Precision> {
        let bounds = Aabb::around(shell.vertices.iter().copied());
        let mut rounding = Rounding::of(shell, &bounds, self.stretch, self.lengths, self.task)?;
        if self.roundings.len() > 1 {
            rounding = shell.faces.iter().map(|face| self.roundings[face.piece as usize]).fold(rounding, Rounding::max);
        }
        rounding.anywhere += shell.moved.iter().copied().fold(0.0, f64::max);
        Ok(Precision::new(self.lengths, &bounds).with_rounding(rounding))
    }

    fn draft(&self, shell: Shell, keep: bool) -> Result<Draft> {
        debug_assert!(shell.is_well_formed());
        let (precision, open) = (self.precision(&shell)?, !shell.border.is_empty());
        let volume = if open { 0.0 } else { shell.volume() };
        if self.skin != Skin::Solid
            || shell.verdict == Verdict::InnerWall
            || (open && shell.is_flat(precision.flush))
            || has_front_and_back(&shell, volume, self.given.areas, &precision)
        {
            return Ok(Draft { body: self.body(&shell, true, &precision)?, volume: 0.0, shell, holes: Vec::new() });
        }
        if !open && volume > 0.0 {
            let body = self.body(&shell, false, &precision)?;
            return Ok(Draft { body, volume, shell: if keep { shell } else { Shell::default() }, holes: Vec::new() });
        }
        self.solid(shell, &precision)
    }

    /// Closes a shell and turns it outward.
    fn solid(&self, shell: Shell, precision: &Precision) -> Result<Draft> {
        let (mut closed, open) = (shell.clone(), !shell.border.is_empty());
        let holes = if open { closed.close_holes(precision.flush, self.task)? } else { Vec::new() };
        let volume = closed.volume();
        if volume < 0.0 {
            closed.reverse(self.task)?;
        }
        let mut body = self.body(&closed, false, precision)?;
        body.open = open;
        Ok(Draft { body, volume, shell, holes })
    }

    /// Makes each cavity a part of the body around it, and leaves out what only repeats solids in reverse.
    fn hollowed(&self, mut drafts: Vec<Draft>) -> Result<Vec<Draft>> {
        let measured: Vec<_> = drafts.iter().map(|draft| (&draft.body, draft.volume)).collect();
        let nesting = cavities::nesting(&measured, self.task)?;
        let mut hollow: Vec<Option<Precision>> = vec![None; drafts.len()];
        for (inner, &place) in nesting.iter().enumerate() {
            let Nesting::CavityOf(outer) = place else { continue };
            let wall = std::mem::take(&mut drafts[inner].shell);
            self.note(&wall, |found| found.cavities += 1);
            drafts[outer].shell.append(&wall);
            hollow[outer] =
                Some(hollow[outer].unwrap_or(drafts[outer].body.precision).max(&drafts[inner].body.precision));
        }
        let is_kept = |((draft, _), place): &((Draft, _), Nesting)| match place {
            Nesting::CavityOf(_) => false,
            Nesting::Outermost if draft.volume < 0.0 && draft.shell.verdict == Verdict::Reverse => {
                self.note(&draft.shell, |found| found.shells -= 1);
                self.leave_out(&draft.shell)
            }
            _ => true,
        };
        let solids = drafts.into_iter().zip(hollow).zip(nesting).filter(is_kept).map(|(solid, _)| solid);
        self.task.map_owned(solids.collect(), |(draft, hollow)| match hollow {
            Some(precision) => self.solid(draft.shell, &precision),
            None => Ok(draft),
        })
    }

    fn body(&self, shell: &Shell, sheet: bool, precision: &Precision) -> Result<Body> {
        Body::new(shell, sheet, &self.given, precision, self.task)
    }
}

/// Whether a shell is closed around no volume, as a plate is that was given with both its front and its back.
fn has_front_and_back(shell: &Shell, volume: f64, areas: &[f64], precision: &Precision) -> bool {
    let area: f64 = shell.faces.iter().filter_map(|face| areas.get(face.source as usize)).sum();
    shell.border.is_empty() && volume.abs() <= area * precision.flatness
}

/// The pieces that a shell has faces of.
fn pieces(shell: &Shell) -> Vec<u32> {
    let mut pieces: Vec<u32> =
        shell.faces.iter().filter(|face| face.origin == Origin::Given).map(|face| face.piece).collect();
    pieces.dedup();
    pieces.sort_unstable();
    pieces.dedup();
    pieces
}
