//! Small models as text, and a folder to write in.

use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use arest::Mesh;
use serde_json::Value;

/// A name and two opposite corners.
pub type Block<'a> = (&'a str, [f64; 3], [f64; 3]);

/// A slab of 30 m² and, standing on it, a cube of 6 m². They hide 1 m² of each other.
pub const SLAB: Block = ("slab", [-1.0, -1.0, -1.0], [2.0, 2.0, 0.0]);
pub const CUBE: Block = ("cube", [0.0; 3], [1.0; 3]);

/// An OBJ file of boxes. A box without a name joins the object before it.
pub fn obj(blocks: &[Block]) -> String {
    let mut text = String::new();
    for &(name, low, high) in blocks {
        let mesh = Mesh::cuboid(low, high).unwrap();
        // A box from its high corner to its low one faces inward.
        let order = |[a, b, c]: [i64; 3]| if low[0] < high[0] { [a, b, c] } else { [c, b, a] };
        text.extend((!name.is_empty()).then(|| format!("o {name}\n")));
        text.extend(mesh.vertices().iter().map(|[x, y, z]| format!("v {x} {y} {z}\n")));
        let faces = mesh.triangles().iter().map(|triangle| order(triangle.map(|corner| i64::from(corner) - 8)));
        text.extend(faces.map(|[a, b, c]| format!("f {a} {b} {c}\n")));
    }
    text
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs().max(1e-3), "found {found}, expected {expected}");
}

/// Asserts that `found` has all that is `expected`.
#[track_caller]
pub fn assert_holds(found: &Value, expected: &Value) {
    match expected {
        Value::Number(number) => assert_near(found.as_f64().expect("a number"), number.as_f64().unwrap()),
        Value::Object(entries) => entries.iter().for_each(|(key, value)| assert_holds(&found[key], value)),
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{found}");
            items.iter().enumerate().for_each(|(index, item)| assert_holds(&found[index], item));
        }
        _ => assert_eq!(found, expected),
    }
}

/// A sample of a stored format.
pub fn frozen(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compat/formats").join(name)).unwrap()
}

/// An empty folder that is removed on drop.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new(name: &str) -> Self {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    /// The rows of pixels of a PNG file.
    pub fn pixels(&self, name: &str) -> Vec<Vec<[u8; 3]>> {
        let mut reader = png::Decoder::new(Cursor::new(fs::read(self.0.join(name)).unwrap())).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        bytes.chunks(frame.line_size).map(|row| row.as_chunks().0.to_vec()).collect()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
