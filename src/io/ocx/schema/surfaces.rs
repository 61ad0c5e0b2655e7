//! Every kind of `Surface`, each built once for all that lie on it.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec3, DVec4};

use super::curves::basis;
use super::document::{Document, Kind, flag, number, required};
use crate::error::Result;
use crate::io::ocx::limits::{check_vertices, claim_vertices, flaw, flawed};
use crate::io::ocx::shape::patches::{Patch, Patches};
use crate::io::ocx::shape::sheet::Surface;
use crate::io::reading::Reading;
use crate::io::xml::Element;
use crate::margins::readers::ocx::SHORTER_NET;

/// Elements that may stand among surfaces, and are none.
const BESIDE_SURFACES: [&str; 5] = ["Description", "CustomProperties", "BoundingBox", "FaceBoundaryCurve", "Area"];
const QUARTERS: [f64; 5] = [0.0, FRAC_PI_2, PI, 3.0 * FRAC_PI_2, TAU];

/// The surfaces of some `UnboundedGeometry` elements.
pub struct Surfaces {
    /// The first is for whatever names none.
    built: Vec<Surface>,
    /// Which of them each element has, by where it stands in the file.
    numbers: HashMap<usize, usize>,
}

impl Surfaces {
    pub fn new<'a>(
        geometries: impl Iterator<Item = &'a Element<'a>>,
        document: &Document<'a>,
        reading: &Reading,
    ) -> Result<Self> {
        let (mut lists, mut known, mut numbers) = (vec![Vec::new()], HashMap::new(), HashMap::new());
        for geometry in geometries {
            document.task.check()?;
            numbers.entry(geometry.offset).or_insert_with(|| {
                let list = document.surface_list(geometry);
                *known.entry(list.iter().map(|surface| surface.offset).collect::<Vec<_>>()).or_insert_with(|| {
                    lists.push(list);
                    lists.len() - 1
                })
            });
        }
        let built = document.task.map(lists.len(), |number| {
            let surface = flawed(document.surface(&lists[number]))?.unwrap_or_else(Surface::Missing);
            if let Surface::Patches(patches) = &surface {
                reading.hold(patches.bytes())?;
            }
            Ok(surface)
        })?;
        Ok(Self { built, numbers })
    }

    pub fn of(&self, geometry: Option<&Element>) -> &Surface {
        &self.built[geometry.and_then(|geometry| self.numbers.get(&geometry.offset)).copied().unwrap_or(0)]
    }
}

impl<'a> Document<'a> {
    /// The surfaces and collections in an element, with what its references lead to, where they lead to anything.
    fn surface_list(&self, geometry: &'a Element<'a>) -> Vec<&'a Element<'a>> {
        let followed = |child: &'a Element<'a>| match child.name {
            "SurfaceRef" | "GridRef" | "UnboundedSurfaceRef" | "UnboundedGridRef" => {
                Some(self.resolve(child, Kind::Surface).unwrap_or(child))
            }
            name => (!BESIDE_SURFACES.contains(&name)).then_some(child),
        };
        geometry.children.iter().filter_map(followed).collect()
    }

    fn surface(&self, list: &[&'a Element<'a>]) -> Result<Surface> {
        let (mut patches, mut count) = (Vec::new(), 0);
        for &surface in list {
            let members = if surface.name == "SurfaceCollection" { self.surface_list(surface) } else { vec![surface] };
            if let ([_], [only]) = (list, &members[..])
                && let Some(normal) = self.plane_normal(only)?
            {
                return Ok(Surface::Plane(normal));
            }
            for member in members {
                let patch = self.patch(member)?;
                count += patch.vertex_count();
                check_vertices(count, self.task)?;
                patches.push(patch);
            }
        }
        if patches.is_empty() {
            return Ok(Surface::Unnamed);
        }
        let _memory = claim_vertices(count, self.task)?;
        Ok(Surface::Patches(Box::new(Patches::new(patches))))
    }

    fn patch(&self, surface: &Element) -> Result<Patch> {
        self.task.check()?;
        // A contour says where its plate ends, so a faulty boundary can be done without.
        let rings = match surface.children_named("FaceBoundaryCurve").any(|boundary| flag(boundary, "isUVspace")) {
            true => Vec::new(),
            false => flawed(self.rings_named(surface, "FaceBoundaryCurve"))?.unwrap_or_default(),
        };
        if let Some(normal) = self.plane_normal(surface)? {
            return match flawed(Patch::flat(rings, normal, self.task))? {
                Ok(patch) => Ok(patch),
                Err(_) => Ok(Patch::boundless(self.plane_point(surface)?, normal)),
            };
        }
        let mut patch = self.curved_patch(surface)?;
        if let (Some(point), Some(_)) = (surface.child("PointOnSurface"), surface.child("Normal")) {
            patch.turn_to(self.coordinates(point)?, self.direction(surface, "Normal")?);
        }
        if !rings.is_empty() {
            patch.trim_to(rings, self.task)?;
        }
        Ok(patch)
    }

    fn curved_patch(&self, surface: &Element) -> Result<Patch> {
        let origin = || self.point(surface, "Origin");
        match surface.name {
            "NURBSSurface" => self.spline_patch(surface),
            "Cylinder3D" => {
                let height = self.direction(surface, "Axis")? * self.size(surface, "Height")?;
                self.cone(origin()?, height, [self.size(surface, "Radius")?; 2])
            }
            "Cone3D" => {
                let radius = |name| self.length(surface, name).map(|radius| radius.unwrap_or(0.0).abs());
                self.cone(
                    origin()?,
                    self.point(surface, "Tip")? - origin()?,
                    [radius("BaseRadius")?, radius("TipRadius")?],
                )
            }
            "Sphere3D" => {
                let (centre, radius) = (origin()?, self.size(surface, "Radius")?);
                let at = |u: f64, v: f64| centre + DVec3::new(u.cos() * v.cos(), u.sin() * v.cos(), v.sin()) * radius;
                Patch::grid(at, [QUARTERS.into(), vec![-FRAC_PI_2, 0.0, FRAC_PI_2]], self.task)
            }
            "ExtrudedSurface" => self.extruded_patch(surface),
            name if name.ends_with("Ref") => Err(flaw("its surface is not in the file")),
            name => Err(flaw(format_args!("its surface is a {name}, which the schema does not have"))),
        }
    }

    fn cone(&self, origin: DVec3, height: DVec3, [base, tip]: [f64; 2]) -> Result<Patch> {
        let axis = height.try_normalize().ok_or_else(|| flaw("a cone has no height"))?;
        let x = axis.any_orthonormal_vector();
        let at =
            |u: f64, v: f64| origin + height * v + (x * u.cos() + axis.cross(x) * u.sin()) * (base + (tip - base) * v);
        Patch::grid(at, [QUARTERS.into(), vec![0.0, 1.0]], self.task)
    }

    fn extruded_patch(&self, surface: &Element) -> Result<Patch> {
        let single = |name| match <[_; 1]>::try_from(self.chains(required(surface, name)?)?) {
            Ok([points]) => Ok(points),
            Err(_) => Err(flaw(format_args!("its {name} is not one curve"))),
        };
        let base = single("BaseCurve")?;
        let path = match surface.child("Sweep") {
            Some(sweep) => {
                let length = self.length(sweep, "Length")?.map_or_else(|| self.size(sweep, "SweepLength"), Ok)?;
                vec![DVec3::ZERO, self.direction(sweep, "Vector3D")? * length]
            }
            None => single("SweepCurve")?,
        };
        let along = |points: &[DVec3], t: f64| points[t.floor() as usize].lerp(points[t.ceil() as usize], t.fract());
        let corners = [&base, &path].map(|points| (0..points.len()).map(|index| index as f64).collect());
        Patch::grid(|u, v| along(&base, u) + along(&path, v) - path[0], corners, self.task)
    }

    fn spline_patch(&self, surface: &Element) -> Result<Patch> {
        let controls = self.controls(surface)?;
        let direction = |properties, knots| {
            let properties = required(surface, properties)?;
            basis(Some(properties), required(surface, knots)?, number(properties, "numCtrlPts")? as u32 as usize)
        };
        let (u, v) = (direction("U_NURBSproperties", "UknotVector")?, direction("V_NURBSproperties", "VknotVector")?);
        let (rows, columns) = (u.count(), v.count());
        if rows.checked_mul(columns) != Some(controls.len()) {
            return Err(flaw(format_args!("a surface of {rows} by {columns} control points has {}", controls.len())));
        }
        // The schema does not say which index runs faster. The wrong one makes a net that criss-crosses, and is longer.
        let [by_rows, by_columns] = [[columns, 1], [1, rows]];
        let net = |strides| net_length(&controls, [rows, columns], strides);
        let [down, across] = if net(by_columns) < SHORTER_NET * net(by_rows) { by_columns } else { by_rows };
        let at =
            |s: f64, t: f64| u.blend(s, |row| v.blend(t, |column| controls[row * down + column * across])).project();
        Patch::grid(at, [u.breaks(), v.breaks()], self.task)
    }
}

/// The length of all the lines of a control net.
fn net_length(controls: &[DVec4], [rows, columns]: [usize; 2], [down, across]: [usize; 2]) -> f64 {
    let at = |row: usize, column: usize| DVec4::project(controls[row * down + column * across]);
    let lines = |(row, column): (usize, usize)| {
        let here = at(row, column);
        here.distance(at(row.saturating_sub(1), column)) + here.distance(at(row, column.saturating_sub(1)))
    };
    (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))).map(lines).sum()
}
