//! The input as a saved field, with its checksum put right so that the rest is read. What loads has to answer queries.

#![no_main]

use std::{env, fs, process};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (content, mut sum) = (&data[..data.len().saturating_sub(4)], flate2::Crc::new());
    sum.update(content);
    let path = env::temp_dir().join(format!("arest-fuzz-{}.field", process::id()));
    fs::write(&path, [content, &sum.sum().to_le_bytes()].concat()).unwrap();
    let mut grid = arest::Grid::new();
    grid.set_threads(1).unwrap();
    grid.set_memory_limit(256 << 20);
    let loaded = grid.load_field(&path);
    fs::remove_file(&path).unwrap();
    if let Ok(field) = loaded {
        assert!(field.area().is_finite() && field.volume().is_finite());
        let [low, high] = field.bounds();
        let distances = field.distances(&[low, high, [0.0; 3], [1e9; 3]]).unwrap_or_default();
        assert!(distances.iter().all(|distance| !distance.is_nan()));
        _ = field.contour();
    }
});
