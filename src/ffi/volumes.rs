//! The volumes of objects as they were given.

use super::convert::{array, copied, fill, room};
use super::grid::{arest_grid, with_grid};
use super::status::arest_status;
use crate::ObjectId;

/// For each of `count` objects or zones, writes its volume, and three numbers for its centroid unless `centroids` is
/// null. Each is taken alone and repaired, before anything is hidden. Solids that overlap within one object each count
/// whole. A sheet has no volume, and the centroid of its surface. A band is refused. It needs no compute.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_volumes(
    grid: Option<&arest_grid>,
    ids: *const u64,
    count: usize,
    volumes: *mut f64,
    centroids: *mut f64,
) -> arest_status {
    // SAFETY: the host passes `count` ids, and room for as many results.
    with_grid(grid, |grid| unsafe {
        let (given, volumes) = (array(ids, count, "ids")?, room(volumes, count, "volumes")?);
        let centroids = room(centroids.cast::<[f64; 3]>(), if centroids.is_null() { 0 } else { count }, "centroids")?;
        let found = grid.volumes(&copied(given, ObjectId, "the ids")?)?;
        fill(volumes, found.iter().map(|own| own.volume));
        fill(centroids, found.iter().map(|own| own.centroid));
        Ok(())
    })
}
