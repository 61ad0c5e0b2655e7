//! Settings.

use std::mem::MaybeUninit;

use super::convert::{Constants, given, nonzero, point};
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::status::arest_status;
use crate::{AdfSettings, CroftonSettings, LineModel, Method, Sequence};

/// Method: GRID once a resolution or a cell size is set, and otherwise EXACT.
pub const AREST_METHOD_AUTO: u32 = 0;
/// Method: tests the surface where the lines of a grid cross it.
pub const AREST_METHOD_GRID: u32 = 1;
/// Method: clips each face against what hides it.
pub const AREST_METHOD_EXACT: u32 = 2;
/// Method: subdivides each face, by an adaptive octree, along the edge of what hides it.
pub const AREST_METHOD_ADF: u32 = 3;
/// Method: counts the crossings of quasi-random lines.
pub const AREST_METHOD_CROFTON: u32 = 4;
/// Method: contours the distance fields of the positive solid, of its difference with the negative one and of their
/// intersection. It misses parts thinner than a cell and contact with a negative object, and warns of both.
pub const AREST_METHOD_FIELD: u32 = 5;

/// Line model: the line through two points of a sphere.
pub const AREST_LINES_CHORD: u32 = 0;
/// Line model: a tangent to a smaller sphere about the same centre.
pub const AREST_LINES_TANGENT: u32 = 1;

/// Sequence: Sobol's low-discrepancy sequence.
pub const AREST_SEQUENCE_SOBOL: u32 = 0;
/// Sequence: pseudo-random numbers, which converge more slowly and serve for comparison.
pub const AREST_SEQUENCE_RANDOM: u32 = 1;

pub(super) const METHODS: Constants<Method> = Constants(
    "AREST_METHOD",
    &[
        (AREST_METHOD_AUTO, Method::Auto),
        (AREST_METHOD_GRID, Method::Grid),
        (AREST_METHOD_EXACT, Method::Exact),
        (AREST_METHOD_ADF, Method::Adf),
        (AREST_METHOD_CROFTON, Method::Crofton),
        (AREST_METHOD_FIELD, Method::Field),
    ],
);
pub(super) const LINES: Constants<LineModel> =
    Constants("AREST_LINES", &[(AREST_LINES_CHORD, LineModel::Chord), (AREST_LINES_TANGENT, LineModel::Tangent)]);
pub(super) const SEQUENCES: Constants<Sequence> =
    Constants("AREST_SEQUENCE", &[(AREST_SEQUENCE_SOBOL, Sequence::Sobol), (AREST_SEQUENCE_RANDOM, Sequence::Random)]);

/// How far the ADF method refines.
#[repr(C)]
pub struct arest_adf_options {
    /// sizeof(arest_adf_options).
    pub size: usize,
    /// A cell is split where the edge of what is hidden is missed by more than this length.
    /// The default is chosen from each object's size.
    pub threshold: f64,
    /// The most levels below an object's root cell, up to 20.
    pub max_depth: u64,
}

/// How the CROFTON method draws its lines.
#[repr(C)]
pub struct arest_crofton_options {
    /// sizeof(arest_crofton_options).
    pub size: usize,
    /// An AREST_LINES_ constant.
    pub model: u32,
    /// An AREST_SEQUENCE_ constant.
    pub sequence: u32,
    /// Different seeds give independent estimates.
    pub seed: u64,
    /// About how many lines to draw, up to 2^36. By default they are drawn until the target error is met.
    pub lines: u64,
    /// The share of the paint area that two standard errors may be, from 1e-5 to 0.5. The default is 0.002.
    pub target_error: f64,
}

/// Chooses the method, an AREST_METHOD_ constant.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_method(grid: Option<NonNull<arest_grid>>, method: u32) -> arest_status {
    with_grid(grid, |grid| METHODS.parse(method).map(|method| grid.set_method(method)))
}

/// The method that ran, which is never AREST_METHOD_AUTO.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_method(grid: Option<&arest_grid>, method: Option<&mut MaybeUninit<u32>>) -> arest_status {
    ask(grid, method, "method", |grid| Ok(METHODS.number(grid.method()?)))
}

/// Sets the number of cells across the box of all objects, padded by 1% of its diagonal.
/// It takes the place of any cell size.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_resolution(
    grid: Option<NonNull<arest_grid>>,
    nx: u32,
    ny: u32,
    nz: u32,
) -> arest_status {
    with_grid(grid, |grid| grid.set_resolution([nx, ny, nz]))
}

/// Sets the length of a cell. It takes the place of any resolution.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_cell_size(grid: Option<NonNull<arest_grid>>, length: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_cell_size(length))
}

/// Sets the widest gap that is too narrow to paint. The default is 0.1 mm.
/// What is used is never less than the rounding of the coordinates concerned.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_tolerance(grid: Option<NonNull<arest_grid>>, length: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_tolerance(length))
}

/// Says how many metres the model's unit is: 0.001 for millimetres. Coordinates are not changed.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_unit(grid: Option<NonNull<arest_grid>>, metres: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_unit(metres))
}

/// Sets the direction that is up (three numbers), for facing and for height bands. The default is +z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_up(grid: Option<NonNull<arest_grid>>, direction: *const f64) -> arest_status {
    // SAFETY: the host passes three numbers.
    with_grid(grid, |grid| grid.set_up(unsafe { point(direction, "direction") }?))
}

/// Sets how far, as a share, the area of a primitive's facets may be from its true area: from 1e-6 to 0.1.
/// The default is 1e-4.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_facet_accuracy(grid: Option<NonNull<arest_grid>>, share: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_facet_accuracy(share))
}

/// Sets how far the ADF method refines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_adf(
    grid: Option<NonNull<arest_grid>>,
    options: *const arest_adf_options,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a struct of the size that it states.
        let options = unsafe { given(options, "options") }?;
        let max_depth = nonzero(options.max_depth).map(|depth| depth.try_into().unwrap_or(u32::MAX));
        grid.set_adf(AdfSettings {
            max_depth: max_depth.unwrap_or(AdfSettings::default().max_depth),
            threshold: nonzero(options.threshold),
        })
    })
}

/// Sets how the CROFTON method draws its lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_crofton(
    grid: Option<NonNull<arest_grid>>,
    options: *const arest_crofton_options,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a struct of the size that it states.
        let options = unsafe { given(options, "options") }?;
        grid.set_crofton(CroftonSettings {
            model: LINES.parse(options.model)?,
            sequence: SEQUENCES.parse(options.sequence)?,
            seed: options.seed,
            lines: nonzero(options.lines),
            target_error: nonzero(options.target_error).unwrap_or(CroftonSettings::default().target_error),
        })
    })
}

/// Sets the number of threads, up to 1024. The default, 0, is one for each core; 1 is the caller's thread alone,
/// which is also used where the system starts no others. Results stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_threads(grid: Option<NonNull<arest_grid>>, count: u32) -> arest_status {
    with_grid(grid, |grid| grid.set_threads(count as usize))
}

/// Sets about how many bytes the grid may use. Work that would need more is refused before it starts.
/// The default, 0, is three quarters of the machine's or the container's memory on Unix, and 16 GiB elsewhere.
/// Results stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_memory_limit(grid: Option<NonNull<arest_grid>>, bytes: usize) -> arest_status {
    with_grid(grid, |grid| {
        grid.set_memory_limit(bytes);
        Ok(())
    })
}

/// Says whether every facet is taken as given: nonzero for yes. By default, two parts that follow one curved surface
/// from opposite sides are in contact over all of it, however each was faceted.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_faceted(grid: Option<NonNull<arest_grid>>, on: u32) -> arest_status {
    with_grid(grid, |grid| {
        grid.set_faceted(on != 0);
        Ok(())
    })
}

/// Sets how far, in degrees, neighbouring facets may turn and still be a curve's: from 1 to 61. The default, 30, is
/// twelve facets to the turn. Pipes of eight facets need 46.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_curve_angle(grid: Option<NonNull<arest_grid>>, degrees: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_curve_angle(degrees))
}

/// States the step that all coordinates were rounded to; 0 says that they are exact. With null, which is the default,
/// rounding is found from the coordinates. What an object states for itself holds in either case.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_rounding(grid: Option<NonNull<arest_grid>>, step: Option<&f64>) -> arest_status {
    with_grid(grid, |grid| grid.set_rounding(step.copied()))
}

/// Sets how far, in degrees, a normal may be from the up direction or its opposite for the face to be up or down:
/// from 0.5 to 90. The default is 45.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_facing_angle(grid: Option<NonNull<arest_grid>>, degrees: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_facing_angle(degrees))
}

/// Sets the diameter of a ball; 0, the default, is none. Between spaces, whatever that ball cannot pass is closed.
/// Within 20% of that size a way may count as either. Paint area does not change.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_opening(grid: Option<NonNull<arest_grid>>, diameter: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_opening(nonzero(diameter)))
}

/// Sets the length of the free line that a spray gun needs, for the AREST_REACH_ filters; 0, the default, is none.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_clearance(grid: Option<NonNull<arest_grid>>, length: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_clearance(nonzero(length)))
}
