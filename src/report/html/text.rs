//! Text, numbers and data as they stand in a page.

use std::fmt;
use std::io::{self, BufWriter, Write};

use base64::display::Base64Display;
use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderWriter;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde::Serialize;

use crate::report::tables::Kind;

/// Text that stays text in a page.
pub(super) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '<' => formatter.write_str("&lt;"),
            '>' => formatter.write_str("&gt;"),
            '&' => formatter.write_str("&amp;"),
            '"' => formatter.write_str("&quot;"),
            _ => fmt::Write::write_char(formatter, if letter.is_control() { ' ' } else { letter }),
        })
    }
}

/// Text as a string in a style sheet.
pub(super) fn quoted(text: &str) -> String {
    let letter =
        |letter: char| if letter.is_alphanumeric() { letter.into() } else { format!("\\{:06x}", u32::from(letter)) };
    format!("\"{}\"", String::from_iter(text.chars().map(letter)))
}

/// A number with narrow spaces between its thousands. What rounds to zero has no sign.
pub(super) fn grouped(number: f64, decimals: usize) -> String {
    spaced(Kind::Area.show(number, decimals))
}

/// The same for a number that is text already.
pub(super) fn spaced(mut text: String) -> String {
    let (first, whole) = (usize::from(text.starts_with('-')), text.find('.').unwrap_or(text.len()));
    (first + 1..whole).rev().skip(2).step_by(3).for_each(|at| text.insert(at, '\u{202f}'));
    text
}

/// The decimals, at least two, that show three digits of `typical`.
pub(super) fn decimals(typical: f64) -> usize {
    if typical > 0.0 { (2.0 - typical.log10().floor()).clamp(2.0, 9.0) as usize } else { 2 }
}

/// Writes compressed bytes as an element that a browser neither shows nor runs.
pub(super) fn write_bytes(out: &mut dyn Write, name: &str, compressed: &[u8]) -> io::Result<()> {
    write_data(out, name, |out| write!(out, "{}", Base64Display::new(compressed, &BASE64_STANDARD)))
}

/// Like [`write_bytes`], for a value as JSON. Whatever names it holds, the page gets only base 64.
pub(super) fn write_json(out: &mut dyn Write, name: &str, value: &impl Serialize) -> io::Result<()> {
    write_data(out, name, |out| {
        let mut json =
            BufWriter::new(ZlibEncoder::new(EncoderWriter::new(out, &BASE64_STANDARD), Compression::default()));
        serde_json::to_writer(&mut json, value)?;
        json.into_inner()?.finish()?.finish().map(drop)
    })
}

fn write_data(out: &mut dyn Write, name: &str, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    write!(out, "<script type=text/plain class={name}>")?;
    fill(out)?;
    writeln!(out, "</script>")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped_after_rounding() {
        let spaced = |number, decimals| grouped(number, decimals).replace('\u{202f}', " ");
        assert_eq!([spaced(999.999, 2), spaced(123.0, 0), spaced(1234567.0, 0)], ["1 000.00", "123", "1 234 567"]);
        assert_eq!([spaced(-0.0004, 3), spaced(-123.0, 0)], ["0.000", "-123"]);
        assert_eq!([decimals(500.0), decimals(0.0123), decimals(0.0)], [2, 4, 2]);
    }
}
