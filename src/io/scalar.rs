//! The types of number in binary files.

/// A type of number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// The number that `bytes` start with, if they are enough for one.
    #[inline]
    pub fn read(self, bytes: &[u8], big_endian: bool) -> Option<f64> {
        fn little<const N: usize>(bytes: &[u8], big_endian: bool) -> Option<[u8; N]> {
            let mut number = *bytes.first_chunk()?;
            if big_endian {
                number.reverse();
            }
            Some(number)
        }
        Some(match self {
            Self::I8 => i8::from_le_bytes(little(bytes, big_endian)?).into(),
            Self::U8 => u8::from_le_bytes(little(bytes, big_endian)?).into(),
            Self::I16 => i16::from_le_bytes(little(bytes, big_endian)?).into(),
            Self::U16 => u16::from_le_bytes(little(bytes, big_endian)?).into(),
            Self::I32 => i32::from_le_bytes(little(bytes, big_endian)?).into(),
            Self::U32 => u32::from_le_bytes(little(bytes, big_endian)?).into(),
            Self::I64 => i64::from_le_bytes(little(bytes, big_endian)?) as f64,
            Self::U64 => u64::from_le_bytes(little(bytes, big_endian)?) as f64,
            Self::F32 => f32::from_le_bytes(little(bytes, big_endian)?).into(),
            Self::F64 => f64::from_le_bytes(little(bytes, big_endian)?),
        })
    }
}

/// `value` as an index, if it is a whole number from 0 to below `count`.
#[inline]
pub(super) fn index_below(value: f64, count: usize) -> Option<usize> {
    Some(value as usize).filter(|&index| index as f64 == value && index < count)
}
