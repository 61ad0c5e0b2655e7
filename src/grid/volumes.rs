//! The volumes of objects as they were given.

use std::collections::HashMap;

use glam::{DMat3, DVec3};

use super::Grid;
use crate::error::{Error, Result};
use crate::mesh::Prepared;
use crate::scene::{Object, ObjectId, Role, Shape, prepare};
use crate::takeoff::{bore_area, find_bores};
use crate::work::Task;

/// What an object holds before anything is hidden.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Volume {
    /// In the cube of the model's unit. A sheet has none.
    pub volume: f64,
    /// The centre of that volume, or where there is none, of the surface.
    pub centroid: [f64; 3],
}

impl Grid {
    /// The volume and centroid of each of some objects or zones. It needs no compute.
    ///
    /// Each object is taken alone and repaired: holes are patched and cavities are left out. Solids that overlap
    /// within one object each count whole. A curved primitive gives its true volume, and a band is refused.
    pub fn volumes(&self, ids: &[ObjectId]) -> Result<Vec<Volume>> {
        let (what, cure) = ("finding the volumes", "ask for fewer objects at a time");
        self.run(|task| {
            let _lists = task.claim((ids.len() * 4 * size_of::<Volume>()) as f64, what, cure)?;
            // Instances of one size share the work.
            let (mut numbers, mut shapes, mut objects) = (HashMap::new(), Vec::new(), Vec::new());
            for &id in ids {
                task.check()?;
                let object = self.scene.get(id)?;
                let size = (object.transform().0.matrix3.determinant().abs() as f32).to_bits();
                let key = object.as_mesh().map(|mesh| (mesh.identity(), object.skin(), size));
                let number = key.map_or(shapes.len(), |key| *numbers.entry(key).or_insert(shapes.len()));
                shapes.extend((number == shapes.len()).then_some((id, object)));
                objects.push((object, number));
            }
            task.stage(1.0, shapes.len());
            let own = task.map(shapes.len(), |number| {
                let (id, object) = shapes[number];
                let triangles = object.as_mesh().map_or(0, |mesh| mesh.triangles().len());
                let _bodies = task.claim(Prepared::PEAK_BYTES * triangles as f64, what, cure)?;
                self.volume_before_transform(id, object, task).inspect(|_| task.advance(1))
            })?;
            task.collect(objects.into_iter().map(|(object, number)| {
                let ((volume, centroid), transform) = (own[number], object.transform());
                Volume {
                    volume: volume * transform.0.matrix3.determinant().abs(),
                    centroid: transform.apply(centroid.to_array()),
                }
            }))
        })
    }

    /// The gross area of each of some objects' bores, with the ends of those that are sealed.
    pub(crate) fn bore_surface(&self, ids: &[ObjectId]) -> Result<Vec<f64>> {
        self.results()?;
        self.run(|task| {
            find_bores(self.world.painted(), task)?;
            let part = |id| self.world.placed(id).filter(|part| part.role == Role::Positive);
            task.map(ids.len(), |index| Ok(part(ids[index]).map_or(0.0, |part| bore_area(part, ids[index]))))
        })
    }

    fn volume_before_transform(&self, id: ObjectId, object: &Object, task: &Task) -> Result<(f64, DVec3)> {
        match &object.shape {
            Shape::Mesh(_) => {
                let prepared = prepare(object, &self.settings, task)?;
                let ((volume, centroid), stretch) =
                    (prepared.volume(task)?, prepared.stretch.unwrap_or(DMat3::IDENTITY));
                Ok((volume / stretch.determinant().abs(), stretch.inverse() * centroid))
            }
            Shape::Curved(solid) => Ok(solid.volume()),
            Shape::Band { .. } => {
                Err(Error::InvalidArgument(format!("{} is a band, which has no volume", self.scene.label(id))))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use crate::{Grid, Mesh, Object, Primitive, Role};

    #[test]
    fn the_surface_of_a_bore_counts_what_is_hidden_too() {
        let pipe = Primitive::RectangularTorus { inner_radius: 0.05, outer_radius: 0.06, height: 1.0, angle: TAU };
        let mask = Object::mesh(Mesh::cuboid([-1.0; 3], [1.0, 1.0, 0.0]).unwrap()).with_role(Role::Negative);
        let mut grid = Grid::new();
        let ids = [Object::primitive(pipe).unwrap(), mask].map(|object| grid.add(object).unwrap());
        grid.compute().unwrap();
        let areas = grid.bore_surface(&ids).unwrap();
        assert!((areas[0] - 0.1 * PI).abs() < 1e-4 && areas[1] == 0.0, "{areas:?}");
    }
}
