//! Surfaces and lines as the patches of the 3D view.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::class::{Class, Coated, Kind};
use super::pack::{Patch, normals};
use crate::air::Reach;
use crate::clip::Cell;
use crate::error::Result;
use crate::estimate::Specification;
use crate::geometry::{Mapped, vector_area};
use crate::methods::FacetMethod;
use crate::scene::{Instance, ObjectId, Role, World};
use crate::surface::{Crease, Segment};
use crate::takeoff::{Classifier, Coatings};
use crate::work::Task;

/// All that tells the surfaces of painted bodies apart.
pub(super) struct Sorter<'a> {
    pub classifier: Classifier<'a>,
    pub specification: &'a Specification,
    /// Those of each stage, or none if the classifier's say all.
    pub stages: Vec<Coatings<'a>>,
    /// The number of each object's block.
    pub blocks: FxHashMap<ObjectId, u32>,
}

/// All of a body. Without a sorter, painted and hidden are not told apart.
pub(super) fn of_body(instance: &Instance, sorter: Option<&Sorter>, task: &Task) -> Result<Vec<Patch>> {
    let (body, sorter) = (instance.body(), sorter.filter(|_| instance.is_painted()));
    let mut patches = sorter.map_or(Ok(Vec::new()), |sorter| sorter.cells(instance, task))?;
    for (index, facet) in body.facets.iter().enumerate() {
        task.check_at(index)?;
        let kind = match (instance.part.role, body.paints(facet)) {
            (Role::Negative, _) => Kind::Negative,
            (_, false) => Kind::Unpainted,
            _ if sorter.is_none() => Kind::Gross,
            _ => continue,
        };
        patches.push(in_facet(instance, index, body.points(facet).collect(), kind.into()));
    }
    Ok(patches)
}

/// A polygon in one of a body's facets, given in the body's coordinates.
pub(super) fn in_facet(instance: &Instance, facet: usize, mut corners: Vec<DVec3>, class: Class) -> Patch {
    let amount = vector_area(corners.iter().copied()).length() * instance.part.weight() * instance.scale(facet);
    corners.iter_mut().for_each(|corner| *corner = corner.mapped(instance.to_world()));
    if instance.part.is_mirrored() {
        corners.reverse();
    }
    Patch { class, objects: [instance.object(facet).0; 2], corners, amount, normals: 0 }
}

pub(super) fn of_line(line: &Segment, world: &World) -> Patch {
    let kind = match line.kind {
        Crease::Edge => Kind::Edge,
        Crease::Fillet => Kind::Fillet,
        Crease::Butt => Kind::Butt,
        Crease::Mitre => Kind::Mitre,
    };
    let ([from, to], [left, right]) = (line.ends, line.sides.map(|side| side.face(world)));
    let is_weld = matches!(kind, Kind::Fillet | Kind::Butt);
    Patch {
        class: kind.into(),
        objects: [left.0.min(right.0).0, left.0.max(right.0).0],
        corners: vec![from, to],
        amount: from.distance(to),
        normals: if is_weld { normals([left.1, right.1]) } else { 0 },
    }
}

impl Sorter<'_> {
    fn cells(&self, instance: &Instance, task: &Task) -> Result<Vec<Patch>> {
        let patch = |cell: &Cell, class| Patch {
            class: Class { block: self.blocks.get(&cell.object).copied().unwrap_or(0), ..class },
            objects: [cell.object.0; 2],
            corners: cell.corners.into(),
            amount: cell.area,
            normals: 0,
        };
        let mut patches =
            self.classifier.describe_paint(instance, &self.stages, task, |cell, key, zones, stages| {
                let class = Class {
                    coating: key.coating.map_or(0, |id| id.0),
                    space: key.space.map_or(0, |id| id.0),
                    zones: zones.iter().map(|id| id.0).collect(),
                    rule: key.rule,
                    stages: stages.iter().map(|key| (key.coating.map_or(0, |id| id.0), key.rule)).collect(),
                    held: key.hold_back == Some(true),
                    beyond: key.reach == Some(Reach::Beyond),
                    ..Kind::Painted.into()
                };
                patch(cell, class)
            })?;
        patches.extend(FacetMethod::Exact.cells(
            instance,
            &self.classifier.world.bodies,
            task,
            |(), cell, hidden| {
                if cell.hidden && cell.area > 0.0 {
                    hidden.push(patch(cell, Class { stages: self.primers(cell.object), ..Kind::Hidden.into() }));
                }
                Ok(())
            },
        )?);
        Ok(patches)
    }

    /// What an object's hidden surfaces get in each stage.
    fn primers(&self, object: ObjectId) -> Vec<Coated> {
        let rules = self.specification.rules();
        let stages = 0..self.specification.stages().len().min(self.stages.len());
        let winners = stages.map(|stage| self.specification.primer(stage, object));
        winners.map(|rule| rule.map_or((0, None), |rule| (rules[rule].coating.0, Some(rule as u32)))).collect()
    }
}
