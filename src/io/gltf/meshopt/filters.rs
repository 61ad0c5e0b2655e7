//! The filters that positions and transforms may have been through, undone in place.

use std::array::from_fn;
use std::f64::consts::FRAC_1_SQRT_2;

/// From a mantissa and an exponent of two to a float. It returns the exponent, or for a zero the least there is.
pub(super) fn exponential(word: &mut [u8; 4]) -> i8 {
    let (mantissa, exponent) = (i32::from_le_bytes(*word) << 8 >> 8, word[3] as i8);
    *word = ((f64::from(mantissa) * 2_f64.powi(exponent.into())) as f32).to_le_bytes();
    if mantissa == 0 { i8::MIN } else { exponent }
}

/// From the three smaller components, and the place of the largest, to all four.
pub(super) fn quaternion(element: &mut [u8; 8]) {
    let parts = element.as_chunks_mut().0;
    let [x, y, z, last]: [i16; 4] = from_fn(|part| i16::from_le_bytes(parts[part]));
    let [x, y, z] = [x, y, z].map(|part| f64::from(part) / f64::from(last | 3) * FRAC_1_SQRT_2);
    let largest = (1.0 - x * x - y * y - z * z).max(0.0).sqrt();
    for (offset, value) in [largest, x, y, z].into_iter().enumerate() {
        parts[((last & 3) as usize + offset) % 4] = ((value * f64::from(i16::MAX)).round() as i16).to_le_bytes();
    }
}
