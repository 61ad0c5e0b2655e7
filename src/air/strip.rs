//! Sharing out a line in a facet among the polygons that tile the facet.

use glam::DVec3;

use crate::error::Result;
use crate::geometry::edges;

/// Visits the parts of a line, as shares of the way along it, each with the label of a convex polygon if there is any.
/// A polygon has the line from where that enters it to where that enters the next.
pub(super) fn share_out<T: Copy + PartialEq>(
    [a, b]: [DVec3; 2],
    normal: DVec3,
    polygons: impl Iterator<Item = (impl AsRef<[DVec3]>, T)>,
    mut visit: impl FnMut([f64; 2], Option<T>) -> Result<()>,
) -> Result<()> {
    let (mut label, mut entries) = (None, Vec::new());
    for (corners, own) in polygons {
        label.get_or_insert(own);
        let inside = edges(corners.as_ref()).try_fold((0.0f64, 1.0f64), |(start, end), (from, to)| {
            let [first, last] = [a, b].map(|point| (to - from).cross(point - from).dot(normal));
            match (first < 0.0, last < 0.0) {
                (true, true) => None,
                (true, false) => Some((start.max(first / (first - last)), end)),
                (false, true) => Some((start, end.min(first / (first - last)))),
                (false, false) => Some((start, end)),
            }
        });
        entries.extend(inside.filter(|(start, end)| start < end).map(|(start, _)| (start, Some(own))));
    }
    entries.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut reached, mut label) = (0.0, entries.first().map_or(label, |first| first.1));
    for (start, next) in entries {
        if next != label {
            visit([reached, start], label)?;
            (reached, label) = (start, next);
        }
    }
    visit([reached, 1.0], label)
}
