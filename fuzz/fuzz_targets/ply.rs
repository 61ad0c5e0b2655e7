//! The input as the elements and data of a PLY in each of its three formats.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for format in ["ascii", "binary_little_endian", "binary_big_endian"] {
        arest::fuzz_read(&[format!("ply\nformat {format} 1.0\n").as_bytes(), data].concat());
    }
});
