//! The input as the records of an IFC file, or as a whole file if it starts like one.

#![no_main]

use std::panic;

/// The reader turns a panic of the ifc-lite crates into an element that is not built, so only other panics are faults.
fn let_the_crates_panic() {
    let abort = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|at| at.file().contains("ifc-lite-geometry")) {
            abort(panic);
        }
    }));
}

libfuzzer_sys::fuzz_target!(init: let_the_crates_panic(), |data: &[u8]| {
    if data.starts_with(b"ISO") {
        arest::fuzz_read(data);
    } else {
        arest::fuzz_read(&[b"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n", data, b"ENDSEC;"].concat());
    }
});
