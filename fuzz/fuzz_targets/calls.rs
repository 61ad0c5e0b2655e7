//! Sequences of calls with finite geometry neither panic nor hang.

#![no_main]

#[path = "../../tests/areas/calls.rs"]
mod calls;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| calls::play(bytes));
