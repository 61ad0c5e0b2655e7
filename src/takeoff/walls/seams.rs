//! Seams: the stretches that two exposed cells of one facet have in common.
//!
//! The clipper cuts along whole lines, so edges that share a stretch lie on one line. They are sorted by their lines,
//! and each line is swept from end to end. Should rounding file two such edges under different lines, they become
//! borders, and are matched later at a greater cost.

use glam::DVec2;

use crate::geometry::edges;
use crate::margins::SAME_LINE;

/// The direction that each line is run along as nearly as it can be. No model has edges across it by design.
const ONWARD: DVec2 = DVec2::new(0.913_7, 0.406_3);

/// An edge of a cell.
#[derive(Clone, Copy, Debug)]
struct Edge {
    /// Its line's direction and offset, rounded.
    line: [i64; 2],
    /// Whether it runs against its line's direction, and so has its cell on the other side.
    backward: bool,
    /// How far along the line each end is, the lesser first.
    span: [f64; 2],
    ends: [DVec2; 2],
    cell: u32,
}

#[derive(Debug, Default)]
pub(super) struct Seams(Vec<Edge>);

impl Seams {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn add(&mut self, cell: u32, corners: &[DVec2]) {
        self.0.extend(edges(corners).filter_map(|(a, b)| {
            let backward = (b - a).dot(ONWARD) < 0.0;
            let ends = if backward { [b, a] } else { [a, b] };
            let along = (ends[1] - ends[0]).try_normalize()?;
            Some(Edge { line: [0; 2], backward, span: ends.map(|end| along.dot(end)), ends, cell })
        }));
    }

    /// Lists the pairs of cells that share a seam, if they are to be `joined`, and visits each stretch of an edge that
    /// is no seam, with its cell. A seam no longer than the `tolerance` is a closed gap, and joins nothing.
    pub fn find(
        &mut self,
        joined: bool,
        tolerance: f64,
        pairs: &mut Vec<[u32; 2]>,
        mut border: impl FnMut(u32, [DVec2; 2]),
    ) {
        let size = self.0.iter().fold(f64::MIN_POSITIVE, |size, edge| size.max(edge.ends[0].abs().max_element()));
        for edge in &mut self.0 {
            let along = (edge.ends[1] - edge.ends[0]) / (edge.span[1] - edge.span[0]);
            // The half step keeps zero, which many lines have, in the middle of its class.
            edge.line = [along.perp_dot(ONWARD), along.perp_dot(edge.ends[0]) / size]
                .map(|x| (x / SAME_LINE + 0.5).floor() as i64);
        }
        self.0.sort_unstable_by(|a, b| {
            (a.line, a.backward).cmp(&(b.line, b.backward)).then(a.span[0].total_cmp(&b.span[0]))
        });
        let least = size * SAME_LINE;
        for line in self.0.chunk_by(|a, b| a.line == b.line) {
            let (forward, backward) = line.split_at(line.partition_point(|edge| !edge.backward));
            for (these, those) in [(forward, backward), (backward, forward)] {
                let mut those = if joined { those } else { &[] };
                for edge in these {
                    let mut free = |from: f64, to: f64| {
                        if to - from > least {
                            let at = |x: f64| {
                                edge.ends[0].lerp(edge.ends[1], (x - edge.span[0]) / (edge.span[1] - edge.span[0]))
                            };
                            border(edge.cell, if edge.backward { [at(to), at(from)] } else { [at(from), at(to)] });
                        }
                    };
                    those = &those[those.iter().take_while(|other| other.span[1] <= edge.span[0] + least).count()..];
                    let mut reached = edge.span[0];
                    for other in those.iter().take_while(|other| other.span[0] < edge.span[1] - least) {
                        free(reached, other.span[0]);
                        reached = reached.max(other.span[1]);
                        let length = edge.span[1].min(other.span[1]) - edge.span[0].max(other.span[0]);
                        pairs.extend((!edge.backward && length > tolerance).then_some([edge.cell, other.cell]));
                    }
                    free(reached, edge.span[1]);
                }
            }
        }
    }
}
