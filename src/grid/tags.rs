//! Objects' assemblies and attributes, and choosing objects by them.

use super::Grid;
use crate::error::Result;
use crate::scene::{AssemblyPath, Attributes, ObjectId, Pattern};

impl Grid {
    /// The objects and zones that a pattern chooses, in the order in which they were added.
    ///
    /// A pattern covers a whole name in any case: `*` stands for any text and `?` for one character. `[*]` and `[?]`
    /// match those characters themselves, as well as any text or one character in brackets.
    ///
    /// An object answers to its own name, to that of each assembly that it stands in, and to its attributes `mesh` and
    /// `node`. The parts of a split object also answer to that object's name. `KEY=TEXT` chooses by any attribute, as
    /// `type=Ifc*` does.
    pub fn objects_named(&self, pattern: &str) -> impl Iterator<Item = ObjectId> + use<'_> {
        let pattern = Pattern::new(pattern);
        let chosen = self.objects().filter(move |(_, o)| pattern.matches(o.name(), o.assembly(), o.attributes()));
        chosen.map(|(id, _)| id)
    }

    /// Gives an object or a zone a place in an assembly, instead of the one it had. Results stay valid.
    pub fn set_assembly(&mut self, id: ObjectId, assembly: AssemblyPath) -> Result<()> {
        self.scene.relabel(id, |object| object.with_assembly(assembly)).map(|()| self.outdate_blocks())
    }

    /// Gives an object or a zone attributes, instead of those it had. Results stay valid.
    pub fn set_attributes(&mut self, id: ObjectId, attributes: Attributes) -> Result<()> {
        self.check_room(attributes.bytes())?;
        self.scene.relabel(id, |object| object.with_attributes(attributes)).map(|()| self.outdate_blocks())
    }
}
