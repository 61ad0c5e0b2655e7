//! Edges and joints, under the filters that area has.
//!
//! Each side of a line has half of its length, so the lengths of objects, facings and spaces add up to the whole. A
//! side is classified as a thin strip of paint beside the line, whose area stands for that half.

use std::collections::BTreeMap;
use std::ops::Add;

use glam::DVec3;
use serde::Serialize;

use super::classifier::{Workspace, repeat_for_zones};
use super::stripes::half_stripes;
use super::table::{Key, Row, merged};
use super::zones::Volume;
use super::{Classifier, Query, Takeoff};
use crate::clip::{Bsp, Cell};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::geometry::polygon::widen;
use crate::margins::takeoff::{STRIP_OF_LENGTH, STRIP_OF_TOLERANCE};
use crate::scene::{ObjectId, World};
use crate::surface::{CURE, Crease, PaintedSurface, Segment};
use crate::work::Task;

/// Lengths on the painted surface. A mitre is in both `edge` and `butt`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LineLengths {
    /// Of free edges.
    pub edge: f64,
    /// Of fillet joints.
    pub fillet: f64,
    /// Of butt joints.
    pub butt: f64,
}

impl LineLengths {
    /// The three together, which is what a stripe coat covers.
    pub fn sum(&self) -> f64 {
        self.edge + self.fillet + self.butt
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { edge: self.edge * factor, fillet: self.fillet * factor, butt: self.butt * factor }
    }
}

impl Add for LineLengths {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { edge: self.edge + other.edge, fillet: self.fillet + other.fillet, butt: self.butt + other.butt }
    }
}

/// A straight piece of an edge or a joint.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// In the model's coordinates.
    pub ends: [[f64; 3]; 2],
    /// What it is.
    pub kind: Crease,
    /// The objects on its two sides, the earlier first. They may be the same.
    pub objects: [ObjectId; 2],
    /// The face of each of those objects that it borders on. Within one object the lower is first.
    pub faces: [u32; 2],
}

/// All the joints between two objects, or between the bodies of one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// The earlier is first.
    pub objects: [ObjectId; 2],
    /// The length of their fillets.
    pub fillet: f64,
    /// The length of their butts, with the mitres.
    pub butt: f64,
}

impl Joint {
    /// In the order of the pairs' ids.
    pub(crate) fn all_of(lines: &[Line]) -> Vec<Self> {
        let mut pairs = BTreeMap::new();
        for run in
            lines.chunk_by(|a, b| a.objects == b.objects).filter(|run| run.iter().any(|line| line.kind != Crease::Edge))
        {
            let objects = run[0].objects;
            let joint = pairs.entry(objects).or_insert(Self { objects, fillet: 0.0, butt: 0.0 });
            for &Line { ends: [a, b], kind, .. } in run.iter().filter(|line| line.kind != Crease::Edge) {
                *if kind == Crease::Fillet { &mut joint.fillet } else { &mut joint.butt } +=
                    DVec3::from(a).distance(b.into());
            }
        }
        pairs.into_values().collect()
    }
}

/// The take-offs of edges, of fillets and of butts.
#[derive(Debug)]
pub(crate) struct LengthTables(pub [Takeoff; 3]);

impl LengthTables {
    pub fn lengths(&self, query: &Query) -> LineLengths {
        let [edge, fillet, butt] = self.0.each_ref().map(|table| table.area(query));
        LineLengths { edge, fillet, butt }
    }

    pub fn of(surface: &PaintedSurface, classifier: &Classifier, task: &Task) -> Result<Self> {
        Self::of_lines(|slot| Ok(surface.lines(slot, classifier.world)), 1.0, classifier, task)
    }

    /// The take-off of the free edges for a stripe coat. Those within its width of each other on one face count half.
    pub fn striped(surface: &PaintedSurface, width: f64, classifier: &Classifier, task: &Task) -> Result<Takeoff> {
        let halves = |slot| half_stripes(surface.lines(slot, classifier.world), width, classifier.world, task);
        Self::of_lines(halves, 0.5, classifier, task).map(|Self([edges, ..])| edges)
    }

    /// From the lines of the body in each slot, each of which counts with a weight.
    fn of_lines(
        lines: impl Fn(usize) -> Result<Vec<Segment>> + Sync,
        weight: f64,
        classifier: &Classifier,
        task: &Task,
    ) -> Result<Self> {
        let slots = classifier.world.bodies.slots();
        task.stage(1.0, slots);
        let lists = task.map_with(slots, Workspace::default, |workspace, index| {
            let (list, mut tables) = (&lines(index)?, [const { Vec::<Row>::new() }; 3]);
            let around = zones_around(list, classifier);
            let is_uncut =
                list.first().is_some_and(|line| classifier.is_uncut(line.sides[0].instance(classifier.world)));
            for crease in list {
                let numbers = crease.kind.counts_in();
                let Some((zones, space)) =
                    around.as_deref().filter(|_| is_uncut).zip(classifier.sole_space(|spaces| spaces.of_line(crease)))
                else {
                    classifier.beside(workspace, crease, around.as_deref(), task, |bsp, part, key, near| {
                        numbers
                            .iter()
                            .try_for_each(|&number| classifier.tally(bsp, (part, key), near, &mut tables[number], task))
                    })?;
                    continue;
                };
                let half = crease.ends[0].distance(crease.ends[1]) / 2.0;
                for side in crease.sides {
                    let row = Row { key: classifier.plain_key(side, space, zones), area: half };
                    numbers.iter().for_each(|&number| row.add_to(&mut tables[number]));
                }
            }
            let mut tables = tables.map(merged);
            tables.iter_mut().flatten().for_each(|row| row.area *= weight);
            tables.iter_mut().for_each(|rows| repeat_for_zones(rows, around.as_deref().unwrap_or_default()));
            task.advance(1);
            let bytes: usize = tables.iter().map(|rows| size_of_val(&rows[..])).sum();
            Ok((tables, task.claim(3.0 * bytes as f64, "the lengths", CURE)?))
        })?;
        let table = |number: usize| {
            Takeoff::of_rows(lists.iter().flat_map(|(tables, _)| &tables[number]).copied().collect(), task)
        };
        Ok(Self([table(0)?, table(1)?, table(2)?]))
    }
}

/// The parts of the lines of which a query selects either side.
pub(crate) fn selected_lines(
    surface: &PaintedSurface,
    query: &Query,
    classifier: &Classifier,
    task: &Task,
) -> Result<Vec<Line>> {
    let slots = classifier.world.bodies.slots();
    let _lines = task.claim((2 * surface.line_count() * size_of::<Line>()) as f64, "the lines", CURE)?;
    task.stage(1.0, slots);
    let lists = task.map_with(slots, Workspace::default, |workspace, index| {
        let (mut lines, mut spans) = (Vec::new(), Vec::new());
        for crease @ &Segment { ends: [a, b], sides, kind, .. } in &surface.lines(index, classifier.world) {
            let mut sides = sides.map(|side| {
                let (instance, facet) = (side.instance(classifier.world), side.facet as usize);
                (instance.object(facet), instance.face(facet))
            });
            sides.sort_unstable();
            let (objects, faces) = (sides.map(|(object, _)| object), sides.map(|(_, face)| face));
            match query.object {
                Some(id) if !objects.contains(&id) => continue,
                _ if query.is_filtered() => classifier.spans(workspace, crease, query, &mut spans, task)?,
                _ => spans.push([0.0, 1.0]),
            }
            let ends = |span: [f64; 2]| span.map(|share| a.lerp(b, share).into());
            lines.extend(spans.drain(..).map(|span| Line { ends: ends(span), kind, objects, faces }));
        }
        task.advance(1);
        Ok(lines)
    })?;
    Ok(lists.concat())
}

/// The zones that hold all of some creases and their strips, unless the boundary of any may come near.
pub(super) fn zones_around(list: &[Segment], classifier: &Classifier) -> Option<Vec<ObjectId>> {
    if classifier.world.zones.is_empty() && classifier.world.bands.is_empty() {
        return Some(Vec::new());
    }
    let bounds = |crease: &Segment| {
        Aabb::around(crease.ends).padded(2.0 * STRIP_OF_TOLERANCE[1] * width(crease, classifier.world))
    };
    classifier.zones.around(&list.iter().map(bounds).reduce(|all, one| all.union(&one))?.into())
}

/// The width of the strips beside a crease.
fn width(crease: &Segment, world: &World) -> f64 {
    let [left, right] = crease.sides.map(|side| side.instance(world).precision.tolerance);
    left.max(right).max(crease.ends[0].distance(crease.ends[1]) * STRIP_OF_LENGTH)
}

impl<'a> Classifier<'a> {
    /// Visits the parts of a crease's strips, as [`classify`](Self::classify) does those of a cell.
    pub(super) fn beside(
        &self,
        workspace: &mut Workspace<'a>,
        crease: &Segment,
        around: Option<&[ObjectId]>,
        task: &Task,
        mut visit: impl FnMut(&mut Bsp<'a>, &Cell, Key, &[Volume<'a>]) -> Result<()>,
    ) -> Result<()> {
        task.check()?;
        let (&Segment { ends: [a, b], sides, .. }, width) = (crease, width(crease, self.world));
        let count = if sides[0] == sides[1] { 1 } else { 2 };
        for (side, [a, b]) in sides.into_iter().zip([[a, b], [b, a]]).take(count) {
            let (instance, facet) = (side.instance(self.world), side.facet as usize);
            let ((object, normal), precision) = (side.face(self.world), &instance.precision);
            // Across curved contact the line may lie a little askew of this side's facet.
            let inward = normal.cross(b - a).normalize_or(normal.any_orthonormal_vector());
            let (normal, length) = ((b - a).cross(inward).normalize_or(normal), a.distance(b) / count as f64);
            let [near, far] = STRIP_OF_TOLERANCE.map(|widths| inward * (widths * width));
            let mut strip = |span: [f64; 2], space| {
                let [from, to] = span.map(|share| a.lerp(b, share));
                let (corners, area) = (&[from + near, to + near, to + far, from + far], length * (span[1] - span[0]));
                let cell = Cell { corners, normal, area, hidden: false, object, precision, instance, facet };
                self.classify(workspace, (&cell, space), around, task, &mut visit)
            };
            match self.spaces {
                Some(spaces) => {
                    spaces.stretches((crease, side), [a + near, b + near], normal, |span, id| strip(span, Some(id)))?
                }
                None => strip([0.0, 1.0], None)?,
            }
        }
        Ok(())
    }

    /// Writes, in order, the shares of the way along a crease between which a query selects either of its sides.
    fn spans(
        &self,
        workspace: &mut Workspace<'a>,
        crease: &Segment,
        query: &Query,
        spans: &mut Vec<[f64; 2]>,
        task: &Task,
    ) -> Result<()> {
        let [a, b] = crease.ends;
        self.beside(workspace, crease, None, task, |bsp, part, key, near| match key.is_selected(query) {
            false => Ok(()),
            true => self.zones.share_out(
                bsp,
                part,
                near,
                |zone| query.zone == Some(zone),
                task,
                |_, part, zone| {
                    let shares = part.corners.iter().map(|&corner| (corner - a).dot(b - a) / a.distance_squared(b));
                    let (from, to) = shares.fold((1.0, 0.0), widen);
                    spans.extend((zone == query.zone).then_some([from.max(0.0), to.min(1.0)]));
                    Ok(())
                },
            ),
        })?;
        let gap = width(crease, self.world) / a.distance(b);
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        spans.dedup_by(|next, kept| {
            let joins = next[0] <= kept[1] + gap;
            kept[1] = if joins { kept[1].max(next[1]) } else { kept[1] };
            joins
        });
        Ok(())
    }
}
