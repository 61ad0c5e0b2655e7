//! A plate without thickness: the triangles on its moulded surface, within its contour and outside its holes.
//!
//! The simplest chart that agrees with the surface is taken: a plane, a prism, or a view of the surface itself. A
//! surface of flat faces needs none. If the file has no surface under the contour, one is spanned.

mod cover;
mod hole;
mod meshing;
mod outline;
mod triangles;

use glam::{DVec2, DVec3};
pub use hole::Hole;
pub use meshing::creased;
pub use outline::{Outline, Surface};
pub use triangles::{Guess, Sheet};

use super::chart::{Chart, Drape, Prism, Span};
use super::curve::{bounds, closed, densify, overlap};
use super::patches::Patches;
use crate::error::Result;
use crate::io::ocx::limits::{flaw, flawed};
use crate::margins::readers::ocx::{ASTRAY, BRIDGE, HOLD_ON_CURVE, JOINT_GAP, LONGEST_CONTOUR_SIDE, SAME};
use crate::work::Task;

/// At about how many places a sheet or a contour is compared with its surface.
const PROBES: usize = 200;

impl Sheet {
    pub fn new(outline: &Outline, task: &Task) -> Result<Self> {
        let why = match outline.surface {
            Surface::Plane(normal) => match Prism::plane(outline.rings, BRIDGE) {
                Some((plane, flat)) => {
                    let sheet = meshing::mesh(&plane, outline.rings, &flat, outline, task)?;
                    let agreement = sheet.directors[0].dot(*normal);
                    return Ok(sheet.turned_if(agreement < 0.0));
                }
                None => "its contour is not in its plane",
            },
            Surface::Patches(patches) => match Self::on_patches(outline, patches, task)? {
                Some(sheet) => return Ok(sheet),
                None => "its surface does not lie under all of it",
            },
            Surface::Missing(why) => why,
            Surface::Unnamed => "it names no surface",
        };
        if let Some((plane, flat)) = Prism::plane(outline.rings, SAME) {
            let guessed = (!matches!(outline.surface, Surface::Unnamed)).then(|| Guess::Flat(why.into()));
            return Ok(Self { guessed, ..meshing::mesh(&plane, outline.rings, &flat, outline, task)? });
        }
        let sheet = match Prism::fits(outline.rings, None, task)?.first() {
            Some((prism, flat)) => meshing::mesh(prism, outline.rings, flat, outline, task)?,
            None => Self::in_view(&Span::new(outline.rings, &(outline.guides)()?, task)?, outline, task)?,
        };
        Ok(Self { guessed: Some(Guess::Spanned(why.into())), ..sheet })
    }

    fn on_patches(outline: &Outline, patches: &Patches, task: &Task) -> Result<Option<Self>> {
        let (mut normals, mut miss) = (Vec::new(), 0.0_f64);
        let rings = dense(outline.rings)?;
        for &point in rings.iter().flat_map(|ring| ring.iter().step_by(ring.len().div_ceil(PROBES))) {
            task.check()?;
            let Some(hit) = patches.facets.nearest(point).filter(|hit| hit.distance <= ASTRAY) else { return Ok(None) };
            normals.push(patches.facets.normal(hit.facet));
            miss = miss.max(hit.distance);
        }
        let checked = |sheet: Self| -> Result<_> {
            let agreement = sheet.agreement(patches, 2.0 * miss + JOINT_GAP, task)?;
            Ok(agreement.map(|agreement| sheet.turned_if(agreement < 0.0)))
        };
        let axis =
            normals.iter().map(|normal| normal.cross(normals[0])).max_by(|a, b| a.length().total_cmp(&b.length()));
        let simple = match Prism::plane(outline.rings, SAME) {
            Some(plane) => vec![plane],
            None => Prism::fits(outline.rings, axis, task)?,
        };
        let mut found = None;
        for (prism, flat) in simple {
            if let Ok(sheet) = flawed(meshing::mesh(&prism, outline.rings, &flat, outline, task))? {
                found = checked(sheet)?;
            }
            if found.is_some() {
                break;
            }
        }
        let is_meant = |sheet: &Self| outline.point.is_none_or(|point| sheet.distance_to(point) <= ASTRAY);
        if !found.as_ref().is_some_and(is_meant) {
            found = Self::on_faces(outline, patches, miss <= SAME, task)?.or(found);
        }
        if found.is_some() {
            return Ok(found);
        }
        let drape = Drape::new(outline.rings, &normals, patches)
            .ok_or_else(|| flaw("it is curved both ways and through more than half a turn"))?;
        checked(Self::in_view(&drape, outline, task)?)
    }

    /// The faces near the contour are tried first, and all of them only if the contour is `close` to the surface.
    fn on_faces(outline: &Outline, patches: &Patches, close: bool, task: &Task) -> Result<Option<Self>> {
        let [low, high] = bounds(outline.rings.iter().flatten().copied());
        let mut tried = 0;
        for range in [low.distance(high)].into_iter().chain(close.then_some(f64::INFINITY)) {
            let near = patches.faces.iter();
            let near =
                near.filter(|face| overlap(bounds(face.rings.iter().flatten().copied()), [low - range, high + range]));
            let faces: Vec<_> = near.collect();
            if std::mem::replace(&mut tried, faces.len()) < faces.len()
                && let Ok(Some(sheet)) = flawed(cover::cover(&faces, outline, task))?
            {
                return Ok(Some(sheet));
            }
        }
        Ok(None)
    }

    fn in_view(chart: &dyn Chart, outline: &Outline, task: &Task) -> Result<Self> {
        let rings = dense(outline.rings)?;
        let flat: Vec<Vec<DVec2>> =
            rings.iter().map(|ring| ring.iter().map(|&point| chart.flatten(point)).collect()).collect();
        meshing::mesh(chart, &rings, &flat, outline, task).map(|sheet| meshing::mitred(sheet, HOLD_ON_CURVE))
    }

    /// The area that faces the way the patches do, less that which does not, if the sheet keeps within `tolerance`.
    fn agreement(&self, patches: &Patches, tolerance: f64, task: &Task) -> Result<Option<f64>> {
        let share = 2.0 * self.area() / PROBES as f64;
        let (mut agreement, mut area) = (0.0, 0.0);
        for [a, b, c] in self.corners() {
            let normal = (b - a).cross(c - a);
            area += normal.length();
            if area >= share {
                task.check()?;
                let hit = patches.facets.nearest((a + b + c) / 3.0).filter(|hit| hit.distance <= tolerance);
                let Some(hit) = hit else { return Ok(None) };
                agreement +=
                    std::mem::take(&mut area) * patches.facets.normal(hit.facet).dot(normal.normalize_or_zero());
            }
        }
        Ok(Some(agreement))
    }
}

fn dense(rings: &[Vec<DVec3>]) -> Result<Vec<Vec<DVec3>>> {
    let ring = |ring: &Vec<DVec3>| Ok(densify(&closed(ring), LONGEST_CONTOUR_SIDE)?.split_off(1));
    rings.iter().map(ring).collect()
}
