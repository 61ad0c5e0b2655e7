//! The colours that mean the same in every picture and mesh file.

/// Red, green and blue, in sRGB.
pub(crate) type Colour = [u8; 3];

pub(crate) const PAINTED: Colour = [138, 176, 208];
pub(crate) const HIDDEN: Colour = [222, 38, 38];
pub(crate) const OUT_OF_REACH: Colour = [240, 160, 30];
pub(crate) const NEGATIVE: Colour = [205, 200, 190];

/// The colour of a zone or a coating. Hues step by the golden angle, so that neighbouring ids differ clearly.
pub(crate) fn of_id(id: u64) -> Colour {
    let hue = ((id % 1024) as f64 * 0.381_966 + 0.2) * std::f64::consts::TAU;
    let channel = |third: f64| 150.0 + 90.0 * (hue - third * std::f64::consts::TAU / 3.0).cos();
    [0.0, 1.0, 2.0].map(|third| channel(third) as u8)
}
