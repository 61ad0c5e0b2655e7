//! Reading the settings back.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::grid::{arest_grid, ask};
use super::owned::hand_over;
use super::settings::{LINES, METHODS, SEQUENCES, arest_adf_options, arest_crofton_options};
use super::status::arest_status;
use super::tanks::{arest_ends, arest_tank};
use crate::scene::LatticeSize;

/// A grid's settings, or their defaults. Each is as the function arest_grid_set_ + its name takes it.
#[repr(C)]
pub struct arest_settings {
    /// An AREST_METHOD_ constant, which may be AUTO.
    pub method: u32,
    /// Zeros if none is set.
    pub resolution: [u32; 3],
    /// 0 if none is set.
    pub cell_size: f64,
    /// The widest gap that is too narrow to paint.
    pub tolerance: f64,
    /// In metres.
    pub unit: f64,
    /// Of length 1.
    pub up: [f64; 3],
    /// In degrees.
    pub facing_angle: f64,
    /// In degrees.
    pub curve_angle: f64,
    /// In degrees.
    pub crease_angle: f64,
    /// A share.
    pub facet_accuracy: f64,
    /// Null if it is found from the coordinates.
    pub rounding: *const f64,
    /// 0 if none is set.
    pub opening: f64,
    /// 0 if none is set.
    pub clearance: f64,
    /// 0 if none is set.
    pub hold_back: f64,
    /// Their key, or null.
    pub blocks: *const c_char,
    /// As they were given, with an axis of length 1; or null.
    pub ends: *const arest_ends,
    /// A pointer to each of the tanks that were set.
    pub tanks: *const *const arest_tank,
    /// Their number.
    pub tank_count: usize,
    /// Never null.
    pub adf: *const arest_adf_options,
    /// Never null.
    pub crofton: *const arest_crofton_options,
    /// In bytes.
    pub memory_limit: usize,
    /// 0 for one for each core.
    pub threads: u32,
    /// 1 or 0.
    pub faceted: u32,
}

/// Reads all the settings back, also those that a job made. It needs no compute. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_settings(
    grid: Option<&arest_grid>,
    settings: Option<&mut MaybeUninit<*const arest_settings>>,
) -> arest_status {
    ask(grid, settings, "settings", |grid| {
        let set = grid.settings();
        let adf = arest_adf_options {
            size: size_of::<arest_adf_options>(),
            threshold: set.adf.threshold.unwrap_or(0.0),
            max_depth: set.adf.max_depth.into(),
        };
        let crofton = arest_crofton_options {
            size: size_of::<arest_crofton_options>(),
            model: LINES.number(set.crofton.model),
            sequence: SEQUENCES.number(set.crofton.sequence),
            seed: set.crofton.seed,
            lines: set.crofton.lines.unwrap_or(0),
            target_error: set.crofton.target_error,
        };
        Ok(hand_over(|buffers| {
            let ends = grid.ends().map(|ends| arest_ends::of(ends, buffers));
            arest_settings {
                method: METHODS.number(set.method),
                resolution: if let Some(LatticeSize::Resolution(cells)) = set.cells { cells } else { [0; 3] },
                cell_size: if let Some(LatticeSize::Size(length)) = set.cells { length } else { 0.0 },
                tolerance: grid.tolerance(),
                unit: set.unit,
                up: set.up.into(),
                facing_angle: set.facing_angle,
                curve_angle: set.curve_angle,
                crease_angle: grid.crease_angle(),
                facet_accuracy: set.facet_accuracy,
                rounding: buffers.array(set.rounding),
                opening: grid.opening().unwrap_or(0.0),
                clearance: grid.clearance().unwrap_or(0.0),
                hold_back: grid.hold_back().unwrap_or(0.0),
                blocks: grid.block_key().map_or(std::ptr::null(), |key| buffers.text(key)),
                ends: buffers.array(ends),
                tanks: buffers.structs(grid.given_tanks(), arest_tank::of),
                tank_count: grid.given_tanks().len(),
                adf: buffers.array([adf]),
                crofton: buffers.array([crofton]),
                memory_limit: grid.memory_limit(),
                threads: grid.threads() as u32,
                faceted: set.faceted.into(),
            }
        }))
    })
}
