//! Sorting objects by a key: an attribute, their name, their file or their assembly.

use std::collections::{BTreeSet, HashMap};

use super::Grid;
use crate::error::{Error, Result};
use crate::io::stem;
use crate::scene::{Object, ObjectId, Pattern, Role};

/// How many keys a refusal lists.
const LISTED: usize = 20;

/// The positive objects that have one value of a key.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Group {
    /// `None` for the objects that have no value. Files or assemblies of one name are numbered, so no two groups have
    /// the same.
    pub name: Option<String>,
    /// In the order in which they were added.
    pub objects: Vec<ObjectId>,
}

#[derive(Clone, Copy)]
enum Key<'a> {
    Attribute(&'a str),
    Name,
    File,
    /// At a level that counts from 1 at the outermost, or else the innermost.
    Assembly(Option<usize>),
}

/// What the objects of one group have in common.
#[derive(PartialEq, Eq, Hash)]
struct Value<'a> {
    name: String,
    /// The first object of their file, where that tells them from others of the name.
    file: Option<ObjectId>,
    assembly: Vec<(&'a str, Option<usize>)>,
}

impl<'a> Key<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        Ok(match (&*lower, lower.strip_prefix("assembly:").map(|level| level.trim().parse())) {
            ("name", _) => Self::Name,
            ("file", _) => Self::File,
            ("assembly", _) => Self::Assembly(None),
            (_, None) => Self::Attribute(text),
            (_, Some(Ok(level @ 1..))) => Self::Assembly(Some(level)),
            _ => {
                return Err(Error::InvalidArgument(format!(
                    "{text:?} has no level; give a whole number, as in assembly:2, where 1 is the outermost assembly"
                )));
            }
        })
    }
}

impl Grid {
    /// The positive objects by their values of `key`, in the order of each group's first object.
    ///
    /// The key is `name`, `file`, `assembly`, `assembly:LEVEL` or an attribute, in any case. It is refused if the grid
    /// has objects and none has a value.
    pub(crate) fn grouped(&self, key: &str) -> Result<Vec<Group>> {
        self.groups_by(Key::parse(key)?, key)
    }

    /// Like [`grouped`](Self::grouped), but an attribute of that name comes before the key's other meaning.
    pub(crate) fn grouped_attribute_first(&self, key: &str) -> Result<Vec<Group>> {
        self.groups_by(Key::Attribute(key), key).or_else(|_| self.grouped(key))
    }

    fn groups_by(&self, key: Key, text: &str) -> Result<Vec<Group>> {
        let (mut groups, mut places, mut is_known) = (Vec::<Group>::new(), HashMap::new(), false);
        for (id, object) in self.objects() {
            let value = self.value_of(key, id, object).filter(|value| !value.name.is_empty());
            is_known |= value.is_some();
            if object.role() == Role::Positive {
                let place = *places.entry(value).or_insert_with_key(|value| {
                    groups.push(Group { name: value.as_ref().map(|value| value.name.clone()), objects: Vec::new() });
                    groups.len() - 1
                });
                groups[place].objects.push(id);
            }
        }
        if !is_known && self.objects().len() > 0 {
            return Err(self.unknown_key(key, text));
        }
        number_namesakes(&mut groups);
        Ok(groups)
    }

    fn value_of<'a>(&self, key: Key, id: ObjectId, object: &'a Object) -> Option<Value<'a>> {
        let named = |name: &str| Value { name: name.into(), file: None, assembly: Vec::new() };
        let file = || self.sources.of(id).map(|source| *source.ids.start());
        Some(match key {
            Key::Attribute(key) => named(object.attributes().iter().find(|(own, _)| is_same(own, key))?.1),
            Key::Name => named(object.name()),
            Key::File => Value { file: file(), ..named(stem(&self.sources.of(id)?.name)) },
            Key::Assembly(level) => {
                let path = object.assembly().up_to(level.unwrap_or(object.assembly().len()))?;
                let assembly = path.identity();
                let is_numbered = assembly.iter().any(|(_, number)| number.is_some());
                Value { name: path.title()?, file: file().filter(|_| is_numbered), assembly }
            }
        })
    }

    fn unknown_key(&self, key: Key, text: &str) -> Error {
        let what = match key {
            Key::Attribute(_) => format!("has the attribute {text:?}"),
            Key::Name => "has a name".into(),
            Key::File => "was loaded from a file".into(),
            Key::Assembly(None) => "stands in an assembly".into(),
            Key::Assembly(Some(level)) => format!("stands in an assembly at level {level}"),
        };
        let own = [("assembly", Key::Assembly(None)), ("file", Key::File), ("name", Key::Name)];
        let has = |key| self.objects().any(|(id, o)| self.value_of(key, id, o).is_some_and(|v| !v.name.is_empty()));
        let own = own.into_iter().filter(|&(_, key)| has(key)).map(|(text, _)| text);
        let attributes = self.objects().flat_map(|(_, object)| object.attributes().iter().map(|(key, _)| key));
        let known: Vec<_> = own.chain(BTreeSet::from_iter(attributes)).take(LISTED).collect();
        Error::NotFound(match known.is_empty() {
            true => format!("no object {what}; give the objects names, assemblies or attributes"),
            false => format!("no object {what}; use a key such as {}", known.join(", ")),
        })
    }
}

/// Numbers the groups that share their name with another.
fn number_namesakes(groups: &mut [Group]) {
    let mut namesakes = HashMap::<_, Vec<_>>::new();
    for name in groups.iter_mut().filter_map(|group| group.name.as_mut()) {
        namesakes.entry(name.clone()).or_default().push(name);
    }
    for (shared, names) in namesakes.into_iter().filter(|(_, names)| names.len() > 1) {
        names.into_iter().zip(1..).for_each(|(name, number)| *name = Pattern::numbered(&shared, number));
    }
}

fn is_same(key: &str, other: &str) -> bool {
    key.chars().flat_map(char::to_lowercase).eq(other.chars().flat_map(char::to_lowercase))
}

#[cfg(test)]
mod tests {
    use crate::scene::Pattern;
    use crate::{Error, Grid, LoadOptions, Mesh, Object, Role};

    /// Each group as its name and the ids of its objects.
    fn shown(groups: crate::Result<Vec<super::Group>>) -> Vec<String> {
        let ids = |group: &super::Group| Vec::from_iter(group.objects.iter().map(|id| id.0));
        let show = |group: &super::Group| format!("{} {:?}", group.name.as_deref().unwrap_or("-"), ids(group));
        groups.unwrap().iter().map(show).collect()
    }

    fn hosted() -> Grid {
        let mut grid = Grid::new();
        for (name, path, attribute, role) in [
            ("web", "Ship/Aft/Deck", ("Zone", "wet"), Role::Positive),
            ("", "", ("Name", "x"), Role::Positive),
            ("web", "Ship/Fore/Deck", ("zone", "dry"), Role::Positive),
            ("flange", "Ship/Aft/Deck", ("ZONE", "wet"), Role::Positive),
            ("pump", "Ship/Aft", ("maker", "y"), Role::Negative),
        ] {
            let object = Object::mesh(Mesh::cuboid([0.0; 3], [1.0; 3]).unwrap()).with_name(name).with_role(role);
            let object = object.with_assembly(path.split('/').collect());
            grid.add(object.with_attributes([attribute].into_iter().collect())).unwrap();
        }
        grid
    }

    #[test]
    fn a_hosts_objects_are_sorted_by_names_attributes_and_paths() {
        let grid = hosted();
        assert_eq!(shown(grid.grouped("NAME")), ["web [1, 3]", "- [2]", "flange [4]"]);
        assert_eq!(shown(grid.grouped_attribute_first("name")), ["- [1, 3, 4]", "x [2]"]);
        assert_eq!(shown(grid.grouped("zone")), ["wet [1, 4]", "- [2]", "dry [3]"]);
        assert_eq!(shown(grid.grouped("maker")), ["- [1, 2, 3, 4]"]);
        assert_eq!(shown(grid.grouped("assembly")), ["Deck (no. 1) [1, 4]", "- [2]", "Deck (no. 2) [3]"]);
        assert_eq!(shown(grid.grouped("assembly:1")), ["Ship [1, 3, 4]", "- [2]"]);
        assert_eq!(shown(grid.grouped("Assembly:2")), ["Aft [1, 4]", "- [2]", "Fore [3]"]);
        assert!(Pattern::new("deck").matches_group("Deck (no. 2)"));
    }

    #[test]
    fn a_key_that_nothing_has_is_refused_with_some_that_exist() {
        let grid = hosted();
        for key in ["colour", "file", "assembly:4"] {
            let listed = |message: &str| message.ends_with("assembly, name, Name, ZONE, Zone, maker, zone");
            assert!(matches!(grid.grouped(key), Err(Error::NotFound(message)) if listed(&message)), "{key}");
        }
        for key in ["assembly:0", "assembly:", "assembly:-1", "assembly:top"] {
            assert!(matches!(grid.grouped(key), Err(Error::InvalidArgument(_))), "{key}");
        }
    }

    #[test]
    fn files_of_one_name_stay_apart() {
        let mut grid = Grid::new();
        let text = b"v 0 0 0\nv 1 0 0\nv 0 1 0\no a\nf 1 2 3\no b\nf 1 3 2\n";
        for name in ["aft/deck.obj", "mast.v2.obj", r"fore\deck.obj"] {
            grid.load_bytes(text, name, &LoadOptions::default()).unwrap();
        }
        grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [1.0; 3]).unwrap())).unwrap();
        assert_eq!(
            shown(grid.grouped("file")),
            ["deck (no. 1) [1, 2]", "mast.v2 [3, 4]", "deck (no. 2) [5, 6]", "- [7]"]
        );
    }
}
