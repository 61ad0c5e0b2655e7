//! The input as an RVM file, whose signature is put right.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    arest::fuzz_read(&[b"\0\0\0H\0\0\0E\0\0\0A\0\0\0D", data.get(16..).unwrap_or_default()].concat());
});
