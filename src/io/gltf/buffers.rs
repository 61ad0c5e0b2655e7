//! A glTF's binary data: in its container, in data URIs, or in files in its own folder or below.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::fs;
use std::path::{Component, Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use percent_encoding::percent_decode_str;

use super::document::{Document, Unpacked, Whole, entry};
use crate::error::{Error, Result};
use crate::io::input::load;
use crate::io::reading::{AGAIN, Reading, quoted};

/// A document's buffers, each loaded when it is first used.
pub(super) struct Buffers<'a> {
    pub document: &'a Document,
    pub reading: &'a Reading<'a>,
    contained: Option<&'a [u8]>,
    folder: Option<&'a Path>,
    loaded: Vec<OnceCell<Cow<'a, [u8]>>>,
    /// Of each view that is compressed.
    unpacked: Vec<OnceCell<Box<Unpacked>>>,
    files: RefCell<Vec<PathBuf>>,
}

/// What a buffer view holds.
pub(super) struct Content<'a> {
    pub bytes: &'a [u8],
    /// It is 0 where the items are packed.
    pub stride: usize,
    /// For each four bytes, the power of two to which a compression rounded them; or empty.
    pub exponents: &'a [i8],
}

impl<'a> Buffers<'a> {
    pub fn new(
        document: &'a Document,
        contained: Option<&'a [u8]>,
        folder: Option<&'a Path>,
        reading: &'a Reading,
    ) -> Self {
        let loaded = vec![OnceCell::new(); document.buffers.len()];
        let unpacked = vec![OnceCell::new(); document.buffer_views.len()];
        Self { document, reading, contained, folder, loaded, unpacked, files: RefCell::default() }
    }

    /// The files that have been read.
    pub fn into_files(self) -> Vec<PathBuf> {
        self.files.into_inner()
    }

    pub fn view(&self, index: Whole) -> Result<Content<'_>> {
        let view = entry(&self.document.buffer_views, "bufferViews", index, self.reading)?;
        let stride = view.byte_stride.0;
        #[cfg(feature = "compressed-gltf")]
        if let Some(packed) = view.extensions.as_ref().and_then(|extensions| extensions.meshopt.as_ref()) {
            let Unpacked { bytes, exponents } = cached(&self.unpacked[index.0], || {
                let stream = self.span(index, packed.buffer, packed.byte_offset, packed.byte_length)?;
                super::meshopt::decode(stream, packed, index.0, self.reading).map(Box::new)
            })?
            .as_ref();
            return Ok(Content { bytes, stride, exponents });
        }
        Ok(Content {
            bytes: self.span(index, view.buffer, view.byte_offset, view.byte_length)?,
            stride,
            exponents: &[],
        })
    }

    fn span(&self, view: Whole, buffer: Whole, offset: Whole, length: Whole) -> Result<&[u8]> {
        let bytes = cached(entry(&self.loaded, "buffers", buffer, self.reading)?, || self.load(buffer.0))?;
        let beyond = || self.reading.fault(format_args!("bufferViews[{}] reaches past its buffer; {AGAIN}", view.0));
        bytes.get(offset.0..).and_then(|rest| rest.get(..length.0)).ok_or_else(beyond)
    }

    fn load(&self, index: usize) -> Result<Cow<'a, [u8]>> {
        let fault = |message: String| self.reading.fault(format_args!("buffers[{index}]: {message}"));
        let buffer = &self.document.buffers[index];
        let bytes: Cow<[u8]> = match buffer.uri.as_deref() {
            None => self
                .contained
                .filter(|_| index == 0)
                .ok_or_else(|| fault(format!("the data are missing; {AGAIN}")))?
                .into(),
            Some(uri) if uri.starts_with("data:") => {
                self.reading.hold(uri.len())?;
                let encoded = uri.split_once(";base64,").map(|(_, encoded)| encoded.trim_end_matches('='));
                let bytes = encoded.and_then(|encoded| STANDARD_NO_PAD.decode(encoded).ok());
                bytes.ok_or_else(|| fault(format!("the embedded data are not valid base64; {AGAIN}")))?.into()
            }
            Some(uri) => {
                self.load_file(&self.locate(uri).map_err(|why| fault(format!("{} {why}", quoted(uri))))?)?.into()
            }
        };
        let (promised, held) = (buffer.byte_length.0, bytes.len());
        if held < promised {
            return Err(fault(format!(
                "the data are cut short: {promised} bytes are promised and there are {held}; {AGAIN}"
            )));
        }
        Ok(bytes)
    }

    fn load_file(&self, path: &Path) -> Result<Vec<u8>> {
        let (bytes, claim) = load(path, self.reading.task).map_err(|error| match error {
            Error::Io(message) => Error::Io(self.reading.fault(message).to_string()),
            other => other,
        })?;
        drop(claim);
        self.reading.hold(bytes.len())?;
        self.files.borrow_mut().push(path.to_owned());
        Ok(bytes)
    }

    /// The file that `uri` names, or why it may not be read.
    fn locate(&self, uri: &str) -> std::result::Result<PathBuf, String> {
        let outside =
            || "is outside the glTF's folder; move it into that folder and mend the uri, or export a GLB".to_owned();
        let folder = self
            .folder
            .ok_or("is a file, and this glTF is read from memory; read it from its path, or export a GLB")?;
        let relative = percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
        // The spelling is judged first, so that nothing outside the folder is so much as looked up.
        let depth = Path::new(&relative).components().try_fold(0_usize, |depth, component| match component {
            Component::Normal(_) => Some(depth + 1),
            Component::CurDir => Some(depth),
            Component::ParentDir => depth.checked_sub(1),
            Component::RootDir | Component::Prefix(_) => None,
        });
        if depth.is_none() || relative.contains(':') {
            return Err(outside());
        }
        let resolve = |path: &Path| {
            fs::canonicalize(path).map_err(|error| format!("cannot be read: {error}; keep it with the glTF"))
        };
        let path = resolve(&folder.join(relative))?;
        if path.starts_with(resolve(folder)?) { Ok(path) } else { Err(outside()) }
    }
}

fn cached<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    cell.get().map_or_else(|| make().map(|made| cell.get_or_init(|| made)), Ok)
}
