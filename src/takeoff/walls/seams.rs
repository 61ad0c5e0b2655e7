//! Seams: the stretches that two exposed cells of one body have in common.
//!
//! The clipper cuts along whole lines, so edges that share a stretch lie on one line: a cut within a facet, or an edge
//! of the mesh between two. They are sorted by their lines, and each line is swept from end to end. Should rounding
//! file two such edges under different lines, they become borders, and are matched later at a greater cost.

use glam::DVec3;

use super::Border;

/// An edge of a cell, on a known line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// The same for all stretches of one line.
    pub line: [i64; 2],
    /// Whether it runs against its line's direction, and so has its cell on the other side.
    pub backward: bool,
    /// How far along the line each end is, the lesser first.
    pub span: [f64; 2],
    pub border: Border,
}

impl Stretch {
    /// The part between two places on the line.
    pub fn part(&self, span: [f64; 2]) -> Border {
        let ([a, b], length) = (self.border.ends, self.span[1] - self.span[0]);
        let [from, to] = span.map(|place| (place - self.span[0]) / length);
        let ends: [DVec3; 2] =
            if self.backward { [b.lerp(a, to), b.lerp(a, from)] } else { [a.lerp(b, from), a.lerp(b, to)] };
        Border { ends, ..self.border }
    }
}

/// Visits each part of a forward stretch with the backward one that lies along it, and each part of any stretch that
/// has none. Parts no longer than `least` are rounding.
pub(super) fn sweep(
    stretches: &mut [Stretch],
    least: f64,
    mut visit: impl FnMut(&Stretch, Option<&Stretch>, [f64; 2]),
) {
    let class = |stretch: &Stretch| (stretch.line[0], stretch.line[1], stretch.backward);
    stretches.sort_unstable_by(|a, b| class(a).cmp(&class(b)).then_with(|| a.span[0].total_cmp(&b.span[0])));
    for line in stretches.chunk_by(|a, b| a.line == b.line) {
        let (forward, backward) = line.split_at(line.partition_point(|stretch| !stretch.backward));
        for (these, mut those) in [(forward, backward), (backward, forward)] {
            for stretch in these {
                let [mut reached, end] = stretch.span;
                those = &those[those.iter().take_while(|other| other.span[1] <= reached + least).count()..];
                for other in those.iter().take_while(|other| other.span[0] < end - least) {
                    if other.span[0] > reached + least {
                        visit(stretch, None, [reached, other.span[0]]);
                    }
                    if !stretch.backward {
                        visit(stretch, Some(other), [stretch.span[0].max(other.span[0]), end.min(other.span[1])]);
                    }
                    reached = reached.max(other.span[1]);
                }
                if end > reached + least {
                    visit(stretch, None, [reached, end]);
                }
            }
        }
    }
}
