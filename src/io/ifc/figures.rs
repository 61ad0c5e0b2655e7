//! The sizes that a file states for its elements and the densities of its materials, in metres and kilograms.

use ifc_lite_core::{AttributeValue, DecodedEntity, IfcType, resolve_unit_by_ref};
use rustc_hash::FxHashMap;

use super::file::{File, references, text};
use super::stated::{Figure, Measure, is_spelled, meaning};

/// The densities that are believed. Others are in some unit that the file does not state.
const DENSITIES: std::ops::RangeInclusive<f64> = 100.0..=25_000.0;

/// What a quantity, or a property that is a measure, says of an element's size.
pub(super) fn figure(record: &DecodedEntity, file: &File) -> Option<Figure> {
    let (measure, basis) = meaning(text(record, 0)?)?;
    let (quantity, typed, unit_type, by_length) = match measure {
        Measure::Volume => (IfcType::IfcQuantityVolume, "IFCVOLUMEMEASURE", "VOLUMEUNIT", file.metres.powi(3)),
        Measure::Weight => (IfcType::IfcQuantityWeight, "IFCMASSMEASURE", "MASSUNIT", 1.0),
        Measure::Area => (IfcType::IfcQuantityArea, "IFCAREAMEASURE", "AREAUNIT", file.metres.powi(2)),
    };
    let (value, unit, rounding) = match record.get(2)? {
        _ if record.ifc_type == quantity => (record.get_float(3)?, record.get_ref(2), 0.0),
        AttributeValue::Typed { name, value } if **name == *typed => {
            // Properties are often rounded for a parts list.
            let value = value.as_float()?;
            let decimals = value.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len());
            (value, record.get_ref(3), 0.5 * 0.1f64.powi(decimals.max(1) as i32))
        }
        _ => return None,
    };
    let scale = match unit {
        Some(unit) => Some(resolve_unit_by_ref(&mut file.decoder(), unit)?.1.si_scale),
        None => file.units.resolved_for_unit_type(unit_type).map(|unit| unit.si_scale),
    };
    let range = |scale: f64| [(value - rounding) * scale, (value + rounding) * scale];
    let ranges = [range(scale.unwrap_or(1.0)), range(scale.unwrap_or(by_length))];
    (value > 0.0 && value.is_finite()).then_some(Figure { measure, basis, ranges })
}

/// The density of each material that has one.
pub(super) fn densities(file: &File) -> FxHashMap<u32, f64> {
    let decoder = file.decoder();
    let scale = file.units.resolved_for_unit_type("MASSDENSITYUNIT").map_or(1.0, |unit| unit.si_scale);
    let of = |&id: &u32| {
        let set = file.record(id, &decoder)?;
        let mut properties = references(set.get(2)).into_iter().filter_map(|id| file.record(id, &decoder));
        let (material, density) = match set.ifc_type {
            IfcType::IfcGeneralMaterialProperties => (set.get_ref(0)?, set.get_float(3)?),
            _ => {
                let property = properties.find(|it| text(it, 0).is_some_and(|name| is_spelled(name, "MassDensity")))?;
                (set.get_ref(3)?, property.get_float(2)?)
            }
        };
        DENSITIES.contains(&(density * scale)).then_some((material, density * scale))
    };
    file.material_properties.iter().filter_map(of).collect()
}
