//! An end cut, as how far it sets back each point of the section.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use glam::DVec2;

use crate::error::Result;
use crate::io::ocx::schema::{Dimension, Document, Section, flag};
use crate::io::xml::Element;
use crate::margins::readers::ocx::{SQUARE_END, STRAIGHT};

/// How many chords a cope's quarter circle has.
const COPE_CHORDS: u8 = 12;

#[derive(Default)]
pub struct EndCut {
    cutback: f64,
    web: Slope,
    flange: Slope,
    /// Where the slope starts on the flange's other side, if the cut is symmetric.
    other_side: Option<f64>,
    cope: Option<Cope>,
}

/// A setback that grows from a level of the section onward.
#[derive(Default)]
struct Slope {
    start: f64,
    rate: f64,
}

/// A notch at the foot, whose inner corner is rounded.
struct Cope {
    length: f64,
    top: f64,
    radius: f64,
}

impl EndCut {
    pub fn new(cut: &Element, section: &Section, document: &Document) -> Result<Self> {
        let (nose, flange_nose) =
            (document.positive(cut, "WebNoseHeight")?, document.positive(cut, "FlangeNoseHeight")?);
        let rate = |name, nose: Option<f64>| -> Result<f64> {
            let angle = cut.child(name).map_or(Ok(0.0), |angle| document.quantity(angle, Dimension::ANGLE))?;
            // A snipe's angle is from the trace. A small angle on another end can only be from the square.
            let from_square = !flag(cut, "sniped") && nose.is_none() && angle.abs() < FRAC_PI_4;
            let (sin, cos) = if from_square { FRAC_PI_2 - angle } else { angle }.sin_cos();
            Ok(if sin.abs().min(cos.abs()) < SQUARE_END { 0.0 } else { cos / sin })
        };
        let ([back, face], foot, symmetric) = (section.web, section.bounds()[0].y, flag(cut, "symmetricFlange"));
        let spare = (flange_nose.unwrap_or(0.0) - (face - back)).max(0.0) / if symmetric { 2.0 } else { 1.0 };
        Ok(Self {
            cutback: document.length(cut, "CutbackDistance")?.unwrap_or(0.0),
            web: Slope { start: foot + nose.unwrap_or(0.0), rate: rate("WebCutBackAngle", nose)? },
            flange: Slope { start: face + spare, rate: rate("FlangeCutBackAngle", flange_nose)? },
            other_side: symmetric.then_some(back - spare),
            cope: cut.child("FeatureCope").map_or(Ok(None), |cope| Cope::new(cope, foot, document))?,
        })
    }

    /// Whether it says at what angle the web ends.
    pub fn is_sloped(&self) -> bool {
        self.web.rate != 0.0
    }

    /// The values of x, or for `axis` 1 of y, at which the setback bends.
    pub fn levels(&self, axis: usize) -> Vec<f64> {
        if axis == 0 {
            return self
                .other_side
                .into_iter()
                .chain([self.flange.start])
                .filter(|_| self.flange.rate != 0.0)
                .collect();
        }
        let mut levels = Vec::from_iter(self.is_sloped().then_some(self.web.start));
        if let Some(Cope { length, top, radius }) = self.cope {
            let angles = (0..=COPE_CHORDS).map(|step| FRAC_PI_2 * f64::from(step) / f64::from(COPE_CHORDS));
            levels.extend(angles.map(|angle| top - radius + radius * angle.sin()));
            levels.extend((length > radius).then_some(top + STRAIGHT));
        }
        levels
    }

    pub fn setback(&self, point: DVec2) -> f64 {
        let beside = (point.x - self.flange.start).max(self.other_side.map_or(0.0, |start| start - point.x)).max(0.0);
        let sloped = (point.y - self.web.start).max(0.0) * self.web.rate + beside * self.flange.rate;
        self.cutback + self.cope.as_ref().and_then(|cope| cope.depth(point.y)).map_or(sloped, |depth| depth.max(sloped))
    }
}

impl Cope {
    fn new(cope: &Element, foot: f64, document: &Document) -> Result<Option<Self>> {
        let radius = document.positive(cope, "CopeRadius")?;
        let (length, height) = (document.positive(cope, "CopeLength")?, document.positive(cope, "CopeHeight")?);
        Ok(length.or(radius).zip(height.or(radius)).map(|(length, height)| Self {
            length,
            top: foot + height,
            radius: radius.unwrap_or(0.0).min(length).min(height),
        }))
    }

    fn depth(&self, y: f64) -> Option<f64> {
        let above_centre = (y - self.top + self.radius).clamp(0.0, self.radius);
        let depth = self.length - self.radius + (self.radius.powi(2) - above_centre.powi(2)).sqrt();
        (y <= self.top + STRAIGHT / 2.0).then_some(depth)
    }
}
