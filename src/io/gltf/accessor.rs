//! Typed arrays in buffers: strided, quantised or sparse.

use std::array::from_fn;

use super::buffers::{Buffers, Content};
use super::document::{Accessor, Sparse, Whole, entry};
use crate::error::Result;
use crate::io::reading::{AGAIN, Reading};
use crate::io::scalar::{Scalar, index_below};

/// An accessor of items with `N` components, checked to lie within its buffers.
pub(super) struct Array<'a, const N: usize> {
    pub count: usize,
    index: usize,
    /// Where there are none, the items are zero.
    items: Option<Items<'a>>,
    /// The places of the items that a sparse accessor replaces, and their values.
    replaced: Option<[Items<'a>; 2]>,
    /// The whole number that stands for 1, if the components are normalised.
    one: Option<f64>,
}

struct Items<'a> {
    bytes: &'a [u8],
    exponents: &'a [i8],
    stride: usize,
    scalar: Scalar,
    count: usize,
}

impl Items<'_> {
    fn get<const N: usize>(&self, item: usize) -> [f64; N] {
        let component = |axis| &self.bytes[item * self.stride + axis * self.scalar.size()..];
        from_fn(|axis| self.scalar.read(component(axis), false).unwrap_or(f64::NAN))
    }
}

impl<'a, const N: usize> Array<'a, N> {
    pub fn new(index: Whole, buffers: &'a Buffers) -> Result<Self> {
        let accessor = entry(&buffers.document.accessors, "accessors", index, buffers.reading)?;
        let fault = |what: &str| buffers.reading.fault(format_args!("accessors[{}] {what}; {AGAIN}", index.0));
        if accessor.shape != ["SCALAR", "VEC2", "VEC3", "VEC4"][N - 1] {
            return Err(fault("has the wrong type for its use"));
        }
        let items = |view: Whole, offset: Whole, component_type: Whole, width: usize, Whole(count)| {
            let scalar = scalar(component_type).ok_or_else(|| fault("has an unknown componentType"))?;
            let (Content { bytes, stride, exponents }, size) = (buffers.view(view)?, width * scalar.size());
            let stride = if stride == 0 { size } else { stride };
            let needed = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
            let exponents = exponents.get(offset.0 / 4..).unwrap_or_default();
            match bytes.get(offset.0..).filter(|bytes| stride >= size && bytes.len() >= needed) {
                Some(bytes) => Ok(Items { bytes, exponents, stride, scalar, count }),
                None => Err(fault(&format!("promises {count} items, more than its buffer view holds"))),
            }
        };
        let replaced = |Sparse { count, indices, values }: &Sparse| -> Result<_> {
            Ok([
                items(indices.buffer_view, indices.byte_offset, indices.component_type, 1, *count)?,
                items(values.buffer_view, values.byte_offset, accessor.component_type, N, *count)?,
            ])
        };
        let replaced = accessor.sparse.as_deref().map(replaced).transpose()?;
        let dense = |view| items(view, accessor.byte_offset, accessor.component_type, N, accessor.count);
        let items = accessor.buffer_view.map(dense).transpose()?;
        // Items that are not stored are zeros. They are limited, or a tiny file could claim any amount of memory.
        let most_unstored = replaced.as_ref().map_or(0, |[_, values]| values.count.saturating_mul(16));
        if items.is_none() && accessor.count.0 > most_unstored {
            return Err(buffers.reading.fault(format_args!(
                "accessors[{}] promises {} items that are not in the file; export it without compression such as Draco",
                index.0, accessor.count.0
            )));
        }
        Ok(Self { count: accessor.count.0, index: index.0, items, replaced, one: accessor.one() })
    }

    /// The coarsest step to which a compression rounded the items, or zero.
    pub fn lossy_step(&self) -> f64 {
        let Some(Items { exponents, stride, count, .. }) = self.items else { return 0.0 };
        let own = exponents.chunks((stride / 4).max(1)).take(count).flat_map(|item| item.iter().take(N));
        own.max().map_or(0.0, |&exponent| 2_f64.powi(exponent.into()))
    }

    /// Appends the items to `out`, which has room for them, each as `convert` makes it.
    pub fn append<T>(
        &self,
        out: &mut Vec<T>,
        reading: &Reading,
        convert: impl Fn([f64; N]) -> Result<T>,
    ) -> Result<()> {
        let value = |item: [f64; N]| convert(self.one.map_or(item, |one| item.map(|x| (x / one).max(-1.0))));
        let first = out.len();
        for item in 0..self.count {
            reading.task.check()?;
            out.push(value(self.items.as_ref().map_or([0.0; N], |items| items.get(item)))?);
        }
        let Some([places, values]) = &self.replaced else { return Ok(()) };
        for item in 0..places.count {
            reading.task.check()?;
            let beyond = || reading.fault(format_args!("accessors[{}] replaces an item it lacks; {AGAIN}", self.index));
            out[first + index_below(places.get::<1>(item)[0], self.count).ok_or_else(beyond)?] =
                value(values.get(item))?;
        }
        Ok(())
    }
}

impl Accessor {
    /// The whole number that stands for 1, if the components are normalised.
    pub fn one(&self) -> Option<f64> {
        scalar(self.component_type).filter(|_| self.normalized).and_then(normalised_one)
    }

    /// The step between two values, if they are stored as whole numbers, and otherwise zero.
    pub fn whole_step(&self) -> f64 {
        if scalar(self.component_type) == Some(Scalar::F32) { 0.0 } else { self.one().map_or(1.0, f64::recip) }
    }
}

fn scalar(component_type: Whole) -> Option<Scalar> {
    match component_type.0 {
        5120 => Some(Scalar::I8),
        5121 => Some(Scalar::U8),
        5122 => Some(Scalar::I16),
        5123 => Some(Scalar::U16),
        5125 => Some(Scalar::U32),
        5126 => Some(Scalar::F32),
        _ => None,
    }
}

fn normalised_one(scalar: Scalar) -> Option<f64> {
    match scalar {
        Scalar::I8 => Some(i8::MAX.into()),
        Scalar::U8 => Some(u8::MAX.into()),
        Scalar::I16 => Some(i16::MAX.into()),
        Scalar::U16 => Some(u16::MAX.into()),
        _ => None,
    }
}
