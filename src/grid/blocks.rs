//! Blocks, and the paint that is held back until they are joined.

use glam::DVec3;

use super::Grid;
use super::results::cached;
use super::tables::Tables;
use crate::error::{Error, Result};
use crate::geometry::Plane;
use crate::scene::within;
use crate::takeoff::{Block, Blocks, HoldBack, Query, end_faces};

impl Grid {
    /// Divides the positive objects into [blocks](Self::blocks) by their value of a key, or takes that away.
    ///
    /// The key is `name`, `file`, `assembly` for the innermost assembly, `assembly:LEVEL`, or an attribute. Objects that
    /// have no value form one block. A key that no object has is refused when the blocks are first needed.
    pub fn set_blocks(&mut self, key: Option<&str>) -> Result<()> {
        if key.is_some_and(|key| key.trim().is_empty()) {
            let message = "the key of the blocks is empty; give name, file, assembly or an attribute";
            return Err(Error::InvalidArgument(message.into()));
        }
        self.blocks.key = key.map(Into::into);
        self.results.outdate_tables();
        Ok(())
    }

    /// The key that the objects are divided into blocks by.
    pub fn block_key(&self) -> Option<&str> {
        self.blocks.key.as_deref()
    }

    /// Sets how far from an erection face the paint is held back, in a straight line, or takes that away. It needs
    /// [blocks](Self::set_blocks) or [ends](Self::set_ends), and [`Query::hold_back`] asks for that paint.
    ///
    /// Erection faces are what other blocks hide of a block, and the faces at or beyond an end that look out within 45°
    /// of its axis. On a sheet, its border counts as such a face.
    pub fn set_hold_back(&mut self, distance: Option<f64>) -> Result<()> {
        distance.map(|distance| within("hold-back", distance, 1e-12..=1e12)).transpose()?;
        self.blocks.hold_back = distance;
        self.results.outdate_tables();
        Ok(())
    }

    /// The hold-back that is set.
    pub fn hold_back(&self) -> Option<f64> {
        self.blocks.hold_back
    }

    /// The blocks, in the order of their first objects. There are none unless they are [set](Self::set_blocks). It
    /// needs the exact method.
    ///
    /// ```
    /// use arest::{Grid, Mesh, Object};
    ///
    /// let mut grid = Grid::new();
    /// grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [2.0, 1.0, 1.0])?).with_name("aft"))?;
    /// grid.add(Object::mesh(Mesh::cuboid([2.0, 0.0, 0.0], [4.0, 1.0, 1.0])?).with_name("fore"))?;
    /// grid.set_blocks(Some("name"))?;
    /// grid.set_hold_back(Some(0.15))?;
    /// grid.compute()?;
    /// let aft = &grid.blocks()?[0];
    /// assert!((aft.faying_area - 1.0).abs() < 1e-9 && (aft.hold_back_area - 0.6).abs() < 1e-9);
    /// # Ok::<(), arest::Error>(())
    /// ```
    pub fn blocks(&self) -> Result<Vec<Block>> {
        let Some(blocks) = self.found_blocks()? else { return Ok(Vec::new()) };
        let surface = self.painted_surface()?;
        let mut list = self.run(|task| blocks.with_site_lengths(surface, &self.world, task))?;
        let held = Query::paint().hold_back(true);
        let table = self.hold_back().map(|_| self.takeoff_for(&held)).transpose()?;
        for block in &mut list {
            for &id in &block.objects {
                block.paint_area += self.area(Query::paint().object(id))?;
                block.hold_back_area += table.map_or(0.0, |table| table.area(&held.object(id)));
            }
        }
        Ok(list)
    }

    /// For a change of an object's name, assembly or attributes, which may move it to another block.
    pub(super) fn outdate_blocks(&mut self) {
        if self.blocks.key.is_some() {
            self.results.derived.tables = Tables::default();
        }
    }

    pub(super) fn found_hold_back(&self) -> Result<&HoldBack> {
        self.require_exact("the hold-back")?;
        let refuse = |why: &str| Error::InvalidArgument(why.into());
        let distance =
            self.hold_back().ok_or_else(|| refuse("paint is chosen by hold-back, but no hold-back is set; set one"))?;
        cached(&self.results.derived.tables.hold_back, || {
            let (blocks, ends) = (self.found_blocks()?, self.ends().zip(self.end_positions()?));
            if blocks.is_none() && ends.is_none() {
                return Err(refuse("a hold-back is measured from where blocks are joined; set blocks or ends too"));
            }
            let sheets = blocks.filter(|blocks| blocks.has_sheets(&self.world));
            let surface = sheets.map(|_| self.painted_surface()).transpose()?;
            self.run(|task| {
                let mut faces = blocks.map_or(Vec::new(), |blocks| blocks.faying_faces.clone());
                if let Some((blocks, surface)) = sheets.zip(surface) {
                    faces.extend(blocks.joints_of_sheets(surface, &self.world, task)?);
                }
                if let Some((ends, [low, high])) = ends {
                    let plane = |offset| Plane { normal: DVec3::from(ends.axis), offset };
                    faces.extend(end_faces(&[plane(low).flipped(), plane(high)], &self.world, task)?);
                }
                HoldBack::new(faces, distance, task)
            })
        })
    }

    fn found_blocks(&self) -> Result<Option<&Blocks>> {
        let results = self.results()?;
        let Some(key) = self.block_key() else { return Ok(None) };
        self.require_exact("blocks")?;
        let find = || {
            let groups = self.grouped(key)?.into_iter().map(|group| (group.name.unwrap_or_default(), group.objects));
            self.run(|task| Blocks::find(groups, &self.world, task))
        };
        cached(&results.derived.tables.blocks, find).map(Some)
    }
}
