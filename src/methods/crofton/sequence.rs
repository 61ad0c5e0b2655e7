//! Points in the four-dimensional unit cube.

use crate::scene::Sequence;

/// Sobol's direction numbers. The first dimension is the bit-reversed index; the others come from the primitive
/// polynomials x + 1, x² + x + 1 and x³ + x + 1.
const DIRECTIONS: [[u32; 32]; 4] = {
    let mut table = [[0; 32]; 4];
    let mut k = 0;
    while k < 32 {
        let [first, second, third, fourth] = &mut table;
        first[k] = 1 << (31 - k);
        second[k] = if k < 1 { 1 << 31 } else { second[k - 1] ^ second[k - 1] >> 1 };
        third[k] = if k < 2 { [1, 3][k] << (31 - k) } else { third[k - 1] ^ third[k - 2] ^ third[k - 2] >> 2 };
        fourth[k] = if k < 3 { [1, 3, 1][k] << (31 - k) } else { fourth[k - 2] ^ fourth[k - 3] ^ fourth[k - 3] >> 3 };
        k += 1;
    }
    table
};

/// One of many independent runs of a sequence, each of which fills the cube evenly.
#[derive(Clone, Copy, Debug)]
pub(super) struct Replicate {
    sequence: Sequence,
    /// For Sobol's sequence, a random digital shift of each dimension.
    shifts: [u64; 4],
}

impl Replicate {
    pub fn new(sequence: Sequence, seed: u64, number: u64) -> Self {
        let key = scramble(scramble(seed) ^ number);
        Self { sequence, shifts: [0, 1, 2, 3].map(|dimension| scramble(key ^ dimension)) }
    }

    pub fn point(&self, index: u32) -> [f64; 4] {
        std::array::from_fn(|dimension| {
            let bits = match self.sequence {
                Sequence::Sobol => u64::from(sobol(index, &DIRECTIONS[dimension])) << 32 ^ self.shifts[dimension],
                Sequence::Random => scramble(self.shifts[dimension] ^ u64::from(index)),
            };
            (bits >> 11) as f64 / (1u64 << 53) as f64
        })
    }
}

fn sobol(mut index: u32, directions: &[u32; 32]) -> u32 {
    let mut bits = 0;
    while index != 0 {
        bits ^= directions[index.trailing_zeros() as usize];
        index &= index - 1;
    }
    bits
}

/// The output function of SplitMix64.
fn scramble(key: u64) -> u64 {
    let key = key.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let key = (key ^ key >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let key = (key ^ key >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    key ^ key >> 31
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn sobol_points_fall_one_in_each_slice_of_every_dimension() {
        let replicate = Replicate::new(Sequence::Sobol, 7, 3);
        for dimension in 0..4 {
            let slices: BTreeSet<_> =
                (0..1024).map(|index| (replicate.point(index)[dimension] * 1024.0) as u32).collect();
            assert_eq!(slices.len(), 1024);
        }
    }
}
