//! The input as an OCX file, and as what stands in one's root element.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    arest::fuzz_read(data);
    arest::fuzz_read(&[b"<ocxXML>", data, b"</ocxXML>"].concat());
});
