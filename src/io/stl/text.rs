//! Text STL: any number of named solids, with keywords in upper or lower case.

use crate::error::Result;
use crate::io::cursor::Cursor;
use crate::io::polygons::{Polygons, check_counts};
use crate::io::reading::Reading;
use crate::io::{Item, Model};

pub(in crate::io) fn read_text(text: &[u8], reading: &Reading) -> Result<Model> {
    let mut cursor = Cursor::over(text, reading);
    cursor.refuse_zeros()?;
    let mut objects = Vec::new();
    reading.task.stage(1.0, text.len());
    while cursor.more() {
        expect(&mut cursor, "solid")?;
        let name = cursor.rest_of_line().trim_ascii();
        let (mut vertices, mut facets) = (Vec::new(), Polygons::default());
        loop {
            reading.task.check()?;
            let start = cursor.at;
            if take(&mut cursor, "facet") {
                facet(&mut cursor, &mut vertices, &mut facets)?;
            } else if take(&mut cursor, "color") {
                cursor.rest_of_line();
            } else {
                expect_end(&mut cursor, "solid", "\"facet\" or \"endsolid\"")?;
                cursor.rest_of_line();
                break;
            }
            reading.task.advance(cursor.at - start);
        }
        if let Some(mesh) = facets.mesh(&vertices, reading)? {
            objects.push(Item::in_place(reading.object_name(name)?, mesh));
        }
    }
    cursor.check_decimal_marks()?;
    Ok(Model::of(objects))
}

fn facet(cursor: &mut Cursor, vertices: &mut Vec<[f64; 3]>, facets: &mut Polygons) -> Result<()> {
    let reading = cursor.reading;
    // The normal may be missing, or hold words such as -1.#IND where a triangle has no area.
    if take(cursor, "normal") {
        for _ in 0..3 {
            if cursor.more_on_line() && !is_next(cursor, "outer") {
                cursor.word();
            }
        }
    }
    expect(cursor, "outer")?;
    expect(cursor, "loop")?;
    while take(cursor, "vertex") {
        reading.push(&mut facets.corners, vertices.len() as u32)?;
        reading.push(vertices, [cursor.coordinate()?, cursor.coordinate()?, cursor.coordinate()?])?;
    }
    check_counts(vertices.len(), 0, reading)?;
    expect_end(cursor, "loop", "\"vertex\" or \"endloop\"")?;
    facets.close(reading, || format!("line {}", cursor.line_at(cursor.at)))?;
    expect_end(cursor, "facet", "\"endfacet\"")
}

fn is_next(cursor: &mut Cursor, keyword: &str) -> bool {
    cursor.more()
        && cursor.rest().get(..keyword.len()).is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

/// Steps over `keyword` if it comes next. No space need follow, as programs differ on `end loop` and `outerloop`.
fn take(cursor: &mut Cursor, keyword: &str) -> bool {
    let found = is_next(cursor, keyword);
    cursor.at += if found { keyword.len() } else { 0 };
    found
}

fn expect(cursor: &mut Cursor, keyword: &str) -> Result<()> {
    if take(cursor, keyword) {
        return Ok(());
    }
    let word = cursor.word();
    Err(cursor.unexpected(word, &format!("{keyword:?}")))
}

fn expect_end(cursor: &mut Cursor, block: &str, wanted: &str) -> Result<()> {
    let start = cursor.at;
    if take(cursor, "end") && take(cursor, block) {
        return Ok(());
    }
    cursor.at = start;
    let word = cursor.next_word();
    Err(cursor.unexpected(word, wanted))
}
