//! Coatings.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{answer, array, nonzero, text};
use super::grid::{NonNull, arest_grid, with_grid};
use super::status::arest_status;
use crate::error::Result;
use crate::{Coat, Coating, CoatingId, ObjectId};

/// One layer of paint. Its litres are m2 x dry_film / 1000 / volume_solids / (1 - loss).
#[repr(C)]
pub struct arest_coat {
    /// The thickness when dry, in micrometres.
    pub dry_film: f64,
    /// The share of the wet paint that stays, from 0.01 to 1.
    pub volume_solids: f64,
    /// The share of the paint that never reaches the surface, from 0 to 0.99.
    pub loss: f64,
}

/// Adds a coating, which nothing has yet. Coating ids count up from 1, apart from those of objects.
/// `name` may be null. Results stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_coating(
    grid: Option<NonNull<arest_grid>>,
    name: *const c_char,
    coats: *const arest_coat,
    coat_count: usize,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a name that ends in a zero, and as many coats as it says.
        let (name, coats) = unsafe { (text(name, "name")?.unwrap_or_default(), array(coats, coat_count, "coats")?) };
        let coats = coats.iter().map(|coat| Coat::new(coat.dry_film, coat.volume_solids, coat.loss));
        answer(id, "id", || Ok(grid.add_coating(Coating::new(name, coats.collect::<Result<Vec<_>>>()?))?.0))
    })
}

/// Gives an object or a zone a coating; 0 takes it away.
/// An object's own coating wins over any zone's. Where coated zones overlap, the zone added last wins.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_coating(grid: Option<NonNull<arest_grid>>, id: u64, coating: u64) -> arest_status {
    with_grid(grid, |grid| grid.set_coating(ObjectId(id), nonzero(coating).map(CoatingId)))
}
