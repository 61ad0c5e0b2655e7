//! Where a model stands on the map. IFC 2x3 has no record for that, and says it in property sets.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use ifc_lite_core::{DecodedEntity, IfcType, resolve_unit_by_ref};

use super::file::{File, references, text};
use super::relations::Relations;
use crate::geometry::MAX_COORDINATE;
use crate::io::MapPlace;
use crate::io::reading::Reading;
use crate::margins::readers::ifc::MAP_SCALE_WITHIN;

/// The values of a conversion, in the order of its record.
const NAMES: [&str; 6] = ["Eastings", "Northings", "OrthogonalHeight", "XAxisAbscissa", "XAxisOrdinate", "Scale"];

struct Said {
    values: [Option<f64>; 6],
    /// Metres in the map's unit.
    unit: Option<f64>,
    system: String,
}

pub(super) fn conversion(file: &File, relations: &Relations, reading: &Reading) -> Option<MapPlace> {
    let said = match file.map_conversions.first() {
        Some(&id) => in_record(id, file).or_else(|| {
            reading
                .warn(format_args!("the map conversion #{id} cannot be read, so the file is not placed among others"));
            None
        }),
        None => in_properties(file, relations),
    }?;
    let [east, north, height, abscissa, ordinate, scale] =
        said.values.map(|value| value.filter(|it| it.abs() < MAX_COORDINATE));
    // The scale holds the ratio of the two units, if the exporter thought of it, and the projection's own factor.
    let scale = scale.filter(|&scale| scale > 0.0).unwrap_or(1.0);
    let is_near_one = |ratio: &f64| (ratio - 1.0).abs() < MAP_SCALE_WITHIN;
    let unit = said.unit.unwrap_or(if is_near_one(&(scale / file.metres)) { 1.0 } else { file.metres });
    let factor = [scale * unit / file.metres, scale].into_iter().find(is_near_one).unwrap_or(1.0);
    let x = DVec2::new(abscissa.unwrap_or(1.0), ordinate.unwrap_or(0.0)).normalize_or(DVec2::X) * factor;
    let turn = DMat3::from_cols(x.extend(0.0), x.perp().extend(0.0), DVec3::Z);
    let origin = DVec3::new(east?, north?, height.unwrap_or(0.0)) * unit;
    Some(MapPlace { conversion: DAffine3::from_mat3_translation(turn, origin), system: said.system })
}

fn in_record(id: u32, file: &File) -> Option<Said> {
    let mut decoder = file.decoder();
    let record = file.record(id, &decoder)?;
    let target = file.record(record.get_ref(1)?, &decoder)?;
    let unit = match target.get_ref(6) {
        Some(unit) => {
            Some(resolve_unit_by_ref(&mut decoder, unit)?.1.si_scale).filter(|unit| (1e-9..=1e6).contains(unit))
        }
        None => None,
    };
    let values: [_; 6] = std::array::from_fn(|index| record.get_float(2 + index));
    values[0].and(values[1]).map(|_| Said { values, unit, system: text(&target, 0).unwrap_or_default().into() })
}

fn in_properties(file: &File, relations: &Relations) -> Option<Said> {
    let decoder = file.decoder();
    let owners = file.projects.iter().chain(&file.sites);
    let sets =
        owners.filter_map(|id| relations.property_sets.get(id)).flatten().filter_map(|&id| file.record(id, &decoder));
    let sets: Vec<_> = sets.filter(|set| set.ifc_type == IfcType::IfcPropertySet).collect();
    let is_named =
        |record: &DecodedEntity, at, name: &str| text(record, at).is_some_and(|own| own.eq_ignore_ascii_case(name));
    let property = |set: &str, name: &str| {
        let members = references(sets.iter().find(|it| is_named(it, 2, set))?.get(4));
        members.into_iter().filter_map(|id| file.record(id, &decoder)).find(|it| is_named(it, 0, name))
    };
    let values = NAMES.map(|name| property("ePSet_MapConversion", name)?.get_float(2));
    let system = property("ePSet_ProjectedCRS", "Name").and_then(|name| text(&name, 2).map(String::from));
    Some(Said { values, unit: None, system: system.unwrap_or_default() })
}
