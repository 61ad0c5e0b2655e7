//! From what a host passes to what Rust takes, refusing what cannot be right.

use std::ffi::{CStr, c_char};
use std::fmt::Display;
use std::mem::MaybeUninit;

use crate::error::{Error, Result};
use crate::geometry::Transform;
use crate::work::try_with_capacity;

/// A struct that claims to be larger than this is not one of ours from a later release.
const MAX_STRUCT_SIZE: usize = 4096;

/// A pointer that may not be null.
pub(super) fn required<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::InvalidArgument(format!("`{name}` is null; pass a valid pointer")))
}

/// Checks that there is a place for a result, and only then finds it. Nothing is written on failure.
pub(super) fn answer<T>(
    place: Option<&mut MaybeUninit<T>>,
    name: &str,
    find: impl FnOnce() -> Result<T>,
) -> Result<()> {
    required(place, name)?.write(find()?);
    Ok(())
}

/// Writes a result that the host may have no use for.
pub(super) fn offer<T>(place: Option<&mut MaybeUninit<T>>, value: T) {
    offer_with(place, || value);
}

/// Like [`offer`], for a result that is allocated only if the host wants it.
pub(super) fn offer_with<T>(place: Option<&mut MaybeUninit<T>>, make: impl FnOnce() -> T) {
    if let Some(place) = place {
        place.write(make());
    }
}

/// The Rust values of a family of constants.
pub(super) struct Constants<T: 'static>(pub &'static str, pub &'static [(u32, T)]);

impl<T: Copy + PartialEq> Constants<T> {
    pub fn parse(&self, number: impl Into<u64>) -> Result<T> {
        let number = number.into();
        let found = self.1.iter().find(|known| u64::from(known.0) == number);
        found.map(|known| known.1).ok_or_else(|| none_of(self.0, number))
    }

    pub fn number(&self, value: T) -> u32 {
        self.1.iter().find(|known| known.1 == value).map_or(u32::MAX, |known| known.0)
    }
}

/// The refusal of a number that is not in a family of constants.
pub(super) fn none_of(family: &str, number: impl Display) -> Error {
    Error::InvalidArgument(format!("{number} is none of the {family}_ constants"))
}

/// Zero stands for "not set" in a struct.
pub(super) fn nonzero<T: Default + PartialEq>(value: T) -> Option<T> {
    Some(value).filter(|value| *value != T::default())
}

/// A figure whose zero stands for none, and -1 for zero.
pub(super) fn figure(number: f64) -> Option<f64> {
    nonzero(number).map(|number| if number == -1.0 { 0.0 } else { number })
}

/// 1 is yes, -1 is no, and 0 is not set.
pub(super) fn yes_or_no(value: i32) -> Option<bool> {
    nonzero(value).map(i32::is_positive)
}

/// Copies a struct that starts with its size. Fields that an older host does not know of are zero, and those of a
/// newer one have to be. A null pointer gives `None`.
///
/// # Safety
/// `pointer` is null or points to as many bytes as it says. Any bytes, zeros too, make a valid `T`.
pub(super) unsafe fn sized<T>(pointer: *const T, name: &str) -> Result<Option<T>> {
    if pointer.is_null() {
        return Ok(None);
    }
    // SAFETY: every such struct starts with a `size_t`.
    let size = unsafe { pointer.cast::<usize>().read_unaligned() };
    if !(size_of::<usize>()..=MAX_STRUCT_SIZE).contains(&size) || size % 4 != 0 {
        return Err(Error::InvalidArgument(format!(
            "`{name}.size` is {size}; zero the struct, then set that to its sizeof"
        )));
    }
    let (mut value, known) = (MaybeUninit::<T>::zeroed(), size.min(size_of::<T>()));
    // SAFETY: the caller vouches for `size` bytes at `pointer`, and `known` is within both them and `value`.
    let (value, rest) = unsafe {
        value.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(pointer.cast(), known);
        (value.assume_init(), std::slice::from_raw_parts(pointer.cast::<u8>().add(known), size - known))
    };
    if rest.iter().any(|&byte| byte != 0) {
        return Err(Error::InvalidArgument(format!(
            "`{name}` sets fields that this version of the library lacks; update it"
        )));
    }
    Ok(Some(value))
}

/// Like [`sized`], for a struct that may not be null.
///
/// # Safety
/// As for [`sized`].
pub(super) unsafe fn given<T>(pointer: *const T, name: &str) -> Result<T> {
    // SAFETY: as the caller vouches.
    required(unsafe { sized(pointer, name) }?, name)
}

/// Like [`sized`], for options that a null pointer leaves at their defaults.
///
/// # Safety
/// As for [`sized`].
pub(super) unsafe fn sized_or_zero<T>(pointer: *const T, name: &str) -> Result<T> {
    // SAFETY: as the caller vouches.
    unsafe { Ok(sized(pointer, name)?.unwrap_or_else(|| std::mem::zeroed())) }
}

/// Copies each of an array of structs that start with their size, which is also the step from one to the next.
///
/// # Safety
/// `first` is null or points to `count` structs of the size that the first one states, and as for [`sized`].
pub(super) unsafe fn each_sized<T>(
    first: *const T,
    count: usize,
    name: &str,
) -> Result<impl Iterator<Item = Result<T>>> {
    check_array(first, count, name)?;
    // SAFETY: there is a first struct, and each starts with a `size_t`.
    let step = if count == 0 { 0 } else { unsafe { first.cast::<usize>().read() } };
    Ok((0..count).map(move |index| {
        let item = first.wrapping_byte_add(index.wrapping_mul(step));
        // SAFETY: the caller vouches for the struct, and stops at the first one whose size is refused.
        let size = unsafe { item.cast::<usize>().read_unaligned() };
        if size != step {
            return Err(Error::InvalidArgument(format!("its size is {size}, and the first one's {step}; set each")));
        }
        // SAFETY: it is as large as it says.
        unsafe { given(item, name) }
    }))
}

/// Refuses an array that cannot exist. A null pointer is right for an empty one.
fn check_array<T>(pointer: *const T, count: usize, name: &str) -> Result<()> {
    required((count == 0 || !pointer.is_null()).then_some(()), name)?;
    if count as u128 * size_of::<T>() as u128 > (isize::MAX as u128).min(1 << 36) {
        return Err(Error::Limit(format!("{count} items in `{name}` are more than memory can hold; check the count")));
    }
    if !pointer.is_aligned() {
        return Err(Error::InvalidArgument(format!("`{name}` is not aligned for its type; copy it into an array")));
    }
    Ok(())
}

/// # Safety
/// `pointer` is null or points to `count` items that last as long as the slice.
pub(super) unsafe fn array<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    check_array(pointer, count, name)?;
    // SAFETY: the pointer is aligned and not null, and the caller vouches for the rest.
    Ok(if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(pointer, count) } })
}

/// Converts each of a host's items, or fails if there is no memory for them.
pub(super) fn copied<T: Copy, U>(items: &[T], convert: impl Fn(T) -> U, what: &str) -> Result<Vec<U>> {
    let mut copy = try_with_capacity(items.len(), what)?;
    copy.extend(items.iter().copied().map(convert));
    Ok(copy)
}

/// Room for results.
///
/// # Safety
/// `pointer` is null or points to room for `count` items that nothing else uses while the slice lasts.
pub(super) unsafe fn room<'a, T>(pointer: *mut T, count: usize, name: &str) -> Result<&'a mut [MaybeUninit<T>]> {
    check_array(pointer, count, name)?;
    // SAFETY: the pointer is aligned and not null, and the caller vouches for the rest.
    Ok(if count == 0 { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(pointer.cast(), count) } })
}

pub(super) fn fill<T>(room: &mut [MaybeUninit<T>], values: impl IntoIterator<Item = T>) {
    room.iter_mut().zip(values).for_each(|(place, value)| _ = place.write(value));
}

/// # Safety
/// `pointer` is null or points to three numbers.
pub(super) unsafe fn point(pointer: *const f64, name: &str) -> Result<[f64; 3]> {
    // SAFETY: as the caller vouches.
    Ok(unsafe { array(pointer.cast::<[f64; 3]>(), 1, name) }?[0])
}

/// A null pointer gives the identity.
///
/// # Safety
/// `pointer` is null or points to twelve numbers.
pub(super) unsafe fn transform(pointer: *const f64) -> Result<Transform> {
    // SAFETY: as the caller vouches.
    Ok(unsafe { optional(pointer.cast(), "transform") }?.map_or(Transform::IDENTITY, Transform::from_rows))
}

/// A null pointer gives `None`.
///
/// # Safety
/// `pointer` is null or points to a `T`.
pub(super) unsafe fn optional<T: Copy>(pointer: *const T, name: &str) -> Result<Option<T>> {
    // SAFETY: as the caller vouches.
    Ok(unsafe { array(pointer, usize::from(!pointer.is_null()), name) }?.first().copied())
}

/// A null pointer gives `None`.
///
/// # Safety
/// `pointer` is null or points to bytes that end in a zero and last as long as the text.
pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<Option<&'a str>> {
    // SAFETY: the pointer is not null, and the caller vouches for the rest.
    let text = (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_str());
    text.transpose().map_err(|error| {
        Error::InvalidArgument(format!(
            "`{name}` is not UTF-8 at byte {}; convert it from its code page",
            error.valid_up_to()
        ))
    })
}

/// Like [`text`], for one that may not be null.
///
/// # Safety
/// As for [`text`].
pub(super) unsafe fn given_text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: as the caller vouches.
    required(unsafe { text(pointer, name) }?, name)
}

/// Like [`text`], where a null pointer gives "".
///
/// # Safety
/// As for [`text`].
pub(super) unsafe fn text_or_empty<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: as the caller vouches.
    Ok(unsafe { text(pointer, name) }?.unwrap_or_default())
}

/// A null pointer gives an empty list.
///
/// # Safety
/// `list` is null, or texts that end in a zero up to a null pointer.
pub(super) unsafe fn texts(list: *const *const c_char, name: &str) -> Result<Vec<String>> {
    let places = (0..).map(|index| list.wrapping_add(index)).take_while(|_| !list.is_null());
    // SAFETY: as the caller vouches; nothing is read past the null pointer.
    let texts = places.map_while(|place| unsafe { text(place.read_unaligned(), name) }.transpose());
    texts.map(|text| text.map(str::to_owned)).collect()
}
