//! Every kind of `BarSection`. x runs along the flange and y along the web, from the corner of the box around it.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec2;

use super::Dimension;
use super::document::Document;
use crate::error::Result;
use crate::io::ocx::limits::flaw;
use crate::io::ocx::shape::polygon::{arc, rounded, sides};
use crate::io::xml::Element;
use crate::margins::readers::ocx::{EXACT, FILLET_TURN, SAME, TURN};

/// The slope under a bulb, and for each height in millimetres how far the bulb stands out and its radius (EN 10067).
const BULB_SLOPE: f64 = 30.0_f64.to_radians();
const BULBS: [[f64; 3]; 18] = [
    [60.0, 13.0, 3.5],
    [80.0, 14.0, 4.0],
    [100.0, 15.5, 4.5],
    [120.0, 17.0, 5.0],
    [140.0, 19.0, 5.5],
    [160.0, 22.0, 6.0],
    [180.0, 25.0, 7.0],
    [200.0, 28.0, 8.0],
    [220.0, 31.0, 9.0],
    [240.0, 34.0, 10.0],
    [260.0, 37.0, 11.0],
    [280.0, 40.0, 12.0],
    [300.0, 43.0, 13.0],
    [320.0, 46.0, 14.0],
    [340.0, 49.0, 15.0],
    [370.0, 53.5, 16.5],
    [400.0, 58.0, 18.0],
    [430.0, 62.5, 19.5],
];

pub struct Section {
    /// Its outline, and that of any hollow.
    pub rings: Vec<Vec<DVec2>>,
    /// The x of the web's two faces. A round section has both on its centre line.
    pub web: [f64; 2],
}

impl Section {
    pub fn flat_bar(width: f64, height: f64) -> Self {
        Self { rings: vec![rectangle(DVec2::ZERO, DVec2::new(width, height))], web: [0.0, width] }
    }

    /// The lowest and highest corners of the box around it.
    pub fn bounds(&self) -> [DVec2; 2] {
        let corners = self.rings.iter().flatten();
        corners.fold([DVec2::MAX, DVec2::MIN], |[low, high], &corner| [low.min(corner), high.max(corner)])
    }

    /// The lowest and highest y between which it is a solid web with two flat faces, if it has one.
    pub fn web_span(&self) -> Option<[f64; 2]> {
        let [ring] = &self.rings[..] else { return None };
        let [back, face] = self.web.map(|x| {
            let upright = sides(ring).filter(|(a, b)| (a.x - x).abs().max((b.x - x).abs()) < EXACT);
            upright.map(|(a, b)| [a.y.min(b.y), a.y.max(b.y)]).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))
        });
        let (back, face) = back.zip(face)?;
        let span = [back[0].max(face[0]), back[1].min(face[1])];
        (self.web[0] < self.web[1] && span[1] - span[0] > 2.0 * SAME).then_some(span)
    }

    /// A regular polygon with a side at the bottom, and `height` across its flats.
    fn polygon(sides: u8, height: f64) -> Self {
        let half = PI / f64::from(sides);
        let ring: Vec<_> = arc(DVec2::ZERO, height / 2.0 / half.cos(), half - FRAC_PI_2, TAU, 2.0 * half).collect();
        let centre = ring.iter().fold(DVec2::ZERO, |high, &corner| high.max(corner));
        Self { rings: vec![ring[1..].iter().map(|corner| corner + centre).collect()], web: [centre.x; 2] }
    }

    fn round(diameter: f64, wall: f64) -> Self {
        let centre = DVec2::splat(diameter / 2.0);
        let radii = [centre.x, centre.x - wall].into_iter().filter(|&radius| radius > 0.0);
        let rings = radii.map(|radius| arc(centre, radius, 0.0, TAU, TURN).skip(1).collect()).collect();
        Self { rings, web: [centre.x; 2] }
    }

    /// A dome on its flat side. Before schema 3.1 it has two dimensions, and the lesser is the height of its top.
    /// Some files give the whole circle's box, of which it then fills the upper half.
    fn half_round(height: f64, width: Option<f64>) -> Self {
        let (chord, top) = width.map_or((height, height / 2.0), |width| (height.max(width), height.min(width)));
        let rise = top.min(chord / 2.0);
        let (radius, spread) = ((rise.powi(2) + chord.powi(2) / 4.0) / (2.0 * rise), 2.0 * (2.0 * rise / chord).atan());
        let centre = DVec2::new(chord / 2.0, top - radius);
        let ring = arc(centre, radius, FRAC_PI_2 - spread, 2.0 * spread, TURN * spread / FRAC_PI_2);
        Self { rings: vec![ring.collect()], web: [centre.x; 2] }
    }
}

impl Document<'_> {
    pub fn section(&self, section: &Element) -> Result<Section> {
        let shape = section.children.iter().find(|child| !matches!(child.name, "Description" | "CustomProperties"));
        let shape = shape.ok_or_else(|| flaw("its BarSection is empty"))?;
        let size = |name| self.size(shape, name);
        let diameter = || if shape.child("Diameter").is_some() { size("Diameter") } else { size("Height") };
        Ok(match shape.name {
            "FlatBar" => Section::flat_bar(size("Width")?, size("Height")?),
            "SquareBar" => Section::flat_bar(size("Height")?, size("Height")?),
            "HexagonBar" => Section::polygon(6, size("Height")?),
            "OctagonBar" => Section::polygon(8, size("Height")?),
            "RoundBar" => Section::round(diameter()?, f64::MAX),
            "Tube" => Section::round(diameter()?, size("Thickness")?),
            "HalfRoundBar" => {
                Section::half_round(diameter()?, shape.child("Width").map(|_| size("Width")).transpose()?)
            }
            "RectangularTube" => {
                let mut tube = Section::flat_bar(size("Width")?, size("Height")?);
                let wall = DVec2::splat(size("Thickness")?);
                let inner = tube.bounds()[1] - wall;
                tube.rings.extend(inner.cmpgt(wall).all().then(|| rectangle(wall, inner)));
                tube
            }
            "BulbFlat" => self.bulb_flat(shape)?,
            "LBar" | "LBarOF" | "LBarOW" | "TBar" | "UBar" | "IBar" | "ZBar" => self.flanged(shape)?,
            "UserDefinedBarSection" => self.drawn(shape)?,
            other => return Err(flaw(format_args!("its section is a {other}, which the schema does not have"))),
        })
    }

    fn flanged(&self, shape: &Element) -> Result<Section> {
        let size = |name| self.size(shape, name);
        let (height, width, web, flange) =
            (size("Height")?, size("Width")?, size("WebThickness")?, size("FlangeThickness")?);
        // NAPA gives the height of a T's web alone, as the weights that it states show.
        let height = if self.is_from_napa && shape.name == "TBar" { height + flange } else { height };
        let overshoot = self.length(shape, "Overshoot")?.unwrap_or(0.0).max(0.0);
        let back = match shape.name {
            "TBar" | "IBar" => (width - web) / 2.0,
            "ZBar" => width - web,
            "LBarOF" => overshoot,
            _ => 0.0,
        };
        let (face, under, footed) = (back + web, height - flange, matches!(shape.name, "UBar" | "IBar" | "ZBar"));
        let (left, right) = if shape.name == "ZBar" { (back, back + width) } else { (0.0, width) };
        if back < 0.0 || face > right || under <= if footed { flange } else { 0.0 } {
            return Err(flaw(format_args!("the web and flange of its {} do not fit its height and width", shape.name)));
        }
        let mut ring = match footed {
            true => vec![(back, flange), (0.0, flange), (0.0, 0.0), (width, 0.0), (width, flange), (face, flange)],
            false => vec![(back, 0.0), (face, 0.0)],
        };
        ring.extend([(face, under), (right, under), (right, height)]);
        match shape.name {
            "LBarOW" => ring.extend([(face, height), (face, height + overshoot), (back, height + overshoot)]),
            _ if left == back => ring.push((left, height)),
            _ => ring.extend([(left, height), (left, under), (back, under)]),
        }
        Ok(Section { rings: vec![ring.into_iter().map(DVec2::from).collect()], web: [back, face] })
    }

    /// What the file leaves out is taken from the standard's bulb of the nearest height, in proportion.
    fn bulb_flat(&self, shape: &Element) -> Result<Section> {
        let (height, web) = (self.size(shape, "Height")?, self.size(shape, "WebThickness")?);
        let apart = |bulb: &[f64; 3]| (bulb[0] / 1000.0 - height).abs();
        let like = BULBS.iter().min_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap_or(&BULBS[0]);
        let given = |name, above: f64| self.length(shape, name).map(|length| length.filter(|&length| length > above));
        let out = given("FlangeWidth", web)?.map_or(like[1] * height / like[0], |width| width - web);
        let slope = shape.child("BulbAngle").map(|angle| self.quantity(angle, Dimension::ANGLE)).transpose()?;
        let slope = slope.filter(|slope| (TURN..=2.0 * BULB_SLOPE).contains(slope)).unwrap_or(BULB_SLOPE);
        let radius = given("BulbOuterRadius", 0.0)?.unwrap_or(like[2] * out / like[1]).min(out / 2.0);
        let fillet = given("BulbInnerRadius", 0.0)?.unwrap_or(radius).min(out / 2.0);
        // The corner that the top and the slope would make if they were not rounded.
        let tip = out - radius + radius / (slope / 2.0).tan();
        let root = height - tip * slope.tan();
        if root < fillet {
            return Err(flaw("its bulb is deeper than its web"));
        }
        let corners =
            [(0.0, 0.0, 0.0), (web, 0.0, 0.0), (web, root, fillet), (web + tip, height, radius), (0.0, height, 0.0)];
        let ring = rounded(&corners.map(|(x, y, radius)| (DVec2::new(x, y), radius)), FILLET_TURN);
        Ok(Section { rings: vec![ring], web: [0.0, web] })
    }

    fn drawn(&self, shape: &Element) -> Result<Section> {
        let outer = shape.child("SectionOuterShape").ok_or_else(|| flaw("its section is given without its shape"))?;
        let mut rings = Vec::new();
        for contour in shape.child("SectionInnerShape").into_iter().chain([outer]) {
            rings.extend(self.rings(contour)?.iter().map(|ring| ring.iter().map(|point| point.truncate()).collect()));
        }
        Ok(Section { rings, web: [0.0; 2] })
    }
}

fn rectangle(low: DVec2, high: DVec2) -> Vec<DVec2> {
    vec![low, low.with_x(high.x), high, low.with_y(high.y)]
}
