//! Names that stay text in a spreadsheet.

use std::fmt;

/// What starts a formula, in its narrow and its wide form.
const FORMULA: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// The words that a spreadsheet may take as a part of a number, a date or a time.
const NUMERIC_WORDS: &str = "e t z a p am pm jan feb mar apr may jun jul aug sep sept oct nov dec \
    january february march april june july august september october november december";

/// A cell that a spreadsheet leaves as text. Where it might not, an apostrophe goes first.
///
/// With it stands the separator that the file does not use, but a reader's spreadsheet may.
pub(super) struct Text<'a>(pub &'a str, pub char);

impl fmt::Display for Text<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.0.is_empty() {
            return Ok(());
        }
        let text = self.0.replace(char::is_control, " ");
        formatter.write_str("\"")?;
        // A spreadsheet that goes by the other separator starts a cell after each one, quoted or not.
        for (index, part) in text.split_inclusive(self.1).enumerate() {
            let start = part.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '"');
            let guarded =
                start.starts_with(FORMULA) || (index == 0 && (start.starts_with(['\'', '#']) || is_value(&text)));
            write!(formatter, "{}{}", if guarded { "'" } else { "" }, part.replace('"', "\"\""))?;
        }
        formatter.write_str("\"")
    }
}

/// Whether text could be read as a number, a date, a time or a truth value.
fn is_value(text: &str) -> bool {
    let is_among = |word: &str, known: &str| known.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let mut words = text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    is_among(text.trim(), "true false")
        || (text.contains(char::is_numeric)
            && !text.starts_with('/')
            && text
                .chars()
                .nth(1)
                .is_none_or(|second| second.is_alphabetic() || !text.starts_with(char::is_alphabetic))
            && words.all(|word| is_among(word, NUMERIC_WORDS)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_spreadsheet_would_change_is_guarded() {
        for name in
            ["=A1", "-ART/1", "+1", "@x", " =1", "＝1", "007", "1-2", "1E5", "3/4", "Mar 1", "TRUE", "#N/A", "'a"]
        {
            assert_eq!(Text(name, ';').to_string(), format!("\"'{name}\""));
        }
        for name in ["Däck 1", "甲板 2", "/ART/1", "1st deck", "A1", "P-12", "May", "a,b", "a;b"] {
            assert_eq!(Text(name, ';').to_string(), format!("\"{name}\""));
        }
        assert_eq!(Text("6\" pipe;=1\r\n=2", ';').to_string(), "\"6\"\" pipe;'=1  =2\"");
    }
}
