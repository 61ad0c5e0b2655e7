//! The records after the header.

use std::fmt::Display;

use super::header::{Element, Header, Kind, Property, Role, Storage};
use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;
use crate::io::cursor::{Cursor, is_line_end, number, out_of_range};
use crate::io::polygons::{Polygons, check_counts, strip};
use crate::io::reading::{AGAIN, Reading};
use crate::io::scalar::{Scalar, index_below};
use crate::io::{Item, Model};
use crate::mesh::{Mesh, mesh_cloud};

/// The data, and what has been read of it.
struct Body<'a> {
    cursor: Cursor<'a>,
    storage: Storage,
    vertex_count: usize,
    vertices: Vec<[f64; 3]>,
    /// Only a point cloud's are kept.
    normals: Option<Vec<[f64; 3]>>,
    faces: Polygons,
}

pub(in crate::io) fn read(bytes: &[u8], reading: &Reading) -> Result<Model> {
    let mut cursor = Cursor::over(bytes, reading);
    let header = Header::parse(&mut cursor)?;
    if header.storage == Storage::Text {
        Cursor::over(bytes, reading).refuse_zeros()?;
    } else {
        cursor = Cursor::new(bytes, data_start(bytes, cursor.at)..bytes.len(), reading);
    }
    header.check(cursor.rest().len(), &cursor)?;
    let vertex_count = header.count(Kind::Vertex);
    check_counts(vertex_count, header.count(Kind::Face), reading)?;
    let vertices = reading.vector(vertex_count)?;
    let normals = header.is_cloud_with_normals().then(|| reading.vector(vertex_count)).transpose()?;
    let mut body =
        Body { cursor, storage: header.storage, vertex_count, vertices, normals, faces: Polygons::default() };

    reading.task.stage(if header.is_cloud() { 0.1 } else { 1.0 }, body.cursor.rest().len());
    let mut reported = body.cursor.at;
    for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
        for _ in 0..element.count {
            reading.task.check()?;
            body.record(element)?;
            if body.cursor.at - reported > 1 << 16 {
                reading.task.advance(body.cursor.at - std::mem::replace(&mut reported, body.cursor.at));
            }
        }
    }
    body.finish()?;
    let mesh = if header.is_cloud() { Some(body.cloud()?) } else { body.faces.mesh(&body.vertices, reading)? };
    Ok(Model::of(mesh.map(|mesh| Item::in_place(reading.stem(), mesh)).into_iter().collect()))
}

/// Where binary data start. After CR, a line feed is data if the header's first line ends with CR alone.
fn data_start(bytes: &[u8], header_end: usize) -> usize {
    let first_end = bytes.iter().position(|&byte| is_line_end(byte)).unwrap_or(header_end);
    let cr_alone = matches!(bytes[first_end..], [b'\r', next, ..] if next != b'\n');
    bytes.len().min(header_end + if bytes[header_end..].starts_with(b"\r\n") && !cr_alone { 2 } else { 1 })
}

impl Body<'_> {
    fn record(&mut self, element: &Element) -> Result<()> {
        let (mut vertex, mut normal) = ([0.0; 3], [0.0; 3]);
        for &Property { role, scalar, length } in &element.properties {
            let length = length.map_or(Ok(1), |scalar| self.length(scalar))?;
            match role {
                Role::Coordinate(axis) => vertex[axis] = self.coordinate(scalar)?,
                Role::Normal(axis) if self.normals.is_some() => normal[axis] = self.component(scalar)?,
                Role::Corners if element.kind == Kind::Strips => self.strips(length, scalar)?,
                Role::Corners => self.face(length, scalar)?,
                Role::Normal(_) | Role::Other => (0..length).try_for_each(|_| self.skip(scalar))?,
            }
        }
        if element.kind == Kind::Vertex {
            self.vertices.push(vertex);
            self.normals.iter_mut().for_each(|normals| normals.push(normal));
        }
        if self.storage == Storage::Text && self.cursor.more_on_line() {
            let word = self.cursor.word();
            return Err(self.cursor.unexpected(word, "the end of the line, according to the header,"));
        }
        Ok(())
    }

    fn cloud(&self) -> Result<Mesh> {
        let reading = self.cursor.reading;
        mesh_cloud(&self.vertices, self.normals.as_deref().unwrap_or_default(), reading.task).map_err(|error| {
            match error {
                Error::InvalidGeometry(why) => {
                    reading.fault(format_args!("there are no triangles in the file, and {why}"))
                }
                Error::Limit(why) => reading.past_limit(why),
                other => other,
            }
        })
    }

    fn face(&mut self, length: usize, scalar: Scalar) -> Result<()> {
        for _ in 0..length {
            let corner = self.value(scalar).and_then(|value| self.corner(value))?;
            self.cursor.reading.push(&mut self.faces.corners, corner)?;
        }
        self.faces.close(self.cursor.reading, || place(&self.cursor, self.storage))
    }

    /// Reads strips, each of which ends at −1.
    fn strips(&mut self, length: usize, scalar: Scalar) -> Result<()> {
        let reading = self.cursor.reading;
        let mut corners = reading.vector(length)?;
        for _ in 0..length {
            reading.task.check()?;
            let value = self.value(scalar)?;
            corners.push(if value == -1.0 { u32::MAX } else { self.corner(value)? });
        }
        for triangle in corners.split(|&corner| corner == u32::MAX).flat_map(strip) {
            triangle.into_iter().try_for_each(|corner| reading.push(&mut self.faces.corners, corner))?;
            self.faces.close(reading, || place(&self.cursor, self.storage))?;
        }
        Ok(())
    }

    fn corner(&self, value: f64) -> Result<u32> {
        let count = self.vertex_count;
        let missing =
            || self.fault(format_args!("a face uses vertex {value} but there are {count}, counted from 0; {AGAIN}"));
        index_below(value, count).map(|index| index as u32).ok_or_else(missing)
    }

    fn length(&mut self, scalar: Scalar) -> Result<usize> {
        let value = self.value(scalar)?;
        index_below(value, self.cursor.rest().len() + 1).ok_or_else(|| {
            self.fault(format_args!("the file is cut short or damaged: it has no list of {value} items; {AGAIN}"))
        })
    }

    fn coordinate(&mut self, scalar: Scalar) -> Result<f64> {
        if self.storage == Storage::Text {
            self.cursor.more();
            return self.cursor.coordinate();
        }
        let value = self.value(scalar)?;
        if value.abs() <= MAX_COORDINATE { Ok(value) } else { Err(self.fault(out_of_range(value))) }
    }

    /// One of a normal's three. Scanners write what is not a number for a normal that they could not find.
    fn component(&mut self, scalar: Scalar) -> Result<f64> {
        if self.storage != Storage::Text {
            return self.value(scalar);
        }
        let (rest, start) = (self.cursor.rest(), self.cursor.at);
        self.skip(scalar)?;
        Ok(number(rest[..self.cursor.at - start].trim_ascii()).unwrap_or(f64::NAN))
    }

    fn skip(&mut self, scalar: Scalar) -> Result<()> {
        if self.storage != Storage::Text {
            return self.value(scalar).map(drop);
        }
        self.cursor.more();
        self.cursor.skip_number("a number")
    }

    fn value(&mut self, scalar: Scalar) -> Result<f64> {
        let Storage::Binary { big_endian } = self.storage else {
            let word = self.cursor.next_word();
            return number(word).ok_or_else(|| self.cursor.unexpected(word, "a number"));
        };
        let value = scalar.read(self.cursor.rest(), big_endian);
        let value = value.ok_or_else(|| self.fault(format_args!("the file is cut short; {AGAIN}")))?;
        self.cursor.at += scalar.size();
        Ok(value)
    }

    /// Refuses data that the header does not account for, since they may be faces.
    fn finish(&mut self) -> Result<()> {
        let more = match self.storage {
            Storage::Text => self.cursor.more(),
            Storage::Binary { .. } => self.cursor.rest().iter().any(|&byte| byte != 0 && !byte.is_ascii_whitespace()),
        };
        if more {
            return Err(self.fault(format_args!("there is more in the file than its header counts; {AGAIN}")));
        }
        self.cursor.check_decimal_marks()
    }

    fn fault(&self, message: impl Display) -> Error {
        self.cursor.reading.fault(format_args!("{}: {message}", place(&self.cursor, self.storage)))
    }
}

fn place(cursor: &Cursor, storage: Storage) -> String {
    match storage {
        Storage::Text => format!("line {}", cursor.line_at(cursor.at)),
        Storage::Binary { .. } => format!("offset {}", cursor.at),
    }
}
