//! Choosing objects by the pattern of their names.

use super::Grid;
use crate::scene::ObjectId;

/// What stands between the name of a split object and the number of its part.
const PART: &str = " (part ";

impl Grid {
    /// The objects and zones whose whole names match a pattern, in any case. `*` stands for any text and `?` for one
    /// character. The parts of a split object also answer to that object's name.
    pub fn objects_named(&self, pattern: &str) -> impl Iterator<Item = ObjectId> + use<'_> {
        let pattern = Pattern::new(pattern);
        self.objects().filter(move |(_, object)| pattern.matches(object.name())).map(|(id, _)| id)
    }
}

/// The name of one part of a split object. Parts count from 1.
pub(super) fn part_name(whole: &str, number: usize) -> String {
    format!("{whole}{PART}{number})")
}

pub(super) struct Pattern(Vec<char>);

impl Pattern {
    pub fn new(text: &str) -> Self {
        Self(folded(text))
    }

    pub fn matches(&self, name: &str) -> bool {
        let whole = name.rsplit_once(PART).map(|(whole, _)| whole);
        std::iter::once(name).chain(whole).any(|name| self.covers(&folded(name)))
    }

    /// Only the last star is ever widened, so the time is at most the product of the two lengths.
    fn covers(&self, name: &[char]) -> bool {
        let (mut at, mut read, mut star) = (0, 0, None);
        while read < name.len() {
            match (self.0.get(at), star) {
                (Some('*'), _) => (at, star) = (at + 1, Some((at + 1, read))),
                (Some(&wanted), _) if wanted == '?' || wanted == name[read] => (at, read) = (at + 1, read + 1),
                (_, Some((after, end))) => (at, read, star) = (after, end + 1, Some((after, end + 1))),
                (_, None) => return false,
            }
        }
        self.0[at..].iter().all(|&wanted| wanted == '*')
    }
}

fn folded(text: &str) -> Vec<char> {
    text.chars().map(|letter| letter.to_lowercase().next().unwrap_or(letter)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_covers_the_whole_name_in_any_case() {
        let matches = |pattern: &str, name: &str| Pattern::new(pattern).matches(name);
        assert!(matches("däck ?", "DÄCK 1") && matches("*a*b", "xaabab") && matches("*", "") && matches("a**", "a"));
        assert!(!matches("deck", "deck 1") && !matches("?", "") && !matches("*a*b", "aba") && !matches("", "a"));
        assert!(matches("pump", &part_name("Pump", 12)) && matches("*(part 12)", &part_name("Pump", 12)));
        assert!(!matches(&"*a".repeat(200), &("a".repeat(1000) + "b")));
    }
}
