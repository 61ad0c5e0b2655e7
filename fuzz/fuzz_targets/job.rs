//! The input as a job, which is run on a box. No file is read or written.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| arest::fuzz_job(&String::from_utf8_lossy(data)));
