//! Surfaces and lines as the patches of the 3D view.

use glam::DVec3;

use super::class::{Class, Kind};
use super::pack::Patch;
use crate::air::Reach;
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Mapped, vector_area};
use crate::methods::FacetMethod;
use crate::scene::{Instance, Role};
use crate::surface::Crease;
use crate::takeoff::{Classifier, Line};
use crate::work::Task;

/// All of a body. Without a classifier, painted and hidden are not told apart.
pub(super) fn of_body(instance: &Instance, classifier: Option<&Classifier>, task: &Task) -> Result<Vec<Patch>> {
    let (body, classifier) = (instance.body(), classifier.filter(|_| instance.is_painted()));
    let mut patches = classifier.map_or(Ok(Vec::new()), |classifier| cells(instance, classifier, task))?;
    for (index, facet) in body.facets.iter().enumerate() {
        task.check_at(index)?;
        let kind = match (instance.part.role, body.paints(facet)) {
            (Role::Negative, _) => Kind::Negative,
            (_, false) => Kind::Unpainted,
            _ if classifier.is_none() => Kind::Gross,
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
    Patch { class, objects: [instance.object(facet).0; 2], corners, amount }
}

pub(super) fn of_line(line: &Line) -> Patch {
    let kind = match line.kind {
        Crease::Edge => Kind::Edge,
        Crease::Fillet => Kind::Fillet,
        Crease::Butt => Kind::Butt,
        Crease::Mitre => Kind::Mitre,
    };
    let [from, to] = line.ends.map(DVec3::from);
    Patch {
        class: kind.into(),
        objects: line.objects.map(|id| id.0),
        corners: vec![from, to],
        amount: from.distance(to),
    }
}

fn cells(instance: &Instance, classifier: &Classifier, task: &Task) -> Result<Vec<Patch>> {
    let patch = |cell: &Cell, class| Patch {
        class,
        objects: [cell.object.0; 2],
        corners: cell.corners.into(),
        amount: cell.area,
    };
    let mut patches = classifier.describe_paint(instance, task, |cell, key, zones| {
        let class = Class {
            coating: key.coating.map_or(0, |id| id.0),
            space: key.space.map_or(0, |id| id.0),
            zones: zones.iter().map(|id| id.0).collect(),
            rule: key.rule,
            beyond: key.reach == Some(Reach::Beyond),
            ..Kind::Painted.into()
        };
        patch(cell, class)
    })?;
    patches.extend(FacetMethod::Exact.cells(instance, &classifier.world.bodies, task, |(), cell, hidden| {
        hidden.extend((cell.hidden && cell.area > 0.0).then(|| patch(cell, Kind::Hidden.into())));
        Ok(())
    })?);
    Ok(patches)
}
