//! Cutting a stencil's polygon along its marks. Each half of a cut is handed only the marks that reach it.

use glam::{BVec2, DVec2};

use super::{Mark, Stencil};
use crate::error::Result;
use crate::geometry::polygon::{self, Clipper, Line, Rect, Side};
use crate::work::Job;

/// A cell with more marks than this is first halved across an axis, which keeps a crowded deck near-linear.
const CROWDED: usize = 12;

/// Which cells a cut has to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::measure) enum Wanted {
    Covered,
    All,
}

/// The cells that wait to be cut, each with its marks.
#[derive(Debug, Default)]
pub(super) struct Stack {
    /// Where each cell's corners and marks start.
    starts: Vec<(usize, usize)>,
    corners: Vec<DVec2>,
    marks: Vec<Mark>,
    /// The cell in hand, and its marks.
    cell: Vec<DVec2>,
    hand: Vec<Mark>,
    clipper: Clipper,
}

impl Stencil<'_> {
    /// The share of the polygon that is covered.
    pub fn covered_share(&mut self, job: &Job) -> Result<f64> {
        if self.covered || self.marks.is_empty() {
            return Ok(f64::from(self.covered));
        }
        let mut area = 0.0;
        self.cut(Wanted::Covered, job, |cell, _| area += polygon::area(cell))?;
        let whole = polygon::area(&self.outline);
        Ok(if whole > 0.0 { (area / whole).clamp(0.0, 1.0) } else { 0.0 })
    }

    /// Reports convex cells that do not overlap, and whether each is covered.
    pub fn cut(&mut self, wanted: Wanted, job: &Job, mut report: impl FnMut(&[DVec2], bool)) -> Result<()> {
        let mut report = |cell: &[DVec2], covered| {
            if covered || wanted == Wanted::All {
                report(cell, covered);
            }
        };
        match self.marks[..] {
            _ if self.covered => report(&self.outline, true),
            [Mark::Shadow(only)] if wanted == Wanted::Covered => {
                report(&self.points[self.shadows[only].corners.clone()], true)
            }
            _ => {
                let mut stack = std::mem::take(&mut self.stack);
                let outcome = Cutter { stencil: self, stack: &mut stack, wanted }.run(job, &mut report);
                self.stack = stack;
                outcome?;
            }
        }
        Ok(())
    }

    fn rect_of(&self, mark: &Mark) -> Rect {
        match *mark {
            Mark::Shadow(index) => self.shadows[index].rect,
            Mark::Edge(ends, _) => Rect::around(ends),
            Mark::Probe(index) => self.probes[index].rect,
        }
    }

    /// What is left of a mark inside a line.
    fn inside(&self, mark: Mark, line: &Line) -> Option<Mark> {
        if let Mark::Edge(ends, probe) = mark {
            let long_enough = |[a, b]: &[DVec2; 2]| a.distance_squared(*b) > self.noise * self.noise;
            return line.clip_segment(ends, self.noise).filter(long_enough).map(|ends| Mark::Edge(ends, probe));
        }
        let side = match (line.side_of_rect(&self.rect_of(&mark), self.noise), mark) {
            (Side::Both, Mark::Shadow(index)) => {
                line.side(&self.points[self.shadows[index].corners.clone()], self.noise)
            }
            (side, _) => side,
        };
        (side != Side::Outside).then_some(mark)
    }
}

struct Cutter<'a> {
    stencil: &'a Stencil<'a>,
    stack: &'a mut Stack,
    wanted: Wanted,
}

impl Cutter<'_> {
    fn run(mut self, job: &Job, report: &mut impl FnMut(&[DVec2], bool)) -> Result<()> {
        self.stack.starts.clear();
        self.stack.starts.push((0, 0));
        self.stack.corners.clone_from(&self.stencil.outline);
        self.stack.marks.clone_from(&self.stencil.marks);
        while let Some((corners, marks)) = self.stack.starts.pop() {
            self.stack.cell.clear();
            self.stack.cell.extend(self.stack.corners.drain(corners..));
            self.stack.hand.clear();
            self.stack.hand.extend(self.stack.marks.drain(marks..));
            while !self.step(report) {
                job.check()?;
            }
        }
        Ok(())
    }

    /// Cuts something off the cell in hand, or finishes it and says so.
    fn step(&mut self, report: &mut impl FnMut(&[DVec2], bool)) -> bool {
        if let Some(line) = self.halving_line() {
            self.divide(&line, None);
        } else if let Some(Mark::Shadow(index)) = self.take_shadow() {
            return self.subtract(index, report);
        } else if let Some(Mark::Edge([a, b], probe)) = self.take(|mark| matches!(mark, Mark::Edge(..))) {
            let is_long = a.distance_squared(b) > (100.0 * self.stencil.noise).powi(2);
            let probe = probe.filter(|&index| is_long && self.stencil.probes[index].sided);
            if self.divide(&Line::through(a, b), probe) == Side::Both
                && probe.is_some_and(|probe| !has_edge(&self.stack.hand, probe))
            {
                report(&self.stack.cell, true);
                return true;
            }
        } else {
            let centre = polygon::centre(&self.stack.cell);
            let covers = |mark: &Mark| {
                let Mark::Probe(index) = *mark else { return false };
                let probe = &self.stencil.probes[index];
                probe.body.contains(probe.frame.lift(centre, probe.height))
            };
            report(&self.stack.cell, self.stack.hand.iter().any(covers));
            return true;
        }
        false
    }

    /// Of a few shadows the largest, which may hold the others; of many, one that divides them.
    fn take_shadow(&mut self) -> Option<Mark> {
        if self.stack.hand.len() > CROWDED {
            return self.take(|mark| matches!(mark, Mark::Shadow(_)));
        }
        let size = |mark: &Mark| match *mark {
            Mark::Shadow(index) => {
                Some((self.stencil.shadows[index].rect.max - self.stencil.shadows[index].rect.min).element_product())
            }
            _ => None,
        };
        let sizes = self.stack.hand.iter().enumerate().filter_map(|(position, mark)| Some((position, size(mark)?)));
        sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(position, _)| self.stack.hand.remove(position))
    }

    /// Takes a mark of some kind from the hand. Neighbours in the list are near each other, so one from the middle
    /// divides the rest evenly.
    fn take(&mut self, kind: impl Fn(&Mark) -> bool) -> Option<Mark> {
        let hand = &mut self.stack.hand;
        let middle = hand.len() / 2;
        (middle..hand.len())
            .chain(0..middle)
            .find(|&position| kind(&hand[position]))
            .map(|position| hand.remove(position))
    }

    /// A line across an axis that leaves well under all of many marks on either side.
    fn halving_line(&self) -> Option<Line> {
        let count = self.stack.hand.len();
        if count <= CROWDED {
            return None;
        }
        let bounds = Rect::around(self.stack.cell.iter().copied());
        let rects = || self.stack.hand.iter().map(|mark| self.stencil.rect_of(mark));
        let mean = rects().map(|rect| rect.centre().max(bounds.min).min(bounds.max)).sum::<DVec2>() / count as f64;
        let tally = |side: fn(&Rect, DVec2) -> BVec2| rects().map(|rect| DVec2::from(side(&rect, mean))).sum::<DVec2>();
        let fuller = tally(|rect, mean| rect.min.cmple(mean)).max(tally(|rect, mean| rect.max.cmpge(mean)));
        let axis = fuller.min_position();
        (fuller[axis] <= 0.85 * count as f64).then(|| Line { gradient: DVec2::AXES[axis], constant: -mean[axis] })
    }

    /// Keeps the inside of a line in hand and leaves the outside for later, each with the marks that reach it.
    /// If the line runs along an edge of a probe's body, and the outside has no other, it is clear of that body.
    fn divide(&mut self, line: &Line, probe: Option<usize>) -> Side {
        let (stencil, stack) = (self.stencil, &mut *self.stack);
        let side = line.side(&stack.cell, stencil.noise);
        let (outside, inside) = (line.flipped(), if side == Side::Outside { line.flipped() } else { *line });
        if side == Side::Both {
            let starts = (stack.corners.len(), stack.marks.len());
            stack.marks.extend(stack.hand.iter().filter_map(|&mark| stencil.inside(mark, &outside)));
            if let Some(probe) = probe.filter(|&probe| !has_edge(&stack.marks[starts.1..], probe)) {
                stack
                    .marks
                    .extract_if(starts.1.., |mark| matches!(*mark, Mark::Probe(index) if index == probe))
                    .count();
            }
            if self.wanted == Wanted::All || stack.marks.len() > starts.1 {
                outside.clip(&stack.cell, &mut stack.corners);
                stack.starts.push(starts);
            }
            let end = stack.corners.len();
            inside.clip(&stack.cell, &mut stack.corners);
            stack.cell.clear();
            stack.cell.extend(stack.corners.drain(end..));
        }
        stack.hand.retain_mut(|mark| stencil.inside(*mark, &inside).map(|rest| *mark = rest).is_some());
        side
    }

    /// Takes a shadow out of the cell in hand, and says whether that finishes it.
    fn subtract(&mut self, index: usize, report: &mut impl FnMut(&[DVec2], bool)) -> bool {
        let (stencil, shadow) = (self.stencil, &self.stencil.shadows[index]);
        let lines = &stencil.lines[shadow.lines.clone()];
        let Stack { cell, clipper, .. } = &mut *self.stack;
        if *cell == stencil.outline {
            clipper.start(&stencil.points[shadow.corners.clone()]);
        } else {
            clipper.start(cell);
            if lines.iter().any(|line| clipper.cut(line, stencil.noise) == Side::Outside) {
                return false;
            }
        }
        let alone = || !self.stack.hand.iter().any(|mark| stencil.rect_of(mark).overlaps(&shadow.rect, stencil.noise));
        if self.wanted == Wanted::Covered && alone() {
            // No other mark can count this area again, so the cell need not be cut around it.
            report(self.stack.clipper.corners(), true);
            return false;
        }
        for line in lines {
            if line.side(&self.stack.cell, stencil.noise) == Side::Both {
                self.divide(line, None);
            }
        }
        report(&self.stack.cell, true);
        true
    }
}

fn has_edge(marks: &[Mark], probe: usize) -> bool {
    marks.iter().any(|mark| matches!(*mark, Mark::Edge(_, Some(index)) if index == probe))
}
