//! What is known of a mesh that was made of a point cloud.

use crate::margins::meshes::{DOUBTFUL_SCAN, ROUGH_SCAN, STRAY_POINTS, THIN_SCAN};

/// Lengths and areas are in the mesh's own unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    /// Whether the points go around a solid. A lone wall does not, nor does a room that is seen from inside.
    pub is_solid: bool,
    /// The size of the smallest detail.
    pub cell: f64,
    /// The standard deviation of the points from their surface.
    pub noise: f64,
    pub area: f64,
    /// The sum of the areas that the points stand for.
    pub area_of_points: f64,
    /// The part of that which is on plates or in gaps too thin for the cell.
    pub thin: f64,
    /// The length of the border, around holes too.
    pub border: f64,
    /// The share of the points that were left out.
    pub stray: f64,
}

impl Scan {
    /// What the user should know, as clauses that follow the object's name. One unit of the mesh is `metres` long, and
    /// `is_sheet` tells whether it is measured as one.
    pub fn doubts(&self, metres: f64, is_sheet: bool) -> Vec<String> {
        let (area, cell) = (|area: f64| format!("{:.3} m²", area * metres * metres), self.cell * metres * 1e3);
        let mut doubts = Vec::new();
        if !self.is_solid && is_sheet {
            doubts.push(
                "is a scan that encloses no solid, such as one side of a wall or a room seen from inside, so it is a \
                 sheet and buries nothing; to have it bury, scan or model all its sides"
                    .into(),
            );
        }
        if self.border > 0.0 {
            doubts.push(format!(
                "is a scan with {:.3} m of open border, whose place is uncertain by about {}; gaps wider than a few of \
                 its cells of {cell:.1} mm are in no area",
                self.border * metres,
                area(self.border * self.cell / 2.0)
            ));
        }
        let (lost, thin) = ((self.area / self.area_of_points - 1.0).abs(), self.thin / self.area_of_points);
        if lost > DOUBTFUL_SCAN || thin > THIN_SCAN {
            doubts.push(format!(
                "is a scan whose mesh has {} where its points stand for {}, {:.1}% of that on parts or gaps too thin \
                 for its cells of {cell:.1} mm; scan those more densely or model them, and check that all normals \
                 point into the air",
                area(self.area),
                area(self.area_of_points),
                thin * 100.0
            ));
        }
        if self.stray > STRAY_POINTS {
            doubts.push(format!(
                "is a scan of which {:.1}% of the points were left out, since they have no normal or lie on no surface \
                 with their neighbours",
                self.stray * 100.0
            ));
        }
        if self.noise * metres > ROUGH_SCAN {
            doubts.push(format!(
                "is a scan with about {:.1} mm of noise, so details under {cell:.1} mm are lost; parts that are meant \
                 to touch it need a tolerance of about twice the noise",
                self.noise * metres * 1e3
            ));
        }
        doubts
    }
}
