//! Reading a model from a path or from memory.

use std::path::Path;

use super::detect::{EXPORT, TextFormat, is_binary, optional_format, refuse_foreign, text_format};
use super::input::load;
use super::reading::{AGAIN, ReadOptions, Reading};
use super::{Model, encoding, gltf, obj, ply, stl};
use crate::error::{Error, Result};
use crate::work::Task;

/// Reads a file, whose format is told from its content.
pub(crate) fn read_file(path: &Path, options: &ReadOptions, task: &Task) -> Result<Model> {
    let (bytes, _claim) = load(path, task)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut model = read(&bytes, &path.to_string_lossy(), Some(folder), options, task)?;
    model.files.insert(0, path.to_owned());
    Ok(model)
}

/// Reads a file's content. `name` stands for its path in messages and in the names of unnamed objects.
pub(crate) fn read_memory(bytes: &[u8], name: &str, options: &ReadOptions, task: &Task) -> Result<Model> {
    read(bytes, if name.is_empty() { "model" } else { name }, None, options, task)
}

fn read(bytes: &[u8], name: &str, folder: Option<&Path>, options: &ReadOptions, task: &Task) -> Result<Model> {
    let mut reading = Reading::new(name, options.encoding.as_deref().map(encoding::from_label).transpose()?, task);
    // A binary STL may start with any signature, so its length is asked first.
    let model = if stl::has_binary_length(bytes) && !encoding::is_utf32(bytes) {
        stl::read_binary(bytes, &reading)
    } else if bytes.starts_with(gltf::GLB_SIGNATURE) {
        gltf::read_binary(bytes, folder, &reading)
    } else if let Some(text) = encoding::unicode(bytes, &reading)? {
        reading = reading.in_utf8();
        read_text(&text, folder, options, &reading)
    } else {
        read_text(bytes, folder, options, &reading)
    }?;
    let skipped = reading.take_skipped();
    if let ([], [first, ..]) = (&model.objects[..], &skipped[..]) {
        return Err(Error::Format(format!("{first}; none of the file's {} parts could be built", skipped.len())));
    }
    if model.objects.is_empty() {
        return Err(reading.fault(format_args!(
            "there are no triangles or polygons in the file, and points and lines have no area; \
             mesh the model's surfaces and {EXPORT}"
        )));
    }
    Ok(Model { warnings: reading.into_warnings(), skipped, ..model })
}

fn read_text(bytes: &[u8], folder: Option<&Path>, options: &ReadOptions, reading: &Reading) -> Result<Model> {
    if bytes.is_empty() {
        return Err(reading.fault(format_args!("the file is empty; {AGAIN}")));
    }
    if let Some(format) = optional_format(bytes) {
        return format.read(bytes, folder, options, reading);
    }
    if is_binary(bytes) && stl::has_binary_records(bytes) {
        return stl::read_miscounted(bytes, reading);
    }
    refuse_foreign(bytes, reading)?;
    match text_format(bytes, reading) {
        Some(TextFormat::Obj) => obj::read(bytes, &options.separate, reading),
        Some(TextFormat::Stl) => stl::read_text(bytes, reading),
        Some(TextFormat::Ply) => ply::read(bytes, reading),
        Some(TextFormat::Gltf) => gltf::read_text(bytes, folder, reading),
        None => stl::read_miscounted(bytes, reading),
    }
}

/// The fuzz targets' way in: reads `bytes` within 256 MB, and panics if what is read breaks a promise of `Model`.
#[cfg(fuzzing)]
pub fn fuzz_read(bytes: &[u8]) {
    let (workers, monitor) = (crate::work::Workers::default(), crate::work::Monitor::default());
    let task = Task::start(&workers, &monitor, 256 << 20, 0);
    for item in read_memory(bytes, "fuzz", &ReadOptions::default(), &task).map_or(Vec::new(), |model| model.objects) {
        assert!(!item.name.is_empty() && item.transform.validate().is_ok());
        match item.shape {
            super::Shape::Mesh(mesh) => assert!(!mesh.triangles().is_empty()),
            super::Shape::Primitive(primitive) => assert!(primitive.geometry().is_ok()),
        }
    }
}

#[cfg(test)]
mod tests;
