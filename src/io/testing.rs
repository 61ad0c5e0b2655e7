//! What the tests of all formats share.

use std::path::PathBuf;
use std::{env, fs, process};

use glam::DVec3;

use super::{Item, Model, ReadOptions, read_memory};
use crate::error::Result;
use crate::geometry::vector_area;
use crate::work::{Monitor, Task, Workers};

/// The outline of a 3 × 2 plate with a 1 × 1 notch. No corner sees all the others.
pub const NOTCHED: [[u8; 2]; 8] = [[0, 0], [3, 0], [3, 2], [2, 2], [2, 1], [1, 1], [1, 2], [0, 2]];

pub fn try_read(bytes: impl AsRef<[u8]>) -> Result<Model> {
    read_memory(bytes.as_ref(), "models/part.1.mesh", &ReadOptions::default(), &Task::unwatched())
}

pub fn read_within(bytes: impl AsRef<[u8]>, threads: usize, limit: usize) -> Result<Model> {
    let (workers, monitor) = (Workers::start(threads), Monitor::default());
    read_memory(bytes.as_ref(), "part", &ReadOptions::default(), &Task::start(&workers, &monitor, limit, 0))
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Model {
    try_read(bytes).unwrap()
}

/// Asserts that a file is refused with a message that names it and holds each of `parts`.
#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    let message = try_read(bytes).unwrap_err().to_string();
    assert!(message.starts_with("models/part.1.mesh: "), "{message}");
    assert!(parts.iter().all(|part| message.contains(part)), "{message} lacks one of {parts:?}");
}

pub fn names(model: &Model) -> Vec<&str> {
    model.objects.iter().map(|item| item.name.as_str()).collect()
}

/// An object's triangles, where it stands.
pub fn triangles(item: &Item) -> Vec<[[f64; 3]; 3]> {
    let corner = |index: u32| item.transform.apply(item.mesh().vertices()[index as usize]);
    item.mesh().triangles().iter().map(|triangle| triangle.map(corner)).collect()
}

fn vector_areas(model: &Model) -> impl Iterator<Item = DVec3> {
    model.objects.iter().flat_map(triangles).map(|triangle| vector_area(triangle.map(DVec3::from)))
}

pub fn area(model: &Model) -> f64 {
    vector_areas(model).map(DVec3::length).sum()
}

/// The area that faces +Z less that which faces −Z.
pub fn upward_area(model: &Model) -> f64 {
    vector_areas(model).map(|area| area.z).sum()
}

/// An empty folder that is removed on drop.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new(name: &str) -> Self {
        let path = env::temp_dir().join(format!("arest-{}-{name}", process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
