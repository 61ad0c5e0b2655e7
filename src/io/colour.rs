//! The colours that mean the same in every picture, page and mesh file.
//!
//! Those that are shown together stay apart for a reader with red-green colour blindness.

/// Red, green and blue, in sRGB.
pub(crate) type Colour = [u8; 3];

pub(crate) const PAINTED: Colour = [138, 176, 208];
/// A red with some yellow in it, which does not turn black where the eye lacks its cones for red.
pub(crate) const HIDDEN: Colour = [218, 54, 10];
pub(crate) const OUT_OF_REACH: Colour = [240, 160, 30];
pub(crate) const NEGATIVE: Colour = [205, 200, 190];
/// The back of the paint, where a picture looks into a solid.
pub(crate) const CUT: Colour = [90, 94, 100];
pub(crate) const DOUBT: Colour = [120, 40, 200];

pub(crate) const EDGE: Colour = [40, 80, 200];
pub(crate) const FILLET: Colour = [235, 110, 0];
pub(crate) const BUTT: Colour = [20, 20, 20];

const SERIES: [Colour; 7] =
    [[230, 150, 0], [40, 80, 200], [0, 155, 95], [245, 235, 130], [130, 40, 90], [165, 150, 255], [140, 60, 15]];

/// The colour of a zone, a coating or a space, by its place among them all. The first, which among spaces is the
/// outside, keeps its colour to itself. The others' come round again, and every second time are paler.
pub(crate) fn of_rank(rank: usize) -> Colour {
    let Some(rank) = rank.checked_sub(1) else { return PAINTED };
    let colour = SERIES[rank % SERIES.len()];
    if rank / SERIES.len() % 2 == 1 { colour.map(|channel| channel / 2 + 128) } else { colour }
}

#[cfg(test)]
mod tests {
    use glam::{DMat3, DVec3};

    use super::*;

    /// On linear RGB, by rows: full sight, then protanopia and deuteranopia after Machado, Oliveira and Fernandes.
    const EYES: [[f64; 9]; 3] = [
        [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0],
        [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052],
        [0.367, 0.861, -0.228, 0.280, 0.673, 0.047, -0.012, 0.043, 0.969],
    ];
    /// From linear RGB to XYZ as shares of white, by rows.
    const TO_XYZ: [f64; 9] = [0.434, 0.376, 0.190, 0.213, 0.715, 0.072, 0.018, 0.109, 0.873];

    fn lab(colour: Colour, eye: &[f64; 9]) -> DVec3 {
        let apply = |rows, vector: DVec3| DMat3::from_cols_array(rows).transpose() * vector;
        let linear = DVec3::from(colour.map(|channel| ((f64::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4)));
        let [x, y, z] = apply(&TO_XYZ, apply(eye, linear).max(DVec3::ZERO)).to_array().map(f64::cbrt);
        DVec3::new(116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z))
    }

    #[test]
    fn colours_that_are_shown_together_differ_to_every_eye() {
        let ranks: Vec<Colour> = (0..8).map(of_rank).chain([NEGATIVE]).collect();
        for set in [&[PAINTED, HIDDEN, OUT_OF_REACH, NEGATIVE, DOUBT], &[EDGE, FILLET, BUTT, NEGATIVE][..], &ranks] {
            for (index, &a) in set.iter().enumerate() {
                for (&b, eye) in set[..index].iter().flat_map(|b| EYES.iter().map(move |eye| (b, eye))) {
                    // About ten times the least difference that can be seen.
                    assert!(lab(a, eye).distance(lab(b, eye)) > 23.0, "{a:?} and {b:?} under {eye:?}");
                }
            }
        }
    }
}
