//! The list of a file's parts and panels, and where each stands in the assembly.

use std::collections::HashMap;

use crate::error::Result;
use crate::io::ocx::schema::{Document, Kind, label, name};
use crate::io::xml::Element;
use crate::scene::AssemblyPath;

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub element: &'a Element<'a>,
    pub panel: Option<&'a Element<'a>>,
    /// The panel or the bracket that it stiffens. A plate has its panel, and a bracket itself.
    pub host: Option<&'a Element<'a>>,
}

impl<'a> Part<'a> {
    /// One that is in no panel.
    pub fn loose(element: &'a Element<'a>) -> Self {
        Self { element, panel: None, host: None }
    }

    pub fn is_plate(&self) -> bool {
        matches!(self.element.name, "Plate" | "Bracket")
    }

    /// The panel of which it is a piece. A bracket only belongs to its panel, and lies elsewhere.
    pub fn piece_of(&self) -> Option<&'a Element<'a>> {
        self.panel.filter(|_| self.element.name == "Plate")
    }

    /// The element that holds its moulded surface.
    pub fn geometry(&self) -> Option<&'a Element<'a>> {
        self.element.child("UnboundedGeometry").or_else(|| self.piece_of()?.child("UnboundedGeometry"))
    }
}

#[derive(Default)]
pub struct Inventory<'a> {
    /// In the file's order.
    pub parts: Vec<Part<'a>>,
    pub panels: Vec<&'a Element<'a>>,
    /// Both compartments and physical spaces.
    pub spaces: Vec<&'a Element<'a>>,
    /// For each panel, by where it stands in the file, the panels that end on it.
    abutting: HashMap<usize, Vec<&'a Element<'a>>>,
    /// For each part or space, likewise, its place.
    paths: HashMap<usize, AssemblyPath>,
    /// The places that a design view gives to parts.
    views: HashMap<usize, AssemblyPath>,
}

impl<'a> Inventory<'a> {
    pub fn new(document: &Document<'a>) -> Result<Self> {
        let mut inventory = Self::default();
        inventory.list(Part::loose(document.root), &AssemblyPath::default(), document)?;
        for &panel in &inventory.panels {
            for limit in panel.children_named("LimitedBy").flat_map(|limits| &limits.children) {
                document.task.check()?;
                if let Ok(other) = document.resolve(limit, Kind::Panel) {
                    inventory.abutting.entry(other.offset).or_default().push(panel);
                }
            }
        }
        Ok(inventory)
    }

    /// Lists all that is within an element.
    fn list(&mut self, parent: Part<'a>, path: &AssemblyPath, document: &Document<'a>) -> Result<()> {
        for element in &parent.element.children {
            document.task.check()?;
            let (mut here, mut within) = (Part { element, ..parent }, path.clone());
            match element.name {
                "Vessel" | "Arrangement" => within = child(path, element, name(element)),
                "DesignView" => self.view(element, path, document)?,
                "Panel" => {
                    (here.panel, here.host, within) =
                        (Some(element), Some(element), child(path, element, Some(label(element))));
                    self.panels.push(element);
                }
                "Compartment" | "PhysicalSpace" => {
                    self.spaces.push(element);
                    self.paths.insert(element.offset, path.clone());
                }
                "Plate" | "Bracket" | "Stiffener" | "Pillar" | "EdgeReinforcement" | "Equipment" => {
                    if element.name == "Bracket" {
                        (here.host, within) = (Some(element), child(path, element, Some(label(element))));
                    }
                    self.parts.push(here);
                    self.paths.insert(element.offset, path.clone());
                }
                _ => {}
            }
            self.list(here, &within, document)?;
        }
        Ok(())
    }

    fn view(&mut self, group: &'a Element<'a>, path: &AssemblyPath, document: &Document<'a>) -> Result<()> {
        for element in group.children.iter().filter(|child| child.name != "DesignView") {
            document.task.check()?;
            if let Ok(part) = document.resolve(element, Kind::Part) {
                self.views.entry(part.offset).or_insert_with(|| path.clone());
            }
            self.view(element, &child(path, element, name(element)), document)?;
        }
        Ok(())
    }

    /// The groups of the first design view that has the element, and then those of its own ancestors that they lack.
    pub fn path(&self, element: &Element) -> AssemblyPath {
        let own = self.paths.get(&element.offset).cloned().unwrap_or_default();
        let Some(view) = self.views.get(&element.offset) else { return own };
        let known = view.names();
        let lacking = own.identity().into_iter().rev().filter(|(name, _)| !known.contains(name));
        lacking.fold(view.clone(), |path, (name, number)| path.numbered_child(name, number.unwrap_or(0), ""))
    }

    /// Whether the plate with this number is one of those that a bar stiffens. A loose bar may stand on any.
    pub fn is_host(&self, plate: usize, bar: Part) -> bool {
        bar.host.is_none_or(|host| self.parts[plate].host.is_some_and(|other| other.offset == host.offset))
    }

    /// The panels that end on one.
    pub fn abutting(&self, panel: &Element) -> &[&'a Element<'a>] {
        self.abutting.get(&panel.offset).map_or(&[], Vec::as_slice)
    }
}

/// The path of what stands in `element`.
fn child(path: &AssemblyPath, element: &Element, name: Option<&str>) -> AssemblyPath {
    path.numbered_child(name.unwrap_or_default(), element.offset, "")
}
