//! What an object is known by beside its name: its place in an assembly, and its attributes.

use std::fmt;
use std::sync::Arc;

/// The names of the assemblies that an object stands in. Clones and longer paths share its storage.
#[derive(Clone, Default)]
pub struct AssemblyPath(Option<Arc<Link>>);

struct Link {
    parent: AssemblyPath,
    name: Box<str>,
    depth: usize,
    /// What tells it from the others of its name in its file. It is `None` if it is known by its name alone.
    number: Option<usize>,
    /// What the shop writes on it, or nothing.
    mark: Box<str>,
}

impl AssemblyPath {
    /// The most names in one path.
    pub const MAX_DEPTH: usize = 256;

    /// The path of what stands in the assembly `name`, which stands here. An empty name adds nothing, and neither
    /// does one past [`MAX_DEPTH`](Self::MAX_DEPTH).
    pub fn child(&self, name: &str) -> Self {
        self.link(name, None, "")
    }

    /// Like [`child`](Self::child), for an assembly that `number` tells from all others in its file.
    pub(crate) fn numbered_child(&self, name: &str, number: usize, mark: &str) -> Self {
        self.link(name, Some(number), mark)
    }

    fn link(&self, name: &str, number: Option<usize>, mark: &str) -> Self {
        if name.is_empty() || self.len() == Self::MAX_DEPTH {
            return self.clone();
        }
        let (parent, depth) = (self.clone(), self.len() + 1);
        Self(Some(Arc::new(Link { parent, name: name.into(), depth, number, mark: mark.into() })))
    }

    /// The names, outermost first.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.outward().collect();
        names.reverse();
        names
    }

    /// How many names it has.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.depth)
    }

    /// Whether it has no names.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The names, innermost first.
    pub(crate) fn outward(&self) -> impl Iterator<Item = &str> {
        self.links().map(|link| &*link.name)
    }

    /// The name and number of each assembly, innermost first. Within a file, they say which assembly this is.
    pub(crate) fn identity(&self) -> Vec<(&str, Option<usize>)> {
        self.links().map(|link| (&*link.name, link.number)).collect()
    }

    /// The innermost assembly's name, followed by its mark if the name does not hold it.
    pub(crate) fn title(&self) -> Option<String> {
        let Link { name, mark, .. } = self.0.as_deref()?;
        Some(if name.contains(&**mark) { name.to_string() } else { format!("{name} {mark}") })
    }

    /// The path that ends at `level`, counting from 1 at the outermost assembly.
    pub(crate) fn up_to(&self, level: usize) -> Option<&Self> {
        std::iter::successors(Some(self), |path| Some(&path.0.as_ref()?.parent)).find(|path| path.len() == level)
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.0.as_deref(), |link| link.parent.0.as_deref())
    }
}

impl<S: AsRef<str>> FromIterator<S> for AssemblyPath {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        names.into_iter().fold(Self::default(), |path, name| path.child(name.as_ref()))
    }
}

impl fmt::Debug for AssemblyPath {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.names().fmt(formatter)
    }
}

/// Texts by key, such as `type` and `guid`. Clones share their storage.
///
/// It is collected from pairs of key and text. Of two with one key, the later stays.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attributes(Option<Arc<[Attribute]>>);

type Attribute = (Arc<str>, Arc<str>);

impl Attributes {
    /// The text with this key.
    pub fn get(&self, key: &str) -> Option<&str> {
        let index = self.pairs().binary_search_by(|(other, _)| (**other).cmp(key)).ok()?;
        Some(&self.pairs()[index].1)
    }

    /// Each key and its text, in the order of the keys.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.pairs().iter().map(|(key, text)| (&**key, &**text))
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.pairs().len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// About how much memory they take if nothing is shared.
    pub(crate) fn bytes(&self) -> usize {
        self.iter().map(|(key, text)| 3 * size_of::<Attribute>() + key.len() + text.len()).sum()
    }

    fn pairs(&self) -> &[Attribute] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl<K: Into<Arc<str>>, T: Into<Arc<str>>> FromIterator<(K, T)> for Attributes {
    fn from_iter<I: IntoIterator<Item = (K, T)>>(pairs: I) -> Self {
        let mut pairs: Vec<Attribute> = pairs.into_iter().map(|(key, text)| (key.into(), text.into())).collect();
        pairs.reverse();
        pairs.sort_by(|a, b| a.0.cmp(&b.0));
        pairs.dedup_by(|a, b| a.0 == b.0);
        Self((!pairs.is_empty()).then(|| pairs.into()))
    }
}
