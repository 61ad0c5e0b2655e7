//! Coatings.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{answer, array, given, none_of, nonzero, text_or_empty};
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::status::arest_status;
use crate::error::Result;
use crate::{Coat, Coating, CoatingId, ObjectId, Place};

/// Place: the space around a point, whatever its id is after an edit.
pub const AREST_PLACE_SPACE: u32 = 0;
/// Place: the air around the model.
pub const AREST_PLACE_OUTSIDE: u32 = 1;
/// Place: every enclosed space of less than a volume, such as the insides of hollow sections.
pub const AREST_PLACE_ENCLOSED_BELOW: u32 = 2;
/// Place: what is out of reach at the clearance that is set.
pub const AREST_PLACE_OUT_OF_REACH: u32 = 3;
/// Place: the walls of bores, such as the insides of pipes and hollow sections.
pub const AREST_PLACE_BORES: u32 = 4;

/// Paint that is told by the air in front of it.
#[repr(C)]
pub struct arest_place {
    /// sizeof(arest_place).
    pub size: usize,
    /// An AREST_PLACE_ constant.
    pub kind: u32,
    /// For AREST_PLACE_SPACE.
    pub point: [f64; 3],
    /// For AREST_PLACE_ENCLOSED_BELOW, in the cube of the model's unit.
    pub volume: f64,
}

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
        let (name, coats) = unsafe { (text_or_empty(name, "name")?, array(coats, coat_count, "coats")?) };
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

/// Gives one of an object's faces a coating, which wins over the object's; 0 takes it away. A coating without coats masks
/// the face.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_face_coating(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    face: u32,
    coating: u64,
) -> arest_status {
    with_grid(grid, |grid| grid.set_face_coating(ObjectId(id), face, nonzero(coating).map(CoatingId)))
}

/// The id of the coating that a face was given, or 0. It needs no compute.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_face_coating(
    grid: Option<&arest_grid>,
    id: u64,
    face: u32,
    coating: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    ask(grid, coating, "coating", |grid| Ok(grid.face_coating_of(ObjectId(id), face)?.map_or(0, |id| id.0)))
}

/// Gives a place a coating; 0 takes it away, and a coating without coats leaves it bare. Places need the EXACT method.
/// Where no rule applies, the first of these coatings does: that of bores; of what is out of reach; of the least volume
/// that holds the space, unless the space has its own; of the face; of the object; of the space; of the zone; of the outside.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_place_coating(
    grid: Option<NonNull<arest_grid>>,
    place: *const arest_place,
    coating: u64,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a struct of the size that it states.
        let place = unsafe { given(place, "place") }?;
        let place = match place.kind {
            AREST_PLACE_SPACE => Place::Space(place.point),
            AREST_PLACE_OUTSIDE => Place::Outside,
            AREST_PLACE_ENCLOSED_BELOW => Place::EnclosedBelow(place.volume),
            AREST_PLACE_OUT_OF_REACH => Place::OutOfReach,
            AREST_PLACE_BORES => Place::Bores,
            unknown => return Err(none_of("AREST_PLACE", unknown)),
        };
        grid.set_place_coating(place, nonzero(coating).map(CoatingId))
    })
}
