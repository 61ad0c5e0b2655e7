//! Text encodings. Keywords and numbers are ASCII, so only UTF-16 and UTF-32 are converted as a whole; in any
//! other encoding the readers work on the bytes and decode just the names.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::reading::{AGAIN, Reading, quoted};
use crate::error::{Error, Result};

pub(super) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The encoding that a user's label names, for text that is not UTF-16.
pub(super) fn from_label(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .map(|encoding| if encoding.name().starts_with("UTF-16") { encoding_rs::UTF_8 } else { encoding })
        .ok_or_else(|| {
            Error::InvalidArgument(format!(
                "{} is not a known text encoding; use a label such as utf-8, windows-1251, shift_jis or gbk",
                quoted(label)
            ))
        })
}

/// The text in UTF-8 with no mark, if a byte-order mark or a pattern of zero bytes shows it to be Unicode.
pub(super) fn unicode<'t>(bytes: &'t [u8], reading: &Reading) -> Result<Option<Cow<'t, [u8]>>> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => return Ok(Some(rest.into())),
        [0xFF, 0xFE, 0, 0, ..] => from_utf32(bytes, u32::from_le_bytes, reading),
        [0, 0, 0xFE, 0xFF, ..] => from_utf32(bytes, u32::from_be_bytes, reading),
        [0xFF, 0xFE, ..] => from_utf16(bytes, u16::from_le_bytes, reading),
        [0xFE, 0xFF, ..] => from_utf16(bytes, u16::from_be_bytes, reading),
        _ if is_utf16(bytes, u16::from_le_bytes) => from_utf16(bytes, u16::from_le_bytes, reading),
        _ if is_utf16(bytes, u16::from_be_bytes) => from_utf16(bytes, u16::from_be_bytes, reading),
        _ => return Ok(None),
    };
    Ok(Some(text?.into()))
}

/// Whether the text is marked as UTF-32, in which a character can pass for a small count.
pub(super) fn is_utf32(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..])
}

/// Whether the start reads as mostly ASCII characters of two bytes each.
fn is_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let units = || bytes.as_chunks().0.iter().take(512).map(|&pair| unit(pair));
    units().all(|unit| unit >= 9) && 2 * units().filter(|&unit| unit < 128).count() > units().count()
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, reading: &Reading) -> Result<Vec<u8>> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().map(|&pair| unit(pair))).map(|character| character.ok());
    to_utf8(characters.chain(rest.first().map(|_| None)), reading)
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32, reading: &Reading) -> Result<Vec<u8>> {
    let (units, rest) = bytes.as_chunks();
    to_utf8(units.iter().map(|&four| char::from_u32(unit(four))).chain(rest.first().map(|_| None)), reading)
}

fn to_utf8(characters: impl Iterator<Item = Option<char>>, reading: &Reading) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    for character in characters.skip_while(|&character| character == Some('\u{FEFF}')) {
        reading.task.check()?;
        let Some(character) = character else {
            let line = line_number(&text, text.len());
            return Err(reading.fault(format_args!("line {line}: a character is damaged or cut short; {AGAIN}")));
        };
        character.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| reading.push(&mut text, byte))?;
    }
    Ok(text)
}

/// The line, counted from 1, that holds the byte at `offset`. A line ends with LF, CR LF or CR.
pub(super) fn line_number(text: &[u8], offset: usize) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text[..offset]);
    1 + ends.filter(|&end| !text[end..].starts_with(b"\r\n")).count()
}
