//! Blocks: sets of objects that are painted before they are joined, and what lies between them.

use rustc_hash::FxHashMap;

use super::LineLengths;
use super::erection::{ErectionFace, faying_faces, in_order};
use crate::error::Result;
use crate::mesh::Form;
use crate::scene::{Instance, ObjectId, Role, World};
use crate::surface::{Crease, PaintedSurface, Segment};
use crate::work::Task;

/// A set of objects that is painted before it is joined to the others: a hull block, or a shop assembly of steel.
/// Areas and lengths are in the model's unit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// Its objects' value of the key. It is empty for the block of those that have none.
    pub name: String,
    /// Its positive objects, in order.
    pub objects: Vec<ObjectId>,
    /// Their paint area once all blocks are joined.
    pub paint_area: f64,
    /// What would be paint if the block stood alone, and is hidden by other blocks.
    pub faying_area: f64,
    /// The part of its paint area that is [held back](crate::Grid::set_hold_back).
    pub hold_back_area: f64,
    /// Its half of each joint with another block. `edge` is zero.
    pub site_lengths: LineLengths,
}

/// The blocks of a model, and where they meet.
#[derive(Debug)]
pub(crate) struct Blocks {
    /// With their names, objects and faying areas.
    pub list: Vec<Block>,
    pub faying_faces: Vec<ErectionFace>,
    /// Each positive object's place in the list.
    places: FxHashMap<ObjectId, usize>,
    /// The slots of the bodies that come near another block.
    bordering: Vec<usize>,
}

impl Blocks {
    /// From the name and the objects of each.
    pub fn find(groups: impl Iterator<Item = (String, Vec<ObjectId>)>, world: &World, task: &Task) -> Result<Self> {
        let mut list = Vec::from_iter(groups.map(|(name, objects)| Block { name, objects, ..Block::default() }));
        let members =
            list.iter().enumerate().flat_map(|(place, block)| block.objects.iter().map(move |&id| (id, place)));
        let places: FxHashMap<_, _> = members.collect();
        let instances = if list.len() > 1 { in_order(world.painted()) } else { Vec::new() };
        task.stage(1.0, instances.len());
        let found = task.map(instances.len(), |index| {
            let (instance, own) = (instances[index], places.get(&instances[index].object(0)));
            let is_foreign =
                |other: &Instance| other.part.role == Role::Positive && places.get(&other.object(0)) != own;
            task.advance(1);
            let Some(faces) = faying_faces(instance, &world.bodies, is_foreign, task)? else { return Ok(None) };
            let bytes: usize = faces.iter().map(ErectionFace::bytes).sum();
            Ok(Some((faces, task.claim(2.0 * bytes as f64, "the faying faces", "use fewer blocks")?)))
        })?;
        let (mut faying_faces, mut bordering) = (Vec::new(), Vec::new());
        for (instance, (faces, _)) in instances.into_iter().zip(found).filter_map(|(own, found)| Some((own, found?))) {
            faces.iter().for_each(|face| list[places[&face.object]].faying_area += face.area);
            faying_faces.extend(faces);
            bordering.push(world.bodies.slot(instance));
        }
        Ok(Self { list, faying_faces, places, bordering })
    }

    /// The list, with the lengths of the site joints.
    pub fn with_site_lengths(&self, surface: &PaintedSurface, world: &World, task: &Task) -> Result<Vec<Block>> {
        let mut list = self.list.clone();
        self.site_joints(surface, world, task, |joint, places| {
            for place in places {
                let LineLengths { fillet, butt, .. } = &mut list[place].site_lengths;
                *if joint.kind == Crease::Fillet { fillet } else { butt } +=
                    joint.ends[0].distance(joint.ends[1]) / 2.0;
            }
        })?;
        Ok(list)
    }

    /// Whether a sheet comes near another block.
    pub fn has_sheets(&self, world: &World) -> bool {
        self.bordering.iter().filter_map(|&slot| world.bodies.get(slot)).any(is_sheet)
    }

    /// The site joints of sheets, which stand for the faying faces that the plates would have.
    pub fn joints_of_sheets(&self, surface: &PaintedSurface, world: &World, task: &Task) -> Result<Vec<ErectionFace>> {
        let mut faces = Vec::new();
        self.site_joints(surface, world, task, |joint, _| {
            let is_of_sheet = joint.sides.iter().any(|side| is_sheet(side.instance(world)));
            faces.extend(is_of_sheet.then(|| ErectionFace::new(joint.ends.into(), joint.sides[0].face(world).0, 0.0)));
        })?;
        Ok(faces)
    }

    pub fn bytes(&self) -> usize {
        let of_objects = self.places.len() * 4 * size_of::<ObjectId>();
        self.faying_faces.iter().map(ErectionFace::bytes).sum::<usize>() + size_of_val(&self.list[..]) + of_objects
    }

    /// Visits each piece of a joint between two blocks, with their places in the list.
    fn site_joints(
        &self,
        surface: &PaintedSurface,
        world: &World,
        task: &Task,
        mut visit: impl FnMut(&Segment, [usize; 2]),
    ) -> Result<()> {
        self.bordering.iter().try_for_each(|&slot| {
            for joint in surface.lines(slot, world).iter().filter(|line| line.kind != Crease::Edge) {
                let places = joint.sides.map(|side| self.places[&side.instance(world).object(side.facet as usize)]);
                if places[0] != places[1] {
                    visit(joint, places);
                }
            }
            task.check()
        })
    }
}

fn is_sheet(instance: &Instance) -> bool {
    instance.body().form == Form::Sheet
}
