//! The hierarchy of nodes: where each mesh stands.

use glam::{DAffine3, DMat4, DQuat, DVec3};
use serde_json::value::RawValue;

use super::accessor::Array;
use super::buffers::Buffers;
use super::document::{Attributes, Document, Node, Whole, entry, name};
use super::rounding;
use crate::error::Result;
use crate::io::reading::{AGAIN, Reading};
use crate::scene::AssemblyPath;

/// A node that has a mesh.
pub(super) struct Placement<'a> {
    pub index: usize,
    pub node: &'a Node,
    pub mesh: Whole,
    pub world: DAffine3,
    /// How far its place among the others may have been rounded.
    pub rounding: f64,
    /// The ancestors that have names.
    pub assembly: AssemblyPath,
    /// The node's extras. A node with neither extras nor a name takes its parent's.
    pub extras: Option<&'a RawValue>,
}

/// What a node hands down to its children.
#[derive(Default)]
struct Parent<'a> {
    world: DAffine3,
    rounding: f64,
    assembly: AssemblyPath,
    extras: Option<&'a RawValue>,
    hidden: bool,
    /// Whether the hierarchy has branched above here. Until it does, a rounded transform moves all nodes alike.
    branched: bool,
}

/// The visible nodes of the scene that have meshes, in the order of a tree view.
pub(super) fn placements<'a>(document: &'a Document, reading: &Reading) -> Result<Vec<Placement<'a>>> {
    let (mut placements, mut invisible) = (Vec::new(), 0);
    let mut visited = vec![false; document.nodes.len()];
    let not_a_tree =
        |index| reading.fault(format_args!("nodes[{index}] has two parents or is its own ancestor; {AGAIN}"));
    let roots = roots(document, reading)?;
    // Each frame holds the nodes that are left of one parent.
    let mut frames = vec![(roots.iter(), Parent { branched: roots.len() > 1, ..Parent::default() })];
    while let Some((siblings, parent)) = frames.last_mut() {
        reading.task.check()?;
        let Some(&Whole(index)) = siblings.next() else {
            frames.pop();
            continue;
        };
        let node = entry(&document.nodes, "nodes", Whole(index), reading)?;
        if std::mem::replace(&mut visited[index], true) {
            return Err(not_a_tree(index));
        }
        let skewed = || reading.fault(format_args!("nodes[{index}] has a matrix that is not affine; {AGAIN}"));
        let local = local_transform(node).ok_or_else(skewed)?;
        let own = if parent.branched { rounding::of_translation(local.translation) } else { 0.0 };
        let (world, rounding) = (parent.world * local, parent.rounding + own * rounding::scale(&parent.world.matrix3));
        let extras = node.extras.as_deref().or(parent.extras.filter(|_| name(&node.name).is_none()));
        let hidden = parent.hidden || is_hidden(node);
        invisible += usize::from(hidden && node.mesh.is_some());
        if let Some(mesh) = node.mesh.filter(|_| !hidden) {
            let assembly = parent.assembly.clone();
            reading.push(&mut placements, Placement { index, node, mesh, world, rounding, assembly, extras })?;
        }
        if !node.children.is_empty() {
            let assembly = parent.assembly.numbered_child(name(&node.name).unwrap_or_default(), index, "");
            let branched = parent.branched || node.children.len() > 1 || node.mesh.is_some();
            let parent = Parent { world, rounding, assembly, extras, hidden, branched };
            reading.push(&mut frames, (node.children.iter(), parent))?;
        }
    }
    if invisible > 0 {
        reading.warn(format_args!("invisible nodes were left out: {invisible} of {}", invisible + placements.len()));
    }
    match visited.iter().position(|visited| !visited) {
        Some(index) if document.scenes.is_empty() => Err(not_a_tree(index)),
        _ => Ok(placements),
    }
}

fn is_hidden(node: &Node) -> bool {
    node.extensions.as_ref().and_then(|all| all.visibility.as_ref()?.visible) == Some(false)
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

    /// The world transform of each copy, and how far its place may have been rounded.
    pub fn copies(&self, buffers: &Buffers) -> Result<impl Iterator<Item = (DAffine3, f64)>> {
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
        let stored = lists.and_then(|lists| lists.translation).map(|index| Array::<3>::new(index, buffers));
        let (lossy, scale) =
            (stored.transpose()?.map_or(0.0, |list| list.lossy_step()), rounding::scale(&self.world.matrix3));
        Ok((0..self.copy_count(buffers)?).map(move |at| {
            let local = compose(translations.get(at).copied(), rotations.get(at).copied(), scales.get(at).copied());
            (self.world * local, self.rounding + scale * lossy.max(rounding::of_translation(local.translation)))
        }))
    }
}
