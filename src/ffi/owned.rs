//! Results that the library allocates and the host frees, all in one way.

use std::any::Any;
use std::ffi::{CString, c_char, c_void};

/// Stands just before a result, and knows how to drop it. Its alignment keeps the result at a fixed offset.
#[repr(C, align(16))]
struct Header {
    release: unsafe fn(*mut Header),
}

#[repr(C)]
struct Owned<T> {
    header: Header,
    result: T,
    buffers: Buffers,
}

/// What the pointers in a result point to.
#[derive(Default)]
pub(super) struct Buffers(Vec<Box<dyn Any>>);

impl Buffers {
    /// Null for an empty array.
    pub fn array<T: 'static>(&mut self, items: impl IntoIterator<Item = T>) -> *const T {
        let items: Vec<T> = items.into_iter().collect();
        let pointer = if items.is_empty() { std::ptr::null() } else { items.as_ptr() };
        self.0.push(Box::new(items));
        pointer
    }

    /// An array of pointers to structs, so that a host steps through it rightly when a later release has grown them.
    pub fn structs<T, C: 'static>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        make: impl Fn(T, &mut Self) -> C,
    ) -> *const *const C {
        let structs: Vec<C> = items.into_iter().map(|item| make(item, self)).collect();
        let (count, first) = (structs.len(), self.array(structs));
        self.array((0..count).map(|index| first.wrapping_add(index)))
    }

    pub fn text(&mut self, text: impl Into<String>) -> *const c_char {
        let text = text.into();
        let text = if text.contains('\0') { text.replace('\0', " ") } else { text };
        self.array(CString::new(text).unwrap_or_default().into_bytes_with_nul()).cast()
    }

    /// Texts that the result counts.
    pub fn text_array(&mut self, texts: impl IntoIterator<Item: Into<String>>) -> *const *const c_char {
        let pointers: Vec<_> = texts.into_iter().map(|text| self.text(text)).collect();
        self.array(pointers)
    }

    /// Texts, and then a null pointer.
    pub fn texts(&mut self, texts: impl IntoIterator<Item: Into<String>>) -> *const *const c_char {
        let pointers: Vec<_> = texts.into_iter().map(|text| self.text(text)).collect();
        self.array(pointers.into_iter().chain([std::ptr::null()]))
    }
}

/// A result for the host to pass to `arest_free`.
pub(super) fn hand_over<T>(make: impl FnOnce(&mut Buffers) -> T) -> *const T {
    /// # Safety
    /// `header` is that of a boxed `Owned<T>`, which is not used again.
    unsafe fn release<T>(header: *mut Header) {
        // SAFETY: as the caller vouches; the header is the first field.
        drop(unsafe { Box::from_raw(header.cast::<Owned<T>>()) });
    }
    const { assert!(std::mem::offset_of!(Owned<T>, result) == size_of::<Header>()) };
    let mut buffers = Buffers::default();
    let owned = Owned { header: Header { release: release::<T> }, result: make(&mut buffers), buffers };
    Box::into_raw(Box::new(owned)).cast::<Header>().wrapping_add(1).cast_const().cast()
}

/// Frees a result that a function here returned through a pointer to a pointer, with all that it points to.
/// Results stay valid until then, whatever becomes of their grid. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_free(result: *const c_void) {
    if !result.is_null() {
        let header = result.cast::<Header>().cast_mut().wrapping_sub(1);
        // SAFETY: the host passes what `hand_over` returned, once, so its header is there.
        unsafe { ((*header).release)(header) };
    }
}
