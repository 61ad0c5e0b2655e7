//! Statuses, messages and the version.

use std::cell::RefCell;
use std::ffi::c_char;

use super::float_mode::in_default_mode;
use crate::error::{Error, Result};
use crate::work::contain;

/// The major version of this header.
pub const AREST_VERSION_MAJOR: u32 = 0;
/// The minor version of this header.
pub const AREST_VERSION_MINOR: u32 = 3;
/// The patch version of this header.
pub const AREST_VERSION_PATCH: u32 = 0;
/// The version of this header as one number, to compare with arest_version().
pub const AREST_VERSION: u32 = AREST_VERSION_MAJOR * 10000 + AREST_VERSION_MINOR * 100 + AREST_VERSION_PATCH;

/// AREST_OK, or one of the AREST_ERROR_ codes. Later releases may add codes.
pub type arest_status = i32;

/// Status: the call succeeded.
pub const AREST_OK: arest_status = 0;
/// Status: a pointer is null, a constant is unknown, or a value is out of range.
pub const AREST_ERROR_INVALID_ARGUMENT: arest_status = 1;
/// Status: coordinates, indices, dimensions or a transform describe no usable shape.
pub const AREST_ERROR_INVALID_GEOMETRY: arest_status = 2;
/// Status: no object, zone, mesh, space or coating has this id.
pub const AREST_ERROR_NOT_FOUND: arest_status = 3;
/// Status: a result was asked for before a compute, or after a change.
pub const AREST_ERROR_NOT_COMPUTED: arest_status = 4;
/// Status: the method that ran cannot answer the query. The message says which one can.
pub const AREST_ERROR_UNSUPPORTED: arest_status = 5;
/// Status: the work does not fit the memory limit, or the system has no memory for it.
pub const AREST_ERROR_OUT_OF_MEMORY: arest_status = 6;
/// Status: the input is past one of the documented limits.
pub const AREST_ERROR_LIMIT: arest_status = 7;
/// Status: arest_grid_cancel() stopped the call.
pub const AREST_ERROR_CANCELLED: arest_status = 8;
/// Status: a file could not be opened, read or written.
pub const AREST_ERROR_IO: arest_status = 9;
/// Status: a file is damaged, ambiguous or of a format that is not supported.
pub const AREST_ERROR_FORMAT: arest_status = 10;
/// Status: a bug in the library stopped the call. The grid keeps its objects and settings.
pub const AREST_ERROR_INTERNAL: arest_status = 11;

/// Room for a message and its final zero.
const CAPACITY: usize = 2048;

thread_local! {
    /// A fixed buffer has no destructor, which would keep the library from being unloaded.
    static LAST_ERROR: RefCell<[u8; CAPACITY]> = const { RefCell::new([0; CAPACITY]) };
}

/// Runs the body of an exported function.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> arest_status {
    let Err(error) = in_default_mode(|| contain(body)) else { return AREST_OK };
    let message = error.to_string().replace('\0', " ");
    let message = &message.as_bytes()[..message.floor_char_boundary(CAPACITY - 1)];
    LAST_ERROR.with_borrow_mut(|buffer| {
        buffer[..message.len()].copy_from_slice(message);
        buffer[message.len()] = 0;
    });
    match error {
        Error::InvalidArgument(_) => AREST_ERROR_INVALID_ARGUMENT,
        Error::InvalidGeometry(_) => AREST_ERROR_INVALID_GEOMETRY,
        Error::NotFound(_) => AREST_ERROR_NOT_FOUND,
        Error::NotComputed => AREST_ERROR_NOT_COMPUTED,
        Error::Unsupported(_) => AREST_ERROR_UNSUPPORTED,
        Error::OutOfMemory(_) => AREST_ERROR_OUT_OF_MEMORY,
        Error::Limit(_) => AREST_ERROR_LIMIT,
        Error::Cancelled => AREST_ERROR_CANCELLED,
        Error::Io(_) => AREST_ERROR_IO,
        Error::Format(_) => AREST_ERROR_FORMAT,
        Error::Internal(_) => AREST_ERROR_INTERNAL,
    }
}

/// The version of the library that is loaded, in the form of AREST_VERSION.
#[unsafe(no_mangle)]
pub extern "C" fn arest_version() -> u32 {
    AREST_VERSION
}

/// The message of this thread's last failed call, which names the cause and the cure; "" if none has failed.
/// It is valid until the thread's next failed call, and is not to be freed.
#[unsafe(no_mangle)]
pub extern "C" fn arest_last_error() -> *const c_char {
    LAST_ERROR.with(|buffer| buffer.as_ptr().cast_const().cast())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_is_the_crates() {
        assert_eq!(
            format!("{AREST_VERSION_MAJOR}.{AREST_VERSION_MINOR}.{AREST_VERSION_PATCH}"),
            env!("CARGO_PKG_VERSION")
        );
    }
}
