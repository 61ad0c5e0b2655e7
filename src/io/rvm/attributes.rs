//! The attribute file that is exported beside a model: nested records, one for each group, of `key := value` pairs.
//!
//! It does not bear on shape, so whatever is wrong with it gives a warning.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::io::encoding::unicode;
use crate::io::input::load;
use crate::io::reading::Reading;
use crate::scene::Attributes;

const SIGNATURE: &str = "CADC_Attributes_File";
const EXTENSIONS: [&str; 2] = ["att", "txt"];

#[derive(Default)]
pub(super) struct Records {
    path: Option<PathBuf>,
    /// By the record's name, and by the name of the record around it. With `None`, the first of that name.
    records: HashMap<(String, Option<String>), Attributes>,
    used: bool,
}

/// A record whose end has not been reached.
struct Open<'t> {
    name: &'t str,
    pairs: Vec<(&'t str, &'t str)>,
}

impl Records {
    /// The records of the first attribute file in `folder` that has the model's name, or none.
    pub fn beside(folder: Option<&Path>, reading: &Reading) -> Result<Self> {
        for path in folder.map_or(Ok(Vec::new()), |folder| candidates(folder, reading))? {
            match Self::load(&path, reading) {
                Ok(Some(records)) => return Ok(Self { path: Some(path), ..records }),
                Ok(None) => reading.warn(format_args!("{path:?} does not start with {SIGNATURE}, and was not read")),
                Err(error @ (Error::Io(_) | Error::Format(_))) => {
                    reading.warn(format_args!("the attributes in {path:?} were not read: {error}"));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Self::default())
    }

    /// The attributes of a group that stands in `parent`.
    pub fn of(&mut self, group: &str, parent: &str) -> Attributes {
        let find = |parent: Option<&str>| self.records.get(&(group.into(), parent.map(String::from))).cloned();
        let found = find(Some(parent)).or_else(|| find(None));
        self.used |= found.is_some();
        found.unwrap_or_default()
    }

    /// The file that was read.
    pub fn finish(self, reading: &Reading) -> Option<PathBuf> {
        if let (Some(path), false) = (&self.path, self.used) {
            reading.warn(format_args!("{path:?} names none of the model's groups; export the two together"));
        }
        self.path
    }

    fn load(path: &Path, reading: &Reading) -> Result<Option<Self>> {
        let (bytes, _claim) = load(path, reading.task)?;
        let marked = unicode(&bytes, reading)?;
        let text = match &marked {
            Some(text) => String::from_utf8_lossy(text),
            None => reading.decode_all(&bytes, None)?,
        };
        let mut lines =
            text.split(['\r', '\n']).map(|line| line.trim_matches(is_blank)).filter(|line| !line.is_empty());
        let Some(heading) = lines.next().filter(|line| line.starts_with(SIGNATURE)) else { return Ok(None) };
        let [start, end, assign, separator] = marks(heading);
        let (mut records, mut open, mut stray) = (Self::default(), Vec::<Open>::new(), 0);
        for line in lines {
            reading.task.check()?;
            let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            if word == start && !rest.trim_start().starts_with(assign) {
                reading.push(&mut open, Open { name: rest.trim_start(), pairs: Vec::new() })?;
            } else if word == end && !rest.contains(assign) {
                stray += usize::from(!records.close(&mut open, reading)?);
            } else {
                for pair in line.split(separator).filter(|pair| !pair.trim().is_empty()) {
                    let Some(((key, value), record)) = pair.split_once(assign).zip(open.last_mut()) else {
                        stray += 1;
                        continue;
                    };
                    reading.hold(4 * size_of::<(&str, &str)>() + pair.len())?;
                    record.pairs.push((key.trim(), unquoted(value.trim())));
                }
            }
        }
        if stray > 0 || !open.is_empty() {
            let counts = format_args!("lines not understood: {stray}; records without an end: {}", open.len());
            reading.warn(format_args!("{path:?} is damaged or cut short, so attributes may be missing ({counts})"));
        }
        while records.close(&mut open, reading)? {
            reading.task.check()?;
        }
        Ok(Some(records))
    }

    /// Ends the innermost record, and tells whether there was one.
    fn close(&mut self, open: &mut Vec<Open>, reading: &Reading) -> Result<bool> {
        let Some(Open { name, pairs }) = open.pop() else { return Ok(false) };
        let parent = open.last().map_or("", |parent| parent.name);
        reading.hold(8 * size_of::<(String, String)>() + 2 * name.len() + parent.len())?;
        let key = |key| if "type".eq_ignore_ascii_case(key) { "type" } else { key };
        let attributes: Attributes = pairs.into_iter().map(|(name, value)| (key(name), value)).collect();
        self.records.entry((name.into(), None)).or_insert_with(|| attributes.clone());
        self.records.insert((name.into(), Some(parent.into())), attributes);
        Ok(true)
    }
}

/// The files in a folder that have the model's name in any letter case, by extension and then with its own case first.
fn candidates(folder: &Path, reading: &Reading) -> Result<Vec<PathBuf>> {
    let stem = reading.stem();
    // A folder that cannot be listed may still give a file by its name.
    let mut names = Vec::from(EXTENSIONS.map(|extension| format!("{stem}.{extension}")));
    let wanted: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
    let rank = |name: &str| wanted.iter().position(|wanted| *wanted == name.to_lowercase());
    if let Ok(entries) = folder.read_dir() {
        names.clear();
        for entry in entries.flatten() {
            reading.task.check()?;
            names.extend(entry.file_name().into_string().ok().filter(|name| rank(name).is_some()));
        }
    }
    names.sort_by_cached_key(|name| (rank(name), !name.starts_with(&stem), name.clone()));
    Ok(names.iter().map(|name| folder.join(name)).filter(|path| path.is_file()).collect())
}

/// A group's own attributes, and those of its parent whose keys it lacks in any letter case.
pub(super) fn inherit(own: Attributes, parent: &Attributes, reading: &Reading) -> Result<Attributes> {
    if own.is_empty() {
        return Ok(parent.clone());
    }
    let keys: HashSet<_> = own.iter().map(|(key, _)| key.to_lowercase()).collect();
    let inherited: Vec<_> = parent.iter().filter(|(key, _)| !keys.contains(&key.to_lowercase())).collect();
    if inherited.is_empty() {
        return Ok(own);
    }
    reading.hold(own.bytes() + parent.bytes())?;
    Ok(own.iter().chain(inherited).collect())
}

/// The marks that start and end a record, follow a key and separate pairs, which the heading may set.
fn marks(heading: &str) -> [&str; 4] {
    [("start:", "NEW"), ("end:", "END"), ("name_end:", ":="), ("sep:", "&end&")].map(|(key, usual)| {
        let given = heading.split(',').find_map(|field| field.trim().strip_prefix(key));
        given.map(str::trim).filter(|mark| !mark.is_empty()).unwrap_or(usual)
    })
}

/// White space, and the end-of-file marks that DOS and C programs leave.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\x1A')
}

fn unquoted(value: &str) -> &str {
    value.strip_prefix('\'').and_then(|value| value.strip_suffix('\'')).unwrap_or(value)
}
