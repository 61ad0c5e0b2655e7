//! Gathering packed bodies, with each shape kept once, until the page has as much as a browser can take.

use std::collections::{BTreeMap, HashMap};
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use glam::DVec3;
use serde::Serialize;

use super::class::Class;
use super::pack::{Packed, Piece, put};
use crate::error::{Error, Result};
use crate::work::Task;

/// The most that a view holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capacity {
    /// Before compression.
    pub bytes: usize,
    /// As they are drawn, with every instance counted.
    pub triangles: usize,
}

/// The geometry as `script/model.js` reads it.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Geometry {
    /// The shapes and then the bodies, compressed.
    #[serde(skip)]
    pub(super) bytes: Vec<u8>,
    /// The point that the placements are measured from, in metres.
    centre: [f64; 3],
    shapes: usize,
    vertices: usize,
    indices: usize,
    /// Each with its square metres or metres, in what was left out too.
    pub(super) classes: Vec<(Class, f64)>,
}

#[derive(Debug)]
pub(crate) struct Store {
    room: Capacity,
    unit: f64,
    geometry: Geometry,
    classes: BTreeMap<Class, usize>,
    numbers: HashMap<Vec<u8>, usize>,
    shapes: Vec<u8>,
    /// For each: nine `f32` and three `f64` of its placement, whether it is solid, and the count of its pieces. Each
    /// piece is its two objects, its class and its shape.
    bodies: Vec<u8>,
}

impl Store {
    /// `centre` is in the model's unit, and that is in metres.
    pub fn new(room: Capacity, centre: DVec3, unit: f64) -> Self {
        let geometry = Geometry { centre: (centre * unit).into(), ..Geometry::default() };
        let (classes, numbers, shapes, bodies) = Default::default();
        Self { room, unit, geometry, classes, numbers, shapes, bodies }
    }

    /// Takes in a body if there is room for it, and tells whether there was. Its amounts count either way.
    pub fn add(&mut self, body: Packed) -> bool {
        let classes: Vec<usize> = body.pieces.iter().map(|piece| self.count(piece)).collect();
        let pieces: Vec<_> =
            body.pieces.into_iter().zip(classes).filter(|(piece, _)| piece.shape.indices > 0).collect();
        if pieces.is_empty() {
            return true;
        }
        let shapes = || pieces.iter().map(|(piece, _)| &piece.shape);
        let new = shapes().filter(|shape| !self.numbers.contains_key(&shape.bytes));
        let bytes = self.bytes() + new.map(|shape| shape.bytes.len()).sum::<usize>();
        let triangles: usize = shapes().map(|shape| shape.indices / 3).sum();
        if bytes > self.room.bytes || triangles > self.room.triangles {
            return false;
        }
        self.room.triangles -= triangles;
        let matrix = (body.placement.matrix3 * self.unit).to_cols_array();
        let origin = body.placement.translation * self.unit - DVec3::from(self.geometry.centre);
        self.bodies.extend(matrix.into_iter().flat_map(|entry| (entry as f32).to_le_bytes()));
        self.bodies.extend(origin.to_array().into_iter().flat_map(f64::to_le_bytes));
        put(&mut self.bodies, body.solid.into());
        put(&mut self.bodies, pieces.len() as u64);
        for (Piece { objects: [object, mate], shape, .. }, class) in pieces {
            let number = *self.numbers.entry(shape.bytes).or_insert_with_key(|bytes| {
                self.shapes.extend(bytes);
                self.geometry.vertices += shape.vertices;
                self.geometry.indices += shape.indices;
                self.geometry.shapes += 1;
                self.geometry.shapes - 1
            });
            let mate = if mate == object { 0 } else { mate };
            [object, mate, class as u64, number as u64].into_iter().for_each(|value| put(&mut self.bodies, value));
        }
        true
    }

    /// Before compression.
    pub fn bytes(&self) -> usize {
        self.shapes.len() + self.bodies.len()
    }

    pub fn finish(self, task: &Task) -> Result<Geometry> {
        let failed = |error| Error::Io(format!("the 3D view cannot be compressed: {error}"));
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        for chunk in self.shapes.chunks(1 << 12).chain(self.bodies.chunks(1 << 12)) {
            task.check()?;
            encoder.write_all(chunk).map_err(failed)?;
        }
        Ok(Geometry { bytes: encoder.finish().map_err(failed)?, ..self.geometry })
    }

    /// Adds a piece's amount to its class, and gives the class's number.
    fn count(&mut self, piece: &Piece) -> usize {
        let list = &mut self.geometry.classes;
        let number = *self.classes.entry(piece.class.clone()).or_insert(list.len());
        list.extend((number == list.len()).then(|| (piece.class.clone(), 0.0)));
        list[number].1 += piece.amount * self.unit.powi(if piece.class.kind.is_line() { 1 } else { 2 });
        number
    }
}

#[cfg(test)]
mod tests {
    use glam::DAffine3;

    use super::super::class::Kind;
    use super::super::pack::Patch;
    use super::*;

    /// Two triangles, with one side of a metre, in a model in millimetres.
    fn rectangle(length: f64, at: DVec3) -> Packed {
        let placement = DAffine3::from_translation(at) * DAffine3::from_rotation_z(at.x);
        let corners = [[0.0, 0.0], [length, 0.0], [length, 1e3], [0.0, 1e3]];
        let corners = corners.map(|[x, y]| placement.transform_point3(DVec3::new(x, y, 0.0))).into();
        let patch = Patch { class: Kind::Painted.into(), objects: [1; 2], corners, amount: length * 1e3, normals: 0 };
        Packed::new(&[patch], Some(&placement), false, 1e-3, &Task::unwatched()).unwrap()
    }

    #[test]
    fn equal_bodies_share_a_shape_and_what_has_no_room_still_counts() {
        let mut store = Store::new(Capacity { bytes: 1000, triangles: 6 }, DVec3::ZERO, 1e-3);
        let bodies = [(3e3, 0.0), (3e3, 6.5e9), (700.0, 1.0), (3e3, 2.0)];
        assert_eq!(bodies.map(|(length, x)| store.add(rectangle(length, DVec3::X * x))), [true, true, true, false]);
        let geometry = store.finish(&Task::unwatched()).unwrap();
        assert_eq!((geometry.shapes, geometry.vertices, geometry.indices), (2, 8, 12));
        assert!((geometry.classes[0].1 - 9.7).abs() < 1e-9);
        assert!(!Store::new(Capacity { bytes: 10, triangles: 6 }, DVec3::ZERO, 1e-3).add(rectangle(1.0, DVec3::ZERO)));
    }
}
