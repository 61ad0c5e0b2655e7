//! Words and numbers in text whose lines may end in any way, and whose decimal mark may be a comma.

use std::fmt::Display;
use std::ops::Range;

use super::encoding::line_number;
use super::reading::{AGAIN, Reading, quoted};
use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;

/// A place in a text file.
pub(super) struct Cursor<'a> {
    pub reading: &'a Reading<'a>,
    /// From the start of the file to the end of what this cursor is to read.
    text: &'a [u8],
    pub at: usize,
    pub marks: DecimalMarks,
}

/// Where a coordinate first had each kind of decimal mark.
#[derive(Clone, Copy, Default)]
pub(super) struct DecimalMarks {
    point: Option<usize>,
    comma: Option<usize>,
}

impl DecimalMarks {
    pub fn then(self, later: Self) -> Self {
        Self { point: self.point.or(later.point), comma: self.comma.or(later.comma) }
    }
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8], span: Range<usize>, reading: &'a Reading) -> Self {
        Self { reading, text: &text[..span.end], at: span.start, marks: DecimalMarks::default() }
    }

    /// A cursor over all of `text` but the end-of-file marks that DOS and C programs leave.
    pub fn over(text: &'a [u8], reading: &'a Reading) -> Self {
        let length = text.strip_suffix(b"\0").or(text.strip_suffix(b"\x1A")).unwrap_or(text).len();
        Self::new(text, 0..length, reading)
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    pub fn line_at(&self, offset: usize) -> usize {
        line_number(self.text, offset)
    }

    pub fn fault(&self, message: impl Display) -> Error {
        self.fault_at(self.at, message)
    }

    pub fn fault_at(&self, offset: usize, message: impl Display) -> Error {
        self.reading.fault(format_args!("line {}: {message}", self.line_at(offset)))
    }

    /// The fault of finding `word`, which is empty at the end of a line, in place of something else.
    pub fn unexpected(&self, word: &[u8], wanted: &str) -> Error {
        match (word, self.rest()) {
            ([], []) => self.fault(format_args!("the file is cut short where {wanted} should be; {AGAIN}")),
            ([], _) => self.fault(format_args!("{wanted} is missing; mend the line or {AGAIN}")),
            _ => self.fault(format_args!("{} stands where {wanted} should be; mend the line or {AGAIN}", quoted(word))),
        }
    }

    /// Moves to the next word of this line, and tells whether there is one. A `#` starts a comment, and a
    /// backslash at the end of a line continues it.
    #[inline]
    pub fn more_on_line(&mut self) -> bool {
        loop {
            match self.text.get(self.at) {
                Some(b' ' | b'\t' | b'\x0C') => self.at += 1,
                Some(b'\\') if self.continue_line() => {}
                None | Some(b'\n' | b'\r' | b'#') => return false,
                Some(_) => return true,
            }
        }
    }

    /// Steps from a backslash to the next line or the end of the text, if nothing else is left on this line.
    pub fn continue_line(&mut self) -> bool {
        let blanks = self.rest()[1..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let ending = match self.rest()[1 + blanks..] {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            [b'\r' | b'\n', ..] => 1,
            [] => 0,
            _ => return false,
        };
        self.at += 1 + blanks + ending;
        true
    }

    /// Moves to the next word, on this line or a later one, and tells whether there is one.
    #[inline]
    pub fn more(&mut self) -> bool {
        while !self.more_on_line() {
            match self.text.get(self.at) {
                None => return false,
                Some(b'#') => _ = self.rest_of_line(),
                Some(_) => self.at += 1,
            }
        }
        true
    }

    /// The next word of this line, or nothing at its end.
    #[inline]
    pub fn word(&mut self) -> &'a [u8] {
        if !self.more_on_line() {
            return &[];
        }
        let rest = self.rest();
        let ends = |&byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'#' | b'\\');
        let length = rest[1..].iter().position(ends).map_or(rest.len(), |length| length + 1);
        self.at += length;
        &rest[..length]
    }

    /// The next word, on this line or a later one, or nothing at the end of the text.
    #[inline]
    pub fn next_word(&mut self) -> &'a [u8] {
        self.more();
        self.word()
    }

    /// What is left of this line as it stands, comments and backslashes included.
    #[inline]
    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// The next word of this line as a coordinate, correctly rounded.
    #[inline]
    pub fn coordinate(&mut self) -> Result<f64> {
        self.more_on_line();
        let rest = self.rest();
        if let Ok((value, length)) = fast_float2::parse_partial::<f64, _>(rest)
            && value.abs() <= MAX_COORDINATE
            && rest.get(length).is_none_or(u8::is_ascii_whitespace)
            && (self.marks.point.is_some() || !rest[..length].contains(&b'.'))
        {
            self.at += length;
            return Ok(value);
        }
        self.unusual_coordinate()
    }

    fn unusual_coordinate(&mut self) -> Result<f64> {
        let (start, word) = (self.at, self.word());
        // Old Windows programs print infinity as 1.#INF, which is not 1 and a comment.
        let value = if word.ends_with(b".") && self.rest().starts_with(b"#") { Some(f64::NAN) } else { number(word) };
        let value = value.ok_or_else(|| self.unexpected(word, "a coordinate such as 1234.5"))?;
        if value.is_nan() || value.abs() > MAX_COORDINATE {
            return Err(self.fault(out_of_range(value)));
        }
        let found = |mark| word.contains(&mark).then_some(start);
        self.marks = self.marks.then(DecimalMarks { point: found(b'.'), comma: found(b',') });
        Ok(value)
    }

    /// Steps over a number that does not bear on shape, which may be a NaN or an infinity as any C library prints it.
    pub fn skip_number(&mut self, wanted: &str) -> Result<()> {
        let word = self.word();
        let is_windows = word.ends_with(b".") && matches!(self.rest(), [b'#', b'I' | b'Q' | b'S', ..]);
        if is_windows || word.windows(3).take(2).any(|start| start.eq_ignore_ascii_case(b"nan")) {
            self.at += self.rest().iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
            self.reading.blemish("normals, colours or other values that do not bear on shape are not numbers");
            return Ok(());
        }
        number(word).map(drop).ok_or_else(|| self.unexpected(word, wanted))
    }

    /// Refuses text with a zero byte in what is left of it, since such bytes may stand in place of faces.
    pub fn refuse_zeros(&self) -> Result<()> {
        let Some(zero) = memchr::memchr(0, self.rest()) else { return Ok(()) };
        Err(self.fault_at(self.at + zero, format_args!("zero bytes show the text is damaged; {AGAIN}")))
    }

    /// Refuses a file whose coordinates hold both points and commas, since one of them may group thousands.
    pub fn check_decimal_marks(&self) -> Result<()> {
        let DecimalMarks { point: Some(point), comma: Some(comma) } = self.marks else { return Ok(()) };
        let line = self.line_at(point);
        Err(self.fault_at(
            comma,
            format_args!(
                "a coordinate has a comma, but one on line {line} has a point, so either may group thousands; \
                 save the file with one decimal mark and no grouping"
            ),
        ))
    }
}

/// A number with a decimal point or comma, and an exponent after `e` or, as in Fortran, `d`.
pub(super) fn number(word: &[u8]) -> Option<f64> {
    fast_float2::parse(word).ok().or_else(|| {
        let mut buffer = [0; 128];
        let plain = buffer.get_mut(..word.len()).filter(|_| !word.ends_with(b",") && !word.starts_with(b","))?;
        for (plain, &byte) in plain.iter_mut().zip(word) {
            *plain = match byte {
                b',' => b'.',
                b'd' | b'D' => b'e',
                other => other,
            };
        }
        fast_float2::parse(plain).ok()
    })
}

pub(super) fn out_of_range(coordinate: f64) -> String {
    format!(
        "a coordinate is {coordinate:e}, and must be finite and within ±{MAX_COORDINATE:e}; mend the model or {AGAIN}"
    )
}
