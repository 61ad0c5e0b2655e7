//! Choosing objects by their names, their assemblies and their attributes.

use super::{AssemblyPath, Attributes};

/// What stands between the name of a split object and the number of its part.
const PART: &str = " (part ";
/// What stands between a name that several groups have and the number of one of them.
const NUMBER: &str = " (no. ";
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
    /// The name of one of several groups that are all called `name`. They count from 1.
    pub fn numbered(name: &str, number: usize) -> String {
        format!("{name}{NUMBER}{number})")
    }

    pub fn new(text: &str) -> Self {
        let sides = text.split_once('=').filter(|(key, _)| !key.is_empty());
        Self { whole: Wildcard::new(text), attribute: sides.map(|(key, text)| [key, text].map(Wildcard::new)) }
    }

    pub fn matches_name(&self, name: &str) -> bool {
        let whole = name.rsplit_once(PART).map(|(whole, _)| whole);
        std::iter::once(name).chain(whole).any(|name| self.whole.matches(name))
    }

    /// A group answers to its name, with its number or without.
    pub fn matches_group(&self, name: &str) -> bool {
        self.matches_name(name) || name.rsplit_once(NUMBER).is_some_and(|(shared, _)| self.matches_name(shared))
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
///
/// `[*]` and `[?]` stand for those characters themselves. Since names have brackets too, they also match what they
/// would if they were no escapes: `Wall [*]` matches `Wall [12]`.
#[derive(Clone, Debug)]
struct Wildcard {
    plain: Vec<Token>,
    /// How it reads with its escapes, if it has any.
    escaped: Option<Vec<Token>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    AnyText,
    AnyLetter,
    Letter(char),
}

impl Wildcard {
    fn new(text: &str) -> Self {
        let letters = folded(text);
        let token = |&letter: &char| match letter {
            '*' => Token::AnyText,
            '?' => Token::AnyLetter,
            _ => Token::Letter(letter),
        };
        let (mut escaped, mut rest) = (Vec::new(), &letters[..]);
        while let [first, others @ ..] = rest {
            let (next, after) = match rest {
                ['[', letter @ ('*' | '?'), ']', after @ ..] => (Token::Letter(*letter), after),
                _ => (token(first), others),
            };
            escaped.push(next);
            rest = after;
        }
        Self { plain: letters.iter().map(token).collect(), escaped: (escaped.len() < letters.len()).then_some(escaped) }
    }

    fn matches(&self, name: &str) -> bool {
        let name = folded(name);
        std::iter::once(&self.plain).chain(&self.escaped).any(|tokens| covers(tokens, &name))
    }
}

/// Only the last star is ever widened, so the time is at most the product of the two lengths.
fn covers(tokens: &[Token], name: &[char]) -> bool {
    let (mut at, mut read, mut star) = (0, 0, None);
    while read < name.len() {
        match (tokens.get(at), star) {
            (Some(Token::AnyText), _) => (at, star) = (at + 1, Some((at + 1, read))),
            (Some(&token), _) if [Token::AnyLetter, Token::Letter(name[read])].contains(&token) => {
                (at, read) = (at + 1, read + 1)
            }
            (_, Some((after, end))) => (at, read, star) = (after, end + 1, Some((after, end + 1))),
            (_, None) => return false,
        }
    }
    tokens[at..].iter().all(|&token| token == Token::AnyText)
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
    fn a_star_in_brackets_is_a_star_and_brackets_stay_brackets() {
        let matches = |pattern: &str, name: &str| Pattern::new(pattern).matches_name(name);
        assert!(matches("strip10[*]8*", "STRIP10*80") && !matches("strip10[*]8*", "STRIP100*80"));
        assert!(matches("why[?]", "why?") && !matches("why[?]", "whys") && !matches("a[*]", "a"));
        assert!(matches("wall [*]", "Wall [12]") && matches("[?", "[x") && matches("[a]", "[A]"));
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
