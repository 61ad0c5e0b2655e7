//! Whether a shape that is given in survey coordinates can be brought to the origin, where single precision serves.
//!
//! That is done by taking one offset from all of its far points. It moves the shape as a whole only if each piece has
//! far points at just one level, and no frame around that level is turned.

use glam::{DVec2, DVec3, Vec3Swizzles};
use ifc_lite_core::{AttributeValue, DecodedEntity, IfcType};

use super::file::references;
use crate::geometry::MAX_COORDINATE;
use crate::margins::readers::ifc::FAR;

/// How a record moves if an offset is taken from the far points in it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Motion {
    /// It has no place, like a direction.
    #[default]
    Free,
    Stays,
    Moves,
    /// It would come apart, or go another way.
    Breaks,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Anchor {
    pub motion: Motion,
    /// One of its far points.
    pub far: Option<DVec2>,
    /// The largest coordinate in it.
    pub magnitude: f64,
    role: Role,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Role {
    #[default]
    Other,
    /// A direction along this axis.
    Axis(usize),
    /// A placement or an operator, and whether it only moves.
    Frame { upright: bool },
}

impl Anchor {
    /// Of a record with its own `points`, from the anchors of what it refers to, in order.
    pub fn of(record: &DecodedEntity, points: &[DVec3], parts: impl Iterator<Item = Self>, metres: f64) -> Self {
        let kind = &record.ifc_type;
        if *kind == IfcType::IfcDirection {
            let axis = DVec3::AXES.iter().position(|axis| points[0].normalize().abs_diff_eq(*axis, 1e-15));
            return Self { role: axis.map_or(Role::Other, Role::Axis), ..Self::default() };
        }
        let mut parts: Vec<Self> = parts.collect();
        let all = points.iter().map(|&point| Self::at(point, metres)).chain(parts.iter().copied());
        let all = all.fold(Self::default(), Self::beside);
        if let Some(upright) = is_upright(record, &parts) {
            return Self { role: Role::Frame { upright }, ..all };
        }
        let Some(frame) = parts.iter().position(|part| matches!(part.role, Role::Frame { .. })) else {
            // Without a position, a profile stands at the origin.
            let stays = all.motion == Motion::Free && kind.is_subtype_of(IfcType::IfcProfileDef);
            return Self { motion: if stays { Motion::Stays } else { all.motion }, ..all };
        };
        let frame = parts.remove(frame);
        let is_bounded = *kind == IfcType::IfcPolygonalBoundedHalfSpace && !parts.is_empty();
        let outside = if is_bounded { parts.remove(0) } else { Self::default() };
        let motion = match (frame.motion, parts.into_iter().fold(Self::default(), Self::beside).motion) {
            (Motion::Moves, _) if *kind == IfcType::IfcRepresentationMap => Motion::Breaks,
            (motion, Motion::Free | Motion::Stays) => motion,
            (Motion::Stays, Motion::Moves) if frame.role == (Role::Frame { upright: true }) => Motion::Moves,
            _ => Motion::Breaks,
        };
        Self { motion, ..all }.beside(outside)
    }

    fn at(point: DVec3, metres: f64) -> Self {
        let far = is_far(point, metres).then_some(point.xy());
        let motion = if far.is_some() { Motion::Moves } else { Motion::Stays };
        Self { motion, far, magnitude: point.abs().max_element(), role: Role::Other }
    }

    /// Of two things in one frame.
    pub fn beside(self, other: Self) -> Self {
        let motion = match (self.motion, other.motion) {
            (Motion::Free, motion) | (motion, Motion::Free) => motion,
            (a, b) => {
                if a == b {
                    a
                } else {
                    Motion::Breaks
                }
            }
        };
        Self { motion, far: self.far.or(other.far), magnitude: self.magnitude.max(other.magnitude), role: Role::Other }
    }
}

pub(super) fn is_far(point: DVec3, metres: f64) -> bool {
    point.xy().abs().max_element() * metres > FAR
}

/// Whether a record only moves what it places, if it is a frame.
fn is_upright(record: &DecodedEntity, parts: &[Anchor]) -> Option<bool> {
    // The axis that each attribute is a direction for.
    let axes: &[Option<usize>] = match &record.ifc_type {
        IfcType::IfcAxis2Placement3D => &[None, Some(2), Some(0)],
        IfcType::IfcAxis2Placement2D => &[None, Some(0)],
        kind if kind.is_subtype_of(IfcType::IfcCartesianTransformationOperator) => {
            &[Some(0), Some(1), None, None, Some(2)]
        }
        _ => return None,
    };
    let given = record.attributes.iter().zip(axes).filter(|(value, _)| !references([*value]).is_empty());
    let unturned = given.zip(parts).all(|((_, axis), part)| axis.is_none_or(|axis| part.role == Role::Axis(axis)));
    Some(unturned && record.attributes.iter().filter_map(AttributeValue::as_float).all(|scale| scale == 1.0))
}

/// The coordinates in a point, a direction or a list of points, unless they are not sound. Other records have none.
pub(super) fn points(record: &DecodedEntity) -> Option<Vec<DVec3>> {
    let point = |value: &AttributeValue| {
        let numbers = value.as_list().filter(|numbers| (1..=3).contains(&numbers.len()))?;
        let number = |index: usize| numbers.get(index).map_or(Some(0.0), AttributeValue::as_float);
        Some(DVec3::new(number(0)?, number(1)?, number(2)?)).filter(|point| point.length() <= MAX_COORDINATE)
    };
    match record.ifc_type {
        IfcType::IfcCartesianPoint | IfcType::IfcDirection => Some(vec![point(record.get(0)?)?]),
        IfcType::IfcCartesianPointList2D | IfcType::IfcCartesianPointList3D => {
            record.get_list(0)?.iter().map(point).collect()
        }
        _ => Some(Vec::new()),
    }
}
