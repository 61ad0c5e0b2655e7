//! The input as a GLB: its first line is the JSON and the rest is the binary data. Also as a raw container.

#![no_main]

fn with_length(content: &[u8], kind: &[u8]) -> Vec<u8> {
    [&(content.len() as u32).to_le_bytes(), kind, content].concat()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (json, binary) = data.split_at(data.iter().position(|&byte| byte == b'\n').unwrap_or(data.len()));
    let chunks = [with_length(json, b"JSON"), with_length(binary.get(1..).unwrap_or_default(), b"BIN\0")].concat();
    let length = (12 + chunks.len() as u32).to_le_bytes();
    arest::fuzz_read(&[&b"glTF\x02\0\0\0"[..], &length, &chunks].concat());
    arest::fuzz_read(&[b"glTF\x02\0\0\0", data].concat());
});
