//! From points with normals to the triangles of the surface that they lie on.
//!
//! 1. `samples` merges the points in cells as wide as their spacing and their noise call for.
//! 2. `areas` gives each sample the area of its Voronoi cell in its tangent plane.
//! 3. `field` sums these into fast winding numbers, and `net` contours those near the samples.
//! 4. `fit` puts each vertex on the samples around it, and `trim` ends the surface where they end.
//!
//! The samples' areas and the triangles' are found in different ways, so each checks the other.

mod areas;
mod field;
mod fit;
mod net;
mod samples;
mod trim;

use self::field::Field;
use self::net::{THIN_OUT, check_room};
use self::samples::{FEWEST, QUICK, Samples};
use super::{Mesh, Scan};
use crate::error::{Error, Result};
use crate::geometry::vector_area;
use crate::margins::meshes::{CELLS_OF_SAMPLES, LOST_SCAN};
use crate::work::Task;

/// About the most bytes that a point takes.
const BYTES_PER_POINT: f64 = 300.0;

/// The surface of a cloud. Normals point into the air, and may have any length.
pub(crate) fn mesh_cloud(points: &[[f64; 3]], normals: &[[f64; 3]], task: &Task) -> Result<Mesh> {
    if points.len() != normals.len() {
        return Err(match normals.len() {
            0 => no_normals(),
            count => Error::InvalidArgument(format!("{} points have {count} normals; give one for each", points.len())),
        });
    }
    check_points(points.len())?;
    Mesh::check_coordinates(points)?;
    let _points = task.claim(points.len() as f64 * BYTES_PER_POINT, "meshing this point cloud", THIN_OUT)?;
    let mut samples = Samples::of(points, normals, task)?;
    if samples.list.is_empty() && !points.is_empty() {
        return Err(no_normals());
    }
    samples.settle(task)?;
    let mut survey = areas::survey(&mut samples, task)?;
    // A small dense part would set the cell for a wide sparse one.
    let cell = (survey.area / (CELLS_OF_SAMPLES * QUICK.max(samples.list.len() as f64))).sqrt();
    if cell > samples.cell {
        samples.merge(cell, task)?;
        survey = areas::survey(&mut samples, task)?;
    }
    if samples.list.len() < FEWEST {
        return Err(no_surface("too few of them lie side by side and face one way"));
    }
    check_room(survey.area / samples.cell.powi(2), task)?;
    let (cell, noise) = (samples.cell, samples.noise);
    let stray = 1.0 - samples.list.iter().map(|sample| sample.count).sum::<f64>() / points.len() as f64;
    let field = Field::new(samples, task)?;
    let (mesh, border) = trim::trim(&net::contour(&field, task)?, cell, task)?;
    let area = (0..mesh.triangles().len()).map(|index| vector_area(mesh.corners(index)).length()).sum::<f64>();
    if (area / survey.area - 1.0).abs() > LOST_SCAN {
        let share = 100.0 * area / survey.area;
        return Err(no_surface(&format!("what could be meshed at a cell of {cell:.2e} has {share:.0}% of their area")));
    }
    let (area_of_points, thin) = (survey.area, survey.thin);
    let scan = Scan { is_solid: field.encloses_solid(), cell, noise, area, area_of_points, thin, border, stray };
    Ok(mesh.with_scan(Some(scan)))
}

/// Refuses an absurd count, before anything is read or allocated for it.
pub(crate) fn check_points(count: usize) -> Result<()> {
    const MOST: usize = Mesh::MAX_TRIANGLES;
    if count > MOST {
        return Err(Error::Limit(format!("{count} points are more than the {MOST} that a cloud may have; {THIN_OUT}")));
    }
    Ok(())
}

fn no_normals() -> Error {
    Error::InvalidGeometry(
        "the points have no normals, so nothing tells their outside; export the scan with normals, or compute and \
         orient them in a tool such as CloudCompare or MeshLab"
            .into(),
    )
}

fn no_surface(why: &str) -> Error {
    Error::InvalidGeometry(format!(
        "the points describe no surface: {why}; orient all normals toward the air, and scan more densely than the \
         thinnest part is thick, or model that part"
    ))
}
