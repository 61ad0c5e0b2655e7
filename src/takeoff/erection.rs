//! Erection faces: those that other blocks hide, and those that look out of an end.
//!
//! Both are found body by body, as polygons that are then cut down to what is not hidden anyway. A sheet has no
//! thickness, so its border stands for the face that the plate would have there.

use glam::DVec3;

use super::Facing;
use crate::clip::{Bsp, Neighbourhood, Visibility, Wanted};
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, Plane, nearest_on_polygon, turned, vector_area};
use crate::margins::takeoff::END_FACE_ANGLE;
use crate::mesh::Form;
use crate::scene::{Index, Instance, ObjectId, Role, World};
use crate::work::Task;

/// A convex part of an erection face, in the model's coordinates. On a sheet it is a segment.
#[derive(Clone, Debug)]
pub(crate) struct ErectionFace {
    pub(super) corners: Box<[DVec3]>,
    pub(super) bounds: Aabb,
    /// The corners run counter-clockwise about it.
    normal: DVec3,
    pub(super) object: ObjectId,
    /// The true area that it stands for.
    pub(super) area: f64,
}

impl ErectionFace {
    pub(super) fn new(corners: Box<[DVec3]>, object: ObjectId, area: f64) -> Self {
        let normal = vector_area(corners.iter().copied()).normalize_or_zero();
        Self { bounds: Aabb::around(corners.iter().copied()), corners, normal, object, area }
    }

    pub(super) fn nearest(&self, point: DVec3) -> DVec3 {
        match *self.corners {
            [a, b] => a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)),
            _ => nearest_on_polygon(&self.corners, self.normal, point),
        }
    }

    /// Whether some of it is less than `height` in front of a plane.
    pub(super) fn dips_below(&self, plane: &Plane, height: f64) -> bool {
        self.corners.iter().any(|&corner| plane.height(corner) < height)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.corners)
    }
}

/// A convex part of a facet, in its body's coordinates.
type Polygon = (usize, Vec<DVec3>);

/// What the `foreign` bodies hide of a body, and the others do not. It is `None` if no foreign body comes near.
pub(super) fn faying_faces(
    instance: &Instance,
    bodies: &Index,
    is_foreign: impl Fn(&Instance) -> bool,
    task: &Task,
) -> Result<Option<Vec<ErectionFace>>> {
    let (foreign, body) = (Neighbourhood::among(instance, bodies, &is_foreign).with_self_test(), instance.body());
    if foreign.neighbours.is_empty() && !foreign.superseded {
        return Ok(None);
    }
    let hidden = foreign.traverse(None, &mut Bsp::default(), task, |bsp, facet, visibility, output| {
        if matches!(visibility, Visibility::Exposed | Visibility::Partial([])) || !body.paints(&body.facets[facet]) {
            return Ok(());
        }
        let corners = Vec::from_iter(body.points(&body.facets[facet]));
        keep(true, &foreign, bsp, (facet, &corners), visibility, task, output)
    })?;
    exposed(instance, hidden, bodies, |other| !is_foreign(other), task).map(Some)
}

/// The faces at or beyond one of the `ends` that look out along its normal, where no positive body hides them.
pub(crate) fn end_faces(ends: &[Plane], world: &World, task: &Task) -> Result<Vec<ErectionFace>> {
    let instances = in_order(world.painted().filter(|own| ends.iter().any(|end| end.heights(&own.bounds).1 >= 0.0)));
    let lists = task.map(instances.len(), |index| at_ends(instances[index], ends, &world.bodies, task))?;
    Ok(lists.into_iter().flatten().collect())
}

/// In an order that does not depend on the edits that led to the model.
pub(super) fn in_order<'a>(instances: impl Iterator<Item = &'a Instance>) -> Vec<&'a Instance> {
    let mut instances = Vec::from_iter(instances);
    instances.sort_by_key(|instance| instance.order());
    instances
}

fn at_ends(instance: &Instance, ends: &[Plane], bodies: &Index, task: &Task) -> Result<Vec<ErectionFace>> {
    let (body, bound) = (instance.body(), Facing::bound(END_FACE_ANGLE));
    let (mut polygons, mut borders) = (Vec::new(), Vec::new());
    for end in ends {
        let (point, outward) = (end.normal * end.offset, turned(end.normal, instance.to_local()));
        let short_of = Plane::through(point.mapped(instance.to_local()), -outward).raised(instance.precision.tolerance);
        let beyond = |corners: &[DVec3]| {
            let mut part = Vec::new();
            short_of.clip(corners, &mut part);
            part
        };
        for (index, facet) in body.facets.iter().enumerate().filter(|(_, facet)| body.paints(facet)) {
            task.check_at(index)?;
            if facet.plane.normal.dot(outward) >= bound {
                polygons.push((index, beyond(&Vec::from_iter(body.points(facet)))));
            }
            let sides = body.across(facet).iter().enumerate().filter(|_| body.form == Form::Sheet);
            for (side, _) in sides.filter(|&(_, &across)| across as usize >= body.facets.len()) {
                let [a, b] = body.side_points(facet, side);
                if (b - a).cross(facet.plane.normal).normalize_or_zero().dot(outward) >= bound {
                    let mut ends = beyond(&[a, b]);
                    ends.dedup_by(|a, b| a.distance(*b) <= instance.precision.flatness);
                    let ends: Box<[_]> = ends.iter().take(2).map(|end| end.mapped(instance.to_world())).collect();
                    borders.extend((ends.len() == 2).then(|| ErectionFace::new(ends, instance.object(index), 0.0)));
                }
            }
        }
    }
    polygons.retain(|(_, corners)| corners.len() > 2);
    borders.extend(exposed(instance, polygons, bodies, |other| other.part.role == Role::Positive, task)?);
    Ok(borders)
}

/// What is left of some polygons by the bodies that are there, without slivers.
fn exposed(
    instance: &Instance,
    mut polygons: Vec<Polygon>,
    bodies: &Index,
    is_there: impl Fn(&Instance) -> bool,
    task: &Task,
) -> Result<Vec<ErectionFace>> {
    if polygons.is_empty() {
        return Ok(Vec::new());
    }
    polygons.sort_by_key(|&(facet, _)| facet);
    let (around, body) = (Neighbourhood::among(instance, bodies, is_there).with_self_test(), instance.body());
    let within = [Aabb::around(polygons.iter().flat_map(|(_, corners)| corners).copied()).padded(instance.margin())];
    let left = around.traverse(Some(&within), &mut Bsp::default(), task, |bsp, facet, visibility, output| {
        let mut own = polygons[polygons.partition_point(|own| own.0 < facet)..].iter().take_while(|own| own.0 == facet);
        own.try_for_each(|(_, corners)| keep(false, &around, bsp, (facet, corners), visibility, task, output))
    })?;
    let face = |(index, mut corners): Polygon| {
        let (facet, least) = (&body.facets[index], instance.precision.flatness);
        // A side that is only rounding has no direction, and would mislead the search for the nearest point.
        corners.dedup_by(|a, b| a.distance(*b) <= least);
        let first = corners[0];
        corners.pop_if(|last| last.distance(first) <= least);
        let area = vector_area(corners.iter().copied()).length();
        (area > least * Aabb::around(corners.iter().copied()).size().length()).then(|| {
            let area = facet.area * instance.part.weight() * area / vector_area(body.points(facet)).length();
            let corners = corners.iter().map(|corner| corner.mapped(instance.to_world())).collect();
            ErectionFace::new(corners, instance.object(index), area)
        })
    };
    Ok(left.into_iter().filter_map(face).collect())
}

/// Appends the parts of a polygon that are `hidden`, or else those that are not.
fn keep<'a>(
    hidden: bool,
    around: &Neighbourhood<'a>,
    bsp: &mut Bsp<'a>,
    (facet, corners): (usize, &[DVec3]),
    visibility: Visibility,
    task: &Task,
    output: &mut Vec<Polygon>,
) -> Result<()> {
    let Visibility::Partial(near) = visibility else {
        output.extend((matches!(visibility, Visibility::Hidden) == hidden).then(|| (facet, corners.to_vec())));
        return Ok(());
    };
    around.occlude(bsp, facet, corners.iter().copied(), near, task)?;
    let frame = *bsp.frame();
    bsp.cut(Wanted::All, task, |part, is_hidden| {
        let lifted = || (facet, part.iter().map(|&corner| frame.lift(corner, 0.0)).collect());
        output.extend((is_hidden == hidden && part.len() > 2).then(lifted));
    })
}
