//! The header, which lists the elements that follow and the properties of each.

use crate::error::Result;
use crate::io::cursor::Cursor;
use crate::io::reading::AGAIN;
use crate::io::scalar::Scalar;

const KEYWORDS: [&[u8]; 4] = [b"format", b"element", b"property", b"end_header"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    Text,
    Binary { big_endian: bool },
}

pub(super) struct Header {
    pub storage: Storage,
    pub elements: Vec<Element>,
}

pub(super) struct Element {
    pub kind: Kind,
    pub count: usize,
    pub properties: Vec<Property>,
    /// Where the header declares it.
    offset: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Vertex,
    Face,
    Strips,
    Other,
}

pub(super) struct Property {
    pub role: Role,
    pub scalar: Scalar,
    /// The type of the length, if the property is a list.
    pub length: Option<Scalar>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Coordinate(usize),
    Normal(usize),
    Corners,
    Other,
}

impl Header {
    /// Reads the header and leaves the cursor at the end of its last line.
    pub fn parse(cursor: &mut Cursor) -> Result<Self> {
        let reading = cursor.reading;
        let (mut storage, mut elements) = (None, Vec::<Element>::new());
        cursor.next_word();
        loop {
            reading.task.check()?;
            let word = cursor.next_word();
            match (&word.to_ascii_lowercase()[..], storage, elements.last_mut()) {
                (b"comment" | b"obj_info", ..) => {}
                (b"format", None, _) => storage = Some(Storage::parse(cursor)?),
                (stray @ [first, ..], ..) if !first.is_ascii_digit() && !KEYWORDS.contains(&stray) => {
                    reading.blemish("lines of the header that are not PLY's were skipped");
                }
                (_, None, _) => return Err(cursor.unexpected(word, "\"format\"")),
                (b"element", ..) => reading.push(&mut elements, Element::parse(cursor)?)?,
                (b"property", _, Some(element)) => {
                    reading.push(&mut element.properties, Property::parse(cursor, element.kind)?)?;
                }
                (b"end_header", Some(storage), _) => {
                    cursor.rest_of_line();
                    return Ok(Self { storage, elements });
                }
                _ => return Err(cursor.unexpected(word, "\"element\", its \"property\" or \"end_header\"")),
            }
            cursor.rest_of_line();
        }
    }

    /// Refuses elements that lack what a mesh needs, or that cannot fit into `length` bytes.
    pub fn check(&self, mut length: usize, cursor: &Cursor) -> Result<()> {
        for element in self.elements.iter().filter(|element| element.count > 0) {
            let has = |role| element.properties.iter().filter(|property| property.role == role).count() == 1;
            let lacking = match element.kind {
                Kind::Vertex if !(0..3).all(|axis| has(Role::Coordinate(axis))) => Some("one each of x, y and z"),
                Kind::Face | Kind::Strips if !has(Role::Corners) => Some("one list called vertex_indices"),
                _ => None,
            };
            if let Some(lacking) = lacking {
                let message = format_args!("the element's properties must include {lacking}; export the mesh again");
                return Err(cursor.fault_at(element.offset, message));
            }
            let least = |property: &Property| match self.storage {
                Storage::Text => 2,
                Storage::Binary { .. } => property.length.unwrap_or(property.scalar).size(),
            };
            let needed = element.count.saturating_mul(element.properties.iter().map(least).sum());
            length = length.checked_sub(needed).ok_or_else(|| {
                let promise = format_args!("the header promises {} items, more than the file holds", element.count);
                cursor.fault_at(element.offset, format_args!("{promise}, so it is cut short; {AGAIN}"))
            })?;
        }
        Ok(())
    }

    /// Whether there are vertices and no faces, and each vertex has a normal.
    pub fn is_cloud_with_normals(&self) -> bool {
        let has_normals = |element: &Element| {
            (0..3).all(|axis| element.properties.iter().any(|property| property.role == Role::Normal(axis)))
        };
        self.is_cloud() && self.elements.iter().filter(|element| element.kind == Kind::Vertex).all(has_normals)
    }

    pub fn is_cloud(&self) -> bool {
        self.count(Kind::Vertex) > 0 && self.count(Kind::Face) == 0 && self.count(Kind::Strips) == 0
    }

    pub fn count(&self, kind: Kind) -> usize {
        let of_kind = self.elements.iter().filter(|element| element.kind == kind);
        of_kind.fold(0, |sum, element| sum.saturating_add(element.count))
    }
}

impl Storage {
    fn parse(cursor: &mut Cursor) -> Result<Self> {
        let word = cursor.word();
        match &word.to_ascii_lowercase()[..] {
            b"ascii" => Ok(Self::Text),
            b"binary_little_endian" => Ok(Self::Binary { big_endian: false }),
            b"binary_big_endian" => Ok(Self::Binary { big_endian: true }),
            _ => Err(cursor.unexpected(word, "ascii, binary_little_endian or binary_big_endian")),
        }
    }
}

impl Element {
    fn parse(cursor: &mut Cursor) -> Result<Self> {
        let kind = match &cursor.word().to_ascii_lowercase()[..] {
            b"vertex" => Kind::Vertex,
            b"face" => Kind::Face,
            b"tristrips" => Kind::Strips,
            _ => Kind::Other,
        };
        let word = cursor.word();
        let count = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        let count = count.ok_or_else(|| cursor.unexpected(word, "a count"))?;
        Ok(Self { kind, count, properties: Vec::new(), offset: cursor.at })
    }
}

impl Property {
    fn parse(cursor: &mut Cursor, kind: Kind) -> Result<Self> {
        let mut word = cursor.word();
        let mut length = None;
        if word.eq_ignore_ascii_case(b"list") {
            length = Some(scalar(cursor.word(), cursor)?);
            word = cursor.word();
        }
        let scalar = scalar(word, cursor)?;
        let role = match (kind, length, &cursor.word().to_ascii_lowercase()[..]) {
            (Kind::Vertex, None, &[axis @ b'x'..=b'z']) => Role::Coordinate(usize::from(axis - b'x')),
            (
                Kind::Vertex,
                None,
                [b'n', axis @ b'x'..=b'z'] | [b'n', b'o', b'r', b'm', b'a', b'l', b'_', axis @ b'x'..=b'z'],
            ) => Role::Normal(usize::from(axis - b'x')),
            (Kind::Face | Kind::Strips, Some(_), b"vertex_indices" | b"vertex_index") => Role::Corners,
            _ => Role::Other,
        };
        Ok(Self { role, scalar, length })
    }
}

fn scalar(word: &[u8], cursor: &Cursor) -> Result<Scalar> {
    Ok(match &word.to_ascii_lowercase()[..] {
        b"char" | b"int8" => Scalar::I8,
        b"uchar" | b"uint8" => Scalar::U8,
        b"short" | b"int16" => Scalar::I16,
        b"ushort" | b"uint16" => Scalar::U16,
        b"int" | b"int32" => Scalar::I32,
        b"uint" | b"uint32" => Scalar::U32,
        b"int64" => Scalar::I64,
        b"uint64" => Scalar::U64,
        b"float" | b"float32" => Scalar::F32,
        b"double" | b"float64" => Scalar::F64,
        _ => return Err(cursor.unexpected(word, "a type such as float or int")),
    })
}
