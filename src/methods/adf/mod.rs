//! The adaptive method: each facet is subdivided where the edge of what hides it is not yet known well enough.
//!
//! It takes its adaptive octree and its error threshold from Figueiredo, Ivson and Celes, and nothing else: no field
//! is built in space, and no solids are combined. The only distance is one along a facet, to the edge of what a
//! neighbour hides of it.
//!
//! 1. The broad phase tells which facets have a neighbour near. The others are painted or hidden whole.
//! 2. Each of those facets goes down its body's [`octree`], whose cells are halved along one axis at a time.
//! 3. In each cell the edge of what a neighbour hides is stood in for by a few lines: by dual contouring for a
//!    [`mesh`], and from the equations of a [`curved`] primitive.
//! 4. The [`descent`] halves the cell where those lines miss the true edge by more than the threshold, until the area
//!    in doubt is negligible or the depth is used up. One point then tells whether each part is hidden.
//!
//! An edge is off by at most about the threshold, so the error in area is below that times the length of the joints.
//! The area of a curved primitive is shared out by its facets, which also stand for it against a mesh, and where the
//! tolerance is not small beside it.

mod curved;
mod descent;
mod mesh;
mod octree;
mod patch;

use std::collections::BTreeMap;

use self::descent::{Coverage, Descent};
use super::{Areas, Measured};
use crate::clip::{Neighbourhood, Visibility};
use crate::error::Result;
use crate::scene::{AdfSettings, Instance, ObjectId, World};
use crate::work::Task;

/// The share of the gross area that the depth limit may leave in doubt without a warning.
const DOUBTFUL: f64 = 1e-3;

/// Measures the whole world, and takes the progress to `until`.
pub(crate) fn measure(world: &World, settings: &AdfSettings, until: f64, task: &Task) -> Result<Areas> {
    let mut instances: Vec<&Instance> = world.painted().collect();
    instances.sort_unstable_by_key(|instance| (instance.part.id, instance.number));
    let facets = instances.iter().map(|instance| instance.body().facets.len());
    let bytes = (facets.clone().max().unwrap_or(0) * task.threads() * size_of::<(ObjectId, Coverage)>()) as f64;
    let _coverages = task.claim(bytes, "the results", "measure the model in sections")?;
    task.stage(until, facets.sum());
    let coverages = task
        .map(instances.len(), |index| coverage(&Neighbourhood::new(instances[index], &world.bodies), settings, task))?;

    let (mut areas, mut doubt) = (Areas::default(), 0.0);
    let of_objects = by_object(coverages.into_iter().flatten());
    for part in world.positives() {
        let coverage =
            of_objects.get(&part.id).copied().unwrap_or_default() * world.placed(part.id).unwrap_or(part).weight();
        doubt += coverage.doubt;
        let mut measured = Measured::new(0.0, part.gross);
        measured.paint_share(coverage.exposed / part.gross);
        areas.objects.insert(part.id, measured);
    }
    areas.unsettled = (doubt > DOUBTFUL * areas.gross()).then(|| {
        let percent = 100.0 * doubt / areas.gross();
        format!("a depth of {} leaves {percent:.1}% of the gross area in doubt; set a greater one", settings.max_depth)
    });
    Ok(areas)
}

/// Measures one body, for each object that has facets in it.
fn coverage(around: &Neighbourhood, settings: &AdfSettings, task: &Task) -> Result<BTreeMap<ObjectId, Coverage>> {
    let (body, descent) = (around.target.body(), Descent::new(around, settings, task));
    if around.superseded {
        task.advance(body.facets.len());
        return Ok(BTreeMap::new());
    }
    let coverages = around.traverse(None, &mut (), task, |(), index, visibility, output| {
        let facet = &body.facets[index];
        if body.paints(facet) {
            let shares = match visibility {
                Visibility::Exposed => Coverage::whole(false),
                Visibility::Hidden => Coverage::whole(true),
                Visibility::Partial(near) => descent.shares(index, near)?,
            };
            output.push((around.target.object(index), shares * facet.area));
        }
        if index % 256 == 255 {
            task.advance(256);
        }
        Ok(())
    })?;
    task.advance(body.facets.len() % 256);
    Ok(by_object(coverages))
}

fn by_object(coverages: impl IntoIterator<Item = (ObjectId, Coverage)>) -> BTreeMap<ObjectId, Coverage> {
    let mut sums = BTreeMap::<ObjectId, Coverage>::new();
    for (object, coverage) in coverages {
        let sum = sums.entry(object).or_default();
        *sum = *sum + coverage;
    }
    sums
}
