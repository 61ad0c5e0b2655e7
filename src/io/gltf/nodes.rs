//! The hierarchy of nodes: where each mesh stands, and what it is called there.

use std::collections::HashMap;

use glam::{DAffine3, DMat4, DQuat, DVec3};

use super::accessor::Array;
use super::buffers::Buffers;
use super::document::{Attributes, Document, Node, Whole, entry};
use crate::error::Result;
use crate::io::reading::{AGAIN, Reading};

/// The most named ancestors in a path.
const PATH_DEPTH: usize = 8;

/// A node that has a mesh.
pub(super) struct Placement<'a> {
    pub index: usize,
    pub node: &'a Node,
    pub mesh: Whole,
    pub world: DAffine3,
    /// The nearest ancestors that have names, the outermost first.
    ancestors: Vec<&'a str>,
}

fn name(name: &Option<String>) -> Option<&str> {
    name.as_deref()
        .map(|name| name.trim_matches(|c: char| c.is_whitespace() || c.is_control()))
        .filter(|name| !name.is_empty())
}

/// The nodes of the scene that have meshes, in the order of a tree view.
pub(super) fn placements<'a>(document: &'a Document, reading: &Reading) -> Result<Vec<Placement<'a>>> {
    let mut placements = Vec::new();
    let mut visited = vec![false; document.nodes.len()];
    let not_a_tree =
        |index| reading.fault(format_args!("nodes[{index}] has two parents or is its own ancestor; {AGAIN}"));
    // Each frame holds the nodes that are left of one parent, with that parent's transform and path.
    let roots = roots(document, reading)?;
    reading.hold(document.nodes.len() * PATH_DEPTH * size_of::<&str>())?;
    let mut frames = vec![(roots.iter(), DAffine3::IDENTITY, Vec::new())];
    while let Some((siblings, parent, ancestors)) = frames.last_mut() {
        reading.job.check()?;
        let Some(&Whole(index)) = siblings.next() else {
            frames.pop();
            continue;
        };
        let node = entry(&document.nodes, "nodes", Whole(index), reading)?;
        if std::mem::replace(&mut visited[index], true) {
            return Err(not_a_tree(index));
        }
        let skewed = || reading.fault(format_args!("nodes[{index}] has a matrix that is not affine; {AGAIN}"));
        let world = *parent * local_transform(node).ok_or_else(skewed)?;
        if let Some(mesh) = node.mesh {
            reading.push(&mut placements, Placement { index, node, mesh, world, ancestors: ancestors.clone() })?;
        }
        let mut path: Vec<_> = ancestors.iter().copied().chain(name(&node.name)).collect();
        path.drain(..path.len().saturating_sub(PATH_DEPTH));
        reading.push(&mut frames, (node.children.iter(), world, path))?;
    }
    match visited.iter().position(|visited| !visited) {
        Some(index) if document.scenes.is_empty() => Err(not_a_tree(index)),
        _ => Ok(placements),
    }
}

/// The nodes of the default scene, or of the first, or where there is none, all that have no parent.
fn roots(document: &Document, reading: &Reading) -> Result<Vec<Whole>> {
    if document.scenes.is_empty() {
        let mut is_child = vec![false; document.nodes.len()];
        for &child in document.nodes.iter().flat_map(|node| &node.children) {
            entry(&document.nodes, "nodes", child, reading)?;
            is_child[child.0] = true;
        }
        return Ok((0..is_child.len()).filter(|&index| !is_child[index]).map(Whole).collect());
    }
    let (scene, count) = (document.scene.unwrap_or_default(), document.scenes.len());
    if count > 1 {
        reading.warn(format_args!("of {count} scenes only scenes[{}] was read; export any other on its own", scene.0));
    }
    Ok(entry(&document.scenes, "scenes", scene, reading)?.nodes.clone())
}

fn local_transform(node: &Node) -> Option<DAffine3> {
    let Some(matrix) = node.matrix.as_deref().map(DMat4::from_cols_array) else {
        return Some(compose(node.translation, node.rotation, node.scale));
    };
    matrix.row(3).abs_diff_eq(glam::DVec4::W, 1e-5).then(|| DAffine3::from_mat4(matrix))
}

fn compose(translation: Option<[f64; 3]>, rotation: Option<[f64; 4]>, scale: Option<[f64; 3]>) -> DAffine3 {
    // A rotation rounded to single precision is not quite of unit length, and would scale the mesh.
    let rotation = rotation.map_or(DQuat::IDENTITY, |rotation| DQuat::from_array(rotation).normalize());
    let (scale, translation) = (scale.map_or(DVec3::ONE, DVec3::from), translation.map_or(DVec3::ZERO, DVec3::from));
    DAffine3::from_scale_rotation_translation(scale, rotation, translation)
}

impl Placement<'_> {
    fn instancing(&self) -> Option<&Attributes> {
        Some(&self.node.extensions.as_ref()?.instancing.as_ref()?.attributes)
    }

    /// How many copies of its mesh the node shows: one, unless it lists instances.
    pub fn copy_count(&self, buffers: &Buffers) -> Result<usize> {
        let Some(lists) = self.instancing() else { return Ok(1) };
        let mut counts = [lists.translation, lists.rotation, lists.scale].into_iter().flatten().map(|index| {
            entry(&buffers.document.accessors, "accessors", index, buffers.reading).map(|accessor| accessor.count.0)
        });
        let count = counts.next().unwrap_or(Ok(1))?;
        if !counts.all(|other| other == Ok(count)) {
            let message = format_args!("nodes[{}] has lists of instances that do not match; {AGAIN}", self.index);
            return Err(buffers.reading.fault(message));
        }
        Ok(count)
    }

    /// The world transform of each copy.
    pub fn copies(&self, buffers: &Buffers) -> Result<impl Iterator<Item = DAffine3>> {
        fn list<const N: usize>(index: Option<Whole>, buffers: &Buffers) -> Result<Vec<[f64; N]>> {
            let Some(array) = index.map(|index| Array::new(index, buffers)).transpose()? else { return Ok(Vec::new()) };
            let mut items = buffers.reading.vector(array.count)?;
            array.append(&mut items, buffers.reading, Ok)?;
            Ok(items)
        }
        let lists = self.instancing();
        let translations = list(lists.and_then(|lists| lists.translation), buffers)?;
        let rotations = list(lists.and_then(|lists| lists.rotation), buffers)?;
        let scales = list(lists.and_then(|lists| lists.scale), buffers)?;
        Ok((0..self.copy_count(buffers)?).map(move |at| {
            self.world * compose(translations.get(at).copied(), rotations.get(at).copied(), scales.get(at).copied())
        }))
    }
}

/// A name for each placement: its node's, or its mesh's, or its nearest ancestor's, or the file's. Where a name
/// recurs under different ancestors, their path goes before it.
pub(super) fn names(placements: &[Placement], document: &Document, reading: &Reading) -> Result<Vec<String>> {
    let stem = reading.stem();
    let split = |index: usize| {
        let Placement { node, mesh, ancestors, .. } = &placements[index];
        let own = name(&node.name).or_else(|| name(&document.meshes.get(mesh.0)?.name));
        match (own, ancestors.split_last()) {
            (Some(own), _) => (own, &ancestors[..]),
            (None, Some((&nearest, rest))) => (nearest, rest),
            (None, None) => (stem.as_str(), &[][..]),
        }
    };
    let mut uses = HashMap::new();
    for (own, path) in (0..placements.len()).map(split) {
        reading.job.check()?;
        reading.hold(path.iter().chain([&own]).map(|part| part.len() + 1).sum())?;
        let (first_path, ambiguous) = uses.entry(own).or_insert((path, false));
        *ambiguous |= *first_path != path;
    }
    let full = |(own, path): (&str, &[&str])| if uses[own].1 { [path, &[own]].concat().join("/") } else { own.into() };
    Ok((0..placements.len()).map(split).map(full).collect())
}
