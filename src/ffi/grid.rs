//! The handle, its life and its long calls.

use std::collections::HashMap;
use std::mem::MaybeUninit;
use std::ops::Deref;

use parking_lot::Mutex;

use super::callers::Callers;
use super::convert::{answer, required};
use super::status::{arest_status, guard};
use crate::error::{Error, Result};
use crate::work::check_headroom;
use crate::{Grid, Mesh, Monitor};

/// A model, its settings and its results.
pub struct arest_grid {
    state: Mutex<State>,
    callers: Callers,
    /// Outside the lock, so that progress and cancel never wait.
    monitor: Monitor,
}

/// A grid that a call changes. Other threads may hold it too, so it cannot cross as `&mut`; but the header has to
/// show it without `const`, which cbindgen does for any type of this name.
///
/// cbindgen:ignore
#[repr(transparent)]
pub struct NonNull<T: 'static>(&'static T);

impl<T> Deref for NonNull<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

pub(super) struct State {
    pub grid: Grid,
    /// Those registered for instances, by id.
    pub meshes: HashMap<u64, Mesh>,
    pub last_mesh: u64,
}

impl State {
    pub fn mesh(&self, id: u64) -> Result<Mesh> {
        let unknown =
            || Error::NotFound(format!("there is no mesh with id {id}; register it with arest_grid_add_mesh"));
        self.meshes.get(&id).cloned().ok_or_else(unknown)
    }
}

/// Runs the body of an exported function with the handle to itself.
pub(super) fn with_state(
    handle: Option<impl Deref<Target = arest_grid>>,
    body: impl FnOnce(&mut State) -> Result<()>,
) -> arest_status {
    guard(|| {
        let handle = required(handle, "grid")?;
        let _caller = handle.callers.enter()?;
        let mut state = handle.state.lock();
        body(&mut state)
    })
}

pub(super) fn with_grid(
    handle: Option<impl Deref<Target = arest_grid>>,
    body: impl FnOnce(&mut Grid) -> Result<()>,
) -> arest_status {
    with_state(handle, |state| body(&mut state.grid))
}

/// Runs an exported function that has one result.
pub(super) fn ask<T>(
    handle: Option<&arest_grid>,
    place: Option<&mut MaybeUninit<T>>,
    name: &str,
    find: impl FnOnce(&Grid) -> Result<T>,
) -> arest_status {
    with_grid(handle, |grid| answer(place, name, || find(grid)))
}

fn handle(state: State) -> *mut arest_grid {
    let (monitor, callers) = (state.grid.monitor(), Callers::default());
    Box::into_raw(Box::new(arest_grid { monitor, callers, state: Mutex::new(state) }))
}

/// Creates an empty grid, in metres. It starts no thread until it has work.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_create(grid: Option<&mut MaybeUninit<*mut arest_grid>>) -> arest_status {
    guard(|| answer(grid, "grid", || Ok(handle(State { grid: Grid::new(), meshes: HashMap::new(), last_mesh: 0 }))))
}

/// Makes an independent grid with the same objects, ids, settings and results. It is quick, since the two share what
/// neither changes. It serves for undo, and for a window that goes on answering while a worker computes.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_clone(
    grid: Option<&arest_grid>,
    copy: Option<&mut MaybeUninit<*mut arest_grid>>,
) -> arest_status {
    with_state(grid, |State { grid, meshes, last_mesh }| {
        answer(copy, "copy", || {
            check_headroom(2 * meshes.capacity() * size_of::<(u64, Mesh)>(), "the registered meshes")?;
            Ok(handle(State { grid: grid.try_clone()?, meshes: meshes.clone(), last_mesh: *last_mesh }))
        })
    })
}

/// Destroys a grid and joins its threads. No other call on it may be running. Null is ignored.
/// Once every grid and field is destroyed and every result freed, the library can be unloaded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_destroy(grid: *mut arest_grid) {
    guard(|| {
        // SAFETY: the host passes what `handle` returned, once.
        let grid = (!grid.is_null()).then(|| unsafe { Box::from_raw(grid) });
        // What is half changed cannot be freed.
        std::mem::forget(grid.filter(|grid| grid.callers.were_interrupted()));
        Ok(())
    });
}

/// Measures the model. After any change, queries fail until the next compute.
/// After edits, the exact method redoes only what they can reach.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_compute(grid: Option<NonNull<arest_grid>>) -> arest_status {
    with_grid(grid, Grid::compute)
}

/// How far the running call, or else the last long one, has come: from 0 to 1. It is 0 before the first. It never waits.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_progress(
    grid: Option<&arest_grid>,
    progress: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    guard(|| answer(progress, "progress", || Ok(required(grid, "grid")?.monitor.progress())))
}

/// Makes the call that is running on this grid, if any, return AREST_ERROR_CANCELLED soon. It never waits.
/// A call that has not started yet is not affected, so repeat it until your worker returns.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_cancel(grid: Option<NonNull<arest_grid>>) -> arest_status {
    guard(|| required(grid, "grid").map(|grid| grid.monitor.cancel()))
}
