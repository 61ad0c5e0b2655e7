//! Telling the usual slips in a job's text from the parser's complaint.

use std::ops::Range;

/// The keys that hold a list of tables.
const LISTS: [&str; 7] = ["model", "zone", "tank", "paint", "export", "picture", "slice"];

/// What is wrong at a place in the text, in words that name the cause.
pub(super) fn explain(text: &str, at: Range<usize>, complaint: &str) -> String {
    let complaint =
        complaint.trim_end().replace("unknown field", "unknown key").replace("missing field", "missing key");
    let (before, after) = text.split_at_checked(at.start).unwrap_or((text, ""));
    let (before, after) = (before.rsplit('\n').next().unwrap_or(""), after.split('\n').next().unwrap_or(""));
    let line = format!("{before}{after}");
    let bare = unquoted(&line);
    let single = LISTS.into_iter().find(|key| bare.trim() == format!("[{key}]"));
    let is_digit = |letter: char| letter.is_ascii_digit();
    let has_comma = bare.split('=').skip(1).filter(|value| !value.trim_start().starts_with('[')).any(|value| {
        value.split_once(',').is_some_and(|(whole, rest)| whole.ends_with(is_digit) && rest.starts_with(is_digit))
    });
    match single {
        Some(key) => format!("[{key}] is one table, and a job has a list of them; write [[{key}]], with two brackets"),
        None if bare.contains(['“', '”', '„', '‘', '’', '«', '»']) => {
            "this line has curly quotes, as a word processor makes them; type straight ones, \" or '".into()
        }
        None if bare.contains(['\u{a0}', '\u{202f}', '\u{2007}']) => {
            "this line has a no-break space, which looks like an ordinary one; type the spaces again".into()
        }
        None if has_comma => "a number in this line has a decimal comma; write it with a point, as in 9.5".into(),
        None if line.contains('\\') && ["escape", "unicode"].iter().any(|word| complaint.contains(word)) => {
            "a backslash in double quotes starts an escape; write a path with / or in 'single quotes'".into()
        }
        None => complaint.replace("expected i64", "expected a whole number without quotes"),
    }
}

/// A line without what stands in straight quotes that are closed, and without its comment.
fn unquoted(line: &str) -> String {
    let (mut bare, mut rest) = (String::new(), line);
    while let Some((at, mark)) = rest.match_indices(['"', '\'', '#']).next() {
        bare += &rest[..at];
        let inner = &rest[at + 1..];
        rest = if mark == "#" { "" } else { inner.split_once(mark).map_or(inner, |(_, after)| after) };
    }
    bare + rest
}
