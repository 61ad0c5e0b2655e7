//! The input as the body of a text STL, and as the records of a binary one.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    arest::fuzz_read(&[b"solid ", data].concat());
    let count = (data.len() / 50) as u32;
    arest::fuzz_read(&[&[0; 80][..], &count.to_le_bytes(), data].concat());
});
