//! Splitting the polygon along its occluders, depth first. Each half of a split keeps only the occluders that reach it.

use glam::{BVec2, DVec2};

use super::{Across, Bsp, Occluder, Stack, Tiling, Wanted, is_long};
use crate::error::Result;
use crate::geometry::polygon::{self, Line, Rect, Side};
use crate::work::Task;

/// A cell with more occluders than this is first halved across an axis, which keeps a crowded deck near-linear.
const CROWDED: usize = 12;

impl Bsp<'_> {
    /// The share of the polygon that is covered.
    pub fn covered_share(&mut self, task: &Task) -> Result<f64> {
        if self.covered || self.occluders.is_empty() {
            return Ok(f64::from(self.covered));
        }
        let mut area = 0.0;
        self.cut(Wanted::Covered, task, |cell, _| area += polygon::area(cell))?;
        let whole = polygon::area(&self.outline);
        Ok(if whole > 0.0 { (area / whole).clamp(0.0, 1.0) } else { 0.0 })
    }

    /// Reports convex cells that do not overlap, and whether each is covered.
    pub fn cut(&mut self, wanted: Wanted, task: &Task, mut report: impl FnMut(&[DVec2], bool)) -> Result<()> {
        let mut report = |cell: &[DVec2], covered| {
            if covered || wanted == Wanted::All {
                report(cell, covered);
            }
        };
        match self.occluders[..] {
            _ if self.covered => report(&self.outline, true),
            [Occluder::Shadow(only)] if wanted == Wanted::Covered => {
                report(&self.points[self.shadows[only].corners.clone()], true)
            }
            _ => {
                let mut stack = std::mem::take(&mut self.stack);
                let outcome = Splitter { bsp: self, stack: &mut stack, wanted }.run(task, &mut report);
                self.stack = stack;
                outcome?;
            }
        }
        Ok(())
    }

    /// The cells that are not covered, in place of what `tiling` held.
    pub fn tile(&mut self, tiling: &mut Tiling, task: &Task) -> Result<()> {
        let mut stack = std::mem::take(&mut self.stack);
        std::mem::swap(&mut stack.tiling, tiling);
        let Tiling { ends, corners, across, splits } = &mut stack.tiling;
        ends.clear();
        corners.clear();
        across.clear();
        splits.clear();
        let count = self.outline.len() as u32;
        stack.tags[0].clear();
        stack.tags[0].extend([count - 1].into_iter().chain(0..count - 1).map(Across::Side));
        let splitter = Splitter { bsp: self, stack: &mut stack, wanted: Wanted::Exposed };
        let outcome = if self.covered { Ok(()) } else { splitter.run(task, &mut |_, _| ()) };
        std::mem::swap(&mut stack.tiling, tiling);
        self.stack = stack;
        outcome
    }

    fn rect_of(&self, occluder: &Occluder) -> Rect {
        match *occluder {
            Occluder::Shadow(index) => self.shadows[index].rect,
            Occluder::Edge(ends, _) => Rect::around(ends),
            Occluder::Probe(index) => self.probes[index].rect,
        }
    }

    /// What is left of an occluder inside a line, and outside it.
    #[inline(always)]
    fn split(&self, occluder: Occluder, line: &Line) -> [Option<Occluder>; 2] {
        let (least, most) = match occluder {
            Occluder::Edge(ends, probe) => {
                let long_enough = |[a, b]: &[DVec2; 2]| a.distance_squared(*b) > self.noise * self.noise;
                let part = |line: Line| {
                    line.clip_segment(ends, self.noise).filter(long_enough).map(|ends| Occluder::Edge(ends, probe))
                };
                return [part(*line), part(line.flipped())];
            }
            Occluder::Shadow(index) => line.values_at(&self.points[self.shadows[index].corners.clone()]),
            Occluder::Probe(index) => line.values(&self.probes[index].rect),
        };
        let slack = line.slack(self.noise);
        [(least < -slack).then_some(occluder), (most > slack).then_some(occluder)]
    }
}

struct Splitter<'a> {
    bsp: &'a Bsp<'a>,
    stack: &'a mut Stack,
    wanted: Wanted,
}

impl Splitter<'_> {
    fn run(mut self, task: &Task, report: &mut impl FnMut(&[DVec2], bool)) -> Result<()> {
        self.stack.starts.clear();
        self.stack.starts.push((0, 0));
        self.stack.corners.clone_from(&self.bsp.outline);
        self.stack.occluders.clone_from(&self.bsp.occluders);
        while let Some((corners, occluders)) = self.stack.starts.pop() {
            self.stack.cell.clear();
            self.stack.cell.extend(self.stack.corners.drain(corners..));
            if self.wanted == Wanted::Exposed {
                let [waiting, current, _] = &mut self.stack.tags;
                current.clear();
                current.extend(waiting.drain(corners..));
            }
            self.stack.active.clear();
            self.stack.active.extend(self.stack.occluders.drain(occluders..));
            while !self.step(report) {
                task.check()?;
            }
        }
        Ok(())
    }

    /// Cuts something off the current cell, or finishes it and says so.
    fn step(&mut self, report: &mut impl FnMut(&[DVec2], bool)) -> bool {
        if let Some(line) = (self.stack.active.len() > CROWDED).then(|| self.halving_line()).flatten() {
            self.divide(&line, None);
        } else if let Some(Occluder::Shadow(index)) = self.take_shadow() {
            return self.subtract(index, report);
        } else if let Some(Occluder::Edge([a, b], probe)) = self.take(|occluder| matches!(occluder, Occluder::Edge(..)))
        {
            let probe = probe.filter(|&index| is_long([a, b], self.bsp.noise) && self.bsp.probes[index].sided);
            if self.divide(&Line::through(a, b), probe) == Side::Both
                && probe.is_some_and(|probe| !has_edge(&self.stack.active, probe))
            {
                report(&self.stack.cell, true);
                return true;
            }
        } else {
            let centre = polygon::centre(&self.stack.cell);
            let covers = |occluder: &Occluder| matches!(*occluder, Occluder::Probe(index) if self.bsp.probes[index].covers(centre));
            let covered = self.stack.active.iter().any(covers);
            report(&self.stack.cell, covered);
            if self.wanted == Wanted::Exposed && !covered {
                let Stack { cell, tags, tiling, .. } = &mut *self.stack;
                tiling.corners.extend_from_slice(cell);
                tiling.across.extend_from_slice(&tags[1]);
                tiling.ends.push(tiling.corners.len());
            }
            return true;
        }
        false
    }

    /// Picks the next shadow. Among a few it is the largest, which may hold the others. Among many it is one that
    /// divides them.
    fn take_shadow(&mut self) -> Option<Occluder> {
        if self.stack.active.len() > CROWDED {
            return self.take(|occluder| matches!(occluder, Occluder::Shadow(_)));
        }
        let size = |occluder: &Occluder| match *occluder {
            Occluder::Shadow(index) => {
                Some((self.bsp.shadows[index].rect.max - self.bsp.shadows[index].rect.min).element_product())
            }
            _ => None,
        };
        let sizes =
            self.stack.active.iter().enumerate().filter_map(|(position, occluder)| Some((position, size(occluder)?)));
        sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(position, _)| self.stack.active.remove(position))
    }

    /// Takes an occluder of some kind from the active ones. Neighbours in the list are near each other, so one from the middle
    /// divides the rest evenly.
    fn take(&mut self, kind: impl Fn(&Occluder) -> bool) -> Option<Occluder> {
        let active = &mut self.stack.active;
        let middle = active.len() / 2;
        (middle..active.len())
            .chain(0..middle)
            .find(|&position| kind(&active[position]))
            .map(|position| active.remove(position))
    }

    /// An axis-parallel line that divides many occluders, so that each side has clearly fewer.
    fn halving_line(&self) -> Option<Line> {
        let count = self.stack.active.len();
        let bounds = Rect::around(self.stack.cell.iter().copied());
        let rects = || self.stack.active.iter().map(|occluder| self.bsp.rect_of(occluder));
        let mean = rects().map(|rect| rect.centre().max(bounds.min).min(bounds.max)).sum::<DVec2>() / count as f64;
        let tally = |side: fn(&Rect, DVec2) -> BVec2| rects().map(|rect| DVec2::from(side(&rect, mean))).sum::<DVec2>();
        let fuller = tally(|rect, mean| rect.min.cmple(mean)).max(tally(|rect, mean| rect.max.cmpge(mean)));
        let axis = fuller.min_position();
        (fuller[axis] <= 0.85 * count as f64).then(|| Line { gradient: DVec2::AXES[axis], constant: -mean[axis] })
    }

    /// Splits the current cell along a line or, if that misses it, drops the occluders on the line's far side.
    fn divide(&mut self, line: &Line, probe: Option<usize>) -> Side {
        let (bsp, side) = (self.bsp, line.side(&self.stack.cell, self.bsp.noise));
        if side == Side::Both {
            self.part(line, probe);
        } else {
            let kept = usize::from(side == Side::Outside);
            self.stack
                .active
                .retain_mut(|occluder| bsp.split(*occluder, line)[kept].map(|rest| *occluder = rest).is_some());
        }
        side
    }

    /// Goes on with the inside of a line and leaves the outside for later, each with the occluders that reach it.
    /// If the line runs along an edge of a probe's body, and the outside has no other, it is clear of that body.
    fn part(&mut self, line: &Line, probe: Option<usize>) {
        let (bsp, stack) = (self.bsp, &mut *self.stack);
        let starts = (stack.corners.len(), stack.occluders.len());
        stack.active.retain_mut(|occluder| {
            let [inside, outside] = bsp.split(*occluder, line);
            stack.occluders.extend(outside);
            inside.map(|rest| *occluder = rest).is_some()
        });
        if let Some(probe) = probe.filter(|&probe| !has_edge(&stack.occluders[starts.1..], probe)) {
            stack
                .occluders
                .extract_if(starts.1.., |occluder| matches!(*occluder, Occluder::Probe(index) if index == probe))
                .count();
        }
        stack.spare.clear();
        if self.wanted == Wanted::Exposed {
            let ([waiting, current, spare], number) = (&mut stack.tags, stack.tiling.splits.len() as u32);
            spare.clear();
            line.split_tags(
                &stack.cell,
                current,
                [false, true].map(|side| Across::Split(number, side)),
                [spare, waiting],
            );
            std::mem::swap(current, spare);
            stack.tiling.splits.push(*line);
        }
        if self.wanted != Wanted::Covered || stack.occluders.len() > starts.1 {
            line.split(&stack.cell, &mut stack.spare, &mut stack.corners);
            stack.starts.push(starts);
        } else {
            line.clip(&stack.cell, &mut stack.spare);
        }
        std::mem::swap(&mut stack.cell, &mut stack.spare);
    }

    /// Takes a shadow out of the current cell, and says whether that finishes it.
    fn subtract(&mut self, index: usize, report: &mut impl FnMut(&[DVec2], bool)) -> bool {
        let (bsp, shadow) = (self.bsp, &self.bsp.shadows[index]);
        let lines = &bsp.lines[shadow.lines.clone()];
        let Stack { cell, clipper, .. } = &mut *self.stack;
        if *cell == bsp.outline {
            clipper.start(&bsp.points[shadow.corners.clone()]);
        } else {
            clipper.start(cell);
            if lines.iter().any(|line| clipper.cut(line, bsp.noise) == Side::Outside) {
                return false;
            }
        }
        let alone =
            || !self.stack.active.iter().any(|occluder| bsp.rect_of(occluder).overlaps(&shadow.rect, bsp.noise));
        if self.wanted == Wanted::Covered && alone() {
            // No other occluder can count this area again, so the cell need not be cut around it.
            report(self.stack.clipper.corners(), true);
            return false;
        }
        for line in lines {
            if line.side(&self.stack.cell, bsp.noise) == Side::Both {
                self.part(line, None);
            }
        }
        report(&self.stack.cell, true);
        true
    }
}

fn has_edge(occluders: &[Occluder], probe: usize) -> bool {
    occluders.iter().any(|occluder| matches!(*occluder, Occluder::Edge(_, Some(index)) if index == probe))
}
