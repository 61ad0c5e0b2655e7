//! A curve as a chain of smooth pieces, and its chords.
//!
//! A place on a curve is a number whose whole part counts the pieces before it.

use std::f64::consts::TAU;

use glam::DVec3;

use super::piece::{Basis, Fineness, Piece};
use super::source::{Source, across};
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::{CLOSED_CURVE, SAME, WHOLE_CURVE};

/// An end of a chord, with the curve's directions before and after it.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub point: DVec3,
    pub arriving: DVec3,
    pub leaving: DVec3,
}

/// It has at least one piece.
#[derive(Clone)]
pub(super) struct Curve {
    pub pieces: Vec<Piece>,
    /// The file's parameter at its start.
    pub start: f64,
}

impl Curve {
    pub fn of(pieces: Vec<Piece>) -> Option<Self> {
        (!pieces.is_empty()).then_some(Self { pieces, start: 0.0 })
    }

    pub fn single(piece: Piece) -> Self {
        Self { pieces: vec![piece], start: 0.0 }
    }

    /// A polygon whose corners are rounded, each by its own radius. Radii that do not fit are made smaller.
    pub fn rounded(corners: &[(DVec3, f64)], closed: bool) -> Option<Self> {
        let count = corners.len();
        let at = |index: usize| corners[index % count].0;
        let sides = |index: usize| [at(index + count - 1), at(index + 1)].map(|to| to - at(index));
        let angle = |index: usize| TAU / 2.0 - sides(index)[0].angle_between(sides(index)[1]);
        let wanted = |index: usize| {
            let is_bend =
                (closed || (1..count - 1).contains(&index)) && (1e-6..TAU / 2.0 - 1e-6).contains(&angle(index));
            if is_bend { corners[index].1.max(0.0) * (angle(index) / 2.0).tan() } else { 0.0 }
        };
        let wanted: Vec<f64> = (0..count).map(wanted).collect();
        let (mut pieces, mut ends) = (Vec::new(), None::<[DVec3; 2]>);
        for index in 0..count {
            let [back, on] = sides(index);
            let room = |side: DVec3, other: usize| side.length() / (wanted[index] + wanted[other % count]);
            let setback = wanted[index] * room(back, index + count - 1).min(room(on, index + 1)).min(1.0);
            let [back, on] = [back, on].map(DVec3::normalize_or_zero);
            let (start, end) = (at(index) + back * setback, at(index) + on * setback);
            pieces.extend(ends.map(|[_, last]| Piece::line(last, start)));
            if let Some(inward) = across(on, back).filter(|_| setback > 0.0) {
                let radius = setback / (angle(index) / 2.0).tan();
                pieces.push(Piece::arc(start + inward * radius, -inward * radius, -back * radius, angle(index)));
            }
            ends = Some([ends.map_or(start, |[first, _]| first), end]);
        }
        pieces.extend(ends.filter(|_| closed).map(|[first, last]| Piece::line(last, first)));
        Self::of(pieces)
    }

    /// The place of its end.
    pub fn end(&self) -> f64 {
        self.pieces.len() as f64
    }

    pub fn at(&self, place: f64) -> DVec3 {
        let index = (place as usize).min(self.pieces.len() - 1);
        self.pieces[index].at(place - index as f64)
    }

    pub fn length(&self) -> f64 {
        self.pieces.iter().map(Piece::length).sum()
    }

    pub fn is_closed(&self) -> bool {
        self.at(0.0).distance(self.at(self.end())) < CLOSED_CURVE * self.length()
    }

    /// Whether it is one line or conic, which goes on past its ends.
    pub fn is_endless(&self) -> bool {
        matches!(&self.pieces[..], [Piece { basis: Basis::Line { .. } | Basis::Conic { .. }, .. }])
    }

    pub fn reversed(&self) -> Self {
        Self { pieces: self.pieces.iter().rev().map(|piece| piece.part(1.0, 0.0)).collect(), start: 0.0 }
    }

    /// The place of a value of the file's parameter.
    pub fn place(&self, parameter: f64) -> f64 {
        let mut left = parameter - self.start;
        for (index, piece) in self.pieces.iter().enumerate() {
            if left <= piece.span || index + 1 == self.pieces.len() {
                return self.within(left / piece.span) + index as f64;
            }
            left -= piece.span;
        }
        0.0
    }

    /// The place that is nearest to a point.
    pub fn nearest(&self, point: DVec3) -> f64 {
        let each = self.pieces.iter().enumerate().map(|(index, piece)| {
            let share = self.within(piece.nearest(point));
            (piece.at(share).distance(point), index as f64 + share)
        });
        each.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, place)| place)
    }

    fn within(&self, share: f64) -> f64 {
        match share {
            _ if !share.is_finite() => 0.0,
            _ if self.is_endless() => share,
            _ => share.clamp(0.0, 1.0),
        }
    }

    /// The part from one place to another. On a closed curve it runs `forward` or back, and all round if they are one.
    pub fn between(&self, from: f64, to: f64, forward: bool) -> Self {
        let (end, closed) = (self.end(), self.is_closed());
        if if closed { !forward } else { to < from } {
            return self.between(to, from, true).reversed();
        }
        // A whole turn in degrees is seldom exact, since files round the size of the degree.
        let is_whole = ((to - from).abs() - end).abs() < WHOLE_CURVE || (to - from).rem_euclid(end) < 1e-9;
        let to = match closed {
            true if is_whole => from + end,
            true => from + (to - from).rem_euclid(end),
            false => to,
        };
        if self.is_endless() {
            return Self::single(self.pieces[0].part(from, to));
        }
        let part = |index: usize| {
            let [from, to] = [from, to].map(|place| (place - index as f64).clamp(0.0, 1.0));
            self.pieces[index % self.pieces.len()].part(from, to)
        };
        Self { pieces: (from as usize..(to.ceil() as usize).max(from as usize + 1)).map(part).collect(), start: 0.0 }
    }

    /// The ends of its chords. There are none if it has no length.
    pub fn nodes(&self, fineness: &Fineness, source: &Source) -> Built<Vec<Node>> {
        let mut nodes: Vec<Node> = Vec::new();
        for piece in self.pieces.iter().filter(|piece| piece.length() > source.millimetres(SAME)) {
            let chords = piece.chords(fineness);
            source.spend(chords)?;
            let node = |step: usize| {
                let share = step as f64 / chords as f64;
                let tangent = piece.tangent(share);
                Node { point: piece.at(share), arriving: tangent, leaving: tangent }
            };
            match nodes.last_mut() {
                Some(last) => last.leaving = node(0).leaving,
                None => nodes.push(node(0)),
            }
            nodes.extend((1..=chords).map(node));
        }
        Ok(nodes)
    }

    pub fn points(&self, fineness: &Fineness, source: &Source) -> Built<Vec<DVec3>> {
        Ok(self.nodes(fineness, source)?.iter().map(|node| node.point).collect())
    }
}
