//! Splitting a mesh into its connected parts.

use std::collections::HashMap;

use super::{Mesh, Origin, Prepared};
use crate::error::Result;
use crate::work::Task;

impl Prepared {
    /// One mesh for each solid with its cavities and for each sheet, in the order of their first triangles. Between
    /// them they hold every triangle once, as it was given and in its face. A scan stays whole, with what is known of it.
    pub fn parts(&self, task: &Task) -> Result<Vec<Mesh>> {
        let mut lists = vec![Vec::new(); self.bodies.len().max(1)];
        for (triangle, body) in (0u32..).zip(self.owners(task)?) {
            lists[body].push(triangle);
        }
        lists.retain(|list| !list.is_empty());
        if lists.len() <= 1 || self.mesh.scan().is_some() {
            return Ok(vec![self.mesh.clone()]);
        }
        task.map_owned(lists, |sources| {
            let mut triangles: Vec<_> = sources.iter().map(|&source| self.mesh.triangles()[source as usize]).collect();
            let (mut numbers, mut vertices) = (HashMap::new(), Vec::new());
            for corner in triangles.as_flattened_mut() {
                task.check()?;
                *corner = *numbers.entry(*corner).or_insert_with_key(|&vertex| {
                    vertices.push(self.mesh.vertices()[vertex as usize]);
                    vertices.len() as u32 - 1
                });
            }
            let (part, faces) = (Mesh::new(vertices, triangles)?, self.mesh.face_table());
            if faces.numbers.is_empty() {
                return Ok(part);
            }
            let numbers: Vec<u32> = sources.iter().map(|&source| faces.of(source)).collect();
            let count = faces.areas.len().min(numbers.iter().copied().fold(0, u32::max) as usize);
            part.with_scaled_faces(numbers, count, sources.iter().map(|&source| faces.scale(source)))
        })
    }

    /// The body of each triangle. A repeated triangle goes with its twin, and a flat one with the triangle before it.
    fn owners(&self, task: &Task) -> Result<Vec<usize>> {
        let mut owners = vec![None; self.mesh.triangles().len()];
        for (number, body) in self.bodies.iter().enumerate() {
            for facet in (0..body.facets.len()).filter(|&facet| body.facets[facet].origin == Origin::Given) {
                task.check()?;
                body.sources(facet).iter().for_each(|&source| _ = owners[source as usize].get_or_insert(number));
            }
        }
        // The corners in their cyclic order, from the least.
        let key = |triangle: usize| {
            let [a, b, c] = self.mesh.corners(triangle).map(|corner| (corner + 0.0).to_array().map(f64::to_bits));
            [a, b, c].min([b, c, a]).min([c, a, b])
        };
        let left_out = (0..owners.len()).filter(|&triangle| owners[triangle].is_none());
        let mut twins: HashMap<_, Option<usize>> = left_out.map(|triangle| (key(triangle), None)).collect();
        for (triangle, owner) in owners.iter().enumerate() {
            task.check()?;
            twins.entry(key(triangle)).and_modify(|twin| *twin = twin.or(*owner));
        }
        let mut last = 0;
        let settle = |(triangle, owner): (usize, Option<usize>)| {
            last = owner.or_else(|| twins[&key(triangle)]).unwrap_or(last);
            last
        };
        Ok(owners.into_iter().enumerate().map(settle).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::{Lengths, Skin};

    #[test]
    fn each_part_takes_its_share_of_a_face() {
        let cubes = [1.0, 2.0].map(|size| Mesh::cuboid([5.0 * size; 3], [6.0 * size; 3]).unwrap());
        let second = cubes[1].triangles().iter().map(|triangle| triangle.map(|corner| corner + 8));
        let triangles = cubes[0].triangles().iter().copied().chain(second).collect();
        let both = Mesh::new([cubes[0].vertices(), cubes[1].vertices()].concat(), triangles).unwrap();
        // The bottoms are one face of 5, and the rest is one of 25 that is said to have half as much again.
        let faces = [vec![1; 2], vec![2; 10]].concat();
        let both = both.with_faces(faces.repeat(2), Some(vec![5.0, 37.5])).unwrap();
        let (lengths, task) =
            (Lengths { tolerance: 1e-4, metre: 1.0, rounding: None, curve_angle: 30.0 }, Task::unwatched());
        let parts = Prepared::new(&both, None, Skin::Solid, &lengths, &task).unwrap().parts(&task).unwrap();
        let found: Vec<_> = parts.iter().map(|part| (part.faces(), part.face_areas())).collect();
        assert_eq!(found, [(&faces[..], &[1.0, 7.5][..]), (&faces, &[4.0, 30.0])]);
    }
}
