//! Areas and litres.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{Constants, fill, given, nonzero, room, text, yes_or_no};
use super::grid::{arest_grid, ask, with_grid};
use super::status::arest_status;
use crate::error::{Error, Result};
use crate::{AreaKind, CoatingId, Facing, Grid, ObjectId, Query, Reach, SpaceId};

/// Area kind: what is not hidden.
pub const AREST_AREA_PAINT: u32 = 0;
/// Area kind: the positive objects' surfaces as given.
pub const AREST_AREA_GROSS: u32 = 1;
/// Area kind: gross less paint.
pub const AREST_AREA_HIDDEN: u32 = 2;

/// Facing: no filter.
pub const AREST_FACING_ANY: u32 = 0;
/// Facing: the normal is within the facing angle of up, like a deck's.
pub const AREST_FACING_UP: u32 = 1;
/// Facing: neither up nor down. A face at exactly the facing angle is a side.
pub const AREST_FACING_SIDE: u32 = 2;
/// Facing: the normal is within the facing angle of down, like a deckhead's.
pub const AREST_FACING_DOWN: u32 = 3;

/// Reach: no filter.
pub const AREST_REACH_ANY: u32 = 0;
/// Reach: some straight line of the clearance's length, within 60 degrees of the normal, is free of solids and sheets.
pub const AREST_REACH_WITHIN: u32 = 1;
/// Reach: no such line is free, so the paint is out of reach.
pub const AREST_REACH_BEYOND: u32 = 2;

/// The id of the space around the model.
pub const AREST_SPACE_OUTSIDE: u64 = 1;
const _: () = assert!(AREST_SPACE_OUTSIDE == SpaceId::OUTSIDE.0);
/// As arest_query.space: all spaces but the outside.
pub const AREST_SPACE_ENCLOSED: u64 = 0xFFFF_FFFF_FFFF_FFFF;
const _: () = assert!(AREST_SPACE_ENCLOSED == SpaceId::ENCLOSED.0);
/// As arest_query.coating: only what has no coating.
pub const AREST_UNCOATED: u64 = 0xFFFF_FFFF_FFFF_FFFF;

pub(super) const KINDS: Constants<AreaKind> = Constants(
    "AREST_AREA",
    &[(AREST_AREA_PAINT, AreaKind::Paint), (AREST_AREA_GROSS, AreaKind::Gross), (AREST_AREA_HIDDEN, AreaKind::Hidden)],
);
pub(super) const FACINGS: Constants<Option<Facing>> = Constants(
    "AREST_FACING",
    &[
        (AREST_FACING_ANY, None),
        (AREST_FACING_UP, Some(Facing::Up)),
        (AREST_FACING_SIDE, Some(Facing::Side)),
        (AREST_FACING_DOWN, Some(Facing::Down)),
    ],
);
pub(super) const REACHES: Constants<Option<Reach>> = Constants(
    "AREST_REACH",
    &[(AREST_REACH_ANY, None), (AREST_REACH_WITHIN, Some(Reach::Within)), (AREST_REACH_BEYOND, Some(Reach::Beyond))],
);

/// An area, narrowed by any number of filters; one that is zero lets everything through.
/// Gross and hidden area can be narrowed to an object and its face only.
/// Zones, facing, coatings and bores need the EXACT or the GRID method, and spaces, reach and hold-back the EXACT one.
#[repr(C)]
pub struct arest_query {
    /// sizeof(arest_query).
    pub size: usize,
    /// An AREST_AREA_ constant.
    pub kind: u32,
    /// An AREST_FACING_ constant.
    pub facing: u32,
    /// The id of an object.
    pub object: u64,
    /// The id of a zone.
    pub zone: u64,
    /// The id of a space, or AREST_SPACE_ENCLOSED.
    pub space: u64,
    /// The id of a coating, or AREST_UNCOATED.
    pub coating: u64,
    /// An AREST_REACH_ constant. It needs a clearance.
    pub reach: u64,
    /// The number of a face, counting from 1. It needs `object`.
    pub face: u64,
    /// 1 for only the walls of bores, and -1 for all but those. A bore is a hole in one body, open or sealed, that is more
    /// than three times as long as it is wide.
    pub bore: i32,
    /// 1 for only the hold-back, and -1 for all but that. It needs arest_grid_set_hold_back().
    pub hold_back: i32,
    /// The name of a stage; "" is the one without a name. With null, areas go by the coating that lies on top in the
    /// end, and litres are those of all stages.
    pub stage: *const c_char,
    /// The number of a rule, for only what it has won in its stage.
    pub rule: u64,
}

/// The place in a grid's list of a rule that C knows by its number.
pub(super) fn rule_index(grid: &Grid, number: u64) -> Result<usize> {
    let count = grid.rules().len();
    let unknown = || Error::NotFound(format!("there is no rule number {number}; there are {count}, counting from 1"));
    (1..=count as u64).contains(&number).then(|| number as usize - 1).ok_or_else(unknown)
}

/// The place of a name among a grid's names of one kind.
fn index_of<'a>(name: &str, mut names: impl Iterator<Item = &'a str>, noun: &str) -> Result<usize> {
    names.position(|known| known == name).ok_or_else(|| Error::NotFound(format!("there is no {noun} named {name:?}")))
}

/// # Safety
/// `query` is null or as its struct says.
pub(super) unsafe fn parse(query: *const arest_query, grid: &Grid) -> Result<Query> {
    // SAFETY: as the caller vouches.
    unsafe { given(query, "query")?.parse(grid) }
}

impl arest_query {
    /// # Safety
    /// Its stage is null or ends in a zero.
    pub(super) unsafe fn parse(&self, grid: &Grid) -> Result<Query> {
        // SAFETY: as the caller vouches.
        let stage = unsafe { text(self.stage, "stage") }?;
        Ok(Query {
            stage: stage.map(|name| index_of(name, grid.stages(), "stage")).transpose()?,
            rule: nonzero(self.rule).map(|number| Ok(rule_index(grid, number)? as u32)).transpose()?,
            reach: REACHES.parse(self.reach)?,
            kind: KINDS.parse(self.kind)?,
            facing: FACINGS.parse(self.facing)?,
            object: nonzero(self.object).map(ObjectId),
            zone: nonzero(self.zone).map(ObjectId),
            space: nonzero(self.space).map(SpaceId),
            coating: nonzero(self.coating).map(|id| (id != AREST_UNCOATED).then_some(CoatingId(id))),
            face: nonzero(self.face).map(|face| face.try_into().unwrap_or(u32::MAX)),
            bore: yes_or_no(self.bore),
            hold_back: yes_or_no(self.hold_back),
        })
    }
}

/// The general way of asking for an area. The functions for a whole, an object, a zone and a space are short forms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_query_area(
    grid: Option<&arest_grid>,
    query: *const arest_query,
    area: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    // SAFETY: the host passes a struct of the size that it states.
    ask(grid, area, "area", |grid| grid.area(unsafe { parse(query, grid) }?))
}

/// The litres of paint, of all coats, for the paint area that a query selects.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_query_litres(
    grid: Option<&arest_grid>,
    query: *const arest_query,
    litres: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    // SAFETY: the host passes a struct of the size that it states.
    ask(grid, litres, "litres", |grid| grid.litres(unsafe { parse(query, grid) }?))
}

/// The whole model's area of one kind, an AREST_AREA_ constant.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_area(
    grid: Option<&arest_grid>,
    kind: u32,
    area: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    ask(grid, area, "area", |grid| grid.area(Query::new(KINDS.parse(kind)?)))
}

/// One object's area of one kind. A negative object has none.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_object_area(
    grid: Option<&arest_grid>,
    id: u64,
    kind: u32,
    area: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    ask(grid, area, "area", |grid| grid.area(Query::new(KINDS.parse(kind)?).object(ObjectId(id))))
}

/// The paint area inside a zone.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_zone_area(
    grid: Option<&arest_grid>,
    id: u64,
    area: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    ask(grid, area, "area", |grid| grid.area(Query::paint().zone(ObjectId(id))))
}

/// Writes the area of one kind of each triangle of an object's mesh. `count` is the number of its triangles.
/// It needs the EXACT method.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_triangle_areas(
    grid: Option<&arest_grid>,
    id: u64,
    kind: u32,
    areas: *mut f64,
    count: usize,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes room for as many numbers as it says.
        let areas = unsafe { room(areas, count, "areas") }?;
        let found = grid.triangle_areas(ObjectId(id), KINDS.parse(kind)?)?;
        if found.len() != count {
            return Err(Error::InvalidArgument(format!(
                "`count` is {count}; give room for the object's {} triangles",
                found.len()
            )));
        }
        fill(areas, found);
        Ok(())
    })
}

/// The standard error of one object's paint area or, if `id` is 0, of the whole. It needs the CROFTON method.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_standard_error(
    grid: Option<&arest_grid>,
    id: u64,
    error: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    ask(grid, error, "error", |grid| grid.standard_error(nonzero(id).map(ObjectId)))
}
