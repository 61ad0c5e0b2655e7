//! Edges and joints.

use super::Grid;
use super::results::cached;
use crate::error::{Error, Result};
use crate::scene::within;
use crate::surface::PaintedSurface;
use crate::takeoff::{AreaKind, Joint, LengthTables, Line, LineLengths, Query, Takeoff, selected_lines};

impl Grid {
    /// Sets how far, in degrees, two faces have to turn to make an edge or a fillet: from 1 to 179. The default is 40.
    /// The facets of a curve make neither at any angle.
    pub fn set_crease_angle(&mut self, degrees: f64) -> Result<()> {
        within("crease angle, in degrees,", degrees, 1.0..=179.0)?;
        self.crease_angle = degrees;
        self.results.surface.take();
        self.results.outdate();
        Ok(())
    }

    /// The crease angle, in degrees.
    pub fn crease_angle(&self) -> f64 {
        self.crease_angle
    }

    /// The lengths of the edges and joints on the paint that a query selects, in the model's unit. It needs the exact
    /// method.
    ///
    /// Each side of a line has half of it. A joint between two objects is shared by them, so that the lengths of all
    /// objects add up to the model's.
    ///
    /// ```
    /// use arest::{Grid, Mesh, Object, Query};
    ///
    /// let mut grid = Grid::new();
    /// grid.add(Object::mesh(Mesh::cuboid([-1.0, -1.0, -1.0], [2.0, 2.0, 0.0])?))?;
    /// let cube = grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [1.0; 3])?))?;
    /// grid.compute()?;
    /// assert!((grid.lengths(Query::paint())?.fillet - 4.0).abs() < 1e-9);
    /// assert!((grid.lengths(Query::paint().object(cube))?.fillet - 2.0).abs() < 1e-9);
    /// # Ok::<(), arest::Error>(())
    /// ```
    pub fn lengths(&self, query: Query) -> Result<LineLengths> {
        if query == Query::paint() {
            let [edge, fillet, butt] = self.found_lines(&query)?.lengths();
            return Ok(LineLengths { edge, fillet, butt });
        }
        Ok(self.length_tables(&query)?.lengths(&query))
    }

    /// The edges and joints of which a query selects either side, in straight pieces. It needs the exact method.
    pub fn lines(&self, query: Query) -> Result<Vec<Line>> {
        let lines = self.found_lines(&query)?;
        let detail = if query.is_filtered() { self.detail_of_paint(&query)? } else { Default::default() };
        query.object.map(|id| self.area(Query::paint().object(id))).transpose()?;
        self.run(|task| selected_lines(lines, &query, &self.classifier(detail, task)?, task))
    }

    /// The joints among those [`lines`](Self::lines), whole and summed for each pair of objects: a weld take-off.
    pub fn joints(&self, query: Query) -> Result<Vec<Joint>> {
        Ok(Joint::all_of(&self.lines(query)?))
    }

    pub(super) fn length_tables(&self, query: &Query) -> Result<&LengthTables> {
        let (lines, detail) = (self.found_lines(query)?, self.detail_of_paint(query)?);
        let tables = self.results()?.derived.tables.lengths.of(detail);
        cached(tables, || self.run(|task| LengthTables::of(lines, &self.classifier(detail, task)?, task)))
    }

    /// The table of the free edges for a stripe coat. Those within its width of each other on one face count half.
    pub(super) fn striped_edges(&self, query: &Query, width: f64) -> Result<&Takeoff> {
        let (lines, detail) = (self.found_lines(query)?, self.detail_of_paint(query)?);
        let table = self.results()?.derived.tables.stripes.of((detail, width));
        cached(table, || self.run(|task| LengthTables::striped(lines, width, &self.classifier(detail, task)?, task)))
    }

    pub(crate) fn found_lines(&self, query: &Query) -> Result<&PaintedSurface> {
        self.require_exact("edges and joints")?;
        if query.kind != AreaKind::Paint {
            return Err(Error::InvalidArgument("edges and joints lie on the paint; ask with a query for paint".into()));
        }
        Ok(self.painted_surface()?)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Facing, Grid, Mesh, Object, Primitive, Query, Transform};

    fn striped(object: Object, width: f64, query: Query) -> f64 {
        let mut grid = Grid::new();
        grid.add(object).unwrap();
        grid.compute().unwrap();
        grid.striped_edges(&query, width).unwrap().area(&query)
    }

    #[test]
    fn a_rim_that_is_narrower_than_the_stripe_is_striped_once() {
        let plate = Object::mesh(Mesh::cuboid([0.0; 3], [2.0, 3.0, 0.01]).unwrap());
        let disc = Object::primitive(Primitive::Cylinder { radius: 0.5, height: 0.01 }).unwrap();
        let askew = Transform::rotation([1.0, 2.0, 3.0], 1.0);
        for pose in [Transform::IDENTITY, askew, Transform::scale([-1.0, 1.0, 1.0]).then(&askew)] {
            for (width, rims) in [(0.05, 1.0), (0.01, 1.0), (0.009, 2.0)] {
                let length = |object: &Object| striped(object.clone().with_transform(pose), width, Query::paint());
                assert!((length(&plate) - (10.0 * rims + 0.04)).abs() < 1e-9, "{}", length(&plate));
                assert!((length(&disc) - std::f64::consts::PI * rims).abs() < 1e-3, "{}", length(&disc));
            }
        }
        assert!((striped(plate, 0.05, Query::paint().facing(Facing::Up)) - 2.5).abs() < 1e-9);
    }

    #[test]
    fn a_tapering_rim_is_striped_once_as_far_as_it_is_narrow() {
        let block = Mesh::cuboid([0.0; 3], [1.0; 3]).unwrap();
        let corners = Vec::from_iter(block.vertices().iter().map(|&[x, y, z]| [x, y, z * (0.02 + 0.06 * x)]));
        let wedge = Object::mesh(Mesh::new(corners, block.triangles().to_vec()).unwrap());
        // The thin end, the thick end, two sides of which half is narrow, and the four corners.
        let expected = 1.0 + 2.0 + 2.0 * 0.75 * (1.0 + 0.06f64.hypot(1.0)) + 0.2;
        assert!((striped(wedge, 0.05, Query::paint()) - expected).abs() < 0.01);
    }
}
