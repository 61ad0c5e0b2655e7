//! What a file says of a part besides its shape.

use super::{Part, Yard};
use crate::io::ocx::schema::{Dimension, Kind, label};
use crate::io::xml::Element;
use crate::io::{Item, Purpose};
use crate::mesh::Mesh;

/// By what share a solid may differ from what the file states.
pub const STATED_WITHIN: f64 = 0.1;
/// The density of a part whose material states none, in kg/m³.
const STEEL: f64 = 7850.0;

impl<'a> Yard<'a> {
    /// A part or a space under its name, in its place and with its attributes.
    pub fn item(&self, part: Part<'a>, mesh: Mesh, purpose: Purpose) -> Item {
        let (document, element, material) = (self.document, part.element, self.material(part.element));
        let section = element.child("SectionRef").and_then(|section| document.resolve(section, Kind::Section).ok());
        let thickness = element.child("PlateMaterial").and_then(|material| document.size(material, "Thickness").ok());
        let thickness = thickness.map(|metres| format!("{} mm", (metres * 1e6).round() / 1e3));
        let inherited = |key| element.attribute(key).or_else(|| part.piece_of()?.attribute(key));
        let properties = element.children_named("CustomProperties").flat_map(|properties| &properties.children);
        let properties =
            properties.filter_map(|property| Some((property.attribute("name")?, property.attribute("value"))));
        let own = [
            ("guid", element.attribute("GUIDRef")),
            ("type", Some(element.name)),
            ("function", inherited("functionType").or(element.attribute("compartmentPurpose"))),
            ("tightness", inherited("tightness")),
            ("panel", part.panel.map(label)),
            ("material", material.map(label)),
            (
                "grade",
                material.and_then(|material| material.attribute("grade").or(material.attribute("alloyDesignation"))),
            ),
            ("profile", section.map(label)),
            ("thickness", thickness.as_deref()),
        ];
        let attributes = properties.chain(own).filter_map(|(key, text)| Some((key, text?))).collect();
        let assembly = self.inventory.path(element);
        Item { assembly, attributes, purpose, ..Item::in_place(label(element).into(), mesh) }
    }

    fn material(&self, part: &'a Element<'a>) -> Option<&'a Element<'a>> {
        let reference = part.child("PlateMaterial").or(part.child("MaterialRef"))?;
        self.document.resolve(reference, Kind::Material).ok()
    }

    /// Notes a part that does not weigh what the file says. Its `volumes` are with its slots and without, since files
    /// state either.
    pub fn check_weight(&self, part: &'a Element<'a>, volumes: [f64; 2]) {
        let Some(properties) = part.child("MassProperties").or(part.child("PhysicalProperties")) else { return };
        let weights = ["PhysicalDryWeight", "MouldedDryWeight", "DryWeight"].map(|name| properties.child(name));
        let mut weights = weights.into_iter().flatten().map(|weight| self.document.quantity(weight, Dimension::MASS));
        let Some(stated) = weights.find(|weight| weight != &Ok(0.0)) else { return };
        let density = self.material(part).and_then(|material| material.child("Density"));
        let density = density.map_or(Ok(STEEL), |density| self.document.quantity(density, Dimension::DENSITY));
        match (density, stated) {
            (Ok(density), Ok(stated)) => {
                let [weight, whole] = volumes.map(|volume| volume * if density > 0.0 { density } else { STEEL });
                if stated > 0.0 && [weight, whole].iter().all(|weight| (weight / stated - 1.0).abs() > STATED_WITHIN) {
                    let cause =
                        "parts as built differ by more than 10% from their stated weight, so their area may too";
                    self.notes.add_with(cause, part, format_args!(" ({weight:.1} kg for {stated:.1})"));
                }
            }
            (Err(why), _) | (_, Err(why)) => {
                self.notes.add(format_args!("a part's weight is not checked, since {why}"), part)
            }
        }
    }
}
