//! Choosing objects by their names, their assemblies and their attributes.

use super::{AssemblyPath, Attributes};

/// What stands between the name of a split object and the number of its part.
const PART: &str = " (part ";
/// The attributes whose texts are further names of an object.
const OTHER_NAMES: [&str; 2] = ["mesh", "node"];

/// The name of one part of a split object. Parts count from 1.
pub(crate) fn part_name(whole: &str, number: usize) -> String {
    format!("{whole}{PART}{number})")
}

/// What [`Grid::objects_named`](crate::Grid::objects_named) takes.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    whole: Wildcard,
    /// What stands before and after its first `=`, if it has one after a key.
    attribute: Option<[Wildcard; 2]>,
}

impl Pattern {
    pub fn new(text: &str) -> Self {
        let sides = text.split_once('=').filter(|(key, _)| !key.is_empty());
        Self { whole: Wildcard::new(text), attribute: sides.map(|(key, text)| [key, text].map(Wildcard::new)) }
    }

    pub fn matches_name(&self, name: &str) -> bool {
        let whole = name.rsplit_once(PART).map(|(whole, _)| whole);
        std::iter::once(name).chain(whole).any(|name| self.whole.matches(name))
    }

    pub fn matches(&self, name: &str, assembly: &AssemblyPath, attributes: &Attributes) -> bool {
        // A name that recurs in a file has its assemblies put before it.
        let own = assembly.outward().next().and_then(|parent| name.rsplit_once(parent)?.1.strip_prefix('/'));
        let others = OTHER_NAMES.into_iter().filter_map(|key| attributes.get(key));
        let has = |[key, text]: &[Wildcard; 2]| attributes.iter().any(|own| key.matches(own.0) && text.matches(own.1));
        std::iter::once(name).chain(own).any(|name| self.matches_name(name))
            || assembly.outward().chain(others).any(|name| self.whole.matches(name))
            || self.attribute.as_ref().is_some_and(has)
    }
}

/// Text in either case, with `*` for any text and `?` for one character.
#[derive(Clone, Debug)]
struct Wildcard(Vec<char>);

impl Wildcard {
    fn new(text: &str) -> Self {
        Self(folded(text))
    }

    /// Only the last star is ever widened, so the time is at most the product of the two lengths.
    fn matches(&self, name: &str) -> bool {
        let name = folded(name);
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
        let matches = |pattern: &str, name: &str| Pattern::new(pattern).matches_name(name);
        assert!(matches("däck ?", "DÄCK 1") && matches("*a*b", "xaabab") && matches("*", "") && matches("a**", "a"));
        assert!(!matches("deck", "deck 1") && !matches("?", "") && !matches("*a*b", "aba") && !matches("", "a"));
        assert!(matches("pump", &part_name("Pump", 12)) && matches("*(part 12)", &part_name("Pump", 12)));
        assert!(!matches(&"*a".repeat(200), &("a".repeat(1000) + "b")));
    }

    #[test]
    fn a_pattern_chooses_by_any_ancestor_and_by_attribute() {
        let assembly = AssemblyPath::from_iter(["Ship", "", "Deck 2"]);
        let attributes = [("type", "IfcWall"), ("type", "IfcBeam"), ("mesh", "HEA 200"), ("Note", "a=b")];
        let attributes = Attributes::from_iter(attributes);
        let matches = |pattern: &str, name| Pattern::new(pattern).matches(name, &assembly, &attributes);
        for pattern in ["ship", "deck ?", "hea*", "TYPE=ifcbeam", "*=Ifc*", "note=a=b", "=12/7"] {
            assert!(matches(pattern, "=12/7"), "{pattern}");
        }
        for pattern in ["", "deck", "IfcBeam", "type=IfcWall", "guid=*", "=IfcBeam", "7"] {
            assert!(!matches(pattern, "=12/7"), "{pattern}");
        }
        assert!(matches("plate", "Ship/Deck 2/Plate") && !matches("plate", "Deck 3/Plate"));
    }
}
