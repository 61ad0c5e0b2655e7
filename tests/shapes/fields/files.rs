//! Saving and loading.

use std::fs;
use std::path::PathBuf;

use arest::{Error, Field, Grid};

use super::{assert_measures, assert_near, field_of};
use crate::shapes::Shape;

/// The field of a box from the origin to (1, 2, 3) metres, with cells of 1 m, as the first version of the format has it.
const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/compat/formats/box-1.field");

/// A file that is removed when it is dropped.
struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str) -> Self {
        Self(std::env::temp_dir().join(format!("arest-{}-{name}.field", std::process::id())))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

#[test]
fn a_saved_field_comes_back_bit_for_bit_and_still_knows_its_thin_parts() {
    let (file, plate) = (Scratch::new("plate"), field_of(&[Shape::cuboid([0.0; 3], [1.0, 1.0, 0.002])], 0.05));
    let points = [[0.3, 0.4, 0.1], [1.05, 0.5, 0.0], [9.0; 3]];
    let facts = |field: &Field| {
        (
            field.area(),
            field.volume(),
            field.distances(&points),
            field.offset(0.1).unwrap().volume(),
            field.contour().unwrap().area,
        )
    };
    for field in [plate.offset(0.1).unwrap(), plate.offset(-0.1).unwrap(), plate] {
        field.save(&file.0).unwrap();
        assert_eq!(facts(&Grid::new().load_field(&file.0).unwrap()), facts(&field));
    }
}

#[test]
fn the_frozen_sample_loads_in_any_unit() {
    for unit in [1.0, 0.001] {
        let mut grid = Grid::new();
        grid.set_unit(unit).unwrap();
        let field = grid.load_field(FROZEN).unwrap();
        assert_measures(&field, [22.0 / unit.powi(2), 6.0 / unit.powi(3)], 1e-12);
        assert_near(field.cell_size(), 1.0 / unit, 1e-12);
        assert_near(field.distances(&[[2.5, 1.0, 1.5].map(|x| x / unit)]).unwrap()[0], 1.5 / unit, 0.05);
        assert_eq!(Grid::new().load_field(FROZEN).unwrap().union(&field).is_ok(), unit == 1.0);
    }
}

#[test]
fn a_damaged_file_is_refused_and_a_forged_one_does_no_harm() {
    let (file, sound, mut random) = (Scratch::new("damaged"), fs::read(FROZEN).unwrap(), fastrand::Rng::with_seed(7));
    let mut grid = Grid::new();
    grid.set_threads(1).unwrap();
    grid.set_memory_limit(4 << 20);
    let load = |bytes: &[u8]| fs::write(&file.0, bytes).map(|()| grid.load_field(&file.0)).unwrap();
    for round in 0..600 {
        let (mut bytes, place) = (sound.clone(), random.usize(..[88, 900, sound.len() - 4][round % 3]));
        match round % 10 {
            0 => bytes.truncate(place),
            1 => bytes.insert(place, random.u8(..)),
            _ => bytes[place] ^= random.u8(1..),
        }
        assert!(matches!(load(&bytes), Err(Error::Format(_))), "round {round}");
        let Some((content, sum)) = bytes.split_last_chunk_mut() else { continue };
        let mut crc = flate2::Crc::new();
        crc.update(content);
        *sum = crc.sum().to_le_bytes();
        let used = load(&bytes).and_then(|field| {
            field.distances(&[[0.5; 3], [9.0; 3]])?;
            field.offset(2.0 * field.cell_size())?.difference(&field)?;
            field.contour()
        });
        assert!(!matches!(used, Err(Error::Internal(_))), "round {round}: {used:?}");
    }
    let mut later = sound;
    later[8] = 2;
    assert!(matches!(load(&later), Err(Error::Format(why)) if why.contains("version 2") && why.contains("update")));
}
