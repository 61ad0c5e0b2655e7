//! A glTF's binary data: in its container, in data URIs, or in files in its own folder or below.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::fs;
use std::path::{Component, Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use percent_encoding::percent_decode_str;

use super::document::{Document, Whole, entry};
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
    files: RefCell<Vec<PathBuf>>,
}

impl<'a> Buffers<'a> {
    pub fn new(
        document: &'a Document,
        contained: Option<&'a [u8]>,
        folder: Option<&'a Path>,
        reading: &'a Reading,
    ) -> Self {
        let loaded = vec![OnceCell::new(); document.buffers.len()];
        Self { document, reading, contained, folder, loaded, files: RefCell::default() }
    }

    /// The files that have been read.
    pub fn into_files(self) -> Vec<PathBuf> {
        self.files.into_inner()
    }

    /// A buffer view's bytes, and its stride, which is 0 where its items are packed.
    pub fn view(&self, index: Whole) -> Result<(&[u8], usize)> {
        let view = entry(&self.document.buffer_views, "bufferViews", index, self.reading)?;
        let cell = entry(&self.loaded, "buffers", view.buffer, self.reading)?;
        let buffer = match cell.get() {
            Some(buffer) => buffer,
            None => self.load(view.buffer.0).map(|buffer| cell.get_or_init(|| buffer))?,
        };
        let bytes = buffer.get(view.byte_offset.0..).and_then(|rest| rest.get(..view.byte_length.0));
        let beyond = || self.reading.fault(format_args!("bufferViews[{}] reaches past its buffer; {AGAIN}", index.0));
        Ok((bytes.ok_or_else(beyond)?, view.byte_stride.0))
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
        let (bytes, claim) = load(path, self.reading.job).map_err(|error| match error {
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
