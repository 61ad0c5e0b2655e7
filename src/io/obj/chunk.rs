//! The statements in a run of whole lines.

use std::ops::Range;

use crate::error::Result;
use crate::io::cursor::{Cursor, DecimalMarks};
use crate::io::detect::EXPORT;
use crate::io::encoding::UTF8_MARK;
use crate::io::polygons::Polygons;
use crate::io::reading::{AGAIN, Reading, quoted};

/// Statements that have no bearing on a mesh's surface.
const IGNORED: &str = "s usemtl mtllib vp vc mg usemap maplib lod bevel c_interp d_interp shadow_obj trace_obj ctech \
                       stech cstype deg bmat step curv curv2 parm trim hole scrv sp end con";

/// What a run of lines holds.
#[derive(Default)]
pub(super) struct Chunk<'a> {
    pub vertices: Vec<[f64; 3]>,
    pub faces: Polygons,
    /// What takes the faces' place once they are cut up.
    pub triangles: Vec<[u32; 3]>,
    /// The corners that were given as negative indices. They count from this chunk's first vertex, and wrap.
    pub relative: Vec<usize>,
    pub labels: Vec<Label<'a>>,
    /// The highest index.
    pub ahead: FarthestIndex,
    /// How far the negative indices go back before this chunk's first vertex.
    pub behind: FarthestIndex,
    /// The offset of the first statement that is not OBJ's.
    pub unknown: Option<usize>,
    /// The offsets of the last vertex, and of the last face, line or point.
    pub last_vertex: Option<usize>,
    pub last_element: Option<usize>,
    pub marks: DecimalMarks,
}

/// An `o` or a `g` statement.
pub(super) struct Label<'a> {
    pub is_object: bool,
    pub name: &'a [u8],
    /// How many of the chunk's faces come before it, or once they are cut up, how many triangles.
    pub place: usize,
}

/// The farthest that an index goes, and that index's offset in the file.
#[derive(Clone, Copy, Default)]
pub(super) struct FarthestIndex {
    pub vertices: usize,
    pub offset: usize,
}

impl FarthestIndex {
    fn extend(&mut self, vertices: usize, offset: usize) {
        if vertices > self.vertices {
            *self = Self { vertices, offset };
        }
    }
}

impl<'a> Chunk<'a> {
    pub fn parse(text: &'a [u8], span: Range<usize>, reading: &'a Reading) -> Result<Self> {
        let (mut chunk, mut cursor) = (Self::default(), Cursor::new(text, span, reading));
        cursor.refuse_zeros()?;
        while cursor.more() {
            match cursor.word() {
                b"v" | b"V" => chunk.vertex(&mut cursor)?,
                b"f" | b"F" | b"fo" => chunk.face(&mut cursor)?,
                b"vn" | b"vt" => skip_statement(&mut cursor),
                keyword => chunk.other(keyword, &mut cursor)?,
            }
        }
        Ok(Self { marks: cursor.marks, ..chunk })
    }

    /// Replaces the faces, whose indices have been resolved, by triangles.
    pub fn cut_faces(&mut self, vertices: &[[f64; 3]], reading: &Reading) -> Result<()> {
        let faces = std::mem::take(&mut self.faces);
        self.triangles = faces.room(reading)?;
        let mut start = 0;
        for label in &mut self.labels {
            faces.cut(start..label.place, vertices, &mut self.triangles, reading)?;
            start = std::mem::replace(&mut label.place, self.triangles.len());
        }
        faces.cut(start..faces.len(), vertices, &mut self.triangles, reading)
    }

    fn vertex(&mut self, cursor: &mut Cursor) -> Result<()> {
        let vertex = [cursor.coordinate()?, cursor.coordinate()?, cursor.coordinate()?];
        self.last_vertex = Some(cursor.at);
        while cursor.more_on_line() {
            cursor.skip_number("a weight, a colour or the end of the line")?;
        }
        cursor.reading.push(&mut self.vertices, vertex)
    }

    fn face(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (reading, first, relative) = (cursor.reading, self.faces.corners.len(), self.relative.len());
        while cursor.more_on_line() {
            let offset = cursor.at;
            let Some((negative, count, length)) = corner(cursor.rest()) else {
                let word = cursor.word();
                return Err(cursor.unexpected(word, "a vertex's number, counted from 1,"));
            };
            cursor.at += length;
            let index = if negative {
                self.behind.extend((count as usize).saturating_sub(self.vertices.len()), offset);
                reading.push(&mut self.relative, self.faces.corners.len())?;
                (self.vertices.len() as u32).wrapping_sub(count)
            } else {
                self.ahead.extend(count as usize, offset);
                count - 1
            };
            reading.push(&mut self.faces.corners, index)?;
        }
        self.last_element = Some(cursor.at);
        if self.faces.corners.len() - first < 3 {
            if cursor.rest().is_empty() {
                return Err(cursor.fault(format_args!("the file is cut short within a face; {AGAIN}")));
            }
            self.relative.truncate(relative);
        }
        self.faces.close(reading, || format!("line {}", cursor.line_at(cursor.at)))
    }

    fn other(&mut self, keyword: &[u8], cursor: &mut Cursor<'a>) -> Result<()> {
        match keyword {
            b"o" | b"O" | b"g" | b"G" => {
                let is_object = keyword.eq_ignore_ascii_case(b"o");
                let label = Label { is_object, name: name(cursor), place: self.faces.len() };
                return cursor.reading.push(&mut self.labels, label);
            }
            // Files that were joined keep their marks.
            _ if keyword.starts_with(UTF8_MARK) => {
                cursor.at -= keyword.len() - UTF8_MARK.len();
                return Ok(());
            }
            b"l" | b"p" => self.last_element = Some(cursor.at),
            b"surf" | b"bsp" | b"bzp" | b"cdp" => {
                return Err(cursor.fault("free-form surfaces are not supported; export the model as a polygon mesh"));
            }
            b"call" => {
                return Err(cursor.fault("including another file is not supported; export the model as one file"));
            }
            _ if IGNORED.split(' ').any(|ignored| ignored.as_bytes() == keyword) => {}
            _ if keyword.iter().all(|&byte| byte.is_ascii_alphabetic() || byte == b'_') => {
                self.unknown.get_or_insert(cursor.at - keyword.len());
            }
            _ => {
                return Err(cursor.fault(format_args!(
                    "{} is not an OBJ statement; mend the line, or if the file is in another format, {EXPORT}",
                    quoted(keyword)
                )));
            }
        }
        skip_statement(cursor);
        Ok(())
    }
}

/// Whether the corner that `text` starts with counts backwards, how far it counts, and its length in bytes with
/// the indices of its texture coordinates and normal.
#[inline]
fn corner(text: &[u8]) -> Option<(bool, u32, usize)> {
    let negative = text[0] == b'-';
    let mut length = usize::from(negative || text[0] == b'+');
    let mut count = 0_u32;
    while let Some(digit @ b'0'..=b'9') = text.get(length) {
        count = count.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?;
        length += 1;
    }
    if text.get(length) == Some(&b'/') {
        length += text[length..].iter().take_while(|byte| matches!(byte, b'/'..=b'9' | b'-')).count();
    }
    let ends = text.get(length).is_none_or(|&byte| byte.is_ascii_whitespace() || matches!(byte, b'#' | b'\\'));
    (ends && count > 0).then_some((negative, count, length))
}

/// Moves to the end of a statement that may hold a path or a name. These can end with a backslash of their own,
/// as can a Shift JIS character, so only one that stands alone continues the line.
#[inline]
fn skip_statement(cursor: &mut Cursor) {
    loop {
        let line = cursor.rest_of_line();
        let Some(before @ ([] | [.., b' ' | b'\t'])) = line.trim_ascii_end().strip_suffix(b"\\") else { return };
        if before.contains(&b'#') {
            return;
        }
        cursor.at -= line.len() - before.len();
        if !cursor.continue_line() {
            cursor.rest_of_line();
            return;
        }
    }
}

/// The name in an `o` or a `g` statement. Names such as `Beam #12` are common, so only a `#` that stands alone
/// starts a comment.
fn name<'a>(cursor: &mut Cursor<'a>) -> &'a [u8] {
    let (start, rest) = (cursor.at, cursor.rest());
    skip_statement(cursor);
    let name = &rest[..cursor.at - start];
    let blank = |at: usize| name.get(at).is_none_or(u8::is_ascii_whitespace);
    let comment = memchr::memchr_iter(b'#', name).find(|&at| blank(at.wrapping_sub(1)) && blank(at + 1));
    name[..comment.unwrap_or(name.len())].trim_ascii()
}
