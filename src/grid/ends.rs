//! The ends of a block.

use super::Grid;
use crate::air::Ends;
use crate::error::Result;
use crate::margins::air::LEVEL_COSINE;

impl Grid {
    /// Sets the ends of a block, or takes them away. They change spaces, and no paint area or length. If they enclose
    /// nothing, whatever needs the spaces fails.
    pub fn set_ends(&mut self, ends: Option<Ends>) -> Result<()> {
        self.air.ends = ends.map(Ends::checked).transpose()?;
        self.results.outdate();
        Ok(())
    }

    /// The ends that are set, with an axis of unit length.
    pub fn ends(&self) -> Option<Ends> {
        self.air.ends
    }

    /// The positions of the low and the high end, as they were given or found. It needs the exact method.
    pub fn end_positions(&self) -> Result<Option<[f64; 2]>> {
        self.air.ends.map_or(Ok(None), |_| Ok(self.found_spaces()?.end_positions))
    }

    /// The level coordinate axis along which the model is a block that is open at both ends, if there is one. With ends
    /// that are set, it is one along which much of the inside still counts as the outside.
    pub(crate) fn open_axis(&self) -> Result<Option<usize>> {
        let (spaces, metre) = (self.found_spaces()?, self.settings.lengths().metre);
        for axis in (0..3).filter(|&axis| self.settings.up[axis].abs() < LEVEL_COSINE) {
            let way = self.air.ends.map_or(0.0, |ends| ends.axis[axis]);
            let ends = spaces.end_positions.filter(|_| way.abs() == 1.0);
            let ends = ends.map(|[low, high]| if way > 0.0 { [low, high] } else { [-high, -low] });
            if self.run(|task| spaces.is_open_along(axis, ends, metre, &self.world, task))? {
                return Ok(Some(axis));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Mesh, Object};

    /// The open axis of some ducts of plates along y, each from its lowest corner, with a width and a height.
    fn open_axis(ducts: &[([f64; 3], f64, f64)], more: &[[[f64; 3]; 2]]) -> Option<usize> {
        with_ends(None, ducts, more)
    }

    fn with_ends(ends: Option<Ends>, ducts: &[([f64; 3], f64, f64)], more: &[[[f64; 3]; 2]]) -> Option<usize> {
        let mut grid = Grid::new();
        grid.set_ends(ends).unwrap();
        let walls = ducts.iter().flat_map(|&([x, y, z], width, height)| {
            let sides = [x, x + width].map(|x| [[x, y, z], [x + 0.01, y + 10.0, z + height]]);
            sides.into_iter().chain([z, z + height].map(|z| [[x, y, z], [x + width + 0.01, y + 10.0, z + 0.01]]))
        });
        for [a, b] in walls.chain(more.iter().copied()) {
            grid.add(Object::mesh(Mesh::cuboid(a, b).unwrap())).unwrap();
        }
        grid.compute().unwrap();
        grid.open_axis().unwrap()
    }

    #[test]
    fn only_a_block_that_is_open_at_both_ends_has_an_open_axis() {
        let (hull, bulkhead) = ([([0.0; 3], 8.0, 5.0)], |y: f64| [[0.0, y, 0.0], [8.01, y + 0.01, 5.01]]);
        assert_eq!(open_axis(&hull, &[]), Some(1));
        assert_eq!(open_axis(&hull, &[bulkhead(4.0), [[0.0, -3.0, 0.0], [8.0, 13.0, 0.01]]]), Some(1));
        assert_eq!(open_axis(&hull, &[bulkhead(0.0), bulkhead(9.99)]), None);
        assert_eq!(open_axis(&[([0.0; 3], 0.5, 0.5), ([0.6, 0.0, 0.0], 0.5, 0.5)], &[]), None);
        assert_eq!(open_axis(&[], &[bulkhead(0.0)]), None);
        let portal = |y: f64| {
            [
                [[0.0, y, 0.0], [0.3, y + 0.3, 5.0]],
                [[8.0, y, 0.0], [8.3, y + 0.3, 5.0]],
                [[0.0, y, 5.0], [8.3, y + 0.3, 5.3]],
            ]
        };
        assert_eq!(open_axis(&[], [0.0, 5.0, 10.0].map(portal).as_flattened()), None);
        assert_eq!(open_axis(&[], &[]), None);
        let ends = Ends::across([0.0, -1.0, 0.0]);
        assert_eq!(with_ends(Some(ends), &hull, &[bulkhead(4.0)]), None);
        assert_eq!(with_ends(Some(ends.between(-11.0, 0.0)), &hull, &[bulkhead(4.0)]), Some(1));
    }
}
