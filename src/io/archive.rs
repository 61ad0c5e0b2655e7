//! Zip archives, within a limit on how far they expand.

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::reading::{AGAIN, Reading, quoted};
use crate::error::{Error, Result};

/// How many times its own size may be unpacked from an archive. Models come to 5 to 50.
const MAX_EXPANSION: u64 = 200;
/// What may be unpacked from an archive however small it is, in bytes.
const FREE_EXPANSION: u64 = 16 << 20;
/// The bytes unpacked between two checks for cancel.
const STEP: u64 = 1 << 20;
/// What the list of contents takes in memory for each entry, in bytes.
const ENTRY_BYTES: usize = 512;

/// An open archive.
pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// How many more bytes may be unpacked.
    allowance: u64,
    reading: &'a Reading<'a>,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], reading: &'a Reading) -> Result<Self> {
        reading.hold(ENTRY_BYTES * memchr::memmem::find_iter(bytes, b"PK\x01\x02").count())?;
        let damaged = |error| reading.fault(format_args!("the zip archive is damaged or cut short ({error}); {AGAIN}"));
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let names = zip.file_names().map(|name| name.map(|name| name.replace('\\', "/")));
        let names = names.collect::<std::result::Result<_, _>>().map_err(damaged)?;
        Ok(Self { zip, names, allowance: FREE_EXPANSION.max(MAX_EXPANSION * bytes.len() as u64), reading })
    }

    /// The paths of its entries, with `/` between folders.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The content of the entry with this path, if there is one. Case and a leading `/` do not count.
    pub fn read(&mut self, path: &str) -> Result<Option<Vec<u8>>> {
        let same = |name: &String| name.trim_start_matches('/').eq_ignore_ascii_case(path.trim_start_matches('/'));
        let Some(index) = self.names.iter().position(same) else { return Ok(None) };
        let reading = self.reading;
        let mut entry = self.zip.by_index(index).map_err(|error| unreadable(path, error, reading))?;
        let size = entry.size();
        self.allowance = self.allowance.checked_sub(size).ok_or_else(|| {
            reading.past_limit(format_args!(
                "{} expands the archive past the limit of {MAX_EXPANSION} times its size; pack it without compression",
                quoted(path)
            ))
        })?;
        let mut bytes = reading.vector(size as usize + 1)?;
        // One byte more than is stated shows whether there is more, and reaches the checksum if there is not.
        let mut rest = entry.by_ref().take(size + 1);
        while rest.by_ref().take(STEP).read_to_end(&mut bytes).map_err(|e| unreadable(path, e.into(), reading))? > 0 {
            reading.task.check()?;
        }
        if bytes.len() as u64 != size {
            return Err(reading.fault(format_args!("{} is not of the size that is stated; {AGAIN}", quoted(path))));
        }
        Ok(Some(bytes))
    }
}

fn unreadable(path: &str, error: ZipError, reading: &Reading) -> Error {
    let cure = match error {
        ZipError::Io(_) | ZipError::InvalidArchive(_) => AGAIN,
        _ => "pack it with plain deflate and no password",
    };
    reading.fault(format_args!("{} cannot be unpacked ({error}); {cure}", quoted(path)))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use zip::ZipWriter;
    use zip::write::SimpleFileOptions;

    use super::*;
    use crate::io::testing::assert_refused;
    use crate::work::Task;

    fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, content) in entries {
            writer.start_file(*name, SimpleFileOptions::default()).unwrap();
            writer.write_all(content).unwrap();
        }
        writer.finish().unwrap().into_inner()
    }

    #[test]
    fn entries_are_read_until_together_they_expand_past_the_limit() {
        let (file, task) = (zipped(&[("3D/A.txt", b"keel"), ("zeros", &vec![0; 9 << 20])]), Task::unwatched());
        let reading = Reading::new("part", None, &task);
        let mut archive = Archive::open(&file, &reading).unwrap();
        assert_eq!((archive.read("/3d/a.TXT"), archive.read("b")), (Ok(Some(b"keel".into())), Ok(None)));
        assert_eq!(archive.read("zeros").unwrap().unwrap().len(), 9 << 20);
        assert!(matches!(archive.read("zeros"), Err(Error::Limit(why)) if why.contains("200 times")));
    }

    #[test]
    fn an_archive_that_is_cut_or_understates_a_size_or_holds_several_models_is_refused() {
        let mut file = zipped(&[("a.3docx", &[b' '; 5000])]);
        assert_refused(&file[..file.len() - 30], &["zip archive", "cut short"]);
        let listing = memchr::memmem::find(&file, b"PK\x01\x02").unwrap();
        file[listing + 25] = 0;
        assert_refused(file, &["a.3docx", AGAIN]);
        assert_refused(zipped(&[("a.ifc", b""), ("b.IFC", b""), ("__MACOSX/a.ifc", b"")]), &["with 2 IFC or OCX"]);
    }
}
