//! Finding how a shell's coordinates were rounded, and so how far apart two surfaces that coincide can lie.
//!
//! Each kind of rounding is a hypothesis that gives a step along each axis, and that the first coordinate off it
//! refutes. Round numbers fit such hypotheses too, so one is accepted only on evidence that a design would not leave:
//! sloped edges that use the last digit, which does not depend on where the part stands.

use glam::{DMat3, DVec3};

use super::repair::{HalfEdge, Shell};
use super::steps::{self, single_precision};
use super::{Lengths, Origin, Rounding};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::margins::{COARSE_STEP, COARSEST_ROUNDING, FINE_STEP, FLAT_OF_STEP, NOISE_OF_COORDINATE};
use crate::work::Task;

/// Sloped edges have to span so many different numbers of steps that do not end in 0. A designed wedge or chamfer has one or two.
const UNEVEN_SPANS: usize = 3;
/// For a coarse step, so many half-edges have to lie between faces that are bent by less than a step: two edges.
const BENT_SIDES: usize = 4;

impl Rounding {
    /// Of coordinates that are stated to be multiples of `step`.
    pub fn stated(step: f64) -> Self {
        Self { anywhere: DVec3::splat(step).length(), sloped: 0.0 }
    }

    /// Of a translation that has been through single precision, and otherwise none.
    pub fn of_translation(offset: DVec3, lengths: &Lengths) -> Self {
        let steps = steps::single_steps(offset.abs());
        let shows = lengths.rounding.is_none() && steps.length() > lengths.flush();
        let found = shows && single_precision(&[offset], lengths.flush());
        Self { anywhere: if found { steps.length().min(COARSEST_ROUNDING * lengths.metre) } else { 0.0 }, sloped: 0.0 }
    }

    /// Of a shell that has no patches of holes yet, and lies within `bounds` once it is stretched. Rounding too fine to
    /// matter is not looked for.
    pub(super) fn of(
        shell: &Shell,
        bounds: &Aabb,
        stretch: Option<&DMat3>,
        lengths: &Lengths,
        task: &Task,
    ) -> Result<Self> {
        if let Some(step) = lengths.rounding {
            return Ok(Self::stated(step));
        }
        let points = if shell.given.is_empty() { &shell.vertices } else { &shell.given };
        let bounds = if shell.given.is_empty() { *bounds } else { Aabb::around(points.iter().copied()) };
        let stretched = |steps: DVec3| stretch.map_or(steps, |stretch| stretch.abs() * steps);
        let finest = (lengths.flush() / stretched(DVec3::ONE).length()).max(bounds.magnitude() * NOISE_OF_COORDINATE);
        let largest = bounds.max.max(-bounds.min).max(DVec3::ZERO);
        let single = steps::single_steps(largest);

        let mut found = Self::default();
        if stretched(single).length() > lengths.flush() && single_precision(points, finest) {
            found.anywhere = stretched(single).length().min(COARSEST_ROUNDING * lengths.metre);
        }
        let evidence = Evidence { shell, points };
        let Some(first) = (0..shell.faces.len()).find(|&face| evidence.is_sloped(face)) else { return Ok(found) };
        let noise = steps::noise(evidence.corners(first), largest);
        let hypotheses = [steps::digits, steps::decimals, steps::grid];
        for steps in hypotheses.into_iter().filter_map(|hypothesis| hypothesis(points, largest, finest, noise)) {
            let step = stretched(steps).max_element() / lengths.metre;
            if step <= COARSE_STEP
                && evidence.uses_last_digit(steps, task)?
                && (step <= FINE_STEP || evidence.is_bent(steps, task)?)
            {
                found.sloped = found.sloped.max(stretched(steps).length());
            }
        }
        Ok(found)
    }
}

/// A shell with its vertices as they were given.
struct Evidence<'a> {
    shell: &'a Shell,
    points: &'a [DVec3],
}

impl Evidence<'_> {
    fn corners(&self, face: usize) -> [DVec3; 3] {
        self.shell.faces[face].corners.map(|corner| self.points[corner as usize])
    }

    /// Whether it is one of the host's faces, and not square to an axis.
    fn is_sloped(&self, face: usize) -> bool {
        let [a, b, c] = self.corners(face);
        !(a.cmpeq(b) & a.cmpeq(c)).any() && self.shell.faces[face].origin == Origin::Given
    }

    /// Each side of each sloped face as a vector, and how far the two faces there are from lying in one plane.
    fn sides(&self) -> impl Iterator<Item = (DVec3, f64)> {
        let point = |vertex: u32| self.points[vertex as usize];
        (0..self.shell.faces.len()).filter(|&face| self.is_sloped(face)).flat_map(HalfEdge::of).map(move |edge| {
            let [from, to] = self.shell.ends(edge).map(point);
            let normal = |edge| (to - from).cross(point(self.shell.apex(edge)) - from);
            let twin = self.shell.twin(edge).filter(|&twin| normal(twin).dot(normal(edge)) < 0.0);
            let bend = twin.map_or(f64::INFINITY, |twin| {
                let volume = normal(edge).dot(point(self.shell.apex(twin)) - from).abs();
                volume / normal(edge).length().max(normal(twin).length())
            });
            (to - from, bend)
        })
    }

    /// Whether creases that run along no axis span several numbers of steps that do not end in 0.
    fn uses_last_digit(&self, steps: DVec3, task: &Task) -> Result<bool> {
        let mut spans = Vec::with_capacity(UNEVEN_SPANS);
        for (step, (side, bend)) in self.sides().enumerate() {
            task.check_at(step)?;
            let counts = (side / steps).abs().round().to_array();
            if bend > steps.min_element() * FLAT_OF_STEP && counts.iter().filter(|&&count| count > 0.0).count() > 1 {
                for count in counts {
                    spans.extend((count % 10.0 != 0.0 && !spans.contains(&count)).then_some(count));
                }
            }
            if spans.len() >= UNEVEN_SPANS {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether faces that are nearly in one plane are bent by less than a step.
    fn is_bent(&self, steps: DVec3, task: &Task) -> Result<bool> {
        let mut bent = 0;
        for (step, (_, bend)) in self.sides().enumerate() {
            task.check_at(step)?;
            bent += usize::from(steps.min_element() * FLAT_OF_STEP < bend && bend < steps.length());
        }
        Ok(bent >= BENT_SIDES)
    }
}
