//! A body's paint, cut by everything that tells it apart.

use glam::DVec3;

use crate::clip::Cell;
use crate::error::Result;
use crate::methods::FacetMethod;
use crate::scene::{Instance, ObjectId};
use crate::takeoff::rules::Surroundings;
use crate::takeoff::table::Key;
use crate::takeoff::zones::Volume;
use crate::takeoff::{Classifier, Coatings};
use crate::work::Task;

/// The corners and the area of a part of a cell, the zones that it is in, and its key in each stage.
type Part = (Vec<DVec3>, f64, Vec<ObjectId>, Vec<Key>);

impl<'a> Classifier<'a> {
    /// Describes a body's paint in convex parts, in a fixed order. Each has one key, lies in one set of zones, and has
    /// one key under the coatings of each of some `stages`.
    pub fn describe_paint<T: Send>(
        &self,
        instance: &Instance,
        stages: &[Coatings<'a>],
        task: &Task,
        describe: impl Fn(&Cell, Key, &[ObjectId], &[Key]) -> T + Sync,
    ) -> Result<Vec<T>> {
        let around = self.zones.around(&instance.oriented_bounds());
        self.painted(instance, FacetMethod::Exact, around.as_deref(), task, |bsp, cell, key, near, output| {
            let around = around.as_deref().unwrap_or_default();
            if near.is_empty() && stages.is_empty() {
                output.push(describe(cell, key, around, &[]));
                return Ok(());
            }
            let mut parts: Vec<Part> = vec![(cell.corners.to_vec(), cell.area, around.to_vec(), Vec::new())];
            for zone in near.chunk_by(Volume::same_zone) {
                for (corners, area, zones, _) in std::mem::take(&mut parts) {
                    let (whole, all) = (Cell { corners: &corners, area, ..*cell }, |_| true);
                    self.zones.share_out(bsp, &whole, zone, all, task, |_, part, inside| {
                        parts.push((
                            part.corners.to_vec(),
                            part.area,
                            [&zones, inside.as_slice()].concat(),
                            Vec::new(),
                        ));
                        Ok(())
                    })?;
                }
            }
            for stage in stages {
                for (corners, area, zones, keys) in std::mem::take(&mut parts) {
                    let whole = Cell { corners: &corners, area, ..*cell };
                    let place = Surroundings { zones: &self.zones, around: &zones, near: &[] };
                    stage.rules.share_out(bsp, (&whole, key), place, task, |_, part, rule| {
                        let keys = [&keys[..], &[stage.apply(Key { rule, ..key })]].concat();
                        parts.push((part.corners.to_vec(), part.area, zones.clone(), keys));
                        Ok(())
                    })?;
                }
            }
            for (corners, area, zones, keys) in &parts {
                output.push(describe(&Cell { corners, area: *area, ..*cell }, key, zones, keys));
            }
            Ok(())
        })
    }
}
