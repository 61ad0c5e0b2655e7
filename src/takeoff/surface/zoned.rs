//! A body's paint, cut by everything that tells it apart.

use crate::clip::Cell;
use crate::error::Result;
use crate::methods::FacetMethod;
use crate::scene::{Instance, ObjectId};
use crate::takeoff::Classifier;
use crate::takeoff::table::Key;
use crate::takeoff::zones::Volume;
use crate::work::Task;

impl Classifier<'_> {
    /// Describes a body's paint in convex parts that each have one key and lie in one set of zones, in a fixed order.
    pub fn describe_paint<T: Send>(
        &self,
        instance: &Instance,
        task: &Task,
        describe: impl Fn(&Cell, Key, &[ObjectId]) -> T + Sync,
    ) -> Result<Vec<T>> {
        let around = self.zones.around(&instance.oriented_bounds());
        self.painted(instance, FacetMethod::Exact, around.as_deref(), task, |bsp, cell, key, near, output| {
            if near.is_empty() {
                output.push(describe(cell, key, around.as_deref().unwrap_or_default()));
                return Ok(());
            }
            let mut parts = vec![(cell.corners.to_vec(), cell.area, Vec::new())];
            for zone in near.chunk_by(Volume::same_zone) {
                for (corners, area, zones) in std::mem::take(&mut parts) {
                    let whole = Cell { corners: &corners, area, ..*cell };
                    self.zones.share_out(
                        bsp,
                        &whole,
                        zone,
                        |_| true,
                        task,
                        |_, part, inside| {
                            parts.push((part.corners.to_vec(), part.area, [&zones, inside.as_slice()].concat()));
                            Ok(())
                        },
                    )?;
                }
            }
            let described = parts
                .iter()
                .map(|(corners, area, zones)| describe(&Cell { corners, area: *area, ..*cell }, key, zones));
            output.extend(described);
            Ok(())
        })
    }
}
