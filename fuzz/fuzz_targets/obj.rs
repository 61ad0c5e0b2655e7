//! Any bytes. OBJ has no signature, so most are read as that; the rest try format detection and text encodings.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| arest::fuzz_read(data));
