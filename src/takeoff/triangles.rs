//! The areas of the host's own triangles, under the exact method.

use std::sync::Arc;

use super::AreaKind;
use crate::clip::{Bsp, Neighbourhood, Visibility};
use crate::error::Result;
use crate::geometry::{Mapped, vector_area};
use crate::scene::{Index, Instance, ObjectId, Part};
use crate::work::Task;

/// Fills in `areas`, which holds a zero for each triangle of one of the part's objects.
pub(crate) fn triangle_areas(
    part: &Arc<Part>,
    id: ObjectId,
    kind: AreaKind,
    bodies: &Index,
    areas: &mut [f64],
    task: &Task,
) -> Result<()> {
    let instances: Vec<Instance> =
        part.bodies_of(id).filter(|_| kind != AreaKind::Gross).map(|number| Instance::of(part, number)).collect();
    let first = part.triangles_of(id).start;
    for (triangle, share) in task.map(instances.len(), |index| exposed(&instances[index], id, bodies, task))?.concat() {
        areas[triangle as usize - first] += share;
    }
    let sides = part.prepared.skin.sides();
    for (triangle, area) in areas.iter_mut().enumerate() {
        let share = if kind == AreaKind::Paint { *area } else { sides - *area };
        *area = share * part.prepared.triangle_area(first + triangle) * part.weight();
    }
    Ok(())
}

/// An object's triangles in a body, each with the share of it that is exposed.
fn exposed(instance: &Instance, id: ObjectId, bodies: &Index, task: &Task) -> Result<Vec<(u32, f64)>> {
    let (around, body) = (Neighbourhood::new(instance, bodies).with_self_test(), instance.body());
    around.traverse(None, &mut Bsp::default(), task, |bsp, index, visibility, output| {
        let facet = &body.facets[index];
        for &source in body.sources(index).iter().filter(|_| body.paints(facet) && instance.object(index) == id) {
            let share = match visibility {
                Visibility::Exposed => 1.0,
                Visibility::Hidden => 0.0,
                Visibility::Partial(near) => {
                    // The triangle may have been turned, or moved a little to close a crack.
                    let given =
                        instance.part.prepared.triangle(source as usize).map(|corner| corner.mapped(body.to_body()));
                    let mut corners = given.map(|corner| corner - facet.plane.normal * facet.plane.height(corner));
                    if vector_area(corners).dot(facet.plane.normal) < 0.0 {
                        corners.reverse();
                    }
                    around.occlude(bsp, index, corners.into_iter(), near, task)?;
                    1.0 - bsp.covered_share(task)?
                }
            };
            output.push((source, share));
        }
        Ok(())
    })
}
