//! Shapes that the crates lack, written as others that they have.

use ifc_lite_core::{DecodedEntity, IfcType};

/// The radius that a cone's tip is given, as a share of that of its base.
const TIP: f64 = 1e-5;

pub(super) fn is_lacking(kind: &IfcType) -> bool {
    matches!(kind, IfcType::IfcRightCircularCylinder | IfcType::IfcRightCircularCone | IfcType::IfcEllipseProfileDef)
}

/// The record that stands for one that [`is_lacking`]. `add` writes a further record and returns its number.
pub(super) fn substitute(record: &DecodedEntity, add: &mut dyn FnMut(String) -> u32) -> String {
    let number = |index, factor: f64| record.get_float(index).map_or("$".into(), |x| format!("{:.16E}", x * factor));
    let mut position = |index, dimensions: usize, origin| {
        record.get_ref(index).unwrap_or_else(|| {
            let origin = add(format!("IFCCARTESIANPOINT(({origin}))"));
            add(format!("IFCAXIS2PLACEMENT{dimensions}D(#{origin}{})", ",$".repeat(dimensions - 1)))
        })
    };
    if record.ifc_type == IfcType::IfcEllipseProfileDef {
        let position = position(2, 2, "0.,0.");
        let outline = add(format!("IFCELLIPSE(#{position},{},{})", number(3, 1.0), number(4, 1.0)));
        return format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{outline})");
    }
    let (position, up) = (position(0, 3, "0.,0.,0."), add("IFCDIRECTION((0.,0.,1.))".into()));
    let mut disc = |share| add(format!("IFCCIRCLEPROFILEDEF(.AREA.,$,$,{})", number(2, share)));
    let sweep = format!("#{},#{position},#{up},{}", disc(1.0), number(1, 1.0));
    match record.ifc_type {
        IfcType::IfcRightCircularCone => format!("IFCEXTRUDEDAREASOLIDTAPERED({sweep},#{})", disc(TIP)),
        _ => format!("IFCEXTRUDEDAREASOLID({sweep})"),
    }
}
