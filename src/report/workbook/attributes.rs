//! Which of the objects' attributes get a column, and which of those are quantities. An attribute is only text, so its
//! key and its values have to tell a quantity from a mark.

use std::collections::BTreeMap;

use crate::report::csv::KEYS;
use crate::report::tables::sections::OBJECTS;
use crate::report::tables::{Cell, Column, Listing};

/// The most attributes that get a column.
const ATTRIBUTES: usize = 256;
/// A key that ends in one of these words is a quantity's,
const MEASURES: &str = "area count density depth diameter elevation height length mass perimeter radius size span \
    thickness volume weight width";
/// and one that ends in one of these is a mark's.
const MARKS: &str = "class code grade guid id mark name no nr number phase pos position reference revision tag version";

/// The keys of a table's attributes, each with whether it is a quantity's. The usual ones come first.
pub(super) fn attributes<'a>(listing: &Listing<'_, 'a>) -> Vec<(&'a str, bool)> {
    let mut keys = BTreeMap::<&'a str, Values>::new();
    for line in listing.lines.iter().filter(|_| listing.section == OBJECTS) {
        let Some(&Cell::Tags(tags)) = line.row.get(Column::Attributes) else { continue };
        tags.iter().for_each(|(key, text)| keys.entry(key).or_default().add(text));
    }
    let mut keys = Vec::from_iter(keys.into_iter().map(|(key, values)| (key, values.are_quantities(key))));
    keys.sort_by_key(|(key, _)| !KEYS.contains(key));
    keys.truncate(ATTRIBUTES);
    keys
}

/// What has been seen among the values of one key.
#[derive(Default)]
struct Values {
    /// Anything but a plain decimal number, such as 007 or 1E5.
    text: bool,
    /// A number that would lose a zero at its end, such as 1.10.
    padded: bool,
    fraction: bool,
}

impl Values {
    fn add(&mut self, text: &str) {
        let bare = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text };
        self.text |= !text.parse().is_ok_and(|number: f64| number.abs() < 1e15 && number.to_string() == bare);
        self.padded |= bare != text;
        self.fraction |= text.contains('.');
    }

    fn are_quantities(&self, key: &str) -> bool {
        let ends_in = |words: &str| words.split(' ').any(|word| ends_in_word(key, word));
        let is_measure = ends_in(MEASURES) || key.starts_with("Qto") || key.contains("Quantit");
        !self.text && !ends_in(MARKS) && (is_measure || (self.fraction && !self.padded))
    }
}

/// In any case, as `Net weight`, `NET_WEIGHT` and `NetWeight` all do.
fn ends_in_word(key: &str, word: &str) -> bool {
    let key = key.trim_end_matches(['.', ' ']);
    key.len().checked_sub(word.len()).and_then(|at| key.split_at_checked(at)).is_some_and(|(start, end)| {
        let is_capital = start.ends_with(char::is_lowercase) && end.starts_with(char::is_uppercase);
        end.eq_ignore_ascii_case(word) && (is_capital || !start.ends_with(char::is_alphabetic))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_are_numbers_and_marks_stay_text() {
        let is_quantity = |key: &str, texts: &[&str]| {
            let mut values = Values::default();
            texts.iter().for_each(|text| values.add(text));
            values.are_quantities(key)
        };
        assert!(is_quantity("Tekla Quantity.Net weight", &["12", "0.35"]));
        assert!(is_quantity("Dimensions.CutLength", &["3000", "12.50"]));
        assert!(is_quantity("Slope", &["0", "-2.5"]));
        assert!(!is_quantity("Part position", &["1.1", "1.2"]));
        assert!(!is_quantity("Drawing", &["1.1", "1.10"]));
        assert!(!is_quantity("Drawing", &["12", "13"]));
        for text in ["007", "1E5", "inf", "+1", "12 mm", "12345678901234567"] {
            assert!(!is_quantity("Length", &["1.5", text]), "{text}");
        }
    }
}
