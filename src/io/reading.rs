//! What every reader carries while it works on one file: its name, its memory and its warnings.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use encoding_rs::{Encoding, WINDOWS_1252};
use parking_lot::Mutex;

use super::input::SMALLER;
use crate::error::{Error, Result};
use crate::scene::Pattern;
use crate::work::{Claim, Task};

/// The way out of a file that is damaged or cut short.
pub(super) const AGAIN: &str = "copy or export the file again";

/// The least that is claimed from the task at a time, in bytes.
const LEAST_CLAIM: usize = 1 << 14;

/// What a file cannot say about itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// The label of the encoding of text that has no byte-order mark, such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
    /// Whether spaces are wanted. `None` leaves it to the format: OCX gives its compartments, and IFC no spaces.
    pub spaces: Option<bool>,
    /// Whether obstruction volumes are wanted.
    pub obstructions: bool,
    /// Whether insulation volumes are wanted.
    pub insulation: bool,
    /// The widest gap between OCX's parts that is closed, in metres, if it is not the reader's own.
    #[cfg_attr(not(feature = "ocx"), allow(dead_code))]
    pub joint_gap: Option<f64>,
    /// An OBJ group under an object is set apart if one of these names it and not that object.
    pub separate: Vec<Pattern>,
}

/// The reading of one file.
pub(super) struct Reading<'a> {
    pub task: &'a Task<'a>,
    name: &'a str,
    encoding: Option<&'static Encoding>,
    /// Boxed because a lock around claims would stop a reading from being lent for less than its whole life.
    hold: Box<dyn Fn(usize) -> Result<()> + Sync + 'a>,
    warnings: Mutex<Vec<String>>,
    skipped: Mutex<Vec<String>>,
    guessed_encoding: AtomicBool,
    /// How often each kind of blemish was met.
    blemishes: Mutex<BTreeMap<&'static str, usize>>,
}

impl<'a> Reading<'a> {
    pub fn new(name: &'a str, encoding: Option<&'static Encoding>, task: &'a Task) -> Self {
        let (warnings, skipped, guessed_encoding, blemishes) = Default::default();
        Self {
            task,
            name,
            encoding,
            hold: Box::new(holder(name, task)),
            warnings,
            skipped,
            guessed_encoding,
            blemishes,
        }
    }

    /// The same reading, of text that has been found to be in, or been converted to, UTF-8.
    pub fn in_utf8(self) -> Self {
        Self { encoding: None, ..self }
    }

    /// The name for an object that has none: the file's, without its folder and extension.
    pub fn stem(&self) -> String {
        stem(self.name).into()
    }

    /// A fault in the file. The message gives the place, the cause and the way out.
    pub fn fault(&self, message: impl Display) -> Error {
        Error::Format(format!("{}: {message}", self.name))
    }

    pub fn past_limit(&self, message: impl Display) -> Error {
        Error::Limit(format!("{}: {message}", self.name))
    }

    pub fn warn(&self, message: impl Display) {
        self.warnings.lock().push(format!("{}: {message}", self.name));
    }

    /// Records a part that could not be built, and why, in a clause such as "it has no thickness". The order of the
    /// calls does not count.
    pub fn skip(&self, part: &str, why: impl Display) {
        self.skipped.lock().push(format!("{}: {part:?} could not be built and is in no total: {why}", self.name));
    }

    /// The warnings of the parts that could not be built.
    pub fn take_skipped(&self) -> Vec<String> {
        let mut skipped = std::mem::take(&mut *self.skipped.lock());
        skipped.sort_unstable();
        skipped
    }

    /// Counts a fault that is passed over. There is one warning for each `kind`, with its count.
    pub fn blemish(&self, kind: &'static str) {
        *self.blemishes.lock().entry(kind).or_default() += 1;
    }

    pub fn count_crossed_polygon(&self) {
        self.blemish("polygons that cross themselves have no definite area; export triangles");
    }

    pub fn into_warnings(self) -> Vec<String> {
        for (kind, count) in self.blemishes.lock().iter() {
            self.warn(format_args!("{kind} ({count} found)"));
        }
        self.warnings.into_inner()
    }

    /// Text in the encoding that the user gave, or else in UTF-8, or else in Windows-1252 with a warning.
    pub fn decode<'t>(&self, bytes: &'t [u8]) -> Cow<'t, str> {
        let (encoding, doubt) = match (self.encoding, str::from_utf8(bytes)) {
            (Some(encoding), _) => (encoding, "hold bytes that are not"),
            (None, Ok(text)) => return text.into(),
            (None, Err(_)) => (WINDOWS_1252, "are not UTF-8 and were read as"),
        };
        let (text, malformed) = encoding.decode_without_bom_handling(bytes);
        if (malformed || self.encoding.is_none()) && !self.guessed_encoding.swap(true, Relaxed) {
            self.warn(format_args!("names {doubt} {}; if they look wrong, give the file's encoding", encoding.name()));
        }
        text
    }

    /// Like [`decode`](Self::decode), for a whole file that may declare its encoding, within the memory limit.
    pub fn decode_all<'t>(&self, bytes: &'t [u8], declared: Option<&'static Encoding>) -> Result<Cow<'t, str>> {
        if let (None, Ok(text)) = (self.encoding, str::from_utf8(bytes)) {
            return Ok(text.into());
        }
        self.hold(3 * bytes.len())?;
        Ok(match declared.filter(|_| self.encoding.is_none()) {
            Some(encoding) => encoding.decode_without_bom_handling(bytes).0,
            None => self.decode(bytes),
        })
    }

    /// An object's name as the file spells it, or the file's stem in place of an empty one.
    pub fn object_name(&self, bytes: &[u8]) -> Result<String> {
        self.hold(3 * bytes.len() + self.name.len())?;
        Ok(if bytes.is_empty() { self.stem() } else { self.decode(bytes).into_owned() })
    }

    /// Fails unless `bytes` more would fit the memory limit.
    pub fn foresee(&self, bytes: usize) -> Result<()> {
        self.claim(bytes).map(drop)
    }

    /// Counts `bytes` against the memory limit until the claim is dropped.
    pub fn claim(&self, bytes: usize) -> Result<Claim<'a>> {
        claim(bytes, self.name, self.task)
    }

    /// Counts `bytes` against the memory limit until the reading ends.
    pub fn hold(&self, bytes: usize) -> Result<()> {
        (self.hold)(bytes)
    }

    /// An empty vector with room for `count` items, within the memory limit.
    pub fn vector<T>(&self, count: usize) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.grow(&mut items, count)?;
        Ok(items)
    }

    /// Appends an item, within the memory limit.
    #[inline]
    pub fn push<T>(&self, items: &mut Vec<T>, item: T) -> Result<()> {
        if items.len() == items.capacity() {
            self.grow(items, items.len().max(16))?;
        }
        items.push(item);
        Ok(())
    }

    #[cold]
    fn grow<T>(&self, items: &mut Vec<T>, more: usize) -> Result<()> {
        self.hold(more.saturating_mul(size_of::<T>()))?;
        let refused = |_| Error::OutOfMemory(format!("the system refuses memory for reading {}; {SMALLER}", self.name));
        items.try_reserve_exact(more).map_err(refused)
    }
}

/// A file's name without its folder and extension.
pub(crate) fn stem(path: &str) -> &str {
    let file = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    if stem.is_empty() { "model" } else { stem }
}

fn claim<'a>(bytes: usize, name: &str, task: &'a Task) -> Result<Claim<'a>> {
    task.claim(bytes as f64, &format!("reading {name}"), SMALLER)
}

/// A function that claims memory and keeps it for as long as it lives itself.
fn holder<'a>(name: &'a str, task: &'a Task) -> impl Fn(usize) -> Result<()> + Sync + 'a {
    let state = Mutex::new((Vec::new(), 0));
    move |bytes| {
        let (claims, unused) = &mut *state.lock();
        if *unused < bytes {
            claims.push(claim(bytes.max(LEAST_CLAIM), name, task)?);
            *unused += bytes.max(LEAST_CLAIM);
        }
        *unused -= bytes;
        Ok(())
    }
}

/// The start of something from a file, fit to be shown in a message.
pub(super) fn quoted(bytes: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 60;
    let bytes = bytes.as_ref();
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST)]);
    format!("{start:?}{}", if bytes.len() > LONGEST { "..." } else { "" })
}
