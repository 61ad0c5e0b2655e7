//! From chunks to objects.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::chunk::{Chunk, Label};
use crate::error::Result;
use crate::io::cursor::{Cursor, is_line_end};
use crate::io::polygons::{check_counts, mesh_of_triangles};
use crate::io::reading::{AGAIN, Reading, quoted};
use crate::io::{Item, Model};
use crate::scene::{AssemblyPath, Pattern};

pub(super) const CHUNK_BYTES: usize = 1 << 18;

/// An object's name, and its triangles as runs within chunks.
struct Object<'a> {
    name: &'a [u8],
    /// The name of the `o` that it stands under, if it is a group that was set apart.
    parent: Option<&'a [u8]>,
    runs: Vec<(usize, Range<usize>)>,
}

pub(in crate::io) fn read(text: &[u8], separate: &[Pattern], reading: &Reading) -> Result<Model> {
    let mut file = Cursor::over(text, reading);
    let text = file.rest();
    let mut chunks = parse(text, reading)?;
    file.marks = chunks.iter().fold(file.marks, |marks, chunk| marks.then(chunk.marks));
    file.check_decimal_marks()?;
    check_ending(&chunks, &file)?;
    let vertices = resolve(&mut chunks, &file)?;
    if let Some(offset) = chunks.iter().find_map(|chunk| chunk.unknown) {
        let (line, keyword) = (file.line_at(offset), quoted(Cursor::new(text, offset..text.len(), reading).word()));
        reading.warn(format_args!("line {line}: {keyword} is not an OBJ statement; such lines were skipped"));
    }

    reading.task.for_chunks(&mut chunks, 1, |_, chunk| chunk[0].cut_faces(&vertices, reading))?;
    let objects = objects(&chunks, separate, reading)?;
    reading.task.stage(1.0, objects.len());
    let meshes = reading.task.map(objects.len(), |object| {
        let runs = &objects[object].runs;
        let mut triangles = reading.vector(runs.iter().map(|(_, run)| run.len()).sum())?;
        for (chunk, run) in runs {
            reading.task.check()?;
            triangles.extend_from_slice(&chunks[*chunk].triangles[run.clone()]);
        }
        mesh_of_triangles(&vertices, triangles, reading).inspect(|_| reading.task.advance(1))
    })?;
    let name = |name: &[u8]| reading.object_name(&on_one_line(name));
    let item = |(object, mesh): (&Object, Option<_>)| {
        mesh.map(|mesh| {
            let assembly = AssemblyPath::from_iter(object.parent.map(name).transpose()?);
            Ok(Item { assembly, ..Item::in_place(name(object.name)?, mesh) })
        })
    };
    objects.iter().zip(meshes).filter_map(item).collect::<Result<_>>().map(Model::of)
}

/// Parses all chunks. Of several faults it reports the first, on any number of threads.
fn parse<'a>(text: &'a [u8], reading: &'a Reading) -> Result<Vec<Chunk<'a>>> {
    let mut spans = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let end = statement_end(text, text.len().min(start + CHUNK_BYTES));
        spans.push(start..end);
        start = end;
    }
    reading.task.stage(0.85, spans.len());
    let first_fault = AtomicUsize::new(usize::MAX);
    let parsed = reading.task.map(spans.len(), |index| {
        reading.task.advance(1);
        let chunk = (index < first_fault.load(Relaxed)).then(|| Chunk::parse(text, spans[index].clone(), reading));
        Ok(chunk.map(|chunk| chunk.inspect_err(|_| _ = first_fault.fetch_min(index, Relaxed))))
    })?;
    parsed.into_iter().flatten().collect()
}

/// The start of the first line after `from` that cannot be the continuation of another.
fn statement_end(text: &[u8], from: usize) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text[from..]).map(|end| from + end + 1);
    let mut starts = ends.filter(|&start| text.get(start).is_some_and(|&byte| !is_line_end(byte)));
    let continues = |start: usize| {
        let mut before = text[..start].iter().rev().skip_while(|&&byte| is_line_end(byte));
        before.find(|byte| !matches!(byte, b' ' | b'\t')) == Some(&b'\\')
    };
    starts.find(|&start| !continues(start)).unwrap_or(text.len())
}

/// Looks for signs that the file is cut short, since OBJ does not mark its end.
fn check_ending(chunks: &[Chunk], file: &Cursor) -> Result<()> {
    let text = file.rest();
    let last_element = chunks.iter().rev().find_map(|chunk| chunk.last_element);
    let last_line = text.rsplit(|&byte| is_line_end(byte)).next().unwrap_or_default();
    if last_element == Some(text.len()) {
        let corners = last_line.split(u8::is_ascii_whitespace).filter(|word| word.iter().any(u8::is_ascii_digit));
        let mut forms =
            corners.map(|corner| (corner.iter().filter(|&&byte| byte == b'/').count(), corner.ends_with(b"/")));
        if forms.next().is_some_and(|first| forms.any(|form| form != first)) {
            return Err(file.fault_at(text.len(), format_args!("the file is cut short within a face; {AGAIN}")));
        }
    }
    if let Some(vertex) = chunks.iter().rev().find_map(|chunk| chunk.last_vertex)
        && last_element.is_some_and(|element| element < vertex)
        && chunks.iter().map(|chunk| chunk.ahead.vertices).max()
            < Some(chunks.iter().map(|chunk| chunk.vertices.len()).sum())
    {
        let line = file.line_at(vertex);
        let cut = format_args!("line {line}: the file is cut short, or ends with vertices that no face uses");
        if text.last().is_some_and(|&byte| !is_line_end(byte)) && last_line.starts_with(b"v") {
            return Err(file.reading.fault(format_args!("{cut}; {AGAIN}, or if it is whole, end its last line")));
        }
        file.reading.warn(format_args!("{cut}; check that no part is missing"));
    }
    Ok(())
}

/// Gathers the vertices, and makes every corner an index into them.
fn resolve(chunks: &mut [Chunk], file: &Cursor) -> Result<Vec<[f64; 3]>> {
    let count = chunks.iter().map(|chunk| chunk.vertices.len()).sum();
    check_counts(count, 0, file.reading)?;
    let mut vertices = file.reading.vector(count)?;
    for chunk in chunks {
        file.reading.task.check()?;
        let before = vertices.len();
        if chunk.behind.vertices > before {
            let message = format_args!("a face counts back past the first vertex; {AGAIN}");
            return Err(file.fault_at(chunk.behind.offset, message));
        }
        if chunk.ahead.vertices > count {
            let message = format_args!("a face uses vertex {} but there are {count}; {AGAIN}", chunk.ahead.vertices);
            return Err(file.fault_at(chunk.ahead.offset, message));
        }
        for &corner in &chunk.relative {
            chunk.faces.corners[corner] = chunk.faces.corners[corner].wrapping_add(before as u32);
        }
        vertices.extend(std::mem::take(&mut chunk.vertices));
    }
    Ok(vertices)
}

/// Shares the triangles out. Each `o` starts an object. Until the first, each group is one, wherever its faces are.
/// Under an `o`, only the groups that are to be `separate` are.
fn objects<'a>(chunks: &[Chunk<'a>], separate: &[Pattern], reading: &Reading) -> Result<Vec<Object<'a>>> {
    let mut objects = vec![Object { name: b"", parent: None, runs: Vec::new() }];
    let mut groups = HashMap::from([((None, objects[0].name), 0)]);
    let (mut current, mut owner) = (0, None);
    let names = |pattern: &Pattern, name| pattern.matches_name(&reading.decode(&on_one_line(name)));
    let mut for_groups = Vec::new();
    for (index, chunk) in chunks.iter().enumerate() {
        reading.hold(chunk.labels.len() * 4 * size_of::<(usize, Range<usize>)>())?;
        let mut start = 0;
        for &Label { is_object, name, place } in &chunk.labels {
            reading.task.check()?;
            let next = match owner {
                _ if is_object => {
                    for_groups = separate.iter().filter(|pattern| !names(pattern, name)).collect();
                    *owner.insert(objects.len())
                }
                Some(owner) if !for_groups.iter().any(|pattern| names(pattern, name)) => owner,
                _ => *groups.entry((owner, name)).or_insert(objects.len()),
            };
            if next == objects.len() {
                let parent = owner.filter(|_| !is_object).map(|owner: usize| objects[owner].name);
                reading.push(&mut objects, Object { name, parent, runs: Vec::new() })?;
            }
            if next != current {
                objects[current].runs.push((index, start..place));
                (current, start) = (next, place);
            }
        }
        objects[current].runs.push((index, start..chunk.triangles.len()));
    }
    Ok(objects)
}

/// A name with one space for each backslash and line end that continue it.
fn on_one_line(name: &[u8]) -> Vec<u8> {
    let mut lines: Vec<_> = name.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii).collect();
    for line in lines.iter_mut().rev().skip(1) {
        *line = line.strip_suffix(b"\\").unwrap_or(line).trim_ascii();
    }
    lines.retain(|line| !line.is_empty());
    lines.join(&b' ')
}
