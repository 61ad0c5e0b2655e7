//! Telling formats apart by content, and naming those that cannot be read.

use memchr::memmem;

use super::cursor::{Cursor, is_line_end};
use super::optional::Optional;
use super::reading::Reading;
use crate::error::Result;

/// A format that starts with text.
pub(super) enum TextFormat {
    Obj,
    Stl,
    Ply,
    Gltf,
}

pub(super) const EXPORT: &str = "export it as OBJ, STL, PLY or glTF";
const UNPACK: &str = "unpack it first";
const TESSELLATE: &str = "it holds no mesh to read, so export it from a CAD program as OBJ, STL, PLY or glTF";
const CONVERT_STEP: &str = "pip install 'arest[step]', and then read it with Grid.load in Python, or convert it with \
                            `python -m arest.step FILE OUT.glb`";

/// How a file starts, what it then is, and the way out.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"\x1F\x8B", "a gzip archive", UNPACK),
    (b"\xFD7zXZ\0", "an xz archive", UNPACK),
    (b"\x28\xB5\x2F\xFD", "a Zstandard archive", UNPACK),
    (b"BZh", "a bzip2 archive", UNPACK),
    (b"7z\xBC\xAF", "a 7-Zip archive", UNPACK),
    (b"Rar!", "a RAR archive", UNPACK),
    (b"DRACO", "a Draco file", "decode it to OBJ or PLY with draco_decoder"),
    (b"ISO-10303-21", "a STEP file", CONVERT_STEP),
    (b"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "a Parasolid file", TESSELLATE),
    (b"Kaydara FBX", "an FBX file", EXPORT),
    (b"; FBX", "an FBX file", EXPORT),
    (b"3D Geometry File Format", "a Rhino file", EXPORT),
    (b"BLENDER", "a Blender file", EXPORT),
    (b"AC10", "a DWG file", EXPORT),
    (b"AutoCAD Binary DXF", "a DXF file", EXPORT),
    (b"\xD0\xCF\x11\xE0", "a program's own document, such as Revit's or Inventor's", EXPORT),
    (b"PXR-USDC", "a USD file", EXPORT),
    (b"#usda", "a USD file", EXPORT),
    (b"#VRML", "a VRML file", EXPORT),
    (b"%PDF", "a PDF document", "export the model as OBJ, STL, PLY or glTF"),
    (b"<", "XML or HTML, such as COLLADA, AMF or a saved web page", "export the model as OBJ, STL, PLY or glTF"),
    (b"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with git lfs pull"),
];

/// The bytes from which a file's kind is judged.
fn start(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(4096)]
}

/// What follows any white space, and any comments of the kind that STEP and IFC files have.
fn past_comments(bytes: &[u8]) -> &[u8] {
    let mut rest = bytes.trim_ascii_start();
    while let Some(end) = rest.strip_prefix(b"/*").and_then(|comment| memmem::find(comment, b"*/")) {
        rest = rest[end + 4..].trim_ascii_start();
    }
    rest
}

/// The format of a file that needs one of the optional readers.
pub(super) fn optional_format(bytes: &[u8]) -> Option<Optional> {
    // Comments and descriptions of any length may come before the root element or the schema's name.
    let head = past_comments(&bytes[..bytes.len().min(1 << 16)]);
    let after = |part: &[u8]| memmem::find(head, part).map(|at| &head[at + part.len()..]);
    let schema =
        || after(b"FILE_SCHEMA").or_else(|| after(b"file_schema"))?.split(|&byte| byte == b'\'').nth(1)?.get(..3);
    if bytes.starts_with(b"PK\x03\x04") {
        Some(Optional::Zip)
    } else if bytes.starts_with(b"\0\0\0H\0\0\0E\0\0\0A\0\0\0D") {
        Some(Optional::Rvm)
    } else if head.starts_with(b"<") && after(b"<ocxXML").or_else(|| after(b":ocxXML")).is_some() {
        Some(Optional::Ocx)
    } else {
        let is_step = head.get(..12)?.eq_ignore_ascii_case(b"ISO-10303-21");
        (is_step && schema()?.eq_ignore_ascii_case(b"IFC")).then_some(Optional::Ifc)
    }
}

/// Fails if the file is in a well-known format that is not supported.
pub(super) fn refuse_foreign(bytes: &[u8], reading: &Reading) -> Result<()> {
    let (head, lines) = (past_comments(start(bytes)), start(bytes));
    let holds = |part: &[u8]| memmem::find(head, part).is_some();
    let words = || head.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let (kind, cure) = if head.starts_with(b"<") && holds(b"<ifcXML") {
        ("an ifcXML file", "export it as plain IFC")
    } else if let Some(&(_, kind, cure)) = SIGNATURES.iter().find(|(signature, ..)| head.starts_with(signature)) {
        (kind, cure)
    } else if matches!(lines.get(72..80), Some(b"S0000001" | b"S      1")) {
        ("an IGES file", TESSELLATE)
    } else if matches!(words().next(), Some(b"OFF" | b"COFF" | b"NOFF")) && !is_binary(bytes) {
        ("an OFF file", EXPORT)
    } else if words().next() == Some(b"HEAD") && words().skip(1).take(2).flatten().all(u8::is_ascii_digit) {
        ("RVM in its text form", "export it as binary RVM")
    } else if matches!(words().next(), Some(b"0" | b"999")) && holds(b"SECTION") {
        ("a DXF file", EXPORT)
    } else {
        return Ok(());
    };
    Err(reading.fault(format_args!("this is {kind}, which is not supported; {cure}")))
}

/// Whether a file holds binary data. Text that has been damaged by zero bytes does not.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    // A binary STL's title may be lines of text, so a file is judged by what follows that, if there is enough.
    let head = start(bytes);
    let sample = head.get(84..).filter(|rest| rest.len() >= 50).unwrap_or(head);
    let count = |chosen: fn(&u8) -> bool| sample.iter().filter(|byte| chosen(byte)).count();
    let others = count(|&byte| byte != 0);
    let is_text = sample.iter().any(|&byte| is_line_end(byte))
        && 4 * count(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace()) >= 3 * others
        && 4 * count(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace()) >= others;
    head.contains(&0) && !is_text
}

/// The format of a file that starts with text. OBJ has no signature, so it is what is left.
pub(super) fn text_format(bytes: &[u8], reading: &Reading) -> Option<TextFormat> {
    let mut cursor = Cursor::over(bytes, reading);
    let binary = is_binary(cursor.rest());
    match cursor.next_word() {
        word if word.eq_ignore_ascii_case(b"ply") => Some(TextFormat::Ply),
        _ if binary => None,
        [b'{', ..] => Some(TextFormat::Gltf),
        word if word.get(..5).is_some_and(|word| word.eq_ignore_ascii_case(b"solid")) => Some(TextFormat::Stl),
        _ => Some(TextFormat::Obj),
    }
}
