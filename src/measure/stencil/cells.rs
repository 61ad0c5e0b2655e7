//! Cutting a stencil's polygon along its marks. Each half of a cut is handed only the marks that reach it.

use glam::{BVec2, DVec2};

use super::{Mark, Stencil, is_long};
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
    spare: Vec<DVec2>,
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

    /// What is left of a mark inside a line, and outside it.
    #[inline(always)]
    fn split(&self, mark: Mark, line: &Line) -> [Option<Mark>; 2] {
        let (least, most) = match mark {
            Mark::Edge(ends, probe) => {
                let long_enough = |[a, b]: &[DVec2; 2]| a.distance_squared(*b) > self.noise * self.noise;
                let part = |line: Line| {
                    line.clip_segment(ends, self.noise).filter(long_enough).map(|ends| Mark::Edge(ends, probe))
                };
                return [part(*line), part(line.flipped())];
            }
            Mark::Shadow(index) => line.values_at(&self.points[self.shadows[index].corners.clone()]),
            Mark::Probe(index) => line.values(&self.probes[index].rect),
        };
        let slack = line.slack(self.noise);
        [(least < -slack).then_some(mark), (most > slack).then_some(mark)]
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
        if let Some(line) = (self.stack.hand.len() > CROWDED).then(|| self.halving_line()).flatten() {
            self.divide(&line, None);
        } else if let Some(Mark::Shadow(index)) = self.take_shadow() {
            return self.subtract(index, report);
        } else if let Some(Mark::Edge([a, b], probe)) = self.take(|mark| matches!(mark, Mark::Edge(..))) {
            let probe = probe.filter(|&index| is_long([a, b], self.stencil.noise) && self.stencil.probes[index].sided);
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
        let bounds = Rect::around(self.stack.cell.iter().copied());
        let rects = || self.stack.hand.iter().map(|mark| self.stencil.rect_of(mark));
        let mean = rects().map(|rect| rect.centre().max(bounds.min).min(bounds.max)).sum::<DVec2>() / count as f64;
        let tally = |side: fn(&Rect, DVec2) -> BVec2| rects().map(|rect| DVec2::from(side(&rect, mean))).sum::<DVec2>();
        let fuller = tally(|rect, mean| rect.min.cmple(mean)).max(tally(|rect, mean| rect.max.cmpge(mean)));
        let axis = fuller.min_position();
        (fuller[axis] <= 0.85 * count as f64).then(|| Line { gradient: DVec2::AXES[axis], constant: -mean[axis] })
    }

    /// Parts the cell in hand along a line or, if that misses it, drops the marks on the line's far side.
    fn divide(&mut self, line: &Line, probe: Option<usize>) -> Side {
        let (stencil, side) = (self.stencil, line.side(&self.stack.cell, self.stencil.noise));
        if side == Side::Both {
            self.part(line, probe);
        } else {
            let kept = usize::from(side == Side::Outside);
            self.stack.hand.retain_mut(|mark| stencil.split(*mark, line)[kept].map(|rest| *mark = rest).is_some());
        }
        side
    }

    /// Keeps the inside of a line in hand and leaves the outside for later, each with the marks that reach it.
    /// If the line runs along an edge of a probe's body, and the outside has no other, it is clear of that body.
    fn part(&mut self, line: &Line, probe: Option<usize>) {
        let (stencil, stack) = (self.stencil, &mut *self.stack);
        let starts = (stack.corners.len(), stack.marks.len());
        stack.hand.retain_mut(|mark| {
            let [inside, outside] = stencil.split(*mark, line);
            stack.marks.extend(outside);
            inside.map(|rest| *mark = rest).is_some()
        });
        if let Some(probe) = probe.filter(|&probe| !has_edge(&stack.marks[starts.1..], probe)) {
            stack.marks.extract_if(starts.1.., |mark| matches!(*mark, Mark::Probe(index) if index == probe)).count();
        }
        stack.spare.clear();
        if self.wanted == Wanted::All || stack.marks.len() > starts.1 {
            line.split(&stack.cell, &mut stack.spare, &mut stack.corners);
            stack.starts.push(starts);
        } else {
            line.clip(&stack.cell, &mut stack.spare);
        }
        std::mem::swap(&mut stack.cell, &mut stack.spare);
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
                self.part(line, None);
            }
        }
        report(&self.stack.cell, true);
        true
    }
}

fn has_edge(marks: &[Mark], probe: usize) -> bool {
    marks.iter().any(|mark| matches!(*mark, Mark::Edge(_, Some(index)) if index == probe))
}
